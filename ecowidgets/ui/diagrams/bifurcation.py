"""A bifurcation diagram that follows the sliders: branches at once, and cycles a moment later."""

from collections.abc import Generator, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ecowidgets.analysis.branches import Bifurcation, Branch, Diagram
from ecowidgets.analysis.equilibria import has_closed_forms
from ecowidgets.core import ParameterError, SimulationError
from ecowidgets.core.declaration import patch_count
from ecowidgets.numerals import number
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.diagrams.choices import Analysis, plotted
from ecowidgets.ui.diagrams.envelope import begins_cycles, long_run
from ecowidgets.ui.diagrams.grids import Grid, apart_from, grid_for
from ecowidgets.ui.drawing import Curve, Drawing, Marker, Note, Region, joined, stretches, upright
from ecowidgets.ui.panel import LATER
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import MUTED, with_unit

_KINDS: dict[str, tuple[str, Marker, str]] = {
    "hopf": ("Hopf point", "diamond", "♦"),
    "transcritical": ("Transcritical point", "square", "■"),
    "fold": ("Fold", "triangle-up", "▲"),
    "period-doubling": ("Period doubles", "circle", "●"),
    "torus": ("Cycles begin (torus point)", "diamond", "♦"),
}
# Values at which to look for equilibria, and haste: while a slider waits, and afterwards.
_SKETCH, _THOROUGH = (3, 2.5), (17, 1)
# The share of the narrowest plot that one letter takes, and the height of each row of labels.
_LETTER, _ROWS = 0.024, (11, 24)


@dataclass(frozen=True)
class _Traced:
    """`points` is None if the model has no branches to follow."""

    key: Hashable
    thorough: bool
    frame: Drawing
    points: list[Bifurcation] | None


class BifurcationDiagram:
    def __init__(self) -> None:
        self._traced: _Traced | None = None
        self._runs: tuple[Hashable, list[Curve], list[Region]] = (None, [], [])

    def __call__(self, scene: Scene) -> Iterator[Drawing | float]:
        along, names = scene.settings["along"], plotted(scene)
        key = (apart_from(scene.model, along), *names, scene.settings["log_axis"], _starts(scene))
        traced = self._traced
        if not traced or traced.key != key:
            traced = self._traced = _Traced(key, False, *(yield from _branches(scene, *_SKETCH)))
        grid = grid_for(scene, along)
        yield self._whole(scene, traced, grid)
        if not (grid.finished and traced.thorough):
            yield LATER
            for share in grid.refine():
                yield self._whole(scene, traced, grid) if share is None else 0.9 * share
        if not traced.thorough:
            drawn = yield from _branches(scene, *_THOROUGH, done=0.9)
            traced = _Traced(key, True, *drawn)
            yield self._whole(scene, traced, grid)
            self._traced = traced

    def _whole(self, scene: Scene, traced: _Traced, grid: Grid) -> Drawing:
        frame, value = traced.frame, scene.model.values[scene.settings["along"]]
        axes = frame.x, frame.y
        if grid.stride:
            colours = {name: scene.exhibit.look(scene.model, name)[0] for name in plotted(scene)}
            self._runs = axes, *long_run(grid, colours, frame.x.log, traced.points)
        # The cycles before stand in for a moment, since none at all would flicker.
        _, curves, regions = self._runs if self._runs[0] == axes else (None, [], [])
        here = [upright(value)] if isinstance(value, int | float) else []
        curves = [*frame.curves, *here, *curves]
        return replace(frame, curves=curves, regions=regions, borders=_borders(regions))


def _starts(scene: Scene) -> Hashable:
    """The starting values, unless the branches are the same from any start."""
    return () if has_closed_forms(scene.model) else tuple(sorted(scene.initial.items()))


def _borders(regions: Sequence[Region]) -> list[Curve]:
    """Where the bands of lost species begin and end."""
    ends = {x for band in regions if not band.envelope for x in band.x[np.isfinite(band.x)]}
    return [Curve("Borders", *joined(([x, x], [-np.inf, np.inf]) for x in sorted(ends)), width=3)]


