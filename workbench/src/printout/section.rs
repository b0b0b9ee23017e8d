//! One stretch of a program, printed and indexed. It knows nothing of where it stands, so the
//! printouts before and after an edit elsewhere share it.

use pantograph_spec::{Binder, FormId, Head, Language, Printed, Span, Term};

use super::stretch::{NODES_AFTER, NODES_BEFORE, Stretch};
use super::surroundings::Surroundings;

pub struct Entry {
    pub term: Term,
    pub parent: u32,
    /// The first node after this one's subterm. Past the section, it means the program's end.
    pub after: u32,
}

pub struct Section {
    pub stretch: Stretch,
    /// What it was printed in.
    pub surroundings: Surroundings,
    /// Whole lines. Only the last section does not end in a line break.
    pub text: String,
    pub entries: Vec<Entry>,
    pub spans: Vec<Span>,
    pub line_starts: Vec<usize>,
    /// The holes and marks, in order.
    pub marks: Vec<usize>,
    /// The `let` whose body the next section is.
    pub last_link: usize,
}

/// How much of each thing some sections hold.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub nodes: usize,
    pub bytes: usize,
    pub lines: usize,
    pub marks: usize,
    /// The links of the chain that bind a name.
    pub names: usize,
}

impl std::ops::Add for Counts {
    type Output = Counts;
    fn add(self, other: Counts) -> Counts {
        Counts {
            nodes: self.nodes + other.nodes,
            bytes: self.bytes + other.bytes,
            lines: self.lines + other.lines,
            marks: self.marks + other.marks,
            names: self.names + other.names,
        }
    }
}

impl Section {
    pub fn print(language: &Language, stretch: Stretch, surroundings: Surroundings) -> Section {
        let scope = surroundings.scope(&stretch);
        Section { surroundings, ..Section::in_scope(language, stretch, &scope) }
    }

    pub fn in_scope(language: &Language, stretch: Stretch, scope: &[Binder]) -> Section {
        let Printed { text, spans, .. } = language.printer().in_scope(scope).print(&stretch.page);
        let (mut text, mut spans, mut entries) = (text, spans, index(&stretch.term));
        let mut last_link = 0;
        if stretch.next.is_some() {
            last_link = entries[entries.len() - NODES_AFTER].parent as usize;
            text.truncate(spans[spans.len() - NODES_AFTER].range().start);
            entries.truncate(entries.len() - NODES_AFTER);
            spans.truncate(spans.len() - NODES_AFTER);
        }
        if !stretch.is_first {
            let start = spans[NODES_BEFORE].start;
            text.drain(..start as usize);
            let shifted = |it: &Span| Span { start: it.start - start, end: it.end - start };
            spans = spans[NODES_BEFORE..].iter().map(shifted).collect();
        }
        let breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let mut line_starts = Vec::from_iter(std::iter::once(0).chain(breaks));
        line_starts.truncate(line_starts.len() - usize::from(stretch.next.is_some()));
        let marks = (0..entries.len()).filter(|&node| is_mark(&entries[node].term)).collect();
        let surroundings = Surroundings::default();
        Section { stretch, surroundings, text, entries, spans, line_starts, marks, last_link }
    }

    /// Whether a node is a link of the chain whose body goes on in later sections.
    pub fn runs_on(&self, node: usize) -> bool {
        self.entries[node].after as usize > self.entries.len()
    }

    pub fn counts(&self) -> Counts {
        Counts {
            nodes: self.entries.len(),
            bytes: self.text.len(),
            lines: self.line_starts.len(),
            marks: self.marks.len(),
            names: self.stretch.ties.defined.iter().filter(|(name, _)| !name.is_blank()).count(),
        }
    }
}

fn is_mark(term: &Term) -> bool {
    matches!(
        term.head,
        Head::Form(FormId::HOLE | FormId::ERROR | FormId::COMMENTED) | Head::Free(_)
    )
}

fn index(term: &Term) -> Vec<Entry> {
    let (mut entries, mut stack) = (Vec::<Entry>::new(), vec![(term, 0)]);
    while let Some((term, parent)) = stack.pop() {
        let index = entries.len() as u32;
        stack.extend(term.children.iter().rev().map(|child| (child, index)));
        entries.push(Entry { term: term.clone(), parent, after: index + 1 });
    }
    for index in (1..entries.len()).rev() {
        let (parent, after) = (entries[index].parent as usize, entries[index].after);
        entries[parent].after = entries[parent].after.max(after);
    }
    entries
}
