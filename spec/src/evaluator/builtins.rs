//! The built-in functions, and structural equality. Each gives [`Cause::Hole`] if it needs a value
//! that is open.

use super::Cause;
use super::heap::Value;
use super::machine::Machine;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Builtin {
    Not,
    Cons,
    Head,
    Tail,
    Length,
    Append,
    Index,
}

impl Builtin {
    pub fn named(name: &str) -> Option<Builtin> {
        Some(match name {
            "not" => Builtin::Not,
            "cons" => Builtin::Cons,
            "head" => Builtin::Head,
            "tail" => Builtin::Tail,
            "length" => Builtin::Length,
            "append" => Builtin::Append,
            "index" => Builtin::Index,
            _ => return None,
        })
    }
}

impl Machine<'_> {
    pub fn call_builtin(&mut self, function: Value, argument: Value) -> Result<Value, Cause> {
        let (builtin, at) = match function {
            Value::Builtin(builtin, at) => (builtin, at),
            Value::Partial(builtin, _, first) => {
                return self.call_with_two(builtin, self.heap.pair(first).0, argument);
            }
            _ => return Err(Cause::TypeError),
        };
        Ok(match (builtin, argument) {
            (Builtin::Not | Builtin::Head | Builtin::Tail, Value::Open(..)) => {
                return Err(Cause::Hole);
            }
            (Builtin::Not, Value::Bool(b)) => Value::Bool(!b),
            (Builtin::Head, Value::Cons(cell)) => self.heap.pair(cell).0,
            (Builtin::Tail, Value::Cons(cell)) => self.heap.pair(cell).1,
            (Builtin::Head, _) => return Err(Cause::EmptyList("head")),
            (Builtin::Tail, _) => return Err(Cause::EmptyList("tail")),
            (Builtin::Length, list) => Value::Int(self.length(list)? as i64),
            _ => Value::Partial(builtin, at, self.heap.add_pair(argument, Value::Nil)),
        })
    }

    fn call_with_two(&mut self, builtin: Builtin, a: Value, b: Value) -> Result<Value, Cause> {
        match builtin {
            Builtin::Cons => Ok(Value::Cons(self.heap.add_pair(a, b))),
            Builtin::Append => {
                self.length(a)?;
                let front: Vec<Value> = self.heap.elements(a).collect();
                Ok(front.iter().rfold(b, |tail, &head| Value::Cons(self.heap.add_pair(head, tail))))
            }
            Builtin::Index if b.is_open() => Err(Cause::Hole),
            Builtin::Index => {
                if let Value::Int(i @ 0..) = b
                    && let Some(element) = self.element(a, i)
                {
                    return self.spend(i as u64).map(|()| element);
                }
                Err(Cause::BadIndex(self.length(a)?))
            }
            _ => Err(Cause::TypeError),
        }
    }

    fn element(&self, list: Value, i: i64) -> Option<Value> {
        self.heap.elements(list).nth(usize::try_from(i).ok()?)
    }

    fn length(&mut self, list: Value) -> Result<usize, Cause> {
        let length = self.heap.elements(list).count();
        self.spend(length as u64)?;
        let is_open = self.visits.is_some() && self.heap.end_of(list).is_open();
        if is_open { Err(Cause::Hole) } else { Ok(length) }
    }

    /// Compares from the left, and stops at the first difference or the first pair of functions.
    pub fn equal(&mut self, a: Value, b: Value) -> Result<bool, Cause> {
        let (mut pair, mut tails) = (Some((a, b)), Vec::new());
        while let Some(next) = pair.take().or_else(|| tails.pop()) {
            match next {
                (Value::Open(..), _) | (_, Value::Open(..)) => return Err(Cause::Hole),
                (Value::Cons(a), Value::Cons(b)) => {
                    self.spend(1)?;
                    let (a, b) = (self.heap.pair(a), self.heap.pair(b));
                    tails.push((a.1, b.1));
                    pair = Some((a.0, b.0));
                }
                (Value::Long(a), Value::Long(b)) => {
                    self.spend(self.heap.long(a).bits() / 512)?;
                    if self.heap.long(a) != self.heap.long(b) {
                        return Ok(false);
                    }
                }
                (a, _) if self.is_function(a) => return Err(Cause::ComparedFunctions),
                (Value::Data(a, left), Value::Data(b, right)) => {
                    self.spend(1)?;
                    if self.code.form(a) != self.code.form(b) {
                        return Ok(false);
                    }
                    tails.extend(self.heap.fields(left).zip(self.heap.fields(right)));
                }
                (a, b) if a != b => return Ok(false),
                _ => {}
            }
        }
        Ok(true)
    }
}
