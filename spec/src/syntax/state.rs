//! States as text: programs with boundaries, and with the holes that Insert-App has just made.

use super::infer::{self, Task};
use super::lexer::{Lexer, Token, syntax};
use super::parser;
use crate::{Diff, Error, ErrorKind, Language, Result, Role, Span, Term, Tree, VarChange};

const WHOLE_STATES: &str = "the state is cut short here; `--trace=states` prints whole ones";

impl Language {
    /// Reads a state of propagation, as [`Language::show`] prints it, and infers its types. It has
    /// to be closed and well typed, but no edit has to reach it. Comments are dropped.
    ///
    /// A boundary is `↓{t}[Δ ⊢ δ]` or `↑{t}[Δ ⊢ δ]`, in ASCII `down{t}[Δ |- δ]` or `up{t}[Δ |- δ]`.
    /// Its role may come before the brace, as in `↓seek{` or just `seek{`. Without one, `↓` is a
    /// fall; `↑` is an echo if `Δ` is `id` and `t` is a variable or a call of one, and else a rise.
    ///
    /// ```
    /// use pantograph_spec::{Calculus, Language, Rule, RuleSet};
    ///
    /// let core = Language::core();
    /// let state = core.read_state("down{x + 1}[-x : Int |- id]")?;
    /// assert_eq!(core.show(&state), "↓{x + 1}[-x : Int ⊢ id]");
    /// let step = Calculus::new(core, RuleSet::PAPER).first_step(&state).unwrap();
    /// assert_eq!(step.rule, Rule::PropagateDown);
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn read_state(&self, text: &str) -> Result<Term> {
        let is_ellipsis = |error: &Error| error.span.is_some_and(|at| &text[at.range()] == "…");
        let hinted = |error| if is_ellipsis(&error) { error.help(WHOLE_STATES) } else { error };
        let written = parser::parse_state(self, text).map_err(hinted)?;
        Ok(infer::program(self, written, Task::Check)?.term())
    }
}

/// Whether a text seems to be a [state](Language::read_state), and not a mere program.
#[doc(hidden)]
pub fn is_state(text: &str) -> bool {
    first_sign(text).is_some()
}

/// What to say of a text that was wanted as a program, and has this error.
pub(super) fn refusal(text: &str, error: Error) -> Error {
    let Some(sign) = first_sign(text).filter(|_| error.kind != ErrorKind::Limit) else {
        return error;
    };
    syntax("this is a state of propagation, not a program")
        .at(sign)
        .help("only `explore` and `verify` start from a state, and then they take no commands")
}

/// Where the first boundary opens, or the first new argument stands.
fn first_sign(text: &str) -> Option<Span> {
    // A program may apply `up` to an error boundary, but has no turnstile.
    let has_turnstile = text.contains("|-") || text.contains('⊢') || text.contains("}[");
    if !has_turnstile && !text.contains(['↑', '↓']) && !text.contains("?new") {
        return None;
    }
    let mut lexer = Lexer::new(text).ok()?;
    while lexer.token != Token::End {
        let is_arrow = lexer.is("↑") || lexer.is("↓");
        let opens = (is_arrow || has_turnstile) && lexer.boundary_word().is_some();
        if opens || lexer.is_new_argument() {
            return Some(lexer.span);
        }
        lexer.advance().ok()?;
    }
    None
}

/// The role of a boundary that is written without one. As in Appendix B, an up boundary on a
/// neutral form is down-like.
pub(super) fn unwritten_role(is_up: bool, changes_context: bool, is_on_call: bool) -> Role {
    match is_up {
        false => Role::Fall,
        true if is_on_call && !changes_context => Role::Echo,
        true => Role::Rise,
    }
}

/// The types outside and inside a boundary that has this diff.
pub(super) fn sides(diff: &Diff, is_up: bool) -> [Tree; 2] {
    if is_up { [diff.source(), diff.target()] } else { [diff.target(), diff.source()] }
}

/// The same for a variable, which may be out of scope on one side.
pub(super) fn variable_sides(change: &VarChange, is_up: bool) -> (Option<Tree>, Option<Tree>) {
    match (change, is_up) {
        (VarChange::Retype(diff), _) => sides(diff, is_up).map(Some).into(),
        (VarChange::Add(ty), true) | (VarChange::Remove(ty), false) => (None, Some(ty.clone())),
        (VarChange::Add(ty), false) | (VarChange::Remove(ty), true) => (Some(ty.clone()), None),
    }
}

impl<'a> Lexer<'a> {
    /// If a boundary opens here, the word before its brace, which an arrow may lack.
    pub(super) fn boundary_word(&self) -> Option<&'a str> {
        let after = &self.source[self.span.end as usize..];
        match self.token {
            Token::Symbol("↑" | "↓") => {
                let after = after.trim_start();
                let (word, rest) =
                    after.split_at(after.bytes().take_while(u8::is_ascii_alphabetic).count());
                rest.trim_start().starts_with('{').then_some(word)
            }
            Token::Word(_) if after.starts_with('{') => Some(self.text())
                .filter(|it| ["up", "down", "rise", "seek", "echo", "fall"].contains(it)),
            _ => None,
        }
    }

    /// Whether `?new` starts here.
    pub(super) fn is_new_argument(&self) -> bool {
        let after = &self.source[self.span.end as usize..];
        let is_whole = |rest: &str| !rest.starts_with(unicode_ident::is_xid_continue);
        self.is("?") && after.strip_prefix("new").is_some_and(is_whole)
    }
}
