"""The class `C3d`, with the methods that change a file. It inherits those that read or export."""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, BinaryIO, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import (
    Path,
    Pick,
    Picks,
    camera_masks,
    flat_arrays,
    flattened,
    floats,
    frame_bounds,
    picks,
    texts,
    with_flagged_gaps,
)
from ._checks import checked_methods
from ._exports import Exporter
from ._labelled_tables import is_table, placed_by_label
from ._losses import loss_warnings
from ._parameters import Parameters
from ._reader import file_of
from ._report import InvalidError, warn
from ._samples import array_shape
from ._study import Anonymiser
from ._values import Anonymised, Event, Rounding

Self = TypeVar("Self", bound="C3d")


@checked_methods
class C3d(Exporter):
    """A C3D file; see `open`, `build` and `import_tables`.

    Edits show at once, and reach the disk only with `save`. An edit that fails changes nothing,
    and an edit with side effects gives a warning. The arrays are read-only: change a copy and
    assign it.

    `force=True` lets an edit change locked parameters, which stay locked. Cropping, converting,
    merging, appending, and adding, removing or overwriting columns need no force.
    """

    # Without slots, a misspelt `c3d.point = ...` would be lost silently.
    __slots__ = ("_name",)

    def __init__(self, file: _native.File, name: str | None = None) -> None:
        super().__init__(file)
        self._name = name

    def __repr__(self) -> str:
        name = f" {self._name!r}" if self._name else ""
        try:
            return f"<C3d{name}: {self._summary()}>"
        except ValueError:
            return f"<C3d{name}: closed>"

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __copy__(self) -> "C3d":
        return C3d(self._file.copy(), self._name)

    def __deepcopy__(self, memo: object) -> "C3d":
        return self.__copy__()

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self.to_bytes(), self._name)

    def close(self) -> None:
        """Closes the file, without saving. Arrays that were read stay valid."""
        self._file.close()
        self._arrays = 0, {}

    def save(self, target: Path | BinaryIO) -> None:
        """Writes the file. A path is replaced atomically, and may be the one that was opened."""
        if hasattr(target, "write"):
            target.write(self.to_bytes())
        elif isinstance(target, str | os.PathLike):
            self._file.save(os.fsdecode(target))
        else:
            raise TypeError(f"expected a path or a binary file, not {type(target).__name__}")

    def to_bytes(self) -> bytes:
        """The bytes that `save` would write."""
        return self._file.to_bytes()

    @property
    def parameters(self) -> Parameters:
        """The parameters, by `GROUP:NAME`."""
        return Parameters(self._file)

    @property
    def points(self) -> NDArray[np.float32]:
        """`(frames, points, 3)` in the file's units, with NaN in gaps."""
        return self._array("points")

    @points.setter
    def points(self, values: ArrayLike) -> None:
        self.overwrite(points=values)

    @property
    def residuals(self) -> NDArray[np.float32]:
        """`(frames, points)`: the reconstruction error; 0 for a computed point, NaN in gaps."""
        return self._array("residuals")

    @residuals.setter
    def residuals(self, values: ArrayLike) -> None:
        self.overwrite(residuals=values)

    @property
    def cameras(self) -> NDArray[np.uint8]:
        """`(frames, points)`: the cameras that saw a point, camera 1 in the lowest bit."""
        return self._array("cameras")

    @cameras.setter
    def cameras(self, values: ArrayLike) -> None:
        self.overwrite(cameras=values)

    @property
    def analog(self) -> NDArray[np.float32]:
        """`(samples, channels)`, in each channel's unit."""
        return self._array("analog")

    @analog.setter
    def analog(self, values: ArrayLike) -> None:
        self.overwrite(analog=values)

    @property
    def rotations(self) -> NDArray[np.float32]:
        """`(samples, segments, 4, 4)` by row and column, with NaN in gaps."""
        return self._array("rotations")

    @rotations.setter
    def rotations(self, values: ArrayLike) -> None:
        self.overwrite(rotations=values)

    def overwrite(
        self,
        *,
        points: ArrayLike | None = None,
        residuals: ArrayLike | None = None,
        cameras: ArrayLike | None = None,
        analog: ArrayLike | None = None,
        rotations: ArrayLike | None = None,
        force: bool = False,
    ) -> Rounding:
        """Replaces samples, as `c3d.points = ...` does, and returns how much they were rounded.

        Only the samples that differ change in the file. A position that differs is marked as
        computed, with a residual of 0 and no cameras, unless `residuals` or `cameras` is given too.
        A negative residual makes a gap. NaN does too, with a warning if it replaces a value.

        Each array must be shaped like the property of the same name. `points` and `analog` may also
        be tables from `to_pandas`. A table's columns are matched by label, and the points or
        channels that it lacks keep their values.
        """
        if is_table(points):
            points = placed_by_label("points", points, self.point_labels, self.points)
        if is_table(analog):
            analog = placed_by_label("analog", analog, self.analog_labels, self.analog)
        asked = {"points": points, "residuals": residuals, "analog": analog, "rotations": rotations}
        layout = self._layout()
        given: dict[str, NDArray[Any]] = {
            name: floats(name, values, array_shape(name, layout))
            for name, values in asked.items()
            if values is not None
        }
        if cameras is not None:
            given["cameras"] = camera_masks(cameras, array_shape("cameras", layout))
        losses = loss_warnings(self, given)
        if "residuals" in given or "cameras" in given:
            given.setdefault("points", self.points)
            given.setdefault("cameras", self.cameras)
            given.setdefault("residuals", np.nan_to_num(self.residuals))
            given["points"] = with_flagged_gaps(given["points"], given["residuals"])
        rounding = Rounding(*self._file.overwrite(flat_arrays(**given), force, False))
        for loss in losses:
            warn(loss, self._name)
        return rounding

    def add_point(
        self,
        label: str,
        positions: ArrayLike,
        *,
        kind: str = "marker",
        unit: str = "",
        description: str = "",
        force: bool = False,
    ) -> Rounding:
        """Adds a point. `positions` is shaped `(frames, 3)`.

        `kind` is `"marker"`, `"angle"`, `"force"`, `"moment"`, `"power"` or `"scalar"`.
        """
        flat = floats("positions", positions, (len(self.frames), 3)).ravel()
        column = [label, description, unit, kind]
        return Rounding(*self._file.add_column(True, column, flat, force))

    def add_channel(
        self,
        label: str,
        values: ArrayLike,
        *,
        unit: str = "",
        description: str = "",
        force: bool = False,
    ) -> Rounding:
        """Adds an analog channel, shaped `(samples,)`."""
        flat = floats("values", values, (None,))
        column = [label, description, unit, ""]
        return Rounding(*self._file.add_column(False, column, flat, force))

    def rename_point(self, point: Pick, label: str, *, force: bool = False) -> None:
        """Gives a point another label, in every list that names it."""
        self._file.rename_column(True, point, label, force)

    def rename_channel(self, channel: Pick, label: str, *, force: bool = False) -> None:
        """Gives a channel another label."""
        self._file.rename_column(False, channel, label, force)

    def remove_points(self, *points: Picks, force: bool = False) -> None:
        """Removes points, by label, index or mask."""
        chosen = picks(flattened(points), self._layout()["points"])
        self._file.remove_columns(True, chosen or [], force)

    def remove_channels(self, *channels: Picks, force: bool = False) -> None:
        """Removes channels, by label, index or mask. A force plate's channels are refused."""
        chosen = picks(flattened(channels), self._layout()["channels"])
        self._file.remove_columns(False, chosen or [], force)

    def add_event(
        self,
        time: float,
        label: str,
        *,
        context: str = "",
        subject: str = "",
        description: str = "",
        force: bool = False,
    ) -> None:
        """Adds an event at `time` seconds."""
        self._file.add_event(time, [label, context, subject, description], force)

    def remove_events(self, unwanted: Callable[[Event], bool], *, force: bool = False) -> int:
        """Removes the events for which `unwanted` is true, and returns their number."""
        indexes = [index for index, event in enumerate(self.events) if unwanted(event)]
        return self._file.remove_events(indexes, force)

    def crop(
        self, first: int | None = None, last: int | None = None, *, force: bool = False
    ) -> None:
        """Keeps the frames numbered `first` to `last`, both included. Their times do not change."""
        self._file.crop(frame_bounds((first, last)), force)

    def convert(self, *, processor: str | None = None, storage: str | None = None) -> Rounding:
        """Changes `processor`, `storage` or both.

        Going to integers rounds: the result's `kinds` has the error of each kind of point, and an
        error above 0.1% of a point's largest value is a warning.
        """
        storage = "integer" if storage == "int" else storage or self.storage
        return Rounding(*self._file.convert(processor or self.processor, storage))

    def transform(
        self,
        *,
        units: str | None = None,
        y_up: bool = False,
        vertical: str | None = None,
        forward: str | None = None,
        first_frame: int | None = None,
        shift_events: float = 0.0,
        subject: str | None = None,
        strip_prefix: bool = False,
        prefix: str | None = None,
        rename: Mapping[str, str] | None = None,
        force: bool = False,
    ) -> None:
        """Changes the length unit, the axes, the times or the labels, throughout the file.

        `y_up` turns the lab so that Y is up. `vertical` names the axis that is up now, such as
        `"z"`; without it, the plates and markers decide. `forward` is the axis that becomes +X, or
        `"auto"` for the direction in which the subject moves. `subject` keeps only that subject.
        """
        try:
            pairs = dict({} if rename is None else rename)
        except ValueError:
            raise InvalidError("rename must map old labels to new ones") from None
        labels = zip(texts("rename", pairs), texts("rename", pairs.values()), strict=True)
        changes = self._axis_options(y_up, vertical, forward) | {
            "units": units,
            "first_frame": first_frame,
            "shift_events": shift_events,
            "subject": subject,
            "strip_prefix": strip_prefix,
            "prefix": prefix,
            "rename": dict(labels),
        }
        self._file.transform(changes, force)

    def merge(self, other: "C3d | Path", *, force: bool = False) -> None:
        """Adds the points, channels and events of a recording of the same time."""
        self._file.merge(file_of(other), False, force)

    def append(self, other: "C3d | Path", *, force: bool = False) -> None:
        """Adds the frames and events of a recording with the same columns, after the last."""
        self._file.merge(file_of(other), True, force)

    def apply(self, source: Path, *, only: Iterable[str] = (), force: bool = False) -> list[str]:
        """Copies the parameters of a TOML file, a template or a trial, and lists the changes."""
        return self._file.apply(source, texts("only", only), force)

    def anonymise(
        self, name: str | Anonymiser | None = None, *, also: Iterable[str] = ()
    ) -> Anonymised:
        """Removes what identifies the subjects, and the words of `also` wherever they stand.

        `name` is the main subject's new name, or the `Anonymiser` of a whole study.
        """
        if not isinstance(name, Anonymiser):
            name = Anonymiser([self], name=name, also=also)
        elif texts("also", also):
            raise InvalidError("give `also` to the Anonymiser, so that it holds for every file")
        return name._anonymise(self._file)

    def repair(self) -> list[str]:
        """Mends the damage that can be mended without a guess, and lists the changes."""
        return self._file.repair()


def _unpickled(content: bytes, name: str | None) -> C3d:
    return C3d(_native.open_bytes(content), name)
