//! What each command does by its sentence in `docs/editing.md`, as plain surgery on a tree. The
//! marks and the other changes that then make the types fit are left to `pairing`.

use pantograph_spec::{Command, FormId, Head, Language, Name, Place, Term};
use rustc_hash::FxHashMap;

use super::clipboard::Clipboard;
use super::comments::keep_edges;
use super::scan::Scan;
use super::sketch::{Identity, Origin, Part, Sketch};

/// The name of the free variable that stands for `@` while a command's text is read.
const SLOT: &str = "the slot";

/// What a cut or a copy took: the parts of a program from `top` down to `hole`.
#[derive(Clone)]
pub(super) struct Clip {
    pub program: Sketch,
    pub top: usize,
    pub hole: Option<usize>,
}

/// The result that the manual promises.
pub(super) struct Expected {
    pub sketch: Sketch,
    /// The part that stands where the command did its work.
    pub focus: usize,
    /// The context that the command took out of the program: its outer and its inner part.
    pub taken: Option<(usize, usize)>,
}

/// A program, and what else it takes to say what a command does to it.
pub(super) struct Surgeon<'a> {
    pub language: &'a Language,
    pub before: &'a Sketch,
    pub clipboard: &'a Clipboard,
    pub identities: &'a mut Identity,
}

/// The part at a place.
pub(super) fn find(sketch: &Sketch, place: &Place) -> Option<usize> {
    match place {
        Place::Path(path) => sketch.descend(sketch.root, path),
        Place::Binder(name, path) => {
            let named = |&part: &usize| {
                let binders = sketch[part].node.binders.iter();
                binders.filter(|binder| binder.name == *name).map(move |_| part)
            };
            let [only] = Vec::from_iter(sketch.live().iter().flat_map(named))[..] else {
                return None;
            };
            sketch.descend(only, path)
        }
        Place::Node(id) => sketch.parts.iter().position(|part| part.node.id == Some(*id)),
        _ => None,
    }
}

impl Surgeon<'_> {
    /// `None` if the manual does not allow the command.
    pub fn expect(&mut self, command: &Command) -> Option<Expected> {
        let before = self.before;
        let at = |place| find(before, place);
        let context =
            |outer, inner| at(outer).zip(at(inner)).filter(|&(o, i)| before.contains(o, i));
        let (mut sketch, mut taken) = (before.clone(), None);
        let focus = match command {
            Command::Insert(place, text) => {
                let place = at(place)?;
                put(&mut sketch, place, &self.read(place, text)?, Origin::Written)
            }
            Command::Fill(place, _) if !before[at(place)?].is(FormId::HOLE) => return None,
            Command::Fill(place, text) | Command::Replace(place, text) => {
                let old = at(place)?;
                let new = put(&mut sketch, old, &self.read(old, text)?, Origin::Written);
                keep_edges(&mut sketch, old, new)
            }
            Command::Delete(outer, inner) | Command::Cut(outer, Some(inner)) => {
                let (outer, inner) = *taken.insert(context(outer, inner)?);
                sketch.exchange(&[(outer, inner)]);
                inner
            }
            Command::Cut(place, None) => erase(&mut sketch, at(place)?),
            Command::Erase(place) => {
                let hole = erase(&mut sketch, at(place)?);
                keep_edges(&mut sketch, at(place)?, hole)
            }
            Command::Copy(outer, inner) => context(outer, inner.as_ref().unwrap_or(outer))?.0,
            Command::Annotate(place, _) | Command::Retype(place, _) => at(place)
                .filter(|&part| before[part].is(FormId::FUN) || before[part].is(FormId::LET))?,
            Command::Rename(place, number, name) => {
                rename(&mut sketch, binder_at(before, place, *number)?, *name)?
            }
            Command::Paste(_) if self.clipboard.restores(before, command) => {
                sketch = self.clipboard.clip.as_ref()?.program.restored();
                sketch.root
            }
            Command::Paste(place) => self.paste(&mut sketch, at(place)?)?,
            Command::Move(outer, inner, to) => {
                let (outer, inner) = *taken.insert(context(outer, inner)?);
                relocate(&mut sketch, outer, inner, at(to)?)?
            }
            Command::Swap(a, b) => swap(&mut sketch, at(a)?, at(b)?)?,
            _ => return None,
        };
        Some(Expected { sketch, focus, taken })
    }

    fn paste(&mut self, sketch: &mut Sketch, place: usize) -> Option<usize> {
        let mut clip = self.clipboard.clip.clone()?;
        let parts = clip.program.under(clip.top, clip.hole);
        let own = Vec::from_iter(parts.iter().flat_map(|&part| clip.program[part].binders.clone()));
        if self.clipboard.has_just_cut() && clip.hole.is_some() {
            // The variables that the cut has freed go back to their own binders.
            for old in
                clip.program.parts.iter().filter(|p| p.target.is_some_and(|t| own.contains(&t)))
            {
                let freed = sketch.parts.iter_mut().find(|part| part.node.id == old.node.id);
                freed.into_iter().for_each(|part| part.target = old.target);
            }
        } else {
            clip.program
                .identify(&own.into_iter().map(|old| (old, self.identities.fresh())).collect());
        }
        let pasted = put(sketch, place, &clip, Origin::Pasted);
        Some(if clip.hole.is_none() { keep_edges(sketch, place, pasted) } else { pasted })
    }

    /// "Text in a command is read in the scope of its place": here, as the body of a function that
    /// has that scope for its parameters.
    fn read(&mut self, place: usize, text: &str) -> Option<Clip> {
        let mut scope = self.before.upwards().scope(self.language, place);
        scope.reverse();
        let mut source = String::new();
        for bound in &scope {
            source += &format!("fun {} : {} => ", bound.binder.name, bound.binder.ty);
        }
        let (scan, slot) = (Scan::of(text), Name::new(SLOT));
        let mut body = text.to_owned();
        if let Some(i) = (0..scan.tokens.len()).find(|&i| scan.token(i) == "@") {
            body.replace_range(scan.tokens[i].clone(), &format!("(${slot})"));
        }
        let term = self.language.read_marked(&format!("{source}{body}")).ok()?.term;
        let mut program = Sketch::of(self.language, &term, self.identities);
        let image: FxHashMap<Identity, Identity> =
            scope.iter().enumerate().map(|(i, b)| (program[i].binders[0], b.identity)).collect();
        program.identify(&image);
        let hole = program.parts.iter().position(|part| part.node.head == Head::Free(slot));
        Some(Clip { program, top: scope.len(), hole })
    }
}

