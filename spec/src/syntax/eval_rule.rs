//! The reader of evaluation rules. Each side is read and typed as a term: the left one gets its most
//! general type, and the right one has to have that whatever the type's variables stand for.

use super::infer::{self, Surroundings, Task};
use super::lexer::{Lexer, Token, syntax};
use super::parser;
use super::written::{Kind, Syntax};
use crate::evaluator::meaning::{EvalRule, Pattern, result};
use crate::limits::deep;
use crate::{Binder, Error, Form, FormId, Head, Language, Name, Notation, Packed};
use crate::{Premise, Result, Span, Subterm, Term, Tree, Var, brief, limits};

const SHAPE: &str = "an evaluation rule is `eval fst[pair[a, b]] ~> a`";

/// Passes what follows an `eval`, and gives the text of its two sides.
pub(super) fn sides(lexer: &mut Lexer) -> Result<[Span; 2]> {
    let (start, mut arrow) = (lexer.previous_end, None);
    while lexer.token != Token::End && !["eval", "rule", "type"].contains(&lexer.text()) {
        if arrow.is_none() && lexer.source[lexer.span.start as usize..].starts_with("~>") {
            arrow = Some(lexer.span.start);
        }
        if (lexer.span.end - start) as usize > limits::EVAL_RULE_BYTES {
            return Err(Error::limit("the number of bytes in this rule", limits::EVAL_RULE_BYTES)
                .at(lexer.span));
        }
        lexer.advance()?;
    }
    let end = lexer.previous_end;
    let arrow = arrow.ok_or_else(|| {
        syntax("this rule has no `~>`").at(Span { start: start - 4, end }).help(SHAPE)
    })?;
    Ok([Span { start, end: arrow }, Span { start: arrow + 2, end }])
}

/// A left side that has been typed, and the form that heads it.
pub(super) struct Left {
    packed: Packed,
    pub head: FormId,
}

/// The function that a term applies, and its arguments; or a form and its children.
fn parts(mut term: Subterm) -> (Subterm, Vec<Subterm>) {
    let mut arguments = Vec::new();
    while term.is(FormId::APP) {
        arguments.insert(0, term.child(1));
        term = term.child(0);
    }
    (term, term.children().chain(arguments).collect())
}

impl Left {
    pub fn read(language: &Language, text: &str, span: Span) -> Result<Left> {
        let mut written = parser::parse_part(language, Lexer::within(text, span)?)?;
        for node in &mut written.nodes {
            if let Kind::Name(name, 0) = node.kind
                && language.named(name).is_none()
            {
                node.kind = Kind::Free(name);
            }
        }
        let packed = infer::program(language, written, Task::Check)?;
        let ((head, parts), span) = (parts(packed.at(0)), packed.spans[0]);
        let core_rows = Language::core().forms().count();
        let Some(form) = head.form().filter(|form| usize::from(form.0) >= core_rows) else {
            let error = syntax("a left side starts with a form of a language file");
            return Err(error.at(packed.spans[head.number as usize]).help(SHAPE));
        };
        let row = language.form(form);
        if parts.len() > row.premises.len() + result(row).1 {
            let message =
                format!("`{}` has more arguments here than its typing rule gives it", row.name);
            return Err(syntax(message).at(span));
        }
        Ok(Left { head: form, packed })
    }

    pub fn span(&self) -> Span {
        self.packed.spans[0]
    }

    /// The whole rule. `is_constructor` says which forms may stand in a pattern.
    pub fn rule(
        &self,
        language: &Language,
        text: &str,
        right: Span,
        is_constructor: &dyn Fn(FormId) -> bool,
    ) -> Result<EvalRule> {
        let whole = self.packed.term();
        let nodes = Vec::from_iter(whole.subterms());
        let mut reader =
            Patterns { language, is_constructor, nodes: &nodes, metavariables: vec![] };
        let (head, patterns) = reader.parts(self.packed.at(0))?;
        let metavariables = reader.metavariables;

        let with_binders =
            || metavariables.iter().zip(0..).filter(|(it, _)| !it.binders.is_empty());
        let (language, rows) = language.with_rows(with_binders().map(|(it, _)| it.row()).collect());
        let written = parser::parse_part(&language, Lexer::within(text, right)?)?;
        check_runs(&written)?;
        let typed =
            infer::infer(&language, written, Task::Exact(&whole.ty), &Scope(&metavariables));
        let typed = typed.map_err(|error| match error.message.contains(" is expected here") {
            true => error.help(format!("a rule has to keep types, and its left side is a `{}`; `?0` and its like stand for any type", brief(&whole.ty))),
            false => error,
        })?;
        let right = typed.term.map(&mut |term| {
            let own = with_binders().zip(&rows).find(|(_, row)| term.is(**row));
            let Some(((it, n), _)) = own else { return without_eta(term, &metavariables) };
            let ty = it
                .binders
                .iter()
                .rfold(it.ty.clone(), |ty, binder| Tree::arrow(binder.clone(), ty));
            term.children
                .iter()
                .cloned()
                .fold(Term::leaf(Head::Var(Var(n), it.name), ty), Term::app)
        });
        let metavariables = metavariables.iter().map(|it| it.binders.len()).collect();
        Ok(EvalRule { head, patterns, metavariables, right })
    }
}

/// A hole or a mark in a rule would stop a program that has none.
fn check_runs(written: &Syntax) -> Result<()> {
    let is_stuck =
        |kind: &Kind| matches!(kind, Kind::Free(_) | Kind::Form(FormId::HOLE | FormId::ERROR));
    let stuck = written.nodes.iter().find(|node| is_stuck(&node.kind));
    stuck.map_or(Ok(()), |node| {
        Err(syntax("a right side has no holes, marks or free variables").at(node.span))
    })
}

