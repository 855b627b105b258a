//! The fuzz targets' properties on seeded random input, so that CI holds them too.

use crate::checks::seeded::{bytes, check, stream_like};

#[test]
fn any_stream_parses_alike_in_pieces_and_never_stops_the_machine() {
    check(300, stream_like(), |data| {
        super::epson_9_pin(&data);
        super::epson_24_pin(&data);
        super::ibm(&data);
        super::escpos(&data);
        super::microline(&data);
        super::pcl(&data);
    });
}

#[test]
fn any_stream_translates_into_one_that_prints_cleanly() {
    check(60, (bytes(4), stream_like()), |(choices, stream)| {
        super::translation(&[choices, stream].concat())
    });
}

#[test]
fn whatever_the_encoder_accepts_prints_cleanly_to_a_top_of_form() {
    check(600, bytes(300), |data| super::differential(&data));
}

#[test]
fn any_bytes_as_text_print_cleanly() {
    check(200, bytes(400), |data| super::text(&data));
}

#[test]
fn any_bytes_as_raster_print_cleanly_or_are_refused() {
    let header = [120, 72, 64, 20, 8, 64, 3, 612, 792, 18, 792, 0].map(u16::to_le_bytes).concat();
    check(200, bytes(600), |mut data| {
        data.splice(3.min(data.len())..3.min(data.len()), header.clone());
        super::raster(&data);
    });
}

#[test]
fn damaged_options_and_ppds_print_cleanly_or_are_refused() {
    let options = b"_cpi=12 lpi=8 PageSize=Custom.4x3in OffsetX=2mm OffsetY=-3 page-left=19 page-top=5 columns=2";
    let ppd = b"*pinfeedModel: \"epson-rx-80\"\n*DefaultPageSize: Custom.200x90\n*DefaultOffsetY: 12mm\n*DefaultPitch: 17\n";
    let damage = |text: &[u8], damage: &[u8]| {
        let mut text = text.to_vec();
        for &[at, value] in damage.as_chunks().0 {
            let at = usize::from(at) % text.len();
            text[at] = b"0123456789.- '\\="[usize::from(value % 16)];
        }
        text
    };
    check(300, bytes(10), |data| {
        super::options(&damage(options, &data));
        super::ppd(&damage(ppd, &data));
    });
}

#[test]
fn any_scene_prints_cleanly_on_any_model() {
    check(60, bytes(150), |data| super::scene(&data));
}

/// Each fault that fuzzing finds stays among the seeds.
#[test]
#[cfg(feature = "serve")]
fn the_fuzz_targets_hold_on_their_seeds_whole_and_damaged() {
    type Property = fn(&[u8]);
    let targets: [(&str, Property); 22] = [
        ("bitmap_font", super::bitmap_font),
        ("differential", super::differential),
        ("double_byte", super::double_byte),
        ("epson_24_pin", super::epson_24_pin),
        ("epson_9_pin", super::epson_9_pin),
        ("escpos", super::escpos),
        ("ibm", super::ibm),
        ("ipp", super::ipp),
        ("lpd", super::lpd),
        ("microline", super::microline),
        ("options", super::options),
        ("pcl", super::pcl),
        ("pdf", super::pdf),
        ("photograph", super::photograph),
        ("ppd", super::ppd),
        ("raster", super::raster),
        ("records", super::records),
        ("scene", super::scene),
        ("settings_file", super::settings_file),
        ("spool", super::spool),
        ("text", super::text),
        ("translation", super::translation),
    ];
    let seeds = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/seeds");
    assert_eq!(seeds.read_dir().unwrap().count(), targets.len());
    for (name, property) in targets {
        for file in seeds.join(name).read_dir().unwrap() {
            let seed = std::fs::read(file.unwrap().path()).unwrap();
            property(&seed);
            check(20, bytes(6), |damage| {
                let mut data = seed.clone();
                for &[place, value] in damage.as_chunks().0 {
                    data[usize::from(place) * seed.len() / 256] = value;
                }
                property(&data);
            });
        }
    }
}
