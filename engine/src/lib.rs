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
mod deltas;
mod document;
mod propagate;
mod tidy;
mod types;

pub use arena::{Arena, Footprint};
pub use pantograph_spec as spec;
use pantograph_spec::{Editor, Language, Program, Result};

/// An editor on the engine. [`Editor`] has its methods.
pub type Engine = Editor<Arena>;

/// Reads a program of the core language, and opens it.
pub fn open(text: &str) -> Result<Engine> {
    Ok(load(Language::core(), Language::core().read_program(text)?))
}

/// Opens a well-typed program of `language`, without boundaries.
pub fn load(language: Language, program: impl Into<Program>) -> Engine {
    Editor::over(program.into(), |term| Arena::new(language, &term))
}
