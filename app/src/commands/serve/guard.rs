//! Keeps other sites out: a page elsewhere can make a browser send requests to this machine.

use axum::extract::{Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

/// The most bytes in the body of a request.
pub const MOST_BYTES: usize = 1 << 20;

const HEADERS: [(&str, &str); 4] = [
    (
        "content-security-policy",
        "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    ("cross-origin-resource-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("cache-control", "no-store"),
];

pub async fn guard(State(port): State<u16>, request: Request, next: Next) -> Response {
    let mut response = match refusal(port, &request) {
        Some(refusal) => refusal.into_response(),
        None => next.run(request).await,
    };
    for (name, value) in HEADERS {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

fn refusal(port: u16, request: &Request) -> Option<(StatusCode, &'static str)> {
    let values = |name| request.headers().get_all(name).iter().map(|v| v.to_str().unwrap_or(""));
    let is_ours = |authority: &str| {
        let (host, given) = authority.split_once(':').unwrap_or((authority, "80"));
        (host == "127.0.0.1" || host.eq_ignore_ascii_case("localhost")) && given == port.to_string()
    };
    let is_long = |length: &str| !length.parse().is_ok_and(|length: usize| length <= MOST_BYTES);
    if values(header::HOST).count() != 1 || !values(header::HOST).all(is_ours) {
        Some((StatusCode::FORBIDDEN, "this server answers only to its own address"))
    } else if !values(header::ORIGIN).all(|it| it.strip_prefix("http://").is_some_and(is_ours)) {
        Some((StatusCode::FORBIDDEN, "this server answers only to its own page"))
    } else if values(header::CONTENT_LENGTH).any(is_long) {
        Some((StatusCode::PAYLOAD_TOO_LARGE, "that is past the limit of 1 MiB for one request"))
    } else {
        None
    }
}
