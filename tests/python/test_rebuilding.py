"""`build(like=)` keeps the times, the labels and the plates of its model, or says what it lost."""

import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import nom_c3d

pytestmark = pytest.mark.filterwarnings("ignore::nom_c3d.C3dWarning")


def codes_of(caught):
    return [warning.message.diagnostic.code for warning in caught]


def test_a_real_trial_keeps_its_times_at_half_the_rate(trial):
    like = nom_c3d.open(trial[0])
    if len(like.frames) < 2 or not like.point_labels:
        pytest.skip("it has no markers to downsample")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        half = nom_c3d.build(like.point_rate / 2, points=like.points[::2], like=like)
    shift = abs(half.point_times[0] - like.point_times[0]) * half.point_rate
    assert shift < 0.51
    assert ("start-rounded" in codes_of(caught)) == (shift > 0.01)
    assert (half.point_labels, half.point_kinds) == (like.point_labels, like.point_kinds)
    assert_allclose([one.time for one in half.events], [one.time for one in like.events], atol=1e-4)


@pytest.mark.filterwarnings("error")
def test_a_step_stays_at_its_events_at_another_rate(walk):
    like = nom_c3d.open(walk)
    like.transform(first_frame=481)
    half = nom_c3d.build(50, points=like.points[::2], analog=like.analog, like=like)
    assert_allclose(half.analog_times, like.analog_times)
    assert [event.time for event in half.events] == [event.time for event in like.events]
    assert_array_equal(half.force_plates()[0].force, like.force_plates()[0].force)


def test_a_first_frame_that_leaves_the_events_behind_is_a_warning(walk):
    like = nom_c3d.open(walk)
    with pytest.warns(nom_c3d.C3dWarning, match="6 events moved"):
        nom_c3d.build(100, points=like.points, analog=like.analog, like=like, first_frame=51)


def test_markers_alone_get_their_labels_and_lose_the_plate(walk):
    like = nom_c3d.open(walk)
    with pytest.warns(nom_c3d.C3dWarning, match="plate 1 is left out") as caught:
        new = nom_c3d.build(100, points=like.points, like=walk)
    assert codes_of(caught) == ["part-removed"]
    assert (new.point_labels, new.analog_labels, new.force_plates()) == (like.point_labels, [], [])
    assert [found for found in new.check() if found.severity != "note"] == []
    with pytest.raises(nom_c3d.InvalidError, match="has 7; give point_labels"):
        nom_c3d.build(100, points=like.points[:, :3], like=like)


@pytest.mark.parametrize(("point_rate", "step"), [(100, 1), (50, 1), (50, 2), (250, 2)])
def test_channels_alone_keep_their_times(walk, point_rate, step):
    like = nom_c3d.open(walk)
    new = nom_c3d.build(point_rate, analog=like.analog[::step], like=like)
    assert new.analog_labels == like.analog_labels
    assert_allclose(new.analog_times, like.analog_times[::step])
    assert np.array_equal(new.analog, like.analog[::step])
