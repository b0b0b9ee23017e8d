//! Evaluating on around holes and marks, as Hazel does. A term that needs the value of one is a
//! value too, in which it stays as it is.

use rustc_hash::FxHashMap;

use super::code::At;
use super::heap::{Ref, Value};
use super::machine::{Frame, Machine, State};
use super::{Evaluator, Stop, read_back};
use crate::{Binder, FormId, Name, Term};

/// For how many holes, how many visits and how many variables the values are kept.
const HOLES: usize = 100;
const VISITS: usize = 3;
const VARIABLES: usize = 12;
/// The most nodes in the value of a variable.
const NODES: usize = 200;

/// What a program gives although it has holes or marks.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Partial {
    /// A closed term of the program's type, with the holes and marks that it depends on.
    pub value: Term,
    /// The first 100 holes that were reached, in preorder.
    pub holes: Vec<Reached>,
}

/// A hole that evaluation has come to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reached {
    /// Its number in preorder.
    pub node: usize,
    /// How often.
    pub count: u64,
    /// For the first three times, the nearest twelve variables that are not functions, nearest
    /// first. A value of more than 200 nodes is left out.
    pub scopes: Vec<Vec<(Name, Option<Term>)>>,
}

/// How often each hole was reached, and its first environments.
pub(super) type Visits = FxHashMap<At, (u64, Vec<Ref>)>;

impl Evaluator<'_> {
    /// The same as [`Evaluator::run`], but it does not stop at a hole or a mark.
    ///
    /// ```
    /// let core = pantograph_spec::Language::core();
    /// let program = core.read_program("(fun n => n * n + ?) 3")?;
    /// let partial = core.evaluator().run_partial(&program.term)?;
    /// assert_eq!(core.show(&partial.value), "9 + ?");
    /// assert_eq!(partial.holes[0].scopes[0][0].0.as_str(), "n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn run_partial(self, program: &Term) -> Result<Partial, Stop> {
        let language = self.language.of(program);
        let mut machine = Machine::new(self, &language, program);
        machine.visits = Some(Visits::default());
        let value = machine.run()?;
        let value = read_back::term(&mut machine, value, &program.ty, self.nodes);
        let value = value.map_err(|cause| Stop { cause, node: 0 })?;
        let mut visits = Vec::from_iter(machine.visits.take().into_iter().flatten());
        visits.sort_by_key(|(at, _)| *at);
        let holes = visits.into_iter().map(|(at, (count, environments))| {
            let binders = machine.scope(at);
            let scopes = environments.into_iter().map(|env| machine.values(&binders, env));
            Reached { node: at as usize, count, scopes: scopes.collect() }
        });
        Ok(Partial { holes: holes.collect(), value })
    }
}

impl Machine<'_> {
    /// A node that cannot go on, with what it has so far.
    pub fn open(&mut self, at: At, first: Value, second: Value) -> State {
        State::Return(Value::Open(at, self.heap.add_pair(first, second)))
    }

    /// Passes a hole, a mark or a form without a meaning.
    pub fn pass(&mut self, at: At, env: Ref) -> State {
        let form = self.code.terms[at as usize].form();
        if form == Some(FormId::ERROR) {
            self.stack.push(Frame::First(at, env));
            return State::Eval(at + 1, env);
        }
        if let Some(visits) = self.visits.as_mut().filter(|_| form == Some(FormId::HOLE))
            && (visits.len() < HOLES || visits.contains_key(&at))
        {
            let (count, environments) = visits.entry(at).or_default();
            environments.extend((environments.len() < VISITS).then_some(env));
            *count += 1;
        }
        self.open(at, Value::Delayed(at, env), Value::Nil)
    }

    /// The binders in scope at a node of the program, outermost first.
    fn scope(&self, node: At) -> Vec<Binder> {
        let (mut at, mut binders) = (0, Vec::new());
        while at != node {
            let term = &self.code.terms[at as usize];
            let children = (0..term.children.len()).map(|i| (i, self.code.child(at, i)));
            let (i, child) =
                children.take_while(|&(_, child)| child <= node).last().expect("it is inside");
            binders.extend(term.binders_over(i, self.language).cloned());
            at = child;
        }
        binders
    }

    fn values(&mut self, binders: &[Binder], env: Ref) -> Vec<(Name, Option<Term>)> {
        let is_shown =
            |(_, it): &(usize, &Binder)| !it.name.is_blank() && it.ty.as_arrow().is_none();
        let shown = binders.iter().enumerate().rev().filter(is_shown).filter_map(|(i, binder)| {
            let value = self.heap.value(self.heap.find(env, i as u32 + 1));
            (value != Value::Pending)
                .then(|| (binder.name, read_back::term(self, value, &binder.ty, NODES).ok()))
        });
        shown.take(VARIABLES).collect()
    }
}
