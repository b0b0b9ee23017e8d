//! Running the forms of language files and of declarations: constructors and evaluation rules.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Cause;
use super::code::{At, Op};
use super::heap::{OUTERMOST, Ref, Value};
use super::machine::{Frame, Machine, State};
use super::meaning::{EvalRule, Pattern};
use crate::limits::{self, deep};
use crate::{FormId, Label, Solution, Term, Tree};

/// The nodes whose types decide those of a right side: the head, and each constructor matched.
type Witnesses = SmallVec<[At; 4]>;

/// The right sides that have been laid out, each at the types of some use. A value can then be
/// read back with its types, whichever code has made it.
#[derive(Default)]
pub(super) struct Instances {
    by_witnesses: FxHashMap<(usize, Witnesses), At>,
    /// By the node of the program that they run for, the form, the rule and its types.
    by_types: FxHashMap<(At, FormId, usize, Types), At>,
}

/// What each unknown of a rule stands for, in order.
type Types = Vec<(u32, Tree)>;

/// What a left side has matched.
#[derive(Default)]
struct Found<'a> {
    values: SmallVec<[Value; 8]>,
    nodes: SmallVec<[&'a Term; 4]>,
    witnesses: Witnesses,
    /// Whether a pattern has met a value that is open.
    is_blocked: bool,
}

/// The types that tell which instance of its typing rule a node is.
fn types(node: &Term) -> impl Iterator<Item = &Tree> {
    node.own_types().chain(node.children.iter().map(|child| &child.ty))
}

fn solve(general: &Tree, actual: &Tree, solution: &mut Solution) {
    match general.label() {
        Label::Unknown(n) => _ = solution.insert(n, actual.clone()),
        _ => general
            .children()
            .iter()
            .zip(actual.children())
            .for_each(|(a, b)| deep(|| solve(a, b, solution))),
    }
}

impl<'a> Machine<'a> {
    /// A child as it waits to be evaluated. A variable is not worth waiting for.
    fn delayed(&self, at: At, env: Ref) -> Value {
        let value = match self.code.ops[at as usize] {
            Op::Var(level) if !self.code.scopes.contains_key(&at) => {
                self.heap.value(self.heap.find(env, level))
            }
            _ => Value::Pending,
        };
        if value == Value::Pending { Value::Delayed(at, env) } else { value }
    }

    /// Goes on with the children of a form after those that it has. `strict` has a bit for each
    /// that is to be evaluated.
    pub fn gather(&mut self, at: At, env: Ref, mut fields: Ref) -> Result<State, Cause> {
        let Op::Form { strict, .. } = self.code.ops[at as usize] else {
            return Err(Cause::TypeError);
        };
        for i in self.heap.fields(fields).count()..self.code.terms[at as usize].children.len() {
            let child = self.code.child(at, i);
            if strict >> i & 1 == 1 {
                self.stack.push(Frame::Child(at, env, fields));
                return Ok(State::Eval(child, env));
            }
            fields = self.heap.add_field(at, fields, self.delayed(child, env));
        }
        match self.complete(at, fields) {
            Err(Cause::Hole) => Ok(self.open(at, Value::Data(at, fields), Value::Nil)),
            outcome => outcome,
        }
    }

    /// A form with some of its children or arguments. If it has all, a rule of its applies.
    pub fn complete(&mut self, at: At, fields: Ref) -> Result<State, Cause> {
        let rules = self.language.eval_rules(self.code.form(at));
        if rules.is_empty() || self.is_partial(at, fields) {
            return Ok(State::Return(Value::Data(at, fields)));
        }
        let values = self.heap.fields_in_order(fields);
        for (number, rule) in rules.iter().enumerate() {
            self.spend(1)?;
            let mut found = Found::default();
            found.nodes.push(&rule.head);
            found.witnesses.push(at);
            if self.all_match(&rule.patterns, &values, &mut found) {
                let right = self.instance(number, rule, &found)?;
                let env = found.values.iter().fold(OUTERMOST, |env, &it| self.heap.bind(env, it));
                return Ok(State::Eval(right, env));
            }
            if found.is_blocked {
                return Err(Cause::Hole);
            }
        }
        Err(Cause::Uncovered(self.language.form(self.code.form(at)).name))
    }

    /// Whether it is a function that waits for more arguments.
    pub fn is_partial(&self, at: At, fields: Ref) -> bool {
        matches!(self.code.ops[at as usize], Op::Form { arity, .. } if self.heap.fields(fields).count() < arity.into())
    }

