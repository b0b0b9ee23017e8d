//! Large programs and their edits, for `pantograph bench`, the benchmarks and tests at scale.

#![allow(missing_docs)]

pub mod plot;

use std::fmt::Write;

/// The largest size. An edit adds up to half as many nodes again, which must stay within the limit.
pub const MOST_NODES: usize = 2_500_000;

/// Programs of one shape, with an edit and the edit that reverses it.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    pub name: &'static str,
    /// The text of a program of about this many nodes.
    pub program: fn(usize) -> String,
    /// The text of the same program after `edit`.
    pub edited: fn(usize) -> String,
    pub edit: &'static str,
    pub reverse: &'static str,
}

const F: &str = "let f = fun x : Int => x in\n";
const F_EDITED: &str = "let f = fun b : Bool => fun x : Int => x in\n";

const fn adding_a_parameter(
    name: &'static str,
    program: fn(usize) -> String,
    edited: fn(usize) -> String,
) -> Family {
    Family {
        name,
        program,
        edited,
        edit: "insert f.0 fun b : Bool => @",
        reverse: "delete f.0 f.0.0",
    }
}

pub const CALLERS: Family = adding_a_parameter(
    "callers",
    |n| chain(n, F, "f ", "", ""),
    |n| chain(n, F_EDITED, "f ? ", "", ""),
);
/// As printed, the rules take no inserted parameter to the calls, but they do take this.
pub const ANNOTATE: Family = Family {
    name: "annotate",
    program: CALLERS.program,
    edited: |n| chain(n, "let f = fun _ : Bool => fun x : Int => x in\n", "f ? ", "", ""),
    edit: "annotate f +[Bool -> [Int -> Int]]",
    reverse: "annotate f -[Bool -> [Int -> Int]]",
};
pub const SPARSE: Family = adding_a_parameter(
    "sparse",
    |n| chain(n, F, "", " + 1", "f "),
    |n| chain(n, F_EDITED, "", " + 1", "f ? "),
);
pub const WIDE: Family = adding_a_parameter(
    "wide",
    |n| sum(F, n / 4, &|_| "f 1".into()),
    |n| sum(F_EDITED, n / 4, &|_| "f ? 1".into()),
);
pub const HIGHER_ORDER: Family = Family {
    name: "higher-order",
    program: |n| maps(n, false),
    edited: |n| maps(n, true),
    edit: "annotate map.0 +[Bool -> [Int -> Int]]",
    reverse: "annotate map.0 -[Bool -> [Int -> Int]]",
};
pub const REBIND: Family = Family {
    name: "rebind",
    program: |n| free_variables(n, false),
    edited: |n| free_variables(n, true),
    edit: "insert top.1 let v7 : Int = 0 in @",
    reverse: "delete v7 v7.1",
};
pub const ARGUMENTS: Family = Family {
    name: "arguments",
    program: |n| call(n, " (1 + 2 + 3)"),
    edited: |n| call(n, ""),
    edit: "delete top.1 g",
    reverse: "undo",
};
pub const ALL: [Family; 7] = [CALLERS, ANNOTATE, SPARSE, WIDE, HIGHER_ORDER, REBIND, ARGUMENTS];

/// One call, which takes a sixth as many arguments as the program has nodes.
fn call(nodes: usize, argument: &str) -> String {
    let count = nodes / 6 + 1;
    format!(
        "let top = 0 in (let g : {}Int = ? in g){}",
        "Int -> ".repeat(count),
        argument.repeat(count)
    )
}

/// A chain of `let`s, each of which uses the one before.
fn chain(nodes: usize, head: &str, before: &str, after: &str, end: &str) -> String {
    let mut text = format!("{head}let a0 = 0 in\n");
    (1..=nodes / 4).for_each(|i| _ = writeln!(text, "let a{i} = {before}a{}{after} in", i - 1));
    format!("{text}{end}a{}", nodes / 4)
}

