//! Asks for the password, and only over TLS.

use super::fields::Fields;
use super::frame::{Problem, own_page};
use super::visit::Visit;
use crate::serve::access::COOKIE_NAME;
use crate::serve::password::Attempt;
use crate::serve::rights::Act;
use crate::serve::role::Role;
use crate::serve::server::SESSION;
use axum::Form;
use axum::extract::Query;
use axum::http::StatusCode;
use axum::http::header::SET_COOKIE;
use axum::response::{Html, IntoResponse, Redirect, Response};
use maud::html;

pub fn only_over_tls() -> Problem {
    Problem::new(StatusCode::FORBIDDEN, "The password is taken only over https.")
}

/// Signs the browser in, and leads it to `next`.
pub fn with_session(visit: &Visit, role: Role, next: &str) -> Response {
    let cookie = format!(
        "{COOKIE_NAME}={}; Max-Age={}; Path=/; Secure; HttpOnly; SameSite=Strict",
        visit.server.open_session(role),
        SESSION.as_secs()
    );
    ([(SET_COOKIE, cookie)], Redirect::to(own_page(next))).into_response()
}

fn ask(visit: &Visit, fields: &Fields) -> Html<String> {
    let content = html! {
        form.card.narrow method="post" action="/sign-in" {
            h1 { "Sign in" }
            @if visit.server.config.passwords().is_empty() {
                p { "No password is set yet, so nobody can sign in." }
                p.buttons { a.button.main href="/set-up/password" { "Set the first password" } }
            } @else {
                input type="hidden" name="next" value=(own_page(fields.get("next")));
                label { "A clerk's or the owner's password" input type="password" name="password" autocomplete="current-password" required autofocus; (fields.fault("password")) }
                button.main { "Sign in" }
            }
        }
    };
    visit.page("Sign in", content)
}

pub async fn page(visit: Visit, Query(fields): Query<Fields>) -> Response {
    match () {
        _ if visit.may(Act::SetUp) => Redirect::to(own_page(fields.get("next"))).into_response(),
        _ if visit.caller.has_tls || visit.server.config.passwords().is_empty() => {
            ask(&visit, &fields).into_response()
        }
        _ => Redirect::to(&format!("https://{}{}", visit.caller.host, visit.here)).into_response(),
    }
}

pub async fn attempt(visit: Visit, Form(mut fields): Form<Fields>) -> Result<Response, Problem> {
    if !visit.caller.has_tls {
        return Err(only_over_tls());
    }
    let (status, why) = match visit
        .server
        .try_password(visit.caller.address, fields.exactly("password").into())
        .await
    {
        Attempt::Right(role) => return Ok(with_session(&visit, role, fields.get("next"))),
        Attempt::Wrong => (StatusCode::FORBIDDEN, "That is not the password."),
        Attempt::TooMany => {
            (StatusCode::TOO_MANY_REQUESTS, "Too many wrong passwords. Wait five minutes.")
        }
    };
    fields.refuse("password", Some(why));
    Ok((status, ask(&visit, &fields)).into_response())
}

pub async fn leave(visit: Visit, Form(fields): Form<Fields>) -> Result<Redirect, Problem> {
    visit.confirmed(&fields)?;
    visit.server.close_session(fields.get("token"));
    Ok(Redirect::to("/"))
}
