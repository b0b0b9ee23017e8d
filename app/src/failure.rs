//! Why a command did not succeed.

use std::io;
use std::process::ExitCode;

use annotate_snippets::Level;
use pantograph_spec::Error;

use crate::diagnostic::Diagnostic;

pub type Outcome<T = ()> = Result<T, Failure>;

/// Messages for standard error, and an exit status.
#[derive(Debug, serde::Serialize)]
pub struct Failure {
    #[serde(skip)]
    severity: Severity,
    pub errors: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Severity {
    Undecided,
    Fault,
    Usage,
}

impl Failure {
    /// The program, the edit or a property is at fault.
    pub fn faults(errors: Vec<Diagnostic>) -> Failure {
        Failure { severity: Severity::Fault, errors }
    }

    /// A property does not hold.
    pub fn fault(message: impl Into<String>) -> Failure {
        Diagnostic::new("property", message).into()
    }

    /// A check reached a limit. It found no fault, but a script must not take that for a pass.
    pub fn undecided(message: impl Into<String>) -> Failure {
        Failure { severity: Severity::Undecided, errors: vec![Diagnostic::new("limit", message)] }
    }

    /// The call is wrong.
    pub fn usage(message: impl Into<String>) -> Failure {
        Failure { severity: Severity::Usage, errors: vec![Diagnostic::new("usage", message)] }
    }

    /// A file cannot be read or written.
    pub fn io(message: impl Into<String>) -> Failure {
        Failure { severity: Severity::Usage, errors: vec![Diagnostic::new("io", message)] }
    }

    /// Adds a way to mend the last fault.
    pub fn help(mut self, help: impl Into<String>) -> Failure {
        let last = self.errors.pop();
        self.errors.extend(last.map(|error| error.help(help)));
        self
    }

    /// Names the file that every error is about.
    pub fn in_file(self, name: &str) -> Failure {
        Failure { errors: self.errors.into_iter().map(|it| it.in_file(name)).collect(), ..self }
    }

    /// The errors of both, and the worse status.
    pub fn and(mut self, mut other: Failure) -> Failure {
        self.errors.append(&mut other.errors);
        Failure { severity: self.severity.max(other.severity), ..self }
    }

    pub fn report(self) -> ExitCode {
        let level = match self.severity {
            Severity::Undecided => Level::WARNING.with_name("undecided"),
            Severity::Fault | Severity::Usage => Level::ERROR,
        };
        for (i, error) in self.errors.iter().enumerate() {
            if i > 0 {
                let _ = io::Write::write_all(&mut io::stderr(), b"\n");
            }
            error.show(level.clone());
        }
        ExitCode::from(if self.severity == Severity::Usage { 2 } else { 1 })
    }
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Failure {
        Failure::faults(vec![error])
    }
}

/// A write to standard output failed.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::io(format!("cannot write the result: {error}"))
    }
}

/// For an error that has no place in any text.
impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Diagnostic::from(&error).into()
    }
}

pub fn warn(message: &str) {
    warn_of(&Diagnostic::new("warning", message));
}

pub fn warn_of(diagnostic: &Diagnostic) {
    diagnostic.show(Level::WARNING);
}
