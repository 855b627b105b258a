//! `pinfeed form move` and `pinfeed form field`.

use crate::forms::{marks_of_form, move_of_box, remove_field, set_field, set_move};
use crate::layout::fields::{Align, Currency, DateOrder, FieldKind, FormField};
use crate::layout::moves::Move;
use crate::layout::paper_area::{PaperArea, in_millimetres};
use crate::read::pixels::Crop;
use crate::report::Result;
use crate::settings::forms::{Form, save_description};
use crate::settings::length_with_unit;
use clap::Args;

fn millimetres(given: &str) -> Result<f64, &'static str> {
    let length =
        length_with_unit(given).ok_or("give a length with its unit, such as 12.5mm or 0.5in")?;
    Ok(in_millimetres(length.in_points()))
}

pub fn crop(given: &str) -> Result<Crop, String> {
    let edge = |part: &str| part.trim().trim_end_matches('%').parse().unwrap_or(f64::NAN);
    let edges: Vec<f64> = given.split(',').map(edge).collect();
    let crop = Crop(edges.try_into().unwrap_or([f64::NAN; 4]));
    crop.check().map(|()| crop)
}

#[derive(Args)]
struct AreaRequest {
    /// From the paper's left edge to the area's, such as 20mm
    #[arg(long, value_name = "LENGTH", value_parser = millimetres, required_unless_present = "instead")]
    left: Option<f64>,
    /// From the paper's top edge to the area's
    #[arg(long, value_name = "LENGTH", value_parser = millimetres, required_unless_present = "instead")]
    top: Option<f64>,
    /// The area's width
    #[arg(long, value_name = "LENGTH", value_parser = millimetres, required_unless_present = "instead")]
    width: Option<f64>,
    /// The area's height
    #[arg(long, value_name = "LENGTH", value_parser = millimetres, required_unless_present = "instead")]
    height: Option<f64>,
}

impl AreaRequest {
    fn area(&self) -> PaperArea {
        let [left, top, width, height] =
            [self.left, self.top, self.width, self.height].map(Option::unwrap_or_default);
        PaperArea { left, top, width, height }
    }
}

#[derive(Args)]
pub struct MoveRequest {
    /// The form
    name: String,
    /// The blank's box with this caption, in the place of an area
    #[arg(id = "instead", long = "box", value_name = "CAPTION", conflicts_with = "AreaRequest")]
    caption: Option<String>,
    #[command(flatten)]
    area: AreaRequest,
    /// How far right it prints, such as 45mm; -45mm is left. With no move at all, it prints where it is drawn.
    #[arg(long, value_name = "LENGTH", value_parser = millimetres, allow_hyphen_values = true)]
    right: Option<f64>,
    /// How far down it prints
    #[arg(long, value_name = "LENGTH", value_parser = millimetres, allow_hyphen_values = true)]
    down: Option<f64>,
}

#[derive(Args)]
pub struct FieldRequest {
    /// The form
    name: String,
    #[command(flatten)]
    area: AreaRequest,
    #[arg(
        help = "What it says, with columns in brackets and | between lines, such as '[City] [Zip]'",
        long,
        required_unless_present = "instead",
        allow_hyphen_values = true
    )]
    text: Option<String>,
    /// Where it stands in its area
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    align: Align,
    /// What is made of its text
    #[arg(long = "as", value_name = "KIND", value_enum, default_value_t, ignore_case = true)]
    kind: FieldKind,
    /// Put one character in each box, where those are this far apart
    #[arg(long, value_name = "PITCH", value_parser = millimetres)]
    boxes: Option<f64>,
    /// The order of a date's boxes, for dates that begin with their year
    #[arg(long, value_name = "ORDER", value_enum, ignore_case = true)]
    date: Option<DateOrder>,
    /// Of its type; without it 12, as the printer's own fonts have
    #[arg(long, value_name = "POINTS")]
    size: Option<f64>,
    /// Print it bold
    #[arg(long)]
    bold: bool,
    /// What an amount in words is of; without it, hundredths print as 56/100
    #[arg(long, value_enum, ignore_case = true)]
    currency: Option<Currency>,
    /// Count an amount in lakhs and crores
    #[arg(long)]
    lakh: bool,
    /// Let its cells be empty, which otherwise stops a code or any field of a cheque
    #[arg(long)]
    optional: bool,
    /// Remove the field that begins at --left and --top
    #[arg(id = "instead", long = "remove", requires_all = ["left", "top"])]
    remove: bool,
}

impl MoveRequest {
    pub fn perform(self) -> Result<Form> {
        let mut form = Form::named(&self.name)?;
        let unmoved = match &self.caption {
            Some(caption) => move_of_box(&marks_of_form(&form)?.concat(), caption)?,
            None => Move { area: self.area.area(), ..Move::default() },
        };
        let [right, down] = [self.right, self.down].map(Option::unwrap_or_default);
        set_move(&mut form.description, Move { right, down, ..unmoved });
        save_description(&form).map(|()| form)
    }
}

impl FieldRequest {
    pub fn perform(self) -> Result<Form> {
        let mut form = Form::named(&self.name)?;
        let field = FormField {
            text: self.text.unwrap_or_default(),
            kind: self.kind,
            align: self.align,
            boxes: self.boxes,
            date: self.date,
            size: self.size,
            is_bold: self.bold,
            currency: self.currency,
            counts_in_lakhs: self.lakh,
            is_optional: self.optional,
            area: self.area.area(),
        };
        if self.remove {
            remove_field(&mut form.description, field.area)?;
        } else {
            set_field(&mut form.description, field);
        }
        save_description(&form).map(|()| form)
    }
}
