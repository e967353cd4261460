//! The tokens ahead of the parser, each lexed once.
//!
//! Which soft tokens exist depends on the reading. So each place is lexed with all of them, and if that gives a soft
//! token, again without it. The ways meet again where the lexer's states do:
//!
//! ```text
//!  0 ───────── ">>" ─────────→ 1 ── ";" ──→ 2
//!  └─ 3 ── ">" ──→ 4 ── ">" ──↗
//! ```
//!
//! Site 3 is the same place as site 0, read as if `>>` did not exist. Unbounded soft tokens are left out, until a reading
//! can take one that could begin there.

use alloc::vec::Vec;

use crate::lexer::{ByteFlags, Lexed, Lexer, LexerState, byte};
use crate::store::Map;
use crate::tables::RawTables;

/// How many sites are kept, unless the chart needs them. Lexing again costs less than the memory for more.
const MAX_SITES: usize = 256;

/// A place between two tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Site(pub(super) u32);

/// A token, and the site after it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) token: Lexed,
    pub(super) to: Site,
    /// An unbounded token is lexed only if it is wanted. Until then it has the text and the site of the bounded one.
    pub(super) is_lexed: bool,
}

impl Edge {
    pub(super) fn new(token: Lexed, to: Site) -> Self {
        Self { token, to, is_lexed: true }
    }

    /// The unbounded tokens that could begin where this one does.
    pub(super) fn unbounded<'a>(self, lexer: &Lexer<'a>) -> impl Iterator<Item = Self> + use<'a> {
        unbounded_at(lexer, self.token).map(move |kind| Self {
            token: Lexed { kind, ..self.token },
            is_lexed: false,
            ..self
        })
    }
}

/// A place between two tokens, and one way to read the next.
#[derive(Clone, Copy, Debug)]
struct Vertex {
    state: LexerState,
    /// Missing until it has been lexed.
    edge: Option<Edge>,
    /// The site that reads the same place without this one's token, once that has been tried.
    shadowed: Option<Option<Site>>,
    /// The one of which this is the `shadowed`.
    shadowing: Option<Site>,
    /// Whether a hard token hides its own.
    is_hidden: bool,
    /// Whether it is read with the unbounded tokens too.
    is_unbounded: bool,
    /// The site that reads the same place so, once that is wanted.
    unbounded: Option<Site>,
}

impl Vertex {
    fn at(state: LexerState) -> Self {
        Self {
            state,
            edge: None,
            shadowed: None,
            shadowing: None,
            is_hidden: false,
            is_unbounded: false,
            unbounded: None,
        }
    }

    fn soft<'a>(&self, lexer: &Lexer<'a>) -> &'a [u64] {
        if self.is_unbounded { lexer.tables.scanner.soft } else { lexer.tables.scanner.bounded_soft }
    }
}

#[derive(Debug, Default)]
pub(super) struct Lattice {
    vertices: Vec<Vertex>,
    /// The first site with each state of the lexer.
    sites: Map,
    /// The offset of the furthest site, or of a later token that a DFA has seen.
    pub(super) furthest: usize,
    /// The same, if the tokens on the way to a closer count too.
    pub(super) seen: usize,
    /// The tokens that DFAs have looked at, and the work of lexing soft ones again.
    pub(super) steps: u64,
    /// Whether the chart refers to its sites.
    pub(super) is_charted: bool,
    /// Room for `relex`.
    fewer_soft: Vec<u64>,
}

