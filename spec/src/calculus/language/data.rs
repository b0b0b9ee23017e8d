//! Data types. A declaration only adds rows to the table: a built-in for each constructor, and a
//! form for `match`.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Form, FormId, Language, Notation, Premise};
use crate::remarks::Remark;
use crate::{Error, ErrorKind, Label, Name, Result, Term, Tree, brief, limits};

/// Declared rows are numbered from here, apart from a language file's, so that an edit of one
/// declaration renumbers nothing. A `match` has an even number, and a constructor an odd one.
const FIRST: u16 = 1024;

impl FormId {
    /// For a row that [`Language::declaring`] is to number.
    pub(crate) const NEW: FormId = FormId(0);

    /// Its number among the rows that declarations add, if it is one of them.
    #[doc(hidden)]
    #[inline]
    pub fn declared(self) -> Option<usize> {
        self.0.checked_sub(FIRST).map(usize::from)
    }

    /// Whether this is a `match`, on a list or on a data type.
    #[inline]
    pub fn is_match(self) -> bool {
        self == FormId::MATCH || self.declared().is_some_and(|row| row % 2 == 0)
    }
}

/// The comments of one part of a declaration.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    pub before: Vec<Remark>,
    pub among: Vec<Remark>,
    pub after: Vec<Remark>,
}

/// An argument of a constructor. A parameter of the type is the [`Label::Meta`] of its number.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Field {
    pub ty: Tree,
    pub(crate) notes: Notes,
}

#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Constructor {
    pub id: FormId,
    pub name: Name,
    pub fields: Vec<Field>,
    /// Shared by the versions of it that have the same fields.
    pub(crate) shape: Arc<()>,
    pub(crate) notes: Notes,
}

/// `data Name A… = constructor field… | … in`.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct DataType {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub constructors: Vec<Constructor>,
    /// The row of its `match`.
    pub matcher: FormId,
    /// Those up to the `=`, and those of the `in`.
    pub(crate) notes: [Notes; 2],
    pub(crate) is_broken: bool,
    pub(crate) has_blank_line: bool,
}

impl DataType {
    /// The type, applied to its parameters.
    pub fn ty(&self) -> Tree {
        let parameters = (0..self.parameters.len() as u32).map(|m| Tree::leaf(Label::Meta(m)));
        Tree::new(Label::Named(self.name), parameters.collect())
    }

    /// The text of a type that may mention the parameters.
    pub fn show(&self, ty: &Tree) -> String {
        let named = ty.substitute(&mut |label| match label {
            Label::Meta(m) => Some(Tree::leaf(Label::Named(self.parameters[m as usize]))),
            _ => None,
        });
        named.to_string()
    }

    fn constructor_row(&self, constructor: &Constructor) -> Form {
        let fields = constructor.fields.iter();
        Form {
            name: constructor.name,
            notation: Notation::Builtin,
            metas: self.parameters.clone(),
            binders: vec![],
            premises: vec![],
            conclusion: fields.rfold(self.ty(), |rest, field| Tree::arrow(field.ty.clone(), rest)),
        }
    }

    fn match_row(&self) -> Form {
        let result = Tree::leaf(Label::Meta(self.parameters.len() as u32));
        let mut names = (0..).map(|primes| Name::new(&format!("R{}", "'".repeat(primes))));
        let unused = names.find(|name| !self.parameters.contains(name));
        let (mut binders, mut premises) =
            (vec![], vec![Premise { binders: vec![], ty: self.ty() }]);
        for constructor in &self.constructors {
            let first = binders.len();
            let fields = constructor.fields.iter().zip(first + 1..);
            binders.extend(fields.map(|(it, n)| (Name::new(&format!("x{n}")), it.ty.clone())));
            premises
                .push(Premise { binders: (first..binders.len()).collect(), ty: result.clone() });
        }
        Form {
            name: Name::new(&format!("match-{}", self.name.as_str())),
            notation: Notation::Special,
            metas: self.parameters.iter().copied().chain(unused).collect(),
            binders,
            premises,
            conclusion: result,
        }
    }

