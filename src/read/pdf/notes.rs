//! Annotations and layers, as they are meant for paper. The library knows only the screen.

use super::recorder::Recorder;
use hayro::hayro_interpret::{Context, RectExt, interpret};
use hayro::hayro_syntax::content::TypedIter;
use hayro::hayro_syntax::object::{Array, Dict, Name, Object, Rect, Stream};
use hayro::hayro_syntax::page::{Page, Resources};
use kurbo::Affine;

const HIDDEN: u32 = 1 << 1;
const PRINT: u32 = 1 << 2;

/// Returns why one of them could not be drawn.
pub fn draw_printed_notes<'a>(
    page: &Page<'a>,
    context: &mut Context<'a>,
    recorder: &mut Recorder,
) -> Option<&'static str> {
    let notes = page.raw().get::<Array>(b"Annots")?;
    let is_printed =
        |note: &Dict| note.get::<u32>(b"F").is_some_and(|flags| flags & (HIDDEN | PRINT) == PRINT);
    let mut doubt = None;
    for note in notes.iter::<Dict>().filter(is_printed) {
        if let Some((forms, name, place)) = appearance(&note) {
            let escaped: String = name.iter().map(|byte| format!("#{byte:02x}")).collect();
            let matrix = place.as_coeffs().map(|number| format!("{number:.6}")).join(" ");
            let resources = Resources { x_objects: forms, ..page.resources().clone() };
            interpret(
                TypedIter::new(format!("{matrix} cm /{escaped} Do").as_bytes()),
                &resources,
                context,
                recorder,
            );
        } else if needs_drawing(&note) {
            doubt = Some("a form field or note has no stored appearance");
        }
    }
    doubt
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

/// Content that the library gets wrong without a word.
pub fn unreadable_part(page: &Page) -> Option<&'static str> {
    if page.raw().contains_key(b"Contents") && page.page_stream().is_none() {
        return Some("its contents could not be read");
    }
    has_layer_only_for_one_medium(page)?
        .then_some("a layer is shown on paper and not on screen, or the reverse")
}

fn has_layer_only_for_one_medium(page: &Page) -> Option<bool> {
    let layers = page.xref().get::<Dict>(page.xref().root_id())?.get::<Dict>(b"OCProperties")?;
    let defaults = layers.get::<Dict>(b"D").unwrap_or_default();
    let differs = |layer: Dict| {
        let is_listed = |key: &[u8]| {
            defaults.get::<Array>(key).is_some_and(|list| {
                list.iter::<Dict>().any(|other| other.obj_id() == layer.obj_id())
            })
        };
        let starts_off = defaults.get::<Name>(b"BaseState").is_some_and(|state| &*state == b"OFF");
        let on_screen = !is_listed(b"OFF") && (!starts_off || is_listed(b"ON"));
        let on_paper =
            layer.get::<Dict>(b"Usage")?.get::<Dict>(b"Print")?.get::<Name>(b"PrintState")?;
        Some(on_screen != (&*on_paper == b"ON"))
    };
    Some(layers.get::<Array>(b"OCGs")?.iter::<Dict>().filter_map(differs).any(|differs| differs))
}
