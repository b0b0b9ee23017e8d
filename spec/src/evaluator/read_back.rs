//! A value as a closed term.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Cause;
use super::arithmetic::steps_to_print;
use super::code::{At, Op};
use super::heap::{OUTERMOST, Ref, Value};
use super::machine::Machine;
use crate::limits::deep;
use crate::{Binder, FormId, Head, Name, Term, Tree, Var};

/// What a node takes, as a term and then as text; and what each label of its annotations does.
const NODE_BYTES: u64 = 192;
const LABEL_BYTES: u64 = 16;

struct Reader<'a, 'b> {
    machine: &'a mut Machine<'b>,
    /// The captured bindings that have a `let` around the place being written.
    scope: FxHashMap<Ref, Binder>,
    /// The new identity of each binder in the function being copied.
    renamed: FxHashMap<Var, Var>,
    vars: u32,
    bytes: u64,
    /// How many nodes have been begun, and the most that may be.
    nodes: (usize, usize),
}

enum Visit {
    Value(Value),
    /// A binding that a closure has captured, and a use of its variable.
    Enter(Ref, At),
    Leave(Ref, At),
}

pub(super) fn term(
    machine: &mut Machine,
    value: Value,
    ty: &Tree,
    most_nodes: usize,
) -> Result<Term, Cause> {
    let ((scope, renamed), prelude) = (Default::default(), machine.language.prelude(false));
    let mut reader = Reader { machine, scope, renamed, vars: 0, bytes: 0, nodes: (0, most_nodes) };
    Ok(reader.closed(value, ty)?.with_prelude(prelude))
}

/// A captured value this small is written in place of its variable. So is a child that waits to be
/// evaluated, which a `let` would evaluate.
fn is_small(value: Value) -> bool {
    matches!(value, Value::Int(_) | Value::Bool(_) | Value::Nil | Value::Builtin(..))
        || matches!(value, Value::Data(_, OUTERMOST) | Value::Delayed(..))
}

impl Reader<'_, '_> {
    /// The value inside a `let` for each binding that it needs. Only where bindings need each
    /// other does a definition hold further `let`s.
    fn closed(&mut self, value: Value, ty: &Tree) -> Result<Term, Cause> {
        let (mut definitions, mut itself) = (Vec::new(), None);
        for (binding, at) in self.needed(value)? {
            let used = self.machine.code.terms[at as usize].clone();
            let Head::Var(_, name) = used.head else { return Err(Cause::TypeError) };
            let binder = Binder { var: self.fresh(), name, ty: used.ty.clone() };
            self.scope.insert(binding, binder.clone());
            let bound = self.machine.heap.value(binding);
            itself = itself.or((bound == value).then_some(Head::Var(binder.var, name)));
            self.begin()?;
            definitions.push((binding, binder, deep(|| self.closed(bound, &used.ty))?));
        }
        let mut term = match itself {
            Some(variable) => Term::leaf(variable, ty.clone()),
            None => self.open(value, ty)?,
        };
        for (binding, binder, definition) in definitions.into_iter().rev() {
            self.scope.remove(&binding);
            term = self.node(Head::Form(FormId::LET), ty, vec![binder], vec![definition, term])?;
        }
        Ok(term)
    }

    /// The bindings that a value reaches and that are not in scope, each after those it needs.
    fn needed(&mut self, value: Value) -> Result<Vec<(Ref, At)>, Cause> {
        let (mut needed, mut seen) = (Vec::new(), FxHashSet::default());
        let mut stack = vec![Visit::Value(value)];
        while let Some(visit) = stack.pop() {
            self.machine.spend(1)?;
            let (heap, code) = (&self.machine.heap, &self.machine.code);
            match visit {
                Visit::Value(
                    Value::Cons(cell) | Value::Partial(_, _, cell) | Value::Data(_, cell),
                ) if cell != OUTERMOST && seen.insert(cell) => {
                    let (head, tail) = heap.pair(cell);
                    stack.extend([Visit::Value(tail), Visit::Value(head)]);
                }
                Visit::Value(Value::Open(at, cell)) if seen.insert(cell) => {
                    let (first, second) = heap.pair(cell);
                    match second {
                        Value::Delayed(_, env) => {
                            let branches = (1..code.terms[at as usize].children.len()).rev();
                            stack.extend(
                                branches
                                    .map(|i| Visit::Value(Value::Delayed(code.child(at, i), env))),
                            )
                        }
                        _ => stack.push(Visit::Value(second)),
                    }
                    stack.push(Visit::Value(first));
                }
                Visit::Value(Value::Closure(fun, env) | Value::Delayed(fun, env)) => {
                    let uses = (fun..code.end(fun)).rev();
                    stack.extend(
                        uses.filter_map(|at| Some(Visit::Enter(self.captured(at, env)?, at))),
                    );
                    self.machine.spend((code.end(fun) - fun).into())?;
                }
                Visit::Enter(binding, at) => {
                    let value = heap.value(binding);
                    let is_new = !self.scope.contains_key(&binding) && seen.insert(binding);
                    if is_new {
                        stack.extend((!is_small(value)).then_some(Visit::Leave(binding, at)));
                        stack.push(Visit::Value(value));
                    }
                }
                Visit::Leave(binding, at) => needed.push((binding, at)),
                _ => {}
            }
        }
        Ok(needed)
    }

