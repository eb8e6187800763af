"""The package's own interface."""

import copy
import io
import os
import pickle
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import matplotlib.image
import numpy as np
import pytest
import tomllib
from numpy.testing import assert_allclose, assert_array_equal

import nom_c3d

GUIDE = Path(__file__).resolve().parents[2] / "src" / "guide" / "python.md"


@pytest.mark.parametrize("page", [GUIDE, GUIDE.parents[2] / "README.md"], ids=["guide", "readme"])
@pytest.mark.filterwarnings("ignore::nom_c3d.C3dWarning")
def test_the_examples_run(page, walk):
    examples = re.findall(r"```python\n(.*?)```", page.read_text(), re.S)
    assert examples
    for example in examples:
        exec(example, {})


def examples_under(heading):
    section = GUIDE.read_text().split(f"## {heading}\n")[1].split("\n## ")[0]
    return re.findall(r"```py(?:thon)?\n(.*?)```", section, re.S)


@pytest.mark.filterwarnings("error")
def test_the_filter_example_keeps_every_position_and_the_original(walk):
    original = walk.read_bytes()
    exec(examples_under("Filter the markers")[0], {})
    before, after = nom_c3d.open(original).points, nom_c3d.open("walk-filtered.c3d").points
    assert walk.read_bytes() == original
    assert np.isnan(before).any()
    assert_array_equal(np.isnan(after), np.isnan(before))
    assert 0 < np.nanmean(abs(after - before)) < 5


@pytest.mark.filterwarnings("error")
def test_the_study_example_takes_paths_with_folders(walk):
    for example in examples_under("Anonymise a study"):
        exec(example, {})
    (published,) = Path("public/study").glob("Subject*/walk.c3d")
    assert b"Quimby" not in published.read_bytes()


def test_the_player_example_draws_markers_and_a_force_without_the_real_ezc3d(walk):
    # The example replaces a module, so it gets a process of its own.
    program = examples_under("Play a trial in 3D")[0] + "assert ktk.files.ezc3d is ezc3d"
    environment = os.environ | {"MPLBACKEND": "agg", "HOME": str(Path.cwd())}
    subprocess.run([sys.executable, "-c", program], env=environment, check=True)
    red, green, blue = matplotlib.image.imread("walk.png")[..., :3].T > 0.7
    assert (red & green & blue).any(), "the markers are light grey"
    assert (red & green & ~blue).any(), "the force is yellow"


@pytest.mark.filterwarnings("ignore::nom_c3d.C3dWarning")
def test_a_real_file_reads_right_and_survives_being_assigned_its_own_arrays(trial):
    path, right = trial
    c3d = nom_c3d.open(path)
    assert c3d.points.shape == (right["frames"], right["points"], 3)
    assert np.isfinite(c3d.points[..., 0]).sum() == right["valid_points"]
    assert_allclose(np.nansum(abs(c3d.points), (0, 1), float), right["xyz_abs_sum"], 1e-5)
    assert np.nansum(abs(c3d.analog), dtype=float) == pytest.approx(right["analog_abs_sum"], 1e-5)
    assert len(dict(c3d.parameters)) == len(c3d.parameters)
    arrays = ("points", "residuals", "cameras", "analog", "rotations")
    c3d.overwrite(**{name: np.asfortranarray(getattr(c3d, name), float) for name in arrays})
    assert c3d.to_bytes() == path.read_bytes()


def test_paths_bytes_files_and_pickles_open_alike(walk):
    content = walk.read_bytes()
    for source in walk, str(walk), content, bytearray(content), io.BytesIO(content):
        assert nom_c3d.open(source).to_bytes() == content
    assert pickle.loads(pickle.dumps(nom_c3d.open(walk))).to_bytes() == content


def test_only_the_samples_that_were_changed_differ(walk):
    before, c3d = np.fromfile(walk, np.uint8), nom_c3d.open(walk)
    points = c3d.points.astype(np.float64)
    points[10, 0] += 1
    c3d.points = points
    c3d.save(walk)
    changed = np.flatnonzero(before != np.fromfile(walk, np.uint8))
    assert 0 < np.ptp(changed) < 16
    assert_allclose(nom_c3d.open(walk).points, points, rtol=1e-6)


