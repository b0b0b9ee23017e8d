//! The requests of the page. Each is a POST of JSON that names a document.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use axum::extract::{DefaultBodyLimit, State};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodRouter, post};
use axum::{Json, Router, middleware};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::session::Session;
use super::wording::Refusal;
use super::{actions, examples, graph, guard, offers, page, stepper};

/// The user's program, under the empty name, and each example that has been opened.
type Documents = Arc<Mutex<HashMap<String, Arc<Mutex<Session>>>>>;

#[derive(Deserialize)]
struct Addressed<T> {
    #[serde(default)]
    document: String,
    #[serde(flatten)]
    request: T,
}

pub fn router(session: Session, port: u16) -> Router {
    let documents = HashMap::from([(String::new(), Arc::new(Mutex::new(session)))]);
    page::routes()
        .route("/api/view", on(|session, request| actions::perform(&mut lock(session), request)))
        .route("/api/offers", on(|session, request| offers::list(&mut lock(session), request)))
        .route("/api/poll", on(poll))
        .route("/api/value", on(value))
        .route("/api/text", on(text))
        .route("/api/steps", on(|session, it| watch(session, |edit| stepper::show(edit, it))))
        .route("/api/graph", on(|session, it| watch(session, |edit| graph::show(edit, it))))
        .route("/api/menu", post(async || Json(examples::menu())))
        .layer(DefaultBodyLimit::max(guard::MOST_BYTES))
        .layer(middleware::from_fn_with_state(port, guard::guard))
        .with_state(Arc::new(Mutex::new(documents)))
}

/// A panic is a bug, but no reason to refuse every later request.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Answers on a thread of its own, so that a long request holds up no other.
fn on<T, R>(answer: fn(&Mutex<Session>, T) -> R) -> MethodRouter<Documents>
where
    T: DeserializeOwned + Send + 'static,
    R: Serialize + 'static,
{
    post(async move |State(documents): State<Documents>, Json(body): Json<Addressed<T>>| {
        let work = move || -> Response {
            match find(&documents, body.document) {
                Ok(session) => Json(answer(&session, body.request)).into_response(),
                Err(refusal) => (StatusCode::NOT_FOUND, refusal.message).into_response(),
            }
        };
        tokio::task::spawn_blocking(work)
            .await
            .map_err(|_| (StatusCode::INTERNAL_SERVER_ERROR, "the server met a bug of its own"))
    })
}

fn find(documents: &Documents, name: String) -> Result<Arc<Mutex<Session>>, Refusal> {
    let mut documents = lock(documents);
    if let Some(session) = documents.get(&name) {
        return Ok(session.clone());
    }
    let session = Session::example(examples::named(&name).ok_or("there is no such example")?)?;
    Ok(documents.entry(name).or_insert(Arc::new(Mutex::new(session))).clone())
}

fn poll(session: &Mutex<Session>, _: IgnoredAny) -> Value {
    let mut session = lock(session);
    session.follow_file();
    json!({ "revision": session.revision() })
}

fn text(session: &Mutex<Session>, _: IgnoredAny) -> Value {
    match lock(session).sheet().whole_text() {
        Ok(text) => json!({ "text": format!("{text}\n") }),
        Err(error) => json!({ "refusal": Refusal::from(error) }),
    }
}

/// Runs the program without the lock. The next edit cancels the run.
fn value(session: &Mutex<Session>, _: IgnoredAny) -> Value {
    let (revision, run) = {
        let session = lock(session);
        (session.revision(), session.run())
    };
    let outcome = run.outcome();
    json!({ "revision": revision, "value": outcome.as_ref().ok(), "refusal": outcome.as_ref().err() })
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
