"""ezc3d's interface, beside ezc3d itself and under pyomeca."""

import copy
import subprocess
import sys
from collections.abc import Mapping

import ezc3d as real_ezc3d
import numpy as np
import pyomeca
import pytest
from conftest import CORPUS
from numpy.testing import assert_allclose, assert_array_equal

import nom_c3d
from nom_c3d import ezc3d

pytestmark = pytest.mark.filterwarnings("ignore::nom_c3d.C3dWarning")


def differences(theirs, ours, place=()):
    if isinstance(theirs, Mapping):
        for key in theirs.keys() | ours.keys():
            if key in theirs and key in ours:
                yield from differences(theirs[key], ours[key], (*place, key))
            else:
                yield (*place, key), theirs.get(key), ours.get(key)
    elif isinstance(theirs, np.ndarray):
        assert (ours.shape, ours.dtype) == (theirs.shape, theirs.dtype), place
        if not np.allclose(theirs, ours, rtol=1e-5, atol=1e-6, equal_nan=True):
            yield place, theirs, ours
    elif type(theirs) is not type(ours) or theirs != ours:
        yield place, theirs, ours


def is_in_the_guides_table(place, theirs, codes, has_rates):
    return (
        place[:2] == ("data", "meta_points")
        or "\\udc" in ascii(theirs)
        or (place[0] == "parameters" and "parameter-repeated" in codes)
        or (not has_rates and ("RATE" in place or "frame_rate" in place))
    )


def test_an_untouched_file_is_written_byte_for_byte(trial, tmp_path):
    ezc3d.c3d(trial[0]).write(tmp_path / "out.c3d")
    assert (tmp_path / "out.c3d").read_bytes() == trial[0].read_bytes()


def test_the_structure_is_ezc3ds_where_that_reads_right(trial):
    path, right = trial
    if "ezc3d" not in right.get("same_values_in", []):
        pytest.skip("ezc3d misreads or refuses it")
    c3d = nom_c3d.open(path)
    codes = {found.code for found in c3d.check()}
    found = differences(real_ezc3d.c3d(str(path)), ezc3d.c3d(path))
    has_rates = right["points"] and (
        not right["analog_channels"] or "ANALOG:RATE" in c3d.parameters
    )
    assert [one for one in found if not is_in_the_guides_table(*one[:2], codes, has_rates)] == []


def test_the_empty_structure_and_the_platforms_are_ezc3ds(walk):
    assert list(differences(real_ezc3d.c3d(), ezc3d.c3d())) == []
    theirs, ours = (
        module.c3d(str(walk), extract_forceplat_data=True)["data"]["platform"][0]
        for module in (real_ezc3d, ezc3d)
    )
    assert theirs.keys() == ours.keys()
    loaded = theirs["force"][2] > 50
    for key in "force", "moment", "center_of_pressure", "Tz":
        assert_allclose(ours[key][:, loaded], theirs[key][:, loaded], rtol=1e-5, atol=0.05)
    for key in "corners", "origin", "cal_matrix", "unit_force", "unit_moment", "unit_position":
        assert_array_equal(ours[key], theirs[key])


def test_the_free_moment_of_a_corrected_plate_lies_along_its_normal():
    path = str(CORPUS / "recent/FP_Type3.c3d")
    theirs, ours = (
        module.c3d(path, extract_forceplat_data=True)["data"]["platform"][0]
        for module in (real_ezc3d, ezc3d)
    )
    loaded, corners = ours["force"][2] > 50, ours["corners"].T
    normal = np.cross(corners[0] - corners[2], corners[1] - corners[3])
    normal /= np.linalg.norm(normal)
    in_plane = [abs(np.cross(one["Tz"].T[loaded], normal)).max() for one in (theirs, ours)]
    assert in_plane[0] > 100 and in_plane[1] < 0.1
    assert_allclose(normal @ ours["Tz"][:, loaded], normal @ theirs["Tz"][:, loaded], atol=0.5)


