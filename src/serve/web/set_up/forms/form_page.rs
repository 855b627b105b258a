//! What the parts of a form's page share.

use crate::serve::lifecycle::Refused;
use crate::serve::task::{FormFacts, FormWork, Sample, Task};
use crate::serve::web::fields::Fields;
use crate::serve::web::files::run;
use crate::serve::web::frame::Problem;
use crate::serve::web::visit::Visit;
use crate::settings::forms::Form as NamedForm;
use maud::{Markup, html};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use std::io::BufReader;

/// All that the parts of the page are drawn from.
pub struct FormPage<'a> {
    pub visit: &'a Visit,
    pub form: &'a NamedForm,
    pub facts: FormFacts,
    pub sample: Option<Sample>,
    /// What was asked for, or sent with a fault.
    pub sent: &'a Fields,
}

/// The sample's row and printer, which every form of the page sends on.
pub fn view_in(fields: &Fields) -> String {
    let value = |name: &str| utf8_percent_encode(fields.get(name), NON_ALPHANUMERIC).to_string();
    format!("row={}&printer={}", value("row"), value("printer"))
}

impl FormPage<'_> {
    pub fn path(&self, rest: &str) -> String {
        format!("/set-up/forms/{}{rest}", self.form.name)
    }

    /// `stored` are the values of the page's form with this `id`, unless it has come back with a fault.
    pub fn values(&self, id: &str, stored: Fields) -> Fields {
        if self.sent.get("which") == id { self.sent.clone() } else { stored }
    }

    pub fn hidden_fields(&self, id: &str) -> Markup {
        html! {
            (self.visit.hidden_fields())
            input type="hidden" name="which" value=(id);
            @for name in ["row", "printer"] { input type="hidden" name=(name) value=(self.sent.get(name)); }
        }
    }

    /// The script sends it without leaving the page.
    pub fn small_form(&self, id: &str, action: &str, values: &Fields, content: Markup) -> Markup {
        html! {
            form.numbers id=(id) method="post" action=(self.path(action)) autocomplete="off" data-stays {
                (self.hidden_fields(id)) (content) (values.fault(""))
            }
        }
    }
}

pub async fn facts_of(
    visit: &Visit,
    form: &NamedForm,
    sample: Option<Sample>,
) -> Result<FormFacts, Problem> {
    let file = run(visit, Task::Form(form.name.clone(), FormWork::Facts(sample))).await?;
    Ok(serde_json::from_reader(BufReader::new(file))
        .map_err(|error| Refused::Disk(error.into()))?)
}
