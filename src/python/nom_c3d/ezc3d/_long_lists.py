"""Lists of more than 255 items. ezc3d shows them in parts, such as `LABELS` and `LABELS2`."""

from collections import Counter
from collections.abc import Callable
from itertools import takewhile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._report import warn
from ._structure import Section, are_equal

MAX_ITEMS = 255


def _part_names(entries: dict[str, Any], name: str) -> list[str]:
    names = [name]
    while entries.get(f"{name}{len(names) + 1}"):
        names.append(f"{name}{len(names) + 1}")
    return names


def with_parts_joined(groups: Section) -> Section:
    """A copy in which `LABELS`, `LABELS2` and so on are one list, as the native module expects."""
    copy = Section({group: dict(entries) for group, entries in groups.items()})
    for group, entries in copy.items():
        for name in [name for name in entries if f"{name}2" in entries]:
            parts = [np.atleast_1d(entries[name]["value"])]
            if parts[0].shape[-1] == MAX_ITEMS or _native.is_per_column(f"{group}:{name}"):
                for later in _part_names(entries, name)[1:]:
                    parts.append(np.atleast_1d(entries.pop(later)["value"]))
                filled = [part for part in parts if part.size] or parts
                entries[name] = entries[name] | {"value": np.concatenate(filled, axis=-1)}
    return copy


def with_appended_items_last(
    group: str,
    old: Section,
    new: Section,
    read_old_samples: Callable[[], NDArray[Any]],
    samples: NDArray[Any],
) -> Section:
    """`new`, with the labels that a program appended to `LABELS` moved to the end of the last part.

    Most programs do not know of `LABELS2`. They append a label to `LABELS` and its column to the
    array, so the label stands at index 255 while the column is the last. Items that they appended
    to the group's other lists, such as `DESCRIPTIONS`, move likewise.
    """
    old_entries, entries = old.get(group, {}), dict(new.get(group, {}))
    if not all("LABELS" in found and "LABELS2" in found for found in (old_entries, entries)):
        return new
    labels = list(entries["LABELS"]["value"])
    appended = _count_appended(group, old_entries, labels, read_old_samples, samples)
    if not appended:
        return new
    for name, first in list(entries.items()):
        is_per_column = f"{name}2" in entries and _native.is_per_column(f"{group}:{name}")
        if not is_per_column or are_equal(first, old_entries.get(name)):
            continue
        items = list(first["value"])
        if len(items) == len(labels):
            last = _part_names(entries, name)[-1]
            entries[name] = first | {"value": items[:-appended]}
            entries[last] = entries[last] | {"value": [*entries[last]["value"], *items[-appended:]]}
    return Section(new | {group: entries})


def _count_appended(
    group: str,
    old_entries: dict[str, Any],
    labels: list[str],
    read_old_samples: Callable[[], NDArray[Any]],
    samples: NDArray[Any],
) -> int:
    """How many labels at the end of `LABELS` name columns that were appended to the array."""
    old_labels = list(old_entries["LABELS"]["value"])
    if labels == old_labels or not old_entries["LABELS2"]["value"]:
        return 0
    unmatched = Counter(labels) - Counter(old_labels)
    new_at_end = len(list(takewhile(unmatched.__contains__, reversed(labels))))
    if not new_at_end:
        return 0

    # Look for the old samples of the LABELS2 columns in the new array. If they have not shifted to
    # make room for the new labels, the new columns were added at the end.
    later_columns = read_old_samples()[:, len(old_labels) :]
    likeliest = min(new_at_end, max(len(labels) - len(old_labels), 0))
    for count in [likeliest, *range(new_at_end + 1)]:
        start = len(labels) - count
        if are_equal(samples[:, start : start + later_columns.shape[1]], later_columns):
            return count
    if likeliest:
        warn(
            f"{group}:LABELS continues in LABELS2, so the labels appended to it are taken for "
            f"those of the last columns: {', '.join(labels[-likeliest:])}"
        )
    return likeliest
