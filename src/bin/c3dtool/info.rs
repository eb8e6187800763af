use std::io::{self, Write};
use std::path::{Path, PathBuf};

use nom_c3d::data::PointKind;
use nom_c3d::trial::{Event, ForcePlate};
use nom_c3d::{C3d, Code, Diagnostic, Result, Severity, Storage};
use serde_json::{Value, json};

use super::arguments::{channel_labels, point_labels};
use super::search::{Found, Search};
use super::terminal::{self, say};
use super::{Verdict, get, json};

const LINE_WIDTH: usize = 96;

/// Summarise files: writer, duration, rates, markers, channels, plates, events and warnings
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool info walk.c3d")]
pub struct Info {
    /// Files, and folders to search for .c3d files
    #[arg(required = true, value_name = "PATH")]
    files: Vec<PathBuf>,
    /// Print a line of JSON for each file, without reading the samples
    #[arg(long)]
    json: bool,
    /// Count markers at exactly 0, 0, 0 as gaps
    #[arg(long)]
    zeros_as_gaps: bool,
}

impl Info {
    pub fn run(self, out: &mut impl Write) -> Result<Verdict> {
        let search = Search::of(&self.files);
        search.warn_of_skipped();
        let mut verdict = Verdict::Pass;
        for (index, Found { path, error, .. }) in search.trials().enumerate() {
            match error.map_or_else(|| self.read(&path), |error| Err(error.in_file(&path))) {
                Ok((c3d, None)) => json::write_line(out, &as_json(&path, &c3d))?,
                Ok((c3d, Some(seen))) => {
                    if index > 0 {
                        writeln!(out)?;
                    }
                    summarise(&path, &c3d, &seen, out)?;
                }
                Err(error) => {
                    out.flush()?;
                    terminal::note("error", error);
                    verdict = Verdict::Fail;
                }
            }
        }
        Ok(verdict)
    }

    /// Opens a file and counts its gaps. The JSON has no such counts, so for it no samples are
    /// read.
    fn read(&self, path: &Path) -> Result<(C3d<'static>, Option<SampleCounts>)> {
        let c3d = C3d::open(path)?;
        let seen =
            if self.json { None } else { Some(SampleCounts::count(&c3d, self.zeros_as_gaps)?) };
        Ok((c3d, seen))
    }
}

/// What the summary needs to know about the samples.
struct SampleCounts {
    /// For each point, the number of frames in which it has a position.
    frames: Vec<usize>,
    /// How many of the markers' positions are exactly the origin.
    zeros: usize,
    /// For each analog channel, the number of its samples that are NaN or infinite.
    non_finite: Vec<usize>,
}

impl SampleCounts {
    fn count(c3d: &C3d<'_>, zeros_as_gaps: bool) -> Result<Self> {
        let layout = c3d.layout();
        let mut seen = Self {
            frames: vec![0; layout.points()],
            zeros: 0,
            non_finite: vec![0; layout.analog_channels()],
        };
        let all = c3d.select().without_rotations();
        // Integer samples cannot be NaN, so their analog channels need not be read.
        let read = if layout.storage() == Storage::Float { all } else { all.without_analog() };
        let mut stream = if zeros_as_gaps { read.zeros_as_gaps() } else { read }.stream()?;
        while let Some(block) = stream.next_block()? {
            seen.zeros += block.points().zero_positions();
            for sample in block.analog().samples() {
                for (count, value) in seen.non_finite.iter_mut().zip(sample) {
                    *count += usize::from(!value.is_finite());
                }
            }
            for frame in block.frames() {
                let counts = seen.frames.iter_mut().zip(frame.positions());
                for (count, position) in counts {
                    *count += usize::from(!position[0].is_nan());
                }
            }
        }
        Ok(seen)
    }
}

/// The program that wrote the file, from the `MANUFACTURER` group: company, software and version.
fn writer(c3d: &C3d<'_>) -> Option<String> {
    let text = |name: &str, joint: &str| {
        Some(get::items(&c3d.parameters().find(&format!("MANUFACTURER:{name}"))?).ok()?.join(joint))
    };
    let parts = [
        text("COMPANY", " "),
        text("SOFTWARE", " "),
        text("VERSION_LABEL", " ").or_else(|| text("VERSION", ".")),
    ];
    let parts: Vec<_> = parts.into_iter().flatten().filter(|part| !part.is_empty()).collect();
    (!parts.is_empty()).then(|| parts.join(" "))
}

