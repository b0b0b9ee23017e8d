//! The type diff of a one-hole context, in time linear in its steps.

use pantograph_spec::{Diff, FormId, OneHoleContext, Tree, TreeStep};

/// What [`OneHoleContext::type_diff`] gives. Composing the steps from the inside out always leads
/// to some added parameters, around some removed ones, around an identity or a replacement.
pub(crate) fn type_diff(context: &OneHoleContext) -> Diff {
    let steps = Vec::from_iter(context.steps());
    let hole = &context.hole().ty;
    // Each list has first what the innermost step did. `replaced` is the start of a replacement.
    let (mut added, mut removed, mut replaced) = (Vec::new(), Vec::new(), None);
    // The type that the parameters in `added` are added to.
    let mut core: &Tree = hole;
    for &(term, i) in steps.iter().rev() {
        match (term.form(), i) {
            (Some(FormId::FUN), _) => added.push(&term.binders[0].ty),
            (Some(FormId::APP), 0) if added.pop().is_some() => {}
            (Some(FormId::APP), 0) => {
                removed.extend(replaced.is_none().then_some(&term.children[1].ty));
                core = &term.ty;
            }
            _ if term.children[i].ty == term.ty => {}
            _ if added.is_empty() => (replaced, core) = (replaced.or(Some(core)), &term.ty),
            _ => (added, removed, replaced, core) = (vec![], vec![], Some(hole), &term.ty),
        }
    }
    let inner = match replaced {
        Some(from) => Diff::Replace(from.clone(), core.clone()),
        None => Diff::Id(core.clone()),
    };
    let step = |parameter: &Tree| TreeStep::parameter(parameter.clone());
    let inner = removed.into_iter().rfold(inner, |diff, it| Diff::minus(step(it), diff));
    added.into_iter().fold(inner, |diff, it| Diff::plus(step(it), diff))
}
