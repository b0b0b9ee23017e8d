//! Finding a case that no evaluation rule covers, by Maranget's method.

use super::meaning::{Pattern, result};
use crate::calculus::language::part_at;
use crate::limits::{RULE_TYPE_SIZE, deep};
use crate::{FormId, Label, Language, Notation, Premise, Tree};

/// The search gives up after it has visited this many patterns.
const MOST_WORK: usize = 200_000;

type Row<'a> = Vec<&'a Pattern>;

/// A case of a form that none of its rules covers, in the notation of a left side. `Err` if there
/// are too many cases to tell.
pub(crate) fn uncovered(language: &Language, form: FormId) -> Result<Option<String>, ()> {
    let rows = language.eval_rules(form).iter().map(|rule| rule.patterns.iter().collect());
    let mut search = Search { language, work: 0 };
    let parts = search.missing(rows.collect(), columns(language, form, None))?;
    Ok(parts.map(|parts| search.written(form, &parts)))
}

struct Search<'a> {
    language: &'a Language,
    work: usize,
}

impl<'a> Search<'a> {
    /// A pattern for each of these types, such that no row matches them all.
    fn missing(&mut self, rows: Vec<Row<'a>>, types: Vec<Tree>) -> Result<Option<Vec<String>>, ()> {
        let width = types.len();
        self.work += 1 + rows.len() * width;
        if self.work > MOST_WORK {
            return Err(());
        }
        if rows.is_empty() || width == 0 {
            return Ok(rows.is_empty().then(|| vec!["_".into(); width]));
        }
        let is_open = |row: &&Row| matches!(row[0], Pattern::Any | Pattern::Function);
        let is_split = rows.iter().any(|row| matches!(row[0], Pattern::Constructor(..)));
        let alternatives = self.alternatives(&types[0]).filter(|_| is_split);
        for &constructor in alternatives.iter().flatten() {
            let arity = self.language.arity(constructor);
            let inside = |row: &Row<'a>| {
                let fields = match row[0] {
                    Pattern::Constructor(form, _, fields) if *form == constructor => {
                        fields.iter().collect()
                    }
                    _ => is_open(&row).then(|| vec![&Pattern::Any; arity])?,
                };
                Some([fields, row[1..].to_vec()].concat())
            };
            let rows = rows.iter().filter_map(inside).collect();
            let types =
                [&columns(self.language, constructor, Some(&types[0])), &types[1..]].concat();
            if let Some(mut parts) = deep(|| self.missing(rows, types))? {
                let fields = Vec::from_iter(parts.drain(..arity));
                return Ok(Some([vec![self.written(constructor, &fields)], parts].concat()));
            }
        }
        if alternatives.is_some() {
            return Ok(None);
        }
        let other = unused_integer(&rows).map_or("_".into(), |n| n.to_string());
        let rest = rows.iter().filter(is_open).map(|row| row[1..].to_vec()).collect();
        let parts = deep(|| self.missing(rest, types[1..].to_vec()))?;
        Ok(parts.map(|parts| [vec![other], parts].concat()))
    }

    /// The constructors that can make a value of a type, unless there is no end of its values.
    fn alternatives(&self, ty: &Tree) -> Option<Vec<FormId>> {
        let makes = |&id: &FormId| {
            self.language.is_constructor(id) && may_equal(result(self.language.form(id)).0, ty)
        };
        Some(match ty.label() {
            Label::Bool => vec![FormId::TRUE, FormId::FALSE],
            Label::List => vec![FormId::NIL, FormId::CONS],
            Label::Named(_) => self.language.forms().map(|(id, _)| id).filter(makes).collect(),
            _ => return None,
        })
    }

    fn written(&self, id: FormId, parts: &[String]) -> String {
        let form = self.language.form(id);
        let name = form.name.as_str();
        if form.notation != Notation::Brackets {
            let argument =
                |it: &String| if it.contains(' ') { format!(" ({it})") } else { format!(" {it}") };
            return format!("{name}{}", String::from_iter(parts.iter().map(argument)));
        }
        let child = |(premise, part): (&Premise, &String)| match premise.binders.len() {
            0 => part.clone(),
            count => format!("{}=> {part}", "_ ".repeat(count)),
        };
        format!("{name}[{}]", Vec::from_iter(form.premises.iter().zip(parts).map(child)).join(", "))
    }
}

/// An integer that no row starts with, if some row starts with one.
fn unused_integer(rows: &[Row]) -> Option<usize> {
    let used =
        rows.iter().filter_map(|row| if let Pattern::Integer(n) = row[0] { Some(n) } else { None });
    let used = Vec::from_iter(used);
    (0..).find(|&n| used.iter().all(|it| ***it != n.into())).filter(|_| !used.is_empty())
}

/// False only if no instances of the two are equal.
fn may_equal(a: &Tree, b: &Tree) -> bool {
    let parts = || a.children().iter().zip(b.children()).all(|(a, b)| may_equal(a, b));
    [a, b].iter().any(|it| matches!(it.label(), Label::Meta(_)))
        || (a.label() == b.label() && parts())
}

/// The types of the children or arguments of a form, as far as they follow from its having `ty`.
fn columns(language: &Language, id: FormId, ty: Option<&Tree>) -> Vec<Tree> {
    let form = language.form(id);
    let arrows = std::iter::successors(form.conclusion.as_arrow(), |(_, rest)| rest.as_arrow());
    let own = form.premises.iter().map(|it| &it.ty).chain(arrows.map(|(parameter, _)| parameter));
    let mut known = |label| match label {
        Label::Meta(_) => {
            part_at(result(form).0, ty?, label).filter(|it| it.size() <= RULE_TYPE_SIZE).cloned()
        }
        _ => None,
    };
    own.take(language.arity(id)).map(|it| it.substitute(&mut known)).collect()
}
