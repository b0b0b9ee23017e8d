//! JSON from the authors' editor. The tests write it as `(Label children…)`, with
//! `Label:Parameter`, `'name` and digits for the literals, and `#n` for a variable.

use pantograph_spec::{ErrorKind, Language};
use pantograph_tests::{assert_same, program};
use serde_json::{Value, json};

use crate::{assert_contains, fails, succeeds};

fn constructor(tag: &str, values: Value) -> Value {
    json!({ "tag": tag, "values": values })
}

fn node(label: &str, children: Vec<Value>) -> Value {
    let rule = match label.split_once(':') {
        Some((name, parameter)) => constructor(name, json!([constructor(parameter, json!([]))])),
        None => constructor(label, json!([])),
    };
    constructor("Expr", json!([{ "tag": "Left", "value": rule }, children]))
}

fn literal(tag: &str, value: Value) -> Value {
    constructor("Expr", json!([{ "tag": "Right", "value": constructor(tag, json!([value])) }, []]))
}

fn tree<'a>(word: &str, words: &mut impl Iterator<Item = &'a str>) -> Value {
    if let Some(name) = word.strip_prefix('\'') {
        return literal("DataString", name.into());
    }
    if let Some(index) = word.strip_prefix('#') {
        let successor = |index, _| node("Suc", vec![index]);
        return node(
            "Var",
            vec![(0..index.parse().unwrap()).fold(node("Zero", vec![]), successor)],
        );
    }
    if let Ok(n) = word.parse::<i64>() {
        return node("IntegerLiteral", vec![literal("DataInt", n.into())]);
    }
    let Some(label) = word.strip_prefix('(') else { return node(word, vec![]) };
    let child = || words.next().filter(|word| *word != ")").map(|word| tree(word, words));
    node(label, std::iter::from_fn(child).collect())
}

/// The JSON for the short notation.
pub fn saved(short: &str) -> String {
    let spaced = short.replace(')', " )").replace(" Int ", " DataTypeRule:Int ");
    let mut words = spaced.split_whitespace();
    tree(words.next().unwrap(), &mut words).to_string()
}

pub const EXAMPLE: &str = "(Let 'größe (ListRule Int) (App (App ConsRule 1) NilRule) (Newline \
    (Comment 'first (ListMatchRule #0 (TermHole TypeHole) 'h 't (InfixRule:OpPlus #0 -2)))))";

#[test]
fn every_label_has_its_form() {
    let bools = "(If ConstantRule:ConstTrue ConstantRule:ConstFalse (EqualsRule 1 2))";
    for (short, text) in [
        (EXAMPLE, "let größe = cons 1 nil in match größe with nil => ? | cons h t => h + (-2)"),
        (bools, "if true then false else 1 == 2"),
        (
            "(Lam 'f (ArrowRule Int DataTypeRule:Bool) (GreyApp #0 1))",
            "fun f : Int -> Bool => f ~1",
        ),
        ("(App ConstantRule:ConstNot (ErrorBoundary 1))", "not {1}"),
        ("(App LengthRule (App TailRule (App HeadRule NilRule)))", "length (tail (head nil))"),
        ("(App IndexRule (App (App AppendRule NilRule) NilRule))", "index (append nil nil)"),
        ("(Lam 'x TypeHole (App (Var (Suc FreeVar)) #0))", "fun x => $free x"),
    ] {
        assert_same(&program(&saved(short)), text);
    }
    let labels = "Plus Minus Times Divide Mod Pow Less Greater LessEq GreaterEq And Or".split(' ');
    for (label, symbol) in labels.zip("+ - * / % ^ < > <= >= && ||".split(' ')) {
        let short = format!("(InfixRule:Op{label} (TermHole TypeHole) (TermHole TypeHole))");
        assert_same(&program(&saved(&short)), &format!("? {symbol} ?"));
    }
}

#[test]
fn a_variable_belongs_to_its_binder_whatever_the_names() {
    for (short, text) in [
        ("(Lam 'x Int (Lam 'x Int #1))", "fun x : Int => fun x : Int => x#1"),
        ("(Lam ' Int (Lam 'let Int #1))", "fun __ : Int => fun `let` : Int => __"),
        ("(Lam '_ Int (Lam ' Int #1))", "fun __ : Int => fun _ : Int => __"),
        ("(Lam 'nil Int NilRule)", "fun nil : Int => nil#1"),
        (
            "(ListMatchRule NilRule (ErrorBoundary 0) 'x 'x (Lam 'y Int (GreyApp (GreyApp #0 #1) #2)))",
            "match nil with nil => {0} | cons x x => fun y : Int => y ~x#1 ~x",
        ),
    ] {
        let term = program(&saved(short));
        assert_same(&term, text);
        assert_same(&term, &Language::core().show(&term));
    }
}

