//! Faults that users have reported in similar tools.

use pantograph_tests::{assert_same, json_lines, pantograph, program};

#[derive(Debug, serde::Deserialize)]
struct Report {
    fault: String,
    command: String,
    program: String,
    script: Vec<String>,
    /// `None` for a clear error.
    expect: Option<String>,
}

#[test]
fn no_reported_fault_occurs() {
    let reports: Vec<Report> = json_lines("tests/data/reported.jsonl");
    assert_eq!(reports.len(), 10);
    for report in reports {
        let mut arguments = vec![&*report.command, "-"];
        arguments.extend(report.script.iter().flat_map(|command| ["-e", command]));
        let output = pantograph(&arguments, &report.program);
        let status = i32::from(report.expect.is_none());
        assert_eq!(output.status, status, "{}: {output:?}", report.fault);
        match &report.expect {
            Some(expected) => assert_same(&program(&output.stdout), expected),
            None => crate::assert_contains(&output.stderr, "--> <stdin>:1:"),
        }
    }
}
