//! The style, the script and the icon, all built in.

use crate::printer::Bitmap;
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;

/// The letter p, in dots.
const ICON: &str = "........ .#.###.. .##...#. .#....#. .##...#. .#.###.. .#...... .#......";
/// Pixels to a dot, and to the whole.
const DOT: usize = 16;
const SIDE: usize = 8 * DOT;

pub async fn style() -> impl IntoResponse {
    ([(CONTENT_TYPE, "text/css")], include_str!("style.css"))
}

pub async fn script() -> impl IntoResponse {
    ([(CONTENT_TYPE, "text/javascript")], include_str!("live.js"))
}

pub async fn placing_script() -> impl IntoResponse {
    ([(CONTENT_TYPE, "text/javascript")], include_str!("placing.js"))
}

pub async fn icon() -> Result<impl IntoResponse, StatusCode> {
    let dots = Bitmap::from_rows(ICON);
    let pixel = |at: usize| {
        let x = at % SIDE;
        let y = at / SIDE;
        let radius = DOT as f64 / 2.0;
        let distance = ((x % DOT) as f64 + 0.5 - radius).hypot((y % DOT) as f64 + 0.5 - radius);
        let cover =
            if dots.get(x / DOT, y / DOT) { (radius - distance).clamp(0.0, 1.0) } else { 0.0 };
        [0x1d, 0x6b, 0x4a, (cover * 255.0) as u8]
    };
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, SIDE as u32, SIDE as u32);
    encoder.set_color(png::ColorType::Rgba);
    let pixels: Vec<u8> = (0..SIDE * SIDE).flat_map(pixel).collect();
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(&pixels))
        .map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)?;
    Ok(([(CONTENT_TYPE, "image/png")], file))
}
