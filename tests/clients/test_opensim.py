"""OpenSim loads our TRC and MOT."""

import json

import numpy as np
import pytest

from readers import CORPUS, SAMPLE, exported, isolated, tool

TRIALS = [SAMPLE, CORPUS / "recent/jogging.c3d", CORPUS / "c3d.org/sample_03/gait-pig-nz.c3d"]


def load(path):
    def read():
        import opensim

        opensim.Logger.removeFileSink()
        is_trc = path.suffix == ".trc"
        table = (opensim.TimeSeriesTableVec3 if is_trc else opensim.TimeSeriesTable)(str(path))
        flat = table.flatten() if is_trc else table
        values = flat.getMatrix().to_numpy()
        unit = table.getTableMetaDataAsString("Units") if is_trc else None
        return list(table.getColumnLabels()), np.array(table.getIndependentColumn()), values, unit

    return isolated(read)


def y_up(vectors):
    return vectors[..., [0, 2, 1]] * [1, 1, -1]


def times(info, samples, rate):
    return (info["first_frame"] - 1) / info["point_rate"] + np.arange(samples) / rate


@pytest.mark.parametrize("trial", TRIALS)
def test_trc_has_the_markers(trial, tmp_path):
    tool("export", trial, "points", "--y-up", "--units", "m", "-o", tmp_path / "out.trc")
    labels, time, values, unit = load(tmp_path / "out.trc")

    info = json.loads(tool("info", "--json", trial))
    markers = [index for index, kind in enumerate(info["point_kinds"]) if kind == "marker"]
    assert unit == "m" and len(set(labels)) == len(markers)
    for label, index in zip(labels, markers, strict=True):
        assert label == info["point_labels"][index] or not info["point_labels"][index].isalnum()
    np.testing.assert_allclose(time, times(info, info["frames"], info["point_rate"]))
    wanted = y_up(exported(trial, "points")[:, markers]) / 1000
    np.testing.assert_allclose(values.reshape(wanted.shape), wanted, rtol=1e-6)


@pytest.mark.parametrize("trial", TRIALS)
def test_mot_has_the_ground_reactions(trial, tmp_path):
    tool("export", trial, "forces", "--y-up", "-o", tmp_path / "out.mot")
    labels, time, values, _ = load(tmp_path / "out.mot")

    info = json.loads(tool("info", "--json", trial))
    forces = exported(trial, "forces")
    stems = ("ground_force_{}_v", "ground_force_{}_p", "ground_torque_{}_")
    plates = range(1, info["force_plates"] + 1)
    assert labels == [stem.format(n) + axis for n in plates for stem in stems for axis in "xyz"]
    np.testing.assert_allclose(time, times(info, len(forces), info["analog_rate"]))
    wanted = y_up(forces.reshape(len(forces), -1, 3, 3)) * [[1], [0.001], [0.001]]
    values, defined = values.reshape(wanted.shape), ~np.isnan(wanted)
    assert np.isfinite(values).all() and values[:, :, 0, 1].max() > 500
    np.testing.assert_allclose(values[defined], wanted[defined], rtol=1e-6, atol=1e-9)


def test_awkward_labels_and_analog_channels_load(tmp_path):
    trial = CORPUS / "cases/labels_that_break_tables.c3d"
    tool("export", trial, "points", "-o", tmp_path / "out.trc")
    assert len(set(load(tmp_path / "out.trc")[0])) == 6

    tool("export", SAMPLE, "analog", "--frames", "101..", "-o", tmp_path / "out.mot")
    labels, time, values, _ = load(tmp_path / "out.mot")
    assert (labels, time[0]) == (["Fx", "Fy", "Fz", "Mx", "My", "Mz", "EMG"], 1.0)
    np.testing.assert_array_equal(values.astype(np.float32), exported(SAMPLE, "analog")[500:])


def rows_in_older_readers(path):
    """Storage, MarkerData and MarkersReference each have a parser of their own."""

    def read():
        import opensim

        opensim.Logger.removeFileSink()
        if path.suffix == ".mot":
            return [opensim.Storage(str(path)).getSize()]
        reference = opensim.MarkersReference(str(path), opensim.SetMarkerWeights())
        return [opensim.MarkerData(str(path)).getNumFrames(), reference.getNumFrames()]

    return isolated(read)


