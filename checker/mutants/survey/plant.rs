//! One build with every mutant in it. Each function begins with a copy of its body for each of its
//! mutants, behind a switch. A copy that does not compile is an unviable mutant, and is taken out.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::list::Mutant;
use crate::mirror::mirror;
use crate::{Outcome, Survey};

const SWITCH: &str = "pantograph_spec::switch";
const ALLOW: &str = "#![allow(warnings, unconditional_panic, arithmetic_overflow)] ";

/// The number of each mutant in the copy, with its lines there.
type Planted = BTreeMap<usize, Range<usize>>;

impl Survey {
    /// Plants until the copy compiles, and gives the numbers of the mutants in it.
    pub fn plant(&mut self) -> Outcome<BTreeSet<usize>> {
        loop {
            let mut planted = Planted::new();
            mirror(&self.root, &self.copy(), &mut |path, bytes| {
                if !self.mutants.iter().any(|it| Path::new(&it.file) == path) && !is_lib(path) {
                    return Ok(bytes);
                }
                Ok(self.planted(path, &String::from_utf8(bytes)?, &mut planted).into_bytes())
            })?;
            let (compiles, messages) = self.cargo("check --package pantograph-engine")?;
            if compiles {
                return Ok(planted.into_keys().collect());
            }
            let errors = messages.iter().map(|it| &it["message"]);
            let errors = Vec::from_iter(errors.filter(|it| it["level"] == "error"));
            let blamed = errors.iter().filter_map(|it| blame(it, &self.mutants, &planted));
            let blamed = BTreeSet::from_iter(blamed);
            if blamed.is_empty() {
                let said = errors.iter().filter_map(|it| it["rendered"].as_str());
                return Err(format!("no mutant is to blame:\n{}", String::from_iter(said)).into());
            }
            eprintln!("{} mutants do not compile", blamed.len());
            for number in blamed {
                self.log.add(&self.mutants[number].name, "build", "unviable")?;
            }
        }
    }

    /// Whether cargo succeeds in the copy, and its messages.
    pub fn cargo(&self, arguments: &str) -> Outcome<(bool, Vec<Value>)> {
        let output = Command::new(env!("CARGO"))
            .args(arguments.split(' '))
            .args(["--quiet", "--message-format", "json", "--target-dir", "target"])
            .current_dir(self.copy())
            .stderr(Stdio::inherit())
            .output()?;
        let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter();
        Ok((output.status.success(), messages.collect::<Result<_, _>>()?))
    }

    fn planted(&self, path: &Path, text: &str, planted: &mut Planted) -> String {
        let mut functions: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (number, mutant) in self.mutants.iter().enumerate() {
            if Path::new(&mutant.file) == path && self.log.get(&mutant.name, "build").is_none() {
                let Some(function) = mutant.function(&self.mutants) else { continue };
                functions.entry(function).or_default().push(number);
            }
        }
        let (mut out, mut done) = (String::from(if is_lib(path) { ALLOW } else { "" }), 0);
        for (function, numbers) in functions {
            let Some(body) = self.mutants[function].body(text) else { continue };
            out += &text[done..body.range.start];
            out += &format!(
                "{{ let mutant = {{ use std::sync::atomic::AtomicBool as Flag; \
                 static NOTED: Flag = Flag::new(false); {SWITCH}::enter({function}, &NOTED) }};\n"
            );
            let mut closing = String::new();
            for number in numbers {
                let (first, code) = (lines(&out), self.mutants[number].applied(text, &body.range));
                out += &match body.item {
                    None => format!("if mutant == {number} {{ return {code}; }}\n"),
                    Some(item) => {
                        closing += ")}";
                        format!(
                            "if mutant == {number} {{ {SWITCH}::Choice::Mutant(\
                             {SWITCH}::of::<{item}, _>({code})) }} else {{ {SWITCH}::Choice::Rest(\n"
                        )
                    }
                };
                planted.insert(number, first..lines(&out));
            }
            out += &format!("{}{closing} }}", &text[body.range.clone()]);
            done = body.range.end;
        }
        out += &text[done..];
        if path == Path::new("spec/src/lib.rs") {
            let switch = include_str!("switch.rs");
            out += &format!("extern crate self as pantograph_spec;\npub mod switch {{{switch}}}\n");
        }
        // Forced inlining would multiply the copies of one body by those of its callers.
        out.replace("#[inline(always)]", "#[inline]")
    }
}

fn is_lib(path: &Path) -> bool {
    ["spec/src/lib.rs", "engine/src/lib.rs"].map(Path::new).contains(&path)
}

/// The number of the line that a text ends in.
fn lines(text: &str) -> usize {
    text.matches('\n').count() + 1
}

/// The mutant that an error points at, perhaps through the call of a macro.
fn blame(error: &Value, mutants: &[Mutant], planted: &Planted) -> Option<usize> {
    let primary = error["spans"].as_array()?.iter().find(|span| span["is_primary"] == true);
    std::iter::successors(primary, |span| span["expansion"].get("span")).find_map(|span| {
        let line = span["line_start"].as_u64()? as usize;
        let mut here = planted.iter().filter(|(_, lines)| lines.contains(&line));
        here.find(|(number, _)| span["file_name"] == mutants[**number].file).map(|(n, _)| *n)
    })
}
