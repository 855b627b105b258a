//! Copies pages into another PDF, with their text, fields and layers, and with nothing of the other
//! pages. The library's own writer leaves out fields and stamps.

use super::document::Document;
use super::form_fields::FieldWriter;
use super::fresh_look::FreshLook;
use crate::files::pdf::PdfFile;
use hayro_interpret::hayro_syntax::object::{self, Array, Dict, MaybeRef, ObjRef, Object, Stream};
use hayro_interpret::hayro_syntax::page::{Page, Rotation};
use pdf_writer::{Name, Null, Obj, Rect, Ref, Str};
use std::collections::HashMap;
use std::io::{self, Write};

/// In a note, a field or a picture, these lead to other pages, or say nothing of what is shown.
const LEFT_OUT: [&[u8]; 9] = [
    b"Kids",
    b"Fields",
    b"Dest",
    b"AA",
    b"Popup",
    b"IRT",
    b"StructParent",
    b"StructParents",
    b"PieceInfo",
];
const OF_PAGE: [&[u8]; 3] = [b"Annots", b"Group", b"UserUnit"];
const OF_CATALOGUE: [&[u8]; 2] = [b"OCProperties", b"AcroForm"];
/// These may tell of any page, and so are kept only with all.
const OF_WHOLE: [&[u8]; 2] = [b"AF", b"Metadata"];
/// Resources that a run's pages may share a list of, and that may hold one customer's data.
const PICTURES: [&[u8]; 2] = [b"XObject", b"Pattern"];

/// Gives the objects their new numbers, and remembers which are still to be written.
struct Numbers<'a> {
    known: HashMap<ObjRef, Ref>,
    waiting: Vec<ObjRef>,
    next: i32,
    is_whole: bool,
    /// The catalogue's `AcroForm`.
    form: Dict<'a>,
    /// Pictures of fields that are still to be written.
    looks: Vec<(Ref, FreshLook)>,
    writer: FieldWriter,
}

/// In a list of resources, the file's maker has chosen the keys.
fn has_fixed_keys(dict: &Dict) -> bool {
    [b"Subtype", &b"FT"[..]].into_iter().any(|key| dict.get::<object::Name>(key).is_some())
        || dict.get::<object::String>(b"T").is_some()
        || [b"Kids", &b"Fields"[..]].into_iter().any(|key| dict.get::<Array>(key).is_some())
}