    /// The binding of a closure's environment that a node of its function reads, if any.
    fn captured(&self, at: At, env: Ref) -> Option<Ref> {
        let Op::Var(level) = self.machine.code.ops[at as usize] else { return None };
        (level <= self.machine.heap.level(env)).then(|| self.machine.heap.find(env, level))
    }

    /// The value, where everything that it needs is in scope.
    fn open(&mut self, value: Value, ty: &Tree) -> Result<Term, Cause> {
        self.begin()?;
        let terms = &self.machine.code.terms;
        let head = match value {
            Value::Int(_) | Value::Long(_) => Head::Integer(self.machine.integer(value)?),
            Value::Bool(b) => Head::Form(if b { FormId::TRUE } else { FormId::FALSE }),
            Value::Builtin(_, at) => terms[at as usize].head.clone(),
            Value::Pending | Value::Stuck(_) => Head::Form(FormId::HOLE),
            Value::Closure(fun, env) => return self.copy(fun, env),
            Value::Delayed(at, env) => {
                let (binders, body) = self.child(at, env)?;
                return Ok(binders.into_iter().rfold(body, |body, binder| Term::fun(binder, body)));
            }
            Value::Open(at, cell) => return deep(|| self.blocked(at, cell)),
            Value::Data(at, fields) => return deep(|| self.data(at, fields)),
            Value::Nil | Value::Cons(_) => return deep(|| self.list(value, ty)),
            Value::Partial(builtin, at, cell) => {
                let function =
                    self.open(Value::Builtin(builtin, at), &terms[at as usize].ty.clone())?;
                let (parameter, _) = function.ty.as_arrow().ok_or(Cause::TypeError)?;
                let argument = deep(|| self.open(self.machine.heap.pair(cell).0, parameter))?;
                return self.node(Head::Form(FormId::APP), ty, vec![], vec![function, argument]);
            }
        };
        self.node(head, ty, vec![], vec![])
    }

    /// A child that waits to be evaluated, with the binders over it.
    fn child(&mut self, at: At, env: Ref) -> Result<(Vec<Binder>, Term), Cause> {
        // It may be written in the middle of another copy of the same code.
        let outer = std::mem::take(&mut self.renamed);
        let binders = self.rename(self.machine.code.scopes.get(&at).cloned().unwrap_or_default());
        let body = deep(|| self.copy(at, env))?;
        self.renamed = outer;
        Ok((binders, body))
    }

    /// Counts a node before its children, so that the limit bounds the depth of the recursion too.
    fn begin(&mut self) -> Result<(), Cause> {
        let (count, most) = &mut self.nodes;
        *count += 1;
        if count > most { Err(Cause::Nodes(*most)) } else { Ok(()) }
    }

    /// A node that waits for a hole or a mark.
    fn blocked(&mut self, at: At, cell: Ref) -> Result<Term, Cause> {
        let (node, (first, second)) =
            (self.machine.code.terms[at as usize].clone(), self.machine.heap.pair(cell));
        match (first, self.machine.code.ops[at as usize]) {
            (Value::Delayed(at, env), _) => return self.child(at, env).map(|(_, term)| term),
            (Value::Data(at, fields), Op::Form { .. }) => return self.data(at, fields),
            _ => {}
        }
        let (mut binders, mut children) =
            (Vec::new(), vec![self.open(first, &node.children[0].ty)?]);
        if let Value::Delayed(_, env) = second {
            let outer = std::mem::take(&mut self.renamed);
            binders = self.rename(node.binders.to_vec());
            for i in 1..node.children.len() {
                children.push(self.copy(self.machine.code.child(at, i), env)?);
            }
            self.renamed = outer;
        } else if let Some(child) = node.children.get(1) {
            children.push(self.open(second, &child.ty)?);
        }
        self.node(node.head.clone(), &node.ty, binders, children)
    }

