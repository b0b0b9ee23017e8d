//! Everything that there is to prove a claim of: each rule, and Propagate at each position.

use pantograph_spec::{Calculus, Notation, Role, Rule};

use crate::extract::scheme::Scheme;
use crate::extract::specialise::{Position, specialise};

/// Up to this many occurrences of metavariables, every one is a case of its own.
const FEW: usize = 4;
/// Each occurrence of a repeated metavariable in a judgement doubles the cases of Propagate there.
pub(in crate::prove) const MOST_OCCURRENCES: usize = 12;

pub(in crate::prove) struct Redex {
    pub name: String,
    pub up: bool,
    /// The numbers of the definitions that take this step, in order of precedence.
    pub definitions: Vec<usize>,
    /// For Propagate.
    pub position: Option<Position>,
    /// `None` for a case in which the interpreter takes no step. Empty if there are too many.
    pub schemes: Vec<Option<Scheme>>,
}

pub(in crate::prove) fn redexes(calculus: &Calculus) -> Vec<Redex> {
    let mut redexes = Vec::new();
    for up in [false, true] {
        let rules = calculus.step_rules(up).iter().enumerate();
        for (i, rule) in rules.filter(|(_, rule)| rule.right.is_some()) {
            redexes.push(Redex {
                name: unused(slug(rule.rule), &redexes),
                up,
                definitions: vec![i],
                position: None,
                schemes: vec![Some(Scheme::of(rule))],
            });
        }
    }
    let language = calculus.language();
    let positions = language.forms().flat_map(|(id, _)| Position::all(language, id));
    for position in positions.filter(|position| position.is_propagated(calculus)) {
        let up = position.child.is_some();
        let rule = if up { Rule::PropagateUp } else { Rule::PropagateDown };
        let numbered = calculus.step_rules(up).iter().enumerate();
        let definitions = numbered.filter(|(_, rule)| rule.right.is_none()).map(|(i, _)| i);
        let form = language.form(position.form);
        let mut name = match form.notation {
            Notation::Infix { .. } => format!("{}/({})", slug(rule), form.name.as_str()),
            _ => format!("{}/{}", slug(rule), form.name.as_str()),
        };
        name.extend(position.child.map(|i| format!("/{i}")));
        redexes.push(Redex {
            name: unused(name, &redexes),
            up,
            definitions: definitions.collect(),
            position: Some(position),
            schemes: cases(calculus, position),
        });
    }
    redexes
}

/// One case for each role and each set of occurrences at which the diff is not the identity.
fn cases(calculus: &Calculus, position: Position) -> Vec<Option<Scheme>> {
    let metas = position.occurrences(calculus.language());
    // Nothing is reflected for a metavariable that occurs once, so there its letter can stand for
    // the identity too. That is relied on only where the cases would be many.
    let repeats = |i: usize| metas.iter().filter(|meta| **meta == metas[i]).count() > 1;
    let split: Vec<_> = (0..metas.len()).filter(|&i| metas.len() <= FEW || repeats(i)).collect();
    if split.len() > MOST_OCCURRENCES {
        return vec![];
    }
    let up = position.child.is_some();
    let roles = if up { [Role::Rise, Role::Echo] } else { [Role::Fall, Role::Seek] };
    let at = |set: usize| {
        let mut arrives = vec![true; metas.len()];
        split.iter().enumerate().for_each(|(bit, &i)| arrives[i] = set >> bit & 1 == 1);
        roles.map(|role| specialise(calculus.language(), position, role, &arrives))
    };
    (0..1 << split.len()).flat_map(at).collect()
}

/// `Delete-Abs ↑` is `delete-abs-up`, and `Propagate-Var ↓1` is `propagate-var-1`.
pub(super) fn slug(rule: Rule) -> String {
    let name = rule.name().to_lowercase().replace(' ', "-");
    let down = if name.ends_with('↓') { "down" } else { "" };
    name.replace('↓', down).replace('↑', "up")
}

/// Fallthrough-Error ↑ has two definitions, and a language file may have its own `app`.
fn unused(name: String, redexes: &[Redex]) -> String {
    let mut names = std::iter::once(name.clone()).chain((2..).map(|n| format!("{name}-{n}")));
    names
        .find(|it| redexes.iter().all(|redex| redex.name != *it))
        .expect("there is no end of names")
}
