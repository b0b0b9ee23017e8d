//! The oracle's clipboard, and what it means to paste in place.

use pantograph_spec::{Command, Place};

use super::expected::{Clip, find};
use super::sketch::Sketch;

#[derive(Default)]
pub(super) struct Clipboard {
    pub clip: Option<Clip>,
    /// Where the clip came from, if the last command took it.
    source: Option<Source>,
}

enum Source {
    Copied(usize),
    /// The place as the cut spelled it, and the term that the cut left, unless that is gone.
    Cut(Place, Option<usize>),
}

fn clip(program: &Sketch, outer: &Place, inner: Option<&Place>) -> Option<Clip> {
    let hole = inner.and_then(|inner| find(program, inner));
    Some(Clip { program: program.clone(), top: find(program, outer)?, hole })
}

impl Clipboard {
    pub fn copy(program: &Sketch, outer: &Place, inner: Option<&Place>) -> Clipboard {
        let source = find(program, outer).map(Source::Copied);
        Clipboard { clip: clip(program, outer, inner), source }
    }

    /// `left` is the hole that the cut left, or the term that was inside the context.
    pub fn cut(
        before: &Sketch,
        outer: &Place,
        inner: Option<&Place>,
        left: Option<usize>,
    ) -> Clipboard {
        Clipboard {
            clip: clip(before, outer, inner),
            source: Some(Source::Cut(outer.clone(), left)),
        }
    }

    /// Another command has come between the clip and its paste.
    pub fn forget_source(&mut self) {
        self.source = None;
    }

    pub fn holds_context(&self) -> bool {
        self.clip.as_ref().is_some_and(|clip| clip.hole.is_some())
    }

    pub fn has_just_cut(&self) -> bool {
        matches!(self.source, Some(Source::Cut(..)))
    }

    /// Whether the command is a paste in place, directly after its cut.
    pub fn restores(&self, before: &Sketch, command: &Command) -> bool {
        let (Command::Paste(place), Some(Source::Cut(outer, left))) = (command, &self.source)
        else {
            return false;
        };
        place == outer || left.is_some() && find(before, place) == *left
    }

    /// Whether the command pastes a term over itself, directly after its copy.
    pub fn pastes_over_source(&self, before: &Sketch, command: &Command) -> bool {
        let (Command::Paste(place), Some(Source::Copied(source))) = (command, &self.source) else {
            return false;
        };
        !self.holds_context() && find(before, place) == Some(*source)
    }
}
