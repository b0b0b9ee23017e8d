//! What the browser editor decides: where the cursor goes, what typing offers, how a program is
//! drawn, and each step of an edit. A request comes in and a reply goes out, both as JSON.
//!
//! The library does no I/O. Its [`Host`] has the clock and the threads, and a [`Storage`] the file.
//!
//! ```
//! use std::time::Duration;
//!
//! use pantograph_spec::{Calculus, Language, RuleSet};
//! use pantograph_workbench::{Host, Workbench};
//!
//! struct Frozen;
//! impl Host for Frozen {
//!     fn now(&self) -> Duration {
//!         Duration::ZERO
//!     }
//! }
//!
//! let calculus = Calculus::new(Language::core(), RuleSet::REPAIRED);
//! let workbench = Workbench::open(Frozen, calculus, "sum.pg", "1 + 2", None)?;
//! let typed = r#"{"revision": 0, "action": {"do": "accept", "text": "* 10", "choice": 0}}"#;
//! workbench.answer("view", typed)?;
//! assert_eq!(workbench.answer("text", "{}")?, r#"{"text":"(1 + 2) * 10\n"}"#);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod actions;
mod bounds;
mod changes;
mod comments;
mod cursor;
mod declarations;
mod examples;
mod find;
mod history;
mod host;
mod lessons;
mod offers;
mod printout;
mod readings;
mod requests;
mod run;
mod session;
mod stepper;
mod stored;
mod view;
mod wording;

#[doc(hidden)]
pub use bounds::Bounds;
pub use host::{Host, Storage};
pub use requests::{Rejection, Workbench};
