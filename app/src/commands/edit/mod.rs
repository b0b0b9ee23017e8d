//! `pantograph edit`.

mod report;
mod trace;

use std::io::Write;

use clap::Args;
use pantograph_checker::invariants::{Monitor, check_program};
use pantograph_engine::AnyEditor;
use pantograph_spec::{Calculus, Command, Editor, Error, ErrorKind, Order, Packed, Rule, Term};

use super::{Destination, TypeWriter, print_json};
use crate::failure::Outcome;
use crate::options::{EditInput, RuleOptions};
use report::{Report, edited, warn_about};
use trace::{Detail, Trace};

/// Run commands on a program, and print the result
#[derive(Args)]
#[command(after_help = "\
Examples:
  pantograph edit examples/map.pg -e 'insert map.0 fun i : Int => @'
  echo '(fun x : Int => x) 10' | pantograph edit - -e 'insert .1 fun y : Bool => @' --trace

Commands: insert PLACE CONTEXT, delete OUTER INNER, annotate PLACE DIFF, retype PLACE TYPE,
fill PLACE TERM, replace PLACE TERM, erase PLACE, rename PLACE NAME, cut PLACE [INNER],
copy PLACE [INNER], paste PLACE, move OUTER INNER PLACE, swap PLACE PLACE, undo, redo.
A place is `.`, a path such as `.0.1`, a binder such as `map`, `map.l` or `map.0`,
the next hole `?`, or LINE:COLUMN.")]
pub struct Edit {
    #[command(flatten)]
    input: EditInput,
    /// Write the result back to the file, unless a command fails
    #[arg(long)]
    in_place: bool,
    /// Show each step with its rule and its place, on standard error
    #[arg(long, value_name = "DETAIL", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "redexes")]
    trace: Option<Detail>,
    /// Check every invariant after every step
    #[arg(long)]
    check: bool,
    /// Use the plain reference interpreter, which is slow on a large program
    #[arg(long)]
    reference: bool,
    /// Take the reference interpreter's steps in the random order that this seed gives
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Print the result as JSON, with what each command changed
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    rules: RuleOptions,
}

impl Edit {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let (calculus, (source, scripts)) = (self.rules.calculus()?, self.input.read()?);
        let destination = Destination::new(self.in_place, &self.input.program, &source)?;
        let mut editor = self.editor(&calculus, source.program(calculus.language())?);
        let (mut edits, mut types) = (Vec::new(), TypeWriter::default());
        for (text, script) in &scripts {
            for (i, command) in script.commands().enumerate() {
                self.apply(&mut editor, &calculus, command)
                    .map_err(|error| text.fault(&script.locate(i, error)))?;
                warn_about(&editor, command, &source);
                edits.extend(self.json.then(|| edited(&editor, command, &mut types)).transpose()?);
            }
        }
        editor.forget_history();
        let packed = editor.packed();
        drop(editor);
        let program = calculus.language().printer().packed_text(&packed)?;
        destination.deliver(&program, (!self.json).then_some(&mut *out))?;
        if self.json {
            print_json(out, &Report { program, r#type: packed.at(0).ty().to_string(), edits })
        } else {
            Ok(())
        }
    }

    fn editor(&self, calculus: &Calculus, program: Packed) -> Box<AnyEditor> {
        if !self.reference && self.seed.is_none() {
            return pantograph_engine::editor(calculus, program);
        }
        let order = self.seed.map_or(Order::First, Order::Random);
        Box::new(Editor::reference(calculus.clone(), order, program))
    }

    fn apply(
        &self,
        editor: &mut AnyEditor,
        calculus: &Calculus,
        command: &Command,
    ) -> pantograph_spec::Result<()> {
        // The other interpreters refuse an ill-typed result themselves.
        let checks_result = self.check || (self.reference && calculus.rule_set().is_none());
        if self.trace.is_none() && !checks_result {
            return editor.apply(command);
        }
        let calculus = &calculus.for_language(editor.language_during(command)?);
        let mut trace = self.trace.map(|detail| Trace::begin(calculus.language(), detail, command));
        let mut monitor = self.check.then(|| Monitor::new(calculus));
        editor.apply_watched(command, &mut |rule: Option<Rule>, state: &Term| {
            if let Some(trace) = &mut trace {
                trace.step(rule, state);
            }
            monitor.as_mut().map_or(Ok(()), |monitor| Ok(monitor.check(rule, state)?))
        })?;
        // Tidying, and the commands that propagate nothing, take no step.
        if checks_result {
            let ill_typed =
                |fault| Error::new(ErrorKind::Rules, format!("the result is ill typed: {fault}"));
            check_program(calculus.language(), &editor.program()).map_err(ill_typed)?;
        }
        Ok(())
    }
}
