"""Applies to a file the changes that a program made to `c3d["parameters"]`."""

from typing import Any

import numpy as np

from .. import _native
from .._parameters import TYPE_NAMES, elements
from .._report import warn
from ._long_lists import MAX_ITEMS
from ._structure import METADATA, Section, are_equal
from .ezc3d import CHAR

# These parameters are computed from the arrays. As in ezc3d, a program's changes to them are
# ignored.
_DERIVED = {
    "POINT:USED",
    "POINT:FRAMES",
    "POINT:DATA_START",
    "ANALOG:USED",
    "ROTATION:USED",
    "ROTATION:RATIO",
    "ROTATION:DATA_START",
}


def apply_changes(file: _native.File, old: Section, new: Section) -> None:
    """`old` is the dictionary of groups as it was read, and `new` as the program left it."""
    stored = {group: {record[0] for record in records} for group, _, _, records in file.groups()}
    for group in old.keys() - new.keys():
        if group and group in stored:
            file.edit_record("remove", group, "", True)
    for group, entries in new.items():
        before = old.get(group, {})
        if are_equal(entries, before):
            continue
        if not group:
            if entries.keys() - {METADATA}:
                warn("changes to the parameters of the group without a name are not written")
            continue
        if group not in stored:
            file.edit_record("add_group", group, "", True)
        _change_group(file, group, stored.get(group, set()), before, entries)


def _change_group(
    file: _native.File, group: str, stored: set[str], old: dict[str, Any], new: dict[str, Any]
) -> None:
    for name in (old.keys() - new.keys()) & stored:
        file.edit_record("remove", f"{group}:{name}", "", True)
    for name, now in new.items():
        was, key = old.get(name, {}), f"{group}:{name}"
        if name == METADATA:
            _apply_description_and_lock(file, group, was, now, "DESCRIPTION", "IS_LOCKED")
        elif key not in _DERIVED and not are_equal(was, now):
            if name not in stored:
                was = {}
            if not all(are_equal(was.get(part), now.get(part)) for part in ("type", "value")):
                _set_value(file, key, was, now)
            _apply_description_and_lock(file, key, was, now, "description", "is_locked")


def _apply_description_and_lock(
    file: _native.File, key: str, was: dict[str, Any], now: dict[str, Any], about: str, lock: str
) -> None:
    if now.get(about, "") != was.get(about, ""):
        file.edit_record("describe", key, now.get(about, ""), True)
    if now.get(lock, False) != was.get(lock, False):
        file.edit_record("lock" if now.get(lock) else "unlock", key, "", True)


def _set_value(file: _native.File, key: str, was: dict[str, Any], now: dict[str, Any]) -> None:
    value, kind = now["value"], now.get("type")
    dimensions, items = elements(key, value if kind == CHAR else np.transpose(value))
    type_name = None if kind is None or kind == was.get("type") else TYPE_NAMES.get(kind, str(kind))
    stored_dimensions = file.parameter(key)[4] if was else []
    if kind != CHAR and len(dimensions) == 1 and _stays_flat(key, items, stored_dimensions):
        file.set_flat(key, items, type_name)
        if key.upper() == "EVENT:TIMES":
            warn(
                "EVENT:TIMES is a flat list, and is stored as given. Other programs expect a row "
                "of minutes and a row of seconds, which add_event writes"
            )
        return
    # ezc3d shows a lone value as a list of one.
    if len(items) == 1 and len(dimensions) == 1 and not stored_dimensions:
        dimensions = []
    elif kind == CHAR and len(stored_dimensions) > 1 and np.prod(stored_dimensions) == len(items):
        dimensions = stored_dimensions
    file.set(key, (dimensions, items, True), type_name, None, True)


def _stays_flat(key: str, items: list[Any], stored_dimensions: list[int]) -> bool:
    """Whether a flat list of numbers must not be folded into the parameter's usual shape.

    Twelve numbers for a plate's corners can only mean its 3 by 4 matrix. Four event times need not
    mean two pairs, and a new list for a vendor's matrix need not have the old rows.
    """
    if not items or isinstance(items[0], str):
        return False
    is_vendors_matrix = _native.required_type(key) is None and len(stored_dimensions) > 1
    return key.upper() == "EVENT:TIMES" or (is_vendors_matrix and len(items) <= MAX_ITEMS)
