"""Anonymising the files of a study with one cast."""

import pathlib
import threading
from collections.abc import Iterable

from . import _native
from ._arguments import Path, texts
from ._checks import checked_methods
from ._reader import Reader, file_of
from ._values import Anonymised


@checked_methods
class Anonymiser:
    """The pseudonyms of a study, which `C3d.anonymise` takes in place of a name.

    It meets all `trials` first, so that a name has the same pseudonym in each. `name`, `also` and
    `key` are the command's `--as`, `--also` and `--key`. The key is extended at once.
    """

    def __init__(
        self,
        trials: Iterable[Reader | Path],
        *,
        name: str | None = None,
        also: Iterable[str] = (),
        key: Path | None = None,
    ) -> None:
        if isinstance(trials, str):
            raise TypeError("trials must be a list of files, not one string")
        self._study = _native.Study(name, texts("also", also), key)
        self._lock = threading.Lock()
        for trial in trials:
            self._study.meet(file_of(trial))
        self._study.warn_of_merged_names()
        if key is not None:
            self._study.save_key(key)

    def rename_path(self, path: Path) -> pathlib.Path:
        """`path` with the pseudonyms in the names of its file and folders."""
        with self._lock:
            return self._study.rename_path(path)

    @property
    def kept(self) -> list[str]:
        """What was kept in the files so far, each item once, for a person to read."""
        with self._lock:
            return self._study.kept()

    def _anonymise(self, file: _native.File) -> Anonymised:
        with self._lock:
            return Anonymised(*self._study.anonymise(file))
