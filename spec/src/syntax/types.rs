//! The reader of types and diffs. Like the parser of terms, it keeps its own stack.

use super::lexer::{Lexer, Token, syntax};
use crate::error::{brief, nearest};
use crate::{Diff, Error, Label, Name, Result, Span, Tree, TreeStep, limits};

/// How the reader numbers metavariables.
pub(crate) enum Metas {
    /// In a typing rule, each capitalised name that is not a type, with its first occurrence.
    Named(Vec<(Name, Span)>),
    /// Anywhere else, each `?`. This counts them.
    Anonymous(u32),
    /// In a declaration, the parameters of its type.
    Parameters(Vec<Name>),
}

impl Metas {
    pub fn named(&self) -> &[(Name, Span)] {
        if let Metas::Named(names) = self { names } else { &[] }
    }
}

/// A diff, or the inside of `+[…]` or `-[…]`, where one part may be the bracketed hole.
enum Part {
    Diff(Diff),
    Hole(Diff),
    Step(Box<TreeStep>, Diff),
}

#[derive(Clone, Copy)]
enum Open {
    /// `A ->`.
    Arrow,
    /// A constructor, its number of arguments, and how many of them are complete.
    Applied(Name, Label, u8, u8),
    Parenthesis,
    /// `(A /`.
    Replacement,
    Hole,
    Plus,
    Minus,
}

pub(crate) struct TypeReader<'a, 'b> {
    lexer: &'a mut Lexer<'b>,
    types: &'a [(Name, usize)],
    metas: &'a mut Metas,
    reads_diff: bool,
    /// Whether the whole is to be read like an argument of a type.
    reads_argument: bool,
    labels: usize,
    frames: Vec<(Open, Span)>,
    /// The complete parts of the open frames.
    parts: Vec<Part>,
}

impl<'a, 'b> TypeReader<'a, 'b> {
    pub fn new(lexer: &'a mut Lexer<'b>, types: &'a [(Name, usize)], metas: &'a mut Metas) -> Self {
        let (frames, parts) = (vec![], vec![]);
        TypeReader {
            lexer,
            types,
            metas,
            reads_diff: false,
            reads_argument: false,
            labels: 0,
            frames,
            parts,
        }
    }

    pub fn ty(&mut self) -> Result<Tree> {
        Ok(self.whole()?.source())
    }

    /// A name, or a type in parentheses.
    pub fn argument(&mut self) -> Result<Tree> {
        self.reads_argument = true;
        self.ty()
    }

    pub fn diff(&mut self) -> Result<Diff> {
        self.reads_diff = true;
        self.whole()
    }

    fn whole(&mut self) -> Result<Diff> {
        let span = self.lexer.span;
        loop {
            let mut complete = self.begin()?;
            while let Some(part) = complete {
                let is_argument = (self.frames.last())
                    .map_or(self.reads_argument, |(open, _)| matches!(open, Open::Applied(..)));
                complete = if self.lexer.is("->") && !is_argument {
                    self.count()?;
                    self.parts.push(part);
                    self.open(Open::Arrow)?
                } else if let Some((open, span)) = self.frames.pop() {
                    self.close(open, span, part)?
                } else {
                    return plain(part, span);
                };
            }
        }
    }

    /// Reads a leaf, or opens a frame that now needs a part.
    fn begin(&mut self) -> Result<Option<Part>> {
        let is_argument = self.check_argument()?;
        let label = match (self.lexer.token, &mut *self.metas) {
            (Token::Word(name), _) => match self.constructor(name)? {
                (label, 0) => label,
                _ if is_argument => {
                    let error = syntax(format!("`{name}` needs its own arguments here"));
                    let help = format!("put `{name}` and its arguments in parentheses");
                    return Err(error.at(self.lexer.span).help(help));
                }
                (label, arity) => {
                    self.count()?;
                    return self.open(Open::Applied(name, label, arity as u8, 0));
                }
            },
            (Token::Unknown(n), Metas::Anonymous(_)) => Label::Unknown(n),
            (Token::Symbol("?"), Metas::Anonymous(count)) => {
                Label::Meta(std::mem::replace(count, *count + 1))
            }
            (Token::Symbol("("), _) => return self.open(Open::Parenthesis),
            (Token::Symbol("["), _) if self.reads_diff => return self.open(Open::Hole),
            (Token::Symbol(sign @ ("+" | "-")), _) if self.reads_diff => {
                self.open(if sign == "+" { Open::Plus } else { Open::Minus })?;
                return self.lexer.expect("[").map(|()| None);
            }
            (Token::Symbol("["), _) => {
                return Err(self
                    .lexer
                    .expected("a type")
                    .help("a list type is written `List Int`"));
            }
            _ if self.reads_diff => return Err(self.lexer.expected("a type or a diff")),
            _ => return Err(self.lexer.expected("a type")),
        };
        self.count()?;
        self.lexer.advance()?;
        Ok(Some(Part::Diff(Diff::Id(Tree::leaf(label)))))
    }

