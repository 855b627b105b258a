//! The password's hash, and the limit on guesses.

use super::role::Role;
use crate::report::{Error, Result};
use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use std::net::IpAddr;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

const SHORTEST: usize = 8;
const REMEMBERED: Duration = Duration::from_secs(5 * 60);
/// Guesses from all addresses together may be this many times those from one.
const ADDRESSES: usize = 10;

pub fn hash_new(password: &str) -> Result<String> {
    if password.chars().count() < SHORTEST {
        return Err(Error::Usage(format!("the password needs at least {SHORTEST} characters")));
    }
    let hashed = Argon2::default()
        .hash_password_with_salt(password.as_bytes(), uuid::Uuid::new_v4().as_bytes());
    hashed
        .map(|hash| hash.to_string())
        .map_err(|error| Error::Usage(format!("the password cannot be hashed: {error}")))
}

pub fn is_hash(text: &str) -> bool {
    text.starts_with("$argon2") && PasswordHash::new(text).is_ok()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attempt {
    Right(Role),
    Wrong,
    TooMany,
}

/// The wrong guesses of the last minutes.
#[derive(Default)]
pub struct Guesses(Mutex<Vec<(IpAddr, Instant)>>);

impl Guesses {
    /// One at a time, since each takes 19 MB.
    pub fn attempt(
        &self,
        from: IpAddr,
        password: &str,
        hashes: &[(Role, &str)],
        most: u32,
    ) -> Attempt {
        let mut wrong = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        wrong.retain(|guess| guess.1.elapsed() < REMEMBERED);
        let own = wrong.iter().filter(|guess| guess.0 == from).count();
        if own >= most as usize || wrong.len() >= most as usize * ADDRESSES {
            return Attempt::TooMany;
        }
        let fits = |hash: PasswordHash| {
            Argon2::default().verify_password(password.as_bytes(), &hash).is_ok()
        };
        if let Some(&(role, _)) = hashes.iter().find(|own| PasswordHash::new(own.1).is_ok_and(fits))
        {
            return Attempt::Right(role);
        }
        wrong.push((from, Instant::now()));
        log::warn!("a wrong password came from {from}");
        Attempt::Wrong
    }
}
