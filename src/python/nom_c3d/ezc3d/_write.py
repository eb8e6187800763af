"""Carrying a program's changes to the dictionaries back into the file."""

from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._arguments import flat_arrays, floats
from .._c3d import C3d
from .._parameters import TYPE_NAMES, elements
from .._report import InvalidError, NotFoundError, warn
from .._samples import array_shape
from ._structure import (
    CAMERAS,
    CHAR,
    METADATA,
    Section,
    are_equal,
    first_number,
    header_of,
    layout_of,
    parameters_of,
)

Arrays = dict[str, NDArray[Any]]

# As in ezc3d, these follow from the arrays, whatever the program sets.
_DERIVED = {"POINT:USED", "POINT:FRAMES", "POINT:DATA_START", "ANALOG:USED", "ROTATION:DATA_START"}


class ShapeError(InvalidError, TypeError):
    """For an array of the wrong rank, ezc3d raises `TypeError`."""


def edited(source: _native.File, trial: Section, first_frame_as_zero: bool) -> _native.File:
    """A copy of `source` with every difference that `trial` has from it."""
    old, new = parameters_of(source), trial["parameters"]
    arrays, layout = _arrays(trial["data"]), layout_of(source)
    _settle_gaps(source, arrays)
    first_frame = trial["header"]["points"]["first_frame"] + 1
    if first_frame == header_of(source, layout)["points"]["first_frame"] + 1:
        first_frame = layout["first_frame"]
    if first_frame_as_zero:
        first_frame = 0

    # Stored frames can be retimed, but a first rate or another scale needs a new file.
    decisive = ["POINT:SCALE"] if layout["frames"] else ["POINT:RATE", "ANALOG:RATE"]
    keeps_layout = (
        first_frame == layout["first_frame"]
        and all(first_number(old, key) == first_number(new, key) for key in decisive)
        and all(
            array.shape == (shape := array_shape(name, layout)) or array.size == np.prod(shape) == 0
            for name, array in arrays.items()
        )
    )
    file = source.copy() if keeps_layout else source.to_template()
    _apply_parameters(file, old, new)
    for group, array, stored in ("POINT", "points", "points"), ("ANALOG", "analog", "channels"):
        labels, count = _labels(file, group), arrays[array].shape[1]
        is_as_found = count == layout[stored] and labels == _labels(source, group)
        if len(labels) != count and not is_as_found:
            raise InvalidError(f"{group}:LABELS has {len(labels)} labels for {count} columns")
    if not keeps_layout:
        return _rebuilt(source, file, new, arrays, first_frame)
    file.overwrite(flat_arrays(**arrays), True)
    return file


def _labels(file: _native.File, group: str) -> list[Any]:
    try:
        return file.parameter(f"{group}:LABELS")[5]
    except NotFoundError:
        return []


