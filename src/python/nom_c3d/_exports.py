"""What an open file can be written out as, other than C3D."""

import pathlib
from collections.abc import Iterable

from ._arguments import Frames, Path, Picks, frame_bounds, listed, picks
from ._reader import Reader
from ._report import NotFoundError, warn


class Exporter(Reader):
    """The exporting half of `C3d`."""

    __slots__ = ()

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
    ) -> None:
        """Writes `"points"`, `"analog"`, `"rotations"`, `"events"` or `"forces"` as a table.

        The extension of `path` chooses the format: `.csv`, `.npy`, `.trc` or `.mot`. The options
        are those of `read`, `transform` and `force_plates`.
        """
        options = self._turn(y_up, vertical, forward) | {
            "threshold": threshold,
            "remove_baseline": remove_baseline,
            "reverse_forces": reverse_forces,
            "zeros_as_gaps": zeros_as_gaps,
        }
        self._file.export(path, content, (frame_bounds(frames), picks(labels)), units, options)

    def export_opensim(
        self,
        folder: Path,
        name: str,
        *,
        vertical: str | None = None,
        forward: str | None = "auto",
        left: Picks = None,
        right: Picks = None,
        bodies: tuple[str, str] = ("calcn_l", "calcn_r"),
        threshold: float | None = None,
        remove_baseline: bool = False,
        reverse_forces: bool = False,
        zeros_as_gaps: bool = False,
    ) -> list[pathlib.Path]:
        """Writes `NAME.trc`, `NAME_grf.mot` and `NAME_loads.xml`, and gives their paths.

        `left` and `right` are the markers of the feet, where their labels do not show it.
        """
        vertical = vertical or self.vertical()
        try:
            turn = self._turn(True, vertical, forward)
        except NotFoundError as error:
            warn(f"{error}; the lab is not turned about its vertical")
            turn = self._turn(True, vertical, None)
        options = turn | {
            "threshold": threshold,
            "remove_baseline": remove_baseline,
            "reverse_forces": reverse_forces,
            "zeros_as_gaps": zeros_as_gaps,
        }
        feet = [picks(left) or [], picks(right) or []]
        return self._file.export_opensim((folder, name), feet, bodies, options)

    def plot(
        self, path: Path, *, labels: Iterable[str] | None = None, frames: Frames = None
    ) -> None:
        """Draws the trial on one SVG sheet."""
        self._file.plot(path, frame_bounds(frames), None if labels is None else listed(labels))

    def dump(self, *only: str) -> str:
        """The parameters as TOML: all, or the groups and keys named."""
        return self._file.dump(list(only))
