//! What is printed of a state reads back, and `explore` and `verify` start from it.

use std::collections::BTreeSet;
use std::fmt::Write;

use pantograph_checker::generate::Generator;
use pantograph_checker::graph::StateGraph;
use pantograph_checker::invariants::check_types;
use pantograph_checker::pairs::{Limits, Verdict, critical_pairs};
use pantograph_spec::{
    Calculus, ErrorKind, Head, Label, Language, Role, RuleSet, Term, Tree, Var, VarChange,
};
use pantograph_tests::pantograph;

use crate::{RACE, calculus, generated_starts, json, languages, run_explore};

/// All that a rule can read of a state, without the printer. A variable is its binder's place in
/// the scope, and unknowns are numbered as they come.
struct Description<'a> {
    language: &'a Language,
    scope: Vec<Var>,
    unknowns: Vec<Label>,
    text: String,
}

impl Description<'_> {
    fn of(language: &Language, state: &Term) -> String {
        let mut it = Description { language, scope: vec![], unknowns: vec![], text: "".into() };
        it.term(state);
        it.text
    }

    fn ty(&mut self, ty: &Tree) -> Tree {
        ty.substitute(&mut |label| {
            matches!(label, Label::Unknown(_)).then_some(())?;
            self.unknowns.extend((!self.unknowns.contains(&label)).then_some(label));
            let number = self.unknowns.iter().position(|it| *it == label)?;
            Some(Tree::leaf(Label::Unknown(number as u32)))
        })
    }

    fn level(&self, var: Var) -> usize {
        self.scope.iter().rposition(|it| *it == var).expect("the state is closed")
    }

    fn term(&mut self, term: &Term) {
        let (depth, ty) = (self.scope.len(), self.ty(&term.ty));
        let mut own = match &term.head {
            Head::Var(var, name) => format!("{name} at {}", self.level(*var)),
            Head::Boundary(it) => {
                format!("{:?} {}", it.role, it.ty.map_trees(&mut |ty| self.ty(ty)))
            }
            head => format!("{head:?} {}", term.is_new_argument),
        };
        for binder in &term.binders {
            write!(own, ", {} : {}", binder.name, self.ty(&binder.ty)).unwrap();
        }
        for entry in term.boundary().into_iter().flat_map(|it| it.context.entries()) {
            let is_up = term.boundary().unwrap().role.is_up();
            let (change, binds) = match &entry.change {
                VarChange::Retype(it) => (it.map_trees(&mut |ty| self.ty(ty)).to_string(), false),
                VarChange::Add(ty) => (format!("add {}", self.ty(ty)), is_up),
                VarChange::Remove(ty) => (format!("remove {}", self.ty(ty)), !is_up),
            };
            self.scope.extend(binds.then_some(entry.var));
            write!(own, ", {} at {} {change}", entry.name, self.level(entry.var)).unwrap();
        }
        writeln!(self.text, "{own} : {ty}").unwrap();
        let inside = self.scope.len();
        for (i, child) in term.children.iter().enumerate() {
            self.scope.extend(term.binders_over(i, self.language).map(|binder| binder.var));
            self.term(child);
            self.scope.truncate(inside);
        }
        self.scope.truncate(depth);
    }
}

/// Gives the text.
#[track_caller]
fn assert_reads_back(language: &Language, state: &Term) -> String {
    let (text, expected) = (language.show(state), Description::of(language, state));
    let ascii = text.replace("↑{", "up{").replace("↓{", "down{").replace(['↑', '↓'], "");
    let with_comments = language.printer().text(state).unwrap();
    for text in [&text, &ascii.replace('⊢', "|-"), &with_comments] {
        let read = language.read_state(text).unwrap_or_else(|error| panic!("{text}: {error:?}"));
        assert_eq!(Description::of(language, &read), expected, "{text}");
        assert_eq!(check_types(language, &read), Ok(()), "{text}");
    }
    text
}

