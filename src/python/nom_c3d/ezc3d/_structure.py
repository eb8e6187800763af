"""A file as ezc3d's nested dictionaries."""

from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._samples import array_shape, shaped
from .ezc3d import CHAR, FLOAT, INT

METADATA = "__METADATA__"
HEADER_EVENTS = 18
CAMERAS = 7

# The parameters that ezc3d shows even if a file lacks them, each with its type, value and lock.
_ALWAYS_SHOWN: dict[str, dict[str, tuple[int, list[Any], bool]]] = {
    "POINT": {
        "USED": (INT, [0], True),
        "LABELS": (CHAR, [], False),
        "DESCRIPTIONS": (CHAR, [], False),
        "SCALE": (FLOAT, [-1], True),
        "UNITS": (CHAR, [], False),
        "RATE": (FLOAT, [0], True),
        "DATA_START": (INT, [0], True),
        "FRAMES": (INT, [0], True),
    },
    "ANALOG": {
        "USED": (INT, [0], True),
        "LABELS": (CHAR, [], False),
        "DESCRIPTIONS": (CHAR, [], False),
        "GEN_SCALE": (FLOAT, [1], False),
        "SCALE": (FLOAT, [], False),
        "OFFSET": (INT, [], False),
        "UNITS": (CHAR, [], False),
        "RATE": (FLOAT, [0], True),
        "FORMAT": (CHAR, [], False),
        "BITS": (INT, [], False),
    },
    "FORCE_PLATFORM": {
        "USED": (INT, [0], False),
        "TYPE": (INT, [], False),
        "ZERO": (INT, [1, 0], False),
        "CORNERS": (FLOAT, [], False),
        "ORIGIN": (FLOAT, [], False),
        "CHANNEL": (INT, [], False),
        "CAL_MATRIX": (FLOAT, [], False),
    },
}


def are_equal(one: Any, other: Any) -> bool:
    """Equality through dictionaries, lists and arrays, with NaN equal to NaN."""
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(are_equal(one[key], other[key]) for key in one)
    if hasattr(one, "__array__") or hasattr(other, "__array__"):
        one, other = np.asarray(one), np.asarray(other)
        are_numbers = one.dtype.kind in "fiub" and other.dtype.kind in "fiub"
        return np.array_equal(one, other, equal_nan=are_numbers)
    if isinstance(one, list | tuple) and isinstance(other, list | tuple):
        return len(one) == len(other) and all(map(are_equal, one, other))
    return bool(one == other)


