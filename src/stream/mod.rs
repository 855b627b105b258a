//! All that is done to a printer's stream.

pub mod chunks;
pub mod collate;
pub mod continued;
pub mod converter;
pub mod follower;
pub mod inspect;
pub mod optimiser;
pub mod output;
pub mod passing;
pub mod routing;
pub mod script;
pub mod survey;
pub mod translate;
pub mod translation;
