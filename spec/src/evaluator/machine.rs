//! A CEK machine. Its stack is a vector, and a tail call takes no room on it.

use std::sync::atomic::Ordering;

use num_bigint::BigUint;

use super::code::{At, Code, Op};
use super::forms::Instances;
use super::heap::{Heap, OUTERMOST, Ref, Value};
use super::partial::Visits;
use super::{Cause, Evaluator, Stop};
use crate::{FormId, Head, Language, Term};

#[derive(Clone, Copy)]
pub(super) enum State {
    Eval(At, Ref),
    Return(Value),
    /// Evaluation met this hole or mark, and looks for a definition that can wait for it.
    Stuck(At),
}

/// A node that waits for the value of a child.
#[derive(Clone, Copy)]
pub(super) enum Frame {
    First(At, Ref),
    Second(At, Value),
    /// An [`Op::Form`], with its environment and its children so far.
    Child(At, Ref, Ref),
}

pub(super) struct Machine<'a> {
    pub settings: Evaluator<'a>,
    /// With the program's data types.
    pub language: &'a Language,
    pub code: Code,
    pub instances: Instances,
    pub heap: Heap,
    /// Only if evaluation goes on around holes and marks.
    pub visits: Option<Visits>,
    /// The least integer with too many digits, once one has come near it.
    pub too_long: Option<BigUint>,
    pub stack: Vec<Frame>,
    steps: u64,
    collect_at: u64,
}

