//! A page as passes of the head, in the order of the paper.

use super::image::ImagePass;
use super::{Preferences, Probe, bands, text};
use crate::command::Command;
use crate::page::Page;
use crate::printer::{Length, Model, Pitch, Repertoire, Style};

/// Resident characters in consecutive cells; it has spaces only where they are underlined.
#[derive(Clone, Debug)]
pub struct Word {
    pub x: Length,
    pub style: Style,
    pub text: String,
    pub cells: i32,
}

impl Word {
    pub fn end(&self) -> Length {
        self.x + self.style.advance() * self.cells
    }
}

pub enum Content {
    /// Left to right, without overlap.
    Text(Vec<Word>),
    Image(ImagePass),
    Probe(Vec<Command>),
}

pub struct Pass {
    pub y: Length,
    pub content: Content,
}

pub fn passes(
    page: &Page,
    probes: &[Probe],
    model: &Model,
    preferences: &Preferences,
    repertoire: &Repertoire,
) -> Vec<Pass> {
    let (mut passes, drawn) = text::passes(page, model, preferences, repertoire);
    let interleaved = page.planes.len() > 1;
    let planes = page.planes.iter().map(|plane| (plane, interleaved));
    for (plane, interleaved) in planes.chain(drawn.iter().map(|plane| (plane, false))) {
        passes.extend(bands::passes(plane, model, preferences.optimise, interleaved));
    }
    passes.extend(
        probes
            .iter()
            .map(|probe| Pass { y: probe.y, content: Content::Probe(probe.commands.clone()) }),
    );
    passes.sort_by_key(|pass| pass.y);
    passes
}

fn words(passes: &[Pass]) -> impl Iterator<Item = &Word> {
    passes.iter().flat_map(|pass| match &pass.content {
        Content::Text(words) => words.as_slice(),
        _ => &[],
    })
}

/// In the order in which they are sent.
pub fn characters(passes: &[Pass]) -> impl Iterator<Item = char> {
    words(passes).flat_map(|word| word.text.chars())
}

/// The pitch of the first word, without the rest of its style.
pub fn first_style(passes: &[Pass]) -> Option<Style> {
    words(passes).next().map(|word| Style::at(word.style.pitch))
}

/// The pitch of most words, in whose columns margins and tab stops are set.
pub fn usual_pitch(passes: &[Pass]) -> Option<Pitch> {
    let mut counts = [0; Pitch::ALL.len()];
    words(passes).for_each(|word| counts[word.style.pitch as usize] += 1);
    Pitch::ALL
        .into_iter()
        .filter(|&pitch| counts[pitch as usize] > 0)
        .max_by_key(|&pitch| counts[pitch as usize])
}
