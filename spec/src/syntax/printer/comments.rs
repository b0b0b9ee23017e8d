//! A term with its comments, and the parentheses that keep each with it on reading. Comments that
//! are where they were read need no parentheses that the text did not have.

use super::layout::Mark;
use super::{ATOM, Item, Position, Writer};
use crate::Subterm;
use crate::remarks::{Anchor, Offset, Remark, Spacing};
use crate::syntax::lexer::{Lexer, Token};

/// The comments of a term, in the order of
/// `header before ((leading term trailing : stated) beyond) after footer`.
#[derive(Default)]
struct Places {
    header: Vec<Remark>,
    before: Vec<Remark>,
    leading: Vec<Remark>,
    among: Vec<Remark>,
    trailing: Vec<Remark>,
    stated: Vec<Remark>,
    beyond: Vec<Remark>,
    after: Vec<Remark>,
    footer: Vec<Remark>,
}

impl Places {
    /// The root `is_first` unless declarations, and the header, come before it.
    fn new(remarks: Vec<Remark>, is_root: bool, is_first: bool, position: Position) -> Places {
        let mut places = Places::default();
        // Outside the parentheses of a left child, a comment would be its parent's.
        let mut is_inside = matches!(position, Position::Left(..));
        for remark in remarks {
            is_inside |= remark.anchor == Anchor::Before { inside: true };
            let place = match remark.anchor {
                Anchor::Header if is_first => &mut places.header,
                Anchor::Header if is_root => continue,
                Anchor::Header | Anchor::Before { .. } if is_inside => &mut places.leading,
                Anchor::Header | Anchor::Before { .. } => &mut places.before,
                Anchor::Among(_) => &mut places.among,
                Anchor::Footer if is_root => &mut places.footer,
                Anchor::Stated(_) | Anchor::Beyond | Anchor::After { .. } | Anchor::Footer => {
                    &mut places.after
                }
            };
            place.push(remark);
        }
        // A blank line at the top of a file would make a header of what is above it.
        for it in places.before.iter_mut().filter(|_| is_first) {
            (it.above, it.below) = (it.above.min(Spacing::NewLine), it.below.min(Spacing::NewLine));
        }
        // A comment that ends the line of what comes before it would belong to that.
        if places.before.iter().any(|it| it.above.max(it.below) != Spacing::Inline) {
            places.before[0].above = places.before[0].above.max(Spacing::NewLine);
        }
        places
    }

    /// Moves inside the parentheses what cannot stay `after` them, or was inside and `may_stay`.
    fn enclose(&mut self, may_stay: bool) {
        self.trailing = self.after.drain(..enclosed(&self.after, may_stay)).collect();
    }

    /// The same for `(t : T)`, where what was outside has to stay behind the type.
    fn enclose_stated(&mut self) {
        let was_inside =
            |it: &Remark| ![Anchor::Beyond, Anchor::AFTER, Anchor::Footer].contains(&it.anchor);
        let inside = self.after.iter().rposition(was_inside).map_or(0, |last| last + 1);
        self.trailing = self.after.drain(..inside).collect();
        let in_type = self.trailing.iter().position(|it| matches!(it.anchor, Anchor::Stated(_)));
        self.stated = self.trailing.split_off(in_type.unwrap_or(inside));
        self.beyond = self.after.drain(..enclosed(&self.after, false)).collect();
    }
}

/// How many of the comments after a term go inside its parentheses. The rest share one line.
fn enclosed(after: &[Remark], may_stay: bool) -> usize {
    // The closing parenthesis must not come between the comments of one line.
    let may_stay = may_stay || after.iter().any(|it| it.above != Spacing::Inline);
    let goes_inside = |(i, it): (usize, &Remark)| {
        it.above != Spacing::Inline
            || (it.below != Spacing::Inline && i + 1 < after.len())
            || (may_stay && matches!(it.anchor, Anchor::After { inside: true } | Anchor::Beyond))
    };
    after.iter().enumerate().rposition(goes_inside).map_or(0, |last| last + 1)
}

