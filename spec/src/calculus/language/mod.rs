//! A language: a table of intrinsic typing rules (§5.1), as data.

pub(crate) mod data;

use std::sync::{Arc, LazyLock};

use data::Declarations;

use crate::evaluator::Meanings;
use crate::syntax::language_file;
use crate::{Error, Label, Name, Result, Tree};

/// A row of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FormId(pub u16);

/// The rows that the step rules or the syntax name. Their numbers are those in `core.rules`.
impl FormId {
    /// `fun x : A => t`.
    pub const FUN: FormId = FormId(0);
    /// `let x : A = t in t`.
    pub const LET: FormId = FormId(1);
    /// `t t`.
    pub const APP: FormId = FormId(2);
    /// `t ~t`.
    pub const COMMENTED: FormId = FormId(3);
    /// `if t then t else t`.
    pub const IF: FormId = FormId(4);
    /// `match t with | nil => t | cons h t => t`.
    pub const MATCH: FormId = FormId(5);
    /// `{ t : A / B }`.
    pub const ERROR: FormId = FormId(6);
    /// `?`.
    pub const HOLE: FormId = FormId(7);
    /// `($x : A)`.
    pub const FREE: FormId = FormId(8);
    /// An integer literal.
    pub const INTEGER: FormId = FormId(9);
    /// `true`.
    pub const TRUE: FormId = FormId(10);
    /// `false`.
    pub const FALSE: FormId = FormId(11);
    pub(crate) const EQUAL: FormId = FormId(14);
    pub(crate) const NOT: FormId = FormId(25);
    pub(crate) const NIL: FormId = FormId(26);
    pub(crate) const CONS: FormId = FormId(27);

    /// Whether this is an application, ordinary or commented.
    pub fn applies(self) -> bool {
        self == FormId::APP || self == FormId::COMMENTED
    }

    /// Whether the form's binder has a written annotation, which `annotate` can change.
    pub fn is_annotated(self) -> bool {
        self == FormId::FUN || self == FormId::LET
    }
}

/// How a form is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// With keywords or punctuation of its own.
    Special,
    /// Between its two children. A higher level binds tighter.
    Infix {
        /// From 1 for `||` to 6 for `^`.
        level: u8,
        /// Whether a chain groups to the right.
        right: bool,
    },
    /// By its name, like a variable.
    Builtin,
    /// As `name[child, x => child]`.
    Brackets,
}

impl Notation {
    pub(crate) fn infix(symbol: &str) -> Option<Notation> {
        let (level, right) = match symbol {
            "||" => (1, true),
            "&&" => (2, true),
            "==" | "<" | ">" | "<=" | ">=" => (3, false),
            "+" | "-" => (4, false),
            "*" | "/" | "%" => (5, false),
            "^" => (6, true),
            _ => return None,
        };
        Some(Notation::Infix { level, right })
    }
}

/// `Γ, binders… ⊢ ty`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Premise {
    /// The binders in scope, outermost first, as indices into [`Form::binders`].
    pub binders: Vec<usize>,
    /// The child's type.
    pub ty: Tree,
}

/// A form and its typing rule. The context `Γ` is implicit; types mention [`Label::Meta`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Form {
    /// The rule's name.
    pub name: Name,
    /// How the form is written.
    pub notation: Notation,
    /// The names of the metavariables, by number.
    pub metas: Vec<Name>,
    /// The name and type of each variable that the form binds.
    pub binders: Vec<(Name, Tree)>,
    /// One premise for each child.
    pub premises: Vec<Premise>,
    /// The form's type.
    pub conclusion: Tree,
}

/// The part of a type that stands where a pattern first has this metavariable.
pub(crate) fn part_at<'a>(pattern: &Tree, ty: &'a Tree, meta: Label) -> Option<&'a Tree> {
    let mut parts = pattern.children().iter().zip(ty.children());
    let inside = || parts.find_map(|(pattern, ty)| part_at(pattern, ty, meta));
    (pattern.label() == meta).then_some(ty).or_else(inside)
}

