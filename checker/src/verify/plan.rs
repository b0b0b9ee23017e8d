//! How thoroughly a case is tried.

use pantograph_spec::Calculus;

#[derive(Clone, Copy)]
pub(super) struct Plan<'a> {
    pub calculus: &'a Calculus,
    /// Whether the engine and the manual's promises are tried too.
    pub tries_editor: bool,
    /// The most states in one graph.
    pub most_states: usize,
    /// How many commands of a script are followed in every order of steps. The rest take one.
    pub ordered_commands: usize,
    /// Whether the states of that one order are checked.
    pub checks_single_orders: bool,
    /// In how many ways comments are strewn over the first program, to try `fmt`.
    pub writings: u64,
    /// Whether the engine's labels are crowded at the end.
    pub crowds: bool,
}