impl<'a> Writer<'a> {
    pub(super) fn commented(
        &mut self,
        term: Subterm<'a>,
        position: Position,
        is_stated: bool,
        items: &mut Vec<Item<'a>>,
    ) {
        let mut places = Places::new(
            term.remarks().map_or(vec![], |it| it.list.clone()),
            term.number == 0,
            term.number == 0 && !self.has_declarations(),
            position,
        );
        // Without a parenthesis before them, these would come to start a line.
        let shared_line = places.before.first().is_some_and(|it| it.above == Spacing::Inline);
        if shared_line && self.pushed_down == Some(term.number) {
            places.leading.splice(..0, places.before.split_off(0));
        }
        let (mut head, mut statement) = (Vec::new(), Vec::new());
        self.head(term, position, &mut head);
        let left_over = self.weave(&mut head, places.among.split_off(0));
        places.after.splice(..0, left_over);

        // After any other term, a comment would belong to its last child.
        let is_closed = self.level(term) == ATOM;
        let is_needed =
            is_stated || self.needs_parentheses(term, position) || !places.leading.is_empty();
        match is_stated {
            true => places.enclose_stated(),
            false => places.enclose(is_closed && is_needed),
        }
        let has_outer_pair = !places.beyond.is_empty();
        let has_inner_comment = !places.leading.is_empty() || !places.trailing.is_empty();
        let is_parenthesised =
            is_needed || has_inner_comment || (!is_closed && !places.after.is_empty());
        let has_inner_pair =
            !is_closed && places.trailing.first().is_some_and(|it| it.above == Spacing::Inline);
        if is_stated {
            put!(statement; " : ", Item::Type(term.ty()));
            let left_over = self.weave(&mut statement, places.stated);
            self.comments(left_over, &mut statement);
        }

        // A span has no comment in it, unless it must reach around one to its stated type.
        let spans_parentheses = is_stated || !has_inner_comment;
        let follows_comment = if is_parenthesised { &places.leading } else { &places.before };
        let starts_line = self.starts_line(term) && follows_comment.is_empty();
        // Below a comment, the next link of a chain can have its line to itself.
        let is_apart = position == Position::Chained && !places.before.is_empty();
        let (mut trailing, mut beyond) = (Vec::new(), Vec::new());
        let inner_pairs = self.closing_comments(places.trailing, &mut trailing);
        let outer_pairs = self.closing_comments(places.beyond, &mut beyond);
        let opening = |pairs: usize| std::iter::repeat_n(Item::from("("), pairs);
        let when = |holds: bool, item: Item<'a>| holds.then_some(item);
        self.comments(places.header, items);
        self.comments(places.before, items);
        items.extend(opening(usize::from(has_outer_pair) + outer_pairs));
        items.extend(when(starts_line && !is_parenthesised, Mark::Newline.into()));
        items.extend(when(spans_parentheses, Mark::Node.into()));
        items.extend(when(is_parenthesised, "(".into()));
        let more_pairs = self.leading_comments(places.leading, items);
        items.extend(opening(usize::from(has_inner_pair) + inner_pairs));
        items.extend(when(starts_line && is_parenthesised, Mark::Newline.into()));
        items.extend(when(!spans_parentheses, Mark::Node.into()));
        let is_grouped = is_apart || self.is_grouped(term, position, is_parenthesised);
        items.extend(when(is_grouped, Mark::Group.into()));
        items.append(&mut head);
        items.extend(when(is_grouped, Mark::EndGroup.into()));
        items.extend(when(!spans_parentheses, Mark::EndNode.into()));
        items.extend(when(has_inner_pair, ")".into()));
        items.append(&mut trailing);
        items.append(&mut statement);
        items.extend(std::iter::repeat_n(Item::from(")"), more_pairs));
        items.extend(when(is_parenthesised, ")".into()));
        items.extend(when(spans_parentheses, Mark::EndNode.into()));
        items.append(&mut beyond);
        items.extend(when(has_outer_pair, ")".into()));
        items.extend(places.after.into_iter().map(|it| Item::Hanging(self.keep(it))));
        self.comments(places.footer, items);
    }

    pub(super) fn keep(&mut self, remark: Remark) -> u32 {
        self.remarks.push(remark);
        self.remarks.len() as u32 - 1
    }

    pub(super) fn comments(&mut self, remarks: Vec<Remark>, items: &mut Vec<Item<'a>>) {
        items.extend(remarks.into_iter().map(|it| Item::Comment(self.keep(it))));
    }

    /// Writes the comments after a term's `(`. Those that shared their line with a further `(` get
    /// that again, or they would have the line to themselves. Gives the number of these.
    fn leading_comments(&mut self, remarks: Vec<Remark>, items: &mut Vec<Item<'a>>) -> usize {
        let ends_line = |it: &Remark| it.below != Spacing::Inline;
        let starts_line = |it: &Remark| it.above != Spacing::Inline;
        let was_inside = |it: &Remark| it.anchor == Anchor::Before { inside: true };
        let (mut pairs, mut above) = (0, &[][..]);
        // A `(` may also have stood in the middle of a line that comments start.
        let lines = remarks.chunk_by(|a, b| !ends_line(a) && !starts_line(b)).flat_map(|line| {
            let follows_pair = |it: &Remark| starts_line(&line[0]) && it.trails && was_inside(it);
            line.chunk_by(move |a, b| follows_pair(a) == follows_pair(b))
        });
        for line in lines {
            let needs_pair = match std::mem::replace(&mut above, line) {
                [] => false,
                _ if !starts_line(&line[0]) => was_inside(&line[0]) || line.iter().any(ends_line),
                above @ [first, ..] => {
                    starts_line(first) && was_inside(first) && !above.iter().any(ends_line)
                }
            };
            if needs_pair {
                items.push("(".into());
                pairs += 1;
            }
            self.comments(line.to_vec(), items);
        }
        pairs
    }

