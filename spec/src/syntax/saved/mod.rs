//! The JSON that the editor of the paper's authors saves: a tree of labelled nodes, in which
//! variables are de Bruijn indices, and names, types and indices are nodes too.

mod json;
mod rules;

use std::sync::Arc;

use json::{Json, Literal, NodeLabel};
use rules::{Meaning, Rule, Sort};

use crate::syntax::lexer::{syntax, tidy_comment};
use crate::syntax::written::{Kind, Syntax, WrittenBinder};
use crate::{Error, FormId, Label, Language, Name, Result, Span, Tree, limits};

/// What a free variable is called, since its name is not saved.
const FREE: &str = "free";
/// A binder whose name is empty becomes `_`. One of those that is used needs a name after all.
const USED_BLANK: &str = "__";

/// Whether a text is a program saved by the authors' editor. It opens with `{"`, which no
/// program in the text syntax does.
pub fn is_saved(text: &str) -> bool {
    let inside = text.trim_start_matches(json::is_space).strip_prefix('{');
    inside.is_some_and(|rest| rest.trim_start_matches(json::is_space).starts_with('"'))
}

/// A node whose children are being read.
struct Frame {
    rule: Rule,
    label: Span,
    start: u32,
    children: u8,
    /// Whether its `"tag"` came before its `"values"`.
    is_tagged: bool,
}

struct Reader<'a> {
    language: &'a Language,
    json: Json<'a>,
    syntax: Syntax,
    /// The binders in scope in the core's order, each with whether it is the head of a `match`.
    scope: Vec<(Name, bool)>,
    /// Complete children that are not terms, for the frames that wait for them.
    texts: Vec<String>,
    types: Vec<Tree>,
    /// The index that was read last; `None` for a free variable.
    index: Option<usize>,
    unknowns: u32,
    comments: usize,
}

pub(crate) fn parse(language: &Language, text: &str) -> Result<Syntax> {
    let (json, syntax) = (Json::new(text)?, Syntax::default());
    let (scope, texts, types) = (vec![], vec![], vec![]);
    let mut reader = Reader {
        language,
        json,
        syntax,
        scope,
        texts,
        types,
        index: None,
        unknowns: 0,
        comments: 0,
    };
    let mut frames = vec![reader.open(Sort::Term)?];
    while let Some(frame) = frames.last_mut() {
        let number = frame.children.into();
        match (frame.rule.children.get(number), reader.json.next_child(number == 0)?) {
            (Some(&sort), true) => {
                reader.bind(frame.rule.meaning, number);
                frame.children += 1;
                frames.push(reader.open(sort)?);
            }
            (None, false) => {
                let end = reader.json.close_node(frame.is_tagged)?;
                reader.close(frame.rule.meaning, Span { start: frame.start, end })?;
                frames.pop();
            }
            _ => return Err(frame.rule.miscounted().at(frame.label)),
        }
        if frames.len() > limits::NESTING {
            let at = frames[limits::NESTING].label;
            return Err(Error::limit("the depth of nesting", limits::NESTING).at(at));
        }
    }
    reader.json.end()?;
    Ok(reader.syntax)
}

