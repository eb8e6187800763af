"""The manual's Python examples print what the manual shows.

A `text` block right after an example is its output, with its warnings, and may wrap long lines.
An example without such a block prints nothing. The examples of a page run in order in one folder.
"""

import re
import subprocess
import sys
import warnings
from pathlib import Path

import pytest

GUIDE = Path(__file__).resolve().parents[2] / "src" / "guide"


def examples_of(page, language):
    pattern = rf"```{language}\n([^`]*)```(?:\n\n```text\n([^`]*)```)?"
    return re.findall(pattern, (GUIDE / page).read_text())


def print_warning(message, category, *_):
    print(f"{category.__name__}: {message}")


@pytest.mark.parametrize("page", ["python.md", "ezc3d.md"])
def test_the_examples_print_what_is_shown(page, walk, capsys):
    examples = examples_of(page, "python")
    assert len(examples) == (GUIDE / page).read_text().count("```python")
    for example, shown in examples:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            warnings.simplefilter("always", UserWarning)
            warnings.showwarning = print_warning
            exec(example, {})
        printed = capsys.readouterr().out
        assert printed.split() == shown.split(), f"{example}\nprints\n\n{printed}"


def test_the_example_that_replaces_ezc3d_prints_what_is_shown(walk):
    # It replaces a module, so it gets a process of its own.
    [(example, shown)] = examples_of("ezc3d.md", "py")
    program = example + "assert sys.modules['pyomeca.io.read'].ezc3d is ezc3d"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == shown
