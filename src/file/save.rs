//! Writing a file: the header and the records are serialised, and the data streams through.

use std::io::Write;
use std::path::Path;

use super::{C3d, write_atomically};
use crate::Result;
use crate::data::Span;
use crate::grammar::Writer;

impl C3d<'_> {
    /// Saves to `path`, which may be the file that was opened.
    ///
    /// The bytes go to a temporary file beside the target, which is synced and then renamed, so a
    /// failure at any moment leaves the target as it was. The target keeps its permissions, and a
    /// symbolic link is followed.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        write_atomically(path.as_ref(), |out| self.write_to(out))
    }

    /// The whole file in memory.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.write_to(&mut bytes).map(|()| bytes)
    }

    /// Writes the file to any writer. Unlike [`save`](Self::save), this is not atomic.
    pub fn write_to(&self, mut out: impl Write) -> Result<()> {
        if !self.is_template && self.parameters.section().size() != self.placed_section_size {
            let mut moved = self.clone();
            moved.point_at_data().map_err(|error| self.parameters.locate(error))?;
            return moved.write_to(out);
        }
        let (mut header, mut section) = (Writer::new(), Writer::new());
        if let Some(stored) = self.header() {
            stored.write(&mut header);
        }
        self.parameters.section().write(&mut section);

        let (layout, body) = (&self.placement.layout, &self.body);
        self.copy(&Span::zeros(self.leading_zeros), 1, &mut out)?;
        out.write_all(header.bytes())?;
        self.copy(&self.before_section, 1, &mut out)?;
        out.write_all(section.bytes())?;
        self.copy(&self.after_section, 1, &mut out)?;
        self.copy(&body.frames, layout.frame_bytes(), &mut out)?;
        self.copy(&body.before_rotations, 1, &mut out)?;
        self.copy(&body.rotations, layout.rotation_bytes(), &mut out)?;
        self.copy(&body.trailer, 1, &mut out)?;
        Ok(out.flush()?)
    }

    /// A failure to read or convert names this file; one to write is left for the target's name.
    fn copy(&self, span: &Span<'_>, frame_bytes: usize, out: &mut impl Write) -> Result<()> {
        let mut writing_failed = false;
        let copied = span.for_each_block(frame_bytes, |_, block| {
            Ok(out.write_all(block).inspect_err(|_| writing_failed = true)?)
        });
        copied.map_err(|error| if writing_failed { error } else { self.parameters.locate(error) })
    }
}
