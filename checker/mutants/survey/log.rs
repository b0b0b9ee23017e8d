//! All that has been run so far, so that a survey can be stopped and taken up again.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

/// Lines of a subject, what was asked of it and the answer, with tabs between.
pub struct Log {
    file: File,
    answers: BTreeMap<String, BTreeMap<String, String>>,
}

impl Log {
    pub fn open(path: &Path) -> io::Result<Log> {
        let file = File::options().create(true).append(true).open(path)?;
        let mut log = Log { file, answers: BTreeMap::new() };
        for line in fs::read_to_string(path)?.lines() {
            if let [subject, question, answer] = Vec::from_iter(line.split('\t'))[..] {
                log.hold(subject, question, answer);
            }
        }
        Ok(log)
    }

    pub fn add(&mut self, subject: &str, question: &str, answer: &str) -> io::Result<()> {
        self.hold(subject, question, answer);
        self.file.write_all(format!("{subject}\t{question}\t{answer}\n").as_bytes())
    }

    fn hold(&mut self, subject: &str, question: &str, answer: &str) {
        self.answers.entry(subject.into()).or_default().insert(question.into(), answer.into());
    }

    pub fn get(&self, subject: &str, question: &str) -> Option<&str> {
        self.answers.get(subject)?.get(question).map(String::as_str)
    }

    /// Each question about a subject, with its answer.
    pub fn about(&self, subject: &str) -> impl Iterator<Item = (&str, &str)> {
        self.answers.get(subject).into_iter().flatten().map(|(q, a)| (q.as_str(), a.as_str()))
    }
}
