//! The first password, from the machine itself or with the code in its log; and later ones.

use crate::report::Error;
use crate::serve::config::edit::put_password;
use crate::serve::password::hash_new;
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
    visit.server.config.password.is_none() && !visit.is_trusted()
}

fn ask(visit: &Visit, fields: &Fields) -> Response {
    let content = html! {
        form.card.narrow method="post" action=(PATH) {
            h1 { "Password" }
            p { "It is needed to see previews and to change anything, on this machine too." }
            (visit.hidden_fields())
            @if needs_code(visit) { (fields.input("The code in the server's log", "code", "text", "The server writes it when it starts. `journalctl -u pinfeed` shows it.")) }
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
        visit.trusted()?;
    } else if !visit.caller.has_tls {
        return Ok(Redirect::to(&format!("https://{}{PATH}", visit.caller.host)).into_response());
    }
    Ok(ask(&visit, &Fields::default()))
}

pub async fn save(visit: Visit, Form(mut fields): Form<Fields>) -> Result<Response, Problem> {
    if !needs_code(&visit) {
        visit.confirmed(&fields)?;
    } else if !visit.caller.has_tls {
        return Err(only_over_tls());
    } else if !is_same_secret(&visit.server.first_code, &fields.get("code").to_lowercase()) {
        fields.refuse(
            "code",
            Some("that is not the code; each start of the server writes a new one"),
        );
    }
    let password = fields.exactly("password").to_owned();
    fields.refuse(
        "again",
        (password != fields.exactly("again")).then_some("the two passwords differ"),
    );
    if fields.are_right() {
        let hashed = tokio::task::spawn_blocking(move || hash_new(&password))
            .await
            .unwrap_or(Err(Error::Cancelled));
        if let Some(hash) = fields.checked("password", hashed) {
            fields.checked(
                "",
                visit.server.change_settings(move |file| put_password(file, &hash)).await,
            );
        }
    }
    if !fields.are_right() {
        return Ok(ask(&visit, &fields));
    }
    visit.server.close_sessions();
    Ok(if visit.caller.has_tls {
        with_session(&visit, "/set-up")
    } else {
        Redirect::to("/").into_response()
    })
}
