//! An incremental engine for the repaired rules of the Pantograph calculus: an edit visits only
//! what it changes, and gives the same program as the reference interpreter in `pantograph-spec`.
//!
//! ```
//! let mut editor = pantograph_engine::open("let f = fun x : Int => x in f 1")?;
//! editor.run("insert f.0 fun b : Bool => @")?;
//! assert_eq!(editor.text(), "let f : Bool -> Int -> Int = fun b : Bool => fun x : Int => x in f ? 1");
//! editor.run("undo")?;
//! assert_eq!(editor.text(), "let f : Int -> Int = fun x : Int => x in f 1");
//! # Ok::<(), pantograph_engine::spec::Error>(())
//! ```

mod arena;
mod context_diff;
mod deltas;
mod document;
mod interpreter;
mod propagate;
mod rules;
mod substitution;
mod tidy;
mod types;
mod work_lists;

pub use arena::{Arena, Footprint};
pub use pantograph_spec as spec;
use pantograph_spec::{
    Calculus, Document, Editor, Language, Order, Packed, Program, Result, RuleSet,
};

/// An editor on the engine. [`Editor`] has its methods.
pub type Engine = Editor<Arena>;

/// An editor on whichever interpreter [`editor`] has chosen.
pub type AnyEditor = Editor<dyn Document + Send>;

/// Reads a program of the core language, and opens it.
///
/// ```
/// let mut editor = pantograph_engine::open("cons 1 nil")?;
/// editor.run("insert . cons 0 @")?;
/// assert_eq!(editor.text(), "cons 0 (cons 1 nil)");
/// # Ok::<(), pantograph_spec::Error>(())
/// ```
pub fn open(text: &str) -> Result<Engine> {
    let program = Language::core().read_packed(text)?;
    Ok(Editor::over(program, |program| Arena::new(Language::core(), None, program)))
}

/// Opens a well-typed program of `language`, without boundaries.
///
/// ```
/// use pantograph_engine::spec::Language;
///
/// let boxes = Language::read("type Box 1\nrule box: |- A ==> Box A")?;
/// let mut editor = pantograph_engine::load(boxes.clone(), boxes.read_program("box[1]")?);
/// editor.run("insert .0 @ < 2")?;
/// assert_eq!(editor.program().ty.to_string(), "Box Bool");
/// # Ok::<(), pantograph_spec::Error>(())
/// ```
pub fn load(language: Language, program: impl Into<Program>) -> Engine {
    Editor::over(program.into().into(), |program| Arena::new(language, None, program))
}

/// Whether the engine's rules are exactly those of a calculus: `repaired`, with no rule altered.
///
/// ```
/// use pantograph_engine::spec::{Calculus, Language, RuleSet};
///
/// let repaired = Calculus::new(Language::core(), RuleSet::REPAIRED);
/// assert!(pantograph_engine::implements(&repaired));
/// assert!(!pantograph_engine::implements(&repaired.altered(|rule| rule.conditions.clear())));
/// ```
pub fn implements(calculus: &Calculus) -> bool {
    calculus.rule_set() == Some(RuleSet::REPAIRED)
}

/// Opens a program under any rules, on the fastest interpreter that has exactly those. Each gives
/// the result of the reference interpreter in the order [`Order::First`].
///
/// | Rules | Interpreter |
/// | --- | --- |
/// | those that the engine [`implements`] | the engine |
/// | any other [`RuleSet`], or a [step file](Calculus::read) | one that rewrites the engine's arena in place, step by step |
/// | [altered](Calculus::altered) ones | the reference |
///
/// ```
/// use pantograph_engine::spec::{Calculus, Language, RuleSet};
///
/// let paper = Calculus::new(Language::core(), RuleSet::PAPER);
/// let mut editor = pantograph_engine::editor(&paper, Language::core().read_program("1")?);
/// editor.run("insert . @ + 2")?;
/// assert_eq!(editor.text(), "1 + 2");
/// # Ok::<(), pantograph_engine::spec::Error>(())
/// ```
pub fn editor(calculus: &Calculus, program: impl Into<Packed>) -> Box<AnyEditor> {
    if calculus.rule_set().is_none() && calculus.step_file().is_none() {
        return Box::new(Editor::reference(calculus.clone(), Order::First, program.into()));
    }
    let rules = (!implements(calculus)).then(|| rules::Rules::new(calculus));
    Box::new(Editor::over(program.into(), |it| Arena::new(calculus.language().clone(), rules, it)))
}
