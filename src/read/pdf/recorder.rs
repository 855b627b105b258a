//! Notes everything that the library draws.

use super::fonts::{Fonts, KnownShapes, SeenGlyphs};
use super::layers::Layers;
use super::lines::{Stroked, filled_rectangles, stroked};
use super::textures::{self, PlacedTexture};
use super::tracer::traced;
use crate::scene::ink_of;
use crate::scene::{Brush, Clip, Drawn, EM, Fill, Letter, Paint, Separation, Texture, is_red};
use hayro_interpret::color::Color;
use hayro_interpret::font::{Glyph, GlyphRun, Type3Glyph};
use hayro_interpret::hayro_syntax::object::Dict;
use hayro_interpret::pattern::{Pattern, TilingPattern};
use hayro_interpret::{
    self as pdf, BlendMode, CacheKey, ClipPath, Device, DrawMode, DrawProps, FillRule, Image,
    ImageDrawProps, MaskType, SoftMask,
};
use kurbo::{Affine, BezPath, Rect, Shape};
use std::collections::HashMap;
use std::rc::Rc;

pub const MISSING_CHARACTER: &str = "a font lacks a character";
const UNDRAWABLE: &str = "a picture or pattern could not be drawn";
/// Type with an em of more points than this keeps an outline or a pattern that it is drawn with.
const LARGEST_PLAIN_TYPE: f64 = 20.0;

type PlacedMask = (Rc<Texture>, Affine);

/// What the groups round a fill do to it. Each fill is faded by itself, which differs from fading
/// the group only where its fills overlap.
#[derive(Clone)]
struct Group {
    opacity: f64,
    mask: Option<PlacedMask>,
    only_darkens: bool,
}

enum Recorded {
    /// By its number in `Fonts`.
    Glyph {
        shape: usize,
        place: Affine,
        is_thickened: bool,
        brush: Brush,
    },
    Ready(Drawn),
}

pub struct SceneRecorder {
    page: Rect,
    recorded: Vec<Recorded>,
    fonts: Fonts,
    clips: Vec<Rc<Clip>>,
    groups: Vec<Group>,
    masks: HashMap<u128, Option<PlacedMask>>,
    doubt: Option<&'static str>,
    pub layers: Rc<Layers>,
    pub ink_of: Separation,
    /// What glyphs say matters, and not how they look.
    pub is_for_words: bool,
    /// For each marked stretch of the contents that it is in, whether that is hidden.
    are_hidden: Vec<bool>,
}

fn ink_and_opacity(colour: &Color, ink_of: Separation) -> (u8, f64) {
    let [red, green, blue, opacity] = colour.to_rgba().to_rgba8();
    (ink_of([red, green, blue]), f64::from(opacity) / 255.0)
}

fn colour_of(paint: &pdf::Paint) -> Option<[u8; 3]> {
    let pdf::Paint::Color(colour) = paint else { return None };
    let [red, green, blue, _] = colour.to_rgba().to_rgba8();
    Some([red, green, blue])
}

impl SceneRecorder {
    pub fn new(page: Rect, layers: Rc<Layers>) -> Self {
        Self {
            page,
            recorded: Vec::new(),
            fonts: Fonts::new(SeenGlyphs::default()),
            clips: Vec::new(),
            groups: Vec::new(),
            masks: HashMap::new(),
            doubt: None,
            layers,
            ink_of,
            is_for_words: false,
            are_hidden: Vec::new(),
        }
    }

    pub fn with_glyphs(self, seen: SeenGlyphs) -> Self {
        Self { fonts: Fonts::new(seen), ..self }
    }

    /// Another for the same page.
    pub fn blank(&self) -> Self {
        Self { ink_of: self.ink_of, ..Self::new(self.page, self.layers.clone()) }
    }

    fn record(&mut self, recorded: impl IntoIterator<Item = Recorded>) {
        if !self.are_hidden.contains(&true) {
            self.recorded.extend(recorded);
        }
    }

    pub fn add_drawn(&mut self, drawn: Vec<Drawn>) {
        self.recorded.extend(drawn.into_iter().map(Recorded::Ready));
    }

