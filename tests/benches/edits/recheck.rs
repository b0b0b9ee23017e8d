//! The baseline: what an editor pays that checks the whole program after each edit.
//!
//! It is made to be fast. The program is already parsed, into one array; names and annotations
//! are already numbers; the core language is compiled in; and no run but the first allocates. It
//! resolves each name, unifies, and gives every node its type.

use std::collections::HashMap;

use pantograph_spec::{FormId, Head, Label, Language, Name, Term, Tree, Var};

type Type = u32;
const INT: Type = 0;
const BOOL: Type = 1;

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Int,
    Bool,
    List(Type),
    Arrow(Type, Type),
    Open,
    Link(Type),
}

/// The program in postorder, with a binder's scope marked where it opens.
#[derive(Clone, Copy)]
enum Op {
    Constant(Type),
    Variable { name: u32, skip: u32 },
    Hole,
    Bind(u32, Type),
    Fun(u32),
    Definition(u32),
    Let(u32),
    App,
    Commented,
    If,
    ConsCase(u32, u32),
    Match(u32, u32),
    Error(Type, Type),
    Operator(Type, Type),
    Equals,
    Nil,
    Cons,
    Head,
    Tail,
    Length,
    Append,
    Index,
}

#[derive(Default)]
pub struct Recheck {
    ops: Vec<Op>,
    shapes: Vec<Shape>,
    /// How many of the shapes are annotations, which hold no variable.
    written: usize,
    /// The innermost binder of each name, as an index into `binders`.
    innermost: Vec<u32>,
    /// Each binder in scope: its type, and the binder that it shadows.
    binders: Vec<(Type, u32)>,
    stack: Vec<Type>,
    types: Vec<Type>,
}

#[derive(Default)]
struct Compiler {
    check: Recheck,
    names: HashMap<Name, u32>,
    types: HashMap<Tree, Type>,
    scopes: HashMap<Name, Vec<Var>>,
}

enum Work<'a> {
    Term(&'a Term),
    Op(Op),
    Scope(&'a Term, bool),
}

impl Compiler {
    fn name(&mut self, name: Name) -> u32 {
        let next = self.names.len() as u32;
        *self.names.entry(name).or_insert(next)
    }

    fn ty(&mut self, tree: &Tree) -> Type {
        let shape = match (self.types.get(tree), tree.label(), tree.children()) {
            (Some(&known), ..) => return known,
            (_, Label::Int, _) => Shape::Int,
            (_, Label::Bool, _) => Shape::Bool,
            (_, Label::List, [element]) => Shape::List(self.ty(element)),
            (_, Label::Arrow, [from, to]) => Shape::Arrow(self.ty(from), self.ty(to)),
            _ => panic!("the benchmarks have no type like {tree}"),
        };
        let ty = self.check.make(shape);
        *self.types.entry(tree.clone()).or_insert(ty)
    }

    fn term<'a>(&mut self, term: &'a Term, core: &Language) -> Vec<Work<'a>> {
        let names: Vec<u32> = term.binders.iter().map(|binder| self.name(binder.name)).collect();
        let (child, op) = (|i: usize| Work::Term(&term.children[i]), Work::Op);
        let (open, close) = (Work::Scope(term, true), Work::Scope(term, false));
        let last = match (&term.head, term.form().map_or("", |form| core.form(form).name.as_str()))
        {
            (&Head::Var(var, name), _) => {
                let skip = self.scopes[&name].iter().rev().position(|x| *x == var).unwrap() as u32;
                Op::Variable { name: self.name(name), skip }
            }
            (Head::Form(FormId::FUN), _) => {
                return vec![
                    op(Op::Bind(names[0], self.ty(&term.binders[0].ty))),
                    open,
                    child(0),
                    close,
                    op(Op::Fun(names[0])),
                ];
            }
            (Head::Form(FormId::LET), _) => {
                let bind = op(Op::Bind(names[0], self.ty(&term.binders[0].ty)));
                return vec![
                    bind,
                    open,
                    child(0),
                    op(Op::Definition(names[0])),
                    child(1),
                    close,
                    op(Op::Let(names[0])),
                ];
            }
            (_, "match") => {
                let (case, end) = (Op::ConsCase(names[0], names[1]), Op::Match(names[0], names[1]));
                return vec![child(0), child(1), op(case), open, child(2), close, op(end)];
            }
            (_, "integer" | "true" | "false" | "free-variable" | "not") => {
                Op::Constant(self.ty(&term.ty))
            }
            (_, "error-boundary") => Op::Error(self.ty(&term.children[0].ty), self.ty(&term.ty)),
            (_, "hole") => Op::Hole,
            (_, "app") => Op::App,
            (_, "commented-app") => Op::Commented,
            (_, "if") => Op::If,
            (_, "==") => Op::Equals,
            (_, "nil") => Op::Nil,
            (_, "cons") => Op::Cons,
            (_, "head") => Op::Head,
            (_, "tail") => Op::Tail,
            (_, "length") => Op::Length,
            (_, "append") => Op::Append,
            (_, "index") => Op::Index,
            _ => Op::Operator(self.ty(&term.children[0].ty), self.ty(&term.ty)),
        };
        term.children.iter().map(Work::Term).chain([op(last)]).collect()
    }
}

