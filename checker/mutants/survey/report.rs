//! What became of each mutant, and the totals for docs/mutants.md.

use std::collections::{BTreeMap, BTreeSet};

use crate::Survey;
use crate::checks::VERIFY;

const FATES: [&str; 5] = ["unviable", "not planted", "`verify`", "a test", "nothing"];

impl Survey {
    pub fn report(&self, planted: &BTreeSet<usize>) {
        let mut counts: BTreeMap<&str, [usize; FATES.len()]> = BTreeMap::new();
        for (number, mutant) in self.mutants.iter().enumerate() {
            let catcher = self.catchers(mutant).min_by_key(|(check, _)| !check.starts_with(VERIFY));
            let fate = match catcher {
                _ if self.log.get(&mutant.name, "build").is_some() => 0,
                _ if !planted.contains(&number) => 1,
                Some((check, _)) if check.starts_with(VERIFY) => 2,
                Some(_) => 3,
                None => 4,
            };
            let how = catcher.map(|(check, verdict)| format!("\t{check} {verdict}"));
            println!("{}\t{}{}", FATES[fate], mutant.name, how.unwrap_or_default());
            counts.entry(part(&mutant.file)).or_default()[fate] += 1;
        }
        println!("\n| Part | {} |", FATES.join(" | "));
        for (part, counts) in counts {
            println!("| {part} | {} |", counts.map(|count| count.to_string()).join(" | "));
        }
    }
}

fn part(file: &str) -> &'static str {
    match file {
        _ if file.starts_with("engine") => "engine",
        _ if file.starts_with("spec/src/editor") => "editor",
        _ if file.starts_with("spec/src/calculus/rules") => "rules",
        _ => "diffs",
    }
}