fn as_json(file: &Path, c3d: &C3d<'_>) -> Value {
    let layout = c3d.layout();
    let events = c3d.events().into_iter().map(|event| {
        json!({
            "time": event.time(), "frame": event.frame(), "label": event.label(),
            "context": event.context(), "subject": event.subject(),
            "description": event.description(),
        })
    });
    json!({
        "file": file.to_string_lossy(),
        "processor": layout.processor().to_string().to_lowercase(),
        "storage": layout.storage().to_string(),
        "frames": layout.frames(),
        "first_frame": layout.first_frame(),
        "point_rate": json::float(layout.point_rate()),
        "points": layout.points(),
        "analog_channels": layout.analog_channels(),
        "analog_per_frame": layout.analog_per_frame(),
        "analog_rate": json::float(layout.analog_rate()),
        "rotations": layout.rotations(),
        "rotations_per_frame": layout.rotations_per_frame(),
        "start_time": layout.frame_time(0),
        "duration": layout.duration(),
        "template": c3d.header().is_none(),
        "writer": writer(c3d),
        "point_labels": point_labels(c3d),
        "point_kinds": c3d.points().iter().map(|point| point.kind().to_string()).collect::<Value>(),
        "point_units": c3d.points().iter().map(|point| point.unit()).collect::<Value>(),
        "analog_labels": channel_labels(c3d),
        "analog_units": c3d.channels().iter().map(|channel| channel.unit()).collect::<Value>(),
        "rotation_labels": c3d.rotation_labels(),
        "force_plates": c3d.force_plates().len(),
        "events": events.collect::<Value>(),
        "diagnostics": c3d.diagnostics().iter().map(json::diagnostic).collect::<Value>(),
    })
}

fn summarise(file: &Path, c3d: &C3d<'_>, seen: &SampleCounts, out: &mut impl Write) -> Result<()> {
    say!(out, "{}", file.display())?;
    write_format(c3d, out)?;
    write_columns(c3d, seen, out)?;
    let plates = c3d.force_plates();
    lines(out, "Force plates", (1..).zip(&plates).map(plate_line).collect())?;
    lines(out, "Events", c3d.events().iter().map(event_line).collect())?;

    let mut found = c3d.diagnostics();
    for of_plate in plates.iter().flatten().flat_map(ForcePlate::diagnostics) {
        if !found.contains(of_plate) {
            found.push(of_plate.clone());
        }
    }
    let (notes, warnings): (Vec<Diagnostic>, _) =
        found.into_iter().partition(|found| found.severity() == Severity::Note);
    let mut warnings = terminal::warning_lines(&warnings);
    warnings.extend(non_finite_warning(c3d, seen));
    if seen.zeros > 1 {
        warnings.push(format!(
            "{} marker positions are exactly 0, 0, 0, and count as seen; --zeros-as-gaps counts \
             them as gaps [{}]",
            seen.zeros,
            Code::ZeroPosition
        ));
    }
    lines(out, "Warnings", warnings)?;
    lines(out, "Notes", terminal::warning_lines(&notes))
}

fn non_finite_warning(c3d: &C3d<'_>, seen: &SampleCounts) -> Option<String> {
    let samples = c3d.layout().frames() * c3d.layout().analog_per_frame();
    let mut channels = Vec::new();
    for (index, (label, &count)) in channel_labels(c3d).iter().zip(&seen.non_finite).enumerate() {
        if count > 0 {
            channels.push(format!("{} ({count} of {samples})", label_or_index(index, label)));
        }
    }
    let code = Code::SamplesMissing;
    (!channels.is_empty()).then(|| {
        format!("channels have samples that are not a number: {} [{code}]", channels.join(", "))
    })
}

/// A point, channel or segment by its label, or by its index if the label is blank.
fn label_or_index(index: usize, label: &str) -> String {
    if label.is_empty() { format!("#{index}") } else { label.into() }
}