    /// Whether a constructor waits for an argument. It is an error if none starts here.
    fn check_argument(&self) -> Result<bool> {
        let Some(&(Open::Applied(name, _, arity, _), span)) = self.frames.last() else {
            return Ok(self.reads_argument && self.frames.is_empty());
        };
        let is_keyword =
            matches!(self.metas, Metas::Named(_)) && ["rule", "type"].contains(&self.lexer.text());
        match self.lexer.token {
            Token::Word(_) if !is_keyword => Ok(true),
            Token::Unknown(_) | Token::Symbol("(" | "?" | "[" | "+" | "-") => Ok(true),
            _ => {
                let plural = if arity == 1 { "" } else { "s" };
                Err(syntax(format!("`{name}` takes {arity} type argument{plural}")).at(span))
            }
        }
    }

    /// Eats the token that opens a frame.
    fn open(&mut self, open: Open) -> Result<Option<Part>> {
        if self.frames.len() >= limits::NESTING {
            return Err(Error::limit("the depth of nesting", limits::NESTING).at(self.lexer.span));
        }
        self.frames.push((open, self.lexer.span));
        self.lexer.advance().map(|()| None)
    }

    /// Gives a part to a frame. The result is the frame's own part, unless it needs another.
    fn close(&mut self, open: Open, span: Span, part: Part) -> Result<Option<Part>> {
        let (closed, closer) = match (open, part) {
            (Open::Arrow, part) => return self.join(Label::Arrow, 2, part, span).map(Some),
            (Open::Applied(_, label, arity, done), part) if done + 1 == arity => {
                return self.join(label, arity.into(), part, span).map(Some);
            }
            (Open::Applied(name, label, arity, done), part) => {
                self.parts.push(part);
                self.frames.push((Open::Applied(name, label, arity, done + 1), span));
                return Ok(None);
            }
            (Open::Parenthesis, part) if self.reads_diff && self.lexer.is("/") => {
                self.parts.push(part);
                return self.open(Open::Replacement);
            }
            (Open::Parenthesis, part) => (part, ")"),
            (Open::Replacement, to) => match (self.parts.pop(), to) {
                (Some(Part::Diff(Diff::Id(from))), Part::Diff(Diff::Id(to))) => {
                    (Part::Diff(Diff::Replace(from, to)), ")")
                }
                _ => {
                    return Err(syntax("each side of a replacement is a type, not a diff").at(span));
                }
            },
            (Open::Hole, part) => (Part::Hole(plain(part, span)?), "]"),
            (Open::Plus, Part::Step(step, inner)) => (Part::Diff(Diff::plus(*step, inner)), "]"),
            (Open::Minus, Part::Step(step, inner)) => (Part::Diff(Diff::minus(*step, inner)), "]"),
            (Open::Plus | Open::Minus, _) => return Err(misplaced_hole(span)),
        };
        self.lexer.expect(closer).map(|()| Some(closed))
    }

