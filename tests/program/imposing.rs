//! PDFs through `lp`: what dialogs send, and what pinfeed does in place of `pdftopdf`.

use crate::documents::{font, pdf, write};
use crate::picture::Picture;
use crate::queues::form;
use crate::scheduler::Scheduler;
use crate::tools::*;

/// What Chromium, GTK and LibreOffice add to a job between them.
const DIALOG: &str = "Resolution=360dpi PageSize=Letter media=na_letter_8.5x11in sides=one-sided Duplex=None ColorModel=Gray \
    print-color-mode=monochrome InputSlot=Default print-quality=Draft number-up=1 number-up-layout=lrtb orientation-requested=3 \
    job-sheets=none,none Collate=True print-scaling=auto finishings=3 output-bin=face-down MediaType=Plain page-set=all";

fn as_flags(options: &str) -> String {
    options.split_whitespace().map(|option| format!(" -o {option}")).collect()
}

/// Pages of 4 by 2 inches that say P1, P2 and so on.
fn numbered(pages: usize) -> Vec<u8> {
    pdf(288.0, 144.0, |context| {
        font(context, "Liberation Mono", 12.0, false);
        (1..=pages).try_for_each(|page| {
            write(context, 72.0, 72.0, 0.0, &format!("P{page}")).and_then(|()| context.show_page())
        })
    })
}

fn printed_words(stream: Vec<u8>) -> String {
    printed_text(stream).split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_dialogs_options_print_on_every_model_with_new_and_released_ppds() {
    let cups = Scheduler::start();
    let page = form(612.0, 792.0);
    for folder in ["ppd", "tests/released-ppds"].map(in_repository) {
        for name in names_in(&folder) {
            let model = name.trim_end_matches(".ppd");
            cups.run(
                &format!(
                    "/usr/sbin/lpadmin -p q -E -v record:/ -P {}",
                    folder.join(&name).display()
                ),
                "",
            )
            .ok();
            let [text, drawn] = [&b"Hello\n"[..], &page]
                .map(|document| cups.print(&format!("-d q{}", as_flags(DIALOG)), document));
            assert_eq!(
                run(&format!("pinfeed preview --model {model} -o Format=txt"), text).text().trim(),
                "Hello",
                "{name}"
            );
            if !std::fs::read_to_string(folder.join(&name)).unwrap().contains("*PageSize Letter") {
                // A roll shrinks the page.
                assert_eq!(inspect(&format!("--model {model}"), drawn)["pages"], 1, "{name}");
                continue;
            }
            let preview = Picture::of(
                &run(&format!("pinfeed preview --model {model} -o PageSize=Letter"), drawn).ok(),
            );
            assert!(
                [(74, 38), (142, 106), (225, 127)].iter().all(|&at| preview.has_ink_near(at, 3)),
                "{name} in {folder:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_pdf_gives_the_same_bytes_through_lp_as_through_encode() {
    let cups = Scheduler::start();
    cups.add_recording_queue("q", FX, "");
    for (options, document) in [
        ("PageSize=Letter", form(612.0, 792.0)),
        ("PageSize=9.5x12", form(612.0, 792.0)),
        ("PageSize=Letter", form(612.0, 396.0)),
        ("PageSize=9.5x5.5", form(684.0, 396.0)),
        ("PageSize=Letter", form(792.0, 612.0)),
        ("PageSize=Custom.9.5x7in fit-to-page", form(612.0, 792.0)),
        ("PageSize=Letter InputSlot=Manual fit-to-page", form(612.0, 792.0)),
        ("PageSize=Letter number-up=4 page-border=single page-label=Copy", numbered(5)),
        ("PageSize=Letter mirror landscape", form(612.0, 792.0)),
        ("PageSize=Letter page-ranges=2-4 outputorder=reverse", numbered(5)),
    ] {
        assert!(
            cups.print(&format!("-d q{}", as_flags(options)), &document)
                == encode(FX, options, &document),
            "{options}"
        );
    }
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn ranges_copies_and_order_are_applied_once_by_either_ppd() {
    let cups = Scheduler::start();
    cups.add_recording_queue("new", FX, "");
    let released = in_repository(&format!("tests/released-ppds/{FX}.ppd"));
    cups.run(&format!("/usr/sbin/lpadmin -p old -E -v record:/ -P {}", released.display()), "")
        .ok();
    let postscript = run("pdftops - -", numbered(3)).ok();
    for (queue, document) in [("new", numbered(3)), ("old", numbered(3)), ("new", postscript)] {
        for (options, expected) in [
            ("-n 2 -o collate=true", "P1 P2 P3 P1 P2 P3"),
            ("-n 2 -o collate=false -P 2-3", "P2 P2 P3 P3"),
            ("-o outputorder=reverse", "P3 P2 P1"),
            ("-o page-label=Copy -P 1", "Copy P1 Copy"),
        ] {
            if queue == "new" || !options.contains("label") {
                let stream = cups.print(
                    &format!("-d {queue} -o PageSize=Custom.4x2in -o PdfText=Printer {options}"),
                    &document,
                );
                assert_eq!(printed_words(stream), expected, "{queue}: {options}");
            }
        }
    }
}

#[test]
fn the_landscape_pages_of_a_banner_join() {
    let banner = pdf(792.0, 612.0, |context| {
        (0..2).try_for_each(|page| {
            context.move_to(-792.0 * f64::from(page), 100.0);
            context.rel_line_to(1584.0, 400.0);
            context.set_line_width(20.0);
            context.stroke().and_then(|()| context.show_page())
        })
    });
    let preview = run("pinfeed preview -o PageSize=Letter", encode(FX, "", banner)).ok();
    let second = run("pdftocairo -pdf -f 2 - -", &preview).ok();
    assert!(
        Picture::of(&preview).has_ink_near((312, 790), 2)
            && Picture::of(&second).has_ink_near((312, 1), 2)
    );
}
