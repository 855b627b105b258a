//! Whether a page was made for the form that it is to print on.

use crate::layout::preprinted::is_same_size;
use crate::printer::Length;
use crate::report::{Finding, Stop};
use crate::settings::forms::{Form, names};
use kurbo::Size;

pub struct PaperCheck {
    name: String,
    size: Size,
    has_blank: bool,
    others: Vec<(String, Size)>,
}

impl PaperCheck {
    pub fn of(form: &Form) -> Self {
        let others = names().into_iter().filter_map(|name| Form::named(&name).ok());
        Self {
            name: form.name.clone(),
            size: form.paper(),
            has_blank: form.description.blank.is_some(),
            others: others.map(|other| (other.name.clone(), other.paper())).collect(),
        }
    }

    /// Without a blank, a program may well put a form's data on its usual page.
    pub fn finding(&self, page: Size) -> Option<Finding> {
        if is_same_size(page, self.size) {
            return None;
        }
        let in_words = |size: Size| {
            format!("{} by {}", Length::from_points(size.width), Length::from_points(size.height))
        };
        let sizes = format!("it is {}, and the form is {}", in_words(page), in_words(self.size));
        let name = &self.name;
        let finding = match self.others.iter().find(|other| is_same_size(page, other.1)) {
            Some((other, _)) => Finding::stop(
                Stop::Paper,
                format!("it has the size of the form {other}, and not that of {name}"),
                format!("if it is for that, load it and give Form={other}"),
            ),
            None if self.has_blank => Finding::stop(
                Stop::Paper,
                format!("it has another size than the blank of the form {name}"),
                "check that it is the right document, and its program's page size",
            ),
            None => return None,
        };
        Some(finding.such_as(sizes))
    }
}
