//! What each kind of user may do. IPP, the API and the page all ask here.

use super::access::Caller;
use super::lifecycle::{Audience, Job};
use super::role::Role;

#[derive(Clone, Copy)]
pub enum Act<'a> {
    /// From the page or the API.
    Print,
    /// Read its name and its document, and hold, release or cancel it.
    UseJob(&'a Job),
    /// The same over IPP, where many users may share an address, and each gives a name.
    UseJobAs(&'a Job, &'a str),
    /// Say what is loaded, pause, go on after a jam, and use the archive and the log.
    Operate,
    SetUp,
}

impl Act<'_> {
    /// What a person who may not do it is to give.
    pub fn password(self) -> &'static str {
        match self {
            Self::SetUp => "the owner's password",
            _ => "a clerk's or the owner's password",
        }
    }
}

impl Caller {
    pub fn may(&self, act: Act) -> bool {
        let is_clerk = self.role >= Role::Clerk;
        // Behind a proxy, the address and the account are the proxy's.
        let is_known = !self.is_forwarded;
        match act {
            Act::Print => self.is_allowed && (is_known || is_clerk),
            Act::UseJob(job) => is_clerk || (is_known && self.sender.has_sent(job)),
            Act::UseJobAs(job, user) => is_clerk || (job.user == user && self.sender.has_sent(job)),
            Act::Operate => is_clerk,
            Act::SetUp => self.role == Role::Owner,
        }
    }

    /// How a program is told of a job.
    pub fn reader(&self, act: Act) -> Audience {
        if self.may(act) { Audience::Program } else { Audience::Stranger }
    }
}
