//! Values, and the heap that they live in. A recursive `let` makes a cycle, so counting
//! references would leak; the heap is collected by marking and sweeping instead.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use num_bigint::BigInt;
use smallvec::SmallVec;

use super::builtins::Builtin;
use super::code::At;

/// A cell of the heap.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Ref(u32);

/// The environment of the whole program.
pub(super) const OUTERMOST: Ref = Ref(0);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Value {
    Int(i64),
    /// An integer that does not fit in `Int`.
    Long(Ref),
    Bool(bool),
    Nil,
    Cons(Ref),
    /// A `fun` and its environment.
    Closure(At, Ref),
    Builtin(Builtin, At),
    /// A built-in with its first argument, which is the head of a pair.
    Partial(Builtin, At, Ref),
    /// A form of a language file or a declaration, and the children or arguments that it has so
    /// far: [`OUTERMOST`] for none, or a pair of the same with one fewer and the last.
    Data(At, Ref),
    /// A node that needs the value of a hole or a mark, and a pair of what it has so far.
    Open(At, Ref),
    /// In an environment or a form only: a child that is evaluated at each use.
    Delayed(At, Ref),
    /// In an environment only: the definition is still running.
    Pending,
    /// In an environment only: the definition stopped at this hole or mark.
    Stuck(At),
}

impl Value {
    pub fn is_open(self) -> bool {
        matches!(self, Value::Open(..))
    }

    pub fn cell(self) -> Option<Ref> {
        match self {
            Value::Long(cell) | Value::Cons(cell) => Some(cell),
            Value::Closure(_, cell) | Value::Partial(_, _, cell) => Some(cell),
            Value::Data(_, cell) | Value::Delayed(_, cell) | Value::Open(_, cell) => Some(cell),
            _ => None,
        }
    }
}

/// The innermost binding of an environment. `jump` skips outwards in skew-binary strides (Myers's
/// applicative stack), so finding a variable takes logarithmic time.
#[derive(Clone, Copy)]
struct Binding {
    value: Value,
    level: u32,
    outer: Ref,
    jump: Ref,
}

enum Cell {
    Unused,
    Long(Arc<BigInt>),
    Pair(Value, Value),
    Binding(Binding),
}

impl Cell {
    fn bytes(&self) -> u64 {
        size_of::<Cell>() as u64 + if let Cell::Long(n) = self { 64 + n.bits() / 8 } else { 0 }
    }
}

/// The cells, in blocks. One table would be copied as it grew, and so take its memory twice over.
struct Cells(Vec<Vec<Cell>>);

impl Cells {
    const BLOCK: usize = 1 << 16;

    fn len(&self) -> usize {
        (self.0.len() - 1) * Cells::BLOCK + self.0[self.0.len() - 1].len()
    }

    fn push(&mut self, cell: Cell) {
        match self.0.last_mut().filter(|block| block.len() < Cells::BLOCK) {
            Some(block) => block.push(cell),
            None => self.0.push(vec![cell]),
        }
    }
}

impl Index<usize> for Cells {
    type Output = Cell;

    fn index(&self, at: usize) -> &Cell {
        &self.0[at / Cells::BLOCK][at % Cells::BLOCK]
    }
}

impl IndexMut<usize> for Cells {
    fn index_mut(&mut self, at: usize) -> &mut Cell {
        &mut self.0[at / Cells::BLOCK][at % Cells::BLOCK]
    }
}

pub(super) struct Heap {
    cells: Cells,
    unused: Vec<Ref>,
    /// What the cells in use take, whether or not they can still be reached.
    pub bytes: u64,
}

impl Heap {
    pub fn new() -> Heap {
        let binding = Binding { value: Value::Nil, level: 0, outer: OUTERMOST, jump: OUTERMOST };
        Heap { cells: Cells(vec![vec![Cell::Binding(binding)]]), unused: vec![], bytes: 0 }
    }

    fn add(&mut self, cell: Cell) -> Ref {
        self.bytes += cell.bytes();
        let Some(at) = self.unused.pop() else {
            self.cells.push(cell);
            return Ref(self.cells.len() as u32 - 1);
        };
        self.cells[at.0 as usize] = cell;
        at
    }

    pub fn add_long(&mut self, n: Arc<BigInt>) -> Value {
        Value::Long(self.add(Cell::Long(n)))
    }

