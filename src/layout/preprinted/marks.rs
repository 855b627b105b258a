//! Parts a page into marks, each of which is on the blank whole or not at all.

use crate::scene::Groups;
use crate::scene::{
    Field, Heading, Letter, Scene, checksum_of_outline, fields_towards, in_dense_group,
};
use flate2::Crc;
use kurbo::Rect;
use serde::{Deserialize, Serialize};

/// Edges this many points apart are in one place.
const SAME_PLACE: f64 = 0.4;
/// A shape of up to this size, in points, may be one letter of a word, or one module of a code.
const LARGEST_PIECE: f64 = 30.0;
const LONGEST_PIECE_OF_RULE: f64 = 12.0;
/// Pieces belong together across twice this: a word space, and the widest space of a bar code.
const BESIDE_PIECE: f64 = 2.0;
const BESIDE_BAR: f64 = 6.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum MarkKind {
    Text,
    Rule,
    Picture,
    Code,
}

/// Learnt blanks are stored as these, so a field may be added but never renamed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BlankMark {
    pub kind: MarkKind,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub text: String,
    /// Its left, top, right and bottom, in points from the page's top left corner.
    pub area: [f64; 4],
    /// A checksum of whatever its text and its area do not tell.
    pub look: u32,
}

/// A mark, and what of the scene it is made of.
pub struct MarkInScene {
    pub mark: BlankMark,
    pub letters: Vec<Letter>,
    pub rules: Vec<usize>,
    pub fills: Vec<usize>,
}

impl BlankMark {
    fn new(kind: MarkKind, text: String, area: Rect, look: u32) -> Self {
        let area = [area.x0, area.y0, area.x1, area.y1].map(|edge| (edge * 100.0).round() / 100.0);
        Self { kind, text, area, look }
    }

    pub fn bounds(&self) -> Rect {
        let [left, top, right, bottom] = self.area;
        Rect::new(left, top, right, bottom)
    }

    pub fn placed_at(&self, area: Rect) -> Self {
        Self::new(self.kind, self.text.clone(), area, self.look)
    }

    /// Wherever it is.
    pub(super) fn looks_like(&self, other: &Self) -> bool {
        let difference = self.bounds().size() - other.bounds().size();
        (self.kind, self.look) == (other.kind, other.look)
            && self.text == other.text
            && difference.width.abs().max(difference.height.abs()) <= SAME_PLACE
    }

    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        self.area.iter().zip(other.area).all(|(own, theirs)| (own - theirs).abs() <= SAME_PLACE)
            && self.looks_like(other)
    }

    /// Type whose characters are not known may have one too.
    pub fn has_figure(&self) -> bool {
        self.kind == MarkKind::Code
            || self.text.contains(|c: char| c.is_numeric() || c == char::REPLACEMENT_CHARACTER)
    }
}

fn of_field(field: &Field, heading: Heading) -> MarkInScene {
    let back = heading.upright().inverse();
    let mut look = Crc::new();
    for letter in field.letters.iter().filter(|letter| letter.text().is_none()) {
        look.update(&checksum_of_outline(&letter.shape.outline).to_le_bytes());
    }
    let spell = |word: &[Letter]| {
        word.iter().map(|letter| letter.text().unwrap_or("\u{FFFD}")).collect::<String>()
    };
    let text = field.words().map(spell).collect::<Vec<_>>().join(" ");
    MarkInScene {
        mark: BlankMark::new(MarkKind::Text, text, back.transform_rect_bbox(field.ink), look.sum()),
        letters: field.letters.iter().map(|letter| letter.moved(back)).collect(),
        rules: Vec::new(),
        fills: Vec::new(),
    }
}

