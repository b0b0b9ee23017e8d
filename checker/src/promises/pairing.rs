//! Finding each node of the promised program in the real one.
//!
//! The two may differ in error boundaries, in `f ~?`, and in what the alteration rules of §5.5
//! add and remove, if those fired. A node outside the edit must also have kept its id.

use pantograph_spec::limits::deep;
use pantograph_spec::{FormId, Rule};
use rustc_hash::FxHashSet;

use super::sketch::{Origin, Part, Sketch};

/// The differences that are allowed.
pub(super) struct Leeway<'a> {
    /// The rules that fired.
    pub rules: &'a [Rule],
    /// Whether the command is `fill`, which may add hole arguments.
    pub fills: bool,
    /// Whether it moves parameters, so that it may permute arguments and add adapters.
    pub reorders: bool,
    /// The program before it.
    pub before: &'a Sketch,
}

/// For each part of either sketch, its part in the other.
pub(super) struct Pairing {
    pub actual: Vec<Option<usize>>,
    pub expected: Vec<Option<usize>>,
}

impl Pairing {
    /// Each promised part that was found, with the real one.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.expected.iter().enumerate().filter_map(|(a, e)| Some(((*e)?, a)))
    }
}

/// The pairing, or else the promised part at which the search got furthest.
pub(super) fn pair(expected: &Sketch, actual: &Sketch, leeway: &Leeway) -> Result<Pairing, usize> {
    let search = |heeds_comments| {
        let (pairs, failed, furthest) = (vec![], FxHashSet::default(), (0, expected.root));
        let mut search =
            Search { expected, actual, leeway, heeds_comments, pairs, failed, furthest };
        if search.fits(expected.root, actual.root) {
            Ok(search.pairs)
        } else {
            Err(search.furthest.1)
        }
    };
    // Holes and applications can look alike but for their comments, so those count at first.
    let has_remarks = expected.parts.iter().any(|part| !part.remarks.is_empty());
    let pairs =
        search(has_remarks).or_else(|part| if has_remarks { search(false) } else { Err(part) })?;
    let mut pairing = Pairing {
        actual: vec![None; expected.parts.len()],
        expected: vec![None; actual.parts.len()],
    };
    for (e, a) in pairs {
        (pairing.actual[e], pairing.expected[a]) = (Some(a), Some(e));
    }
    Ok(pairing)
}

struct Search<'a> {
    expected: &'a Sketch,
    actual: &'a Sketch,
    leeway: &'a Leeway<'a>,
    /// Whether a part has to have its comments.
    heeds_comments: bool,
    pairs: Vec<(usize, usize)>,
    failed: FxHashSet<(usize, usize)>,
    /// The most pairs that were ever found, and the part that came next.
    furthest: (usize, usize),
}

/// Whether a term is a hole, or what the rules and tidying can make of one or turn into one.
fn is_blank(sketch: &Sketch, top: usize) -> bool {
    let forms = [FormId::HOLE, FormId::ERROR, FormId::FUN, FormId::APP, FormId::COMMENTED];
    sketch.under(top, None).into_iter().all(|part| forms.iter().any(|&form| sketch[part].is(form)))
}

fn has_remarks_of(part: &Part, other: &Part) -> bool {
    other.remarks.iter().all(|remark| part.remarks.iter().any(|it| it.words == remark.words))
}

/// The head of a call, and its applications. It looks through error boundaries.
fn spine(sketch: &Sketch, mut part: usize) -> (usize, Vec<usize>) {
    let mut applications = Vec::new();
    while sketch[part].applies() || sketch[part].is(FormId::ERROR) {
        applications.extend(sketch[part].applies().then_some(part));
        part = sketch[part].children[0];
    }
    (part, applications)
}

