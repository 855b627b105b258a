//! The owner's first password, from the machine itself or with the code in its log; later ones; and
//! the clerks'.

use crate::report::Error;
use crate::serve::config::edit::put_password;
use crate::serve::password::{Attempt, hash_new};
use crate::serve::rights::Act;
use crate::serve::role::Role;
use crate::serve::server::is_same_secret;
use crate::serve::web::fields::Fields;
use crate::serve::web::frame::Problem;
use crate::serve::web::sign_in::{only_over_tls, with_session};
use crate::serve::web::visit::Visit;
use axum::Form;
use axum::response::{IntoResponse, Redirect, Response};
use maud::html;

const PATH: &str = "/set-up/password";

fn needs_code(visit: &Visit) -> bool {
    visit.server.config.password.is_none() && !visit.may(Act::SetUp)
}

fn is_set(visit: &Visit, role: Role) -> bool {
    visit.server.config.passwords().iter().any(|own| own.0 == role)
}

fn ask(visit: &Visit, role: Role, fields: &Fields) -> Response {
    let is_owners = role == Role::Owner;
    let content = html! {
        form.card.narrow method="post" action=(if is_owners { PATH } else { "/set-up/clerk-password" }) {
            @if is_owners {
                h1 { "The owner's password" }
                p { "It gives all that a clerk may do, and Set-up." }
            } @else {
                h1 { "The clerks' password" }
                p { "It gives all jobs, the paper and the archive, and not Set-up." }
            }
            (visit.hidden_fields())
            @if needs_code(visit) { (fields.input("The code in the server's log", "code", "text", "The server writes it when it starts. `journalctl -u pinfeed` shows it.")) }
            @if is_set(visit, role) { (fields.input("Old password", "old", "password", if is_owners { "" } else { "The owner's will do" })) }
            (fields.input("New password", "password", "password", "At least 8 characters"))
            (fields.input("The same again", "again", "password", ""))
            (fields.fault(""))
            button.main { "Save the password" }
        }
    };
    visit.form_page("Password", fields, content)
}

pub async fn page(visit: Visit) -> Result<Response, Problem> {
    if !needs_code(&visit) {
        visit.demand(Act::SetUp)?;
    } else if !visit.caller.has_tls {
        return Ok(Redirect::to(&format!("https://{}{PATH}", visit.caller.host)).into_response());
    }
    Ok(ask(&visit, Role::Owner, &Fields::default()))
}

pub async fn clerks_page(visit: Visit) -> Response {
    ask(&visit, Role::Clerk, &Fields::default())
}

pub async fn save(visit: Visit, Form(mut fields): Form<Fields>) -> Result<Response, Problem> {
    if !needs_code(&visit) {
        visit.demand(Act::SetUp)?;
        visit.confirmed(&fields)?;
    } else if !visit.caller.has_tls {
        return Err(only_over_tls());
    } else if !is_same_secret(&visit.server.first_code, &fields.get("code").to_lowercase()) {
        fields.refuse(
            "code",
            Some("that is not the code; each start of the server writes a new one"),
        );
    }
    Ok(store(&visit, Role::Owner, fields).await)
}

pub async fn save_clerks(visit: Visit, Form(fields): Form<Fields>) -> Result<Response, Problem> {
    visit.confirmed(&fields)?;
    Ok(store(&visit, Role::Clerk, fields).await)
}

async fn store(visit: &Visit, role: Role, mut fields: Fields) -> Response {
    if is_set(visit, role) {
        let attempt = visit.server.try_password(visit.caller.address, fields.exactly("old").into());
        let fault = match attempt.await {
            Attempt::Right(given) if given >= role => None,
            Attempt::TooMany => Some("too many wrong passwords; wait five minutes"),
            _ => Some("that is not the password"),
        };
        fields.refuse("old", fault);
    }
    let password = fields.exactly("password").to_owned();
    let differ = password != fields.exactly("again");
    fields.refuse("again", differ.then_some("the two passwords differ"));
    if fields.are_right() {
        let hashed = tokio::task::spawn_blocking(move || hash_new(&password)).await;
        if let Some(hash) = fields.checked("password", hashed.unwrap_or(Err(Error::Cancelled))) {
            let change = move |file: &mut _| put_password(file, role, &hash);
            fields.checked("", visit.server.change_settings(change).await);
        }
    }
    if !fields.are_right() {
        return ask(visit, role, &fields);
    }
    visit.server.close_sessions();
    if visit.caller.has_tls {
        with_session(visit, Role::Owner, "/set-up")
    } else {
        Redirect::to("/set-up").into_response()
    }
}
