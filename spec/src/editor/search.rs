//! From a place to its node, and back.

use super::{Document, Editor, Place};
use crate::error::brief;
use crate::{Error, ErrorKind, Name, NodeId, Result};

/// A path of up to this many steps is easier to read than a binder's name and a path from it.
const SHORT_PATH: usize = 24;
/// [`Editor::place_of`] gives up here, so that a report stays linear in the number of changes.
const LONGEST_PATH: usize = 512;
/// The most binders that a message lists.
const LISTED: usize = 10;

fn fault(message: String) -> Error {
    Error::new(ErrorKind::Place, message)
}

impl<D: Document + ?Sized> Editor<D> {
    /// The node at a place.
    pub fn find(&self, place: &Place) -> Result<NodeId> {
        let (names, path) = match place {
            Place::Position(line, column) => return self.loaded_at(*line, *column),
            Place::Node(node) if self.document.has(*node) => return Ok(*node),
            Place::Node(_) => return Err(fault("that node is no longer in the program".into())),
            Place::Hole(names) => return self.next_hole(names),
            _ => place.names_and_path(),
        };
        let mut node = self.binder_named(names)?.map_or(self.document.root(), |(node, _)| node);
        for (depth, &i) in path.iter().enumerate() {
            node = self.document.child(node, i).ok_or_else(|| {
                let layer = self.document.layer(node);
                let reached = Place::under(names, path[..depth].to_vec());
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

    /// The binder that a qualified name leads to: its node, and its number there.
    pub(super) fn binder_named(&self, names: &[Name]) -> Result<Option<(NodeId, usize)>> {
        let mut found = None;
        for (i, &name) in names.iter().enumerate() {
            let binders = match found {
                None => self.document.binders_named(name, LISTED + 1),
                Some(outer) => {
                    let inside = self.definition(outer);
                    let mut all = self.document.binders_named(name, usize::MAX);
                    all.retain(|&(node, _)| self.document.contains(inside, node));
                    all.sort();
                    all
                }
            };
            found = Some(match binders[..] {
                [only] => only,
                [] => return Err(self.unbound(&names[..i], name, found)),
                _ => return Err(self.ambiguous(Place::under(&names[..=i], vec![]), &binders)),
            });
        }
        Ok(found)
    }

    /// What a name qualifies: the first child that it is in scope in. For a `let`, that is the term
    /// that it defines.
    fn definition(&self, (node, binder): (NodeId, usize)) -> NodeId {
        let form = self.language().form(self.document.bare(node).form().expect("it binds"));
        let child = form.premises.iter().position(|premise| premise.binders.contains(&binder));
        child.and_then(|i| self.document.child(node, i)).expect("a binder has a premise")
    }

    fn next_hole(&self, names: &[Name]) -> Result<NodeId> {
        let outer = self.binder_named(names)?.map(|binder| self.definition(binder));
        self.document.first_hole(outer.unwrap_or(self.document.root())).ok_or_else(|| match outer {
            Some(_) => fault(format!("`{}` has no hole", brief(Place::under(names, vec![])))),
            None => fault("the program has no hole".into()),
        })
    }

    fn unbound(&self, qualifiers: &[Name], name: Name, outer: Option<(NodeId, usize)>) -> Error {
        let inside = outer.map_or(self.document.root(), |binder| self.definition(binder));
        let term = self.document.term(inside);
        let names = term.subterms().flat_map(|it| &it.binders).map(|it| it.name.as_str());
        let whereabouts =
            outer.map(|_| format!(" in `{}`", brief(Place::under(qualifiers, vec![]))));
        let message = format!("nothing{} binds `{}`", whereabouts.unwrap_or_default(), brief(name));
        fault(message).suggest(name.as_str(), names)
    }

    fn ambiguous(&self, name: Place, binders: &[(NodeId, usize)]) -> Error {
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
        error.help("use one of these places, or put the name of a definition first, as in `map.l`")
    }

    fn loaded_at(&self, line: usize, column: usize) -> Result<NodeId> {
        let index = self.lines.offset(line, column).and_then(|offset| {
            let started = match self.are_spans_sorted {
                true => self.spans.partition_point(|span| span.start <= offset),
                false => self.spans.len(),
            };
            self.spans[..started].iter().rposition(|span| (span.start..span.end).contains(&offset))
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