    fn add_fill(&mut self, fill: Fill) {
        self.record([Recorded::Ready(Drawn::Fill(fill))]);
    }

    /// What was drawn, and why something may be missing. Without `known` shapes to check them
    /// against, glyphs are believed.
    pub fn finish(self, known: Option<KnownShapes>) -> (Vec<Drawn>, Option<&'static str>) {
        let doubt = self.fonts.lacks_a_character().then_some(MISSING_CHARACTER).or(self.doubt);
        let shapes = self.fonts.into_shapes(known);
        let drawn = |recorded| match recorded {
            Recorded::Ready(drawn) => Some(drawn),
            Recorded::Glyph { shape, place, is_thickened, brush } => {
                let shape =
                    Some(shapes[shape].clone()).filter(|shape| shape.bounds.area() > 0.0)?;
                Some(Drawn::Glyph(
                    Letter {
                        shape,
                        place,
                        ink: 0,
                        ground: 0,
                        is_thickened,
                        is_red: brush.colour.is_some_and(is_red),
                    },
                    brush,
                ))
            }
        };
        (self.recorded.into_iter().filter_map(drawn).collect(), doubt)
    }

    /// Everything that `draw` draws within `area`, as fills.
    fn fills_of(&mut self, area: Rect, draw: impl FnOnce(&mut Self)) -> Vec<Fill> {
        let mut inner = Self { page: area, ..self.blank() };
        draw(&mut inner);
        let (drawn, doubt) = inner.finish(None);
        self.doubt = self.doubt.or(doubt);
        drawn.into_iter().map(Drawn::into_fill).collect()
    }

    fn shared(&mut self, placed: Option<PlacedTexture>) -> Option<PlacedMask> {
        self.doubt = self.doubt.or(placed.is_none().then_some(UNDRAWABLE));
        placed.map(|(texture, place)| (Rc::new(texture), place))
    }

    fn mask(&mut self, mask: &SoftMask) -> Option<PlacedMask> {
        if let Some(known) = self.masks.get(&mask.cache_key()) {
            return known.clone();
        }
        let fills = self.fills_of(self.page, |inner| {
            inner.ink_of = ink_of;
            mask.interpret(inner)
        });
        let backdrop_is_black = ink_and_opacity(&mask.background_color(), ink_of).0 > u8::MAX / 2;
        let level = |on_white: u8, on_black: u8| match mask.mask_type() {
            MaskType::Luminosity => !if backdrop_is_black { on_black } else { on_white },
            MaskType::Alpha => textures::unmixed(on_white, on_black).1,
        };
        let mut levels: Vec<u8> = (0..=u8::MAX).collect();
        if let Some(transfer) = mask.transfer_function() {
            transfer.apply_to(&mut levels);
        }
        let drawn = textures::drawn(&fills, self.page, 1.0 / 3.0, |white, black| {
            (levels[usize::from(level(white, black))], u8::MAX)
        });
        let drawn = self.shared(drawn);
        self.masks.insert(mask.cache_key(), drawn.clone());
        drawn
    }

    /// The group in force, with a further `opacity`, `mask` and `blend`.
    fn within(&mut self, opacity: f64, mask: Option<&SoftMask>, blend: BlendMode) -> Group {
        use BlendMode::{ColorBurn, Darken, Multiply, Normal};
        if !matches!(blend, Normal | Multiply | Darken | ColorBurn) {
            self.doubt = Some("it blends colours in a way of its own");
        }
        let mask = mask.and_then(|mask| self.mask(mask));
        let outer = self.groups.last();
        Group {
            opacity: opacity * outer.map_or(1.0, |outer| outer.opacity),
            mask: mask.or_else(|| outer?.mask.clone()),
            only_darkens: blend != Normal || outer.is_some_and(|outer| outer.only_darkens),
        }
    }

    fn brush(
        &mut self,
        (paint, opacity): (Paint, f64),
        mask: Option<&SoftMask>,
        blend: BlendMode,
    ) -> Brush {
        let Group { opacity, mask, only_darkens } = self.within(opacity, mask, blend);
        Brush { paint, opacity, clip: self.clips.last().cloned(), mask, only_darkens, colour: None }
    }

