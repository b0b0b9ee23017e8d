//! Passes each POST of JSON to the workbench.

use std::sync::Arc;

use axum::extract::{DefaultBodyLimit, Path, State};
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use axum::routing::post;
use axum::{Json, Router, middleware};
use pantograph_workbench::{Rejection, Workbench};
use serde_json::Value;

use super::{guard, page};

pub fn router(workbench: Workbench, port: u16) -> Router {
    page::routes()
        .route(
            "/api/menu",
            post(|state| {
                answer(state, Path("menu".into()), Json(Value::Object(Default::default())))
            }),
        )
        .route("/api/{request}", post(answer))
        .layer(DefaultBodyLimit::max(guard::MOST_BYTES))
        .layer(middleware::from_fn_with_state(port, guard::guard))
        .with_state(Arc::new(workbench))
}

/// Answers on a thread of its own, so that a long request holds up no other. `Json` insists on its
/// media type, which a form on another site cannot send.
async fn answer(
    State(workbench): State<Arc<Workbench>>,
    Path(name): Path<String>,
    Json(request): Json<Value>,
) -> Response {
    let work = move || workbench.answer(&name, &request.to_string());
    match tokio::task::spawn_blocking(work).await {
        Ok(Ok(reply)) => ([(CONTENT_TYPE, "application/json")], reply).into_response(),
        Ok(Err(Rejection::Unknown(why))) => (StatusCode::NOT_FOUND, why).into_response(),
        Ok(Err(other)) => (StatusCode::UNPROCESSABLE_ENTITY, other.to_string()).into_response(),
        Err(_) => {
            (StatusCode::INTERNAL_SERVER_ERROR, "the server met a bug of its own").into_response()
        }
    }
}