def _arrays(data: Section) -> Arrays:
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

    positions = floats("points", points[:3].T, (None, None, 3)).copy()
    quality = {
        "residuals": np.zeros((1, *points.shape[1:])),
        "camera_masks": np.zeros((CAMERAS, *points.shape[1:]), bool),
    }
    for name, default in quality.items():
        given = np.asarray(data.get("meta_points", {}).get(name, []))
        if given.size and given.shape != default.shape:
            raise InvalidError(
                f"data['meta_points'][{name!r}] is shaped {given.shape}, but the points need "
                f"{default.shape}; delete data['meta_points'] to go without"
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


def _settle_gaps(source: _native.File, arrays: Arrays) -> None:
    """A negative residual makes a gap, unless it is left from a gap that the program filled."""
    is_negative = arrays["residuals"] < 0
    is_placed = is_negative & np.isfinite(arrays["points"]).all(axis=2)
    if is_placed.any():
        old = C3d(source).residuals
        if old.shape == is_placed.shape:
            arrays["points"][is_placed & ~np.isnan(old)] = np.nan
        else:
            warn("positions with a negative residual are written as seen; only NaN makes a gap")
    arrays["residuals"] = np.fmax(arrays["residuals"], 0)


def _apply_parameters(file: _native.File, old: Section, new: Section) -> None:
    stored = {group: {record[0] for record in records} for group, _, _, records in file.groups()}
    for group in old.keys() - new.keys():
        if group in stored:
            file.edit_record("remove", group, "", True)
    for group, entries in new.items():
        before = old.get(group, {})
        if are_equal(entries, before):
            continue
        if group not in stored:
            file.edit_record("add_group", group, "", True)
        for name in before.keys() - entries.keys():
            if name in stored.get(group, ()):
                file.edit_record("remove", f"{group}:{name}", "", True)
        for name, now in entries.items():
            was, key = before.get(name, {}), f"{group}:{name}"
            if name == METADATA:
                _apply_notes(file, group, was, now, "DESCRIPTION", "IS_LOCKED")
            elif key not in _DERIVED and not are_equal(was, now):
                if name not in stored.get(group, ()):
                    was = {}
                if not all(are_equal(was.get(part), now.get(part)) for part in ("type", "value")):
                    _set(file, key, was, now)
                _apply_notes(file, key, was, now, "description", "is_locked")


def _apply_notes(
    file: _native.File, key: str, was: dict[str, Any], now: dict[str, Any], about: str, lock: str
) -> None:
    if now.get(about, "") != was.get(about, ""):
        file.edit_record("describe", key, now.get(about, ""), True)
    if now.get(lock, False) != was.get(lock, False):
        file.edit_record("lock" if now.get(lock) else "unlock", key, "", True)


def _set(file: _native.File, key: str, was: dict[str, Any], now: dict[str, Any]) -> None:
    value, kind = now["value"], now.get("type")
    dimensions, items = elements(key, value if kind == CHAR else np.transpose(value))
    # ezc3d shows a lone value as a list of one.
    stored_dimensions = file.parameter(key)[4] if was else []
    if len(items) == 1 and len(dimensions) == 1 and not stored_dimensions:
        dimensions = []
    elif kind == CHAR and len(stored_dimensions) > 1 and np.prod(stored_dimensions) == len(items):
        dimensions = stored_dimensions
    type_name = None if kind is None or kind == was.get("type") else TYPE_NAMES.get(kind, str(kind))
    file.set(key, (dimensions, items, True), type_name, None, True)


def _rebuilt(
    source: _native.File, template: _native.File, new: Section, arrays: Arrays, first_frame: int
) -> _native.File:
    """A new file of the arrays' shape, with the parameters of `template` and the old events."""
    frames, points = arrays["points"].shape[:2]
    counts = [points, arrays["analog"].shape[1], arrays["rotations"].shape[1]]

    analog_rate = first_number(new, "ANALOG:RATE")
    rate = first_number(new, "POINT:RATE") or (0.0 if points else analog_rate)
    rates = [rate, analog_rate or rate, rate]
    for index, name in (1, "analog"), (2, "rotations"):
        if frames and counts[index]:
            rates[index] = rate * len(arrays[name]) / frames
    if frames and counts[1] and analog_rate and not np.isclose(rates[1], analog_rate):
        raise InvalidError(
            f"{len(arrays['analog'])} analog samples at {analog_rate:g} Hz do not last as long as "
            f"{frames} frames at {rate:g} Hz"
        )
    for group, count, own_rate in zip(("POINT", "ANALOG", "ROTATION"), counts, rates, strict=True):
        if count or group in new:
            template.set(f"{group}:USED", ([], [count], False), None, None, True)
        if count or group == "POINT":
            template.set(f"{group}:RATE", ([], [own_rate], False), "float", None, True)
    if scale := first_number(new, "POINT:SCALE"):
        template.set("POINT:SCALE", ([], [scale], False), "float", None, True)
    file = _native.build(template, None, first_frame, flat_arrays(**arrays))
    # The events of the header are those that the parameters alone do not have.
    in_group = Counter(event[:5] for event in source.to_template().events())
    for event in (Counter(event[:5] for event in source.events()) - in_group).elements():
        file.add_event(event[0], list(event[1:]), True)
    return file
