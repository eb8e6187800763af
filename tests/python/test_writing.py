"""Programs that write, under ezc3d and under our interface. The real ezc3d reads every result."""

import os
import sys
import warnings

import ezc3d as real_ezc3d
import idioms
import numpy as np
import pytest
from conftest import CORPUS, ROOT
from idioms import labels, put, value
from numpy.testing import assert_allclose, assert_array_equal

import nom_c3d
from nom_c3d import ezc3d

pytestmark = pytest.mark.filterwarnings("ignore::nom_c3d.C3dWarning")

PROGRAMS = int(os.environ.get("C3D_PROGRAMS", 200))
WIDE_CHANNELS = 270
SOURCES = [
    None,
    ROOT / "tests/sample/walk.c3d",
    CORPUS / "btk/Gait.c3d",
    CORPUS / "c3d.org/sample_01/Eb015pi.c3d",
    CORPUS / "c3d.org/sample_03/gait-pig.c3d",
    CORPUS / "c3d.org/sample_00/Motion Analysis Corporation/Walk1.c3d",
    CORPUS / "c3d.org/sample_25/analogfpscale04i.c3d",
    CORPUS / "recent/sideCutting.c3d",
    CORPUS / "recent/jogging.c3d",
    "wide",
]


@pytest.fixture(scope="module")
def wide(tmp_path_factory):
    """A trial of more than 255 points and channels, which starts at frame 480."""
    random, path = np.random.default_rng(1), tmp_path_factory.mktemp("wide") / "wide.c3d"
    c3d = nom_c3d.build(
        100,
        points=1000 * random.random((24, 300, 3)),
        point_labels=[f"M{number}" for number in range(300)],
        analog=random.random((48, WIDE_CHANNELS)),
        analog_labels=[f"C{number}" for number in range(WIDE_CHANNELS)],
        analog_units=["V", "N"] * (WIDE_CHANNELS // 2),
        first_frame=480,
    )
    c3d.add_event(4.9, "Cue")
    c3d.save(path)
    return path


def run(library, source, steps, seed, path):
    random = np.random.default_rng(seed)
    trial = library.c3d(str(source)) if source else idioms.new_trial(library, random)
    # ezc3d refuses to write the spare labels that many files have.
    for group, name in ("POINT", "points"), ("ANALOG", "analogs"):
        count = trial["data"][name].shape[1]
        if len(labels(trial, group)) > count:
            idioms.put_labels(trial, group, labels(trial, group)[:count])
    for step in steps:
        trial = step(library, trial, random) or trial
    trial.write(str(path), first_frame_as_zero=bool(random.random() < 0.2))
    return trial, real_ezc3d.c3d(str(path))


def meaning(trial):
    """All that the guide's table does not let differ."""
    found = {name: trial["data"][name] for name in ("points", "analogs", "rotations")}
    found = {name: array for name, array in found.items() if array.size}
    found["first frame"] = trial["header"]["points"]["first_frame"]
    for group in "POINT", "ANALOG":
        found[f"{group}:RATE"] = value(trial, f"{group}:RATE")
        found[f"{group}:LABELS"] = labels(trial, group)
    found["unit"] = value(trial, "POINT:UNITS")[0]
    if "rotations" in found:
        found["segments"] = value(trial, "ROTATION:LABELS")
    for name, entry in trial["parameters"].get("Lab", {}).items():
        found[name] = entry.get("value", [])
    return found


def events(trial):
    group = trial["parameters"].get("EVENT")
    if not group or not value(trial, "EVENT:USED")[0]:
        return set()
    times = value(trial, "EVENT:TIMES")
    if times.shape != (value(trial, "EVENT:USED")[0],):
        times = [60, 1] @ times.reshape(2, -1)
    times = np.round(times, 4)
    return set(zip(value(trial, "EVENT:LABELS"), times, strict=False))


@pytest.mark.parametrize("seed", range(PROGRAMS))
def test_a_program_means_the_same_under_both(seed, wide, tmp_path):
    random = np.random.default_rng(seed)
    source = SOURCES[seed % len(SOURCES)]
    source = wide if source == "wide" else source
    chosen = random.choice(idioms.STEPS, random.integers(1, 5)).tolist()
    steps = [step for step in chosen if step not in idioms.LAST_STEPS]
    steps += [step for step in idioms.LAST_STEPS if step in chosen]
    print(source, [step.__name__ for step in steps])
    try:
        program, theirs = run(real_ezc3d, source, steps, seed, tmp_path / "theirs.c3d")
    except (OSError, ValueError, RuntimeError, KeyError) as error:
        pytest.skip(f"ezc3d cannot write it, or read it back: {error!r}")
    _, ours = run(ezc3d, source, steps, seed, tmp_path / "ours.c3d")

    wanted, found = meaning(theirs), meaning(ours)
    assert found.keys() == wanted.keys()
    # A row of the table: ezc3d loses a label that is appended where LABELS2 exists.
    for key in "POINT:LABELS", "ANALOG:LABELS":
        if idioms.append_to_first_labels in steps and "Appended" not in wanted[key]:
            wanted[key].append("Appended")
    # A row of the table: ezc3d garbles a channel that is added where SCALE2 exists.
    if source == wide:
        wanted["analogs"][:, WIDE_CHANNELS:] = program["data"]["analogs"][:, WIDE_CHANNELS:]
    # A row of the table: ezc3d divides by a scale of 0.
    wanted["analogs"] = np.where(np.isnan(wanted["analogs"]), found["analogs"], wanted["analogs"])
    assert np.isfinite(found["analogs"]).all()
    for name, item in wanted.items():
        if np.asarray(item).dtype.kind == "U":
            assert_array_equal(found[name], item, err_msg=name)
        else:
            assert_allclose(found[name], item, rtol=1e-5, atol=1e-6, err_msg=name)
    before = nom_c3d.open(source) if source else None
    new_events = events(ours) - events(theirs)
    assert events(theirs) <= events(ours)
    assert len(new_events) <= (len(before.events) if before else 0)
    if before and idioms.copy_into_a_new_trial not in steps:
        units = dict(zip(before.analog_labels, before.analog_units, strict=True))
        for label, unit in zip(found["ANALOG:LABELS"], value(ours, "ANALOG:UNITS"), strict=False):
            assert unit == units.get(label, unit)


def written(trial):
    trial.write("out.c3d")
    return nom_c3d.open("out.c3d")


def test_lists_and_plates_follow_their_channels(walk):
    before, trial = nom_c3d.open(walk), ezc3d.c3d(walk)
    idioms.select_channels(trial, range(len(before.analog_labels))[::-1])
    after = written(trial)
    assert after.analog_units == before.analog_units[::-1]
    assert_allclose(after.force_plates()[0].force, before.force_plates()[0].force, atol=1e-3)


@pytest.mark.parametrize("is_copied", [False, True])
def test_a_lone_channel_never_gets_the_unit_of_another(walk, is_copied):
    trial = ezc3d.c3d(walk)
    if is_copied:
        trial = idioms.copy_into_a_new_trial(ezc3d, trial, None)
    idioms.select_channels(trial, [value(trial, "ANALOG:LABELS").index("EMG")])
    with pytest.warns(nom_c3d.C3dWarning, match="plate 1 is left out"):
        after = written(trial)
    assert after.analog_units == ([""] if is_copied else nom_c3d.open(walk).analog_units[-1:])


def test_one_of_300_labels_can_change(walk):
    labels = [f"M{number}" for number in range(300)]
    nom_c3d.build(100, points=np.ones((2, 300, 3)), point_labels=labels).save(walk)
    for name, index in ("LABELS", 3), ("LABELS2", 258):
        trial = ezc3d.c3d(walk)
        value(trial, f"POINT:{name}")[3] = "New"
        assert written(trial).point_labels == [*labels[:index], "New", *labels[index + 1 :]]


@pytest.mark.parametrize("also", ["nothing", "a filter", "a rename", "a drop"])
def test_a_label_appended_to_the_first_255_goes_to_the_last_column(wide, walk, also):
    trial, wanted = ezc3d.c3d(wide), nom_c3d.open(wide)
    if also == "a filter":
        idioms.filter_points(ezc3d, trial, None)
    elif also == "a rename":
        value(trial, "POINT:LABELS")[3] = "Renamed"
        wanted.rename_point(3, "Renamed")
    elif also == "a drop":
        del value(trial, "POINT:LABELS")[3]
        trial["data"]["points"] = np.delete(trial["data"]["points"], 3, axis=1)
        wanted.remove_points(3)
    idioms.append_to_first_labels(ezc3d, trial, np.random.default_rng(1))
    value(trial, "ANALOG:UNITS").append("kg")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        after = written(trial)
    assert after.point_labels == [*wanted.point_labels, "Appended"]
    assert after.analog_labels == [*wanted.analog_labels, "Appended"]
    assert after.analog_units == [*wanted.analog_units, "kg"]
    # Only a filter leaves no samples that show where the old columns are.
    assert any("LABELS2" in str(one.message) for one in caught) == (also == "a filter")


@pytest.mark.parametrize("index", [0, 255])
def test_a_label_inserted_among_the_first_255_stays_with_its_column(wide, walk, index):
    trial, wanted = ezc3d.c3d(wide), nom_c3d.open(wide).point_labels
    for names in value(trial, "POINT:LABELS"), wanted:
        names.insert(index, "New")
    trial["data"]["points"] = np.insert(trial["data"]["points"], index, 1, axis=1)
    del trial["data"]["meta_points"]
    assert written(trial).point_labels == wanted


@pytest.mark.parametrize("first_frame", [1, 2, 480])
def test_first_frame_as_zero_lowers_the_frame_numbers_by_one(walk, first_frame):
    c3d = nom_c3d.open(walk)
    c3d.transform(first_frame=first_frame)
    c3d.save(walk)
    for library in real_ezc3d, ezc3d:
        library.c3d(str(walk)).write("out.c3d", first_frame_as_zero=True)
        assert nom_c3d.open("out.c3d").frames == range(first_frame - 1, first_frame + 199)


@pytest.mark.parametrize("count", [1, 2, 3, 4])
@pytest.mark.parametrize("is_new", [False, True])
def test_flat_event_times_are_stored_as_given(walk, count, is_new):
    trial = idioms.new_trial(ezc3d, np.random.default_rng(1)) if is_new else ezc3d.c3d(walk)
    times = [0.125, 0.25, 0.3125, 0.375][:count]
    trial.add_parameter("EVENT", "USED", count)
    trial.add_parameter("EVENT", "TIMES", times)
    with pytest.warns(nom_c3d.C3dWarning, match="flat list"):
        assert [event.time for event in written(trial).events] == times
    assert value(real_ezc3d.c3d("out.c3d"), "EVENT:TIMES").tolist() == times

    trial = ezc3d.c3d("out.c3d")
    trial.add_event([0, 0.5], "Left", "Cue")
    assert [event.time for event in written(trial).events] == [*times, 0.5]


def test_more_than_255_events_are_written_in_parts_and_can_be_added_to(walk):
    trial, times = ezc3d.c3d(walk), np.arange(300) / 200
    for suffix, part in ("", times[:255]), ("2", times[255:]):
        trial.add_parameter("EVENT", f"TIMES{suffix}", np.array([0 * part, part]))
        trial.add_parameter("EVENT", f"LABELS{suffix}", [f"at {time}" for time in part])
    trial.add_parameter("EVENT", "USED", 300)
    trial.write(walk)
    wanted = [(time, f"at {time}") for time in times]
    assert [(event.time, event.label) for event in nom_c3d.open(walk).events] == wanted

    trial = ezc3d.c3d(walk)
    assert trial["parameters"]["EVENT"]["TIMES2"]["value"].shape == (2, 45)
    trial.add_event([0, 1.75], label="last")
    c3d = written(trial)
    assert [(event.time, event.label) for event in c3d.events] == [*wanted, (1.75, "last")]

    later = c3d.parameters["EVENT:TIMES"] + [0, 0.125]
    c3d.parameters["EVENT:TIMES"] = later
    assert_allclose(c3d.parameters["EVENT:TIMES"], later, rtol=1e-6)


def test_a_flat_list_replaces_a_vendors_matrix_as_given(walk):
    trial = ezc3d.c3d(walk)
    trial.add_parameter("LAB", "MATRIX", np.ones((2, 3)))
    trial.write(walk)
    trial = ezc3d.c3d(walk)
    put(trial, "LAB:MATRIX", [1, 2, 3])
    assert written(trial).parameters["LAB:MATRIX"].tolist() == [1, 2, 3]


def test_resampling_that_moves_a_late_trial_is_a_warning_whose_advice_works(wide, walk):
    trial = ezc3d.c3d(wide)
    idioms.halve_the_rate(ezc3d, trial, None)
    with pytest.warns(nom_c3d.C3dWarning, match=r"9.58 s instead of 4.79 s.* to 240"):
        written(trial)
    trial["header"]["points"]["first_frame"] = 240
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert written(trial).point_times[0] == pytest.approx(4.8)


def test_the_plate_after_one_that_is_left_out_stays_with_its_changes(walk):
    source = CORPUS / "c3d.org/sample_01/Eb015pi.c3d"
    trial, wanted = ezc3d.c3d(source), nom_c3d.open(source).force_plates()[1]
    value(trial, "FORCE_PLATFORM:CORNERS")[0] += 100
    idioms.select_channels(trial, range(1, trial["data"]["analogs"].shape[1]))
    with pytest.warns(nom_c3d.C3dWarning, match="plate 1 is left out"):
        (plate,) = written(trial).force_plates()
    assert_allclose(plate.corners, wanted.corners + [100, 0, 0], atol=1e-3)
    assert_allclose(plate.force, wanted.force, atol=1e-3)


def test_every_group_of_a_file_that_ezc3d_wrote_can_be_copied(walk):
    first = real_ezc3d.c3d(str(CORPUS / "c3d.org/sample_03/gait-pig.c3d"))
    first.write("theirs.c3d")
    for source in "theirs.c3d", CORPUS / "c3d.org/sample_03/gait-pig.c3d":
        trial = ezc3d.c3d(source)
        trial["parameters"].create_group_if_needed("")
        idioms.copy_into_a_new_trial(ezc3d, trial, None).write("out.c3d")
        assert_allclose(real_ezc3d.c3d("out.c3d")["data"]["points"], trial["data"]["points"])


def test_a_known_parameter_gets_its_own_type():
    trial = ezc3d.c3d()
    for group, name, kind in ("ROTATION", "USED", ezc3d.INT), ("LAB", "USED", ezc3d.FLOAT):
        trial.add_parameter(group, name, [1])
        assert trial["parameters"][group][name]["type"] == kind


def test_zeros_with_a_negative_residual_stay_gaps(walk):
    trial = ezc3d.c3d(walk)
    trial["data"]["points"] = np.nan_to_num(trial["data"]["points"])
    assert written(trial).to_bytes() == walk.read_bytes()


def test_platforms_cannot_be_assigned(walk):
    data = ezc3d.c3d(walk, extract_forceplat_data=True)["data"]
    for owner, key in (data, "platform"), (data["platform"][0], "force"):
        with pytest.raises(TypeError, match="computed"):
            owner[key] = []


@pytest.mark.filterwarnings("error")
def test_new_units_and_scales_are_written_without_a_false_warning(walk):
    trial = ezc3d.c3d(walk)
    put(trial, "ANALOG:SCALE", 2 * value(trial, "ANALOG:SCALE"))
    assert_allclose(written(trial).analog, nom_c3d.open(walk).analog, rtol=1e-6)


@pytest.mark.parametrize("parts", ["points analogs rotations", "points", "analogs", "rotations"])
def test_kinetics_toolkit_reads_back_what_it_wrote_through_us(parts, tmp_path, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    monkeypatch.setenv("HOME", str(tmp_path))
    import kineticstoolkit as ktk

    random = np.random.default_rng(1)
    series = {
        "points": ktk.TimeSeries(time=0.5 + np.arange(50) / 100),
        "analogs": ktk.TimeSeries(time=0.5 + np.arange(500) / 1000),
        "rotations": ktk.TimeSeries(time=0.5 + np.arange(50) / 100),
    }
    series["points"].data["Heel"] = np.c_[random.random((50, 3)), np.ones(50)]
    series["points"].data["Heel"][7] = np.nan
    series["analogs"].data["EMG"] = random.random(500)
    series["rotations"].data["Pelvis"] = ktk.geometry.create_transform_series(
        seq="x", angles=random.random((50, 1))
    )
    given = {name: series[name].add_event(0.7, "Strike") for name in parts.split()}
    path = str(tmp_path / "out.c3d")
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "ezc3d", ezc3d)
        ktk.write_c3d(path, **given)
    assert nom_c3d.open(path).parameters.groups.get("EZC3D") is None

    assert ktk.files.ezc3d is real_ezc3d
    back = ktk.read_c3d(path, convert_point_unit=False)
    for name, wanted in given.items():
        found = back[name.capitalize()]
        assert_allclose(found.time, wanted.time, atol=1e-6)
        assert [(round(event.time, 5), event.name) for event in found.events] == [(0.7, "Strike")]
        assert found.data.keys() == wanted.data.keys()
        for label, values in wanted.data.items():
            is_known = ~np.isnan(values)
            assert_allclose(found.data[label][is_known], values[is_known], atol=1e-6)
    assert "points" not in given or np.isnan(back["Points"].data["Heel"][7, :3]).all()
