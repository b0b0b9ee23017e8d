//! Random keys and clicks. Whatever they do, the page is sent the program that is in the file.

use pantograph_spec::RuleSet;
use pantograph_tests::program;
use pantograph_tests::tab::Backend;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::desk::Desk;

const START: &str = "-- größe\nlet `a = b` : Int -> Int = fun n : Int => /* two\n lines */ n - (-1) in\n\
    match cons ? nil with | nil => { true : Bool / Int } | cons h t => `a = b` ~($z : Bool) h -- end";
const MOTIONS: [&str; 13] = [
    "left",
    "right",
    "up",
    "down",
    "page-up",
    "page-down",
    "line-start",
    "line-end",
    "end",
    "parent",
    "child",
    "binder",
    "next-mark",
];
const TEXTS: [&str; 14] = [
    "",
    "fun",
    "let",
    "λ",
    "h",
    "+ 1",
    "Int -> @",
    "Bool",
    "cons 1 @",
    "if",
    "@ ?",
    "ü`",
    "/* c */ 2",
    "@",
];

fn action(random: &mut ChaCha8Rng, copied: &str) -> Value {
    let (motion, text) = (MOTIONS.choose(random), TEXTS.choose(random));
    let mut point =
        || json!({ "line": random.random_range(0..9), "byte": random.random_range(0..50) });
    let (at, from) = (point(), point());
    match random.random_range(0..20) {
        0..4 => json!({ "do": "go", "motion": motion }),
        4..6 => json!({ "do": "extend", "motion": MOTIONS[random.random_range(0..4)] }),
        6..9 => json!({ "do": "click", "at": at }),
        9..11 => json!({ "do": "drag", "at": at, "from": from }),
        11..15 => json!({ "do": "accept", "text": text, "choice": random.random_range(0..2) }),
        15 => json!({ "do": "paste", "text": copied }),
        _ => {
            json!({ "do": (["delete", "cut", "copy", "drop", "undo", "undo", "redo"].choose(random)) })
        }
    }
}

/// The text that a view draws, with the type that each hole shows. Its boxes must all be closed.
fn drawn(view: &Value) -> String {
    let lines = view["window"]["lines"].as_array().unwrap().iter().map(|line| {
        let (mut text, mut depth) = (String::new(), 0_usize);
        for piece in line.as_array().unwrap() {
            match &piece.as_array().unwrap()[..] {
                [class, ty, _] if class == "hole" => {
                    text += &format!("(? : {})", ty.as_str().unwrap())
                }
                [_, word, _] => text += word.as_str().unwrap(),
                [] => depth -= 1,
                _ => depth += 1,
            }
        }
        assert_eq!(depth, 0);
        text + "\n"
    });
    lines.collect()
}

/// A text without what a hole's type changes in it.
fn shape(text: &str) -> String {
    pantograph_spec::Language::core()
        .printer()
        .print(&program(text))
        .text
        .replace(char::is_numeric, "")
}

#[test]
fn what_is_drawn_is_what_is_saved() {
    let mut edits = 0;
    for seed in 0..12 {
        let desk =
            Desk::under(if seed % 4 == 3 { RuleSet::PAPER } else { RuleSet::REPAIRED }, START);
        let (mut tab, mut random) = (desk.tab(""), ChaCha8Rng::seed_from_u64(seed));
        let mut copied = String::from("1");
        for _ in 0..120 {
            let (action, before) = (action(&mut random, &copied), desk.saved());
            if action["do"] == "accept" {
                tab.ask("offers", action.clone());
            }
            let cursor = tab.view["cursor"].clone();
            let refusal = tab.act(action.clone());
            tab.held = cursor;
            copied = tab.view["copied"].as_str().map_or(copied, String::from);
            let saved = desk.saved();
            assert!(refusal.is_none() || saved == before, "seed {seed}: {action} on {before}");
            assert_eq!(
                shape(&drawn(&tab.view)),
                shape(&saved),
                "seed {seed}: {action} on {before}"
            );
            if saved != before {
                edits += 1;
                tab.ask("steps", json!({ "phase": 0, "choices": [1, 2], "at": 3, "reveal": true }));
            }
        }
    }
    assert!(edits > 200, "only {edits} edits were made");
}
