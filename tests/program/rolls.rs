//! Rolls, logs and host reports, as their users print them.

use crate::documents::{font, pdf, write};
use crate::filter::ppd_of;
use crate::picture::Picture;
use crate::scheduler::Scheduler;
use crate::tools::*;

fn page_lengths(preview: &[u8]) -> Vec<f64> {
    let info = run("pdfinfo -l 99 -", preview).text();
    info.lines()
        .filter_map(|line| line.split_once(" x ")?.1.split(' ').next()?.parse().ok())
        .collect()
}

fn on_roll(width: &str, stream: &[u8]) -> Vec<u8> {
    run(&format!("pinfeed preview -o InputSlot=Roll -o PageSize={width}"), stream).ok()
}

/// 80 mm wide, with an upright rule beside a line every twelve points.
fn receipt(lines: u16) -> Vec<u8> {
    let length = f64::from(lines) * 12.0;
    pdf(226.8, length + 100.0, |context| {
        font(context, "Liberation Mono", 12.0, false);
        (1..=lines).try_for_each(|line| {
            write(context, 20.0, f64::from(line) * 12.0, 0.0, &format!("Item {line}"))
        })?;
        context.rectangle(10.0, 0.0, 0.5, length);
        context.fill()
    })
}

#[test]
fn a_long_receipt_keeps_every_line_and_is_previewed_as_one_page() {
    for model in [FX, "epson-lq-590"] {
        let preview =
            on_roll("80mm", &encode(model, "InputSlot=Roll PdfText=Printer", receipt(300)));
        let numbers: Vec<Word> =
            words(&preview).into_iter().filter(|word| word.text != "Item").collect();
        let is_in_place = |(line, word): (u16, &Word)| {
            word.text == line.to_string()
                && (word.middle - f64::from(line) * 12.0 + 3.0).abs() < 2.0
        };
        assert!(numbers.len() == 300 && (1..).zip(&numbers).all(is_in_place), "{model}");
        let print = Picture::of(&preview);
        assert!((0..3600).all(|y| (9..=11).any(|x| print.has_ink_near((x, y), 0))), "{model}");
        assert!(
            matches!(page_lengths(&preview)[..], [length] if (3600.0..3612.0).contains(&length))
        );
    }
}

#[test]
fn a_banner_is_unbroken_whether_it_is_one_page_or_four() {
    for pages in [1, 4] {
        let width = 3168.0 / f64::from(pages);
        let banner = pdf(width, 612.0, |context| {
            (0..pages).try_for_each(|page| {
                context.move_to(-width * f64::from(page), 100.0);
                context.rel_line_to(3168.0, 400.0);
                context.set_line_width(20.0);
                context.stroke().and_then(|()| context.show_page())
            })
        });
        let print = Picture::of(&on_roll("Letter", &encode(FX, "InputSlot=Roll", banner)));
        assert!((0..3167).all(|y| print.has_ink_near((512 - y * 400 / 3168, y), 0)), "{pages}");
    }
}

#[test]
fn a_letter_that_two_pages_of_a_banner_share_moves_neither() {
    let banner = |pages: u32| {
        let width = 1584.0 / f64::from(pages);
        let drawing = pdf(width, 612.0, |context| {
            font(context, "Liberation Sans", 500.0, true);
            (0..pages).try_for_each(|page| {
                write(context, 440.0 - width * f64::from(page), 480.0, 0.0, "HH")?;
                context.show_page()
            })
        });
        Picture::of(&on_roll("Letter", &encode(FX, "InputSlot=Roll", drawing)))
    };
    assert!(banner(2).matches(&banner(1), (0, 0)));
}

