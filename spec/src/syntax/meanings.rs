//! Adding the evaluation rules of a file to its table, and checking them together.

use rustc_hash::FxHashSet;

use super::eval_rule::Left;
use super::lexer::syntax;
use crate::calculus::language::Table;
use crate::evaluator::meaning::Pattern;
use crate::evaluator::uncovered;
use crate::limits::{self, deep};
use crate::{Error, Form, FormId, Language, Result, Span, brief};

/// `rules` has the two sides of each rule in `text`, and `new_rows` the name of each typing rule.
pub(super) fn add(
    table: &mut Table,
    text: &str,
    rules: &[[Span; 2]],
    new_rows: &[(FormId, Span)],
) -> Result<()> {
    let earlier = table.meanings.values().map(Vec::len).sum::<usize>();
    if let Some([left, _]) = rules.get(limits::RULES - earlier) {
        return Err(Error::limit("the number of evaluation rules", limits::RULES).at(*left));
    }
    let before = Language::from(table.clone());
    let lefts = rules.iter().map(|[left, _]| Left::read(&before, text, *left));
    let lefts = lefts.collect::<Result<Vec<_>>>()?;
    let heads = FxHashSet::from_iter(lefts.iter().map(|left| left.head));
    let is_constructor = |form| {
        [FormId::TRUE, FormId::FALSE, FormId::NIL, FormId::CONS].contains(&form)
            || (before.is_constructor(form) && !heads.contains(&form))
    };
    let mut matched = FxHashSet::default();
    table.meanings.values().flatten().for_each(|rule| constructors(&rule.patterns, &mut matched));
    for (left, [_, right]) in lefts.iter().zip(rules) {
        let (rule, name) =
            (left.rule(&before, text, *right, &is_constructor)?, before.form(left.head).name);
        let own = table.meanings.entry(left.head).or_default();
        let fault = match own.first().map(|first| first.patterns.len()) {
            _ if matched.contains(&left.head) => {
                format!("an earlier file has rules for which `{name}` is a constructor")
            }
            Some(count) if count != rule.patterns.len() => {
                format!("an earlier rule gives `{name}` another number of arguments")
            }
            _ => {
                own.push(rule);
                continue;
            }
        };
        return Err(syntax(fault).at(left.span()));
    }
    let after = Language::from(table.clone());
    table.warnings.extend(gaps(&after, &lefts, new_rows));
    table.warnings.sort_by_key(|warning| warning.span.map(|span| span.start));
    Ok(())
}

fn constructors(patterns: &[Pattern], found: &mut FxHashSet<FormId>) {
    for pattern in patterns {
        if let Pattern::Constructor(form, _, parts) = pattern {
            found.insert(*form);
            deep(|| constructors(parts, found));
        }
    }
}

/// A warning for each form that evaluation can get stuck at, if this file has to do with that.
fn gaps(language: &Language, lefts: &[Left], new_rows: &[(FormId, Span)]) -> Vec<Error> {
    let gap = |(id, form): (FormId, &Form)| {
        let name = brief(form.name);
        if language.eval_rules(id).is_empty() {
            let is_stuck = |(row, _): &&(FormId, Span)| *row == id && !language.is_constructor(id);
            let (_, span) = new_rows.iter().find(is_stuck).filter(|_| !lefts.is_empty())?;
            let error = syntax(format!("no evaluation rule covers `{name}`")).at(*span);
            return Some(
                error.help("only a form that makes a type of a language file is a constructor"),
            );
        }
        let own = lefts.iter().find(|left| left.head == id).map(Left::span);
        let Ok(case) = uncovered(language, id) else {
            return Some(
                syntax(format!("`{name}` has too many cases to tell whether its rules cover all"))
                    .at(own?),
            );
        };
        let case = case?;
        // A new constructor can leave a gap in the rules of an earlier file.
        let words = || case.split(|it: char| " ,()[]".contains(it));
        let is_named =
            |(row, _): &&(FormId, Span)| words().any(|it| it == language.form(*row).name.as_str());
        let span = own.or_else(|| Some(new_rows.iter().find(is_named)?.1))?;
        Some(
            syntax(format!("no evaluation rule covers `{}`", brief(&case)))
                .at(span)
                .help("a program that reaches this case stops with an error"),
        )
    };
    language.forms().filter_map(gap).collect()
}