impl Numbers<'_> {
    fn write(&mut self, value: &MaybeRef<Object>, out: Obj) {
        match value {
            MaybeRef::NotRef(object) => self.write_direct(object, out),
            MaybeRef::Ref(old) => out.primitive(*self.known.entry(*old).or_insert_with(|| {
                self.waiting.push(*old);
                self.next += 1;
                Ref::new(self.next - 1)
            })),
        }
    }

    fn write_direct(&mut self, object: &Object, out: Obj) {
        match object {
            Object::Boolean(flag) => out.primitive(*flag),
            Object::Number(number) if number.as_f64().fract() == 0.0 => {
                out.primitive(number.as_i64() as i32)
            }
            Object::Number(number) => out.primitive(number.as_f32()),
            Object::String(text) => out.primitive(Str(text.as_bytes())),
            Object::Name(name) => out.primitive(Name(name)),
            Object::Array(items) => {
                let mut array = out.array();
                for item in items.raw_iter() {
                    self.write(&item, array.push());
                }
            }
            Object::Dict(dict) if !is_in_page_tree(dict) => {
                self.write_entries(dict, |_| true, &mut out.dict())
            }
            _ => out.primitive(Null),
        }
    }

    fn write_entries(
        &mut self,
        dict: &Dict,
        is_wanted: impl Fn(&[u8]) -> bool,
        out: &mut pdf_writer::Dict,
    ) {
        let is_pruned = !self.is_whole && has_fixed_keys(dict);
        let fresh = FreshLook::of(dict, &self.form, &mut self.writer);
        for (key, value) in dict.entries() {
            let is_left_out = is_pruned && LEFT_OUT.contains(&&key[..]);
            let is_stale = fresh.is_some() && &key[..] == b"AP";
            if is_wanted(&key) && !is_left_out && !is_stale {
                self.write(&value, out.insert(Name(&key)));
            }
        }
        if let Some(look) = fresh {
            let id = Ref::new(self.next);
            self.next += 1;
            self.looks.push((id, look));
            out.insert(Name(b"AP")).dict().pair(Name(b"N"), id);
        }
    }

    fn write_resources(&mut self, page: &Page, out: Obj) {
        let mut parents =
            std::iter::successors(Some(page.raw().clone()), |dict| dict.get::<Dict>(b"Parent"))
                .take(64);
        let resources = parents.find_map(|dict| dict.get::<Dict>(b"Resources")).unwrap_or_default();
        let mut out = out.dict();
        self.write_entries(&resources, |key| !PICTURES.contains(&key), &mut out);
        let drawing = page.page_stream().unwrap_or_default();
        let is_edge = |byte: &u8| byte.is_ascii_whitespace() || b"[]<>()%".contains(byte);
        let named: std::collections::HashSet<&[u8]> = drawing
            .split(|&byte| byte == b'/')
            .filter_map(|rest| rest.split(is_edge).next())
            .collect();
        let borrows = |name: &&[u8]| {
            let form = resources
                .get::<Dict>(PICTURES[0])
                .and_then(|pictures| pictures.get::<Stream>(name));
            form.is_some_and(|form| {
                form.dict().contains_key(b"BBox") && !form.dict().contains_key(b"Resources")
            })
        };
        let keeps_all = named.iter().any(|name| name.contains(&b'#') || borrows(name));
        for (kind, list) in
            PICTURES.into_iter().filter_map(|kind| Some((kind, resources.get::<Dict>(kind)?)))
        {
            self.write_entries(
                &list,
                |name| keeps_all || named.contains(name),
                &mut out.insert(Name(kind)).dict(),
            );
        }
    }
}

fn is_in_page_tree(dict: &Dict) -> bool {
    let kind = dict.get::<object::Name>(b"Type");
    kind.is_some_and(|kind| matches!(&kind[..], b"Page" | b"Pages" | b"Catalog"))
}

fn shown_area(page: &Page) -> Rect {
    let area = page.intersected_crop_box();
    Rect::new(area.x0 as f32, area.y0 as f32, area.x1 as f32, area.y1 as f32)
}

fn catalogue_of(document: &Document) -> Dict<'_> {
    let xref = document.pdf.xref();
    xref.get::<Dict>(xref.root_id()).unwrap_or_default()
}

/// A PDF that is being made of some of a document's pages.
pub struct Excerpt<'a, W> {
    pub file: PdfFile<W>,
    document: &'a Document,
    numbers: Numbers<'a>,
}

impl<'a, W: Write> Excerpt<'a, W> {
    /// `is_whole` says that it is to have all the pages.
    pub fn new(document: &'a Document, file: PdfFile<W>, is_whole: bool) -> Self {
        let numbers = Numbers {
            known: HashMap::new(),
            waiting: Vec::new(),
            next: 0,
            is_whole,
            form: catalogue_of(document).get::<Dict>(b"AcroForm").unwrap_or_default(),
            looks: Vec::new(),
            writer: FieldWriter::default(),
        };
        Self { file, document, numbers }
    }