    /// The paint and its opacity, for a shape within `area`.
    fn paint(&mut self, paint: &pdf::Paint, area: Rect, is_stroke: bool) -> Option<(Paint, f64)> {
        let area = self.clips.last().map_or(self.page, |clip| clip.bounds()).intersect(area);
        match paint {
            _ if area.is_zero_area() => None,
            pdf::Paint::Color(colour) => Some(ink_and_opacity(colour, self.ink_of))
                .map(|(ink, opacity)| (Paint::Flat(ink), opacity)),
            pdf::Paint::Pattern(pattern) => match &**pattern {
                Pattern::Shading(shading) => {
                    let (texture, place) =
                        self.shared(textures::gradient(shading, area, self.ink_of))?;
                    Some((Paint::Gradient(texture, place), 1.0))
                }
                Pattern::Tiling(tiling) => {
                    let tile = self.tile(tiling, is_stroke);
                    let (texture, place) = self.shared(tile)?;
                    Some((Paint::Picture(texture, place), tiling.opacity.into()))
                }
            },
        }
    }

    fn tile(&mut self, tiling: &TilingPattern, is_stroke: bool) -> Option<PlacedTexture> {
        let fills = self.fills_of(tiling.bbox, |inner| {
            tiling.interpret(inner, Affine::IDENTITY, is_stroke);
        });
        let step = (f64::from(tiling.x_step).abs(), f64::from(tiling.y_step).abs());
        // A pattern that is to show once has a vast step, which would leave its picture no pixels.
        let reach =
            tiling.matrix.inverse().transform_rect_bbox(self.page).union(tiling.bbox).size();
        let cell = Rect::from_origin_size(
            tiling.bbox.origin(),
            (step.0.min(reach.width), step.1.min(reach.height)),
        );
        let (texture, place) = textures::drawn(
            &fills,
            cell,
            tiling.matrix.determinant().abs().sqrt(),
            textures::unmixed,
        )?;
        Some((texture.repeating(), tiling.matrix * place))
    }

    fn add(&mut self, shape: Stroked, even_odd: bool, props: &DrawProps, is_stroke: bool) {
        let area = match &shape {
            Stroked::Outline(outline) => outline.bounding_box(),
            Stroked::Rectangles(areas) => {
                areas.iter().copied().reduce(|a, b| a.union(b)).unwrap_or_default()
            }
        };
        if !area.is_finite() {
            return;
        }
        let Some(paint) = self.paint(&props.paint, area, is_stroke) else {
            return;
        };
        let brush = self.brush(paint, props.soft_mask.as_ref(), props.blend_mode);
        let brush = Brush { colour: colour_of(&props.paint), ..brush };
        match shape {
            Stroked::Outline(outline) => self.add_fill(Fill::new(outline, even_odd, brush)),
            Stroked::Rectangles(areas) => {
                for area in areas {
                    self.add_fill(Fill::rectangle(area, brush.clone()));
                }
            }
        }
    }

    /// Its number, if it is made of filled shapes alone, as an outline font's glyph is.
    fn type_3_shape<'a>(
        &mut self,
        glyph: &Type3Glyph<'a>,
        paint: &pdf::Paint<'a>,
        neighbour: Option<usize>,
    ) -> Option<usize> {
        self.fonts.note_drawn(glyph, || traced(glyph, paint, self.is_for_words), neighbour)
    }
}

