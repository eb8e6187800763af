"""The types of parameters, which programs get with `from ezc3d import ezc3d`.

In ezc3d this module also has the C++ classes, which are left out.
"""

CHAR, BYTE, INT, FLOAT = -1, 1, 2, 4
