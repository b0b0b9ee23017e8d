//! Single runs through a graph that is too large to build.

use petgraph::graph::NodeIndex;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashSet;

use super::{KEY_WORDS, StateGraph, Stop};

/// How many orders are tried, of which the first two are fixed.
const ORDERS: u64 = 32;

impl StateGraph<'_> {
    /// Adds to a graph that was cut off the states of 32 whole runs: the first step each time,
    /// the last, and 30 seeded random orders. A search by breadth that stops early has often
    /// found no normal form; these runs do.
    pub fn sample(&mut self) {
        if self.stop == Stop::Complete {
            return;
        }
        let most_words = self.words + KEY_WORDS;
        for order in 0..ORDERS {
            if self.follow(order, most_words).is_err() {
                return;
            }
        }
    }

    fn follow(&mut self, order: u64, most_words: usize) -> Result<(), Stop> {
        let (mut random, mut seen) = (ChaCha8Rng::seed_from_u64(order), FxHashSet::default());
        let mut from = NodeIndex::new(0);
        for _ in 0..pantograph_spec::limits::reference_steps(self.state(0).size()) {
            let mut steps = self.calculus.steps(&self.graph[from].term);
            self.graph[from].is_normal = steps.is_empty();
            if steps.is_empty() || !seen.insert(from) {
                break;
            }
            let step = steps.swap_remove(match order {
                0 => 0,
                1 => steps.len() - 1,
                _ => random.random_range(0..steps.len() as u32) as usize,
            });
            from = self.take(from, step, most_words)?;
        }
        Ok(())
    }
}
