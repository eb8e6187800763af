"""Exceptions, diagnostics and warnings."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass


class Error(Exception):
    """Any failure of this package. Its text names the file, the place and the cause."""

    path: str | None = None
    place: str | None = None
    """`GROUP:NAME`, a frame or a line, where that is known."""
    offset: int | None = None
    """The byte in the file, where that is known."""

    def __str__(self) -> str:
        return str(self.args[0]) if self.args else ""


class FileError(Error, OSError):
    """The system could not read or write a file. Where it fits, this is also a
    `FileNotFoundError` or a `PermissionError`."""


class FormatError(Error, ValueError):
    """The file is not C3D, or is too damaged to read."""


class NotFoundError(Error, KeyError):
    """There is no such parameter, point, channel or segment."""


class InvalidError(Error, ValueError):
    """A value or an edit was refused, and nothing has changed."""


class LockedError(InvalidError):
    """The edit would change a locked parameter; `force=True` allows that."""


class MissingFileError(FileError, FileNotFoundError):
    """There is no such file."""


class AccessError(FileError, PermissionError):
    """The file may not be read or written."""


@dataclass(frozen=True)
class Diagnostic:
    """A departure from the format, or something that an operation assumed or changed."""

    code: str
    severity: str
    """`"error"`, `"warning"` or `"note"`."""
    place: str | None
    offset: int | None
    message: str

    def __str__(self) -> str:
        return f"{self.place + ': ' if self.place else ''}{self.message} [{self.code}]"


class C3dWarning(UserWarning):
    """The category of this package's warnings."""

    diagnostic: Diagnostic | None = None


_CLASSES: dict[str, type[Error]] = {
    "IoNotFound": MissingFileError,
    "IoPermissionDenied": AccessError,
    "NotC3d": FormatError,
    "Damaged": FormatError,
    "NotFound": NotFoundError,
    "Locked": LockedError,
}


def exception(
    kind: str, text: str, path: str | None, place: str | None, offset: int | None, errno: int | None
) -> Error:
    error = _CLASSES.get(kind, FileError if kind.startswith("Io") else InvalidError)(text)
    error.path, error.place, error.offset = path, place, offset
    if isinstance(error, OSError):
        error.errno, error.filename = errno, path
    return error


@contextmanager
def with_advice(advice: str) -> Iterator[None]:
    """Adds `advice` to the message of a `NotFoundError`, to name the argument that avoids it."""
    try:
        yield
    except NotFoundError as error:
        error.args = (f"{error} ({advice})",)
        raise


def warn(found: Diagnostic | str, path: str | None = None) -> None:
    """Warns at the user's line, however deep in the package this is called."""
    warning = C3dWarning(f"{path}: {found}" if path else str(found))
    warning.diagnostic = found if isinstance(found, Diagnostic) else None
    frame, level, package = sys._getframe(), 1, os.path.dirname(__file__) + os.sep
    while frame.f_back and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
