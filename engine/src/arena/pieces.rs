//! A permutation of the order labels, so that a whole range of them can move at once.

use std::cell::Cell as Shared;

/// The stored labels from `first` to `last`, each of which is read `shift` higher.
#[derive(Clone, Copy)]
struct Piece {
    first: u32,
    last: u32,
    shift: u32,
}

/// With no pieces, a label is read as it is stored.
#[derive(Clone, Default)]
pub(super) struct Pieces {
    /// In the order of the stored labels.
    pieces: Vec<Piece>,
    /// The piece that was last searched for. Labels are given out in runs.
    recent: Shared<usize>,
}

impl Pieces {
    #[inline]
    pub fn read(&self, stored: u32) -> u32 {
        let piece = self.pieces.get(self.pieces.partition_point(|piece| piece.last < stored));
        piece.map_or(stored, |piece| stored.wrapping_add(piece.shift))
    }

    /// What has to be stored for `label` to be read.
    #[inline]
    pub fn stored(&self, label: u32) -> u32 {
        if self.pieces.is_empty() { label } else { self.find(label).1 }
    }

    /// The number of the piece with a label, and the label as it is stored there.
    fn find(&self, label: u32) -> (usize, u32) {
        let within = |i: usize| {
            let Piece { first, last, shift } = self.pieces[i];
            Some((i, label.wrapping_sub(shift))).filter(|(_, it)| (first..=last).contains(it))
        };
        let found = within(self.recent.get()).or_else(|| (0..self.pieces.len()).find_map(within));
        found.inspect(|&(i, _)| self.recent.set(i)).expect("the pieces cover every label")
    }

    /// Exchanges the labels `first..middle` with `middle..=last`.
    pub fn exchange(&mut self, first: u32, middle: u32, last: u32) {
        if self.pieces.is_empty() {
            self.pieces.push(Piece { first: 0, last: u32::MAX, shift: 0 });
        }
        [first, middle, last.wrapping_add(1)].into_iter().for_each(|label| self.split_at(label));
        for piece in &mut self.pieces {
            let label = piece.first.wrapping_add(piece.shift);
            if (first..middle).contains(&label) {
                piece.shift = piece.shift.wrapping_add(last - middle + 1);
            } else if (middle..=last).contains(&label) {
                piece.shift = piece.shift.wrapping_sub(middle - first);
            }
        }
    }

    fn split_at(&mut self, label: u32) {
        let (i, stored) = self.find(label);
        if stored > self.pieces[i].first {
            self.pieces.insert(i + 1, Piece { first: stored, ..self.pieces[i] });
            self.pieces[i].last = stored - 1;
        }
    }

    pub fn len(&self) -> usize {
        self.pieces.len()
    }

    pub fn bytes(&self) -> usize {
        size_of::<Piece>() * self.pieces.capacity()
    }
}
