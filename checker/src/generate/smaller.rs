//! The cases that are a little smaller than a given one, for shrinking.

use pantograph_spec::{
    Calculus, Command, Editor, FormId, Head, Name, Order, Place, RuleSet, Term, Tree,
};

use super::{Case, places, places_of};
use crate::invariants::{check_program, check_types};
use crate::promises::Scan;

impl Case {
    /// What shrinking lowers: the commands, the nodes, the types, and then the text.
    pub(crate) fn cost(&self, calculus: &Calculus) -> [usize; 4] {
        let types = self.program.subterms().flat_map(Term::own_types);
        let types = types.map(|ty| ty.size() + usize::from(ty.unknowns_below() > 0)).sum();
        let (language, bare) =
            (calculus.language().of(&self.program), self.program.clone().with_prelude(None));
        let program = language.printer().print(&bare).text;
        let script: usize = self.script.iter().map(|command| command.to_string().len()).sum();
        [self.script.len(), self.program.size(), types, program.len() + script]
    }

    /// Well-typed cases of a lower cost, boldest first. Each keeps what it can of the script.
    pub(crate) fn smaller<'a>(&'a self, calculus: &'a Calculus) -> impl Iterator<Item = Case> {
        let cost = self.cost(calculus);
        // A long script loses halves, then quarters, and so on down to single commands.
        let length = self.script.len();
        let widths = std::iter::successors(Some(length.div_ceil(2)), |w| (*w > 1).then(|| w / 2));
        let runs =
            widths.flat_map(move |w| (0..length).step_by(w.max(1)).rev().map(move |i| (i, i + w)));
        let shorter = runs.map(move |(from, to)| {
            let script = [&self.script[..from], &self.script[to.min(length)..]].concat();
            Case { program: self.program.clone(), script }
        });
        let kept = std::iter::successors(Some(1), |&kept| {
            Some(if kept < 4 { kept + 1 } else { 2 * kept })
        });
        let later = kept.take_while(move |&kept| kept < length).map(move |kept| {
            let mut editor =
                Editor::reference(calculus.clone(), Order::First, self.program.clone());
            let (done, rest) = self.script.split_at(length - kept);
            done.iter().for_each(|command| drop(editor.apply(command)));
            Case { program: editor.program(), script: rest.to_vec() }
        });
        let plainer = self.plainer().filter_map(|program| self.on(mended(calculus, program)?));
        let simpler = self.pruned(calculus).chain(self.less_commented(calculus)).chain(plainer);
        later.chain(shorter).chain(simpler).filter(move |case| {
            check_program(calculus.language(), &case.program).is_ok() && case.cost(calculus) < cost
        })
    }

    fn on(&self, program: Term) -> Option<Case> {
        Some(Case { program, script: self.script.clone() })
    }

    /// With a subterm in place of a term around it, or a hole in place of a term.
    fn pruned<'a>(&'a self, calculus: &'a Calculus) -> impl Iterator<Item = Case> {
        let hoisted = places(&self.program).into_iter().flat_map(move |(outer, term)| {
            places(term).into_iter().skip(1).filter_map(move |(down, subterm)| {
                let inner = [&outer[..], &down].concat();
                let program = match outer.is_empty() || subterm.ty == term.ty {
                    true => mended(calculus, self.program.replace(&outer, subterm.clone())),
                    false if down.len() == 1 => self.deleted(calculus, &outer, &inner),
                    false => None,
                };
                let script = self.script.iter().map(|command| moved(command, &inner, &outer));
                Some(Case { program: program?, script: script.collect() })
            })
        });
        let erased = places(&self.program).into_iter().filter_map(|(path, term)| {
            self.on(self.program.replace(&path, Term::hole(term.ty.clone())))
        });
        hoisted.chain(erased)
    }

    /// The calculus itself takes out a form whose removal changes types elsewhere.
    fn deleted(&self, calculus: &Calculus, outer: &[usize], inner: &[usize]) -> Option<Term> {
        let repaired = Calculus::new(calculus.language().clone(), RuleSet::REPAIRED);
        let mut editor = Editor::reference(repaired, Order::First, self.program.clone());
        let (outer, inner) = (Place::Path(outer.to_vec()), Place::Path(inner.to_vec()));
        editor.apply(&Command::Delete(outer, inner)).ok().map(|()| editor.program())
    }

    /// Without one of its comments.
    fn less_commented(&self, calculus: &Calculus) -> impl Iterator<Item = Case> {
        let text = calculus.language().printer().print(&self.program).text;
        let scan = Scan::of(&text);
        let texts = Vec::from_iter((0..scan.comments.len()).map(|i| scan.without(i)));
        texts
            .into_iter()
            .filter_map(|text| self.on(calculus.language().read_program(&text).ok()?.term))
    }

    /// Without comments, with one short name, or with a simpler type in place of another.
    fn plainer(&self) -> impl Iterator<Item = Term> {
        let program = &self.program;
        let bare = program.map(&mut |term| term.with(|node| node.comments = None));
        let name = |old: Name| if old.as_str().len() > 1 { Name::new("z") } else { old };
        let renamed = program.map(&mut |term| {
            term.with(|node| {
                node.binders.iter_mut().for_each(|binder| binder.name = name(binder.name));
                if let Head::Var(_, old) | Head::Free(old) = &mut node.head {
                    *old = name(*old);
                }
            })
        });
        let mut types: Vec<&Tree> = Vec::new();
        let mut stack: Vec<&Tree> = program.subterms().flat_map(Term::own_types).collect();
        while let Some(ty) = stack.pop() {
            if !types.contains(&ty) {
                types.push(ty);
                stack.extend(ty.children());
            }
        }
        let retyped = types.into_iter().flat_map(move |old| {
            let simpler = [Tree::INT].into_iter().chain(old.children().iter().cloned());
            simpler.map(move |new| program.map_types(&mut |ty| replaced(ty, old, &new)))
        });
        [bare, renamed].into_iter().chain(retyped)
    }
}

fn replaced(ty: &Tree, old: &Tree, new: &Tree) -> Tree {
    let parts = || ty.children().iter().map(|part| replaced(part, old, new)).collect();
    if ty == old { new.clone() } else { Tree::new(ty.label(), parts()) }
}

/// The term with a hole in place of each node that is ill typed or unbound.
fn mended(calculus: &Calculus, mut term: Term) -> Option<Term> {
    while let Err(fault) = check_types(calculus.language(), &term) {
        let ty = term.at(&fault.place).filter(|node| !node.is(FormId::HOLE))?.ty.clone();
        term = term.replace(&fault.place, Term::hole(ty));
    }
    Some(term)
}

/// The command, after the subterm at `from` has gone to `to`.
fn moved(command: &Command, from: &[usize], to: &[usize]) -> Command {
    let mut command = command.clone();
    for place in places_of(&mut command) {
        if let Place::Path(path) = place
            && let Some(rest) = path.strip_prefix(from)
        {
            *path = [to, rest].concat();
        }
    }
    command
}
