//! Editing the declarations of data types, so that the program stays well typed.

mod arms;
mod command;
mod constructors;
mod fields;
mod stand_in;

use rustc_hash::FxHashSet;

pub use command::DataEdit;

use super::{Command, Document, Editor, refusal};
use crate::calculus::language::data::Notes;
use crate::remarks::{Anchor, Remark};
use crate::syntax::lexer::{Lexer, tidy_comment};
use crate::syntax::parser::declarations::Reader;
use crate::{Constructor, DataType, Label, Language, Name, Result, Term, Tree, Watcher, brief};

/// A constructor, by the numbers of its type and of its arm.
#[derive(Clone, Copy)]
struct Address {
    data: usize,
    arm: usize,
}

/// The comments in the text of a command, which go after what it adds.
fn comments(lexer: &Lexer) -> Vec<Remark> {
    let texts = lexer.comments.iter().map(|it| tidy_comment(&lexer.source[it.span.range()]));
    texts.map(|text| Remark::plain(text, Anchor::AFTER, false)).collect()
}

fn last_notes(constructor: &mut Constructor) -> &mut Notes {
    constructor.fields.last_mut().map_or(&mut constructor.notes, |field| &mut field.notes)
}

/// Whether any of these types has one of these names in it.
fn mention<'a>(types: impl Iterator<Item = &'a Tree>, names: &[Name]) -> bool {
    let (mut stack, mut seen) = (Vec::from_iter(types), FxHashSet::default());
    while let Some(ty) = stack.pop() {
        if matches!(ty.label(), Label::Named(name) if names.contains(&name)) {
            return true;
        }
        if !ty.children().is_empty() && seen.insert(ty.children().as_ptr()) {
            stack.extend(ty.children());
        }
    }
    false
}

/// Whether a term of one language means the same in a later one.
pub(super) fn survives(term: &Term, then: &Language, now: &Language) -> bool {
    let shapes = |language: &Language, form| {
        let (data, arm) = language.origin(form)?;
        let all = language.data_types()[data].constructors.iter();
        let own = all.enumerate().filter(|(i, _)| form.is_match() || *i == arm);
        Some(Vec::from_iter(own.map(|(_, it)| std::sync::Arc::as_ptr(&it.shape))))
    };
    let gone = then.types().iter().filter(|it| !now.types().contains(it));
    let gone = Vec::from_iter(gone.map(|(name, _)| *name));
    term.subterms().filter_map(Term::form).all(|form| shapes(then, form) == shapes(now, form))
        && (gone.is_empty() || !mention(term.subterms().flat_map(Term::own_types), &gone))
}

impl<D: Document + ?Sized> Editor<D> {
    /// The language of the states that a command goes through, unless it changes a declaration and
    /// is refused.
    #[doc(hidden)]
    pub fn language_during(&mut self, command: &Command) -> Result<Language> {
        match command {
            Command::Data(_) => self.preview(command, |it| it.language().clone()),
            _ => Ok(self.language().clone()),
        }
    }

    pub(super) fn edit_data(&mut self, edit: &DataEdit, watch: Option<&mut Watcher>) -> Result<()> {
        match *edit {
            DataEdit::AddType(ref text) => self.add_type(text),
            DataEdit::RemoveType(name) => self.remove_type(name),
            DataEdit::AddConstructor(name, ref text) => {
                self.add_constructor(self.data_type(name)?, text)
            }
            DataEdit::RemoveConstructor(name) => self.remove_constructor(self.address(name)?),
            DataEdit::RenameConstructor(name, new) => {
                self.rename_constructor(self.address(name)?, new)
            }
            DataEdit::MoveConstructor(name, to) => self.move_constructor(self.address(name)?, to),
            DataEdit::AddField(name, i, ref text) => {
                self.add_field(self.address(name)?, i, text, watch)
            }
            DataEdit::RemoveField(name, i) => self.remove_field(self.field(name, i)?, i, watch),
            DataEdit::AnnotateField(name, i, ref text) => {
                self.annotate_field(self.field(name, i)?, i, text, watch)
            }
            DataEdit::RetypeField(name, i, ref text) => {
                self.retype_field(self.field(name, i)?, i, text, watch)
            }
            DataEdit::RenameField(name, i, new) => self.rename_field(self.field(name, i)?, i, new),
            DataEdit::MoveField(name, i, to) => {
                self.move_field(self.field(name, i.max(to))?, i, to)
            }
        }
    }

    fn data_type(&self, name: Name) -> Result<usize> {
        let names = || self.language().data_types().iter().map(|it| it.name);
        names().position(|it| it == name).ok_or_else(|| {
            refusal(format!("the program declares no type `{}`", brief(name)))
                .suggest(name.as_str(), names().map(Name::as_str))
        })
    }

    fn address(&self, name: Name) -> Result<Address> {
        let language = self.language();
        let origin = language.named(name).and_then(|form| language.origin(form));
        origin.map(|(data, arm)| Address { data, arm }).ok_or_else(|| {
            let all = language.data_types().iter().flat_map(|it| &it.constructors);
            refusal(format!("the program declares no constructor `{}`", brief(name)))
                .suggest(name.as_str(), all.map(|it| it.name.as_str()))
        })
    }

    /// The same, if the constructor has a field of this number.
    fn field(&self, name: Name, i: usize) -> Result<Address> {
        let at = self.address(name)?;
        match self.constructor(at).fields.len() {
            count if i < count => Ok(at),
            count => Err(refusal(format!("`{}` has no field {i}", brief(name)))
                .help(format!("it has {count}, and they count from 0"))),
        }
    }

    fn data(&self, at: Address) -> &DataType {
        &self.language().data_types()[at.data]
    }

    fn constructor(&self, at: Address) -> &Constructor {
        &self.data(at).constructors[at.arm]
    }

    /// The language after a change to one of its data types.
    fn with_changed(&self, data: usize, change: impl FnOnce(&mut DataType)) -> Result<Language> {
        let mut list = self.language().data_types().to_vec();
        change(&mut list[data]);
        self.language().declaring(list)
    }

    fn add_type(&mut self, text: &str) -> Result<()> {
        let (mut list, mut lexer) = (self.language().data_types().to_vec(), Lexer::new(text)?);
        let mut data = Reader::new(self.language(), &list).data_type(&mut lexer, 0, &list)?;
        lexer.end()?;
        data.notes[1].after = comments(&lexer);
        if let Some(last) = list.last_mut().filter(|it| !it.is_broken) {
            data.has_blank_line = std::mem::take(&mut last.has_blank_line);
        }
        list.push(data);
        self.document.declare(self.language().declaring(list)?);
        Ok(())
    }

    fn remove_type(&mut self, name: Name) -> Result<()> {
        let (i, mut list) = (self.data_type(name)?, self.language().data_types().to_vec());
        let removed = list.remove(i);
        let fields = list.iter().flat_map(|it| &it.constructors).flat_map(|it| &it.fields);
        let program = self.document.term(self.document.root());
        let types = fields.map(|it| &it.ty).chain(program.subterms().flat_map(Term::own_types));
        if mention(types, &[name]) {
            let error = refusal(format!("`{}` is still in use", brief(name)));
            return Err(error.help("erase or retype what mentions it first"));
        }
        list[..i].last_mut().into_iter().for_each(|it| it.has_blank_line |= removed.has_blank_line);
        self.document.declare(self.language().declaring(list)?);
        Ok(())
    }
}
