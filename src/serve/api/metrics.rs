//! `/metrics`, in Prometheus's text format.

use super::call::Call;
use super::printers::overviews;
use crate::serve::overview::Overview;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};

pub const PATH: &str = "/metrics";
const STATES: [&str; 3] = ["idle", "processing", "stopped"];

type Gauge = fn(&Overview) -> u64;

/// Each with its name, its type and its meaning.
const PLAIN: [(&str, &str, &str, Gauge); 6] = [
    ("printer_needs_attention", "gauge", "Whether a person must see to the printer.", |own| {
        own.needs_attention.into()
    }),
    ("jobs_waiting", "gauge", "Jobs that have not ended and are not printing.", |own| {
        own.waiting as u64
    }),
    ("jobs_held", "gauge", "Those of them that are held.", |own| own.held.len() as u64),
    ("oldest_waiting_job_seconds", "gauge", "The age of the oldest of them.", |own| {
        own.oldest_waiting_seconds
    }),
    ("pages_total", "counter", "Pages that the printer has taken.", |own| own.pages),
    (
        "dots_total",
        "counter",
        "Dots struck, with an estimate for the printer's own fonts.",
        |own| own.dots,
    ),
];

/// Printers' names and IPP's keywords have nothing that needs an escape.
pub async fn metrics(call: Call) -> Response {
    let printers = overviews(&call);
    let heading = |name: &str, kind: &str, help: &str| {
        format!("# HELP pinfeed_{name} {help}\n# TYPE pinfeed_{name} {kind}\n")
    };
    let mut text = heading("printer_state", "gauge", "1 for the state that the printer is in.");
    for Overview { name, state, .. } in &printers {
        for one in STATES {
            text += &format!(
                "pinfeed_printer_state{{printer=\"{name}\",state=\"{one}\"}} {}\n",
                u8::from(state == one)
            );
        }
    }
    text += &heading("printer_reason", "gauge", "1 for each of IPP's reasons for that state.");
    for Overview { name, reasons, .. } in &printers {
        for reason in reasons {
            text +=
                &format!("pinfeed_printer_reason{{printer=\"{name}\",reason=\"{reason}\"}} 1\n");
        }
    }
    for (metric, kind, help, reading) in PLAIN {
        text += &heading(metric, kind, help);
        for printer in &printers {
            text +=
                &format!("pinfeed_{metric}{{printer=\"{}\"}} {}\n", printer.name, reading(printer));
        }
    }
    ([(CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")], text).into_response()
}
