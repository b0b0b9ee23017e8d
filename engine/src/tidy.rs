//! The `tidy` repair, at just the nodes that a command wrote and the two above each.

use pantograph_spec::limits::deep;

use crate::arena::{Arena, NONE, Tag};

#[derive(Clone, Copy)]
enum Idle {
    /// `{ { t : A / B } : B / C }`.
    Nested,
    /// `{ t : A / A }` or `f ~?`.
    Empty,
    /// `f ? ~a` or `f ~a ?`: the application, and the commented one.
    Displaced(u32, u32),
}

impl Arena {
    /// `f ~?` stays if its hole is `spared`, until the next time.
    pub(crate) fn tidy(&mut self, spared: u32) {
        if self.marks > 0 {
            self.new_arguments.sort_unstable();
        }
        let formerly_spared = std::mem::replace(&mut self.header.spared, spared);
        if self.is_live(formerly_spared) {
            self.tidy_at(self.cell(formerly_spared).parent);
        }
        if !std::mem::replace(&mut self.header.is_tidy, true) {
            (0..self.untidy.len()).for_each(|i| self.tidy_at(self.untidy[i]));
        }
        // Tidying writes too, so the journal grows until nothing is left to do.
        for i in 0.. {
            let Some(mut node) = self.written(i).filter(|_| self.marks > 0) else { return };
            for _ in 0..3 {
                self.tidy_at(node);
                node = if self.is_live(node) { self.cell(node).parent } else { break };
            }
        }
    }

    pub(crate) fn is_untidy(&self, node: u32) -> bool {
        self.idle(node).is_some()
    }

    #[inline]
    fn tidy_at(&mut self, node: u32) {
        match self.is_live(node).then(|| self.idle(node)).flatten() {
            None => {}
            Some(_) if self.is_parked(node) => {}
            // Deleting a parameter leaves this at each call, with nothing below it to look at.
            Some(Idle::Empty) if self.cell(self.cell(node).first).first == NONE => {
                _ = self.unwrap(node)
            }
            Some(_) => self.settle(node),
        }
    }

    /// Tidies a node, after those below it whose fate could change its own.
    fn settle(&mut self, mut node: u32) {
        loop {
            let tag = self.cell(node).tag;
            let matters = |child: Tag| child.is_mark() || (child == Tag::APP && tag.is_mark());
            if !tag.is_mark() && tag != Tag::APP {
                return;
            }
            for child in [self.cell(node).first, self.second(node)] {
                if child != NONE && matters(self.cell(child).tag) {
                    deep(|| self.settle(child));
                }
            }
            match self.idle(node) {
                None => return,
                Some(Idle::Nested) => _ = self.unwrap(self.cell(node).first),
                // What takes its place has been settled.
                Some(Idle::Empty) => {
                    self.unwrap(node);
                    return;
                }
                Some(Idle::Displaced(app, commented)) => node = self.restore(app, commented),
            }
        }
    }

    #[inline]
    fn idle(&self, node: u32) -> Option<Idle> {
        let cell = self.cell(node);
        if !cell.tag.is_mark() && cell.tag != Tag::APP {
            return None;
        }
        let first = self.cell(cell.first);
        let fills = |app: u32, commented: u32| {
            let (hole, argument) = (self.second(app), self.second(commented));
            let fits = self.cell(hole).ty == self.cell(argument).ty
                && self.new_arguments.binary_search(&hole).is_ok();
            fits.then_some(Idle::Displaced(app, commented))
        };
        match (cell.tag, first.tag) {
            (Tag::ERROR, Tag::ERROR) => Some(Idle::Nested),
            (Tag::ERROR, _) => (first.ty == cell.ty).then_some(Idle::Empty),
            (Tag::COMMENTED, _) if self.cell(first.next).tag == Tag::HOLE => {
                (first.next != self.header.spared).then_some(Idle::Empty)
            }
            (Tag::COMMENTED, Tag::APP) => fills(cell.first, node),
            (Tag::APP, Tag::COMMENTED) => fills(node, cell.first),
            _ => None,
        }
    }

    /// Gives the application the commented argument in place of its hole.
    fn restore(&mut self, app: u32, commented: u32) -> u32 {
        let (hole, argument) = (self.second(app), self.second(commented));
        // Either of the two may be the outer one.
        [commented, app, commented, hole].into_iter().for_each(|node| self.hand_down(node));
        self.moves(app);
        self.supplant(commented, self.cell(commented).first);
        self.supplant(hole, argument);
        self.absorb(argument, hole);
        self.absorb(app, commented);
        app
    }
}
