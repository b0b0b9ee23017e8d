//! Which term a comment belongs to, once the whole text has been parsed.
//!
//! | It stands | It belongs to |
//! | --- | --- |
//! | after a term, on its line; before an argument, only if it ends that line | the smallest term that ends there |
//! | before a term, unless it ends the line of a keyword or an operator | the largest term that starts there |
//! | anywhere else | the form whose tokens it is among |

use super::gaps::{Found, Gap};
use crate::remarks::{Anchor, Offset, Spacing, among_arms};
use crate::syntax::lexer::{Lexer, Token};
use crate::syntax::written::{Kind, Syntax};
use crate::{FormId, Language, Result, Span};

/// Gives each comment that the lexer has passed to a node.
pub(super) fn attach(
    language: &Language,
    lexer: &Lexer,
    syntax: &mut Syntax,
    is_file: bool,
) -> Result<()> {
    if lexer.comments.is_empty() {
        return Ok(());
    }
    let mut owners = Owners { language, source: lexer.source, syntax };
    let (mut coming, mut passed) = (Gap::all(lexer).peekable(), Vec::new());
    // Children come first, so the gaps that are left inside a node are its own.
    for node in 0..=owners.syntax.last() {
        let span = owners.span(node);
        passed.extend(std::iter::from_fn(|| coming.next_if(|gap| gap.span.end < span.end)));
        let own = passed.split_off(passed.partition_point(|gap| gap.span.start <= span.start));
        if !own.is_empty() {
            owners.share(node, own)?;
        }
    }
    passed.into_iter().for_each(|gap| owners.opening(gap, is_file));
    coming.for_each(|gap| owners.ending(gap, is_file));
    owners.follow_arms();
    Ok(())
}

/// A child of a node, or one of its own tokens.
#[derive(Clone, Copy, PartialEq)]
enum Piece {
    Child(u32),
    Token(Token),
}

struct Owners<'a> {
    language: &'a Language,
    source: &'a str,
    syntax: &'a mut Syntax,
}

