//! Stacks and cores, and what can be seen of a core from outside.

use pantograph_spec::limits::deep;
use pantograph_spec::{Calculus, FormId, Step, Term};

/// What a rule may know of a subterm however deep it is, and whether the subterm has a step.
pub(super) struct Summary<'a> {
    has_boundary: bool,
    has_step: bool,
    /// The head of its call.
    head: &'a Term,
}

impl<'a> Summary<'a> {
    pub fn of(calculus: &Calculus, term: &'a Term) -> Summary<'a> {
        let mut head = term;
        while head.boundary().is_some() || head.form().is_some_and(FormId::applies) {
            head = &head.children[0];
        }
        let has_step = calculus.first_step(term).is_some();
        Summary { has_boundary: term.has_boundary(), has_step, head }
    }
}

impl PartialEq for Summary<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.has_boundary, self.has_step) == (other.has_boundary, other.has_step)
            && is_same_node(self.head, other.head)
    }
}

pub(super) fn path_to_core(term: &Term) -> Vec<usize> {
    let stack = std::iter::successors(Some(term), |it| it.children.first());
    vec![0; stack.take_while(|it| it.boundary().is_some()).count()]
}

/// The paths to the cores of a form's children, or to the core of a state that has a stack.
pub(super) fn cores(term: &Term) -> Vec<Vec<usize>> {
    let children = term.children.iter().enumerate();
    children.map(|(i, child)| [vec![i], path_to_core(child)].concat()).collect()
}

/// Whether the boundary that steps is above these cores.
pub(super) fn is_in_a_stack(step: &Step, cores: &[Vec<usize>]) -> bool {
    !cores.iter().any(|core| step.boundary.starts_with(core))
}

fn is_same_node(a: &Term, b: &Term) -> bool {
    (&a.head, &a.ty, &a.binders, a.is_new_argument)
        == (&b.head, &b.ty, &b.binders, b.is_new_argument)
}

/// Whether two terms are equal with no renaming.
pub(super) fn is_same(a: &Term, b: &Term) -> bool {
    let mut children = a.children.iter().zip(&b.children);
    std::ptr::eq(&**a, &**b)
        || (is_same_node(a, b) && deep(|| children.all(|(a, b)| is_same(a, b))))
}

/// `term` with the second core of a change in place of the first, wherever `goal` does not still
/// have the first. The first leads to the second, so `term` leads to the result.
pub(super) fn advanced(term: &Term, goal: Option<&Term>, changes: &[(&Term, &Term)]) -> Term {
    if changes.is_empty() || !term.has_boundary() || goal.is_some_and(|goal| is_same(term, goal)) {
        return term.clone();
    }
    match changes.iter().find(|(old, _)| is_same(term, old)) {
        Some(&(_, new)) => new.clone(),
        None => term.map_children(|i, child| {
            advanced(child, goal.and_then(|goal| goal.children.get(i)), changes)
        }),
    }
}
