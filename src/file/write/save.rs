//! Writing a C3D file. The header and the records are serialised, and the data is copied a block at
//! a time.

use std::io::Write;
use std::path::Path;

use super::atomic;
use crate::data::Span;
use crate::grammar::Writer;
use crate::report::error;
use crate::{C3d, Result};

/// # Save
impl C3d<'_> {
    /// Saves to `path`, which may be the file that was opened.
    ///
    /// The bytes go to a temporary file beside the target, which is synced and then renamed, so a
    /// failure at any moment leaves the target as it was. The target keeps its permissions, and a
    /// symbolic link is followed. An empty target is filled, not replaced.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// c3d.save(folder.path().join("copy.c3d"))?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The target is read-only or cannot be written, or the file that was opened has changed.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let close_sources = || self.sources.iter().try_for_each(|source| source.release());
        atomic::replace(path.as_ref(), |out| self.write_to(out), close_sources)
    }

    /// The whole file in memory.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// assert_eq!(c3d.to_bytes()?, std::fs::read("tests/sample/walk.c3d")?);
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The file cannot be read, or has changed since it was opened.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.write_to(&mut bytes)?;
        Ok(bytes)
    }

    /// Writes the file to any writer. Unlike [`save`](Self::save), this is not atomic.
    ///
    /// # Errors
    /// The writer fails, or the file that was opened has changed.
    pub fn write_to(&self, out: impl Write) -> Result<()> {
        if self.is_template || !self.parameters.is_edited() {
            return self.write_parts(out);
        }
        self.ready_to_save().map_err(|error| self.parameters.locate(error))?.write_parts(out)
    }

    /// A clone that is safe to write after its parameters were edited.
    ///
    /// If the parameter section changed its size, the pointers to the data are updated. And in a
    /// file whose header and parameters disagree, an edit can make a different layout the best fit
    /// when the file is next opened. If so, the true counts are written to every field.
    fn ready_to_save(&self) -> Result<Self> {
        let mut c3d = self.clone();
        if c3d.parameters.section().size() != c3d.placed_section_size {
            c3d.write_data_start()?;
        }
        if !c3d.would_reopen_the_same() {
            for source in &self.sources {
                source.require_unchanged()?;
            }
            c3d.write_counts()?;
            if !c3d.would_reopen_the_same() {
                return Err(error!(
                    Damaged,
                    "after this change the file would be misread; repair the file first"
                ));
            }
        }
        Ok(c3d)
    }

    /// Whether the saved file would be read with the layout and the parameters that it has now.
    fn would_reopen_the_same(&self) -> bool {
        let mut head = Vec::new();
        if self.write_head(&mut head).is_err() {
            return false;
        }
        // Computing the samples is slow, and only their length matters, so 0xff stands in for them.
        // Zeros would not do, because they can be taken for padding.
        let samples = Span::filled(self.body.len_without_trailer(), 0xff);
        let saved = Span::in_memory(head).followed_by(&samples).followed_by(&self.body.trailer);
        let Ok(reopened) = C3d::from_span(saved) else { return false };

        let mut layout = reopened.layout();
        if self.placement.uncounted && reopened.placement.uncounted {
            // The count then depends on the samples' real bytes, which were not tried.
            layout.frames = self.placement.layout.frames;
        }
        reopened.placement.data_block == self.placement.data_block
            && reopened.parameters.iter().count() == self.parameters.iter().count()
            && layout == self.layout()
    }

    /// Writes everything from the header to the start of the data.
    fn write_head(&self, out: &mut impl Write) -> Result<()> {
        let mut header = Writer::new();
        let mut section = Writer::new();
        if let Some(stored) = self.header() {
            stored.write(&mut header);
        }
        self.parameters.section().write(&mut section);

        out.write_all(header.bytes())?;
        self.copy(&self.before_section, 1, out)?;
        out.write_all(section.bytes())?;
        self.copy(&self.after_section, 1, out)
    }

    fn write_parts(&self, mut out: impl Write) -> Result<()> {
        let layout = &self.placement.layout;
        let body = &self.body;
        self.copy(&Span::zeros(self.leading_zeros), 1, &mut out)?;
        self.write_head(&mut out)?;
        self.copy(&body.frames, layout.frame_bytes(), &mut out)?;
        self.copy(&body.before_rotations, 1, &mut out)?;
        self.copy(&body.rotations, layout.rotation_bytes(), &mut out)?;
        self.copy(&body.trailer, 1, &mut out)?;
        Ok(out.flush()?)
    }

    /// Copies `span` to `out`. An error in reading or converting names the file that was opened. An
    /// error in writing gets no name here, so that the caller can add the target's.
    fn copy(&self, span: &Span<'_>, frame_bytes: usize, out: &mut impl Write) -> Result<()> {
        let mut writing_failed = false;
        let copied = span.for_each_block(frame_bytes, |_, block| {
            Ok(out.write_all(block).inspect_err(|_| writing_failed = true)?)
        });
        copied.map_err(|error| if writing_failed { error } else { self.parameters.locate(error) })
    }
}
