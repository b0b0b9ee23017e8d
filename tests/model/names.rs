//! The model's names are numbers.

use std::cell::RefCell;

use pantograph_spec::{FormId, Language, Name};

/// A language, and the number that the model has for each name.
pub struct Names {
    pub language: Language,
    variables: RefCell<Vec<Name>>,
}

impl Names {
    pub fn new(language: Language) -> Names {
        Names { language, variables: vec![Name::blank()].into() }
    }

    /// The model's table has no gaps, as that of a program with data types has.
    pub fn row(&self, form: FormId) -> usize {
        self.language.forms().position(|(id, _)| id == form).unwrap()
    }

    /// `_` is 0, and the others are numbered as they are met.
    pub fn variable(&self, name: Name) -> usize {
        let mut known = self.variables.borrow_mut();
        known.iter().position(|other| *other == name).unwrap_or_else(|| {
            known.push(name);
            known.len() - 1
        })
    }

    pub fn type_constructor(&self, name: Name) -> usize {
        self.language.types().iter().position(|(declared, _)| *declared == name).unwrap()
    }
}