    /// Writes an object that may name others, and keeps their numbers for them.
    fn referring<T>(
        &mut self,
        write: impl FnOnce(&mut PdfFile<W>, &mut Numbers<'a>) -> io::Result<T>,
    ) -> io::Result<T> {
        // The object itself may take the next number.
        self.numbers.next = self.file.objects() + 2;
        let written = write(&mut self.file, &mut self.numbers)?;
        while self.file.objects() + 1 < self.numbers.next {
            self.file.reserve();
        }
        Ok(written)
    }

    fn referring_to(&mut self, old: ObjRef) -> Ref {
        *self.numbers.known.entry(old).or_insert_with(|| {
            self.numbers.waiting.push(old);
            self.file.reserve()
        })
    }

    fn write_waiting(&mut self) -> io::Result<()> {
        while let Some(old) = self.numbers.waiting.pop() {
            let object = self.document.pdf.xref().get::<Object>(old.into());
            self.numbers.next = self.file.objects() + 1;
            let numbers = &mut self.numbers;
            self.file.write(numbers.known[&old], |chunk, id| match &object {
                Some(Object::Stream(stream)) => numbers.write_entries(
                    stream.dict(),
                    |key| key != b"Length",
                    &mut chunk.stream(id, &stream.raw_data()),
                ),
                Some(object) => numbers.write_direct(object, chunk.indirect(id)),
                None => chunk.indirect(id).primitive(Null),
            })?;
            while self.file.objects() + 1 < self.numbers.next {
                self.file.reserve();
            }
        }
        for (id, look) in std::mem::take(&mut self.numbers.looks) {
            self.file.write(id, |chunk, id| look.write(chunk, id))?;
        }
        Ok(())
    }

    /// A page that is gone from the file is a blank one, as it is on paper.
    pub fn add_page(&mut self, index: usize) -> io::Result<()> {
        let Some(page) = self.document.page(index) else {
            return self.file.add_page(self.document.first_size(), b"", |_| {});
        };
        let contents = self.file.add_stream(page.page_stream().unwrap_or_default())?;
        let degrees = match page.rotation() {
            Rotation::None => 0,
            Rotation::Horizontal => 90,
            Rotation::Flipped => 180,
            Rotation::FlippedHorizontal => 270,
        };
        self.referring(|file, numbers| {
            file.add_page_with(|out| {
                out.pair(Name(b"MediaBox"), shown_area(page));
                out.pair(Name(b"Rotate"), degrees).pair(Name(b"Contents"), contents);
                numbers.write_resources(page, out.insert(Name(b"Resources")));
                numbers.write_entries(page.raw(), |key| OF_PAGE.contains(&key), out);
            })
        })?;
        self.write_waiting()
    }

    pub fn finish(mut self) -> io::Result<W> {
        let catalogue = catalogue_of(self.document);
        let is_whole = self.numbers.is_whole;
        let mut shared = Vec::new();
        for (key, dict) in
            OF_CATALOGUE.into_iter().filter_map(|key| Some((key, catalogue.get::<Dict>(key)?)))
        {
            let write = |file: &mut PdfFile<W>, numbers: &mut Numbers| {
                // XFA holds the values of every page.
                file.add(|chunk, id| {
                    let mut out = chunk.indirect(id).dict();
                    numbers.write_entries(&dict, |key| !matches!(key, b"XFA" | b"CO"), &mut out);
                    if key == b"AcroForm" && !is_whole {
                        out.insert(Name(b"Fields")).array();
                    }
                })
            };
            shared.push((key, self.referring(write)?));
        }
        let files = if is_whole { catalogue.get::<Dict>(b"Names") } else { None };
        if let Some(names) = files {
            let id = self.referring(|file, numbers| {
                file.add(|chunk, id| {
                    numbers.write_entries(
                        &names,
                        |key| key == b"EmbeddedFiles",
                        &mut chunk.indirect(id).dict(),
                    )
                })
            })?;
            shared.push((b"Names", id));
        }
        if is_whole {
            for key in OF_WHOLE {
                let id = match catalogue.get_raw::<Object>(key) {
                    None => continue,
                    Some(MaybeRef::Ref(old)) => self.referring_to(old),
                    Some(MaybeRef::NotRef(own)) => self.referring(|file, numbers| {
                        file.add(|chunk, id| numbers.write_direct(&own, chunk.indirect(id)))
                    })?,
                };
                shared.push((key, id));
            }
        }
        self.write_waiting()?;
        self.file.finish_with(|out| {
            for (key, id) in shared {
                out.pair(Name(key), id);
            }
        })
    }
}
