//! What the manual promises of each command, as an oracle that shares no code with the editor.
//!
//! The [`Ledger`] keeps a sketch of each program, its own clipboard and its own names for binders.
//! For a command it works out the promised program (`expected`), finds each node of that in the
//! real result (`pairing`), and then judges variables, comments, types and the value.

mod arguments;
mod binding;
mod clipboard;
mod comments;
mod data;
mod edit;
mod expected;
mod formatting;
mod meaning;
mod pairing;
mod scan;
mod sketch;
#[cfg(test)]
mod tests;
mod types;

use pantograph_spec::{Command, Error, ErrorKind, FormId, Language, Rule, Term};

use crate::verify::Property;
use clipboard::Clipboard;
pub(crate) use data::check_data_edit;
use edit::Edit;
use expected::{Expected, Surgeon};
pub(crate) use formatting::check_formatting;
use pairing::{Leeway, Pairing};
pub(crate) use scan::Scan;
use sketch::{Identity, Sketch};

/// Why a promise is not known to be kept.
#[derive(Debug)]
pub(crate) enum Doubt {
    Broken(String),
    /// A limit was reached.
    Undecided(String),
}

/// Each property that a command put to the test, and how it fared.
pub(crate) type Judgements = Vec<(Property, Result<(), Doubt>)>;

/// What the editor did with a command that it accepted.
pub(crate) struct Observed<'a> {
    /// The program after it, with ids.
    pub program: &'a Term,
    /// The rules that fired.
    pub rules: &'a [Rule],
    pub has_warned: bool,
}

/// The oracle's account of a session.
pub(crate) struct Ledger<'a> {
    language: &'a Language,
    history: Vec<Sketch>,
    present: usize,
    clipboard: Clipboard,
    identities: Identity,
    /// Whether a result could not be paired, so that its binders are not known.
    has_lost_track: bool,
}

impl<'a> Ledger<'a> {
    /// Opens a program that has its ids.
    pub fn new(language: &'a Language, program: &Term) -> Ledger<'a> {
        let mut identities = Identity::default();
        Ledger {
            language,
            history: vec![Sketch::of(language, program, &mut identities)],
            present: 0,
            clipboard: Clipboard::default(),
            identities,
            has_lost_track: false,
        }
    }

    fn expect(&mut self, command: &Command) -> Option<Expected> {
        let Ledger { language, history, present, clipboard, identities, .. } = self;
        Surgeon { language, before: &history[*present], clipboard, identities }.expect(command)
    }

    /// Judges a refusal. Text may be refused for its types, which the oracle does not infer.
    pub fn refused(&mut self, command: &Command, error: &Error, rules: &[Rule]) -> Judgements {
        use Command::{Annotate, Fill, Insert, Replace, Retype};
        let has_text =
            matches!(command, Insert(..) | Fill(..) | Replace(..) | Annotate(..) | Retype(..));
        let has_text = has_text || matches!(command, Command::Data(_));
        if self.has_lost_track || has_text || error.kind == ErrorKind::Limit {
            return vec![];
        }
        let is_allowed = self.can_go(command)
            || (self.expect(command).is_some() && !self.removes_destination(command, rules));
        let judgement = match is_allowed {
            true => {
                Err(Doubt::Broken(format!("the manual allows this, but it is refused: {error}")))
            }
            false => Ok(()),
        };
        vec![(Property::Commands, judgement)]
    }

    /// Whether the command is a `move` to a node of a kind that one of these rules removes.
    fn removes_destination(&self, command: &Command, rules: &[Rule]) -> bool {
        let (Command::Move(.., to), before) = (command, &self.history[self.present]) else {
            return false;
        };
        match expected::find(before, to).and_then(|part| before[part].node.form()) {
            Some(FormId::FUN) => rules.contains(&Rule::DeleteAbsDown),
            Some(FormId::APP | FormId::HOLE) => rules.contains(&Rule::DeleteApp),
            _ => false,
        }
    }

    fn can_go(&self, command: &Command) -> bool {
        match command {
            Command::Undo => self.present > 0,
            Command::Redo => self.present + 1 < self.history.len(),
            _ => false,
        }
    }

    /// Judges a command that was accepted, and records it. That `undo` and `redo` give the right
    /// programs is the property `undo`.
    pub fn accepted(&mut self, command: &Command, observed: &Observed) -> Judgements {
        // Its sketches are all in one language.
        self.has_lost_track |= matches!(command, Command::Data(_));
        if self.has_lost_track {
            return vec![];
        }
        if self.can_go(command) {
            self.present =
                if *command == Command::Undo { self.present - 1 } else { self.present + 1 };
            self.clipboard.forget_source();
            return vec![];
        }
        let judged = match (self.expect(command), command) {
            (None, _) => Err((Property::Commands, "the manual does not allow this".into())),
            (Some(_), Command::Copy(outer, inner)) => {
                self.clipboard =
                    Clipboard::copy(&self.history[self.present], outer, inner.as_ref());
                Ok(vec![])
            }
            (Some(expected), _) => self.edit(command, expected, observed),
        };
        self.has_lost_track = judged.is_err();
        judged.unwrap_or_else(|(property, reason)| vec![(property, Err(Doubt::Broken(reason)))])
    }

    /// An error is a failure after which the result cannot be followed any further.
    fn edit(
        &mut self,
        command: &Command,
        expected: Expected,
        observed: &Observed,
    ) -> Result<Judgements, (Property, String)> {
        let mut actual = Sketch::of(self.language, observed.program, &mut self.identities);
        let before = &self.history[self.present];
        let destination = meaning::destination(before, command);
        let leeway = Leeway {
            rules: observed.rules,
            fills: matches!(command, Command::Fill(..) | Command::Replace(..)),
            reorders: destination.is_some(),
            before,
        };
        let pairing = pairing::pair(&expected.sketch, &actual, &leeway).map_err(|part| {
            let (place, term) = (expected.sketch.place(part), &expected.sketch[part].node);
            let term = self.language.show(term);
            (Property::NothingLost, format!("the node of `{term}` should be at {place}"))
        })?;
        let binders =
            |(e, a): (usize, usize)| actual[a].binders.iter().zip(&expected.sketch[e].binders);
        actual
            .identify(&pairing.pairs().flat_map(binders).map(|(&new, &old)| (new, old)).collect());

        let edit = Edit {
            language: self.language,
            clipboard: &self.clipboard,
            command,
            before,
            expected: &expected,
            actual: &actual,
            pairing: &pairing,
            destination,
            has_warned: observed.has_warned,
        };
        let judgements = edit.judge();
        self.record(command, &expected, actual, &pairing);
        Ok(judgements)
    }

    fn record(
        &mut self,
        command: &Command,
        expected: &Expected,
        actual: Sketch,
        pairing: &Pairing,
    ) {
        self.clipboard.forget_source();
        if let Command::Cut(outer, inner) = command {
            let (before, id) =
                (&self.history[self.present], expected.sketch[expected.focus].node.id);
            let kept = actual.parts.iter().position(|part| part.node.id == id);
            let left = kept.or(pairing.actual[expected.focus]);
            self.clipboard = Clipboard::cut(before, outer, inner.as_ref(), left);
        }
        self.present += 1;
        self.history.splice(self.present.., [actual]);
    }
}
