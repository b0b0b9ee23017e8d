//! The pretty printer of terms. It keeps its own stack of what is still to be written.

macro_rules! put {
    ($items:expr; $($item:expr),* $(,)?) => { $items.extend([$(Item::from($item)),*]) };
}

mod forms;
mod layout;

use std::fmt::Display;

use rustc_hash::{FxHashMap, FxHashSet};

use super::parser::APPLICATION;
use crate::infer::{self, Stated};
use crate::{
    Binder, Error, FormId, Language, Name, Notation, Result, Span, Term, Tree, Var, limits,
};
use layout::Mark::{EndGroup, Group, Newline};
use layout::{Layout, Mark};

const WIDTH: usize = 80;
/// The levels of a term that runs as far right as it can, and of one that needs no parentheses.
const OPEN: u8 = 0;
const ATOM: u8 = APPLICATION + 1;

/// Text, and where each node stands in it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Printed {
    /// The text, without a final line break.
    pub text: String,
    /// The span of each node, in preorder, without its comments.
    pub spans: Vec<Span>,
}

/// Prints terms so that reading the text gives the same term. A boundary, which cannot be read,
/// is written `↓{t}[Δ ⊢ δ]`.
#[derive(Clone, Copy, Debug)]
pub struct Printer<'a> {
    language: &'a Language,
    one_line: bool,
    scope: &'a [Binder],
}

impl Language {
    /// A printer of programs: 80 columns, with comments.
    pub fn printer(&self) -> Printer<'_> {
        Printer { language: self, one_line: false, scope: &[] }
    }

    /// The term on one line, without its comments.
    pub fn show(&self, term: &Term) -> String {
        self.printer().one_line().print(term).text
    }
}

impl<'a> Printer<'a> {
    /// Prints on one line, without comments.
    pub fn one_line(self) -> Self {
        Printer { one_line: true, ..self }
    }

    /// Prints for a place where these binders, outermost first, are in scope.
    pub fn in_scope(self, scope: &'a [Binder]) -> Self {
        Printer { scope, ..self }
    }

    /// Prints a term. Past the [`limits`] on annotations or bytes, types and names are left out
    /// with `…`; [`Printer::text`] refuses such a term instead.
    pub fn print(self, term: &Term) -> Printed {
        let (text, spans) = self.writer(term).layout.finish((!self.one_line).then_some(WIDTH));
        Printed { text, spans }
    }

    /// The text of a term, or an error if that is too long to be read again.
    pub fn text(self, term: &Term) -> Result<String> {
        let too_long = || Error::limit("the number of bytes to print", limits::FILE_BYTES);
        let writer = self.writer(term);
        if writer.labels > limits::ANNOTATIONS {
            return Err(Error::too_many_annotations());
        }
        if writer.layout.is_full() {
            return Err(too_long());
        }
        let (text, _) = writer.layout.finish((!self.one_line).then_some(WIDTH));
        if text.len() < limits::FILE_BYTES { Ok(text) } else { Err(too_long()) }
    }

