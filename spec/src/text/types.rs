//! The reader of types and diffs.

use super::lexer::{Lexer, Token, syntax};
use crate::error::brief;
use crate::limits::{self, deep};
use crate::{Diff, Error, Label, Name, Result, Span, Tree, TreeStep};

/// How the reader numbers metavariables.
pub(crate) enum Metas {
    /// In a typing rule, each capitalised name that is not a type.
    Named(Vec<Name>),
    /// Anywhere else, each `?`. This counts them.
    Anonymous(u32),
}

impl Metas {
    pub fn into_names(self) -> Vec<Name> {
        if let Metas::Named(names) = self { names } else { vec![] }
    }
}

/// A diff, or the inside of `+[…]` or `-[…]`, where one part may be the bracketed hole.
enum Part {
    Diff(Diff),
    Hole(Diff),
    Step(TreeStep, Diff),
}

pub(crate) struct TypeReader<'a, 'b> {
    lexer: &'a mut Lexer<'b>,
    types: &'a [(Name, usize)],
    metas: &'a mut Metas,
    reads_diff: bool,
    parts: usize,
    depth: usize,
}

impl<'a, 'b> TypeReader<'a, 'b> {
    pub fn new(lexer: &'a mut Lexer<'b>, types: &'a [(Name, usize)], metas: &'a mut Metas) -> Self {
        TypeReader { lexer, types, metas, reads_diff: false, parts: 0, depth: 0 }
    }

    pub fn ty(&mut self) -> Result<Tree> {
        Ok(self.whole()?.source())
    }

    pub fn diff(&mut self) -> Result<Diff> {
        self.reads_diff = true;
        self.whole()
    }

    fn whole(&mut self) -> Result<Diff> {
        let span = self.lexer.span;
        let part = self.arrows()?;
        plain(part, span)
    }

    /// A loop, so that a long chain of arrows needs no stack.
    fn arrows(&mut self) -> Result<Part> {
        let span = self.lexer.span;
        let (mut parameters, mut result) = (Vec::new(), self.applied()?);
        while self.lexer.eat("->")? {
            self.count()?;
            parameters.push(std::mem::replace(&mut result, self.applied()?));
        }
        parameters
            .into_iter()
            .try_rfold(result, |to, from| join(Label::Arrow, vec![from, to], span))
    }

    fn applied(&mut self) -> Result<Part> {
        let span = self.lexer.span;
        let Token::Word(name) = self.lexer.token else { return self.atom() };
        let (label, arity) = self.constructor(name)?;
        let mut arguments = Vec::new();
        while arguments.len() < arity {
            if !self.starts_argument() {
                let plural = if arity == 1 { "" } else { "s" };
                return Err(
                    syntax(format!("`{name}` takes {arity} type argument{plural}")).at(span)
                );
            }
            arguments.push(self.atom()?);
        }
        join(label, arguments, span)
    }

    fn starts_argument(&self) -> bool {
        let is_keyword =
            matches!(self.metas, Metas::Named(_)) && ["rule", "type"].contains(&self.lexer.text());
        let symbols = ["(", "?", "[", "+", "-"];
        !is_keyword && matches!(self.lexer.token, Token::Word(_) | Token::Unknown(_))
            || symbols.iter().any(|symbol| self.lexer.is(symbol))
    }

    fn atom(&mut self) -> Result<Part> {
        let span = self.lexer.span;
        let label = match (self.lexer.token, &mut *self.metas) {
            (Token::Word(name), _) => match self.constructor(name)? {
                (label, 0) => return join(label, vec![], span),
                _ => {
                    let error = syntax(format!("`{name}` needs its own arguments here")).at(span);
                    return Err(
                        error.help(format!("put `{name}` and its arguments in parentheses"))
                    );
                }
            },
            (Token::Unknown(n), Metas::Anonymous(_)) => Label::Unknown(n),
            (Token::Symbol("?"), Metas::Anonymous(count)) => {
                Label::Meta(std::mem::replace(count, *count + 1))
            }
            (Token::Symbol("("), _) => return self.nested(Self::parenthesised),
            (Token::Symbol("[" | "+" | "-"), _) if self.reads_diff => {
                return self.nested(Self::bracketed);
            }
            (Token::Symbol("["), _) => {
                return Err(self
                    .lexer
                    .expected("a type")
                    .help("a list type is written `List Int`"));
            }
            _ => {
                return Err(self.lexer.expected(if self.reads_diff {
                    "a type or a diff"
                } else {
                    "a type"
                }));
            }
        };
        self.count()?;
        self.lexer.advance()?;
        join(label, vec![], span)
    }

