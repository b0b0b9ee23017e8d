//! Splits printed text into the words that the page colours and the cursor stops on.

use std::ops::Range;

use pantograph_spec::{FormId, Head, Notation};

use crate::cursor::Part;
use crate::printout::{Gap, Index, Printout};

pub struct Token {
    pub range: Range<usize>,
    /// Its class in the page's style sheet.
    pub class: &'static str,
    pub node: Index,
    pub part: Part,
}

impl Printout {
    /// The tokens that overlap a range of bytes. Together they cover it.
    pub fn tokens(&self, range: Range<usize>) -> Vec<Token> {
        let first = (!range.is_empty()).then(|| self.gap_at(range.start));
        let next = |gap: &Gap| (gap.range.end < range.end).then(|| self.gap_after(gap));
        let mut tokens = Vec::new();
        std::iter::successors(first, next).for_each(|gap| self.split(&gap, &mut tokens));
        tokens.retain(|token| token.range.start < range.end && range.start < token.range.end);
        tokens
    }

    /// The text of a part of a node.
    pub fn extent(&self, node: Index, part: Part) -> Range<usize> {
        if part.is_term() {
            return self.span(node);
        }
        let starts = self.children(node).map(|child| self.span(child).end);
        let mut tokens = Vec::new();
        for start in std::iter::once(self.span(node).start).chain(starts) {
            self.split(&self.gap_at(start), &mut tokens);
        }
        let token = tokens.into_iter().find(|token| (token.node, token.part) == (node, part));
        token.map_or(self.span(node), |token| token.range)
    }

    fn split(&self, gap: &Gap, tokens: &mut Vec<Token>) {
        let (term, node) = (self.term(gap.node), gap.node);
        let start = self.span(node).start;
        if term.prelude.is_some() && gap.range.start < start {
            self.split_declarations(gap.range.start..start, node, tokens);
            return self.split(&Gap { range: start..gap.range.end, ..*gap }, tokens);
        }
        let whole = match term.head {
            Head::Form(FormId::HOLE) => Some(("hole", Part::Inside)),
            Head::Slot if term.id.is_some() => Some(("elided", Part::Term)),
            Head::Slot => Some(("slot", Part::Term)),
            _ => None,
        };
        // A hole is drawn as one word, which would hide a comment in its stated type.
        let written = self.text(gap.range.clone());
        let has_comment = || ["--", "/*"].iter().any(|it| written.contains(it));
        if let (Some((class, part)), 0) = (whole.filter(|_| !has_comment()), gap.number) {
            return tokens.push(Token { range: gap.range.clone(), class, node, part });
        }
        let (mut skipped, binders) = self.binders_in(gap);
        let mut binders = binders.iter().copied().peekable();
        let mut annotated = gap.number == 0 && term.form().is_some_and(FormId::is_annotated);
        let (mut at, mut in_type) = (gap.range.start, false);
        while at < gap.range.end {
            let rest = &written[at - gap.range.start..];
            let (kind, mut length) = word(rest);
            let (text, mut part) = (&rest[..length], Part::Term);
            let is_binder = |&i: &usize| term.binders[i].name.to_string() == text;
            let class = match kind {
                Word::Space => "",
                Word::Comment => "comment",
                _ if in_type && annotated => {
                    length = annotation_length(rest);
                    (part, annotated, in_type) = (Part::Annotation, false, false);
                    "type"
                }
                Word::Symbol if term.boundary().is_some() && text == "[" => {
                    length = rest.rfind(']').map_or(length, |end| end + 1);
                    "diffs"
                }
                Word::Symbol if matches!(text, ":" | "=>") => {
                    in_type = text == ":";
                    "punctuation"
                }
                Word::Name if skipped == 0 && binders.peek().is_some_and(is_binder) => {
                    part = binders.next().map_or(part, Part::Name);
                    "binder"
                }
                _ if in_type && !matches!(text, "(" | ")" | "}" | "/") => "stated",
                Word::Name => {
                    skipped = skipped.saturating_sub(1);
                    self.name_class(node, text)
                }
                Word::Symbol if term.boundary().is_some() => "brace",
                Word::Symbol if term.is(FormId::ERROR) && "{}".contains(text) => "brace",
                Word::Symbol if "(){}[],|=$#".contains(text) || in_type => "punctuation",
                Word::Symbol if matches!(term.head, Head::Integer(_)) => "literal",
                Word::Symbol => "operator",
            };
            tokens.push(Token { range: at..at + length, class, node, part });
            at += length;
        }
    }

