//! `comments`, for commands: none is lost or repeated, each goes with its term, and the header
//! and the footer stay first and last. All of it is judged on the printed program.

use pantograph_spec::{Command, FormId, Language, Span, Term};

use super::edit::Edit;
use super::scan::{Comment, Scan};
use super::sketch::{Part, Sketch, Upwards};

/// Where a comment stands, seen from the term that it belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Before,
    Within,
    After,
}

/// A comment of a term.
#[derive(Clone)]
pub(super) struct Remark {
    pub words: String,
    pub side: Side,
}

/// The first and the last token of a term.
#[derive(Clone, Copy)]
struct Extent {
    bare: (usize, usize),
    /// With its parentheses, and a type that is stated in them.
    whole: (usize, usize),
}

/// A printed program. It is empty if the program has no comments.
#[derive(Clone, Default)]
pub(super) struct Page {
    /// Each comment's words, and the number of tokens before it.
    comments: Vec<(String, usize)>,
    header: Vec<String>,
    footer: Vec<String>,
    /// For each node in preorder.
    extents: Vec<Extent>,
}

/// The parenthesis that closes token number `open`, if that is one.
fn closing(scan: &Scan, open: usize) -> Option<usize> {
    (scan.token(open) == "(").then_some(())?;
    let mut depth = 0;
    (open..scan.tokens.len()).find(|&i| {
        depth += i32::from(scan.token(i) == "(") - i32::from(scan.token(i) == ")");
        depth == 0
    })
}

impl Extent {
    fn of(scan: &Scan, span: Span, term: &Term) -> Extent {
        let starting_before = |byte: u32| scan.tokens.partition_point(|t| t.start < byte as usize);
        let mut bare = (starting_before(span.start), starting_before(span.end) - 1);
        let mut whole = bare;
        // The span of `($x : A)` or `(nil : A)` has its type in it, and any further parentheses.
        if term.children.is_empty() && closing(scan, bare.0) == Some(bare.1) {
            let colon = (bare.0..bare.1).find(|&i| scan.token(i) == ":");
            let first = (bare.0..bare.1).find(|&i| scan.token(i) != "(");
            bare = (first.unwrap_or(bare.0), colon.unwrap_or(bare.1) - 1);
        }
        while [")", ":"].contains(&scan.token(whole.1 + 1))
            && let Some(close) = whole.0.checked_sub(1).and_then(|open| closing(scan, open))
        {
            whole = (whole.0 - 1, close);
        }
        Extent { bare, whole }
    }
}

impl Page {
    /// Prints `term`, and gives each of its parts the comments that belong to it.
    pub fn of(language: &Language, term: &Term, parts: &mut [Part]) -> Page {
        if parts.iter().all(|part| part.node.comments.is_none()) {
            return Page::default();
        }
        let printed = language.printer().print(term);
        let scan = Scan::of(&printed.text);
        let words = |comments: &[Comment]| comments.iter().map(|c| c.words.clone()).collect();
        let page = Page {
            comments: scan.comments.iter().map(|c| (c.words.clone(), c.gap)).collect(),
            header: words(scan.header()),
            footer: words(scan.footer()),
            extents: printed
                .spans
                .iter()
                .zip(term.subterms())
                .map(|(&s, t)| Extent::of(&scan, s, t))
                .collect(),
        };
        for i in page.header.len()..scan.comments.len() - page.footer.len() {
            let (owner, side) = page.owner(&scan, i);
            parts[owner].remarks.push(Remark { words: scan.comments[i].words.clone(), side });
        }
        page
    }

    pub fn has_comments(&self) -> bool {
        !self.comments.is_empty()
    }

    /// The term that comment number `i` belongs to, by "Comments" in `docs/language.md`.
    fn owner(&self, scan: &Scan, i: usize) -> (usize, Side) {
        let (gap, extents) = (scan.comments[i].gap, || self.extents.iter());
        let largest_starting = extents().position(|e| (e.whole.0..=e.bare.0).contains(&gap));
        let smallest_ending = extents().rposition(|e| e.bare.1 < gap && gap <= e.whole.1 + 1);
        let smallest_around = extents().rposition(|e| e.whole.0 < gap && gap <= e.whole.1);
        let (before, after) =
            (largest_starting.zip(Some(Side::Before)), smallest_ending.zip(Some(Side::After)));
        let owner = match scan.begins_and_ends_line(i) {
            (true, _) => before,
            (false, true) => after,
            (false, false) => before.or(after),
        };
        owner.unwrap_or((smallest_around.unwrap_or(0), Side::Within))
    }
}

