"""Finds the samples that an assignment would erase."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._reader import Reader


def loss_warnings(trial: Reader, given: dict[str, NDArray[Any]]) -> list[str]:
    """A message for each array in `given` that has NaN where the file has a value.

    That is rarely intended: `filtfilt` turns a marker with one missing frame into NaN throughout.
    """
    losses = []
    for name, what, labels in [
        ("points", "positions", trial.point_labels),
        ("analog", "analog samples", trial.analog_labels),
        ("rotations", "rotations", trial.rotation_labels),
    ]:
        if name not in given or np.isfinite(given[name]).all():
            continue
        item_axes = tuple(range(2, given[name].ndim))
        had_value = np.isfinite(trial._array(name)).all(item_axes)
        is_lost = had_value & ~np.isfinite(given[name]).all(item_axes)
        if name == "points" and "residuals" in given:
            is_lost &= ~(given["residuals"] < 0)
        counts = [
            f"{labels[index] or f'#{index}'} ({is_lost[:, index].sum()} of "
            f"{had_value[:, index].sum()})"
            for index in np.flatnonzero(is_lost.any(0))
        ]
        if counts:
            losses.append(
                f"{what} were lost, because their new values are not numbers: "
                f"{', '.join(counts)}. A filter spreads each NaN, so bridge the gaps first"
            )
    return losses