impl<'a> Device<'a> for SceneRecorder {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        if !props.transform.is_finite() || props.transform.determinant() == 0.0 {
            return;
        }
        if let DrawMode::Fill(rule) | DrawMode::FillAndStroke(rule, _) = mode {
            let outline = props.transform * path;
            let even_odd = *rule == FillRule::EvenOdd;
            let shape = filled_rectangles(&outline, even_odd)
                .map_or(Stroked::Outline(outline), Stroked::Rectangles);
            self.add(shape, even_odd, &props, false);
        }
        if let DrawMode::Stroke(pen) | DrawMode::FillAndStroke(_, pen) = mode {
            self.add(stroked(path, pen, props.transform), false, &props, true);
        }
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        let is_filled_flat =
            matches!((mode, &props.paint), (DrawMode::Fill(_), pdf::Paint::Color(_)));
        let paint = match &props.paint {
            pdf::Paint::Color(colour) => ink_and_opacity(colour, self.ink_of),
            pdf::Paint::Pattern(_) => (u8::MAX, 1.0),
        };
        let brush =
            self.brush((Paint::Flat(paint.0), paint.1), props.soft_mask.as_ref(), props.blend_mode);
        let brush = Brush { colour: colour_of(&props.paint), ..brush };
        let mut neighbour = None;
        if !matches!(mode, DrawMode::Invisible) {
            for placed in run.glyphs().iter() {
                let place = props.transform * placed.transform();
                let is_plain =
                    is_filled_flat || place.determinant().abs().sqrt() * EM <= LARGEST_PLAIN_TYPE;
                neighbour = match &**placed {
                    _ if !place.is_finite() || place.determinant() == 0.0 => None,
                    Glyph::Outline(glyph) if is_plain => Some(self.fonts.note(glyph, neighbour)),
                    Glyph::Outline(glyph) => {
                        self.draw_path(
                            &(placed.transform() * glyph.outline()),
                            props.clone(),
                            mode,
                        );
                        None
                    }
                    Glyph::Type3(glyph) => {
                        self.type_3_shape(glyph, &props.paint, neighbour).or_else(|| {
                            glyph.interpret(
                                self,
                                props.transform,
                                placed.transform(),
                                &props.paint,
                            );
                            None
                        })
                    }
                };
                let is_thickened = !matches!(mode, DrawMode::Fill(_));
                self.record(neighbour.map(|shape| Recorded::Glyph {
                    shape,
                    place,
                    is_thickened,
                    brush: brush.clone(),
                }));
            }
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let pixels = Rect::new(0.0, 0.0, image.width().into(), image.height().into());
        let mut placed = None;
        let mut opacity = 1.0;
        match image {
            Image::Raster(raster) => raster.with_rgba(
                |colours, holes| placed = textures::picture(&colours, holes.as_ref(), self.ink_of),
                None,
            ),
            Image::Stencil(stencil) => stencil.with_stencil(
                |holes, paint| {
                    let (ink, own_opacity) = match paint {
                        pdf::Paint::Color(colour) => ink_and_opacity(colour, self.ink_of),
                        _ => (u8::MAX, 1.0),
                    };
                    opacity = own_opacity;
                    placed = textures::stencil(&holes, ink);
                },
                None,
            ),
        }
        if !props.transform.is_finite() {
            return;
        }
        let Some((texture, place)) = self.shared(placed) else {
            return;
        };
        let brush = self.brush(
            (Paint::Picture(texture, props.transform * place), opacity),
            props.soft_mask.as_ref(),
            props.blend_mode,
        );
        self.add_fill(Fill::new(props.transform * pixels.to_path(1.0), false, brush));
    }

    /// The library sees to plain layers, but not to expressions.
    fn begin_marked_content(&mut self, tag: &[u8], properties: Option<&Dict<'_>>) {
        let condition = if tag == b"OC" { properties } else { None };
        self.are_hidden.push(condition.is_some_and(|condition| !self.layers.shows(condition)));
    }

    fn end_marked_content(&mut self) {
        self.are_hidden.pop();
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        let outer = self.clips.last().cloned();
        self.clips.push(Rc::new(Clip::new(
            clip.path.clone(),
            clip.fill == FillRule::EvenOdd,
            outer,
        )));
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn push_transparency_group(
        &mut self,
        opacity: f32,
        mask: Option<SoftMask<'a>>,
        blend: BlendMode,
    ) {
        let group = self.within(opacity.into(), mask.as_ref(), blend);
        self.groups.push(group);
    }

    fn pop_transparency_group(&mut self) {
        self.groups.pop();
    }
}