impl Recheck {
    pub fn new(program: &Term) -> Recheck {
        let (mut compiler, core, mut work) =
            (Compiler::default(), Language::core(), vec![Work::Term(program)]);
        assert_eq!([compiler.ty(&Tree::INT), compiler.ty(&Tree::BOOL)], [INT, BOOL]);
        while let Some(next) = work.pop() {
            match next {
                Work::Term(term) => work.extend(compiler.term(term, &core).into_iter().rev()),
                Work::Op(op) => compiler.check.ops.push(op),
                Work::Scope(term, opens) => term.binders.iter().for_each(|binder| {
                    let scope = compiler.scopes.entry(binder.name).or_default();
                    if opens { scope.push(binder.var) } else { scope.truncate(scope.len() - 1) }
                }),
            }
        }
        Recheck {
            written: compiler.check.shapes.len(),
            innermost: vec![0; compiler.names.len()],
            ..compiler.check
        }
    }

    /// The number of nodes that got a type, or `None` if the program is ill typed.
    pub fn run(&mut self) -> Option<usize> {
        self.shapes.truncate(self.written);
        self.stack.clear();
        self.types.clear();
        for i in 0..self.ops.len() {
            if let Some(ty) = self.step(self.ops[i])? {
                self.stack.push(ty);
                self.types.push(ty);
            }
        }
        Some(self.types.len())
    }

    #[inline(always)]
    fn step(&mut self, op: Op) -> Option<Option<Type>> {
        Some(Some(match op {
            Op::Constant(ty) => ty,
            Op::Variable { name, skip } => {
                let binder = (0..skip)
                    .fold(self.innermost[name as usize], |b, _| self.binders[b as usize].1);
                self.binders[binder as usize].0
            }
            Op::Hole => self.make(Shape::Open),
            Op::Bind(name, ty) => return self.bind(name, ty),
            Op::Fun(name) => {
                let (body, parameter) = (self.stack.pop()?, self.unbind(name)?);
                self.make(Shape::Arrow(parameter, body))
            }
            Op::Definition(name) => {
                return self
                    .expect(self.binders[self.innermost[name as usize] as usize].0)
                    .map(|_| None);
            }
            Op::Let(name) => self.unbind(name).and(self.stack.pop())?,
            Op::App => {
                let (argument, function) = (self.stack.pop()?, self.stack.pop()?);
                if let Shape::Arrow(parameter, result) = self.shapes[self.find(function) as usize] {
                    return self.unify(parameter, argument).then_some(Some(result));
                }
                let result = self.make(Shape::Open);
                let arrow = self.make(Shape::Arrow(argument, result));
                self.unify(function, arrow).then_some(result)?
            }
            Op::Commented => self.stack.pop().and(self.stack.pop())?,
            Op::If => self.alike().and_then(|ty| self.expect(BOOL).map(|_| ty))?,
            Op::ConsCase(head, tail) => {
                let element = self.make(Shape::Open);
                let list = self.make(Shape::List(element));
                self.unify(self.stack[self.stack.len() - 2], list).then_some(())?;
                return self.bind(head, element).and(self.bind(tail, list));
            }
            Op::Match(head, tail) => {
                let ty = self.unbind(tail).and(self.unbind(head)).and(self.alike())?;
                self.stack.pop().map(|_| ty)?
            }
            Op::Error(inner, outer) => self.expect(inner).map(|_| outer)?,
            Op::Operator(operand, result) => {
                self.expect(operand).and(self.expect(operand)).map(|_| result)?
            }
            Op::Equals => self.alike().map(|_| BOOL)?,
            _ => self.builtin(op),
        }))
    }