#[test]
fn every_state_of_generated_graphs_reads_back() {
    let mut unseen =
        BTreeSet::from(["↑rise{", "↑echo{", "↓seek{", "?new", "(? : ", "#1 : ", "[+_", "[-", "?0"]);
    let scale = std::env::var("PANTOGRAPH_FUZZ").map_or(1, |scale| scale.parse().unwrap());
    for (language, seed) in languages().into_iter().zip(0..) {
        for rules in [RuleSet::PAPER, RuleSet::REPAIRED] {
            let calculus = Calculus::new(language.clone(), rules);
            for start in generated_starts(&calculus, seed, 30 * scale, 12) {
                let mut graph = StateGraph::build(&calculus, start, 25);
                graph.sample();
                let states = (0..graph.states()).map(|number| graph.state(number));
                // Under `paper`, a few are ill typed.
                for state in states.filter(|state| check_types(&language, state).is_ok()) {
                    let text = assert_reads_back(&language, state);
                    unseen.retain(|spelling| !text.contains(spelling));
                }
            }
        }
    }
    assert_eq!(unseen, BTreeSet::new());
}

#[test]
fn every_state_that_the_engine_shows_reads_back() {
    let (calculus, mut states) = (calculus(RuleSet::REPAIRED), 0);
    for number in 0..1000 {
        let case = Generator::new(calculus.language(), 5, number).case(&calculus, 16, 2);
        let mut engine = pantograph_engine::load(Language::core(), case.program);
        for command in &case.script {
            let _ = engine.apply_watched(command, &mut |_, state| {
                states += 1;
                assert_reads_back(calculus.language(), state);
                Ok(())
            });
        }
    }
    assert!(states > 1000, "{states}");
}

#[test]
fn every_state_of_the_critical_pairs_reads_back() {
    let mut limits = Limits::default();
    limits.edits = 100;
    for rules in [RuleSet::PAPER, RuleSet::REPAIRED] {
        let (calculus, core) = (calculus(rules), Language::core());
        for pair in critical_pairs(&calculus, limits).unwrap().pairs {
            let ends = match &pair.verdict {
                Verdict::Joinable(join) => vec![&join.state],
                Verdict::Diverges(results) => results.iter().collect(),
                _ => vec![],
            };
            assert_reads_back(&core, &pair.witness);
            for end in ends.into_iter().filter(|end| check_types(&core, end).is_ok()) {
                assert_reads_back(&core, end);
            }
        }
    }
}

#[test]
fn names_in_a_context_diff_skip_binders_as_variables_do() {
    let core = Language::core();
    for text in [
        "fun x : Bool => fun x : Int => ↓{x#1 + x}[x#1 : (Int / Bool) ⊢ id]",
        "fun x : Int => fun x : Int => ↓{x#1}[+x : Int ⊢ id]",
        "fun _ : Int => fun _ : Bool => ↓{1}[+_#1 : Int, +_ : Bool ⊢ id]",
        "fun x : Int => ↓{if x then x#1 else x#2}[-x : Int, -x : Bool ⊢ id] + x",
        "fun x : Int => ↓{↓{x}[-x : Bool ⊢ id]}[+x : Int ⊢ id]",
        "↑{not#1 not}[+not : Bool ⊢ id]",
        "fun id : Int => ↓{id}[id : (Bool / Int) ⊢ id]",
        "fun up : Int -> Int => up { true : Bool / Int } + ↓{? ~(?new : Bool)}[id ⊢ id]",
    ] {
        assert_eq!(assert_reads_back(&core, &core.read_state(text).unwrap()), text);
    }
}

#[test]
fn an_unwritten_role_goes_by_the_shape() {
    for (boundary, role) in [
        ("↓{f}[id ⊢ id]", Role::Fall),
        ("↓ seek {f}[id ⊢ id]", Role::Seek),
        ("↑{f 1 ~2}[id ⊢ id]", Role::Echo),
        ("up{(f : ?)}[id, f : id |- id]", Role::Echo),
        ("rise{f}[id |- id]", Role::Rise),
        ("↑{f}[f : Int -> (? / Bool) ⊢ id]", Role::Rise),
        ("↑{not}[id ⊢ id]", Role::Rise),
    ] {
        let state = Language::core().read_state(&format!("fun f : Int -> Int => {boundary}"));
        assert_eq!(state.unwrap().children[0].boundary().unwrap().role, role, "{boundary}");
    }
}

