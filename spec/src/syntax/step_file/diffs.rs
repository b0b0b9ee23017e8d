//! Types, type diffs and context diffs with letters in them. A type reads as the identity at it.

use super::Reader;
use super::letters::{Origin, Sort, misused, unmatchable};
use crate::pattern::{Entry, Rest, Type, TypeDiff, TypeStep};
use crate::syntax::lexer::syntax;
use crate::syntax::types::similar_type;
use crate::{Label, Name, Result, Span, brief};

/// Stands for the part in brackets while `+[…]` is being read.
const HOLE: TypeDiff = TypeDiff::Letter(usize::MAX);

fn as_type(diff: &TypeDiff) -> Option<Type> {
    if let TypeDiff::Id(ty) = diff { ty.clone() } else { None }
}

fn keep(label: Label, parts: Vec<TypeDiff>) -> TypeDiff {
    match parts.iter().map(as_type).collect() {
        Some(types) => TypeDiff::Id(Some(Type::Node(label, types))),
        None => TypeDiff::Keep(label, parts),
    }
}

fn type_of(diff: &TypeDiff, span: Span) -> Result<Type> {
    let help = "the two ends of `δ` are the types `δ.1` and `δ.2`";
    as_type(diff).ok_or_else(|| syntax("expected a type, found a diff").at(span).help(help))
}

