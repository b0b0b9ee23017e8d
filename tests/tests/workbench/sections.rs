//! A long program is printed in sections, and an edit prints only some again. Nobody can tell.

use std::sync::atomic::Ordering;

use pantograph_spec::{Calculus, Language, RuleSet};
use pantograph_tests::long_file::{self, TYPINGS};
use pantograph_tests::tab::{Backend, Tab};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::desk::Desk;

/// Few, so that they shadow each other, a built-in, and the name of a section's stand-in.
const NAMES: [&str; 6] = ["a", "b", "c", "length", "_0", "ü"];
const TERMS: [&str; 20] = [
    "1",
    "?",
    "nil",
    "N",
    "N",
    "N#1",
    "N + N#2",
    "length nil",
    "length (cons N nil)",
    "(? : ?0)",
    "length (nil : List ?1)",
    "length (nil : List ?2)",
    "? == ?",
    "fun N => N#1",
    "fun x : ?1 => 0",
    "let N = N#1 in\nN",
    "($N : Int)",
    "not ~N true",
    "if N == N then /* inner */ 1000000000000000000000000000000 else 2000000000000000000000000000000",
    "match ? with | nil => 0 | cons N t => -- arm\n 1",
];
const LINKS: [&str; 10] = [
    "let N = T in\n",
    "let N = T in\n",
    "let N = T in\n",
    "let N = T in\n\n",
    "let N = T in -- after\n",
    "-- above\nlet N = T in\n",
    "\n/* two\n   lines */\n\nlet N = T in\n",
    "/* beside */ let N = T in\n",
    "let /* among */ N = T -- end\nin\n",
    "let N = T in /* last */\n",
];
const WRAPPERS: [&str; 9] = [
    "let N = T in @",
    "let N = T in @",
    "let N = T in\nlet N = T in\n@",
    "-- new\nlet N = T in\n@",
    "(/* open */ let N = T in\n@)",
    "(let N = T in\n@) -- closed",
    "let N = @ in\nT",
    "fun N => @",
    "(@ : Int)",
];
const TYPES: [&str; 6] = ["Int", "?", "?0", "List ?1", "?2 -> @", "Bool -> @"];
const MOTIONS: [&str; 8] =
    ["left", "right", "up", "down", "parent", "binder", "next-mark", "previous-mark"];

/// One of the patterns, with a term for each `T` and a name for each `N`.
fn pick(random: &mut ChaCha8Rng, patterns: &[&str]) -> String {
    let filled = patterns.choose(random).unwrap().chars().map(|letter| match letter {
        'T' => pick(random, &TERMS),
        'N' => pick(random, &NAMES),
        _ => letter.into(),
    });
    filled.collect()
}

fn random_program(random: &mut ChaCha8Rng) -> String {
    let header = pick(random, &["", "-- header\n\n"]);
    let links = String::from_iter((0..20).map(|_| pick(random, &LINKS)));
    let body = pick(random, &["T", "T -- end", "T\n\n-- footer", "(T /* inside */)\n/* footer */"]);
    let core = Language::core();
    let marked = core.read_marked(&format!("{header}{links}{body}")).unwrap();
    let text = core.printer().text(&marked.term).unwrap();
    // Some definitions share a line, so that no cut can come between them.
    let joined = text.split_inclusive('\n').map(|line| match line.strip_suffix(" in\n") {
        Some(start) if random.random_ratio(1, 8) => format!("{start} in "),
        _ => line.into(),
    });
    joined.collect()
}

/// Mostly the start of a definition or its name, where the cuts are.
fn point(random: &mut ChaCha8Rng, text: &str) -> Value {
    let line = random.random_range(0..text.lines().count());
    let anywhere = random.random_range(0..=text.lines().nth(line).unwrap().len());
    json!({ "line": line, "byte": ([0, 0, 4, anywhere, anywhere].choose(random)) })
}

fn action(random: &mut ChaCha8Rng, tab: &Tab, text: &str, copied: &str) -> Value {
    let patterns: &[&str] = match tab.view["focus"]["kind"].as_str().unwrap() {
        "name" => &NAMES,
        "annotation" => &TYPES,
        _ if random.random_ratio(1, 3) => &TERMS,
        _ => &WRAPPERS,
    };
    match random.random_range(0..40) {
        0..3 => json!({ "do": "go", "motion": MOTIONS.choose(random) }),
        3..7 => json!({ "do": "extend", "motion": (["up", "down", "down"].choose(random)) }),
        7..17 => json!({ "do": "click", "at": point(random, text) }),
        17..20 => json!({ "do": "drag", "at": point(random, text), "from": point(random, text) }),
        20..27 => json!({ "do": "accept", "text": pick(random, patterns), "choice": 0 }),
        27 => json!({ "do": "paste", "text": pick(random, patterns) }),
        28..30 => json!({ "do": "paste", "text": copied }),
        30..33 => json!({ "do": "drop" }),
        33..36 => json!({ "do": (["delete", "cut", "copy"].choose(random)) }),
        _ => json!({ "do": (["undo", "undo", "undo", "redo"].choose(random)) }),
    }
}

