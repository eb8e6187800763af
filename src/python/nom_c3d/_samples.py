"""The arrays, labels and times of a range of frames."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# Indexes into the native `columns()`, as in `columns()[POINTS][7][LABEL]`.
POINTS, CHANNELS, SEGMENTS = range(3)
LABEL, DESCRIPTION, UNIT, KIND = range(4)


def array_shape(name: str, layout: dict[str, Any]) -> tuple[int, ...]:
    frames = layout["frames"]
    return {
        "points": (frames, layout["points"], 3),
        "analog": (frames * layout["analog_per_frame"], layout["channels"]),
        "rotations": (frames * layout["rotations_per_frame"], layout["segments"], 4, 4),
    }.get(name, (frames, layout["points"]))


def shaped(name: str, read: dict[str, Any]) -> NDArray[Any]:
    """The flat array `name` from the native `read`, reshaped. It is read-only, because a write
    into it would not reach the file."""
    flat: NDArray[Any] = read[name]
    flat.flags.writeable = False
    return flat.reshape(array_shape(name, read["layout"]))


class Labelled:
    """The properties that `C3d` and `Samples` share: labels, rates and times.

    Each list is the program's own copy, so changing it changes no file.
    """

    __slots__ = ()

    def _layout(self) -> dict[str, Any]:
        raise NotImplementedError

    def _columns(self) -> list[list[list[str]]]:
        raise NotImplementedError

    def _texts(self, columns: int, field: int) -> list[str]:
        return [column[field] for column in self._columns()[columns]]

    def _times(self, per_frame: str | None) -> NDArray[np.float64]:
        layout = self._layout()
        ratio = layout[per_frame] if per_frame else 1
        steps = np.arange(layout["frames"] * ratio, dtype=np.float64)
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.asarray(layout["start_time"] + steps / (layout["point_rate"] * ratio))

    def _summary(self) -> str:
        layout = self._layout()
        return (
            f"{layout['frames']} frames from {layout['first_frame']} at {layout['point_rate']:g} Hz"
            f", {layout['points']} points, {layout['channels']} channels"
            + (f", {layout['segments']} segments" if layout["segments"] else "")
        )

    @property
    def frames(self) -> range:
        """The numbers of the frames in the recording."""
        layout = self._layout()
        return range(layout["first_frame"], layout["first_frame"] + layout["frames"])

    @property
    def point_rate(self) -> float:
        """The frame rate in Hz."""
        return float(self._layout()["point_rate"])

    @property
    def analog_rate(self) -> float:
        """The rate of the analog samples in Hz."""
        return self.point_rate * int(self._layout()["analog_per_frame"])

    @property
    def rotation_rate(self) -> float:
        """The rate of the rotation samples in Hz."""
        return self.point_rate * int(self._layout()["rotations_per_frame"])

    @property
    def point_times(self) -> NDArray[np.float64]:
        """The time of each frame in seconds, on the clock of the events."""
        return self._times(None)

    @property
    def analog_times(self) -> NDArray[np.float64]:
        """The time of each analog sample."""
        return self._times("analog_per_frame")

    @property
    def rotation_times(self) -> NDArray[np.float64]:
        """The time of each rotation sample."""
        return self._times("rotations_per_frame")

    @property
    def point_labels(self) -> list[str]:
        """The label of each point. In real files they can be blank or repeated."""
        return self._texts(POINTS, LABEL)

    @property
    def point_units(self) -> list[str]:
        """The unit of each point."""
        return self._texts(POINTS, UNIT)

    @property
    def point_kinds(self) -> list[str]:
        """For each point: marker, angle, force, moment, power or scalar."""
        return self._texts(POINTS, KIND)

    @property
    def analog_labels(self) -> list[str]:
        """The label of each channel."""
        return self._texts(CHANNELS, LABEL)

    @property
    def analog_units(self) -> list[str]:
        """The unit of each channel."""
        return self._texts(CHANNELS, UNIT)

    @property
    def rotation_labels(self) -> list[str]:
        """The label of each segment."""
        return self._texts(SEGMENTS, LABEL)


class Samples(Labelled):
    """What `C3d.read` and `C3d.blocks` give: read-only arrays, shaped as those of `C3d`."""

    __slots__ = ("_read",)

    def __init__(self, read: dict[str, Any]) -> None:
        self._read = read

    def __reduce__(self) -> tuple[Any, ...]:
        return Samples, (self._read,)

    def _layout(self) -> dict[str, Any]:
        return dict(self._read["layout"])

    def _columns(self) -> list[list[list[str]]]:
        return list(self._read["columns"])

    def __repr__(self) -> str:
        return f"<Samples: {self._summary()}>"

    @property
    def points(self) -> NDArray[np.float32]:
        """See `C3d.points`."""
        return shaped("points", self._read)

    @property
    def residuals(self) -> NDArray[np.float32]:
        """See `C3d.residuals`."""
        return shaped("residuals", self._read)

    @property
    def cameras(self) -> NDArray[np.uint8]:
        """See `C3d.cameras`."""
        return shaped("cameras", self._read)

    @property
    def analog(self) -> NDArray[np.float32]:
        """See `C3d.analog`."""
        return shaped("analog", self._read)

    @property
    def rotations(self) -> NDArray[np.float32]:
        """See `C3d.rotations`."""
        return shaped("rotations", self._read)
