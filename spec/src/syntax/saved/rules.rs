//! The labels of saved nodes: their children, and what each is in the core language.

use super::json::{Literal, NodeLabel};
use crate::error::brief;
use crate::syntax::lexer::syntax;
use crate::{Error, FormId, Label, Language, Name, Result};
use Sort::{Index, Integer, Term, Text, Type};

/// What a place in the tree holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Term,
    Type,
    Index,
    Text,
    Integer,
}

impl Sort {
    fn noun(self) -> &'static str {
        match self {
            Term => "a term",
            Type => "a type",
            Index => "an index",
            Text => "a string",
            Integer => "an integer",
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Form(FormId),
    Variable,
    Comment,
    /// A constructor and its number of arguments.
    Type(Label, usize),
    Unknown,
    Zero,
    Successor,
    Unbound,
    /// It stands for its literal or its only child.
    Transparent,
}

#[derive(Clone, Copy)]
pub(super) struct Rule {
    pub meaning: Meaning,
    pub children: &'static [Sort],
}

/// The labels of operators and built-ins, and their names here.
const NAMED: [(&str, &str); 21] = [
    ("OpPlus", "+"),
    ("OpMinus", "-"),
    ("OpTimes", "*"),
    ("OpDivide", "/"),
    ("OpMod", "%"),
    ("OpPow", "^"),
    ("OpLess", "<"),
    ("OpGreater", ">"),
    ("OpLessEq", "<="),
    ("OpGreaterEq", ">="),
    ("OpAnd", "&&"),
    ("OpOr", "||"),
    ("EqualsRule", "=="),
    ("ConstNot", "not"),
    ("NilRule", "nil"),
    ("ConsRule", "cons"),
    ("HeadRule", "head"),
    ("TailRule", "tail"),
    ("LengthRule", "length"),
    ("AppendRule", "append"),
    ("IndexRule", "index"),
];

impl Rule {
    /// The rule of a label that stands where `wanted` belongs.
    pub fn find(language: &Language, label: &NodeLabel, wanted: Sort) -> Result<Rule> {
        let (sort, meaning, children) = match label {
            NodeLabel::Literal(Literal::Text(_)) => (Text, Meaning::Transparent, &[][..]),
            NodeLabel::Literal(Literal::Integer(_)) => (Integer, Meaning::Transparent, &[][..]),
            NodeLabel::Rule(name, parameter) => row(language, name, parameter.as_deref())
                .ok_or_else(|| {
                    let parameter = parameter.as_ref().map_or(String::new(), |p| format!(" {p}"));
                    let label = brief(format_args!("{name}{parameter}"));
                    syntax(format!("a saved program has no label `{label}`"))
                })?,
        };
        if sort != wanted {
            return Err(syntax(format!("expected {}, found {}", wanted.noun(), sort.noun())));
        }
        Ok(Rule { meaning, children })
    }

    /// The node has too many children or too few.
    pub fn miscounted(self) -> Error {
        let nouns: Vec<&str> = self.children.iter().map(|sort| sort.noun()).collect();
        syntax(match nouns.len() {
            0 => "a node with this label has no children".into(),
            1 => format!("a node with this label has one child: {}", nouns[0]),
            count => format!("a node with this label has {count} children: {}", nouns.join(", ")),
        })
    }
}

fn row(
    language: &Language,
    name: &str,
    parameter: Option<&str>,
) -> Option<(Sort, Meaning, &'static [Sort])> {
    let form = |form, children: &'static [Sort]| (Term, Meaning::Form(form), children);
    let named = |label: &str| {
        let (_, name) = NAMED.iter().find(|(known, _)| *known == label)?;
        let id = language.named(Name::new(name))?;
        Some(form(id, &[Term, Term][..language.form(id).premises.len()]))
    };
    Some(match (name, parameter) {
        ("Lam", None) => form(FormId::FUN, &[Text, Type, Term]),
        ("Let", None) => form(FormId::LET, &[Text, Type, Term, Term]),
        ("App", None) => form(FormId::APP, &[Term, Term]),
        ("GreyApp", None) => form(FormId::COMMENTED, &[Term, Term]),
        ("TermHole", None) => form(FormId::HOLE, &[Type]),
        ("If", None) => form(FormId::IF, &[Term, Term, Term]),
        ("ListMatchRule", None) => form(FormId::MATCH, &[Term, Term, Text, Text, Term]),
        ("ErrorBoundary", None) => form(FormId::ERROR, &[Term]),
        ("ConstantRule", Some("ConstTrue")) => form(FormId::TRUE, &[]),
        ("ConstantRule", Some("ConstFalse")) => form(FormId::FALSE, &[]),
        ("ConstantRule", Some(label @ "ConstNot")) => named(label)?,
        ("InfixRule", Some(label)) if label.starts_with("Op") => named(label)?,
        ("Var", None) => (Term, Meaning::Variable, &[Index]),
        ("IntegerLiteral", None) => (Term, Meaning::Transparent, &[Integer]),
        ("Newline", None) => (Term, Meaning::Transparent, &[Term]),
        ("Comment", None) => (Term, Meaning::Comment, &[Text, Term]),
        ("DataTypeRule", Some("Int")) => (Type, Meaning::Type(Label::Int, 0), &[]),
        ("DataTypeRule", Some("Bool")) => (Type, Meaning::Type(Label::Bool, 0), &[]),
        ("ListRule", None) => (Type, Meaning::Type(Label::List, 1), &[Type]),
        ("ArrowRule", None) => (Type, Meaning::Type(Label::Arrow, 2), &[Type, Type]),
        ("TypeHole", None) => (Type, Meaning::Unknown, &[]),
        ("Zero", None) => (Index, Meaning::Zero, &[]),
        ("Suc", None) => (Index, Meaning::Successor, &[Index]),
        ("FreeVar", None) => (Index, Meaning::Unbound, &[]),
        (label, None) if label.ends_with("Rule") => named(label)?,
        _ => return None,
    })
}