/// The same program in sections of some size, and in one.
fn twins(rules: RuleSet, text: &str, size: usize) -> [Desk; 2] {
    let calculus = Calculus::new(Language::core(), rules);
    [size, usize::MAX].map(|size| Desk::in_sections(calculus.clone(), text, Some(size)))
}

#[track_caller]
fn assert_alike(desks: &[Desk; 2], tabs: &[Tab; 2], story: impl Fn() -> String) {
    let (text, expected) = (tabs[0].text(), desks[0].workbench.editor_text().unwrap() + "\n");
    assert!(text == expected, "{}\ngave\n{text}\nand not\n{expected}", story());
    assert!(tabs[0].view == tabs[1].view, "{}\n{}\n{}", story(), tabs[0].view, tabs[1].view);
}

fn printed(desk: &Desk) -> usize {
    desk.world.printed.swap(0, Ordering::Relaxed)
}

#[test]
fn random_sessions_show_just_what_a_whole_print_shows() {
    let scale = std::env::var("PANTOGRAPH_FUZZ").map_or(1, |it| it.parse().unwrap());
    let (mut edits, mut partial, mut moves) = (0, 0, 0);
    for seed in 0..60 * scale {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let rules = if seed % 16 == 15 { RuleSet::PAPER } else { RuleSet::REPAIRED };
        let desks = twins(rules, &random_program(&mut random), [1, 1, 8, 20][seed as usize % 4]);
        let (mut tabs, mut copied) = (desks.each_ref().map(|desk| desk.tab("")), String::from("1"));
        assert_alike(&desks, &tabs, || format!("seed {seed}: opening"));
        let mut has_edited = false;
        for _ in 0..120 {
            let before = tabs[0].text();
            // Left to itself, a session soon cuts the chain short, and then stays at its root.
            let action = match before.lines().filter(|line| line.starts_with("let")).count() {
                ..8 if random.random_ratio(4, 5) => json!({ "do": "undo" }),
                _ if has_edited && random.random_ratio(1, 2) => {
                    json!({ "do": "click", "at": point(&mut random, &before) })
                }
                _ => action(&mut random, &tabs[0], &before, &copied),
            };
            let fault = random.random_ratio(1, 30).then(|| String::from("the disk is full"));
            let holds = tabs[0].view["focus"]["kind"] == "selection" || random.random_ratio(1, 8);
            for (desk, tab) in desks.iter().zip(&mut tabs) {
                *desk.world.fault.lock().unwrap() = fault.clone();
                printed(desk);
                let cursor = tab.view["cursor"].clone();
                tab.act(action.clone());
                tab.held = if holds { cursor } else { tab.held.take() };
            }
            assert_alike(&desks, &tabs, || format!("seed {seed}: {action} on\n{before}"));
            copied = tabs[0].view["copied"].as_str().map_or(copied, String::from);
            has_edited = tabs[0].text() != before;
            if has_edited {
                edits += 1;
                partial += usize::from(printed(&desks[0]) < printed(&desks[1]));
                let summary = tabs[0].view["last"]["summary"].as_str().unwrap();
                moves += usize::from(summary.starts_with("`move"));
            }
        }
        // The stepper starts from the joined sections.
        let steps = json!({ "phase": 0, "choices": [], "at": 1, "reveal": true });
        assert_eq!(tabs[0].ask("steps", steps.clone()), tabs[1].ask("steps", steps), "seed {seed}");
    }
    assert!(edits > 1_000 && 2 * partial > edits && moves > 20, "{edits}, {partial}, {moves}");
}

/// Types at the start of a line's `word`, with a section for each definition, and undoes that.
fn after_typing(text: &str, (line, word): (usize, &str), typed: &str) -> String {
    let desks = twins(RuleSet::REPAIRED, text, 1);
    let mut tabs = desks.each_ref().map(|desk| desk.tab(""));
    let at = json!({ "line": line, "byte": text.lines().nth(line).unwrap().find(word).unwrap() });
    let accept = json!({ "do": "accept", "text": typed, "choice": 0 });
    let mut texts = Vec::new();
    for action in [json!({ "do": "click", "at": at }), accept, json!({ "do": "undo" })] {
        tabs.iter_mut().for_each(|tab| assert_eq!(tab.act(action.clone()), None));
        assert_alike(&desks, &tabs, || action.to_string());
        texts.push(tabs[0].text());
    }
    texts.swap_remove(1)
}