#[test]
fn a_faulty_state_is_refused_at_its_place() {
    use ErrorKind::{Syntax, Type};
    for (text, kind, place, message) in [
        ("↓{true}[id ⊢ (Int / Bool)]", Type, "true", "`Int` is expected"),
        ("1 + ↑{1}[id ⊢ (Bool / Int)]", Type, "↑{1}[id ⊢ (Bool / Int)]", "has type `Bool`"),
        ("↓{1}[+x : Int ⊢ id]", Type, "+x : Int", "not bound around"),
        ("fun x : Int => ↓{x}[x : (Int / Bool) ⊢ id]", Type, "x : (Int / Bool)", "not `Bool`"),
        ("fun x : Int => ↑{x}[-x : Int ⊢ id]", Type, "x", "out of scope"),
        ("fun x => ↓{↓{1}[x : id ⊢ id]}[+x : Int ⊢ id]", Type, "x : id", "out of scope"),
        ("fun x => ↓{1}[x : id, +x : Int ⊢ id]", Type, "+x : Int", "twice"),
        ("↓{1}[-x : Int ⊢ id] + x", Type, "x", "not bound"),
        ("↓{1}[-x#1 : Int ⊢ id]", Syntax, "-x#1 : Int", "no `#`"),
        ("↓rise{1}[id ⊢ id]", Syntax, "rise", "`fall` or `seek`"),
        ("↓1", Syntax, "↓", "needs a `{`"),
        ("↓{1} + 2", Syntax, "+", "expected `[`"),
        ("↓{1}[(Int / Bool)]", Syntax, "(", "`id` or a variable"),
        ("↓{@}[id ⊢ id]", Syntax, "@", "one-hole context"),
        ("↓{1 + …}[id ⊢ id]", Syntax, "…", "--trace=states"),
    ] {
        let error = Language::core().read_state(text).unwrap_err();
        assert_eq!((error.kind, &text[error.span.unwrap().range()]), (kind, place), "{text}");
        assert!(format!("{error} {:?}", error.help).contains(message), "{text}: {error:?}");
    }
}

#[test]
fn explore_gives_the_same_report_from_the_set_up_that_it_printed() {
    for rules in ["paper", "repaired"] {
        let report = json(run_explore(RACE, &["--json", "--trace", "--rules", rules]));
        let set_up = report["propagations"][0]["set_up"].as_str().unwrap();
        let again = pantograph(&["explore", "-", "--json", "--trace", "--rules", rules], set_up);
        assert_eq!(json(again), report);
    }
}

#[test]
fn verify_finds_that_a_peak_diverges_under_the_printed_rules_only() {
    let peak = "up{down{f}[-f : Int |- id]}[id |- -[Int -> [Int]]]";
    let repaired = json(pantograph(&["verify", "-", "--json"], peak));
    assert!(repaired["passes"] == true && repaired["scope"] == "the given state");
    assert_eq!(repaired["counts"]["whole_graphs"], 1);
    let paper = pantograph(&["verify", "-", "--rules", "paper"], peak);
    assert!(paper.status == 1 && paper.stdout.contains("confluence fails"), "{paper:?}");
    let ill_typed = pantograph(&["verify", "-"], "1 +\n↓{true}[id ⊢ id]");
    assert!(ill_typed.status == 1 && ill_typed.stderr.contains("<stdin>:2:3"), "{ill_typed:?}");
}

#[test]
fn other_commands_refuse_a_state_with_a_hint() {
    for state in ["1 + ↓{1}[id ⊢ id]", "1 + down{1}[id |- id]", "not ?new"] {
        for call in ["check -", "fmt -", "run -", "edit -", "explore - -e undo", "verify - -e undo"]
        {
            let output = pantograph(&Vec::from_iter(call.split(' ')), state);
            assert_eq!((output.status, &*output.stdout), (1, ""), "{call}");
            for part in ["this is a state", "<stdin>:1:5", "`explore` and `verify`"] {
                assert_eq!(output.stderr.matches(part).count(), 1, "{call}: {}", output.stderr);
            }
        }
    }
    // None of the words is reserved.
    let program = "fun up => fun new => up{1 : Int / Bool} ?new";
    assert_eq!(pantograph(&["check", "-"], program).status, 0);
}