impl Reader<'_> {
    fn open(&mut self, sort: Sort) -> Result<Frame> {
        let (start, is_tagged) = self.json.open_node()?;
        let (read, label) = self.json.label()?;
        let rule = Rule::find(self.language, &read, sort).map_err(|error| error.at(label))?;
        match read {
            NodeLabel::Literal(Literal::Text(text)) => self.texts.push(text),
            NodeLabel::Literal(Literal::Integer(n)) => {
                self.syntax.push(Kind::Integer(Arc::new(n)), label, 0, &[])?;
            }
            NodeLabel::Rule(..) => {}
        }
        Ok(Frame { rule, label, start, children: 0, is_tagged })
    }

    /// Brings a form's binders into scope before the first child that sees them.
    fn bind(&mut self, meaning: Meaning, child: usize) {
        let (count, is_match) = match (meaning, child) {
            (Meaning::Form(FormId::FUN | FormId::LET), 2) => (1, false),
            (Meaning::Form(FormId::MATCH), 4) => (2, true),
            _ => return,
        };
        let names = self.texts.drain(self.texts.len() - count..);
        let names =
            names.map(|name| if name.is_empty() { Name::blank() } else { Name::new(&name) });
        self.scope.extend(names.zip([is_match, false]));
    }

    fn close(&mut self, meaning: Meaning, span: Span) -> Result<()> {
        match meaning {
            Meaning::Form(form) => return self.form(form, span),
            Meaning::Variable => {
                let kind = self.variable().map_err(|error| error.at(span))?;
                return self.syntax.push(kind, span, 0, &[]);
            }
            Meaning::Type(label, arity) => {
                let ty = Tree::new(label, self.types.split_off(self.types.len() - arity));
                if ty.size() > limits::TYPE_SIZE {
                    return Err(Error::limit("the size of this type", limits::TYPE_SIZE).at(span));
                }
                self.types.push(ty);
            }
            Meaning::Unknown => {
                self.types.push(Tree::leaf(Label::Meta(self.unknowns)));
                self.unknowns += 1;
            }
            Meaning::Zero => self.index = Some(0),
            Meaning::Successor => self.index = self.index.map(|index| index + 1),
            Meaning::Unbound => self.index = None,
            Meaning::Comment => {
                let text = self.texts.pop().expect("the rule has a name");
                self.comments += text.split(['\n', '\r']).count();
                if self.comments > limits::COMMENTS {
                    return Err(Error::limit("the number of comments", limits::COMMENTS).at(span));
                }
                self.syntax.precede(comments(&text));
            }
            Meaning::Transparent => {}
        }
        Ok(())
    }

    fn form(&mut self, form: FormId, span: Span) -> Result<()> {
        let row = self.language.form(form);
        let ty = (form.is_annotated() || form == FormId::HOLE).then(|| self.types.pop()).flatten();
        let ty = ty.map(|ty| self.syntax.add_type(ty, span)).transpose()?;
        let bound = self.scope.drain(self.scope.len() - row.binders.len()..);
        let binders: Vec<WrittenBinder> = bound.map(|(name, _)| (name, ty)).collect();
        self.syntax.push(Kind::Form(form), span, row.premises.len(), &binders)?;
        match ty {
            Some(ty) if form == FormId::HOLE => self.syntax.push(Kind::Stated(ty), span, 1, &[]),
            _ => Ok(()),
        }
    }

    fn variable(&mut self) -> Result<Kind> {
        let Some(index) = self.index else { return Ok(Kind::Free(Name::new(FREE))) };
        let bound = self.scope.len();
        let Some(level) = bound.checked_sub(index + 1) else {
            return Err(syntax(format!(
                "this variable has no binder: its index is {index}, with {bound} in scope"
            )));
        };
        // Their `match` binds the tail first, and ours the head.
        let level = match level.checked_sub(1) {
            _ if self.scope[level].1 => level + 1,
            Some(before) if self.scope[before].1 => before,
            _ => level,
        };
        if self.scope[level].0.is_blank() {
            self.scope[level].0 = Name::new(USED_BLANK);
        }
        Ok(Kind::Level(level as u32))
    }
}

/// Any text as comments that read back: a block if it can be one, or else one for each line.
fn comments(text: &str) -> Vec<String> {
    let is_unwritable = |c: char| c.is_control() && !c.is_whitespace();
    let text = tidy_comment(&text.replace(is_unwritable, "\u{fffd}"));
    match text.contains('\n') || text.contains("*/") {
        true => text.lines().map(|line| tidy_comment(&format!("-- {line}"))).collect(),
        false => vec![format!("/* {text} */")],
    }
}
