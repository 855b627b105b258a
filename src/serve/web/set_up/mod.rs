//! Setting the server up from a browser, with no restart.
//!
//! Takes the owner's forms, and changes the settings file and the named forms. A wrong value is
//! shown beside its field, and changes nothing. No field is ever a path.

pub mod align;
pub mod forms;
pub mod password;
mod printer_fields;
pub mod printers;

use super::frame::Problem;
use super::visit::Visit;
use super::wording::sentence;
use crate::serve::rights::Act;
use crate::settings::forms::names;
use axum::response::{IntoResponse, Redirect, Response};
use maud::html;

pub async fn page(visit: Visit) -> Result<Response, Problem> {
    let config = &visit.server.config;
    if !visit.may(Act::SetUp) {
        let next = if config.password.is_none() {
            "/set-up/password".into()
        } else {
            visit.sign_in_link()
        };
        return Ok(Redirect::to(&next).into_response());
    }
    let content = html! {
        h1 { "Set-up" }
        h2 { "Printers" }
        ul.rows {
            @for printer in &config.printers {
                @let path = format!("/set-up/printers/{}", printer.name);
                li {
                    div.about { strong { (printer.name) } p.quiet { (printer.model.full_name()) ". " (sentence(&printer.device.in_words())) } }
                    div.buttons {
                        a.button href={ (path) "/align" } aria-label={ "Align " (printer.name) } { "Align" }
                        a.button href=(path) aria-label={ "Change " (printer.name) } { "Change" }
                    }
                }
            }
        }
        p.buttons { a.button.main href="/set-up/printer" { "Add a printer" } }
        h2 { "Forms" }
        ul.rows { @for name in names() { li { div.about { a href={ "/set-up/forms/" (name) } { (name) } } } } }
        p.buttons { a.button.main href="/set-up/form" { "Add a form" } }
        h2 { "Passwords" }
        p { "Without one, a person can print, and sees only their own jobs." }
        p.buttons {
            a.button href="/set-up/password" { @if config.password.is_none() { "Set the first password" } @else { "Change the password" } }
            a.button href="/set-up/clerk-password" { @if config.clerk_password.is_none() { "Set a password for clerks" } @else { "Change the clerks' password" } }
        }
    };
    Ok(visit.page("Set-up", content).into_response())
}
