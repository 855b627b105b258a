//! Files that came with a wrong value. A browser cannot send them again, so they wait here for the
//! next try.

use super::fields::{Fields, KEPT};
use super::frame::Problem;
use super::upload::Uploaded;
use super::visit::Visit;
use crate::files::replace;
use crate::serve::lifecycle::Refused;
use std::path::PathBuf;
use uuid::Uuid;

pub struct KeptFile {
    pub field: String,
    pub name: String,
    pub path: PathBuf,
}

impl KeptFile {
    pub fn remove(&self) {
        let _ = std::fs::remove_file(&self.path);
    }
}

/// Those that have just come, and those of earlier tries that they do not replace.
pub fn keep_uploads(
    visit: &Visit,
    fields: &mut Fields,
    uploads: Vec<Uploaded>,
) -> Result<Vec<KeptFile>, Problem> {
    let store = &visit.server.spooler.store;
    for upload in uploads {
        let key = Uuid::new_v4();
        replace(&store.waiting_upload(key), upload.document.file).map_err(Refused::Disk)?;
        let field = format!("{KEPT}{}", upload.field);
        fields.sent.retain(|sent| sent.0 != field);
        fields.sent.push((field, format!("{key} {}", upload.name)));
    }
    let mut files = Vec::new();
    for (field, value) in &fields.sent {
        if let Some(field) = field.strip_prefix(KEPT)
            && let Some((key, name)) = value.split_once(' ')
            && let Ok(key) = key.parse()
        {
            files.push(KeptFile {
                field: field.into(),
                name: name.into(),
                path: store.waiting_upload(key),
            });
        }
    }
    if files.iter().any(|file| !file.path.exists()) {
        fields.sent.retain(|sent| !sent.0.starts_with(KEPT));
        fields.refuse("", Some("the files that you chose are no longer here; choose them again"));
    }
    Ok(files)
}
