//! The struct `Parser`, and its ways to take a token and find the next. Both back ends read through it.

use super::bytes::byte_pattern;
use super::emitter::{Emitter, always_inline};
use super::used::Take;
use ll1_model::base::{CollectVec, Map, TokenId};
use ll1_planner::ByteSet;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub(super) fn take_of(&self, token: TokenId) -> Take {
        match self.plan.scan.is_direct(token) {
            false => Take::Scanned,
            true if self.has_scanner(token) => Take::Scanner(token),
            true => Take::Byte,
        }
    }

    /// The direct tokens that are trivia, or those that are not.
    fn direct_tokens(&self, trivia: bool) -> impl Iterator<Item = TokenId> {
        self.plan.scan.direct.iter().filter(move |&id| self.grammar.tokens[id].trivia == trivia)
    }

    /// Whether only the first byte of the next token has been seen. `look` is that token.
    pub(super) fn is_unscanned(&self, look: &TokenStream) -> TokenStream {
        let direct = self.direct_tokens(false).map(|id| self.token(id));
        let end = self.token(TokenId::END);
        if self.plan.scan.has_direct() { quote!(::core::matches!(#look, #end #(| #direct)*)) } else { quote!(false) }
    }

    /// The offset to look for the first token at. `parser` is an expression for the `Parser`.
    pub(super) fn first_offset(&self, parser: &TokenStream) -> TokenStream {
        if self.plan.scan.is_all_direct { quote!(#parser.cursor.skip_mark()) } else { quote!(0) }
    }

    /// The same where the parser may have been told to read a prefix.
    pub(super) fn first_offset_of_prefix(&self, parser: &TokenStream) -> TokenStream {
        let after_mark = self.plan.scan.is_all_direct.then(|| quote!(.max(#parser.cursor.skip_mark())));
        quote!(#parser.cursor.end_of_prefix() #after_mark)
    }

    /// The methods that find the next token.
    fn advance(&self, soft_parameter: &TokenStream, pass_soft: Option<&TokenStream>) -> TokenStream {
        let (inline, plan) = (always_inline(), &self.plan.scan);
        let soft = pass_soft.map_or_else(|| quote!(&[]), |soft| self.soft_slice(soft));
        let scan = (!plan.is_all_direct).then(|| {
            let seek = plan.has_direct().then(|| quote!(self.cursor.seek(_at);));
            let kind = match self.grammar.external {
                Some(_) => quote!(self.cursor.read_external()),
                // Spaces have then been passed already.
                None if plan.is_space_direct() => {
                    quote!(self.cursor.read(&rt::Scanner { spaces: None, ..SCANNER }, #soft))
                }
                None => quote!(self.cursor.read(&SCANNER, #soft)),
            };
            quote! {
                #[inline(never)]
                fn scan(&mut self, _at: usize, #soft_parameter) { #seek self.look = token_of(#kind); }
            }
        });
        if !plan.has_direct() {
            let sign = self.grammar.external.is_none().then(|| {
                quote!(if let Some(kind) = self.cursor.read_sign(&SCANNER) {
                    self.look = token_of(kind);
                    return;
                })
            });
            return quote!(#inline fn advance(&mut self, at: usize, #soft_parameter) { #sign self.scan(at, #pass_soft); } #scan);
        }
        let (invalid, by_scan) = (self.invalid(), scan.as_ref().map(|_| quote!(self.scan(at, #pass_soft))));
        let otherwise = by_scan.clone().unwrap_or_else(|| quote!(self.look = #invalid));
        let trivia = self.trivia_arms(true, &otherwise);
        let (by_scan, mutable) = (by_scan.into_iter(), (!trivia.is_empty()).then(|| quote!(mut)));
        quote! {
            #inline
            fn advance(&mut self, #mutable at: usize, #soft_parameter) {
                let bytes = self.cursor.bytes();
                loop {
                    match FIRST[usize::from(rt::byte(bytes, at))] {
                        #(#trivia)*
                        #(#invalid => return #by_scan,)*
                        look => {
                            self.look = look;
                            return self.cursor.arrive(at);
                        }
                    }
                }
            }
            #scan
        }
    }

    pub(super) fn parser(&self) -> TokenStream {
        let soft_parameter = self.soft_type().map_or_else(TokenStream::new, |ty| quote!(soft: #ty,));
        let pass_soft = self.has_soft().then(|| quote!(soft));
        let advance = self.advance(&soft_parameter, pass_soft.as_ref());
        let takes = self.takes(&soft_parameter, pass_soft.as_ref());
        let take_any = self.plan.addresses.is_some().then(|| self.take_any(&soft_parameter, pass_soft.as_ref()));
        let helpers = self.helpers();
        let lookahead = self.lookahead_field().map(|[declaration, _]| declaration);
        let (first, tokens) = (self.first_bytes(), self.token_iterator());
        quote! {
            /// `S` takes the tokens that are read, and `A` holds the grammar's parameters.
            #[repr(C)]
            struct Parser<'src: 'lex, 'lex, S, A> {
                look: Token,
                cursor: rt::Cursor<'src, 'lex, S>,
                #lookahead
                arguments: A,
            }

            impl<'src: 'lex, 'lex, S: rt::Sink, A> Parser<'src, 'lex, S, A> {
                /// Passes the trivia from `at` on, and looks at the next token.
                #advance

                #takes
                #take_any
                #helpers
            }
            #first
            #tokens
        }
    }

    /// Arms for the direct trivia tokens, which move `at` past one or else return `otherwise`. If `notes`, they tell
    /// the cursor of each.
    fn trivia_arms(&self, notes: bool, otherwise: &TokenStream) -> Vec<TokenStream> {
        let arm = |id| {
            let (token, scanner) = (self.token(id), self.scanner_name(id));
            let end = match self.has_scanner(id) {
                true => quote!(let Ok(end) = #scanner(bytes, at) else { return #otherwise };),
                false => quote!(let end = at + 1;),
            };
            let note = notes.then(|| quote!(self.cursor.trivia(#token as u16, end);));
            let whole = quote!(#token => { #end #note at = end; });
            match self.plan.scan.is_run_of_blanks(id, self.lexicon) {
                true if notes => quote!(#token if !S::KEEPS_TRIVIA => at = rt::skip_blank(bytes, at), #whole),
                true => quote!(#token => at = rt::skip_blank(bytes, at),),
                false => whole,
            }
        };
        self.direct_tokens(true).map(arm).collect_vec()
    }

    /// Binds `end` to the end of the next token, which is `token`, and `text` to its text.
    pub(super) fn find_end(&self, take: Take) -> TokenStream {
        let is_counted = self.grammar.external.is_some() || self.notes_checkpoints();
        let count = is_counted.then(|| quote!(self.cursor.count_token();));
        let end = match take {
            Take::Scanned => return quote!(let (text, end) = self.cursor.take_scanned(token as u16); #count),
            Take::Byte => quote!(let end = self.cursor.start() + 1;),
            Take::Scanner(token) => {
                let scanner = self.scanner_name(token);
                let found = quote!(#scanner(self.cursor.bytes(), self.cursor.start()));
                match self.plan.scan.may_need_tables(token, self.lexicon) {
                    true => {
                        quote!(let end = match #found { Ok(end) => end, Err(_) => self.cursor.rescan(token as u16)? };)
                    }
                    false => quote!(let Ok(end) = #found else { return Err(rt::Stop) };),
                }
            }
        };
        quote!(#end let text = self.cursor.take(token as u16, end); #count)
    }

    /// The tokens that are not scanned before they are taken, by how their end is found.
    fn direct_groups(&self) -> Vec<(Take, Vec<TokenStream>)> {
        let mut groups = Map::<_, Vec<_>>::new();
        for id in self.direct_tokens(false) {
            groups.entry(self.take_of(id)).or_default().push(self.token(id));
        }
        groups.into_sorted()
    }

    fn take_any(&self, soft_parameter: &TokenStream, soft: Option<&TokenStream>) -> TokenStream {
        let take = |take| {
            let find_end = self.find_end(take);
            quote!({ #find_end (text, end) })
        };
        let arms = self
            .direct_tokens(false)
            .filter(|&id| self.has_scanner(id))
            .map(|id| (self.token(id), take(Take::Scanner(id))))
            .map(|(token, code)| quote!(#token => #code));
        let (byte, scanned, inline) = (take(Take::Byte), take(Take::Scanned), always_inline());
        let is_byte =
            (0..self.kinds.tokens.len() as u32).map(|id| b'0' + u8::from(self.take_of(TokenId(id)) == Take::Byte));
        let is_byte = Literal::byte_string(&is_byte.collect_vec());
        quote! {
            /// Takes any token, and gives its start and its end.
            #inline
            fn take(&mut self, #soft_parameter) -> rt::Stoppable<(usize, usize)> {
                // Most tokens are one byte. A test for that predicts better than a jump on every kind.
                let (token, start) = (self.look, self.cursor.start());
                let (_, end) = if #is_byte[token as usize] == b'1' #byte else { match token { #(#arms)* _ => #scanned } };
                self.advance(end, #soft);
                Ok((start, end))
            }
        }
    }

    fn first_bytes(&self) -> Option<TokenStream> {
        let arms = self.plan.scan.direct.iter().map(|id| {
            let ascii = self.plan.scan.starts(id).iter().fold(0, |all, (bytes, _)| all | bytes.ascii);
            let (pattern, token) = (byte_pattern(ByteSet { ascii, wide: false }), self.token(id));
            quote!(#pattern => #token,)
        });
        let (invalid, end) = (self.invalid(), self.token(TokenId::END));
        self.plan.scan.has_direct().then(|| {
            quote! {
                /// The one token that each byte can begin. Where it says "invalid", the whole lexer has to look.
                static FIRST: [Token; 256] = {
                    let (mut first, mut byte) = ([#invalid; 256], 0_u8);
                    while byte < 128 {
                        first[byte as usize] = match byte { #(#arms)* _ => #invalid };
                        byte += 1;
                    }
                    first[0xFF] = #end;
                    first
                };
            }
        })
    }

    fn token_iterator(&self) -> Option<TokenStream> {
        let (runtime, inline) = (self.rust.runtime(), always_inline());
        let trivia = self.trivia_arms(false, &quote!(Err(at)));
        let arms = self.direct_groups().into_iter().map(|(take, tokens)| {
            let found = match take {
                Take::Scanner(token) => {
                    let scanner = self.scanner_name(token);
                    quote!(if let Ok(end) = #scanner(bytes, at) { Ok((token, at, end)) } else { Err(at) })
                }
                _ => quote!(Ok((token, at, at + 1))),
            };
            quote!(#(#tokens)|* => return #found,)
        });
        let mutable = (!trivia.is_empty()).then(|| quote!(mut));
        let (next, definition) = match self.plan.scan.has_direct() {
            false => (quote!(next(token_of)), quote!()),
            true => (
                quote!(next_direct(direct_token, token_of)),
                quote! {
                    #[inline(always)]
                    fn direct_token(bytes: &[u8], #mutable at: usize) -> Result<(Token, usize, usize), usize> {
                        loop {
                            let token = FIRST[usize::from(rt::byte(bytes, at))];
                            match token { #(#trivia)* #(#arms)* _ => return Err(at) }
                        }
                    }
                },
            ),
        };
        self.grammar.external.is_none().then(|| {
            quote! {
                #[inline]
                pub(super) fn tokens(input: &str) -> impl Iterator<Item = Result<(Token, #runtime::Span), #runtime::Error>> + '_ {
                    let mut tokens = rt::Tokens::new(&TABLES, input);
                    ::core::iter::from_fn(#inline move || tokens.#next)
                }
                #definition
            }
        })
    }
}
