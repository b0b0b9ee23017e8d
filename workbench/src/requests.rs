//! The requests of the page. Each names a document, and a tab owns only its cursor: the program,
//! its history and its storage belong to a [`Session`].

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pantograph_spec::Calculus;
use serde::{Deserialize, Serialize};
use serde_json::{Value, from_str, json, to_string};

use crate::comments::Comment;
use crate::session::Session;
use crate::wording::Refusal;
use crate::{Host, Storage, actions, examples, find, offers, stepper};

/// The user's program and the examples, each under edit. Any number of threads may ask at once.
pub struct Workbench {
    host: Arc<dyn Host>,
    /// The rules of a step file, which the examples can be switched to as well.
    own_rules: Option<Calculus>,
    /// The user's program, under the empty name, and each example that has been opened.
    documents: Mutex<HashMap<String, Arc<Mutex<Session>>>>,
}

/// Why a request has no reply. An edit that is refused does have one, which says why.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Rejection {
    /// There is no request or no example of that name.
    #[error("{0}")]
    Unknown(String),
    /// The JSON is not what that request takes.
    #[error("{0}")]
    Malformed(String),
}

impl From<serde_json::Error> for Rejection {
    fn from(error: serde_json::Error) -> Rejection {
        Rejection::Malformed(error.to_string())
    }
}

#[derive(Deserialize)]
struct Address {
    #[serde(default)]
    document: String,
}

impl Workbench {
    /// Opens the program that `text` is; a blank text is a hole. Each edit is saved to `storage`
    /// before it is answered, unless the text is JSON of the authors' editor.
    pub fn open(
        host: impl Host + 'static,
        calculus: Calculus,
        name: &str,
        text: &str,
        storage: Option<Box<dyn Storage>>,
    ) -> pantograph_spec::Result<Workbench> {
        let host: Arc<dyn Host> = Arc::new(host);
        let session = Session::open(host.clone(), calculus, name, text, storage)?;
        let own_rules = session.own_rules.clone();
        let documents = HashMap::from([(String::new(), Arc::new(Mutex::new(session)))]);
        Ok(Workbench { host, own_rules, documents: Mutex::new(documents) })
    }

    /// Answers the request `view`, `offers`, `poll`, `value`, `text`, `steps`, `graph`, `menu`, `find`,
    /// `comment` or `share`.
    /// `app/page/src/api.js` describes the JSON of each.
    pub fn answer(&self, name: &str, request: &str) -> Result<String, Rejection> {
        let session = self.session(from_str::<Address>(request)?.document)?;
        Ok(match name {
            "view" => to_string(&actions::perform(&mut lock(&session), from_str(request)?)),
            "offers" => to_string(&offers::list(&mut lock(&session), from_str(request)?)),
            "find" => to_string(&find::list(&mut lock(&session), from_str(request)?)),
            "comment" => to_string(&Comment::near(&lock(&session).printout(), from_str(request)?)),
            "share" => to_string(&share(&session)),
            "poll" => to_string(&poll(&session)),
            "value" => to_string(&value(&session)),
            "text" => to_string(&text(&session)),
            "steps" => {
                let request = from_str(request)?;
                to_string(&watch(&session, |edit| stepper::show(&*self.host, edit, request)))
            }
            "graph" => {
                let request = from_str(request)?;
                to_string(&watch(&session, |edit| stepper::graph::show(edit, request)))
            }
            "menu" => to_string(&examples::menu()),
            _ => return Err(Rejection::Unknown("there is no such request".into())),
        }?)
    }

    /// What the editor itself prints for the user's program, for tests to compare with.
    #[doc(hidden)]
    pub fn editor_text(&self) -> Result<String, Rejection> {
        Ok(lock(&*self.session(String::new())?).history.editor().text())
    }

    fn session(&self, name: String) -> Result<Arc<Mutex<Session>>, Rejection> {
        let mut documents = lock(&self.documents);
        if let Some(session) = documents.get(&name) {
            return Ok(session.clone());
        }
        let example = examples::named(&name).ok_or_else(|| "there is no such example".into());
        let mut session = example
            .and_then(|example| Session::example(self.host.clone(), example))
            .map_err(|refusal| Rejection::Unknown(refusal.message))?;
        session.own_rules = self.own_rules.clone();
        Ok(documents.entry(name).or_insert(Arc::new(Mutex::new(session))).clone())
    }
}

/// A panic is a bug, but no reason to refuse every later request.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn poll(session: &Mutex<Session>) -> Value {
    let mut session = lock(session);
    session.follow_file();
    json!({ "revision": session.revision() })
}

fn text(session: &Mutex<Session>) -> Value {
    match lock(session).printout().whole_text() {
        Ok(text) => json!({ "text": format!("{text}\n") }),
        Err(error) => json!({ "refusal": Refusal::from(error) }),
    }
}

/// Runs the program without the lock. The next edit cancels the run.
fn value(session: &Mutex<Session>) -> Value {
    let (revision, run) = {
        let session = lock(session);
        (session.revision(), session.run())
    };
    let mut reply = json!(run.outcome());
    reply["revision"] = revision.into();
    reply
}

/// What a link carries: the last edit, if it can be watched, and the program before that.
fn share(session: &Mutex<Session>) -> Value {
    let session = lock(session);
    let (printout, script) =
        session.replay().map_or((session.printout(), String::new()), |it| it.story());
    match printout.whole_text() {
        Ok(text) => json!({ "text": text, "script": script }),
        Err(error) => json!({ "refusal": Refusal::from(error) }),
    }
}

/// Looks at the last edit, also without the lock.
fn watch<R: Serialize>(
    session: &Mutex<Session>,
    look: impl FnOnce(&stepper::Replay) -> Result<R, Refusal>,
) -> Value {
    let replay = lock(session).replay();
    match replay.and_then(|replay| look(&replay)) {
        Ok(reply) => json!(reply),
        Err(refusal) => json!({ "refusal": refusal }),
    }
}
