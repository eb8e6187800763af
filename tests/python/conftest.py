import json
import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CORPUS = Path(os.environ.get("C3D_CORPUS", ROOT.parent / "shared" / "corpus"))
EXPECTED = json.loads((CORPUS / "expected.json").read_text())


@pytest.fixture
def walk(tmp_path, monkeypatch):
    """A copy of the sample, in the working folder."""
    monkeypatch.chdir(tmp_path)
    return Path(shutil.copy(ROOT / "tests" / "sample" / "walk.c3d", tmp_path))


def pytest_generate_tests(metafunc):
    """`trial` is each corpus file's path with its right values."""
    if "trial" in metafunc.fixturenames:
        trials = [(CORPUS / name, right) for name, right in EXPECTED.items()]
        metafunc.parametrize("trial", trials, ids=list(EXPECTED))
