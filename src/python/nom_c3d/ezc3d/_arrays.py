"""Converts ezc3d's arrays, which have time as the last axis, to arrays with time as the first."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arguments import floats, with_flagged_gaps
from .._report import InvalidError, warn
from ._structure import CAMERAS, Section

Arrays = dict[str, NDArray[Any]]


class ShapeError(InvalidError, TypeError):
    """For an array of the wrong rank, ezc3d raises `TypeError`."""


def arrays_of(data: Section) -> Arrays:
    """The samples in this package's shapes."""
    points, analogs = np.asanyarray(data["points"]), np.asanyarray(data["analogs"])
    rotations = np.asanyarray(data.get("rotations", np.empty((4, 4, 0, 0))))
    shapes: list[tuple[str, NDArray[Any], list[tuple[int, ...]], int]] = [
        ("points", points, [(3,), (4,)], 3),
        ("analogs", analogs, [(1,)], 3),
        ("rotations", rotations, [(4, 4)], 4),
    ]
    for name, array, starts, rank in shapes:
        if array.ndim != rank or array.shape[:-2] not in starts:
            wanted = " or ".join(str((*start, name, "frames")) for start in starts)
            raise ShapeError(f"data[{name!r}] must be shaped {wanted}, not {array.shape}")

    positions = floats("points", points[:3].T, (None, None, 3))
    quality = {
        "residuals": np.zeros((1, *points.shape[1:])),
        "camera_masks": np.zeros((CAMERAS, *points.shape[1:]), bool),
    }
    for name, default in quality.items():
        given = np.asarray(data.get("meta_points", {}).get(name, []))
        if given.size and given.shape != default.shape:
            raise InvalidError(
                f"data['meta_points'][{name!r}] is shaped {given.shape}, but the points need "
                f"{default.shape}; delete data['meta_points'] to write without it"
            )
        quality[name] = given if given.size else default
    residuals = floats("residuals", quality["residuals"][0].T, (None, None))
    return {
        "points": positions,
        "residuals": residuals,
        "cameras": np.packbits(quality["camera_masks"] != 0, axis=0, bitorder="little")[0].T,
        "analog": floats("analogs", analogs[0].T, (None, None)),
        "rotations": floats("rotations", rotations.transpose(3, 2, 0, 1), (None, None, 4, 4)),
    }


def apply_residuals(arrays: Arrays, old_gaps: NDArray[np.bool_] | None, step: float) -> None:
    """Makes a gap of each point whose residual is negative, and caps residuals at 255 steps.

    A program that fills one of the `old_gaps` often leaves its residual at -1. That position is
    kept, with a warning.
    """
    points, residuals = arrays["points"], arrays["residuals"]
    if old_gaps is not None:
        is_filled = old_gaps & (residuals < 0) & np.isfinite(points).all(2) & points.any(2)
        if is_filled.any():
            warn(f"{is_filled.sum()} filled gaps are written, though their residuals are negative")
            residuals = np.where(is_filled, np.float32(0), residuals)
    largest = np.float32(255 * step)
    if (residuals > largest + step / 2).any():
        warn(f"residuals above {largest:g}, which is 255 times POINT:SCALE, are written as that")
    arrays["points"] = with_flagged_gaps(points, residuals)
    arrays["residuals"] = np.fmin(np.fmax(residuals, 0), largest)
