//! One filled shape of a picture.

use super::rule::Rule;
use super::texture::Texture;
use flate2::Crc;
use kurbo::{Affine, BezPath, Point, Rect, Shape};
use std::rc::Rc;

/// A shape that fills this much of its bounds is a box, even with rounded corners. A disc is not.
const BOX_FULLNESS: f64 = 0.86;

fn holds(outline: &BezPath, even_odd: bool, point: Point) -> bool {
    let winding = outline.winding(point);
    if even_odd { winding % 2 != 0 } else { winding != 0 }
}

fn is_box(outline: &BezPath, bounds: Rect) -> bool {
    outline.subpaths().count() == 1 && outline.area().abs() >= BOX_FULLNESS * bounds.area()
}

/// To a tenth of its unit.
pub fn checksum_of_outline(outline: &BezPath) -> u32 {
    let mut sum = Crc::new();
    for point in outline.iter().filter_map(|step| step.end_point()) {
        for part in [point.x, point.y] {
            sum.update(&((part * 10.0).round() as i32).to_le_bytes());
        }
    }
    sum.sum()
}

/// What may be painted: the inside of an outline, and of all those before it.
pub struct Clip {
    pub(super) outline: BezPath,
    pub(super) even_odd: bool,
    pub(super) outer: Option<Rc<Clip>>,
    bounds: Rect,
    is_box: bool,
}

impl Clip {
    pub fn new(outline: BezPath, even_odd: bool, outer: Option<Rc<Self>>) -> Self {
        let own = outline.bounding_box();
        Self {
            bounds: outer.as_ref().map_or(own, |outer| outer.bounds.intersect(own)),
            is_box: is_box(&outline, own) && outer.as_ref().is_none_or(|outer| outer.is_box),
            outline,
            even_odd,
            outer,
        }
    }

    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// This and each one round it.
    pub(super) fn nest(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |clip| clip.outer.as_deref())
    }

    fn holds(&self, point: Point) -> bool {
        self.bounds.contains(point)
            && (self.is_box || self.nest().all(|clip| holds(&clip.outline, clip.even_odd, point)))
    }
}

/// A texture comes with the transform from its pixels.
#[derive(Clone)]
pub enum Paint {
    Flat(u8),
    Gradient(Rc<Texture>, Affine),
    Picture(Rc<Texture>, Affine),
}

/// How a shape is laid on what is under it.
#[derive(Clone)]
pub struct Brush {
    pub paint: Paint,
    pub opacity: f64,
    pub clip: Option<Rc<Clip>>,
    /// Its ink is a further opacity.
    pub mask: Option<(Rc<Texture>, Affine)>,
    /// It adds to the ink under it, and hides nothing.
    pub only_darkens: bool,
    /// Of flat paint. Two colours that are plainly apart can have the same ink.
    pub colour: Option<[u8; 3]>,
}

impl Brush {
    pub fn flat(ink: u8) -> Self {
        Self {
            paint: Paint::Flat(ink),
            opacity: 1.0,
            clip: None,
            mask: None,
            only_darkens: false,
            colour: None,
        }
    }

    pub(super) fn reaches(&self, point: Point) -> bool {
        self.clip.as_ref().is_none_or(|clip| clip.holds(point))
    }

