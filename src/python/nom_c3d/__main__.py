"""The `c3dtool` command."""

import os
import signal
import sys

from . import _native


def main() -> int:
    # Python's own handler would not run until the Rust code had returned.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    arguments = sys.argv[1:]
    if os.name == "nt":
        # On Windows no shell expands wildcards.
        arguments = [path for argument in arguments for path in _expanded(argument)]
    return _native.run_command(["c3dtool", *arguments])


def _expanded(argument: str) -> list[str]:
    import glob  # Imported late, because it is slow to import.

    is_pattern = "*" in argument or "?" in argument
    return (is_pattern and sorted(glob.glob(argument))) or [argument]


if __name__ == "__main__":
    sys.exit(main())