    pub(crate) fn check_limits(&self) -> Result<()> {
        let fields = || self.constructors.iter().map(|it| it.fields.len());
        let sizes = self.constructors.iter().flat_map(|it| &it.fields).map(|it| it.ty.size());
        let counts = [
            ("a type's number of parameters", self.parameters.len(), limits::TYPE_PARAMETERS),
            ("a type's number of constructors", self.constructors.len(), limits::CONSTRUCTORS),
            ("a constructor's number of fields", fields().max().unwrap_or(0), limits::RULE_WIDTH),
            ("a type's number of fields", fields().sum(), limits::FIELDS),
            ("the size of a field's type", sizes.max().unwrap_or(0), limits::RULE_TYPE_SIZE),
        ];
        let excess = counts.into_iter().find(|(_, count, limit)| count > limit);
        excess.map_or(Ok(()), |(what, _, limit)| Err(Error::limit(what, limit)))
    }
}

#[derive(Debug)]
struct Row {
    form: Form,
    /// The numbers of its data type and, unless it is the `match`, of its constructor.
    origin: (usize, usize),
}

/// The data types of a program, and their rows.
#[derive(Debug)]
pub(crate) struct Declarations {
    list: Vec<DataType>,
    /// The type constructors of the language files, and then these.
    pub types: Vec<(Name, usize)>,
    rows: Vec<Option<Row>>,
    pub constructors: FxHashMap<Name, FormId>,
}

impl Declarations {
    pub fn form(&self, row: usize) -> &Form {
        &self.rows[row].as_ref().expect("the row is one of this language").form
    }

    pub fn forms(&self) -> impl DoubleEndedIterator<Item = (FormId, &Form)> {
        let rows = self.rows.iter().enumerate();
        rows.filter_map(|(i, row)| Some((FormId(FIRST + i as u16), &row.as_ref()?.form)))
    }
}

/// What the root of a program or a value says of the data types that it uses.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Prelude {
    declarations: Arc<Declarations>,
    /// Whether its text opens with them, as that of a program does.
    pub(crate) is_written: bool,
}

/// Gives each new row the lowest number of its kind that is free.
fn number<'a>(ids: impl Iterator<Item = &'a mut FormId>, first: u16) {
    let (new, old): (Vec<_>, Vec<_>) = ids.partition(|id| **id == FormId::NEW);
    let used = FxHashSet::from_iter(old.into_iter().map(|id| id.0));
    let free = (first..).step_by(2).filter(|id| !used.contains(id));
    new.into_iter().zip(free).for_each(|(id, free)| id.0 = free);
}

impl Language {
    /// This language with the data types that a program declares. Printing, running and editing a
    /// whole program find those by themselves; anything that takes a part of it needs this.
    ///
    /// ```
    /// let core = pantograph_spec::Language::core();
    /// let program = core.read_program("data Box = box Int in box (1 + 2)")?.term;
    /// assert_eq!(core.of(&program).show(&program.children[0]), "box");
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn of(&self, program: &Term) -> Language {
        self.with_prelude(&program.prelude)
    }

    #[doc(hidden)]
    pub fn with_prelude(&self, prelude: &Option<Arc<Prelude>>) -> Language {
        let declared = prelude.as_ref().map(|it| &it.declarations).or(self.declared.as_ref());
        Language { table: self.table.clone(), declared: declared.cloned() }
    }

    /// This language without any program's data types.
    #[doc(hidden)]
    pub fn undeclared(&self) -> Language {
        Language { table: self.table.clone(), declared: None }
    }

    pub(crate) fn prelude(&self, is_written: bool) -> Option<Arc<Prelude>> {
        let declarations = self.declared.clone()?;
        Some(Arc::new(Prelude { declarations, is_written }))
    }

    /// A term as a whole program, which opens with the declarations of this language.
    #[doc(hidden)]
    pub fn whole_program(&self, term: Term) -> Term {
        term.with_prelude(self.prelude(true))
    }

    /// Whether the two have the very same declarations, or none.
    #[doc(hidden)]
    pub fn shares_declarations(&self, other: &Language) -> bool {
        self.declared.as_ref().map(Arc::as_ptr) == other.declared.as_ref().map(Arc::as_ptr)
    }

    #[doc(hidden)]
    pub fn data_types(&self) -> &[DataType] {
        self.declared.as_ref().map_or(&[], |it| &it.list)
    }

    /// The numbers of a declared row's data type and constructor. A `match` has the first one's.
    pub(crate) fn origin(&self, id: FormId) -> Option<(usize, usize)> {
        Some(self.declared.as_ref()?.rows.get(id.declared()?)?.as_ref()?.origin)
    }

