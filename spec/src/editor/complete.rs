//! Completion: the variables, built-ins and forms that fit at a cursor.

use rustc_hash::FxHashMap;

use super::{Command, Document, Editor, Place};
use crate::syntax::infer::{self, Task};
use crate::syntax::parser;
use crate::{Form, FormId, Label, Name, NodeId, Notation, OneHoleContext, Result, Term, Tree};

/// Something to put at a cursor.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Completion {
    /// What a user would type for it: a name, a keyword or an operator.
    pub label: String,
    /// The type of that variable or built-in, or of the whole form.
    pub ty: Tree,
    /// The command that puts it in: a `fill` at a hole, or an `insert` around any term.
    pub command: Command,
}

/// Lower is better. The fields count in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    changes_type: bool,
    /// A form that fits any type says less about the place than a name that fits.
    is_form: bool,
    solves_unknown: bool,
    holes: usize,
}

impl<D: Document + ?Sized> Editor<D> {
    /// What fits at a place without a mark, best fit first: what keeps the type, then names before
    /// forms, then what solves no unknown, then what leaves fewest holes, then the nearest binder.
    ///
    /// At a hole these fill it. Around any other term they wrap it.
    ///
    /// ```
    /// # use pantograph_spec::*;
    /// # let open = |text| Ok::<_, Error>(Editor::reference(
    /// #     Calculus::new(Language::core(), RuleSet::REPAIRED),
    /// #     Order::First,
    /// #     Language::core().read_program(text)?,
    /// # ));
    /// let editor = open("fun count : Int => 1 + ?")?;
    /// assert_eq!(editor.completions(&"?".parse()?)?[0].label, "count");
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn completions(&self, place: &Place) -> Result<Vec<Completion>> {
        self.completions_of(place, "")
    }

    /// Those whose label starts with `typed`. The others are not tried.
    #[doc(hidden)]
    pub fn completions_of(&self, place: &Place, typed: &str) -> Result<Vec<Completion>> {
        let node = self.find(place)?;
        let fills = self.document.layer(node).is(FormId::HOLE);
        let mut found = Vec::new();
        let mut offer = |label: &str, text: String, is_form: bool| {
            let tried = label.starts_with(typed).then(|| self.try_out(node, &text, fills, is_form));
            let Some((fit, term)) = tried.flatten() else {
                return;
            };
            let command = if fills {
                Command::Fill(place.clone(), text)
            } else {
                Command::Insert(place.clone(), text)
            };
            let head = std::iter::successors(Some(&term), |term| {
                term.children.first().filter(|_| term.is(FormId::APP))
            });
            let ty = head.last().filter(|_| !is_form).unwrap_or(&term).ty.clone();
            found.push((fit, Completion { label: label.into(), ty, command }));
        };
        for (name, ty) in self.names_at(node).into_iter().filter(|it| it.0.starts_with(typed)) {
            let arity = std::iter::successors(ty.as_arrow(), |(_, result)| result.as_arrow())
                .take(MOST_ARGUMENTS)
                .count();
            if fills {
                offer(&name, name.clone(), false);
                // `fill` adds arguments only as far as the type of the hole asks for them.
                if arity > 0 && matches!(self.document.type_of(node).label(), Label::Unknown(_)) {
                    offer(&name, format!("{name} {}", parts(arity, None).join(" ")), false);
                }
                continue;
            }
            (0..arity).for_each(|hole| {
                offer(&name, format!("{name} {}", parts(arity, Some(hole)).join(" ")), false)
            });
        }
        for (id, form) in self.language().forms() {
            // Each offer costs an inference, and a data type may have many arms.
            let children = if id.declared().is_some() {
                form.premises.len().min(2)
            } else {
                form.premises.len()
            };
            let holes = if fills { vec![None] } else { (0..children).rev().map(Some).collect() };
            for hole in holes {
                match id.declared().filter(|_| id.is_match()) {
                    Some(_) => offer("match", self.whole_match(id, hole), true),
                    None => template(id, form, hole)
                        .into_iter()
                        .for_each(|(label, text)| offer(label, text, true)),
                }
            }
        }
        found.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(found.into_iter().map(|(_, completion)| completion).collect())
    }

