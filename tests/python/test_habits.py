"""What Python users expect: pandas, any sequence, plain errors, and the command's options."""

import copy
import inspect
import pydoc
import re
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas
import pytest
from numpy.testing import assert_array_equal

import nom_c3d

pytestmark = pytest.mark.filterwarnings("ignore::nom_c3d.C3dWarning")
COMMAND = [sys.executable, "-m", "nom_c3d"]


def test_tables_are_by_time_label_and_axis(walk):
    c3d = nom_c3d.open(walk)
    points, analog, forces, events = map(c3d.to_pandas, ["points", "analog", "forces", "events"])
    assert list(points["LHEE"].columns) == ["X", "Y", "Z"]
    assert_array_equal(points["LHEE"], c3d.read(points="LHEE").points[:, 0])
    assert_array_equal(points.index, c3d.point_times)
    assert_array_equal(analog["EMG"], c3d.read(channels="EMG").analog[:, 0])
    assert_array_equal(forces["plate1_cop"], c3d.force_plates()[0].centre_of_pressure)
    assert (points.attrs["units"]["LHEE"], forces.attrs["units"]["plate1_force"]) == ("mm", "N")
    assert list(events["label"].items()) == [(event.time, event.label) for event in c3d.events]
    points.iloc[0, 0] = -1
    assert c3d.points[0, 0, 0] != -1


def test_every_real_trial_makes_tables(trial):
    c3d = nom_c3d.open(trial[0])
    assert c3d.to_pandas().shape == (trial[1]["frames"], 3 * trial[1]["points"])
    assert c3d.to_pandas("analog").shape == c3d.analog.shape
    assert len(c3d.to_pandas("events")) == len(c3d.events)


def test_a_real_trials_tables_can_be_assigned_back(trial):
    c3d = nom_c3d.open(trial[0])
    c3d.points, c3d.analog = c3d.to_pandas("points"), c3d.to_pandas("analog")
    assert c3d.to_bytes() == trial[0].read_bytes()


@pytest.mark.parametrize(("content", "label"), [("points", "LHEE"), ("analog", "EMG")])
def test_a_table_is_taken_by_label(walk, content, label):
    c3d = nom_c3d.open(walk)
    table = c3d.to_pandas(content)
    setattr(c3d, content, table.iloc[:, ::-1] * 2)
    assert c3d.to_pandas(content).equals(table * 2)

    setattr(c3d, content, table[[label]])
    found = c3d.to_pandas(content)
    assert found[label].equals(table[label])
    assert_array_equal(
        *(
            one.drop(columns=label, level=0 if content == "points" else None)
            for one in (found, table * 2)
        )
    )

    with pytest.raises(nom_c3d.NotFoundError, match="NOSE"):
        setattr(c3d, content, table.iloc[:, ::-1].rename(columns={label: "NOSE"}))
    with pytest.raises(nom_c3d.InvalidError, match="10 rows"):
        setattr(c3d, content, table.iloc[:10])


def test_a_table_of_points_needs_three_axes_and_one_of_channels_needs_no_labels(walk):
    c3d = nom_c3d.open(walk)
    with pytest.raises(nom_c3d.InvalidError, match="'RTOE' needs"):
        c3d.points = c3d.to_pandas("points").iloc[:, :-1]
    doubled = 2 * c3d.analog
    c3d.analog = pandas.DataFrame(doubled)
    assert_array_equal(c3d.analog, doubled)


def test_a_trial_is_built_from_tables(walk):
    c3d = nom_c3d.open(walk)
    points, analog = c3d.to_pandas("points").iloc[:, ::-1], c3d.to_pandas("analog").iloc[:, ::-1]
    new = nom_c3d.build(100, points=points, analog=analog, analog_labels=c3d.analog_labels)
    assert new.point_labels == c3d.point_labels[::-1]
    assert_array_equal(new.points, c3d.points[:, ::-1])
    assert_array_equal(new.analog, c3d.analog)


def test_the_package_has_the_commands_version():
    done = subprocess.run([*COMMAND, "--version"], capture_output=True, text=True, check=True)
    assert done.stdout.split()[-1] == nom_c3d.__version__


def test_help_shows_short_signatures(walk):
    for function in functions(nom_c3d.open(walk)):
        for parameter in inspect.signature(function).parameters.values():
            assert len(str(parameter)) < 100, function
    assert len(pydoc.render_doc(nom_c3d.C3d.overwrite, renderer=pydoc.plaintext)) < 1000


