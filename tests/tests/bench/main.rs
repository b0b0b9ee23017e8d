//! `pantograph bench`. No test here depends on how long anything takes.

use pantograph_tests::families::plot::{Panel, Plot};
use pantograph_tests::{families, pantograph, program};
use serde_json::Value;

fn report(arguments: &[&str], input: &str) -> Value {
    let output = pantograph(&[&["bench", "--json", "--repeat", "2"], arguments].concat(), input);
    assert_eq!((output.status, &*output.stderr), (0, ""));
    serde_json::from_str(&output.stdout).unwrap()
}

fn runs(arguments: &[&str], input: &str) -> Vec<Value> {
    report(arguments, input)["runs"].as_array().unwrap().clone()
}

#[test]
fn every_family_is_run_at_every_size_and_gives_its_expected_program() {
    let runs = runs(&["--nodes", "1,70", "--nodes", "2k"], "");
    let plan = families::ALL.iter().flat_map(|family| [1, 70, 2_000].map(|size| (family, size)));
    assert_eq!(runs.len(), plan.clone().count());
    for (run, (family, size)) in runs.iter().zip(plan) {
        assert_eq!((&run["family"], &run["check"]), (&family.name.into(), &"expected".into()));
        assert_eq!(run["nodes"], program(&(family.program)(size)).size());
        assert!(["read_seconds", "seconds", "print_seconds"].iter().all(|it| run[it].is_f64()));
        assert_eq!(run["peak_bytes"].is_u64(), cfg!(target_os = "linux"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_large_run_does_not_count_towards_the_memory_of_the_next() {
    let runs = runs(&["--family", "wide", "--nodes", "100k,100"], "");
    let [large, small] = [0, 1].map(|i| runs[i]["peak_bytes"].as_u64().unwrap());
    assert!(large > small + (4 << 20), "{large} and {small}");
}

#[test]
fn the_steps_are_those_that_a_trace_shows() {
    let edit = ["examples/map.pg", "-e", "insert map.0 fun i : Int => @", "--reference"];
    let mut editor = pantograph_tests::reference(
        pantograph_spec::RuleSet::REPAIRED,
        pantograph_spec::Order::First,
        &std::fs::read_to_string(pantograph_tests::root().join(edit[0])).unwrap(),
    );
    let (script, mut steps) = (pantograph_spec::Script::read(edit[2]).unwrap(), 0);
    let mut count = |rule: Option<_>, _: &_| {
        steps += u64::from(rule.is_some());
        Ok(())
    };
    editor.apply_watched(script.commands().next().unwrap(), &mut count).unwrap();
    let run = &runs(&edit, "")[0];
    assert!(steps > 0);
    assert_eq!((&run["family"], &run["steps"]), (&edit[0].into(), &steps.into()));
}

#[test]
fn other_rules_and_the_reference_interpreter_reach_every_run() {
    let steps = |flags: &[&str]| {
        let report = report(&[&["--family", "sparse", "--nodes", "100,200"], flags].concat(), "");
        let steps = [0, 1].map(|i| report["runs"][i]["steps"].as_u64().unwrap());
        (report, steps)
    };
    let (_, [small, large]) = steps(&[]);
    assert_eq!(small, large, "the engine goes straight to the only call");
    let (report, [small, large]) = steps(&["--reference"]);
    assert!(report["reference"] == true && small < large);
    let (report, _) = steps(&["--rules", "paper"]);
    assert!(report["rules"] == "paper" && report["runs"][1]["check"] == "well-typed");
}

#[test]
fn a_language_may_come_from_a_file_or_a_pipe() {
    let own = ["examples/languages/pairs.pg", "--language", "examples/languages/pairs.rules"];
    assert_eq!(runs(&own, "")[0]["check"], "well-typed");
    let piped = ["--family", "wide", "--nodes", "10,20", "--language", "-"];
    assert_eq!(runs(&piped, "type Box 1\nrule box: |- A ==> Box A").len(), 2);
}

#[test]
fn a_fault_in_a_program_or_a_command_is_shown_at_its_place() {
    let ill_typed = pantograph(&["bench", "-"], "1 + true");
    assert!(ill_typed.status == 1 && ill_typed.stderr.contains("<stdin>:1:5"), "{ill_typed:?}");
    let refused = pantograph(&["bench", "-", "-e", "erase nowhere", "--json"], "1");
    let errors: Value = serde_json::from_str(&refused.stdout).unwrap();
    assert_eq!((refused.status, &errors["errors"][0]["file"]), (1, &"<-e 1>".into()));
}

#[test]
fn a_wrong_call_is_refused_before_any_run() {
    let calls = [
        "--nodes 0",
        "--nodes=-1",
        "--nodes 3M",
        "--nodes 1kk",
        "--nodes 1.5k",
        "--nodes 99999999999999999M",
        "--family nonesuch",
        "--repeat 0",
        "--json --svg",
        "--print-program",
        "--print-program --family wide --nodes 10,20",
        "examples/map.pg --family wide",
        "-e undo",
    ];
    for call in calls {
        let output = pantograph(&Vec::from_iter(["bench"].into_iter().chain(call.split(' '))), "");
        assert!(output.status == 2 && output.stderr.starts_with("error"), "{call}: {output:?}");
    }
}

#[test]
fn the_table_has_a_row_and_the_plot_three_points_for_each_run() {
    let call = ["bench", "--family", "wide,rebind", "--nodes", "100,1000"];
    let table = pantograph(&call, "").stdout;
    let rows = table.lines().filter(|row| row.ends_with("as expected"));
    let names = Vec::from_iter(rows.filter_map(|row| row.split(' ').next()));
    assert_eq!(names, ["wide", "wide", "rebind", "rebind"]);
    let plot = pantograph(&[&call[..], &["--svg"]].concat(), "").stdout;
    assert!(plot.starts_with("<svg") && plot.contains(">rebind<"));
    assert_eq!(plot.matches("<circle").count(), 12);
}

#[test]
fn a_plot_keeps_a_name_as_text_and_has_a_place_for_no_time_at_all() {
    let panel = Panel { name: "<a>&\u{1}.pg", series: [vec![(1, 0.0)], vec![(1, 1.0)], vec![]] };
    let svg = Plot { title: "", legend: [""; 3], panels: vec![panel] }.svg();
    assert!(svg.contains(">&lt;a&gt;&amp;\u{fffd}.pg<"));
    assert!(!svg.contains("NaN") && !svg.contains("inf"));
}
