//! A program laid out for the machine: its nodes in preorder, with variables as levels.

use rustc_hash::FxHashMap;

use super::arithmetic::Operator;
use super::builtins::Builtin;
use super::heap::Value;
use super::meaning::{EvalRule, Pattern};
use crate::{Binder, FormId, Head, Language, Term, Var};

/// What a node of a rule's right side takes, once it is laid out.
const NODE_BYTES: u64 = 256;

/// A node's number in preorder. Its first child is the next one.
pub(super) type At = u32;

#[derive(Clone, Copy)]
pub(super) enum Op {
    Constant(Value),
    LongInteger,
    /// How many binders are in scope just inside the variable's own.
    Var(u32),
    Fun,
    Let,
    App,
    Commented,
    If,
    Match,
    /// A constructor or a form with evaluation rules. `strict` has a bit for each child that is
    /// evaluated first.
    Form {
        arity: u8,
        strict: u32,
    },
    /// `b[x, y]` in the right side of a rule, with its number of arguments.
    Instantiate(u32),
    /// `||` or `&&`, with the value of the left side that decides it.
    Until(bool),
    Equal,
    Arithmetic(Operator),
    /// A hole, a mark, or a form without a meaning.
    Stuck,
}

/// The program, and then each right side of a rule that it has needed.
#[derive(Default)]
pub(super) struct Code {
    pub terms: Vec<Term>,
    pub ops: Vec<Op>,
    ends: Vec<At>,
    /// The binders over each child of an [`Op::Form`] that has any.
    pub scopes: FxHashMap<At, Vec<Binder>>,
    /// Where each right side starts, and the node of the program that it runs for.
    origins: Vec<(At, At)>,
    /// What the right sides take.
    pub bytes: u64,
}

impl Code {
    /// Lays out the program, or the right side of a rule for one of its nodes.
    pub fn add(&mut self, language: &Language, whole: &Term, rule: Option<(&EvalRule, At)>) -> At {
        let (first, bound) =
            (self.terms.len(), rule.map_or(0, |(it, _)| it.metavariables.len() as u32));
        let mut levels = FxHashMap::from_iter((0..bound).map(|n| (Var(n), n + 1)));
        let mut stack = vec![(whole, bound, None)];
        while let Some((term, level, over)) = stack.pop() {
            let at = self.terms.len() as At;
            let op = match (&term.head, rule.and_then(|(rule, _)| instantiation(rule, term))) {
                (_, Some(count)) => Op::Instantiate(count),
                (Head::Form(form), _) => op(language, *form, at),
                (Head::Integer(n), _) => {
                    i64::try_from(&**n).map_or(Op::LongInteger, |n| Op::Constant(Value::Int(n)))
                }
                (Head::Var(var, _), _) => {
                    levels.get(var).map_or(Op::Stuck, |&level| Op::Var(level))
                }
                _ => Op::Stuck,
            };
            self.ops.push(op);
            self.terms.push(term.clone());
            self.scopes.extend(over.map(|binders| (at, binders)));
            for (i, child) in term.children.iter().enumerate().rev() {
                let binders = || term.binders_over(i, language);
                levels.extend(binders().map(|binder| binder.var).zip(level + 1..));
                let count = binders().count() as u32;
                let is_delayed = count > 0 && matches!(op, Op::Form { .. });
                stack.push((
                    child,
                    level + count,
                    is_delayed.then(|| binders().cloned().collect()),
                ));
            }
        }
        self.ends.resize(self.terms.len(), 0);
        for at in (first..self.terms.len()).rev() {
            self.ends[at] = self.child(at as At, self.terms[at].children.len());
        }
        if let Some((_, origin)) = rule {
            self.origins.push((first as At, origin));
            self.bytes += NODE_BYTES * (self.terms.len() - first) as u64;
        }
        first as At
    }

    /// The node of the program that a node is, or runs for.
    pub fn origin(&self, at: At) -> At {
        self.origins[..self.origins.partition_point(|it| it.0 <= at)].last().map_or(at, |it| it.1)
    }

    pub fn form(&self, at: At) -> FormId {
        self.terms[at as usize].form().expect("the node is a form")
    }

    /// The node after the last one inside this one.
    pub fn end(&self, at: At) -> At {
        self.ends[at as usize]
    }

    pub fn child(&self, at: At, number: usize) -> At {
        (0..number).fold(at + 1, |child, _| self.end(child))
    }
}

/// The number of arguments, if a term gives a metavariable one for each of its binders.
fn instantiation(rule: &EvalRule, term: &Term) -> Option<u32> {
    let spine = std::iter::successors(Some(term), |it| it.is(FormId::APP).then(|| &it.children[0]));
    let (count, head) = spine.enumerate().last()?;
    matches!(head.head, Head::Var(var, _) if count > 0 && rule.binders(var) == count)
        .then_some(count as u32)
}

fn op(language: &Language, form: FormId, at: At) -> Op {
    let (row, rules) = (language.form(form), language.eval_rules(form));
    if !rules.is_empty() || language.is_constructor(form) {
        let is_strict = |&i: &usize| match rules {
            [] => row.premises[i].binders.is_empty(),
            _ => rules.iter().any(|rule| !matches!(rule.patterns[i], Pattern::Any)),
        };
        let strict = (0..row.premises.len()).filter(is_strict).map(|i| 1 << i).sum();
        return Op::Form { arity: language.arity(form) as u8, strict };
    }
    match (form, row.name.as_str()) {
        (FormId::FUN, _) => Op::Fun,
        (FormId::LET, _) => Op::Let,
        (FormId::APP, _) => Op::App,
        (FormId::COMMENTED, _) => Op::Commented,
        (FormId::IF, _) => Op::If,
        _ if form.is_match() => Op::Match,
        (FormId::TRUE | FormId::FALSE, _) => Op::Constant(Value::Bool(form == FormId::TRUE)),
        (_, "nil") => Op::Constant(Value::Nil),
        (_, "||") => Op::Until(true),
        (_, "&&") => Op::Until(false),
        (_, "==") => Op::Equal,
        (_, name) => match (Operator::named(name), Builtin::named(name)) {
            (Some(operator), _) => Op::Arithmetic(operator),
            (_, Some(builtin)) => Op::Constant(Value::Builtin(builtin, at)),
            _ => Op::Stuck,
        },
    }
}
