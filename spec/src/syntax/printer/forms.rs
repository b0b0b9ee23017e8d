//! How each form is written, and where its lines may break.

use super::layout::Mark::{BlankLine, Break, Dedent, EndGroup, Fill, Group, Indent, Newline};
use super::{ATOM, Item, Position, Writer};
use crate::remarks::{Anchor, Remark};
use crate::syntax::infer::Stated;
use crate::syntax::parser::APPLICATION;
use crate::{Breaks, FormId, Head, Name, Notation, PackedHead, Subterm};

impl<'a> Writer<'a> {
    pub(super) fn head(
        &mut self,
        term: Subterm<'a>,
        position: Position,
        items: &mut Vec<Item<'a>>,
    ) {
        match term.node().head {
            PackedHead::Var(binder) => {
                name(self.name(binder), self.skips.of_variable(binder), items)
            }
            PackedHead::Natural(n) => put!(items; Item::Natural(n)),
            PackedHead::Other(i) => match &self.packed.heads[i as usize] {
                Head::Integer(n) => put!(items; Item::Shown(n)),
                Head::Free(name) => put!(items; "$", Item::Name(*name)),
                Head::Boundary(boundary) => self.boundary(term, boundary, items),
                _ => put!(items; "@"),
            },
            PackedHead::Form(FormId::APP | FormId::COMMENTED, _) => {
                let is_link = matches!(position, Position::Right(_, true));
                application(term, is_link, self.breaks(term).has(Breaks::at_separator(1)), items)
            }
            PackedHead::Form(form, _) => {
                let row = self.printer.language.form(form);
                match row.notation {
                    Notation::Infix { level, right } => {
                        self.operator(term, form, level, right, items)
                    }
                    Notation::Builtin => name(row.name, self.skips.of_builtin(row.name), items),
                    _ => self.form(term, form, items),
                }
            }
        }
    }

    pub(super) fn name(&self, binder: u32) -> Name {
        self.packed.names[self.packed.binders[binder as usize].name as usize]
    }

    /// Arithmetic fills its lines. A chain that groups to the right has one operand a line.
    fn operator(
        &self,
        term: Subterm<'a>,
        form: FormId,
        level: u8,
        right: bool,
        items: &mut Vec<Item<'a>>,
    ) {
        let symbol = self.printer.language.form(form).name.as_str();
        let links = right && term.child(1).is(form);
        let first =
            Item::Term(term.child(0).number, Position::Left(level + u8::from(right), level));
        let second =
            Item::Term(term.child(1).number, Position::Right(level + u8::from(!right), links));
        let was_broken = self.breaks(term).has(Breaks::at_separator(1));
        let is_among = |it: &Remark| matches!(it.anchor, Anchor::Among(_));
        match (right, links) {
            // A comment after the operator ends the line there, so only the operator has to fit.
            (false, _) if term.remarks().is_some_and(|it| it.list.iter().any(is_among)) => {
                put!(items; first, Fill(was_broken), Group, symbol, EndGroup);
                put!(items; " ", Indent, second, Dedent)
            }
            (false, _) => {
                put!(items; first, Fill(was_broken), Group, symbol, " ", Indent, second, Dedent, EndGroup)
            }
            (_, false) => {
                put!(items; Indent, first, Dedent, Break(was_broken), symbol, " ", Indent, second, Dedent)
            }
            (_, true) => put!(items; Indent, first, Dedent, Break(was_broken), symbol, " ", second),
        }
    }

