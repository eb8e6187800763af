"""The ways to get a `C3d`."""

import os
from collections.abc import Iterable
from typing import BinaryIO

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import (
    Path,
    camera_masks,
    flat_arrays,
    flattened,
    floats,
    new_columns,
    texts,
    with_flagged_gaps,
)
from ._c3d import C3d
from ._checks import checked
from ._reader import file_of
from ._report import InvalidError
from ._samples import CHANNELS, POINTS, UNIT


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


@checked
def import_tables(
    *paths: Path,
    rate: float | None = None,
    units: str | None = None,
    markers: Iterable[str] | None = None,
) -> C3d:
    """One trial from TRC, MOT, STO, CSV and vendors' tables.

    `rate`, `units` and `markers`, the triples of columns that are positions, are for tables that
    do not say.
    """
    names: list[Path] = [os.fsdecode(path) for path in flattened(paths)]
    labels = None if markers is None else texts("markers", markers)
    return C3d(_native.import_tables(names, rate, units, labels))


@checked
def build(
    point_rate: float,
    *,
    points: ArrayLike | None = None,
    point_labels: Iterable[str] = (),
    point_unit: str | None = None,
    residuals: ArrayLike | None = None,
    cameras: ArrayLike | None = None,
    analog: ArrayLike | None = None,
    analog_labels: Iterable[str] = (),
    analog_units: Iterable[str] = "",
    analog_rate: float | None = None,
    rotations: ArrayLike | None = None,
    rotation_labels: Iterable[str] = (),
    rotation_rate: float | None = None,
    first_frame: int | None = None,
    like: C3d | Path | None = None,
) -> C3d:
    """A new trial from arrays that are shaped as those of `C3d`, with a label for each column.

    A rate that is not given follows from the number of samples for each frame. `analog_units` is
    one unit or one for each channel. A negative residual makes a gap. All that is not given comes
    from `like`: each label's kind and unit, the first frame, the events and the other parameters.
    Without it, markers are in mm and the first frame is 1.
    """
    point_labels = texts("point_labels", point_labels)
    analog_labels = texts("analog_labels", analog_labels)
    rotation_labels = texts("rotation_labels", rotation_labels)
    markers = _labelled("points", points, point_labels, (3,))
    signals = _labelled("analog", analog, analog_labels, ())
    poses = _labelled("rotations", rotations, rotation_labels, (4, 4))
    if residuals is not None:
        residuals = floats("residuals", residuals, markers.shape[:2])
        markers = with_flagged_gaps(markers, residuals)
    if cameras is not None:
        cameras = camera_masks(cameras, markers.shape[:2])
    arrays = flat_arrays(
        points=markers, residuals=residuals, cameras=cameras, analog=signals, rotations=poses
    )

    def rate(given: float | None, samples: int) -> float:
        ratio = samples / len(markers) if samples and len(markers) else 1
        return point_rate * ratio if given is None else given

    rates = [point_rate, rate(analog_rate, len(signals)), rate(rotation_rate, len(poses))]
    columns = new_columns(point_labels, analog_labels, rotation_labels)
    _give_units(columns[CHANNELS], analog_units)
    model = None if like is None else file_of(like).draft()
    if model is None:
        _give_units(columns[POINTS], "mm" if point_unit is None else point_unit)
    elif point_unit is not None:
        model.set("POINT:UNITS", ([], [point_unit], False), "char", None, True)
    return C3d(_native.build(model, (rates, columns), first_frame, arrays))


def _labelled(
    what: str, values: ArrayLike | None, labels: list[str], item: tuple[int, ...]
) -> NDArray[np.float32]:
    shape = (len(labels), *item)
    values = np.empty((0, *shape)) if values is None else values
    return floats(f"{what} with {len(labels)} labels", values, (None, *shape))


def _give_units(columns: list[list[str]], given: Iterable[str]) -> None:
    units = texts("units", given) * (len(columns) if isinstance(given, str) else 1)
    if len(units) != len(columns):
        raise InvalidError(f"{len(units)} units were given for {len(columns)} channels")
    for column, unit in zip(columns, units, strict=True):
        column[UNIT] = unit