impl<'a> Machine<'a> {
    pub fn new(settings: Evaluator<'a>, language: &'a Language, program: &Term) -> Machine<'a> {
        let (mut code, instances, heap) = (Code::default(), Instances::default(), Heap::new());
        code.add(language, program, None);
        Machine {
            settings,
            language,
            code,
            instances,
            heap,
            visits: None,
            too_long: None,
            stack: vec![],
            steps: 0,
            collect_at: 0,
        }
    }

    pub fn run(&mut self) -> Result<Value, Stop> {
        let mut state = State::Eval(0, OUTERMOST);
        loop {
            let (at, next) = match state {
                State::Eval(at, env) => (at, self.eval(at, env)),
                State::Return(value) => match self.stack.pop() {
                    Some(Frame::First(at, env)) => (at, self.after_first(at, env, value)),
                    Some(Frame::Second(at, first)) => (at, self.after_second(at, first, value)),
                    Some(Frame::Child(at, env, earlier)) => {
                        let fields = self.heap.add_field(at, earlier, value);
                        (at, self.gather(at, env, fields))
                    }
                    None => return Ok(value),
                },
                State::Stuck(at) => (at, self.postpone(at)),
            };
            state = next.map_err(|cause| Stop { cause, node: self.code.origin(at) as usize })?;
        }
    }

    fn eval(&mut self, at: At, mut env: Ref) -> Result<State, Cause> {
        self.spend(1)?;
        if self.bytes() > self.collect_at {
            self.collect(env)?;
        }
        let head = || &self.code.terms[at as usize].head;
        match self.code.ops[at as usize] {
            Op::Constant(value) => return Ok(State::Return(value)),
            Op::Fun => return Ok(State::Return(Value::Closure(at, env))),
            Op::Commented => return Ok(State::Eval(at + 1, env)),
            Op::Stuck if self.visits.is_some() => return Ok(self.pass(at, env)),
            Op::Stuck => return Ok(State::Stuck(at)),
            Op::Form { .. } => return self.gather(at, env, OUTERMOST),
            Op::Instantiate(count) => return Ok(self.instantiate(at, env, count)),
            Op::LongInteger => {
                let Head::Integer(n) = head() else { return Err(Cause::TypeError) };
                return Ok(State::Return(self.heap.add_long(n.clone())));
            }
            Op::Var(level) => {
                return match self.heap.value(self.heap.find(env, level)) {
                    Value::Pending => match *head() {
                        Head::Var(_, name) => Err(Cause::Circular(name)),
                        _ => Err(Cause::TypeError),
                    },
                    Value::Delayed(at, env) => Ok(State::Eval(at, env)),
                    Value::Stuck(hole) => Ok(State::Stuck(hole)),
                    value => Ok(State::Return(value)),
                };
            }
            Op::Let => env = self.heap.bind(env, Value::Pending),
            _ => {}
        }
        self.stack.push(Frame::First(at, env));
        Ok(State::Eval(at + 1, env))
    }

    fn after_first(&mut self, at: At, mut env: Ref, value: Value) -> Result<State, Cause> {
        let next = match (self.code.ops[at as usize], value) {
            (Op::Let, _) => {
                self.heap.define(env, value);
                1
            }
            (Op::Stuck, _) => return Ok(self.open(at, value, Value::Nil)),
            (Op::Until(_) | Op::If | Op::Match, Value::Open(..)) => {
                return Ok(self.open(at, value, Value::Delayed(at, env)));
            }
            (Op::Until(a), Value::Bool(b)) if a == b => return Ok(State::Return(value)),
            (Op::Until(_), _) | (Op::If, Value::Bool(true)) | (Op::Match, Value::Nil) => 1,
            (Op::If, Value::Bool(false)) => 2,
            (Op::Match, Value::Cons(cell)) => {
                let (head, tail) = self.heap.pair(cell);
                env = self.heap.bind(env, head);
                env = self.heap.bind(env, tail);
                2
            }
            (Op::Match, Value::Data(constructor, fields)) => {
                let arm = self.language.arm_of(self.code.form(constructor));
                let fields = self.heap.fields_in_order(fields);
                env = fields.into_iter().fold(env, |env, field| self.heap.bind(env, field));
                1 + arm.ok_or(Cause::TypeError)?.1
            }
            (Op::If | Op::Match, _) => return Err(Cause::TypeError),
            _ => {
                self.stack.push(Frame::Second(at, value));
                1
            }
        };
        Ok(State::Eval(self.code.child(at, next), env))
    }

    fn after_second(&mut self, at: At, first: Value, second: Value) -> Result<State, Cause> {
        match self.combine(at, first, second) {
            Err(Cause::Hole) => Ok(self.open(at, first, second)),
            outcome => outcome,
        }
    }

    fn combine(&mut self, at: At, first: Value, second: Value) -> Result<State, Cause> {
        Ok(State::Return(match (self.code.ops[at as usize], first) {
            (_, Value::Open(..)) => return Err(Cause::Hole),
            (Op::Arithmetic(_), _) if second.is_open() => return Err(Cause::Hole),
            (Op::Arithmetic(operator), _) => self.arithmetic(operator, first, second)?,
            (Op::Equal, _) => Value::Bool(self.equal(first, second)?),
            (_, Value::Closure(fun, env)) => {
                return Ok(State::Eval(fun + 1, self.heap.bind(env, second)));
            }
            (_, Value::Data(form, earlier)) => {
                let fields = self.heap.add_field(form, earlier, second);
                return self.complete(form, fields);
            }
            _ => self.call_builtin(first, second)?,
        }))
    }

    /// Goes on with the body of the innermost running definition, whose variable now stands for
    /// the hole or mark.
    fn postpone(&mut self, hole: At) -> Result<State, Cause> {
        while let Some(frame) = self.stack.pop() {
            if let Frame::First(at, env) = frame
                && let Op::Let = self.code.ops[at as usize]
            {
                return self.after_first(at, env, Value::Stuck(hole));
            }
        }
        Err(match self.code.terms[hole as usize].head {
            Head::Form(FormId::HOLE) | Head::Slot => Cause::Hole,
            Head::Free(name) | Head::Var(_, name) => Cause::FreeVariable(name),
            Head::Form(form) if form != FormId::ERROR => {
                Cause::Undefined(self.language.form(form).name)
            }
            _ => Cause::TypeError,
        })
    }

    pub fn spend(&mut self, steps: u64) -> Result<(), Cause> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > self.settings.steps {
            Err(Cause::Steps(self.settings.steps))
        } else if self.settings.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(Cause::Cancelled)
        } else {
            Ok(())
        }
    }

    pub fn check_memory(&self, bytes: u64) -> Result<(), Cause> {
        let mib = self.settings.memory_mib;
        if bytes > u64::from(mib) << 20 { Err(Cause::Memory(mib)) } else { Ok(()) }
    }

    fn bytes(&self) -> u64 {
        self.heap.bytes + self.code.bytes + (self.stack.len() * size_of::<Frame>()) as u64
    }

    fn collect(&mut self, env: Ref) -> Result<(), Cause> {
        let roots = self.stack.iter().flat_map(|frame| match *frame {
            Frame::First(_, env) => [Some(env), None],
            Frame::Second(_, value) => [value.cell(), None],
            Frame::Child(_, env, fields) => [Some(env), Some(fields)],
        });
        let visited = self.visits.iter().flatten().flat_map(|(_, (_, environments))| environments);
        self.heap.collect(roots.flatten().chain(visited.copied()).chain([env]));
        // Each collection is paid for by as much allocation again, or by a quarter of the limit.
        let (live, limit) = (self.bytes(), u64::from(self.settings.memory_mib) << 20);
        self.collect_at = (2 * live).max(self.heap.capacity()).max(1 << 20).min(limit + limit / 4);
        self.check_memory(live)
    }
}
