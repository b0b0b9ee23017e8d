//! What `prove` prints.

use std::io::Write;

use pantograph_checker::prove::{Finding, Obligation, Verdict};
use serde::Serialize;

use crate::failure::{Failure, Outcome};

#[derive(Serialize)]
pub struct Report<'a> {
    obligations: Vec<Row<'a>>,
}

#[derive(Serialize)]
struct Row<'a> {
    name: &'a str,
    #[serde(skip)]
    family: &'a str,
    verdict: Verdict,
    expected: Verdict,
    statement: &'a str,
    details: &'a [String],
}

const VERDICTS: [(Verdict, &str); 3] =
    [(Verdict::Proved, "proved"), (Verdict::Refuted, "refuted"), (Verdict::Unknown, "unknown")];

impl<'a> Report<'a> {
    pub fn new(obligations: &'a [Obligation], findings: &'a [Finding]) -> Report<'a> {
        let row = |(obligation, finding): (&'a Obligation, &'a Finding)| Row {
            name: obligation.name(),
            family: obligation.family(),
            verdict: finding.verdict,
            expected: if obligation.is_known_false() { Verdict::Refuted } else { Verdict::Proved },
            statement: obligation.statement(),
            details: &finding.details,
        };
        Report { obligations: obligations.iter().zip(findings).map(row).collect() }
    }

    pub fn write(&self, out: &mut dyn Write, all: bool) -> Outcome {
        for (verdict, word) in &VERDICTS[usize::from(!all)..] {
            for row in self.obligations.iter().filter(|row| row.verdict == *verdict) {
                if row.verdict == Verdict::Proved {
                    writeln!(out, "{word:7}  {}", row.name)?;
                    continue;
                }
                let note = if row.verdict == row.expected { " (as expected)" } else { "" };
                writeln!(out, "{word:7}  {}{note}\n    claim: {}", row.name, row.statement)?;
                row.details.iter().try_for_each(|line| writeln!(out, "    {line}"))?;
            }
        }
        if all || self.obligations.iter().any(|row| row.verdict != Verdict::Proved) {
            writeln!(out)?;
        }
        for rows in self.obligations.chunk_by(|a, b| a.family == b.family) {
            let counts = VERDICTS.iter().filter_map(|(verdict, word)| {
                let count = rows.iter().filter(|row| row.verdict == *verdict).count();
                (count > 0).then(|| format!("{count} {word}"))
            });
            writeln!(out, "{:12}  {}", rows[0].family, counts.collect::<Vec<_>>().join(", "))?;
        }
        Ok(())
    }

    pub fn outcome(&self) -> Outcome {
        let open = self.obligations.iter().filter(|row| row.verdict != row.expected);
        let (unknown, wrong): (Vec<&Row>, _) =
            open.partition(|row| row.verdict == Verdict::Unknown);
        let are = |rows: &[&Row]| match rows.len() {
            1 => "1 obligation is".to_owned(),
            count => format!("{count} obligations are"),
        };
        if !wrong.is_empty() {
            Err(Failure::fault(format!("{} not discharged", are(&wrong))))
        } else if !unknown.is_empty() {
            Err(Failure::undecided(format!("{} neither proved nor refuted", are(&unknown))))
        } else {
            Ok(())
        }
    }
}
