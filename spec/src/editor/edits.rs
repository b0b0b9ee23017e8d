//! The commands that change one place: `insert`, `delete`, `annotate`, `retype`, `fill`,
//! `replace`, `erase` and `rename`.

use super::parameters::shifted_in_place;
use super::{Document, Edit, Editor, Place, refusal};
use crate::error::brief;
use crate::syntax::infer::{self, Surroundings, Task};
use crate::syntax::parser;
use crate::{
    Binder, Diff, Error, FormId, Head, Label, Name, NodeId, OneHoleContext, Result, Solution, Term,
    Tree, Var, Watcher, limits,
};

struct At<'a, D: ?Sized>(&'a Editor<D>, NodeId);

impl<D: Document + ?Sized> Surroundings for At<'_, D> {
    fn binders(&self, name: Name, most: usize) -> Vec<Binder> {
        self.0.document.in_scope(self.1, name, most)
    }

    fn names(&self) -> Vec<Name> {
        self.0.binders_above(self.1).take(10_000).map(|binder| binder.name).collect()
    }

    fn fresh(&self) -> (Var, u32) {
        (self.0.document.fresh_var(), self.0.document.fresh_unknown())
    }
}

impl<D: Document + ?Sized> Editor<D> {
    /// Reads text in the scope of a node, and solves the unknowns that it settles.
    fn read(&mut self, node: NodeId, text: &str, task: Task) -> Result<Term> {
        let syntax = parser::parse(self.language(), text)?;
        let typed = infer::infer(self.language(), syntax, task, &At(self, node))?;
        self.solve(&typed.solution);
        Ok(typed.term)
    }

    pub(super) fn solve(&mut self, solution: &Solution) {
        if !solution.is_empty() {
            self.document.solve(solution);
            if let Some(solved) =
                self.recent.clipboard.as_ref().and_then(|it| it.solved(solution, &self.document))
            {
                self.recent.clipboard = Some(solved.into());
            }
        }
    }

    /// Each state that is watched comes with the data types that it uses.
    pub(super) fn propagate(&mut self, edit: Edit, watch: Option<&mut Watcher>) -> Result<()> {
        match (self.language().prelude(false), watch) {
            (prelude @ Some(_), Some(watch)) => {
                let whole = |state: &Term| state.clone().with_prelude(prelude.clone());
                self.document.propagate(edit, Some(&mut |rule, state| watch(rule, &whole(state))))
            }
            (_, watch) => self.document.propagate(edit, watch),
        }
    }

    pub(super) fn surroundings(&self, node: NodeId) -> impl Surroundings {
        At(self, node)
    }

    pub(super) fn insert(
        &mut self,
        node: NodeId,
        text: &str,
        watch: Option<&mut Watcher>,
    ) -> Result<()> {
        let term = self.read(node, text, Task::Wrap(&self.document.type_of(node)))?;
        let context = OneHoleContext::of(&term).expect("inference has counted one slot");
        self.keep_comments_of_hole(node, context.hole());
        if context.path().is_empty() {
            return Ok(());
        }
        let context = self.lift_comments(node, context);
        self.propagate(Edit::Insert(node, &context), watch)
    }

    /// The one-hole context between two nodes, with `sibling` for each child off its spine.
    pub(super) fn between(
        &self,
        outer: NodeId,
        inner: NodeId,
        sibling: impl Fn(&Term) -> Term,
    ) -> Result<OneHoleContext> {
        if outer == inner || !self.document.contains(outer, inner) {
            let help = match outer == inner {
                true => "both places name the same term; `erase` removes a whole term",
                false if self.document.contains(inner, outer) => "the outer place comes first",
                false => "a one-hole context is what lies between a term and one of its subterms",
            };
            return Err(refusal("the second place is not inside the first").help(help));
        }
        let (mut term, mut path) = (Term::slot(inner, self.document.type_of(inner)), Vec::new());
        for (parent, i) in self.ancestors(inner) {
            term = self
                .document
                .layer(parent)
                .map_children(|j, child| if i == j { term.clone() } else { sibling(child) });
            path.push(i);
            if parent == outer {
                break;
            }
        }
        path.reverse();
        Ok(OneHoleContext::around(&term, &path).expect("the path follows the spine"))
    }

    pub(super) fn delete(
        &mut self,
        outer: NodeId,
        inner: NodeId,
        watch: Option<&mut Watcher>,
    ) -> Result<()> {
        let context = self.between(outer, inner, Term::clone)?;
        self.leave_blank_line(outer, inner);
        self.lower_comments(&context);
        self.propagate(Edit::Delete(&context), watch)
    }

    /// Deletes a context that is to go elsewhere with all its comments.
    pub(super) fn take_away(
        &mut self,
        outer: NodeId,
        inner: NodeId,
        watch: Option<&mut Watcher>,
    ) -> Result<()> {
        self.propagate(Edit::Delete(&self.between(outer, inner, Term::clone)?), watch)
    }

    fn annotation(&self, node: NodeId) -> Result<Tree> {
        let layer = self.document.bare(node);
        if !layer.form().is_some_and(FormId::is_annotated) {
            let shown = brief(self.language().show(&self.document.layer(node)));
            return Err(refusal(format!(
                "only a `fun` or a `let` has an annotation, and this is `{shown}`"
            )));
        }
        Ok(layer.binders[0].ty.clone())
    }

