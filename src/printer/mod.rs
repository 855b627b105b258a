//! What printers are: units, the table of models, their characters and their speeds.
//!
//! It takes nothing from other folders, and gives facts. Lengths are whole numbers, so none drifts.

mod abilities;
mod bitmap;
mod catalogue;
mod code_page;
mod device_id;
mod double_byte;
mod families;
mod glyph;
mod head;
mod laser_type;
mod mode;
mod model;
mod names;
mod national;
mod paper;
mod reach;
mod repertoire;
mod signs;
mod speed;
mod style;
mod target;
mod time_spent;
mod timing;
mod units;

pub use abilities::{DefaultTabs, Features, Quirks};
pub use bitmap::{Bitmap, transposed};
pub use catalogue::{MODELS, find_model};
pub use code_page::{CODE_PAGES, CodePage, UpperHalf, control_picture};
pub use device_id::{Identity, device_id, id_field, identify};
pub use double_byte::{DoubleByte, FULL_WIDTH_DOTS, is_private_use};
pub use families::{NARROW_SHEET_MARGINS, permissive_model, thermal_model};
pub use glyph::{Glyph, is_box_drawing, is_taller_than_head, is_wide};
pub use head::{Head, Wires};
pub use laser_type::{LaserFamily, LaserType};
pub use mode::{Grid, ImageMode};
pub use model::{Language, Model, Quality, Typeface};
pub use names::{PRODUCTS, Product, all_products, find_product, nearest, search};
pub use national::{NATIONAL_SLOTS, NationalSet};
pub use paper::{FORMS, LONGEST_FORM, LONGEST_ROLL_PAGE, Labels, NamedSize, Paper, SHORTEST_FORM};
pub use reach::{REACH_SLACK, how_to_reach};
pub use repertoire::{Home, Repertoire, Way};
pub use speed::{Stroke, TURN_SECONDS, TextSpeed};
pub use style::{Pitch, Style};
pub use target::Target;
pub use time_spent::{TimeSpent, TimeUse};
pub use units::Length;