    pub fn long(&self, at: Ref) -> &Arc<BigInt> {
        let Cell::Long(n) = &self.cells[at.0 as usize] else { unreachable!("not an integer") };
        n
    }

    pub fn add_pair(&mut self, head: Value, tail: Value) -> Ref {
        self.add(Cell::Pair(head, tail))
    }

    pub fn pair(&self, at: Ref) -> (Value, Value) {
        let Cell::Pair(head, tail) = self.cells[at.0 as usize] else { unreachable!("not a pair") };
        (head, tail)
    }

    pub fn elements(&self, mut list: Value) -> impl Iterator<Item = Value> {
        std::iter::from_fn(move || {
            let Value::Cons(cell) = list else { return None };
            let (head, tail) = self.pair(cell);
            list = tail;
            Some(head)
        })
    }

    /// What follows the last element of a list: `nil`, unless the list is open.
    pub fn end_of(&self, mut list: Value) -> Value {
        while let Value::Cons(cell) = list {
            list = self.pair(cell).1;
        }
        list
    }

    pub fn add_field(&mut self, at: At, earlier: Ref, field: Value) -> Ref {
        self.add_pair(Value::Data(at, earlier), field)
    }

    /// The fields of a [`Value::Data`], last first.
    pub fn fields(&self, mut cell: Ref) -> impl Iterator<Item = Value> {
        std::iter::from_fn(move || {
            let (earlier, last) = (cell != OUTERMOST).then(|| self.pair(cell))?;
            cell = earlier.cell()?;
            Some(last)
        })
    }

    pub fn fields_in_order(&self, cell: Ref) -> SmallVec<[Value; 4]> {
        let mut fields: SmallVec<[Value; 4]> = self.fields(cell).collect();
        fields.reverse();
        fields
    }

    fn binding(&self, at: Ref) -> &Binding {
        let Cell::Binding(binding) = &self.cells[at.0 as usize] else {
            unreachable!("not a binding")
        };
        binding
    }

    pub fn bind(&mut self, outer: Ref, value: Value) -> Ref {
        let near = self.binding(outer);
        let far = self.binding(near.jump);
        let merges = near.level - far.level == far.level - self.level(far.jump);
        let jump = if merges { far.jump } else { outer };
        self.add(Cell::Binding(Binding { value, level: near.level + 1, outer, jump }))
    }

    /// How many variables an environment binds.
    pub fn level(&self, env: Ref) -> u32 {
        self.binding(env).level
    }

    /// The part of an environment whose innermost binding is the one at this level.
    pub fn find(&self, mut env: Ref, level: u32) -> Ref {
        while self.level(env) > level {
            let Binding { outer, jump, .. } = *self.binding(env);
            env = if self.level(jump) >= level { jump } else { outer };
        }
        env
    }

    /// The value of an environment's innermost variable.
    pub fn value(&self, env: Ref) -> Value {
        self.binding(env).value
    }

    pub fn define(&mut self, env: Ref, value: Value) {
        self.cells[env.0 as usize] = Cell::Binding(Binding { value, ..*self.binding(env) });
    }

    /// Frees every cell that the roots do not reach.
    pub fn collect(&mut self, roots: impl Iterator<Item = Ref>) {
        let (mut reached, mut stack) = (vec![false; self.cells.len()], Vec::new());
        for root in roots.chain([OUTERMOST]) {
            stack.push(root);
            while let Some(Ref(at)) = stack.pop() {
                match &self.cells[at as usize] {
                    _ if std::mem::replace(&mut reached[at as usize], true) => {}
                    Cell::Pair(head, tail) => stack.extend(tail.cell().iter().chain(&head.cell())),
                    Cell::Binding(b) => stack.extend([b.outer].into_iter().chain(b.value.cell())),
                    Cell::Unused | Cell::Long(_) => {}
                }
            }
        }
        for at in (0..self.cells.len()).rev() {
            let cell = &mut self.cells[at];
            if !reached[at] && !matches!(cell, Cell::Unused) {
                self.bytes -= std::mem::replace(cell, Cell::Unused).bytes();
                self.unused.push(Ref(at as u32));
            }
        }
    }

    /// What the cells take, the unused ones included.
    pub fn capacity(&self) -> u64 {
        (self.cells.len() * size_of::<Cell>()) as u64
    }
}
