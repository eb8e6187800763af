"""No value, gap, label or file is lost through the package's own interface."""

import os
import pickle
import tempfile

import numpy as np
import pytest
from conftest import CORPUS
from numpy.testing import assert_allclose, assert_array_equal
from scipy.signal import butter, filtfilt

import nom_c3d

GAIT = CORPUS / "btk/Gait.c3d"
pytestmark = pytest.mark.filterwarnings("ignore::nom_c3d.C3dWarning")


@pytest.mark.parametrize("change", [lambda points: points / 1000, lambda points: points + 5000])
def test_values_that_integers_cannot_hold_make_a_float_file(change):
    c3d = nom_c3d.open(GAIT)
    wanted = change(c3d.points)
    with pytest.warns(nom_c3d.C3dWarning, match="now-float"):
        c3d.points = wanted
    assert_array_equal(nom_c3d.open(c3d.to_bytes()).points, wanted)


def test_a_negative_residual_makes_a_gap(walk):
    points, residuals = np.zeros((2, 1, 3)), [[-1], [0]]
    built = nom_c3d.build(100, points=points, point_labels="A", residuals=residuals)
    assert np.isnan(built.points[:, 0, 0]).tolist() == [True, False]
    built.overwrite(points=points, residuals=residuals[::-1])
    assert np.isnan(built.points[:, 0, 0]).tolist() == [False, True]


def test_a_gap_in_one_coordinate_is_a_warning(walk):
    c3d = nom_c3d.open(walk)
    points = c3d.points.copy()
    points[0, 0, 2] = np.nan
    with pytest.warns(nom_c3d.C3dWarning, match="gap-partial"):
        c3d.points = points


@pytest.mark.parametrize("use", [lambda c3d: c3d.points, lambda c3d: c3d.add_event(1, "Cue")])
def test_a_file_is_saved_through_a_handle_on_its_own_path(walk, use):
    os.utime(walk, (0, 0))
    c3d, wanted = nom_c3d.open(walk), nom_c3d.open(walk.read_bytes())
    use(c3d), use(wanted)
    with open(walk, "wb") as out:
        c3d.save(out)
    assert walk.read_bytes() == wanted.to_bytes()


def test_an_empty_target_is_written_in_place(walk):
    with tempfile.NamedTemporaryFile(suffix=".c3d") as temporary:
        nom_c3d.open(walk).save(temporary.name)
        assert temporary.read() == walk.read_bytes()


def test_an_export_never_replaces_its_trial(walk):
    with pytest.raises(nom_c3d.InvalidError, match="being read"):
        nom_c3d.open(walk).export("points", walk, format="csv", strip_prefix=True)


def test_build_takes_from_its_model_all_that_is_not_given():
    like = nom_c3d.open(CORPUS / "c3d.org/sample_03/gait-pig.c3d")
    like.crop(21)
    arrays = {"points": like.points[:, ::-1], "analog": like.analog}
    labels = {"point_labels": like.point_labels[::-1], "analog_labels": like.analog_labels}
    new = nom_c3d.build(like.point_rate, like=like, **arrays, **labels)
    assert "angle" in like.point_kinds
    assert (new.point_kinds, new.point_units) == (like.point_kinds[::-1], like.point_units[::-1])
    assert (new.frames, new.analog_units) == (like.frames, like.analog_units)
    assert [event.frame for event in new.events] == [event.frame for event in like.events]

    new = nom_c3d.build(50, like=like, point_unit="m", first_frame=1, **arrays, **labels)
    assert (new.frames[0], new.point_units[-1]) == (1, "m")
    assert new.point_kinds == like.point_kinds[::-1]


@pytest.mark.parametrize(
    "name",
    "point_labels point_units point_kinds analog_labels analog_units rotation_labels".split(),
)
def test_a_list_is_the_programs_own_copy(walk, name):
    c3d = nom_c3d.open(walk)
    for owner in c3d, c3d.read():
        columns = getattr(owner, name)
        assert type(columns) is list
        columns.insert(0, "time")
        assert getattr(owner, name) == columns[1:]
    assert c3d.to_bytes() == walk.read_bytes()


def test_a_filter_that_spreads_gaps_is_a_warning_that_names_what_it_erased(walk):
    c3d = nom_c3d.open(walk)
    has_gap = np.isnan(c3d.points).any((0, 2))
    with pytest.warns(nom_c3d.C3dWarning, match="positions were lost") as caught:
        c3d.points = filtfilt(*butter(2, 0.1), c3d.points, axis=0)
    (message,) = (str(warning.message) for warning in caught)
    assert has_gap.any()
    assert [label in message for label in c3d.point_labels] == has_gap.tolist()

    analog = c3d.analog.copy()
    analog[:10, -1] = np.nan
    with pytest.warns(nom_c3d.C3dWarning, match=r"EMG \(10 of 1000\)"):
        c3d.analog = analog


@pytest.mark.filterwarnings("error")
def test_old_gaps_and_flagged_gaps_are_no_loss(walk):
    c3d = nom_c3d.open(walk)
    c3d.points = c3d.points + 1
    points, residuals = c3d.points.copy(), np.zeros(c3d.residuals.shape)
    points[5, 0], residuals[5, 0] = np.nan, -1
    c3d.overwrite(points=points, residuals=residuals)
    assert np.isnan(c3d.points[5, 0]).all()


def test_what_is_read_can_be_pickled(walk):
    c3d = nom_c3d.open(walk)
    for part in c3d.read(points="LHEE"), next(c3d.blocks(10)):
        back = pickle.loads(pickle.dumps(part))
        assert (back.point_labels, back.frames) == (part.point_labels, part.frames)
        assert_allclose(back.points, part.points)


def test_a_study_has_one_cast(walk):
    paths = ["Quimby.c3d", "Zorvath.c3d"]
    for path in paths:
        c3d = nom_c3d.open(walk)
        c3d.parameters["SUBJECT:NAME"] = path.removesuffix(".c3d")
        c3d.save(path)
    for trials in paths, paths[1:]:
        study = nom_c3d.Anonymiser(trials, key="key.csv")
        c3d = nom_c3d.open("Zorvath.c3d")
        c3d.anonymise(study)
        with open("key.csv", encoding="utf-8") as key:
            pseudonym = dict(row.strip().split(",") for row in key)["Zorvath"]
        assert pseudonym in ("Subject1", "Subject2")
        assert c3d.parameters["SUBJECT:NAME"] == pseudonym
        assert study.rename_path("Zorvath.c3d").name == f"{pseudonym}.c3d"
        assert any("LHEE" in line for line in study.kept)
    with pytest.warns(nom_c3d.C3dWarning, match="names-merged"):
        nom_c3d.Anonymiser(paths, name="S01")


def test_opening_warns_of_damage_but_not_of_what_is_harmless():
    with pytest.warns(nom_c3d.C3dWarning) as caught:
        c3d = nom_c3d.open(CORPUS / "btk" / "badParameterOffset.c3d")
    codes = {warning.message.diagnostic.code for warning in caught}
    assert "pointer-short" in codes and "pointer-long" not in codes
    assert "pointer-long" in {found.code for found in c3d.check()}
