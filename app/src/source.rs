//! Files as people save them: reading any common encoding, and writing it back the same way.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use pantograph_spec::{Error, Language, Program, limits};

use crate::failure::{Failure, Outcome, explain};

/// How a file was saved.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    encoding: &'static Encoding,
    has_bom: bool,
    line_end: &'static str,
}

impl Style {
    pub const PLAIN: Style = Style { encoding: UTF_8, has_bom: false, line_end: "\n" };

    /// The text of a file, with LF for every line end, and how it was saved.
    pub fn decode(bytes: &[u8]) -> Result<(String, Style), String> {
        let (encoding, bom) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[bom..]);
        let text = text.filter(|text| !text.contains('\0'));
        let text = text.ok_or("it is not text in UTF-8, UTF-16 or Windows-1252")?;
        let line_end = match text.find(['\r', '\n']).map(|at| &text[at..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        };
        let text = if text.contains('\r') {
            text.replace("\r\n", "\n").replace('\r', "\n")
        } else {
            text.into_owned()
        };
        Ok((text, Style { encoding, has_bom: bom > 0, line_end }))
    }

    pub fn encode(self, text: &str) -> Result<Vec<u8>, String> {
        let text = format!(
            "{}{}",
            if self.has_bom { "\u{feff}" } else { "" },
            text.replace('\n', self.line_end)
        );
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            let order = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Ok(text.encode_utf16().flat_map(order).collect());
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

/// The encoding of a file without a byte-order mark. Only UTF-16 has zero bytes: the high halves
/// of its ASCII characters.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let zeros =
        |parity: usize| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, 0) if str::from_utf8(bytes).is_ok() => UTF_8,
        (0, 0) => WINDOWS_1252,
        (even, odd) if even > odd => UTF_16BE,
        _ => UTF_16LE,
    }
}

/// A program, a script or a language file, as text.
pub struct Source {
    /// What to call it in a message.
    pub name: String,
    pub text: String,
    pub style: Style,
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

impl Source {
    pub fn inline(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source { name: name.into(), text: text.into(), style: Style::PLAIN }
    }

    /// Reads a file, or standard input for `-`.
    pub fn read(path: &Path) -> Outcome<Source> {
        let name = if is_stdin(path) { "<stdin>".into() } else { path.display().to_string() };
        let unreadable = |why: String| Failure::usage(format!("cannot read {name}: {why}"));
        let reader: io::Result<Box<dyn Read>> = if is_stdin(path) {
            Ok(Box::new(io::stdin()))
        } else {
            fs::File::open(path).map(|file| Box::new(file) as _)
        };
        let mut bytes = Vec::new();
        let read = reader
            .and_then(|reader| reader.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes));
        if read.map_err(|error| unreadable(error.to_string()))? > limits::FILE_BYTES {
            return Err(Failure::fault(format!(
                "{name} is past the limit of {} MiB",
                limits::FILE_BYTES >> 20
            )));
        }
        let (text, style) = Style::decode(&bytes).map_err(unreadable)?;
        Ok(Source { name, text, style })
    }

    /// The program that this text is.
    pub fn program(&self, language: &Language) -> Outcome<Program> {
        language.read_program(&self.text).map_err(|error| self.fault(&error))
    }

    /// Whether this is JSON from the authors' editor, which must not be overwritten with text.
    pub fn is_saved(&self) -> bool {
        pantograph_spec::is_saved(&self.text)
    }

    /// An error, shown at its place in this text.
    pub fn explain(&self, error: &Error) -> String {
        explain(error, Some((&self.name, &self.text)))
    }

    pub fn fault(&self, error: &Error) -> Failure {
        Failure::fault(self.explain(error))
    }
}

/// Replaces a file's contents, all at once or not at all. It keeps its permissions, and a
/// symbolic link stays one.
pub fn save(path: &Path, style: Style, text: &str) -> Result<(), String> {
    let write = |bytes: Vec<u8>| -> io::Result<()> {
        let path: PathBuf = fs::canonicalize(path)?;
        let permissions = fs::metadata(&path)?.permissions();
        if permissions.readonly() {
            return Err(io::Error::other("it is read-only"));
        }
        let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
        file.write_all(&bytes)?;
        file.as_file().set_permissions(permissions)?;
        file.as_file().sync_all()?;
        file.persist(&path).map(drop).map_err(|error| error.error)
    };
    let saved =
        style.encode(text).and_then(|bytes| write(bytes).map_err(|error| error.to_string()));
    saved.map_err(|why| format!("cannot write {}: {why}", path.display()))
}
