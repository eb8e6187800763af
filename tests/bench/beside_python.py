"""The command and the Python package beside Polars, sqzc3d and ezc3d, in one run.

It needs the package, installed from a release build, and `tests/bench/requirements.txt`.
"""

import itertools
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

import ezc3d
import numpy
import polars

import nom_c3d
from nom_c3d import ezc3d as our_ezc3d

HERE = Path(__file__).resolve().parent
CORPUS = Path(os.environ.get("C3D_CORPUS", HERE.parents[2] / "shared" / "corpus"))
TOOL = [sys.executable, "-m", "nom_c3d"]
PEAK = "open('/proc/self/status').read()"


def output(*command: object) -> str:
    return subprocess.run(
        list(map(str, command)), check=True, capture_output=True, text=True
    ).stdout


def medians(*works: Callable[[], object], runs: int = 5) -> list[float]:
    """The works run in turn, so that a machine whose speed drifts does not bend their ratios."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(runs):
        for work, own in zip(works, times, strict=True):
            start = time.perf_counter()
            work()
            own.append(time.perf_counter() - start)
    return [statistics.median(own) for own in times]


def row(work: str, ours: float, rival: str, theirs: float) -> None:
    print(
        f"| {work} | {ours * 1e3:.0f} ms | {ours / theirs:.2f} x {rival} ({theirs * 1e3:.0f} ms) |"
    )


def sync(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def megabytes(status: str, field: str = "VmHWM:") -> float:
    return int(status.split(field)[1].split()[0]) * 1024 / 1e6


def in_new_process(imports: str, work: str) -> tuple[float, float]:
    """Seconds, and the MB by which the peak exceeds what the imports took."""
    script = (
        f"import time, numpy; {imports}; before = {PEAK}; start = time.perf_counter(); {work}; "
        f"print(time.perf_counter() - start, before, '---', {PEAK})"
    )
    before, after = output(sys.executable, "-c", script).split("---")
    return float(before.split()[0]), megabytes(after) - megabytes(before, "VmRSS:")


def into_arrays(bench: str, large: Path) -> None:
    works = [
        ("import nom_c3d", f"c = nom_c3d.open({str(large)!r}); c.points, c.analog; del c"),
        ("import sqzc3d", f"c = sqzc3d.read({str(large)!r}); c.points, c.analogs; del c"),
    ]
    runs = []
    for _ in range(11):
        crate = output(bench, "--peak-memory", "read", large)
        runs.append(
            [(float(crate.split()[0]), megabytes(crate)), *(in_new_process(*w) for w in works)]
        )
    own, ours, theirs = (
        [statistics.median(run[who][what] for run in runs) for what in (0, 1)] for who in range(3)
    )
    row(f"Into arrays, {ours[1]:.0f} MB", ours[0], f"the crate, {own[1]:.0f} MB", own[0])
    row("Into arrays", ours[0], "sqzc3d", theirs[0])


def through_ezc3d(large: Path) -> None:
    def both(path: Path, runs: int) -> list[float]:
        return medians(partial(our_ezc3d.c3d, path), partial(ezc3d.c3d, str(path)), runs=runs)

    ours, theirs = both(large, 3)
    row("ezc3d's interface", ours, "ezc3d", theirs)
    if CORPUS.exists():
        trials = [
            CORPUS / name
            for name, right in json.loads((CORPUS / "expected.json").read_text()).items()
            if "ezc3d" in right.get("same_values_in", [])
            and 3e5 <= (CORPUS / name).stat().st_size <= 4e6
        ]
        ratio = statistics.median(theirs / ours for ours, theirs in (both(t, 3) for t in trials))
        print(f"| The same, median of {len(trials)} real trials | | {ratio:.1f} x faster |")


def text(large: Path) -> None:
    c3d, sheet, other = nom_c3d.open(large), large.with_suffix(".csv"), large.parent / "other.csv"
    c3d.export("points", sheet)
    narrowed = polars.exclude("frame", "time (s)").cast(polars.Float32)
    table = polars.read_csv(sheet, infer_schema_length=None).with_columns(narrowed)

    def write_with_polars() -> None:
        table.write_csv(other)
        sync(other)

    csv, theirs, trc, mot = medians(
        partial(c3d.export, "points", sheet),
        write_with_polars,
        partial(c3d.export, "points", large.with_suffix(".trc")),
        partial(c3d.export, "analog", large.with_suffix(".mot")),
        runs=7,
    )
    row(f"Export {sheet.stat().st_size / 1e6:.0f} MB of CSV", csv, "Polars", theirs)
    row("TRC", trc, "CSV", csv)
    # Gaps are not printed, and times and frame numbers are.
    in_mot = c3d.analog.size + len(c3d.analog)
    in_csv = numpy.isfinite(c3d.points).sum() + 2 * len(c3d.points)
    row("MOT", mot, "CSV for as many numbers", csv * in_mot / in_csv)

    ours, theirs = medians(partial(nom_c3d.import_tables, sheet), partial(polars.read_csv, sheet))
    row("Import that CSV", ours, "Polars", theirs)


def many_files(large: Path) -> None:
    study, settings = large.parent / "study", large.parent / "lab.toml"
    settings.write_text("[SUBJECT]\nMASS = 71.5\n")
    study.mkdir()
    trial = nom_c3d.open(large)
    trial.crop(1, 312)
    for number in range(1000):
        (study / f"{number}.c3d").write_bytes(trial.to_bytes())

    def synced_copies() -> None:
        (large.parent / "copies").mkdir(exist_ok=True)
        for path in study.iterdir():
            sync(Path(shutil.copy(path, large.parent / "copies")))

    command = [*TOOL, "apply", study, "--from", settings, "--out-dir", large.parent / "applied"]
    ours, theirs = medians(partial(output, *command), synced_copies, runs=3)
    row("`apply` to 1,000 trials of 1 MB", ours, "synced copies", theirs)


def checking(folder: Path) -> None:
    """620 copies of the corpus's real trials, with the binary of `cargo build --release`."""
    names = json.loads((CORPUS / "expected.json").read_text())
    trials = [CORPUS / name for name in names if not name.startswith("cases/")]
    trials = [path for path in trials if 3e5 <= path.stat().st_size <= 4e6]
    copies = [folder / f"{number}.c3d" for number in range(620)]
    for trial, copy in zip(itertools.cycle(trials), copies, strict=False):
        shutil.copy(trial, copy)
    build = ["build", "--release", "--message-format=json", "--manifest-path"]
    binary = built_by(*build, HERE.parents[1] / "Cargo.toml")
    quietly = partial(subprocess.run, stdout=subprocess.DEVNULL)
    ours, theirs = medians(
        partial(quietly, [binary, "check", *copies]), partial(quietly, ["cat", *copies]), runs=15
    )
    row("`check` of 620 real trials", ours, "cat", theirs)


def starting() -> None:
    script = Path(sys.executable).with_name("c3dtool")
    ours, bare = medians(
        partial(output, script, "--version"), partial(output, sys.executable, "-c", "pass"), runs=31
    )
    row("Starting the package's `c3dtool`", ours, "`python -c pass`", bare)


def built_by(*arguments: object) -> str:
    built = [
        json.loads(line).get("executable") for line in output("cargo", *arguments).splitlines()
    ]
    return str(next(filter(None, reversed(built))))


def main() -> None:
    warnings.simplefilter("ignore")
    build = ["bench", "--no-run", "--message-format=json", "--manifest-path", HERE / "Cargo.toml"]
    bench = built_by(*build)
    with tempfile.TemporaryDirectory(dir=Path(bench).parent) as folder:
        large = Path(output(bench, "--make-large", folder).strip())
        print("| Work | Median | Compared |\n|---|---|---|")
        into_arrays(bench, large)
        text(large)
        many_files(large)
        through_ezc3d(large)
        starting()
        if CORPUS.exists():
            checking(Path(folder))


if __name__ == "__main__":
    main()
