//! What printers are: units, the table of models, their characters and their speeds.

mod abilities;
mod bitmap;
mod catalogue;
mod code_page;
mod device_id;
mod double_byte;
mod glyph;
mod head;
mod mode;
mod model;
mod names;
mod national;
mod paper;
mod repertoire;
mod signs;
mod speed;
mod style;
mod units;

pub use abilities::{DefaultTabs, Features, Quirks};
pub use bitmap::Bitmap;
pub use catalogue::{MODELS, NARROW_SHEET_MARGINS, find_model, permissive_model};
pub use code_page::{CODE_PAGES, CodePage, UpperHalf, control_picture};
pub use device_id::{Identity, device_id, id_field, identify};
pub use double_byte::{DoubleByte, FULL_WIDTH_DOTS, is_private_use};
pub use glyph::{Glyph, is_box_drawing, is_taller_than_head, is_wide};
pub use head::Head;
pub use mode::{Grid, ImageMode};
pub use model::{Dialect, Model, Quality, Typeface};
pub use names::{PRODUCTS, Product, all_products, find_product, nearest, search};
pub use national::{NATIONAL_SLOTS, NationalSet};
pub use paper::{FORMS, Form, LONGEST_FORM, LONGEST_ROLL_PAGE, Paper, SHORTEST_FORM};
pub use repertoire::{Home, Repertoire, Way};
pub use speed::{Stroke, TURN_SECONDS, TextSpeed};
pub use style::{Pitch, Style};
pub use units::Length;