/// A balanced sum.
fn sum(head: &str, terms: usize, term: &dyn Fn(usize) -> String) -> String {
    fn write(out: &mut String, from: usize, to: usize, term: &dyn Fn(usize) -> String) {
        if to - from == 1 {
            return out.push_str(&term(from));
        }
        out.push('(');
        write(out, from, from.midpoint(to), term);
        out.push_str(" + ");
        write(out, from.midpoint(to), to, term);
        out.push(')');
    }
    let mut text = head.to_owned();
    write(&mut text, 0, terms.max(1), term);
    text
}

/// Four free variables of each name, a quarter of the program apart.
fn free_variables(nodes: usize, bound: bool) -> String {
    let head = if bound { "let top = 0 in let v7 : Int = 0 in\n" } else { "let top = 0 in\n" };
    let names = (nodes / 8).max(1);
    let variable = |i: usize| match i % names {
        7 if bound => "v7".into(),
        name => format!("($v{name} : Int)"),
    };
    sum(head, names * 4, &variable)
}

/// Functions like `map` that each take `map` and the function before them.
fn maps(nodes: usize, edited: bool) -> String {
    let mapper = "(Int -> Int) -> List Int -> List Int";
    let (parameter, call, passed, inc) = match edited {
        false => ("Int -> Int", "g h", "map".into(), "inc"),
        true => (
            "Bool -> Int -> Int",
            "g ? h",
            format!("{{ map : (Bool -> Int -> Int) -> List Int -> List Int / {mapper} }}"),
            "(fun _ : Bool => inc)",
        ),
    };
    let mut text = format!(
        "let inc = fun x => x + 1 in
         let map = fun g : {parameter} => fun l => match l with | nil => nil | cons h t => cons ({call}) (map g t) in
         let m0 = fun k : {mapper} => k in\n"
    );
    for i in 1..=nodes / 37 {
        let before = i - 1;
        let _ = writeln!(
            text,
            "let m{i} = fun k : {mapper} => fun g => fun l => match l with \
             | nil => map {inc} l | cons h t => cons (g h) (m{i} (m{before} {passed}) g (k inc t)) in"
        );
    }
    text + "0"
}

/// The script that builds this many one-line functions from `?`, solving unknowns as it goes.
pub fn building(functions: usize) -> String {
    let mut script = String::from("fill . let a0 = ? in ?\n");
    for i in 1..=functions {
        let a = format!("a{}", i - 1);
        let _ = writeln!(script, "fill {a}.1 let a{i} = ? in ?\nfill {a}.0 fun x{i} => ?");
        let _ = writeln!(script, "fill x{i}.0 ? ?\nfill x{i}.0.0 not\nfill x{i}.0.1 x{i}");
    }
    script
}

/// Layers of merge sort and its helpers, 250 nodes each. Each layer shadows the one before.
pub fn realistic(layers: usize) -> String {
    let layer = "
let take = fun n => fun l => if n <= 0 then nil else
  match l with | nil => nil | cons h t => cons (h + 0) (take (n - 1) t) in
let drop = fun n => fun l : List Int => if n <= 0 then l else
  match l with | nil => nil | cons h t => drop (n - 1) t in
let merge = fun less : Int -> Int -> Bool => fun a => fun b =>
  match a with | nil => b | cons h t => match b with | nil => a | cons h t =>
    if less h#1 h then cons h#1 (merge less t#1 b) else cons h (merge less a t) in
let sort = fun less => fun l => if length l <= 1 then l else
  let n = length l / 2 in merge less (sort less (take n l)) (sort less (drop n l)) in
let sorted = fun l => match l with | nil => true | cons h t =>
  match t with | nil => true | cons h t => h#1 <= h && sorted t#1 in
let total = fun l => match l with | nil => 0 | cons h t => h + total t in
let check = fun l => if sorted l && total l >= 0 then l else ? in
let input = check (sort (fun a => fun b => a < b || a == b) (append input#1 (cons (total input#1 % 7) (cons 2 nil)))) in";
    format!("let input = cons 3 (cons 1 nil) in{}\ninput", layer.repeat(layers))
}
