//! Writing types, diffs and terms with letters in them, as plain text or as LaTeX.

use pantograph_spec::pattern::{Alphabet, Bound, Entry, Pattern, Rest, Type, TypeDiff, TypeStep};
use pantograph_spec::{FormId, Label, Language, Name, Notation};

use super::names;
use super::scheme::Scheme;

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

    /// A letter of a term or a diff, with its number lowered.
    pub fn letter(self, names: &[Name], i: usize) -> String {
        let name = names.get(i).map_or("t", |name| name.as_str());
        let (stem, number) =
            name.split_at(name.trim_end_matches(|it: char| it.is_ascii_digit()).len());
        let lowered =
            number.bytes().filter_map(|b| char::from_u32('₀' as u32 + u32::from(b - b'0')));
        let command = stem.replace('δ', r"\delta").replace('Δ', r"\Delta");
        match (number, self) {
            (_, Medium::Text) => stem.chars().chain(lowered).collect(),
            ("", Medium::Latex) => command,
            (_, Medium::Latex) => format!("{command}_{{{number}}}"),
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
#[derive(Clone, Copy)]
pub(super) struct Writer<'a> {
    pub medium: Medium,
    pub language: &'a Language,
    pub alphabet: &'a Alphabet,
    pub term_types: &'a [(usize, Type)],
    /// Whether it shows the roles and types that the paper leaves to the reader.
    pub is_exact: bool,
}

impl<'a> Writer<'a> {
    pub fn new(alphabet: &'a Alphabet, language: &'a Language, medium: Medium) -> Writer<'a> {
        Writer { medium, language, alphabet, term_types: &[], is_exact: false }
    }

    /// For the left side.
    pub fn of(scheme: &'a Scheme, language: &'a Language, medium: Medium) -> Writer<'a> {
        Writer { term_types: &scheme.term_types, ..Writer::new(&scheme.alphabet, language, medium) }
    }

    pub fn right(self) -> Writer<'a> {
        Writer { term_types: &[], ..self }
    }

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

    pub fn delta(&self, i: usize) -> String {
        self.medium.letter(&self.alphabet.diffs, i)
    }

    pub fn rest(&self, i: usize) -> String {
        self.medium.letter(&self.alphabet.contexts, i)
    }

    pub fn term_letter(&self, i: usize) -> String {
        self.medium.letter(&self.alphabet.terms, i)
    }

    fn id(&self) -> String {
        self.medium.pick("id", r"\id").into()
    }

    pub fn ty(&self, ty: &Type) -> Written {
        match ty {
            Type::Letter(i) => (self.medium.italic(self.alphabet.types[*i]), None),
            Type::Source(i) => (self.delta(*i) + ".1", None),
            Type::Target(i) => (self.delta(*i) + ".2", None),
            Type::Node(label, parts) => {
                self.labelled(*label, parts.iter().map(|part| self.ty(part)).collect())
            }
        }
    }

    fn diff(&self, diff: &TypeDiff) -> Written {
        let step = |sign: &str, TypeStep { label, left, right }: &TypeStep, inner: &TypeDiff| {
            let mut parts = Vec::from_iter(left.iter().chain(right).map(|ty| self.ty(ty)));
            parts.insert(left.len(), (format!("[{}]", self.diff(inner).0), None));
            (self.signed(sign, &self.labelled(*label, parts).0), None)
        };
        let enclosed = |diff: &TypeDiff| match self.diff(diff) {
            (text, None) => text,
            (text, _) => format!("({text})"),
        };
        match diff {
            TypeDiff::Id(Some(ty)) if self.is_exact => self.ty(ty),
            TypeDiff::Id(_) => (self.id(), None),
            TypeDiff::Letter(i) => (self.delta(*i), None),
            TypeDiff::Keep(label, parts) => {
                self.labelled(*label, parts.iter().map(|part| self.diff(part)).collect())
            }
            TypeDiff::Plus(c, inner) => step("+", c, inner),
            TypeDiff::Minus(c, inner) => step("-", c, inner),
            TypeDiff::Replace(a, b) => (format!("({} / {})", self.ty(a).0, self.ty(b).0), None),
            TypeDiff::Flip(inner) => (format!("({})", self.flipped(enclosed(inner))), None),
            TypeDiff::Compose(a, b) => {
                (format!("({})", self.composed([enclosed(a), enclosed(b)])), None)
            }
        }
    }

    fn flipped(&self, diff: String) -> String {
        self.medium.spaced(&[self.medium.keyword("flip"), diff])
    }

    fn composed(&self, diffs: [String; 2]) -> String {
        diffs.join(self.medium.pick(" ∘ ", r" \circ "))
    }

    fn signed(&self, sign: &str, inside: &str) -> String {
        self.medium.pick(format!("{sign}[{inside}]"), format!("{{{sign}}}[{inside}]"))
    }

    fn variable(&self, i: usize) -> String {
        self.medium.italic(self.alphabet.variables.get(i).copied().unwrap_or(Name::new("x")))
    }

    fn context(&self, bound: &Bound) -> String {
        let rest = match bound.rest {
            Rest::Id => self.id(),
            Rest::Letter(i) => self.rest(i),
            Rest::Flip(i) => self.flipped(self.rest(i)),
            Rest::Compose(i, j) => self.composed([self.rest(i), self.rest(j)]),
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

    /// `(text : ty)`, unless the type has no name.
    fn typed(&self, text: String, ty: Option<&Type>) -> String {
        let is_named =
            |ty: &&Type| !matches!(ty, Type::Letter(i) if self.alphabet.types[*i].is_blank());
        match ty.filter(is_named) {
            Some(ty) => format!("({text} : {})", self.ty(ty).0),
            None => text,
        }
    }

    fn exactly<'t>(&self, ty: Option<&'t Type>) -> Option<&'t Type> {
        ty.filter(|_| self.is_exact)
    }

    pub fn term(&self, pattern: &Pattern) -> String {
        let medium = self.medium;
        match pattern {
            Pattern::Letter(i) => {
                let ty = self.term_types.iter().find(|(letter, _)| letter == i).map(|(_, ty)| ty);
                self.typed(self.term_letter(*i), self.exactly(ty))
            }
            Pattern::Var(x, ty) => self.typed(self.variable(*x), self.exactly(Some(ty))),
            Pattern::Free(x, ty) => {
                self.typed(medium.pick("$", r"\$").to_owned() + &self.variable(*x), Some(ty))
            }
            Pattern::Boundary(bound) => {
                let (context, (ty, _)) = (self.context(bound), self.diff(&bound.ty));
                let (arrow, command) = if bound.up { ("↑", "up") } else { ("↓", "down") };
                let role = bound.role.filter(|_| self.is_exact).map(|it| medium.keyword(it.name()));
                let (inner, role) = (self.term(&bound.inner), role.unwrap_or_default());
                medium.pick(
                    format!("{arrow}{role}{{{inner}}}[{context} ⊢ {ty}]"),
                    format!(r"{role}\{command}{{{context} \vdash {ty}}}{{{inner}}}"),
                )
            }
            Pattern::Form { id: FormId::HOLE, ty, .. } => {
                self.typed(medium.pick("?", "{?}").into(), ty.as_ref())
            }
            Pattern::Form { id: FormId::ERROR, children, ty, .. } => {
                let (inner, ty) = (self.term(&children[0]), ty.as_ref().map(|ty| self.ty(ty).0));
                let ty = ty.unwrap_or_default();
                medium.pick(
                    format!("{{ {inner} : _ / {ty} }}"),
                    format!(r"\errorboundary{{{inner}}}{{{ty}}}"),
                )
            }
            Pattern::Form { id, binders, children, ty } => {
                self.typed(self.form(*id, binders, children), self.exactly(ty.as_ref()))
            }
        }
    }

    /// A part of a call or of an operation, in parentheses if it needs them.
    fn operand(&self, pattern: &Pattern, may_be_call: bool) -> String {
        let is_open = |id: FormId| match self.language.form(id).notation {
            _ if id.applies() => !may_be_call,
            Notation::Infix { .. } => true,
            _ => matches!(id, FormId::FUN | FormId::LET | FormId::IF | FormId::MATCH),
        };
        let text = self.term(pattern);
        if pattern.form().is_some_and(is_open) { format!("({text})") } else { text }
    }

    fn form(&self, id: FormId, binders: &[(usize, Type)], children: &[Pattern]) -> String {
        let (medium, form) = (self.medium, self.language.form(id));
        let t = |i: usize| self.term(&children[i]);
        let (call, atom) =
            (|i| self.operand(&children[i], true), |i| self.operand(&children[i], false));
        let word = |word| medium.keyword(word);
        let binder =
            |b: usize| self.typed(self.variable(binders[b].0), self.exactly(Some(&binders[b].1)));
        let x = || format!("{} : {}", self.variable(binders[0].0), self.ty(&binders[0].1).0);
        let to = medium.pick(" => ", r" \Rightarrow ");
        let words = match (id, form.notation) {
            (FormId::FUN, _) => vec![word("fun"), x() + to + &t(0)],
            (FormId::LET, _) => vec![word("let"), x() + " = " + &t(0), word("in"), t(1)],
            (FormId::APP, _) => vec![call(0), atom(1)],
            (FormId::COMMENTED, _) => {
                vec![call(0), medium.pick("~", r"{\sim}").to_owned() + &atom(1)]
            }
            (FormId::IF, _) => vec![word("if"), t(0), word("then"), t(1), word("else"), t(2)],
            (FormId::MATCH, _) => {
                let mut words = vec![word("match"), t(0), word("with | nil") + to + &t(1)];
                words.extend([word("| cons"), binder(0), binder(1) + to + &t(2)]);
                words
            }
            (FormId::INTEGER, _) => vec!["n".into()],
            (_, Notation::Infix { .. }) => vec![call(0), word(form.name.as_str()), call(1)],
            (_, Notation::Brackets) => {
                let premises = form.premises.iter().enumerate().map(|(i, premise)| {
                    let names: Vec<_> = premise.binders.iter().copied().map(binder).collect();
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
