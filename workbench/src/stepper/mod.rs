//! The last edit again, one step at a time, on the reference interpreter and in any order.

pub mod graph;
mod verdicts;

use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use pantograph_checker::extract::rule_text;
use pantograph_checker::graph::set_ups;
use pantograph_spec::{Calculus, Command, Diff, Editor, Order, Step, Term, brief};
use serde::{Deserialize, Serialize};
use verdicts::{Verdict, verdicts};

use crate::Host;
use crate::history::Edit;
use crate::printout::Printout;
use crate::printout::paint::{Highlight, Line, Viewport, Window};
use crate::wording::Refusal;

/// How far a run is followed beyond the state that is shown.
const LOOK_AHEAD: usize = 500;
const PATIENCE: Duration = Duration::from_secs(1);
const RESULT_LINES: usize = 8;

/// An edit, with the program that it was made on.
pub struct Replay {
    before: Arc<Printout>,
    edit: Edit,
    calculus: Calculus,
    /// The last three commands, if each is an `annotate` of one place.
    chain: Option<[Diff; 3]>,
    /// The different results that have been shown.
    results: Mutex<Vec<Term>>,
    set_ups: OnceLock<Result<Vec<Term>, Refusal>>,
    /// The run that was shown last, and its phase. The next one mostly starts the same way.
    run: Mutex<(usize, Vec<Taken>)>,
}

struct Taken {
    step: Step,
    choice: usize,
    among: usize,
    state: Term,
}

impl Replay {
    pub fn new(before: Arc<Printout>, edit: Edit, calculus: Calculus) -> Replay {
        let calculus = calculus.for_language(before.language.clone());
        let (results, set_ups, run) = Default::default();
        Replay { before, edit, calculus, chain: None, results, set_ups, run }
    }

    /// `done` ends in its own edit.
    pub fn after(self, done: &[Edit]) -> Replay {
        let diff = |edit: &Edit| match (&edit.command, &self.edit.command) {
            (Command::Annotate(place, text), Command::Annotate(own, _)) if place == own => {
                self.calculus.language().read_diff(text).ok()
            }
            _ => None,
        };
        let chain = done.last_chunk().and_then(|[a, b, c]| Some([diff(a)?, diff(b)?, diff(c)?]));
        let chain = chain.filter(|[a, b, c]| a.target() == b.source() && b.target() == c.source());
        Replay { chain, ..self }
    }

    pub fn under(&self, calculus: Calculus) -> Replay {
        Replay {
            chain: self.chain.clone(),
            ..Replay::new(self.before.clone(), self.edit.clone(), calculus)
        }
    }

    /// The program before the edit, and a command that makes the edit without a clipboard.
    pub fn story(&self) -> (Arc<Printout>, String) {
        let command = match (&self.edit.command, &self.edit.pasted) {
            (Command::Paste(place), Some(context)) => {
                Command::Insert(place.clone(), context.clone())
            }
            (command, _) => command.clone(),
        };
        (self.before.clone(), command.to_string())
    }

    pub fn has_shown_two_results(&self) -> bool {
        self.results.lock().is_ok_and(|results| results.len() > 1)
    }

    fn note_result(&self, result: &Term) {
        let mut results = self.results.lock().unwrap_or_else(PoisonError::into_inner);
        if results.len() < 2 && !results.iter().any(|it| it.same_as(result)) {
            results.push(result.clone());
        }
    }

    /// The first state of one of the edit's propagations, and their number. A `move` has two.
    pub fn set_up(&self, phase: usize) -> Result<(&Term, usize), Refusal> {
        let all =
            self.set_ups.get_or_init(|| self.find_set_ups()).as_ref().map_err(Clone::clone)?;
        Ok((all.get(phase).ok_or("this edit has no steps: nothing had to propagate")?, all.len()))
    }

    fn find_set_ups(&self) -> Result<Vec<Term>, Refusal> {
        let (Edit { command, pasted, .. }, program) = (&self.edit, self.before.program());
        let mut editor = Editor::reference(self.calculus.clone(), Order::First, program);
        if let (Command::Paste(place), Some(text)) = (command, pasted) {
            editor.set_clipboard(place, text)?;
        }
        Ok(set_ups(&mut editor, command)?)
    }
}

#[derive(Deserialize)]
pub struct Request {
    phase: usize,
    /// Which of the possible steps to take, each time. After these, it is always the first.
    choices: Vec<usize>,
    /// How many steps to take.
    at: usize,
    #[serde(default)]
    viewport: Viewport,
    reveal: bool,
}