impl Lattice {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.vertices.clear();
        self.sites.clear();
    }

    /// If it has grown large, frees all sites but some, which get new numbers. This moves the lexer.
    #[inline]
    pub(super) fn trim(&mut self, lexer: &mut Lexer, kept: &mut dyn Iterator<Item = &mut Site>) {
        if self.vertices.len() > MAX_SITES && !self.is_charted {
            let old = core::mem::take(&mut self.vertices);
            self.sites.clear();
            for site in kept {
                lexer.restore(&old[site.0 as usize].state);
                *site = self.here(lexer);
            }
        }
    }

    /// The site at which a lexer stands.
    #[inline]
    pub(super) fn here(&mut self, lexer: &mut Lexer) -> Site {
        let (state, at, hash) = (lexer.save(), lexer.offset(), lexer.fingerprint(0));
        let new = self.vertices.len() as u32;
        let (site, is_new) = self.sites.entry([at as u32, hash as u32, (hash >> 32) as u32], new);
        if !is_new && lexer.agree(&self.vertices[*site as usize].state, &state) {
            return Site(*site);
        }
        *site = new;
        self.reach(at);
        self.add(Vertex::at(state))
    }

    /// Notes that the input has been looked at up to an offset.
    #[inline]
    pub(super) fn reach(&mut self, offset: usize) {
        self.furthest = self.furthest.max(offset);
        self.seen = self.seen.max(offset);
    }

    /// A site for the token that a lexer has just read, which must have changed no more than its offset.
    pub(super) fn before(&mut self, lexer: &mut Lexer, token: Lexed) -> Site {
        let edge = Some(Edge::new(token, self.here(lexer)));
        self.add(Vertex { edge, is_unbounded: true, ..Vertex::at(lexer.save_before(token)) })
    }

    #[inline]
    pub(super) fn state(&self, site: Site) -> &LexerState {
        &self.vertices[site.0 as usize].state
    }

    /// The edge from a site. This moves the lexer.
    #[inline]
    pub(super) fn edge(&mut self, lexer: &mut Lexer, site: Site) -> Edge {
        self.vertices[site.0 as usize].edge.unwrap_or_else(|| self.lex(lexer, site))
    }

    /// The edge from a site, and those that it shadows, each lexed when it is asked for. This moves the lexer.
    pub(super) fn edges(&mut self, lexer: &mut Lexer, site: Site) -> impl Iterator<Item = Edge> {
        let mut last = None;
        core::iter::from_fn(move || {
            let next = last.map_or(Some(site), |last| self.shadowed(lexer, last))?;
            last = Some(next);
            Some(self.edge(lexer, next))
        })
    }

    fn lex(&mut self, lexer: &mut Lexer, site: Site) -> Edge {
        let vertex = &self.vertices[site.0 as usize];
        lexer.restore(&vertex.state);
        let edge = Edge::new(lexer.read(vertex.soft(lexer), None), self.here(lexer));
        *self.vertices[site.0 as usize].edge.insert(edge)
    }

    /// The site that reads the same place with the unbounded tokens too.
    pub(super) fn with_unbounded(&mut self, site: Site) -> Site {
        let Vertex { state, is_unbounded, unbounded, .. } = self.vertices[site.0 as usize];
        if is_unbounded {
            return site;
        }
        let wider = unbounded.unwrap_or_else(|| self.add(Vertex { is_unbounded: true, ..Vertex::at(state) }));
        *self.vertices[site.0 as usize].unbounded.insert(wider)
    }

    /// The site that reads the same place as if this one's token did not exist, if there is a way. Past a hard
    /// token, only the soft ones that it hides are.
    #[inline]
    pub(super) fn shadowed(&mut self, lexer: &mut Lexer, site: Site) -> Option<Site> {
        match self.vertices[site.0 as usize] {
            Vertex { shadowed: Some(known), .. } => known,
            Vertex { edge: Some(Edge { token, .. }), .. } if lexer.tables.is_passable(token.kind) => {
                self.steps += (token.end - token.start) as u64;
                let is_hidden = self.vertices[site.0 as usize].is_hidden || !lexer.tables.is_soft(token.kind);
                let shadowed = if is_hidden { self.uncover(lexer, site) } else { self.relex(lexer, site) };
                *self.vertices[site.0 as usize].shadowed.insert(shadowed)
            }
            _ => None,
        }
    }

    fn relex(&mut self, lexer: &mut Lexer, site: Site) -> Option<Site> {
        let (tables, vertex) = (lexer.tables, self.vertices[site.0 as usize]);
        let mut fewer_soft = core::mem::take(&mut self.fewer_soft);
        fewer_soft.clear();
        fewer_soft.extend_from_slice(vertex.soft(lexer));
        self.tried_at(site).for_each(|kind| _ = switch_off(tables, &mut fewer_soft, kind));
        self.fewer_soft = fewer_soft;
        lexer.restore(&vertex.state);
        let token = lexer.read(&self.fewer_soft, None);
        // Where nothing else matches, the lexer gives a token that is switched off.
        if tables.is_soft(token.kind) && !switch_off(tables, &mut self.fewer_soft, token.kind) {
            return None;
        }
        let edge = Some(Edge::new(token, self.here(lexer)));
        Some(self.add(Vertex {
            edge,
            shadowing: Some(site),
            is_unbounded: vertex.is_unbounded,
            ..Vertex::at(vertex.state)
        }))
    }

    fn uncover(&mut self, lexer: &mut Lexer, site: Site) -> Option<Site> {
        let Vertex { state, edge, .. } = self.vertices[site.0 as usize];
        lexer.restore(self.state(edge?.to));
        let mut token = lexer.read_hidden(edge?.token)?;
        // A token has only its longest match.
        while self.tried_at(site).any(|kind| kind == token.kind) {
            token = lexer.read_hidden(token)?;
        }
        let edge = Some(Edge::new(token, self.here(lexer)));
        Some(self.add(Vertex { edge, is_hidden: true, shadowing: Some(site), ..Vertex::at(state) }))
    }

    /// The kind of a site's token, and of each that shadows it.
    fn tried_at(&self, site: Site) -> impl Iterator<Item = u16> {
        let vertex = |site: Site| &self.vertices[site.0 as usize];
        core::iter::successors(Some(vertex(site)), move |it| it.shadowing.map(vertex))
            .filter_map(|it| Some(it.edge?.token.kind))
    }

    fn add(&mut self, vertex: Vertex) -> Site {
        self.vertices.push(vertex);
        Site(self.vertices.len() as u32 - 1)
    }
}

/// The unbounded tokens that could begin where a token does.
#[inline]
pub(super) fn unbounded_at<'a>(lexer: &Lexer<'a>, token: Lexed) -> impl Iterator<Item = u16> + use<'a> {
    let (scanner, first) = (&lexer.tables.scanner, byte(lexer.input.text.as_bytes(), token.start));
    let tokens = if scanner.byte_has(first, ByteFlags::BEGINS_UNBOUNDED) { scanner.unbounded } else { &[] };
    tokens.iter().filter(move |(_, bytes)| !first.is_ascii() || bytes >> first & 1 == 1).map(|&(kind, _)| kind)
}

/// Takes a soft token out of a set, and says whether it was in it.
fn switch_off(tables: &RawTables, set: &mut [u64], kind: u16) -> bool {
    let bit = tables.token(kind).soft as usize;
    let mask = 1 << (bit % 64);
    set.get_mut(bit / 64).is_some_and(|word| core::mem::replace(word, *word & !mask) & mask != 0)
}
