"""Exports to other formats: tables, MAT-files, OpenSim's files, the plot and TOML."""

import pathlib
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ._arguments import Frames, Path, Pick, Picks, flattened, frame_bounds, picks, texts
from ._checks import checked_methods, whole
from ._reader import Reader
from ._report import InvalidError, NotFoundError, warn
from ._tables import data_frame
from ._values import Contact

if TYPE_CHECKING:
    import pandas

Plates = Iterable[int] | int | None


def _feet(trial: Reader, left: Picks, right: Picks) -> list[list[Pick]]:
    return [picks(foot, trial._layout()["points"]) or [] for foot in (left, right)]


def _plate_options(
    threshold: float | None,
    remove_baseline: bool,
    reverse_forces: bool,
    zeros_as_gaps: bool,
    plates: Plates = None,
) -> dict[str, Any]:
    """The options for reading plates and markers, under the native module's keys."""
    numbers = None if plates is None else [whole("a plate", one) for one in flattened((plates,))]
    return {
        "plates": numbers,
        "threshold": threshold,
        "remove_baseline": remove_baseline,
        "reverse_forces": reverse_forces,
        "zeros_as_gaps": zeros_as_gaps,
    }


@checked_methods
class Exporter(Reader):
    """The methods of `C3d` that export."""

    __slots__ = ()

    def _prepared_copy(
        self, subject: str | None, strip_prefix: bool, turn: dict[str, Any] | None = None
    ) -> Reader:
        """The trial to export: a copy with one subject, stripped prefixes or turned axes, or the
        trial itself if none of that is asked for."""
        if subject is None and not strip_prefix and not turn:
            return self
        changes: dict[str, Any] = {
            "units": None,
            "y_up": None,
            "forward": None,
            "first_frame": None,
            "prefix": None,
            "shift_events": 0.0,
            "rename": {},
            "subject": subject,
            "strip_prefix": strip_prefix,
        }
        return Reader(self._file.transformed_copy(changes | (turn or {})))

    def to_pandas(self, content: str = "points") -> "pandas.DataFrame":
        """`"points"`, `"analog"`, `"forces"` or `"events"` as a table that is indexed by time.

        Columns are by label and then axis, and `attrs["units"]` has each label's unit.
        """
        return data_frame(self, content)

    def export(
        self,
        content: str,
        path: Path,
        *,
        labels: Picks = None,
        frames: Frames = None,
        units: str | None = None,
        y_up: bool = False,
        vertical: str | None = None,
        forward: str | None = None,
        threshold: float | None = None,
        remove_baseline: bool = False,
        reverse_forces: bool = False,
        zeros_as_gaps: bool = False,
        format: str | None = None,
        bom: bool = False,
        subject: str | None = None,
        strip_prefix: bool = False,
    ) -> None:
        """Writes `"points"`, `"analog"`, `"rotations"`, `"events"` or `"forces"` as a table.

        `"trial"` writes all of them as a MAT-file, in the structures of ezc3d's `ezc3dRead`.

        `format`, or else the extension of `path`, is `csv`, `npy`, `trc`, `mot` or `mat`. `bom`
        makes Excel read a CSV file as UTF-8. The other options are those of `read`, `transform`
        and `force_plates`.
        """
        trial = self._prepared_copy(subject, strip_prefix)
        options = trial._axis_options(y_up, vertical, forward)
        options |= _plate_options(threshold, remove_baseline, reverse_forces, zeros_as_gaps)
        count_keys = {"points": "points", "analog": "channels", "rotations": "segments"}
        count = trial._layout()[count_keys[content]] if content in count_keys else None
        chosen = picks(labels, count)
        target = {"path": path, "format": format, "bom": bom}
        trial._file.export(target, content, (frame_bounds(frames), chosen), units, options)

    def export_opensim(
        self,
        folder: Path,
        name: str,
        *,
        vertical: str | None = None,
        forward: str | None = "auto",
        left: Picks = None,
        right: Picks = None,
        plates: Plates = None,
        bodies: tuple[str, str] = ("calcn_l", "calcn_r"),
        threshold: float | None = None,
        remove_baseline: bool = False,
        reverse_forces: bool = False,
        zeros_as_gaps: bool = False,
        subject: str | None = None,
    ) -> list[pathlib.Path]:
        """Writes `NAME.trc`, `NAME_grf.mot` and `NAME_loads.xml`, and gives their paths.

        `left` and `right` are the markers of each foot; common marker sets need neither.
        `plates` are the numbers of the force plates to use, from 1.
        """
        names = texts("bodies", bodies)
        if len(names) != 2:
            raise InvalidError(f"bodies are the left and the right one, not {bodies!r}")
        trial = self._prepared_copy(subject, False)
        vertical = trial._vertical_or_found(vertical)
        try:
            turn = trial._axis_options(True, vertical, forward)
        except NotFoundError as error:
            warn(f"{error}; the lab is not turned about its vertical")
            turn = trial._axis_options(True, vertical, None)
        options = turn | _plate_options(
            threshold, remove_baseline, reverse_forces, zeros_as_gaps, plates
        )
        return trial._file.export_opensim((folder, name), _feet(trial, left, right), names, options)

    def contacts(
        self,
        *,
        left: Picks = None,
        right: Picks = None,
        plates: Plates = None,
        threshold: float | None = None,
        remove_baseline: bool = False,
        reverse_forces: bool = False,
        subject: str | None = None,
    ) -> list[Contact]:
        """Each contact with a force plate, with its foot and whether it is clean.

        These are the contacts that `export_opensim` would find, and the options are the same.
        """
        trial = self._prepared_copy(subject, False)
        options = trial._axis_options(False, None, None)
        options |= _plate_options(threshold, remove_baseline, reverse_forces, True, plates)
        feet = _feet(trial, left, right)
        return [Contact(*fields) for fields in trial._file.contacts(feet, options)]

    def plot(
        self,
        path: Path,
        *,
        labels: Iterable[str] | None = None,
        frames: Frames = None,
        zeros_as_gaps: bool = False,
        y_up: bool = False,
        vertical: str | None = None,
        forward: str | None = None,
        subject: str | None = None,
        strip_prefix: bool = False,
        left: Picks = None,
        right: Picks = None,
        plates: Plates = None,
        threshold: float | None = None,
        remove_baseline: bool = False,
        reverse_forces: bool = False,
    ) -> None:
        """Draws the trial on one SVG sheet, with a view of the plates and the steps from above.

        The options are those of `export` and `contacts`.
        """
        trial = self._prepared_copy(subject, strip_prefix)
        turn = trial._axis_options(y_up, vertical, forward)
        if any(turn.values()):
            trial = Exporter(trial._file)._prepared_copy(None, False, turn)
        drawn = [] if labels is None else texts("labels", labels)
        options = trial._axis_options(False, None, None)
        options |= _plate_options(threshold, remove_baseline, reverse_forces, zeros_as_gaps, plates)
        trial._file.plot(path, frame_bounds(frames), drawn, _feet(trial, left, right), options)

    def dump(self, *only: str) -> str:
        """The parameters as TOML: all, or the groups and keys named."""
        return self._file.dump(texts("only", flattened(only)))
