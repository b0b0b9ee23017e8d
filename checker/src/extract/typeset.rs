//! Writing types, diffs and terms with letters in them, as plain text or as LaTeX.

use pantograph_spec::{FormId, Label, Language, Name, Notation};

use super::names;
use super::scheme::{Bound, Entry, Pattern, Rest, Type, TypeDiff};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Medium {
    Text,
    /// Math mode, with the macros of the preamble.
    Latex,
}

impl Medium {
    pub fn pick<T>(self, text: T, latex: T) -> T {
        if self == Medium::Text { text } else { latex }
    }

    /// A letter, which is numbered if it is one of several.
    pub fn numbered(self, letter: &str, i: usize, count: usize) -> String {
        let number = (i + 1).to_string();
        let lowered =
            number.bytes().filter_map(|b| char::from_u32('₀' as u32 + u32::from(b - b'0')));
        match (count, self) {
            (1, _) => letter.into(),
            (_, Medium::Text) => letter.chars().chain(lowered).collect(),
            (_, Medium::Latex) => format!("{letter}_{{{number}}}"),
        }
    }

    fn styled(self, command: &str, name: Name) -> String {
        self.pick(name.to_string(), format!(r"\{command}{{{}}}", names::latex(name.as_str())))
    }

    pub fn italic(self, name: Name) -> String {
        match name.as_str().as_bytes() {
            [letter] if letter.is_ascii_alphabetic() => name.to_string(),
            _ => self.styled("textit", name),
        }
    }

    fn keyword(self, word: &str) -> String {
        self.pick(word.into(), format!(r"\textsf{{{}}}", names::latex(word)))
    }

    fn spaced(self, parts: &[String]) -> String {
        parts.join(self.pick(" ", r"\;"))
    }
}

/// A type or a diff, with its label if it has parts around or after that.
type Written = (String, Option<Label>);

/// The letters of one rule.
pub(super) struct Writer<'a> {
    pub medium: Medium,
    pub language: &'a Language,
    pub types: &'a [Name],
    pub variables: &'a [Name],
    pub diffs: usize,
    pub terms: usize,
}