def test_without_pandas_the_error_says_what_to_install(walk, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        nom_c3d.open(walk).to_pandas()


@pytest.mark.parametrize("kind", [tuple, np.array, pandas.Index, pandas.Series, iter])
def test_any_sequence_of_strings_serves_as_labels(walk, kind):
    c3d, labels = nom_c3d.open(walk), ["LHEE", "RHEE"]
    part = c3d.read(points=kind(labels))
    assert nom_c3d.build(100, points=part.points, point_labels=kind(labels)).point_labels == labels
    c3d.parameters["LAB:HEELS"] = kind(labels)
    assert c3d.parameters["LAB:HEELS"] == labels
    c3d.remove_points(kind(labels))
    assert not {*labels} & {*c3d.point_labels}


def test_booleans_are_a_mask(walk):
    c3d = nom_c3d.open(walk)
    mask = [label.endswith("HEE") for label in c3d.point_labels]
    for given in mask, np.array(mask):
        assert c3d.read(points=given).point_labels == ["LHEE", "RHEE"]
    with pytest.raises(nom_c3d.InvalidError, match="mask of 2"):
        c3d.read(points=[True, False])


def test_a_path_serves_as_a_trial(walk):
    c3d = nom_c3d.open(walk)
    assert c3d.diff(walk) == []
    c3d.append(str(walk))
    assert len(c3d.frames) == 400


WRONG = [None, -1, 2**70, 1.5, "", "\udc80", b"x", [], [None], [[1], [1, 2]], {1: 2}, object()]
RIGHT = {
    "content": "points",
    "path": "out.csv",
    "folder": "out",
    "target": "out.c3d",
    "label": "New",
    "name": "New",
    "point": 0,
    "channel": 0,
    "time": 1.0,
    "other": "walk.c3d",
    "source": "walk.c3d",
    "positions": np.ones((200, 3)),
    "values": np.ones(1000),
    "unwanted": bool,
    "key": "SUBJECT:MASS",
    "value": 1,
    "description": "",
    "point_rate": 100,
    "trials": [],
}


def functions(c3d):
    yield from (nom_c3d.open, nom_c3d.build, nom_c3d.import_tables, nom_c3d.Anonymiser)
    for owner in c3d, c3d.parameters:
        for name, method in inspect.getmembers(type(owner), inspect.isfunction):
            if name[0] != "_" and method.__module__.startswith("nom_c3d"):
                yield getattr(owner, name)


def test_a_wrong_argument_is_refused_in_pythons_words(walk):
    original, failures, refused = nom_c3d.open(walk), set(), 0
    for index, function in enumerate(functions(original)):
        parameters = inspect.signature(function).parameters.values()
        needed = [one for one in parameters if one.default is one.empty]
        right = {one.name: RIGHT[one.name] for one in needed if one.kind != one.VAR_POSITIONAL}
        for one, wrong in ((one, wrong) for one in parameters for wrong in WRONG):
            fresh = list(functions(copy.copy(original)))[index]
            try:
                fresh(wrong) if one.kind == one.VAR_POSITIONAL else fresh(
                    **right | {one.name: wrong}
                )
            except Exception as error:
                refused += 1
                is_rust = re.search(r"extract|cast|convert'|Py[A-Z]|Vec|instance of", str(error))
                if is_rust or not isinstance(error, TypeError | nom_c3d.Error):
                    failures.add(f"{function.__name__}({one.name}={wrong!a}): {error!a}")
    assert sorted(failures) == []
    assert refused > 500


@pytest.mark.parametrize(
    ("line", "work"),
    [
        (
            "export two.c3d points --subject B --strip-prefix --format csv --bom",
            lambda c3d: c3d.export(
                "points", "ours", subject="B", strip_prefix=True, format="csv", bom=True
            ),
        ),
        (
            "plot two.c3d --subject B --y-up --forward auto --zeros-as-gaps --labels B:LHEE",
            lambda c3d: c3d.plot(
                "ours.svg",
                subject="B",
                y_up=True,
                forward="auto",
                zeros_as_gaps=True,
                labels="B:LHEE",
            ),
        ),
    ],
)
def test_exports_take_the_commands_options(walk, line, work):
    c3d = nom_c3d.open(walk)
    c3d.add_point("B:LHEE", c3d.points[:, 1] + 5)
    c3d.add_point("B:RHEE", c3d.points[:, 2] + 5)
    c3d.save("two.c3d")
    work(nom_c3d.open("two.c3d"))
    (ours,) = Path().glob("ours*")
    subprocess.run([*COMMAND, *line.split(), "-o", f"theirs{ours.suffix}"], check=True)
    assert ours.read_bytes() == Path(f"theirs{ours.suffix}").read_bytes()


def test_the_command_starts_without_numpy():
    program = "import sys, nom_c3d.__main__; assert not {'numpy', 'inspect'} & {*sys.modules}"
    subprocess.run([sys.executable, "-c", program], check=True)


def test_the_command_reports_every_changed_file_when_interrupted(walk):
    # Long names fill the pipe, so the run cannot end before the signal comes.
    folder = Path("f" * 250)
    folder.mkdir()
    paths = [folder / f"{number:0200}.c3d" for number in range(600)]
    for path in paths:
        path.hardlink_to(walk)
    line = [*COMMAND, "transform", folder, "--shift-events", "0.1", "--in-place"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as child:
        record = child.stdout.readline()
        child.send_signal(signal.SIGINT)
        record += child.stdout.read()
    assert child.returncode == -signal.SIGINT
    assert sorted(folder.iterdir()) == paths
    assert [not path.samefile(walk) for path in paths] == [str(path) in record for path in paths]


def test_contacts_say_whether_a_step_was_clean(walk):
    c3d = nom_c3d.open(walk)
    assert [(step.foot, step.is_clean) for step in c3d.contacts()] == [("right", True)]
    points = c3d.points.copy()
    points[:, c3d.point_labels.index("RHEE"), 0] -= 300
    c3d.points = points
    (step,) = c3d.contacts()
    assert step.is_clean is False and step.off_plate[0] == pytest.approx(step.times[0], abs=0.05)


def test_plates_are_chosen_by_number(walk):
    c3d, twin = nom_c3d.open(walk), nom_c3d.open(walk)
    twin.remove_points(twin.point_labels)
    twin.transform(prefix="twin_")
    c3d.merge(twin)
    with pytest.warns(nom_c3d.C3dWarning) as said:
        c3d.export_opensim("both", "walk")
    assert any("(plates=) [plates-overlap]" in str(one.message) for one in said)
    assert [step.plate for step in c3d.contacts()] == [1]
    assert [step.plate for step in c3d.contacts(plates=2)] == [2]
    c3d.plot("walk.svg", plates=[2])
    assert "A: plate 2, " in Path("walk.svg").read_text()
    with pytest.raises(nom_c3d.NotFoundError, match="no force plate 3"):
        c3d.export_opensim("none", "walk", plates=[1, 3])


def test_a_corrected_origin_is_no_warning(walk, recwarn):
    c3d = nom_c3d.open(walk)
    c3d.parameters["FORCE_PLATFORM:ORIGIN"] = [0, 0, 40]
    recwarn.clear()
    c3d.force_plates()
    assert not recwarn.list
    assert [(found.code, found.severity) for found in c3d.check()] == [("plate-origin", "note")]


def test_markers_say_which_triples_are_positions(walk):
    Path("a.csv").write_text("time,A_X,A_Y,A_Z\n0,1,2,3\n0.01,1,2,3\n")
    assert nom_c3d.import_tables("a.csv", markers=[]).analog_labels == ["A_X", "A_Y", "A_Z"]


def two_subjects(c3d):
    other = copy.copy(c3d)
    c3d.transform(prefix="Ann:")
    other.transform(prefix="Bo:")
    c3d.merge(other)
    return c3d


def table(text):
    Path("a.csv").write_text(text)
    return "a.csv"


def still(count):
    """Markers that lie on one spot, and so show neither up nor forward."""
    return nom_c3d.build(100, points=np.ones((50, count, 3)), point_labels=list("ABCD"[:count]))


@pytest.mark.parametrize(
    ("argument", "work"),
    [
        ("force=True", lambda c3d: c3d.parameters.set("POINT:RATE", 50)),
        ("prefix=", lambda c3d: c3d.merge(c3d)),
        ("subject=", lambda c3d: two_subjects(c3d).transform(strip_prefix=True)),
        ("subject=", lambda c3d: two_subjects(c3d).export("points", "a.csv", strip_prefix=True)),
        ("rate=", lambda _: nom_c3d.import_tables(table("EMG\n1\n2\n"))),
        ("units=", lambda _: nom_c3d.import_tables(table("A_X,A_Y,A_Z\n1,2,3\n"), rate=100)),
        ("vertical=", lambda _: still(0).transform(y_up=True)),
        ("vertical=", lambda _: still(0).export_opensim("out", "still")),
        ("forward=", lambda _: still(2).transform(vertical="z", forward="auto")),
    ],
)
@pytest.mark.filterwarnings("ignore::nom_c3d.C3dWarning")
def test_an_error_names_the_argument_that_avoids_it(walk, argument, work):
    with pytest.raises(nom_c3d.Error, match=rf"\([^()]*{argument}[^()]*\)$") as caught:
        work(nom_c3d.open(walk))
    assert "--" not in str(caught.value)
