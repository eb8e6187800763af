"""Makes the file that `c3d.write` saves.

If the columns, the frames and the scale are unchanged, the changes are applied to a copy of the
file that was read. Otherwise a new file is built, which gets the old one's parameters and events.
"""

from collections import Counter
from contextlib import suppress
from functools import partial

import numpy as np

from .. import _native
from .._arguments import flat_arrays, new_columns
from .._c3d import C3d
from .._checks import whole
from .._parameters import elements
from .._report import InvalidError, warn
from .._samples import array_shape
from ._arrays import Arrays, apply_residuals, arrays_of
from ._changes import apply_changes
from ._long_lists import with_appended_items_last, with_parts_joined
from ._structure import Section, are_equal, first_number, header_of, layout_of, parameters_of

_ARRAYS = {"POINT": "points", "ANALOG": "analog", "ROTATION": "rotations"}


def with_changes(source: _native.File, trial: Section, first_frame_as_zero: bool) -> _native.File:
    """A copy of `source`, with the changes that the program made to the dictionaries `trial`."""
    arrays, layout = arrays_of(trial["data"]), layout_of(source)
    as_read, new = parameters_of(source), trial["parameters"]
    for group, name in _ARRAYS.items():
        read_old_samples = partial(getattr, C3d(source), name)
        new = with_appended_items_last(group, as_read, new, read_old_samples, arrays[name])
    old, new = with_parts_joined(as_read), with_parts_joined(new)

    # ezc3d's header counts frames from 0, so it shows a stored first frame of 1 as 0. It shows a
    # stored 0 as 0 too, so an unchanged header keeps the stored number.
    shown_frame = whole("first_frame", int(trial["header"]["points"]["first_frame"]))
    if first_frame_as_zero:
        first_frame = shown_frame
    elif shown_frame == header_of(source, layout)["points"]["first_frame"]:
        first_frame = layout["first_frame"]
    else:
        first_frame = shown_frame + 1

    file = source.draft()
    labels, moved = {}, set()
    for (group, name), columns in zip(_ARRAYS.items(), source.columns(), strict=True):
        before = [column[0] for column in columns]
        labels[group] = _labels(group, old, new, before, arrays[name].shape[1])
        if not _rename_in_place(file, group, before, labels[group], arrays):
            moved.add(group)
    keeps_points = "POINT" not in moved and len(arrays["points"]) == layout["frames"]
    may_be_filled = keeps_points and (arrays["residuals"] < 0).any()
    old_gaps = np.isnan(C3d(source).residuals) if may_be_filled else None
    keeps_scale = first_number(old, "POINT:SCALE") == first_number(new, "POINT:SCALE")
    step = abs(first_number(new, "POINT:SCALE")) or 1.0
    if keeps_scale and layout["frames"]:
        step = layout["residual_step"]
    apply_residuals(arrays, old_gaps, step)

    # An edit can change the rate of stored frames, but not their scale. A file without frames
    # must be built anew to get a rate.
    keys_that_need_new_file = ["POINT:SCALE"] if layout["frames"] else ["POINT:RATE", "ANALOG:RATE"]
    if (
        moved
        or first_frame != layout["first_frame"]
        or ("ROTATION" in new and "ROTATION" not in old)
        or any(first_number(old, key) != first_number(new, key) for key in keys_that_need_new_file)
        or any(arrays[name].size != np.prod(array_shape(name, layout)) for name in arrays)
    ):
        file = _rebuilt(file, old, new, labels, arrays, first_frame, step)
        _warn_if_samples_left_their_events(C3d(source), C3d(file))
        return file
    apply_changes(file, old, new)
    file.overwrite(flat_arrays(**arrays), True, True)
    return file


def _labels(group: str, old: Section, new: Section, before: list[str], count: int) -> list[str]:
    """A label for each of the group's `count` columns. `before` has those of the old columns."""
    was, now = (groups.get(group, {}).get("LABELS", {}).get("value", []) for groups in (old, new))
    if count == len(before) and are_equal(was, now):
        return before
    labels = [str(label).strip() for label in elements(f"{group}:LABELS", now)[1]]
    # Many files have more labels than columns, or fewer.
    if group == "ROTATION" or (count == len(before) and len(labels) == len(was)):
        return [*labels, *[""] * count][:count]
    if len(labels) != count:
        raise InvalidError(f"{group}:LABELS has {len(labels)} labels for {count} columns")
    return labels


