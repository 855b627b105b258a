//! The web page, for clerks and for whoever sets the server up.
//!
//! Takes a browser's requests, and gives pages that are drawn on the server, fetch nothing from
//! elsewhere, and work without scripts. Each press of a button is acted on once, however often it
//! arrives.

mod actions;
mod archive;
mod assets;
mod choices;
mod dropped_files;
mod fields;
mod files;
mod frame;
mod home;
mod job;
mod jobs;
mod kept_files;
mod once;
mod recovery;
mod set_up;
mod sign_in;
mod upload;
mod visit;
mod wording;

use super::rights::Act;
use axum::extract::{DefaultBodyLimit, Request};
use axum::http::header::{
    CACHE_CONTROL, CONTENT_SECURITY_POLICY, CONTENT_TYPE, REFERRER_POLICY, X_CONTENT_TYPE_OPTIONS,
};
use axum::http::{HeaderValue, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Extension, Router, middleware};
use frame::Problem;
use once::Presses;
use set_up::{align, forms, password, printers};
use visit::Visit;

/// Refuses whoever may not do `act`.
fn only_for(act: Act<'static>, routes: Router) -> Router {
    routes.route_layer(middleware::from_fn(
        move |visit: Visit, request: Request, next: Next| async move {
            let Err(problem) = visit.demand(act) else { return next.run(request).await };
            upload::discard(request.into_body(), &visit.server.spooler.limits).await;
            problem.into_response()
        },
    ))
}

fn acting_once(routes: Router) -> Router {
    routes.layer(middleware::from_fn(once::at_most_once))
}

fn for_clerks() -> Router {
    let buttons = Router::new()
        .route("/pdfs/{printer}/{name}", get(archive::tray_pdf).post(archive::delete))
        .route("/archive/{printer}/{name}/reprint", post(archive::reprint));
    acting_once(buttons)
        .route("/pdfs", get(archive::search))
        .route("/archive", get(archive::search))
        .route("/archive/{printer}/{name}", get(archive::document))
        .route("/archive/{printer}/{name}/pdf", get(archive::pdf))
        .route("/archive/{printer}/{name}/picture", get(archive::picture))
}

fn for_the_owner() -> Router {
    let buttons = Router::new()
        .route("/set-up/clerk-password", get(password::clerks_page).post(password::save_clerks))
        .route("/set-up/printer", get(printers::page).post(printers::save))
        .route("/set-up/printers/{name}", get(printers::page).post(printers::save))
        .route("/set-up/printers/{name}/remove", post(printers::remove))
        .route("/set-up/printers/{name}/align", get(align::page).post(align::save))
        .route("/set-up/printers/{name}/crosses", post(align::print_crosses))
        .merge(forms::buttons());
    acting_once(buttons).merge(forms::files())
}

/// The routes that are not for clerks or the owner alone ask by the job and the action.
pub fn pages() -> Router {
    let buttons = Router::new()
        .route("/sign-in", get(sign_in::page).post(sign_in::attempt))
        .route("/sign-out", post(sign_in::leave))
        .route("/jobs/{id}/{action}", post(actions::change_job))
        .route("/printers/{name}/{action}", post(actions::change_printer))
        .route("/set-up/password", get(password::page).post(password::save));
    acting_once(buttons)
        .merge(only_for(Act::Operate, for_clerks()))
        .merge(only_for(Act::SetUp, for_the_owner()))
        .merge(only_for(Act::Print, Router::new().route("/print", post(dropped_files::print))))
        .route("/set-up", get(set_up::page))
        .route("/", get(home::page))
        .route("/jobs", get(jobs::page))
        .route("/jobs/{id}", get(job::page))
        .route("/pictures/{id}/{page}", get(files::picture))
        .route("/previews/{id}", get(files::preview))
        .route("/style.css", get(assets::style))
        .route("/live.js", get(assets::script))
        .route("/placing.js", get(assets::placing_script))
        .route("/icon.png", get(assets::icon))
        .fallback(async || StatusCode::NOT_FOUND)
        .layer(DefaultBodyLimit::disable())
        .layer(Extension(Presses::new()))
        .layer(middleware::map_response(guarded))
}

/// The router's own refusals are a parser's words, or none.
fn in_plain_words(response: Response) -> Response {
    let is_page = response
        .headers()
        .get(CONTENT_TYPE)
        .is_some_and(|kind| kind.as_bytes().starts_with(b"text/html"));
    let message = match response.status() {
        status if is_page || !status.is_client_error() => return response,
        StatusCode::UNPROCESSABLE_ENTITY => {
            "A field has something in it that cannot be read. Go back, and check what was typed."
        }
        StatusCode::REQUEST_TIMEOUT | StatusCode::PAYLOAD_TOO_LARGE => {
            "That did not arrive whole. Go back, and try again."
        }
        _ => "There is no such page. Check its address, or begin again at the queue.",
    };
    Problem::new(response.status(), message).into_response()
}

async fn guarded(response: Response) -> Response {
    let mut response = in_plain_words(response);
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
