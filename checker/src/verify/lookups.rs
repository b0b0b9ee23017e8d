//! The engine's answers about order and scope, against a walk of the program. A command asks for
//! few of them, so a wrong one could go unseen for long.

use pantograph_engine::Engine;
use pantograph_spec::{Binder, Command, Document, Head, Language, NodeId, Place, Term};

/// How often one term is wrapped. The room between two labels runs out after about a dozen.
pub(super) const CROWD: usize = 64;

/// A node, with the binders in scope there and the nodes above it, both innermost last.
struct Spot<'t> {
    id: NodeId,
    scope: Vec<&'t Binder>,
    above: Vec<NodeId>,
}

fn spot<'t>(language: &'t Language, program: &'t Term, number: usize) -> Option<Spot<'t>> {
    let (mut term, mut left) = (program, number);
    let (mut scope, mut above) = (Vec::new(), Vec::new());
    while left > 0 {
        left -= 1;
        let holds_it =
            |child: &Term| left.checked_sub(child.size()).map(|rest| left = rest).is_none();
        let i = term.children.iter().position(holds_it)?;
        scope.extend(term.binders_over(i, language));
        above.push(term.id?);
        term = &term.children[i];
    }
    Some(Spot { id: term.id?, scope, above })
}

/// Asks about the order everywhere in the document's `program`, and about the scope at a node that
/// `turn` chooses.
pub(super) fn check(document: &impl Document, program: &Term, turn: usize) -> Result<(), String> {
    let require = |holds: bool, what: &str| {
        holds.then_some(()).ok_or_else(|| format!("the engine is wrong about {what}"))
    };
    let terms = Vec::from_iter(program.subterms());
    let binders = || terms.iter().flat_map(|term| &term.binders);
    // Only the first question meets nodes without labels, so the kinds take turns at that.
    if turn.is_multiple_of(2) {
        let variable = |term: &&Term| match term.head {
            Head::Var(var, _) => term.id.map(|id| (var, id)),
            _ => None,
        };
        let variables = Vec::from_iter(terms.iter().filter_map(variable));
        for binder in binders() {
            let uses = variables.iter().filter(|(var, _)| *var == binder.var).map(|(_, id)| id);
            require(document.uses(binder.var).iter().eq(uses), "the uses of a variable")?;
        }
    }
    for outer in &terms {
        let below = outer.children.iter().flat_map(|child| &child.children);
        for (outer, inner) in below.filter_map(|inner| outer.id.zip(inner.id)) {
            let is_right = document.contains(outer, inner) && !document.contains(inner, outer);
            require(is_right, "a node and its grandchild")?;
        }
    }
    // Successive turns are spread over the program.
    let number = turn.wrapping_mul(7_919) % terms.len();
    let spot = spot(document.language(), program, number).ok_or("a node has no id")?;
    for other in terms.iter().filter_map(|term| term.id) {
        let is_inside = other == spot.id || spot.above.contains(&other);
        require(document.contains(other, spot.id) == is_inside, "which nodes hold which")?;
    }
    let mut names = Vec::new();
    for binder in binders() {
        if binder.name.is_blank() || names.contains(&binder.name) {
            continue;
        }
        names.push(binder.name);
        let seen = spot.scope.iter().rev().copied().filter(|other| other.name == binder.name);
        for most in [1, usize::MAX] {
            let found = document.in_scope(spot.id, binder.name, most);
            require(found.iter().eq(seen.clone().take(most)), "the binders in scope")?;
        }
    }
    Ok(())
}

/// Wraps one term again and again, inside or outside the last wrapper, so that the labels around
/// it have to be spread many times while the questions are being answered.
pub(super) fn crowd(engine: &mut Engine, seed: usize) -> Result<(), String> {
    // Any edit tidies, so one comes first: the term must not be part of an idle mark.
    let tidying = Command::Insert(Place::Path(vec![]), "@ ~0".into());
    engine.apply(&tidying).map_err(|error| error.to_string())?;
    let program = engine.program();
    let term = program.subterms().nth(seed % program.size()).and_then(|term| term.id);
    let term = term.ok_or("a node has no id")?;
    let outermost = Place::Path(engine.path_of(term));
    for turn in 0..CROWD {
        let place = if (turn / 32 + seed).is_multiple_of(2) {
            Place::Node(term)
        } else {
            outermost.clone()
        };
        let context = if turn.is_multiple_of(3) { "let y : Int = y + y in @" } else { "@ ~0" };
        let command = Command::Insert(place, context.into());
        engine.apply(&command).map_err(|error| error.to_string())?;
        let checked = check(engine.document(), &engine.program(), seed + turn)
            .and_then(|()| engine.document().audit());
        checked
            .map_err(|fault| format!("{fault}, after {outermost} is wrapped {} times", turn + 1))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_program_with_idle_marks_can_be_crowded() {
        for seed in 0..8 {
            let mut engine = pantograph_engine::open("(? : Int -> Int) ~(? : Int) ~(? : Int) ?");
            assert_eq!(crowd(engine.as_mut().unwrap(), seed), Ok(()));
        }
    }

    #[test]
    fn answers_that_fit_another_program_are_noticed() {
        let engine = pantograph_engine::open("let x = 1 in let x = 2 in x#1 + x").unwrap();
        let program = engine.program();
        let faults = |program: &Term| {
            Vec::from_iter((0..14).filter_map(|turn| check(engine.document(), program, turn).err()))
        };
        assert_eq!(faults(&program), [""; 0]);
        let (outer, inner) = (program.binders[0].clone(), program.children[1].binders[0].clone());
        let rebound =
            program.replace(&[1], program.children[1].clone().with(|n| n.binders[0] = outer));
        let rebound = rebound.with(|node| node.binders[0] = inner);
        assert!(faults(&rebound).iter().any(|fault| fault.ends_with("the binders in scope")));
        let [first, sum] = [&[0][..], &[1, 1]].map(|path| program.at(path).unwrap().clone());
        let reordered = program.replace(&[0], sum).replace(&[1, 1], first);
        assert!(faults(&reordered).iter().any(|fault| fault.ends_with("which nodes hold which")));
    }
}
