//! The example that calls for each repair. Most repairs mend an unwanted result, not a theorem,
//! so no other property would miss them.

use pantograph_spec::{Calculus, Editor, Order, Repair, Script};

use super::Property;
use super::outcome::Outcome;
use crate::generate::Case;
use crate::graph::{StateGraph, set_up};

/// The repair, a program, an edit and the intended result. The paper's own examples come first.
const EXAMPLES: [(Repair, &str, &str, &str); 9] = [
    (
        Repair::Roles,
        "let f : Int -> Int = ? in let y : Bool = { f 1 : Int / Bool } in 0",
        "delete .1.0 .1.0.0",
        "let f : Int -> Int = ? in let y : Int = f 1 in 0",
    ),
    (
        Repair::InsertApp,
        "(fun x : Int => x) 10",
        "insert .1 fun y : Bool => @",
        "(fun x : Bool -> Int => x ?) (fun y : Bool => 10)",
    ),
    (
        Repair::Wait,
        "let f : Int -> Int = fun x : Int => f x in 0",
        "annotate .0 +[Bool -> [Int]]",
        "let f : (Bool -> Int) -> Int = fun x : Bool -> Int => f x in 0",
    ),
    (
        Repair::KeepAbs,
        "fun x : Int => x",
        "insert .0 fun y : Int => @",
        "fun x : Int => fun y : Int => x",
    ),
    (
        Repair::Builtins,
        "let l : List Int = cons ? nil in 0",
        "annotate . List (Int / Bool)",
        "let l : List Bool = cons ? nil in 0",
    ),
    (
        Repair::FreeNeutral,
        "let y : Int = ($x : Int) in 0",
        "annotate . (Int / Bool)",
        "let y : Bool = { ($x : Int) : Int / Bool } in 0",
    ),
    (
        Repair::Narrow,
        "let f : List Int -> List Bool = ? in match (nil : List Int) with | nil => 0 | cons h t => 1",
        "insert .1.0 f @",
        "let f : List Int -> List Bool = ? in match f nil with | nil => 0 | cons h t => 1",
    ),
    (
        Repair::Absorb,
        "let g : Int = { fun b : Bool => 1 : Bool -> Int / Int } in 0",
        "annotate . +[Bool -> [Int]]",
        "let g : Bool -> Int = fun b : Bool => 1 in 0",
    ),
    (
        Repair::Tidy,
        "let x : Int = { true : Bool / Int } in 0",
        "annotate . (Int / Bool)",
        "let x : Bool = true in 0",
    ),
];

/// Enough for the whole graph of each example, under every rule set.
const MOST_STATES: usize = 5_000;

/// One outcome for each example: every order of steps has to give the intended program.
pub(super) fn check(calculus: &Calculus) -> impl Iterator<Item = Outcome> {
    EXAMPLES.into_iter().map(|(repair, program, edit, intended)| {
        let read = |text| calculus.language().read_program(text).expect("an example reads").term;
        let script = Script::read(edit).expect("an example reads").commands().cloned().collect();
        let (case, intended) = (Case { program: read(program), script }, read(intended));
        let mut editor = Editor::reference(calculus.clone(), Order::First, case.program.clone());
        let start = set_up(&mut editor, &case.script[0]).ok().flatten();
        let graph = start.map(|start| StateGraph::build(calculus, start, MOST_STATES));
        let forms = graph.map_or(vec![], |graph| graph.normal_forms());

        let (mut out, name) = (Outcome::default(), repair.name());
        let results: Vec<_> = forms.into_iter().filter_map(|form| form.program).collect();
        out.require(Property::Examples, !results.is_empty(), || {
            format!("the example of `{name}` gives no program")
        });
        for result in results {
            out.require(Property::Examples, result.same_as(&intended), || {
                let [result, intended] = [&result, &intended].map(|t| calculus.language().show(t));
                format!("the example of `{name}` gives `{result}`\nand not `{intended}`")
            });
        }
        out.blame(|| case.clone());
        out
    })
}
