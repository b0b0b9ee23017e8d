//! Comments, line breaks and needless parentheses, strewn between the tokens of a program.

use pantograph_spec::{Printed, Term};

use super::Generator;
use crate::promises::Scan;

impl Generator<'_> {
    /// The program as someone might have written it. No two comments are the same.
    pub(crate) fn written(&mut self, program: &Term) -> String {
        self.rewritten(&self.language.printer().one_line().print(program))
    }

    /// The same for a program that is printed on one line.
    pub(crate) fn rewritten(&mut self, printed: &Printed) -> String {
        let mut plain = printed.text.clone();
        if let Some(span) = self.pick(&printed.spans).filter(|_| self.one_in(4)) {
            plain.insert(span.end as usize, ')');
            plain.insert(span.start as usize, '(');
        }
        let scan = Scan::of(&plain);
        let (mut text, mut end) = (String::new(), 0);
        if self.one_in(4) {
            text += "-- the header\n\n";
        }
        let rarity = 3 + self.below(scan.tokens.len());
        for gap in 0..=scan.tokens.len() {
            let start = scan.tokens.get(gap).map_or(plain.len(), |token| token.start);
            text += &plain[end..start];
            let is_glued = gap > 0 && scan.token(gap - 1) == "$";
            let is_definition = gap > 0 && scan.token(gap - 1) == "in";
            let rarity = if is_definition { 3 } else { rarity };
            for count in 0..3 {
                if is_glued || !self.one_in(if count == 0 { rarity } else { 4 }) {
                    break;
                }
                text += &self.remark(10 * gap + count);
            }
            if is_definition && self.one_in(2) {
                text += if self.one_in(2) { "\n" } else { "\n\n" };
            }
            text += scan.token(gap);
            end = start + scan.token(gap).len();
        }
        if self.one_in(4) {
            text += "\n\n-- the footer\n";
        }
        text
    }

    fn remark(&mut self, n: usize) -> String {
        match self.below(10) {
            0..3 => format!(" -- {n}\n"),
            3..6 => format!("\n-- {n}\n"),
            6 => format!(" /* {n} */ "),
            7 => format!(" /* {n} */\n"),
            8 => format!("\n/* {n} */\n"),
            _ => format!("\n/* {n}\n   and more */\n"),
        }
    }
}
