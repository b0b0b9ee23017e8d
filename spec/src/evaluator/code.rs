//! A program laid out for the machine: its nodes in preorder, with variables as levels.

use rustc_hash::FxHashMap;

use super::arithmetic::Operator;
use super::builtins::Builtin;
use super::heap::Value;
use crate::{FormId, Head, Language, Term};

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
    /// `||` or `&&`, with the value of the left side that decides it.
    Until(bool),
    Equal,
    Arithmetic(Operator),
    /// A hole, a mark, or a form without a meaning.
    Stuck,
}

pub(super) struct Code<'a> {
    pub terms: Vec<&'a Term>,
    pub ops: Vec<Op>,
    ends: Vec<At>,
}

impl<'a> Code<'a> {
    pub fn new(language: &Language, program: &'a Term) -> Code<'a> {
        let (mut terms, mut ops, mut levels) = (Vec::new(), Vec::new(), FxHashMap::default());
        let mut stack = vec![(program, 0)];
        while let Some((term, level)) = stack.pop() {
            ops.push(match &term.head {
                Head::Form(form) => op(language, *form, terms.len() as At),
                Head::Integer(n) => {
                    i64::try_from(&**n).map_or(Op::LongInteger, |n| Op::Constant(Value::Int(n)))
                }
                Head::Var(var, _) => levels.get(var).map_or(Op::Stuck, |&level| Op::Var(level)),
                _ => Op::Stuck,
            });
            terms.push(term);
            levels.extend(term.binders.iter().map(|binder| binder.var).zip(level + 1..));
            for (i, child) in term.children.iter().enumerate().rev() {
                let bound = if term.is(FormId::MATCH) && i < 2 { 0 } else { term.binders.len() };
                stack.push((child, level + bound as u32));
            }
        }
        let mut ends = vec![0; terms.len()];
        for (at, term) in terms.iter().enumerate().rev() {
            ends[at] = term.children.iter().fold(at as At + 1, |child, _| ends[child as usize]);
        }
        Code { terms, ops, ends }
    }

    /// The node after the last one inside this one.
    pub fn end(&self, at: At) -> At {
        self.ends[at as usize]
    }

    pub fn child(&self, at: At, number: usize) -> At {
        (0..number).fold(at + 1, |child, _| self.end(child))
    }
}

fn op(language: &Language, form: FormId, at: At) -> Op {
    match (form, language.form(form).name.as_str()) {
        (FormId::FUN, _) => Op::Fun,
        (FormId::LET, _) => Op::Let,
        (FormId::APP, _) => Op::App,
        (FormId::COMMENTED, _) => Op::Commented,
        (FormId::IF, _) => Op::If,
        (FormId::MATCH, _) => Op::Match,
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
