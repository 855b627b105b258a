//! Sets a scene for a head.
//!
//! Takes a page that is in its place on the form, and gives its dots and printer's characters.
//! Type is gathered into fields, each with the room that it may take (`rooms`). Each line gets the
//! styles that keep its fields in their rooms (`styles`), priced in seconds (`costs`), and `search`
//! picks the cheapest set in which they also look alike (`evenness`). The proofreader then checks the page: a line that fails is set again as
//! drawn, and what still fails is a finding.

mod as_drawn;
mod candidates;
mod choices;
mod choosing;
mod clearings;
mod codes;
mod costs;
mod dashes;
mod detail;
mod dots;
mod evenness;
#[cfg(test)]
mod evenness_tests;
mod font_errors;
mod frame;
mod glyphs;
#[cfg(test)]
mod ground_tests;
mod leading;
mod lines;
mod omissions;
mod pictured_panels;
mod pictures;
mod printer_type;
mod proofs;
mod ribbon;
mod rooms;
mod rules;
mod search;
mod seconds;
mod setting;
mod spacing;
mod stamps;
mod strips;
mod styles;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod tints;

pub use choices::{PdfText, Typesetter};
pub use omissions::KeptRules;
pub use tints::Tints;

use super::impose::Imposed;
use crate::page::{Area, Page};
use crate::printer::{Length, Quality, TimeUse};
use crate::proof::{Fault, Flaw, Proofreader, findings};
use crate::report::Finding;
use crate::scene::{
    Code, Grey, Heading, Letter, Lifting, Rule, Scene, fields, inked_boxes, text_of,
};
use choosing::set_cheapest;
use clearings::clearings;
use dots::PageDots;
use frame::Frame;
use kurbo::Rect;
use lines::Line;
use ribbon::red_areas;
use serde::{Deserialize, Serialize};
use setting::{SetLine, Setter};

#[derive(Serialize, Deserialize)]
pub struct Typeset {
    pub page: Page,
    pub findings: Vec<Finding>,
}

/// All but the type.
fn contents(rules: &[Rule], pictures: &[Rect], codes: &[Code]) -> Vec<(TimeUse, Area)> {
    let time_use = |rule: &Rule| match rule {
        Rule { is_panel_edge: true, .. } => TimeUse::PanelEdges,
        _ if rule.is_level() => TimeUse::LevelRules,
        _ => TimeUse::UprightRules,
    };
    let mut contents = Vec::from_iter(rules.iter().map(|rule| (time_use(rule), rule.area.into())));
    contents.extend(pictures.iter().map(|&area| (TimeUse::Pictures, area.into())));
    contents.extend(codes.iter().map(|code| (TimeUse::Codes, code.area.into())));
    contents
}

