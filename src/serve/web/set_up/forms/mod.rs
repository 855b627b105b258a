//! A named form's page: its paper with a sample on it, and all that can be changed of it.

mod adding;
mod changes;
mod field_rows;
mod form_page;
mod move_rows;
mod paper;
mod preprinted;
mod sample;
mod sheet;
mod showing;

pub use form_page::facts_of;

use axum::Router;
use axum::routing::{get, post};

/// Those whose forms are acted on once.
pub fn buttons() -> Router {
    Router::new()
        .route("/set-up/forms/{name}", get(showing::page).post(changes::save_preprinted))
        .route("/set-up/forms/{name}/move", post(changes::save_move))
        .route("/set-up/forms/{name}/field", post(changes::save_field))
        .route("/set-up/forms/{name}/crop", post(changes::crop))
        .route("/set-up/forms/{name}/remove", post(changes::remove))
}

pub fn files() -> Router {
    Router::new()
        .route("/set-up/form", get(adding::new).post(adding::add))
        .route("/set-up/forms/{name}/paper", post(adding::change))
        .route("/set-up/forms/{name}/sample", post(changes::keep_sample))
        .route("/set-up/forms/{name}/{picture}", get(showing::picture))
}
