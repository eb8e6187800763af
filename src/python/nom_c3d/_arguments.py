"""From what users pass to what the native module takes."""

import os
from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._report import InvalidError

Path = str | os.PathLike[str]
Pick = str | int
"""A label, or an index from 0."""
Picks = Pick | Iterable[Pick] | None
Frames = tuple[int | None, int | None] | range | None
"""Frame numbers: `(first, last)` with both included and `None` for an open end, or a `range`."""

T = TypeVar("T")


def listed(items: str | Iterable[T]) -> list[str | T]:
    """A lone string is one item, not its letters."""
    return [items] if isinstance(items, str) else list(items)


def picks(chosen: Picks) -> list[Pick] | None:
    if chosen is None:
        return None
    items: list[Pick] = [int(chosen)] if isinstance(chosen, int | np.integer) else listed(chosen)
    for item in items:
        if not (isinstance(item, str) or (isinstance(item, int | np.integer) and item >= 0)):
            raise InvalidError(f"{item!r} is neither a label nor an index from 0")
    return items


def frame_bounds(frames: Frames) -> tuple[int | None, int | None]:
    if isinstance(frames, range):
        if frames.step != 1 or not frames:
            raise InvalidError(f"{frames} is no run of consecutive frames")
        frames = frames.start, frames.stop - 1
    if frames is not None and not (isinstance(frames, tuple | list) and len(frames) == 2):
        raise InvalidError(f"frames are (first, last) or a range, not {frames!r}")
    first, last = frames or (None, None)
    if not all(number is None or 0 <= number < 2**32 for number in (first, last)):
        raise InvalidError(f"{frames} are not frame numbers, which count from 0 or 1")
    return first, last


def floats(what: str, values: ArrayLike, shape: tuple[int | None, ...]) -> NDArray[np.float32]:
    """`values` as float32 in C order, with NaN where they are masked. `None` is any extent."""
    array = np.asanyarray(values)
    if array.dtype.kind not in "fiub":
        raise InvalidError(f"{what} must be real numbers, not {array.dtype}")
    if array.ndim != len(shape) or any(
        wanted not in (None, extent) for wanted, extent in zip(shape, array.shape, strict=True)
    ):
        wanted = str(shape).replace("None", "any")
        raise InvalidError(f"{what} must be shaped {wanted}, not {array.shape}")
    try:
        with np.errstate(over="raise"):
            narrowed = array.astype(np.float32, order="C", copy=False)
    except FloatingPointError:
        raise InvalidError(f"{what} has numbers beyond what 32-bit floats hold") from None
    return np.require(np.ma.filled(narrowed, np.nan), requirements=["A", "C", "E"])


def camera_masks(values: ArrayLike, shape: tuple[int | None, ...]) -> NDArray[np.uint8]:
    masks = floats("cameras", values, shape)
    if not np.isin(masks, np.arange(128)).all():
        raise InvalidError("cameras must be whole numbers from 0 to 127, a bit for each camera")
    return masks.astype(np.uint8)


def flat_arrays(**given: NDArray[Any] | None) -> dict[str, NDArray[Any]]:
    """Every array that the native module takes; empty where it is not given."""
    arrays: dict[str, NDArray[Any]] = {
        name: np.empty(0, np.uint8 if name == "cameras" else np.float32)
        for name in ("points", "residuals", "cameras", "analog", "rotations")
    }
    return arrays | {name: array.ravel() for name, array in given.items() if array is not None}
