//! Values as bytes, for temporary files and for workers.

use byteorder::{LittleEndian, ReadBytesExt, WriteBytesExt};
use serde::{Serialize, de::DeserializeOwned};
use std::io::{self, Read, Write};

/// Writes a value so that `load` can find its end.
pub fn store(value: &impl Serialize, out: &mut impl Write) -> io::Result<()> {
    let bytes = postcard::to_stdvec(value).map_err(io::Error::other)?;
    out.write_u64::<LittleEndian>(bytes.len() as u64)?;
    out.write_all(&bytes)
}

pub fn load<T: DeserializeOwned>(source: &mut impl Read) -> io::Result<T> {
    let length = source.read_u64::<LittleEndian>()?;
    let mut bytes = Vec::new();
    source.take(length).read_to_end(&mut bytes)?;
    postcard::from_bytes(&bytes).map_err(io::Error::other)
}