/// Writes `b` for each child `fun x => b[x]` where `b` came from a function. Otherwise a rule that
/// recurs would wrap that function once more each time.
fn without_eta(term: Term, metavariables: &[Metavariable]) -> Term {
    let function = |child: &Term| {
        let [call] = &*child.children else { return None };
        let [function, argument] = &*call.children else { return None };
        let (Head::Var(Var(b), _), Head::Var(x, _)) = (&function.head, &argument.head) else {
            return None;
        };
        let is_eta = child.is(FormId::FUN) && call.is(FormId::APP) && child.binders[0].var == *x;
        (is_eta && metavariables.get(*b as usize)?.is_function).then(|| function.clone())
    };
    let is_called = |i| i == 0 && term.is(FormId::APP);
    term.map_children(|i, child| {
        function(child).filter(|_| !is_called(i)).unwrap_or_else(|| child.clone())
    })
}

struct Metavariable {
    name: Name,
    ty: Tree,
    /// The types of the binders over it.
    binders: Vec<Tree>,
    /// Whether it is the body of a `fun`.
    is_function: bool,
}

impl Metavariable {
    /// The typing rule of `b[x, y]`.
    fn row(&self) -> Form {
        let premises = self.binders.iter().map(|ty| Premise { binders: vec![], ty: ty.clone() });
        let (name, notation, conclusion) = (self.name, Notation::Brackets, self.ty.clone());
        Form {
            name,
            notation,
            metas: vec![],
            binders: vec![],
            premises: premises.collect(),
            conclusion,
        }
    }
}

/// The metavariables without binders, as the variables around a right side.
struct Scope<'a>(&'a [Metavariable]);

impl Surroundings for Scope<'_> {
    fn binders(&self, name: Name, _: usize) -> Vec<Binder> {
        let named =
            self.0.iter().zip(0..).filter(|(it, _)| it.name == name && it.binders.is_empty());
        named.map(|(it, n)| Binder { var: Var(n), name, ty: it.ty.clone() }).collect()
    }

    fn names(&self) -> Vec<Name> {
        self.0.iter().map(|it| it.name).collect()
    }

    fn fresh(&self) -> (Var, u32) {
        let types = self.0.iter().flat_map(|it| it.binders.iter().chain([&it.ty]));
        (Var(self.0.len() as u32), types.map(Tree::unknowns_below).max().unwrap_or(0))
    }
}

struct Patterns<'a> {
    language: &'a Language,
    is_constructor: &'a dyn Fn(FormId) -> bool,
    /// The left side's, in preorder.
    nodes: &'a [&'a Term],
    metavariables: Vec<Metavariable>,
}

impl Patterns<'_> {
    /// The head of a term, and a pattern for each of its children or arguments.
    fn parts(&mut self, term: Subterm) -> Result<(Term, Vec<Pattern>)> {
        let (head, parts) = parts(term);
        let node = self.nodes[head.number as usize];
        let patterns = parts.into_iter().enumerate().map(|(i, part)| {
            let over = (i < node.children.len()).then(|| node.binders_over(i, self.language));
            match Vec::from_iter(over.into_iter().flatten().cloned()) {
                binders if binders.is_empty() => deep(|| self.pattern(part)),
                binders => self.metavariable(part, binders, false).map(|()| Pattern::Any),
            }
        });
        Ok((node.clone(), patterns.collect::<Result<_>>()?))
    }

    fn pattern(&mut self, term: Subterm) -> Result<Pattern> {
        let (head, parts) = parts(term);
        let fault =
            |message: String| Err(syntax(message).at(term.packed.spans[term.number as usize]));
        match (head.head(), head.form()) {
            (Head::Free(_), _) if parts.is_empty() => {
                self.metavariable(term, vec![], false).map(|()| Pattern::Any)
            }
            (Head::Integer(n), _) => Ok(Pattern::Integer(n)),
            (_, Some(FormId::FUN)) if term.is(FormId::FUN) => {
                let parameter = self.nodes[term.number as usize].binders[0].clone();
                self.metavariable(term.child(0), vec![parameter], true).map(|()| Pattern::Function)
            }
            (_, Some(form)) if (self.is_constructor)(form) => {
                let row = self.language.form(form);
                if parts.len() != row.premises.len() + result(row).1 {
                    return fault(format!("`{}` needs all its arguments in a pattern", row.name));
                }
                self.parts(term).map(|(node, parts)| Pattern::Constructor(form, node, parts))
            }
            _ => fault(
                "a pattern is a name, a literal, a constructor with patterns, or `fun x => b`"
                    .into(),
            ),
        }
    }

    fn metavariable(
        &mut self,
        term: Subterm,
        binders: Vec<Binder>,
        is_function: bool,
    ) -> Result<()> {
        let span = term.packed.spans[term.number as usize];
        let name = match term.head() {
            Head::Free(name) if name.is_blank() || binders.iter().all(|it| it.name != name) => name,
            _ => return Err(syntax("under a binder, a pattern is just a name of its own").at(span)),
        };
        let binders = binders.into_iter().map(|it| it.ty).collect();
        if !name.is_blank() && self.metavariables.iter().any(|it| it.name == name) {
            let error = syntax(format!("the left side has `{}` twice", brief(name)));
            return Err(error.at(span).help("use another name, and compare the two with `==`"));
        }
        self.metavariables.push(Metavariable { name, ty: term.ty().clone(), binders, is_function });
        Ok(())
    }
}
