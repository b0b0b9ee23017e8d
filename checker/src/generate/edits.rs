//! Random commands, of every kind.

use pantograph_spec::{Binder, Command, FormId, Head, Place, Term};

use super::{Generator, places};

/// Text that leaves its types to inference, and so makes and solves unknowns.
const OPEN_CONTEXTS: [&str; 7] =
    ["fun x => @", "@ ?", "? @", "let f = @ in f ?", "let x = ? in @", "@ + 1", "? == @"];
const OPEN_TERMS: [&str; 5] = ["fun x => x", "? ?", "1", "let x = ? in x", "fun f => f ? ?"];

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Insert,
    Delete,
    Annotate,
    Retype,
    Fill,
    Replace,
    Erase,
    Rename,
    Clip,
    Paste,
    Move,
    Swap,
    Undo,
    Redo,
}

/// The three edits of §5.3 have most of the weight. `replace` is left to sessions.
const KINDS: [(usize, Kind); 13] = [
    (22, Kind::Insert),
    (16, Kind::Delete),
    (24, Kind::Annotate),
    (4, Kind::Retype),
    (5, Kind::Fill),
    (1, Kind::Erase),
    (2, Kind::Rename),
    (7, Kind::Clip),
    (1, Kind::Paste),
    (8, Kind::Move),
    (4, Kind::Swap),
    (3, Kind::Undo),
    (1, Kind::Redo),
];

type Spot<'t> = (Vec<usize>, &'t Term);

impl Generator<'_> {
    /// A command for `program`, with paths for places. Most are accepted; a few are not, such as
    /// an `undo` with nothing to undo.
    pub fn command(&mut self, program: &Term) -> Command {
        self.next_var = program.fresh_var().0;
        let spots = places(program);
        loop {
            let pastes = std::mem::take(&mut self.has_clipped) && !self.one_in(5);
            let kind = if pastes { Some(Kind::Paste) } else { self.weighted(KINDS.into_iter()) };
            if let Some(command) = kind.and_then(|kind| self.command_of(kind, program, &spots)) {
                return command;
            }
        }
    }

    /// A command of one kind, if the program has a place for it.
    pub(super) fn command_among(&mut self, kind: Kind, program: &Term) -> Option<Command> {
        self.next_var = program.fresh_var().0;
        self.command_of(kind, program, &places(program))
    }

    /// `None` if the program has no place for this kind.
    fn command_of(&mut self, kind: Kind, program: &Term, spots: &[Spot]) -> Option<Command> {
        let (path, term) = self.weighted(spots.iter().map(|spot @ (path, term)| {
            let suits = match kind {
                Kind::Annotate | Kind::Retype => term.form().is_some_and(FormId::is_annotated),
                Kind::Fill => term.is(FormId::HOLE),
                Kind::Rename => !term.binders.is_empty(),
                Kind::Delete | Kind::Move | Kind::Swap => !path.is_empty(),
                _ => true,
            };
            (usize::from(suits), spot)
        }))?;
        let place = Place::Path(path.clone());
        // A selection ends at `path` and starts a few steps above it.
        let steps = 1 + self.below(4).saturating_sub(1);
        let outer = &path[..path.len().saturating_sub(steps)];
        let start = Place::Path(outer.to_vec());
        Some(match kind {
            Kind::Insert => Command::Insert(place, self.context(program, path, term)?),
            Kind::Delete => Command::Delete(start, place),
            Kind::Annotate => {
                Command::Annotate(place, self.diff(&term.binders[0].ty, 2).to_string())
            }
            Kind::Retype if self.one_in(8) => Command::Retype(place, "? -> ?".into()),
            Kind::Retype => {
                Command::Retype(place, self.diff(&term.binders[0].ty, 2).target().to_string())
            }
            Kind::Fill => Command::Fill(place, self.filling(program, path, term)?),
            Kind::Replace => Command::Replace(place, self.filling(program, path, term)?),
            Kind::Erase => Command::Erase(place),
            Kind::Rename => {
                Command::Rename(place, Some(self.below(term.binders.len())), self.name())
            }
            Kind::Clip => {
                self.has_clipped = true;
                let selects = !path.is_empty() && !self.one_in(3);
                let (first, second) = if selects { (start, Some(place)) } else { (place, None) };
                (if self.one_in(2) { Command::Cut } else { Command::Copy })(first, second)
            }
            Kind::Paste => Command::Paste(place),
            Kind::Move => {
                // Along one spine, a move reorders parameters or arguments.
                let (to, _) = self.weighted(spots.iter().map(|spot @ (to, _)| {
                    let on_spine = outer.starts_with(to) || to.starts_with(path);
                    let is_end = to == path || to == outer;
                    (
                        if on_spine && !is_end { 8 } else { usize::from(!to.starts_with(outer)) },
                        spot,
                    )
                }))?;
                Command::Move(start, place, Place::Path(to.clone()))
            }
            Kind::Swap => {
                let apart = |other: &[usize]| !other.starts_with(path) && !path.starts_with(other);
                let others = spots.iter().map(|(other, _)| (usize::from(apart(other)), other));
                Command::Swap(place, Place::Path(self.weighted(others)?.clone()))
            }
            Kind::Undo => Command::Undo,
            Kind::Redo => Command::Redo,
        })
    }

    pub(super) fn context(
        &mut self,
        program: &Term,
        path: &[usize],
        term: &Term,
    ) -> Option<String> {
        if self.one_in(12) {
            return self.pick(&OPEN_CONTEXTS).map(|text| text.to_string());
        }
        let mut scope = self.scope(program, path);
        let mut context = Term::leaf(Head::Slot, term.ty.clone());
        for _ in 0..1 + self.below(4).saturating_sub(1) {
            context = self.wrap(&mut scope, &context)?;
        }
        Some(self.text(&scope, &context))
    }

    fn filling(&mut self, program: &Term, path: &[usize], hole: &Term) -> Option<String> {
        if self.one_in(6) {
            return self.pick(&OPEN_TERMS).map(|text| text.to_string());
        }
        let mut scope = self.scope(program, path);
        // A term of another type needs hole arguments, an error boundary or a solved unknown.
        let ty = if self.one_in(2) { hole.ty.clone() } else { self.familiar_type(&scope) };
        let size = 1 + self.below(5);
        let term = self.term(&mut scope, &ty, size);
        Some(self.text(&scope, &term))
    }

    fn scope(&self, mut term: &Term, path: &[usize]) -> Vec<Binder> {
        let mut scope = Vec::new();
        for &i in path {
            scope.extend(term.binders_over(i, self.language).cloned());
            term = &term.children[i];
        }
        scope
    }

    fn text(&mut self, scope: &[Binder], term: &Term) -> String {
        let text = self.language.printer().one_line().in_scope(scope).print(term).text;
        if self.one_in(16) { format!("/* new */ {text}") } else { text }
    }
}