def test_no_write_is_lost(walk):
    c3d = nom_c3d.open(walk)
    arrays = c3d.points, c3d.analog, c3d.residuals, c3d.cameras, c3d.read().points
    for array in *arrays, c3d.parameters["ANALOG:SCALE"]:
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 1
    with pytest.raises(ValueError):
        c3d.points.flags.writeable = True
    for name in "point", "point_labels", "point_rate":
        with pytest.raises(AttributeError):
            setattr(c3d, name, 1)


def test_arrays_are_read_once_and_follow_edits(walk):
    c3d = nom_c3d.open(walk)
    points, analog = c3d.points, c3d.analog
    assert c3d.points is points
    c3d.parameters.set("ANALOG:GEN_SCALE", 2 * c3d.parameters["ANALOG:GEN_SCALE"], force=True)
    assert_allclose(c3d.analog, 2 * analog)
    with pytest.warns(nom_c3d.C3dWarning) as caught:
        c3d.crop(11, 20)
    assert any("event" in str(warning.message) for warning in caught)
    assert caught[0].filename == __file__
    assert len({str(warning.message) for warning in caught}) == len(caught)
    assert_array_equal(c3d.points, points[10:20])
    assert c3d.frames == range(11, 21)
    assert c3d.point_times[0] == c3d.analog_times[0] == pytest.approx(0.1)


def test_parts_and_blocks_are_those_of_the_whole(walk):
    c3d = nom_c3d.open(walk)
    part = c3d.read((11, 20), points=["lhee"], channels=[])
    assert part.point_labels == ["LHEE"] and part.analog.size == 0
    assert_array_equal(part.points[:, 0], c3d.points[10:20, c3d.point_labels.index("LHEE")])
    assert_array_equal(np.concatenate([block.analog for block in c3d.blocks(64)]), c3d.analog)


@pytest.mark.parametrize(
    "value", [1.8, 7, "S01", ["a", "bc"], [["a", "b"], ["c", "d"]], [1, 2], np.eye(3)[:2], []]
)
def test_a_parameter_comes_back_as_it_was_set(value, walk):
    c3d = nom_c3d.open(walk)
    c3d.parameters["LAB:VALUE"] = value
    back = nom_c3d.open(c3d.to_bytes()).parameters["lab:value"]
    assert np.shape(back) == np.shape(value)
    assert_array_equal(back, value)


def test_descriptions_and_locks(walk):
    parameters = nom_c3d.open(walk).parameters
    parameters.set("LAB:ROOM", 12, type="byte", description="Where")
    parameters.lock("LAB:ROOM")
    record = parameters.record("LAB:ROOM")
    assert (record.type, record.description, record.locked) == ("byte", "Where", True)
    with pytest.raises(nom_c3d.LockedError, match="LAB:ROOM"):
        del parameters["LAB:ROOM"]
    parameters.remove("LAB:ROOM", force=True)
    assert "LAB:ROOM" not in parameters and "POINT:RATE" in parameters and 3 not in parameters


def test_errors_are_also_pythons_own(walk):
    c3d = nom_c3d.open(walk)
    for kind, text, work in [
        (FileNotFoundError, "absent.c3d", lambda: nom_c3d.open("absent.c3d")),
        (ValueError, "C3D", lambda: nom_c3d.open(b"some text")),
        (KeyError, "POINT:RATE", lambda: c3d.parameters["POINT:RAET"]),
        (KeyError, "walk.c3d", lambda: c3d.read(points="NOSE")),
        (ValueError, "index from 0", lambda: c3d.read(points=-1)),
        (ValueError, "0 labels", lambda: nom_c3d.build(100, points=c3d.points)),
        (ValueError, "shaped", lambda: c3d.overwrite(points=c3d.points.T)),
        (ValueError, "32-bit", lambda: c3d.overwrite(analog=np.full(c3d.analog.shape, 1e300))),
        (ValueError, "all text", lambda: c3d.parameters.set("A:B", [1, "a"])),
    ]:
        with pytest.raises(kind, match=text) as caught:
            work()
        assert isinstance(caught.value, nom_c3d.Error)
    assert c3d.to_bytes() == walk.read_bytes()


