//! The routes under `/api/`, for programs and for web applications of the listed origins.
//!
//! Each takes a request and answers JSON, an error too. Each asks for the rights that the web page
//! asks for the same act.

mod archive;
mod call;
mod cups_jobs;
mod jobs;
mod metrics;
mod printers;

use super::access::{Caller, is_listed};
use super::server::Server;
use axum::Router;
use axum::body::Body;
use axum::http::header::{self, HeaderName};
use axum::http::{HeaderValue, Method, Request, StatusCode};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use call::ApiError;
use hyper::service::Service;
use hyper_util::service::TowerToHyperService;

const PRIVATE_NETWORK: HeaderName = HeaderName::from_static("access-control-allow-private-network");

pub fn has_route(path: &str) -> bool {
    path.starts_with("/api/") || path == metrics::PATH
}

pub fn routes() -> Router {
    Router::new()
        .route("/api/printers", get(printers::list))
        .route("/api/printers/{name}/load", post(printers::load))
        .route("/api/printers/{name}/resume", post(printers::resume))
        .route("/api/printers/{name}/cups-jobs", post(cups_jobs::print))
        .route("/api/cups-jobs/{key}/{action}", post(cups_jobs::act))
        .route("/api/log", get(printers::log))
        .route("/api/reload", post(printers::reload))
        .route(metrics::PATH, get(metrics::metrics))
        .route("/api/printers/{name}/jobs", post(jobs::print))
        .route("/api/jobs/{id}", get(jobs::job))
        .route("/api/archive", get(archive::search))
        .route("/api/archive/{printer}/{name}", get(archive::file))
        .route("/api/archive/{printer}/{name}/reprint", post(archive::reprint))
}

pub async fn answer(
    server: Server,
    routes: Router,
    caller: Result<Caller, (StatusCode, &str)>,
    mut request: Request<Body>,
) -> Response {
    let origin =
        request.headers().get(header::ORIGIN).filter(|origin| is_listed(&server, origin)).cloned();
    let asked_headers = request.headers().get(header::ACCESS_CONTROL_REQUEST_HEADERS).cloned();
    let is_preflight = request.method() == Method::OPTIONS;
    let mut response = match caller {
        Err((status, why)) => ApiError::new(status, why).into_response(),
        Ok(_) if is_preflight => StatusCode::NO_CONTENT.into_response(),
        Ok(caller) => {
            request.extensions_mut().insert((server, caller));
            in_json(TowerToHyperService::new(routes).call(request).await.into_response())
        }
    };
    let headers = response.headers_mut();
    let mut set = |name, value| headers.insert(name, HeaderValue::from_static(value));
    set(header::VARY, "Origin");
    set(header::CACHE_CONTROL, "no-store");
    set(header::X_CONTENT_TYPE_OPTIONS, "nosniff");
    if origin.is_some() && is_preflight {
        set(header::ACCESS_CONTROL_ALLOW_METHODS, "GET, POST");
        set(header::ACCESS_CONTROL_MAX_AGE, "600");
        set(PRIVATE_NETWORK, "true");
        headers.extend(asked_headers.map(|asked| (header::ACCESS_CONTROL_ALLOW_HEADERS, asked)));
    }
    headers.extend(origin.map(|origin| (header::ACCESS_CONTROL_ALLOW_ORIGIN, origin)));
    response
}

/// The router's own refusals are not.
fn in_json(response: Response) -> Response {
    let is_json =
        response.headers().get(header::CONTENT_TYPE).is_some_and(|kind| kind == call::JSON);
    match response.status() {
        status if status.is_success() || is_json => response,
        status @ StatusCode::METHOD_NOT_ALLOWED => {
            ApiError::new(status, "that route takes another method; see api.md").into_response()
        }
        status @ StatusCode::NOT_FOUND => {
            ApiError::new(status, "there is no such route; see api.md").into_response()
        }
        status => ApiError::new(status, "the path or the query cannot be read; see api.md")
            .into_response(),
    }
}
