//! Sequences of steps that share their parts. A step is the path to its boundary.

#[derive(Clone, Copy)]
pub(super) struct Way(Option<u32>);

impl Way {
    pub const EMPTY: Way = Way(None);
}

enum Part {
    Step(Vec<usize>),
    /// The way of the subterm at a path.
    At(Vec<usize>, Way),
    Then(Way, Way),
}

#[derive(Default)]
pub(super) struct Ways(Vec<Part>);

impl Ways {
    fn add(&mut self, part: Part) -> Way {
        self.0.push(part);
        Way(Some(self.0.len() as u32 - 1))
    }

    pub fn step(&mut self, boundary: Vec<usize>) -> Way {
        self.add(Part::Step(boundary))
    }

    pub fn at(&mut self, path: &[usize], way: Way) -> Way {
        if path.is_empty() { way } else { self.add(Part::At(path.to_vec(), way)) }
    }

    pub fn then(&mut self, first: Way, second: Way) -> Way {
        if first.0.is_none() { second } else { self.add(Part::Then(first, second)) }
    }

    pub fn steps(&self, way: Way) -> impl Iterator<Item = Vec<usize>> {
        // Each way that is still to come, with how much of `place` leads to its subterm.
        let (mut coming, mut place) = (vec![(way, 0)], Vec::new());
        std::iter::from_fn(move || {
            loop {
                let (Way(Some(part)), depth) = coming.pop()? else { continue };
                place.truncate(depth);
                match &self.0[part as usize] {
                    Part::Step(boundary) => return Some([&place[..], boundary].concat()),
                    Part::At(path, way) => {
                        place.extend(path);
                        coming.push((*way, place.len()));
                    }
                    Part::Then(first, second) => coming.extend([(*second, depth), (*first, depth)]),
                }
            }
        })
    }
}
