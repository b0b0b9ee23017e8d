//! Where the engine's representation could show through.

use pantograph_engine::open;
use pantograph_spec::{Command, Place, Rule, Term};
use pantograph_tests::families::CALLERS;

use crate::{edited, gives};

#[test]
fn literals_on_each_side_of_what_fits_in_a_cell() {
    let text = "2147483647 + 2147483648 + 2147483649 + 4294967296";
    for editor in edited(text, "") {
        assert_eq!(editor.text(), text);
    }
}

#[test]
fn of_two_new_binders_with_one_name_the_inner_takes_a_free_variable() {
    gives("($x : Int)", "insert . let x = 1 in let x = 2 in @", "let x = 1 in let x = 2 in x");
}

#[test]
fn arguments_go_back_to_new_holes_in_cells_that_were_used_before() {
    gives(
        "let f : Int = 0 in 0 ~(1 + 2 + 3 + 4 + 5 + 6 + 7 + 8) ~(f ~1 + f ~2 + f ~3)",
        "erase .1.0.1; annotate f +[Int -> [Int]]",
        "let f = fun _ : Int => 0 in 0 ~(f 1 + f 2 + f 3)",
    );
}

#[test]
fn a_rename_is_one_write() {
    let mut engine = open("fun x : Int => x + 1").unwrap();
    engine.run("rename x y").unwrap();
    assert_eq!(engine.document().footprint().writes, 1);
}

#[test]
fn deleting_a_parameter_drops_each_hole_without_commenting_it_out_first() {
    let mut engine = open(&(CALLERS.edited)(4_000)).unwrap();
    engine.run(CALLERS.reverse).unwrap();
    let (writes, calls) =
        (engine.document().footprint().writes, engine.text().matches("f a").count());
    assert!((5 * calls..5 * calls + 20).contains(&writes), "{writes} for {calls}");
}

#[test]
fn a_call_that_loses_a_hole_keeps_its_comments_beside_calls_that_lose_more() {
    let text = "let f = fun b : Bool => fun x : Int => x in\nf /* a */ ? 1 + f true 2";
    for editor in crate::edited(text, "delete f.0 f.0.0") {
        assert_eq!(
            editor.text(),
            "let f : Int -> Int = fun x : Int => x in\n(/* a */ f) 1 + f ~true 2"
        );
    }
}

/// `verify` bounds this count, which shows nothing unless it counts.
#[test]
fn the_count_of_work_rises_with_the_writes_and_the_types() {
    let mut engine = open(&(CALLERS.program)(4_000)).unwrap();
    let before = engine.document().work();
    engine.run(CALLERS.edit).unwrap();
    assert!(engine.document().work() - before >= engine.document().footprint().writes as u64);

    let work = |ty: &str| open(&format!("(? : {ty})")).unwrap().document().work();
    assert_eq!(work("List (List Int)"), work("Int") + 2);
}

#[test]
fn the_history_drops_the_oldest_commands_past_four_million_writes() {
    let mut engine = open(&(CALLERS.program)(100_000)).unwrap();
    engine.run(&format!("{}\n{}\n", CALLERS.edit, CALLERS.reverse).repeat(30)).unwrap();
    let mut writes = 0;
    while engine.apply(&Command::Undo).is_ok() {
        writes += engine.document().footprint().writes;
    }
    assert!((2_000_000..4_500_000).contains(&writes), "{writes}");
}

#[test]
fn distant_binders_of_one_name_are_in_order_whatever_their_number_in_their_form() {
    let far = |x: &str| {
        let body = format!("{}{x}{}", "0 + (".repeat(12), ")".repeat(12));
        format!("match (nil : List Int) with | nil => 0 | cons _ x => let x = 1 in {body}")
    };
    gives(&far("?"), &format!("fill .2{} x", ".1".repeat(13)), &far("x"));
}

#[test]
fn a_change_to_the_head_of_a_list_reaches_the_uses_of_its_tail() {
    let text = |ty: &str, call: &str, tail: &str| {
        format!(
            "match (? : List ({ty} -> Int)) with | nil => 0 | cons h t => h {call} + length {tail}"
        )
    };
    let marked = "{ t : List (Bool -> Int) / List (Int -> Int) }";
    gives(&text("Int", "1", "t"), "insert .2.0.1 @ < 2", &text("Bool", "(1 < 2)", marked));
}

#[test]
fn a_watcher_sees_one_set_up_even_when_a_built_in_reflects() {
    let mut engine = open("let l : List Int = cons ? nil in 0").unwrap();
    let (command, mut set_ups) = (Command::Retype(Place::Path(vec![]), "List Bool".into()), 0);
    let mut watch = |rule: Option<Rule>, _: &Term| {
        set_ups += usize::from(rule.is_none());
        Ok(())
    };
    engine.apply_watched(&command, &mut watch).unwrap();
    assert_eq!(set_ups, 1);
}
