"""Read, edit and write C3D motion capture files without changing anything else.

Start at `open` for a file that exists, and at `build` or `import_tables` for a new one.
Programs written for ezc3d can use `from nom_c3d import ezc3d`.
"""

from ._native import VERSION as _VERSION

__version__ = _VERSION

# The command `c3dtool` imports this package too, and would start slowly if that loaded NumPy or
# `typing`. So the public names are imported from `_public` when one is first used.
TYPE_CHECKING = False

if TYPE_CHECKING:
    from ._public import *  # noqa: F403
    from ._public import __all__ as __all__
else:

    def _load() -> object:
        import importlib

        return importlib.import_module("._public", __name__)

    def __getattr__(name: str) -> object:
        # `from . import _native` calls this too, and must not load everything.
        if name == "__all__" or (not name.startswith("_") and name in _load().__all__):
            return globals().setdefault(name, getattr(_load(), name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*_load().__all__, "__version__"]

    import sys as _sys

    # If NumPy is already loaded, a late import saves nothing and only slows the first call.
    if "numpy" in _sys.modules:
        _load()
