//! Putting a run, and what it found, into words.

use std::borrow::Cow;
use std::collections::BTreeMap;

use pantograph_checker::generate::Case;
use pantograph_checker::verify::{self, Counterexample, Firings, Options, Property, Report};
use pantograph_spec::{Calculus, Form, Label, Language, RuleSet, Tree};

use super::Verify;
use super::summary::{Entry, Found, Kind, Row, Run, Summary, Verdict};

/// A call, with the calculus that it names.
pub struct Wording<'a> {
    pub call: &'a Verify,
    pub calculus: &'a Calculus,
}

impl Wording<'_> {
    /// `types` are those of an exhaustive search.
    pub fn summary(&self, report: &Report, types: &[Tree]) -> Summary {
        let run = self.run(types);
        let mut summary = Summary {
            seed: self.call.seed,
            rules: self.rules(),
            scope: self.scope(&run, report),
            shard: self.call.shard,
            run,
            passes: false,
            counts: report.counts,
            properties: report.verdicts.iter().map(|verdict| self.row(verdict)).collect(),
            coverage: by_rule(report, |it| Some(it.fired)),
            unmeasured: by_rule(report, |it| (it.unmeasured > 0).then_some(it.unmeasured)),
            unreachable: by_rule(report, |it| it.unreachable.map(String::from)),
            never_fired: Vec::new(),
            entries: self.entries(report),
        };
        summary.draw_conclusions();
        summary
    }

    fn entries(&self, report: &Report) -> Vec<Entry> {
        let entries = self.calculus.all_step_rules().zip(&report.entries).map(|(rule, it)| Entry {
            name: rule.rule.to_string(),
            line: rule.line.unwrap_or_default(),
            first: it.first,
            shadowed_by: it.shadowed_by.clone(),
        });
        entries.collect()
    }

    fn run(&self, types: &[Tree]) -> Run {
        let call = self.call;
        let (kind, cases, size) = match (&call.replay, call.exhaustive) {
            (Some(_), _) => (Kind::Given, None, None),
            (None, Some(size)) => (Kind::Exhaustive, None, Some(size)),
            (None, None) => (Kind::Random, Some(call.cases), Some(call.size)),
        };
        let steps = self.calculus.step_file().filter(|_| self.calculus.rule_set().is_none());
        Run {
            steps: steps
                .unwrap_or_default()
                .trim_end()
                .lines()
                .map(|it| it.trim_end().into())
                .collect(),
            version: env!("CARGO_PKG_VERSION").into(),
            kind,
            cases,
            size,
            commands: call.most_commands,
            types: types.iter().map(Tree::to_string).collect(),
            states: call.states,
            language: additions(self.calculus.language()),
            shrink: !call.no_shrink && kind != Kind::Given,
            fail_fast: call.fail_fast,
        }
    }

    fn scope(&self, run: &Run, report: &Report) -> String {
        let (size, seed) = (run.size.unwrap_or_default(), self.call.seed);
        // Only a state is valid without a command.
        let is_state = report.counts.valid_cases > 0 && report.counts.commands == 0;
        match (run.kind, run.commands) {
            (Kind::Given, _) if is_state => "the given state".into(),
            (Kind::Given, _) => "the given program".into(),
            (Kind::Exhaustive, _) => {
                format!("every program of up to {size} nodes over {}", run.types.join(", "))
            }
            (Kind::Random, None) => format!("random programs of size {size}, seed {seed}"),
            (Kind::Random, Some(most)) => {
                format!("random programs of size {size}, up to {most} commands, seed {seed}")
            }
        }
    }

    fn rules(&self) -> String {
        match self.calculus.rule_set() {
            None | Some(RuleSet::PAPER | RuleSet::REPAIRED) => self.calculus.title(),
            _ => format!("repaired without {}", self.missing()),
        }
    }

    fn missing(&self) -> String {
        Vec::from_iter(self.calculus.rules().missing().iter().map(|repair| repair.name())).join(",")
    }

    fn row(&self, verdict: &verify::Verdict) -> Row {
        let property = verdict.property;
        Row {
            name: property.name().into(),
            statement: property.statement().into(),
            verdict: Verdict::Untested,
            holds: None,
            checked: verdict.checked,
            failed: verdict.failed,
            undecided: verdict.undecided,
            counterexample: verdict.counterexample.as_ref().map(|it| self.found(property, it)),
            open_case: verdict.open_case.as_ref().map(|it| self.found(property, it)),
        }
    }

    fn found(&self, property: Property, found: &Counterexample) -> Found {
        let (case, is_new_to_user) = (&found.case, self.call.replay.is_none());
        Found {
            program: self.program(case),
            script: script(case),
            reason: found.reason.clone(),
            after: found.after,
            position: found.position,
            replay: is_new_to_user.then(|| self.replay(property, case)),
            explore: (is_new_to_user && property == Property::Confluence)
                .then(|| self.command("explore", case)),
        }
    }

    /// On one line, unless it has comments.
    fn program(&self, case: &Case) -> String {
        let language = self.calculus.language();
        let text = language.printer().print(&case.program).text;
        if text.contains("--") || text.contains("/*") { text } else { language.show(&case.program) }
    }

    /// A shell command that shows the failure again.
    fn replay(&self, property: Property, case: &Case) -> String {
        match (property, self.call.states) {
            (Property::Examples, _) => self.command("explore", case),
            (_, Options::STATES) => self.command("verify", case),
            (_, states) => format!("{} --states {states}", self.command("verify", case)),
        }
    }

    fn command(&self, name: &str, case: &Case) -> String {
        let program = self.program(case);
        let lines = Vec::from_iter(program.lines().map(quoted)).join(" ");
        let mut words = vec![format!("printf '%s\\n' {lines} | pantograph {name} -")];
        words.extend(script(case).iter().map(|command| format!("-e {}", quoted(command))));
        // Reading and printing can fail before any command, and `verify` wants one.
        words.extend(
            (case.script.is_empty() && name == "verify" && !case.program.has_boundary())
                .then(|| "-e 'copy .'".into()),
        );
        match (self.call.rules.rules.file(), self.calculus.rules()) {
            (Some(path), _) => words.push(format!("--rules {}", quoted(&path.to_string_lossy()))),
            (_, RuleSet::REPAIRED) => {}
            (_, RuleSet::PAPER) => words.push("--rules paper".into()),
            _ => words.push(format!("--without {}", self.missing())),
        }
        let language = self.call.rules.language.files.iter();
        words
            .extend(language.map(|path| format!("--language {}", quoted(&path.to_string_lossy()))));
        words.join(" ")
    }
}