    /// Writes the term on one line, with the places where that may break.
    fn writer(self, term: &'a Term) -> Writer<'a> {
        let stated = infer::types_to_state(self.language, term, self.scope);
        let (layout, names, depths) = Default::default();
        let mut writer =
            Writer { printer: self, stated, layout, names, depths, nodes: 0, labels: 0 };
        self.scope.iter().for_each(|binder| writer.bind(binder));
        let (mut stack, mut items) = (vec![Item::Term(term, Position::Loose)], Vec::new());
        while let Some(item) = stack.pop() {
            writer.write(item, &mut items);
            stack.extend(items.drain(..).rev());
        }
        writer
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    /// Any term may stand here.
    Loose,
    /// The body of a form of the same kind, whose group it shares.
    Chained,
    /// The left child of an operator or application, with the lowest level that may stand here
    /// and the level of that parent.
    Left(u8, u8),
    /// The right child, with the lowest level that may stand here and whether it is the next link
    /// of a chain, such as `a && b && c` or `cons 1 (cons 2 nil)`.
    Right(u8, bool),
}

#[derive(Clone, Copy)]
enum Item<'a> {
    Term(&'a Term, Position),
    Text(&'a str),
    Shown(&'a dyn Display),
    Type(&'a Tree),
    Skip(u32),
    Mark(Mark),
    /// Brings the binders over a child into scope, or takes them out.
    Scope(&'a Term, u8, bool),
}

impl<'a> From<&'a str> for Item<'a> {
    fn from(text: &'a str) -> Self {
        Item::Text(text)
    }
}

impl From<Mark> for Item<'_> {
    fn from(mark: Mark) -> Self {
        Item::Mark(mark)
    }
}

struct Writer<'a> {
    printer: Printer<'a>,
    stated: FxHashSet<Stated>,
    layout: Layout,
    /// How many binders of each name are in scope, and how many were when each one was bound.
    names: FxHashMap<Name, u32>,
    depths: FxHashMap<Var, u32>,
    nodes: u32,
    /// The size of the types that have been met. Terms share them, and text cannot.
    labels: usize,
}

impl<'a> Writer<'a> {
    fn write(&mut self, item: Item<'a>, items: &mut Vec<Item<'a>>) {
        match item {
            Item::Term(term, position) => self.term(term, position, items),
            Item::Text(text) => self.layout.push(text),
            Item::Shown(value) => self.layout.show(value),
            Item::Type(ty) => {
                self.labels = self.labels.saturating_add(ty.size());
                self.layout.show(if self.labels > limits::ANNOTATIONS { &"…" } else { ty });
            }
            Item::Skip(skip) => self.layout.show(&format_args!("#{skip}")),
            Item::Mark(mark) => self.layout.mark(mark),
            Item::Scope(term, child, enters) => {
                for binder in term.binders_over(child.into(), self.printer.language) {
                    if enters {
                        self.bind(binder);
                    } else {
                        *self.names.entry(binder.name).or_default() -= 1;
                    }
                }
            }
        }
    }

    fn bind(&mut self, binder: &Binder) {
        let count = self.names.entry(binder.name).or_default();
        *count += 1;
        self.depths.insert(binder.var, *count);
    }

    fn level(&self, term: &Term) -> u8 {
        match term.form().map(|form| (form, self.printer.language.form(form).notation)) {
            Some((FormId::FUN | FormId::LET | FormId::IF | FormId::MATCH, _)) => OPEN,
            Some((FormId::APP | FormId::COMMENTED, _)) => APPLICATION,
            Some((_, Notation::Infix { level, .. })) => level,
            _ => ATOM,
        }
    }

    /// A term with its comments, and the parentheses that keep both where they are on reading.
    fn term(&mut self, term: &'a Term, position: Position, items: &mut Vec<Item<'a>>) {
        let is_stated = self.stated.contains(&Stated::node(term, self.nodes));
        self.nodes += 1;
        let comments = term.comments.as_deref().filter(|_| !self.printer.one_line);
        let (before, after) = comments.map_or((&[][..], &[][..]), |c| (&c.before, &c.after));
        let is_line = |comment: &String| comment.starts_with("--");
        let (guarded, least) = match position {
            Position::Left(least, _) => {
                (!before.is_empty() || after.iter().rev().skip(1).any(is_line), least)
            }
            Position::Right(least, _) => (!after.is_empty(), least),
            _ => (false, OPEN),
        };
        let level = self.level(term);
        let parenthesised =
            is_stated || (level < least && !guarded) || (level == OPEN && !after.is_empty());

        items.extend(guarded.then_some(Item::Text("(")));
        let own_lines =
            term.is(FormId::LET) || before.iter().any(|c| is_line(c) || c.contains('\n'));
        for comment in before {
            if own_lines {
                put!(items; Newline, &**comment, Newline)
            } else {
                put!(items; &**comment, " ")
            }
        }
        put!(items; Mark::Node);
        items.extend(parenthesised.then_some(Item::Text("(")));
        let is_link = matches!(position, Position::Right(_, true));
        let continues = position == Position::Chained
            || matches!(position, Position::Left(_, parent) if parent == level);
        let shares_group = (is_link || (continues && !parenthesised)) && comments.is_none();
        let grouped = !term.children.is_empty() && !shares_group;
        items.extend(grouped.then_some(Item::Mark(Group)));
        self.head(term, level, is_link, items);
        items.extend(grouped.then_some(Item::Mark(EndGroup)));
        if is_stated {
            put!(items; " : ", Item::Type(&term.ty));
        }
        items.extend(parenthesised.then_some(Item::Text(")")));
        put!(items; Mark::EndNode);
        let mut line_is_open = true;
        for comment in after {
            put!(items; if line_is_open { " " } else { "" }, &**comment);
            line_is_open = !is_line(comment);
            items.extend((!line_is_open).then_some(Item::Mark(Newline)));
        }
        if guarded {
            put!(items; ")");
        } else if !after.is_empty() && matches!(position, Position::Left(_, APPLICATION)) {
            put!(items; Newline);
        }
    }
}