def _rename_in_place(
    file: _native.File, group: str, old: list[str], new: list[str], arrays: Arrays
) -> bool:
    """Gives the columns their new labels, or returns False if any were added, dropped or moved."""
    if len(old) != len(new):
        return False
    changed = [index for index, label in enumerate(new) if label != old[index]]
    if not {*old}.isdisjoint(new[index] for index in changed):
        # Old labels are in new places. If the samples did not move with them, the program is
        # correcting swapped labels, and the columns stay where they are.
        return are_equal(getattr(C3d(file), _ARRAYS[group]), arrays[_ARRAYS[group]])
    for index in changed if group != "ROTATION" else []:
        # A label that is refused here, such as a blank one, is set later by `apply_changes`.
        with suppress(InvalidError):
            file.rename_column(group == "POINT", index, new[index], True)
    return True


def _rebuilt(
    source: _native.File,
    old: Section,
    new: Section,
    labels: dict[str, list[str]],
    arrays: Arrays,
    first_frame: int,
    step: float,
) -> _native.File:
    """A new file for the new columns. It is built twice. The first build has no samples, and
    rearranges the old per-column lists, such as `DESCRIPTIONS`, to match the new labels. The
    program's changes to the parameters are applied to that, and the second build adds the samples.
    """
    rates_and_columns = _rates(new, arrays), new_columns(*labels.values())

    def built(template: _native.File, **arrays: np.ndarray) -> _native.File:
        return _native.build(template, rates_and_columns, first_frame, flat_arrays(**arrays))

    template = source.to_template()
    # A template has no header, so the events that it lacks are those of the header.
    events = Counter(event[:5] for event in source.events())
    events -= Counter(event[:5] for event in template.events())
    channels = (groups.get("FORCE_PLATFORM", {}).get("CHANNEL") for groups in (old, new))
    if are_equal(*channels) and "FORCE_PLATFORM" in new:
        # Apply the plates' changes now, because building may leave some plates out.
        plates = [Section(FORCE_PLATFORM=groups.pop("FORCE_PLATFORM")) for groups in (old, new)]
        apply_changes(template, *plates)
    elif "FORCE_PLATFORM:USED" in template.keys():
        template.edit_record("remove", "FORCE_PLATFORM", "", True)
        del old["FORCE_PLATFORM"]
    template = built(template).to_template()
    _drop_lists_of_wrong_length(old, new, labels)
    apply_changes(template, old, new)
    template.set("POINT:SCALE", ([], [-step], False), "float", None, True)
    file = built(template, **arrays)
    for event in events.elements():
        file.add_event(event[0], list(event[1:]), True)
    return file


def _warn_if_samples_left_their_events(old: C3d, new: C3d) -> None:
    """ezc3d keeps the first frame's number when the rate changes, which moves the samples of a
    trial that starts late. This package does the same, but warns."""
    if not (old.events and old.frames and new.frames):
        return
    frame_length = 1 / min(old.point_rate, new.point_rate)
    old_duration, new_duration = (len(trial.frames) / trial.point_rate for trial in (old, new))
    old_start, new_start = old.point_times[0], new.point_times[0]
    if (
        abs(new_duration - old_duration) < 0.999 * frame_length
        and abs(new_start - old_start) > 1.001 * frame_length
        and {event.time for event in old.events} <= {event.time for event in new.events}
    ):
        warn(
            f"the samples start at {new_start:g} s instead of {old_start:g} s, but the events keep "
            "their times; to keep them together, set ['header']['points']['first_frame'] to "
            f"{round(old_start * new.point_rate)}"
        )


def _drop_lists_of_wrong_length(old: Section, new: Section, labels: dict[str, list[str]]) -> None:
    """Leaves out each list that the program changed, but whose length is not the number of
    columns. Its items cannot be matched with the columns."""
    for group, columns in labels.items():
        for name, now in list(new.get(group, {}).items()):
            was = old.get(group, {}).get(name)
            if not _native.is_per_column(f"{group}:{name}") or are_equal(was, now):
                continue
            if (count := np.size(now["value"])) != len(columns):
                if count and columns:
                    warn(f"{group}:{name} has {count} items for {len(columns)} columns; left out")
                del new[group][name]
                old.get(group, {}).pop(name, None)


def _rates(new: Section, arrays: Arrays) -> list[float]:
    """The rates of the points, the analog channels and the rotations."""
    frames, points = arrays["points"].shape[:2]
    samples, channels = arrays["analog"].shape
    analog_rate = first_number(new, "ANALOG:RATE")
    rate = first_number(new, "POINT:RATE") or (0.0 if points else analog_rate)
    if not frames or (channels and analog_rate and not points):
        return [rate, analog_rate or rate, first_number(new, "ROTATION:RATE") or rate]
    if channels and analog_rate and not np.isclose(rate * samples / frames, analog_rate):
        raise InvalidError(
            f"{samples} analog samples at {analog_rate:g} Hz do not last as long as "
            f"{frames} frames at {rate:g} Hz"
        )
    return [rate, rate * samples / frames, rate * len(arrays["rotations"]) / frames]
