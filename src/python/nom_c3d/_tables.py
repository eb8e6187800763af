"""A trial as pandas' tables."""

from dataclasses import fields
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._labelled_tables import AXES
from ._reader import Reader
from ._report import Error, InvalidError
from ._values import Event

if TYPE_CHECKING:
    import pandas


class MissingPandasError(Error, ImportError):
    """pandas is an optional extra."""


def data_frame(trial: Reader, content: str) -> "pandas.DataFrame":
    try:
        import pandas
    except ImportError as error:
        raise MissingPandasError("to_pandas needs pandas: pip install pandas") from error

    if content == "events":
        names = [field.name for field in fields(Event)]
        rows = [[getattr(event, name) for name in names] for event in trial.events]
        return pandas.DataFrame(rows, columns=names).astype({"time": float}).set_index("time")
    times, values, labels, units = _columns(trial, content)
    columns = pandas.Index(labels, name="label")
    if values.ndim == 3:
        columns = pandas.MultiIndex.from_product([labels, AXES], names=["label", "axis"])
    values = values.reshape(len(times), len(columns))
    table = pandas.DataFrame(values, pandas.Index(times, name="time"), columns, copy=True)
    table.attrs["units"] = dict(zip(labels, units, strict=True))
    return table


def _columns(
    trial: Reader, content: str
) -> tuple[NDArray[Any], NDArray[Any], list[str], list[str]]:
    """The times, the values, and each column's label and unit."""
    if content == "points":
        return trial.point_times, trial._array("points"), trial.point_labels, trial.point_units
    if content == "analog":
        return trial.analog_times, trial._array("analog"), trial.analog_labels, trial.analog_units
    if content != "forces":
        raise InvalidError(f"{content!r} is none of points, analog, forces, events")
    vectors, labels, units = [], [], []
    for plate in trial.force_plates():
        length = plate.length_unit
        for name, vector, unit in [
            ("force", plate.force, "N"),
            ("cop", plate.centre_of_pressure, length),
            ("free_moment", plate.free_moment, f"N{length}"),
            ("moment", plate.moment, f"N{length}"),
        ]:
            vectors.append(vector)
            labels.append(f"plate{plate.number}_{name}")
            units.append(unit)
    times = trial.analog_times
    values = np.stack(vectors, axis=1) if vectors else np.empty((len(times), 0, 3))
    return times, values, labels, units
