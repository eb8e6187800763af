"""Read, edit and write C3D motion capture files without changing anything else.

Start at `open` for a file that exists, and at `build` or `import_tables` for a new one.
Programs written for ezc3d can use `from nom_c3d import ezc3d`.
"""

from ._c3d import C3d
from ._create import build, import_tables, open
from ._parameters import Parameter, Parameters
from ._report import (
    C3dWarning,
    Diagnostic,
    Error,
    FileError,
    FormatError,
    InvalidError,
    LockedError,
    NotFoundError,
)
from ._samples import Samples
from ._values import Anonymised, Difference, Event, ForcePlate, Rounding

__all__ = [
    "Anonymised",
    "C3d",
    "C3dWarning",
    "Diagnostic",
    "Difference",
    "Error",
    "Event",
    "FileError",
    "ForcePlate",
    "FormatError",
    "InvalidError",
    "LockedError",
    "NotFoundError",
    "Parameter",
    "Parameters",
    "Rounding",
    "Samples",
    "build",
    "import_tables",
    "open",
]
