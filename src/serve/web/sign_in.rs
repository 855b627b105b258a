//! Asks for the password, and only over TLS.

use super::actions::Fields;
use super::frame::Problem;
use super::visit::Visit;
use crate::serve::access::COOKIE_NAME;
use crate::serve::password::Attempt;
use crate::serve::server::SESSION;
use axum::Form;
use axum::http::StatusCode;
use axum::http::header::SET_COOKIE;
use axum::response::{IntoResponse, Redirect, Response};
use maud::html;
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Given {
    password: String,
}

fn ask(visit: &Visit, complaint: Option<&str>) -> Response {
    let content = html! {
        form.card.narrow method="post" action="/sign-in" {
            h1 { "Sign in" }
            @if visit.server.config.password.is_none() {
                p { "No password is set, so nobody can sign in. To set one, run "
                    code { "sudo pinfeed serve --set-password" } " on the server, and restart it." }
            } @else {
                @if let Some(complaint) = complaint { p.warning { (complaint) } }
                label { "The server's password" input type="password" name="password" autocomplete="current-password" required autofocus; }
                button.main { "Sign in" }
            }
        }
    };
    visit.page("Sign in", content).into_response()
}

pub async fn page(visit: Visit) -> Response {
    match () {
        _ if visit.is_trusted() => Redirect::to("/").into_response(),
        _ if visit.caller.has_tls || visit.server.config.password.is_none() => ask(&visit, None),
        _ => Redirect::to(&format!("https://{}/sign-in", visit.caller.host)).into_response(),
    }
}

pub async fn attempt(visit: Visit, Form(given): Form<Given>) -> Result<Response, Problem> {
    if !visit.caller.has_tls {
        return Err(Problem::new(StatusCode::FORBIDDEN, "The password is taken only over https."));
    }
    Ok(match visit.server.try_password(visit.caller.address, given.password).await {
        Attempt::Right => {
            let cookie = format!(
                "{COOKIE_NAME}={}; Max-Age={}; Path=/; Secure; HttpOnly; SameSite=Strict",
                visit.server.open_session(),
                SESSION.as_secs()
            );
            ([(SET_COOKIE, cookie)], Redirect::to("/")).into_response()
        }
        Attempt::Wrong => {
            (StatusCode::FORBIDDEN, ask(&visit, Some("That is not the password."))).into_response()
        }
        Attempt::TooMany => (
            StatusCode::TOO_MANY_REQUESTS,
            ask(&visit, Some("Too many wrong passwords. Wait five minutes.")),
        )
            .into_response(),
    })
}

pub async fn leave(visit: Visit, Form(fields): Form<Fields>) -> Result<Redirect, Problem> {
    visit.confirmed(&fields.token)?;
    visit.server.close_session(&fields.token);
    Ok(Redirect::to("/"))
}