    fn builtin(&mut self, op: Op) -> Type {
        let a = self.make(Shape::Open);
        let list = self.make(Shape::List(a));
        let (parameters, result): (&[Type], Type) = match op {
            Op::Cons => (&[a, list], list),
            Op::Head => (&[list], a),
            Op::Tail => (&[list], list),
            Op::Length => (&[list], INT),
            Op::Append => (&[list, list], list),
            Op::Index => (&[list, INT], a),
            _ => (&[], list),
        };
        parameters
            .iter()
            .rfold(result, |result, &parameter| self.make(Shape::Arrow(parameter, result)))
    }

    fn make(&mut self, shape: Shape) -> Type {
        self.shapes.push(shape);
        self.shapes.len() as Type - 1
    }

    fn bind(&mut self, name: u32, ty: Type) -> Option<Option<Type>> {
        let shadowed =
            std::mem::replace(&mut self.innermost[name as usize], self.binders.len() as u32);
        self.binders.push((ty, shadowed));
        Some(None)
    }

    fn unbind(&mut self, name: u32) -> Option<Type> {
        let (ty, shadowed) = self.binders.pop()?;
        self.innermost[name as usize] = shadowed;
        Some(ty)
    }

    fn expect(&mut self, ty: Type) -> Option<Type> {
        self.stack.pop().filter(|&found| self.unify(found, ty))
    }

    fn alike(&mut self) -> Option<Type> {
        self.stack.pop().and_then(|ty| self.expect(ty))
    }

    fn find(&self, mut ty: Type) -> Type {
        while let Shape::Link(next) = self.shapes[ty as usize] {
            ty = next;
        }
        ty
    }

    #[inline]
    fn unify(&mut self, a: Type, b: Type) -> bool {
        a == b || self.merge(self.find(a), self.find(b))
    }

    fn merge(&mut self, a: Type, b: Type) -> bool {
        match (self.shapes[a as usize], self.shapes[b as usize]) {
            _ if a == b => true,
            (Shape::Open, _) if !self.occurs(a, b) => {
                self.shapes[a as usize] = Shape::Link(b);
                true
            }
            (Shape::List(_) | Shape::Arrow(..) | Shape::Int | Shape::Bool, Shape::Open) => {
                self.merge(b, a)
            }
            (Shape::List(x), Shape::List(y)) => self.unify(x, y),
            (Shape::Arrow(x, s), Shape::Arrow(y, t)) => self.unify(x, y) && self.unify(s, t),
            _ => false,
        }
    }

    fn occurs(&self, variable: Type, ty: Type) -> bool {
        match self.shapes[ty as usize] {
            _ if (ty as usize) < self.written => false,
            Shape::List(part) | Shape::Link(part) => self.occurs(variable, part),
            Shape::Arrow(from, to) => self.occurs(variable, from) || self.occurs(variable, to),
            _ => ty == variable,
        }
    }
}
