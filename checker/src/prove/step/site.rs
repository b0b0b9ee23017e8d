//! When a rule fires: its side conditions, and the rules that take precedence.
//!
//! What the left side does not show, such as the form around it, is an unknown truth value, whose
//! name starts with `has.`. So these formulas allow every real step, and perhaps more.

use pantograph_spec::pattern::{Bound, Entry, Pattern, Quality, Rest, StepRule, Subject};
use pantograph_spec::pattern::{Test, Type, TypeDiff};
use pantograph_spec::{FormId, Role};

use super::letters::{Letters, has_up_like_role};
use crate::extract::word;
use crate::prove::obligation::Case;
use crate::prove::smt::{all, any};

/// Declares the unknown truth values that a case has.
pub(super) fn declare(case: &mut Case) {
    let words =
        case.hypotheses.iter().chain([&case.claim]).flat_map(|it| it.split([' ', '(', ')', '\n']));
    let unknowns = words.filter(|it| it.starts_with("has.")).chain(["is-rise", "is-seek"]);
    case.constants.extend(unknowns.map(|name| (name.to_owned(), "Bool")));
}

#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub letters: Letters<'a>,
    /// The boundary that steps.
    pub bound: &'a Bound,
    /// The rules for its direction.
    pub rules: &'a [StepRule],
    /// The number of the one that the letters are from.
    pub own: Option<usize>,
}

