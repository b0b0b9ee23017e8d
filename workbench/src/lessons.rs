//! The lessons: each is a small program, a task, a hint, and a check that the task is done.

use pantograph_spec::{Language, RuleSet};
use serde::Serialize;

use crate::session::Session;

#[derive(Clone, Copy, Serialize)]
pub struct Lesson {
    #[serde(skip)]
    pub name: &'static str,
    #[serde(skip)]
    pub title: &'static str,
    #[serde(skip)]
    pub task: &'static str,
    hint: &'static str,
    #[serde(skip)]
    pub program: &'static str,
    #[serde(skip)]
    goal: Goal,
}

#[derive(Clone, Copy)]
enum Goal {
    /// This program, apart from comments and layout.
    Program(&'static str),
    /// The stepper has been taken to two different results of one edit.
    TwoResults,
}

pub const LESSONS: [Lesson; 10] = [
    Lesson {
        name: "lesson-holes",
        title: "Fill a hole",
        task: "A program here is always well typed, and what is still missing is a hole, `?`. Fill this one with `width`.",
        hint: "Tab goes to the next hole. Type `w`, and press Enter to take `width` from the list.",
        program: "let width = 6 in\nlet height = 7 in\n? * height",
        goal: Goal::Program("let width = 6 in let height = 7 in width * height"),
    },
    Lesson {
        name: "lesson-wrapping",
        title: "Wrap a term",
        task: "What you type at a term goes around it. Turn `price` into `price * 3`.",
        hint: "Go to the last line with ↓, type `* 3` and press Enter. To say where the term goes, write `@`, as in `@ * 3`.",
        program: "let price = 5 in\nprice",
        goal: Goal::Program("let price = 5 in price * 3"),
    },
    Lesson {
        name: "lesson-selections",
        title: "Delete a selection",
        task: "A selection is a term without one of its parts: a one-hole context. Delete the `if`, and keep only `20`.",
        hint: "Shift+↓ selects the `if`, and its last part stays. Shift+← chooses the part before. Then press Delete.",
        program: "if 1 < 2 then 20 else 30",
        goal: Goal::Program("20"),
    },
    Lesson {
        name: "lesson-contexts",
        title: "Cut and paste a context",
        task: "A selection can be pasted around another term. Take `not` away from `rain`, and put it around `sun`.",
        hint: "On the call `not rain`, press Shift+↓ and Ctrl+X. Go to `sun`, and press Ctrl+V.",
        program: "fun rain : Bool => fun sun : Bool => not rain && sun",
        goal: Goal::Program("fun rain : Bool => fun sun : Bool => rain && not sun"),
    },
    Lesson {
        name: "lesson-parameters",
        title: "Add a parameter",
        task: "Give `scale` a first parameter `by : Int`. Its type follows, and each call gets a hole: fill both with `2`.",
        hint: "On `fun`, type `fun by : Int =>` and press Enter. Tab goes to each new hole.",
        program: "let scale = fun n : Int => 10 * n in\nscale (scale 4)",
        goal: Goal::Program(
            "let scale = fun by : Int => fun n : Int => 10 * n in scale 2 (scale 2 4)",
        ),
    },
    Lesson {
        name: "lesson-reordering",
        title: "Reorder parameters",
        task: "Make `b` the first parameter of `minus`. The arguments change places too, so the value stays.",
        hint: "On `fun b`, press Shift+↓ to select it and Ctrl+M to pick it up. Go to `fun a`, and press Enter.",
        program: "let minus = fun a : Int => fun b : Int => a - b in\nminus 9 4",
        goal: Goal::Program("let minus = fun b : Int => fun a : Int => a - b in minus 4 9"),
    },
    Lesson {
        name: "lesson-types",
        title: "Change a type",
        task: "Change the type of `count` to `Bool -> Int`. Its definition gains a parameter, and its use a hole: fill that with `true`.",
        hint: "On `Int`, type `Bool -> @` and press Enter. The `@` is the type that was there.",
        program: "let count : Int = 3 in\ncount + 1",
        goal: Goal::Program("let count = fun _ : Bool => 3 in count true + 1"),
    },
    Lesson {
        name: "lesson-marks",
        title: "Resolve a mark",
        task: "What does not fit is kept, in a mark: here a `Bool` stands where an `Int` was. Delete the mark, and the type of `big` gives way.",
        hint: "Tab goes to marks as well as holes. On the mark, press Delete.",
        program: "let big : Int = { 100 > 10 } in\n0",
        goal: Goal::Program("let big : Bool = 100 > 10 in 0"),
    },
    Lesson {
        name: "lesson-data",
        title: "Grow a data type",
        task: "Give `Shape` the constructor `dot`. The `match` gets an arm with a hole: fill it with `0`.",
        hint: "In the side panel, type `dot` at “+ constructor” and press Enter. F6 goes there and back.",
        program: "data Shape = square Int in\nmatch square 4 with | square side => side * side",
        goal: Goal::Program(
            "data Shape = square Int | dot in match square 4 with square side => side * side | dot => 0",
        ),
    },
    Lesson {
        name: "lesson-two-results",
        title: "Watch the printed rules give two results",
        task: "This lesson uses the paper's rules as printed. Change the type of `x` to `Bool -> Int`, and follow the steps to two different ends.",
        hint: "On the type of `x`, type `Bool -> @` and press Enter. F8 shows the steps, and End their result. The graph below lists both results: choose the other.",
        program: "let f : Int -> Int = fun x : Int => f x in\n0",
        goal: Goal::TwoResults,
    },
];

impl Lesson {
    pub fn rules(&self) -> RuleSet {
        if matches!(self.goal, Goal::TwoResults) { RuleSet::PAPER } else { RuleSet::REPAIRED }
    }

    pub fn is_done(&self, session: &Session) -> bool {
        let printout = session.printout();
        match self.goal {
            Goal::TwoResults => session.replay().is_ok_and(|replay| replay.has_shown_two_results()),
            Goal::Program(text) => {
                let goal = Language::core().read_program(text);
                goal.is_ok_and(|goal| {
                    Language::core().show(&goal.term) == printout.language.show(&printout.program())
                })
            }
        }
    }
}
