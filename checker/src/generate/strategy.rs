//! Cases as a proptest strategy.

use pantograph_spec::Calculus;
use proptest::arbitrary::any;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::{Case, Generator};

/// Programs of at most `size` nodes, each with `commands` commands. They shrink to well-typed
/// programs with fewer commands, nodes and type constructors.
///
/// ```
/// use pantograph_spec::{Calculus, Language, RuleSet};
///
/// let paper = Calculus::new(Language::core(), RuleSet::PAPER);
/// let cases = pantograph_checker::generate::cases(&paper, 10, 2);
/// let mut runner = proptest::test_runner::TestRunner::deterministic();
/// runner.run(&cases, |case| Ok(assert!(case.program.size() <= 10))).unwrap();
/// ```
pub fn cases(calculus: &Calculus, size: usize, commands: usize) -> impl Strategy<Value = Case> {
    Cases { calculus, size, commands }
}

#[derive(Debug)]
struct Cases<'a> {
    calculus: &'a Calculus,
    size: usize,
    commands: usize,
}

impl<'a> Strategy for Cases<'a> {
    type Tree = Shrinking<'a>;
    type Value = Case;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let seed = any::<u64>().new_tree(runner)?.current();
        let mut generator = Generator::new(self.calculus.language(), seed, 0);
        let failing = generator.case(self.calculus, self.size, self.commands);
        Ok(Shrinking { calculus: self.calculus, failing, untried: Vec::new() })
    }
}

struct Shrinking<'a> {
    calculus: &'a Calculus,
    /// The smallest case that is known to fail.
    failing: Case,
    /// Those smaller than it, with the one on trial last.
    untried: Vec<Case>,
}

impl ValueTree for Shrinking<'_> {
    type Value = Case;

    fn current(&self) -> Case {
        self.untried.last().unwrap_or(&self.failing).clone()
    }

    fn simplify(&mut self) -> bool {
        self.failing = self.current();
        self.untried = self.failing.smaller(self.calculus).collect();
        self.untried.reverse();
        !self.untried.is_empty()
    }

    fn complicate(&mut self) -> bool {
        self.untried.pop();
        !self.untried.is_empty()
    }
}
