"""What a plot shows, as plain data.

In any shape, NaN marks a gap and an infinite value stands for the edge of the plot.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ecowidgets.arrays import Array
from ecowidgets.ui.axes import Axis, Span
from ecowidgets.ui.theme import HERE, INK, MUTED, Dash

Marker = Literal["circle", "ring", "diamond", "square", "triangle-up", "cross"]
YOU_ARE_HERE = "You are here"


@dataclass(frozen=True)
class Curve:
    """A line, or points if `dots`. Curves that share a label are named once.

    One without a label is not named. A `guide` is no result: the axes do not make room for it, and
    it is neither pinned nor saved. `size` is a point's area in pixels. Where a label is shared
    between species, `about` tells them apart in a saved file. A path with the `times` of
    its points gets arrows, and a dot that follows the clock.
    """

    label: str
    x: Array
    y: Array
    colour: str = INK
    dash: Dash = "solid"
    _: KW_ONLY
    width: float = 2.5
    dots: bool = False
    marker: Marker = "circle"
    size: int = 34
    guide: bool = False
    about: str = ""
    times: Array | None = None

    def part(self, rows: slice) -> "Curve":
        times = None if self.times is None else self.times[rows]
        return replace(self, x=self.x[rows], y=self.y[rows], times=times)


@dataclass(frozen=True)
class Region:
    """Filled polygons behind the curves. An `envelope` is outlined, and treated as a curve is. So
    is a `spread`, but for the outline.

    `points` are the results that any other region stands for, if there are some to save.
    """

    label: str
    x: Array
    y: Array
    colour: str
    opacity: float
    _: KW_ONLY
    envelope: bool = False
    spread: bool = False
    about: str = ""
    points: tuple[Array, Array] | None = None


@dataclass(frozen=True)
class Note:
    """Words at a place, raised by `lift` pixels."""

    text: str
    x: float
    y: float
    align: Literal["start", "middle", "end"] = "middle"
    lift: int = 0


@dataclass(frozen=True)
class Level:
    """A horizontal line to compare the curves with."""

    label: str
    y: float
    colour: str = MUTED


@dataclass(frozen=True)
class Here:
    """The point that the controls are at.

    With a `trail`, earlier points stay on the plot for as long as that key is unchanged.
    """

    label: str
    x: float
    y: float
    colour: str = HERE
    trail: Hashable | None = None


@dataclass(frozen=True)
class Drawing:
    """`sets` and `sets_y` name the controls that a pointer on the plot moves.

    They go to their sliders' nearest stops, unless `freely`. `backdrop` gives guides that fill
    whatever the axes turn out to span. A `remark` follows the legend, `headroom` is the pixels
    above the plot, and `rows` stand in the Table tab where a sample of the curves would not do.
    """

    title: str
    x: Axis
    y: Axis
    curves: Sequence[Curve] = ()
    level: Level | None = None
    here: Here | None = None
    sets: str = ""
    _: KW_ONLY
    sets_y: str = ""
    freely: bool = False
    regions: Sequence[Region] = ()
    borders: Sequence[Curve] = ()  # drawn only once pinned, in place of regions that fill the plot
    notes: Sequence[Note] = ()
    backdrop: Callable[[Span, Span], Sequence[Curve]] | None = None
    remark: str = ""
    headroom: int = 10
    rows: Sequence[Mapping[str, str | float]] | None = None


def joined(pieces: Iterable[tuple[ArrayLike, ArrayLike]]) -> tuple[Array, Array]:
    """Many lines or polygons as one, which a browser redraws far faster."""
    gap = np.full((2, 1), np.nan)
    parts = [part for piece in pieces for part in (gap, np.array(piece, dtype=float))]
    x, y = np.hstack([np.empty((2, 0)), *parts[1:]])
    return x, y


def box(left: float, right: float, bottom: float, top: float) -> tuple[list[float], list[float]]:
    return [left, right, right, left], [bottom, bottom, top, top]


def band(label: str, x: Array, low: Array, high: Array, colour: str, about: str = "") -> Region:
    """The spread about a curve."""
    outline = np.append(x, x[::-1]), np.append(high, low[::-1])
    return Region(label, *outline, colour, 0.16, spread=True, about=about)


def upright(x: float) -> Curve:
    """Where the controls are, on a plot along one of them."""
    ends = np.array([-np.inf, np.inf])
    return Curve(YOU_ARE_HERE, np.full(2, x), ends, HERE, width=2, guide=True)


def room_up_to(height: float) -> Curve:
    """It is neither drawn nor saved, but holds an axis still, from 0 up, for what is to come.

    Unlike an axis's limits, it lets a taller curve ask for more.
    """
    return Curve("", np.full(2, np.nan), np.array([0, height]))


def with_room(drawing: Drawing, height: float) -> Drawing:
    """Unless the curves would fill less than a fifth of that room."""
    if not drawing.y.log and max(curve.y.max() for curve in drawing.curves) < 0.2 * height:
        return drawing
    return replace(drawing, curves=[*drawing.curves, room_up_to(height)])


def cut_short(line: Curve) -> list[Curve]:
    """For a run that stops early. The axes leave no room for its end, which may be huge."""
    tail = int(0.9 * line.x.size)
    return [line.part(slice(tail + 1)), replace(line.part(slice(tail, None)), guide=True)]


def stretches(holds: NDArray[np.bool_]) -> list[tuple[int, int]]:
    """The start and stop of each unbroken run of true values."""
    padded = np.concatenate([[False], holds, [False]])
    edges = np.flatnonzero(padded[1:] != padded[:-1])
    return [(start, stop) for start, stop in edges.reshape(-1, 2).tolist()]