    /// The variables in scope, nearest first, and the built-ins, each as it is written there.
    fn names_at(&self, node: NodeId) -> Vec<(String, Tree)> {
        let builtins =
            self.language().forms().filter(|(_, form)| form.notation == Notation::Builtin);
        let variables = self
            .binders_above(node)
            .filter(|binder| !binder.name.is_blank())
            .map(|binder| (binder.name, binder.ty));
        let mut nearer: FxHashMap<Name, usize> = FxHashMap::default();
        let written = |(name, ty): (Name, Tree)| {
            let count = nearer.entry(name).or_default();
            *count += 1;
            (if *count == 1 { name.to_string() } else { format!("{name}#{}", *count - 1) }, ty)
        };
        variables
            .take(MOST_VARIABLES)
            .chain(builtins.map(|(_, form)| (form.name, form.conclusion.clone())))
            .map(written)
            .collect()
    }

    /// A `match` on a data type, with an arm for each constructor.
    fn whole_match(&self, form: FormId, hole: Option<usize>) -> String {
        let (language, row) = (self.language(), self.language().form(form));
        let parts = parts(row.premises.len(), hole);
        let arms = language.arms(form).zip(&parts[1..]);
        let arms = arms.filter_map(|(constructor, body)| language.arm_text(constructor, body));
        format!("match {} with | {}", parts[0], Vec::from_iter(arms).join(" | "))
    }

    fn try_out(&self, node: NodeId, text: &str, fills: bool, is_form: bool) -> Option<(Fit, Term)> {
        let ty = self.document.type_of(node);
        let task = if fills { Task::Fill(&ty) } else { Task::Wrap(&ty) };
        let typed = infer::infer(
            self.language(),
            parser::parse(self.language(), text).ok()?,
            task,
            &self.surroundings(node),
        )
        .ok()?;
        // `fill` would apply a `fun` or an `if` to holes to make it fit, which nobody wants.
        let is_forced =
            |term: &Term| term.is(FormId::ERROR) || (fills && is_form && term.is(FormId::APP));
        let term = Some(typed.term).filter(|term| !is_forced(term))?;
        let fit = Fit {
            changes_type: OneHoleContext::of(&term)
                .is_some_and(|context| context.hole().ty != term.ty),
            is_form: is_form && !term.children.is_empty(),
            // A call that is offered for an unknown type is no better a guess than one that solves it.
            solves_unknown: !typed.solution.is_empty()
                || (fills && !is_form && text.ends_with(" ?")),
            holes: term.subterms().filter(|term| term.is(FormId::HOLE)).count(),
        };
        Some((fit, term))
    }
}

/// Nobody reads further down the list, and each entry costs an inference.
const MOST_VARIABLES: usize = 2_000;
const MOST_ARGUMENTS: usize = 16;

/// `?` for each child, and `@` for the one that is the hole.
fn parts(count: usize, hole: Option<usize>) -> Vec<&'static str> {
    (0..count).map(|i| if Some(i) == hole { "@" } else { "?" }).collect()
}

/// The label and text of a form, for those that a user would ask for.
fn template(id: FormId, form: &Form, hole: Option<usize>) -> Option<(&'static str, String)> {
    let (name, parts) = (form.name.as_str(), parts(form.premises.len(), hole));
    let text = match (id, form.notation, &parts[..]) {
        (FormId::FUN, _, [body]) => format!("fun x => {body}"),
        (FormId::LET, _, [definition, body]) => format!("let x = {definition} in {body}"),
        (FormId::APP, _, ["@", argument]) => format!("@ {argument}"),
        (FormId::IF, _, [a, b, c]) => format!("if {a} then {b} else {c}"),
        (FormId::MATCH, _, [list, a, b]) => {
            format!("match {list} with | nil => {a} | cons h t => {b}")
        }
        (FormId::TRUE | FormId::FALSE, ..) => name.into(),
        (FormId::INTEGER, ..) => return Some(("0", "0".into())),
        (_, Notation::Infix { .. }, [left, right]) => format!("{left} {name} {right}"),
        (_, Notation::Brackets, _) => {
            let child = |(premise, part): (&crate::Premise, &&str)| {
                let binders: String =
                    premise.binders.iter().map(|&b| format!("{} ", form.binders[b].0)).collect();
                if binders.is_empty() { part.to_string() } else { format!("{binders}=> {part}") }
            };
            format!(
                "{name}[{}]",
                form.premises.iter().zip(&parts).map(child).collect::<Vec<_>>().join(", ")
            )
        }
        _ => return None,
    };
    Some((name, text))
}