/// Each rule, each inked fill and each slanting letter by itself.
fn pieces(scene: &Scene) -> Vec<MarkInScene> {
    let alone = |kind, area, look| MarkInScene {
        mark: BlankMark::new(kind, String::new(), area, look),
        letters: Vec::new(),
        rules: Vec::new(),
        fills: Vec::new(),
    };
    let rules = scene
        .rules
        .iter()
        .enumerate()
        .map(|(at, rule)| MarkInScene { rules: vec![at], ..alone(MarkKind::Rule, rule.area, 0) });
    let inked: Vec<usize> =
        (0..scene.fills.len()).filter(|&at| !scene.fills[at].is_white()).collect();
    let areas: Vec<Rect> = inked.iter().map(|&at| scene.fills[at].bounds()).collect();
    let fills = inked.iter().zip(in_dense_group(&areas)).map(|(&at, is_dense)| {
        let fill = &scene.fills[at];
        MarkInScene {
            fills: vec![at],
            ..alone(
                if is_dense { MarkKind::Code } else { MarkKind::Picture },
                fill.bounds(),
                fill.checksum(),
            )
        }
    });
    let slanting =
        scene.letters.iter().filter(|letter| Heading::of(letter).is_none()).map(|letter| {
            MarkInScene {
                letters: vec![letter.clone()],
                ..alone(
                    MarkKind::Picture,
                    letter.bounds(),
                    checksum_of_outline(&letter.shape.outline),
                )
            }
        });
    rules.chain(fills).chain(slanting).collect()
}

/// How far round it others of the same word or code may lie, if it may be part of one.
fn reach(piece: &MarkInScene) -> Option<Rect> {
    let area = piece.mark.bounds();
    let size = area.size().max_side();
    match piece.mark.kind {
        MarkKind::Code => Some(area.inset(BESIDE_BAR)),
        MarkKind::Rule => (size <= LONGEST_PIECE_OF_RULE).then(|| area.inset(BESIDE_PIECE)),
        _ if !piece.letters.is_empty() => Some(area.inset(size / 2.0)),
        _ => (size <= LARGEST_PIECE).then(|| area.inset(BESIDE_PIECE)),
    }
}

fn joined(pieces: &[&MarkInScene]) -> MarkInScene {
    let area = pieces
        .iter()
        .map(|piece| piece.mark.bounds())
        .reduce(|a, b| a.union(b))
        .unwrap_or_default();
    let mut look = Crc::new();
    for mark in pieces.iter().map(|piece| &piece.mark) {
        let within = mark.bounds() - area.origin().to_vec2();
        let edges =
            [within.x0, within.y0, within.x1, within.y1].map(|edge| (edge * 10.0).round() as i32);
        for edge in edges.iter() {
            look.update(&edge.to_le_bytes());
        }
        look.update(&mark.look.to_le_bytes());
    }
    let is_code = pieces.iter().any(|piece| piece.mark.kind == MarkKind::Code);
    let (kind, look) = match pieces {
        [only] => (only.mark.kind, only.mark.look),
        _ => (if is_code { MarkKind::Code } else { MarkKind::Picture }, look.sum()),
    };
    MarkInScene {
        mark: BlankMark::new(kind, String::new(), area, look),
        letters: pieces.iter().flat_map(|piece| piece.letters.clone()).collect(),
        rules: pieces.iter().flat_map(|piece| piece.rules.clone()).collect(),
        fills: pieces.iter().flat_map(|piece| piece.fills.clone()).collect(),
    }
}

/// Codes all begin with the same bars, and numbers that are drawn as outlines with the same digits,
/// so pieces that lie together are one mark.
pub fn parts_of(scene: &Scene) -> Vec<MarkInScene> {
    let pieces = pieces(scene);
    let mut reaches: Vec<(usize, Rect)> =
        pieces.iter().enumerate().filter_map(|(at, piece)| Some((at, reach(piece)?))).collect();
    reaches.sort_by(|a, b| a.1.y0.total_cmp(&b.1.y0));
    let mut groups = Groups::new(pieces.len());
    for (rank, (at, area)) in reaches.iter().enumerate() {
        let near = reaches[rank + 1..].iter().take_while(|other| other.1.y0 <= area.y1);
        for other in near.filter(|other| other.1.overlaps(*area)) {
            groups.join(*at, other.0);
        }
    }
    let mut parts = Vec::new();
    for heading in Heading::ALL {
        let fields = fields_towards(heading, &scene.letters);
        parts.extend(fields.iter().map(|field| of_field(field, heading)));
    }
    let members = |group: Vec<usize>| group.iter().map(|&at| &pieces[at]).collect::<Vec<_>>();
    parts.extend(
        groups
            .into_lists()
            .into_iter()
            .filter(|group| !group.is_empty())
            .map(|group| joined(&members(group))),
    );
    parts
}

pub fn marks_of(scene: &Scene) -> Vec<BlankMark> {
    parts_of(scene).into_iter().map(|part| part.mark).collect()
}
