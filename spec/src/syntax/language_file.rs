//! The reader of language files.

use super::lexer::{Lexer, Token};
use super::types::{Metas, TypeReader, similar_type};
use super::{eval_rule, meanings};
use crate::calculus::language::Table;
use crate::{
    Error, ErrorKind, Form, FormId, Name, Notation, Premise, Result, Span, Tree, brief, limits,
};

/// A metavariable with more letters than this was probably meant to be a type.
const METAVARIABLE_LETTERS: usize = 2;

type Types = [(Name, usize)];

/// `table` with the rows of a file.
pub(crate) fn read(mut table: Table, text: &str) -> Result<Table> {
    let (mut eval_rules, mut new_rows) = (Vec::new(), Vec::new());
    let (is_core, earlier_rows) = (table.forms.is_empty(), table.forms.len());
    table.warnings.clear();
    declare_types(&mut table.types, text).map_err(|error| match error.span {
        Some(span) if text.get(span.range()) == Some("'") => {
            error.help("a metavariable has a capital and no quote: write `A`")
        }
        _ => error,
    })?;
    let mut lexer = Lexer::new(text)?;
    // No new form can be called `fun`, so a file that has this row starts with a copy of the core.
    let mut copies_core = false;
    while lexer.token != Token::End {
        if lexer.eat_word("type")? {
            type_declaration(&mut lexer)?;
            continue;
        }
        if lexer.eat_word("eval")? {
            eval_rules.push(eval_rule::sides(&mut lexer)?);
            continue;
        }
        if !lexer.eat_word("rule")? {
            let error = lexer.expected("`type`, `rule` or `eval`");
            return Err(error.suggest(lexer.text(), ["type", "rule", "eval"]));
        }
        let span = lexer.span;
        let mut form = rule(&mut lexer, &table.types, &mut table.warnings)?;
        if is_core && table.forms.len() <= usize::from(FormId::FALSE.0) {
            form.notation = Notation::Special;
        }
        copies_core |= form.name.as_str() == "fun";
        if is_core || is_new(&table, &form, earlier_rows, copies_core, span)? {
            new_rows.push((FormId(table.forms.len() as u16), span));
            table.forms.push(form);
        }
    }
    if !eval_rules.is_empty() || !table.meanings.is_empty() {
        meanings::add(&mut table, text, &eval_rules, &new_rows)?;
    }
    Ok(table)
}

fn fault(message: String, span: Span) -> Error {
    Error::new(ErrorKind::Syntax, message).at(span)
}

/// A first pass, so that a rule may mention a type that is declared after it. A file may repeat a
/// declaration of an earlier file.
fn declare_types(types: &mut Vec<(Name, usize)>, text: &str) -> Result<()> {
    let (earlier, mut lexer) = (types.len(), Lexer::new(text)?);
    while lexer.token != Token::End {
        if !lexer.eat_word("type")? {
            lexer.advance()?;
        } else if matches!(lexer.token, Token::Word(_)) {
            let span = lexer.span;
            let (name, arity) = type_declaration(&mut lexer)?;
            if types[..earlier].contains(&(name, arity)) {
                continue;
            }
            let is_core = ["Int", "Bool", "List"].contains(&name.as_str());
            if is_core || types.iter().any(|(known, _)| *known == name) {
                return Err(fault(format!("there is a type `{name}` already"), span));
            }
            if ["type", "rule"].contains(&name.as_str()) {
                return Err(fault(format!("`{name}` cannot name a type"), span));
            }
            if types.len() == limits::RULES {
                return Err(Error::limit("the number of types", limits::RULES).at(span));
            }
            types.push((name, arity));
        }
    }
    Ok(())
}

fn type_declaration(lexer: &mut Lexer) -> Result<(Name, usize)> {
    let name = lexer.name("the name of the type")?;
    if lexer.token != Token::Integer {
        let error = lexer.expected("the number of the type's arguments");
        return Err(error.help(match named_arguments(lexer) {
            0 => format!("for a type without arguments, write `type {name} 0`"),
            count => format!("the arguments are counted, not named: write `type {name} {count}`"),
        }));
    }
    let arity = lexer.text().parse().ok().filter(|&arity: &usize| arity <= limits::RULE_WIDTH);
    let too_many = || Error::limit("the number of arguments", limits::RULE_WIDTH).at(lexer.span);
    let arity = arity.ok_or_else(too_many)?;
    lexer.advance()?;
    Ok((name, arity))
}

/// Passes the words of `type Pair A B` that stand where the number should, and counts them.
fn named_arguments(lexer: &mut Lexer) -> usize {
    let mut count = 0;
    while matches!(lexer.token, Token::Word(_))
        && !lexer.on_new_line
        && !["type", "rule"].contains(&lexer.text())
    {
        count += 1;
        if lexer.advance().is_err() {
            break;
        }
    }
    count
}

