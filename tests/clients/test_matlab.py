"""`ezc3dRead` in Octave, and the MAT-file in SciPy, beside the real ezc3d."""

import json
import os
import re
import shutil
import subprocess
from collections import Counter

import numpy as np
import pytest
import scipy.io

from readers import BUILD, CORPUS, ROOT, SAMPLE, Refused, isolated, same, tool

EXPECTED = json.loads((CORPUS / "expected.json").read_text())
OCTAVE = shutil.which("octave-cli")
LOADED = 50  # newtons
# These state no POINT:RATE or no ANALOG:RATE, and ezc3d makes that 0 or 1.
RATE_WRONG_IN_EZC3D = ["recent/Kistler.c3d", "recent/many_analogs.c3d"]
FIELD_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,62}")


@pytest.fixture
def octave(tmp_path):
    """Runs a script in `tmp_path`, and checks that it leaves no temporary file behind."""
    assert OCTAVE, "these tests need Octave: bash .ci/install octave"
    temporary = tmp_path / "temporary $files & 100%"
    temporary.mkdir()

    def run(script, tool_folder=BUILD, **variables):
        environment = os.environ | variables
        environment |= {"PATH": str(tool_folder), "TMPDIR": str(temporary), "LC_ALL": "C.UTF-8"}
        command = [OCTAVE, "--norc", "--no-history", "--path", ROOT / "src" / "matlab"]
        ended = subprocess.run(
            [*command, "--eval", script],
            cwd=tmp_path,
            env=environment,
            capture_output=True,
            text=True,
        )
        assert ended.returncode == 0, ended.stderr
        assert not list(temporary.iterdir())
        return ended

    return run


def failure(octave, arguments, **options):
    """The identifier and the message of the error that `ezc3dRead` raises."""
    script = f"try, ezc3dRead({arguments}); catch e, disp(e.identifier), disp(e.message), end"
    return octave(script, **options).stdout.strip().split("\n", 1)


def plain(value):
    """From `loadmat`'s arrays: a struct array as a list of dictionaries, and cells as a list."""
    if value.dtype.names:
        return [{name: plain(item[name]) for name in value.dtype.names} for item in value.ravel()]
    if value.dtype == object:
        return [plain(cell) for cell in value.ravel(order="F")]
    if value.dtype.kind == "U":
        return "".join(value)
    assert value.dtype == np.float64
    return value


def load(path):
    variables = scipy.io.loadmat(path)
    return plain(variables["c3d"])[0], plain(variables["platforms"])


def test_scipy_opens_the_mat_file_of_every_corpus_file(tmp_path):
    for name, right in EXPECTED.items():
        tool("export", CORPUS / name, "trial", "-o", tmp_path / "trial.mat")
        c3d, _ = load(tmp_path / "trial.mat")
        points, analogs = c3d["data"][0]["points"], c3d["data"][0]["analogs"]
        assert points.shape == (3, right["points"], right["frames"]), name
        assert analogs.shape[1] == right["analog_channels"], name
        assert np.isfinite(points[0]).sum() == right["valid_points"], name
        sums = [*np.nansum(np.abs(points), axis=(1, 2)), np.nansum(np.abs(analogs))]
        wanted = [*right["xyz_abs_sum"], right["analog_abs_sum"]]
        assert sums == pytest.approx(wanted, rel=1e-5), name
        for group, [members] in c3d["parameters"][0].items():
            for field in [group, *members]:
                assert FIELD_NAME.fullmatch(field), name


def with_ezc3d(path):
    def read():
        import ezc3d

        def as_dictionaries(section):
            if not hasattr(section, "keys"):
                return section
            return {key: as_dictionaries(section[key]) for key in section.keys()}

        trial = ezc3d.c3d(str(path), extract_forceplat_data=True)
        parts = {key: as_dictionaries(trial[key]) for key in ("header", "parameters", "data")}
        parts["data"]["platform"] = [as_dictionaries(plate) for plate in trial["data"]["platform"]]
        return parts

    return isolated(read)


def compare_samples(ours, theirs):
    data = ours["data"][0]
    # Octave drops last dimensions of 1.
    assert same(np.atleast_3d(data["points"]), theirs["data"]["points"][:3])
    assert same(data["analogs"], theirs["data"]["analogs"][0].T)
    assert same(data["rotations"], theirs["data"]["rotations"])
    header, wanted = ours["header"][0]["points"][0], theirs["header"]["points"]
    assert header["size"] == wanted["size"]
    # Python counts frames from 0.
    assert header["firstFrame"] == wanted["first_frame"] + 1
    assert header["lastFrame"] == wanted["last_frame"] + 1
    assert header["frameRate"] == pytest.approx(wanted["frame_rate"])


def compare_parameters(ours, theirs, counts):
    groups = ours["parameters"][0]
    for group, members in theirs["parameters"].items():
        for name, wanted in members.items():
            if name == "__METADATA__":
                continue
            if not (FIELD_NAME.fullmatch(group) and FIELD_NAME.fullmatch(name)):
                counts["parameters that need another name"] += 1
                continue
            if f"{name}_2" in groups[group][0] and f"{name}_2" not in members:
                counts["parameters that stand twice"] += 1
                continue
            found, value = groups[group][0][name][0]["DATA"], wanted["value"]
            if isinstance(found, list):
                # ezc3d does not decode Windows-1252.
                texts = [text.encode(errors="surrogateescape") for text in np.ravel(value)]
                assert found == [decoded(text) for text in texts], (group, name)
            else:
                assert same(found.ravel(order="F"), np.ravel(value, order="F")), (group, name)
            counts["parameters"] += 1


def decoded(text):
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode("cp1252")


