//! Setting many parameters from a TOML file, a template or another trial.

use std::path::Path;

use crate::parameters::{Parameters, Settings};
use crate::{C3d, ErrorKind, Processor, Result};

impl Settings {
    /// Reads settings from a C3D file or template, or with the `toml` feature from a TOML file. The
    /// extensions `.c3d` and `.toml` decide which; with any other, the contents do.
    ///
    /// # Errors
    /// The file cannot be read, or is neither TOML nor C3D.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let has_extension = |extension: &str| {
            path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
        };
        let settings = if has_extension("toml") {
            read_toml(path)
        } else {
            match C3d::open(path) {
                Ok(c3d) => Ok(Self::from_parameters(c3d.parameters())),
                Err(error) if error.kind() == ErrorKind::NotC3d && !has_extension("c3d") => {
                    read_toml(path)
                }
                Err(error) => Err(error),
            }
        };
        settings
            .map(|settings| Self { path: Some(path.into()), ..settings })
            .map_err(|error| error.in_file(path))
    }

    /// Writes [`to_toml`](Self::to_toml) to a file. Like [`C3d::save`], it replaces an existing
    /// file completely or not at all. Needs the `toml` feature.
    #[cfg(feature = "toml")]
    pub fn save_toml(&self, path: impl AsRef<Path>) -> Result<()> {
        use std::io::Write;
        crate::file::write_atomically(path.as_ref(), |out| {
            Ok(out.write_all(self.to_toml().as_bytes())?)
        })
    }

    /// A parameter template that has these parameters and nothing else.
    ///
    /// # Errors
    /// A value does not fit the format or the processor.
    pub fn to_template(&self, processor: Processor) -> Result<C3d<'static>> {
        let mut parameters = Parameters::new(processor);
        parameters.edit().apply(self)?;
        Ok(C3d::template_of(parameters))
    }
}

#[cfg(feature = "toml")]
fn read_toml(path: &Path) -> Result<Settings> {
    use std::io::Read;
    let mut bytes = Vec::new();
    std::fs::File::open(path)?
        .take(crate::parameters::MOST_TOML_BYTES as u64 + 1)
        .read_to_end(&mut bytes)?;
    Settings::from_toml(bytes)
}

#[cfg(not(feature = "toml"))]
fn read_toml(_: &Path) -> Result<Settings> {
    Err(crate::report::error!(
        Unsupported,
        "is not a C3D file, and TOML needs the crate's `toml` feature"
    ))
}

/// # Take parameters from another file
impl C3d<'_> {
    /// Sets each parameter of `settings` as [`Editor::set`](crate::parameters::Editor::set) would,
    /// and returns the keys that changed. If one is refused, none is set.
    ///
    /// A parameter that already has the value is left alone, even if it is locked. A list that does
    /// not fit this file's points or channels is refused. Parameters that describe the source's own
    /// data, such as `POINT:FRAMES`, are not copied, and [`take_warnings`](Self::take_warnings)
    /// says so.
    ///
    /// If the settings come from another trial, its lists and its plates' channels are matched to
    /// this file's columns by label, and its lengths are converted to this file's unit. Its events,
    /// subjects and results are copied only if [`Settings::only`] names them. A vendor's unknown
    /// group is copied, but it may describe the other trial's subject, so a warning names each such
    /// group in which a value was replaced.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// use nom_c3d::parameters::Settings;
    ///
    /// let lab = Settings::open("tests/sample/walk.c3d")?.only(["FORCE_PLATFORM"])?;
    /// let changes = c3d.apply(&lab)?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// `set` would refuse one of the values, or a plate of the source reads a channel that this
    /// file does not have.
    pub fn apply(&mut self, settings: &Settings) -> Result<Vec<String>> {
        self.edit().apply(settings)
    }
}