@pytest.mark.parametrize("trial", [SAMPLE, CORPUS / "recent/static_rotated.c3d"])
def test_every_reader_gets_every_row(trial, tmp_path):
    info, inches = json.loads(tool("info", "--json", trial)), tmp_path / "inches.c3d"
    tool("set", trial, "POINT:UNITS", "in", "--force", "-o", inches)
    for source in trial, inches:
        tool("export", source, "points", "-o", tmp_path / "out.trc")
        assert rows_in_older_readers(tmp_path / "out.trc") == [info["frames"]] * 2
    tool("export", trial, "analog", "-o", tmp_path / "out.mot")
    samples = info["frames"] * info["analog_per_frame"]
    assert rows_in_older_readers(tmp_path / "out.mot") == [samples]


@pytest.mark.parametrize("name", ["walk", "Gait 1+é", " two  blanks & <more>"])
def test_inverse_dynamics_gives_the_moment_of_statics(name, tmp_path):
    """A weightless foot on a fixed hinge bears the load alone, so statics gives its moment."""
    tool("transform", SAMPLE, "--forward", "y", "--units", "cm", "-o", tmp_path / f"{name}.c3d")
    assert "right foot" in tool("opensim", tmp_path / f"{name}.c3d", "-o", tmp_path)
    hinge = np.array([0.02, 0.08, 0.1])

    def solve():
        import opensim

        opensim.Logger.removeFileSink()
        model = opensim.Model()
        model.setGravity(opensim.Vec3(0))
        for side in "lr":
            foot = opensim.Body(f"calcn_{side}", 1, opensim.Vec3(0), opensim.Inertia(1))
            zero, ground = opensim.Vec3(0), model.getGround()
            joint = opensim.PinJoint(side, ground, opensim.Vec3(*hinge), zero, foot, zero, zero)
            joint.updCoordinate().setName(f"ankle_{side}")
            model.addBody(foot)
            model.addJoint(joint)
        model.finalizeConnections()
        model.printToXML(str(tmp_path / "model.osim"))
        rows = "".join(f"{frame / 100}\t0\t0\n" for frame in range(200))
        header = "still\nnRows=200\nnColumns=3\ninDegrees=no\nendheader\ntime\tankle_l\tankle_r\n"
        (tmp_path / "still.sto").write_text(header + rows)

        dynamics = opensim.InverseDynamicsTool()
        dynamics.setModelFileName(str(tmp_path / "model.osim"))
        dynamics.setCoordinatesFileName(str(tmp_path / "still.sto"))
        dynamics.setExternalLoadsFileName(str(tmp_path / f"{name}_loads.xml"))
        dynamics.setStartTime(0.1)
        dynamics.setEndTime(1.9)
        dynamics.setResultsDir(str(tmp_path))
        dynamics.setOutputGenForceFileName("moments.sto")
        return dynamics.run()

    assert isolated(solve)
    labels, time, moments, _ = load(tmp_path / "moments.sto")
    left, right = (moments[:, labels.index(f"ankle_{side}_moment")] for side in "lr")
    # The sample's own force, and its centre of pressure, which rolls 0.2 m along the foot.
    stance = np.clip((time - 0.7) / 0.6, 0, 1)
    up = 9.81 * 70 * (1.15 * np.sin(np.pi * stance) + 0.35 * np.sin(3 * np.pi * stance))
    ahead = -0.2 * 9.81 * 70 * np.sin(2 * np.pi * stance)
    statics = -((0.2 * stance - hinge[0]) * up + hinge[1] * ahead)
    np.testing.assert_allclose(right, statics, atol=0.05)
    assert np.abs(right).max() > 80 and np.abs(left).max() < 1e-9

    markers, _, positions, _ = load(tmp_path / f"{name}.trc")
    travel = (positions[-1] - positions[0])[3 * markers.index("SACR") :][:3]
    assert travel[0] > 200 and np.abs(travel[1:]).max() < 5