impl Form {
    /// The type of the form, given those of its binders and children. If they fit no instance of
    /// the rule, it is some type or other.
    #[doc(hidden)]
    pub fn result<'a>(
        &self,
        binders: impl Iterator<Item = &'a Tree>,
        children: impl Iterator<Item = &'a Tree>,
    ) -> Tree {
        let binders = self.binders.iter().map(|(_, pattern)| pattern).zip(binders);
        let known =
            Vec::from_iter(binders.chain(self.premises.iter().map(|it| &it.ty).zip(children)));
        self.conclusion.substitute(&mut |label| {
            let found = || known.iter().find_map(|(pattern, ty)| part_at(pattern, ty, label));
            matches!(label, Label::Meta(_)).then(|| found().map_or(Tree::INT, Tree::clone))
        })
    }

    /// Whether a metavariable occurs twice in the conclusion, so that Propagate reflects there.
    pub fn has_nonlinear_conclusion(&self) -> bool {
        let metas: smallvec::SmallVec<[Label; 8]> =
            self.conclusion.leaves().filter(|l| matches!(l, Label::Meta(_))).collect();
        metas.iter().enumerate().any(|(i, meta)| metas[..i].contains(meta))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub types: Vec<(Name, usize)>,
    pub forms: Vec<Form>,
    pub meanings: Meanings,
    pub warnings: Vec<Error>,
}

/// The core language, or an extension of it. Cheap to clone.
#[derive(Clone, Debug)]
pub struct Language {
    table: Arc<Table>,
    declared: Option<Arc<Declarations>>,
}

impl From<Table> for Language {
    fn from(table: Table) -> Language {
        Language { table: Arc::new(table), declared: None }
    }
}

impl Language {
    /// The source of the core language's table, itself a language file.
    pub const CORE_RULES: &str = include_str!("core.rules");

    /// The core language.
    pub fn core() -> Language {
        static CORE: LazyLock<Language> = LazyLock::new(|| {
            let empty = Language::from(Table::default());
            empty.extended(Language::CORE_RULES).expect("core.rules is well formed")
        });
        CORE.clone()
    }

    /// The core language with the types and forms of a language file.
    ///
    /// ```
    /// use pantograph_spec::Language;
    ///
    /// let pairs = Language::read("type Pair 2\nrule pair: |- A ; |- B ==> Pair A B")?;
    /// assert_eq!(pairs.read_program("pair[1, true]")?.term.ty.to_string(), "Pair Int Bool");
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn read(text: &str) -> Result<Language> {
        Language::core().extended(text)
    }

    /// This language with the types and forms of one more file, which may use those that it has.
    ///
    /// ```
    /// use pantograph_spec::Language;
    ///
    /// let units = Language::read("type Unit 0")?.extended("rule unit: ==> Unit")?;
    /// assert_eq!(units.read_program("unit")?.term.ty.to_string(), "Unit");
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn extended(&self, text: &str) -> Result<Language> {
        language_file::read((*self.table).clone(), text).map(Language::from)
    }

    /// What looks like a slip in the file that was read last, each with its span there. None of it
    /// touches the theorems, which hold for every table that extends the core.
    ///
    /// ```
    /// let language = pantograph_spec::Language::read("rule even: |- Int ==> Boool")?;
    /// assert!(language.warnings()[0].help.as_ref().unwrap().contains("`Bool`"));
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn warnings(&self) -> &[Error] {
        &self.table.warnings
    }

    pub(crate) fn meanings(&self) -> &Meanings {
        &self.table.meanings
    }

    /// The type constructors from language files and declarations, each with its number of
    /// arguments.
    pub fn types(&self) -> &[(Name, usize)] {
        self.declared.as_ref().map_or(&self.table.types, |declared| &declared.types)
    }

    /// One row. Panics on a row of another language.
    #[inline]
    pub fn form(&self, id: FormId) -> &Form {
        match (id.declared(), &self.declared) {
            (Some(row), Some(declared)) => declared.form(row),
            _ => &self.table.forms[usize::from(id.0)],
        }
    }

    /// Every row, the core's first.
    pub fn forms(&self) -> impl DoubleEndedIterator<Item = (FormId, &Form)> {
        let declared = self.declared.iter().flat_map(|declared| declared.forms());
        self.table
            .forms
            .iter()
            .enumerate()
            .map(|(i, form)| (FormId(i as u16), form))
            .chain(declared)
    }

    /// The operator, built-in or bracketed form that is written with this name.
    pub fn named(&self, name: Name) -> Option<FormId> {
        let written = |form: &Form| form.name == name && form.notation != Notation::Special;
        let declared = self.declared.as_ref().and_then(|it| it.constructors.get(&name).copied());
        declared.or_else(|| self.table.forms.iter().position(written).map(|i| FormId(i as u16)))
    }

    /// The built-in with this name.
    pub fn builtin(&self, name: Name) -> Option<FormId> {
        self.named(name).filter(|&id| self.form(id).notation == Notation::Builtin)
    }
}
