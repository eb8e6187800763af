"""Carrying a program's changes to the dictionary of parameters back into a file."""

from typing import Any

import numpy as np

from .. import _native
from .._parameters import TYPE_NAMES, elements
from .._report import warn
from ._structure import CHAR, METADATA, Section, are_equal

# As in ezc3d, these follow from the arrays, whatever the program sets.
_DERIVED = {
    "POINT:USED",
    "POINT:FRAMES",
    "POINT:DATA_START",
    "ANALOG:USED",
    "ROTATION:USED",
    "ROTATION:RATIO",
    "ROTATION:DATA_START",
}


def joined(groups: Section) -> Section:
    """A copy with `LABELS2` and its kin in the lists that they continue, as the crate has them."""
    copy = Section({group: dict(entries) for group, entries in groups.items()})
    for group, entries in copy.items():
        for name in [name for name in entries if f"{name}2" in entries]:
            parts = [np.atleast_1d(entries[name]["value"])]
            if parts[0].shape[-1] == 255 or _native.known(f"{group}:{name}")[1]:
                while more := entries.pop(f"{name}{len(parts) + 1}", None):
                    parts.append(np.atleast_1d(more["value"]))
                filled = [part for part in parts if part.size] or parts
                entries[name] = entries[name] | {"value": np.concatenate(filled, axis=-1)}
    return copy


def apply_changes(file: _native.File, old: Section, new: Section) -> None:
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
            _apply_notes(file, group, was, now, "DESCRIPTION", "IS_LOCKED")
        elif key not in _DERIVED and not are_equal(was, now):
            if name not in stored:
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
