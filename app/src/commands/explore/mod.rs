//! `pantograph explore`.

mod report;

use std::io::Write;

use clap::Args;
use pantograph_checker::graph::{Drawing, StateGraph, set_ups};
use pantograph_spec::{Calculus, Editor, Order, Repair, Term};

use super::print_json;
use crate::failure::{Failure, Outcome, warn};
use crate::options::{EditInput, RuleOptions};

use report::{Propagation, Report};

/// Follow every order of steps of the last edit, or from a state
#[derive(Args)]
#[command(after_help = "\
Examples:
  echo 'let f : Int -> Int = fun x : Int => f x in 0' |
    pantograph explore - -e 'annotate .0 +[Bool -> [Int]]' --rules paper
  echo 'down{x + 1}[-x : Int |- id]' | pantograph explore -
  pantograph explore examples/map.pg -e 'insert map.0 fun i : Int => @' --reduce
  pantograph explore examples/map.pg -e 'insert map.0 fun i : Int => @' --svg > states.svg")]
pub struct Explore {
    #[command(flatten)]
    input: EditInput,
    /// Draw the graph in the language of Graphviz
    #[arg(long, group = "format")]
    dot: bool,
    /// Draw the graph as SVG
    #[arg(long, group = "format")]
    svg: bool,
    /// Print the result as JSON
    #[arg(long, group = "format")]
    json: bool,
    /// Show the state after each step of each way
    #[arg(long, conflicts_with_all = ["dot", "svg"])]
    trace: bool,
    /// Leave out the orders that cannot matter; no normal form or stuck state is missed
    #[arg(long)]
    reduce: bool,
    /// Stop the search at this many states, and then try 32 whole runs
    #[arg(long, value_name = "N", default_value_t = 50_000)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    max_states: u32,
    /// Exit with 1 unless the graph is complete, has one normal form and breaks no invariant
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    rules: RuleOptions,
}

impl Explore {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let mut calculus = self.rules.calculus()?;
        let (mut starts, result) = self.starts(&calculus)?;
        calculus = calculus.of(starts.first().unwrap_or(&result));
        if starts.is_empty() {
            // Nothing propagates, and the command has done whatever tidying it does.
            let rules = calculus.rules().without(Repair::Tidy);
            (starts, calculus) = (vec![result], Calculus::new(calculus.language().clone(), rules));
        }
        let build = |start| {
            let search = if self.reduce { StateGraph::reduced } else { StateGraph::build };
            let mut graph = search(&calculus, start, self.max_states as usize);
            graph.sample();
            graph
        };
        let graphs: Vec<StateGraph> = starts.into_iter().map(build).collect();
        let describe = |graph| Propagation::of(graph, &calculus, self.trace);
        let report = Report::new(graphs.iter().map(describe).collect(), self.reduce);

        if self.dot || self.svg {
            let faulty = report.propagations.iter().position(Propagation::has_fault);
            let shown = faulty.unwrap_or(graphs.len() - 1);
            if graphs.len() > 1 {
                warn(&format!("this draws propagation {} of {}", shown + 1, graphs.len()));
            }
            if let Some(help) = report.help {
                warn(&format!("the graph is cut off; {help}"));
            }
            let drawing = Drawing::new(&graphs[shown]);
            write!(out, "{}", if self.dot { drawing.dot() } else { drawing.svg() })?;
        } else if self.json {
            print_json(out, &report)?;
        } else {
            report.write(out)?;
        }
        if self.check { report.check() } else { Ok(()) }
    }

    /// The state that is given, or the one that the last command sets up for each of its
    /// propagations; and the program that it leaves if it has none.
    fn starts(&self, calculus: &Calculus) -> Outcome<(Vec<Term>, Term)> {
        let (source, scripts) = self.input.read()?;
        if scripts.is_empty()
            && let Some(state) = source.state(calculus.language())?
        {
            return Ok((vec![state.clone()], state));
        }
        let program = source.program(calculus.language())?;
        let mut left: usize = scripts.iter().map(|(_, script)| script.commands().count()).sum();
        if left == 0 {
            return Err(Failure::usage(
                "there is no edit to explore; give a script or `-e COMMAND`",
            ));
        }
        let mut editor = Editor::reference(calculus.clone(), Order::First, program);
        let mut starts = Vec::new();
        for (source, script) in &scripts {
            for (i, command) in script.commands().enumerate() {
                left -= 1;
                let applied = match left {
                    0 => set_ups(&mut editor, command).map(|states| starts = states),
                    _ => editor.apply(command),
                };
                applied.map_err(|error| source.fault(&script.locate(i, error)))?;
            }
        }
        Ok((starts, editor.program()))
    }
}
