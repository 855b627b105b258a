//! One request for a page: who asks, and the parts of pages that depend on it.

use super::fields::Fields;
use super::frame::{Problem, frame, own_page};
use super::once::{COUNT_FIELD, Presses};
use crate::serve::access::{Caller, cookie};
use crate::serve::archive::Shelf;
use crate::serve::config::Printer;
use crate::serve::lifecycle::Job;
use crate::serve::rights::Act;
use crate::serve::role::Role;
use crate::serve::server::{Server, is_same_secret};
use axum::extract::FromRequestParts;
use axum::http::header::{REFERER, SET_COOKIE};
use axum::http::request::Parts;
use axum::http::{Method, StatusCode, Uri};
use axum::response::{Html, IntoResponse, Redirect, Response};
use maud::{Markup, html};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use std::sync::Arc;

const LAST_PRINTER: &str = "pinfeed-printer";
const YEAR: u32 = 365 * 24 * 60 * 60;

pub struct Visit {
    pub server: Server,
    pub caller: Caller,
    /// The page that is asked for, or that a form was sent from.
    pub here: String,
    /// The one that this browser printed on last.
    pub last_printer: String,
    presses: u64,
    follows_press: bool,
}

impl FromRequestParts<()> for Visit {
    type Rejection = StatusCode;

    async fn from_request_parts(parts: &mut Parts, (): &()) -> Result<Self, StatusCode> {
        let (server, caller) = parts.extensions.get().cloned().ok_or(StatusCode::BAD_REQUEST)?;
        let sender = || parts.headers.get(REFERER)?.to_str().ok()?.parse::<Uri>().ok();
        let page = if parts.method == Method::POST { sender() } else { Some(parts.uri.clone()) };
        let presses = parts.extensions.get::<Arc<Presses>>();
        Ok(Self {
            server,
            caller,
            here: page
                .and_then(|page| page.path_and_query().map(ToString::to_string))
                .unwrap_or("/".into()),
            last_printer: cookie(&parts.headers, LAST_PRINTER).unwrap_or_default().into(),
            presses: presses.map_or(0, |presses| presses.count()),
            follows_press: presses.is_some_and(|presses| presses.was_just_now()),
        })
    }
}

/// Leads to `next`, and has the browser remember the job's printer.
pub fn after_sending(job: &Job, next: &str) -> Response {
    let cookie = format!(
        "{LAST_PRINTER}={}; Max-Age={YEAR}; Path=/; HttpOnly; SameSite=Strict",
        job.printer
    );
    ([(SET_COOKIE, cookie)], Redirect::to(next)).into_response()
}

/// Where a job's printing or cancelling is confirmed.
pub fn confirmation(job: &Job) -> String {
    format!("/?job={}", job.id)
}

impl Visit {
    pub fn may(&self, act: Act) -> bool {
        self.caller.may(act)
    }

    pub fn sign_in_link(&self) -> String {
        format!("/sign-in?next={}", utf8_percent_encode(&self.here, NON_ALPHANUMERIC))
    }

    pub fn demand(&self, act: Act) -> Result<(), Problem> {
        if self.may(act) {
            return Ok(());
        }
        if matches!(act, Act::Print) && !self.caller.is_allowed {
            let why = "This machine is not among those that may print here.";
            return Err(Problem::new(StatusCode::FORBIDDEN, why));
        }
        let why = format!("That needs {}. Sign in, and then do it again.", act.password());
        Err(Problem::new(StatusCode::FORBIDDEN, why).with_way_on(self.sign_in_link(), "Sign in"))
    }

    /// One that they may see and change.
    pub fn job(&self, id: u32) -> Result<Job, Problem> {
        let job = self.server.spooler.job(id);
        let job = job.map_err(|refused| {
            Problem::from(refused).with_way_on("/jobs", "Look among the jobs")
        })?;
        self.demand(Act::UseJob(&job)).map(|()| job)
    }

    /// The gate for changes: the token shows that the form was one of our own pages.
    pub fn confirmed(&self, fields: &Fields) -> Result<(), Problem> {
        if !is_same_secret(&self.caller.token, fields.get("token")) {
            let why = "That page is from before you last signed in or out, so nothing was done. Open it again, and try once more.";
            return Err(Problem::new(StatusCode::FORBIDDEN, why)
                .with_way_on(own_page(&self.here), "Open it again"));
        }
        Ok(())
    }

    pub fn printer(&self, name: &str) -> Result<&Printer, Problem> {
        self.server
            .config
            .printer(name)
            .ok_or_else(|| Problem::new(StatusCode::NOT_FOUND, "There is no such printer."))
    }

    /// What every job from the page has, if this visitor may print.
    pub fn job_for(&self, printer: &str, key: Option<String>) -> Result<Job, Problem> {
        self.demand(Act::Print)?;
        let printer = self.printer(printer)?.name.clone();
        Ok(Job { printer, key, user: "the web page".into(), ..self.caller.sender.new_job() })
    }

    /// Their names with their labels, the real ones first.
    pub fn printers(&self) -> Vec<(String, String)> {
        let mut printers: Vec<&Printer> = self.server.config.printers.iter().collect();
        printers.sort_by_key(|printer| printer.is_virtual());
        let label = |printer: &Printer| {
            format!(
                "{}{}",
                printer.name,
                if printer.is_virtual() { " (virtual, no paper)" } else { "" }
            )
        };
        printers.into_iter().map(|printer| (printer.name.clone(), label(printer))).collect()
    }

    pub fn printer_filter(&self, chosen: &str) -> Markup {
        let any = (String::new(), "Any".into());
        Fields::of([("printer", chosen.into())]).select(
            "Printer",
            "printer",
            [any].into_iter().chain(self.printers()),
        )
    }

    pub fn page(&self, title: &str, content: Markup) -> Html<String> {
        let store = &self.server.spooler.store;
        let has_archive = self
            .server
            .config
            .printers
            .iter()
            .any(|printer| Shelf::searched_of(printer, store).is_some());
        let links = html! {
            a href="/" { "Queue" }
            a href="/jobs" { "Jobs" }
            @if has_archive && self.may(Act::Operate) { a href="/archive" { "Archive" } }
            @if self.caller.role != Role::Clerk { a href="/set-up" { "Set-up" } }
            @if self.caller.is_signed_in { (self.button("/sign-out", "Sign out")) }
            @else if !self.may(Act::SetUp) { a href=(self.sign_in_link()) { "Sign in" } }
        };
        // The second half of a double click would land on whatever is now in the button's place.
        frame(title, links, html! { (content) @if self.follows_press { div.settling {} } })
    }

    /// A form's page again, which says what is wrong if anything is.
    pub fn form_page(&self, title: &str, fields: &Fields, content: Markup) -> Response {
        let status = if fields.are_right() { StatusCode::OK } else { StatusCode::BAD_REQUEST };
        (status, self.page(title, content)).into_response()
    }

    pub fn hidden_fields(&self) -> Markup {
        html! {
            input type="hidden" name="token" value=(self.caller.token);
            input type="hidden" name=(COUNT_FIELD) value=(self.presses);
        }
    }

    pub fn form(&self, action: &str, fields: Markup) -> Markup {
        html! { form method="post" action=(action) autocomplete="off" { (self.hidden_fields()) (fields) } }
    }

    pub fn button(&self, action: &str, label: &str) -> Markup {
        self.form(action, html! { button { (label) } })
    }
}
