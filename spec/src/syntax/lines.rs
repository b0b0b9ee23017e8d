//! Lines and columns of a text.

/// Converts between byte offsets and `LINE:COLUMN`. Both count from 1. A column is one character
/// as a reader sees it, so a byte-order mark or a combining accent takes none.
#[derive(Clone, Debug)]
pub struct Lines {
    starts: Vec<u32>,
    /// For each character that is not one byte and one column wide: the offset after it, and how
    /// many more bytes than columns the text has up to there.
    excess: Vec<(u32, u32)>,
    length: u32,
}

/// Those of an empty text.
impl Default for Lines {
    fn default() -> Lines {
        Lines::new("")
    }
}

impl Lines {
    /// The lines of `text`, which may end in LF, CRLF or CR.
    pub fn new(text: &str) -> Lines {
        let (mut starts, mut excess, mut total) = (vec![0], Vec::new(), 0);
        // Only these bytes can end a line or start a wide character.
        let notable = text.bytes().enumerate().filter(|(_, b)| matches!(b, b'\n' | b'\r' | 0xc0..));
        for (i, letter) in notable.filter_map(|(i, _)| Some((i, text[i..].chars().next()?))) {
            let end = i + letter.len_utf8();
            if letter == '\n' || (letter == '\r' && !text[end..].starts_with('\n')) {
                starts.push(end as u32);
            } else if !letter.is_ascii() {
                let unseen =
                    letter == '\u{feff}' || unicode_normalization::char::is_combining_mark(letter);
                total += letter.len_utf8() as u32 - u32::from(!unseen);
                excess.push((end as u32, total));
            }
        }
        Lines { starts, excess, length: text.len() as u32 }
    }

    /// The line and column of a byte offset.
    pub fn position(&self, offset: u32) -> (usize, usize) {
        let line = self.starts.partition_point(|&start| start <= offset);
        (line, (self.columns(offset) - self.columns(self.starts[line - 1])) as usize + 1)
    }

    /// The offset of the character at a line and column, if the text has one there.
    pub fn offset(&self, line: usize, column: usize) -> Option<u32> {
        let start = *self.starts.get(line.checked_sub(1)?)?;
        let end = self.starts.get(line).copied().unwrap_or(self.length);
        let wanted =
            u32::try_from(column.checked_sub(1)?).ok()?.checked_add(self.columns(start))?;
        let before = self.excess.partition_point(|&(after, total)| after - total <= wanted);
        let offset = wanted.checked_add(before.checked_sub(1).map_or(0, |i| self.excess[i].1))?;
        (offset < end).then_some(offset)
    }

    fn columns(&self, offset: u32) -> u32 {
        let before = self.excess.partition_point(|&(after, _)| after <= offset);
        offset - before.checked_sub(1).map_or(0, |i| self.excess[i].1)
    }
}
