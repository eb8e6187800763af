use std::io::Write;

use nom_c3d::{Code, Error, ErrorKind, Processor, Result, Storage};

use crate::arguments::{Input, Output, require_c3d_name};
use crate::terminal::{self, say};

/// Change the processor or the storage; without options, parse and write again
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  c3dtool convert walk.c3d --processor dec --storage int -o old.c3d"
)]
pub struct Convert {
    #[command(flatten)]
    input: Input,
    /// The number format
    #[arg(long, ignore_case = true)]
    processor: Option<ProcessorName>,
    /// How samples are stored; going to int reports the largest rounding errors
    #[arg(long, ignore_case = true)]
    storage: Option<StorageName>,
    /// Go to int even if that moves a marker by more than 1 mm
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ProcessorName {
    Intel,
    Dec,
    Mips,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum StorageName {
    Int,
    Float,
}

impl Convert {
    pub fn run(self, out: &mut impl Write) -> Result<()> {
        require_c3d_name(self.output.path(&self.input), &self.input.file)?;
        let mut c3d = self.input.open()?;
        let from = c3d.layout();
        let processor = self.processor.map_or(from.processor(), |name| match name {
            ProcessorName::Intel => Processor::Intel,
            ProcessorName::Dec => Processor::Dec,
            ProcessorName::Mips => Processor::Mips,
        });
        let storage = self.storage.map_or(from.storage(), |name| match name {
            StorageName::Int => Storage::Integer,
            StorageName::Float => Storage::Float,
        });
        let rounding = c3d.convert(processor, storage)?;
        let warnings = c3d.take_warnings();
        if let Some(moved) =
            warnings.iter().find(|warning| warning.code() == Code::MarkersMoved && !self.force)
        {
            let cause = format!("{moved}; keep float storage, drop that point, or give --force");
            return Err(Error::new(ErrorKind::Limit, cause).in_file(&self.input.file));
        }
        c3d.save(self.output.path(&self.input))?;
        terminal::warn(&self.input.file, &warnings);

        if (from.storage(), c3d.layout().storage()) != (Storage::Float, Storage::Integer) {
            return Ok(());
        }
        if let Some(point) = c3d.points().first() {
            say!(
                out,
                "largest rounding error in positions: {} {}",
                rounding.positions(),
                point.unit()
            )?;
            say!(
                out,
                "largest rounding error in residuals: {} {}",
                rounding.residuals(),
                point.unit()
            )?;
        }
        let channels = c3d.channels();
        if let Some((channel, error)) =
            channels.iter().zip(rounding.channels()).max_by(|a, b| a.1.total_cmp(b.1))
        {
            say!(
                out,
                "largest rounding error in analog values: {}, in {}",
                format!("{error} {}", channel.unit()).trim_end(),
                channel.label()
            )?;
        }
        Ok(())
    }
}
