//! Reads a form from its folder, and checks it.

use super::folder::{find, read_toml};
use super::form::{BLANK_MARKS, BLANK_PDF, DESCRIPTION, Description, Form, SCANS};
use crate::printer::Length;
use crate::read::pixels::Crop;
use crate::report::Result;
use crate::settings::options::Options;
use crate::settings::purpose::Purpose;
use crate::settings::values;
use kurbo::Size;

const MOST_PLACES: usize = 200;

impl Description {
    /// The error says what is wrong with it.
    pub fn checked_size(&self) -> Result<(Length, Length), String> {
        let options =
            Options::strict(Purpose::Print, &self.options).map_err(|error| error.to_string())?;
        if let Some((own, _)) = options
            .settings()
            .find(|setting| ["Form", "PageSize"].contains(&setting.0.about().name()))
        {
            return Err(format!("{} cannot be one of a form's options", own.about().name()));
        }
        let size = values::size(&self.size).ok_or_else(|| {
            format!("'{}' is no size; give one such as 9.5x5.5, A4 or 241x140mm", self.size)
        })?;
        let paper = crate::printer::Paper::continuous(size.width, size.length);
        let paper = if size.is_metric { paper.as_sold() } else { paper };
        if let Some(fault) = crate::settings::target::size_limit(&options)(&size) {
            return Err(fault);
        }
        self.check_places(Size::new(paper.width.in_points(), paper.length.in_points()))?;
        Ok((paper.width, paper.length))
    }

    fn check_places(&self, paper: Size) -> Result<(), String> {
        if self.moves.len().max(self.fields.len()) > MOST_PLACES {
            return Err(format!(
                "a form can have {MOST_PLACES} moves and as many fields; remove some"
            ));
        }
        for (at, own) in self.moves.iter().enumerate() {
            own.check(paper)?;
            if let Some(other) = self.moves[..at].iter().find(|other| other.shares_room_with(own)) {
                return Err(format!(
                    "{other} already, and another move cannot share its room; take that one back first"
                ));
            }
        }
        for field in &self.fields {
            field.check(paper)?;
        }
        self.crop.map_or(Ok(()), Crop::check)
    }
}

impl Form {
    pub fn named(name: &str) -> Result<Self> {
        let mut form = Self {
            name: find(name)?,
            description: Description::default(),
            size: Default::default(),
        };
        form.description = read_toml(&form.path(DESCRIPTION))
            .map_err(|fault| form.damaged(DESCRIPTION, &fault))?;
        form.size =
            form.description.checked_size().map_err(|fault| form.damaged(DESCRIPTION, &fault))?;
        let Description { blank, scan, .. } = &form.description;
        for file in blank.iter().chain(scan) {
            if ![BLANK_PDF, BLANK_MARKS].iter().chain(&SCANS).any(|known| known == file) {
                return Err(
                    form.damaged(DESCRIPTION, &format!("a form has no file called '{file}'"))
                );
            }
            std::fs::File::open(form.path(file))
                .map_err(|error| form.damaged(file, &error.to_string()))?;
        }
        Ok(form)
    }
}
