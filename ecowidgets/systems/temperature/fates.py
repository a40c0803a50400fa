"""What becomes of the pond in the long run: on a map of two sliders, and along one."""

from collections.abc import Hashable, Iterator
from dataclasses import replace

import numpy as np

from ecowidgets.analysis.branches import Bifurcation, bifurcations
from ecowidgets.analysis.survey import Survey
from ecowidgets.numerals import number
from ecowidgets.solvers import regimes
from ecowidgets.systems.temperature.model import supportable
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.diagrams.envelope import begins_cycles
from ecowidgets.ui.diagrams.grids import Grid, apart_from, edges, grid_for
from ecowidgets.ui.diagrams.plane import Map, Outcome
from ecowidgets.ui.drawing import (
    Curve,
    Drawing,
    Note,
    Region,
    box,
    joined,
    room_up_to,
    stretches,
    upright,
)
from ecowidgets.ui.panel import LATER
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import INK, PALETTE

_USUAL_PEAK = 2.8  # g/m² of snails: room for the widest cycles that small consumers survive


def _survivors(survey: Survey) -> list[Outcome]:
    """A species starves if no equilibrium could hold it. If one could, its loss is a crash."""
    left = survey.survivors()
    crashed = left < supportable(survey.dynamics.constants)
    return [
        Outcome("Crash: both lost", INK, 0.7, crashed & (left < 2)),
        Outcome("Crash: beetles lost", PALETTE[3], 0.8, crashed),
        Outcome("Both starve", PALETTE[5], 0.85, left < 2),
        Outcome("Beetles starve", PALETTE[2], 0.55, left < 3),
        Outcome("All three, cycling", PALETTE[1], 0.6, survey.regimes != regimes.EQUILIBRIUM),
        Outcome("All three, steady", PALETTE[0], 0.28, left == 3),
    ]


def survivors_map() -> Map:
    return Map(
        lambda scene: f"Who survives, at size ratio {number(scene.model.values['mass_ratio'])}",
        _survivors,
        ("temperature", "fertilization"),
    )


class Fates:
    """A bifurcation diagram for a beginner: only what a pond does, with each stretch named."""

    def __init__(self) -> None:
        self._last: Drawing | None = None
        self._onsets: tuple[Hashable, list[Bifurcation]] = (None, [])

    def __call__(self, scene: Scene) -> Iterator[Drawing | float]:
        along = scene.settings["along"]
        grid, here = grid_for(scene, along), upright(scene.model.values[along])
        if grid.stride:
            self._last = self._drawn(scene, grid)
        # The diagram before stands in for a moment, since a blank one would flicker.
        if self._last and self._last.sets == along:
            yield replace(self._last, curves=[*self._last.curves, here])
        if not grid.finished:
            yield LATER
            for share in grid.refine():
                if share is None:
                    self._last = drawing = self._drawn(scene, grid)
                    yield replace(drawing, curves=[*drawing.curves, here])
                else:
                    yield share

    def _drawn(self, scene: Scene, grid: Grid) -> Drawing:
        model, survey, [(along, side)] = scene.model, grid.survey, grid.sides.items()
        # Right on a border a run may never settle. Its neighbours stand for it.
        cells = grid.cells(grid.stride)
        cells = cells[np.isfinite(survey.survivors()[cells])]
        values, across = side[cells], scene.axis(along)
        bounds, free, regions = edges(values, across.log), np.ones(cells.size, bool), []
        for outcome in _survivors(survey):
            claimed = free & outcome.cells[cells]
            free &= ~claimed
            if bands := [box(bounds[a], bounds[b], -np.inf, np.inf) for a, b in stretches(claimed)]:
                shade = 0.1 + 0.25 * outcome.opacity  # light enough for a curve to show on it
                regions.append(Region(outcome.label, *joined(bands), outcome.colour, shade))
        ends = sorted({x for region in regions for x in region.x[np.isfinite(region.x)]})
        low, high, _ = survey.state("intermediate")[cells, :, 0].T
        low, high = (np.where(high > 0, each, np.nan) for each in (low, high))
        colour = scene.exhibit.look(model, "intermediate")[0]
        curves = [Curve("Snails", *joined([(values, high), (values, low)]), colour)]
        if self._onsets[0] != (key := apart_from(model, along)):
            points = bifurcations(model, along, side[0], side[-1])
            self._onsets = key, list(filter(begins_cycles, points))
        # One among ponds that crash begins no cycle that can be seen.
        lasting = survey.survivors()[cells] == 3
        onsets = [p for p in self._onsets[1] if lasting[np.abs(values - p.value).argmin()]]
        if onsets:
            x, y = np.array([(p.value, p.equilibrium["intermediate"]) for p in onsets]).T
            curves.append(Curve("Cycles begin", x, y, dots=True, marker="diamond", size=70))
        return Drawing(
            "What the pond does in the long run",
            across,
            Axis("Snails (g/m²)", zero=True),
            [*curves, room_up_to(_USUAL_PEAK)],
            sets=along,
            regions=regions[::-1],
            borders=[Curve("Borders", *joined(([x, x], [-np.inf, np.inf]) for x in ends), width=3)],
            notes=[Note(f"♦ {number(p.value)}", p.value, np.inf, lift=11) for p in onsets],
            headroom=22,
            rows=[{"Point": "Cycles begin", across.label: p.value} for p in onsets],
        )