impl Writer<'_> {
    fn labelled(&self, label: Label, parts: Vec<Written>) -> Written {
        let medium = self.medium;
        let open = (!parts.is_empty()).then_some(label);
        let parts = parts.into_iter().enumerate().map(|(i, (text, inner))| match (label, inner) {
            (Label::Arrow, _) if i > 0 || inner != Some(Label::Arrow) => text,
            (_, None) => text,
            _ => format!("({text})"),
        });
        let name = match label {
            Label::Arrow => {
                return (parts.collect::<Vec<_>>().join(medium.pick(" -> ", r" \to ")), open);
            }
            Label::Named(name) => name,
            _ => Name::new(&pantograph_spec::Tree::leaf(label).to_string()),
        };
        let words: Vec<_> = std::iter::once(medium.styled("textsf", name)).chain(parts).collect();
        (medium.spaced(&words), open)
    }

    fn delta(&self, i: usize) -> String {
        self.medium.numbered(self.medium.pick("δ", r"\delta"), i, self.diffs)
    }

    fn id(&self) -> String {
        self.medium.pick("id", r"\id").into()
    }

    pub fn ty(&self, ty: &Type) -> Written {
        match ty {
            Type::Letter(i) => (self.medium.italic(self.types[*i]), None),
            Type::Source(i) => (self.delta(*i) + ".1", None),
            Type::Target(i) => (self.delta(*i) + ".2", None),
            Type::Node(label, parts) => {
                self.labelled(*label, parts.iter().map(|part| self.ty(part)).collect())
            }
        }
    }

    fn diff(&self, diff: &TypeDiff) -> Written {
        let step = |sign: &str, parameter: &Type, inner: &TypeDiff| {
            let hole = (format!("[{}]", self.diff(inner).0), None);
            let (inside, _) = self.labelled(Label::Arrow, vec![self.ty(parameter), hole]);
            (self.signed(sign, &inside), None)
        };
        match diff {
            TypeDiff::Id(_) => (self.id(), None),
            TypeDiff::Letter(i) => (self.delta(*i), None),
            TypeDiff::Keep(label, parts) => {
                self.labelled(*label, parts.iter().map(|part| self.diff(part)).collect())
            }
            TypeDiff::Plus(parameter, inner) => step("+", parameter, inner),
            TypeDiff::Minus(parameter, inner) => step("-", parameter, inner),
        }
    }

    fn signed(&self, sign: &str, inside: &str) -> String {
        self.medium.pick(format!("{sign}[{inside}]"), format!("{{{sign}}}[{inside}]"))
    }

    fn variable(&self, i: usize) -> String {
        self.medium.italic(self.variables.get(i).copied().unwrap_or(Name::new("x")))
    }

    fn context(&self, bound: &Bound) -> String {
        let rest = match bound.rest {
            Rest::Id => self.id(),
            Rest::Any => self.medium.pick("Δ", r"\Delta").into(),
            Rest::Flipped => self.medium.pick("flip Δ", r"\textsf{flip}\;\Delta").into(),
        };
        bound.entries.iter().fold(rest, |rest, (i, entry)| {
            let extended = |(ty, _): Written| format!("{rest}, {} : {ty}", self.variable(*i));
            match entry {
                Entry::Retype(diff) => extended(self.diff(diff)),
                Entry::Add(ty) => self.signed("+", &extended(self.ty(ty))),
                Entry::Remove(ty) => self.signed("-", &extended(self.ty(ty))),
            }
        })
    }

    pub fn term(&self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Letter(i) => self.medium.numbered("t", *i, self.terms),
            Pattern::Var(_) => self.variable(0),
            Pattern::Boundary(bound) => {
                let (context, (ty, _)) = (self.context(bound), self.diff(&bound.ty));
                let (arrow, command) = if bound.up { ("↑", "up") } else { ("↓", "down") };
                let inner = self.term(&bound.inner);
                self.medium.pick(
                    format!("{arrow}{{{inner}}}[{context} ⊢ {ty}]"),
                    format!(r"\{command}{{{context} \vdash {ty}}}{{{inner}}}"),
                )
            }
            Pattern::Form { id, binders, children, ty } => {
                let ty = ty.as_ref().map_or_else(String::new, |ty| self.ty(ty).0);
                self.form(*id, binders, children, &ty)
            }
        }
    }

    fn form(&self, id: FormId, binders: &[Type], children: &[Pattern], ty: &str) -> String {
        let (medium, form) = (self.medium, self.language.form(id));
        let t = |i: usize| self.term(&children[i]);
        let word = |word| medium.keyword(word);
        let x = || format!("{} : {}", self.variable(0), self.ty(&binders[0]).0);
        let to = medium.pick(" => ", r" \Rightarrow ");
        let words = match (id, form.notation) {
            (FormId::FUN, _) => vec![word("fun"), x() + to + &t(0)],
            (FormId::LET, _) => vec![word("let"), x() + " = " + &t(0), word("in"), t(1)],
            (FormId::APP, _) => vec![t(0), t(1)],
            (FormId::COMMENTED, _) => vec![t(0), medium.pick("~", r"{\sim}").to_owned() + &t(1)],
            (FormId::IF, _) => vec![word("if"), t(0), word("then"), t(1), word("else"), t(2)],
            (FormId::MATCH, _) => {
                let mut words = vec![word("match"), t(0), word("with | nil") + to + &t(1)];
                words.extend([word("| cons"), self.variable(0), self.variable(1) + to + &t(2)]);
                words
            }
            (FormId::ERROR, _) => {
                let inner = t(0);
                let text = format!("{{ {inner} : _ / {ty} }}");
                vec![medium.pick(text, format!(r"\errorboundary{{{inner}}}{{{ty}}}"))]
            }
            (FormId::HOLE, _) => vec![format!("({} : {ty})", medium.pick("?", "{?}"))],
            (FormId::FREE, _) => vec![format!("({}x : {ty})", medium.pick("$", r"\$"))],
            (FormId::INTEGER, _) => vec!["n".into()],
            (_, Notation::Infix { .. }) => vec![t(0), word(form.name.as_str()), t(1)],
            (_, Notation::Brackets) => {
                let premises = form.premises.iter().enumerate().map(|(i, premise)| {
                    let names: Vec<_> = premise.binders.iter().map(|&b| self.variable(b)).collect();
                    if names.is_empty() { t(i) } else { medium.spaced(&names) + to + &t(i) }
                });
                let premises = premises.collect::<Vec<_>>().join(", ");
                vec![format!("{}[{premises}]", word(form.name.as_str()))]
            }
            _ => vec![word(form.name.as_str())],
        };
        medium.spaced(&words)
    }
}
