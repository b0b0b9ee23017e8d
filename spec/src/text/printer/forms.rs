//! How each form is written, and where its lines may break.

use num_bigint::Sign;

use super::layout::Mark::{Break, Dedent, EndGroup, Fill, Group, Indent};
use super::{ATOM, Item, Position, Writer};
use crate::infer::Stated;
use crate::text::parser::APPLICATION;
use crate::{FormId, Head, Name, Notation, Term};

impl<'a> Writer<'a> {
    pub(super) fn head(&self, term: &'a Term, level: u8, is_link: bool, items: &mut Vec<Item<'a>>) {
        let inner = || Item::Term(&term.children[0], Position::Loose);
        match &term.head {
            Head::Var(var, name) => self.name(name, self.depths.get(var).copied(), items),
            Head::Integer(n) if n.sign() == Sign::Minus => put!(items; "(", Item::Shown(n), ")"),
            Head::Integer(n) => put!(items; Item::Shown(n)),
            Head::Free(name) => {
                put!(items; "($", Item::Shown(name), " : ", Item::Type(&term.ty), ")")
            }
            Head::Slot => put!(items; "@"),
            Head::Boundary(boundary) => {
                let arrow = if boundary.role.is_up() { "↑{" } else { "↓{" };
                put!(items; arrow, inner(), "}[", Item::Shown(boundary), "]");
            }
            Head::Form(FormId::APP | FormId::COMMENTED) => application(term, is_link, items),
            &Head::Form(form) => match self.printer.language.form(form).notation {
                Notation::Infix { right, .. } => self.operator(term, form, level, right, items),
                _ => self.form(term, form, items),
            },
        }
    }

    /// A name, with the number of nearer binders that it has to skip.
    fn name(&self, name: &'a Name, depth: Option<u32>, items: &mut Vec<Item<'a>>) {
        let in_scope = self.names.get(name).copied().unwrap_or(0);
        let skip = in_scope.saturating_sub(depth.unwrap_or(0));
        put!(items; Item::Shown(name));
        items.extend((skip > 0).then_some(Item::Skip(skip)));
    }

    /// Arithmetic fills its lines. A chain that groups to the right has one operand a line.
    fn operator(
        &self,
        term: &'a Term,
        form: FormId,
        level: u8,
        right: bool,
        items: &mut Vec<Item<'a>>,
    ) {
        let symbol = self.printer.language.form(form).name.as_str();
        let links = right && term.children[1].is(form);
        let first = Item::Term(&term.children[0], Position::Left(level + u8::from(right), level));
        let second =
            Item::Term(&term.children[1], Position::Right(level + u8::from(!right), links));
        match (right, links) {
            (false, _) => {
                put!(items; first, Fill, Group, symbol, " ", Indent, second, Dedent, EndGroup)
            }
            (_, false) => {
                put!(items; Indent, first, Dedent, Break, symbol, " ", Indent, second, Dedent)
            }
            (_, true) => put!(items; Indent, first, Dedent, Break, symbol, " ", second),
        }
    }

    fn form(&self, term: &'a Term, form: FormId, items: &mut Vec<Item<'a>>) {
        let row = self.printer.language.form(form);
        let child = |i: usize| Item::Term(&term.children[i], Position::Loose);
        let chained = |i: usize| match term.children[i].is(form) {
            true => Item::Term(&term.children[i], Position::Chained),
            false => child(i),
        };
        let (enter, leave) = (|i| Item::Scope(term, i, true), |i| Item::Scope(term, i, false));
        let name = |i: usize| Item::Shown(&term.binders[i].name);
        let annotation = || Item::Type(&term.binders[0].ty);
        match (form, row.notation) {
            (FormId::FUN, _) => {
                put!(items; Group, "fun ", name(0), " : ", annotation(), " =>", EndGroup);
                match term.children[0].is(FormId::FUN) {
                    true => put!(items; enter(0), Fill, chained(0), leave(0)),
                    false => put!(items; enter(0), Indent, Break, child(0), Dedent, leave(0)),
                }
            }
            (FormId::LET, _) => {
                put!(items; enter(0), Group, "let ", name(0), " : ", annotation(), " =");
                put!(items; Indent, Break, child(0), Dedent, Break, "in", EndGroup);
                put!(items; Break, chained(1), leave(0));
            }
            (FormId::IF, _) => {
                put!(items; Group, "if ", Indent, child(0), " then", Break, child(1), Dedent);
                put!(items; EndGroup, Break);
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
                let (inner, outer) = (Item::Type(&term.children[0].ty), Item::Type(&term.ty));
                put!(items; "{ ", Indent, child(0), Break, ": ", inner, " / ", outer, " }", Dedent);
            }
            (FormId::HOLE, _) => put!(items; "?"),
            (_, Notation::Builtin) => self.name(&row.name, None, items),
            (_, Notation::Brackets) => {
                put!(items; Item::Shown(&row.name), "[", Indent);
                for (i, premise) in row.premises.iter().enumerate() {
                    if i > 0 {
                        put!(items; ",", Break);
                    }
                    for &b in &premise.binders {
                        put!(items; name(b), " ");
                        if self.stated.contains(&Stated::Binder(self.nodes - 1, b)) {
                            put!(items; ": ", Item::Type(&term.binders[b].ty), " ");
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
fn application<'a>(term: &'a Term, is_link: bool, items: &mut Vec<Item<'a>>) {
    let links = called(term).is_some() && called(term) == called(&term.children[1]);
    let is_short = |link: &Term| link.children[0].children.iter().all(|c| c.children.is_empty());
    let argument = Item::Term(&term.children[1], Position::Right(ATOM, links));
    put!(items; Item::Term(&term.children[0], Position::Left(APPLICATION, APPLICATION)));
    items.extend((!is_link).then_some(Item::Mark(Indent)));
    match links {
        true if is_short(term) && is_short(&term.children[1]) => put!(items; Fill, argument),
        true => put!(items; Break, argument),
        false if term.is(FormId::APP) => put!(items; Fill, Group, argument, EndGroup),
        false => put!(items; Fill, Group, "~", argument, EndGroup),
    }
    items.extend((!is_link).then_some(Item::Mark(Dedent)));
}

/// The leaf that a term applies to one argument or two.
fn called(term: &Term) -> Option<&Head> {
    let once = term.is(FormId::APP).then(|| &term.children[0])?;
    let leaf = if once.is(FormId::APP) { &once.children[0] } else { once };
    leaf.children.is_empty().then_some(&leaf.head)
}
