//! IPP messages, for `serve` to answer and for `doctor` to ask CUPS with.
//!
//! Takes bytes from the network, and gives values. Their depth and size are checked before they are
//! parsed.

mod guard;
pub mod http;
pub mod value;

pub use guard::{Guard, Refusal};

use ipp::IppHeader;
use ipp::attribute::{IppAttribute, IppAttributeGroup, IppAttributes};
use ipp::model::{DelimiterTag, IppVersion};
use ipp::parser::{IppParseError, IppParser};
use ipp::reader::IppReader;
use ipp::value::IppValue;
use std::io::Cursor;

/// IPP's codes for success are below this.
const FIRST_FAILURE: i16 = 0x100;

pub struct Message {
    pub header: IppHeader,
    pub attributes: IppAttributes,
}

impl Message {
    /// With the two attributes that every message begins with.
    pub fn new(version: IppVersion, operation_or_status: i16, id: i32) -> Self {
        let header = IppHeader::new(version, operation_or_status, id);
        let mut message = Self { header, attributes: IppAttributes::new() };
        message.add_group(
            DelimiterTag::OperationAttributes,
            [
                ("attributes-charset", value::charset("utf-8")),
                ("attributes-natural-language", value::language("en")),
            ],
        );
        message
    }

    /// `bytes` must have passed the `Guard`.
    pub fn parse(bytes: &[u8]) -> Result<Self, IppParseError> {
        let reader = IppReader::new(Cursor::new(bytes.to_vec()));
        IppParser::new(reader)
            .parse_parts()
            .map(|(header, attributes, _)| Self { header, attributes })
    }

    /// Guards `bytes` first.
    pub fn parse_whole(bytes: &[u8]) -> Option<Self> {
        Self::parse(&bytes[..Guard::default().check(bytes).ok()??]).ok()
    }

    pub fn add(&mut self, name: &str, value: IppValue) {
        self.attributes
            .add(DelimiterTag::OperationAttributes, IppAttribute::new(value::bounded(name), value));
    }

    pub fn add_group(
        &mut self,
        tag: DelimiterTag,
        attributes: impl IntoIterator<Item = (impl AsRef<str>, IppValue)>,
    ) {
        let mut group = IppAttributeGroup::new(tag);
        let named = attributes
            .into_iter()
            .map(|(name, value)| IppAttribute::new(value::bounded(name.as_ref()), value));
        group.attributes_mut().extend(named);
        self.attributes.groups_mut().push(group);
    }

    /// The attributes of the first group of a kind.
    pub fn group(&self, tag: DelimiterTag) -> &[IppAttribute] {
        self.attributes.first_of(tag).map_or(&[], IppAttributeGroup::attributes)
    }

    /// An operation attribute.
    pub fn get(&self, name: &str) -> Option<&IppValue> {
        self.attributes
            .first_of(DelimiterTag::OperationAttributes)?
            .get(name)
            .map(IppAttribute::value)
    }

    pub fn text(&self, name: &str) -> Option<String> {
        self.get(name).and_then(value::as_text)
    }

    /// Why this reply is no success, if it is not.
    pub fn refusal(&self) -> Option<String> {
        let status = self.header.operation_or_status;
        let why = || self.text("status-message").unwrap_or(format!("status {status:#06x}"));
        (status >= FIRST_FAILURE).then(why)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        [self.header.to_bytes(), self.attributes.to_bytes()].concat()
    }
}
