"""A whole trial as a MAT-file."""

import struct

import numpy as np
import pytest
import scipy.io

import nom_c3d


def test_scipy_reads_the_exported_trial(walk):
    c3d = nom_c3d.open(walk)
    c3d.parameters["SUBJECT:MASS"] = 71.5
    c3d.export("trial", "walk.mat")
    loaded = scipy.io.loadmat("walk.mat", simplify_cells=True)
    np.testing.assert_array_equal(loaded["c3d"]["data"]["points"], c3d.points.T)
    assert loaded["c3d"]["parameters"]["SUBJECT"]["MASS"]["DATA"] == 71.5
    np.testing.assert_allclose(loaded["platforms"]["force"].T, c3d.force_plates()[0].force)


@pytest.mark.filterwarnings("ignore::nom_c3d.C3dWarning")
def test_a_trial_that_is_too_large_is_refused_with_the_way_out(walk):
    # A header for 65000 frames of 400 points, no parameters, and a hole for the samples.
    header = struct.pack("<2B5Hf2Hf", 2, 0x50, 400, 0, 1, 65000, 0, 1.0, 3, 0, 100.0)
    with open("large.c3d", "wb") as file:
        file.write(header.ljust(512, b"\0") + bytes([1, 0x50, 1, 84]))
        file.truncate(1024 + 65000 * 400 * 8)
    c3d = nom_c3d.open("large.c3d")
    with pytest.raises(nom_c3d.Error, match=r"large.c3d: .* at most 2 GB .*\(frames=\)"):
        c3d.export("trial", "large.mat")
    c3d.export("trial", "large", frames=(1, 5), format="mat")
    assert scipy.io.loadmat("large", simplify_cells=True)["c3d"]["data"]["points"].shape[2] == 5