/// Gives the comments at the two edges of `old` to the term that replaces it, and returns that.
/// One that the new term has already need not be kept, and must not if that is a copy of the old.
pub(super) fn keep_edges(sketch: &mut Sketch, old: usize, new: usize) -> usize {
    let remarks = sketch.under(new, None).into_iter().flat_map(|part| &sketch[part].remarks);
    let brought = Vec::from_iter(remarks.map(|remark| remark.words.clone()));
    let is_over_itself = sketch[new].node.id == sketch[old].node.id;
    for part in sketch.under(old, None) {
        for remark in std::mem::take(&mut sketch.parts[part].remarks) {
            let [outer, inner] = [old, part].map(|part| sketch.page.extents[part].bare);
            let is_brought = brought.contains(&remark.words);
            let (owner, side) = match remark.side {
                _ if is_brought && is_over_itself => continue,
                side if is_brought => (part, side),
                Side::Before if inner.0 == outer.0 => (new, Side::Within),
                Side::After if inner.1 == outer.1 => (new, Side::Within),
                side => (part, side),
            };
            sketch.parts[owner].remarks.push(Remark { side, ..remark });
        }
    }
    new
}

impl Edit<'_> {
    pub(super) fn check_comments(&self) -> Result<(), String> {
        let (expected, page) = (&self.expected.sketch, &self.actual.page);
        let found = Vec::from_iter(page.comments.iter().map(|(words, _)| words));
        let (header, footer) = (&expected.page.header, &expected.page.footer);
        if !found.starts_with(&Vec::from_iter(header)) || page.header.len() < header.len() {
            return Err("the header no longer opens the file".into());
        }
        if !found.ends_with(&Vec::from_iter(footer)) || page.footer.len() < footer.len() {
            return Err("the footer no longer closes the file".into());
        }
        let words_of = |parts: Vec<usize>| {
            let remarks = parts.into_iter().flat_map(|part| &expected[part].remarks);
            Vec::from_iter(remarks.map(|remark| &remark.words).chain(header).chain(footer))
        };
        // What is cut or moved takes its comments along. What is removed may leave them behind.
        let least = words_of(expected.live());
        let most = match self.command {
            Command::Cut(..) | Command::Move(..) => least.clone(),
            _ => words_of((0..expected.parts.len()).collect()),
        };
        for words in least.iter().chain(&found) {
            let count = |all: &[&String]| all.iter().filter(|other| *other == words).count();
            if count(&found) < count(&least) {
                return Err(format!("`{words}` is lost"));
            }
            if count(&found) > count(&most) {
                return Err(format!("`{words}` is repeated, or left behind by its term"));
            }
        }
        let upwards = self.actual.upwards();
        self.pairing.pairs().try_for_each(|(e, a)| {
            let astray = expected[e].remarks.iter().find(|it| !self.is_beside(it, a, &upwards));
            astray.map_or(Ok(()), |remark| {
                Err(format!("`{}` has left its term, which is at {}", remark.words, self.place(a)))
            })
        })
    }

    /// Whether the comment is on its side of a part, with no leaf of another term between.
    fn is_beside(&self, remark: &Remark, part: usize, upwards: &Upwards) -> bool {
        let Page { comments, extents, .. } = &*self.actual.page;
        // Tidying merges error boundaries, and moving arguments remakes the applications of a call.
        let is_remade = self.actual[part].applies() && matches!(self.command, Command::Move(..));
        let call = upwards
            .steps(part)
            .take_while(|&(p, i)| is_remade && i == 0 && self.actual[p].applies());
        let (first, last) = extents[call.last().map_or(part, |(top, _)| top)].bare;
        let is_loose = is_remade || self.actual[part].is(FormId::ERROR);
        let parts = || self.pairing.pairs().map(|(_, a)| a);
        let leaves = || parts().filter(|&a| self.actual[a].children.is_empty());
        let from = leaves().map(|a| extents[a].bare.1 + 1).filter(|&gap| gap <= first).max();
        let to = leaves().map(|a| extents[a].bare.0).filter(|&gap| gap > last).min();
        let (from, to) = (from.unwrap_or(0), to.unwrap_or(usize::MAX));
        let gaps = match if is_loose { Side::Within } else { remark.side } {
            Side::Before => from..=first,
            Side::Within => from..=to,
            Side::After => last + 1..=to,
        };
        comments.iter().any(|(words, gap)| *words == remark.words && gaps.contains(gap))
    }
}