    /// `label` over `arity` parts: the newest ones, and then `last`.
    fn join(&mut self, label: Label, arity: usize, last: Part, span: Span) -> Result<Part> {
        self.parts.push(last);
        let parts = self.parts.drain(self.parts.len() - arity..);
        if !self.reads_diff {
            let parts = parts.map(|part| Ok(plain(part, span)?.source())).collect::<Result<_>>()?;
            return Ok(Part::Diff(Diff::Id(Tree::of(label, parts))));
        }
        if !parts.as_slice().iter().any(|part| matches!(part, Part::Hole(_))) {
            let parts = parts.map(|part| plain(part, span)).collect::<Result<_>>()?;
            return Ok(Part::Diff(Diff::keep(label, parts)));
        }
        let (mut step, mut hole) = (TreeStep { label, left: vec![], right: vec![] }, None);
        for part in parts {
            match (part, &hole) {
                (Part::Diff(Diff::Id(ty)), None) => step.left.push(ty),
                (Part::Diff(Diff::Id(ty)), Some(_)) => step.right.push(ty),
                (Part::Hole(inner), None) => hole = Some(inner),
                _ => return Err(misplaced_hole(span)),
            }
        }
        hole.map(|inner| Part::Step(Box::new(step), inner)).ok_or_else(|| misplaced_hole(span))
    }

    /// The label of a type's name, and its number of arguments.
    fn constructor(&mut self, name: Name) -> Result<(Label, usize)> {
        let declared = self.types.iter().find(|(known, _)| *known == name);
        Ok(match (name.as_str(), declared, &mut *self.metas) {
            ("Int", ..) => (Label::Int, 0),
            ("Bool", ..) => (Label::Bool, 0),
            ("List", ..) => (Label::List, 1),
            (_, Some((_, arity)), _) => (Label::Named(name), *arity),
            (_, _, Metas::Parameters(names)) if names.contains(&name) => {
                (Label::Meta(names.iter().take_while(|it| **it != name).count() as u32), 0)
            }
            (text, _, Metas::Named(names)) if text.starts_with(char::is_uppercase) => {
                let known = names.iter().position(|(meta, _)| *meta == name).unwrap_or(names.len());
                names.extend((known == names.len()).then_some((name, self.lexer.span)));
                if names.len() > limits::RULE_WIDTH {
                    let error = Error::limit("the number of metavariables", limits::RULE_WIDTH);
                    return Err(error.at(self.lexer.span));
                }
                (Label::Meta(known as u32), 0)
            }
            _ => return Err(self.no_type(name)),
        })
    }

    fn no_type(&self, name: Name) -> Error {
        let error = syntax(format!("there is no type `{}`", brief(name))).at(self.lexer.span);
        let mut letters = name.as_str().chars();
        let capital = letters.next().filter(|first| first.is_lowercase()).map(char::to_uppercase);
        error.help(match (similar_type(name, self.types), &*self.metas, capital) {
            (Some(similar), ..) => format!("did you mean `{similar}`?"),
            (_, Metas::Named(_), Some(capital)) => format!(
                "a metavariable starts with a capital: write `{capital}{}`",
                brief(letters.as_str())
            ),
            (_, Metas::Parameters(_), _) => {
                "a parameter is named after the type, as in `data Tree A = …`".into()
            }
            _ => "the core types are `Int`, `Bool`, `List T`, `A -> B` and the unknown `?`".into(),
        })
    }

    fn count(&mut self) -> Result<()> {
        self.labels += 1;
        if self.labels > limits::TYPE_SIZE {
            let error = Error::limit("the size of this type", limits::TYPE_SIZE);
            return Err(error.at(self.lexer.span));
        }
        Ok(())
    }
}

/// The type that a name was probably meant to be.
pub(super) fn similar_type(name: Name, declared: &[(Name, usize)]) -> Option<&'static str> {
    let known = declared.iter().map(|(name, _)| name.as_str()).chain(["Int", "Bool", "List"]);
    nearest(name.as_str(), known).or(match name.as_str().to_lowercase().as_str() {
        "integer" | "nat" | "number" => Some("Int"),
        "boolean" => Some("Bool"),
        _ => None,
    })
}

fn plain(part: Part, span: Span) -> Result<Diff> {
    if let Part::Diff(diff) = part { Ok(diff) } else { Err(misplaced_hole(span)) }
}

fn misplaced_hole(span: Span) -> Error {
    let message = "`+[…]` and `-[…]` take one constructor, with brackets around one of its parts";
    let help = "`+[Int -> [Bool]]` adds a parameter, and `-[List [Int]]` removes `List`";
    syntax(message).at(span).help(help)
}
