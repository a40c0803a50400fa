"""Compare a sketch with a curve by its features: its trends, turns, jumps, bends and flat ends.

Curves are given as shares of the two axes. A student cannot know the heights beforehand, so each
feature is measured against the curve's own range. A feature that one curve clearly has and the
other clearly lacks makes the sketch wrong. Between the two there is no verdict.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ecowidgets.arrays import Array

_POINTS = 65
_ACROSS = np.linspace(0, 1, _POINTS)
# The arrow keys draw in steps of an eighth of the axis, so no sketched jump need be narrower.
_JUMP_WIDTH = _POINTS // 8
# As shares of the upright axis: a curve that is flat, and what an unsteady hand can add to one.
_FLAT, _SHAKE = 0.025, 0.09


@dataclass(frozen=True)
class Miss:
    """A feature that the sketch lacks. One that is not `sure` may be only the hand's doing."""

    text: str
    sure: bool = True


@dataclass(frozen=True)
class Shape:
    """Heights at even steps. A `sketched` one is smoothed before its bends are measured."""

    heights: Array
    sketched: bool

    @classmethod
    def of(cls, points: ArrayLike, sketched: bool, low: float = 0, high: float = 1) -> Self:
        across, up = np.asarray(points, dtype=float).T
        return cls(np.interp(low + (high - low) * _ACROSS, across, up.clip(0, 1)), sketched)

    @cached_property
    def smooth(self) -> Array:
        return _smoothed(self.heights, 2.5) if self.sketched else self.heights

    @cached_property
    def size(self) -> float:
        return float(np.ptp(self.smooth))

    def turns(self, least: float) -> list[int]:
        """The ends, and the peaks and troughs from which the curve moves back by `least`."""
        y, found = self.smooth, [0]
        highest = lowest = heading = 0
        for place, height in enumerate(y):
            highest = place if height > y[highest] else highest
            lowest = place if height < y[lowest] else lowest
            if heading >= 0 and y[highest] - height >= least:
                found += [highest] * (heading > 0)
                heading, lowest = -1, place
            elif heading <= 0 and height - y[lowest] >= least:
                found += [lowest] * (heading < 0)
                heading, highest = 1, place
        return [*found, _POINTS - 1]

    def trends(self, turns: list[int]) -> tuple[bool, ...]:
        """Whether each stretch between two turns rises."""
        return tuple(bool(self.smooth[end] > self.smooth[start]) for start, end in pairwise(turns))

    def middle(self, turns: list[int], count: int) -> float:
        """Where a turn is. Its very top could be anywhere along a broad one."""
        before, at, after = turns[count - 1 : count + 2]
        drop = np.abs(self.smooth[before : after + 1] - self.smooth[at])
        near = np.flatnonzero(drop <= 0.15 * min(drop[0], drop[-1]))
        return float(_ACROSS[before + near].mean())

    def jump(self, width: int) -> tuple[float, int]:
        """The largest sudden change within `width`, as a signed share of the range, and its place.

        It is the gap between the lines that the curve follows before and after. The steep start
        of a smooth curve is none, and nor is a corner.
        """
        y, found = self.heights, [(0.0, 0)]
        for start in range(3, _POINTS - width - 3):
            before, after = y[max(start - 2 * width, 0) : start + 1], y[start + width :]
            after = after[: 2 * width + 1]
            near = [_line(side, -width / 2) for side in (before[::-1], after)]
            gap, change = near[1] - near[0], y[start + width] - y[start]
            found.append((min(gap, change, key=abs) * (gap * change > 0), start + width // 2))
        size, place = max(found, key=lambda each: abs(each[0]))
        return float(size / max(np.ptp(y), _FLAT)), place


@dataclass(frozen=True)
class _Stretch:
    """A rise or a fall between two turns, scaled so that it rises from 0 to 1."""

    y: Array
    height: float

    @classmethod
    def of(cls, shape: Shape, start: int, end: int) -> Self:
        part = shape.smooth[start : end + 1]
        height = float(part[-1] - part[0])
        return cls((part - part[0]) / (height or 1), abs(height))

    @property
    def bend(self) -> float:
        """Positive if it speeds up, and negative if it slows down."""
        return _bend(self.y)

    @property
    def halfway(self) -> int:
        return int(np.argmax(self.y >= 0.5))

    @property
    def halves(self) -> tuple[float, float]:
        """The bends of its lower and its upper half, which differ in sign in an S."""
        return _bend(self.y[: self.halfway + 1]), _bend(self.y[self.halfway :])

    @property
    def last_slope(self) -> float:
        """Over its last quarter. That of a straight line is 1."""
        count = max(len(self.y) // 4, 2) + 1
        return _change(self.y[-count:]) * (len(self.y) - 1) / (count - 1)


def compare(sketch: ArrayLike, curve: ArrayLike, level: tuple[str, float] | None) -> Miss | None:
    """The main feature of the curve that the sketch misses, if there is one."""
    drawn, true = np.asarray(sketch, dtype=float), np.asarray(curve, dtype=float).reshape(-1, 2)
    if len(true) < 2 or np.ptp(true[:, 0]) < 0.5:
        return Miss("The model has no value along much of the axis.", sure=False)
    if len(shown := _within(true, (true[:, 1] > 1.01) | (true[:, 1] < -0.01))) < 4:
        return Miss("The model's curve lies almost wholly outside the axes.", sure=False)
    model = Shape.of(shown, False, *shown[[0, -1], 0])
    # A pen that has run off the top goes on along the edge, which is not meant as levelling off.
    off = (drawn[:, 1] > 0.995) | ((drawn[:, 1] < 0.005) & (true[:, 1].min() < -0.01))
    levels_off = abs(model.heights[-1] - model.heights[-_POINTS // 4]) < 0.1 * model.size
    if not levels_off and len(inside := _within(drawn, off, start=False)) > 3:
        drawn = inside
    ends = drawn[[0, -1], 0]
    yours = Shape.of(drawn, True, *ends)
    miss = _first(_misses(yours, model, level))
    if miss and len(shown) == len(true) and np.ptp(ends) < 0.95:
        # What is missing may lie beyond the ends of a sketch that stops short.
        there = _first(_misses(yours, Shape.of(true, False, *ends), level))
        if not (there and there.sure):
            return Miss("Your sketch stops short of an edge, so we cannot tell.", sure=False)
    return miss


def distance(sketch: ArrayLike, curve: ArrayLike) -> float:
    """How unlike two curves are, once each is stretched to fill the axes."""
    shapes = Shape.of(sketch, True), Shape.of(curve, False)
    drawn, true = ((each.smooth - each.smooth.min()) / max(each.size, _SHAKE) for each in shapes)
    return float(np.std(drawn - true))


def _first(misses: Iterator[Miss | None]) -> Miss | None:
    return max(filter(None, misses), key=lambda miss: miss.sure, default=None)


def _lacks(text: str, measure: float, absent: float, present: float) -> Miss | None:
    """`measure` is judged by which of the two it has passed, whichever of them is the larger."""
    share = (measure - absent) / (present - absent)
    return None if share >= 1 else Miss(text, sure=share <= 0)


def _misses(yours: Shape, model: Shape, level: tuple[str, float] | None) -> Iterator[Miss | None]:
    if model.size < _FLAT:
        yield _lacks("The model's curve is flat.", yours.size, 2 * _SHAKE, 1.2 * _SHAKE)
        return
    course = _course(model)
    if yours.size < 1.3 * _SHAKE:
        sure = yours.size < _SHAKE < model.size / 1.5
        yield Miss(f"The model's curve {course}. Yours is almost flat.", sure)
        return
    if len(model.turns(0.1 * model.size)) > 5:
        yield from _swings(yours, model)
        return
    if not (turns := _same_turns(yours, model)):
        # A swing that a shaky hand could have made, or hidden, decides nothing.
        sure = not _same_turns(yours, model, lenient=True)
        yield Miss(f"The model's curve {course}. Yours {_course(yours)}.", sure)
        return
    if abs(model.jump(2)[0]) >= 0.2:
        yield from _jumps(yours, model)
    else:
        if abs(model.jump(_JUMP_WIDTH)[0]) < 0.2:
            text = "The model's curve has no sudden jump."
            yield _lacks(text, abs(yours.jump(_JUMP_WIDTH)[0]), 0.55, 0.42)
        yield from _bends(yours, model, *turns)
    yield from _places(yours, model, *turns)
    if level:
        yield from _sides(yours, model, *level)


def _course(shape: Shape) -> str:
    trends = shape.trends(shape.turns(_swing(shape)))
    if len(trends) > 4:
        return "swings up and down"
    words = ["rises" if rising else "falls" for rising in trends]
    return f"only {words[0]}" if len(words) == 1 else ", then ".join(words)


def _swing(shape: Shape) -> float:
    """The least swing that is certainly a feature."""
    if shape.sketched:
        return min(max(0.2 * shape.size, _SHAKE), 0.9 * shape.size)
    return 0.15 * shape.size


def _same_turns(
    yours: Shape, model: Shape, lenient: bool = False
) -> tuple[list[int], list[int]] | None:
    """The turns of each, if both rise and fall in the same order. Small swings are optional."""
    for share in (1, 0.5, 0.15, *[1.3] * lenient):
        wanted = model.turns(share * _swing(model))
        for own in (1, 0.6, *[0.3, 1.4] * lenient):
            drawn = yours.turns(min(own * _swing(yours), 0.9 * yours.size))
            if yours.trends(drawn) == model.trends(wanted):
                return drawn, wanted
    return None


def _places(yours: Shape, model: Shape, drawn: list[int], true: list[int]) -> Iterator[Miss | None]:
    trends = model.trends(true)
    for count in range(1, len(true) - 1):
        gap = model.middle(true, count) - yours.middle(drawn, count)
        turn, side = "peak" if trends[count - 1] else "trough", "right" if gap > 0 else "left"
        yield _lacks(f"The model's {turn} is further to the {side}.", abs(gap), 0.3, 0.19)


def _jumps(yours: Shape, model: Shape) -> Iterator[Miss | None]:
    (size, place), (own, own_place) = model.jump(2), yours.jump(_JUMP_WIDTH)
    text = f"The model's curve {'rises' if size > 0 else 'drops'} suddenly at one place."
    if miss := _lacks(text, own * np.sign(size), 0.23, 0.29):
        yield Miss(text, miss.sure and abs(size - own) > 0.15)
        return
    gap = (place - own_place) / _POINTS
    side = "right" if gap > 0 else "left"
    yield _lacks(f"The model's steep part is further to the {side}.", abs(gap), 0.4, 0.26)
    # The change on each side of the cliff, as a share of the whole range.
    changes = []
    for shape, at, margin in ((model, place, 2), (yours, own_place, _JUMP_WIDTH // 2 + 2)):
        sides = shape.heights[: max(at - margin, 0)], shape.heights[at + margin :]
        changes.append([_change(side) / np.ptp(shape.heights) for side in sides])
    for when, true, drawn in zip(("before", "after"), *changes, strict=True):
        if abs(true) > 0.2:
            moves = "rises" if true > 0 else "falls"
            text = f"The model's curve {moves} {when} its steep part too."
            yield _lacks(text, drawn * np.sign(true), 0.04, 0.1)
        elif abs(true) < 0.03:
            yield _lacks(f"The model's curve is flat {when} its steep part.", abs(drawn), 0.35, 0.2)


def _bends(yours: Shape, model: Shape, drawn: list[int], true: list[int]) -> Iterator[Miss | None]:
    """Of a curve with turns, only how it ends: the sides of a hump may be straight or round."""
    own, wanted = _Stretch.of(yours, *drawn[-2:]), _Stretch.of(model, *true[-2:])
    if min(len(own.y), len(wanted.y)) < _POINTS / 4 or wanted.height < 0.3 * model.size:
        return
    moves, moving = ("rises", "rising") if model.trends(true)[-1] else ("falls", "falling")
    if len(true) == 2:
        yield from _curvature(own, wanted, moves)
    if wanted.last_slope < 0.22:
        yield _lacks("The model's curve levels off at the end.", own.last_slope, 0.75, 0.55)
    elif wanted.last_slope > 0.75:
        text = f"The model's curve is still {moving} at the end."
        yield _lacks(text, own.last_slope, 0.15, 0.3)


def _curvature(own: _Stretch, wanted: _Stretch, moves: str) -> Iterator[Miss | None]:
    def pace(bend: float) -> str:
        return "faster and faster" if bend > 0 else "more and more slowly"

    # What a shaky hand can do to a straight line of this height.
    shake = 0.015 + 0.012 / own.height
    (first, second), (own_first, own_second) = wanted.halves, own.halves
    own_twist = min(abs(own_first), abs(own_second)) * (own_first * own_second < 0)
    if first * second < 0 and min(abs(first), abs(second)) > 0.04:
        text = f"The model's curve bends twice: it {moves} {pace(first)}, then {pace(second)}."
        for true, drawn in ((first, own_first), (second, own_second)):
            miss = _lacks(text, drawn * np.sign(true), 0.02, 0.045)
            yield miss and Miss(text, miss.sure and abs(true - drawn) > 0.115)
        if abs(own_first - own_second) < 0.17:
            yield Miss(text, sure=False)
        gap = abs(own.halfway - wanted.halfway) / _POINTS
        yield _lacks(f"The model's curve {moves} halfway somewhere else.", gap, 0.4, 0.27)
    elif abs(wanted.bend) < 0.025:
        text = "The model's curve is a straight line."
        yield _lacks(text, abs(own.bend), shake + 0.06, shake + 0.02)
        yield _lacks(text, own_twist, shake + 0.1, shake + 0.05)
    else:
        text = f"The model's curve bends: it {moves} {pace(wanted.bend)}"
        drawn = own.bend * np.sign(wanted.bend)
        miss = _lacks(f"{text}.", drawn, 0.04, 0.065)
        yield miss and Miss(miss.text, miss.sure and abs(wanted.bend) - drawn > 0.065)
        yield _lacks(f"{text}, all the way.", own_twist, shake + 0.09, shake + 0.04)


def _swings(yours: Shape, model: Shape) -> Iterator[Miss | None]:
    """For a curve with many turns: that it has them, and whether they grow or fade."""
    # Smoothing would flatten quick swings.
    yours = Shape(_smoothed(yours.heights, 0.8), sketched=False)
    drawn = yours.turns(max(0.1 * yours.size, _SHAKE))
    yield _lacks("The model's curve swings up and down, again and again.", len(drawn), 3, 5)
    if len(drawn) < 5:
        return
    growths = []
    for shape, turns in ((model, model.turns(0.03 * model.size)), (yours, drawn)):
        sizes = np.abs(np.diff(shape.smooth[turns[1:-1]]))
        growths.append(_change(np.log(sizes)))
    true, own = growths
    if abs(true) > 0.6:
        text = f"The model's swings {'grow' if true > 0 else 'fade'}."
        yield _lacks(text, own * np.sign(true), 0.12, 0.3)
    elif abs(true) < 0.25:
        yield _lacks("The model's swings stay the same size.", abs(own), 0.7, 0.4)
    elif own * np.sign(true) < -0.25:
        yield Miss(f"The model's swings {'grow' if true > 0 else 'fade'} a little.", sure=False)


def _sides(yours: Shape, model: Shape, name: str, level: float) -> Iterator[Miss | None]:
    """The guide line is the one height that a student does know."""
    for side, sign in (("above", 1), ("below", -1)):
        true, drawn = (float(np.max(sign * (each.smooth - level))) for each in (model, yours))
        if true > 0.1:
            yield _lacks(f"The model's curve goes {side} the line “{name}”.", drawn, 0.02, 0.04)
        elif true < 0.005:
            text = f"The model's curve never goes {side} the line “{name}”."
            yield _lacks(text, drawn, 0.2, 0.1)


def _within(points: Array, off: ArrayLike, start: bool = True) -> Array:
    """Without the points at the end, and perhaps at the start, that are off the axes."""
    kept = np.flatnonzero(~np.asarray(off))
    return points[max(kept[0] - 1, 0) * start : kept[-1] + 2] if kept.size else points[:0]


def _line(y: Array, place: float) -> float:
    """The height, at a place, of the straight line that fits best."""
    offset = np.arange(len(y)) - (len(y) - 1) / 2
    return float(y.mean() + (place + offset[0]) * (offset @ y) / max(offset @ offset, 0.5))


def _change(y: Array) -> float:
    """From end to end of that line."""
    return _line(y, len(y) - 1) - _line(y, 0) if len(y) else 0.0


def _bend(y: Array) -> float:
    """The area between a rise and the straight line that joins its ends, as a share of its box."""
    if len(y) < 4 or y[-1] <= y[0]:
        return 0.0
    return float(0.5 - np.trapezoid(y - y[0]) / (len(y) - 1) / (y[-1] - y[0]))


def _smoothed(y: Array, width: float) -> Array:
    """By a straight line through the neighbours of each point, so that the ends do not curl."""
    offset = np.arange(len(y)) - np.arange(len(y))[:, None]
    weight = np.exp(-0.5 * (offset / width) ** 2)
    first, second = ((weight * offset**power).sum(axis=1, keepdims=True) for power in (1, 2))
    weight *= second - offset * first
    return np.asarray(weight @ y / weight.sum(axis=1))
