//! What a program's text says beside its term: comments, where each stood, and line breaks.

use std::sync::Arc;

/// The comments of a term, each with its delimiters.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Comments {
    /// Those that precede it.
    pub before: Vec<String>,
    /// Those that stand among its own tokens, and then those that end it.
    pub after: Vec<String>,
}

impl Comments {
    /// The comments of a term that takes the place of the term around it.
    pub fn merge(outer: Option<&Arc<Self>>, inner: Option<&Arc<Self>>) -> Option<Arc<Self>> {
        let (Some(outer), Some(inner)) = (outer, inner) else { return outer.or(inner).cloned() };
        let before = [&outer.before[..], &inner.before].concat();
        Some(Arc::new(Comments { before, after: [&inner.after[..], &outer.after].concat() }))
    }
}

/// The white space between two things in a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Spacing {
    #[default]
    Inline,
    NewLine,
    BlankLine,
}

/// A point among the tokens of one node, where a child counts as one word. Printing may add or drop
/// an annotation or parentheses, so those are counted apart, each since the last of the kind before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Offset {
    pub words: u32,
    pub type_tokens: u32,
    pub parentheses: u32,
}

/// Where a comment stands, as seen from its term. `inside` is inside the term's parentheses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    /// At the top of the file, of which the term is the root.
    Header,
    Before {
        inside: bool,
    },
    Among(Offset),
    /// Among the tokens of the `: T` in `(t : T)`.
    Stated(Offset),
    /// On a later line than `(t : T)`, inside further parentheses.
    Beyond,
    After {
        inside: bool,
    },
    Footer,
}

impl Anchor {
    pub const BEFORE: Anchor = Anchor::Before { inside: false };
    pub const AFTER: Anchor = Anchor::After { inside: false };

    pub fn precedes(self) -> bool {
        matches!(self, Anchor::Header | Anchor::Before { .. })
    }
}

/// A comment in its place.
#[derive(Clone, Debug)]
pub(crate) struct Remark {
    pub text: String,
    pub anchor: Anchor,
    pub above: Spacing,
    pub below: Spacing,
    /// If it starts a line, the bytes of indentation there, provided that its later lines have them.
    pub margin: Option<u32>,
    /// It was on the line of a token before it, which may be a parenthesis that is no longer needed.
    pub trails: bool,
}

impl Remark {
    /// A comment that came from no text. Before a definition, it gets a line of its own.
    pub fn plain(text: String, anchor: Anchor, at_definition: bool) -> Remark {
        let is_line = text.starts_with("--");
        let is_alone = anchor.precedes() && (at_definition || is_line || text.contains('\n'));
        let spacing = |breaks: bool| if breaks { Spacing::NewLine } else { Spacing::Inline };
        let (above, below) = (spacing(is_alone), spacing(is_alone || is_line));
        Remark { text, anchor, above, below, margin: None, trails: false }
    }

    pub fn at(&self, anchor: Anchor) -> Remark {
        Remark { anchor, ..self.clone() }
    }
}

/// The comments of a `match` whose arms have changed. `fields` has the number of binders of each
/// arm, before and after. `image` takes an arm and a number of its words to the same after the
/// change, or to `None` if the comments there are to go.
pub(crate) fn among_arms(
    mut remarks: Vec<Remark>,
    fields: [&[usize]; 2],
    image: impl Fn(usize, usize) -> Option<(usize, usize)>,
) -> Vec<Remark> {
    // Both `match t with` and `constructor => t` are three words.
    let starts = fields.map(|fields| {
        let widths = fields.iter().scan(3, |next, n| Some(std::mem::replace(next, *next + n + 3)));
        Vec::from_iter(widths)
    });
    remarks.retain_mut(|remark| {
        let Anchor::Among(offset) = &mut remark.anchor else { return true };
        let words = offset.words as usize;
        let ends_with = words == 3 && offset.parentheses == 0 && remark.above == Spacing::Inline;
        let Some(arm) = starts[0].iter().rposition(|&it| it <= words).filter(|_| !ends_with) else {
            return true;
        };
        let moved = image(arm, words - starts[0][arm]);
        moved.map(|(arm, word)| offset.words = (starts[1][arm] + word) as u32).is_some()
    });
    remarks.sort_by_key(|remark| match remark.anchor {
        Anchor::Among(offset) => (1, offset),
        anchor => (if anchor.precedes() { 0 } else { 2 }, Offset::default()),
    });
    remarks
}

/// The comments of a node with their places, in the order of the text.
#[doc(hidden)]
#[derive(Debug)]
pub struct Remarks {
    pub(crate) list: Vec<Remark>,
    /// The same comments, as [`Node::comments`](crate::Node::comments) shows them.
    pub(crate) comments: Arc<Comments>,
}

impl Remarks {
    pub(crate) fn new(list: Vec<Remark>) -> Option<Arc<Remarks>> {
        let texts = |precede: bool| {
            let chosen = list.iter().filter(|remark| remark.anchor.precedes() == precede);
            chosen.map(|remark| remark.text.clone()).collect()
        };
        let comments = Comments { before: texts(true), after: texts(false) };
        (!list.is_empty()).then(|| Arc::new(Remarks { list, comments: Arc::new(comments) }))
    }

    pub(crate) fn plain(comments: &Arc<Comments>, at_definition: bool) -> Arc<Remarks> {
        let before = comments.before.iter().map(|text| (text, Anchor::BEFORE));
        let placed = before.chain(comments.after.iter().map(|text| (text, Anchor::AFTER)));
        let list =
            placed.map(|(text, at)| Remark::plain(text.clone(), at, at_definition)).collect();
        Arc::new(Remarks { list, comments: comments.clone() })
    }

    /// Those of a term that takes the place of the term around it. What stood among the tokens of
    /// that one now precedes it.
    pub fn merge(outer: &Remarks, inner: Option<&Remarks>) -> Option<Arc<Remarks>> {
        let leads = |it: &&Remark| it.anchor.precedes() || matches!(it.anchor, Anchor::Among(_));
        let before = outer.list.iter().filter(leads).map(|it| it.at(Anchor::BEFORE));
        let after = outer.list.iter().filter(|it| !leads(it)).map(|it| it.at(Anchor::AFTER));
        let own = inner.into_iter().flat_map(|inner| inner.list.iter().cloned());
        Remarks::new(before.chain(own).chain(after).collect())
    }
}

/// The places in a form where its text went on to a new line.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Breaks(u8);

impl Breaks {
    pub const NONE: Breaks = Breaks(0);
    /// Before the `let` of a definition.
    pub(crate) const AT_START: Breaks = Breaks(1 << 5);
    /// With a blank line, after the `in` of a definition.
    pub(crate) const BLANK_LINE: Breaks = Breaks(1 << 6);

    /// Before this term, as the body of an arm on a data type. There may be too many arms for the
    /// `match` to note it.
    pub(crate) const AT_BODY: Breaks = Breaks(1 << 7);

    /// Directly before child `i`. Those from the third on share one.
    pub(crate) fn at_child(i: usize) -> Breaks {
        Breaks(1 << i.min(2))
    }

    /// Before the operator, `in`, `else`, arm or other words that lead to child `i`, from 1.
    pub(crate) fn at_separator(i: usize) -> Breaks {
        Breaks(1 << (2 + i.min(2)))
    }

    pub(crate) fn has(self, other: Breaks) -> bool {
        self.0 & other.0 != 0
    }

    pub(crate) fn with(self, other: Breaks, is_set: bool) -> Breaks {
        Breaks(if is_set { self.0 | other.0 } else { self.0 & !other.0 })
    }
}
