//! The command line's inputs and outputs. A file appears whole or not at all.

use crate::files::{Spool, folder_of, spool};
use crate::input::{is_pdf, is_raster};
use crate::job::Destination;
use crate::render::{Finished, Format};
use crate::report::{Context, Error, Result, reading};
use crate::settings::Options;
use crate::settings::table::FORMAT;
use crate::sys::{self, Interruptible};
use indicatif::{ProgressBar, ProgressFinish};
use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// Fewer pages are done before a progress bar could be read.
const PAGES_WORTH_PROGRESS: u64 = 20;

/// `-` stands for a standard stream, as does no name at all.
fn named(path: Option<&Path>) -> Option<&Path> {
    path.filter(|&path| path != Path::new("-"))
}

pub fn open_input(path: Option<&Path>) -> Result<Interruptible<File>> {
    match named(path) {
        Some(path) => File::open(path).doing(format!("open {}", path.display())),
        None => sys::unbuffered(io::stdin()).map_err(reading),
    }
    .map(Interruptible)
}

pub fn title_of(path: Option<&Path>) -> String {
    path.and_then(Path::file_name).map_or("(stdin)".into(), |name| name.to_string_lossy().into())
}

pub fn refuse_own_input(input: &File, output: Option<&Path>) -> Result<()> {
    let Some(path) = named(output) else { return Ok(()) };
    let (Ok(input), Ok(output)) = (input.metadata(), path.metadata()) else { return Ok(()) };
    if input.is_file() && (input.dev(), input.ino()) == (output.dev(), output.ino()) {
        return Err(Error::Usage(format!(
            "{} is the input, and would be lost; give another --output",
            path.display()
        )));
    }
    Ok(())
}

/// Reads a printer's stream, and catches the easy slip of giving the document instead.
pub fn spool_stream(path: Option<&Path>) -> Result<Spool> {
    let mut source = spool(&mut open_input(path)?)?;
    let mut start = Vec::new();
    (&mut source).take(64).read_to_end(&mut start).map_err(reading)?;
    if is_pdf(&start) || is_raster(&start) {
        return Err(Error::Document("the input is a document, not a printer's stream; try `pinfeed check`, or pass it through `pinfeed encode` first".into()));
    }
    Ok(source)
}

pub fn show(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    write(&mut out).and_then(|()| out.flush()).doing("write to standard output")
}

pub enum Sink {
    Direct(File),
    /// A link, a device or a pipe, which is not touched until there is something to write.
    Unopened(PathBuf),
    Staged {
        file: NamedTempFile,
        path: PathBuf,
    },
}

impl Sink {
    pub fn open(path: Option<&Path>, is_binary: bool) -> Result<Self> {
        let Some(path) = named(path) else {
            if is_binary && io::stdout().is_terminal() {
                return Err(Error::Usage(
                    "binary output is not written to a terminal; use --output FILE, or redirect it"
                        .into(),
                ));
            }
            return sys::unbuffered(io::stdout())
                .map(Self::Direct)
                .doing("write to standard output");
        };
        let existing = fs::symlink_metadata(path).ok();
        // Renaming over a link or a device would replace it instead of writing to it.
        let opened = if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            Ok(Self::Unopened(path.into()))
        } else {
            let permissions =
                existing.map_or(Permissions::from_mode(0o666), |existing| existing.permissions());
            let file = tempfile::Builder::new()
                .prefix(".pinfeed-")
                .permissions(permissions)
                .tempfile_in(folder_of(path));
            file.map(|file| Self::Staged { file, path: path.into() })
                .map_err(|error| error.kind().into())
        };
        opened.doing(format!("write {}", path.display()))
    }

    pub fn commit(self) -> Result<()> {
        match self {
            Self::Staged { .. } if sys::is_cancelled() => Err(Error::Cancelled),
            Self::Staged { file, path } => file
                .persist(&path)
                .map(drop)
                .map_err(|refused| refused.error)
                .doing(format!("write {}", path.display())),
            Self::Unopened(path) => {
                File::create(&path).map(drop).doing(format!("write {}", path.display()))
            }
            Self::Direct(_) => Ok(()),
        }
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Unopened(path) => {
                let named = |error: io::Error| {
                    io::Error::new(error.kind(), format!("{}: {error}", path.display()))
                };
                *self = Self::Direct(File::create(&path).map_err(named)?);
                self.write(bytes)
            }
            Self::Direct(file) => file.write(bytes),
            Self::Staged { file, .. } => file.as_file_mut().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn take_format_from_name(path: Option<&Path>, options: &mut Options) -> Result<()> {
    if options.given(&FORMAT).is_some() {
        return Ok(());
    }
    let Some(extension) = named(path).and_then(Path::extension) else {
        return Ok(());
    };
    let known = extension.to_str().and_then(|extension| FORMAT.read(extension));
    let unknown = || {
        Error::Usage(format!(
            "a preview cannot be a .{} file; end the name in .pdf, .png, .svg or .txt",
            extension.display()
        ))
    };
    options.set(&FORMAT, known.ok_or_else(unknown)?.extension());
    Ok(())
}

pub struct PreviewFiles {
    path: Option<PathBuf>,
    format: Format,
    progress: ProgressBar,
}

impl PreviewFiles {
    pub fn new(path: Option<&Path>, format: Format) -> Result<Self> {
        let path = named(path).map(PathBuf::from);
        if path.is_none() {
            Sink::open(None, matches!(format, Format::Pdf | Format::Png))?;
        }
        Ok(Self { path, format, progress: ProgressBar::hidden() })
    }
}

impl Destination for PreviewFiles {
    fn expect(&mut self, pages: u64) -> Result<()> {
        if pages > 1 && self.format.is_file_per_page() && self.path.is_none() {
            return Err(Error::Usage(format!(
                "{pages} pages need a file each in this format; use --output FILE"
            )));
        }
        if pages >= PAGES_WORTH_PROGRESS {
            // It draws only when standard error is a terminal.
            self.progress = ProgressBar::new(pages).with_finish(ProgressFinish::AndClear);
        }
        Ok(())
    }

    fn deliver(&mut self, mut file: Finished, number: Option<u64>) -> Result<()> {
        let numbered = self.path.as_deref().zip(number).map(|(path, number)| {
            let mut name = path.file_stem().unwrap_or_default().to_owned();
            name.push(format!("-{number}.{}", self.format.extension()));
            path.with_file_name(name)
        });
        let mut sink = Sink::open(numbered.as_deref().or(self.path.as_deref()), false)?;
        io::copy(&mut file, &mut sink).doing("write the preview")?;
        sink.commit()
    }

    fn page_done(&mut self) {
        self.progress.inc(1);
    }
}
