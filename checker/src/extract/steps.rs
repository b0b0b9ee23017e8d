//! The rules as a step file.

use pantograph_spec::pattern::{Alphabet, Quality, SETTINGS, StepRule, Subject, Test};
use pantograph_spec::{Calculus, Name};

use super::scheme::Scheme;
use super::typeset::{Medium, Writer};

/// The step rules as a file that [`Calculus::read`] reads. Rules that are from a file keep its text.
///
/// ```
/// use pantograph_spec::{Calculus, Language, Repair, RuleSet};
///
/// let rules = RuleSet::PAPER.with(Repair::Wait1);
/// let text = pantograph_checker::extract::steps(&Calculus::new(Language::core(), rules));
/// assert_eq!(Calculus::read(Language::core(), &text)?.rule_set(), Some(rules));
/// # Ok::<(), pantograph_spec::Error>(())
/// ```
pub fn steps(calculus: &Calculus) -> String {
    if let Some(text) = calculus.step_file() {
        return text.trim_end().to_owned() + "\n";
    }
    let title = super::title(calculus);
    let settings = SETTINGS.into_iter().filter(|it| calculus.rules().has(*it));
    let mut paragraphs = vec![
        format!("-- The step rules: {title}. docs/steps.md explains the notation.\n"),
        settings.map(|repair| format!("repair {}\n", repair.name())).collect(),
        defines(calculus)
            .into_iter()
            .map(|(name, test)| format!("define {name} = {test}\n"))
            .collect(),
    ];
    paragraphs.extend(calculus.all_step_rules().map(|rule| entry(calculus, rule)));
    paragraphs.retain(|it| !it.is_empty());
    paragraphs.join("\n")
}

fn entry(calculus: &Calculus, rule: &StepRule) -> String {
    let scheme = Scheme::of(rule);
    let writer =
        Writer { is_exact: true, ..Writer::of(&scheme, calculus.language(), Medium::Text) };
    let right = rule.right.as_ref().map_or("propagate".into(), |right| writer.right().term(right));
    let mut text = format!("step {}\n  {}  ⇝  {right}\n", rule.rule, writer.term(&rule.left));
    if !rule.tests.is_empty() {
        text += &format!("  if {}\n", writer.test(&Test::All(rule.tests.clone())));
    }
    for (word, repair) in [("added", rule.added_by), ("changed", rule.changed_by)] {
        text.extend(repair.map(|repair| format!("  {word} by {}\n", repair.name())));
    }
    text
}

/// Each `define` that the rules use, after those that it uses.
pub(super) fn defines(calculus: &Calculus) -> Vec<(&'static str, String)> {
    fn gather<'a>(test: &'a Test, found: &mut Vec<(Name, &'a Test)>) {
        test.parts().iter().for_each(|part| gather(part, found));
        if let Test::Named(name, test) = test {
            found.extend(found.iter().all(|(known, _)| known != name).then_some((*name, &**test)));
        }
    }
    let (mut found, alphabet) = (Vec::new(), Alphabet::default());
    calculus.all_step_rules().flat_map(|rule| &rule.tests).for_each(|it| gather(it, &mut found));
    let writer = Writer::new(&alphabet, calculus.language(), Medium::Text);
    found.into_iter().map(|(name, test)| (name.as_str(), writer.test(test))).collect()
}

impl Writer<'_> {
    pub(super) fn test(&self, test: &Test) -> String {
        let enclosed = |part: &Test| match (test, part) {
            (Test::Any(_), Test::All(_)) => self.test(part),
            (_, Test::All(_) | Test::Any(_)) => format!("({})", self.test(part)),
            _ => self.test(part),
        };
        let parts = || Vec::from_iter(test.parts().iter().map(enclosed));
        match test {
            Test::All(_) => parts().join(" and "),
            Test::Any(_) => parts().join(" or "),
            Test::Not(part) => format!("not {}", enclosed(part)),
            Test::Named(name, _) => name.as_str().into(),
            Test::Called => "called".into(),
            Test::Resolves => "resolves".into(),
            Test::SameType(a, b) => format!("{} = {}", self.ty(a).0, self.ty(b).0),
            Test::KeepsType(i) => format!("{} = id", self.delta(*i)),
            Test::KeepsContext(i) => format!("{} = id", self.rest(*i)),
            Test::Has(subject, quality) => self.has(*subject, *quality),
        }
    }

    fn has(&self, subject: Subject, quality: Quality) -> String {
        let of = match subject {
            Subject::Letter(i) => self.term_letter(i),
            _ => word(&Subject::WORDS, subject).into(),
        };
        match quality {
            Quality::Is(id) => format!("is({of}, {})", self.language.form(id).name.as_str()),
            _ if subject == Subject::This => word(&Quality::WORDS, quality).into(),
            _ => format!("{}({of})", word(&Quality::WORDS, quality)),
        }
    }
}

pub(crate) fn word<T: PartialEq>(words: &[(&'static str, T)], meaning: T) -> &'static str {
    words.iter().find(|(_, it)| *it == meaning).map_or("", |(word, _)| word)
}
