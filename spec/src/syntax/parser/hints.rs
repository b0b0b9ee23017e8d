//! What a user who wrote something close to the syntax probably meant.

use crate::syntax::lexer::{Lexer, Token, syntax};
use crate::{Error, Span};

pub(super) const MATCH: &str = "a match is `match l with | nil => a | cons h t => b`";
pub(super) const NESTED: &str = "an arm has one constructor, and a name for each of its fields";
pub(super) const LIST: &str = "a list is written `[1, 2]`";
pub(super) const NEGATIVE: &str = "`-3` is a literal; to negate a term, write `0 - t`";
const COMMENT: &str = "a comment starts with `--`, or stands between `/*` and `*/`";
const KEYWORD_ARGUMENT: &str = "an argument that starts with a keyword goes in parentheses";

/// Notation from other languages, which is wrong wherever it stands.
fn foreign(lexer: &Lexer) -> Option<&'static str> {
    let (before, rest) = lexer.source.split_at(lexer.span.start as usize);
    let last = before.chars().next_back();
    Some(match (last, rest.chars().next()?) {
        (Some('/'), '=') | (Some('<'), '>') => "inequality is written `a != b`",
        (Some('/'), '/') | (Some('('), '*') | (Some('{'), '-') | (None | Some('\n'), '#') => {
            COMMENT
        }
        _ if rest.starts_with("//") => COMMENT,
        (Some('*'), '*') => "a power is written `2 ^ 10`",
        (Some('+'), '+') => "lists are joined with `append a b`",
        (Some('0'..='9'), '.') => "every number is an integer",
        (_, '=') if declares(before) => "declarations of data types open the program",
        _ => return None,
    })
}

/// Whether the last few words of a text are `data` and a name.
fn declares(before: &str) -> bool {
    let words = before.split_whitespace().rev().take(8);
    words.take_while(|word| word.chars().all(char::is_alphanumeric)).skip(1).any(|it| it == "data")
}

/// A term should have begun here.
pub(super) fn no_term(lexer: &Lexer) -> Error {
    let error = match (lexer.previous_end, lexer.token) {
        (0, Token::End) => syntax("the program is empty").at(Span::default()),
        _ => lexer.expected("a term"),
    };
    error.help(match (foreign(lexer), lexer.token) {
        (Some(help), _) => help.into(),
        (_, Token::Unknown(n)) => format!("`?{n}` is a type; a hole of that type is `(? : ?{n})`"),
        _ => String::from("`?` stands for a term that is still to be written"),
    })
}

/// The `opener` at `start` should have been followed by `symbol` here.
pub(super) fn unclosed(lexer: &Lexer, symbol: &str, opener: &str, start: u32) -> Error {
    let (line, column) = lexer.position(start);
    let missing = format!("the `{opener}` at {line}:{column} is missing its `{symbol}`");
    let help = match (foreign(lexer), lexer.token) {
        (Some(help), _) => help.into(),
        (_, Token::Symbol("=")) => format!("{missing}, or else this means `==`"),
        (_, Token::Symbol(closer @ (")" | "]" | "}"))) => {
            format!("{missing}, or else this `{closer}` is one too many")
        }
        (_, Token::Symbol("if" | "match")) => format!("{missing}, or else {KEYWORD_ARGUMENT}"),
        (_, Token::Symbol("=>" | "->")) => "a function is written `fun x => body`".into(),
        _ => missing,
    };
    lexer.expected(&format!("`{symbol}`")).help(help)
}

/// By its indentation, this `in` is not that of the `let` at `start`.
pub(super) fn taken_in(lexer: &Lexer, start: u32) -> Error {
    let (line, column) = lexer.position(start);
    syntax(format!("the `let` at {line}:{column} is missing its `in`"))
        .at(lexer.span)
        .help("by its indentation, this `in` belongs to an outer `let`")
}

/// The text should have ended here.
pub(super) fn leftover(lexer: &Lexer) -> Error {
    let error = lexer.expected("nothing more");
    error.help(match (foreign(lexer), lexer.token) {
        (Some(help), _) => help,
        (_, Token::Symbol(symbol)) => match symbol {
            "let" | "if" | "match" => KEYWORD_ARGUMENT,
            ")" | "}" | "]" => "nothing that it could close is open",
            "=" => "equality is written `==`, and a definition starts with `let`",
            ":" => "a stated type needs parentheses: `(t : T)`",
            "=>" | "->" | "." => "a function is written `fun x => body`",
            "in" => "this `in` has no `let`",
            "then" | "else" => "a conditional is `if c then a else b`",
            "with" | "|" => MATCH,
            _ => "a program is one term",
        },
        _ => "a program is one term",
    })
}

/// The `=>` of a `fun` or the `=` of a `let` should have followed its binders here.
pub(super) fn after_binder(lexer: &Lexer, is_fun: bool) -> Error {
    let error = lexer.expected(if is_fun { "`=>`" } else { "`=`" });
    error.help(match lexer.token {
        Token::Symbol(":") if is_fun => "each of several parameters has its type in parentheses",
        _ if is_fun => "a function is written `fun x : Int => body`",
        _ => "a definition is written `let x : Int = term in body`",
    })
}

/// In `fun x : Int -> x`, the body has been read as a type.
pub(super) fn arrow(lexer: &Lexer, is_fun: bool, error: Error) -> Error {
    let follows_arrow = lexer.source[..lexer.previous_end as usize].ends_with("->");
    let is_misspelt = error.help.as_ref().is_some_and(|help| help.starts_with("did you mean"));
    match is_fun && follows_arrow && !is_misspelt && !lexer.text().starts_with(char::is_uppercase) {
        true => error.help("after a type, `->` continues the type; write `=>` before the body"),
        false => error,
    }
}
