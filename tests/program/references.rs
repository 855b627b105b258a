//! Pages in real fonts, dot for dot against the pictures in `tests/pictures`. After a change that
//! is meant, `make pictures` renews them.

use crate::documents::{font, pdf, write};
use crate::tools::*;
use cairo::{Context, Error, FontSlant, FontWeight, Glyph, TextCluster, TextClusterFlags};
use image::{GrayImage, Luma, Rgb, RgbImage};
use skrifa::{FontRef, MetadataProvider};
use std::path::Path;

const RENEW: &str = "PINFEED_RENEW_PICTURES";
const LINES: [(f64, bool, &str); 5] = [
    (13.0, true, "Invoice 20417"),
    (10.0, false, "Hex bolts, 3568 at 1,290.75"),
    (10.0, true, "Total due -4,605.38"),
    (8.0, false, "Payable by 24/12/2031, quoting it"),
    (6.0, false, "Registered office: 59 Mill Lane, Weston 38164"),
];

fn lines_in(context: &Context, family: &str) -> Result<(), Error> {
    for (line, (size, is_bold, text)) in (1..).zip(LINES) {
        font(context, family, size, is_bold);
        write(context, 24.0, 8.0 + 14.0 * f64::from(line), 0.0, text)?;
    }
    Ok(())
}

fn accents(context: &Context) -> Result<(), Error> {
    for (line, size) in (1..).zip([11.0, 9.0, 7.0, 6.0]) {
        font(context, "Liberation Sans", size, false);
        write(
            context,
            24.0,
            8.0 + 16.0 * f64::from(line),
            0.0,
            "SÉRIE OPERAÇÃO Über façade Žížala",
        )?;
    }
    Ok(())
}

fn italics(context: &Context) -> Result<(), Error> {
    let lines = [
        (11.0, FontWeight::Bold, "Statement not certified: retain it"),
        (9.0, FontWeight::Normal, "Payment of the fifth item is awaited"),
        (6.0, FontWeight::Normal, "No liability is admitted for the data"),
    ];
    for (line, (size, weight, text)) in (1..).zip(lines) {
        context.select_font_face("Liberation Sans", FontSlant::Italic, weight);
        context.set_font_size(size);
        write(context, 24.0, 8.0 + 18.0 * f64::from(line), 0.0, text)?;
    }
    Ok(())
}

/// In a frame that leaves its full lines no room to grow.
fn paragraph(context: &Context) -> Result<(), Error> {
    let lines = [
        (false, "Goods remain the property of the seller until they are"),
        (false, "paid for in full. Claims for shortage or damage must be"),
        (false, "made within seven days."),
        (true, "Total due 1,480.15"),
    ];
    for (line, (is_bold, text)) in (1..).zip(lines) {
        font(context, "Liberation Sans", 8.0, is_bold);
        write(context, 28.0, 14.0 + 11.0 * f64::from(line), 0.0, text)?;
    }
    context.set_line_width(0.8);
    context.rectangle(24.0, 10.0, 206.0, 76.0);
    context.stroke()
}

fn turned(context: &Context) -> Result<(), Error> {
    font(context, "Liberation Sans", 9.0, false);
    for (quarters, x) in [(0.0, 24.0), (1.0, 100.0), (2.0, 190.0), (3.0, 215.0)] {
        context.save()?;
        context.translate(x, if quarters == 3.0 { 80.0 } else { 24.0 });
        context.rotate(quarters * std::f64::consts::FRAC_PI_2);
        write(context, 0.0, 0.0, 0.0, "Bin 3568.90")?;
        context.restore()?;
    }
    Ok(())
}

/// No character leads to these glyphs, so they are chosen by their names.
fn old_style_figures(context: &Context) -> Result<(), Error> {
    const NAMES: [&str; 10] =
        ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];
    let file = std::fs::read(run("fc-match -f %{file} NotoSerif", "").text()).unwrap();
    let names = FontRef::new(&file).unwrap().glyph_names();
    for (line, size) in (1..).zip([11.0, 9.0, 7.0]) {
        let baseline = 8.0 + 20.0 * f64::from(line);
        font(context, "Noto Serif", size, false);
        write(context, 24.0, baseline, 0.0, "Phone Subtotal")?;
        let mut glyphs = Vec::new();
        let mut x = 120.0;
        for name in NAMES {
            let (id, _) =
                names.iter().find(|glyph| glyph.1.as_str() == format!("{name}.osf")).unwrap();
            let glyph = Glyph::new(id.to_u32().into(), x, baseline);
            x += context.glyph_extents(&[glyph])?.x_advance();
            glyphs.push(glyph);
        }
        context.show_text_glyphs(
            "0123456789",
            &glyphs,
            &[TextCluster::new(1, 1); 10],
            TextClusterFlags::None,
        )?;
    }
    Ok(())
}

/// Red for ink that has gone, and blue for ink that is new.
fn difference(old: &GrayImage, new: &GrayImage) -> RgbImage {
    RgbImage::from_fn(new.width(), new.height(), |x, y| {
        let [old, new] = [old, new]
            .map(|picture| picture.get_pixel_checked(x, y).map_or(u8::MAX, |pixel| pixel[0]));
        Rgb([new, old.min(new), old])
    })
}

/// The page on each head in Normal and in Draft, one under another.
fn picture_of(document: &[u8]) -> GrayImage {
    let print = |model: &str, quality: u8| {
        let stream = encode(model, &format!("print-quality={quality} PdfText=Graphics"), document);
        let line = format!(
            "pinfeed preview --model {model} -o Format=png -o Look=Clean -o Resolution=360"
        );
        image::load_from_memory(&run(&line, stream).ok()).unwrap().into_luma8()
    };
    let prints = [print(FX, 4), print(FX, 3), print("epson-lq-590", 4), print("epson-lq-590", 3)];
    let height = prints[0].height();
    let is_paper =
        |x: u32, y: u32| prints[(y / height) as usize].get_pixel(x, y % height)[0] > u8::MAX / 2;
    GrayImage::from_fn(1200, 4 * height, |x, y| Luma([u8::MAX * u8::from(is_paper(x, y))]))
}

#[test]
fn pages_in_real_fonts_match_their_reference_pictures() {
    type Drawing = fn(&Context) -> Result<(), Error>;
    let pages: [(&str, Drawing); 7] = [
        ("serif", |context| lines_in(context, "Liberation Serif")),
        ("sans", |context| lines_in(context, "Liberation Sans")),
        ("old-style-figures", old_style_figures),
        ("accents", accents),
        ("turned", turned),
        ("italics", italics),
        ("paragraph", paragraph),
    ];
    let mut changed = Vec::new();
    for (name, drawing) in pages {
        let picture = picture_of(&pdf(612.0, 90.0, drawing));
        let reference = in_repository(&format!("tests/pictures/{name}.png"));
        if std::env::var_os(RENEW).is_some() {
            picture.save(&reference).unwrap();
        }
        let old = image::open(&reference).unwrap().into_luma8();
        if old != picture {
            let shown =
                Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}-difference.png"));
            difference(&old, &picture).save(&shown).unwrap();
            changed.push(shown);
        }
    }
    assert!(changed.is_empty(), "look at {changed:?}; if the change is meant, run `make pictures`");
}
