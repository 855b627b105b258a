//! One call of the API: who makes it, what they may do, and how it is answered.

use crate::serve::access::Caller;
use crate::serve::config::Printer;
use crate::serve::life::{Job, Refused};
use crate::serve::password::Attempt;
use crate::serve::server::{Server, is_same_secret};
use crate::serve::spool::key_of;
use axum::extract::FromRequestParts;
use axum::http::header::{AUTHORIZATION, CONTENT_TYPE, WWW_AUTHENTICATE};
use axum::http::request::Parts;
use axum::http::{HeaderMap, HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};

pub const JSON: &str = "application/json";

pub fn reply(status: StatusCode, value: Value) -> Response {
    reply_with(status, value.to_string())
}

pub fn reply_with(status: StatusCode, json: String) -> Response {
    (status, [(CONTENT_TYPE, JSON)], json + "\n").into_response()
}

pub struct Fault(StatusCode, String);

impl Fault {
    pub fn new(status: StatusCode, why: impl ToString) -> Self {
        Self(status, why.to_string())
    }
}

impl From<Refused> for Fault {
    fn from(refused: Refused) -> Self {
        Self::new(refused.http_status(), refused)
    }
}

impl IntoResponse for Fault {
    fn into_response(self) -> Response {
        let mut response = reply(self.0, json!({ "error": self.1 }));
        if self.0 == StatusCode::UNAUTHORIZED {
            response
                .headers_mut()
                .insert(WWW_AUTHENTICATE, HeaderValue::from_static("Basic realm=\"pinfeed\""));
        }
        response
    }
}

pub struct Call {
    pub server: Server,
    pub caller: Caller,
    pub headers: HeaderMap,
    pub is_operator: bool,
}

/// Whoever can read the state folder has all that the server has.
fn has_owners_key(server: &Server, headers: &HeaderMap) -> bool {
    let key =
        headers.get(AUTHORIZATION).and_then(|value| value.to_str().ok()?.strip_prefix("Bearer "));
    key.is_some_and(|key| is_same_secret(key, &server.owners_key))
}

impl FromRequestParts<()> for Call {
    type Rejection = Fault;

    async fn from_request_parts(parts: &mut Parts, (): &()) -> Result<Self, Fault> {
        let known = parts.extensions.remove::<(Server, Caller)>();
        let (server, caller) =
            known.ok_or(Fault::new(StatusCode::BAD_REQUEST, "the caller is not known"))?;
        let is_operator = match caller
            .password_in(&parts.headers)
            .filter(|_| caller.token.is_none())
        {
            None => caller.token.is_some() || has_owners_key(&server, &parts.headers),
            Some(password) => match server.try_password(caller.address, password).await {
                Attempt::Right => true,
                Attempt::Wrong => {
                    return Err(Fault::new(StatusCode::UNAUTHORIZED, "that is not the password"));
                }
                Attempt::TooMany => {
                    return Err(Fault::new(
                        StatusCode::TOO_MANY_REQUESTS,
                        "too many wrong passwords; wait five minutes",
                    ));
                }
            },
        };
        Ok(Self { server, caller, headers: parts.headers.clone(), is_operator })
    }
}

impl Call {
    pub fn demand_operator(&self) -> Result<(), Fault> {
        match self.server.config.password {
            _ if self.is_operator => Ok(()),
            None => Err(Fault::new(
                StatusCode::FORBIDDEN,
                "that needs the server's password, and none is set; set one on its web page",
            )),
            Some(_) if self.caller.has_tls => Err(Fault::new(
                StatusCode::UNAUTHORIZED,
                "that needs the server's password, as a Basic login",
            )),
            Some(_) => Err(Fault::new(
                StatusCode::FORBIDDEN,
                "that needs the server's password, which is taken only over https",
            )),
        }
    }

    pub fn printer(&self, name: &str) -> Result<&Printer, Fault> {
        let missing = || {
            Fault::new(StatusCode::NOT_FOUND, "there is no such printer; /api/printers lists them")
        };
        self.server.config.printer(name).ok_or_else(missing)
    }

    /// What every job from this call has, if it may print.
    pub fn job_for(&self, printer: &Printer) -> Result<Job, Fault> {
        self.demand_operator()?;
        if !self.server.config.allows(self.caller.address) {
            return Err(Fault::new(
                StatusCode::FORBIDDEN,
                "this address is not in the server's `allow`",
            ));
        }
        let key = self.headers.get("idempotency-key").filter(|key| !key.is_empty());
        Ok(Job {
            printer: printer.name.clone(),
            user: self.caller.address.to_string(),
            client: Some(self.caller.owner()),
            key: key.map(|key| key_of(&[b"api", printer.name.as_bytes(), key.as_bytes()])),
            ..Job::default()
        })
    }
}