impl Owners<'_> {
    /// With its parentheses.
    fn span(&self, node: u32) -> Span {
        self.syntax.nodes[node as usize].span
    }

    fn give(&mut self, node: u32, anchor: Anchor, comments: Vec<Found>) {
        for (start, mut remark) in comments {
            remark.anchor = anchor;
            self.syntax.attach(node, start, remark);
        }
    }

    /// The children that have some text, last first.
    fn children(&self, node: u32) -> impl Iterator<Item = u32> {
        self.syntax.written_reversed(node).filter(|&child| !self.span(child).range().is_empty())
    }

    /// Moves the comments among the tokens of a `match` to where their arms will be printed.
    fn follow_arms(&mut self) {
        for (node, order) in self.syntax.orders.clone() {
            let Kind::Form(form) = self.syntax.nodes[node as usize].kind else { continue };
            if form.is_match() {
                let arms = &self.language.form(form).premises[1..];
                let mut written = Vec::from_iter(0..arms.len());
                written.sort_by_key(|arm| order[arm + 1]);
                let before = Vec::from_iter(written.iter().map(|&arm| arms[arm].binders.len()));
                let after = Vec::from_iter(arms.iter().map(|arm| arm.binders.len()));
                let image = |arm: usize, word| Some((written[arm], word));
                self.syntax.change_remarks(node, |it| among_arms(it, [&before, &after], image));
            }
        }
    }

    /// The smallest term whose text ends where that of `node` does.
    fn smallest(&self, node: u32) -> u32 {
        let last_child = |&node: &u32| {
            let last = self.children(node).next();
            last.filter(|&last| self.span(last).end == self.span(node).end)
        };
        std::iter::successors(Some(node), last_child).last().unwrap_or(node)
    }

    /// Gives the comments on the line where `node` ends to the smallest term that ends there.
    fn trail(&mut self, node: u32, gap: &mut Gap) {
        self.give(self.smallest(node), Anchor::AFTER, gap.take_first_line());
    }

    /// The gap before the first token. In a file, what comes before its last blank line is the header.
    fn opening(&mut self, mut gap: Gap, is_file: bool) {
        let root = self.syntax.last();
        if is_file {
            self.give(root, Anchor::Header, gap.take_header());
        }
        self.give(root, Anchor::BEFORE, gap.comments);
    }

    /// The gap after the last token. In a file, its later lines are the footer.
    fn ending(&mut self, mut gap: Gap, is_file: bool) {
        let root = self.syntax.last();
        self.trail(root, &mut gap);
        self.give(root, if is_file { Anchor::Footer } else { Anchor::AFTER }, gap.comments);
    }

    /// The text of a node, in order, each piece with the offset where it starts.
    fn pieces(&self, node: u32) -> Result<Vec<(u32, Piece)>> {
        let mut children: Vec<u32> = self.children(node).collect();
        let is_fun = matches!(self.syntax.nodes[node as usize].kind, Kind::Form(FormId::FUN));
        let (mut pieces, mut at) = (Vec::new(), self.span(node).start);
        loop {
            let child = children.pop();
            let end = child.map_or(self.span(node).end, |child| self.span(child).start);
            let mut lexer = Lexer::new(&self.source[at as usize..end as usize])?;
            while lexer.token != Token::End {
                let opens = |(_, piece): &(u32, Piece)| *piece == Piece::Token(Token::Symbol("("));
                if is_fun && lexer.starts_with_lambda() && pieces.iter().all(opens) {
                    lexer.split_lambda();
                }
                pieces.push((at + lexer.span.start, Piece::Token(lexer.token)));
                lexer.advance()?;
            }
            let Some(child) = child else { return Ok(pieces) };
            pieces.push((end, Piece::Child(child)));
            at = self.span(child).end;
        }
    }

    /// The point after piece `i`, as it will be in the usual spelling of the node.
    fn after(&self, node: u32, pieces: &[(u32, Piece)], i: usize, offset: Offset) -> Offset {
        let Kind::Form(form) = self.syntax.nodes[node as usize].kind else {
            let Piece::Token(token) = pieces[i].1 else { return offset.after_word() };
            return offset.after(token, self.language);
        };
        let is_word = |i: usize| matches!(pieces.get(i), Some((_, Piece::Token(Token::Word(_)))));
        match (form, pieces[i].1) {
            // The definition of `let f x = …` has its `=` inside.
            (FormId::LET, Piece::Child(_)) if offset.words < 3 => {
                Offset { words: 4, ..Offset::default() }
            }
            (_, Piece::Child(_)) => offset.after_word(),
            // `rec`, and a parameter that has no `fun` of its own.
            (FormId::LET, _) if i == 1 && is_word(2) => offset,
            (FormId::FUN, _) if i == 0 && is_word(0) => offset.after_word().after_word(),
            (_, Piece::Token(Token::Symbol("]"))) if form.is_match() => offset,
            (_, Piece::Token(Token::Symbol("->")))
                if matches!(pieces[i + 1].1, Piece::Child(_)) =>
            {
                offset.after_word()
            }
            (_, Piece::Token(token)) => offset.after(token, self.language),
        }
    }

    /// Shares out the gaps that lie in a node's text and in no child's.
    fn share(&mut self, node: u32, gaps: Vec<Gap>) -> Result<()> {
        let pieces = self.pieces(node)?;
        let opens = |(_, piece): &&(u32, Piece)| *piece == Piece::Token(Token::Symbol("("));
        let parentheses = pieces.iter().take_while(opens).count();
        let closing = pieces.len() - parentheses;
        // In `(t : T)`, the term ends before the parentheses close.
        let states = |node: u32| {
            matches!(self.syntax.nodes.get(node as usize).map(|it| &it.kind), Some(Kind::Stated(_)))
        };
        let (is_stated, is_before_type) = (states(node), !states(node) && states(node + 1));
        let term_end = if is_stated { parentheses + 1 } else { closing };
        let (mut offset, mut counted) =
            (Offset::default(), if is_stated { term_end } else { parentheses });
        for mut gap in gaps {
            let next = pieces.partition_point(|(start, _)| *start < gap.span.end);
            while counted < next {
                offset = self.after(node, &pieces[parentheses..], counted - parentheses, offset);
                counted += 1;
            }
            let (before, after) = (pieces[next - 1].1, pieces[next].1);
            let anchor = if next <= parentheses {
                Anchor::Before { inside: true }
            } else if next < term_end {
                self.between(node, offset, (before, after), gap);
                continue;
            } else if next == term_end {
                let last = match before {
                    Piece::Child(child) => self.smallest(child),
                    Piece::Token(_) => node,
                };
                let inside = self.syntax.term_of(last) == self.syntax.term_of(node);
                self.give(last, Anchor::After { inside }, gap.take_first_line());
                Anchor::After { inside: true }
            } else if is_before_type {
                self.give(node, Anchor::After { inside: true }, gap.take_first_line());
                Anchor::After { inside: true }
            } else {
                let anchor = if next <= closing { Anchor::Stated(offset) } else { Anchor::AFTER };
                self.give(node, anchor, gap.take_first_line());
                if next <= closing { anchor } else { Anchor::Beyond }
            };
            self.give(node, anchor, gap.comments);
        }
        Ok(())
    }

    /// Shares out a gap between two pieces of a form.
    fn between(&mut self, node: u32, offset: Offset, pieces: (Piece, Piece), mut gap: Gap) {
        let among = Anchor::Among(offset);
        match pieces {
            (_, Piece::Child(_)) if !gap.breaks_line() => {}
            // The line of an element ends after its comma, which is the text of the next `cons`.
            (Piece::Child(cons), _) if &self.source[self.span(cons).range()] == "," => {
                self.trail(cons - 1, &mut gap)
            }
            (Piece::Child(before), _) => self.trail(before, &mut gap),
            (Piece::Token(_), next) => {
                let mut first_line = gap.take_first_line();
                // On the line of the child, the comment would be the child's.
                if let (Some((_, last)), Piece::Child(_)) = (first_line.last_mut(), next) {
                    last.below = Spacing::NewLine;
                }
                self.give(node, among, first_line);
            }
        }
        if pieces.0 == Piece::Token(Token::Symbol("in")) {
            gap.disown_blank_line();
        }
        match pieces.1 {
            Piece::Child(child) => self.give(child, Anchor::BEFORE, gap.comments),
            Piece::Token(_) => self.give(node, among, gap.comments),
        }
    }
}
