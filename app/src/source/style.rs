//! Encodings and line ends: reading any common kind, and writing it back the same way.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How a file was saved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    encoding: &'static Encoding,
    has_bom: bool,
    /// That of the first line.
    pub(super) line_end: &'static str,
}

impl Style {
    pub const PLAIN: Style = Style { encoding: UTF_8, has_bom: false, line_end: "\n" };

    /// The text of a file, and how it was saved. Encoding that text gives the same bytes again.
    pub fn decode(mut bytes: Vec<u8>) -> Result<(String, Style), String> {
        let (encoding, bom) = Encoding::for_bom(&bytes).unwrap_or_else(|| (guess(&bytes), 0));
        bytes.drain(..bom);
        let text = match encoding == UTF_8 {
            true => String::from_utf8(bytes).map_err(|error| error.into_bytes()),
            false => {
                let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
                text.map(String::from).ok_or(bytes)
            }
        };
        let text = text.map_err(|bytes| undecodable(encoding, &bytes))?;
        if let Some(at) = text.find('\0') {
            return Err(format!("it is not text: line {} has a NUL character", line(&text[..at])));
        }
        let line_end = match text.find(['\r', '\n']).map(|at| &text[at..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        };
        Ok((text, Style { encoding, has_bom: bom > 0, line_end }))
    }

    pub fn encode(self, text: &str) -> Result<Vec<u8>, String> {
        let text = format!("{}{text}", if self.has_bom { "\u{feff}" } else { "" });
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            let order = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Ok(text.encode_utf16().flat_map(order).collect());
        }
        if self.encoding == UTF_8 {
            return Ok(text.into_bytes());
        }
        let is_lost =
            |c: &char| !c.is_ascii() && self.encoding.encode(c.encode_utf8(&mut [0; 4])).2;
        match text.chars().find(is_lost) {
            Some(letter) => Err(format!(
                "its encoding, {}, has no `{letter}`; save it as UTF-8 first",
                self.encoding.name()
            )),
            None => Ok(self.encoding.encode(&text).0.into_owned()),
        }
    }
}

/// A text with LF for every line end.
pub fn with_lf(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The number of the line that a text ends in.
fn line(text: &str) -> usize {
    with_lf(text).split('\n').count()
}

fn undecodable(encoding: &'static Encoding, bytes: &[u8]) -> String {
    // No byte becomes more than three.
    let mut start = String::with_capacity(3 * bytes.len() + 4);
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let _ = decoder.decode_to_string_without_replacement(bytes, &mut start, true);
    let (name, line) = (encoding.name(), line(&start));
    format!("it is not text: it begins as {name}, but line {line} has bytes that are not")
}

/// The encoding of a file without a byte-order mark. UTF-16 shows by the zero halves of its ASCII
/// characters: the first, or a good share. A stray NUL does not count.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let zeros =
        |parity: usize| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if bytes.iter().take(2).any(|&byte| byte == 0) || 8 * even.max(odd) > bytes.len() {
        return if even > odd { UTF_16BE } else { UTF_16LE };
    }
    if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 }
}
