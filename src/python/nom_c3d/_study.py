"""Anonymising the files of a study, so that each person has one pseudonym."""

import os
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

    It reads the names in all `trials` first, so that a person has the same pseudonym in each.
    `name` is the pseudonym of every trial's main subject, and `also` lists further words to remove.
    `key` is a private CSV table of names and pseudonyms. The constructor reads that table and adds
    the new names to it, numbered in random order. It locks the table meanwhile, so that several
    programs can share it.
    """

    def __init__(
        self,
        trials: Iterable[Reader | Path],
        *,
        name: str | None = None,
        also: Iterable[str] = (),
        key: Path | None = None,
    ) -> None:
        if isinstance(trials, str | os.PathLike):
            raise TypeError("trials must be a list of files, not one string or path")
        self._study = _native.Study(name, texts("also", also))
        self._lock = threading.Lock()
        for trial in trials:
            self._study.meet(file_of(trial))
        if key is not None:
            self._study.update_key(key)
        self._study.warn_of_mixups()

    def rename_path(self, path: Path, *, trial: Reader | Path | None = None) -> pathlib.Path:
        """`path` with pseudonyms in the names of its file and folders.

        `trial` is the file that will be saved there, with its real names: its original path, or a
        `C3d` that is not anonymised yet. The path then gets only the pseudonyms of the people in
        that file, and a date or an unclear name in it is a warning. Without `trial`, the path alone
        decides. The words that stay are added to `kept`.

        Call this before `anonymise`, which otherwise warns that the trial's old path holds a name.
        """
        file = None if trial is None else file_of(trial)
        with self._lock:
            return self._study.rename_path(path, file)

    @property
    def kept(self) -> list[str]:
        """The text that has stayed in the files and paths so far. Read it before you publish."""
        with self._lock:
            return self._study.kept()

    def _anonymise(self, file: _native.File) -> Anonymised:
        with self._lock:
            return Anonymised(*self._study.anonymise(file))
