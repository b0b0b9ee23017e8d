//! Reading the reports of shards.

use std::path::Path;

use pantograph_checker::verify::{Property, Stage};
use serde_json::{Deserializer, Value};

use super::Shard;
use crate::commands::verify::summary::Summary;
use crate::failure::{Failure, Outcome};
use crate::source::Source;

const VERSION: &str = env!("CARGO_PKG_VERSION");
const RUN_AGAIN: &str = "run that shard again, with `--json`";

/// The reports in a file: one, or several in a row, as a scheduler collects them.
pub fn shards(path: &Path) -> Outcome<Vec<Shard>> {
    let Source { name, text, .. } = Source::read(path)?;
    let refusal = |why: String| Failure::usage(format!("{name} {why}")).in_file(&name);
    let values: Result<Vec<Value>, _> = Deserializer::from_str(&text).into_iter().collect();
    let values = values.map_err(|error| {
        let what = if error.is_eof() { "is cut short" } else { "is not JSON" };
        refusal(format!("{what}: {error}")).help(RUN_AGAIN)
    })?;
    if values.is_empty() {
        return Err(refusal("is empty".into()).help(RUN_AGAIN));
    }
    let has_several = values.len() > 1;
    let shard = |(value, number)| {
        let summary = summary(value).map_err(|why| refusal(why).help(RUN_AGAIN))?;
        if has_stopped_early(&summary) {
            return Err(refusal("stopped at its first failure, so its counts are partial".into())
                .help("run the shards without `--fail-fast`"));
        }
        let name = if has_several { format!("report {number} of {name}") } else { name.clone() };
        Ok(Shard { name, summary })
    };
    values.into_iter().zip(1..).map(shard).collect()
}

/// An error says what is wrong with the file, after its name.
fn summary(value: Value) -> Result<Summary, String> {
    if let Some(message) = value["errors"][0]["message"].as_str() {
        return Err(format!("holds an error instead of a report: {message}"));
    }
    match value["run"]["version"].as_str() {
        Some(VERSION) => {}
        Some(other) => return Err(format!("is from version {other}, and this is {VERSION}")),
        None if value["coverage"].is_object() => {
            return Err("is from an older version, whose reports cannot be merged".into());
        }
        None => return Err("is not a report of `verify`".into()),
    }
    let summary: Summary =
        serde_path_to_error::deserialize(value).map_err(|error| format!("is damaged: {error}"))?;
    let names = summary.properties.iter().map(|row| &row.name);
    let rules = summary.rule_names();
    let has_our_rules = summary.coverage.len() == rules.len()
        && rules.iter().all(|rule| summary.coverage.contains_key(*rule));
    if !has_our_rules || !names.eq(Property::ALL.iter().map(|property| property.name())) {
        return Err("has other properties or rules than this version".into());
    }
    if let Some((part, parts)) = summary.shard.filter(|(part, parts)| *part > parts.get()) {
        return Err(format!("is damaged: there is no part {part} of {parts}"));
    }
    let unsound = summary.properties.iter().find(|row| {
        row.failed.saturating_add(row.undecided) > row.checked
            || (row.failed > 0) != row.counterexample.is_some()
            || (row.undecided > 0) != row.open_case.is_some()
    });
    match unsound {
        Some(row) => Err(format!("is damaged: the counts of `{}` do not fit its cases", row.name)),
        None => Ok(summary),
    }
}

/// Each shard stops at a failure of its own, and the whole run at the first of them all.
fn has_stopped_early(summary: &Summary) -> bool {
    summary.run.fail_fast
        && summary.shard.is_some_and(|(_, parts)| parts.get() > 1)
        && summary.failures().any(|(_, found)| found.position.stage != Stage::Examples)
}