def compare_plates(ours, theirs, counts):
    types = theirs["parameters"]["FORCE_PLATFORM"]["TYPE"]["value"]
    assert len(ours) == len(theirs["data"]["platform"])
    for found, wanted, kind in zip(ours, theirs["data"]["platform"], types, strict=False):
        assert same(found["corners"], wanted["corners"])
        assert same(found["cal_matrix"], wanted["cal_matrix"])
        if np.isnan(found["force"]).all():
            counts["plates whose corners are no rectangle"] += 1
            continue
        assert np.allclose(found["force"], wanted["force"], atol=0.01)
        if kind not in (2, 4):
            # The guide lists how ezc3d's moments differ for these.
            counts["plates of type 1 or 3, force only"] += 1
            continue
        assert same(found["origin"].ravel(), wanted["origin"])
        loaded = np.linalg.norm(wanted["force"], axis=0) > LOADED
        for field in ("moment", "center_of_pressure", "Tz"):
            ours_loaded, theirs_loaded = found[field][:, loaded], wanted[field][:, loaded]
            tolerance = 1e-4 * np.abs(theirs_loaded).max(initial=0)
            assert np.allclose(ours_loaded, theirs_loaded, atol=tolerance), field
        counts["plates in full"] += 1


def test_octave_gets_the_values_of_ezc3d(octave, tmp_path):
    """On the sample, and on the corpus files whose samples ezc3d reads right."""
    paths = [SAMPLE]
    for name, right in EXPECTED.items():
        if "ezc3d" in right.get("same_values_in", []) and name not in RATE_WRONG_IN_EZC3D:
            paths.append(CORPUS / name)
    script = """
        paths = strsplit(getenv('PATHS'), char(10));
        for k = 1:numel(paths)
            [c3d, platforms] = ezc3dRead(paths{k});
            save('-v6', sprintf('%d.mat', k), 'c3d', 'platforms');
        end"""
    octave(script, PATHS="\n".join(map(str, paths)))
    counts = Counter()
    for number, path in enumerate(paths, 1):
        saved = tmp_path / f"{number}.mat"
        c3d, platforms = load(saved)
        saved.unlink()
        try:
            theirs = with_ezc3d(path)
        except Refused:
            counts["files whose plates ezc3d refuses"] += 1
            continue
        try:
            compare_samples(c3d, theirs)
            compare_parameters(c3d, theirs, counts)
            compare_plates(platforms, theirs, counts)
        except AssertionError as error:
            raise AssertionError(path) from error
        counts["files"] += 1
    print(dict(counts))
    assert counts["files"] > 75 and counts["plates in full"] > 50


def test_the_examples_of_the_guide_run(octave, tmp_path):
    shutil.copy(SAMPLE, tmp_path)
    page = (ROOT / "src" / "guide" / "matlab.md").read_text()
    examples = re.findall(r"```matlab\n([^`]*)```\n\n```text\n([^`]*)```", page)
    assert len(examples) == page.count("```matlab")
    for command in re.findall(r"^\$ c3dtool (.*)", page, re.M):
        subprocess.run([BUILD / "c3dtool", *command.split()], cwd=tmp_path, check=True)
    # The tests' Octave has no graphics, so `plot` only checks its arguments.
    no_graphics = """
        function plot(x, y), assert(numel(x), numel(y)); end
        function xlabel(~), end
        function ylabel(~), end
    """
    for example, shown in examples:
        ended = octave(no_graphics + example)
        assert (ended.stdout, ended.stderr) == (shown, "")


def test_a_path_stays_text(octave, tmp_path):
    names = ["a b", "it's", 'say "a"', "$HOME", "$(touch run)", "`touch run`", "a&b;c|d", "%PATH%"]
    names += ["-dash", "--help", "-", "Åsa ü 歩行", "a\\b", "*", "~", "two\nlines", "!a"]
    for name in names:
        shutil.copy(SAMPLE, tmp_path / name)
    script = """
        for name = strsplit(getenv('NAMES'), '/')
            disp(ezc3dRead(name{1}).header.points.lastFrame)
        end"""
    assert octave(script, NAMES="/".join(names)).stdout.split() == ["200"] * len(names)
    assert not (tmp_path / "run").exists()


def test_our_errors_become_matlabs(octave, tmp_path):
    identifier, message = failure(octave, "'100%s \\n absent.c3d'")
    assert identifier == "c3dtool:failed"
    assert message.startswith("100%s \\n absent.c3d: No such file")
    assert failure(octave, "5")[0] == "c3dtool:path"

    identifier, message = failure(octave, f"'{SAMPLE}'", tool_folder=tmp_path)
    assert identifier == "c3dtool:missing"
    assert "cargo install" in message and "setenv('PATH'" in message


def test_our_warnings_become_matlabs(octave, tmp_path):
    (tmp_path / "cut 100%d.c3d").write_bytes(SAMPLE.read_bytes()[:-5000])
    script = "ezc3dRead('cut 100%d.c3d', true); [text, id] = lastwarn(); disp(id), disp(text)"
    identifier, message = octave(script).stdout.splitlines()
    assert identifier == "c3dtool:data_short"
    assert message.startswith("cut 100%d.c3d: ") and "cut short" in message

    tool("set", SAMPLE, "FORCE_PLATFORM:TYPE", 21, "-o", tmp_path / "stairs.c3d")
    assert "type 21" not in octave("c3d = ezc3dRead('stairs.c3d');").stderr
    assert "type 21" in octave("[c3d, platforms] = ezc3dRead('stairs.c3d');").stderr


def test_without_a_path_the_trial_is_empty(octave):
    script = """
        c3d = ezc3dRead();
        assert(size(c3d.data.points), [3 0 0]);
        assert(c3d.header.points.frameRate, 0);
        assert(c3d.parameters.POINT.LABELS.DATA, cell(0, 1));"""
    assert octave(script).stderr == ""