    /// The constructor of each arm of a `match`, in order.
    #[doc(hidden)]
    pub fn arms(&self, form: FormId) -> impl Iterator<Item = FormId> {
        let list = (form == FormId::MATCH).then_some([FormId::NIL, FormId::CONS]);
        let declared = self.origin(form).map(|(i, _)| &self.data_types()[i].constructors);
        list.into_iter().flatten().chain(declared.into_iter().flatten().map(|it| it.id))
    }

    /// The `match` that takes a constructor apart, and the number of its arm there, from 0.
    pub(crate) fn arm_of(&self, constructor: FormId) -> Option<(FormId, usize)> {
        match constructor {
            FormId::NIL => Some((FormId::MATCH, 0)),
            FormId::CONS => Some((FormId::MATCH, 1)),
            _ => self.origin(constructor).map(|(i, arm)| (self.data_types()[i].matcher, arm)),
        }
    }

    /// This language with these data types in place of any that it has. Their names must differ.
    pub(crate) fn declaring(&self, mut list: Vec<DataType>) -> Result<Language> {
        check_counts(&list)?;
        list.iter().try_for_each(DataType::check_limits)?;
        number(list.iter_mut().map(|it| &mut it.matcher), FIRST);
        number(list.iter_mut().flat_map(|it| &mut it.constructors).map(|it| &mut it.id), FIRST + 1);
        let (mut rows, mut constructors) = (Vec::new(), FxHashMap::default());
        let mut add = |id: FormId, form, origin| {
            let row = usize::from(id.0 - FIRST);
            rows.resize_with(rows.len().max(row + 1), || None);
            rows[row] = Some(Row { form, origin });
        };
        for (i, data) in list.iter().enumerate() {
            add(data.matcher, data.match_row(), (i, 0));
            for (j, constructor) in data.constructors.iter().enumerate() {
                add(constructor.id, data.constructor_row(constructor), (i, j));
                constructors.insert(constructor.name, constructor.id);
            }
        }
        let own = list.iter().map(|it| (it.name, it.parameters.len()));
        let types = self.table.types.iter().copied().chain(own).collect();
        let declared = Declarations { list, types, rows, constructors };
        let declared = (!declared.list.is_empty()).then(|| Arc::new(declared));
        Ok(Language { table: self.table.clone(), declared })
    }

    /// This language with further rows that no text declares, and the number of each.
    pub(crate) fn with_rows(&self, forms: Vec<Form>) -> (Language, Vec<FormId>) {
        let ids = Vec::from_iter((FIRST + 1..).step_by(2).take(forms.len()).map(FormId));
        let constructors = forms.iter().map(|form| form.name).zip(ids.clone()).collect();
        let rows = forms.into_iter().flat_map(|form| [None, Some(Row { form, origin: (0, 0) })]);
        let (list, types, rows) = (vec![], self.table.types.clone(), rows.collect());
        let declared = Some(Arc::new(Declarations { list, types, rows, constructors }));
        (Language { table: self.table.clone(), declared }, ids)
    }

    /// An error if a type cannot be given this name, where the program declares `others`.
    pub(crate) fn check_type_name(
        &self,
        name: Name,
        mut others: impl Iterator<Item = Name>,
    ) -> Result<()> {
        let is_taken = ["Int", "Bool", "List"].contains(&name.as_str())
            || self.table.types.iter().any(|(known, _)| *known == name)
            || others.any(|other| other == name);
        if is_taken {
            return Err(fault(format!("there is a type `{}` already", brief(name))));
        }
        if name.is_blank() || ["type", "rule"].contains(&name.as_str()) {
            return Err(fault(format!("`{name}` cannot name a type")));
        }
        Ok(())
    }

    /// The same for a constructor.
    pub(crate) fn check_constructor_name(&self, name: Name, is_declared: bool) -> Result<()> {
        let shown = brief(name);
        Err(fault(match self.undeclared().named(name) {
            _ if is_declared => format!("there is a constructor `{shown}` already"),
            Some(_) => {
                format!("`{shown}` is built into the language, so it cannot name a constructor")
            }
            None if name.is_blank() => "`_` cannot name a constructor".into(),
            None => return Ok(()),
        }))
    }
}

pub(crate) fn check_counts(list: &[DataType]) -> Result<()> {
    if list.len() > limits::DATA_TYPES {
        return Err(Error::limit("the number of data types", limits::DATA_TYPES));
    }
    if list.iter().map(|it| it.constructors.len()).sum::<usize>() > limits::RULES {
        return Err(Error::limit("the number of constructors", limits::RULES));
    }
    Ok(())
}

fn fault(message: String) -> Error {
    Error::new(ErrorKind::Syntax, message)
}
