//! One request for a page: who asks, and the parts of pages that depend on it.

use super::frame::{Problem, frame};
use crate::serve::access::Caller;
use crate::serve::config::Printer;
use crate::serve::device::Address;
use crate::serve::server::{Server, is_same_secret};
use axum::extract::FromRequestParts;
use axum::http::StatusCode;
use axum::http::request::Parts;
use axum::response::Html;
use maud::{Markup, html};
use std::sync::Arc;

pub struct Visit {
    pub server: Arc<Server>,
    pub caller: Caller,
}

impl FromRequestParts<Arc<Server>> for Visit {
    type Rejection = StatusCode;

    async fn from_request_parts(
        parts: &mut Parts,
        server: &Arc<Server>,
    ) -> Result<Self, StatusCode> {
        Ok(Self {
            server: server.clone(),
            caller: parts.extensions.remove().ok_or(StatusCode::BAD_REQUEST)?,
        })
    }
}

impl Visit {
    pub fn is_trusted(&self) -> bool {
        self.caller.token.is_some()
    }

    /// The gate for previews and files.
    pub fn trusted(&self) -> Result<&str, Problem> {
        self.caller.token.as_deref().ok_or_else(|| {
            Problem::new(StatusCode::FORBIDDEN, "Previews and changes need the server's password.")
        })
    }

    /// The gate for changes: `token` shows that the form was one of our own pages.
    pub fn confirmed(&self, token: &str) -> Result<(), Problem> {
        let stale = || {
            Problem::new(
                StatusCode::FORBIDDEN,
                "That page was out of date. Go back, load it again, and try once more.",
            )
        };
        is_same_secret(self.trusted()?, token).then_some(()).ok_or_else(stale)
    }

    pub fn may_print(&self) -> Result<(), Problem> {
        let barred = || {
            Problem::new(
                StatusCode::FORBIDDEN,
                "This address is not in the server's `allow`, so it may not print.",
            )
        };
        self.server.config.allows(self.caller.address).then_some(()).ok_or_else(barred)
    }

    pub fn printer(&self, name: &str) -> Result<&Printer, Problem> {
        self.server
            .config
            .printer(name)
            .ok_or_else(|| Problem::new(StatusCode::NOT_FOUND, "There is no such printer."))
    }

    pub fn page(&self, title: &str, content: Markup) -> Html<String> {
        let has_pdfs = self
            .server
            .config
            .printers
            .iter()
            .any(|printer| matches!(printer.device, Address::Virtual { .. }));
        let links = html! {
            a href="/" { "Printers" }
            @if has_pdfs { a href="/pdfs" { "PDFs" } }
            @if !self.is_trusted() { a href="/sign-in" { "Sign in" } }
            @else if !self.caller.is_trusted_local { (self.button("/sign-out", "Sign out")) }
        };
        frame(title, links, content)
    }

    pub fn token_field(&self) -> Markup {
        html! { input type="hidden" name="token" value=[&self.caller.token]; }
    }

    /// Nothing, for someone who may not use it.
    pub fn form(&self, action: &str, fields: Markup) -> Markup {
        html! { @if self.is_trusted() { form method="post" action=(action) { (self.token_field()) (fields) } } }
    }

    pub fn button(&self, action: &str, label: &str) -> Markup {
        self.form(action, html! { button { (label) } })
    }
}