    fn form(&self, term: Subterm<'a>, form: FormId, items: &mut Vec<Item<'a>>) {
        let row = self.printer.language.form(form);
        let child = |i: usize| Item::Term(term.child(i).number, Position::Loose);
        let chained = |i: usize| match term.child(i).is(form) {
            true => Item::Term(term.child(i).number, Position::Chained),
            false => child(i),
        };
        let (enter, leave) =
            (|i| Item::Scope(term.number, i, true), |i| Item::Scope(term.number, i, false));
        let binder = |i: usize| term.binders().start + i as u32;
        let name = |i: usize| Item::Name(self.name(binder(i)));
        let annotation = |i: usize| {
            Item::Type(&self.packed.types[self.packed.binders[binder(i) as usize].ty as usize])
        };
        let had = |at: Breaks| self.breaks(term).has(at);
        let (at_child, at_separator) =
            (|i| Break(had(Breaks::at_child(i))), |i| Break(had(Breaks::at_separator(i))));
        match (form, row.notation) {
            (FormId::FUN, _) => {
                put!(items; Group, "fun ", name(0), " : ", annotation(0), " =>", EndGroup);
                match term.child(0).is(FormId::FUN) {
                    true => {
                        put!(items; enter(0), Fill(had(Breaks::at_child(0))), chained(0), leave(0))
                    }
                    false => put!(items; enter(0), Indent, at_child(0), child(0), Dedent, leave(0)),
                }
            }
            (FormId::LET, _) => {
                put!(items; enter(0), Group, "let ", name(0), " : ", annotation(0), " =");
                put!(items; Indent, at_child(0), child(0), Dedent, at_separator(1), "in", EndGroup);
                let before_body = match (had(Breaks::BLANK_LINE), had(Breaks::at_child(1))) {
                    (true, _) => BlankLine,
                    (_, true) => Newline,
                    _ => Break(false),
                };
                put!(items; before_body, chained(1), leave(0));
            }
            (FormId::IF, _) => {
                // After a comment, `then` may start a line, and its branch can stay beside it.
                let is_apart = term.remarks().is_some() || term.child(0).remarks().is_some();
                put!(items; Group, "if ", Indent, child(0), Dedent, " ");
                items.extend(is_apart.then_some(Item::Mark(Group)));
                put!(items; "then", Indent, at_child(1), child(1), Dedent, EndGroup);
                items.extend(is_apart.then_some(Item::Mark(EndGroup)));
                put!(items; at_separator(2));
                match term.child(2).is(FormId::IF) {
                    true => put!(items; "else ", chained(2)),
                    false => {
                        put!(items; Group, "else", Indent, at_child(2), child(2), Dedent, EndGroup)
                    }
                }
            }
            _ if form.is_match() => {
                put!(items; "match ", Indent, child(0), Dedent, " with");
                for (constructor, i) in self.printer.language.arms(form).zip(1..) {
                    let constructor = Item::Name(self.printer.language.form(constructor).name);
                    put!(items; at_separator(i), Group, "| ", constructor);
                    row.premises[i].binders.iter().for_each(|&b| put!(items; " ", name(b)));
                    let at_body = match form {
                        FormId::MATCH => at_child(i),
                        _ => Break(self.breaks(term.child(i)).has(Breaks::AT_BODY)),
                    };
                    put!(items; " =>", enter(i as u8), Indent, at_body, child(i), Dedent);
                    put!(items; EndGroup, leave(i as u8));
                }
            }
            (FormId::ERROR, _) => {
                let (inner, outer) = (Item::Type(term.child(0).ty()), Item::Type(term.ty()));
                put!(items; "{ ", Indent, child(0), at_separator(1), ": ", inner, " / ", outer, " }", Dedent);
            }
            (FormId::HOLE, _) if self.packed.new_arguments.contains(&term.number) => {
                put!(items; "?new")
            }
            (FormId::HOLE, _) => put!(items; "?"),
            (_, Notation::Brackets) => {
                put!(items; Item::Name(row.name), "[", Indent);
                for (i, premise) in row.premises.iter().enumerate() {
                    if i > 0 {
                        put!(items; ",", at_separator(i));
                    }
                    for &b in &premise.binders {
                        put!(items; name(b), " ");
                        if self.stated.contains(&Stated::Binder(term.number, b)) {
                            put!(items; ": ", annotation(b), " ");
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

/// Arguments fill their lines. The links of a chain share one indentation, and short ones a line.
fn application<'a>(term: Subterm<'a>, is_link: bool, was_broken: bool, items: &mut Vec<Item<'a>>) {
    let links = called(term.child(1)).zip(called(term)).is_some_and(|(a, b)| a.head() == b.head());
    let is_short = |link: Subterm| link.child(0).children().all(Subterm::is_leaf);
    let argument = Item::Term(term.child(1).number, Position::Right(ATOM, links));
    put!(items; Item::Term(term.child(0).number, Position::Left(APPLICATION, APPLICATION)));
    items.extend((!is_link).then_some(Item::Mark(Indent)));
    items.extend(term.is(FormId::APP).then_some(Item::Argument(term.child(1).number)));
    let fill = Fill(was_broken);
    match links {
        true if is_short(term) && is_short(term.child(1)) => put!(items; fill, argument),
        true => put!(items; Break(was_broken), argument),
        false if term.is(FormId::APP) => put!(items; fill, Group, argument, EndGroup),
        false => put!(items; fill, Group, "~", argument, EndGroup),
    }
    items.extend((!is_link).then_some(Item::Mark(Dedent)));
}

/// The leaf that a term applies to one argument or two.
fn called(term: Subterm) -> Option<Subterm> {
    let once = term.is(FormId::APP).then(|| term.child(0))?;
    let leaf = if once.is(FormId::APP) { once.child(0) } else { once };
    leaf.is_leaf().then_some(leaf)
}

/// A name, with the number of nearer binders that it has to skip.
pub(super) fn name(name: Name, skip: u32, items: &mut Vec<Item>) {
    put!(items; Item::Name(name));
    items.extend((skip > 0).then_some(Item::Skip(skip)));
}