impl Reader<'_> {
    pub(super) fn ty(&mut self) -> Result<Type> {
        let (start, diff) = (self.cursor.span(), self.arrow()?);
        type_of(&diff, self.cursor.since(start))
    }

    /// The whole diff of a boundary or of a variable.
    pub(super) fn whole_diff(&mut self) -> Result<TypeDiff> {
        self.bare_id = None;
        let diff = self.diff()?;
        match self.bare_id {
            Some(span) if !self.is_left && diff != TypeDiff::Id(None) => {
                Err(misused("the type of this `id` is not known", span)
                    .help("on the right, write the type that stays, as in `A -> δ`"))
            }
            _ => Ok(diff),
        }
    }

    fn diff(&mut self) -> Result<TypeDiff> {
        let mut diff = self.arrow()?;
        while self.eat_operation("then")? {
            diff = TypeDiff::Compose(Box::new(diff), Box::new(self.arrow()?));
        }
        Ok(diff)
    }

    /// Eats `flip` or `∘`, which compute and so cannot be matched.
    fn eat_operation(&mut self, word: &str) -> Result<bool> {
        if self.is_left && self.cursor.word() == word {
            return Err(unmatchable(&format!("`{}`", self.cursor.text()), self.cursor.span()));
        }
        Ok(self.cursor.eat(word))
    }

    fn arrow(&mut self) -> Result<TypeDiff> {
        self.nested(|reader| {
            let from = reader.applied()?;
            Ok(match reader.cursor.eat("->") {
                true => keep(Label::Arrow, vec![from, reader.arrow()?]),
                false => from,
            })
        })
    }

    fn constructor(&self) -> Option<(Label, usize)> {
        let name = self.cursor.name()?;
        let core = [("Int", Label::Int, 0), ("Bool", Label::Bool, 0), ("List", Label::List, 1)];
        let core = core.map(|(name, label, arity)| (Name::new(name), label, arity));
        let own = self.language.types().iter().map(|&(name, n)| (name, Label::Named(name), n));
        core.into_iter().chain(own).find(|it| it.0 == name).map(|(_, label, n)| (label, n))
    }

    fn applied(&mut self) -> Result<TypeDiff> {
        if self.eat_operation("flip")? {
            return Ok(TypeDiff::Flip(Box::new(self.diff_atom()?)));
        }
        let Some((label, arity)) = self.constructor() else { return self.diff_atom() };
        self.cursor.advance();
        Ok(keep(label, (0..arity).map(|_| self.diff_atom()).collect::<Result<_>>()?))
    }

    fn diff_atom(&mut self) -> Result<TypeDiff> {
        let (span, identity) = (self.cursor.span(), |ty| TypeDiff::Id(Some(ty)));
        match (self.cursor.word(), self.constructor()) {
            ("+" | "-", _) => self.step(),
            ("(", _) => self.parenthesised(),
            ("[", _) if self.awaits_hole => {
                self.awaits_hole = false;
                self.cursor.advance();
                self.hole = Some(self.diff()?);
                self.cursor.expect("]").map(|()| HOLE)
            }
            ("id", _) => {
                self.bare_id = Some(self.cursor.advance());
                Ok(TypeDiff::Id(None))
            }
            ("_", _) if self.is_left => {
                self.cursor.advance();
                Ok(identity(self.any_type()))
            }
            (_, Some((_, 0))) => self.applied(),
            (_, Some(_)) => {
                Err(syntax("this type needs parentheses around it and its arguments").at(span))
            }
            _ if self.sees(Sort::Type).is_some() => {
                Ok(identity(Type::Letter(self.letter(Sort::Type, "a type")?)))
            }
            _ if self.sees(Sort::Diff).is_some() => self.diff_letter(),
            _ => Err(match self.cursor.name() {
                Some(name) => syntax(format!("there is no type `{}`", brief(name))).at(span).help(
                    similar_type(name, self.language.types()).map_or(
                        "a letter for a type is like `A` or `B2`, and one for a diff like `δ` or \
                         `delta2`; a type from a language file needs that file"
                            .into(),
                        |similar| format!("did you mean `{similar}`?"),
                    ),
                ),
                None => self.cursor.expected("a type or a diff"),
            }),
        }
    }

    /// `δ`, `δ.1` or `δ.2`.
    fn diff_letter(&mut self) -> Result<TypeDiff> {
        let (start, i) = (self.cursor.span(), self.letter(Sort::Diff, "a diff")?);
        if !self.cursor.eat(".") {
            return Ok(TypeDiff::Letter(i));
        }
        let end = match self.cursor.text() {
            "1" => Type::Source(i),
            "2" => Type::Target(i),
            _ => return Err(self.cursor.expected("`1` or `2`")),
        };
        self.cursor.advance();
        if self.is_left {
            return Err(unmatchable("an end of a diff", self.cursor.since(start))
                .help("write a letter here, and compare the two in a condition: `if A = δ.1`"));
        }
        Ok(TypeDiff::Id(Some(end)))
    }

    fn parenthesised(&mut self) -> Result<TypeDiff> {
        let (start, mut diff) = (self.cursor.advance(), self.diff()?);
        if self.cursor.word() == "/" {
            let from = type_of(&diff, self.cursor.since(start))?;
            self.cursor.advance();
            diff = TypeDiff::Replace(from, self.ty()?);
        }
        self.cursor.expect(")").map(|()| diff)
    }

    /// `+[A -> [δ]]`, and the like.
    fn step(&mut self) -> Result<TypeDiff> {
        let (adds, start) = (self.cursor.word() == "+", self.cursor.advance());
        self.cursor.expect("[")?;
        let outer = (std::mem::replace(&mut self.awaits_hole, true), self.hole.take());
        let (whole, inner) = (self.arrow()?, self.hole.take());
        (self.awaits_hole, self.hole) = outer;
        self.cursor.expect("]")?;
        let step = || {
            let TypeDiff::Keep(label, parts) = &whole else { return None };
            let hole = parts.iter().position(|part| *part == HOLE)?;
            let types = |parts: &[TypeDiff]| parts.iter().map(as_type).collect::<Option<_>>();
            Some(TypeStep {
                label: *label,
                left: types(&parts[..hole])?,
                right: types(&parts[hole + 1..])?,
            })
        };
        match step().zip(inner.map(Box::new)) {
            Some((step, inner)) if adds => Ok(TypeDiff::Plus(step, inner)),
            Some((step, inner)) => Ok(TypeDiff::Minus(step, inner)),
            None => Err(syntax("`+[…]` and `-[…]` take one constructor, with a diff in brackets and types beside it")
                .at(self.cursor.since(start))
                .help("for instance `+[A -> [δ]]` or `-[List [δ]]`")),
        }
    }

    pub(super) fn context(&mut self) -> Result<(Rest, Vec<(usize, Entry)>)> {
        let (rest, mut entries) = match self.cursor.word() {
            "+" | "-" => self.nested(Reader::context_step)?,
            _ => (self.rest()?, vec![]),
        };
        while self.cursor.eat(",") {
            let (span, written) = (self.cursor.span(), self.cursor.text());
            let (x, origin) = self.variable(false)?;
            if origin.is_none() {
                return Err(unmatchable(&format!("`{written}` in a context diff alone"), span)
                    .help("it must be a variable or a binder earlier in the left side"));
            }
            if entries.iter().any(|(other, _)| *other == x) {
                return Err(misused(format!("`{written}` is in this context diff twice"), span));
            }
            self.cursor.expect(":")?;
            entries.push((x, Entry::Retype(self.whole_diff()?)));
            self.free_entries.extend((origin == Some(Origin::Free)).then_some((x, span)));
        }
        Ok((rest, entries))
    }

    fn rest(&mut self) -> Result<Rest> {
        const WHAT: &str = "a context diff, such as `id` or `Δ` (in ASCII, `Delta`)";
        if self.cursor.eat("id") {
            return Ok(Rest::Id);
        }
        if self.eat_operation("flip")? {
            return Ok(Rest::Flip(self.letter(Sort::Context, WHAT)?));
        }
        let first = self.letter(Sort::Context, WHAT)?;
        Ok(match self.eat_operation("then")? {
            true => Rest::Compose(first, self.letter(Sort::Context, WHAT)?),
            false => Rest::Letter(first),
        })
    }

    /// `+[Δ, x : A]` or `-[Δ, x : A]`.
    fn context_step(&mut self) -> Result<(Rest, Vec<(usize, Entry)>)> {
        let (adds, start) = (self.cursor.word() == "+", self.cursor.advance());
        self.cursor.expect("[")?;
        let (rest, mut entries) = self.context()?;
        let Some((x, Entry::Retype(diff))) = entries.pop() else {
            return Err(self.cursor.expected("`, x : A`, the variable that is added or removed"));
        };
        let ty = type_of(&diff, self.cursor.since(start))?;
        if adds && self.is_left && self.free_entries.pop_if(|(free, _)| *free == x).is_some() {
            self.variables[x].0 = Origin::Bound;
        }
        entries.push((x, if adds { Entry::Add(ty) } else { Entry::Remove(ty) }));
        self.cursor.expect("]").map(|()| (rest, entries))
    }
}