def test_with_closes_the_file_and_keeps_its_arrays(walk):
    with nom_c3d.open(walk) as c3d:
        points = c3d.points
        assert "200 frames" in repr(c3d)
    assert points.shape[0] == 200
    with pytest.raises(ValueError, match="closed"):
        c3d.save(walk)


def test_a_built_trial_has_what_it_was_given():
    points = np.arange(24.0).reshape(4, 2, 3)
    points[1, 1] = np.nan
    poses = np.tile(np.eye(4), (4, 1, 1, 1))
    poses[..., 0, 3] = 5
    c3d = nom_c3d.build(
        50,
        points=points,
        point_labels=["A", "B"],
        analog=np.ones((8, 1), np.float16),
        analog_labels="EMG",
        analog_units="V",
        rotations=poses,
        rotation_labels=["pelvis"],
    )
    assert_array_equal(c3d.points, points)
    assert_array_equal(c3d.rotations, poses)
    assert (c3d.analog_rate, c3d.analog_units) == (100, ["V"])
    assert not [found for found in c3d.check() if found.severity == "error"]


@pytest.mark.filterwarnings("ignore::nom_c3d.C3dWarning")
def test_edits_exports_and_imports(walk):
    original = nom_c3d.open(walk)
    c3d = copy.copy(original)
    c3d.add_point("MID", c3d.points[:, :2].mean(axis=1))
    c3d.add_channel("ZERO", np.zeros(len(c3d.analog)), unit="V")
    c3d.rename_point("MID", "Middle")
    c3d.add_event(0.5, "Cue")
    assert len(original.diff(c3d)) >= 3
    assert c3d.remove_events(lambda event: event.label == "Cue") == 1
    c3d.remove_points("Middle")
    c3d.remove_channels("ZERO")
    assert (c3d.events, c3d.point_labels) == (original.events, original.point_labels)

    c3d.transform(units="m", y_up=True)
    assert_allclose(c3d.points[..., 1], original.points[..., 2] / 1000, rtol=1e-6)
    assert c3d.force_plates()[0].force[:, 1].max() > 500
    c3d.export("points", "walk.trc")
    assert_array_equal(nom_c3d.import_tables("walk.trc").points, c3d.points)
    assert all(path.exists() for path in c3d.export_opensim("opensim", "walk"))
    assert 0 < c3d.convert(storage="int", processor="mips").positions < 1e-3
    assert tomllib.loads(c3d.dump("POINT:UNITS"))["POINT"]


def test_threads_can_share_a_file(walk):
    c3d = nom_c3d.open(walk)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda n: (c3d.parameters.set(f"LAB:P{n}", n), c3d.read()), range(40)))
    assert [c3d.parameters[f"LAB:P{n}"] for n in range(40)] == list(range(40))


@pytest.mark.filterwarnings("ignore::nom_c3d.C3dWarning")
def test_damaged_bytes_give_our_errors_or_none(walk):
    random, content, opened = np.random.default_rng(1), np.fromfile(walk, np.uint8), 0
    for _ in range(300):
        damaged = content.copy()
        damaged[random.integers(0, 2500, 4)] = random.integers(0, 256, 4)
        try:
            c3d = nom_c3d.open(damaged.tobytes())
            opened += 1
            repr([c3d, c3d.points.shape, c3d.point_times.size, c3d.events, c3d.force_plates()])
            dict(c3d.parameters)
        except nom_c3d.Error:
            pass
    assert opened > 200


def test_the_command_is_there(walk):
    done = subprocess.run([sys.executable, "-m", "nom_c3d", "get", walk, "POINT:RATE"], stdout=-1)
    assert (done.returncode, float(done.stdout)) == (0, 100)