#[test]
fn a_comment_may_hold_anything() {
    for (text, printed) in [
        ("plain", "/* plain */ 1"),
        ("", "/*  */ 1"),
        ("a */ b", "-- a */ b\n1"),
        ("two\r\n\r\nlines ", "-- two\n--\n-- lines\n1"),
        ("\0\u{1b}\"\\", "/* \u{fffd}\u{fffd}\"\\ */ 1"),
    ] {
        let json = saved("(Comment 'TEXT 1)").replace("\"TEXT\"", &json!(text).to_string());
        assert_eq!(Language::core().printer().text(&program(&json)).unwrap(), printed);
        assert!(program(printed).same_with_comments(&program(&json)));
    }
}

#[test]
fn key_order_and_white_space_mean_nothing() {
    fn reversed(value: &Value) -> String {
        let member = |(key, value): (&String, &Value)| format!("\"{key}\"\t: {}", reversed(value));
        match value {
            Value::Object(o) => {
                format!("{{ {}\n}}", Vec::from_iter(o.iter().rev().map(member)).join(" ,"))
            }
            Value::Array(a) => {
                format!("[ {} ]", Vec::from_iter(a.iter().map(reversed)).join(" , "))
            }
            scalar => scalar.to_string().replace('ö', "\\u00f6"),
        }
    }
    let other = reversed(&serde_json::from_str(&saved(EXAMPLE)).unwrap());
    assert!(program(&other).same_with_comments(&program(&saved(EXAMPLE))));
}

#[test]
fn a_damaged_file_is_refused_at_its_place() {
    let whole = saved("(App (Lam 'x Int #0) 12)");
    for (json, message) in [
        (saved("(Lambda 1)"), "no label `Lambda`"),
        (saved("(InfixRule:OpXor 1 2)"), "no label `InfixRule OpXor`"),
        (saved("(App 1)"), "has 2 children: a term, a term"),
        (saved("(NilRule 1)"), "has no children"),
        (saved("(Lam 'x 1 1)"), "expected a type, found a term"),
        (saved("(Lam 'x Int #1)"), "this variable has no binder"),
        (saved("(App 1 1)"), "has type `Int`"),
        (whole.replace("12", "1.5"), "not an exact integer"),
        (whole.replace("\"x\"", "\"\\x\""), "bad escape"),
        (whole.replace("Expr", "Tree"), "is `Expr`, not `Tree`"),
        (whole[..whole.len() - 1].into(), "ends here"),
        (format!("{whole} {whole}"), "nothing more"),
        ("{\"name\": 1}".into(), "expected the key `tag` or `values`"),
    ] {
        let error = Language::core().read_program(&json).unwrap_err();
        assert_contains(&error.message, message);
        assert!(error.span.is_some() && error.kind != ErrorKind::Limit);
    }
}

#[test]
fn the_commands_open_it_and_give_paths_as_places() {
    let json = saved(EXAMPLE);
    assert_eq!(succeeds(&["run", "-"], &json), "(-1)\n");
    assert_eq!(succeeds(&["check", "-"], &json), "Int\n.1.1  hole  Int\n");
    assert_contains(&succeeds(&["edit", "-", "-e", "fill .1.1 7"], &json), "/* first */ match");
    assert_contains(
        &fails(1, &["run", "-"], saved("(InfixRule:OpPlus 1 (TermHole Int))")),
        "at .1\n",
    );
    assert_eq!(
        succeeds(&["check", "--mark", "-"], saved("(If 1 2 3)")),
        "if { 1 : Int / Bool } then 2 else 3\n"
    );
}

#[test]
fn it_is_never_overwritten_with_text() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, saved(EXAMPLE)).unwrap();
    for command in ["fmt", "edit"] {
        let refusal = fails(2, &[command, "--in-place", file.path().to_str().unwrap()], "");
        assert_contains(&refusal, "would overwrite the saved JSON");
        assert_eq!(std::fs::read_to_string(&file).unwrap(), saved(EXAMPLE));
    }
}

#[test]
fn a_deep_file_opens_and_its_places_stay_short() {
    let level = saved("(GreyApp 0 1)");
    let (before, after) = level.split_once(&saved("0")).unwrap();
    let json = [before.repeat(50_000), saved("0"), after.repeat(50_000)].concat();
    let report = succeeds(&["check", "-"], &json);
    assert_eq!(report.lines().count(), 50_001);
    assert!(report.len() < 50 * 50_000);
    let deepest = report.lines().last().unwrap().split(' ').next().unwrap();
    let engine = pantograph_engine::open(&json).unwrap();
    assert_same(&engine.term(&deepest.parse().unwrap()).unwrap(), "0 ~1");
}
