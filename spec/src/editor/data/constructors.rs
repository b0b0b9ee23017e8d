//! Adding, removing, renaming and moving a constructor.

use super::super::{Document, Editor, id, refusal};
use super::arms::{Arm, arguments, instance, shift, shifted};
use super::{Address, comments, last_notes};
use crate::syntax::lexer::Lexer;
use crate::syntax::parser::declarations::Reader;
use crate::{Binder, Error, ErrorKind, Head, Name, Result, Term, Var, brief};

impl<D: Document + ?Sized> Editor<D> {
    pub(super) fn add_constructor(&mut self, i: usize, text: &str) -> Result<()> {
        let (before, mut lexer) = (self.language().clone(), Lexer::new(text)?);
        let mut data = before.data_types()[i].clone();
        Reader::new(&before, before.data_types()).constructor(&mut lexer, &mut data)?;
        lexer.end()?;
        let added = data.constructors.last_mut().expect("one has been read");
        last_notes(added).after = comments(&lexer);
        let (fields, matcher) = (added.fields.clone(), data.matcher);
        self.document.declare(self.with_changed(i, |old| *old = data)?);
        for node in self.document.instances(matcher) {
            let vars = (self.document.fresh_var().0..).map(Var);
            let add = |layer: &Term, arms: &mut Vec<Arm>| {
                let types = fields.iter().map(|field| instance(&field.ty, arguments(layer)));
                let binders =
                    vars.zip(types).map(|(var, ty)| Binder { var, name: Name::blank(), ty });
                arms.push((binders.collect(), Term::hole(layer.ty.clone())));
            };
            self.rearm(node, &before, add, |arm, word| Some((arm, word)));
        }
        Ok(())
    }

    pub(super) fn remove_constructor(&mut self, at: Address) -> Result<()> {
        let (before, name) = (self.language().clone(), self.constructor(at).name);
        let (form, matcher) = (self.constructor(at).id, self.data(at).matcher);
        if self.data(at).constructors.len() == 1 {
            let error = refusal(format!("`{}` is the only constructor of its type", brief(name)));
            return Err(error.help("add another first, or use `remove-type`"));
        }
        self.document.declare(self.with_changed(at.data, |it| _ = it.constructors.remove(at.arm))?);
        for node in self.document.instances(matcher) {
            // It may have been in an arm that has gone.
            if !self.document.has(node) {
                continue;
            }
            let layer = self.document.layer(node);
            let scope = Vec::from_iter(layer.binders_over(at.arm + 1, &before).cloned());
            let names: String = scope.iter().map(|it| format!(" {}", it.name)).collect();
            let body = before.show(&self.document.term(id(&layer.children[at.arm + 1])));
            let arm = brief(format!("{name}{names} => {body}"));
            self.warn(node, format!("this `match` has lost its arm `{arm}`"));
            let image =
                |arm, word| (arm != at.arm).then_some((arm - usize::from(arm > at.arm), word));
            self.rearm(node, &before, |_, arms| _ = arms.remove(at.arm), image);
        }
        for node in self.document.instances(form) {
            self.rehead(node, Head::Free(name));
        }
        Ok(())
    }

    pub(super) fn rename_constructor(&mut self, at: Address, name: Name) -> Result<()> {
        let other = self.language().named(name).filter(|&it| it != self.constructor(at).id);
        let is_declared = other.is_some_and(|it| it.declared().is_some());
        let checked = self.language().check_constructor_name(name, is_declared);
        checked.map_err(|error| Error { kind: ErrorKind::Edit, ..error })?;
        self.document
            .declare(self.with_changed(at.data, |it| it.constructors[at.arm].name = name)?);
        Ok(())
    }

    pub(super) fn move_constructor(&mut self, at: Address, to: usize) -> Result<()> {
        let (before, data) = (self.language().clone(), self.data(at));
        let (matcher, count) = (data.matcher, data.constructors.len());
        if to >= count {
            return Err(refusal(format!("`{}` has no constructor {to}", brief(data.name)))
                .help(format!("it has {count}, and they count from 0")));
        }
        self.document
            .declare(self.with_changed(at.data, |it| shift(&mut it.constructors, at.arm, to))?);
        for node in self.document.instances(matcher) {
            let image = |arm, word| Some((shifted(arm, at.arm, to), word));
            self.rearm(node, &before, |_, arms| shift(arms, at.arm, to), image);
        }
        Ok(())
    }
}
