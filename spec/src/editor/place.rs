//! Places: how a command names a node.

use std::fmt;
use std::str::FromStr;

use super::{Document, Editor};
use crate::error::brief;
use crate::text::lexer::{Lexer, Token};
use crate::{Error, ErrorKind, Name, NodeId, Result};

/// A path of up to this many steps is easier to read than a binder's name and a path from it.
const SHORT_PATH: usize = 24;
/// [`Editor::place_of`] gives up here, so that a report stays linear in the number of changes.
const LONGEST_PATH: usize = 512;

/// A way to name a node.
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
        let help = "a place is `.`, a path such as `.0.1`, a binder such as `map` or `map.0`, or `LINE:COLUMN`";
        Place::read_plainly(lexer).map_err(|error| error.help(help))
    }

    fn read_plainly(lexer: &mut Lexer) -> Result<Place> {
        let (mut name, mut path) = (None, Vec::new());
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
            _ => name = Some(lexer.name("a place")?),
        }
        while lexer.is(".") && lexer.is_attached() {
            lexer.advance()?;
            if !lexer.is_attached() {
                return Err(lexer.expected("a child's number right after the dot"));
            }
            path.push(lexer.number("a child's number")? as usize);
        }
        Ok(if let Some(name) = name { Place::Binder(name, path) } else { Place::Path(path) })
    }
}

fn fault(message: String) -> Error {
    Error::new(ErrorKind::Place, message)
}

impl<D: Document + ?Sized> Editor<D> {
    /// The node at a place.
    pub fn find(&self, place: &Place) -> Result<NodeId> {
        let (mut node, path) = match place {
            Place::Path(path) => (self.document.root(), path),
            Place::Binder(name, path) => (self.binder_named(*name)?.0, path),
            Place::Position(line, column) => return self.loaded_at(*line, *column),
            Place::Node(node) if self.document.has(*node) => return Ok(*node),
            Place::Node(_) => return Err(fault("that node is no longer in the program".into())),
        };
        for (depth, &i) in path.iter().enumerate() {
            node = self.document.child(node, i).ok_or_else(|| {
                let layer = self.document.layer(node);
                let reached = match place {
                    Place::Binder(name, _) => Place::Binder(*name, path[..depth].to_vec()),
                    _ => Place::Path(path[..depth].to_vec()),
                };
                let (reached, shown) = (brief(reached), brief(self.language().show(&layer)));
                fault(format!("there is no term at `{}`", brief(place))).help(
                    match layer.children.len() {
                        0 => format!("`{reached}` is `{shown}`, which has no children"),
                        1 => format!("`{reached}` is `{shown}`, whose only child is 0"),
                        count => format!(
                            "`{reached}` is `{shown}`, whose children are 0 to {}",
                            count - 1
                        ),
                    },
                )
            })?;
        }
        Ok(node)
    }

    /// The only binder with this name: its node, and its number there.
    pub(super) fn binder_named(&self, name: Name) -> Result<(NodeId, usize)> {
        const LISTED: usize = 10;
        let binders = self.document.binders_named(name, LISTED + 1);
        if let [only] = binders[..] {
            return Ok(only);
        }
        if binders.is_empty() {
            let program = self.program();
            let names = program
                .subterms()
                .flat_map(|term| &term.binders)
                .map(|binder| binder.name.as_str());
            return Err(
                fault(format!("nothing binds `{}`", brief(name))).suggest(name.as_str(), names)
            );
        }
        let mut nodes: Vec<NodeId> = binders.iter().take(LISTED).map(|(node, _)| *node).collect();
        nodes.sort();
        let describe = |&node: &NodeId| match (self.place_of(node), self.position_of(node)) {
            (Some(place), Some((line, column))) => format!("`{}` ({line}:{column})", brief(place)),
            (None, Some((line, column))) => format!("`{line}:{column}`"),
            _ => format!("`{}`", brief(Place::Path(self.path_of(node)))),
        };
        let listed = nodes.iter().map(describe).collect::<Vec<_>>().join(", ");
        let more = if binders.len() > LISTED { " and more" } else { "" };
        let error = fault(format!("`{}` is ambiguous: it is bound at {listed}{more}", brief(name)));
        Err(error.help("use one of these places"))
    }

    fn loaded_at(&self, line: usize, column: usize) -> Result<NodeId> {
        let index = self.lines.offset(line, column).and_then(|offset| {
            let started = self.spans.partition_point(|span| span.start <= offset);
            self.spans[..started].iter().rposition(|span| offset < span.end)
        });
        let node =
            index.ok_or_else(|| fault(format!("the file has no term at {line}:{column}")))?;
        let gone =
            || fault(format!("an earlier command removed the term that was at {line}:{column}"));
        Some(NodeId(node as u32)).filter(|&node| self.document.is_loaded(node)).ok_or_else(gone)
    }

    /// The child numbers from the root to a node.
    pub fn path_of(&self, node: NodeId) -> Vec<usize> {
        let steps = self.document.has(node).then(|| self.ancestors(node));
        let mut path: Vec<usize> = steps.into_iter().flatten().map(|(_, i)| i).collect();
        path.reverse();
        path
    }

    /// A short place for a node, as a script would write it. `None` for a node that is gone, or
    /// hundreds of levels deep with no uniquely named binder near.
    pub fn place_of(&self, node: NodeId) -> Option<Place> {
        self.document.has(node).then_some(())?;
        let within = |steps: usize| {
            self.ancestors(node).nth(steps).is_none().then(|| Place::Path(self.path_of(node)))
        };
        let by_binder = || {
            let (mut path, mut at) = (Vec::new(), node);
            while path.len() < SHORT_PATH {
                let layer = self.document.layer(at);
                if let Some(binder) =
                    layer.binders.iter().find(|b| self.document.binders_named(b.name, 2).len() == 1)
                {
                    return Some(Place::Binder(binder.name, path));
                }
                let (parent, i) = self.document.parent(at)?;
                path.insert(0, i);
                at = parent;
            }
            None
        };
        within(SHORT_PATH).or_else(by_binder).or_else(|| within(LONGEST_PATH))
    }

    /// The line and column where a node started in the text as it was loaded, if it was there.
    pub fn position_of(&self, node: NodeId) -> Option<(usize, usize)> {
        let span = self.spans.get(node.0 as usize).filter(|_| self.document.is_loaded(node))?;
        Some(self.lines.position(span.start))
    }
}
