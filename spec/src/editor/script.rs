//! The reader of scripts, which finds where each command ends.

use super::command::{Command, command, is_command};
use crate::syntax::lexer::{Lexer, Token};
use crate::{Error, Result, Span};

/// Commands, each with its place in the text.
///
/// A command starts a line. It goes on over the lines below that are indented further, and while
/// its term is unfinished.
///
/// ```
/// let script = pantograph_spec::Script::read("fill ? fun x =>\n  x + 1\nundo")?;
/// assert_eq!(script.commands().len(), 2);
/// # Ok::<(), pantograph_spec::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Script(Vec<(Command, Span)>);

impl Script {
    /// Reads a script. The terms, types and diffs in it are read when their commands run.
    pub fn read(text: &str) -> Result<Script> {
        let (mut lexer, mut commands) = (Lexer::new(text)?, Vec::new());
        while lexer.token != Token::End {
            let span = pass_command(&mut lexer)?;
            let command = command(&text[span.range()]);
            commands.push((command.map_err(|error| shifted(error, span, span.start))?, span));
        }
        Ok(Script(commands))
    }

    /// The commands, in order.
    pub fn commands(&self) -> impl ExactSizeIterator<Item = &Command> {
        self.0.iter().map(|(command, _)| command)
    }

    /// Gives an error from command number `i` its span in the script.
    pub fn locate(&self, i: usize, error: Error) -> Error {
        let (command, span) = &self.0[i];
        let start = command.text().map_or(span.start, |text| span.end - text.len() as u32);
        shifted(error, *span, start)
    }
}

/// An error whose span counts from `by`, or else covers the `whole` command.
fn shifted(mut error: Error, whole: Span, by: u32) -> Error {
    let shift = |span: Span| Span { start: span.start + by, end: span.end + by };
    error.span = Some(error.span.map_or(whole, shift));
    error
}

fn pass_command(lexer: &mut Lexer) -> Result<Span> {
    let (start, mut so_far) = (lexer.span.start, SoFar::default());
    loop {
        so_far.add(lexer.token);
        lexer.advance()?;
        if lexer.token == Token::End || (lexer.on_new_line && !goes_on(lexer, start, &so_far)) {
            break;
        }
    }
    // A block comment on the last line goes into the program with the term that it ends.
    let text = lexer.source;
    let ending = lexer
        .comments
        .drain(..)
        .filter(|it| it.same_line && text[it.span.range()].starts_with("/*"));
    let last_comment = ending.map(|it| it.span.end).max();
    Ok(Span { start, end: lexer.previous_end.max(last_comment.unwrap_or(0)) })
}

/// Whether the line that starts at this token belongs to the command that began at `start`.
fn goes_on(lexer: &Lexer, start: u32, so_far: &SoFar) -> bool {
    let is_indented = || lexer.indentation(lexer.span.start) > lexer.indentation(start);
    // No term has a word before a path, so that is a command, however it is spelt.
    let rest = lexer.source[lexer.span.end as usize..].trim_start_matches(' ');
    let has_path = rest.starts_with('.') && !rest[1..].starts_with(char::is_whitespace);
    let is_misspelt = has_path && !so_far.is_unfinished() && !lexer.starts_with_lambda();
    if !is_command(lexer) && !is_misspelt {
        return so_far.is_unfinished() || lexer.is("|") || is_indented();
    }
    // `insert` may be a variable, but an indented command after a whole one is a command.
    let lacks_text =
        || command(&lexer.source[start as usize..lexer.previous_end as usize]).is_err();
    is_indented() && (so_far.is_unfinished() || (so_far.tokens <= SoFar::SHORT && lacks_text()))
}

/// What the tokens of a command leave open.
#[derive(Default)]
struct SoFar {
    tokens: usize,
    /// Brackets, and each `let` without its `in` and `if` without its `else`.
    open: usize,
    /// Whether the last token is one that no term, type or place ends in.
    needs_more: bool,
}

impl SoFar {
    /// Only a command this short is read again at each line, which keeps a script linear.
    const SHORT: usize = 64;

    fn add(&mut self, token: Token) {
        self.tokens += 1;
        let Token::Symbol(symbol) = token else { return self.needs_more = false };
        match symbol {
            "(" | "[" | "{" | "let" | "if" => self.open += 1,
            ")" | "]" | "}" | "in" | "else" => self.open = self.open.saturating_sub(1),
            _ => {}
        }
        self.needs_more = ![")", "]", "}", "?", "@", "!", ".", "true", "false"].contains(&symbol);
    }

    fn is_unfinished(&self) -> bool {
        self.open > 0 || self.needs_more
    }
}
