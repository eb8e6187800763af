"""Checks arguments against their annotations, so that an error names the wrong argument."""

import functools
import inspect
import operator
import os
import types
from collections.abc import Callable
from typing import Any, TypeVar, Union, cast, get_args, get_origin

from ._report import InvalidError

F = TypeVar("F", bound=Callable[..., Any])
C = TypeVar("C", bound=type)

_TYPE_NAMES: dict[Any, str] = {
    str: "a string",
    int: "a whole number",
    float: "a number",
    os.PathLike: "a path",
    types.NoneType: "None",
}


def text(name: str, value: object) -> str:
    """`value`, if it is a string that can be stored as UTF-8."""
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {type(value).__name__}")
    try:
        value.encode()
    except UnicodeEncodeError:
        raise InvalidError(f"{name} has a character that no file can hold: {value!a}") from None
    return value


def whole(name: str, value: Any) -> int:
    """A count, an index or a frame number."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be a whole number, not {type(value).__name__}")
    number = operator.index(value)
    if not 0 <= number < 2**32:
        raise InvalidError(f"{name} must be from 0 to {2**32 - 1}, not {number}")
    return number


def _converted(name: str, value: Any, kinds: list[Any]) -> Any:
    if kinds == [bool]:
        if getattr(value, "ndim", 0):
            raise TypeError(f"{name} must be True or False, not an array")
        return bool(value)
    if value is None and types.NoneType in kinds:
        return None
    if os.PathLike in kinds and isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if str in kinds and isinstance(value, str):
        return text(name, value)
    if int in kinds and hasattr(value, "__index__"):
        return whole(name, value)
    if float in kinds and hasattr(value, "__float__"):
        return float(value)
    wanted = " or ".join(_TYPE_NAMES[kind] for kind in kinds)
    raise TypeError(f"{name} must be {wanted}, not {type(value).__name__}")


def _checkable_types(annotation: Any) -> list[Any]:
    """The types that `annotation` allows, or `[]` if `_converted` does not know them all."""
    is_union = get_origin(annotation) in (Union, types.UnionType)
    options = get_args(annotation) if is_union else [annotation]
    kinds = [get_origin(option) or option for option in options]
    return kinds if kinds == [bool] or all(kind in _TYPE_NAMES for kind in kinds) else []


def checked(function: F) -> F:
    """Checks each argument that is annotated as a string, a number, a flag or a path."""
    signature = inspect.signature(function)
    checkable = {
        name: kinds
        for name, parameter in signature.parameters.items()
        if parameter.kind != parameter.VAR_POSITIONAL
        and (kinds := _checkable_types(parameter.annotation))
    }

    @functools.wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        try:
            bound = signature.bind(*arguments, **keywords)
        except TypeError as error:
            raise TypeError(f"{function.__name__}(): {error}") from None
        for name, value in bound.arguments.items():
            if name in checkable:
                bound.arguments[name] = _converted(name, value, checkable[name])
        return function(*bound.args, **bound.kwargs)

    checked_function: Any = call if checkable else function
    # `help` would spell out an alias such as ArrayLike in hundreds of characters. Type checkers
    # read the source, so they still have every annotation.
    shown = [
        parameter if name in checkable else parameter.replace(annotation=parameter.empty)
        for name, parameter in signature.parameters.items()
    ]
    checked_function.__signature__ = signature.replace(parameters=shown)
    return cast(F, checked_function)


def checked_methods(cls: C) -> C:
    """Makes every public method of a class `checked`."""
    for name, method in list(vars(cls).items()):
        if inspect.isfunction(method) and (name == "__init__" or not name.startswith("_")):
            setattr(cls, name, checked(method))
    return cls
