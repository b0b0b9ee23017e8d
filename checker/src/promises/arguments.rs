//! Part of `nothing-lost`: when parameters come and go, no argument passes to a neighbour of the
//! parameter that it was written for.

use pantograph_spec::{Command, FormId};

use super::edit::Edit;
use super::sketch::{Identity, Sketch};

/// How many definitions a call is followed through. A recursive one would go on for ever.
const DEFINITIONS: usize = 4;

/// Each argument with each parameter that it can be seen to reach, through at most this many
/// definitions.
fn feeds(sketch: &Sketch, definitions: usize) -> Vec<(usize, Identity)> {
    let calls = sketch.live().into_iter().filter(|&part| sketch[part].is(FormId::APP));
    // A function, how many arguments come before the one in question, and that one.
    let start = |call: usize| (sketch[call].children[0], 0, sketch[call].children[1], definitions);
    let (mut stack, mut feeds) = (Vec::from_iter(calls.map(start)), Vec::new());
    while let Some((function, earlier, argument, definitions)) = stack.pop() {
        let part = &sketch[function];
        let mut follow = |child: usize, earlier| {
            stack.push((part.children[child], earlier, argument, definitions));
        };
        match part.node.form() {
            Some(FormId::FUN) if earlier == 0 => feeds.push((argument, part.binders[0])),
            Some(FormId::FUN) => follow(0, earlier - 1),
            Some(FormId::APP) => follow(0, earlier + 1),
            Some(FormId::COMMENTED) => follow(0, earlier),
            Some(FormId::LET) => follow(1, earlier),
            Some(form) if form == FormId::IF || form.is_match() => {
                (1..part.children.len()).for_each(|arm| follow(arm, earlier))
            }
            None if definitions > 0 => {
                let mut lets = sketch.parts.iter().filter(|other| other.is(FormId::LET));
                let binding = lets.find(|other| Some(other.binders[0]) == part.target);
                stack.extend(binding.map(|b| (b.children[0], earlier, argument, definitions - 1)));
            }
            _ => {}
        }
    }
    feeds
}

impl Edit<'_> {
    pub(super) fn check_arguments(&self) -> Result<(), String> {
        let (before, fed) = (self.before, feeds(self.before, DEFINITIONS));
        let binding = |identity| before.parts.iter().position(|p| p.binders.contains(&identity));
        // What the warning of an `annotate` is about lies past a second definition.
        let is_excused = self.has_warned && matches!(self.command, Command::Annotate(..));
        for (argument, parameter) in feeds(self.actual, if is_excused { 1 } else { DEFINITIONS }) {
            // The rules may have wrapped the argument.
            let mut inwards = std::iter::successors(Some(argument), |&a| {
                self.actual[a].children.first().copied()
            });
            let old = inwards.find_map(|part| self.pairing.expected[part]);
            let Some((old, now)) = old.zip(binding(parameter)) else { continue };
            let is_neighbour = |was| before.contains(was, now) || before.contains(now, was);
            let mut former = fed.iter().filter(|feed| feed.0 == old).filter_map(|f| binding(f.1));
            if !fed.contains(&(old, parameter)) && former.any(is_neighbour) {
                let (place, name) = (self.place(argument), before[now].node.binders[0].name);
                return Err(format!("the argument at {place} was not written for `{name}`"));
            }
        }
        Ok(())
    }
}