    /// The ink that it lays on at a point, and how much it hides, each from 0 to 1.
    pub(super) fn at(&self, point: Point) -> (f64, f64) {
        let (ink, opacity) = match &self.paint {
            Paint::Flat(ink) => (f64::from(*ink) / 255.0, 1.0),
            Paint::Gradient(texture, place) | Paint::Picture(texture, place) => {
                texture.at(place.inverse() * point)
            }
        };
        let mask =
            self.mask.as_ref().map_or(1.0, |(mask, place)| mask.at(place.inverse() * point).0);
        let strength = self.opacity * mask;
        (ink * strength, if self.only_darkens { ink } else { opacity } * strength)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KeptEdges {
    None,
    Level,
    All,
}

impl Rule {
    pub fn as_fill(&self, ink: u8) -> Fill {
        Fill::rectangle(self.area, Brush { only_darkens: true, ..Brush::flat(ink) })
    }
}

impl KeptEdges {
    pub fn includes(self, edge: &Rule) -> bool {
        self == Self::All || (self == Self::Level && edge.is_level())
    }
}

#[derive(Clone)]
pub struct Fill {
    pub(super) outline: BezPath,
    pub(super) even_odd: bool,
    pub(super) brush: Brush,
    /// From the space of the outline and the brush to the page.
    pub(super) place: Affine,
    /// It is part of the page, but prints as paper. It still hides what it hid.
    pub is_left_out: bool,
    /// What then stands for it.
    pub kept_edges: KeptEdges,
    /// It is a letter that could not be taken out of the picture.
    pub is_type: bool,
    bounds: Rect,
    is_box: bool,
}

impl Fill {
    pub fn new(outline: BezPath, even_odd: bool, brush: Brush) -> Self {
        let own = outline.bounding_box();
        let bounds = brush.clip.as_ref().map_or(own, |clip| clip.bounds.intersect(own));
        let is_box = is_box(&outline, own) && brush.clip.as_ref().is_none_or(|clip| clip.is_box);
        Self {
            outline,
            even_odd,
            brush,
            place: Affine::IDENTITY,
            is_left_out: false,
            kept_edges: KeptEdges::None,
            is_type: false,
            bounds,
            is_box,
        }
    }

    pub fn rectangle(area: Rect, brush: Brush) -> Self {
        Self::new(area.to_path(1.0), false, brush)
    }

    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    pub fn outline_on_page(&self) -> BezPath {
        self.place * &self.outline
    }

    pub fn transform(&mut self, by: Affine) {
        self.place = by * self.place;
        self.bounds = by.transform_rect_bbox(self.bounds);
    }

    /// Takes its ink away. It still hides what it hid.
    pub fn whiten(&mut self) {
        if self.is_picture() || self.brush.mask.is_some() {
            // A picture may let anything show through.
            self.brush.opacity = 0.0;
        }
        self.brush.paint = Paint::Flat(0);
    }

    /// Of its shape and its paint, wherever it is.
    pub fn checksum(&self) -> u32 {
        let outline =
            Affine::translate(-self.bounds.origin().to_vec2()) * self.place * &self.outline;
        let paint = match &self.brush.paint {
            Paint::Flat(_) => self.flat_ink().unwrap_or_default().into(),
            Paint::Gradient(texture, _) | Paint::Picture(texture, _) => texture.checksum(),
        };
        let mask = self.brush.mask.as_ref().map_or(0, |mask| mask.0.checksum());
        checksum_of_outline(&outline) ^ paint.rotate_left(11) ^ mask.rotate_left(22)
    }

    /// Whether it can only take ink away.
    pub fn is_white(&self) -> bool {
        self.is_left_out || matches!(self.brush.paint, Paint::Flat(0))
    }

    /// Whether it hides everything within its bounds.
    pub(super) fn is_opaque_box(&self) -> bool {
        let Brush { paint, opacity, mask, only_darkens, .. } = &self.brush;
        self.is_box
            && matches!(paint, Paint::Flat(_))
            && *opacity >= 1.0
            && mask.is_none()
            && !only_darkens
    }

    pub fn is_picture(&self) -> bool {
        matches!(self.brush.paint, Paint::Picture(..))
    }

    /// How dark it is on white paper, if it is of one flat ink.
    pub fn flat_ink(&self) -> Option<u8> {
        match self.brush.paint {
            Paint::Flat(ink) if self.brush.mask.is_none() => {
                Some((f64::from(ink) * self.brush.opacity).round() as u8)
            }
            _ => None,
        }
    }

    /// How dark it is, if it is a box of flat or evenly shaded ink.
    pub fn panel_ink(&self) -> Option<u8> {
        let shade = || Some((self.at(self.bounds.center())?.0 * 255.0).round() as u8);
        match self.brush.paint {
            _ if !self.is_box => None,
            Paint::Gradient(..) => shade(),
            _ => self.flat_ink(),
        }
    }

    /// As `Brush::at`, if the point on the page is within it.
    pub(super) fn at(&self, point: Point) -> Option<(f64, f64)> {
        let own = self.bounds.contains(point).then(|| self.place.inverse() * point)?;
        let is_inside =
            self.is_box || (self.brush.reaches(own) && holds(&self.outline, self.even_odd, own));
        is_inside.then(|| self.brush.at(own))
    }
}
