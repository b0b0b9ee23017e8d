//! The oracle catches an editor that does something else than it was told.

use pantograph_spec::{Calculus, Command, Editor, Language, Order, RuleSet, Script, Term};

use super::formatting::{check_lines, judge};
use super::{Doubt, Ledger, Observed, Scan};

fn commands(script: &str) -> Vec<Command> {
    Script::read(&script.replace("; ", "\n")).unwrap().commands().cloned().collect()
}

/// The oracle's complaints when the editor, for the last command of `told`, runs the script `done`
/// and then has its program changed by `tamper`.
fn complaints(program: &str, told: &str, done: &str, tamper: fn(Term) -> Term) -> Vec<String> {
    let language = Language::core();
    let calculus = Calculus::new(language.clone(), RuleSet::REPAIRED);
    let mut editor =
        Editor::reference(calculus, Order::First, language.read_program(program).unwrap());
    let (mut ledger, told) = (Ledger::new(&language, &editor.program()), commands(told));
    let mut complaints = Vec::new();
    for (i, command) in told.iter().enumerate() {
        let (is_last, mut rules) = (i + 1 == told.len(), Vec::new());
        for command in if is_last { commands(done) } else { vec![command.clone()] } {
            let mut watch = |rule, _: &Term| {
                rules.extend(rule);
                Ok(())
            };
            editor.apply_watched(&command, &mut watch).unwrap();
        }
        let program = if is_last { tamper(editor.program()) } else { editor.program() };
        let observed = Observed { program: &program, rules: &rules, has_warned: false };
        for (property, judgement) in ledger.accepted(command, &observed) {
            match judgement {
                Ok(()) => {}
                Err(Doubt::Broken(reason)) => complaints.push(format!("{property}: {reason}")),
                Err(Doubt::Undecided(reason)) => complaints.push(format!("undecided: {reason}")),
            }
        }
    }
    complaints
}

/// The honest editor passes, and the one that does `done` gets this complaint.
#[track_caller]
fn catches_tampering(
    program: &str,
    told: &str,
    done: &str,
    tamper: fn(Term) -> Term,
    complaint: &str,
) {
    let last = told.rsplit("; ").next().unwrap();
    assert_eq!(complaints(program, told, last, |term| term), [""; 0]);
    let found = complaints(program, told, done, tamper);
    assert!(found.iter().any(|found| found.starts_with(complaint)), "{found:#?}");
}

#[track_caller]
fn catches(program: &str, told: &str, done: &str, complaint: &str) {
    catches_tampering(program, told, done, |term| term, complaint);
}

/// The program with the terms at two paths exchanged, ids and all.
fn exchanged(program: Term, a: &[usize], b: &[usize]) -> Term {
    let [at_a, at_b] = [a, b].map(|path| program.at(path).unwrap().clone());
    program.replace(a, at_b).replace(b, at_a)
}

const SUBTRACTS: &str = "let f = fun a : Int => fun b : Int => a - b in f 5 3";
const SHADOWS: &str = "let x = 1 in let x = 2 in x#1 * 10 + x";

#[test]
fn a_reordering_that_forgets_the_arguments_changes_the_meaning() {
    let (told, forgetful) = ("move a a.0 b.0", |term| exchanged(term, &[1, 0, 1], &[1, 1]));
    catches_tampering(
        SUBTRACTS,
        told,
        told,
        forgetful,
        "meaning: the value was `2`, and is now `(-2)`",
    );
    catches_tampering(SUBTRACTS, told, told, forgetful, "nothing-lost: the argument at");
}

#[test]
fn a_function_is_observed_through_its_arguments() {
    let (program, told) = ("fun a : Int => fun b : Int => a - b", "move a a.0 b.0");
    let crossed = |term: Term| {
        let body = term.at(&[0, 0]).unwrap();
        let other = |i: usize| body.children[1 - i].head.clone();
        term.replace(&[0, 0], body.map_children(|i, v| v.clone().with(|node| node.head = other(i))))
    };
    catches_tampering(program, told, told, crossed, "meaning: the value was `(-1)`");
}

