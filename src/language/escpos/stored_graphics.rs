//! What earlier commands have stored for a picture or a code.

use crate::language::measured::Dots;
use crate::printer::Bitmap;

pub struct Graphics {
    pub bar_module: u8,
    pub bar_height: u8,
    pub caption_places: u8,
    pub qr_module: u8,
    pub qr_correction: u8,
    pub qr_data: Vec<u8>,
    pub buffered: Option<Dots>,
    pub downloaded: Bitmap,
}

impl Default for Graphics {
    fn default() -> Self {
        Self {
            bar_module: 3,
            bar_height: 162,
            caption_places: 0,
            qr_module: 3,
            qr_correction: 0,
            qr_data: Vec::new(),
            buffered: None,
            downloaded: Bitmap::default(),
        }
    }
}
