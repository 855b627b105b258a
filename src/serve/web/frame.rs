//! What every page has round it, and the page that says what went wrong.

use crate::serve::life::Refused;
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
                p #lost .warning hidden { "The server does not answer, so this page may be out of date." }
                main { (content) }
            }
        }
    };
    Html(page.into_string())
}

pub struct Problem {
    status: StatusCode,
    message: String,
}

impl Problem {
    pub fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self { status, message: message.into() }
    }
}

impl From<Refused> for Problem {
    fn from(refused: Refused) -> Self {
        let status = refused.http_status();
        Self::new(status, super::wording::sentence(&refused.to_string()))
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let content = html! {
            section.card {
                h1 { "That did not work" }
                p { (self.message) }
                p.buttons {
                    a.button href="/" { "Back to the printers" }
                    @if self.status == StatusCode::FORBIDDEN { a.button href="/sign-in" { "Sign in" } }
                }
            }
        };
        (self.status, frame("Problem", html! {}, content)).into_response()
    }
}
