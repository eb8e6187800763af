"""Converts tables like those of `to_pandas` back to arrays, without importing pandas."""

from collections import Counter, defaultdict, deque
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import floats
from ._report import InvalidError, NotFoundError

AXES = ["X", "Y", "Z"]


def is_table(values: object) -> bool:
    return hasattr(values, "columns") and hasattr(values, "__array__")


def indexes_among(offered: list[Any], wanted: list[Any]) -> list[int]:
    """The index in `offered` of each of `wanted`. Repeated labels are matched in their order."""
    places: dict[Any, deque[int]] = defaultdict(deque)
    for index, label in enumerate(offered):
        places[label].append(index)
    return [places[label].popleft() for label in wanted]


def columns_of(name: str, table: Any) -> tuple[list[Any], NDArray[np.float32]]:
    """The labels of a table, and its values in the shape of the array `name`."""
    headings, values = list(table.columns), floats(name, table, (None, None))
    if name != "points":
        return headings, values
    if not all(isinstance(heading, tuple) and len(heading) == 2 for heading in headings):
        raise InvalidError("a table of points needs a label and an axis for each column")
    labels = [label for label, axis in headings if axis == AXES[0]]
    wanted = [(label, axis) for label in labels for axis in AXES]
    if odd := (Counter(headings) - Counter(wanted)) + (Counter(wanted) - Counter(headings)):
        label, _ = next(iter(odd))
        raise InvalidError(f"the point {label!r} needs exactly the columns X, Y and Z in the table")
    return labels, values[:, indexes_among(headings, wanted)].reshape(len(values), len(labels), 3)


def placed_by_label(
    name: str, table: Any, labels: list[str], old: NDArray[np.float32]
) -> NDArray[np.float32]:
    """A copy of the file's array `old`, in which each column of `table` replaces the column that
    has the same label."""
    table_labels, values = columns_of(name, table)
    if len(values) != len(old):
        raise InvalidError(f"the table has {len(values)} rows, but {name} has {len(old)}")
    counts = Counter(labels)
    # A table with a column for every channel is taken in its order, unless one of the file's labels
    # has moved. That accepts `DataFrame(array)`, whose columns are numbered, and renamed columns.
    if name == "analog" and len(table_labels) == len(labels):
        pairs = zip(table_labels, labels, strict=True)
        if all(given == own or given not in counts for given, own in pairs):
            return values
    for label, count in Counter(table_labels).items():
        if label not in counts:
            raise NotFoundError(f"the table has the label {label!r}, which {name} does not have")
        if count != counts[label]:
            raise InvalidError(
                f"the table and {name} must have the label {label!r} equally often, "
                f"not {count} and {counts[label]} times"
            )
    placed = old.copy()
    placed[:, indexes_among(labels, table_labels)] = values
    return placed
