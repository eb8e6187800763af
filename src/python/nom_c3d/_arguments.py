"""Converts users' arguments to the forms that the native module takes."""

import os
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._checks import text, whole
from ._report import InvalidError

Path = str | os.PathLike[str]
Pick = str | int
"""A label, or an index from 0."""
Picks = Pick | Iterable[Pick] | None
"""One or several columns, or a mask of booleans with one for each."""
Frames = tuple[int | None, int | None] | range | None
"""Frame numbers: `(first, last)` with both included and `None` for an open end, or a `range`."""


def texts(name: str, items: Iterable[str]) -> list[str]:
    """`items` as a list of strings. A lone string is one item, not its letters."""
    if not isinstance(items, Iterable):
        raise TypeError(f"{name} must be strings, not {type(items).__name__}")
    return [text(f"each of {name}", item) for item in _as_list(items)]


def _as_list(items: Any) -> list[Any]:
    return (
        list(items)
        if isinstance(items, Iterable) and not isinstance(items, str | bytes)
        else [items]
    )


def flattened(arguments: tuple[Any, ...]) -> list[Any]:
    """One list from `*arguments`, so that `f(a, b)` and `f([a, b])` mean the same."""
    return [item for argument in arguments for item in _as_list(argument)]


def picks(chosen: Picks, count: int | None = None) -> list[Pick] | None:
    """`chosen` as a list of labels and indexes. A mask must have `count` booleans."""
    if chosen is None:
        return None
    items = _as_list(chosen)
    if count is not None and items and all(isinstance(item, bool | np.bool_) for item in items):
        if len(items) != count:
            raise InvalidError(f"a mask of {len(items)} was given for {count} columns")
        return [index for index, is_chosen in enumerate(items) if is_chosen]
    return [_pick(item) for item in items]


def _pick(item: Any) -> Pick:
    if isinstance(item, str):
        return text("a label", item)
    if isinstance(item, bool) or not isinstance(item, int | np.integer) or item < 0:
        raise InvalidError(f"{item!r} is neither a label nor an index from 0")
    return whole("an index", item)


def frame_bounds(frames: Frames) -> tuple[int | None, int | None]:
    if isinstance(frames, range):
        if frames.step != 1 or not frames:
            raise InvalidError(f"{frames} is not a range of consecutive frames")
        frames = frames.start, frames.stop - 1
    if frames is not None and not (isinstance(frames, tuple | list) and len(frames) == 2):
        raise InvalidError(f"frames are (first, last) or a range, not {frames!r}")
    first, last = frames or (None, None)
    return (
        None if first is None else whole("the first frame", first),
        None if last is None else whole("the last frame", last),
    )


def floats(what: str, values: ArrayLike, shape: tuple[int | None, ...]) -> NDArray[np.float32]:
    """`values` as float32 in C order, with NaN where they are masked.

    They must have `shape`, in which `None` allows any length. `what` names them in errors.
    """
    try:
        array = np.asanyarray(values)
    except ValueError:
        raise InvalidError(f"the rows of {what} must have one shape") from None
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
    """The five flat arrays that the native module takes. Those not given are empty."""
    arrays: dict[str, NDArray[Any]] = {
        name: np.empty(0, np.uint8 if name == "cameras" else np.float32)
        for name in ("points", "residuals", "cameras", "analog", "rotations")
    }
    return arrays | {name: array.ravel() for name, array in given.items() if array is not None}


def new_columns(
    points: list[str], channels: list[str], segments: list[str]
) -> list[list[list[str]]]:
    """Each label as `[label, description, unit, kind]`, which the native `build` takes."""
    return [
        [[label, "", "", "marker"] for label in labels] for labels in (points, channels, segments)
    ]


def with_flagged_gaps(
    points: NDArray[np.float32], residuals: NDArray[np.float32]
) -> NDArray[np.float32]:
    """`points` with NaN where the residual is negative, which is how the format flags a gap."""
    is_gap = residuals < 0
    return np.where(is_gap[..., None], np.float32("nan"), points) if is_gap.any() else points
