//! The calculus of *Pantograph: A Fluid and Typed Structure Editor* (Prinz, Blanchette and
//! Lampropoulos, POPL 2025) as an executable specification, both as printed and repaired.
//!
//! ```
//! use pantograph_spec::{Calculus, Editor, Language, Order, RuleSet};
//!
//! let program = Language::core().read_program("(fun x : Int => x) 10")?;
//! let calculus = Calculus::new(Language::core(), RuleSet::REPAIRED);
//! let mut editor = Editor::reference(calculus, Order::First, program);
//! editor.run("insert .1 fun y : Bool => @")?;
//! assert_eq!(editor.text(), "(fun x : Bool -> Int => x ?) (fun y : Bool => 10)");
//! # Ok::<(), pantograph_spec::Error>(())
//! ```
//!
//! | In the paper | Here |
//! | --- | --- |
//! | §5.1 trees, typing rules, terms | [`Tree`], [`Language`], [`Term`] |
//! | §5.2 diffs | [`Diff`], [`ContextDiff`] |
//! | §5.3 boundaries and edits | [`Boundary`], [`OneHoleContext`], [`Calculus::set_up_insert`] |
//! | §5.4, §5.5 step rules | [`Rule`], [`Calculus::steps`], [`Repair`] |
//! | §2 zipper editing | [`Editor`], [`Command`] |

mod calculus;
mod editor;
mod error;
mod evaluator;
pub mod limits;
mod remarks;
mod syntax;

pub use calculus::boundary::{Boundary, Role};
pub use calculus::diff::{ContextDiff, Diff, Shared, VarChange, VarDiff};
pub use calculus::interpreter::{Order, Watcher};
#[doc(hidden)]
pub use calculus::language::data::{Constructor, DataType, Field, Prelude};
pub use calculus::language::{Form, FormId, Language, Notation, Premise};
pub use calculus::name::Name;
pub use calculus::rules::schema::Condition;
#[doc(hidden)]
pub use calculus::rules::{ByRule, pattern};
pub use calculus::rules::{Calculus, Repair, Rule, RuleSet, Step, schema};
pub use calculus::setup::OneHoleContext;
pub use calculus::term::{Binder, Head, Node, NodeId, Term, Var};
pub use calculus::tree::{Label, Solution, Tree, TreeStep};
#[doc(hidden)]
pub use editor::{Birth, Document, Edit, Extent, Past, Shortcuts, Version};
pub use editor::{
    Change, Clip, Command, Completion, DataEdit, Editor, Note, Place, Reference, Script, Warning,
};
#[doc(hidden)]
pub use error::brief;
pub use error::{Error, ErrorKind, Result, Span};
pub use evaluator::{Cause, Evaluator, Partial, Reached, Stop};
pub use remarks::Comments;
#[doc(hidden)]
pub use remarks::{Breaks, Remarks};
#[doc(hidden)]
pub use syntax::is_state;
#[doc(hidden)]
pub use syntax::packed::{PackedBinder, PackedHead, PackedNode, Subterm};
pub use syntax::{Lines, Packed, Printed, Printer, Program, is_saved};
