//! One request and its reply: the checks that every operation needs, and what they all look up.

use crate::message::{Message, value};
use crate::serve::access::Caller;
use crate::serve::config::Printer;
use crate::serve::lifecycle::{Job, Refused, State};
use crate::serve::password::Attempt;
use crate::serve::rights::Act;
use crate::serve::server::Server;
use crate::serve::text::without_overrides;
use ipp::model::{DelimiterTag, IppVersion, StatusCode};
use ipp::parser::IppParseError;
use ipp::value::IppValue;

pub type Attributes = Vec<(String, IppValue)>;

pub enum IppFailure {
    Status(StatusCode, String),
    NeedsPassword,
}

impl IppFailure {
    pub fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self::Status(status, message.into())
    }

    pub fn bad_request(message: &str) -> Self {
        Self::new(StatusCode::ClientErrorBadRequest, message)
    }
}

impl From<Refused> for IppFailure {
    fn from(refused: Refused) -> Self {
        let status = match refused {
            Refused::NoSuchJob | Refused::NoSuchFile => StatusCode::ClientErrorNotFound,
            Refused::Unreadable(_) => StatusCode::ClientErrorBadRequest,
            Refused::NotPossible(_) | Refused::OtherRequest(_) => {
                StatusCode::ClientErrorNotPossible
            }
            Refused::TooLarge(_) => StatusCode::ClientErrorRequestEntityTooLong,
            Refused::BadPacking => StatusCode::ClientErrorCompressionError,
            Refused::Full(_) => StatusCode::ServerErrorBusy,
            Refused::Disk(_) => StatusCode::ServerErrorTemporaryError,
            Refused::BrokenOff => StatusCode::ClientErrorTimeout,
        };
        Self::new(status, refused.to_string())
    }
}

pub struct Exchange {
    pub server: Server,
    pub caller: Caller,
    pub request: Message,
    /// What the request asked for and will not get.
    pub unsupported: Attributes,
    pub groups: Vec<(DelimiterTag, Attributes)>,
}

impl Exchange {
    /// Until it is `read`, the request is only the header of `bytes`.
    pub fn new(server: Server, caller: Caller, bytes: &[u8]) -> Self {
        let [major, minor, _, _, id @ ..] = bytes.first_chunk::<8>().copied().unwrap_or_default();
        let request =
            Message::new(IppVersion(u16::from_be_bytes([major, minor])), 0, i32::from_be_bytes(id));
        Self { server, caller, request, unsupported: Vec::new(), groups: Vec::new() }
    }

    pub fn read(&mut self, bytes: &[u8]) -> Result<(), IppFailure> {
        if !matches!(self.request.header.version.0 >> 8, 1 | 2) {
            self.request.header.version = IppVersion::v1_1();
            return Err(IppFailure::new(
                StatusCode::ServerErrorVersionNotSupported,
                "use IPP 1.1 or 2.0",
            ));
        }
        self.request = Message::parse(bytes).map_err(|error| match error {
            IppParseError::InvalidStringLength { max, .. } => IppFailure::new(
                StatusCode::ClientErrorRequestValueTooLong,
                format!("a name or a text is longer than IPP's limit of {max} bytes"),
            ),
            _ => IppFailure::bad_request("the request is not well-formed IPP"),
        })?;
        let first_names = self
            .request
            .group(DelimiterTag::OperationAttributes)
            .iter()
            .take(2)
            .map(|attribute| attribute.name().as_str());
        if self.request.header.request_id < 1
            || !first_names.eq(["attributes-charset", "attributes-natural-language"])
        {
            return Err(IppFailure::bad_request(
                "a request needs an id above 0, and must begin with its charset and its language",
            ));
        }
        let charset = self.request.text("attributes-charset").unwrap_or_default().to_lowercase();
        if charset != "utf-8" && charset != "us-ascii" {
            return Err(IppFailure::new(StatusCode::ClientErrorCharsetNotSupported, "use utf-8"));
        }
        Ok(())
    }

    /// The printer that the request's URI names, and what follows its name there.
    fn target(&self) -> Result<(&Printer, Option<u32>), IppFailure> {
        let uri = self.request.text("printer-uri").or(self.request.text("job-uri"));
        let uri = uri.ok_or_else(|| IppFailure::bad_request("the request has no printer-uri"))?;
        let path = uri
            .split(['?', '#'])
            .next()
            .and_then(|uri| uri.split_once("/ipp/print"))
            .map(|parts| parts.1.trim_matches('/'));
        let (name, job) = path.map(|path| path.split_once('/').unwrap_or((path, ""))).unzip();
        let config = &self.server.config;
        let printer = name.and_then(|name| {
            if name.is_empty() { config.printers.first() } else { config.printer(name) }
        });
        let missing = || {
            IppFailure::new(
                StatusCode::ClientErrorNotFound,
                "there is no such printer; the web page lists their addresses",
            )
        };
        Ok((printer.ok_or_else(missing)?, job.and_then(|id| id.parse().ok())))
    }

    pub fn printer(&self) -> Result<&Printer, IppFailure> {
        self.target().map(|target| target.0)
    }

    pub fn job(&self) -> Result<Job, IppFailure> {
        let (printer, in_uri) = self.target()?;
        let named = self.request.get("job-id").and_then(value::as_integer).map(i32::cast_unsigned);
        let job = self.server.spooler.job(
            named.or(in_uri).ok_or_else(|| IppFailure::bad_request("the request has no job-id"))?,
        )?;
        Ok(Some(job)
            .filter(|job| job.printer == printer.name && job.state != State::Draft)
            .ok_or(Refused::NoSuchJob)?)
    }

    pub fn user(&self) -> String {
        without_overrides(&self.request.text("requesting-user-name").unwrap_or("anonymous".into()))
    }

    pub fn flag(&self, name: &str) -> Option<bool> {
        self.request.get(name)?.as_boolean().copied()
    }

    pub fn owns(&self, job: &Job) -> bool {
        job.user == self.user() && self.caller.sender.has_sent(job)
    }

    pub fn may_use(&self, job: &Job) -> bool {
        self.caller.may(Act::UseJobAs(job, &self.user()))
    }

    pub fn demand(&self, act: Act) -> Result<(), IppFailure> {
        let why = match self.caller.login {
            _ if self.caller.may(act) => return Ok(()),
            Some(Attempt::TooMany) => "too many wrong passwords; wait five minutes".into(),
            _ if self.server.config.passwords().is_empty() => format!(
                "that needs {}, and none is set; run `pinfeed serve --set-password` there",
                act.password()
            ),
            _ => return Err(IppFailure::NeedsPassword),
        };
        Err(IppFailure::new(StatusCode::ClientErrorForbidden, why))
    }

    pub fn into_reply(self, failure: Option<IppFailure>) -> Vec<u8> {
        let (status, message) = match failure {
            Some(IppFailure::Status(status, message)) => (status, Some(message)),
            _ if self.unsupported.is_empty() => (StatusCode::SuccessfulOk, None),
            _ => (StatusCode::SuccessfulOkIgnoredOrSubstitutedAttributes, None),
        };
        let mut reply = Message::new(
            self.request.header.version,
            status as i16,
            self.request.header.request_id,
        );
        if let Some(message) = message {
            reply.add("status-message", value::text(&message));
        }
        if !self.unsupported.is_empty() {
            reply.add_group(DelimiterTag::UnsupportedAttributes, self.unsupported);
        }
        for (tag, attributes) in self.groups {
            reply.add_group(tag, attributes);
        }
        reply.to_bytes()
    }
}
