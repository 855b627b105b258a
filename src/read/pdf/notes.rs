//! Annotations and form fields, as they are meant for paper. The library knows only the screen.

use super::form_fields::{FieldWriter, Widget};
use super::recorder::SceneRecorder;
use crate::scene::Drawn;
use hayro_interpret::hayro_syntax::content::TypedIter;
use hayro_interpret::hayro_syntax::object::{Array, Dict, Name, Object, Rect, Stream};
use hayro_interpret::hayro_syntax::page::{Page, Resources};
use hayro_interpret::{Context, RectExt, interpret};
use kurbo::Affine;

const HIDDEN: u32 = 1 << 1;
const PRINT: u32 = 1 << 2;

/// Returns why one of them could not be drawn. `to_scene` leads from the page's own space.
pub fn draw_printed_notes<'a>(
    page: &Page<'a>,
    to_scene: Affine,
    context: &mut Context<'a>,
    recorder: &mut SceneRecorder,
    writer: &mut FieldWriter,
) -> Option<&'static str> {
    let notes = page.raw().get::<Array>(b"Annots")?;
    let catalogue = page.xref().get::<Dict>(page.xref().root_id()).unwrap_or_default();
    let form = catalogue.get::<Dict>(b"AcroForm").unwrap_or_default();
    let may_be_stale = form.get::<bool>(b"NeedAppearances").unwrap_or(false);
    let mut doubt = None;
    for note in notes.iter::<Dict>() {
        let is_printed =
            note.get::<u32>(b"F").is_some_and(|flags| flags & (HIDDEN | PRINT) == PRINT);
        if !is_printed
            || note.get::<Dict>(b"OC").is_some_and(|layer| !recorder.layers.shows(&layer))
        {
            continue;
        }
        let mut draw =
            |recorder: &mut SceneRecorder| draw_appearance(&note, page, context, recorder);
        let has_appearance = appearance(&note).is_some();
        let Some(field) = Widget::of(&note, &form).filter(|_| may_be_stale || !has_appearance)
        else {
            draw(recorder);
            doubt =
                doubt
                    .or(needs_drawing(&note)
                        .then_some("a form field or note has no stored appearance"));
            continue;
        };
        let mut stored = recorder.blank();
        draw(&mut stored);
        let (glyphs, fills): (Vec<Drawn>, _) =
            stored.finish(None).0.into_iter().partition(|drawn| matches!(drawn, Drawn::Glyph(..)));
        if has_appearance
            && spelling(&glyphs) == field.value().split_whitespace().collect::<String>()
        {
            draw(recorder);
        } else {
            recorder.add_drawn(if has_appearance { fills } else { field.border(to_scene) });
            recorder.add_drawn(writer.write(&field, to_scene));
        }
    }
    doubt
}

fn spelling(glyphs: &[Drawn]) -> String {
    let claim = |drawn: &Drawn| match drawn {
        Drawn::Glyph(letter, _) => letter.shape.text.clone(),
        Drawn::Fill(_) => None,
    };
    glyphs.iter().filter_map(claim).collect()
}

fn draw_appearance<'a>(
    note: &Dict<'a>,
    page: &Page<'a>,
    context: &mut Context<'a>,
    recorder: &mut SceneRecorder,
) {
    let Some((forms, name, place)) = appearance(note) else { return };
    let escaped: String = name.iter().map(|byte| format!("#{byte:02x}")).collect();
    let matrix = place.as_coeffs().map(|number| format!("{number:.6}")).join(" ");
    let resources = Resources { x_objects: forms, ..page.resources().clone() };
    let operators = format!("q {matrix} cm /{escaped} Do Q");
    interpret(TypedIter::new(operators.as_bytes()), &resources, context, recorder);
}

/// The dictionary and name under which a note's looks are stored, and where they go on the page.
fn appearance<'a>(note: &Dict<'a>) -> Option<(Dict<'a>, Vec<u8>, Affine)> {
    let looks = note.get::<Dict>(b"AP")?;
    let (forms, name) = match looks.get::<Object>(b"N")? {
        Object::Dict(states) => {
            (states, note.get::<Name>(b"AS").map_or(b"Off".to_vec(), |state| state.to_vec()))
        }
        _ => (looks, b"N".to_vec()),
    };
    let form = forms.get::<Stream>(&name)?;
    let matrix = form.dict().get::<[f64; 6]>(b"Matrix").map_or(Affine::IDENTITY, Affine::new);
    let from = matrix.transform_rect_bbox(form.dict().get::<Rect>(b"BBox")?.to_kurbo());
    let to = note.get::<Rect>(b"Rect")?.to_kurbo().abs();
    let place = Affine::translate(to.origin().to_vec2())
        * Affine::scale_non_uniform(to.width() / from.width(), to.height() / from.height())
        * Affine::translate(-from.origin().to_vec2());
    place.is_finite().then_some((forms, name, place))
}

/// A box that is not ticked has appearances, but none for that state.
fn needs_drawing(note: &Dict) -> bool {
    let has_value = note.contains_key(b"V")
        || note.get::<Dict>(b"Parent").is_some_and(|field| field.contains_key(b"V"));
    !note.contains_key(b"AP")
        && note.get::<Name>(b"Subtype").is_some_and(|kind| match &*kind {
            b"Link" | b"Popup" => false,
            b"Widget" => has_value,
            _ => true,
        })
}