#[test]
fn a_roll_too_long_for_one_page_of_a_preview_goes_on_to_the_next() {
    let stream = encode(FX, "PageSize=57mm", "line\n".repeat(1500));
    let preview = on_roll("57mm", &stream);
    assert_eq!(
        (page_lengths(&preview), words(&preview).len()),
        (vec![198.0 * 72.0, 52.0 * 72.0], 1500)
    );
    assert_eq!(
        run("pinfeed preview -o InputSlot=Roll -o Format=txt", &stream).text(),
        "line\n".repeat(1500)
    );
    let folder = tempfile::tempdir().unwrap();
    run(
        &format!(
            "pinfeed preview -o PageSize=57mm -o Resolution=200 --output {}/roll.png",
            folder.path().display()
        ),
        &stream,
    )
    .ok();
    let height = |name: &String| image::image_dimensions(folder.path().join(name)).unwrap().1;
    assert_eq!(names_in(folder.path()).iter().map(height).sum::<u32>(), 250 * 200);
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_receipt_queue_and_a_log_queue_need_no_options_from_the_job() {
    let cups = Scheduler::start();
    cups.add_recording_queue("till", FX, "--form 80mm -o FeedAfter=25mm");
    cups.add_preview_queue("till-preview", FX, "pdf", "--form 80mm -o FeedAfter=25mm");
    for document in [b"Tea 2.50\n".to_vec(), receipt(170)] {
        assert!(
            cups.print("-d till", &document)
                == encode(FX, "PageSize=80mm FeedAfter=25mm", &document)
        );
    }
    assert!(
        matches!(page_lengths(&cups.print("-d till-preview", "Tea\n"))[..], [length] if (length - 83.0).abs() < 1.0)
    );
    cups.add_recording_queue("log", FX, "-o EndOfJob=Stay");
    let jobs = ["one\n", "two\n"].map(|line| cups.print("-d log", line));
    assert_eq!(printed_text(jobs.concat()), "one\ntwo\n");
    assert_eq!(cups.print("-d log -o EndOfJob=FormFeed", "\x1b@x"), b"\x1b@x\x0c");
    assert!(
        cups.print("-d log -o InputSlot=Roll -o EndOfJob=Auto", "x")
            == encode(FX, "InputSlot=Roll", "x")
    );
}

#[test]
fn only_models_with_a_paper_path_offer_it() {
    let offers = |model: &str, slot: &str| {
        std::fs::read_to_string(ppd_of(model)).unwrap().contains(&format!("*InputSlot {slot}/"))
    };
    let offered = [FX, "epson-lq-850", "epson-lx-350"]
        .map(|model| ["Roll", "Bin1", "FrontTractor"].map(|slot| offers(model, slot)));
    assert_eq!(offered, [[true, true, true], [true, true, false], [true, false, false]]);
}

const LISTING: [&str; 7] =
    ["1STOCK [A]", "+_____", "0Oak   12", "+Oak", " Ash    7", "-Total 19", "1PAGE TWO"];
const PLAIN: &str =
    "\x1b[4mSTOCK\x1b[0m [A]\n\n\x1b[1mOak\x1b[0m   12\nAsh    7\n\n\nTotal 19\n\x0cPAGE TWO\n";

#[test]
fn a_host_report_prints_like_its_plain_twin_however_it_was_saved() {
    let expected = encode(FX, "", PLAIN);
    for line_end in ["\n", "\r\n", "\r"] {
        assert!(
            encode(FX, "CarriageControl=ASA", LISTING.join(line_end)) == expected,
            "{line_end:?}"
        );
    }
    let fixed: String = LISTING.map(|line| format!("{line:133}")).concat();
    for page in ["037", "500", "1047", "1140"] {
        for (more, text) in [
            ("", LISTING.join("\n")),
            ("", LISTING.join("\u{85}")),
            ("RecordLength=133", fixed.clone()),
        ] {
            let saved = run(&format!("iconv -f UTF-8 -t IBM{page}"), text).ok();
            assert!(
                encode(FX, &format!("CarriageControl=ASA InputEncoding={page} {more}"), saved)
                    == expected,
                "{page} {more}"
            );
        }
    }
}

#[test]
fn a_host_report_without_its_options_stops_and_names_them() {
    let line = format!("pinfeed encode --model {FX}");
    run(&line, LISTING.join("\n")).fails(1, "CarriageControl=ASA");
    assert_eq!(run(&line, "1 Oak\n 2 Ash\n10 Elm\nTotal\n").errors, "");
    let saved = run("iconv -f UTF-8 -t IBM037", format!("{:80}{:20}", "FIRST", "LAST")).ok();
    run(&line, &saved).fails(1, "InputEncoding");
    run(&format!("{line} -o InputEncoding=037 -o cpi=17"), saved.repeat(8))
        .fails(1, "RecordLength");
    let short =
        run(&format!("{line} -o InputEncoding=037 -o RecordLength=80 -o Force=Damaged"), saved);
    short.fails(0, "20 of its 80 bytes");
    assert_eq!(printed_text(short.out), "FIRST\nLAST\n");
}

#[test]
fn dos_and_windows_text_stop_until_their_page_is_named() {
    for text in ["Müller, Größe 4\n", "CONCEIÇÃO São Paulo\n", "Ørsted Århus blåbær\n"] {
        for (page, name) in [("CP850", "850"), ("CP1252", "windows-1252")] {
            let saved = run(&format!("iconv -f UTF-8 -t {page}"), text).ok();
            run(&format!("pinfeed encode --model {FX}"), &saved).fails(1, "InputEncoding");
            assert_eq!(encode(FX, &format!("InputEncoding={name}"), saved), encode(FX, "", text));
        }
    }
}