impl<'a> Site<'a> {
    /// What the left side has for a subject: `None` if it does not show, and `Some(None)` if it
    /// shows that there is none.
    fn subject(self, subject: Subject) -> Option<Option<&'a Pattern>> {
        let (left, inside) = (&self.letters.scheme.left, &self.bound.inner);
        let child = left.stepping_child();
        let part = match (subject, inside) {
            (Subject::This, _) => child.map_or(left, |i| &left.children()[i]),
            (Subject::Inside, _) => inside,
            (Subject::Outside, _) => child.map(|_| left)?,
            (Subject::Letter(_), _) | (Subject::Function, Pattern::Letter(_)) => return None,
            (Subject::Function, _) if inside.form().is_some_and(FormId::applies) => {
                &inside.children()[0]
            }
            (Subject::Function, _) => return Some(None),
        };
        (!matches!(part, Pattern::Letter(_))).then_some(Some(part))
    }

    /// `None` if that is not known.
    fn has(self, part: &Pattern, quality: Quality) -> Option<String> {
        let (letters, bound) = (self.letters, part.bound());
        let holds = match (quality, bound) {
            (Quality::Boundary, _) => bound.is_some(),
            (Quality::Form, _) => bound.is_none(),
            (Quality::Is(form), _) => part.form() == Some(form),
            (Quality::Variable, _) => matches!(part, Pattern::Var(..)),
            (Quality::Neutral, _) => {
                return matches!(part, Pattern::Var(..)).then(|| "true".into());
            }
            (Quality::Busy, _) if !part.boundaries().is_empty() => true,
            (Quality::Busy, _) => return part.terms().is_empty().then(|| "false".into()),
            (_, None) => false,
            (Quality::Down | Quality::Up, Some(it)) => it.up == (quality == Quality::Up),
            (Quality::Role(role), Some(it)) => return Some(has_role(it, role)),
            (Quality::ChangesType, Some(it)) => {
                return Some(format!("(not {})", letters.keeps_type(it)));
            }
            (Quality::ChangesContext, Some(it)) => {
                return Some(format!("(not {})", letters.keeps_context(it)));
            }
        };
        Some(holds.to_string())
    }

    /// A test of the rule with this number, or of none.
    pub fn holds(self, test: &Test, rule: Option<usize>) -> String {
        let (letters, left) = (self.letters, &self.letters.scheme.left);
        let parts = || test.parts().iter().map(|part| self.holds(part, rule));
        let around = left.stepping_child().zip(left.form());
        let is_own = rule.is_some() && rule == self.own;
        match test {
            Test::All(_) | Test::Named(..) => all(parts()),
            Test::Any(_) => any(parts()),
            Test::Not(_) => format!("(not {})", all(parts())),
            Test::Called => around
                .map_or("has.called".into(), |(i, form)| (i == 0 && form.applies()).to_string()),
            Test::Resolves if around.is_some_and(|(_, form)| form != FormId::ERROR) => {
                "false".into()
            }
            Test::Resolves => "has.resolves".into(),
            Test::SameType(a, b) if is_own => format!("(= {} {})", letters.ty(a), letters.ty(b)),
            Test::KeepsType(i) if is_own => format!("(= (changes delta{i}) 0)"),
            Test::KeepsContext(_) if is_own => {
                all(letters.points().iter().map(|point| format!("(c-is-id Delta.{point})")))
            }
            Test::Has(subject, quality) if !matches!(subject, Subject::Letter(_)) => {
                let shown = self.subject(*subject);
                let known = shown
                    .and_then(|it| it.map_or(Some("false".into()), |it| self.has(it, *quality)));
                known.unwrap_or_else(|| unknown(*subject, *quality))
            }
            _ => {
                let about = format!("{test:?}").replace(|it: char| !it.is_ascii_alphanumeric(), "");
                format!("has.{about}.{}", rule.unwrap_or_default())
            }
        }
    }

    pub fn conditions(self, rule: usize) -> String {
        all(self.rules[rule].tests.iter().map(|test| self.holds(test, Some(rule))))
    }

    /// One of the rules that `chosen` numbers has its conditions, and no earlier one applies.
    pub fn fires(self, chosen: &[usize]) -> String {
        any(chosen.iter().map(|&i| all([self.reaches(i), self.conditions(i)])))
    }

    /// No rule before this one applies.
    pub fn reaches(self, rule: usize) -> String {
        let earlier = (0..rule).filter_map(|earlier| self.applies(earlier));
        all(earlier.map(|applies| format!("(not {applies})")))
    }

    /// A formula under which a rewrite is sure to apply here, if the left side shows enough.
    pub fn applies(self, number: usize) -> Option<String> {
        let rule = &self.rules[number];
        (rule.right.is_some() && rule.term_types.is_empty()).then_some(())?;
        let matches = self.matches(rule.left.bound()?, self.bound, &mut Vec::new())?;
        Some(all([matches, self.conditions(number)]))
    }

    /// The context diff of `bound` neither adds nor removes the rule's `x`.
    pub fn binder_stays(self, bound: &Bound, x: usize) -> String {
        let x = &self.letters.changes(bound)[x];
        format!("(or (= {x} same) ((_ is retype) {x}))")
    }

    /// A letter that is `seen` twice asks for an equation, which is not followed.
    fn matches(
        self,
        pattern: &Bound,
        bound: &Bound,
        seen: &mut Vec<(char, usize)>,
    ) -> Option<String> {
        let mut once = |sort, i| (!seen.contains(&(sort, i))).then(|| seen.push((sort, i)));
        let variable = match (&pattern.inner, &bound.inner) {
            (Pattern::Var(_, Type::Letter(i)), Pattern::Var(x, _)) => once('A', *i).map(|()| *x),
            _ => None,
        };
        let ty = match pattern.ty {
            TypeDiff::Letter(i) => once('δ', i).map(|()| "true".into())?,
            TypeDiff::Id(None) => self.letters.keeps_type(bound),
            _ => return None,
        };
        let change = |x: usize| self.letters.changes(bound).swap_remove(x);
        let context = match (pattern.rest, &pattern.entries[..]) {
            (Rest::Id, []) => self.letters.keeps_context(bound),
            (Rest::Letter(i), entries) => once('Δ', i).and_then(|()| match entries {
                [] => Some("true".into()),
                [(_, Entry::Retype(TypeDiff::Id(None)))] => {
                    Some(format!("(c-is-id {})", change(variable?)))
                }
                [(_, Entry::Retype(TypeDiff::Letter(i)))] => {
                    once('δ', *i).and(variable).map(|x| self.binder_stays(bound, x))
                }
                [(_, Entry::Remove(Type::Letter(i)))] => {
                    once('A', *i).and(variable).map(|x| format!("((_ is remove) {})", change(x)))
                }
                _ => None,
            })?,
            _ => return None,
        };
        let inner = match &pattern.inner {
            Pattern::Letter(_) => "true".into(),
            _ if variable.is_some() => "true".into(),
            inner => self.matches(inner.bound()?, bound.inner.bound()?, seen)?,
        };
        let role = pattern.role.map(|role| has_role(bound, role));
        (pattern.up == bound.up).then(|| all([inner, ty, context].into_iter().chain(role)))
    }
}

fn has_role(bound: &Bound, role: Role) -> String {
    let is_like = format!("(= {} {})", has_up_like_role(bound), role.is_up_like());
    if bound.up == role.is_up() { is_like } else { "false".into() }
}

fn unknown(subject: Subject, quality: Quality) -> String {
    let of = word(&Subject::WORDS, subject);
    match quality {
        Quality::Is(FormId(form)) => format!("has.form-{form}.{of}"),
        Quality::Form if subject == Subject::Inside => "(not has.boundary.inside)".into(),
        _ => format!("has.{}.{of}", word(&Quality::WORDS, quality)),
    }
}
