//! The pretty printer of terms. It keeps its own stack of what is still to be written.

use std::fmt::{Display, Write};

use num_bigint::Sign;
use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::Mark::{Break, Dedent, EndGroup, Fill, Group, Indent, Newline};
use super::layout::{Layout, Mark};
use super::parser::APPLICATION;
use crate::infer::Stated;
use crate::{Binder, FormId, Head, Language, Name, Notation, Span, Term, Var, infer};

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

    /// Prints a term.
    pub fn print(self, term: &Term) -> Printed {
        let stated = infer::types_to_state(self.language, term, self.scope);
        let (layout, names, depths) = Default::default();
        let mut writer = Writer { printer: self, stated, layout, names, depths, nodes: 0 };
        self.scope.iter().for_each(|binder| writer.bind(binder));
        let (mut stack, mut items) = (vec![Item::Term(term, Position::Loose)], Vec::new());
        while let Some(item) = stack.pop() {
            writer.write(item, &mut items);
            stack.extend(items.drain(..).rev());
        }
        let (text, spans) = writer.layout.finish((!self.one_line).then_some(WIDTH));
        Printed { text, spans }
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
    /// The right child, with the lowest level that may stand here.
    Right(u8),
}

#[derive(Clone, Copy)]
enum Item<'a> {
    Term(&'a Term, Position),
    Text(&'a str),
    Shown(&'a dyn Display),
    Skip(u32),
    Mark(Mark),
    /// Brings the binders over a child into scope, or takes them out.
    Scope(&'a Term, u8, bool),
}

macro_rules! put {
    ($items:expr; $($item:expr),* $(,)?) => { $items.extend([$(Item::from($item)),*]) };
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
}

impl<'a> Writer<'a> {
    fn write(&mut self, item: Item<'a>, items: &mut Vec<Item<'a>>) {
        match item {
            Item::Term(term, position) => self.term(term, position, items),
            Item::Text(text) => self.layout.text.push_str(text),
            Item::Shown(value) => _ = write!(self.layout.text, "{value}"),
            Item::Skip(skip) => _ = write!(self.layout.text, "#{skip}"),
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
            Position::Right(least) => (!after.is_empty(), least),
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
        let continues = position == Position::Chained
            || matches!(position, Position::Left(_, parent) if parent == level);
        let grouped =
            !term.children.is_empty() && (!continues || parenthesised || comments.is_some());
        items.extend(grouped.then_some(Item::Mark(Group)));
        self.head(term, level, items);
        items.extend(grouped.then_some(Item::Mark(EndGroup)));
        if is_stated {
            put!(items; " : ", Item::Shown(&term.ty));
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

    fn head(&self, term: &'a Term, level: u8, items: &mut Vec<Item<'a>>) {
        let inner = || Item::Term(&term.children[0], Position::Loose);
        match &term.head {
            Head::Var(var, name) => self.name(name, self.depths.get(var).copied(), items),
            Head::Integer(n) if n.sign() == Sign::Minus => put!(items; "(", Item::Shown(n), ")"),
            Head::Integer(n) => put!(items; Item::Shown(n)),
            Head::Free(name) => {
                put!(items; "($", Item::Shown(name), " : ", Item::Shown(&term.ty), ")")
            }
            Head::Slot => put!(items; "@"),
            Head::Boundary(boundary) => {
                let arrow = if boundary.role.is_up() { "↑{" } else { "↓{" };
                put!(items; arrow, inner(), "}[", Item::Shown(boundary), "]");
            }
            Head::Form(form) => self.form(term, *form, level, items),
        }
    }

    /// A name, with the number of nearer binders that it has to skip.
    fn name(&self, name: &'a Name, depth: Option<u32>, items: &mut Vec<Item<'a>>) {
        let in_scope = self.names.get(name).copied().unwrap_or(0);
        let skip = in_scope.saturating_sub(depth.unwrap_or(0));
        put!(items; Item::Shown(name));
        items.extend((skip > 0).then_some(Item::Skip(skip)));
    }

    fn form(&self, term: &'a Term, form: FormId, level: u8, items: &mut Vec<Item<'a>>) {
        let row = self.printer.language.form(form);
        let child = |i: usize| Item::Term(&term.children[i], Position::Loose);
        let chained = |i: usize| match term.children[i].is(form) {
            true => Item::Term(&term.children[i], Position::Chained),
            false => child(i),
        };
        let (enter, leave) = (|i| Item::Scope(term, i, true), |i| Item::Scope(term, i, false));
        let name = |i: usize| Item::Shown(&term.binders[i].name);
        let annotation = || Item::Shown(&term.binders[0].ty);
        let ends_in_fun = term.children.last().is_some_and(|last| last.is(FormId::FUN));
        match (form, row.notation) {
            (FormId::FUN, _) if ends_in_fun => {
                put!(items; Group, "fun ", name(0), " : ", annotation(), " =>", EndGroup, enter(0), Fill, chained(0), leave(0));
            }
            (FormId::FUN, _) => {
                put!(items; Group, "fun ", name(0), " : ", annotation(), " =>", EndGroup);
                put!(items; enter(0), Indent, Break, child(0), Dedent, leave(0));
            }
            (FormId::LET, _) => {
                put!(items; enter(0), Group, "let ", name(0), " : ", annotation(), " =");
                put!(items; Indent, Break, child(0), Dedent, Break, "in", EndGroup, Break, chained(1), leave(0));
            }
            (FormId::IF, _) => {
                put!(items; Group, "if ", Indent, child(0), " then", Break, child(1), Dedent, EndGroup, Break);
                match term.children[2].is(FormId::IF) {
                    true => put!(items; "else ", chained(2)),
                    false => put!(items; Group, "else", Indent, Break, child(2), Dedent, EndGroup),
                }
            }
            (FormId::MATCH, _) => {
                put!(items; "match ", Indent, child(0), Dedent, " with", Break);
                put!(items; Group, "| nil =>", Indent, Break, child(1), Dedent, EndGroup, Break);
                put!(items; Group, "| cons ", name(0), " ", name(1), " =>", enter(2));
                put!(items; Indent, Break, child(2), Dedent, EndGroup, leave(2));
            }
            (FormId::ERROR, _) => {
                let (inner, outer) = (Item::Shown(&term.children[0].ty), Item::Shown(&term.ty));
                put!(items; "{ ", Indent, child(0), Break, ": ", inner, " / ", outer, " }", Dedent);
            }
            (FormId::APP | FormId::COMMENTED, _) => {
                put!(items; Item::Term(&term.children[0], Position::Left(level, level)), Indent, Fill, Group);
                put!(items; if form == FormId::APP { "" } else { "~" });
                put!(items; Item::Term(&term.children[1], Position::Right(ATOM)), EndGroup, Dedent);
            }
            (_, Notation::Infix { right, .. }) => {
                let (left, right) = (level + u8::from(right), level + u8::from(!right));
                put!(items; Item::Term(&term.children[0], Position::Left(left, level)), Fill, Group);
                put!(items; row.name.as_str(), " ", Indent, Item::Term(&term.children[1], Position::Right(right)), Dedent, EndGroup);
            }
            (FormId::HOLE, _) => put!(items; "?"),
            (_, Notation::Builtin) => self.name(&row.name, None, items),
            (_, Notation::Brackets) => {
                put!(items; Item::Shown(&row.name), "[", Indent);
                for (i, premise) in row.premises.iter().enumerate() {
                    items.extend(
                        (i > 0)
                            .then_some([Item::Text(","), Item::Mark(Break)])
                            .into_iter()
                            .flatten(),
                    );
                    for &b in &premise.binders {
                        put!(items; name(b), " ");
                        if self.stated.contains(&Stated::Binder(term.binders[b].var)) {
                            put!(items; ": ", Item::Shown(&term.binders[b].ty), " ");
                        }
                    }
                    put!(items; if premise.binders.is_empty() { "" } else { "=> " });
                    put!(items; enter(i as u8), child(i), leave(i as u8));
                }
                put!(items; Dedent, "]");
            }
            _ => put!(items; row.name.as_str()),
        }
    }
}
