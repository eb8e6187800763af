"""Programs that write, under ezc3d and under our interface. The real ezc3d reads every result."""

import os
import sys

import ezc3d as real_ezc3d
import idioms
import numpy as np
import pytest
from conftest import CORPUS, ROOT
from idioms import put, value
from numpy.testing import assert_allclose, assert_array_equal

import nom_c3d
from nom_c3d import ezc3d

pytestmark = pytest.mark.filterwarnings("ignore::nom_c3d.C3dWarning")

PROGRAMS = int(os.environ.get("C3D_PROGRAMS", 200))
SOURCES = [
    None,
    ROOT / "tests/sample/walk.c3d",
    CORPUS / "btk/Gait.c3d",
    CORPUS / "c3d.org/sample_01/Eb015pi.c3d",
    CORPUS / "c3d.org/sample_03/gait-pig.c3d",
    CORPUS / "c3d.org/sample_00/Motion Analysis Corporation/Walk1.c3d",
    CORPUS / "c3d.org/sample_25/analogfpscale04i.c3d",
    CORPUS / "recent/sideCutting.c3d",
]


def run(library, source, steps, seed, path):
    random = np.random.default_rng(seed)
    trial = library.c3d(str(source)) if source else idioms.new_trial(library, random)
    # ezc3d refuses to write the spare labels that many files have.
    for key, name in ("POINT:LABELS", "points"), ("ANALOG:LABELS", "analogs"):
        put(trial, key, value(trial, key)[: trial["data"][name].shape[1]])
    for step in steps:
        trial = step(library, trial, random) or trial
    trial.write(str(path))
    return real_ezc3d.c3d(str(path))


def meaning(trial):
    """All that the guide's table does not let differ."""
    found = {name: trial["data"][name] for name in ("points", "analogs", "rotations")}
    found = {name: array for name, array in found.items() if array.size}
    found["first frame"] = trial["header"]["points"]["first_frame"]
    for key in "POINT:RATE", "ANALOG:RATE", "POINT:LABELS", "ANALOG:LABELS":
        found[key] = value(trial, key)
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
    times = np.round([60, 1] @ value(trial, "EVENT:TIMES").reshape(2, -1), 4)
    return set(zip(value(trial, "EVENT:LABELS"), times, strict=False))


@pytest.mark.parametrize("seed", range(PROGRAMS))
def test_a_program_means_the_same_under_both(seed, tmp_path):
    random = np.random.default_rng(seed)
    source = SOURCES[seed % len(SOURCES)]
    steps = random.choice(idioms.STEPS, random.integers(1, 5)).tolist()
    # Once gaps hold zeros, arithmetic on them fills them, which is a row of the table.
    steps.sort(key=lambda step: step is idioms.gaps_by_residual)
    print(source, [step.__name__ for step in steps])
    try:
        theirs = run(real_ezc3d, source, steps, seed, tmp_path / "theirs.c3d")
    except (OSError, ValueError, RuntimeError, KeyError) as error:
        pytest.skip(f"ezc3d cannot write it, or read it back: {error!r}")
    ours = run(ezc3d, source, steps, seed, tmp_path / "ours.c3d")

    wanted, found = meaning(theirs), meaning(ours)
    assert found.keys() == wanted.keys()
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
