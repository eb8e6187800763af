"""One trial as c3dtool, ezc3d and py-c3d each read it."""

import json
import multiprocessing
import os
import subprocess
import tempfile
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "thorough"
CORPUS = Path(os.environ.get("C3D_CORPUS", ROOT.parent / "shared" / "corpus"))
SAMPLE = ROOT / "tests" / "sample" / "walk.c3d"

Floats = NDArray[np.floating[Any]]
T = TypeVar("T")


class Refused(Exception):
    """Another library raised an error, crashed or hung."""


@dataclass
class Trial:
    points: Floats
    analog: Floats
    point_labels: list[str]
    analog_labels: list[str]
    first_frame: int
    rate: float

    def has_values_of(self, other: "Trial") -> bool:
        return same(self.points, other.points) and same(self.analog, other.analog)


def same(a: Floats, b: Floats) -> bool:
    if a.size == 0 and b.size == 0:
        return True
    return a.shape == b.shape and bool(np.allclose(a, b, rtol=1e-5, atol=1e-6, equal_nan=True))


def tool(*arguments: object) -> str:
    command = [str(BUILD / "c3dtool"), *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def exported(path: Path, what: str, *options: object) -> Floats:
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder) / "array.npy"
        tool("export", path, what, "-o", target, *options)
        array: Floats = np.load(target)
        return array


def corpus_files() -> list[str]:
    return list(json.loads((CORPUS / "expected.json").read_text()))


def isolated(work: Callable[[], T]) -> T:
    """Runs native code in its own process, since on damaged files it can crash or hang."""

    def answer(pipe: Connection) -> None:
        warnings.simplefilter("ignore")
        try:
            pipe.send(work())
        except Exception as error:
            pipe.send(Refused(repr(error)))

    ours, theirs = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=answer, args=(theirs,))
    process.start()
    theirs.close()
    try:
        result: T | Refused = ours.recv() if ours.poll(60) else Refused("hung")
    except EOFError:
        result = Refused("crashed")
    process.kill()
    process.join()
    if isinstance(result, Refused):
        raise result
    return result


def with_c3dtool(path: Path) -> Trial:
    info = json.loads(tool("info", "--json", path))
    return Trial(
        exported(path, "points"),
        exported(path, "analog"),
        info["point_labels"],
        info["analog_labels"],
        info["first_frame"],
        info["point_rate"],
    )


def with_ezc3d(path: Path) -> Trial:
    def read() -> Trial:
        import ezc3d

        file = ezc3d.c3d(str(path))

        def labels(group: str) -> list[str]:
            parameters = file["parameters"][group]
            names = sorted(name for name in parameters if name.startswith("LABELS"))
            return [label for name in names for label in parameters[name]["value"]]

        header = file["header"]["points"]
        return Trial(
            file["data"]["points"][:3].T,
            file["data"]["analogs"][0].T,
            labels("POINT"),
            labels("ANALOG"),
            header["first_frame"] + 1,
            header["frame_rate"],
        )

    return isolated(read)


def with_py_c3d(path: Path) -> Trial:
    def read() -> Trial:
        import c3d

        with path.open("rb") as handle:
            reader = c3d.Reader(handle)
            frames = list(reader.read_frames())

        def labels(group: str) -> list[str]:
            parts = [reader.get(f"{group}:LABELS{part}") for part in ("", "2")]
            return [label.strip() for part in parts if part for label in part.string_array]

        points = np.array([points for _, points, _ in frames])
        return Trial(
            np.where(points[..., 3:4] < 0, np.nan, points[..., :3]),
            np.concatenate([analog.T for _, _, analog in frames]),
            labels("POINT") if reader.point_used else [],
            labels("ANALOG") if reader.analog_used else [],
            int(reader.first_frame),
            float(reader.point_rate),
        )

    return isolated(read)


READERS = {"ezc3d": with_ezc3d, "py-c3d": with_py_c3d}
