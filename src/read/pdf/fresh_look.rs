//! A new picture of a form's field, for a copy. Not every viewer or printer replaces a stale one.

use super::form_fields::{FieldWriter, Widget};
use crate::files::pdf::fill_outline;
use hayro_interpret::RectExt;
use hayro_interpret::hayro_syntax::object::{self, Dict};
use kurbo::{Affine, Rect};
use pdf_writer::{Chunk, Content, Ref};

pub struct FreshLook {
    /// In the page's own space, as the drawing is.
    area: Rect,
    drawing: Vec<u8>,
}

impl FreshLook {
    /// `None` unless it is a field whose stored picture is missing, or may be out of date.
    pub fn of(widget: &Dict, form: &Dict, writer: &mut FieldWriter) -> Option<Self> {
        let area = widget.get::<object::Rect>(b"Rect")?.to_kurbo().abs();
        let may_be_stale = form.get::<bool>(b"NeedAppearances").unwrap_or(false);
        if !may_be_stale && widget.contains_key(b"AP") {
            return None;
        }
        let field = Widget::of(widget, form)?;
        let mut drawing = Content::new();
        for drawn in
            field.border(Affine::IDENTITY).into_iter().chain(writer.write(&field, Affine::IDENTITY))
        {
            let outline = drawn.into_fill().outline_on_page();
            fill_outline(&mut drawing, &outline, |point| [point.x as f32, point.y as f32]);
        }
        Some(Self { area, drawing: drawing.finish().to_vec() })
    }

    pub fn write(&self, chunk: &mut Chunk, id: Ref) {
        let Rect { x0, y0, x1, y1 } = self.area;
        let area = pdf_writer::Rect::new(x0 as f32, y0 as f32, x1 as f32, y1 as f32);
        chunk.form_xobject(id, &self.drawing).bbox(area).resources();
    }
}
