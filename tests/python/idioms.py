"""What programs do between ezc3d's `c3d()` and `write`, as steps that work with either library.

A step takes the library, the trial and a random generator, and may return a new trial.
"""

import copy

import numpy as np


def value(trial, key):
    group, name = key.split(":")
    return trial["parameters"][group][name]["value"]


def put(trial, key, new):
    group, name = key.split(":")
    trial["parameters"][group][name]["value"] = new


def part_names(trial, group):
    names = ["LABELS"]
    while f"LABELS{len(names) + 1}" in trial["parameters"][group]:
        names.append(f"LABELS{len(names) + 1}")
    return names


def labels(trial, group):
    """All of a group's labels, with those in `LABELS2` and so on."""
    return [label for name in part_names(trial, group) for label in value(trial, f"{group}:{name}")]


def put_labels(trial, group, new):
    for name in part_names(trial, group)[1:]:
        del trial["parameters"][group][name]
    put(trial, f"{group}:LABELS", new[:255])
    for number, start in enumerate(range(255, len(new), 255), 2):
        trial.add_parameter(group, f"LABELS{number}", new[start : start + 255])


def frames_of(trial):
    return trial["data"]["points"].shape[2]


def new_trial(library, random):
    trial = library.c3d()
    put(trial, "POINT:RATE", [100])
    put(trial, "POINT:UNITS", ["mm"])
    put(trial, "POINT:LABELS", ("A", "B", "C", "D"))
    put(trial, "ANALOG:RATE", np.array([500.0]))
    put(trial, "ANALOG:LABELS", ["E", "F", "G"])
    trial["data"]["points"] = 1000 * random.random((4, 4, 40))
    trial["data"]["analogs"] = random.random((1, 3, 200))
    trial["data"]["meta_points"] = {"residuals": np.ones((1, 4, 40))}
    return trial


def scale_points(library, trial, random):
    trial["data"]["points"][:3] /= 1000
    put(trial, "POINT:UNITS", ["m"])


def shift_points(library, trial, random):
    trial["data"]["points"][random.integers(3)] += random.choice([0.013, 10, 5000])


def filter_points(library, trial, random):
    points = trial["data"]["points"]
    points[:3, :, 1:] = (points[:3, :, 1:] + points[:3, :, :-1]) / 2


def normalise_channel(library, trial, random):
    analogs = trial["data"]["analogs"][0]
    channel = analogs[random.integers(len(analogs))]
    channel /= abs(channel).max() + 1


