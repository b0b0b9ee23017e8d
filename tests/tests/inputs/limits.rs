//! Deep and large programs load, and those past a limit are refused.

use pantograph_spec::{ErrorKind, Language, limits};
use pantograph_tests::program;

/// Every kind of nesting: a start, what each level puts before and after the core, the core, and
/// an end.
const NESTINGS: [[&str; 5]; 23] = [
    ["", "let x = 1 in ", "", "x", ""],
    ["", "let x = ", " in 1", "1", ""],
    ["", "(", ")", "1", ""],
    ["", "λx. ", "", "x", ""],
    ["", "(fun x => ", ") 1", "x", ""],
    ["", "not (", ")", "true", ""],
    ["", "", " 1", "?", ""],
    ["(", "fun x => ", "", "0", ") ? ?"],
    ["", "", " ~?", "1", ""],
    ["", "", " + 1", "1", ""],
    ["", "true && ", "", "true", ""],
    ["", "if ", " then true else false", "true", ""],
    ["", "if true then ", " else 2", "1", ""],
    ["", "if false then 1 else ", "", "2", ""],
    ["", "match ", " with | nil => nil | cons h t => t", "nil", ""],
    ["", "match nil with | nil => ", " | cons h t => h", "1", ""],
    ["", "match ? with | nil => 0 | cons h t => ", "", "h", ""],
    ["", "{ ", " }", "1", ""],
    ["", "/* a */ (", " : Int) -- b\n", "1", ""],
    ["", "cons 1 (", ")", "nil", ""],
    ["", "cons (", ") nil", "?", ""],
    ["fun x : ", "List (", ")", "Int", " => 1"],
    ["fun x : ", "(", " -> Int)", "Int", " => 1"],
];

fn nested([start, before, after, core, end]: [&str; 5], depth: usize) -> String {
    [start, &before.repeat(depth), core, &after.repeat(depth), end].concat()
}

/// On a stack too small for a frame at each level.
fn loads_prints_and_runs(nestings: &'static [[&str; 5]], depth: usize) {
    let test = move || {
        let core = Language::core();
        for &nesting in nestings {
            let term = program(&nested(nesting, depth));
            let text = core.printer().text(&term).unwrap();
            assert!(text.len() < 200 * depth, "{nesting:?}");
            assert!(program(&text).same_with_comments(&term), "{nesting:?}");
            match core.evaluator().memory_mib(1024).run(&term) {
                Ok(value) => assert!(value.ty == term.ty),
                Err(stop) => assert!(text.contains(['?', '{']), "{nesting:?}: {stop}"),
            }
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_chain_of_250_000_lets_loads_prints_and_runs() {
    loads_prints_and_runs(&NESTINGS[..1], 250_000);
}

#[test]
fn no_kind_of_nesting_uses_the_call_stack() {
    loads_prints_and_runs(&NESTINGS, 5_000);
}

#[test]
#[ignore = "takes about a minute"]
fn every_kind_of_nesting_reaches_250_000_levels() {
    loads_prints_and_runs(&NESTINGS, 250_000);
}

#[test]
fn no_nesting_of_boundaries_uses_the_call_stack() {
    let test = || {
        let core = Language::core();
        for nesting in [
            ["", "↓{", "}[id ⊢ id]", "1", ""],
            ["", "↑{", "}[+x : Int ⊢ id]", "x", ""],
            ["fun x : Int => ", "↓{1 + ", "}[x : (Int / Int) ⊢ id]", "x", ""],
            ["fun f : Int => ↑{f", "", " ~1", "", "}[id ⊢ id]"],
            ["↓{?}[id ⊢ ", "+[Int -> [", "]]", "Int", "]"],
            ["↓{x}[-x : Int", ", -y : Int", "", "", " ⊢ id]"],
        ] {
            let text = nested(nesting, 20_000);
            assert!(core.show(&core.read_state(&text).unwrap()) == text, "{nesting:?}");
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn taking_a_deep_type_apart_is_not_quadratic() {
    let (parameters, arguments) = ("fun x => ".repeat(20_000), " ?".repeat(20_000));
    assert_eq!(program(&format!("({parameters} 0) {arguments}")).ty.to_string(), "Int");
}

#[test]
fn an_integer_that_a_run_gives_can_be_read() {
    let (core, digits) = (Language::core(), limits::INTEGER_DIGITS);
    let largest = core.evaluator().run(&program(&format!("(10 ^ {} - 1) * 10 + 9", digits - 1)));
    assert!(largest.unwrap().same_as(&program(&"9".repeat(digits))));
    assert_eq!(core.read_program(&"9".repeat(digits + 1)).unwrap_err().kind, ErrorKind::Limit);
}

#[cfg(target_os = "linux")]
mod under_a_cap {
    use std::process::Command;

    use tempfile::NamedTempFile;

    use crate::assert_contains;

    /// Runs a command with 1 GiB of address space and a minute of processor time.
    #[track_caller]
    fn refuses_file(command: &str, file: &NamedTempFile, reason: &str) {
        let script = format!("ulimit -v 1048576 && ulimit -t 60 && exec \"$0\" {command} \"$1\"");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script]).arg(pantograph_tests::binary()).arg(file.path());
        let output = shell.output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0), "{message}");
        assert_contains(&message, reason);
        assert!(message.contains("past the limit of") && message.len() < 1000, "{message}");
    }

    #[track_caller]
    fn refuses(command: &str, text: String, reason: &str) {
        let file = NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        refuses_file(command, &file, reason);
    }

    #[test]
    fn a_file_that_is_too_long() {
        let file = NamedTempFile::new().unwrap();
        file.as_file().set_len(1 << 32).unwrap();
        refuses_file("check", &file, "256 MiB");
    }

    #[test]
    fn three_million_unclosed_parentheses() {
        let open = "(".repeat(3_000_000);
        refuses("check", format!("fun x : {open}"), "the depth of nesting");
        refuses("fmt", open, "the depth of nesting");
        refuses("explore", "↓{".repeat(3_000_000), "the depth of nesting");
    }

    #[test]
    fn too_many_nodes_or_comments() {
        refuses("check", "? ".repeat(2_000_002), "the number of nodes");
        refuses("check", "--\n".repeat(4_000_001), "the number of comments");
    }

    #[test]
    fn a_type_that_doubles_at_each_of_sixty_lines() {
        let lines = "let x = fun f => f x#1 x#1 in\n".repeat(60);
        for command in ["check", "check --mark", "fmt", "run", "edit"] {
            refuses(command, format!("let x = 0 in\n{lines} x"), "the size of this term's type");
        }
    }

    #[test]
    fn a_type_that_is_too_large_to_write() {
        let text = format!("fun x : {} Int => x", "Int -> ".repeat(500_000));
        refuses("check", text, "the size of this type");
    }

    #[test]
    fn one_large_type_at_many_places() {
        let large = format!("let x : {} Int = ? in", "Int -> ".repeat(20_000));
        let uses = |each: &str| format!("{large} {} 0", each.repeat(20_000));
        refuses("check", uses("let y = x in "), "all annotations together");
        refuses("check", uses("if x == ? then 0 else "), "the types in this report");
        refuses("fmt", uses("0 ~(? x : Int) + "), "all annotations together");
    }

    #[test]
    fn a_run_that_never_ends() {
        refuses("run", "let f : Int -> Int = fun x => f x in f 0".into(), "steps");
        refuses("run", "let f = fun l => 1 + f (append l l) in f (cons 0 nil)".into(), "memory");
        refuses("run", "2 ^ 2 ^ 2 ^ 2 ^ 2 ^ 2".into(), "digits");
    }
}
