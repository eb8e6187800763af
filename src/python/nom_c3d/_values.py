"""The plain values that methods return."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Event:
    """A moment of the trial, in seconds on the clock of `C3d.point_times`."""

    time: float
    label: str
    context: str = ""
    subject: str = ""
    description: str = ""
    frame: int | None = None
    """The number of the nearest frame."""


@dataclass(frozen=True, eq=False)
class ForcePlate:
    """A plate and its reaction on the subject: in lab axes, newtons and `length_unit`.

    The reactions are shaped `(samples, 3)`. The centre of pressure and the free moment are NaN
    while the plate is not loaded.
    """

    number: int
    type_number: int
    length_unit: str
    corners: NDArray[np.float64] = field(repr=False)
    force: NDArray[np.float64] = field(repr=False)
    moment: NDArray[np.float64] = field(repr=False)
    """About the centre of the plate's surface."""
    centre_of_pressure: NDArray[np.float64] = field(repr=False)
    free_moment: NDArray[np.float64] = field(repr=False)


@dataclass(frozen=True)
class Rounding:
    """The largest rounding errors that storing the samples caused."""

    positions: float
    """Over all points, whatever their unit. For a file with angles or powers, see `kinds`."""
    residuals: float
    channels: list[float]
    kinds: dict[str, float] = field(default_factory=dict, compare=False)
    """For each kind of point that the file has, such as `"marker"` or `"power"`, in its unit."""


@dataclass(frozen=True)
class Difference:
    """One way in which two files differ."""

    kind: str
    place: str
    message: str


@dataclass(frozen=True)
class Anonymised:
    """What `C3d.anonymise` changed, and the free text that it kept, for a person to read."""

    changes: list[str]
    kept: list[str]


@dataclass(frozen=True)
class Contact:
    """A period in which a force plate is loaded. Each pair is a start and an end in seconds."""

    plate: int
    times: tuple[float, float]
    foot: str
    """`"left"`, `"right"`, `"both"` or `"unknown"`."""
    is_clean: bool | None
    """Whether the markers and the plate agree that the plate measured that foot's whole load, and
    no other.

    `None` if they do not settle it, as on a treadmill.
    """
    off_plate: tuple[float, float] | None
    """When a part of that foot was beside the plates."""
    second_foot: tuple[float, float] | None
    """When the other foot was planted on the plate too."""
