"""Writing: in the file that was read if its layout stays, and otherwise in a new one."""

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
from ._arrays import Arrays, arrays_of, settle_residuals
from ._changes import apply_changes
from ._long_lists import joined, with_appended_items_last
from ._structure import Section, are_equal, first_number, header_of, layout_of, parameters_of

_ARRAYS = {"POINT": "points", "ANALOG": "analog", "ROTATION": "rotations"}


def edited(source: _native.File, trial: Section, first_frame_as_zero: bool) -> _native.File:
    """A copy of `source` with every difference that `trial` has from it."""
    arrays, layout = arrays_of(trial["data"]), layout_of(source)
    as_read, new = parameters_of(source), trial["parameters"]
    for group, name in _ARRAYS.items():
        read_old_samples = partial(getattr, C3d(source), name)
        new = with_appended_items_last(group, as_read, new, read_old_samples, arrays[name])
    old, new = joined(as_read), joined(new)

    # ezc3d shows the first frame's number less 1, and frame 0 as 0.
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
        if not _renamed(file, group, before, labels[group], arrays):
            moved.add(group)
    keeps_points = "POINT" not in moved and len(arrays["points"]) == layout["frames"]
    may_be_filled = keeps_points and (arrays["residuals"] < 0).any()
    old_gaps = np.isnan(C3d(source).residuals) if may_be_filled else None
    keeps_scale = first_number(old, "POINT:SCALE") == first_number(new, "POINT:SCALE")
    step = abs(first_number(new, "POINT:SCALE")) or 1.0
    if keeps_scale and layout["frames"]:
        step = layout["residual_step"]
    settle_residuals(arrays, old_gaps, step)

    # Stored frames can be retimed, but a first rate or another scale needs a new file.
    decisive = ["POINT:SCALE"] if layout["frames"] else ["POINT:RATE", "ANALOG:RATE"]
    if (
        moved
        or first_frame != layout["first_frame"]
        or ("ROTATION" in new and "ROTATION" not in old)
        or any(first_number(old, key) != first_number(new, key) for key in decisive)
        or any(arrays[name].size != np.prod(array_shape(name, layout)) for name in arrays)
    ):
        file = _rebuilt(file, old, new, labels, arrays, first_frame, step)
        _warn_if_samples_left_their_events(C3d(source), C3d(file))
        return file
    apply_changes(file, old, new)
    file.overwrite(flat_arrays(**arrays), True, True)
    return file


def _labels(group: str, old: Section, new: Section, before: list[str], count: int) -> list[str]:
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


def _renamed(
    file: _native.File, group: str, old: list[str], new: list[str], arrays: Arrays
) -> bool:
    """Whether the columns are still in their places. If so, they get their new labels."""
    if len(old) != len(new):
        return False
    changed = [index for index, label in enumerate(new) if label != old[index]]
    if not {*old}.isdisjoint(new[index] for index in changed):
        # Labels that were swapped over the same samples correct a mistake.
        return are_equal(getattr(C3d(file), _ARRAYS[group]), arrays[_ARRAYS[group]])
    for index in changed if group != "ROTATION" else []:
        # A label that this refuses, such as a blank one, is still set with its list.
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
    """A new file for the new columns. It is built twice: first without samples, so that the old
    lists follow their labels, and then with the program's changes to the parameters."""
    described = _rates(new, arrays), new_columns(*labels.values())

    def built(template: _native.File, **arrays: np.ndarray) -> _native.File:
        return _native.build(template, described, first_frame, flat_arrays(**arrays))

    template = source.to_template()
    # The events of the header are those that the parameters alone do not have.
    events = Counter(event[:5] for event in source.events())
    events -= Counter(event[:5] for event in template.events())
    channels = (groups.get("FORCE_PLATFORM", {}).get("CHANNEL") for groups in (old, new))
    if are_equal(*channels) and "FORCE_PLATFORM" in new:
        # These changes are to the plates as they were read, of which some may be left out below.
        plates = [Section(FORCE_PLATFORM=groups.pop("FORCE_PLATFORM")) for groups in (old, new)]
        apply_changes(template, *plates)
    elif "FORCE_PLATFORM:USED" in template.keys():
        template.edit_record("remove", "FORCE_PLATFORM", "", True)
        del old["FORCE_PLATFORM"]
    template = built(template).to_template()
    _leave_out_misfits(old, new, labels)
    apply_changes(template, old, new)
    template.set("POINT:SCALE", ([], [-step], False), "float", None, True)
    file = built(template, **arrays)
    for event in events.elements():
        file.add_event(event[0], list(event[1:]), True)
    return file


def _warn_if_samples_left_their_events(old: C3d, new: C3d) -> None:
    """ezc3d keeps the first frame's number at any rate, so resampling moves a trial that starts
    late. The result is the same here, but the program's author is told."""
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


def _leave_out_misfits(old: Section, new: Section, labels: dict[str, list[str]]) -> None:
    """Leaves out each list that the program changed, but whose length is not the number of
    columns. Its items cannot be matched with the columns."""
    for group, columns in labels.items():
        for name, now in list(new.get(group, {}).items()):
            was = old.get(group, {}).get(name)
            if not _native.known(f"{group}:{name}")[1] or are_equal(was, now):
                continue
            if (count := np.size(now["value"])) != len(columns):
                if count and columns:
                    warn(f"{group}:{name} has {count} items for {len(columns)} columns; left out")
                del new[group][name]
                old.get(group, {}).pop(name, None)


def _rates(new: Section, arrays: Arrays) -> list[float]:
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
