//! The functions that tell keywords from the lexeme that they look like, which is their host.

use super::bytes::NextByteMatch;
use super::emitter::{Emitter, always_inline, index, mentions, number};
use super::lexemes::Lexemes;
use ll1_lexer::{Keyword, NextClasses};
use ll1_model::base::{CollectVec, Map};
use ll1_model::grammar::LexemeId;
use ll1_planner::NextBytes;
use ll1_runtime::support as rt;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// With more than this many, a hash table is quicker than comparing.
const MAX_COMPARED: usize = 4;
/// A `match` of about this many lines goes on in another function.
const MAX_LINES: usize = 60;

/// An arm of a `match`, and about how many lines it takes.
type Arm = (TokenStream, usize);

impl Emitter<'_> {
    pub(super) fn keywords_name(&self, host: LexemeId) -> Ident {
        format_ident!("keyword_or_{}", self.rust.names.lexemes[host])
    }

    /// The function of that name, and what it needs.
    pub(super) fn keyword_functions(&self, host: LexemeId, lexemes: &Lexemes) -> TokenStream {
        let keywords = self.lexicon.keywords.iter().filter(|keyword| keyword.host == host).collect_vec();
        let (name, variant, inline) = (self.keywords_name(host), lexemes.variant(host), always_inline());
        let (plain, mut items) = (quote!(#variant as u16), TokenStream::new());
        // Most names stand where the parser can take no soft keyword.
        let bits = keywords.iter().map(|keyword| self.soft_bit(keyword.lexeme)).collect::<Option<Vec<_>>>();
        let unasked = bits.map(|bits| self.any_soft_test(bits)).map(|any| quote!(if !#any { return #plain; }));

        let (hashed, compared) = partition(keywords);
        let mut body = plain.clone();
        if !hashed.is_empty() {
            let table = format_ident!("KEYWORDS_FOR_{}", self.rust.names.constants[host]);
            items.extend(self.keyword_table(&table, &hashed));
            let has_soft = hashed.iter().any(|keyword| self.soft_bit(keyword.lexeme).is_some());
            let soft = if has_soft { quote!(Some(soft)) } else { quote!(None) };
            body = quote!(#table.find(bytes, start, end, #soft, #plain));
            let arms = self.arms_by_next_byte(&hashed, &plain);
            if !arms.is_empty() {
                let subject = (quote!(lexeme), quote!(u16));
                let rest = long_match(&format!("guarded_{name}"), &subject, arms, quote!(lexeme), &mut items);
                body = quote!({ let lexeme = #body; #rest });
            }
        }
        let arm = |keyword: &Keyword| self.comparison(keyword, lexemes, &plain);
        let (long, short): (Vec<_>, Vec<_>) =
            compared.into_iter().partition(|keyword| !hashed.is_empty() && keyword.text.len() > rt::Spelling::LONGEST);
        let subject = (quote!(word), quote!(&[u8]));
        if !short.is_empty() {
            let arms = short.iter().map(|it| arm(it)).collect_vec();
            body = long_match(&format!("short_{name}"), &subject, arms, body, &mut items);
        }
        if !long.is_empty() {
            let (arms, longest) = (long.iter().map(|it| arm(it)).collect_vec(), index(rt::Spelling::LONGEST));
            let long = long_match(&format!("long_{name}"), &subject, arms, plain.clone(), &mut items);
            body = quote!(if word.len() > #longest { return #long; } #body);
        }
        let word = (!short.is_empty() || !long.is_empty()).then(|| quote!(let word = &bytes[start..end];));
        let body = quote!(#unasked #word #body);
        let soft = if mentions(&body.to_string(), "soft") { quote!(soft) } else { quote!(_) };
        quote! {
            #inline
            fn #name(bytes: &[u8], start: usize, end: usize, #soft: rt::SoftSet<'_>) -> u16 { #body }
            #items
        }
    }

    fn keyword_table(&self, name: &Ident, keywords: &[&Keyword]) -> TokenStream {
        let words = keywords.iter().map(|keyword| {
            let (text, lexeme) = (Literal::byte_string(keyword.text.as_bytes()), number(keyword.lexeme.0));
            let new = if keyword.ignore_case { quote!(any_case) } else { quote!(exact) };
            let soft = self.soft_bit(keyword.lexeme).map(number).into_iter();
            quote!(rt::Spelling::#new(#text, #lexeme) #(.soft(#soft))*)
        });
        let slots = index((16 * keywords.len()).next_power_of_two().min(1 << 16));
        quote!(static #name: rt::Keywords<#slots> = rt::Keywords::new(&[#(#words),*]);)
    }

    /// For the lexemes of those keywords that may stand only before some characters. Runs of them share an arm.
    fn arms_by_next_byte(&self, keywords: &[&Keyword], host: &TokenStream) -> Vec<Arm> {
        let mut runs = Vec::<(u32, u32, &NextClasses)>::new();
        for (id, classes) in keywords.iter().filter_map(|it| Some((it.lexeme.0, it.next_classes.as_ref()?))) {
            match runs.last_mut() {
                Some((_, last, same)) if *last + 1 == id && *same == classes => *last = id,
                _ => runs.push((id, id, classes)),
            }
        }
        let arm = |(first, last, classes)| {
            let (last, first) = ((last > first).then(|| number(last)).into_iter(), number(first));
            let (value, lines) = self.if_before(Some(classes), quote!(lexeme), host);
            (quote!(#first #(..=#last)* => #value), lines)
        };
        runs.into_iter().map(arm).collect_vec()
    }

    fn comparison(&self, keyword: &Keyword, lexemes: &Lexemes, host: &TokenStream) -> Arm {
        let (text, variant) = (Literal::byte_string(keyword.text.as_bytes()), lexemes.variant(keyword.lexeme));
        let pattern = if keyword.ignore_case { quote!(_) } else { quote!(#text) };
        let any_case = keyword.ignore_case.then(|| quote!(word.eq_ignore_ascii_case(#text)));
        let tests = any_case.into_iter().chain(self.soft_test(keyword.lexeme)).collect_vec();
        let guard = (!tests.is_empty()).then(|| quote!(if #(#tests)&&*));
        let (value, lines) = self.if_before(keyword.next_classes.as_ref(), quote!(#variant as u16), host);
        (quote!(#pattern #guard => #value), lines + tests.len())
    }

    /// `lexeme` if the next character allows it, or else `host`. With about as many lines as that takes.
    fn if_before(
        &self,
        classes: Option<&NextClasses>,
        lexeme: TokenStream,
        host: &TokenStream,
    ) -> (TokenStream, usize) {
        let Some(classes) = classes else { return (lexeme, 1) };
        let (next, mut choice) = (NextBytes::new(classes, &self.lexicon.alphabet), NextByteMatch::default());
        choice.add(Some(&next), None, &|| lexeme.clone(), &quote!(rt::Found::UNSURE));
        (choice.finish(&quote!(end), host.clone()), 2 + next.lines())
    }
}

/// A `match` on a variable of some type. The arms that do not fit go into further functions among the `items`.
fn long_match(
    stem: &str,
    (subject, ty): &(TokenStream, TokenStream),
    arms: Vec<Arm>,
    mut otherwise: TokenStream,
    items: &mut TokenStream,
) -> TokenStream {
    let (mut parts, mut part, mut lines) = (Vec::new(), Vec::new(), 0);
    for (arm, more) in arms {
        if lines >= MAX_LINES {
            parts.push(std::mem::take(&mut part));
            lines = 0;
        }
        part.push(arm);
        lines += more;
    }
    parts.push(part);
    for (at, arms) in parts.into_iter().enumerate().rev() {
        otherwise = quote!(match #subject { #(#arms,)* _ => #otherwise });
        if at > 0 {
            let (name, text, inline) =
                (format_ident!("part{}_of_{stem}", at + 1), otherwise.to_string(), always_inline());
            let others = [
                (quote!(bytes), quote!(&[u8])),
                (quote!(start), quote!(usize)),
                (quote!(end), quote!(usize)),
                (quote!(soft), quote!(rt::SoftSet<'_>)),
            ];
            let (names, types): (Vec<_>, Vec<_>) =
                others.into_iter().filter(|it| mentions(&text, &it.0.to_string())).unzip();
            items.extend(quote!(#inline fn #name(#subject: #ty #(, #names: #types)*) -> u16 { #otherwise }));
            otherwise = quote!(#name(#subject #(, #names)*));
        }
    }
    otherwise
}

/// Those to hash, and those to compare. Order matters among words or lexemes that come twice, so they are compared.
fn partition(keywords: Vec<&Keyword>) -> (Vec<&Keyword>, Vec<&Keyword>) {
    let (mut spellings, mut lexemes) = (Map::<_, usize>::new(), Map::<_, usize>::new());
    for keyword in &keywords {
        *spellings.entry(keyword.text.to_ascii_lowercase()).or_default() += 1;
        *lexemes.entry(keyword.lexeme).or_default() += 1;
    }
    let fits = |keyword: &&Keyword| {
        keyword.text.len() <= rt::Spelling::LONGEST
            && spellings[&keyword.text.to_ascii_lowercase()] == 1
            && lexemes[&keyword.lexeme] == 1
    };
    let is_worth_it = keywords.iter().filter(|keyword| fits(keyword) && keyword.text.len() > 1).count() > MAX_COMPARED;
    keywords.into_iter().partition(|keyword| is_worth_it && fits(keyword))
}
