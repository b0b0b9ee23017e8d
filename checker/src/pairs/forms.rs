//! The forms that Propagate is specialised to.

use pantograph_spec::{Form, FormId, Language, Notation};

/// For each form, the first that no rule can tell from it: operators with one typing rule.
pub(super) struct Forms(Vec<FormId>);

impl Forms {
    pub fn of(language: &Language) -> Forms {
        let is_operator = |form: &Form| matches!(form.notation, Notation::Infix { .. });
        let first = |(id, form): (FormId, &Form)| {
            let alike = |(_, other): &(FormId, &Form)| {
                is_operator(form)
                    && is_operator(other)
                    && (&other.premises, &other.conclusion) == (&form.premises, &form.conclusion)
            };
            language.forms().find(alike).map_or(id, |(first, _)| first)
        };
        Forms(language.forms().map(first).collect())
    }

    pub fn distinct(&self) -> impl Iterator<Item = FormId> {
        self.0.iter().zip(0..).filter(|(first, id)| first.0 == *id).map(|(first, _)| *first)
    }

    pub fn first(&self, form: FormId) -> FormId {
        self.0[usize::from(form.0)]
    }

    /// The names of the forms that `first` stands for.
    pub fn name(&self, language: &Language, first: FormId) -> String {
        let alike = language.forms().filter(|(id, _)| self.first(*id) == first);
        alike.map(|(_, form)| form.name.as_str()).collect::<Vec<_>>().join(" ")
    }
}
