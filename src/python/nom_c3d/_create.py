"""`open`, `import_tables` and `build`: the three functions that return a `C3d`."""

import os
from collections import Counter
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
from ._labelled_tables import columns_of, indexes_among, is_table
from ._reader import file_of
from ._report import InvalidError
from ._samples import CHANNELS, POINTS, UNIT

_LABELS_AND_ITEM_SHAPES = {
    "points": ("point_labels", (3,)),
    "analog": ("analog_labels", ()),
    "rotations": ("rotation_labels", (4, 4)),
}


def open(source: Path | bytes | bytearray | memoryview | BinaryIO) -> C3d:
    """Opens a path, the bytes of a file, or a binary file, which is read to its end.

    From a path, only the header and the parameters are read, and the file stays open until
    `close`. Damage that reading has to work around gives a `C3dWarning`.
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

    `rate` and `units` are for tables that do not state them. `markers` names the triples of columns
    that are positions; the other columns become analog channels.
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

    `points` and `analog` may be tables as `to_pandas` gives them. A rate that is not given follows
    from the number of samples for each frame. `analog_units` is one unit or one for each channel.
    A negative residual makes a gap.

    `like` is a trial that supplies what you do not give: the labels of your arrays, each label's
    kind and unit, the start time, the events and the other parameters. It supplies no samples. A
    force plate whose channels you do not give is left out, with a warning. Without `like`, markers
    are in mm and the first frame is 1.
    """
    model = None if like is None else C3d(file_of(like).draft())
    markers, point_labels = _array_and_labels("points", points, point_labels, model)
    signals, analog_labels = _array_and_labels("analog", analog, analog_labels, model)
    poses, rotation_labels = _array_and_labels("rotations", rotations, rotation_labels, model)
    if residuals is not None:
        residuals = floats("residuals", residuals, markers.shape[:2])
        markers = with_flagged_gaps(markers, residuals)
    if cameras is not None:
        cameras = camera_masks(cameras, markers.shape[:2])
    arrays = flat_arrays(
        points=markers, residuals=residuals, cameras=cameras, analog=signals, rotations=poses
    )

    def rate(given: float | None, samples: int, model_rate: float) -> float:
        if given is not None:
            return given
        if samples and len(markers):
            return point_rate * (samples / len(markers))
        if samples and model is not None and model_rate:
            return point_rate * _samples_per_frame(samples, point_rate, model, model_rate)
        return point_rate

    rates = [
        point_rate,
        rate(analog_rate, len(signals), model.analog_rate if model else 0),
        rate(rotation_rate, len(poses), model.rotation_rate if model else 0),
    ]
    columns = new_columns(point_labels, analog_labels, rotation_labels)
    _set_units(columns[CHANNELS], analog_units)
    if model is None:
        _set_units(columns[POINTS], "mm" if point_unit is None else point_unit)
    elif point_unit is not None:
        model.parameters.set("POINT:UNITS", point_unit, type="char", force=True)
    model_file = None if model is None else file_of(model)
    return C3d(_native.build(model_file, (rates, columns), first_frame, arrays))


def _array_and_labels(
    name: str, values: ArrayLike | None, given_labels: Iterable[str], model: C3d | None
) -> tuple[NDArray[np.float32], list[str]]:
    """The array `name` and its labels. Without `given_labels`, they are a table's headings, or
    else those of `model`, the trial that was passed as `like`."""
    argument, item_shape = _LABELS_AND_ITEM_SHAPES[name]
    labels = texts(argument, given_labels)
    if values is None:
        return np.empty((0, len(labels), *item_shape), np.float32), labels
    if is_table(values):
        table_labels, values = columns_of(name, values)
        if labels and labels != table_labels and Counter(labels) == Counter(table_labels):
            values = values[:, indexes_among(table_labels, labels)]
        elif not labels and all(isinstance(label, str) for label in table_labels):
            labels = texts(argument, table_labels)
    array = floats(name, values, (None, None, *item_shape))
    if not labels and array.shape[1] and model is not None:
        labels = getattr(model, argument)
        if len(labels) != array.shape[1]:
            raise InvalidError(
                f"{name} has {array.shape[1]} columns, but the trial given as like has "
                f"{len(labels)}; give {argument} to say which they are"
            )
    array = floats(f"{name} with {len(labels)} labels", array, (None, len(labels), *item_shape))
    return array, labels


def _samples_per_frame(samples: int, point_rate: float, model: C3d, model_rate: float) -> int:
    """The samples in each frame of a trial without points, where no array gives the frame count.

    At the model's frame rate, the samples are taken to have the model's rate. At another frame
    rate, they are taken to last as long as the model.
    """
    model_frames = len(model.frames)
    if np.isclose(point_rate, model.point_rate) or not (model_frames and point_rate > 0):
        return round(model_rate / model.point_rate)
    return max(1, round(samples * model.point_rate / (model_frames * point_rate)))


def _set_units(columns: list[list[str]], given: Iterable[str]) -> None:
    units = texts("units", given) * (len(columns) if isinstance(given, str) else 1)
    if len(units) != len(columns):
        raise InvalidError(f"{len(units)} units were given for {len(columns)} channels")
    for column, unit in zip(columns, units, strict=True):
        column[UNIT] = unit