    fn all_match(&self, patterns: &'a [Pattern], values: &[Value], found: &mut Found<'a>) -> bool {
        patterns
            .iter()
            .zip(values)
            .all(|(pattern, &value)| deep(|| self.matches(pattern, value, found)))
    }

    fn matches(&self, pattern: &'a Pattern, value: Value, found: &mut Found<'a>) -> bool {
        match (pattern, value) {
            (Pattern::Any, _) => found.values.push(value),
            (Pattern::Function, _) if self.is_function(value) => found.values.push(value),
            (Pattern::Integer(n), Value::Int(m)) => return i64::try_from(&**n) == Ok(m),
            (Pattern::Integer(n), Value::Long(cell)) => return self.heap.long(cell) == n,
            (Pattern::Constructor(FormId::TRUE, ..), Value::Bool(true))
            | (Pattern::Constructor(FormId::FALSE, ..), Value::Bool(false))
            | (Pattern::Constructor(FormId::NIL, ..), Value::Nil) => {}
            (Pattern::Constructor(FormId::CONS, _, parts), Value::Cons(cell)) => {
                return self.all_match(parts, &<[_; 2]>::from(self.heap.pair(cell)), found);
            }
            (Pattern::Constructor(form, node, parts), Value::Data(at, fields))
                if *form == self.code.form(at) && !self.is_partial(at, fields) =>
            {
                found.nodes.push(node);
                found.witnesses.push(at);
                return self.all_match(parts, &self.heap.fields_in_order(fields), found);
            }
            _ => {
                found.is_blocked = value.is_open();
                return false;
            }
        }
        true
    }

    pub fn is_function(&self, value: Value) -> bool {
        match value {
            Value::Closure(..) | Value::Builtin(..) | Value::Partial(..) | Value::Delayed(..) => {
                true
            }
            Value::Data(at, fields) => self.is_partial(at, fields),
            _ => false,
        }
    }

    /// The code of a rule's right side, at the types of what it has matched.
    fn instance(&mut self, number: usize, rule: &EvalRule, found: &Found) -> Result<At, Cause> {
        let key = (number, found.witnesses.clone());
        if let Some(&known) = self.instances.by_witnesses.get(&key) {
            return Ok(known);
        }
        let mut solution = Solution::default();
        for (node, &at) in found.nodes.iter().zip(&found.witnesses) {
            let pairs = types(node).zip(types(&self.code.terms[at as usize]));
            pairs.for_each(|(general, actual)| solve(general, actual, &mut solution));
        }
        let mut sorted = Vec::from_iter(solution.iter().map(|(n, ty)| (*n, ty.clone())));
        sorted.sort_by_key(|(n, _)| *n);
        // A rule may use its own form at a larger type, and so go on for ever.
        let size = sorted.iter().map(|(_, ty)| ty.size().min(limits::TYPE_SIZE)).sum::<usize>();
        self.spend((size + rule.right.size()) as u64)?;
        let head = found.witnesses[0];
        let (origin, form) = (self.code.origin(head), self.code.form(head));
        let mut image =
            |label| if let Label::Unknown(n) = label { solution.get(&n).cloned() } else { None };
        let right =
            *self.instances.by_types.entry((origin, form, number, sorted)).or_insert_with(|| {
                let right = rule.right.map_types(&mut |ty| ty.substitute(&mut image));
                self.code.add(self.language, &right, Some((rule, origin)))
            });
        self.code.bytes += (size_of::<(usize, Witnesses, At)>() * 2) as u64;
        self.instances.by_witnesses.insert(key, right);
        Ok(right)
    }

    /// `b[x, y]`, which is laid out as `b` applied to `count` arguments. They are not evaluated.
    pub fn instantiate(&mut self, at: At, env: Ref, count: u32) -> State {
        let Op::Var(level) = self.code.ops[(at + count) as usize] else { return State::Stuck(at) };
        let (body, mut inner) = match self.heap.value(self.heap.find(env, level)) {
            Value::Delayed(body, inner) => (body, inner),
            Value::Closure(fun, inner) => (fun + 1, inner),
            builtin => {
                self.stack.push(Frame::Second(at, builtin));
                return State::Eval(self.code.child(at, 1), env);
            }
        };
        for application in (at..at + count).rev() {
            inner = self.heap.bind(inner, self.delayed(self.code.child(application, 1), env));
        }
        State::Eval(body, inner)
    }
}
