//! The functions that tell keywords from the lexeme that they look like, which is their host.

use super::emitter::{Emitter, always_inline, index, number};
use ll1_lexer::Keyword;
use ll1_model::base::{CollectVec, Map};
use ll1_model::grammar::LexemeId;
use ll1_runtime::support as rt;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// With more than this many, a hash table is quicker than comparing.
const MAX_COMPARED: usize = 4;

impl Emitter<'_> {
    pub(super) fn keywords_name(&self, host: LexemeId) -> Ident {
        format_ident!("keyword_or_{}", self.rust.names.lexemes[host])
    }

    pub(super) fn keyword_functions(&self) -> TokenStream {
        let mut hosts = Map::<_, Vec<_>>::new();
        for keyword in self.lexicon.keywords.iter() {
            hosts.entry(keyword.host).or_default().push(keyword);
        }
        hosts.into_sorted().into_iter().map(|(host, keywords)| self.keyword_function(host, keywords)).collect()
    }

    fn keyword_function(&self, host: LexemeId, keywords: Vec<&Keyword>) -> TokenStream {
        let (name, host, inline) = (self.keywords_name(host), number(host.0), always_inline());
        // Most names stand where the parser can take no soft keyword.
        let is_soft = |keyword: &Keyword| self.soft_test(keyword.lexeme).is_some();
        let bits = keywords.iter().map(|keyword| self.plan.soft.bits[self.grammar.lexemes[keyword.lexeme].token]);
        let all = bits.collect::<Option<Vec<_>>>().map(|bits| self.soft_slice(&self.soft_set(bits)));
        let unasked = all.map(|all| quote!(if !_soft.has_any(#all) { return #host; }));
        let (hashed, compared) = partition(keywords);
        let arm = |keyword: &Keyword, pattern: TokenStream, test: Option<TokenStream>| {
            let lexeme = number(keyword.lexeme.0);
            let lexeme = keyword.next_classes.as_ref().map_or(quote!(#lexeme), |next_classes| {
                self.by_next_class(&quote!(rt::byte(bytes, end)), next_classes, None, &quote!(#lexeme), &quote!(#host))
            });
            let tests = test.into_iter().chain(self.soft_test(keyword.lexeme)).collect_vec();
            if tests.is_empty() { quote!(#pattern => #lexeme,) } else { quote!(#pattern if #(#tests)&&* => #lexeme,) }
        };
        let text = |keyword: &Keyword| Literal::byte_string(keyword.text.as_bytes());
        let (mut table, mut body) = (quote!(), quote!(#host));
        if !hashed.is_empty() {
            let words = hashed.iter().map(|keyword| {
                let (text, ignores_case, lexeme) = (text(keyword), keyword.ignore_case, number(keyword.lexeme.0));
                quote!(rt::Spelling::new(#text, #ignores_case, #lexeme))
            });
            let slots = index((16 * hashed.len()).next_power_of_two().min(1 << 16));
            table = quote!(static KEYWORDS: rt::Keywords<#slots> = rt::Keywords::new(&[#(#words),*]););
            let arms = hashed.iter().filter(|it| it.next_classes.is_some() || is_soft(it)).map(|keyword| {
                let lexeme = number(keyword.lexeme.0);
                let (yes, no) =
                    (arm(keyword, quote!(#lexeme), None), is_soft(keyword).then(|| quote!(#lexeme => #host,)));
                quote!(#yes #no)
            });
            let (arms, found) = (arms.collect_vec(), quote!(KEYWORDS.find(bytes, start, end, #host)));
            body = if arms.is_empty() { found } else { quote!(match #found { #(#arms)* other => other }) };
        }
        if !compared.is_empty() {
            let arms = compared.iter().map(|keyword| match text(keyword) {
                text if keyword.ignore_case => arm(keyword, quote!(_), Some(quote!(word.eq_ignore_ascii_case(#text)))),
                text => arm(keyword, quote!(#text), None),
            });
            body = quote!(let word = &bytes[start..end]; match word { #(#arms)* _ => #body });
        }
        quote! {
            #inline
            fn #name(bytes: &[u8], start: usize, end: usize, _soft: rt::SoftSet<'_>) -> u16 { #table #unasked #body }
        }
    }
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