    /// The same for the comments before a term's `)`, and those that shared a line with an earlier one.
    fn closing_comments(&mut self, remarks: Vec<Remark>, items: &mut Vec<Item<'a>>) -> usize {
        let (mut pairs, mut above) = (0, None);
        for remark in remarks {
            let needs_pair = match above.replace((remark.trails, remark.below)) {
                Some((false, Spacing::Inline)) => remark.trails || remark.above != Spacing::Inline,
                Some((_, below)) => remark.trails && below != Spacing::Inline,
                None => false,
            };
            if needs_pair {
                items.push(")".into());
                pairs += 1;
            }
            items.push(Item::Comment(self.keep(remark)));
        }
        pairs
    }

    /// Puts each comment between the tokens that its offset names, and gives those that come after
    /// the last token.
    pub(super) fn weave(&mut self, items: &mut Vec<Item<'a>>, remarks: Vec<Remark>) -> Vec<Remark> {
        if remarks.is_empty() {
            return remarks;
        }
        let mut remarks = remarks.into_iter().peekable();
        let (mut offset, mut token_end) = (Offset::default(), None);
        for (item, token) in self.tokens(std::mem::take(items)) {
            let next = match (item, token) {
                (Item::Term(..), _) => offset.after_word(),
                (_, Some(token)) => offset.after(token, self.printer.language),
                _ => {
                    items.push(item);
                    continue;
                }
            };
            if let Some(token_end) = token_end {
                let is_due = |it: &Remark| matches!(it.anchor, Anchor::Among(at) | Anchor::Stated(at) if at < next);
                let gap = std::iter::from_fn(|| remarks.next_if(is_due)).collect();
                self.fill_gap(items, token_end, gap);
            }
            items.push(item);
            (offset, token_end) = (next, Some(items.len()));
        }
        remarks.collect()
    }

    /// Puts comments in the gap from item number `start` on: at its start those on the line of the
    /// token before, and the others at its end, but outside the groups that begin there.
    fn fill_gap(&mut self, items: &mut Vec<Item<'a>>, start: usize, mut remarks: Vec<Remark>) {
        let first_line = remarks.iter().take_while(|it| it.above == Spacing::Inline).count();
        let is_group = |item: &&Item| matches!(item, Item::Mark(Mark::Group));
        let end = items.len() - items[start..].iter().rev().take_while(is_group).count();
        let later = remarks.split_off(first_line);
        items.splice(end..end, later.into_iter().map(|it| Item::Comment(self.keep(it))));
        items.splice(start..start, remarks.into_iter().map(|it| Item::Hanging(self.keep(it))));
    }

    /// The same items, with their text cut into tokens and the spaces between.
    fn tokens(&mut self, items: Vec<Item<'a>>) -> Vec<(Item<'a>, Option<Token>)> {
        let mut tokens = Vec::new();
        for item in items {
            let text = match item {
                Item::Text(text) => text.to_owned(),
                Item::Name(name) => name.to_string(),
                Item::Natural(n) => n.to_string(),
                Item::Shown(value) => value.to_string(),
                Item::Type(ty) => self.counted(ty).to_string(),
                Item::Skip(skip) => format!("#{skip}"),
                Item::Piece(start, end) => self.pieces[start as usize..end as usize].to_owned(),
                _ => {
                    tokens.push((item, None));
                    continue;
                }
            };
            let base = self.pieces.len() as u32;
            let piece = |start: u32, end: u32| Item::Piece(base + start, base + end);
            let (mut lexer, mut done) = (Lexer::new(&text), 0);
            while let Ok(next) = &mut lexer
                && next.token != Token::End
            {
                tokens.push((piece(done, next.span.start), None));
                tokens.push((piece(next.span.start, next.span.end), Some(next.token)));
                done = next.span.end;
                lexer = lexer.and_then(|mut lexer| lexer.advance().map(|()| lexer));
            }
            tokens.push((piece(done, text.len() as u32), None));
            self.pieces.push_str(&text);
        }
        tokens.retain(|(item, _)| !matches!(item, Item::Piece(start, end) if start == end));
        tokens
    }
}
