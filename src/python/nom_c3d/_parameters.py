"""The parameters, as a mapping."""

from collections.abc import Iterable, Iterator, MutableMapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _native
from ._arguments import Pick
from ._checks import checked_methods, text
from ._report import InvalidError, NotFoundError

TYPE_NAMES = {-1: "char", 1: "byte", 2: "int", 4: "float"}


@dataclass(frozen=True, eq=False)
class Parameter:
    """A parameter's value together with its type, description and lock."""

    key: str
    value: Any
    type: str
    """`"char"`, `"byte"`, `"int"` or `"float"`."""
    description: str
    locked: bool


def elements(key: str, value: Any) -> tuple[list[int], list[Any]]:
    """The dimensions of a value, the fastest first, and its flat items."""
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | dict | set | np.ndarray):
        value = np.asarray(value) if hasattr(value, "__array__") else list(value)
    try:
        array = np.asarray(value)
    except ValueError:
        raise InvalidError(f"{key}: the items of a list must have one shape") from None
    if array.dtype.kind in "UO":
        # NumPy would turn the numbers among strings into text.
        array = np.asarray(value, dtype=object)
        if not all(isinstance(item, str) for item in array.flat):
            raise InvalidError(f"{key}: a value must be all text or all numbers, not {value!r}")
        for item in array.flat:
            text(key, item)
    elif array.dtype.kind == "b":
        array = array.astype(np.int64)
    elif array.dtype.kind not in "fiu":
        raise InvalidError(f"{key}: a parameter cannot hold {array.dtype}")
    elif array.dtype.kind == "f":
        array = array.astype(np.float64)
    return list(array.shape[::-1]), array.ravel().tolist()


def _value(kind: str, dimensions: list[int], items: list[Any]) -> Any:
    if kind == "char":
        return np.array(items, dtype=object).reshape(dimensions[::-1]).tolist()
    array = np.array(items, np.float32 if kind == "float" else np.int64).reshape(dimensions[::-1])
    if not dimensions:
        # The shortest digits of the stored float, so that 1.8 comes back as 1.8.
        return float(str(array[()])) if kind == "float" else int(array)
    array.flags.writeable = False
    return array


@checked_methods
class Parameters(MutableMapping[str, Any]):
    """The values by `GROUP:NAME`, in any letter case.

    A value is a number, a string, a list of strings, or a read-only array whose last axis is the
    format's first dimension. `POINT:LABELS` includes the items of `LABELS2`, and likewise other
    long lists. A value is a copy: to change it, assign it. `remove`, `rename`, `describe`, `lock`
    and `unlock` also take a group's name.
    """

    def __init__(self, file: _native.File) -> None:
        self._file = file

    def __getitem__(self, key: str) -> Any:
        return self.record(key).value

    def __setitem__(self, key: str, value: Any) -> None:
        self.set(key, value)

    def __delitem__(self, key: str) -> None:
        self.remove(key)

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys(self._file.keys()))

    def __len__(self) -> int:
        return len({*self._file.keys()})

    def __repr__(self) -> str:
        return f"<Parameters: {len(self)} in {', '.join(self.groups)}>"

    @property
    def groups(self) -> dict[str, str]:
        """The description of each group, by its name."""
        return {name: about.strip() for name, _, about, _ in self._file.groups() if name}

    def record(self, key: object) -> Parameter:
        """The value with its type, description and lock."""
        if not isinstance(key, str) or ":" not in key:
            raise NotFoundError(f"{key!r}: a parameter is named as GROUP:NAME")
        stored = self._file.parameter(text("key", key))
        stored_key, number, locked, description, dimensions, items = stored
        kind = TYPE_NAMES[number]
        return Parameter(
            stored_key, _value(kind, dimensions, items), kind, description.strip(), locked
        )

    def set(
        self,
        key: str,
        value: Any,
        *,
        type: str | None = None,
        item: Pick | None = None,
        description: str | None = None,
        force: bool = False,
    ) -> None:
        """Sets or adds a parameter. It keeps its stored type unless `type` is given.

        `item` chooses one item of a list, by its index or by its point's or channel's label.
        """
        # A description is a second edit. Both are tried on a copy first, so that the file does not
        # get the value if the description is refused.
        for file in [self._file] if description is None else [self._file.copy(), self._file]:
            file.set(key, (*elements(key, value), False), type, item, force)
            if description is not None:
                file.edit_record("describe", key, description, force)

    def remove(self, key: str, *, force: bool = False) -> None:
        """Removes a parameter, or a group with its parameters."""
        self._file.edit_record("remove", key, "", force)

    def rename(self, key: str, name: str, *, force: bool = False) -> None:
        """Gives a parameter or a group another name."""
        self._file.edit_record("rename", key, name, force)

    def describe(self, key: str, description: str, *, force: bool = False) -> None:
        """Sets the description."""
        self._file.edit_record("describe", key, description, force)

    def lock(self, key: str) -> None:
        """Sets the lock, after which a change needs `force=True`."""
        self._file.edit_record("lock", key, "", False)

    def unlock(self, key: str) -> None:
        """Clears the lock."""
        self._file.edit_record("unlock", key, "", False)
