//! `meaning`: the commands that only rearrange a program keep its value.

use pantograph_spec::{Cause, Command, FormId, Head, Label, Language, Term, Tree};

use super::edit::Edit;
use super::sketch::{Identity, Sketch};
use super::types::is_idle;
use super::{Doubt, expected};

/// The steps in which the program before a command has to give a value, for there to be a claim.
const STEPS_BEFORE: u64 = 2_000;
const STEPS_AFTER: u64 = 100 * STEPS_BEFORE;

/// Where a `move` takes parameters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Destination {
    /// Past other parameters of their function, and definitions of literals.
    Neighbours,
    /// Past or with any other definition, or out of the function.
    Elsewhere,
}

/// `None` unless the command moves parameters and definitions, and either moves or passes a parameter.
pub(super) fn destination(before: &Sketch, command: &Command) -> Option<Destination> {
    let Command::Move(outer, inner, to) = command else { return None };
    let [outer, inner, to] = [outer, inner, to].map(|place| expected::find(before, place));
    let upwards = before.upwards();
    let between = |outer, inner| upwards.between(outer?, inner?);
    let is_fun = |&(part, _): &(usize, usize)| before[part].is(FormId::FUN);
    let is_body = |&(part, child): &(usize, usize)| before[part].is(FormId::LET) && child == 1;
    let is_inert = |step: &(usize, usize)| {
        is_fun(step) || is_body(step) && before[step.0].node.children[0].is(FormId::INTEGER)
    };
    let moved = between(outer, inner)?;
    let passed = between(inner, to).or(between(to, outer));
    let is_spine = |steps: &[_]| steps.iter().all(|step| is_fun(step) || is_body(step));
    let passes_parameter = passed.as_ref().is_some_and(|it| is_spine(it) && it.iter().any(is_fun));
    if !is_spine(&moved) || !(moved.iter().any(is_fun) || passes_parameter) {
        return None;
    }
    Some(match passed {
        Some(passed) if moved.iter().all(is_fun) && passed.iter().all(is_inert) => {
            Destination::Neighbours
        }
        _ => Destination::Elsewhere,
    })
}

/// A term of this type whose value depends on `n`.
fn sample(language: &Language, ty: &Tree, n: usize) -> Option<Term> {
    fn text(ty: &Tree, n: usize) -> String {
        match (ty.label(), ty.children()) {
            (Label::Bool, _) => n.is_multiple_of(2).to_string(),
            (Label::List, [element]) => format!("cons ({}) nil", text(element, n)),
            (Label::Arrow, ends) if ends == [Tree::INT; 2] => format!("fun x => x * x + {n}"),
            (Label::Arrow, [_, result]) => format!("fun _ => {}", text(result, n)),
            _ => (n * n + 11).to_string(),
        }
    }
    (ty.size() < 64).then_some(())?;
    Some(language.read_program(&format!("({} : {ty})", text(ty, n))).ok()?.term)
}

fn is_data(ty: &Tree) -> bool {
    std::iter::successors(Some(ty), |ty| ty.children().first()).all(|ty| ty.as_arrow().is_none())
}

/// The program applied to samples until it is no function, or `None` if that cannot be compared.
/// Its first parameters get the samples with the numbers in `order`.
fn observer(language: &Language, program: &Term, order: &[usize]) -> Option<Term> {
    let mut call = program.clone();
    for i in 0.. {
        let Some((parameter, _)) = call.ty.as_arrow() else { break };
        let (argument, first) =
            (sample(language, parameter, *order.get(i).unwrap_or(&i))?, call.fresh_var());
        let argument = argument.map(&mut |term| {
            term.with(|node| {
                node.binders.iter_mut().for_each(|binder| binder.var.0 += first.0);
                if let Head::Var(var, _) = &mut node.head {
                    var.0 += first.0;
                }
            })
        });
        call = Term::app(call, argument);
    }
    is_data(&call.ty).then_some(call)
}

/// The parameters of the whole program.
fn parameters(sketch: &Sketch) -> Vec<Identity> {
    let spine =
        std::iter::successors(Some(&sketch[sketch.root]), |part| match part.node.form()? {
            FormId::FUN | FormId::COMMENTED => Some(&sketch[part.children[0]]),
            FormId::LET => Some(&sketch[part.children[1]]),
            _ => None,
        });
    spine.filter(|part| part.is(FormId::FUN)).map(|part| part.binders[0]).collect()
}

