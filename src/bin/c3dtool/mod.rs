//! The `c3dtool` command. This file lists the commands and runs one. The Python package includes
//! this file as a module, which is why it is separate from `main.rs`.
//!
//! Each command has a file that declares its arguments and calls the library. Read `crop.rs` first,
//! as the shortest example, and then `arguments.rs`. Commands that take many files run through
//! `many.rs`, which uses `search.rs`, `claims.rs` and `parallel.rs`. `terminal.rs` and `json.rs`
//! print, and `advice.rs` adds flags to the library's messages.

mod advice;
mod anonymise;
mod apply;
pub mod arguments;
mod check;
mod claims;
mod columns;
mod convert;
mod crop;
mod diff;
mod dump;
mod events;
mod explain;
mod export;
mod get;
mod import;
mod info;
mod interrupt;
mod json;
mod lab;
mod many;
mod merge;
mod opensim;
mod parallel;
mod params;
mod plot;
mod records;
mod repair;
mod search;
mod set;
mod terminal;
mod transform;

use std::ffi::OsString;
use std::io::{self, BufWriter, Write};

use clap::{CommandFactory, Parser};
use nom_c3d::Result;

const HELP: &str = concat!(
    "{about}\n\n{usage-heading} {usage}\n\nCommands by task:\n",
    "  Look         info, params, get, explain, plot\n",
    "  Parameters   set, remove, rename, describe, lock, unlock\n",
    "  A study      dump, apply, anonymise\n",
    "  A trial      convert, crop, transform, merge, rename-point, rename-channel,\n",
    "               drop-points, drop-channels, add-event, remove-events\n",
    "  Exchange     import, export, opensim\n",
    "  Quality      check, repair, diff\n",
    "\n{all-args}{after-help}",
);

const FOOTER: &str = concat!(
    "Exit status:\n",
    "  0    The command did its work, perhaps with warnings\n",
    "  1    A file could not be read, an edit was refused, check found an error,\n",
    "       or diff found a difference\n",
    "  2    The command line was wrong\n",
    "  130  The command was interrupted with Ctrl-C\n",
    "\nEach command's --help has an example.",
);

/// Read, edit, check and export C3D motion capture files, changing nothing but what is asked for
#[derive(Parser)]
#[command(name = "c3dtool", version, help_template = HELP)]
#[command(after_help = FOOTER)]
enum Command {
    Info(info::Info),
    Params(params::Params),
    Get(get::Get),
    Explain(explain::Explain),
    Plot(plot::Plot),
    Set(set::Set),
    Remove(records::Remove),
    Rename(records::Rename),
    Describe(records::Describe),
    /// Lock a parameter or group, so that changing it needs --force
    #[command(after_help = "Example:\n  c3dtool lock walk.c3d SUBJECT:MASS -o locked.c3d")]
    Lock(records::Target),
    /// Unlock a parameter or group
    #[command(after_help = "Example:\n  c3dtool unlock walk.c3d ANALOG:BITS -o unlocked.c3d")]
    Unlock(records::Target),
    Dump(dump::Dump),
    Apply(apply::Apply),
    #[command(visible_alias = "anonymize")]
    Anonymise(anonymise::Anonymise),
    Convert(convert::Convert),
    Crop(crop::Crop),
    Transform(transform::Transform),
    Merge(merge::Merge),
    /// Change the label of a point
    #[command(
        after_help = "Example:\n  c3dtool rename-point walk.c3d LHEE LeftHeel -o renamed.c3d"
    )]
    RenamePoint(columns::Relabel),
    /// Change the label of an analog channel
    #[command(after_help = "Example:\n  c3dtool rename-channel walk.c3d EMG Soleus -o renamed.c3d")]
    RenameChannel(columns::Relabel),
    /// Remove points, with their samples and labels
    #[command(after_help = "Example:\n  c3dtool drop-points walk.c3d LTOE RTOE -o fewer.c3d")]
    DropPoints(columns::Drop),
    /// Remove analog channels; a channel that a force plate uses is refused
    #[command(after_help = "Example:\n  c3dtool drop-channels walk.c3d EMG -o fewer.c3d")]
    DropChannels(columns::Drop),
    AddEvent(events::AddEvent),
    RemoveEvents(events::RemoveEvents),
    Import(import::Import),
    Export(export::Export),
    Opensim(opensim::Opensim),
    Check(check::Check),
    Repair(repair::Repair),
    Diff(diff::Diff),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  c3dtool completions bash")]
    Completions {
        /// The shell that will load the script
        shell: clap_complete::Shell,
    },
}

/// The outcome of a command that ran to its end. `Fail` gives the exit status 1, as when `diff`
/// finds a difference.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Pass,
    Fail,
}

impl Command {
    fn run(self, out: &mut impl Write) -> Result<Verdict> {
        match self {
            Self::Info(info) => return info.run(out),
            Self::Check(check) => return check.run(out),
            Self::Diff(diff) => return diff.run(out),
            Self::Apply(apply) => return apply.run(out),
            Self::Transform(transform) => return transform.run(out),
            Self::Anonymise(anonymise) => return anonymise.run(out),
            Self::Convert(convert) => return convert.run(out),
            Self::Repair(repair) => return repair.run(out),
            Self::Opensim(opensim) => return opensim.run(out),
            Self::Params(params) => params.run(out),
            Self::Get(get) => get.run(out),
            Self::Set(set) => set.run(),
            Self::Remove(remove) => remove.run(),
            Self::Rename(rename) => rename.run(),
            Self::Describe(describe) => describe.run(),
            Self::Lock(target) => target.lock(),
            Self::Unlock(target) => target.unlock(),
            Self::Explain(explain) => explain.run(out),
            Self::Export(export) => export.run(out),
            Self::Plot(plot) => plot.run(),
            Self::Dump(dump) => dump.run(out),
            Self::Import(import) => import.run(),
            Self::Merge(merge) => merge.run(),
            Self::Crop(crop) => crop.run(),
            Self::RenamePoint(relabel) => relabel.point(),
            Self::RenameChannel(relabel) => relabel.channel(),
            Self::DropPoints(drop) => drop.points(),
            Self::DropChannels(drop) => drop.channels(),
            Self::AddEvent(add) => add.run(),
            Self::RemoveEvents(remove) => remove.run(out),
            Self::Completions { shell } => {
                // clap_complete panics if a write fails, so it writes to memory first.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "c3dtool", &mut script);
                Ok(out.write_all(&script)?)
            }
        }?;
        Ok(Verdict::Pass)
    }
}

/// Runs the command line, and gives the exit status. An interrupted run ends the process instead.
pub fn run(arguments: impl Iterator<Item = OsString>) -> u8 {
    let command = Command::parse_from(set::mark_negative_values(arguments));
    // If standard output is closed early, as by `| head`, an export stops. Other commands go on,
    // because they may still have files to save and an exit status to work out.
    let ignores_closed_pipe = !matches!(command, Command::Export(_));
    let mut out = BufWriter::new(terminal::Stdout { ignores_closed_pipe });
    let outcome = command.run(&mut out);
    let flushed = out.flush();
    let status = match outcome.and_then(|verdict| Ok(flushed.map(|()| verdict)?)) {
        Ok(Verdict::Pass) => 0,
        Ok(Verdict::Fail) => 1,
        Err(error)
            if error.io_error().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) =>
        {
            0
        }
        Err(error) => {
            terminal::note("error", error);
            1
        }
    };
    let Some(interrupted) = interrupt::status() else { return status };
    terminal::note(
        "error",
        "interrupted; the files that were being saved were finished, and no others were started",
    );
    interrupt::die_of_the_signal();
    interrupted
}