    fn data(&mut self, at: At, fields: Ref) -> Result<Term, Cause> {
        let (node, fields) = (
            self.machine.code.terms[at as usize].clone(),
            self.machine.heap.fields_in_order(fields),
        );
        let (mut binders, mut children) = (Vec::new(), Vec::new());
        for (child, &field) in node.children.iter().zip(&fields) {
            let (over, child) = match field {
                Value::Delayed(at, env) => self.child(at, env)?,
                _ => (vec![], self.open(field, &child.ty)?),
            };
            binders.extend(over);
            children.push(child);
        }
        let mut term = self.node(node.head.clone(), &node.ty, binders, children)?;
        for &field in &fields[node.children.len()..] {
            let ty = term.ty.clone();
            let (parameter, result) = ty.as_arrow().ok_or(Cause::TypeError)?;
            let argument = self.open(field, parameter)?;
            term = self.node(Head::Form(FormId::APP), result, vec![], vec![term, argument])?;
        }
        Ok(term)
    }

    fn list(&mut self, list: Value, ty: &Tree) -> Result<Term, Cause> {
        let element = ty.children().first().ok_or(Cause::TypeError)?;
        let partial = Tree::arrow(ty.clone(), ty.clone());
        let whole = Tree::arrow(element.clone(), partial.clone());
        let values: Vec<Value> = self.machine.heap.elements(list).collect();
        let mut term = match self.machine.heap.end_of(list) {
            Value::Nil => self.node(Head::Form(FormId::NIL), ty, vec![], vec![])?,
            rest => self.open(rest, ty)?,
        };
        for value in values.into_iter().rev() {
            let cons = self.node(Head::Form(FormId::CONS), &whole, vec![], vec![])?;
            let head = self.open(value, element)?;
            let front = self.node(Head::Form(FormId::APP), &partial, vec![], vec![cons, head])?;
            term = self.node(Head::Form(FormId::APP), ty, vec![], vec![front, term])?;
        }
        Ok(term)
    }

    /// A node of a closure's function. Its binders are new, since one `fun` can occur many times.
    fn copy(&mut self, at: At, env: Ref) -> Result<Term, Cause> {
        let term = self.machine.code.terms[at as usize].clone();
        let binding = self.begin().map(|()| self.captured(at, env))?;
        let head = match (&term.head, binding.map(|binding| (binding, self.scope.get(&binding)))) {
            (_, Some((_, Some(binder)))) => Head::Var(binder.var, binder.name),
            (_, Some((small, None))) => return self.open(self.machine.heap.value(small), &term.ty),
            (Head::Var(var, name), None) => Head::Var(*self.renamed.get(var).unwrap_or(var), *name),
            (head, None) => head.clone(),
        };
        let binders = self.rename(term.binders.to_vec());
        let children = (0..term.children.len())
            .map(|i| deep(|| self.copy(self.machine.code.child(at, i), env)))
            .collect::<Result<_, _>>()?;
        self.node(head, &term.ty, binders, children)
    }

    fn rename(&mut self, mut binders: Vec<Binder>) -> Vec<Binder> {
        for binder in &mut binders {
            let var = self.fresh();
            self.renamed.insert(std::mem::replace(&mut binder.var, var), var);
        }
        binders
    }

    fn fresh(&mut self) -> Var {
        self.vars += 1;
        Var(self.vars - 1)
    }

    /// Values share their parts and a term's text does not, so each node is charged in full.
    fn node(
        &mut self,
        head: Head,
        ty: &Tree,
        binders: Vec<Binder>,
        children: Vec<Term>,
    ) -> Result<Term, Cause> {
        let term = Term::new(head, ty.clone(), binders, children);
        let labels = |ty: &Tree| LABEL_BYTES * ty.size() as u64;
        let written = |name: Name, ty: &Tree| name.as_str().len() as u64 + labels(ty);
        let (bytes, steps) = match &term.head {
            Head::Integer(n) => (n.bits(), steps_to_print(n)),
            Head::Var(_, name) => (name.as_str().len() as u64, 0),
            Head::Free(name) => (written(*name, ty), 0),
            Head::Form(FormId::ERROR) => (labels(ty) + labels(&term.children[0].ty), 0),
            _ => (term.binders.iter().map(|binder| written(binder.name, &binder.ty)).sum(), 0),
        };
        self.bytes += NODE_BYTES + bytes;
        self.machine.check_memory(self.bytes)?;
        self.machine.spend(1 + steps).map(|()| term)
    }
}
