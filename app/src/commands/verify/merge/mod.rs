//! `--merge`: from the reports of its shards, the report of a whole run.

mod read;

use std::collections::BTreeMap;
use std::path::PathBuf;

use pantograph_checker::verify::{Property, Stage};
use serde_json::{Value, json};

use super::summary::{Found, Summary};
use crate::failure::{Failure, Outcome};

/// The most missing parts that a message names.
const MOST_NAMED: usize = 10;

struct Shard {
    /// What to call it in a message.
    name: String,
    summary: Summary,
}

impl Shard {
    /// A whole run is its own only part.
    fn part(&self) -> (u64, u64) {
        self.summary.shard.map_or((1, 1), |(part, parts)| (part, parts.get()))
    }

    /// What the shards of one run have in common.
    fn settings(&self) -> Vec<(&'static str, Value)> {
        let Summary { seed, rules, run, .. } = &self.summary;
        vec![
            ("the kind of run", json!(run.kind)),
            // One step file may have other paths elsewhere.
            ("the rule set", json!(if run.steps.is_empty() { rules } else { "a step file" })),
            ("the step file", json!(run.steps)),
            ("the language", json!(run.language)),
            ("`--seed`", json!(seed)),
            ("`--cases`", json!(run.cases)),
            ("the size", json!(run.size)),
            ("`--commands`", json!(run.commands)),
            ("`--types`", json!(run.types)),
            ("`--states`", json!(run.states)),
            ("`--no-shrink`", json!(!run.shrink)),
            ("`--fail-fast`", json!(run.fail_fast)),
            ("the number of parts", json!(self.part().1)),
        ]
    }
}

/// `paths` is not empty.
pub fn merge(paths: &[PathBuf]) -> Outcome<Summary> {
    let (mut shards, mut failures) = (Vec::new(), Vec::new());
    for path in paths {
        match read::shards(path) {
            Ok(more) => shards.extend(more),
            Err(failure) => failures.push(failure),
        }
    }
    failures.into_iter().reduce(Failure::and).map_or(Ok(()), Err)?;
    shards.iter().try_for_each(|shard| check_same_run(&shards[0], shard))?;
    check_each_part_once(&shards)?;

    let summaries = shards.into_iter().map(|shard| shard.summary);
    let mut whole = summaries.reduce(add).expect("each file has a report");
    whole.shard = None;
    let rows = whole.properties.iter_mut();
    for found in rows.flat_map(|row| row.counterexample.iter_mut().chain(&mut row.open_case)) {
        found.after = match found.position.stage {
            Stage::Cases => found.position.number.saturating_add(1),
            _ => whole.counts.cases,
        };
    }
    whole.draw_conclusions();
    Ok(whole)
}

fn check_same_run(first: &Shard, other: &Shard) -> Outcome {
    let mut settings = first.settings().into_iter().zip(other.settings());
    let Some(((what, ours), (_, theirs))) = settings.find(|(ours, theirs)| ours != theirs) else {
        return Ok(());
    };
    let (first, other) = (&first.name, &other.name);
    let how = match what {
        "the step file" => "differs".into(),
        _ => format!("is {theirs}, not {ours}"),
    };
    Err(Failure::usage(format!("{other} is from another run than {first}: {what} {how}")))
}

fn check_each_part_once(shards: &[Shard]) -> Outcome {
    let (_, parts) = shards[0].part();
    let mut present = BTreeMap::new();
    for shard in shards {
        let (part, _) = shard.part();
        let Some(earlier) = present.insert(part % parts, shard) else { continue };
        let message =
            format!("part {part} of {parts} is repeated: {} and {}", earlier.name, shard.name);
        return Err(match earlier.part() == shard.part() {
            true => Failure::usage(message),
            false => Failure::usage(message).help(format!("parts 0 and {parts} are the same")),
        });
    }
    let absent = (1..=parts).filter(|part| !present.contains_key(&(part % parts)));
    let named = Vec::from_iter(absent.take(MOST_NAMED).map(|part| match part == parts {
        true => format!("{part} (or 0)"),
        false => part.to_string(),
    }));
    let (count, list) = (parts - present.len() as u64, named.join(", "));
    let more = if count > MOST_NAMED as u64 { ", …" } else { "" };
    match count {
        0 => Ok(()),
        1 => Err(Failure::usage(format!("part {list} of {parts} is missing"))),
        _ => Err(Failure::usage(format!("{count} of the {parts} parts are missing: {list}{more}"))),
    }
}

fn add(mut sum: Summary, more: Summary) -> Summary {
    let grow = |total: &mut u64, more: u64| *total = total.saturating_add(more);
    sum.counts += more.counts;
    for ((&property, row), more) in
        Property::ALL.iter().zip(&mut sum.properties).zip(more.properties)
    {
        // Every shard tries all the examples, and the whole run tries them once.
        if property != Property::Examples {
            grow(&mut row.checked, more.checked);
            grow(&mut row.failed, more.failed);
            grow(&mut row.undecided, more.undecided);
            row.counterexample = earlier(row.counterexample.take(), more.counterexample);
            row.open_case = earlier(row.open_case.take(), more.open_case);
        }
    }
    for (entry, mut more) in sum.entries.iter_mut().zip(more.entries) {
        grow(&mut entry.first, more.first);
        entry.shadowed_by.append(&mut more.shadowed_by);
    }
    for (totals, more) in
        [(&mut sum.coverage, more.coverage), (&mut sum.unmeasured, more.unmeasured)]
    {
        more.into_iter().for_each(|(rule, steps)| grow(totals.entry(rule).or_default(), steps));
    }
    sum
}

/// Shrinking depends on nothing but the case, so this is what the whole run would show.
fn earlier(a: Option<Found>, b: Option<Found>) -> Option<Found> {
    a.into_iter().chain(b).min_by_key(|found| found.position)
}
