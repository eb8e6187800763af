"""The class `c3d`."""

import copy
import os
from collections.abc import Iterator, Mapping, Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np

from .. import _native
from .._arguments import Path
from .._checks import checked_methods
from .._parameters import elements
from .._report import FileError, FormatError, InvalidError
from ._long_lists import with_parts_joined
from ._structure import (
    Section,
    data_of,
    first_number,
    header_of,
    parameter_entry,
    parameters_of,
    platforms_of,
    shown_layout,
    stored_type,
)
from ._swig import swig_view
from ._write import with_changes
from .ezc3d import CHAR, FLOAT, INT


class UnreadableError(FormatError, FileError):
    """For a file that is not C3D, ezc3d raises `OSError`."""


@checked_methods
class c3d(Mapping[str, Any]):
    """A trial as `["header"]`, `["parameters"]` and `["data"]`; empty without a path.

    `ignore_bad_formatting` changes nothing: damage is always worked around, with a warning.
    """

    def __init__(
        self,
        path: Path | None = "",
        extract_forceplat_data: bool = False,
        ignore_bad_formatting: bool = False,
    ) -> None:
        try:
            # Read the whole file now, because ezc3d lets a program change or delete it afterwards.
            self._file = _native.open_path(os.fsdecode(path), True) if path else _native.template()
        except FormatError as error:
            raise UnreadableError(str(error)) from None
        self._file.warn_of_damage()
        self.extract_forceplat_data = extract_forceplat_data
        groups = parameters_of(self._file)
        layout = shown_layout(self._file, groups)
        self._sections = Section(
            header=header_of(self._file, layout),
            parameters=groups,
            data=data_of(self._file, layout),
        )
        if extract_forceplat_data:
            self.data["platform"] = platforms_of(self._file, self.parameters)

    def __getitem__(self, key: str) -> Any:
        return self._sections[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._sections)

    def __len__(self) -> int:
        return len(self._sections)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, c3d) and self._sections == other._sections

    def __deepcopy__(self, memo: dict[int, Any]) -> "c3d":
        twin = copy.copy(self)
        twin._sections = copy.deepcopy(self._sections, memo)
        return twin

    @property
    def header(self) -> Any:
        """`self["header"]`."""
        return self["header"]

    @property
    def parameters(self) -> Any:
        """`self["parameters"]`."""
        return self["parameters"]

    @property
    def data(self) -> Any:
        """`self["data"]`."""
        return self["data"]

    @property
    def c3d_swig(self) -> SimpleNamespace:
        """A stand-in for ezc3d's C++ object, with only the methods that pyomeca calls to read."""
        return swig_view(self)

    def add_parameter(
        self, group_name: str, parameter_name: str, value: Any, description: str = ""
    ) -> None:
        """Sets a parameter. A standard parameter gets its standard type if the numbers fit that.
        Otherwise a single `int` is stored as an int, and all other numbers as floats."""
        key = f"{group_name}:{parameter_name}"
        _, items = elements(key, value)
        is_text = isinstance(items[0], str) if items else _native.required_type(key) == CHAR
        if is_text:
            made = parameter_entry(CHAR, items, description)
        else:
            kind = INT if isinstance(value, int | np.integer) else FLOAT
            made = parameter_entry(stored_type(key, kind, items), np.atleast_1d(value), description)
        self.parameters.create_group_if_needed(group_name)
        self.parameters[group_name][parameter_name] = made

    def add_event(
        self,
        time: Sequence[float],
        context: str = "",
        label: str = "",
        description: str = "",
        subject: str = "",
        icon_id: float = 0,
        generic_flag: float = 0,
    ) -> None:
        """Adds an event at `time`, which is the pair `(minutes, seconds)`."""
        try:
            moment = np.array(time, np.float64).reshape(2, 1)
        except ValueError:
            raise InvalidError(f"the time is minutes and seconds, not {time!r}") from None
        self.parameters.create_group_if_needed("EVENT")
        group = self.parameters["EVENT"]
        if "TIMES2" in group:
            # The new event must come after those in TIMES2, LABELS2 and the other later parts.
            whole_lists = with_parts_joined(Section(EVENT=group))["EVENT"]
            group.clear()
            group.update(whole_lists)
        old_times = np.asarray(group.get("TIMES", {}).get("value", []))
        if old_times.ndim == 1 and old_times.size == first_number(self.parameters, "EVENT:USED"):
            # TIMES has only one number for each event. That is the seconds, so add 0 minutes.
            old_times = np.array([np.zeros(old_times.size), old_times])
        old_times = old_times.ravel(order="F")
        used = group.setdefault("USED", parameter_entry(INT, [old_times.size // 2]))
        count = min(int(np.ravel(used["value"])[0]), old_times.size // 2)
        used["value"] = np.array([count + 1])
        times = np.hstack([old_times[: 2 * count].reshape(count, 2).T, moment])
        group.setdefault("TIMES", parameter_entry(FLOAT, []))["value"] = times
        for name, kind, item in [
            ("CONTEXTS", CHAR, context),
            ("LABELS", CHAR, label),
            ("DESCRIPTIONS", CHAR, description),
            ("SUBJECTS", CHAR, subject),
            ("ICON_IDS", INT, icon_id),
            ("GENERIC_FLAGS", INT, generic_flag),
        ]:
            column = group.setdefault(name, parameter_entry(kind, []))
            is_text = column["type"] == CHAR
            earlier = [*column["value"], *["" if is_text else 0] * count][:count]
            items = [*earlier, str(item) if is_text else item]
            column["value"] = parameter_entry(column["type"], items)["value"]

    def write(self, path: Path, *, first_frame_as_zero: bool = False) -> None:
        """Saves the file that was read, with only what the program has changed.

        As in ezc3d, a path that lacks `.c3d` gets it, and `first_frame_as_zero` numbers the frames
        from 0 instead of from 1, so that frame 480 is stored as 479.
        """
        name = os.fsdecode(path)
        name += "" if name.lower().endswith(".c3d") else ".c3d"
        with_changes(self._file, self._sections, first_frame_as_zero).save(name)
