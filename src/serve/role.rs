//! The kinds of user, from the fewest rights up.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Sender,
    Clerk,
    Owner,
}
