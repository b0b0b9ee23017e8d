//! The paper's examples, the counterexamples and the lessons, embedded in the binary.

use pantograph_spec::{Language, Program, Repair, Result, RuleSet, Script};
use serde::Serialize;

use crate::lessons::{LESSONS, Lesson};

type Files = &'static [(&'static str, &'static str)];

const EXAMPLES: Files = include!(concat!(env!("OUT_DIR"), "/examples.rs"));
const COUNTEREXAMPLES: Files = include!(concat!(env!("OUT_DIR"), "/counterexamples.rs"));

/// The name, the title, and what to try.
const TOUR: [(&str, &str, &str); 8] = [
    (
        "add-parameter",
        "Add a parameter (§3, example 1)",
        "Click `fun`, type `fun f : Bool -> Bool => @` and press Enter. Each call gets a hole.",
    ),
    (
        "change-mapped-function",
        "Change the mapped function (§3, example 2)",
        "Click the type of `f`, type `Int -> @` and press Enter. Watch what happens to `not`.",
    ),
    (
        "delete-parameter",
        "Delete a parameter (§3, example 3)",
        "Drag from `fun f` to `fun l`, and press Delete. Nothing that you wrote is lost.",
    ),
    (
        "replace-type",
        "Replace a type (§3, example 4)",
        "Click the type of `f`, type `Bool -> Int` and press Enter. What no longer fits is marked.",
    ),
    (
        "delete-error",
        "Delete an error boundary (§3, example 5)",
        "Click the `{` before `f h`, and press Delete. The type of `map` gives way.",
    ),
    (
        "section-4",
        "Follow a diff (§4)",
        "Click `10`, type `fun y : Bool => @` and press Enter. Then F8 shows each step.",
    ),
    (
        "move-selection",
        "Cut and paste a selection (§2)",
        "Drag from `append` to `large` after it, and cut. Alt+↑ goes to the call of `filter`: paste there.",
    ),
    (
        "reverse",
        "Write `reverse` from a hole (§6)",
        "Press Tab, type `fun`, Tab, a name, Tab, `match`, and so on. Each Tab finds the next hole.",
    ),
];

#[derive(Clone, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Example {
    pub name: &'static str,
    title: String,
    tip: String,
    pub is_counterexample: bool,
    pub lesson: Option<Lesson>,
    #[serde(skip)]
    pub rules: RuleSet,
    #[serde(skip)]
    texts: (&'static str, &'static str),
}

impl Example {
    pub fn program(&self) -> Result<Program> {
        Language::core().read_program(self.texts.0)
    }

    pub fn script(&self) -> Result<Script> {
        Script::read(self.texts.1)
    }
}

/// The program and the script of this name.
fn texts(files: Files, name: &str) -> Option<(&'static str, &'static str)> {
    let text = |file: String| Some(files.iter().find(|(it, _)| *it == file)?.1);
    text(format!("{name}.pg")).zip(text(format!("{name}.script")))
}

fn all() -> impl Iterator<Item = Example> {
    let tour = TOUR.into_iter().filter_map(|(name, title, tip)| {
        let (title, tip, texts) = (title.into(), tip.into(), texts(EXAMPLES, name)?);
        Some(Example {
            name,
            title,
            tip,
            is_counterexample: false,
            lesson: None,
            rules: RuleSet::REPAIRED,
            texts,
        })
    });
    let mut names: Vec<_> =
        COUNTEREXAMPLES.iter().filter_map(|(file, _)| file.strip_suffix(".pg")).collect();
    names.sort_by_key(|&name| (!name.starts_with("confluence"), name));
    let lessons = LESSONS.into_iter().map(|lesson| Example {
        name: lesson.name,
        title: lesson.title.into(),
        tip: lesson.task.into(),
        is_counterexample: false,
        lesson: Some(lesson),
        rules: lesson.rules(),
        texts: (lesson.program, ""),
    });
    tour.chain(names.into_iter().filter_map(counterexample)).chain(lessons)
}

/// Its script opens with comments: what goes wrong, `rules:` and `breaks:`.
fn counterexample(name: &'static str) -> Option<Example> {
    let texts = texts(COUNTEREXAMPLES, name)?;
    let comments = || texts.1.lines().map_while(|line| line.strip_prefix("-- "));
    let field = |key: &str| comments().find_map(|line| line.strip_prefix(key));
    let options = field("rules: ")?;
    let base = if options.contains("--rules paper") { RuleSet::PAPER } else { RuleSet::REPAIRED };
    let without = options.split([' ', ',']).filter_map(|word| word.parse::<Repair>().ok());
    let story =
        comments().filter(|line| !line.starts_with("rules: ") && !line.starts_with("breaks: "));
    let breaks = field("breaks: ").map(|it| format!(" It breaks {}", it.replace(' ', ", ")));
    let story = story.collect::<Vec<_>>().join(" ");
    Some(Example {
        name,
        title: name.into(),
        tip: breaks.map_or(story.clone(), |breaks| format!("{story}{breaks} under `{options}`.")),
        is_counterexample: true,
        lesson: None,
        rules: without.fold(base, RuleSet::without),
        texts,
    })
}

pub fn named(name: &str) -> Option<Example> {
    all().find(|example| example.name == name)
}

#[derive(Serialize)]
pub struct Menu {
    examples: Vec<Example>,
    /// The name of each repair, and what it does.
    repairs: Vec<(&'static str, &'static str)>,
}

/// The repairs that the page can switch, with `wait` as its three clauses.
pub fn switches() -> impl Iterator<Item = Repair> {
    let others = Repair::ALL.iter().filter(|&&repair| repair != Repair::Wait);
    Repair::CLAUSES.iter().chain(others).copied()
}

pub fn menu() -> Menu {
    let repairs = switches().map(|repair| (repair.name(), purpose(repair)));
    Menu { examples: all().collect(), repairs: repairs.collect() }
}

fn purpose(repair: Repair) -> &'static str {
    match repair {
        Repair::Wait1 => "A change of type waits for the boundaries inside it.",
        Repair::Wait2 => "A down boundary waits outside a call whose function is still changing.",
        Repair::Wait3 => "An echo waits directly inside another boundary.",
        Repair::Roles => "Neutral-Error goes by where a boundary was born, not by where it stands.",
        Repair::InsertApp => "Insert-App does not apply a function that you have just written.",
        Repair::KeepAbs => "Delete-Abs ↑ is dropped, so that your parameters stay.",
        Repair::Builtins => "A change of type passes through a built-in such as `cons`.",
        Repair::FreeNeutral => "A free variable keeps its type, so that it can bind again.",
        Repair::Narrow => "A replacement covers only the parts of two types that differ.",
        Repair::Absorb => "An error boundary takes in a change of type that may resolve it.",
        Repair::Tidy => "Marks with nothing left to say are removed at the end.",
        Repair::FallthroughContext => "A change of context that cannot rise is sent back down.",
        _ => "",
    }
}
