use std::io::Write;

use nom_c3d::data::PointKind;
use nom_c3d::{C3d, Code, Error, ErrorKind, Processor, Result, Rounding, Storage};

use super::Verdict;
use super::many::{Job, Many, Plan};

/// Change the number format: the processor type, or integer or float samples
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  c3dtool convert walk.c3d --processor dec --storage int -o old.c3d"
)]
pub struct Convert {
    #[command(flatten)]
    many: Many,
    /// The byte order and float format [default: unchanged]
    #[arg(long, ignore_case = true)]
    processor: Option<ProcessorName>,
    /// How the samples are stored; converting to int reports the rounding errors [default:
    /// unchanged]
    #[arg(long, ignore_case = true)]
    storage: Option<StorageName>,
    /// Convert to int even if rounding moves a marker by more than 1 mm
    #[arg(long)]
    force: bool,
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
    pub fn run(self, out: &mut impl Write) -> Result<Verdict> {
        self.many.run(Plan::default(), out, |c3d, job| self.convert(c3d, job))
    }

    fn convert(&self, c3d: &mut C3d<'_>, job: &mut Job) -> Result<()> {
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
            return Err(Error::new(ErrorKind::Limit, cause));
        }
        job.warnings.extend(warnings);
        if from.storage() == Storage::Float && c3d.layout().storage() == Storage::Integer {
            job.lines.extend(rounding_lines(c3d, &rounding));
        }
        Ok(())
    }
}

/// A line for each kind of point that the file has, for the residuals, and for the worst channel.
fn rounding_lines(c3d: &C3d<'_>, rounding: &Rounding) -> Vec<String> {
    let line = |what: &str, error: f32, unit: &str| {
        format!("largest rounding error in {what}: {error} {unit}").trim_end().to_owned()
    };
    let mut lines = Vec::new();
    let mut kinds_done = Vec::new();
    for point in c3d.points() {
        let kind = point.kind();
        if kinds_done.contains(&kind) {
            continue;
        }
        kinds_done.push(kind);
        if kind == PointKind::Marker {
            lines.push(line("positions", rounding.of_kind(kind), point.unit()));
            lines.push(line("residuals", rounding.residuals(), point.unit()));
        } else {
            lines.push(line(&format!("{kind}s"), rounding.of_kind(kind), point.unit()));
        }
    }
    let channels = c3d.channels();
    let worst = channels.iter().zip(rounding.channels()).max_by(|a, b| a.1.total_cmp(b.1));
    if let Some((channel, &error)) = worst {
        let size = line("analog values", error, channel.unit());
        lines.push(format!("{size}, in {}", channel.label()));
    }
    lines
}
