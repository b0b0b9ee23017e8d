//! The last edit, step by step.

use std::sync::atomic::Ordering;

use pantograph_tests::tab::{Backend, Tab};
use serde_json::{Value, json};

use crate::desk::Desk;

fn steps(tab: &Tab, at: usize) -> Value {
    tab.ask("steps", json!({ "phase": 0, "choices": [], "at": at, "reveal": true }))
}

#[test]
fn there_is_nothing_to_step_through_before_an_edit() {
    assert!(steps(&Desk::on("1").tab(""), 0)["refusal"]["message"].is_string());
}

#[test]
fn the_printed_rules_give_two_results_and_the_repaired_ones_one() {
    let desk = Desk::on("0");
    let mut tab = desk.tab("confluence-recursion");
    assert!(tab.ask("graph", json!({ "phase": 0 }))["total"].as_u64() > Some(1));
    let every_repair = desk.tab("").view["repairs"].clone();
    assert_eq!(tab.act(json!({ "do": "rules", "repairs": every_repair })), None);
    assert_eq!(tab.ask("graph", json!({ "phase": 0 }))["total"], 1);
}

#[test]
fn the_stepper_looks_ahead_only_while_the_clock_allows() {
    let desk = Desk::on("0");
    let mut tab = desk.tab("add-parameter");
    tab.press("demonstrate");
    desk.world.tick.store(300, Ordering::Relaxed);
    let hurried = steps(&tab, 0);
    assert_eq!(
        (&hurried["end"], hurried["timeline"].as_array().unwrap().len()),
        (&json!("cut"), 3)
    );
    desk.world.tick.store(0, Ordering::Relaxed);
    assert_eq!(steps(&tab, 0)["end"], "finished");
}
