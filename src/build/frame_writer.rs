//! Writing a file whose length is not known in advance.

use std::fs::File;
use std::io::{BufWriter, IntoInnerError, Write};
use std::path::{Path, PathBuf};

use super::timing::Timing;
use super::{Arrays, Builder};
use crate::data::{Layout, Span};
use crate::file::read::input;
use crate::file::write::{folder_of, target_of};
use crate::report::error;
use crate::{C3d, Diagnostic, Result};

/// Appends frames to a new file, in constant memory. Made by [`Builder::create`].
///
/// The counts, the size of the parameters and the integer scales are not known until the last
/// frame. The frames therefore go to a temporary file beside the target, and
/// [`finish`](Self::finish) writes the C3D file. If the writer is dropped without `finish`, the
/// target is left as it was.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// use nom_c3d::{Arrays, Builder};
///
/// let mut writer = Builder::new(100.0).points(["BALL"]).create(folder.path().join("ball.c3d"))?;
/// for height in [900.0, 899.5] {
///     writer.append(Arrays::new().points(&[[0.0, 0.0, height]]))?;
/// }
/// writer.finish()?;
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "nothing is saved until `finish` is called"]
pub struct FrameWriter {
    builder: Builder,
    /// The file with its parameters, and no frames until `finish`.
    c3d: C3d<'static>,
    path: PathBuf,
    /// `timing.layout.frames` counts the frames appended so far.
    timing: Timing,
    frames: BufWriter<File>,
    rotations: BufWriter<File>,
    /// The warnings about times that `take_warnings` has already returned, so that it returns each
    /// only once.
    given_warnings: Vec<Diagnostic>,
    /// A write failed, and may have left part of a frame.
    is_broken: bool,
}

impl Builder {
    /// Starts a file at `path` to which any number of frames can be appended.
    ///
    /// # Errors
    /// The labels and rates do not fit together, or the folder cannot be written.
    pub fn create(&self, path: impl AsRef<Path>) -> Result<FrameWriter> {
        let path = path.as_ref();
        self.file_without_frames()
            .and_then(|c3d| FrameWriter::new(self.clone(), c3d, path))
            .map_err(|error| error.in_file(path))
    }
}

impl FrameWriter {
    fn new(builder: Builder, c3d: C3d<'static>, path: &Path) -> Result<Self> {
        let (target, _) = target_of(path)?;
        let temporary = || tempfile::tempfile_in(folder_of(&target)).map(BufWriter::new);
        let timing = builder.timing(c3d.layout(), None);
        Ok(Self {
            builder,
            c3d,
            path: path.into(),
            timing,
            frames: temporary()?,
            rotations: temporary()?,
            given_warnings: Vec::new(),
            is_broken: false,
        })
    }

    /// Appends any whole number of frames. If the arrays are refused as invalid, nothing is
    /// appended.
    ///
    /// # Errors
    /// The arrays do not hold a whole number of frames, or cannot be written.
    pub fn append<'a>(&mut self, arrays: impl Into<Arrays<'a>>) -> Result<()> {
        self.append_to_temporary_files(arrays.into()).map_err(|error| error.in_file(&self.path))
    }

    /// Takes the warnings so far: changes to the parameters that the builder was given, and samples
    /// that were lost or moved in time. See [`C3d::take_warnings`].
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        let mut warnings = self.c3d.take_warnings();
        // Warnings about times arise when the frames are added, but `finish` has no way to return
        // them. So that step is rehearsed here, on a clone with blank frames. If it fails, `finish`
        // will report the error.
        let layout = self.timing.layout;
        let blank = |frame_bytes: usize| Span::zeros(layout.frames as u64 * frame_bytes as u64);
        let frames = blank(layout.frame_bytes());
        let rotations = blank(layout.rotation_bytes());
        let mut draft = self.c3d.clone();
        if self.builder.add_frames(&mut draft, self.timing, frames, rotations).is_ok() {
            for warning in draft.take_warnings() {
                if !self.given_warnings.contains(&warning) {
                    self.given_warnings.push(warning.clone());
                    warnings.push(warning);
                }
            }
        }
        warnings
    }

    /// Saves the file, as [`C3d::save`] does.
    ///
    /// # Errors
    /// An earlier write failed, or the file cannot be saved.
    pub fn finish(self) -> Result<()> {
        let reopen = |temporary: BufWriter<File>| {
            input::file(temporary.into_inner().map_err(IntoInnerError::into_error)?)
        };
        let finished = self.require_not_broken().and_then(|()| {
            self.builder.finish(
                self.c3d,
                self.timing,
                reopen(self.frames)?,
                reopen(self.rotations)?,
            )
        });
        finished.map_err(|error| error.in_file(&self.path))?.save(&self.path)
    }

    fn append_to_temporary_files(&mut self, arrays: Arrays<'_>) -> Result<()> {
        self.require_not_broken()?;
        let is_first = self.timing.layout.frames == 0;
        if is_first {
            self.timing = self.builder.timing(self.timing.layout, arrays.source);
        }
        let next = self.timing.layout.window(self.timing.layout.frames, 0);
        let batch = Layout { frames: arrays.frames(&next)?, ..next };
        let copy = |span: Span<'_>, frame_bytes, out: &mut BufWriter<File>| {
            span.for_each_block(frame_bytes, |_, block| Ok(out.write_all(block)?))
        };
        self.is_broken = true;
        copy(arrays.frame_span(batch), batch.frame_bytes(), &mut self.frames)?;
        copy(arrays.rotation_span(batch), batch.rotation_bytes(), &mut self.rotations)?;
        self.is_broken = false;
        self.timing.layout.frames += batch.frames;
        if let (Some(source), Some(more)) = (&mut self.timing.source, arrays.source)
            && !is_first
        {
            source.frames += more.frames;
        }
        self.c3d.warn_of_partial_gaps(arrays.positions);
        Ok(())
    }

    fn require_not_broken(&self) -> Result<()> {
        if self.is_broken {
            return Err(error!(Damaged, "an earlier write failed, so a frame may be incomplete"));
        }
        Ok(())
    }
}
