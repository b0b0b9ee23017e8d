//! One command, ready to be judged.

use pantograph_spec::{Command, FormId, Language, Place};

use super::clipboard::Clipboard;
use super::expected::Expected;
use super::formatting::check_lines;
use super::meaning::Destination;
use super::pairing::Pairing;
use super::sketch::Sketch;
use super::{Doubt, Judgements};
use crate::verify::Property;

/// A command, with the promised program and the real one, whose binders have the same identities.
pub(super) struct Edit<'a> {
    pub language: &'a Language,
    pub clipboard: &'a Clipboard,
    pub command: &'a Command,
    pub before: &'a Sketch,
    pub expected: &'a Expected,
    pub actual: &'a Sketch,
    pub pairing: &'a Pairing,
    pub destination: Option<Destination>,
    pub has_warned: bool,
}

impl Edit<'_> {
    pub fn place(&self, actual: usize) -> Place {
        self.actual.place(actual)
    }

    pub fn judge(&self) -> Judgements {
        let judged =
            |property, result: Result<(), String>| (property, result.map_err(Doubt::Broken));
        let has_remarks = self.expected.sketch.parts.iter().any(|part| !part.remarks.is_empty());
        let mut judgements = vec![
            judged(Property::NothingLost, self.check_parameters_keep_arguments()),
            judged(Property::Binding, self.check_binding()),
            judged(Property::Commands, self.check_types()),
        ];
        if has_remarks || self.before.page.has_comments() || self.actual.page.has_comments() {
            judgements.push(judged(Property::Comments, self.check_comments()));
        }
        if let Command::Rename(..) = self.command {
            let print = |sketch: &Sketch| self.language.printer().print(sketch.term()).text;
            judgements.push(judged(
                Property::Comments,
                check_lines(&print(self.before), &print(self.actual)),
            ));
        }
        judgements.extend(self.check_meaning().map(|result| (Property::Meaning, result)));
        judgements
    }

    /// The claim is for the commands that add or remove parameters and nothing else.
    fn check_parameters_keep_arguments(&self) -> Result<(), String> {
        let sketch = &self.expected.sketch;
        let taken = self.expected.taken.map_or(vec![], |(o, i)| self.before.under(o, Some(i)));
        let mut edited = taken.into_iter().chain(self.before.parts.len()..sketch.parts.len());
        let applies = match self.command {
            Command::Annotate(..) | Command::Retype(..) => true,
            Command::Insert(..) | Command::Delete(..) | Command::Cut(_, Some(_)) => {
                edited.all(|part| sketch[part].is(FormId::FUN))
            }
            _ => self.destination == Some(Destination::Neighbours),
        };
        if applies { self.check_arguments() } else { Ok(()) }
    }
}
