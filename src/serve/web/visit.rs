//! One request for a page: who asks, and the parts of pages that depend on it.

use super::frame::{Problem, frame};
use crate::serve::access::Caller;
use crate::serve::archive::Shelf;
use crate::serve::config::Printer;
use crate::serve::life::Job;
use crate::serve::server::{Server, is_same_secret};
use axum::extract::FromRequestParts;
use axum::http::StatusCode;
use axum::http::request::Parts;
use axum::response::Html;
use maud::{Markup, html};

pub struct Visit {
    pub server: Server,
    pub caller: Caller,
    newest_job: u32,
}

impl FromRequestParts<()> for Visit {
    type Rejection = StatusCode;

    async fn from_request_parts(parts: &mut Parts, (): &()) -> Result<Self, StatusCode> {
        let (server, caller): (Server, _) =
            parts.extensions.remove().ok_or(StatusCode::BAD_REQUEST)?;
        let newest_job = server.spooler.queues().ledger().last_job;
        Ok(Self { server, caller, newest_job })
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

    /// What every job from the page has, if this visitor may print.
    pub fn job_for(&self, printer: &str, key: Option<String>) -> Result<Job, Problem> {
        self.may_print()?;
        let printer = self.printer(printer)?.name.clone();
        Ok(Job {
            printer,
            key,
            user: "the web page".into(),
            client: Some(self.caller.owner()),
            ..Job::default()
        })
    }

    fn printer_options(&self, chosen: &str) -> Markup {
        html! {
            @for printer in &self.server.config.printers {
                option value=(printer.name) selected[printer.name == chosen] {
                    (printer.name) @if printer.is_virtual() { " (virtual, no paper)" }
                }
            }
        }
    }

    pub fn printer_choice(&self, chosen: &str) -> Markup {
        html! { label { "Printer" select name="printer" { (self.printer_options(chosen)) } } }
    }

    pub fn printer_filter(&self, chosen: &str) -> Markup {
        html! { label { "Printer" select name="printer" { option value="" { "Any" } (self.printer_options(chosen)) } } }
    }

    pub fn page(&self, title: &str, content: Markup) -> Html<String> {
        let has_pdfs = self
            .server
            .config
            .printers
            .iter()
            .any(|printer| Shelf::searched_of(printer, &self.server.spooler.store).is_some());
        let links = html! {
            a href="/" { "Printers" }
            @if has_pdfs { a href="/archive" { "Archive" } }
            @if !self.is_trusted() { a href="/sign-in" { "Sign in" } }
            @else if !self.caller.is_trusted_local { (self.button("/sign-out", "Sign out")) }
        };
        frame(title, links, content)
    }

    pub fn token_field(&self) -> Markup {
        html! { input type="hidden" name="token" value=[&self.caller.token]; input type="hidden" name="newest" value=(self.newest_job); }
    }

    /// Nothing, for someone who may not use it.
    pub fn form(&self, action: &str, fields: Markup) -> Markup {
        html! { @if self.is_trusted() { form method="post" action=(action) { (self.token_field()) (fields) } } }
    }

    pub fn button(&self, action: &str, label: &str) -> Markup {
        self.form(action, html! { button { (label) } })
    }
}