def select_frames(trial, chosen):
    data, frames = trial["data"], frames_of(trial)
    for name in "analogs", "rotations":
        *columns, samples = data[name].shape
        by_frame = data[name].reshape(*columns, frames, samples // frames)[..., chosen, :]
        data[name] = by_frame.reshape(*columns, by_frame.shape[-2] * by_frame.shape[-1])
    data["points"] = data["points"][..., chosen]
    data["meta_points"] = {key: array[..., chosen] for key, array in quality(trial).items()}


def crop(library, trial, random):
    start = int(random.integers(frames_of(trial) // 4 + 1))
    select_frames(trial, slice(start, frames_of(trial) * 3 // 4 + 1))
    trial["header"]["points"]["first_frame"] += start


def halve_the_rate(library, trial, random):
    select_frames(trial, slice(None, None, 2))
    for key in "POINT:RATE", "ANALOG:RATE":
        put(trial, key, [float(value(trial, key)[0]) / 2])


def quality(trial):
    found = trial["data"].get("meta_points", {})
    return {key: array for key, array in found.items() if array.size}


def select_points(trial, indexes):
    old = labels(trial, "POINT")
    put_labels(trial, "POINT", [old[index] for index in indexes])
    trial["data"]["points"] = trial["data"]["points"][:, indexes]
    trial["data"]["meta_points"] = {key: part[:, indexes] for key, part in quality(trial).items()}


def select_channels(trial, indexes):
    old = labels(trial, "ANALOG")
    put_labels(trial, "ANALOG", [old[index] for index in indexes])
    trial["data"]["analogs"] = trial["data"]["analogs"][:, indexes]


def some_of(count, random):
    return np.sort(random.permutation(count)[: count // 2 + 1])


def drop_points(library, trial, random):
    select_points(trial, some_of(trial["data"]["points"].shape[1], random))


def reorder_points(library, trial, random):
    select_points(trial, random.permutation(trial["data"]["points"].shape[1]))


def drop_channels(library, trial, random):
    select_channels(trial, some_of(trial["data"]["analogs"].shape[1], random))


def reorder_channels(library, trial, random):
    select_channels(trial, random.permutation(trial["data"]["analogs"].shape[1]))


def new_label(random):
    return f"New{random.integers(10**6)}"


def add_point_samples(trial):
    points = trial["data"]["points"]
    trial["data"]["points"] = np.hstack([points, points[:, :1] + 1.5])
    if "meta_points" in trial["data"]:
        del trial["data"]["meta_points"]


def add_channel_samples(trial, random):
    analogs = trial["data"]["analogs"]
    trial["data"]["analogs"] = np.hstack([analogs, random.random(analogs[:, :1].shape)])


def add_point(library, trial, random):
    add_point_samples(trial)
    put_labels(trial, "POINT", [*labels(trial, "POINT"), new_label(random)])


def add_channel(library, trial, random):
    add_channel_samples(trial, random)
    put_labels(trial, "ANALOG", [*labels(trial, "ANALOG"), new_label(random)])


def append_to_first_labels(library, trial, random):
    """Adds a point and a channel as a program does that has never heard of `LABELS2`."""
    add_point_samples(trial)
    add_channel_samples(trial, random)
    for key in "POINT:LABELS", "ANALOG:LABELS":
        put(trial, key, [*value(trial, key), "Appended"])


def rename(library, trial, random):
    group = random.choice(["POINT", "ANALOG"])
    new = labels(trial, group)
    new[random.integers(len(new))] = new_label(random)
    put_labels(trial, group, new)


def gap_by_nan(library, trial, random):
    trial["data"]["points"][:3, 0, random.integers(frames_of(trial))] = np.nan


def gaps_by_residual(library, trial, random):
    points = trial["data"]["points"]
    is_gap = np.isnan(points[0]) | (random.random(points[0].shape) < 0.1)
    points[:3, is_gap] = 0
    trial["data"]["meta_points"] = {"residuals": np.where(is_gap, -1.0, 1.0)[None]}


def add_event(library, trial, random):
    trial.add_event([0, float(random.random())], "Left", new_label(random))


def replace_events_with_flat_times(library, trial, random):
    times = np.sort(random.random(random.integers(1, 6))).tolist()
    trial.add_parameter("EVENT", "USED", len(times))
    trial.add_parameter("EVENT", "TIMES", times)
    trial.add_parameter("EVENT", "LABELS", [new_label(random) for _ in times])


def add_typed_parameter(library, trial, random):
    """Writes a parameter's dictionary by hand, with the types of `from ezc3d import ezc3d`."""
    types = library.ezc3d
    choices = [(types.CHAR, ["a", "bc"]), (types.INT, [3, -4]), (types.FLOAT, [0.5, 1.5])]
    kind, items = choices[random.integers(len(choices))]
    trial["parameters"].create_group_if_needed("Lab")
    entry = {"type": kind, "description": "", "is_locked": False, "value": items}
    trial["parameters"]["Lab"][new_label(random)] = entry


def add_parameter(library, trial, random):
    values = [7, 1.5, "text", ["a", "bc"], [1, 2, 3], np.arange(6.0).reshape(2, 3)]
    trial.add_parameter("Lab", new_label(random), values[random.integers(len(values))])


def add_rotations(library, trial, random):
    trial["data"]["rotations"] = random.random((4, 4, 2, frames_of(trial)))
    trial.add_parameter("ROTATION", "LABELS", ["pelvis", "thorax"])
    trial.add_parameter("ROTATION", "USED", [2])
    trial.add_parameter("ROTATION", "RATE", [float(value(trial, "POINT:RATE")[0])])


def copy_into_a_new_trial(library, trial, random):
    new = library.c3d()
    for name, group in trial["parameters"].items():
        new["parameters"][name] = copy.deepcopy(group)
    for name, array in trial["data"].items():
        new["data"][name] = array
    return new


STEPS = [
    scale_points,
    shift_points,
    filter_points,
    normalise_channel,
    crop,
    halve_the_rate,
    drop_points,
    reorder_points,
    drop_channels,
    reorder_channels,
    add_point,
    add_channel,
    rename,
    gap_by_nan,
    gaps_by_residual,
    add_event,
    add_parameter,
    add_rotations,
    copy_into_a_new_trial,
    add_typed_parameter,
    replace_events_with_flat_times,
    append_to_first_labels,
]

# These end a program, in this order. Once gaps hold zeros, arithmetic on them fills them, which is
# a row of the guide's table. ezc3d cannot add an event to flat times. And after a label is appended
# to the first 255, `labels` is no longer in the order of the columns.
LAST_STEPS = [gaps_by_residual, replace_events_with_flat_times, append_to_first_labels]