fn by_rule<T>(report: &Report, value: fn(&Firings) -> Option<T>) -> BTreeMap<String, T> {
    report.coverage.iter().filter_map(|it| Some((it.rule.name().into(), value(it)?))).collect()
}

/// The types and the typing rules that are not in the core, one a line.
fn additions(language: &Language) -> Vec<String> {
    let types = language.types().iter().map(|(name, arity)| format!("type {name} {arity}"));
    let forms = language.forms().skip(Language::core().forms().count());
    types.chain(forms.map(|(_, form)| typing_rule(form))).collect()
}

fn typing_rule(form: &Form) -> String {
    let named = |pattern: &Tree| {
        pattern.substitute(&mut |label| match label {
            Label::Meta(m) => Some(Tree::leaf(Label::Named(form.metas[m as usize]))),
            _ => None,
        })
    };
    let premises = form.premises.iter().map(|premise| {
        let binders = premise.binders.iter().map(|&b| &form.binders[b]);
        let binders = Vec::from_iter(binders.map(|(name, ty)| format!(" {name} : {}", named(ty))));
        format!("{} |- {} ", binders.join(","), named(&premise.ty))
    });
    let premises = Vec::from_iter(premises).join(";");
    format!("rule {}:{premises}==> {}", form.name, named(&form.conclusion))
}

fn script(case: &Case) -> Vec<String> {
    case.script.iter().map(ToString::to_string).collect()
}

/// One word for a POSIX shell.
fn quoted(text: &str) -> Cow<'_, str> {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-./".contains(c);
    match !text.is_empty() && text.chars().all(is_plain) {
        true => text.into(),
        false => format!("'{}'", text.replace('\'', r"'\''")).into(),
    }
}
