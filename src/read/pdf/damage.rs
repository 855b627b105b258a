//! Finds what the library would skip without a word, and mends what can be mended.

use flate2::bufread::{DeflateDecoder, ZlibDecoder};
use hayro::hayro_syntax::content::UntypedIter;
use hayro::hayro_syntax::object::{Array, Dict, Name, Object, Stream};
use hayro::hayro_syntax::page::{Page, Resources};
use hayro::hayro_syntax::{Filter, Pdf};
use std::collections::HashSet;
use std::io::{self, ErrorKind};

/// An operator that no PDF has. Contents are whole if the library reads on as far as it.
const END: &[u8] = b"pinfeedEnd";
/// Contents with more faults than this are noise.
const MOST_REPAIRS: usize = 10_000;
/// Trees of pages and of forms are followed no deeper.
const DEEPEST: u32 = 32;

/// A page's operators, as the library can read them to the end.
pub struct Contents {
    pub operators: Vec<u8>,
    pub was_damaged: bool,
    /// The names of the pictures and forms that they draw.
    drawn: HashSet<Vec<u8>>,
}

impl Contents {
    pub fn of(page: &Page) -> Self {
        let streams: Vec<Option<Stream>> = match page.raw().get::<Object>(b"Contents") {
            Some(Object::Array(parts)) => {
                let found = parts.iter::<Stream>().map(Some).chain(std::iter::repeat(None));
                found.take(parts.raw_iter().count()).collect()
            }
            Some(Object::Stream(stream)) => vec![Some(stream)],
            _ => Vec::new(),
        };
        let mut contents = Self::mended(page.page_stream().unwrap_or_default());
        contents.was_damaged |= streams.iter().any(|stream| stream.as_ref().is_none_or(is_corrupt));
        contents
    }

    /// The library stops at the first thing that is not an operator or its operand. Viewers go on,
    /// so the words that lead up to it are blanked.
    fn mended(data: &[u8]) -> Self {
        let mut contents = Self {
            operators: [data, b"\n", END].concat(),
            was_damaged: false,
            drawn: HashSet::new(),
        };
        let mut sound = 0;
        for _ in 0..MOST_REPAIRS {
            let Some(further) = contents.read_from(sound) else { break };
            sound = further;
            let rest = &mut contents.operators[sound.min(data.len())..data.len()];
            let word = rest.iter_mut().skip_while(|byte| byte.is_ascii_whitespace());
            word.take_while(|byte| !byte.is_ascii_whitespace()).for_each(|byte| *byte = b' ');
            contents.was_damaged = true;
        }
        contents.operators.truncate(data.len());
        contents
    }

    /// Where the last sound instruction ends, unless all are sound.
    fn read_from(&mut self, start: usize) -> Option<usize> {
        let all = &self.operators[..];
        let mut instructions = UntypedIter::new(&all[start..]);
        let mut sound = start;
        while let Some(instruction) = instructions.next() {
            let operator: &[u8] = instruction.operator;
            if operator == END {
                return None;
            }
            if let (b"Do", Some(Object::Name(name))) = (operator, instruction.operands().next()) {
                self.drawn.insert(name.to_vec());
            }
            let offset = operator.as_ptr().addr().wrapping_sub(all.as_ptr().addr());
            sound = if offset < all.len() { offset + operator.len() } else { sound };
        }
        Some(sound)
    }

    /// Why another renderer should draw the forms that it draws.
    pub fn doubt(&self, resources: &Resources) -> Option<&'static str> {
        self.doubt_within(&resources.x_objects, &mut HashSet::new(), 0)
    }

    fn doubt_within(
        &self,
        objects: &Dict,
        seen: &mut HashSet<u32>,
        depth: u32,
    ) -> Option<&'static str> {
        let doubt = |object: Stream| {
            let dict = object.dict();
            if dict.get::<Dict>(b"OC").is_some_and(|condition| condition.contains_key(b"VE")) {
                return Some("a part of it depends on several layers");
            }
            let is_form = dict.get::<Name>(b"Subtype").is_some_and(|kind| &*kind == b"Form");
            if !is_form || depth == DEEPEST || !seen.insert(object.obj_id().obj_number) {
                return None;
            }
            let inner = Self::mended(&object.decoded_data().unwrap_or_default());
            if dict.get::<[f32; 4]>(b"BBox").is_none() || inner.was_damaged || is_corrupt(&object) {
                return Some("a part of it is damaged");
            }
            let own = dict
                .get::<Dict>(b"Resources")
                .and_then(|resources| resources.get::<Dict>(b"XObject"));
            inner.doubt_within(own.as_ref().unwrap_or(objects), seen, depth + 1)
        };
        let mut names: Vec<&Vec<u8>> = self.drawn.iter().collect();
        names.sort();
        names.into_iter().filter_map(|name| objects.get::<Stream>(name)).find_map(doubt)
    }
}

/// The library unpacks what it can, and does not test the checksum. Some programs leave that out.
fn is_corrupt(stream: &Stream) -> bool {
    let packed = stream.raw_data();
    if stream.filters()[..] != [Filter::FlateDecode] || packed.trim_ascii().is_empty() {
        return false;
    }
    let is_whole = || {
        io::copy(&mut DeflateDecoder::new(packed.get(2..).unwrap_or_default()), &mut io::sink())
            .is_ok()
    };
    let unpacked = io::copy(&mut ZlibDecoder::new(&packed[..]), &mut io::sink());
    unpacked.is_err_and(|error| error.kind() != ErrorKind::UnexpectedEof || !is_whole())
}

/// For each page that the file lists, the library's number for it. It leaves out those that are gone.
pub fn page_numbers(pdf: &Pdf) -> Vec<Option<usize>> {
    let root = pdf
        .xref()
        .get::<Dict>(pdf.xref().root_id())
        .and_then(|catalogue| catalogue.get::<Dict>(b"Pages"));
    let mut is_there = Vec::new();
    list_pages(pdf, &root.unwrap_or_default(), &mut HashSet::new(), 0, &mut is_there);
    let mut numbers = 0..pdf.pages().len();
    if is_there.iter().filter(|&&is_there| is_there).count() != numbers.len() {
        return numbers.map(Some).collect();
    }
    is_there.into_iter().map(|is_there| if is_there { numbers.next() } else { None }).collect()
}

fn list_pages(
    pdf: &Pdf,
    branch: &Dict,
    seen: &mut HashSet<u32>,
    depth: u32,
    is_there: &mut Vec<bool>,
) {
    let kids = branch.get::<Array>(b"Kids").unwrap_or_default();
    for kid in kids.raw_iter().filter_map(|kid| kid.as_obj_ref()) {
        match pdf.xref().get::<Dict>(kid.into()) {
            _ if !seen.insert(kid.obj_number) => {}
            Some(twig) if twig.contains_key(b"Kids") && depth < DEEPEST => {
                list_pages(pdf, &twig, seen, depth + 1, is_there)
            }
            page => is_there.push(page.is_some()),
        }
    }
}
