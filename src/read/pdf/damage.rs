//! Finds what the library would skip without a word, and mends what can be mended.

use flate2::bufread::{DeflateDecoder, ZlibDecoder};
use hayro_interpret::hayro_syntax::content::UntypedIter;
use hayro_interpret::hayro_syntax::object::{Array, Dict, Name, Object, Stream};
use hayro_interpret::hayro_syntax::page::{Page, Resources};
use hayro_interpret::hayro_syntax::{Filter, Pdf};
use std::collections::{BTreeSet, HashSet};
use std::io::{self, ErrorKind};

/// An operator that no PDF has. Contents are whole if the library reads on as far as it.
const END: &[u8] = b"pinfeedEnd";
/// Contents with more faults than this are noise.
const MOST_REPAIRS: usize = 10_000;
/// Trees of pages and of forms are followed no deeper.
const DEEPEST: u32 = 32;

/// A page's operators, as the library can read them to the end.
pub struct PageOperators {
    pub operators: Vec<u8>,
    pub was_damaged: bool,
    /// The page names contents, and none could be read.
    pub is_unread: bool,
    /// The names of the pictures and forms that they draw.
    drawn: BTreeSet<Vec<u8>>,
}

impl PageOperators {
    pub fn of(page: &Page) -> Self {
        let streams: Vec<Option<Stream>> = match page.raw().get::<Object>(b"Contents") {
            Some(Object::Array(parts)) => {
                let found = parts.iter::<Stream>().map(Some).chain(std::iter::repeat(None));
                found.take(parts.raw_iter().count()).collect()
            }
            Some(Object::Stream(stream)) => vec![Some(stream)],
            _ => Vec::new(),
        };
        // The library would keep each page's decoded contents for as long as the file is open.
        let decoded =
            |stream: &Option<Stream>| Some(stream.as_ref()?.decoded_data().ok()?.into_owned());
        let parts: Option<Vec<Vec<u8>>> = streams.iter().map(decoded).collect();
        let data = match parts {
            Some(parts) if !parts.is_empty() => Some(parts.join(&b' ')),
            _ => page.page_stream().map(<[u8]>::to_vec),
        };
        let mut contents = Self::mended(data.as_deref().unwrap_or_default());
        contents.is_unread = data.is_none() && page.raw().contains_key(b"Contents");
        contents.was_damaged |= streams.iter().any(|stream| stream.as_ref().is_none_or(is_corrupt));
        contents
    }

    /// The library stops at the first thing that is not an operator or its operand. Viewers go on,
    /// so the words that lead up to it are blanked.
    fn mended(data: &[u8]) -> Self {
        let mut contents = Self {
            operators: [data, b"\n", END].concat(),
            was_damaged: false,
            is_unread: false,
            drawn: BTreeSet::new(),
        };
        let mut sound = 0;
        for _ in 0..MOST_REPAIRS {
            let Some(further) = contents.read_from(sound) else { break };
            sound = further;
            let rest = &mut contents.operators[sound.min(data.len())..data.len()];
            let word = rest.iter_mut().skip_while(|byte| byte.is_ascii_whitespace());
            for byte in word.take_while(|byte| !byte.is_ascii_whitespace()) {
                *byte = b' ';
            }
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

    /// Looks into the forms that it draws, and into theirs.
    pub fn forms<'a>(&self, resources: &Resources<'a>) -> FormObjects<'a> {
        let mut forms = FormObjects::default();
        forms.look_into(self, &resources.x_objects, 0);
        forms
    }
}

#[derive(Default)]
pub struct FormObjects<'a> {
    /// Why another renderer should draw them.
    pub doubt: Option<&'static str>,
    /// Those that lack their bounds, which the library and Ghostscript both leave out.
    unbounded: Vec<Stream<'a>>,
    seen: HashSet<u32>,
}

impl<'a> FormObjects<'a> {
    fn look_into(&mut self, contents: &PageOperators, objects: &Dict<'a>, depth: u32) {
        for object in contents.drawn.iter().filter_map(|name| objects.get::<Stream>(name)) {
            let dict = object.dict();
            if dict.get::<Dict>(b"OC").is_some_and(|condition| condition.contains_key(b"VE")) {
                self.doubt = Some("a part of it depends on several layers");
            }
            let is_form = dict.get::<Name>(b"Subtype").is_some_and(|kind| &*kind == b"Form");
            if !is_form || depth == DEEPEST || !self.seen.insert(object.obj_id().obj_number) {
                continue;
            }
            let inner = PageOperators::mended(&object.decoded_data().unwrap_or_default());
            let is_unbounded = dict.get::<[f32; 4]>(b"BBox").is_none();
            if is_unbounded || inner.was_damaged || is_corrupt(&object) {
                self.doubt = Some("a part of it is damaged");
            }
            self.unbounded.extend(is_unbounded.then(|| object.clone()));
            let own = dict
                .get::<Dict>(b"Resources")
                .and_then(|resources| resources.get::<Dict>(b"XObject"));
            self.look_into(&inner, own.as_ref().unwrap_or(objects), depth + 1);
        }
    }

    /// The file with its unbounded forms written again at its end, as large as any page. Its index
    /// is then spoilt, so that the library makes a new one, in which the later forms count.
    pub fn with_bounds(&self, pdf: &Pdf) -> Option<Vec<u8>> {
        let mut file = self.unbounded.first().map(|_| pdf.data().as_ref().to_vec())?;
        for form in &self.unbounded {
            let id = form.obj_id();
            let entries = form.dict().data().strip_suffix(b">>")?;
            file.extend(format!("\n{} {} obj ", id.obj_number, id.gen_number).as_bytes());
            file.extend(
                [
                    entries,
                    b"/BBox[-14400 -14400 14400 14400]>> stream\n",
                    &form.raw_data(),
                    b"\nendstream endobj",
                ]
                .concat(),
            );
        }
        file.extend(b"\nstartxref\n0\n%%EOF\n");
        Some(file)
    }
}

/// Microsoft's Reporting Services puts a space between `stream` and its line's end, and the library
/// then finds no stream. The space goes before the word, so that nothing else moves.
pub fn mend_stream_starts(file: &mut [u8]) {
    const PADDED: &[u8] = b"stream ";
    let starts: Vec<usize> = memchr::memmem::find_iter(file, PADDED).collect();
    for start in starts {
        let spaces = file[start + PADDED.len()..].iter().take_while(|&&byte| byte == b' ').count();
        let end = start + PADDED.len() + spaces;
        if file[..start].trim_ascii_end().ends_with(b">>")
            && matches!(file.get(end), Some(b'\r' | b'\n'))
        {
            file[start..end].rotate_right(spaces + 1);
        }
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
