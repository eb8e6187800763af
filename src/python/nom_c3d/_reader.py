"""The base class of `C3d`, with the methods that only read."""

import os
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arguments import Frames, Path, Pick, Picks, frame_bounds, picks
from ._checks import checked_methods
from ._report import Diagnostic, InvalidError, with_advice
from ._samples import Labelled, Samples, shaped
from ._values import Difference, Event, ForcePlate

Chosen = tuple[list[Pick] | None, list[Pick] | None, list[Pick] | None]


@checked_methods
class Reader(Labelled):
    """The methods of `C3d` that read."""

    __slots__ = ("_arrays", "_file")

    def __init__(self, file: _native.File) -> None:
        self._file = file
        # A cache: the file's revision, which each edit increases, and the arrays read at it.
        self._arrays: tuple[int, dict[str, NDArray[Any]]] = 0, {}

    def _layout(self) -> dict[str, Any]:
        return self._file.layout()

    def _columns(self) -> list[list[list[str]]]:
        return self._file.columns()

    def _picks(self, points: Picks, channels: Picks, segments: Picks) -> Chosen:
        layout = self._layout()
        return (
            picks(points, layout["points"]),
            picks(channels, layout["channels"]),
            picks(segments, layout["segments"]),
        )

    def _array(self, name: str) -> NDArray[Any]:
        revision, arrays = self._arrays
        if revision != (current := self._file.revision()):
            arrays = {}
            self._arrays = current, arrays
        if name not in arrays:
            is_quality = name in ("residuals", "cameras")
            chosen: Chosen
            if is_quality:
                names, chosen = ["residuals", "cameras"], (None, [], [])
            else:
                # Each frame stores its points, channels and rotations together, so read them all.
                names, chosen = ["points", "analog", "rotations"], (None, None, None)
            read = self._file.read((None, None), chosen, False, is_quality)
            arrays.update({name: shaped(name, read) for name in names})
        return arrays[name]

    @property
    def processor(self) -> str:
        """The number format: `"intel"`, `"dec"` or `"mips"`."""
        return str(self._layout()["processor"])

    @property
    def storage(self) -> str:
        """How samples are stored: `"float"` or `"integer"`."""
        return str(self._layout()["storage"])

    @property
    def events(self) -> tuple[Event, ...]:
        """The events of the header and of the `EVENT` group, in order of time."""
        return tuple(Event(*fields) for fields in self._file.events())

    def read(
        self,
        frames: Frames = None,
        *,
        points: Picks = None,
        channels: Picks = None,
        segments: Picks = None,
        zeros_as_gaps: bool = False,
    ) -> Samples:
        """Reads some frames, or some columns, without the rest.

        `frames` is `(first, last)` in frame numbers, both included, or a `range` of them. Columns
        are labels, indexes or a mask: `None` is all of that kind, and `[]` none. `zeros_as_gaps`
        takes a marker at exactly 0, 0, 0 for a gap.
        """
        chosen = self._picks(points, channels, segments)
        return Samples(self._file.read(frame_bounds(frames), chosen, zeros_as_gaps, True))

    def blocks(
        self,
        size: int = 1000,
        *,
        points: Picks = None,
        channels: Picks = None,
        segments: Picks = None,
        zeros_as_gaps: bool = False,
    ) -> Iterator[Samples]:
        """Reads the whole file as `read` does, but `size` frames at a time, in constant memory."""
        if size < 1:
            raise InvalidError(f"a block needs at least one frame, not {size}")
        file, frames = self._file.copy(), self.frames
        chosen = self._picks(points, channels, segments)
        runs = (frames[start : start + size] for start in range(0, len(frames), size))
        return (Samples(file.read(frame_bounds(run), chosen, zeros_as_gaps, True)) for run in runs)

    def force_plates(
        self,
        *,
        threshold: float | None = None,
        remove_baseline: bool = False,
        reverse_forces: bool = False,
    ) -> list[ForcePlate]:
        """Each plate with its reactions. Below `threshold` newtons it counts as not loaded.

        A plate that cannot be computed is left out, with a warning, so tell the plates apart by
        their `number`. If the file has plates and none can be computed, that is an error.
        """
        plates = []
        for fields in self._file.plates(threshold, remove_baseline, reverse_forces, True):
            if fields is None:
                continue
            fields["corners"] = np.array(fields["corners"])
            reactions = fields.pop("reactions")
            reactions.flags.writeable = fields["corners"].flags.writeable = False
            names = ("force", "moment", "centre_of_pressure", "free_moment")
            vectors = dict(zip(names, reactions.reshape(-1, 4, 3).swapaxes(0, 1), strict=True))
            plates.append(ForcePlate(**fields, **vectors))
        return plates

    def vertical(self) -> str:
        """The axis that points up, such as `"+Z"`, as the plates and the markers show it."""
        return self._file.vertical()

    def check(self) -> list[Diagnostic]:
        """Lists every departure from the format, and values that are physically doubtful."""
        return self._file.check()

    def diff(self, other: "Reader | Path", tolerance: float = 0.0) -> list[Difference]:
        """How `other` differs in meaning. Samples within `tolerance` count as equal."""
        return [Difference(*fields) for fields in self._file.diff(file_of(other), tolerance)]

    def _vertical_or_found(self, vertical: str | None) -> str:
        with with_advice("give vertical="):
            return vertical or self.vertical()

    def _axis_options(
        self, y_up: bool, vertical: str | None, forward: str | None
    ) -> dict[str, Any]:
        """The native options `y_up` and `forward`. An axis that is not given is inferred."""
        if not (y_up or forward):
            if vertical:
                raise InvalidError("vertical is only of use with y_up or forward")
            return {"y_up": None, "forward": None}
        vertical = self._vertical_or_found(vertical)
        if forward == "auto":
            with with_advice("give an axis as forward="):
                forward = self._file.forward(vertical)
        axes = None if forward is None else (vertical, forward)
        return {"y_up": vertical if y_up else None, "forward": axes}


def file_of(source: Reader | Path) -> _native.File:
    """The native file of a `C3d`. A path is opened."""
    if isinstance(source, Reader):
        return source._file
    if not isinstance(source, str | os.PathLike):
        raise TypeError(f"expected a C3d or a path, not {type(source).__name__}")
    file = _native.open_path(os.fsdecode(source), False)
    file.warn_of_damage()
    return file
