"""A phase portrait, whose start can be dragged. With just two states it has nullclines and flow."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import contourpy
import numpy as np

from ecowidgets.analysis.equilibria import has_closed_forms, hasty_equilibria
from ecowidgets.arrays import Array
from ecowidgets.core import Equilibrium, Model, ParameterError, SimulationError
from ecowidgets.core.declaration import equations_of, patch_count, process_of
from ecowidgets.core.equilibrium import known_stability
from ecowidgets.ui.axes import Axis, Span
from ecowidgets.ui.diagrams.choices import Analysis, plotted
from ecowidgets.ui.drawing import Curve, Drawing, Here, Marker, cut_short, joined
from ecowidgets.ui.panel import LATER
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import FAINT, look, with_unit
from ecowidgets.ui.zoom import in_view, rows_within, window

_CONTOUR_POINTS, _ARROWS = 90, 11
# An arrow along the real axis, in shares of the plot: its shaft, then its head.
_ARROW = np.array([-1, 1, np.nan, 0.3 + 0.45j, 1, 0.3 - 0.45j, np.nan]) * 0.022
_RESTING: dict[str, tuple[str, Marker]] = {
    "stable": ("Stable equilibrium", "circle"),
    "unstable": ("Unstable equilibrium", "ring"),
    "neutral": ("Neutral equilibrium", "diamond"),
    "half-stable": ("Half-stable equilibrium", "triangle-up"),
    "": ("Equilibrium, stability unknown", "cross"),
}


def portrait(scene: Scene) -> Iterator[Drawing | float]:
    model, run, log = scene.model, scene.detailed, scene.settings["log_axis"]
    names = scene.settings["versus"], plotted(scene)[-1]
    patches = ", mean of patches" * (patch_count(model) > 1)
    across, up = (
        Axis(with_unit(state.label + patches, state.unit), log=log, zero=not log)
        for state in (model.states[name] for name in names)
    )
    frame = Drawing("Phase portrait", across, up)
    if names[0] == names[1]:
        yield replace(frame, remark="Choose two different things to plot.")
        return
    x, y = (run[name].reshape(len(run.time), -1).mean(axis=1) for name in names)
    flat = len(model.states) == 2 and patch_count(model) == 1
    frame = replace(
        frame,
        curves=_path(Curve("Path", x, y, width=1.6, times=run.time), scene),
        here=Here("Start (earlier)" if in_view(scene.settings)[0] else "Start", x[0], y[0]),
        sets=f"{names[0]}(0)",
        sets_y=f"{names[1]}(0)",
        freely=True,
        backdrop=partial(_field, model, names)
        if flat and process_of(model).supports("field")
        else None,
        rows=[
            {"Time": run.time.item(row), across.label: x.item(row), up.label: y.item(row)}
            for row in np.searchsorted(run.time, np.linspace(0, run.time[-1], 11) * (1 - 1e-12))
        ],
    )
    if not flat and not has_closed_forms(model):
        yield frame
        yield LATER  # a search among many states takes a while
    resting, equilibria = [], _equilibria(model, tuple(scene.initial.items()))
    for stability, (label, marker) in _RESTING.items():
        found = [each for own, each in equilibria if own == stability]
        if found or stability in ("stable", "unstable"):
            x, y = (np.array([np.mean(each[name]) for each in found]) for name in names)
            guide = not (flat or stability == "stable")
            resting.append(Curve(label, x, y, dots=True, marker=marker, size=70, guide=guide))
    yield replace(frame, curves=[*frame.curves, *resting])


def _path(path: Curve, scene: Scene) -> list[Curve]:
    """The part in view on the time course."""
    times = scene.detailed.time
    seen = path.part(rows_within(times, window((0, times[-1]), in_view(scene.settings))))
    return cut_short(seen) if scene.stopped else [seen]


@lru_cache(maxsize=32)
def _equilibria(
    model: Model, initial: tuple[tuple[str, Any], ...]
) -> list[tuple[str, Equilibrium]]:
    """Each with its stability, or with none if that cannot be told."""
    try:
        found = hasty_equilibria(model, dict(initial))
    except (ParameterError, SimulationError):
        return []  # the path is still worth seeing, as in a model with seasons
    return [(known_stability(each) or "", each) for each in found]


@lru_cache(maxsize=8)
def _field(model: Model, names: tuple[str, str], across: Span, up: Span) -> list[Curve]:
    order = [list(model.states).index(name) for name in names]

    def rates(shares: Array) -> tuple[Array, Array]:
        """The levels on a square grid, and how fast they change."""
        sides = (span.values_at(shares) for span in (across, up))
        levels = np.stack(np.meshgrid(*sides), axis=-1)
        return levels, equations_of(model).velocity(levels[..., order])[..., order]

    # Just inside the edges, on which an absent species does not change whatever the other does.
    levels, change = rates(np.linspace(1e-4, 1 - 1e-4, _CONTOUR_POINTS))
    curves = []
    for side, name in enumerate(names):
        # A rate per head has the same zeros, and is nearer to straight between two points.
        per_head = model.states[name].scale == "log"
        rate = change[..., side] / (levels[..., side] if per_head else 1)
        contours = contourpy.contour_generator(levels[..., 0], levels[..., 1], rate)
        x, y = joined(tuple(np.asarray(contour).T) for contour in contours.lines(0))
        label = f"{model.states[name].label} nullcline"
        curves.append(Curve(label, x, y, *look(order[side]), width=2, guide=True))

    shares = (np.arange(_ARROWS) + 0.5) / _ARROWS
    levels, change = rates(shares)
    with np.errstate(all="ignore"):
        east, north = (
            change[..., side]
            / (levels[..., side] * np.log(10) if span.axis.log else 1)
            / (span.high - span.low)
            for side, span in enumerate((across, up))
        )
        heading = (east + 1j * north) / np.hypot(east, north)
    arrows = ((shares + 1j * shares[:, None])[..., None] + heading[..., None] * _ARROW).ravel()
    x, y = across.values_at(arrows.real), up.values_at(arrows.imag)
    return [Curve("Direction of change", x, y, FAINT, width=1, guide=True), *curves]


PHASE = Analysis("Phase portrait", lambda: portrait, ("plotted", "versus"))