fn rule(lexer: &mut Lexer, types: &Types, warnings: &mut Vec<Error>) -> Result<Form> {
    let span = lexer.span;
    let name = lexer.name("the name of the rule")?;
    lexer.expect(":").map_err(|error| match lexer.is("[") {
        true => error.help(format!("a rule has only its name here: `rule {name}: …`")),
        false => error,
    })?;
    let mut metas = Metas::Named(Vec::new());
    let mut pattern = |lexer: &mut Lexer| pattern(lexer, types, &mut metas);
    let (mut binders, mut premises): (Vec<(Name, Tree)>, Vec<Premise>) = (vec![], vec![]);
    while !lexer.eat("==>")? {
        if !premises.is_empty() && !lexer.eat(";")? {
            return Err(lexer.expected("`;` before another premise or `==>` before the conclusion"));
        }
        if lexer.is("==>") {
            return Err(lexer.expected("a premise after `;`"));
        }
        let mut scope: Vec<usize> = Vec::new();
        while !lexer.eat("|-")? {
            if !scope.is_empty() && !lexer.eat(",")? && !matches!(lexer.token, Token::Word(_)) {
                return Err(lexer.expected("`,` before another binder or `|-` before a type"));
            }
            scope.push(binder(lexer, &mut binders, &mut pattern)?);
            check_width(scope.len(), span)?;
        }
        premises.push(Premise { binders: scope, ty: pattern(lexer)? });
        check_width(premises.len().max(binders.len()), span)?;
    }
    let conclusion = pattern(lexer)?;
    warnings.extend(metas.named().iter().filter_map(|&(name, at)| misspelling(name, at, types)));
    let metas = Vec::from_iter(metas.named().iter().map(|(name, _)| *name));
    check_width(metas.len(), span)?;
    let by_name = if premises.is_empty() { Notation::Builtin } else { Notation::Brackets };
    let notation = Notation::infix(name.as_str()).unwrap_or(by_name);
    Ok(Form { name, notation, metas, binders, premises, conclusion })
}

/// The warning for a metavariable that looks like a type.
fn misspelling(name: Name, span: Span, types: &Types) -> Option<Error> {
    let letters = name.as_str().chars().filter(|letter| letter.is_alphabetic()).count();
    (letters > METAVARIABLE_LETTERS).then(|| {
        let shown = brief(name);
        let message =
            format!("there is no type `{shown}`, so this is a metavariable, and fits every type");
        fault(message, span).help(match similar_type(name, types) {
            Some(similar) => format!("did you mean `{similar}`?"),
            None => format!(
                "declare the type with `type {shown} 0`, or give a metavariable a short name, \
                 such as `A`"
            ),
        })
    })
}

fn pattern(lexer: &mut Lexer, types: &Types, metas: &mut Metas) -> Result<Tree> {
    let span = lexer.span;
    let ty = TypeReader::new(lexer, types, metas).ty()?;
    if ty.size() > limits::RULE_TYPE_SIZE {
        return Err(Error::limit("the size of this type", limits::RULE_TYPE_SIZE).at(span));
    }
    // A misspelt type has been read as a metavariable, and its arguments are left over.
    if lexer.is("(") || lexer.text().starts_with(char::is_uppercase) {
        let help = "a metavariable takes no arguments, and a type as many as its `type` line says";
        let last = metas.named().last().filter(|(_, at)| at.end == lexer.previous_end);
        let help = match last.map(|&(name, _)| (name, similar_type(name, types))) {
            Some((name, Some(similar))) => {
                format!("there is no type `{name}`; did you mean `{similar}`?")
            }
            Some((name, None)) if name.as_str().len() > METAVARIABLE_LETTERS => format!(
                "there is no type `{name}`; declare it with its number of arguments, as in `type {name} 1`"
            ),
            _ => help.into(),
        };
        return Err(fault("this type argument is one too many".into(), lexer.span).help(help));
    }
    Ok(ty)
}

fn binder(
    lexer: &mut Lexer,
    binders: &mut Vec<(Name, Tree)>,
    pattern: &mut impl FnMut(&mut Lexer) -> Result<Tree>,
) -> Result<usize> {
    let hint = "a premise is `|- Type`, or `x : Type |- Type` if it binds a variable";
    let name = lexer.name("a premise or `==>`").map_err(|error| error.help(hint))?;
    if name.as_str() == "same" && matches!(lexer.token, Token::Word(_)) {
        let span = lexer.span;
        let name = lexer.name("a binder")?;
        let earlier = binders.iter().rposition(|(known, _)| *known == name);
        return earlier.ok_or_else(|| fault(format!("no earlier premise binds `{name}`"), span));
    }
    lexer.expect(":").map_err(|error| error.help(hint))?;
    binders.push((name, pattern(lexer)?));
    Ok(binders.len() - 1)
}

fn check_width(count: usize, span: Span) -> Result<()> {
    if count > limits::RULE_WIDTH {
        let what = "this rule's number of premises, binders or metavariables";
        return Err(Error::limit(what, limits::RULE_WIDTH).at(span));
    }
    Ok(())
}

/// Whether the form adds to the table. A file may repeat one of the `earlier_rows`, so
/// `core.rules` loads too, and two files may share a rule.
fn is_new(
    table: &Table,
    form: &Form,
    earlier_rows: usize,
    copies_core: bool,
    span: Span,
) -> Result<bool> {
    let name = form.name;
    for (i, known) in table.forms.iter().enumerate().filter(|(_, known)| known.name == name) {
        let may_repeat = i < earlier_rows && (copies_core || known.notation != Notation::Special);
        if may_repeat && *known == (Form { notation: known.notation, ..form.clone() }) {
            return Ok(false);
        }
        if known.notation != Notation::Special {
            return Err(fault(format!("there is a rule `{}` already", name.as_str()), span));
        }
        if may_repeat && !name.is_identifier() {
            return Err(fault(format!("rule `{}` differs from the core's", name.as_str()), span)
                .help("the step rules and the theorems rely on the core's rules, so a file can only add others"));
        }
    }
    if !name.is_identifier() || name.is_blank() {
        return Err(fault(format!("`{}` cannot name a form", name.as_str()), span)
            .help("use an identifier that is not a keyword"));
    }
    if form.premises.iter().map(|p| p.binders.len()).sum::<usize>() > form.binders.len() {
        let message = "only the core's `let` can share a binder between premises";
        return Err(fault(message.into(), span));
    }
    if table.forms.len() == limits::RULES {
        return Err(Error::limit("the number of rules", limits::RULES).at(span));
    }
    Ok(true)
}
