//! The sameness that is asked of the engine and of `undo`.

use pantograph_spec::limits::deep;
use pantograph_spec::{Head, Term, Var};
use rustc_hash::FxHashMap;

/// The same term and comments, with the same numbers on its unknowns.
pub(super) fn is_exactly(a: &Term, b: &Term) -> bool {
    if is_copy(a, b) {
        return true;
    }
    let mut walk = Walk { partners: FxHashMap::default(), has_same_comments: true };
    walk.partners.reserve(USUAL_PARTNERS);
    // Comments that are not the same letter for letter may differ only in their indentation.
    walk.is_same(a, b) && (walk.has_same_comments || a.same_with_comments(b))
}

/// Whether the roots are equal, over the very same children.
fn is_copy(a: &Term, b: &Term) -> bool {
    a.children.len() == b.children.len()
        && a.children.iter().zip(&b.children).all(|(a, b)| a.is_shared_with(b))
        && (&a.head, &a.ty, &a.binders, &a.comments) == (&b.head, &b.ty, &b.binders, &b.comments)
}

/// Room for the binders of two programs of the usual size.
const USUAL_PARTNERS: usize = 28;

#[derive(PartialEq, Eq, Hash)]
enum Side {
    First,
    Second,
}

struct Walk {
    /// For each variable of either term, that of the other.
    partners: FxHashMap<(Side, Var), Var>,
    has_same_comments: bool,
}

impl Walk {
    fn is_same(&mut self, a: &Term, b: &Term) -> bool {
        self.has_same_comments &= a.comments == b.comments;
        let has_same_head = match (&a.head, &b.head) {
            (Head::Var(x, _), Head::Var(y, _)) => self.pairs(*x, *y),
            (x, y) => x == y,
        };
        let (mut binders, mut children) =
            (a.binders.iter().zip(&b.binders), a.children.iter().zip(&b.children));
        has_same_head
            && a.ty == b.ty
            && (a.children.len(), a.binders.len()) == (b.children.len(), b.binders.len())
            && binders.all(|(x, y)| x.name == y.name && x.ty == y.ty && self.pairs(x.var, y.var))
            && (a.children.is_empty() || deep(|| children.all(|(a, b)| self.is_same(a, b))))
    }

    fn pairs(&mut self, x: Var, y: Var) -> bool {
        *self.partners.entry((Side::First, x)).or_insert(y) == y
            && *self.partners.entry((Side::Second, y)).or_insert(x) == x
    }
}

#[cfg(test)]
mod tests {
    use pantograph_spec::Language;

    use super::*;

    #[test]
    fn only_the_numbers_of_variables_and_the_indentation_of_comments_may_differ() {
        let read = |text| Language::core().read_program(text).unwrap().term;
        let programs = [
            "fun x : Int => fun x : Int => x",
            "fun x : Int => fun x : Int => x#1",
            "fun y : Int => fun x : Int => x",
            "fun x : Bool => fun x : Int => x",
            "fun x : Int => fun x : Int => /* a */ x",
            "fun x : Int => fun x : Int => /* b */ x",
            "fun x : Int => fun x : Int => 1",
            "fun x : ?0 => 1",
            "fun x : ?1 => 1",
        ];
        for a in programs {
            for b in programs {
                assert_eq!(is_exactly(&read(a), &read(b)), a == b, "{a} and {b}");
            }
        }
        assert!(is_exactly(&read("1 + /* a\n b */ 2"), &read("1 + /* a\n    b */ 2")));
        let inner = read("fun y : Int => fun x : Int => x").children[0].clone();
        assert!(is_exactly(&inner, &read("fun x : Int => x")));
    }
}
