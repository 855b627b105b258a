//! One call of the API: who makes it, what they may do, and how it is answered.

use crate::serve::access::Caller;
use crate::serve::config::Printer;
use crate::serve::lifecycle::{Job, Refused};
use crate::serve::password::Attempt;
use crate::serve::rights::Act;
use crate::serve::server::Server;
use crate::serve::spool::key_of;
use axum::extract::FromRequestParts;
use axum::http::header::{CONTENT_TYPE, WWW_AUTHENTICATE};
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

pub struct ApiError(StatusCode, String);

impl ApiError {
    pub fn new(status: StatusCode, why: impl ToString) -> Self {
        Self(status, why.to_string())
    }
}

impl From<Refused> for ApiError {
    fn from(refused: Refused) -> Self {
        Self::new(refused.http_status(), refused)
    }
}

impl IntoResponse for ApiError {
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
}

impl FromRequestParts<()> for Call {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, (): &()) -> Result<Self, ApiError> {
        let known = parts.extensions.remove::<(Server, Caller)>();
        let (server, caller) =
            known.ok_or(ApiError::new(StatusCode::BAD_REQUEST, "the caller is not known"))?;
        match caller.login {
            Some(Attempt::Wrong) => {
                Err(ApiError::new(StatusCode::UNAUTHORIZED, "that is not the password"))
            }
            Some(Attempt::TooMany) => Err(ApiError::new(
                StatusCode::TOO_MANY_REQUESTS,
                "too many wrong passwords; wait five minutes",
            )),
            _ => Ok(Self { server, caller, headers: parts.headers.clone() }),
        }
    }
}

impl Call {
    pub fn demand(&self, act: Act) -> Result<(), ApiError> {
        let (status, how) = match self.caller.login {
            _ if self.caller.may(act) => return Ok(()),
            _ if self.server.config.passwords().is_empty() => {
                (StatusCode::FORBIDDEN, ", and none is set; set one on the server's web page")
            }
            Some(_) => (StatusCode::FORBIDDEN, ""),
            None if self.caller.has_tls => (StatusCode::UNAUTHORIZED, ", as a Basic login"),
            None => (StatusCode::FORBIDDEN, ", which is taken only over https"),
        };
        Err(ApiError::new(status, format!("that needs {}{how}", act.password())))
    }

    pub fn printer(&self, name: &str) -> Result<&Printer, ApiError> {
        let missing = || {
            ApiError::new(
                StatusCode::NOT_FOUND,
                "there is no such printer; /api/printers lists them",
            )
        };
        self.server.config.printer(name).ok_or_else(missing)
    }

    /// What every job from this call has, if it may print.
    pub fn job_for(&self, printer: &Printer) -> Result<Job, ApiError> {
        if !self.caller.is_allowed {
            return Err(ApiError::new(
                StatusCode::FORBIDDEN,
                "this address is not in the server's `allow`",
            ));
        }
        self.demand(Act::Print)?;
        let key = self.headers.get("idempotency-key").filter(|key| !key.is_empty());
        Ok(Job {
            printer: printer.name.clone(),
            user: self.caller.address.to_string(),
            key: key.map(|key| key_of(&[b"api", printer.name.as_bytes(), key.as_bytes()])),
            ..self.caller.sender.new_job()
        })
    }
}
