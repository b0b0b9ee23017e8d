//! The random cases: which kind each is, and how it is drawn.

use pantograph_spec::Term;

use super::laws;
use super::outcome::Outcome;
use super::plan::Plan;
use crate::generate::{Generator, Session};

/// The most commands in a short case, unless the options give a number.
const SHORT: usize = 4;
/// The commands in a long history, unless the options give a number.
const LONG: usize = 250;
/// One case in this many is a long history.
const HISTORY_EVERY: u64 = 200;
/// One in this many declares data types.
const DATA_EVERY: u64 = 17;
/// One in this many ends by crowding the engine's labels.
const CROWDING_EVERY: u64 = 100;
/// A program needs about this many times the usual size to call a function and show its value.
const RUNNING_SIZE: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Any program, and any commands.
    Plain,
    /// A rare shape, and the edit that it is made for.
    Aimed,
    /// A program with a value and comments, and commands in the runs in which users give them.
    Session,
    /// A session of hundreds of commands.
    History,
    /// A program with data types, and commands on it and on those.
    Data,
}

/// How the random cases of a run are drawn.
#[derive(Clone, Copy)]
pub(super) struct Draw<'a> {
    pub plan: Plan<'a>,
    pub seed: u64,
    pub size: usize,
    pub commands: Option<usize>,
}

impl Draw<'_> {
    /// The period is prime, so that shards get a share of each kind.
    fn kind(&self, case: u64) -> Kind {
        let is_editor = self.plan.tries_editor;
        match case % 11 {
            _ if is_editor && case % HISTORY_EVERY == HISTORY_EVERY / 2 => Kind::History,
            _ if is_editor && case % DATA_EVERY == DATA_EVERY - 1 => Kind::Data,
            1 | 4 | 7 | 10 if is_editor => Kind::Session,
            2 | 4 | 8 | 10 => Kind::Aimed,
            _ => Kind::Plain,
        }
    }

    pub fn case(&self, case: u64) -> Outcome {
        let calculus = self.plan.calculus;
        let mut generator = Generator::new(calculus.language(), self.seed, case);
        let kind = self.kind(case);
        let chain =
            if kind == Kind::Aimed { generator.returning_chain() } else { generator.chain() };
        let commands = match kind {
            Kind::History => self.commands.unwrap_or(LONG),
            _ => 1 + generator.below(self.commands.unwrap_or(SHORT)),
        };
        let crowds = case % CROWDING_EVERY == CROWDING_EVERY / 2;
        let draw = Draw { plan: Plan { crowds, ..self.plan }, ..*self };
        let mut out = match kind {
            Kind::Plain | Kind::Aimed => draw.edits(&mut generator, kind, commands),
            Kind::Data => draw.data(&mut generator, commands),
            Kind::Session | Kind::History => draw.session(&mut generator, commands),
        };
        laws::check_alone(calculus, &chain, &mut out);
        out
    }

    /// The first few commands are followed in every order. Any more go on as a session.
    fn edits(&self, generator: &mut Generator, kind: Kind, commands: usize) -> Outcome {
        let aimed = (kind == Kind::Aimed)
            .then(|| generator.rare_case(self.size, self.plan.tries_editor))
            .flatten();
        let (program, mut first) = match aimed {
            Some((program, command)) => (program, Some(command)),
            None => (generator.program(self.size), None),
        };
        let commands = if first.is_some() && self.commands.is_none() { 1 } else { commands };
        let (mut session, mut numbers) = (self.session_of(commands), 0..commands);
        Plan { ordered_commands: SHORT, ..self.plan }.run(program.into(), &mut |now| {
            Some(match (numbers.next()?, first.take()) {
                (_, Some(first)) => first,
                (..SHORT, _) => generator.command(now),
                _ => session.command(generator, now),
            })
        })
    }

    fn session(&self, generator: &mut Generator, commands: usize) -> Outcome {
        let program = generator.running_program(RUNNING_SIZE * self.size);
        let text = generator.one_in(2).then(|| generator.written(&program));
        // A text that does not read is a failure that the trial finds for itself.
        let read = text.and_then(|text| self.plan.calculus.language().read_program(&text).ok());
        let program: Term = read.map_or(program, |read| read.term);
        let (mut session, mut numbers) = (self.session_of(commands), 0..commands);
        Plan { ordered_commands: 0, ..self.plan }
            .run(program.into(), &mut |now| numbers.next().map(|_| session.command(generator, now)))
    }

    /// Half of these programs have nothing that would stop their evaluation.
    fn data(&self, generator: &mut Generator, commands: usize) -> Outcome {
        let (language, runs) = (generator.declarations(), generator.one_in(2));
        let program = generator.within(&language, |it| match runs {
            true => it.complete_program(2 * self.size),
            false => it.program(2 * self.size),
        });
        let (base, mut numbers) = (language.undeclared(), 0..commands);
        let plan = Plan { ordered_commands: 1, ..self.plan };
        plan.run(language.whole_program(program).into(), &mut |now| {
            numbers.next()?;
            Some(generator.within(&base.of(now), |it| {
                if it.one_in(3) { it.command(now) } else { it.data_command() }
            }))
        })
    }

    fn session_of(&self, commands: usize) -> Session {
        Session::new(commands, (RUNNING_SIZE + 1) * self.size)
    }
}
