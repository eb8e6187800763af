"""A force plate that cannot be computed does not take the file's other plates with it."""

import copy

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import nom_c3d
from nom_c3d import ezc3d

pytestmark = pytest.mark.filterwarnings("ignore::nom_c3d.C3dWarning")


@pytest.fixture
def first_of_two_broken(walk):
    """The corners of plate 1 are in a crossed order, as Kistler's BioWare has written them."""
    c3d = nom_c3d.open(walk)
    twin = copy.copy(c3d)
    twin.remove_points(twin.point_labels)
    twin.transform(prefix="twin_")
    c3d.merge(twin)
    corners = c3d.parameters["FORCE_PLATFORM:CORNERS"].copy()
    corners[0] = corners[0, [0, 1, 3, 2]]
    c3d.parameters["FORCE_PLATFORM:CORNERS"] = corners
    c3d.save("broken.c3d")
    return "broken.c3d"


def warns_of_plate_1():
    return pytest.warns(nom_c3d.C3dWarning, match=r"broken.c3d: force plate 1: .*plate-unusable")


def test_the_broken_plate_is_left_out_with_a_warning(first_of_two_broken):
    c3d = nom_c3d.open(first_of_two_broken)
    with warns_of_plate_1():
        assert [plate.number for plate in c3d.force_plates()] == [2]
    with warns_of_plate_1():
        assert {label[:6] for label, _ in c3d.to_pandas("forces").columns} == {"plate2"}
    with warns_of_plate_1():
        assert [step.plate for step in c3d.contacts()] == [2]


def test_in_ezc3ds_interface_the_broken_plate_keeps_its_place(first_of_two_broken, walk):
    with warns_of_plate_1():
        trial = ezc3d.c3d(first_of_two_broken, extract_forceplat_data=True)
    broken, good = trial["data"]["platform"]
    assert_array_equal(good["force"].T, nom_c3d.open(walk).force_plates()[0].force)
    assert np.isnan(broken["force"]).all() and broken["force"].shape == good["force"].shape
    assert_array_equal(broken["corners"], good["corners"][:, [0, 1, 3, 2]])
    assert broken["unit_moment"] == "Nmm"


def test_a_file_without_any_usable_plate_is_an_error_but_for_ezc3ds_interface(walk):
    c3d = nom_c3d.open(walk)
    c3d.parameters["FORCE_PLATFORM:TYPE"] = 21
    c3d.save(walk)
    with pytest.raises(nom_c3d.Error, match="type 21"):
        c3d.force_plates()
    with pytest.warns(nom_c3d.C3dWarning, match="type 21.*plate-type"):
        (plate,) = ezc3d.c3d(walk, extract_forceplat_data=True)["data"]["platform"]
    assert np.isnan(plate["force"]).all()


def test_the_plates_of_every_real_file_come_through_ezc3ds_interface(trial):
    data = ezc3d.c3d(trial[0], extract_forceplat_data=True)["data"]
    for plate in data["platform"]:
        assert plate["corners"].shape == (3, 4) and plate["force"].shape[0] == 3


def test_a_calibration_matrix_keeps_its_stored_shape(walk):
    c3d = nom_c3d.open(walk)
    c3d.parameters["FORCE_PLATFORM:CAL_MATRIX"] = np.eye(8)[np.newaxis]
    c3d.save("calibrated.c3d")
    [plate] = ezc3d.c3d("calibrated.c3d", extract_forceplat_data=True)["data"]["platform"]
    assert_array_equal(plate["cal_matrix"], np.eye(8))