impl Edit<'_> {
    pub(super) fn check_meaning(&self) -> Option<Result<(), Doubt>> {
        let after = self.actual.term();
        match (self.command, self.destination) {
            // Names matter only in text, so that is where a rename could capture.
            (Command::Rename(..), _) => {
                let read = self.language.read_program(&self.language.show(after));
                self.keeps_value(&read.ok()?.term, &[])
            }
            (Command::Paste(_), _) if self.clipboard.restores(self.before, self.command) => {
                Some(self.gives_back(self.clipboard.clip.as_ref()?.program.term()))
            }
            _ if self.clipboard.pastes_over_source(self.before, self.command) => {
                // A paste has to bind a free variable where it can, which `binding` judges.
                let free = |it: &Term| it.subterms().filter(|it| it.is(FormId::FREE)).count();
                (free(after) >= free(self.before.term())).then(|| self.keeps_value(after, &[]))?
            }
            (Command::Move(outer, inner, to), _) if to == outer || to == inner => {
                let is_tidy = !self.before.term().subterms().any(is_idle);
                is_tidy.then(|| self.gives_back(self.before.term()))
            }
            (_, Some(destination)) => self.check_parameters(after, destination),
            _ => None,
        }
    }

    /// "Cut and paste in place changes nothing", to the letter.
    fn gives_back(&self, original: &Term) -> Result<(), Doubt> {
        let [old, new] =
            [original, self.actual.term()].map(|t| self.language.printer().print(t).text);
        match old == new {
            true => Ok(()),
            false => Err(Doubt::Broken(format!("a paste in place should give back\n{old}"))),
        }
    }

    fn check_parameters(
        &self,
        after: &Term,
        destination: Destination,
    ) -> Option<Result<(), Doubt>> {
        if destination == Destination::Elsewhere && (self.has_warned || self.has_new_mark()) {
            return Some(Ok(()));
        }
        if self.has_warned {
            return Some(Err(Doubt::Broken("reordering parameters needs no warning".into())));
        }
        // If the function is the whole program, then its type changes, and its callers with it.
        let (old, new) = (parameters(self.before), parameters(&self.expected.sketch));
        let order = new.iter().map(|parameter| old.iter().position(|other| other == parameter));
        let order = order.collect::<Option<Vec<usize>>>().filter(|_| old.len() == new.len());
        let has_same_type = after.ty == self.before.term().ty;
        match order.filter(|order| !order.is_sorted()) {
            Some(order) => match self.keeps_value(after, &order) {
                Some(Err(_)) if has_same_type && !self.before.term().is(FormId::FUN) => {
                    self.keeps_value(after, &[])
                }
                verdict => verdict,
            },
            None if has_same_type => self.keeps_value(after, &[]),
            None if destination == Destination::Elsewhere => None,
            None => Some(Err(Doubt::Broken("the type of the program changes".into()))),
        }
    }

    fn has_new_mark(&self) -> bool {
        let marks = [FormId::HOLE, FormId::ERROR, FormId::COMMENTED, FormId::FREE];
        self.actual.parts.iter().zip(&self.pairing.expected).any(|(part, partner)| {
            let was = partner.and_then(|e| self.expected.sketch[e].node.form());
            marks.into_iter().any(|mark| part.is(mark) && was != Some(mark))
        })
    }

    /// `None` if the program had no value to keep.
    fn keeps_value(&self, after: &Term, order: &[usize]) -> Option<Result<(), Doubt>> {
        let language = self.language;
        let run = |program, order, steps| {
            let evaluator = language.evaluator().steps(steps).digits(200);
            Some(evaluator.run(&observer(language, program, order)?))
        };
        // Every command tidies, and an idle mark can keep a faulty term from being run.
        let before = self.before.term().tidy();
        let old = run(&before, &[], STEPS_BEFORE)?.ok()?;
        let heads = |value: &Term| Vec::from_iter(value.subterms().map(|term| term.head.clone()));
        let from = format!("the value was `{}`", language.show(&old));
        Some(match run(after, order, STEPS_AFTER)? {
            Ok(new) if heads(&new) == heads(&old) => Ok(()),
            Ok(new) => Err(Doubt::Broken(format!("{from}, and is now `{}`", language.show(&new)))),
            Err(stop)
                if matches!(stop.cause, Cause::Steps(_) | Cause::Memory(_) | Cause::Digits(_)) =>
            {
                Err(Doubt::Undecided(format!("{from}, and now {stop}")))
            }
            Err(stop) => Err(Doubt::Broken(format!("{from}, and now there is none: {stop}"))),
        })
    }
}
