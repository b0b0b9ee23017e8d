//! What the workbench asks of the world around it.

use std::time::Duration;

use crate::Bounds;

/// The clock, and somewhere to work in the background. A host with one thread needs only a clock.
pub trait Host: Send + Sync {
    /// The time since some fixed moment. Revisions count from it, so that a page does not take a
    /// workbench that was started again for the old one.
    fn now(&self) -> Duration;

    /// Does work that no reply has to wait for.
    fn later(&self, work: Box<dyn FnOnce() + Send>) {
        work();
    }

    /// Does two pieces of work, side by side if it can, and returns when both are done.
    fn both(&self, first: &mut (dyn FnMut() + Send), second: &mut dyn FnMut()) {
        first();
        second();
    }

    /// Limits below the library's, for a host with a small stack or one thread.
    #[doc(hidden)]
    fn bounds(&self) -> Option<Bounds> {
        None
    }

    /// Lets tests choose how many nodes of a long program are printed together.
    #[doc(hidden)]
    fn section_nodes(&self) -> Option<usize> {
        None
    }

    /// Tells of each part of a program that is printed, so that tests can count the cost.
    #[doc(hidden)]
    fn has_printed(&self, _nodes: usize) {}
}

/// Where the user's program is kept. Something else may change it there at any time. An error is
/// a reason to show to the user, such as "it is gone".
pub trait Storage: Send {
    /// Whether it may have changed since this was last asked. The page asks every second.
    fn may_have_changed(&mut self) -> bool {
        true
    }

    /// Whether a write is sure to be refused.
    fn is_read_only(&self) -> bool {
        false
    }

    /// The text that it holds, with LF for every line end.
    fn read(&mut self) -> Result<String, String>;

    /// Stores a printed program, and gives the text that [`Storage::read`] would now give.
    fn write(&mut self, program: &str) -> Result<String, String>;
}
