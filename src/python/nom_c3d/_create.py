"""The ways to get a `C3d`."""

import os
from collections.abc import Iterable
from typing import BinaryIO

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import Path, camera_masks, flat_arrays, floats, listed
from ._c3d import C3d
from ._report import InvalidError


def open(source: Path | bytes | bytearray | memoryview | BinaryIO) -> C3d:
    """Opens a path, the bytes of a file, or a binary file, which is read to its end.

    From a path, only the header and the parameters are read, and the file stays open until
    `close`. Whatever reading has to work around is a `C3dWarning`.
    """
    if isinstance(source, str | os.PathLike):
        name = os.fsdecode(source)
        file = _native.open_path(name, False)
    else:
        content = source.read() if hasattr(source, "read") else source
        if not isinstance(content, bytes | bytearray | memoryview):
            raise TypeError(f"expected a path, bytes or a binary file, not {source!r}")
        name, file = None, _native.open_bytes(bytes(content))
    file.warn_of_damage()
    return C3d(file, name)


def import_tables(*paths: Path, rate: float | None = None, units: str | None = None) -> C3d:
    """One trial from TRC, MOT, STO and CSV files; `rate` and `units` where they do not say."""
    return C3d(_native.import_tables(list(paths), rate, units))


def build(
    point_rate: float,
    *,
    points: ArrayLike | None = None,
    point_labels: Iterable[str] = (),
    point_unit: str = "mm",
    residuals: ArrayLike | None = None,
    cameras: ArrayLike | None = None,
    analog: ArrayLike | None = None,
    analog_labels: Iterable[str] = (),
    analog_units: Iterable[str] = "",
    analog_rate: float | None = None,
    rotations: ArrayLike | None = None,
    rotation_labels: Iterable[str] = (),
    rotation_rate: float | None = None,
    first_frame: int = 1,
    like: C3d | None = None,
) -> C3d:
    """A new trial from arrays that are shaped as those of `C3d`, with a label for each column.

    A rate that is not given follows from the number of samples for each frame. `analog_units` is
    one unit or one for each channel. The other parameters and the events come from `like`.
    """
    names = [listed(labels) for labels in (point_labels, analog_labels, rotation_labels)]
    markers, signals, poses = (
        floats(what, np.empty((0, *shape)) if values is None else values, (None, *shape))
        for what, values, shape in [
            (f"points with {len(names[0])} labels", points, (len(names[0]), 3)),
            (f"analog with {len(names[1])} labels", analog, (len(names[1]),)),
            (f"rotations with {len(names[2])} labels", rotations, (len(names[2]), 4, 4)),
        ]
    )
    units = [analog_units] * len(names[1]) if isinstance(analog_units, str) else [*analog_units]
    if len(units) != len(names[1]):
        raise InvalidError(f"{len(units)} units were given for {len(names[1])} channels")

    def rate(given: float | None, samples: int) -> float:
        ratio = samples / len(markers) if samples and len(markers) else 1
        return point_rate * ratio if given is None else given

    columns = [
        [[label, "", point_unit, "marker"] for label in names[0]],
        [[label, "", unit, ""] for label, unit in zip(names[1], units, strict=True)],
        [[label, "", "", ""] for label in names[2]],
    ]
    arrays = flat_arrays(
        points=markers,
        residuals=None if residuals is None else floats("residuals", residuals, markers.shape[:2]),
        cameras=None if cameras is None else camera_masks(cameras, markers.shape[:2]),
        analog=signals,
        rotations=poses,
    )
    rates = [point_rate, rate(analog_rate, len(signals)), rate(rotation_rate, len(poses))]
    template = like._file if like else None
    return C3d(_native.build(template, (rates, columns), first_frame, arrays))