def test_the_types_are_in_the_inner_module():
    program = """
import sys, nom_c3d.ezc3d
sys.modules["ezc3d"] = nom_c3d.ezc3d
from ezc3d import ezc3d
from ezc3d.ezc3d import FLOAT
assert (ezc3d.CHAR, ezc3d.BYTE, ezc3d.INT, FLOAT) == (-1, 1, 2, 4)
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_one_change_changes_one_record_or_sample(walk):
    trial = ezc3d.c3d(walk)
    trial["parameters"]["POINT"]["LABELS"]["value"][0] = "NEW"
    trial["data"]["points"][2, 0, 5] += 1
    copy.deepcopy(trial).write("out.c3d")
    changed = np.fromfile(walk, np.uint8) != np.fromfile("out.c3d", np.uint8)
    assert 2 <= changed.sum() <= 8
    assert nom_c3d.open("out.c3d").point_labels[0] == "NEW"


def test_other_rates_leave_the_samples_alone(walk):
    trial, before = ezc3d.c3d(walk), nom_c3d.open(walk)
    for group in "POINT", "ANALOG":
        trial["parameters"][group]["RATE"]["value"] *= 2
    trial.write("out.c3d")
    after = nom_c3d.open("out.c3d")
    assert (after.point_rate, after.analog_rate) == (200, 2 * before.analog_rate)
    assert after.to_bytes()[-10000:] == before.to_bytes()[-10000:]


def test_a_gap_can_be_filled_and_made(walk):
    trial = ezc3d.c3d(walk)
    points = trial["data"]["points"]
    points[np.isnan(points)] = 7
    trial["data"]["meta_points"]["residuals"][0, 0, 3] = -1
    trial.write("out.c3d")
    assert np.argwhere(np.isnan(nom_c3d.open("out.c3d").points[..., 0])).tolist() == [[3, 0]]


def test_a_cropped_real_trial_keeps_its_samples(trial, tmp_path):
    path, right = trial
    cropped, whole = ezc3d.c3d(path), nom_c3d.open(path)
    frames, data = right["frames"] // 2, cropped["data"]
    for name, rate in ("analogs", whole.analog_rate), ("rotations", whole.rotation_rate):
        data[name] = data[name][..., : frames * round(rate / (whole.point_rate or 1))]
    data["points"] = data["points"][..., :frames]
    del data["meta_points"]
    try:
        cropped.write(tmp_path / "out.c3d")
    except nom_c3d.InvalidError as error:
        # No new file gets a plate whose channels it lacks.
        assert error.place == "FORCE_PLATFORM:CHANNEL"
        assert whole.parameters[error.place].max() > right["analog_channels"]
        return
    written = nom_c3d.open(tmp_path / "out.c3d")
    assert written.frames == whole.frames[:frames]
    assert (written.point_labels, written.analog_labels) == (
        whole.point_labels,
        whole.analog_labels,
    )
    assert_array_equal(written.points, whole.points[:frames])
    assert_array_equal(written.analog, whole.analog[: len(written.analog)])
    assert [event.time for event in written.events] == [event.time for event in whole.events]


def test_an_added_point_has_the_kind_and_the_unit_of_its_list(walk):
    trial = ezc3d.c3d(walk)
    trial["parameters"]["POINT"]["LABELS"]["value"].append("KneeAngle")
    trial.add_parameter("POINT", "ANGLES", ["KneeAngle"])
    trial.add_parameter("POINT", "ANGLE_UNITS", "deg")
    trial["data"]["points"] = np.hstack([trial["data"]["points"], np.ones((4, 1, 200))])
    del trial["data"]["meta_points"]
    trial.write("out.c3d")
    written = nom_c3d.open("out.c3d")
    assert (written.point_kinds[-2:], written.point_units[-2:]) == (
        ["marker", "angle"],
        ["mm", "deg"],
    )


def test_a_crop_never_gives_a_point_another_unit(walk):
    c3d = nom_c3d.open(walk)
    c3d.parameters.set("POINT:UNITS", ["mm"] * 6 + ["m"], force=True)
    c3d.save(walk)
    trial = ezc3d.c3d(walk)
    data = trial["data"]
    data["points"], data["analogs"] = data["points"][..., :100], data["analogs"][..., :500]
    del data["meta_points"]
    with pytest.raises(nom_c3d.InvalidError, match='RTOE is given in "m"'):
        trial.write("out.c3d")


def test_a_new_file_is_read_by_ezc3d(walk):
    trial, random = ezc3d.c3d(), np.random.default_rng(1)
    trial["parameters"]["POINT"]["RATE"]["value"] = [100]
    trial["parameters"]["POINT"]["LABELS"]["value"] = ("A", "B")
    trial["parameters"]["ANALOG"]["RATE"]["value"] = [1000]
    trial["parameters"]["ANALOG"]["LABELS"]["value"] = ["EMG"]
    trial["data"]["points"] = random.random((4, 2, 50))
    trial["data"]["analogs"] = random.random((1, 1, 500))
    trial.add_parameter("Lab", "Matrix", np.arange(6.0).reshape(2, 3), "Some numbers")
    trial.add_event([0, 0.25], "Left", "Foot Strike")
    trial.write("new")
    back = real_ezc3d.c3d("new.c3d")
    assert back["parameters"]["POINT"]["SCALE"]["value"] == [-1]
    assert_allclose(back["data"]["points"][:3], trial["data"]["points"][:3], rtol=1e-6)
    assert_allclose(back["data"]["analogs"], trial["data"]["analogs"], rtol=1e-6)
    assert list(differences(back["parameters"]["Lab"], trial["parameters"]["Lab"])) == []
    assert nom_c3d.open("new.c3d").events == (nom_c3d.Event(0.25, "Foot Strike", "Left", frame=26),)


def test_pyomeca_reads_the_same_through_it(walk, monkeypatch):
    kinds = pyomeca.Markers, pyomeca.Analogs
    theirs = [kind.from_c3d(walk) for kind in kinds]
    monkeypatch.setattr(pyomeca.io.read, "ezc3d", ezc3d)
    for kind, expected in zip(kinds, theirs, strict=True):
        ours = kind.from_c3d(walk)
        assert_allclose(ours, expected, rtol=1e-6, atol=1e-6)
        assert ours.attrs == expected.attrs
        assert ours.coords.equals(expected.coords)