const BETWEEN: &str = "let p : Int = 0 in\nlet q : Int = 0 in\nlet r : Int = 0 in\n";

#[test]
fn a_rename_changes_what_a_distant_name_skips() {
    let text =
        format!("let x : Int = 1 in\n{BETWEEN}let y : Int = 2 in\n{BETWEEN}length (cons x nil)");
    assert!(after_typing(&text, (4, "y"), "x").ends_with("length (cons x#1 nil)\n"));
    assert!(after_typing(&text, (4, "y"), "length").ends_with("length#1 (cons x nil)\n"));
    assert!(after_typing(&text, (0, "x"), "z").ends_with("length (cons z nil)\n"));
}

#[test]
fn an_unknown_is_stated_only_while_a_distant_definition_has_it_too() {
    let shared = "length (nil : List ?0)";
    let text = format!("let x : Int = {shared} in\n{BETWEEN}let y : Int = 1 + {shared} in\n0");
    assert!(after_typing(&text, (4, "+"), "7").starts_with("let x : Int = length nil in"));
}

#[test]
fn a_comment_that_comes_above_a_definition_is_printed_with_the_one_before() {
    let text = format!("{BETWEEN}let y : Int = 2 in\n{BETWEEN}0");
    assert!(after_typing(&text, (3, "let"), "\n-- note\n@").contains("in\n-- note\nlet y"));
}

#[test]
fn a_preview_has_the_skips_of_its_place() {
    let desk = Desk::on("let x = 1 in let not = 2 in let x = 3 in ?");
    let mut tab = desk.tab("");
    tab.go("next-mark");
    let text = "if not#1 true then x#1 else x";
    let lines = &tab.ask("offers", json!({ "text": text, "choice": 0 }))["preview"]["lines"];
    let pieces = lines[0].as_array().unwrap().iter();
    assert_eq!(String::from_iter(pieces.filter_map(|piece| piece[1].as_str())), text);
}

#[test]
fn a_program_that_skips_too_much_is_printed_whole() {
    let text = "let not = 0 in\n".repeat(1_500) + "not#1500 true";
    assert!(after_typing(&text, (700, "not"), "x").ends_with("not#1499 true\n"));
}

#[test]
fn the_value_comes_from_all_the_sections_and_a_stop_has_its_line() {
    let desks = twins(RuleSet::REPAIRED, &format!("let x = 6 in\n{BETWEEN}x * 7 + r"), 1);
    assert_eq!(desks[0].ask("value", json!({}))["value"], "42");
    let desks = twins(RuleSet::REPAIRED, &format!("{BETWEEN}let x = 1 / q in\n{BETWEEN}x"), 1);
    let stop = &desks[0].ask("value", json!({}))["refusal"]["message"];
    assert!(stop.as_str().unwrap().ends_with("on line 4"), "{stop}");
}

#[test]
fn an_edit_prints_no_more_of_a_long_file_than_of_a_short_one() {
    for lines in [1_000, 10_000] {
        let desk = Desk::on(&long_file::program(lines));
        let mut tab = desk.tab("");
        assert!(printed(&desk) > 2 * lines);
        for typing in TYPINGS {
            typing.click(&mut tab, lines);
            typing.accept(&mut tab);
            let edit = printed(&desk);
            assert_eq!(desk.saved(), desk.workbench.editor_text().unwrap() + "\n");
            assert_eq!(tab.press("undo"), None);
            let costs = [edit, printed(&desk)];
            assert!(costs.iter().all(|it| (1..600).contains(it)), "{}: {costs:?}", typing.name);
            assert_eq!(desk.saved(), long_file::program(lines));
        }
    }
}

#[test]
fn a_new_type_of_the_whole_program_prints_only_its_end() {
    let desk = Desk::on(&long_file::program(2_000));
    let mut tab = desk.tab("");
    tab.act(json!({ "do": "click", "at": { "line": 2_000, "byte": 0 } }));
    ["parent", "parent"].into_iter().for_each(|motion| tab.go(motion));
    printed(&desk);
    assert_eq!(tab.accept("length @"), None);
    assert!(printed(&desk) < 900);
    tab.act(json!({ "do": "click", "at": { "line": 1_001, "byte": 0 } }));
    assert_eq!(tab.view["focus"]["type"], "Int");
    assert_eq!(desk.saved(), desk.workbench.editor_text().unwrap() + "\n");
}