    /// The diff with a number for each `?` that neither it nor the program has.
    fn numbered(&self, diff: Diff) -> Result<Diff> {
        let ends = [diff.source(), diff.target()];
        if !ends.iter().flat_map(Tree::leaves).any(|leaf| matches!(leaf, Label::Meta(_))) {
            return Ok(diff);
        }
        let first =
            ends.iter().map(Tree::unknowns_below).fold(self.document.fresh_unknown(), u32::max);
        if first as usize + limits::TYPE_SIZE > limits::UNKNOWN {
            return Err(Error::limit("the number of a new unknown", limits::UNKNOWN));
        }
        let mut number = |label| match label {
            Label::Meta(m) => Some(Tree::leaf(Label::Unknown(first + m))),
            _ => None,
        };
        Ok(diff.map_trees(&mut |tree| tree.substitute(&mut number)))
    }

    pub(super) fn annotate(
        &mut self,
        node: NodeId,
        text: &str,
        watch: Option<&mut Watcher>,
    ) -> Result<()> {
        let (annotation, diff) =
            (self.annotation(node)?, self.numbered(self.language().read_diff(text)?)?);
        if diff.source() != annotation {
            let (source, annotation) = (brief(diff.source()), brief(annotation));
            let error = refusal(format!(
                "the diff starts from `{source}`, but the annotation is `{annotation}`"
            ));
            return Err(error.help("`retype` takes the new type and finds the diff"));
        }
        self.change_annotation(node, &diff, watch)
    }

    pub(super) fn retype(
        &mut self,
        node: NodeId,
        text: &str,
        watch: Option<&mut Watcher>,
    ) -> Result<()> {
        let (annotation, ty) = (self.annotation(node)?, self.language().read_type(text)?);
        let ty = self.numbered(Diff::Id(ty))?.target();
        self.change_annotation(node, &Diff::smallest(&annotation, &ty), watch)
    }

    fn change_annotation(
        &mut self,
        node: NodeId,
        diff: &Diff,
        watch: Option<&mut Watcher>,
    ) -> Result<()> {
        self.propagate(Edit::Annotate(node, diff), watch)?;
        // The mark that a variable gets has nothing to say then, and is tidied away.
        if let Some(ty) = shifted_in_place(diff).map(brief) {
            let risk =
                "so arguments may now reach other parameters of a function that is only named";
            self.warn(node, format!("the diff shifts parameters but keeps `{ty}`, {risk}"));
        }
        let may_return = !self.language().data_types().is_empty() && self.document.has(node);
        if let Some(ty) = may_return.then(|| self.annotation(node).ok()).flatten()
            && ty != diff.target()
        {
            let reason = "since a declaration fixes the type of a field that it is passed to";
            self.warn(node, format!("the annotation has ended as `{}`, {reason}", brief(ty)));
        }
        Ok(())
    }

    pub(super) fn fill(&mut self, node: NodeId, text: &str) -> Result<()> {
        let hole = self.document.layer(node);
        if !hole.is(FormId::HOLE) {
            let error = refusal(format!(
                "only a hole can be filled, and this is `{}`",
                brief(self.language().show(&hole))
            ));
            return Err(error.help("`erase` it first"));
        }
        let term = self.read(node, text, Task::Fill(&hole.ty))?;
        self.overwrite(node, term);
        Ok(())
    }

    pub(super) fn replace(&mut self, node: NodeId, text: &str) -> Result<()> {
        let term = self.read(node, text, Task::Replace(&self.document.type_of(node)))?;
        self.overwrite(node, term);
        Ok(())
    }

    pub(super) fn erase(&mut self, node: NodeId) {
        self.overwrite(node, Term::hole(self.document.type_of(node)));
    }

    pub(super) fn rename(
        &mut self,
        place: &Place,
        binder: Option<usize>,
        name: Name,
    ) -> Result<()> {
        let node = self.find(place)?;
        let layer = self.document.bare(node);
        let named = match place.names_and_path() {
            (names, []) => self.binder_named(names)?,
            _ => None,
        };
        let chosen = binder.or(named.map(|(_, number)| number));
        let var = match (&layer.head, chosen, &layer.binders[..]) {
            (&Head::Var(var, _), None, _) | (_, None, &[Binder { var, .. }]) => var,
            (_, Some(i), binders) if i < binders.len() => binders[i].var,
            (.., []) => {
                return Err(refusal(format!(
                    "`{}` binds nothing",
                    brief(self.language().show(&self.document.layer(node)))
                )));
            }
            (.., binders) => {
                let help = format!(
                    "name the binder, or give its number from 0: `rename {} 0 {name}`",
                    brief(place)
                );
                return Err(
                    refusal(format!("this term has {} binder(s)", binders.len())).help(help)
                );
            }
        };
        self.rename_binder(var, name)
    }

    pub(super) fn rename_binder(&mut self, var: Var, name: Name) -> Result<()> {
        if name.is_blank() && !self.document.uses(var).is_empty() {
            return Err(refusal("`_` binds nothing, and this variable is used")
                .help("erase its uses first"));
        }
        self.document.rename(var, name);
        Ok(())
    }
}
