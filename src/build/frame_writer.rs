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
/// The counts, the size of the parameters and the integer scales depend on every frame, so frames
/// wait in an unnamed file beside the target until [`finish`](Self::finish) saves them. Dropped
/// without that, the writer leaves the target as it was.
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
    described: C3d<'static>,
    path: PathBuf,
    /// Its frames are those appended so far.
    timing: Timing,
    frames: BufWriter<File>,
    rotations: BufWriter<File>,
    /// The warnings about times that `take_warnings` has given, so that it gives each once.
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
        self.described()
            .and_then(|described| FrameWriter::new(self.clone(), described, path))
            .map_err(|error| error.in_file(path))
    }
}

impl FrameWriter {
    fn new(builder: Builder, described: C3d<'static>, path: &Path) -> Result<Self> {
        let (target, _) = target_of(path)?;
        let spool = || tempfile::tempfile_in(folder_of(&target)).map(BufWriter::new);
        let timing = builder.timing(described.layout(), None);
        Ok(Self {
            builder,
            described,
            path: path.into(),
            timing,
            frames: spool()?,
            rotations: spool()?,
            given_warnings: Vec::new(),
            is_broken: false,
        })
    }

    /// Appends any whole number of frames. Arrays that are refused append nothing.
    ///
    /// # Errors
    /// The arrays are no whole frames, or cannot be written.
    pub fn append<'a>(&mut self, arrays: impl Into<Arrays<'a>>) -> Result<()> {
        self.spool(arrays.into()).map_err(|error| error.in_file(&self.path))
    }

    /// What the builder changed of the parameters that it was given, and what was lost or moved of
    /// the frames so far; see [`C3d::take_warnings`].
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        let mut warnings = self.described.take_warnings();
        // `finish` returns no warnings, so its step that sets the times is tried here on blank
        // frames. If that step fails, `finish` will say why.
        let layout = self.timing.layout;
        let blank = |frame_bytes: usize| Span::zeros(layout.frames as u64 * frame_bytes as u64);
        let frames = blank(layout.frame_bytes());
        let rotations = blank(layout.rotation_bytes());
        let mut draft = self.described.clone();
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
        let reopen = |spool: BufWriter<File>| {
            input::file(spool.into_inner().map_err(IntoInnerError::into_error)?)
        };
        let finished = require_whole(self.is_broken).and_then(|()| {
            self.builder.finish(
                self.described,
                self.timing,
                reopen(self.frames)?,
                reopen(self.rotations)?,
            )
        });
        finished.map_err(|error| error.in_file(&self.path))?.save(&self.path)
    }

    fn spool(&mut self, arrays: Arrays<'_>) -> Result<()> {
        require_whole(self.is_broken)?;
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
        self.described.warn_of_partial_gaps(arrays.positions);
        Ok(())
    }
}

fn require_whole(is_broken: bool) -> Result<()> {
    if is_broken {
        Err(error!(Damaged, "an earlier write failed, so the frames are not whole"))
    } else {
        Ok(())
    }
}