#[test]
fn a_paste_in_place_has_to_give_the_program_back() {
    let told = "cut .1.1.0; paste .1.1.0";
    catches(SHADOWS, told, "fill .1.1.0 x * 10", "meaning: a paste in place");
    catches(
        SHADOWS,
        "copy .1.1.0; paste .1.1.0",
        "erase .1.1.0; fill .1.1.0 x * 10",
        "meaning: the value",
    );
}

#[test]
fn a_variable_has_to_keep_its_binder() {
    let lost = "binding: the variable at .1.1.1 has lost its binder";
    catches(SHADOWS, "copy .1.1.0.0; paste .1.1.1", "erase .1.1.1; fill .1.1.1 x", lost);
    catches(SHADOWS, "erase .1.1.1; fill .1.1.1 x#1", "fill .1.1.1 x", lost);
    let (program, told) = ("let y = 4 in y + ?", "copy .1.0; rename y z; paste .1.1");
    catches(program, told, "fill .1.1 $y", "binding: the variable at .1.1 has lost");
}

#[test]
fn a_variable_that_has_left_its_binder_binds_by_name_and_type() {
    let (program, told) =
        ("(let x = 1 in x) + (let x = 2 in let x = 3 in ?)", "copy .0.1; paste .1.1.1");
    for done in ["fill .1.1.1 x#1", "fill .1.1.1 $x"] {
        catches(program, told, done, "binding: the variable at .1.1.1 is not at the nearest");
    }
    catches(program, told, "fill .1.1.1 $y", "binding: the variable at .1.1.1 has another name");
}

#[test]
fn a_freed_variable_may_not_be_captured() {
    let captured = |term: Term| {
        let outer = term.at(&[1, 0, 0]).unwrap().head.clone();
        let freed = term.at(&[1, 1]).unwrap().clone();
        term.replace(&[1, 1], freed.with(|node| node.head = outer))
    };
    let told = "delete .1 .1.1";
    catches_tampering(SHADOWS, told, told, captured, "binding: the variable at .1.1 is captured");
}

#[test]
fn each_command_has_to_put_each_subterm_in_its_place() {
    let program = "let x = 1 in if true then 2 + 3 else 4 * ?";
    for (told, done) in [
        ("insert .1.1 7 - @", "insert .1.1 @ - 7"),
        ("delete .1.1 .1.1.0", "delete .1.1 .1.1.1"),
        ("annotate x (Int / Bool)", "annotate x (Int / Bool); erase x.0"),
        ("retype x Bool", "retype x Bool; insert x.0 fun _ : Int => @; retype x.0 Bool"),
        ("fill .1.2.1 5", "fill .1.2.1 6"),
        ("erase .1.1.0", "erase .1.1"),
        ("rename x y", "rename x z"),
        ("cut .1.1.0", "cut .1.1.1"),
        ("copy .1.1 .1.1.0; paste .1.2", "paste .1.2.0"),
        ("move .1.1 .1.1.0 .1.2", "copy .1.1 .1.1.0; paste .1.2"),
        ("swap .1.1.0 .1.2.0", "swap .1.1.0 .1.1.1"),
    ] {
        catches(program, told, done, "nothing-lost");
    }
}

#[test]
fn a_node_outside_the_edit_has_to_be_the_same_node() {
    let remade = |term: Term| term.replace(&[1], term.children[1].clone().with(|n| n.id = None));
    catches_tampering("1 + 2", "erase .0", "erase .0", remade, "nothing-lost");
}

