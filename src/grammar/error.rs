//! One error type, which names the file, the place and the cause. The crate nom-c3d uses it too,
//! so some of its kinds and remedies never come from this crate.

use std::path::{Path, PathBuf};
use std::{fmt, io};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, and where.
///
/// It prints as `walk.c3d: byte 0x2f1, POINT:LABELS: the cause`, with the parts that are known.
///
/// ```
/// use nom_c3d_grammar::{Error, ErrorKind};
///
/// let error = Error::new(ErrorKind::Invalid, "must be above 0");
/// let error = error.at("POINT:RATE").at_byte(0x2f1).in_file("walk.c3d");
/// assert_eq!(error.to_string(), "walk.c3d: byte 0x2f1, POINT:RATE: must be above 0");
/// ```
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    cause: String,
    path: Option<PathBuf>,
    offset: Option<u64>,
    place: Option<String>,
    io: Option<io::Error>,
    remedy: Option<Remedy>,
}

/// The information that the caller can supply to avoid an [`Error`]. A program can use it to name
/// its own option in the message, as `c3dtool` adds `--rate` for [`Remedy::Rate`].
///
/// Only `nom-c3d` gives errors that have a remedy. The grammar never does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Remedy {
    /// The sampling rate of a table that is being imported.
    Rate,
    /// The length unit of an imported table's markers, or else which of its columns are markers.
    LengthUnit,
    /// A range of frames, for a trial that is too large to export whole.
    Frames,
    /// The markers of the left and the right foot.
    FootMarkers,
    /// The numbers of the force plates to use.
    Plates,
    /// The option that removes the force plates' baseline.
    RemoveBaseline,
    /// A higher threshold for the force below which a plate counts as unloaded.
    ForceThreshold,
}

/// The kinds of [`Error`] that a program may want to tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The operating system or the reader failed; see [`Error::io_error`].
    Io,
    /// The input is some other kind of file.
    NotC3d,
    /// The input is C3D, but cut short or too damaged for what was asked.
    Damaged,
    /// No group, parameter, label or frame of that name or number.
    NotFound,
    /// A label belongs to more than one point or channel.
    Ambiguous,
    /// The stored type, shape or value is not what was asked for.
    Mismatch,
    /// The parameter is locked, and the edit was not forced.
    Locked,
    /// The edit would make the parameters disagree with the samples.
    Structural,
    /// Something does not fit its field in the format.
    Limit,
    /// The request is malformed or disagrees with itself.
    Invalid,
    /// The file uses something that is not implemented.
    Unsupported,
}

impl Error {
    /// Kept out of line, so that the small parsers that can fail stay small.
    #[cold]
    #[inline(never)]
    pub(crate) fn formatted(kind: ErrorKind, cause: fmt::Arguments<'_>) -> Self {
        Self::new(kind, cause.to_string())
    }

    /// An error that does not name its file or its place yet. When nom-c3d gets one from a parameter
    /// type of your own, it adds both.
    pub fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        let cause = cause.into();
        Self(Box::new(Details {
            kind,
            cause,
            path: None,
            offset: None,
            place: None,
            io: None,
            remedy: None,
        }))
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause alone, without the file and the place.
    pub fn message(&self) -> &str {
        &self.0.cause
    }

    /// The file concerned.
    pub fn path(&self) -> Option<&Path> {
        self.0.path.as_deref()
    }

    /// The byte concerned, counted from the start of the file.
    pub fn offset(&self) -> Option<u64> {
        self.0.offset
    }

    /// The `GROUP:NAME`, sample or plate concerned.
    pub fn place(&self) -> Option<&str> {
        self.0.place.as_deref()
    }

    /// The underlying error, if the kind is [`ErrorKind::Io`].
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.io.as_ref()
    }

    /// The information that would avoid the error, if the caller can supply it.
    pub fn remedy(&self) -> Option<Remedy> {
        self.0.remedy
    }

    /// Names the file, unless the error already names one.
    #[must_use]
    pub fn in_file(mut self, path: impl AsRef<Path>) -> Self {
        self.0.path.get_or_insert_with(|| path.as_ref().to_owned());
        self
    }

    /// Sets the [`offset`](Self::offset), unless the error already has one.
    #[must_use]
    pub fn at_byte(mut self, offset: u64) -> Self {
        self.0.offset.get_or_insert(offset);
        self
    }

    /// Sets the [`place`](Self::place), unless the error already has one.
    #[must_use]
    pub fn at(mut self, place: impl fmt::Display) -> Self {
        self.0.place.get_or_insert_with(|| place.to_string());
        self
    }

    /// Sets the [`remedy`](Self::remedy).
    #[must_use]
    pub fn with_remedy(mut self, remedy: Remedy) -> Self {
        self.0.remedy = Some(remedy);
        self
    }

    /// Adds text to the end of the [`message`](Self::message).
    #[must_use]
    pub fn followed_by(mut self, more: impl fmt::Display) -> Self {
        self.0.cause += &more.to_string();
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = self.path() {
            write!(f, "{}: ", path.display())?;
        }
        match (self.offset(), self.place()) {
            (Some(offset), Some(place)) => write!(f, "byte {offset:#x}, {place}: ")?,
            (Some(offset), None) => write!(f, "byte {offset:#x}: ")?,
            (None, Some(place)) => write!(f, "{place}: ")?,
            (None, None) => {}
        }
        f.write_str(self.message())
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(source: io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, source.to_string());
        error.0.io = Some(source);
        error
    }
}

#[cfg(feature = "serde")]
impl serde::de::Error for Error {
    fn custom<T: fmt::Display>(cause: T) -> Self {
        Self::new(ErrorKind::Mismatch, cause.to_string())
    }

    fn missing_field(field: &'static str) -> Self {
        Self::new(ErrorKind::NotFound, format!("has no parameter {}", field.to_uppercase()))
    }
}

#[cfg(feature = "serde")]
impl serde::ser::Error for Error {
    fn custom<T: fmt::Display>(cause: T) -> Self {
        Self::new(ErrorKind::Invalid, cause.to_string())
    }
}

/// An [`Error`] of the named kind, with a formatted cause.
macro_rules! error {
    ($kind:ident, $($cause:tt)+) => {
        $crate::Error::formatted($crate::ErrorKind::$kind, format_args!($($cause)+))
    };
}
pub(crate) use error;
