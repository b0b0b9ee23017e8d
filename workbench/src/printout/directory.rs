//! Where the node with each id was last printed.

use std::sync::Arc;

use pantograph_spec::NodeId;

use super::section::Section;

const PAGE: usize = 1024;

/// The first node of a section, and a number within that section.
type Address = (NodeId, u32);

/// A clone shares every page until it writes to it. Nothing is ever removed, so an address is only
/// a place to look.
#[derive(Clone, Default)]
pub struct Directory(Vec<Arc<[Address; PAGE]>>);

impl Directory {
    pub fn get(&self, NodeId(id): NodeId) -> Option<Address> {
        Some(self.0.get(id as usize / PAGE)?[id as usize % PAGE])
    }

    pub fn add(&mut self, section: &Section) {
        let Some(first) = section.stretch.term.id else { return };
        for (entry, number) in section.entries.iter().zip(0..) {
            let Some(NodeId(id)) = entry.term.id else { continue };
            let (page, place) = (id as usize / PAGE, id as usize % PAGE);
            if page >= self.0.len() {
                self.0.resize(page + 1, Arc::new([(NodeId(0), 0); PAGE]));
            }
            Arc::make_mut(&mut self.0[page])[place] = (first, number);
        }
    }
}
