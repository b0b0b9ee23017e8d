//! Sketches: terms with gaps, whose types are still open. Left sides of rules are laid over one
//! another in this form.

use std::sync::Arc;

use pantograph_spec::{Diff, FormId, Language, Role};

/// The variable that a context diff retypes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Which {
    /// By its distance: 0 is the innermost in scope, which is also what [`Sketch::Var`] names.
    Inner(usize),
    /// One that the term does not use.
    Unused,
}

/// A context diff of one entry, or none.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Context {
    Id,
    Retypes(Which, Diff),
    /// The innermost variable is out of scope inside the boundary.
    Hides,
    /// One more variable is in scope inside the boundary.
    Shows,
}

/// A boundary. Each metavariable in its diffs is a type of its own, for typing to settle.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Edge {
    pub role: Role,
    pub context: Context,
    pub ty: Diff,
    /// Whether the form around it has the type `δ.2`.
    pub resolves: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sketch {
    /// Any term. It ends as a hole unless something is laid over it.
    Gap,
    Var,
    Form(FormId, Vec<Sketch>),
    Boundary(Arc<Edge>, Box<Sketch>),
}

impl Sketch {
    /// A form over gaps.
    pub fn form(language: &Language, id: FormId) -> Sketch {
        Sketch::Form(id, vec![Sketch::Gap; language.form(id).premises.len()])
    }

    /// This sketch as child `i` of a form.
    pub fn under(&self, language: &Language, (id, i): (FormId, usize)) -> Sketch {
        Sketch::form(language, id).replace(&[i], self.clone())
    }

    fn children(&self) -> &[Sketch] {
        match self {
            Sketch::Form(_, children) => children,
            Sketch::Boundary(_, inner) => std::slice::from_ref(inner),
            Sketch::Gap | Sketch::Var => &[],
        }
    }

    /// Every part with its path, in preorder.
    pub fn parts(&self) -> Vec<(Vec<usize>, &Sketch)> {
        let below = self.children().iter().enumerate().flat_map(|(i, child)| {
            child.parts().into_iter().map(move |(path, part)| ([&[i], &path[..]].concat(), part))
        });
        [(vec![], self)].into_iter().chain(below).collect()
    }

    pub fn replace(&self, path: &[usize], new: Sketch) -> Sketch {
        let mut whole = self.clone();
        *path.iter().fold(&mut whole, |part, &i| match part {
            Sketch::Form(_, children) => &mut children[i],
            Sketch::Boundary(_, inner) => inner,
            leaf => leaf,
        }) = new;
        whole
    }

    /// The least sketch that is an instance of both, with no boundary in common.
    pub fn unify(&self, other: &Sketch) -> Option<Sketch> {
        match (self, other) {
            (Sketch::Gap, sketch) | (sketch, Sketch::Gap) => Some(sketch.clone()),
            (Sketch::Var, Sketch::Var) => Some(Sketch::Var),
            (Sketch::Form(f, these), Sketch::Form(g, those)) if f == g => {
                let children = these.iter().zip(those).map(|(this, that)| this.unify(that));
                Some(Sketch::Form(*f, children.collect::<Option<_>>()?))
            }
            _ => None,
        }
    }
}
