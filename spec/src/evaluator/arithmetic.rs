//! Exact arithmetic: in a machine word where the result fits, and otherwise within the limits.

use std::cmp::Ordering;
use std::f64::consts::LOG2_10;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_traits::{Euclid, Pow, Signed, Zero};

use super::Cause;
use super::heap::Value;
use super::machine::Machine;

/// About how many operations on machine words take the time of one step.
const WORDS_A_STEP: u64 = 8;

#[derive(Clone, Copy)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Compare(fn(Ordering) -> bool),
}

impl Operator {
    pub fn named(symbol: &str) -> Option<Operator> {
        Some(match symbol {
            "+" => Operator::Add,
            "-" => Operator::Subtract,
            "*" => Operator::Multiply,
            "/" => Operator::Divide,
            "%" => Operator::Remainder,
            "^" => Operator::Power,
            "<" => Operator::Compare(Ordering::is_lt),
            ">" => Operator::Compare(Ordering::is_gt),
            "<=" => Operator::Compare(Ordering::is_le),
            ">=" => Operator::Compare(Ordering::is_ge),
            _ => return None,
        })
    }

    fn on_words(self, a: i64, b: i64) -> Option<Value> {
        let result = match self {
            Operator::Add => a.checked_add(b),
            Operator::Subtract => a.checked_sub(b),
            Operator::Multiply => a.checked_mul(b),
            Operator::Divide => a.checked_div_euclid(b),
            Operator::Remainder => a.checked_rem_euclid(b),
            Operator::Power => a.checked_pow(b.try_into().ok()?),
            Operator::Compare(holds) => return Some(Value::Bool(holds(a.cmp(&b)))),
        };
        result.map(Value::Int)
    }
}

fn words(n: &BigInt) -> u64 {
    n.bits() / 64 + 1
}

/// The work of multiplying integers of these lengths, which for long ones is below their product.
fn product(a: u64, b: u64) -> u64 {
    a.max(b) * a.min(b).min(8 * a.min(b).isqrt())
}

/// The steps that it takes to write an integer in decimal.
pub(super) fn steps_to_print(n: &BigInt) -> u64 {
    2 * product(words(n), words(n)) / WORDS_A_STEP
}

impl Machine<'_> {
    pub fn arithmetic(&mut self, operator: Operator, a: Value, b: Value) -> Result<Value, Cause> {
        if let (Value::Int(a), Value::Int(b)) = (a, b)
            && let Some(result) = operator.on_words(a, b)
        {
            return Ok(result);
        }
        let (a, b) = (&*self.integer(a)?, &*self.integer(b)?);
        let work = match operator {
            Operator::Multiply => product(words(a), words(b)),
            Operator::Divide | Operator::Remainder => {
                words(a) + 4 * product(words(b), words(a).saturating_sub(words(b)))
            }
            _ => words(a) + words(b),
        };
        self.spend(8 + work / WORDS_A_STEP)?;
        let result = match operator {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a * b,
            Operator::Divide | Operator::Remainder if b.is_zero() => {
                return Err(Cause::DivisionByZero);
            }
            Operator::Divide => a.div_euclid(b),
            Operator::Remainder => a.rem_euclid(b),
            Operator::Power => self.power(a, b)?,
            Operator::Compare(holds) => return Ok(Value::Bool(holds(a.cmp(b)))),
        };
        match i64::try_from(&result) {
            Ok(word) => Ok(Value::Int(word)),
            Err(_) if self.is_too_long(&result) => Err(Cause::Digits(self.settings.digits)),
            Err(_) => Ok(self.heap.add_long(Arc::new(result))),
        }
    }

    pub fn integer(&self, value: Value) -> Result<Arc<BigInt>, Cause> {
        match value {
            Value::Int(n) => Ok(Arc::new(n.into())),
            Value::Long(cell) => Ok(self.heap.long(cell).clone()),
            _ => Err(Cause::TypeError),
        }
    }

    /// Refuses a result that is sure to be too long before computing it.
    fn power(&mut self, base: &BigInt, exponent: &BigInt) -> Result<BigInt, Cause> {
        if exponent.is_negative() {
            return Err(Cause::NegativeExponent);
        }
        if base.bits() <= 1 && !exponent.is_zero() {
            return Ok(if exponent.bit(0) { base.clone() } else { base.abs() });
        }
        let too_long = Cause::Digits(self.settings.digits);
        let exponent = u64::try_from(exponent).map_err(|_| too_long)?;
        let bits = base.bits().saturating_sub(1).saturating_mul(exponent);
        if bits > self.most_bits() {
            return Err(too_long);
        }
        self.check_memory(bits / 8)?;
        self.spend(product(bits / 64, bits / 64) / WORDS_A_STEP)?;
        Ok(Pow::pow(base, exponent))
    }

    fn most_bits(&self) -> u64 {
        (f64::from(self.settings.digits) * LOG2_10) as u64 + 1
    }

    fn is_too_long(&mut self, n: &BigInt) -> bool {
        let digits = self.settings.digits;
        n.bits() + 2 > self.most_bits()
            && n.magnitude() >= self.too_long.get_or_insert_with(|| BigUint::from(10u8).pow(digits))
    }
}
