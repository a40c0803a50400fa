"""A map of the long run over two parameters."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ecowidgets.analysis.survey import Survey
from ecowidgets.arrays import Array
from ecowidgets.numerals import number
from ecowidgets.solvers import regimes
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.diagrams.choices import Analysis
from ecowidgets.ui.diagrams.grids import Grid, edges, grid_for
from ecowidgets.ui.drawing import (
    YOU_ARE_HERE,
    Curve,
    Drawing,
    Here,
    Region,
    box,
    joined,
    stretches,
)
from ecowidgets.ui.panel import LATER
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import INK, MUTED, PALETTE


@dataclass(frozen=True)
class Outcome:
    """One colour of a map, and which cells have it. The first outcome to claim a cell gets it.

    The legend lists them from the last to the first.
    """

    label: str
    colour: str
    opacity: float
    cells: Any


def by_regime(survey: Survey) -> list[Outcome]:
    living = [name for name, state in survey.model.states.items() if state.living]
    gone = {name: (survey.state(name) == 0).all(axis=(1, 2)) for name in living}
    lost = sum(gone.values(), np.zeros(survey.cells, int))
    labels = {name: survey.model.states[name].label for name in living}
    if not lost.any() and not np.isin(survey.regimes, (regimes.CYCLE, regimes.IRREGULAR)).any():
        return _by_level(survey)
    colours = (PALETTE[2], PALETTE[3], PALETTE[5], PALETTE[4])
    return [
        Outcome("Several species lost", INK, 0.6, lost > 1),
        *(
            Outcome(f"{labels[name]} lost", colours[index % 4], 0.55 / (1 + index // 4), gone[name])
            for index, name in enumerate(living)
        ),
        Outcome("Irregular", PALETTE[1], 1.0, survey.regimes == regimes.IRREGULAR),
        Outcome("Cycles", PALETTE[1], 0.65, survey.regimes == regimes.CYCLE),
        Outcome("Steady", PALETTE[0], 0.3, survey.regimes == regimes.EQUILIBRIUM),
    ]


def _by_level(survey: Survey) -> list[Outcome]:
    """Where nothing is lost and nothing cycles, one colour would say too little."""
    name, state = list(survey.model.states.items())[-1]
    level = survey.state(name)[:, 2].mean(axis=1)
    low, high = Axis("").extent(level)
    steps = Axis("", limits=(low, high)).fit().ticks(5) if high - low > 1e-3 * abs(high) else ()
    # A level that is exactly on a bound would be speckled by the solver's error.
    slack = 1e-4 * (high - low)
    bounds = [-np.inf, *(step for step in steps if low + slack < step < high - slack), np.inf]
    level = level + slack
    words = [f"from {number(bound)}" for bound in bounds[1:-1]]
    words.insert(0, f"below {number(bounds[1])}" if words else "steady")
    return [
        Outcome(f"{state.label} {text}", PALETTE[0], 0.15 + 0.17 * step, level >= bounds[step])
        for step, text in enumerate(words)
    ][::-1]


class _Painting(NamedTuple):
    grid: Grid
    stride: int
    title: str
    regions: list[Region]
    borders: Curve


class Map:
    """`names` fixes the two parameters, which otherwise are the settings "along" and "against"."""

    def __init__(
        self,
        title: Callable[[Scene], str] = lambda scene: "The long run, over two parameters",
        outcomes: Callable[[Survey], Sequence[Outcome]] = by_regime,
        names: tuple[str, str] | None = None,
    ) -> None:
        self._title, self._outcomes, self._names = title, outcomes, names
        self._last: _Painting | None = None

    def __call__(self, scene: Scene) -> Iterator[Drawing | float]:
        along, against = self._names or (scene.settings["along"], scene.settings["against"])
        frame = Drawing(self._title(scene), scene.axis(along), scene.axis(against), rows=())
        if along == against:
            yield replace(frame, remark="Choose two different parameters.")
            return
        x, y = (scene.model.values[name] for name in (along, against))
        marked = all(isinstance(value, int | float) for value in (x, y))
        here = Here(YOU_ARE_HERE, x, y) if marked else None
        frame = replace(frame, here=here, sets=along, sets_y=against)
        grid, last = grid_for(scene, along, against), self._last
        if grid.stride:
            yield self._painted(frame, grid)
        elif last and list(last.grid.sides) == list(grid.sides):
            # The map before stands in for a moment, since a blank one would flicker.
            yield replace(frame, title=last.title, regions=last.regions)
        if not grid.finished:
            yield LATER
            for share in grid.refine():
                yield self._painted(frame, grid) if share is None else share

    def _painted(self, frame: Drawing, grid: Grid) -> Drawing:
        stride, last = grid.stride, self._last
        if not (last and last.grid is grid and last.stride == stride):
            last = self._last = self._paint(frame, grid, stride)
        cells = grid.cells(stride).size
        rows: list[dict[str, str | float]] = [
            {"Outcome": region.label, "Share of the map (%)": 100 * region.points[0].size / cells}
            for region in last.regions
            if region.points
        ]
        return replace(frame, regions=last.regions, borders=[last.borders], rows=rows)

    def _paint(self, frame: Drawing, grid: Grid, stride: int) -> _Painting:
        survey, cells = grid.survey, grid.cells(stride)
        across, up = (side[::stride] for side in grid.sides.values())
        lefts, bottoms = edges(across, frame.x.log), edges(up, frame.y.log)
        unknown = [
            Outcome("Not settled", MUTED, 0.3, survey.regimes == regimes.UNSETTLED),
            Outcome("Failed", INK, 0.95, survey.regimes == regimes.FAILED),
        ]
        free, regions, claims = np.ones(cells.shape, bool), [], []
        for outcome in (*unknown, *self._outcomes(survey)):
            claimed = free & outcome.cells[cells]
            if claimed.any():
                free &= ~claimed
                claims.append(claimed)
                strips = joined(
                    box(lefts[column], lefts[column + 1], bottoms[start], bottoms[stop])
                    for column, strip in enumerate(claimed)
                    for start, stop in stretches(strip)
                )
                columns, rows = np.nonzero(claimed)
                points = across[columns], up[rows]
                paint = outcome.colour, outcome.opacity
                regions.append(Region(outcome.label, *strips, *paint, points=points))
        borders = _borders(claims, lefts, bottoms)
        return _Painting(grid, stride, frame.title, regions[::-1], borders)


def _borders(claims: Sequence[Any], lefts: Array, bottoms: Array) -> Curve:
    """The sides that two cells of different outcomes share."""
    owner = np.zeros((lefts.size - 1, bottoms.size - 1))
    for count, claimed in enumerate(claims, 1):
        owner[claimed] = count
    sides = [
        (lefts[[i + 1, i + 1]], bottoms[j : j + 2]) for i, j in np.argwhere(np.diff(owner, axis=0))
    ]
    sides += [
        (lefts[i : i + 2], bottoms[[j + 1, j + 1]]) for i, j in np.argwhere(np.diff(owner, axis=1))
    ]
    return Curve("Borders", *joined(sides), width=3)


MAP = Analysis("Map of two parameters", Map, ("along", "against"))
