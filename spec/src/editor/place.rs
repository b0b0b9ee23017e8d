//! Places: how a command names a node.

use std::fmt;
use std::str::FromStr;

use crate::syntax::lexer::{Lexer, Token};
use crate::{Error, Name, NodeId, Result};

/// A way to name a node.
///
/// ```
/// use pantograph_spec::{Name, Place};
///
/// assert_eq!(".0.1".parse(), Ok(Place::Path(vec![0, 1])));
/// assert_eq!("sort.?".parse(), Ok(Place::Hole(vec![Name::new("sort")])));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// `.0.1`: child numbers from the root.
    Path(Vec<usize>),
    /// `map.0`: child numbers from the node of the only binder with this name.
    Binder(Name, Vec<usize>),
    /// `LINE:COLUMN`: the smallest term there in the text as it was loaded.
    Position(usize, usize),
    /// A node by its id. Scripts have no spelling for it.
    Node(NodeId),
    /// `sort.l.0`: child numbers from the node of the only `l` inside the definition of `sort`.
    Qualified(Vec<Name>, Vec<usize>),
    /// `?`: the first hole of the program. With names, as in `sort.?`, the first in that definition.
    Hole(Vec<Name>),
}

impl From<NodeId> for Place {
    fn from(node: NodeId) -> Place {
        Place::Node(node)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = match self {
            Place::Path(path) if path.is_empty() => return f.write_str("."),
            Place::Position(line, column) => return write!(f, "{line}:{column}"),
            Place::Node(node) => return write!(f, "<node {}>", node.0),
            Place::Path(path) => path,
            Place::Binder(name, path) => name.fmt(f).map(|()| path)?,
            Place::Qualified(names, path) => {
                f.write_str(&Vec::from_iter(names.iter().map(Name::to_string)).join("."))?;
                path
            }
            Place::Hole(names) => {
                names.iter().try_for_each(|name| write!(f, "{name}."))?;
                return f.write_str("?");
            }
        };
        path.iter().try_for_each(|i| write!(f, ".{i}"))
    }
}

impl FromStr for Place {
    type Err = Error;

    fn from_str(text: &str) -> Result<Place> {
        let mut lexer = Lexer::new(text)?;
        let place = Place::read(&mut lexer)?;
        lexer.end().map(|()| place)
    }
}

impl Place {
    pub(super) fn read(lexer: &mut Lexer) -> Result<Place> {
        let help = "a place is `.`, a path such as `.0.1`, a binder such as `map`, `map.l` or \
                    `map.0`, the next hole `?`, or `LINE:COLUMN`";
        Place::read_plainly(lexer).map_err(|error| error.help(help))
    }

    fn read_plainly(lexer: &mut Lexer) -> Result<Place> {
        let (mut names, mut path) = (Vec::new(), Vec::new());
        match lexer.token {
            Token::Integer => {
                let line = lexer.number("a line")?;
                lexer.expect(":")?;
                return Ok(Place::Position(line as usize, lexer.number("a column")? as usize));
            }
            Token::Symbol(".") => {
                lexer.advance()?;
                if lexer.token == Token::Integer && lexer.is_attached() {
                    path.push(lexer.number("a child's number")? as usize);
                }
            }
            Token::Symbol("?") => return Place::read_hole(lexer, names),
            _ => names.push(lexer.name("a place")?),
        }
        while lexer.is(".") && lexer.is_attached() {
            lexer.advance()?;
            if !lexer.is_attached() {
                return Err(lexer.expected("a child's number right after the dot"));
            }
            match lexer.token {
                _ if names.is_empty() || !path.is_empty() => {}
                Token::Symbol("?") => return Place::read_hole(lexer, names),
                Token::Word(_) => {
                    names.push(lexer.name("a binder")?);
                    continue;
                }
                _ => {}
            }
            path.push(lexer.number("a child's number")? as usize);
        }
        Ok(Place::under(&names, path))
    }

    fn read_hole(lexer: &mut Lexer, names: Vec<Name>) -> Result<Place> {
        lexer.advance()?;
        match lexer.is(".") && lexer.is_attached() {
            true => Err(lexer.expected("the end of the place, since a hole has no children")),
            false => Ok(Place::Hole(names)),
        }
    }

    /// Child numbers from the binder that `names` lead to, or with no names from the root.
    pub(super) fn under(names: &[Name], path: Vec<usize>) -> Place {
        match names {
            [] => Place::Path(path),
            [name] => Place::Binder(*name, path),
            _ => Place::Qualified(names.to_vec(), path),
        }
    }

    /// The names and the child numbers of a place that [`Place::under`] gives.
    pub(super) fn names_and_path(&self) -> (&[Name], &[usize]) {
        match self {
            Place::Path(path) => (&[], path),
            Place::Binder(name, path) => (std::slice::from_ref(name), path),
            Place::Qualified(names, path) => (names, path),
            Place::Position(..) | Place::Node(_) | Place::Hole(_) => (&[], &[]),
        }
    }
}
