"""Which part of a run is in view. The settings are shares, so they suit a run of any length."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.core import Parameter, Range

MOST_ZOOM = 1024
# The player sets these, so they have no sliders.
VIEW: dict[str, Parameter[Any]] = {
    name: Parameter(default, name=name, label=label, valid=valid)
    for name, default, label, valid in (
        ("time_zoom", 1.0, "Zoom", Range(1, MOST_ZOOM)),
        ("time_place", 1.0, "Part of the run in view", Range(0, 1)),
        ("time_cursor", 1.0, "Place of the cursor", Range(0, 1)),
    )
}


def in_view(settings: Mapping[str, Any]) -> tuple[float, float]:
    """The shares of the run at which the view begins and ends."""
    width = 1 / settings["time_zoom"]
    first = settings["time_place"] * (1 - width)
    return first, first + width


def window(limits: tuple[float, float], shares: tuple[float, float]) -> tuple[float, float]:
    first, last = (limits[0] * (1 - share) + limits[1] * share for share in shares)
    return first, last


def rows_within(times: Array, limits: tuple[float, float]) -> slice:
    """With one more on each side if need be, so that a line reaches the edges."""
    first = np.searchsorted(times, limits[0], side="right") - 1
    return slice(max(int(first), 0), int(np.searchsorted(times, limits[1])) + 1)
