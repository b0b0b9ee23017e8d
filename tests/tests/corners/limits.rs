//! A command may take a program up to each limit, and not past it.

use pantograph_engine::load;
use pantograph_spec::{
    Calculus, Editor, Label, Language, Order, RuleSet, Solution, Term, Tree, limits,
};
use pantograph_tests::program;

use crate::{AnyEditor, gives, refuses};

/// It shares its parts, and so takes little memory.
pub fn type_of_size(size: usize) -> Tree {
    match size {
        1 => Tree::leaf(Label::Int),
        _ if size.is_multiple_of(2) => Tree::list(type_of_size(size - 1)),
        _ => {
            let half = type_of_size(size / 2);
            Tree::arrow(half.clone(), half)
        }
    }
}

fn term_of_size(size: usize) -> Term {
    match size {
        1 => program("1"),
        _ if size.is_multiple_of(2) => Term::error(term_of_size(size - 1), Tree::leaf(Label::Int)),
        _ => {
            let half = term_of_size(size / 2);
            program("1 + 1").map_children(|_, _| half.clone())
        }
    }
}

#[test]
fn nodes() {
    let body = term_of_size(limits::NODES - 3);
    let mut engine = load(Language::core(), program("fun x : Int => 1").replace(&[0], body));
    let error = engine.run("insert .0 0 + (0 + @)").unwrap_err();
    assert!(error.message.contains("the number of nodes"), "{error}");
    engine.run("insert .0 0 + @").unwrap();
}

#[test]
fn annotations() {
    let count = limits::ANNOTATIONS / limits::TYPE_SIZE;
    let text = format!("let y : ?1 = ? in {} 0", "let x : ?0 = ? in ".repeat(count - 1));
    let sizes = [(0, limits::TYPE_SIZE), (1, limits::TYPE_SIZE - 1)];
    let solution = Solution::from_iter(sizes.map(|(unknown, size)| (unknown, type_of_size(size))));
    let mut engine = load(Language::core(), program(&text).solved(&solution));
    let error = engine.run("insert . let z : List Int = nil in @").unwrap_err();
    assert!(error.message.contains("all annotations"), "{error}");
    engine.run("insert . let z : Int = 0 in @").unwrap();
}

#[test]
fn unknowns() {
    let last = limits::UNKNOWN - limits::TYPE_SIZE;
    let text = |n: usize, ty: &str| format!("let a : ?{n} = ? in let b : {ty} = ? in 0");
    let fresh = format!("?{last} -> ?{}", last + 1);
    gives(&text(last - 1, "Int -> Int"), "retype b ? -> ?", &text(last - 1, &fresh));
    refuses(&text(last, "Int"), "retype b ?", "a new unknown");
}

#[test]
fn the_size_of_a_type() {
    let solution = Solution::from_iter([(0, type_of_size(limits::TYPE_SIZE - 2))]);
    let term = program("let x : ?0 = ? in 0 ~(fun y : List Int => 0) ~(fun z : Int => 0)")
        .solved(&solution);
    let calculus = Calculus::new(Language::core(), RuleSet::REPAIRED);
    let both: [AnyEditor; 2] = [
        Box::new(load(Language::core(), term.clone())),
        Box::new(Editor::reference(calculus, Order::First, term)),
    ];
    for mut editor in both {
        let error = editor.run("copy y y.0\npaste x.0").unwrap_err();
        assert!(error.message.contains("size of a type"), "{error}");
        editor.run("copy z z.0\npaste x.0").unwrap();
    }
}
