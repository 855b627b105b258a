//! Writes a PDF an object at a time, so that a long one is never held in memory.

pub use super::pdf_path::fill_outline;

use flate2::{Compress, Compression, FlushCompress, Status};
use pdf_writer::writers::Resources;
use pdf_writer::{Chunk, Dict, Filter, Name, Rect, Ref, Settings, TextStr};
use std::io::{self, Write};

/// The binary comment tells programs that copy it that it is not text.
const HEADER: &[u8] = b"%PDF-1.5\n%\x80\x80\x80\x80\n";
const PAGE_TREE: Ref = Ref::new(1);
pub const COMPACT: Settings = Settings { pretty: false };

/// How hard deflating looks for repeats.
#[derive(Clone, Copy)]
pub enum Effort {
    Quick,
    /// Repays its time on pictures, whose repeats are long.
    Thorough,
}

/// What a PDF has besides its pages.
#[derive(Default)]
pub struct PdfExtras {
    pub title: String,
    pub attachment: Option<Attachment>,
}

/// Data that a PDF carries as its first object, where it can be read without reading the PDF.
pub struct Attachment {
    /// The object's type, and its key in the catalogue.
    pub kind: Name<'static>,
    pub data: Vec<u8>,
}

pub struct PdfFile<W> {
    out: W,
    length: usize,
    /// Where each object starts.
    offsets: Vec<usize>,
    pages: Vec<Ref>,
    /// One for each effort, since making one takes longer than packing a glyph.
    packers: [Option<Compress>; 2],
    attachment: Option<(Name<'static>, Ref)>,
    title: String,
}

impl<W: Write> PdfFile<W> {
    pub fn new(mut out: W) -> io::Result<Self> {
        out.write_all(HEADER)?;
        let offsets = vec![0];
        let pages = Vec::new();
        Ok(Self {
            out,
            length: HEADER.len(),
            offsets,
            pages,
            packers: [None, None],
            attachment: None,
            title: String::new(),
        })
    }

    pub fn with_heading(out: W, heading: PdfExtras) -> io::Result<Self> {
        let mut file = Self { title: heading.title, ..Self::new(out)? };
        if let Some(Attachment { kind, data }) = heading.attachment {
            let id = file.add(|chunk, id| {
                chunk.stream(id, &data).pair(Name(b"Type"), kind);
            })?;
            file.attachment = Some((kind, id));
        }
        Ok(file)
    }

    /// So many are written or reserved. They are numbered from 1.
    pub fn objects(&self) -> i32 {
        self.offsets.len() as i32
    }

    /// For an object that is named before it can be written.
    pub fn reserve(&mut self) -> Ref {
        self.offsets.push(0);
        Ref::new(self.offsets.len() as i32)
    }

    /// `fill` writes the one object `id`.
    pub fn write(&mut self, id: Ref, fill: impl FnOnce(&mut Chunk, Ref)) -> io::Result<()> {
        let mut chunk = Chunk::with_settings(COMPACT);
        fill(&mut chunk, id);
        self.offsets[id.get() as usize - 1] = self.length;
        self.length += chunk.len();
        self.out.write_all(chunk.as_bytes())
    }

    pub fn add(&mut self, fill: impl FnOnce(&mut Chunk, Ref)) -> io::Result<Ref> {
        let id = self.reserve();
        self.write(id, fill).map(|()| id)
    }

    /// For `Filter::FlateDecode`.
    pub fn deflated(&mut self, data: &[u8], effort: Effort) -> io::Result<Vec<u8>> {
        let level = Compression::new([2, 5][effort as usize]);
        let packer =
            self.packers[effort as usize].get_or_insert_with(|| Compress::new(level, true));
        packer.reset();
        let mut packed = Vec::new();
        loop {
            packed.reserve(packed.len().max(1024));
            let rest = &data[packer.total_in() as usize..];
            if packer.compress_vec(rest, &mut packed, FlushCompress::Finish)? == Status::StreamEnd {
                return Ok(packed);
            }
        }
    }

    pub fn add_stream(&mut self, data: &[u8]) -> io::Result<Ref> {
        let packed = self.deflated(data, Effort::Quick)?;
        self.add(|chunk, id| {
            chunk.stream(id, &packed).filter(Filter::FlateDecode);
        })
    }

    /// The size is in points.
    pub fn add_page(
        &mut self,
        size: kurbo::Size,
        drawing: &[u8],
        name_resources: impl FnOnce(&mut Resources),
    ) -> io::Result<()> {
        let contents = self.add_stream(drawing)?;
        let page = self.add(|chunk, id| {
            let mut page = chunk.page(id);
            let area = Rect::new(0.0, 0.0, size.width as f32, size.height as f32);
            name_resources(
                &mut page.parent(PAGE_TREE).media_box(area).contents(contents).resources(),
            );
        })?;
        self.pages.push(page);
        Ok(())
    }

    /// `fill` writes all of a page but its place in the tree.
    pub fn add_page_with(&mut self, fill: impl FnOnce(&mut Dict)) -> io::Result<()> {
        let page = self.add(|chunk, id| fill(chunk.page(id).parent(PAGE_TREE)))?;
        self.pages.push(page);
        Ok(())
    }

    pub fn finish(self) -> io::Result<W> {
        self.finish_with(|_| {})
    }

    /// `fill` adds to its catalogue.
    pub fn finish_with(mut self, fill: impl FnOnce(&mut Dict)) -> io::Result<W> {
        let pages = std::mem::take(&mut self.pages);
        self.write(PAGE_TREE, |chunk, id| {
            chunk.pages(id).count(pages.len() as i32).kids(pages);
        })?;
        let attachment = self.attachment;
        let title = std::mem::take(&mut self.title);
        let root = self.add(|chunk, id| {
            let mut catalogue = chunk.indirect(id).start::<pdf_writer::writers::Catalog>();
            fill(catalogue.pages(PAGE_TREE));
            catalogue.pairs(attachment);
        })?;
        let about = self.add(|chunk, id| {
            let mut about = chunk.indirect(id).start::<pdf_writer::writers::DocumentInfo>();
            about.creator(TextStr("pinfeed"));
            if !title.is_empty() {
                about.title(TextStr(&title));
            }
        })?;
        // pdf-writer makes this table only for a file that it holds whole.
        let count = self.offsets.len() + 1;
        let root = root.get();
        let about = about.get();
        write!(self.out, "xref\n0 {count}\n0000000000 65535 f \n")?;
        self.offsets.iter().try_for_each(|offset| writeln!(self.out, "{offset:010} 00000 n "))?;
        writeln!(self.out, "trailer\n<</Size {count}/Root {root} 0 R/Info {about} 0 R>>")?;
        writeln!(self.out, "startxref\n{}\n%%EOF", self.length)?;
        Ok(self.out)
    }
}

/// For deflated rows of bits, of which a 1 is ink.
pub fn describe_mask(mut picture: pdf_writer::writers::ImageXObject, columns: i32, rows: i32) {
    picture.width(columns).height(rows).image_mask(true).bits_per_component(1);
    picture.decode([1.0, 0.0]).filter(pdf_writer::Filter::FlateDecode);
}