#[derive(Serialize)]
pub struct Steps {
    command: String,
    phases: usize,
    at: usize,
    timeline: Vec<Entry>,
    window: Window,
    next: Vec<Next>,
    /// The rule that led here, and its definition.
    rule: Option<(&'static str, String)>,
    invariants: Vec<Verdict>,
    end: End,
    /// The program that this state stands for, if it is the last.
    result: Option<Vec<Line>>,
}

#[derive(Serialize)]
struct Entry {
    rule: &'static str,
    choice: usize,
    among: usize,
}

#[derive(Serialize)]
struct Next {
    rule: &'static str,
    role: &'static str,
    up: bool,
    diffs: String,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum End {
    Finished,
    Stuck,
    /// The run goes on beyond the timeline.
    Cut,
}

pub fn show(host: &dyn Host, replay: &Replay, request: Request) -> Result<Steps, Refusal> {
    let (calculus, (start, phases)) = (&replay.calculus, replay.set_up(request.phase)?);
    let mut cached = replay.run.lock().unwrap_or_else(PoisonError::into_inner);
    let (phase, run) = &mut *cached;
    if std::mem::replace(phase, request.phase) != request.phase {
        run.clear();
    }
    let has_ended = follow(host, calculus, start, run, &request);
    let state_at = |at: usize| at.checked_sub(1).map_or(start, |i| &run[i].state);
    let at = request.at.min(run.len());
    let (state, taken) = (state_at(at), at.checked_sub(1).map(|i| &run[i].step));
    let (printout, steps) = (Printout::new(calculus.language(), state), calculus.steps(state));

    let rewritten = taken.and_then(|step| printout.at_path(step.redex()));
    let ready: Vec<_> = steps.iter().filter_map(|step| printout.at_path(&step.boundary)).collect();
    let mut boxes =
        Vec::from_iter(rewritten.map(|node| Highlight::new(printout.span(node), "rewritten")));
    boxes.extend(
        ready
            .iter()
            .zip(0..)
            .map(|(&node, i)| Highlight::new(printout.span(node), format!("ready ready-{i}"))),
    );
    let reveal = rewritten.or(ready.first().copied()).filter(|_| request.reveal);

    let next = steps.iter().zip(&ready).filter_map(|(step, &node)| {
        let boundary = printout.term(node).boundary()?;
        let (role, up) = (boundary.role.name(), boundary.role.is_up());
        Some(Next { rule: step.rule.name(), role, up, diffs: brief(boundary) })
    });
    let entry =
        |it: &Taken| Entry { rule: it.step.rule.name(), choice: it.choice, among: it.among };
    let last = state_at(run.len());
    let end = match has_ended.then(|| calculus.finish(last)) {
        None => End::Cut,
        Some(None) => End::Stuck,
        Some(Some(_)) => End::Finished,
    };
    Ok(Steps {
        command: brief(&replay.edit.command),
        phases,
        at,
        timeline: run.iter().map(entry).collect(),
        window: printout.window(request.viewport, reveal.map(|node| printout.line_of(node)), boxes),
        next: next.collect(),
        rule: taken.map(|step| (step.rule.name(), rule_text(calculus, step.rule))),
        invariants: verdicts(
            calculus,
            state_at(at.saturating_sub(1)),
            taken,
            state,
            replay.chain.as_ref(),
        ),
        end,
        result: steps
            .is_empty()
            .then(|| calculus.finish(state))
            .flatten()
            .inspect(|it| replay.note_result(it))
            .map(|it| glance(calculus, &it)),
    })
}

/// The first lines of a result.
pub fn glance(calculus: &Calculus, result: &Term) -> Vec<Line> {
    let bare = result.map(&mut |term| term.with(|node| node.comments = None));
    Printout::new(calculus.language(), &bare).opening(RESULT_LINES)
}

/// Makes `run` the one that was asked for, and says whether it reaches a state without a step.
fn follow(
    host: &dyn Host,
    calculus: &Calculus,
    start: &Term,
    run: &mut Vec<Taken>,
    request: &Request,
) -> bool {
    let choice = |i: usize| request.choices.get(i).copied().unwrap_or(0);
    run.truncate(run.iter().zip(0..).take_while(|(taken, i)| taken.choice == choice(*i)).count());
    let begun = host.now();
    loop {
        let state = run.last().map_or(start, |taken| &taken.state);
        let mut steps = calculus.steps(state);
        let (among, choice) = (steps.len(), choice(run.len()));
        if among == 0
            || run.len() >= request.at.saturating_add(LOOK_AHEAD)
            || host.now().saturating_sub(begun) > PATIENCE
        {
            return among == 0;
        }
        let choice = choice.min(among - 1);
        let step = steps.swap_remove(choice);
        run.push(Taken { state: step.apply(state), step, choice, among });
    }
}