def _branches(
    scene: Scene, seeds: int, haste: float, done: float = 0.0
) -> Generator[float, None, tuple[Drawing, list[Bifurcation] | None]]:
    model, along, names = scene.model, scene.settings["along"], plotted(scene)
    label = model.states[names[0]].label if len(names) == 1 else "Biomass"
    label += ", mean of patches" * (patch_count(model) > 1)
    log, stops = scene.settings["log_axis"], scene.stops(along)
    height = Axis(with_unit(label, model.states[names[0]].unit), log=log, zero=not log)
    frame = Drawing(
        "Bifurcation diagram", scene.axis(along), height, sets=along, headroom=33, rows=()
    )
    try:
        diagram = Diagram(model, along, stops[0], stops[-1], haste, initial=scene.initial)
    except ParameterError:
        return replace(frame, remark="From runs alone: there are no branches to follow."), None
    try:
        for _ in diagram.trace(seeds):
            yield done
    except (ParameterError, SimulationError):
        return replace(frame, remark="From runs alone: stability cannot be tested here."), None
    points = [p for p in diagram.bifurcations if p.changes_stability or p.kind == "fold"]
    lines = [line for name in names for line in _lines(scene, diagram.branches, name, names)]
    rows: list[dict[str, str | float]] = [
        {"Point": _KINDS[point.kind][0], frame.x.label: point.value} for point in points
    ]
    curves = [*lines, *_markers(points, names)]
    return replace(frame, curves=curves, notes=_labels(points, frame.x), rows=rows), points


def _lines(
    scene: Scene, branches: Sequence[Branch], name: str, names: Sequence[str]
) -> list[Curve]:
    model, alone = scene.model, len(names) == 1
    index, large = list(model.states).index(name), len(model.states) > 2
    solid, cycling, level, dashed, aside = [], [], [], [], []
    for branch in branches:
        levels = branch.states.reshape(len(branch.values), len(model.states), -1).mean(axis=2)
        stable, neutral, unstable = (
            [(branch.values[a : b + 1], levels[a : b + 1, index]) for a, b in stretches(holds)]
            for holds in (branch.stable, branch.neutral, ~(branch.stable | branch.neutral))
        )
        level += neutral
        if branch.steps > 1:
            cycling += stable  # the unstable cycles would fill the plot
            continue
        solid += stable
        # Unstable branches that lack a species are many in a large web, and would hide the rest.
        cycles = any(map(begins_cycles, branch.bifurcations))
        if cycles or not (levels == 0).all(axis=0).any() or (stable and alone):
            dashed += unstable
        elif not large:
            aside += unstable
    colour = scene.exhibit.look(model, name)[0]
    label = "Stable" if alone else model.states[name].label
    # Dashes mean unstable here, so it is width that tells species apart without colour.
    width = 3 if alone else 4.5 - 3 * names.index(name) / (len(names) - 1)
    about = model.states[name].label * (not alone)
    seldom = (
        Curve("Stable cycle", *joined(cycling), colour, width=2, about=about),
        Curve("Neutral", *joined(level), colour, "dotted", width=2.5, about=about),
    )
    return [
        Curve(label, *joined(solid), colour, width=width),
        *(curve for curve in seldom if len(curve.x)),
        Curve("Unstable", *joined(dashed), colour, "dashed", width=1.5, about=about),
        Curve("Unstable", *joined(aside), colour, "dashed", width=1.5, guide=bool(solid or dashed)),
    ]


def _markers(points: Sequence[Bifurcation], names: Sequence[str]) -> list[Curve]:
    places = {p: [float(np.mean(p.equilibrium[name])) for name in names] for p in points}
    leaders = joined(([p.value] * 2, [min(heights), np.inf]) for p, heights in places.items())
    curves = [Curve("", *leaders, MUTED, "dotted", width=1, guide=True)]
    for kind, (label, marker, _) in _KINDS.items():
        if spots := [(p.value, y) for p in points if p.kind == kind for y in places[p]]:
            x, y = np.array(spots).T
            curves.append(Curve(label, x, y, dots=True, marker=marker, size=50))
    return curves


def _labels(points: Sequence[Bifurcation], axis: Axis) -> list[Note]:
    """Values above the plot, in two rows. One that fits in neither is left to the Table tab."""
    span, notes = axis.fit(), []
    taken = dict.fromkeys(_ROWS, -np.inf)
    for point in points:
        text = f"{_KINDS[point.kind][2]} {number(point.value)}"
        share = (float(span.place(point.value)) - span.low) / (span.high - span.low)
        half = _LETTER * (len(text) + 1) / 2
        if free := [row for row, end in taken.items() if end < share - half]:
            taken[free[0]] = share + half
            notes.append(Note(text, point.value, np.inf, lift=free[0]))
    return notes


BIFURCATION = Analysis("Bifurcation diagram", BifurcationDiagram, ("along", "plotted"), broad=True)
