//! The web page. It is drawn on the server, and fetches nothing from elsewhere.

mod actions;
mod archive;
mod assets;
mod files;
mod frame;
mod home;
mod job;
mod recovery;
mod sign_in;
mod upload;
mod visit;
mod wording;

use axum::extract::DefaultBodyLimit;
use axum::http::header::{
    CACHE_CONTROL, CONTENT_SECURITY_POLICY, REFERRER_POLICY, X_CONTENT_TYPE_OPTIONS,
};
use axum::http::{HeaderValue, StatusCode};
use axum::response::Response;
use axum::routing::{get, post};
use axum::{Router, middleware};
use frame::Problem;

const LARGEST_FORM: usize = 16 * 1024;
/// A form is small. An upload has its own limits.
const FORM_PATIENCE: std::time::Duration = std::time::Duration::from_secs(60);

pub fn pages() -> Router {
    Router::new()
        .route("/sign-in", get(sign_in::page).post(sign_in::attempt))
        .route("/sign-out", post(sign_in::leave))
        .route("/jobs/{id}/{action}", post(actions::change_job))
        .route("/printers/{name}/{action}", post(actions::change_printer))
        .route("/pdfs/{printer}/{name}", get(archive::tray_pdf).post(archive::delete))
        .route("/archive/{printer}/{name}/reprint", post(archive::reprint))
        .layer(middleware::from_fn(within_patience))
        .layer(DefaultBodyLimit::max(LARGEST_FORM))
        .route("/print", post(upload::receive).layer(DefaultBodyLimit::disable()))
        .route("/", get(home::page))
        .route("/jobs/{id}", get(job::page))
        .route("/pictures/{id}/{page}", get(files::picture))
        .route("/previews/{id}", get(files::preview))
        .route("/pdfs", get(archive::search))
        .route("/archive", get(archive::search))
        .route("/archive/{printer}/{name}", get(archive::document))
        .route("/archive/{printer}/{name}/pdf", get(archive::pdf))
        .route("/style.css", get(assets::style))
        .route("/live.js", get(assets::script))
        .route("/icon.png", get(assets::icon))
        .fallback(async || Problem::new(StatusCode::NOT_FOUND, "There is no such page."))
        .layer(middleware::map_response(guarded))
}

async fn within_patience(
    request: axum::extract::Request,
    next: middleware::Next,
) -> Result<Response, StatusCode> {
    tokio::time::timeout(FORM_PATIENCE, next.run(request))
        .await
        .map_err(|_| StatusCode::REQUEST_TIMEOUT)
}

async fn guarded(mut response: Response) -> Response {
    for (name, value) in [
        (
            CONTENT_SECURITY_POLICY,
            "default-src 'self'; frame-ancestors 'none'; form-action 'self'; base-uri 'none'",
        ),
        (X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (REFERRER_POLICY, "same-origin"),
        (CACHE_CONTROL, "no-store"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
