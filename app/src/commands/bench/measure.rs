//! One run: what `edit` does, with each part timed, and a check of its result.

use std::time::Instant;

use indicatif::ProgressBar;
use pantograph_checker::families::Family;
use pantograph_checker::invariants::check_program;
use pantograph_engine::AnyEditor;
use pantograph_spec::{Calculus, Editor, Order, Program, Script, Term};

use super::report::{Check, Run};
use crate::failure::{Failure, Outcome};
use crate::source::Source;

pub struct Stopwatch<'a> {
    pub calculus: &'a Calculus,
    pub on_reference: bool,
    pub repeat: u32,
}

impl Stopwatch<'_> {
    pub fn family(&self, family: Family, nodes: usize) -> Outcome<Run> {
        let program = Source::inline(family.name, (family.program)(nodes));
        let scripts = [(Source::inline("<edit>", family.edit), Script::read(family.edit)?)];
        let (run, result, _) = self.quickest(&program, &scripts, &ProgressBar::hidden())?;
        // Other rules may rightly give another program.
        if !pantograph_engine::implements(self.calculus) {
            return Ok(run);
        }
        let expected = self.calculus.language().read_program(&(family.edited)(nodes))?;
        match result.same_as(&expected.term) {
            true => Ok(Run { check: Check::Expected, ..run }),
            false => Err(Failure::fault("the result is not the program that was expected")),
        }
    }

    pub fn program(
        &self,
        program: &Source,
        scripts: &[(Source, Script)],
        bar: &ProgressBar,
    ) -> Outcome<Run> {
        let (run, result, text) = self.quickest(program, scripts, bar)?;
        match self.calculus.language().read_program(&text) {
            Ok(read) if read.term.same_as(&result) => Ok(run),
            _ => Err(Failure::fault("the printed result does not read as the same program")),
        }
    }

    /// The quickest time of each part, with the well-typed result and its text.
    fn quickest(
        &self,
        program: &Source,
        scripts: &[(Source, Script)],
        bar: &ProgressBar,
    ) -> Outcome<(Run, Term, String)> {
        let (mut best, result, text) = self.once(program, scripts)?;
        for _ in 1..self.repeat {
            bar.inc(1);
            let (run, ..) = self.once(program, scripts)?;
            best.read_seconds = best.read_seconds.min(run.read_seconds);
            best.seconds = best.seconds.min(run.seconds);
            best.print_seconds = best.print_seconds.min(run.print_seconds);
        }
        check_program(self.calculus.language(), &result)
            .map_err(|fault| Failure::fault(format!("the result is ill typed: {fault}")))?;
        Ok((best, result, text))
    }

    fn once(&self, source: &Source, scripts: &[(Source, Script)]) -> Outcome<(Run, Term, String)> {
        let (language, started) = (self.calculus.language(), Instant::now());
        let program = source.program(language)?;
        let mut editor: Box<AnyEditor> = match self.on_reference {
            true => Box::new(Editor::reference(self.calculus.clone(), Order::First, program)),
            false => pantograph_engine::editor(self.calculus, program),
        };
        let read_seconds = started.elapsed().as_secs_f64();
        let nodes = editor.document().extent().nodes;

        let (mut steps, started) = (0, Instant::now());
        for (text, script) in scripts {
            for (i, command) in script.commands().enumerate() {
                editor.apply(command).map_err(|error| text.fault(&script.locate(i, error)))?;
                steps += editor.steps();
            }
        }
        let seconds = started.elapsed().as_secs_f64();

        let started = Instant::now();
        editor.forget_history();
        let result = editor.packed();
        drop(editor);
        let text = language.printer().packed_text(&result)?;
        let run = Run {
            family: source.name.clone(),
            nodes,
            steps,
            read_seconds,
            seconds,
            print_seconds: started.elapsed().as_secs_f64(),
            peak_bytes: peak_bytes(),
            check: Check::WellTyped,
        };
        Ok((run, Program::from(result).term, text))
    }
}

/// The most resident memory that this process has had so far. Only Linux tells it this way.
fn peak_bytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(peak.trim().strip_suffix(" kB")?.parse::<u64>().ok()? << 10)
}
