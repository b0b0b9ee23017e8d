//! The declarations that open a program.

use super::layout::Mark::{BlankLine, Dedent, Indent, Newline};
use super::{Item, WIDTH, Writer};
use crate::DataType;
use crate::calculus::language::data::Notes;
use crate::remarks::{Anchor, Spacing};

/// The text of a part of a declaration, and its comments.
type Part<'a> = (String, &'a Notes);

/// Each constructor, with its bar, and then its fields.
fn constructors(data: &DataType) -> Vec<Vec<Part<'_>>> {
    let parts = data.constructors.iter().map(|constructor| {
        let fields = constructor.fields.iter().map(|field| {
            let text = data.show(&field.ty);
            // A comment inside its parentheses needs them to keep its place.
            let is_bare = field.ty.children().is_empty() && field.notes.among.is_empty();
            (if is_bare { text } else { format!("({text})") }, &field.notes)
        });
        [(format!("| {}", constructor.name), &constructor.notes)]
            .into_iter()
            .chain(fields)
            .collect()
    });
    parts.collect()
}

fn breaks_line(notes: &Notes) -> bool {
    let mut all = notes.before.iter().chain(&notes.among).chain(&notes.after);
    all.any(|it| it.above.max(it.below) != Spacing::Inline)
}

impl<'a> Writer<'a> {
    /// The header of the file, and its declarations.
    pub(super) fn declarations(&mut self, items: &mut Vec<Item<'a>>) {
        let remarks = self.packed.at(0).remarks().filter(|_| !self.printer.one_line);
        let header =
            remarks.iter().flat_map(|it| &it.list).filter(|it| it.anchor == Anchor::Header);
        self.comments(header.cloned().collect(), items);
        for data in self.printer.language.data_types() {
            self.declaration(data, items);
            items.push(match (self.printer.one_line, data.has_blank_line) {
                (true, _) => " ".into(),
                (_, true) => BlankLine.into(),
                (_, false) => Newline.into(),
            });
        }
    }

    /// On one line, or else with a line for each constructor.
    fn declaration(&mut self, data: &DataType, items: &mut Vec<Item<'a>>) {
        let parameters: String = data.parameters.iter().map(|name| format!(" {name}")).collect();
        let (head, mut constructors) =
            (format!("data {}{parameters} =", data.name), constructors(data));
        let parts = || constructors.iter().flatten();
        let width = parts().map(|(text, _)| 1 + text.chars().count()).sum::<usize>()
            + head.chars().count()
            + 1;
        let is_broken = !self.printer.one_line
            && (data.is_broken
                || width > WIDTH
                || parts().any(|(_, notes)| breaks_line(notes))
                || data.notes[0].after.iter().any(|it| it.below != Spacing::Inline));
        let (first, notes) = &mut constructors[0][0];
        if !is_broken && (notes.among.is_empty() || self.printer.one_line) {
            first.drain(.."| ".len());
        }
        let space = if is_broken { Item::Mark(Newline) } else { Item::Text(" ") };
        self.part((head, &data.notes[0]), items);
        put!(items; Indent);
        for parts in constructors {
            let ends_line =
                |(_, notes): &&Part| notes.after.iter().any(|it| it.text.starts_with("--"));
            let has_lines = is_broken && parts.iter().filter(ends_line).count() > 1;
            for (i, part) in parts.into_iter().enumerate() {
                // If fields have comments of their own, none may come to share a line.
                let is_joined = part.1.before.first().is_some_and(|it| it.above == Spacing::Inline);
                let starts_line = i == 0 || (has_lines && i > 1 && !is_joined);
                items.push(if starts_line { space } else { " ".into() });
                self.part(part, items);
            }
        }
        put!(items; Dedent, space);
        self.part(("in".into(), &data.notes[1]), items);
    }

    fn part(&mut self, (text, notes): Part, items: &mut Vec<Item<'a>>) {
        let start = self.pieces.len() as u32;
        self.pieces.push_str(&text);
        let mut own = vec![Item::Piece(start, self.pieces.len() as u32)];
        if self.printer.one_line {
            return items.append(&mut own);
        }
        let left_over = self.weave(&mut own, notes.among.clone());
        self.comments(notes.before.clone(), items);
        items.append(&mut own);
        for remark in left_over.into_iter().chain(notes.after.iter().cloned()) {
            let item = if remark.above == Spacing::Inline { Item::Hanging } else { Item::Comment };
            items.push(item(self.keep(remark)));
        }
    }
}
