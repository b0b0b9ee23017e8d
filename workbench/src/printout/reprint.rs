//! The printout of an editor's program. After a command, only the sections whose text or types it
//! may have changed are printed again.

use std::sync::Arc;

use pantograph_engine::AnyEditor;
use pantograph_spec::{Language, Name, NodeId, Term, limits};

use super::section::{Counts, Section};
use super::stretch::{Cutter, Stretch};
use super::surroundings::Surroundings;
use super::upheaval::Upheaval;
use super::{Placed, Printout};
use crate::Host;

/// Smaller sections would print less for an edit, and leave more of them to step over.
const SECTION_NODES: usize = 256;
/// A longer program may be past the printer's limit on all its types together, which only a whole
/// print can tell. Each constructor takes a byte, and a section is printed with one type more.
const MOST_BYTES: usize = limits::ANNOTATIONS - 2 * limits::TYPE_SIZE;
/// From this many sections on, a second thread is worth starting.
const SHARED_FROM: usize = 8;

/// A section of the new printout.
enum Planned {
    /// The one with this number in the old printout.
    Kept(usize),
    Fresh(Box<Stretch>),
}

struct Reprint<'a> {
    host: &'a dyn Host,
    editor: &'a AnyEditor,
    cutter: Cutter<'a>,
    old: &'a Printout,
}

impl Printout {
    pub fn of_program(host: &dyn Host, editor: &AnyEditor) -> Printout {
        Printout::blank(editor.language()).reprinted(host, editor, &[])
    }

    /// The printout after the editor's last command, of which this is the one before.
    pub fn after_command(&self, host: &dyn Host, editor: &AnyEditor) -> Printout {
        if self.total.bytes > MOST_BYTES {
            return whole(host, editor);
        }
        // A constructor's name is in the text of its uses, and a variable may have to skip it.
        if !constructors(&self.language).eq(constructors(editor.language())) {
            return Printout::of_program(host, editor);
        }
        let mut is_intact = vec![true; self.sections.len()];
        is_intact[0] = self.language.shares_declarations(editor.language());
        for id in editor.document().touched(false) {
            let Some((number, node)) = self.address(id) else { continue };
            // A change of the program's type reaches every link of the chain, but not their text.
            let section = &self.sections[number].section;
            let reads_as_before =
                || is_same_link(&section.entries[node].term, &editor.document().layer(id));
            if !(section.runs_on(node) && reads_as_before()) {
                // The comments above a section's first `let` are text of the section before.
                let from = if node == 0 { number.saturating_sub(1) } else { number };
                is_intact[from..=number].fill(false);
            }
        }
        self.reprinted(host, editor, &is_intact)
    }

    fn reprinted(&self, host: &dyn Host, editor: &AnyEditor, is_intact: &[bool]) -> Printout {
        let reprint = Reprint { host, editor, cutter: Cutter::new(editor), old: self };
        reprint.run(is_intact).unwrap_or_else(|| whole(host, editor))
    }
}

fn constructors(language: &Language) -> impl Iterator<Item = Name> {
    language.data_types().iter().flat_map(|it| &it.constructors).map(|it| it.name)
}

/// Whether a `let` is as it was, apart from its type and from what is inside its children.
fn is_same_link(old: &Term, new: &Term) -> bool {
    let [old_remarks, new_remarks] = [old, new].map(|term| term.remarks());
    (&old.head, &old.binders, old.breaks) == (&new.head, &new.binders, new.breaks)
        && old.children.iter().zip(&new.children).all(|(old, new)| old.id == new.id)
        && old_remarks.as_ref().map(Arc::as_ptr) == new_remarks.as_ref().map(Arc::as_ptr)
}

/// The program as one section.
fn whole(host: &dyn Host, editor: &AnyEditor) -> Printout {
    let section = Section::in_scope(editor.language(), Stretch::whole(editor.program()), &[]);
    host.has_printed(section.entries.len());
    let mut printout = Printout::blank(editor.language());
    printout.directory.add(&section);
    printout.push_new(section);
    printout
}

