//! The two sides of a rule: terms with letters and boundaries in them.

use super::Reader;
use super::letters::{Origin, Sort, misused, unmatchable};
use crate::pattern::{Bound, Pattern, Type};
use crate::syntax::lexer::syntax;
use crate::{Form, FormId, Label, Name, Notation, Result, Role, Span, brief};

const ROLES: [Role; 4] = [Role::Rise, Role::Seek, Role::Echo, Role::Fall];

type Binders = Vec<(usize, Type)>;

fn form(id: FormId, binders: Binders, children: Vec<Pattern>) -> Pattern {
    Pattern::Form { id, binders, children, ty: None }
}

/// Whether the types of a form's binders and children leave its own open.
fn needs_type(form: &Form) -> bool {
    let parts = form.binders.iter().map(|(_, ty)| ty).chain(form.premises.iter().map(|it| &it.ty));
    let known = Vec::from_iter(parts.flat_map(|ty| ty.leaves()));
    form.conclusion.leaves().any(|it| matches!(it, Label::Meta(_)) && !known.contains(&it))
}

impl Reader<'_> {
    pub(super) fn term(&mut self) -> Result<Pattern> {
        self.nested(|reader| match reader.cursor.word() {
            "fun" | "let" | "if" | "match" => reader.keyword_form(),
            _ => reader.operation(),
        })
    }

    /// Reads some fixed words, and the term after them.
    fn term_after(&mut self, words: &[&str]) -> Result<Pattern> {
        words.iter().try_for_each(|word| self.cursor.expect(word))?;
        self.term()
    }

    fn keyword_form(&mut self) -> Result<Pattern> {
        let (word, _) = (self.cursor.word(), self.cursor.advance());
        Ok(match word {
            "fun" => form(FormId::FUN, vec![self.binder(true)?], vec![self.term_after(&["=>"])?]),
            "let" => {
                let binders = vec![self.binder(true)?];
                form(
                    FormId::LET,
                    binders,
                    vec![self.term_after(&["="])?, self.term_after(&["in"])?],
                )
            }
            "if" => {
                let children =
                    [self.term()?, self.term_after(&["then"])?, self.term_after(&["else"])?];
                form(FormId::IF, vec![], children.into())
            }
            _ => {
                let (list, empty) = (self.term()?, self.term_after(&["with", "|", "nil", "=>"])?);
                ["|", "cons"].iter().try_for_each(|word| self.cursor.expect(word))?;
                let binders = vec![self.binder(false)?, self.binder(false)?];
                form(FormId::MATCH, binders, vec![list, empty, self.term_after(&["=>"])?])
            }
        })
    }

    /// `x` or `(x : A)`; if `is_bare`, also `x : A`.
    fn binder(&mut self, is_bare: bool) -> Result<(usize, Type)> {
        let is_enclosed = self.cursor.eat("(");
        let (span, written) = (self.cursor.span(), self.cursor.text());
        let (x, origin) = self.variable(true)?;
        if origin.is_some_and(|origin| self.is_left || origin != Origin::Binder) {
            return Err(misused(format!("`{written}` stands for another variable already"), span));
        }
        let is_typed = (is_bare || is_enclosed) && self.cursor.eat(":");
        let ty = is_typed.then(|| self.ty()).transpose()?;
        if is_enclosed {
            self.cursor.expect(")")?;
        }
        let origin = if self.is_left { Origin::Binder } else { Origin::Rebound };
        let untyped = || {
            misused("a new binder needs its type", span).help(format!("write `({written} : A)`"))
        };
        Ok((x, self.note(x, origin, ty).ok_or_else(untyped)?))
    }

    /// A call, or one operator between two.
    fn operation(&mut self) -> Result<Pattern> {
        let (left, symbol) = (self.call()?, self.cursor.word());
        let Some(id) = Notation::infix(symbol).and_then(|_| self.language.named(Name::new(symbol)))
        else {
            return Ok(left);
        };
        self.cursor.advance();
        Ok(form(id, vec![], vec![left, self.call()?]))
    }

    fn call(&mut self) -> Result<Pattern> {
        let mut call = self.atom()?;
        loop {
            let is_note =
                matches!(self.cursor.word(), "added" | "changed") && self.cursor.ahead(1) == "by";
            let is_next = matches!(
                self.cursor.word(),
                "(" | "{" | "?" | "$" | "down" | "up" | "true" | "false"
            ) || (self.cursor.name().is_some() && !is_note)
                || self.cursor.text().starts_with(|it: char| it.is_ascii_digit());
            let id = match self.cursor.eat("~") {
                true => FormId::COMMENTED,
                false if is_next => FormId::APP,
                false => return Ok(call),
            };
            call = form(id, vec![], vec![call, self.atom()?]);
        }
    }

    fn atom(&mut self) -> Result<Pattern> {
        let (start, is_enclosed) = (self.cursor.span(), self.cursor.follows("("));
        let role = |word: &str| ROLES.into_iter().find(|role| role.name() == word);
        let [word, next] = [0, 1].map(|i| self.cursor.ahead(i));
        let is_direction = matches!(word, "down" | "up");
        if (is_direction && (next == "{" || role(next).is_some()))
            || (role(word).is_some() && next == "{")
        {
            let up = is_direction.then(|| self.cursor.advance()).map(|_| word == "up");
            let role = role(self.cursor.word()).inspect(|_| _ = self.cursor.advance());
            return self.boundary(up, role, start);
        }
        if self.cursor.eat("(") {
            let mut term = self.term()?;
            if self.cursor.word() == ":" {
                self.ascribe(&mut term)?;
            }
            return self.cursor.expect(")").map(|()| term);
        }
        if self.sees(Sort::Term).is_some() {
            return self.term_letter();
        }
        let is_free = self.cursor.eat("$");
        if is_free || (self.sees(Sort::Variable).is_some() && next != "[") {
            return self.occurrence(is_free, is_enclosed);
        }
        let mut term =
            if self.cursor.eat("{") { self.error_boundary()? } else { self.named_form()? };
        let Pattern::Form { id, ty: ty @ None, .. } = &mut term else { return Ok(term) };
        if is_enclosed && self.cursor.eat(":") {
            *ty = Some(self.ty()?);
        } else if needs_type(self.language.form(*id)) {
            let untyped = misused("the type of this term is not known", self.cursor.since(start));
            let help = "put it in parentheses with its type, as in `(? : A)` or `(nil : List A)`";
            *ty = Some(self.is_left.then(|| self.any_type()).ok_or(untyped.help(help))?);
        }
        Ok(term)
    }

    fn ascribe(&mut self, term: &mut Pattern) -> Result<()> {
        let (colon, stated) = (self.cursor.advance(), self.ty()?);
        match term {
            Pattern::Form { ty: ty @ None, .. } => *ty = Some(stated),
            Pattern::Letter(i) if self.is_left => self.term_types.push((*i, stated)),
            _ => return Err(misused("this term has a type already", self.cursor.since(colon))),
        }
        Ok(())
    }

    fn term_letter(&mut self) -> Result<Pattern> {
        let (span, written) = (self.cursor.span(), self.cursor.text());
        let i = self.letter(Sort::Term, "a term")?;
        if self.used_terms.contains(&i) {
            return Err(match self.is_left {
                true => unmatchable(&format!("`{written}` twice"), span)
                    .help("terms are not compared; give this one another letter"),
                false => misused(format!("`{written}` is on the right side twice"), span).help(
                    "a rule can move or drop a term, but a copy would bind its variables twice",
                ),
            });
        }
        self.used_terms.push(i);
        Ok(Pattern::Letter(i))
    }

    /// `x` or `$x`.
    fn occurrence(&mut self, is_free: bool, is_enclosed: bool) -> Result<Pattern> {
        let (span, written) = (self.cursor.span(), self.cursor.text());
        let (x, origin) = self.variable(false)?;
        let was_free = origin.map(|origin| origin == Origin::Free);
        if was_free.is_some_and(|was_free| was_free != is_free && (self.is_left || was_free)) {
            return Err(misused(format!("`{written}` cannot be both free and bound"), span).help(
                format!(
                    "a free `${written}` is bound by `+[Δ, {written} : A]` around it on the left"
                ),
            ));
        }
        let ty = (is_enclosed && self.cursor.eat(":")).then(|| self.ty()).transpose()?;
        let origin = if is_free { Origin::Free } else { Origin::Bound };
        let ty = self.note(x, origin, ty).expect("the left side has given it one");
        Ok(if is_free { Pattern::Free(x, ty) } else { Pattern::Var(x, ty) })
    }

    /// `{ t : _ / B }`, after its brace.
    fn error_boundary(&mut self) -> Result<Pattern> {
        let inner = self.term()?;
        self.cursor.expect(":")?;
        let help = "the inner type is that of the term, and is written `_`: `{ t : _ / B }`";
        self.cursor.expect("_").map_err(|error| error.help(help))?;
        self.cursor.expect("/")?;
        let ty = Some(self.ty()?);
        self.cursor.expect("}")?;
        Ok(Pattern::Form { id: FormId::ERROR, binders: vec![], children: vec![inner], ty })
    }

    /// `?`, a constant, a built-in, or `name[t, x => t]`.
    fn named_form(&mut self) -> Result<Pattern> {
        let id = match self.cursor.word() {
            "?" => FormId::HOLE,
            "true" => FormId::TRUE,
            "false" => FormId::FALSE,
            _ => self
                .cursor
                .name()
                .and_then(|it| self.language.named(it))
                .ok_or_else(|| self.no_term())?,
        };
        self.cursor.advance();
        let (mut binders, mut children) = (vec![], vec![]);
        for (i, premise) in self.language.form(id).premises.iter().enumerate() {
            self.cursor.expect(if i == 0 { "[" } else { "," })?;
            for _ in &premise.binders {
                binders.push(self.binder(false)?);
            }
            children.push(self.term_after(if premise.binders.is_empty() {
                &[]
            } else {
                &["=>"]
            })?);
        }
        if !children.is_empty() {
            self.cursor.expect("]")?;
        }
        Ok(form(id, binders, children))
    }

    fn no_term(&self) -> crate::Error {
        let (span, text) = (self.cursor.span(), self.cursor.text());
        if text.starts_with(|it: char| it.is_ascii_digit()) {
            return syntax("a rule cannot have a number in it")
                .at(span)
                .help("`is(t, integer)` tests for one");
        }
        let Some(name) = self.cursor.name() else { return self.cursor.expected("a term") };
        let forms = self.language.forms().filter(|(_, form)| form.notation != Notation::Special);
        syntax(format!("there is no form `{}`", brief(name.as_str())))
            .at(span)
            .help(
                "a letter for a term is like `t` or `t2`, and one for a variable like `x` or `y2`; \
                   a form from a language file needs that file",
            )
            .suggest(text, forms.map(|(_, form)| form.name.as_str()).chain(["propagate"]))
    }

    /// `{t}[Δ ⊢ δ]`, after its direction, its role or both.
    fn boundary(&mut self, up: Option<bool>, role: Option<Role>, start: Span) -> Result<Pattern> {
        let (span, up) = (self.cursor.since(start), up.or(role.map(Role::is_up)) == Some(true));
        if role.is_some_and(|role| role.is_up() != up) {
            return Err(misused("this role goes the other way", span)
                .help("a rise and an echo go up; a seek and a fall go down"));
        }
        let role = match role {
            None if self.is_left || self.directions.contains(&up) => None,
            None if up => {
                return Err(misused(
                    "this boundary needs a role, as the left side has no `↑`",
                    span,
                )
                .help("write `↑rise{…}` or `↑echo{…}`"));
            }
            _ => role.or(Some(Role::Fall)),
        };
        self.directions.extend(self.is_left.then_some(up));
        let inner = self.term_after(&["{"])?;
        ["}", "["].iter().try_for_each(|word| self.cursor.expect(word))?;
        let (rest, entries) = self.context()?;
        if let Some((_, span)) = self.free_entries.pop() {
            return Err(misused(
                "a free variable is in no context, so a diff can only add it",
                span,
            ));
        }
        self.cursor.expect("|-")?;
        let ty = self.whole_diff()?;
        self.cursor.expect("]")?;
        Ok(Pattern::Boundary(Box::new(Bound { up, role, rest, entries, ty, inner })))
    }
}
