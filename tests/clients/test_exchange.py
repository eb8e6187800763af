"""ezc3d and py-c3d read what we write, and we read what they write."""

import json
import subprocess
from dataclasses import replace

import numpy as np
import pytest

from readers import BUILD, CORPUS, READERS, SAMPLE, exported, isolated, same, tool, with_c3dtool

EDITS = {
    "built": ["convert"],
    "grown": ["set", "NOTES:LINES", *["a line that makes the section grow"] * 90],
    "rate": ["set", "POINT:RATE", "120", "--force"],
    "cropped": ["crop", "--frames", "80..160"],
    "renamed": ["rename-point", "LHEE", "A much longer label"],
    "fewer-points": ["drop-points", "SACR", "RKNE"],
    "fewer-channels": ["drop-channels", "EMG"],
    **{
        f"{processor}-{storage}": ["convert", "--processor", processor, "--storage", storage]
        for processor in ("intel", "dec", "mips")
        for storage in ("int", "float")
    },
}


def assert_same_trial(found, wanted):
    assert found.has_values_of(wanted)
    assert found.point_labels[: len(wanted.point_labels)] == wanted.point_labels
    assert found.analog_labels[: len(wanted.analog_labels)] == wanted.analog_labels
    assert found.first_frame == wanted.first_frame
    assert found.rate == pytest.approx(wanted.rate)


def pairs(names, beyond):
    """Each name with each reader, except the pairs that `beyond` gives a reason against."""
    return [(name, reader) for name in names for reader in READERS if (name, reader) not in beyond]


NO_MIPS = {(f"mips-{storage}", "ezc3d"): "it refuses MIPS" for storage in ("int", "float")}


@pytest.mark.parametrize(("edit", "reader"), pairs(EDITS, NO_MIPS))
def test_they_read_what_we_edit(edit, reader, tmp_path):
    command, *arguments = EDITS[edit]
    tool(command, SAMPLE, *arguments, "-o", tmp_path / "out.c3d")
    assert_same_trial(READERS[reader](tmp_path / "out.c3d"), with_c3dtool(tmp_path / "out.c3d"))


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("name", ["c3d.org/sample_03/gait-pig.c3d", "recent/jogging.c3d"])
def test_they_read_a_real_file_that_we_crop_and_edit(name, reader, tmp_path):
    before, out = READERS[reader](CORPUS / name), tmp_path / "out.c3d"
    first, per_frame = before.first_frame + 10, len(before.analog) // len(before.points)
    tool("crop", CORPUS / name, "--frames", f"{first}..{first + 49}", "-o", out)
    tool("set", out, *EDITS["grown"][1:], "--in-place")
    analog = before.analog[10 * per_frame : 60 * per_frame]
    wanted = replace(before, points=before.points[10:60], analog=analog, first_frame=first)
    assert_same_trial(READERS[reader](out), wanted)


@pytest.fixture(scope="module")
def shapes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shapes")
    subprocess.run([BUILD / "examples" / "make-shapes", folder], check=True)
    return folder


SHAPES = {
    "many-labels": (3, 300, 300),
    "long": (70_000, 1, 0),
    "analog-only": (20, 0, 3),
    "rotations": (20, 2, 1),
    "video-rate": (20, 2, 2),
}
BEYOND_THEM = {
    ("long", "ezc3d"): "past 65535 frames it reads to the end of the file, padding too",
    ("video-rate", "py-c3d"): "it wants 419.58 / 59.94 to be exactly 7, in floats",
    ("many-labels", "py-c3d"): "it does not know ANALOG:SCALE2",
}


@pytest.mark.parametrize(("name", "reader"), pairs(SHAPES, BEYOND_THEM))
def test_they_read_what_we_build(name, reader, shapes):
    frames, points, channels = SHAPES[name]
    frame, point = np.mgrid[:frames, :points]
    positions = np.stack([frame % 1000, point, np.full(frame.shape, -1.5)], axis=-1)
    positions[frame + point == 3] = np.nan
    sample, channel = np.mgrid[: 7 * frames, :channels]

    trial = READERS[reader](shapes / f"{name}.c3d")
    assert same(trial.points, positions)
    assert same(trial.analog, sample + channel / 4)
    assert trial.point_labels == [f"P{index}" for index in range(points)]
    assert trial.analog_labels == [f"C{index}" for index in range(channels)]


def ezc3d_part(path, pick):
    import ezc3d

    return isolated(lambda: pick(ezc3d.c3d(str(path))))


def test_rotations_agree_with_ezc3d(shapes):
    for path in (CORPUS / "recent/C3DRotationExample.c3d", shapes / "rotations.c3d"):
        theirs = ezc3d_part(path, lambda file: file["data"]["rotations"]).transpose(3, 2, 0, 1)
        ours = exported(path, "rotations")
        assert np.isfinite(ours).any()
        np.testing.assert_array_equal(ours, theirs)
    np.testing.assert_array_equal(ours[5, 1], 6 + np.arange(16).reshape(4, 4))


def test_ezc3d_reads_our_events(tmp_path):
    tool("crop", SAMPLE, "--frames", "60..125", "-o", tmp_path / "out.c3d")
    times, contexts = ezc3d_part(
        tmp_path / "out.c3d",
        lambda file: [file["parameters"]["EVENT"][key]["value"] for key in ("TIMES", "CONTEXTS")],
    )
    np.testing.assert_allclose(times, [[0, 0, 0], [0.8, 0.7, 1.2]], atol=1e-6)
    assert contexts == ["Left", "Right", "Left"]


POSITIONS = np.arange(60.0).reshape(10, 2, 3) + 0.5
ANALOG = np.arange(40.0).reshape(20, 2) - 7.25


def write_with_ezc3d(path):
    import ezc3d

    file = ezc3d.c3d()
    for group, rate, labels in (("POINT", 100, ["A", "B"]), ("ANALOG", 200, ["C", "D"])):
        file["parameters"][group]["RATE"]["value"] = [rate]
        file["parameters"][group]["LABELS"]["value"] = labels
    file["data"]["points"] = np.concatenate([POSITIONS.T, np.ones((1, 2, 10))])
    file["data"]["analogs"] = ANALOG.T[np.newaxis]
    file.write(str(path))


def write_with_py_c3d(path):
    import c3d

    writer = c3d.Writer(point_rate=100, analog_rate=200)
    frames = np.empty((10, 2), dtype=object)
    for frame, analog in enumerate(ANALOG.reshape(10, 2, 2)):
        frames[frame, 0] = np.hstack([POSITIONS[frame], np.zeros((2, 2))])
        frames[frame, 1] = analog.T
    writer.add_frames(frames)
    writer.set_point_labels(["A", "B"])
    writer.set_analog_labels(["C", "D"])
    with path.open("wb") as handle:
        writer.write(handle)


@pytest.mark.parametrize("write", [write_with_ezc3d, write_with_py_c3d])
def test_we_read_what_they_write(write, tmp_path):
    path = tmp_path / "theirs.c3d"
    isolated(lambda: write(path))
    trial = with_c3dtool(path)
    assert same(trial.points, POSITIONS) and same(trial.analog, ANALOG)
    assert (trial.point_labels, trial.analog_labels) == (["A", "B"], ["C", "D"])
    assert json.loads(tool("info", "--json", path))["analog_rate"] == 200
    tool("convert", path, "-o", tmp_path / "again.c3d")
    assert (tmp_path / "again.c3d").read_bytes() == path.read_bytes()