#[test]
fn a_commented_argument_may_not_come_back_unasked() {
    catches(
        "let f : Int -> Int = ? in f ~1 2",
        "erase .1.1",
        "erase .1; fill .1 f 1",
        "nothing-lost",
    );
    let (program, told) = ("let f = fun a : Int => fun b : Int => a in f ? 5", "delete b b.0");
    let revived = |term: Term| {
        let [f, five] = [&[1, 0, 0][..], &[1, 1]].map(|path| term.at(path).unwrap().clone());
        term.replace(&[1], Term::app(f, five))
    };
    catches_tampering(
        program,
        told,
        told,
        revived,
        "nothing-lost: the argument at .1.1 was not written for `a`",
    );
}

#[test]
fn types_and_marks_have_to_follow_the_manual() {
    catches(
        "fun x : Int => 0",
        "retype x Bool",
        "retype x List Int",
        "commands: the annotation is",
    );
    catches(
        "fun x : Int => 0",
        "annotate x (Int / Bool)",
        "rename x x",
        "commands: the annotation is",
    );
    catches(
        "fun x : Int => 0",
        "rename x y",
        "rename x y; retype y Bool",
        "commands: at ., the type",
    );
    let marked = |term: Term| {
        let function = term.children[0].clone();
        Term::error(function, term.ty.clone())
    };
    catches_tampering(
        "(? : Bool)",
        "fill . not",
        "fill . not",
        marked,
        "commands: the term at . gets a mark",
    );
    let untidy = |term: Term| Term::error(term.clone(), term.ty.clone());
    catches_tampering("1", "erase .", "erase .", untidy, "commands: the mark at . is not tidied");
}

#[test]
fn a_refusal_has_to_follow_the_manual() {
    let language = Language::core();
    let error = language.read_program("").unwrap_err();
    let program = language.read_program("fun x : Int => x + 2").unwrap().term;
    let is_fair = |script| {
        let judgements =
            Ledger::new(&language, &program).refused(&commands(script)[0], &error, &[]);
        judgements.iter().all(|(_, judgement)| judgement.is_ok())
    };
    assert!(
        ["undo", "paste .", "swap . .0", "rename x _", "erase .7", "move . .0.0 .0"].map(is_fair)
            == [true; 6]
    );
    assert!(["erase .0", "swap .0.0 .0.1", "rename .0.0 y"].map(is_fair) == [false; 3]);
    assert_eq!(
        complaints("1 + 2", "swap . .0", "erase .0", |term| term),
        ["commands: the manual does not allow this"]
    );
}

/// The program with the ids that it has, and the comments of `text`, which has the same shape.
fn recommented(program: &Term, text: &str) -> Term {
    fn with_ids(term: &Term, of: &Term) -> Term {
        term.map_children(|i, child| with_ids(child, &of.children[i])).with(|node| node.id = of.id)
    }
    with_ids(&Language::core().read_program(text).unwrap().term, program)
}

#[test]
fn a_comment_may_not_be_lost_or_repeated_or_left_behind() {
    let (program, told) = ("1 /* one */ + 2 + 3", "swap .0.0 .1");
    catches_tampering(
        program,
        told,
        told,
        |t| recommented(&t, "3 + 2 + 1"),
        "comments: `/* one */` is lost",
    );
    let twice = |t| recommented(&t, "3 /* one */ + 2 + 1 /* one */");
    catches_tampering(program, told, told, twice, "comments: `/* one */` is repeated");
    let behind = |t| recommented(&t, "3 /* one */ + 2 + 1");
    catches_tampering(program, told, told, behind, "comments: `/* one */` has left its term");
}

#[test]
fn the_header_and_the_footer_have_to_stay() {
    let (program, told) = ("-- head\n\n1\n\n-- foot", "insert . 2 * @ + 3");
    let buried = |t| recommented(&t, "2 * -- head\n1 + 3\n\n-- foot");
    catches_tampering(program, told, told, buried, "comments: the header");
    let buried = |t| recommented(&t, "-- head\n\n2 * 1 -- foot\n+ 3");
    catches_tampering(program, told, told, buried, "comments: the footer");
}

