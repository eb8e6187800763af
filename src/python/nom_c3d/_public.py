"""Every public name. `__init__` imports this module when one of them is first used.

To learn the package, read `_reader`, `_exports` and `_c3d`, which together define the class `C3d`.
They check their arguments with `_checks` and `_arguments`, and call `_native`, which is Rust.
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
from ._study import Anonymiser
from ._values import Anonymised, Contact, Difference, Event, ForcePlate, Rounding

__all__ = [
    "Anonymised",
    "Anonymiser",
    "C3d",
    "C3dWarning",
    "Contact",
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
