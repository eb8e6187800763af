//! Writing a file: the header and the records are serialised, and the data streams through.

use std::io::Write;
use std::path::Path;

use super::atomic;
use crate::data::{Body, Layout, Span};
use crate::grammar::Writer;
use crate::report::error;
use crate::{C3d, Result};

impl C3d<'_> {
    pub(crate) fn replace_file(&self, path: &Path) -> Result<()> {
        let close_sources = || self.sources.iter().try_for_each(|source| source.release());
        atomic::replace(path, |out| self.serialise(out), close_sources)
    }

    pub(crate) fn serialise(&self, out: impl Write) -> Result<()> {
        if self.is_template || !self.parameters.is_edited() {
            return self.write_parts(out);
        }
        self.ready_to_save().map_err(|error| self.parameters.locate(error))?.write_parts(out)
    }

    /// The file with its pointers following the data. Where its fields disagree, an edit can also
    /// tip the reading towards another layout; then they are made to agree.
    fn ready_to_save(&self) -> Result<Self> {
        let mut c3d = self.clone();
        if c3d.parameters.section().size() != c3d.placed_section_size {
            c3d.write_data_start()?;
        }
        if !c3d.would_reopen_alike() {
            for source in &self.sources {
                source.require_unchanged()?;
            }
            c3d.write_counts()?;
            if !c3d.would_reopen_alike() {
                return Err(error!(
                    Damaged,
                    "after this change it would be misread; repair the file first"
                ));
            }
        }
        Ok(c3d)
    }

    fn would_reopen_alike(&self) -> bool {
        let mut head = Vec::new();
        let Body { frames, before_rotations, rotations, trailer } = &self.body;
        let data_size = frames.len() + before_rotations.len() + rotations.len() + trailer.len();
        let reopened = self.write_head(&mut head).and_then(|()| {
            // Only the frames' length counts, and computing them is slow, so they read as 0xff.
            let trailer_at = head.len() as u64 + data_size - trailer.len();
            let head = &head;
            let read = move |offset: u64, out: &mut [u8]| {
                let before_trailer = trailer_at.saturating_sub(offset).min(out.len() as u64);
                let (out, in_trailer) = out.split_at_mut(before_trailer as usize);
                let stored = head.get(offset as usize..).unwrap_or_default();
                for (out, byte) in out.iter_mut().zip(stored.iter().chain(std::iter::repeat(&0xff)))
                {
                    *out = *byte;
                }
                trailer.read_frames(offset.saturating_sub(trailer_at) as usize, 1, in_trailer)
            };
            C3d::from_span(Span::new(head.len() as u64 + data_size, read))
        });
        reopened.is_ok_and(|reopened| {
            let ours = self.placement;
            let theirs = reopened.placement;
            let frames = if ours.uncounted && theirs.uncounted {
                ours.layout.frames
            } else {
                theirs.layout.frames
            };
            theirs.data_block == ours.data_block
                && reopened.parameters.iter().count() == self.parameters.iter().count()
                && Layout { frames, ..reopened.layout() } == self.layout()
        })
    }

    /// From the header to the start of the data.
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

    /// A failure to read or convert names this file; one to write is left for the target's name.
    fn copy(&self, span: &Span<'_>, frame_bytes: usize, out: &mut impl Write) -> Result<()> {
        let mut writing_failed = false;
        let copied = span.for_each_block(frame_bytes, |_, block| {
            Ok(out.write_all(block).inspect_err(|_| writing_failed = true)?)
        });
        copied.map_err(|error| if writing_failed { error } else { self.parameters.locate(error) })
    }
}