impl Typesetter<'_> {
    /// Comes before imposing, so that what is left out cannot shrink the page.
    pub fn choose_tints(&self, scene: &mut Scene) {
        if self.omits_pictures {
            omissions::leave_out_pictures(scene);
        }
        let keeps_all = self.tints == Tints::Auto && self.picture.is_as_drawn();
        tints::choose(scene, if keeps_all { Tints::Print } else { self.tints });
        omissions::leave_out_rules(scene, self.rules);
    }

    fn lifting(&self) -> Lifting {
        match self.tints {
            _ if self.picture.is_as_drawn() => Lifting::Codes,
            Tints::Print => Lifting::Type,
            Tints::Auto | Tints::Omit => Lifting::TypeOffPanels,
        }
    }

    pub fn set(&self, mut form: Imposed) -> Typeset {
        let scene = &mut form.scene;
        let is_painted = |letter: &mut Letter| {
            !pictures::is_type(letter) && (self.picture.is_as_drawn() || !stamps::is_stamp(letter))
        };
        let painted: Vec<Letter> = scene.letters.extract_if(.., is_painted).collect();
        scene.fills.extend(painted.iter().map(pictures::painted));
        if self.picture.is_as_drawn() {
            return self.as_drawn(form);
        }
        let patches = scene.take_pictures_apart(self.lifting());
        self.for_the_pins(form, patches, &painted)
    }

    /// For a scene that was made for the pins, and so is never printed as drawn.
    pub fn set_without_pictures(&self, form: Imposed) -> Typeset {
        self.for_the_pins(form, Vec::new(), &[])
    }

    /// Sets a picture of a page on a blank form, if it is a page of type.
    pub fn set_scan(&self, mut form: Imposed, scan: Grey) -> Option<Typeset> {
        let patches = form.scene.add_scan(scan, self.lifting())?;
        Some(self.for_the_pins(form, patches, &[]))
    }

    /// The lines of each heading in turn, from the top down. `obstacles` are all other ink.
    fn lines(&self, form: &Imposed, obstacles: &[Rect]) -> Vec<Line> {
        let scene = &form.scene;
        // Rows that share a baseline share a band.
        let spread = match self.picture.quality {
            Quality::Draft if !form.is_exact => rooms::TOLERANCE,
            Quality::Normal if !form.is_exact => rooms::TOLERANCE * 3 / 4,
            _ => rooms::TOLERANCE / 2,
        };
        let in_frame = |heading: Heading| {
            let frame = Frame { head: self.model.head, heading };
            let own = scene.letters.iter().filter(|letter| Heading::of(letter) == Some(heading));
            let fields = fields(own.map(|letter| letter.moved(frame.transform())).collect());
            let obstacles: Vec<Area> =
                obstacles.iter().chain(&scene.preprinted).map(|&area| frame.area(area)).collect();
            let page = frame.area(scene.size.to_rect());
            let fields = rooms::bound(fields, &obstacles, page, frame, form.is_exact);
            lines::lines(fields, frame, spread)
        };
        Heading::ALL.into_iter().flat_map(in_frame).collect()
    }

    fn for_the_pins(&self, mut form: Imposed, patches: Vec<Grey>, painted: &[Letter]) -> Typeset {
        // A scan's rules are known only now.
        omissions::leave_out_rules(&mut form.scene, self.rules);
        let stamps: Vec<Letter> =
            form.scene.letters.extract_if(.., |letter| stamps::is_stamp(letter)).collect();
        let pictures: Vec<Rect> = patches.iter().flat_map(inked_boxes).collect();
        codes::fit(&mut form.scene, &pictures, self.model.head, form.is_exact);
        let mut ground = PageDots::new(self.model, form.reach);
        for patch in patches {
            pictures::set(&patch, painted, self, &mut ground);
        }
        stamps::set(&stamps, &mut ground);
        let rules = rules::set(&form.scene.rules, self.picture.quality, &mut ground);
        let contents = contents(&rules, &pictures, &form.scene.codes);
        let mut obstacles: Vec<Rect> = rules.iter().map(|rule| rule.area).collect();
        obstacles.extend(pictures);
        obstacles.extend(form.scene.codes.iter().map(|code| code.with_quiet_zone(code.area)));
        let lines = self.lines(&form, &obstacles);
        let mut setter = Setter::new(self);
        let set =
            set_cheapest(&lines, &obstacles, form.scene.size.to_rect().into(), self, &mut setter);
        let compose = |set: &[SetLine]| {
            let mut dots = ground.clone();
            let areas = || set.iter().flat_map(|line| &line.areas).map(|&area| Rect::from(area));
            let letters = lines
                .iter()
                .flat_map(|line| &line.fields)
                .map(|bounded| &bounded.field.letters[..]);
            for area in clearings(letters.zip(areas()), &form.scene.fills) {
                dots.clear_pictures(area.into());
            }
            let quiet = form.scene.codes.iter().map(|code| code.with_quiet_zone(code.area));
            for area in areas().chain(quiet) {
                dots.clear_stamps(area.inset(stamps::CLEARANCE).into());
            }
            for code in &form.scene.codes {
                codes::set(code, &mut dots);
            }
            for line in set.iter() {
                line.add_to(&mut dots);
            }
            for area in areas() {
                dots.keep_rules_whole_beside(area.into());
            }
            let runs = set.iter().flat_map(|line| &line.runs).cloned().collect();
            let of_type = areas().map(|area| (TimeUse::Type, area.into()));
            let contents = contents.iter().copied().chain(of_type).collect();
            Page { runs, contents, ..dots.into_page(form.length) }
        };
        let rule_gap = dashes::longest_gap(self.picture.quality, self.model.head);
        let proofreader = Proofreader::new(&form.scene, &stamps, self.model.head, rule_gap);
        let (page, faults) = proofs::corrected(&lines, set, &proofreader, &mut setter, compose);
        setter.finish();
        self.finish(form, page, &faults)
    }

    /// The whole form as one picture, but for any lines in the printer's fonts.
    fn as_drawn(&self, mut form: Imposed) -> Typeset {
        let rules: Vec<Rect> = form.scene.rules.iter().map(|rule| rule.area).collect();
        let lines = self.lines(&form, &rules);
        let mut setter = Setter::new(self);
        let set = match self.text {
            PdfText::Printer => {
                set_cheapest(&lines, &rules, form.scene.size.to_rect().into(), self, &mut setter)
            }
            _ => Vec::new(),
        };
        setter.finish();
        let mut page = as_drawn::page(&form, &lines, set, self);
        let patches = form.scene.take_pictures_apart(self.lifting());
        let mut faults =
            Proofreader::new(&form.scene, &[], self.model.head, Length::ZERO).read(&page);
        if faults.iter().any(|fault| fault.flaw == Flaw::Unscannable) {
            let pictures: Vec<Rect> = patches.iter().flat_map(inked_boxes).collect();
            as_drawn::redraw_codes(&mut form, &pictures, self.model, &mut page);
            faults = Proofreader::new(&form.scene, &[], self.model.head, Length::ZERO).read(&page);
        }
        faults.retain(|fault| as_drawn::matters(fault, self.model.head));
        self.finish(form, page, &faults)
    }

    fn finish(&self, mut form: Imposed, mut page: Page, faults: &[Fault]) -> Typeset {
        page.runs.extend(printer_type::label(&mut form, self));
        page.red = red_areas(&form.scene.letters);
        form.findings.extend(findings(faults, form.corner));
        Typeset {
            page: Page { tail: form.tail, text: text_of(&form.scene.letters), ..page },
            findings: form.findings,
        }
    }
}
