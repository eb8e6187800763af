"""ezc3d 1.7's Python interface, built on this package: `from nom_c3d import ezc3d`.

The guide's page "From ezc3d" lists where the two differ.

`_trial` has the class `c3d`; read it first. `_structure` turns a file into ezc3d's dictionaries,
and `_write` finds what the program changed in them, and applies that to a copy of the file.
"""

from . import ezc3d
from ._trial import c3d
from .ezc3d import BYTE, CHAR, FLOAT, INT

__version__ = "1.7.2"
"""The release of ezc3d whose interface this is."""

__all__ = ["BYTE", "CHAR", "FLOAT", "INT", "c3d", "ezc3d"]