impl Reprint<'_> {
    /// `None` if the program has to be printed whole.
    fn run(&self, is_intact: &[bool]) -> Option<Printout> {
        let mut plan = self.follow_chain(is_intact);
        for i in self.disturbed(&plan)? {
            let Stretch { term, next, .. } = self.stretch(&plan[i]);
            let again = self.cutter.take(term.id?, |node, _| Some(node) == *next);
            plan[i] = Planned::Fresh(again.into());
        }
        let fresh = Vec::from_iter((0..plan.len()).filter(|&i| plan[i].kept().is_none()));
        let surroundings = self.surroundings(&plan, &fresh)?;
        let order = Vec::from_iter(plan.iter().map(Planned::kept));
        let stretches = plan.into_iter().filter_map(|planned| match planned {
            Planned::Fresh(stretch) => Some(*stretch),
            Planned::Kept(_) => None,
        });
        let mut printed = self.print(stretches.zip(surroundings).collect())?.into_iter();

        let mut new = Printout::blank(self.editor.language());
        new.directory = self.old.directory.clone();
        new.starts.reserve(order.len());
        for kept in order {
            if let Some(number) = kept {
                new.push(self.old.sections[number].clone());
            } else {
                let section = printed.next()?;
                self.host.has_printed(section.entries.len());
                new.directory.add(&section);
                new.push_new(section);
            }
        }
        (new.total.bytes <= MOST_BYTES).then_some(new)
    }

    /// Walks down the chain of definitions, and jumps over each intact section that it comes to.
    /// Those that are kept stay in their old order.
    fn follow_chain(&self, is_intact: &[bool]) -> Vec<Planned> {
        let (mut plan, mut passed) = (Vec::with_capacity(is_intact.len()), 0);
        let (root, size) =
            (self.editor.document().root(), self.host.section_nodes().unwrap_or(SECTION_NODES));
        let mut next = Some(root);
        while let Some(start) = next {
            let intact_at = |node: NodeId| {
                let number = *self.old.starts.get(&node)?;
                let stays_in_place = number >= passed && (number == 0) == (node == root);
                (is_intact[number] && stays_in_place).then_some(number)
            };
            let is_wanted = |node, nodes| nodes >= size || intact_at(node).is_some();
            let planned = match intact_at(start) {
                Some(number) => Planned::Kept(number),
                None => Planned::Fresh(self.cutter.take(start, is_wanted).into()),
            };
            passed = planned.kept().map_or(passed, |number| number + 1);
            next = self.stretch(&planned).next;
            plan.push(planned);
        }
        plan
    }

    /// The places in the plan of the kept sections whose text changes through their ties.
    fn disturbed(&self, plan: &[Planned]) -> Option<Vec<usize>> {
        let (mut dropped, mut added) = (Vec::new(), Vec::new());
        let (mut passed, mut kept) = (0, 0);
        let end = Planned::Kept(self.old.sections.len());
        for planned in plan.iter().chain([&end]) {
            match planned {
                Planned::Fresh(stretch) => added.push((kept, &stretch.ties)),
                &Planned::Kept(number) => {
                    let skipped = &self.old.sections[passed..number];
                    dropped.extend(skipped.iter().map(|it| (kept, &it.section.stretch.ties)));
                    (passed, kept) = (number + 1, kept + 1);
                }
            }
        }
        let upheaval = Upheaval::between(&dropped, &added);
        let (mut disturbed, mut suspects) = (Vec::new(), Vec::new());
        for (i, planned) in plan.iter().enumerate().filter(|(_, it)| it.kept().is_some()) {
            match &self.stretch(planned).ties {
                ties if upheaval.may_rename(ties) => disturbed.push(i),
                ties if upheaval.concerns(ties) => suspects.push(i),
                _ => {}
            }
        }
        for (&i, now) in suspects.iter().zip(self.surroundings(plan, &suspects)?) {
            if self.old.sections[plan[i].kept()?].section.surroundings != now {
                disturbed.push(i);
            }
        }
        Some(disturbed)
    }

    fn stretch<'p>(&'p self, planned: &'p Planned) -> &'p Stretch {
        match planned {
            Planned::Kept(number) => &self.old.sections[*number].section.stretch,
            Planned::Fresh(stretch) => stretch,
        }
    }

    fn surroundings(&self, plan: &[Planned], chosen: &[usize]) -> Option<Vec<Surroundings>> {
        let ties = Vec::from_iter(plan.iter().map(|planned| &self.stretch(planned).ties));
        Surroundings::of(self.editor, &ties, chosen)
    }

    fn print(&self, mut early: Vec<(Stretch, Surroundings)>) -> Option<Vec<Section>> {
        let language = self.editor.language();
        if early.len() < SHARED_FROM {
            return print_each(language, &mut early);
        }
        let (mut late, mut first, mut second) = (early.split_off(early.len() / 2), None, None);
        self.host.both(&mut || first = print_each(language, &mut early), &mut || {
            second = print_each(language, &mut late)
        });
        Some(first?.into_iter().chain(second?).collect())
    }
}

/// `None` as soon as the text is too long.
fn print_each(
    language: &Language,
    stretches: &mut Vec<(Stretch, Surroundings)>,
) -> Option<Vec<Section>> {
    let mut bytes = 0;
    let print = |(stretch, surroundings)| {
        let section = Section::print(language, stretch, surroundings);
        bytes += section.text.len();
        (bytes <= MOST_BYTES).then_some(section)
    };
    stretches.drain(..).map(print).collect()
}

impl Planned {
    fn kept(&self) -> Option<usize> {
        if let Planned::Kept(number) = self { Some(*number) } else { None }
    }
}

impl Printout {
    pub(super) fn blank(language: &Language) -> Printout {
        let (sections, total, directory, starts) = Default::default();
        Printout { language: language.clone(), sections, total, directory, starts }
    }

    pub(super) fn push_new(&mut self, section: Section) {
        let (first, own) = (section.stretch.term.id, section.counts());
        self.push(Placed { section: Arc::new(section), first, own, before: Counts::default() });
    }

    fn push(&mut self, placed: Placed) {
        self.starts.extend(placed.first.map(|id| (id, self.sections.len())));
        let before = self.total;
        self.total = before + placed.own;
        self.sections.push(Placed { before, ..placed });
    }
}