    fn nested(&mut self, read: fn(&mut Self) -> Result<Part>) -> Result<Part> {
        self.depth += 1;
        if self.depth > limits::TYPE_NESTING {
            return Err(
                Error::limit("the nesting of this type", limits::TYPE_NESTING).at(self.lexer.span)
            );
        }
        let part = deep(|| read(self))?;
        self.depth -= 1;
        Ok(part)
    }

    fn parenthesised(&mut self) -> Result<Part> {
        let span = self.lexer.span;
        self.lexer.advance()?;
        let mut part = self.arrows()?;
        if self.reads_diff && self.lexer.eat("/")? {
            let (Part::Diff(Diff::Id(from)), Diff::Id(to)) = (part, self.whole()?) else {
                return Err(syntax("each side of a replacement is a type, not a diff").at(span));
            };
            part = Part::Diff(Diff::Replace(from, to));
        }
        self.lexer.expect(")")?;
        Ok(part)
    }

    fn bracketed(&mut self) -> Result<Part> {
        let span = self.lexer.span;
        let (adds, removes) = (self.lexer.eat("+")?, self.lexer.eat("-")?);
        self.lexer.expect("[")?;
        let part = match (adds, removes, self.arrows()?) {
            (false, false, inner) => Part::Hole(plain(inner, span)?),
            (true, false, Part::Step(step, inner)) => Part::Diff(Diff::plus(step, inner)),
            (false, true, Part::Step(step, inner)) => Part::Diff(Diff::minus(step, inner)),
            _ => return Err(misplaced_hole(span)),
        };
        self.lexer.expect("]")?;
        Ok(part)
    }

    /// Eats a type's name, and gives its label and its number of arguments.
    fn constructor(&mut self, name: Name) -> Result<(Label, usize)> {
        let declared = self.types.iter().find(|(known, _)| *known == name);
        let found = match (name.as_str(), declared, &mut *self.metas) {
            ("Int", ..) => (Label::Int, 0),
            ("Bool", ..) => (Label::Bool, 0),
            ("List", ..) => (Label::List, 1),
            (_, Some((_, arity)), _) => (Label::Named(name), *arity),
            (text, _, Metas::Named(names)) if text.starts_with(char::is_uppercase) => {
                let known = names.iter().position(|meta| *meta == name).unwrap_or(names.len());
                names.extend((known == names.len()).then_some(name));
                if names.len() > limits::RULE_WIDTH {
                    return Err(Error::limit("the number of metavariables", limits::RULE_WIDTH)
                        .at(self.lexer.span));
                }
                (Label::Meta(known as u32), 0)
            }
            (text, ..) => {
                let known = self.types.iter().map(|(name, _)| name.as_str());
                let error =
                    syntax(format!("there is no type `{}`", brief(name))).at(self.lexer.span);
                let error = match text.to_lowercase().as_str() {
                    "integer" | "nat" | "number" => error.help("did you mean `Int`?"),
                    "boolean" => error.help("did you mean `Bool`?"),
                    _ => error.help(
                        "the core types are `Int`, `Bool`, `List T`, `A -> B` and the unknown `?`",
                    ),
                };
                return Err(error.suggest(text, known.chain(["Int", "Bool", "List"])));
            }
        };
        self.count()?;
        self.lexer.advance()?;
        Ok(found)
    }

    fn count(&mut self) -> Result<()> {
        self.parts += 1;
        if self.parts > limits::TYPE_SIZE {
            return Err(
                Error::limit("the size of this type", limits::TYPE_SIZE).at(self.lexer.span)
            );
        }
        Ok(())
    }
}

fn plain(part: Part, span: Span) -> Result<Diff> {
    if let Part::Diff(diff) = part { Ok(diff) } else { Err(misplaced_hole(span)) }
}

fn misplaced_hole(span: Span) -> Error {
    let message = "`+[…]` and `-[…]` take one constructor, with brackets around one of its parts";
    syntax(message)
        .at(span)
        .help("`+[Int -> [Bool]]` adds a parameter, and `-[List [Int]]` removes `List`")
}

fn join(label: Label, parts: Vec<Part>, span: Span) -> Result<Part> {
    let (mut step, mut hole) = (TreeStep { label, left: vec![], right: vec![] }, None);
    if !parts.iter().any(|part| matches!(part, Part::Hole(_))) {
        let parts = parts.into_iter().map(|part| plain(part, span)).collect::<Result<_>>()?;
        return Ok(Part::Diff(Diff::keep(label, parts)));
    }
    for part in parts {
        match (part, &hole) {
            (Part::Diff(Diff::Id(ty)), None) => step.left.push(ty),
            (Part::Diff(Diff::Id(ty)), Some(_)) => step.right.push(ty),
            (Part::Hole(inner), None) => hole = Some(inner),
            _ => return Err(misplaced_hole(span)),
        }
    }
    hole.map(|inner| Part::Step(step, inner)).ok_or_else(|| misplaced_hole(span))
}
