"""What runs from the starting values come to, for drawing over a bifurcation diagram."""

from collections.abc import Mapping, Sequence

import numpy as np

from ecowidgets.analysis.branches import Bifurcation
from ecowidgets.core.equilibrium import Cycle
from ecowidgets.solvers import regimes
from ecowidgets.ui.diagrams.grids import Grid, edges
from ecowidgets.ui.drawing import Curve, Region, box, joined, stretches
from ecowidgets.ui.theme import INK, MUTED


def begins_cycles(point: Bifurcation) -> bool:
    """Whether a stable equilibrium gives way to swings here."""
    swings = point.kind in ("hopf", "torus", "period-doubling")
    return swings and point.changes_stability and not isinstance(point.equilibrium, Cycle)


def long_run(
    grid: Grid, colours: Mapping[str, str], log: bool, points: Sequence[Bifurcation] | None
) -> tuple[list[Curve], list[Region]]:
    """`points` is None if there are no branches, so that the runs must show the equilibria too."""
    stride, survey = grid.stride, grid.survey
    [values] = (side[::stride] for side in grid.sides.values())
    found, states, bounds = survey.regimes[::stride], survey.model.states, edges(values, log)
    curves, regions = [], []

    lost = sum(state.living for state in states.values()) - survey.survivors()[::stride]
    for label, opacity, cells in (
        ("One species lost", 0.08, lost == 1),
        ("Several species lost", 0.18, lost > 1),
    ):
        if bands := [box(bounds[a], bounds[b], -np.inf, np.inf) for a, b in stretches(cells)]:
            regions.append(Region(label, *joined(bands), INK, opacity))

    onsets = list(filter(begins_cycles, points or ()))
    for name, colour in colours.items():
        low, high, mean = survey.state(name)[::stride].mean(axis=2).T
        outlines = []
        for start, stop in stretches(np.isin(found, (regimes.CYCLE, regimes.IRREGULAR))):
            # Cycles that begin at a bifurcation are drawn as far as it.
            before, after = (
                [
                    (p.value, np.mean(p.equilibrium[name]))
                    for p in onsets
                    if ends[0] <= p.value <= ends[-1]
                ]
                for ends in (values[max(start - 1, 0) : start + 1], values[stop - 1 : stop + 1])
            )
            top, bottom = (
                list(zip(values[start:stop], side[start:stop], strict=True)) for side in (high, low)
            )
            outline = [*before, *top, *after, *bottom[::-1]]
            x, y = np.array([*outline, outline[0]]).T
            outlines.append((x, y))
        if outlines:
            x, y = joined(outlines)
            about = states[name].label * (len(colours) > 1)
            regions.append(Region("Cycles", x, y, colour, 0.2, envelope=True, about=about))
        if points is None:
            steady = stretches(found == regimes.EQUILIBRIUM)
            line = joined((values[a:b], mean[a:b]) for a, b in steady)
            curves.append(Curve(f"{states[name].label}, steady", *line, colour))

    for label, regime in (("Not settled", regimes.UNSETTLED), ("Failed", regimes.FAILED)):
        if (where := values[found == regime]).size:
            floor, marker = np.full(where.size, -np.inf), regime == regimes.FAILED
            curves.append(
                Curve(
                    *(label, where, floor, MUTED),
                    dots=True,
                    marker="cross" if marker else "circle",
                    guide=True,
                )
            )
    return curves, regions
