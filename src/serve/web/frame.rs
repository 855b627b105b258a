//! What every page has round it, and the page that says what went wrong.

use super::wording::sentence;
use crate::serve::lifecycle::Refused;
use axum::http::StatusCode;
use axum::response::{Html, IntoResponse, Response};
use maud::{DOCTYPE, Markup, html};

pub fn frame(title: &str, links: Markup, content: Markup) -> Html<String> {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) " - pinfeed" }
                link rel="stylesheet" href="/style.css";
                link rel="icon" href="/icon.png";
                script src="/live.js" defer {}
            }
            body {
                header { a.brand href="/" { img src="/icon.png" alt=""; "pinfeed" } nav { (links) } }
                main { (content) }
                p #lost .warning.floating role="alert" hidden { "The server does not answer, so this page may be out of date." }
            }
        }
    };
    Html(page.into_string())
}

pub struct Problem {
    status: StatusCode,
    message: String,
    /// The address and the label of the next step.
    way_on: Option<(String, &'static str)>,
}

impl Problem {
    pub fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self { status, message: message.into(), way_on: None }
    }

    /// For a button on a page that no longer shows things as they are.
    pub fn out_of_date(page: &str) -> Self {
        let why =
            "That has changed since the page was drawn, so nothing was done. Look at it again.";
        Self::new(StatusCode::CONFLICT, why).with_way_on(own_page(page), "Open it again")
    }

    pub fn with_way_on(self, address: impl Into<String>, label: &'static str) -> Self {
        Self { way_on: Some((address.into(), label)), ..self }
    }
}

impl From<Refused> for Problem {
    fn from(refused: Refused) -> Self {
        Self::new(refused.http_status(), sentence(&refused.to_string()))
    }
}

impl From<crate::report::Error> for Problem {
    fn from(error: crate::report::Error) -> Self {
        Self::new(StatusCode::CONFLICT, sentence(&error.to_string()))
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let content = html! {
            section.card {
                h1 { "That did not work" }
                p role="alert" { (self.message) }
                p.buttons {
                    @if let Some((address, label)) = self.way_on { a.button.main href=(address) { (label) } }
                    a.button href="/" { "Back to the queue" }
                }
            }
        };
        (self.status, frame("Problem", html! {}, content)).into_response()
    }
}

/// `address` if it is a page of this server's, and otherwise the first page.
pub fn own_page(address: &str) -> &str {
    let is_own = address.starts_with('/')
        && !address.starts_with("//")
        && address.chars().all(|c| c.is_ascii_graphic() && c != '\\');
    if is_own && !address.starts_with("/sign-") { address } else { "/" }
}