fn write_format(c3d: &C3d<'_>, out: &mut impl Write) -> io::Result<()> {
    let layout = c3d.layout();
    let parameters = c3d.parameters();
    let writer = writer(c3d).unwrap_or_else(|| "not recorded".into());
    // The software's name often starts with the company's, which gives "Vicon Vicon Nexus".
    let mut words: Vec<_> = writer.split(' ').collect();
    if words.get(1) == words.first() {
        words.remove(0);
    }
    say!(out, "  Writer      {}", words.join(" "))?;
    say!(
        out,
        "  Parameters  {} in {} groups",
        parameters.iter().count(),
        parameters.groups().count()
    )?;
    if c3d.header().is_none() {
        return say!(
            out,
            "  Format      {}, a parameter template without data",
            layout.processor()
        );
    }
    let (first, last) = layout.frame_numbers().into_inner();
    say!(out, "  Format      {}, {} storage", layout.processor(), layout.storage())?;
    say!(
        out,
        "  Frames      {} ({first} to {last}) at {} Hz",
        layout.frames(),
        layout.point_rate()
    )?;
    say!(out, "  Duration    {:.3} s, from {:.3} s", layout.duration(), layout.frame_time(0))
}

fn write_columns(c3d: &C3d<'_>, seen: &SampleCounts, out: &mut impl Write) -> Result<()> {
    let layout = c3d.layout();
    let with_unit =
        |name: String, unit: &str| if unit.is_empty() { name } else { format!("{name} ({unit})") };

    let points = c3d.points();
    let mut markers = Vec::new();
    let mut others = Vec::new();
    for (index, point) in points.iter().enumerate() {
        // Rounded down, so that only a marker without gaps shows 100.
        let percent = (seen.frames[index] * 1000 / layout.frames().max(1)) as f64 / 10.0;
        match point.kind() {
            PointKind::Marker => {
                markers.push(format!("{} {percent}%", label_or_index(index, point.label())))
            }
            kind => others.push(format!("{} ({kind})", label_or_index(index, point.label()))),
        }
    }
    let marker = points.iter().find(|point| point.kind() == PointKind::Marker);
    let title = with_unit("Markers".into(), marker.map_or("", |marker| marker.unit()));
    list(out, &format!("{title}: {}, and how complete each is", markers.len()), markers)?;
    list(out, &format!("Other points: {}", others.len()), others)?;

    let mut channels = Vec::new();
    for (index, channel) in c3d.channels().iter().enumerate() {
        channels.push(with_unit(label_or_index(index, channel.label()), channel.unit()));
    }
    let rate = layout.analog_rate();
    list(out, &format!("Analog channels at {rate} Hz: {}", channels.len()), channels)?;

    let mut segments = Vec::new();
    for (index, label) in c3d.rotation_labels().iter().enumerate() {
        segments.push(label_or_index(index, label));
    }
    list(out, &format!("Rotations: {}", segments.len()), segments)
}

fn plate_line((number, plate): (usize, &Result<ForcePlate>)) -> String {
    match plate {
        Ok(plate) => format!(
            "{number}: type {}, centred at {:.3?} {}",
            plate.type_number(),
            plate.centre(),
            plate.length_unit()
        ),
        Err(error) => format!("{number}: unusable: {}", error.message()),
    }
}

fn event_line(event: &Event) -> String {
    let frame = event.frame().map(|frame| format!("frame {frame}")).unwrap_or_default();
    let name = [event.context(), event.label()].join(" ");
    format!("{:8.3} s  {frame:12} {}", event.time(), name.trim())
}

/// Prints a title, and below it as many items to a line as fit.
fn list(out: &mut impl Write, title: &str, items: Vec<String>) -> Result<()> {
    let items: Vec<_> = items.iter().map(terminal::printable).collect();
    let width = items.iter().map(|item| item.chars().count() + 2).max().unwrap_or(1);
    let rows = items
        .chunks((LINE_WIDTH / width).max(1))
        .map(|row| row.iter().map(|item| format!("{item:width$}")).collect());
    lines(out, title, rows.collect())
}

/// Prints a title with its lines, or nothing if there are no lines.
fn lines(out: &mut impl Write, title: &str, lines: Vec<String>) -> Result<()> {
    if !lines.is_empty() {
        say!(out, "  {title}")?;
    }
    for line in lines {
        say!(out, "    {line}")?;
    }
    Ok(())
}