#[test]
fn a_formatter_has_to_leave_what_was_written_in_its_place() {
    let definitions = "let a = 1 in\n\nlet b = 2 in 3";
    for (text, formatted, complaint) in [
        ("(1) -- a\n+ 2", "1 -- a\n+ 2", ""),
        ("1 -- a\n+ 2", "1 + 2", "the comments change"),
        ("1 -- a\n+ 2", "1 + -- a\n2", "between other tokens"),
        ("1 -- a\n+ 2", "1\n-- a\n+ 2", "a line of its own"),
        ("1\n/* a */\n+ 2", "1\n/* a */ + 2", "a line of its own"),
        ("-- a\n\n1", "-- a\n1", "the header"),
        (definitions, "let a = 1 in\nlet b = 2 in 3", "a blank line"),
        ("let a = 1 in\nlet b = 2 in 3", "let a = 1 in let b = 2 in 3", "begins its line"),
    ] {
        let found = judge(&|_| Ok(formatted.into()), text).err().unwrap_or_default();
        assert!(found.contains(complaint) && found.is_empty() == complaint.is_empty(), "{found}");
    }
    assert!(judge(&|text| Ok(format!("{text} ")), "1").unwrap_err().contains("again"));
}

/// Every run of up to `length` of a parenthesis, a line break and a comment of either kind.
fn runs(parenthesis: &str, length: usize) -> Vec<String> {
    let Some(n) = length.checked_sub(1) else { return vec![String::new()] };
    let firsts = [parenthesis.to_owned(), "\n".into(), format!("/* {n} */"), format!("-- {n}\n")];
    let rests = runs(parenthesis, n);
    let longer =
        firsts.iter().flat_map(|first| rests.iter().map(move |it| format!("{first} {it}")));
    longer.chain([String::new()]).collect()
}

#[test]
fn fmt_keeps_the_lines_of_comments_among_any_parentheses_around_a_term() {
    let language = Language::core();
    let format = |text: &str| Ok(language.printer().print(&language.read_program(text)?.term).text);
    let others = |run: &str, one: char, other: &str| other.repeat(run.matches(one).count());
    let closed = runs(")", 6).into_iter().map(|run| (others(&run, ')', "("), run));
    let opened = runs("(", 6).into_iter().map(|run| (others(&run, '(', ")"), run));
    let mut faults = Vec::new();
    for (before, after) in closed.chain(opened.map(|(after, before)| (before, after))) {
        for (start, term, end) in [
            ("not (", "true", ")"),
            ("not (", "not true", ")"),
            ("(", "fun x : Int => x", ") 1"),
            ("1 + ", "2", " + 3"),
            ("not (", "$x", " : Bool)"),
            ("not ", "($x : Bool)", ""),
        ] {
            let text = format!("{start}{before}{term} {after}{end}");
            if let Err(fault) = judge(&format, &text) {
                faults.push(format!("{text:?} gives {:?}: {fault}", format(&text).ok()));
            }
        }
    }
    faults.sort_by_key(String::len);
    assert!(
        faults.is_empty(),
        "{} faults\n{}",
        faults.len(),
        faults[..faults.len().min(40)].join("\n")
    );
}

#[test]
fn a_rename_may_not_move_other_lines() {
    assert!(check_lines("let a = 1 in\n\na", "let b = 1 in\n\nb").is_ok());
    assert!(check_lines("let a = 1 in\n\na", "let b = 1 in\nb").is_err());
}

#[test]
fn the_scanner_is_not_misled_by_names() {
    let scan = Scan::of("`--\\`\\\\`#1 - -- /* a\n?12 /* -- */ ->");
    let tokens = Vec::from_iter((0..scan.tokens.len()).map(|i| scan.token(i)));
    assert_eq!(tokens, ["`--\\`\\\\`#1", "-", "?12", "->"]);
    assert_eq!(
        Vec::from_iter(scan.comments.iter().map(|c| (&*c.words, c.gap))),
        [("-- /* a", 2), ("/* -- */", 3)]
    );
}