class Section(dict[str, Any]):
    """A dictionary whose keys are also its attributes."""

    def __getattr__(self, key: str) -> Any:
        try:
            return self[key]
        except KeyError:
            raise AttributeError(key) from None

    def __setattr__(self, key: str, value: Any) -> None:
        self[key] = value

    @property
    def _storage(self) -> "Section":
        """Private in ezc3d, but programs use it."""
        return self

    def __eq__(self, other: object) -> bool:
        return are_equal(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other


class Platform(Section):
    """A plate and its reactions, which are computed, and so cannot be written."""

    def __setitem__(self, key: str, value: Any) -> NoReturn:
        raise TypeError("a platform is computed: change the analogs or FORCE_PLATFORM instead")

    def __reduce__(self) -> tuple[Any, ...]:
        return Platform, (dict(self),)


class Data(Section):
    """`c3d["data"]`."""

    def __setitem__(self, key: str, value: Any) -> None:
        if key == "platform":
            # A program that copies all of another trial's data brings its platforms along.
            is_copy = key not in self and isinstance(value, list)
            if not (is_copy and all(isinstance(plate, Platform) for plate in value)):
                raise TypeError(
                    "platform is computed: change the analogs or FORCE_PLATFORM instead"
                )
        super().__setitem__(key, value)


class Groups(Section):
    """`c3d["parameters"]`."""

    def create_group_if_needed(self, group_name: str) -> None:
        """Adds an empty group, unless there is one of that name."""
        self.setdefault(group_name, Section({METADATA: {"DESCRIPTION": "", "IS_LOCKED": False}}))


def parameter_entry(
    kind: int, items: Any, description: str = "", is_locked: bool = False
) -> dict[str, Any]:
    dtype = np.float64 if kind == FLOAT else np.int64
    value = list(items) if kind == CHAR else np.array(items, dtype)
    return {"type": kind, "description": description, "is_locked": is_locked, "value": value}


def stored_type(key: str, kind: int, numbers: Any) -> int:
    """The schema's type for `key` if the numbers fit it, and otherwise `kind`."""
    required = _native.required_type(key)
    if required == FLOAT or (required == INT and np.all(np.mod(numbers, 1) == 0)):
        return required
    return kind


def layout_of(file: _native.File) -> dict[str, Any]:
    """The file's layout. An empty `c3d()` gets a rate of 0 and a first frame of 1."""
    layout = file.layout()
    is_empty = not (layout["frames"] or file.keys())
    return layout | {"point_rate": 0.0, "first_frame": 1} if is_empty else layout


def parameters_of(file: _native.File) -> Groups:
    groups = Groups()
    for group, is_locked, description, records in file.groups():
        metadata = {"DESCRIPTION": description, "IS_LOCKED": is_locked}
        entries = groups.setdefault(group, Section({METADATA: metadata}))
        for name, kind, locked, about, dimensions, items in records:
            if kind == INT and (group, name[:6]) == ("ANALOG", "OFFSET"):
                items = np.array(items).astype(np.int16).tolist()
            made = parameter_entry(kind, items, about, locked)
            if kind != CHAR and len(dimensions) > 1:
                made["value"] = made["value"].reshape(dimensions, order="F")
            entries.setdefault(name, made)
    for group in _ALWAYS_SHOWN:
        groups.create_group_if_needed(group)
    _correct_counts_and_rates(groups, layout_of(file))
    for group, defaults in _ALWAYS_SHOWN.items():
        for name, (kind, items, locked) in defaults.items():
            if name not in groups[group]:
                groups[group][name] = parameter_entry(kind, items, "", locked)
    return groups


def _correct_counts_and_rates(groups: Groups, layout: dict[str, Any]) -> None:
    """Replaces a stored count or rate that disagrees with the samples, as ezc3d does."""
    rate = layout["point_rate"]
    for group, name, value in [
        ("POINT", "USED", layout["points"]),
        ("POINT", "FRAMES", layout["frames"]),
        ("POINT", "RATE", rate),
        ("ANALOG", "USED", layout["channels"]),
        ("ANALOG", "RATE", rate * layout["analog_per_frame"]),
    ]:
        if value and not np.isclose(first_number(groups, f"{group}:{name}"), value, rtol=1e-7):
            kind = _ALWAYS_SHOWN[group][name][0]
            shown = groups[group].setdefault(name, parameter_entry(kind, [], "", kind == INT))
            if shown["type"] != CHAR:
                shown["value"] = np.array([value], shown["value"].dtype)


def first_number(groups: Section, key: str) -> float:
    """The first number of the parameter `key`, or 0 if it is missing, empty or text."""
    group, name = key.split(":")
    numbers = np.ravel(groups.get(group, {}).get(name, {}).get("value", []))
    return float(np.nan_to_num(numbers[0])) if numbers.size and numbers.dtype.kind != "U" else 0.0


def shown_layout(file: _native.File, groups: Groups) -> dict[str, Any]:
    """The layout as ezc3d shows it. In a file without channels, ezc3d still counts analog samples
    by `ANALOG:RATE`, so that `analogs` can be shaped (1, 0, 1000). Rotations are the same."""
    layout = layout_of(file)
    if not layout["channels"] and layout["point_rate"]:
        ratio = first_number(groups, "ANALOG:RATE") / layout["point_rate"]
        layout["analog_per_frame"] = int(np.clip(ratio, 0, 65535))
    if not layout["segments"]:
        ratio = first_number(groups, "ROTATION:RATIO")
        layout["rotations_per_frame"] = int(np.clip(ratio, 0, 65535))
    return layout


def header_of(file: _native.File, layout: dict[str, Any]) -> Section:
    first, rate = max(layout["first_frame"] - 1, 0), float(layout["point_rate"])

    def part(size: int, per_frame: int) -> dict[str, Any]:
        return {
            "size": size,
            "frame_rate": rate * per_frame,
            "first_frame": first * per_frame,
            "last_frame": (first + max(layout["frames"], 1)) * per_frame - 1,
        }

    slots = file.header_event_slots() or [(0.0, b"")] * HEADER_EVENTS
    times = tuple(time for time, _ in slots)
    labels = tuple(label.split(b"\0")[0].decode("cp1252", "replace") for _, label in slots)
    return Section(
        points=part(layout["points"], 1),
        analogs=part(layout["channels"], layout["analog_per_frame"]),
        rotations=part(layout["segments"], layout["rotations_per_frame"]),
        events={"size": HEADER_EVENTS, "events_time": times, "events_label": labels},
    )


def _transposed(source: NDArray[Any], target: NDArray[Any]) -> NDArray[Any]:
    """Copies `source.T` a few frames at a time, which stay in the processor's cache."""
    step = max(16, 2**15 // max(source[:1].size, 1))
    for start in range(0, len(source), step):
        target[..., start : start + step] = source[start : start + step].T
    return target


def data_of(file: _native.File, layout: dict[str, Any]) -> Section:
    read = file.read((None, None), (None, None, None), False, True) | {"layout": layout}
    positions, analog, cameras = (shaped(name, read) for name in ("points", "analog", "cameras"))
    frames, count = cameras.shape

    points = np.empty((4, count, frames))
    _transposed(positions, points[:3])
    points[3] = 1
    residuals = _transposed(np.fmax(shaped("residuals", read), -1), np.empty((count, frames)))
    masks = _transposed(cameras, np.empty((count, frames), np.uint8))
    bits = np.empty((CAMERAS, count, frames), bool)
    for camera in range(CAMERAS):
        np.not_equal(masks & (1 << camera), 0, out=bits[camera])
    return Data(
        points=points,
        meta_points={"residuals": residuals[None], "camera_masks": bits},
        analogs=_transposed(analog, np.empty(analog.shape[::-1]))[None],
        rotations=shaped("rotations", read).transpose(2, 3, 1, 0).astype(np.float64, order="C"),
    )


def platforms_of(file: _native.File, groups: Groups) -> list[Platform]:
    """`c3d["data"]["platform"]`. A plate that cannot be computed keeps its place, with NaN loads,
    because programs choose plates by index."""
    stored = {name.upper(): found.get("value") for name, found in groups["FORCE_PLATFORM"].items()}

    def part(name: str, index: int, shape: tuple[int, ...], missing: float) -> NDArray[np.float64]:
        """The numbers that the parameter `name` has for one plate."""
        size = int(np.prod(shape))
        numbers = np.ravel(stored[name], order="F")[size * index :][:size]
        if numbers.size < size or numbers.dtype.kind == "U":
            return np.full(shape, missing)
        return numbers.reshape(shape, order="F").astype(np.float64, order="C")

    # Plates of types 5 to 7 have a larger matrix than 6 x 6.
    matrices = np.asarray(stored["CAL_MATRIX"])
    matrix_shape = matrices.shape[:2] if matrices.ndim >= 2 and matrices.size > 0 else (6, 6)
    plates = file.plates(0.0, False, False, False)
    units = [plate["length_unit"] for plate in plates if plate]
    unit = units[0] if units else str([*groups["POINT"]["UNITS"]["value"], ""][0]) or "mm"
    samples = array_shape("analog", file.layout())[0]
    platforms = []
    for index, plate in enumerate(plates):
        if plate is None:
            corners = part("CORNERS", index, (3, 4), np.nan)
            reactions = np.full((samples, 4, 3), np.nan)
        else:
            corners, reactions = np.array(plate["corners"]).T, plate["reactions"]
        force, moment, pressure, free = reactions.reshape(-1, 4, 3).transpose(1, 2, 0)
        origin = part("ORIGIN", index, (3,), np.nan)
        platforms.append(
            Platform(
                unit_force="N",
                unit_moment=f"N{unit}",
                unit_position=unit,
                cal_matrix=part("CAL_MATRIX", index, matrix_shape, 0.0),
                corners=corners,
                origin=-origin if origin[2] > 0 else origin,
                force=force.copy(),
                moment=moment.copy(),
                center_of_pressure=pressure.copy(),
                Tz=free.copy(),
            )
        )
    return platforms