impl Search<'_> {
    fn fired(&self, rule: Rule) -> bool {
        self.leeway.rules.contains(&rule)
    }

    fn is_new(&self, actual: &Part) -> bool {
        let var = |part: &Part| part.node.binders.first().map(|binder| binder.var);
        let is_it = |old: &Part| {
            old.node.id == actual.node.id || var(old).is_some() && var(old) == var(actual)
        };
        !self.leeway.before.parts.iter().any(is_it)
    }

    fn fits(&mut self, e: usize, a: usize) -> bool {
        if self.failed.contains(&(e, a)) {
            return false;
        }
        let found = self.pairs.len();
        if found > self.furthest.0 {
            self.furthest = (found, e);
        }
        // A written `f ?` or `f ~?` looks like one that Insert-App adds, but for its comments.
        let is_another = !has_remarks_of(&self.actual[a], &self.expected[e]);
        // A mark that has gone is the likeliest difference, and a `fun` that has gone the least.
        let ways = match self.expected[e].node.form() {
            Some(FormId::APP) if is_another => {
                [Self::one_added, Self::alike, Self::one_removed, Self::permuted]
            }
            Some(FormId::COMMENTED) if is_another => {
                [Self::one_removed, Self::alike, Self::one_added, Self::permuted]
            }
            Some(FormId::ERROR | FormId::COMMENTED) => {
                [Self::alike, Self::one_removed, Self::one_added, Self::permuted]
            }
            _ => [Self::alike, Self::one_added, Self::one_removed, Self::permuted],
        };
        for way in ways {
            if deep(|| way(self, e, a)) {
                return true;
            }
            self.pairs.truncate(found);
        }
        self.failed.insert((e, a));
        false
    }

    fn alike(&mut self, e: usize, a: usize) -> bool {
        let (expected, actual) = (&self.expected[e], &self.actual[a]);
        self.pairs.push((e, a));
        self.is_same_node(expected, actual)
            && (!self.heeds_comments || has_remarks_of(actual, expected))
            && expected.children.iter().zip(&actual.children).all(|(&e, &a)| self.fits(e, a))
    }

    fn is_same_node(&self, expected: &Part, actual: &Part) -> bool {
        if expected.applies() && actual.applies() {
            return match (expected.is(FormId::APP), actual.is(FormId::APP)) {
                (true, false) => self.fired(Rule::DisplaceApp),
                // `tidy` gives a commented argument back only to a hole of Insert-App.
                (false, true) => self.fired(Rule::InsertApp),
                _ => true,
            };
        }
        let [promised, names] =
            [expected, actual].map(|part| part.node.binders.iter().map(|b| b.name));
        let may_be_another = expected.origin != Origin::Stayed || expected.is(FormId::ERROR);
        // What a variable refers to is for `binding` to judge.
        (expected.node.head == actual.node.head || expected.is_variable() && actual.is_variable())
            && promised.eq(names)
            && (may_be_another || expected.node.id == actual.node.id)
    }

    fn one_added(&mut self, e: usize, a: usize) -> bool {
        let actual = &self.actual[a];
        let may_be_added = match actual.node.form() {
            Some(FormId::ERROR) => true,
            Some(FormId::FUN) => {
                let is_inserted =
                    self.fired(Rule::InsertAbs) && actual.node.binders[0].name.is_blank();
                self.is_new(actual) && (is_inserted || self.leeway.reorders)
            }
            Some(FormId::APP) => self.may_be_added(actual.children[1]),
            _ => false,
        };
        may_be_added && self.fits(e, actual.children[0])
    }

    /// Whether an argument may be a new hole, or a parameter of an adapter.
    fn may_be_added(&self, argument: usize) -> bool {
        let actual = &self.actual[argument];
        let binds = |part: &&Part| actual.target.is_some_and(|t| part.binders.contains(&t));
        let is_adapted = || self.actual.parts.iter().find(binds).is_some_and(|p| self.is_new(p));
        let adds_holes = self.leeway.fills || self.fired(Rule::InsertApp);
        self.is_new(actual)
            && (adds_holes && is_blank(self.actual, argument)
                || self.leeway.reorders && is_adapted())
    }

    fn one_removed(&mut self, e: usize, a: usize) -> bool {
        self.may_be_removed(e) && self.fits(self.expected[e].children[0], a)
    }

    fn may_be_removed(&self, e: usize) -> bool {
        let expected = &self.expected[e];
        let passes_hole = || is_blank(self.expected, expected.children[1]);
        match expected.node.form() {
            Some(FormId::ERROR) => true,
            Some(FormId::FUN) => self.fired(Rule::DeleteAbsDown),
            Some(FormId::COMMENTED) => passes_hole(),
            Some(FormId::APP) => {
                passes_hole() && (self.fired(Rule::DeleteApp) || self.fired(Rule::DisplaceApp))
            }
            _ => false,
        }
    }

    /// The same call with its arguments in any order. Whether that is the right order is for
    /// `meaning` to judge.
    fn permuted(&mut self, e: usize, a: usize) -> bool {
        if !self.leeway.reorders || !self.actual[a].applies() {
            return false;
        }
        let (expected, actual) = (self.expected, self.actual);
        let ((head, promised), (actual_head, mut left)) = (spine(expected, e), spine(actual, a));
        for e in promised {
            let found = left.iter().position(|&a| {
                self.is_same_node(&expected[e], &actual[a])
                    && self.fits(expected[e].children[1], actual[a].children[1])
            });
            match found {
                Some(i) => drop(left.remove(i)),
                None if self.may_be_removed(e) => {}
                None => return false,
            }
        }
        left.iter().all(|&a| self.may_be_added(actual[a].children[1]))
            && self.fits(head, actual_head)
    }
}
