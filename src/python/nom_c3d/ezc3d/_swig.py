"""A stand-in for `c3d_swig`, ezc3d's C++ object, with the few methods that pyomeca calls."""

from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any


def swig_view(trial: Mapping[str, Any]) -> SimpleNamespace:
    points, analogs = trial["header"]["points"], trial["header"]["analogs"]
    frames = points["last_frame"] - points["first_frame"] + 1
    header = SimpleNamespace(
        firstFrame=lambda: points["first_frame"],
        lastFrame=lambda: points["last_frame"],
        frameRate=lambda: points["frame_rate"],
        nbAnalogByFrame=lambda: (analogs["last_frame"] - analogs["first_frame"] + 1) // frames,
    )

    def group(group_name: str) -> SimpleNamespace:
        def parameter(name: str) -> SimpleNamespace:
            value = trial["parameters"][group_name][name]["value"]
            return SimpleNamespace(valuesAsString=lambda: tuple(value))

        return SimpleNamespace(parameter=parameter)

    return SimpleNamespace(
        header=lambda: header,
        parameters=lambda: SimpleNamespace(group=group),
        get_points=lambda: trial["data"]["points"].copy(),
        get_analogs=lambda: trial["data"]["analogs"].copy(),
    )
