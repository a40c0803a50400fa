"""Axis limits and ticks.

Log axes are worked out here and drawn on bqplot's linear scale. Its own log scale blanks a whole
mark at the first zero, and has no place for "no movement".
"""

import math
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from ecowidgets.arrays import Array
from ecowidgets.core import Slider
from ecowidgets.numerals import number
from ecowidgets.ui.zoom import window

_MOST_DECADES = 16
_GAP_TO_ZERO = 1.0  # in decades


@dataclass(frozen=True)
class Axis:
    """What a panel asks for. Without `limits`, the axis fits the data.

    `zero` keeps 0 in view: on a log axis, as an extra tick before the rest. `letters` is the least
    room for a tick's label or, on a time axis, for the names at its end. With it, plots above one
    another can be lined up. A `time` axis has the clock's cursor, and shows only the shares of its
    limits that are `in_view`.
    """

    label: str
    _: KW_ONLY
    limits: tuple[float, float] | None = None
    log: bool = False
    zero: bool = False
    letters: int = 0
    years: bool = False  # whether 1900 may be a year, and so takes no comma
    time: bool = False
    in_view: tuple[float, float] = (0, 1)

    @classmethod
    def along(cls, label: str, slider: Slider) -> "Axis":
        return cls(label, limits=(slider.low, slider.high), log=slider.log, zero=slider.zero)

    def fit(self, values: ArrayLike = ()) -> "Span":
        if self.limits:
            limits = window(self.limits, self.in_view) if self.time else self.limits
            low, high = (math.log10(limit) if self.log else limit for limit in limits)
            return Span(self, low - _GAP_TO_ZERO * (self.log and self.zero), high)
        low, high = self.extent(values)
        if self.log:
            top = math.floor(high) + 1
            return Span(self, max(math.floor(low), top - _MOST_DECADES), top)
        # Do not magnify rounding error into a curve.
        room = max(0.04 * (high - low), 0.01 * max(abs(low), abs(high))) or 1.0
        low, high = (max(low - room, 0) if low >= 0 else low - room), high + room
        step = _step(max(high - low, 1e-300), 6)
        return Span(self, math.floor(low / step) * step, math.ceil(high / step) * step)

    def extent(self, values: ArrayLike) -> tuple[float, float]:
        """The lowest and highest positions that the data need."""
        data = np.asarray(values, dtype=float)
        data = data[np.isfinite(data)]
        if self.log:
            data = np.log10(data[data > 0])
        elif self.zero:
            data = np.append(data, 0)
        return (float(data.min()), float(data.max())) if data.size else (0.0, 0.0)


@dataclass(frozen=True)
class Span:
    """An axis as drawn. Positions are the values, or their logarithms."""

    axis: Axis
    low: float
    high: float

    def place(self, values: ArrayLike) -> Array:
        positions = np.asarray(values, dtype=float)
        if self.axis.log:
            with np.errstate(divide="ignore"):
                positions = np.log10(np.maximum(positions, 0))
            if self.axis.zero:
                positions = np.maximum(positions, self.low)
        # Far enough out to be cut off at the edge, near enough for a browser to draw.
        reach = 20 * (self.high - self.low)
        return np.asarray(np.clip(positions, self.low - reach, self.high + reach))

    def clip(self, positions: Array) -> Array:
        return positions.clip(self.low, self.high)

    def value_at(self, share: float) -> float:
        """The value at a share of the way along the axis."""
        return float(self.values_at(share))

    def values_at(self, shares: ArrayLike) -> Array:
        positions = self.low + np.asarray(shares, dtype=float) * (self.high - self.low)
        if not self.axis.log:
            return np.asarray(positions)
        at_zero = self.axis.zero & (positions < self.low + _GAP_TO_ZERO / 2)
        return np.where(at_zero, 0.0, 10**positions)

    def suits(self, values: ArrayLike, least: float = 0.2) -> bool:
        """Whether the data lie within the span, and fill enough of it to be read."""
        needed, (low, high) = self.axis.fit(values), self.axis.extent(values)
        inside = self.low <= max(low, needed.low) and high <= self.high
        return inside and needed.high - needed.low > least * (self.high - self.low)

    def ticks(self, most: int = 6) -> dict[float, str]:
        if not self.axis.log:
            step = _step(max(self.high - self.low, 1e-300), most)
            first, last = math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9)
            places = (float(f"{count * step:.12g}") for count in range(first, last + 1))
            comma = "" if self.axis.years and self.high < 1e4 else ","
            return {place: number(place, 6).replace(",", comma) for place in places}
        start = self.low + _GAP_TO_ZERO * self.axis.zero
        every = math.ceil((self.high - start) / most)
        powers = range(math.ceil(start - 1e-9), math.floor(self.high + 1e-9) + 1, every)
        ticks = {float(power): number(10.0**power) for power in powers}
        return {self.low: "0", **ticks} if self.axis.zero else ticks


def _step(width: float, most: int) -> float:
    power = 10.0 ** math.floor(math.log10(width / most))
    return next(size * power for size in (1, 2, 5, 10, 20) if width / (size * power) <= most)