    /// What comes before the root. None of it is a place for the cursor.
    fn split_declarations(&self, range: Range<usize>, node: Index, tokens: &mut Vec<Token>) {
        let (written, mut at, mut last) = (self.text(range.clone()), range.start, "in");
        while at < range.end {
            let (kind, length) = word(&written[at - range.start..]);
            let text = &written[at - range.start..][..length];
            let class = match (kind, last, text) {
                (Word::Space, ..) => "",
                (Word::Comment, ..) => "comment",
                (Word::Symbol, ..) => "punctuation",
                (_, "in", _) | (.., "in") => "keyword",
                (_, "=" | "|", _) => "builtin",
                _ => "type",
            };
            if !matches!(kind, Word::Space | Word::Comment) {
                last = text;
            }
            tokens.push(Token { range: at..at + length, class, node, part: Part::Term });
            at += length;
        }
    }

    /// The binders that a gap names, and how many other names come before them.
    fn binders_in(&self, gap: &Gap) -> (usize, &[usize]) {
        let Some(form) = self.term(gap.node).form() else { return (0, &[]) };
        let row = self.language.form(form);
        match (form, row.premises.get(gap.number)) {
            (FormId::LET, _) if gap.number > 0 => (0, &[]),
            (_, None) => (0, &[]),
            (_, Some(premise)) => {
                (usize::from(gap.number == 0 || form.is_match()), &premise.binders)
            }
        }
    }

    fn name_class(&self, node: Index, text: &str) -> &'static str {
        match self.term(node).head {
            Head::Var(..) | Head::Free(_) => "variable",
            Head::Integer(_) | Head::Form(FormId::TRUE | FormId::FALSE) => "literal",
            Head::Form(form) if form.is_match() && !matches!(text, "match" | "with") => "builtin",
            Head::Form(form) if self.language.form(form).notation != Notation::Special => "builtin",
            _ => "keyword",
        }
    }
}

#[derive(Clone, Copy)]
enum Word {
    Space,
    Comment,
    Name,
    Symbol,
}

/// The kind and length of the first word of some printed text.
fn word(text: &str) -> (Word, usize) {
    let run = |fits: &dyn Fn(char) -> bool| text.find(|c| !fits(c)).unwrap_or(text.len());
    let in_name =
        |c: char| c.is_alphanumeric() || "_'".contains(c) || !(c.is_ascii() || "↑↓".contains(c));
    let in_operator = |c: char| "-=<>|&".contains(c);
    match text.chars().next().unwrap_or(' ') {
        _ if text.starts_with("--") => (Word::Comment, run(&|c| c != '\n')),
        _ if text.starts_with("/*") => {
            (Word::Comment, text[2..].find("*/").map_or(text.len(), |end| end + 4))
        }
        ' ' | '\n' => (Word::Space, run(&|c| matches!(c, ' ' | '\n'))),
        '`' => {
            let mut escaped = true;
            let end = text.find(|c| {
                let ends = c == '`' && !escaped;
                escaped = c == '\\' && !escaped;
                ends
            });
            (Word::Name, end.map_or(text.len(), |end| end + 1))
        }
        c if in_name(c) => (Word::Name, run(&in_name)),
        c if in_operator(c) => (Word::Symbol, run(&in_operator)),
        c => (Word::Symbol, c.len_utf8()),
    }
}

/// An annotation runs to its last word before the `=` or `=>`.
fn annotation_length(text: &str) -> usize {
    let (mut at, mut end) = (0, word(text).1);
    while at < text.len() && !text[at..].starts_with('=') {
        let (kind, length) = word(&text[at..]);
        at += length;
        end = if matches!(kind, Word::Space | Word::Comment) { end } else { at };
    }
    end
}
