//! The limits past which input is refused.

/// The most bytes in one program, script or language file, read or printed.
pub const FILE_BYTES: usize = 256 << 20;
/// The most nodes in a program.
pub const NODES: usize = 4_000_000;
/// The most comments in one text.
pub const COMMENTS: usize = 4_000_000;
/// The most forms and parentheses that may be open at one point of a term, a type or a diff.
pub const NESTING: usize = 2_000_000;
/// The most constructors in one type or type diff, written out.
pub const TYPE_SIZE: usize = 1_000_000;
/// The highest `n` of an unknown type `?n`.
pub const UNKNOWN: usize = 1_000_000_000;
/// The most constructors in all the annotations of a program together, written out.
pub const ANNOTATIONS: usize = 16_000_000;
/// The most bytes in all the types of one report together.
pub const REPORT_BYTES: usize = 64 << 20;
/// The most parts of types that one inference may visit.
pub const INFERENCE_WORK: usize = 50_000_000;
/// The most errors that are reported of one program.
pub const ERRORS: usize = 10_000;
/// The most digits in an integer literal.
pub const INTEGER_DIGITS: usize = 100_000;
/// The most premises, binders or metavariables in a typing rule, arguments of a type, and fields
/// of a constructor.
pub const RULE_WIDTH: usize = 32;
/// The most data types that a program declares.
pub const DATA_TYPES: usize = 250;
/// The most parameters of a data type.
pub const TYPE_PARAMETERS: usize = 16;
/// The most constructors of one data type.
pub const CONSTRUCTORS: usize = 100;
/// The most fields of all the constructors of one data type together.
pub const FIELDS: usize = 250;
/// The most bytes in one evaluation rule.
pub const EVAL_RULE_BYTES: usize = 4_096;
/// The most constructors in one type of a typing rule.
pub const RULE_TYPE_SIZE: usize = 256;
/// The most bytes in a step file.
pub const STEP_FILE_BYTES: usize = 1 << 20;
/// The most tokens in one entry of a step file, with each `define` that it uses written out.
pub const STEP_TOKENS: usize = 500;
/// The most brackets, forms and arrows that may be open at one point of a step rule.
pub const STEP_NESTING: usize = 32;
/// The most constructors by which one step of a file's rule may enlarge a type, unless the engine
/// crate takes it.
pub const STEP_TYPE_GROWTH: usize = 1_000;
/// The most typing rules, evaluation rules or type constructors in a language; the most step rules;
/// the most constructors that a program declares.
pub const RULES: usize = 1_000;
/// The most steps of one evaluation, unless it is given another limit.
pub const RUN_STEPS: u64 = 100_000_000;
/// The most MiB of live values in one evaluation, unless it is given another limit.
pub const RUN_MEMORY_MIB: u32 = 256;
/// The most MiB that an evaluation can be given.
pub const RUN_MEMORY_MIB_RAISED: u32 = 4096;
/// The most commands that `undo` can take back.
pub const HISTORY: usize = 100_000;

/// The most steps of one propagation, unless the engine makes it. `nodes` counts those of the
/// set-up, and the constructors of its largest type diff.
pub fn reference_steps(nodes: usize) -> usize {
    nodes.saturating_mul(100).saturating_add(5_000)
}

/// A term or a type of at most this size can be dropped on the stack that [`deep`] keeps spare.
pub(crate) const SHALLOW: usize = 32;

/// Runs `body`, moving to a stack on the heap when this one runs low. Every recursion over a
/// term, a type or a diff passes through here, so depth is bounded by memory alone.
#[inline]
pub fn deep<R>(body: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(64 << 10, 2 << 20, body)
}
