//! Commands on a large term, or past one, that affect no variable in it.

/// A command, on programs that differ only in the size of one term.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub name: &'static str,
    /// What follows the definitions of `g`, `k` and `f`, with `SUM` or `LETS` for the large term.
    body: &'static str,
    /// The commands that come first.
    pub before: &'static str,
    pub command: &'static str,
}

/// An edit that has to know the order of nodes inside and outside the large term.
pub const NEXT_EDIT: &str = "annotate k +[Bool -> [Int]]";

const CALL: &str = "let r = f SUM k in let s = 0 in r";
const LETS: &str = "let r = LETS in let s = 0 in r";
const DEFINITION: &str = "let r = fun y : Int => r y + SUM in let s = 0 in let t = ? + 1 in s";

const fn case(name: &'static str, body: &'static str, command: &'static str) -> Case {
    Case { name, body, before: "", command }
}

pub const CASES: [Case; 13] = [
    case("move an argument", CALL, "move r.0 r.0.0 r.0.0.0"),
    case("move a parameter", CALL, "move f.0 f.0.0 f.0.0.0"),
    case("swap", CALL, "swap r.0.0.1 s.0"),
    case("erase", CALL, "erase r.0.0.1"),
    case("erase definitions", LETS, "erase r.0"),
    case("copy", CALL, "copy r.0.0.1"),
    case("cut", CALL, "cut r.0.0.1"),
    Case { before: "cut r.0.0.1", ..case("paste back", CALL, "paste r.0.0.1") },
    Case { before: "cut r.0.0.1", ..case("paste elsewhere", CALL, "paste s.0") },
    case("delete a definition", DEFINITION, "delete r r.1"),
    case("move a definition", DEFINITION, "move r r.1 t.1"),
    case("cut a definition", DEFINITION, "cut r r.1"),
    Case { before: "cut r r.1", ..case("paste a definition", DEFINITION, "paste t.1") },
];

impl Case {
    /// The text of the program whose large term has about this many nodes.
    pub fn program(&self, nodes: usize) -> String {
        let lets = String::from_iter((0..nodes / 4).map(|i| format!("let a{i} = g 1 in\n")));
        let body = self.body.replace("SUM", &format!("(k + {})", sum(nodes / 4)));
        let body = body.replace("LETS", &format!("{lets}k"));
        format!(
            "let g = fun x : Int => x in let k = 0 in\n\
             let f = fun a : Int => fun b : Int => a - b - k - k in\n{body}"
        )
    }
}

fn sum(calls: usize) -> String {
    match calls {
        0 | 1 => "g 1".into(),
        _ => format!("({} + {})", sum(calls / 2), sum(calls - calls / 2)),
    }
}
