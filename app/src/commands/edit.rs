//! `pantograph edit`.

use std::io::{self, Write};

use clap::Args;
use pantograph_checker::invariants::{Monitor, check_program};
use pantograph_spec::{
    Calculus, Change, Command, Document, Editor, Error, ErrorKind, NodeId, Order, Program, Rule,
    RuleSet, Term, Warning,
};
use serde::Serialize;

use super::{Destination, TypeWriter, print_json};
use crate::failure::{Outcome, warn};
use crate::options::{EditInput, RuleOptions};

/// Run commands on a program, and print the result
#[derive(Args)]
#[command(after_help = "\
Examples:
  pantograph edit examples/map.pg -e 'insert map.0 fun i : Int => @'
  echo '(fun x : Int => x) 10' | pantograph edit - -e 'insert .1 fun y : Bool => @' --trace

Commands: insert PLACE CONTEXT, delete OUTER INNER, annotate PLACE DIFF, retype PLACE TYPE,
fill PLACE TERM, replace PLACE TERM, erase PLACE, rename PLACE NAME, cut PLACE [INNER],
copy PLACE [INNER], paste PLACE, move OUTER INNER PLACE, swap PLACE PLACE, undo, redo.
A place is `.`, a path such as `.0.1`, a binder such as `map` or `map.0`, or LINE:COLUMN.")]
pub struct Edit {
    #[command(flatten)]
    input: EditInput,
    /// Write the result back to the file, unless a command fails
    #[arg(long)]
    in_place: bool,
    /// Show each step with its rule, on standard error
    #[arg(long)]
    trace: bool,
    /// Check every invariant after every step
    #[arg(long)]
    check: bool,
    /// Use the reference interpreter; any rule set but `repaired` does so anyway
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

#[derive(Serialize)]
struct Report {
    program: String,
    r#type: String,
    edits: Vec<Edited>,
}

#[derive(Serialize)]
struct Edited {
    command: String,
    changes: Vec<Changed>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<Warned>,
}

#[derive(Serialize)]
struct Warned {
    message: String,
    #[serde(flatten)]
    at: Whereabouts,
}

/// Where a node is now, and where it was in the file.
#[derive(Serialize)]
struct Whereabouts {
    place: Option<String>,
    position: Option<String>,
}

impl Whereabouts {
    fn of(editor: &Editor<dyn Document>, node: NodeId) -> Whereabouts {
        Whereabouts {
            place: editor.place_of(node).map(|place| place.to_string()),
            position: editor.position_of(node).map(|(line, column)| format!("{line}:{column}")),
        }
    }
}

#[derive(Serialize)]
struct Changed {
    kind: &'static str,
    #[serde(flatten)]
    at: Whereabouts,
    before: Option<String>,
    after: String,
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
                warn_of(&editor, command, &source.name);
                edits.extend(self.json.then(|| edited(&editor, command, &mut types)).transpose()?);
            }
        }
        let term = editor.program();
        drop(editor);
        let program = calculus.language().printer().text(&term)?;
        destination.deliver(&program, (!self.json).then_some(&mut *out))?;
        if self.json {
            print_json(out, &Report { program, r#type: term.ty.to_string(), edits })
        } else {
            Ok(())
        }
    }

    fn editor(&self, calculus: &Calculus, program: Program) -> Box<Editor<dyn Document>> {
        if calculus.rules() == RuleSet::REPAIRED && !self.reference && self.seed.is_none() {
            return Box::new(pantograph_engine::load(calculus.language().clone(), program));
        }
        let order = self.seed.map_or(Order::First, Order::Random);
        Box::new(Editor::reference(calculus.clone(), order, program))
    }

    fn apply(
        &self,
        editor: &mut Editor<dyn Document>,
        calculus: &Calculus,
        command: &Command,
    ) -> pantograph_spec::Result<()> {
        if !self.trace && !self.check {
            return editor.apply(command);
        }
        if self.trace {
            let _ = writeln!(io::stderr(), "{command}");
        }
        let mut monitor = self.check.then(|| Monitor::new(calculus));
        editor.apply_watched(command, &mut |rule: Option<Rule>, state: &Term| {
            if self.trace {
                let line = format!(
                    "  {:<19}  {}\n",
                    rule.map_or("set-up", Rule::name),
                    calculus.language().show(state)
                );
                let _ = io::stderr().write_all(line.as_bytes());
            }
            monitor.as_mut().map_or(Ok(()), |monitor| Ok(monitor.check(rule, state)?))
        })?;
        // Tidying, and the commands that propagate nothing, take no step.
        if self.check {
            let ill_typed =
                |fault| Error::new(ErrorKind::Rules, format!("the result is ill typed: {fault}"));
            check_program(calculus.language(), &editor.program()).map_err(ill_typed)?;
        }
        Ok(())
    }
}

fn edited(
    editor: &Editor<dyn Document>,
    command: &Command,
    types: &mut TypeWriter,
) -> Outcome<Edited> {
    let changed = |change: Change| {
        Ok(Changed {
            kind: change.after.kind(),
            at: Whereabouts::of(editor, change.node),
            before: change.before.map(|note| types.show(&note)).transpose()?,
            after: types.show(&change.after)?,
        })
    };
    let changes = editor.changes().into_iter().map(changed).collect::<Outcome<_>>()?;
    let warned = |it: Warning| Warned { at: Whereabouts::of(editor, it.node), message: it.message };
    let warnings = editor.warnings().into_iter().map(warned).collect();
    Ok(Edited { command: command.to_string(), changes, warnings })
}

/// Writes the last command's warnings to standard error.
fn warn_of(editor: &Editor<dyn Document>, command: &Command, file: &str) {
    const MOST_SHOWN: usize = 20;
    let warnings = editor.warnings();
    for warning in warnings.iter().take(MOST_SHOWN) {
        let Whereabouts { place, position } = Whereabouts::of(editor, warning.node);
        let position = position.map_or(String::new(), |position| format!(":{position}"));
        let place = place.map_or(String::new(), |place| format!(", at `{place}`"));
        warn(&format!("{}\n --> {file}{position}{place} after `{command}`", warning.message));
    }
    if warnings.len() > MOST_SHOWN {
        warn(&format!("and {} more; `--json` lists them all", warnings.len() - MOST_SHOWN));
    }
}