/// Wraps the term at `place` in a context, or replaces it with a term.
fn put(sketch: &mut Sketch, place: usize, clip: &Clip, origin: Origin) -> usize {
    // No part has this number, so it keeps the place while the new parts come to hold the old.
    let marker = usize::MAX;
    sketch.exchange(&[(place, marker)]);
    let top = sketch.graft(&clip.program, clip.top, clip.hole.map(|hole| (hole, place)), origin);
    sketch.exchange(&[(marker, top)]);
    top
}

fn erase(sketch: &mut Sketch, place: usize) -> usize {
    let (node, hole) = (Term::hole(sketch[place].node.ty.clone()), sketch.parts.len());
    let (binders, remarks, children) = Default::default();
    sketch.parts.push(Part {
        node,
        origin: Origin::Written,
        binders,
        target: None,
        remarks,
        children,
    });
    sketch.exchange(&[(place, hole)]);
    hole
}

/// "The binder at a place, or that of the variable there. Where a node has several, name one, or
/// give its number."
fn binder_at(sketch: &Sketch, place: &Place, number: Option<usize>) -> Option<Identity> {
    let part = &sketch[find(sketch, place)?];
    let number = match (number, place) {
        (Some(number), _) => number,
        (None, Place::Binder(name, path)) if path.is_empty() => {
            part.node.binders.iter().position(|binder| binder.name == *name)?
        }
        (None, _) if part.binders.len() == 1 => 0,
        (None, _) => return part.target,
    };
    part.binders.get(number).copied()
}

/// Gives the part that binds. "A binder named `_` cannot be referred to."
fn rename(sketch: &mut Sketch, identity: Identity, name: Name) -> Option<usize> {
    if name.is_blank() && sketch.parts.iter().any(|part| part.target == Some(identity)) {
        return None;
    }
    let binding = sketch.parts.iter().position(|part| part.binders.contains(&identity))?;
    let part = &mut sketch.parts[binding];
    let number = part.binders.iter().position(|&other| other == identity)?;
    part.node = part.node.clone().with(|node| node.binders[number].name = name);
    Some(binding)
}

/// "Cuts a context and pastes it." The places name the program before the command.
fn relocate(sketch: &mut Sketch, outer: usize, inner: usize, to: usize) -> Option<usize> {
    let to = if to == outer { inner } else { to };
    if sketch.under(outer, Some(inner)).contains(&to) {
        return None;
    }
    let clip = Clip { program: sketch.clone(), top: outer, hole: Some(inner) };
    sketch.exchange(&[(outer, inner)]);
    Some(put(sketch, to, &clip, Origin::Moved))
}

/// "Exchanges two terms, neither inside the other."
fn swap(sketch: &mut Sketch, a: usize, b: usize) -> Option<usize> {
    if sketch.contains(a, b) || sketch.contains(b, a) {
        return None;
    }
    for part in [a, b].map(|top| sketch.under(top, None)).concat() {
        sketch.parts[part].origin = Origin::Moved;
    }
    sketch.exchange(&[(a, b), (b, a)]);
    Some(a)
}
