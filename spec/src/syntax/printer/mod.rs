//! The pretty printer of terms. It keeps its own stack of what is still to be written.

macro_rules! put {
    ($items:expr; $($item:expr),* $(,)?) => { $items.extend([$(Item::from($item)),*]) };
}

mod boundaries;
mod comments;
mod declarations;
mod forms;
mod layout;
mod skips;
mod spacer;

use std::fmt::Display;

use num_bigint::Sign;
use rustc_hash::FxHashSet;

use super::parser::APPLICATION;
use crate::remarks::Remark;
use crate::syntax::infer::{self, Stated};
use crate::{
    Binder, Breaks, Error, FormId, Head, Label, Language, Name, Notation, Packed, PackedHead,
    Result, Span, Subterm, Term, Tree, limits,
};
use layout::Mark::{EndGroup, Group, Newline};
use layout::{Layout, Mark};
use skips::Skips;
use spacer::Spacer;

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

/// Prints terms so that reading the text gives the same term. A state, with its boundaries, is
/// for [`Language::read_state`].
#[derive(Clone, Copy, Debug)]
pub struct Printer<'a> {
    language: &'a Language,
    one_line: bool,
    scope: &'a [Binder],
}

impl Language {
    /// A printer of programs: 80 columns, with comments.
    ///
    /// ```
    /// let core = pantograph_spec::Language::core();
    /// let program = core.read_program("let n=1 in n  -- one")?;
    /// assert_eq!(core.printer().text(&program.term)?, "let n : Int = 1 in n -- one");
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn printer(&self) -> Printer<'_> {
        Printer { language: self, one_line: false, scope: &[] }
    }

    /// The term on one line, without its comments.
    pub fn show(&self, term: &Term) -> String {
        self.printer().one_line().unchecked_text(&Packed::of(term))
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
        let (text, spans) = self.layout(&Packed::of(term), true).0.finish(self.width());
        Printed { text, spans }
    }

    /// The same without the spans.
    pub(crate) fn unchecked_text(self, packed: &Packed) -> String {
        self.layout(packed, false).0.finish(self.width()).0
    }

    fn width(self) -> Option<usize> {
        (!self.one_line).then_some(WIDTH)
    }

    /// The text of a term, or an error if that is too long to be read again.
    pub fn text(self, term: &Term) -> Result<String> {
        self.packed_text(&Packed::of(term))
    }

    /// The same for a [`Packed`] program.
    pub fn packed_text(self, packed: &Packed) -> Result<String> {
        let too_long = || Error::limit("the number of bytes to print", limits::FILE_BYTES);
        let (layout, labels) = self.layout(packed, false);
        if labels > limits::ANNOTATIONS {
            return Err(Error::too_many_annotations());
        }
        if layout.is_full() {
            return Err(too_long());
        }
        let (text, _) = layout.finish(self.width());
        if text.len() < limits::FILE_BYTES { Ok(text) } else { Err(too_long()) }
    }

    /// Writes the term on one line, with the places where that may break. Also gives the size of
    /// the types that it met.
    fn layout(self, packed: &'a Packed, with_spans: bool) -> (Layout, usize) {
        let language = &self.language.with_prelude(&packed.prelude);
        let mut writer = Writer {
            printer: Printer { language, ..self },
            packed,
            stated: infer::types_to_state(language, packed, self.scope),
            skips: Skips::new(packed, self.scope),
            out: Spacer::new(Layout::new(packed.nodes.len(), with_spans)),
            remarks: vec![],
            pushed_down: None,
            pieces: String::new(),
            labels: 0,
        };
        let (mut stack, mut items) = (vec![Item::Term(0, Position::Loose)], Vec::new());
        if writer.has_declarations() {
            writer.declarations(&mut items);
            stack.extend(items.drain(..).rev());
        }
        while let Some(item) = stack.pop() {
            let (false, Item::Term(number, position)) = (writer.write_if_small(item), item) else {
                continue;
            };
            writer.term(packed.at(number), position, &mut items);
            // What comes before the first child that has children need not wait.
            let ready = items.iter().take_while(|&&item| writer.write_if_small(item)).count();
            stack.extend(items[ready..].iter().rev());
            items.clear();
        }
        (writer.out.finish(), writer.labels)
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
    /// A subterm, by its number.
    Term(u32, Position),
    Text(&'a str),
    Name(Name),
    Natural(u32),
    Shown(&'a dyn Display),
    Type(&'a Tree),
    Skip(u32),
    Mark(Mark),
    /// A range of [`Writer::pieces`].
    Piece(u32, u32),
    /// One of [`Writer::remarks`].
    Comment(u32),
    /// The same, for the line of the word before it.
    Hanging(u32),
    /// Comes between a function and its argument, which has this number.
    Argument(u32),
    /// Brings the binders over a child into scope, or takes them out.
    Scope(u32, u8, bool),
    /// The same for a variable that is in scope only inside a boundary.
    Own(u32, bool),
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
    packed: &'a Packed,
    stated: FxHashSet<Stated>,
    skips: Skips<'a>,
    out: Spacer,
    remarks: Vec<Remark>,
    /// The last argument, if a comment after its function has put it on a new line.
    pushed_down: Option<u32>,
    /// The text of the forms that have comments among their tokens.
    pieces: String,
    /// The size of the types that have been met. Terms share them, and text cannot.
    labels: usize,
}

impl<'a> Writer<'a> {
    /// Writes an item, unless it is a term that has to be taken apart.
    #[inline(always)]
    fn write_if_small(&mut self, item: Item<'a>) -> bool {
        match item {
            Item::Term(number, _) => return self.write_if_variable(self.packed.at(number)),
            Item::Text(text) => self.out.push(text),
            Item::Name(name) => self.write_name(name),
            Item::Natural(n) => self.out.show(&n),
            Item::Shown(value) => self.out.show(value),
            Item::Type(ty) => match (self.counted(ty), ty.label()) {
                (_, Label::Int) if self.labels <= limits::ANNOTATIONS => self.out.push("Int"),
                (shown, _) => self.out.show(shown),
            },
            Item::Skip(skip) => self.out.show(&format_args!("#{skip}")),
            Item::Mark(mark) => self.out.mark(mark),
            Item::Piece(start, end) => self.out.push(&self.pieces[start as usize..end as usize]),
            Item::Comment(i) => self.out.comment(&self.remarks[i as usize]),
            Item::Hanging(i) => self.out.hang(self.remarks[i as usize].clone()),
            Item::Argument(term) => self.pushed_down = self.out.begin_argument().then_some(term),
            Item::Own(binder, true) => self.skips.bind_again(binder),
            Item::Own(binder, false) => self.skips.unbind_again(binder),
            Item::Scope(term, child, enters) => {
                let binders =
                    self.packed.at(term).binders_over(child.into(), self.printer.language);
                binders.for_each(
                    |it| if enters { self.skips.bind(it) } else { self.skips.unbind(it) },
                );
            }
        }
        true
    }

    fn has_declarations(&self) -> bool {
        self.packed.prelude.as_ref().is_some_and(|prelude| prelude.is_written)
    }

    /// A third of all nodes are variables with nothing around them.
    fn write_if_variable(&mut self, term: Subterm) -> bool {
        let PackedHead::Var(binder) = term.node().head else { return false };
        let is_bare = term.remarks().is_none() && self.skips.of_variable(binder) == 0;
        if is_bare {
            self.out.mark(Mark::Node);
            self.write_name(self.name(binder));
            self.out.mark(Mark::EndNode);
        }
        is_bare
    }

    fn write_name(&mut self, name: Name) {
        if name.is_identifier() { self.out.push(name.as_str()) } else { self.out.show(&name) }
    }

    fn level(&self, term: Subterm) -> u8 {
        match term.form().map(|form| (form, self.printer.language.form(form).notation)) {
            Some((FormId::FUN | FormId::LET | FormId::IF, _)) => OPEN,
            Some((form, _)) if form.is_match() => OPEN,
            Some((FormId::APP | FormId::COMMENTED, _)) => APPLICATION,
            Some((_, Notation::Infix { level, .. })) => level,
            _ => ATOM,
        }
    }

    /// A type to write, unless all together are past the limit.
    fn counted(&mut self, ty: &'a Tree) -> &'a dyn Display {
        self.labels = self.labels.saturating_add(ty.size());
        if self.labels > limits::ANNOTATIONS { &"…" } else { ty }
    }

    /// Where the text of a term had line breaks, if they are to be kept.
    fn breaks(&self, term: Subterm) -> Breaks {
        if self.printer.one_line { Breaks::NONE } else { term.node().breaks }
    }

    fn starts_line(&self, term: Subterm) -> bool {
        self.breaks(term).has(Breaks::AT_START) && term.is(FormId::LET)
    }

    fn needs_parentheses(&self, term: Subterm, position: Position) -> bool {
        match (position, term.other_head()) {
            (_, Some(Head::Integer(n))) => n.sign() == Sign::Minus,
            (Position::Left(least, _) | Position::Right(least, _), _) => self.level(term) < least,
            _ => false,
        }
    }

    /// Whether the term is a group of its own, and not a link in its parent's.
    fn is_grouped(&self, term: Subterm, position: Position, is_parenthesised: bool) -> bool {
        let shares_group = match position {
            Position::Loose => false,
            Position::Chained => !is_parenthesised,
            Position::Left(_, parent) => !is_parenthesised && parent == self.level(term),
            Position::Right(_, is_link) => is_link,
        };
        !term.is_leaf() && !shares_group
    }

    fn term(&mut self, term: Subterm<'a>, position: Position, items: &mut Vec<Item<'a>>) {
        let is_stated = term.is(FormId::FREE) || self.stated.contains(&Stated::node(term));
        if term.remarks().is_some() && !self.printer.one_line {
            return self.commented(term, position, is_stated, items);
        }
        let is_parenthesised = is_stated || self.needs_parentheses(term, position);
        let is_grouped = self.is_grouped(term, position, is_parenthesised);
        match (is_parenthesised, self.starts_line(term)) {
            (false, false) => put!(items; Mark::Node),
            (false, true) => put!(items; Newline, Mark::Node),
            (true, false) => put!(items; Mark::Node, "("),
            (true, true) => put!(items; Mark::Node, "(", Newline),
        }
        items.extend(is_grouped.then_some(Item::Mark(Group)));
        self.head(term, position, items);
        items.extend(is_grouped.then_some(Item::Mark(EndGroup)));
        if is_stated {
            put!(items; " : ", Item::Type(term.ty()));
        }
        items.extend(is_parenthesised.then_some(Item::Text(")")));
        put!(items; Mark::EndNode);
    }
}
