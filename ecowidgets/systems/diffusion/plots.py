"""The diffusion explorer's plots: the total against movement, its peak, and the time course."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ecowidgets.analysis.peaks import highest
from ecowidgets.arrays import Array
from ecowidgets.core import Run
from ecowidgets.numerals import number
from ecowidgets.systems.diffusion.model import ContinuousDiffusion, PulsedDiffusion
from ecowidgets.systems.diffusion.patches import MOST_TANKS
from ecowidgets.systems.diffusion.sensitivity import FACTORS, PERCENTS, Peak, changed, peak
from ecowidgets.systems.diffusion.sentences import SAME
from ecowidgets.systems.diffusion.weighing import Weighing
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.drawing import Curve, Drawing, Here, Level, Marker, room_up_to, upright
from ecowidgets.ui.exhibit import time_axis
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.sweeps import trace
from ecowidgets.ui.theme import FAINT, PALETTE, look, with_unit

TOTAL = "Total duckweed (g)"
SUMMED = "Sum of capacities"
# Axes reach this multiple of the summed capacities, which the usual ring's hump stays under.
_ROOM = 1.2
_MARKERS: tuple[Marker, ...] = ("circle", "square", "triangle-up")


def _movement_axis(scene: Scene) -> Axis:
    return scene.axis(Weighing.of(scene).movement)


def _rates(scene: Scene) -> Array:
    axis = _movement_axis(scene)
    assert axis.limits
    low, high = axis.limits
    if axis.log:
        return np.append([0] * axis.zero, np.geomspace(low, high, 48))
    # Pulses do most at small shares, so the points are closer together there.
    return low + (high - low) * np.linspace(0, 1, 49) ** 2


def _curve(scene: Scene) -> Iterator[tuple[Array, Array] | float]:
    weighing = Weighing.of(scene)
    return trace(weighing.unmoved, weighing.total_at, _rates(scene))


def _frame(scene: Scene) -> Drawing:
    weighing = Weighing.of(scene)
    level = SUMMED if weighing.day is None else "Without movement"
    return Drawing(
        f"Total {weighing.moment}",
        _movement_axis(scene),
        Axis(TOTAL),
        level=Level(level, weighing.unmoved.total),
        here=Here("You are here", weighing.rate, weighing.total),
        sets=weighing.movement,
    )


def chosen_diagram(scene: Scene, from_zero: bool) -> Iterator[Drawing | float]:
    diagram = scene.settings["diagram"]
    if diagram == "total":
        return _sweep(scene, from_zero)
    if diagram == "each_patch":
        return _each_patch(scene)
    return _sensitivity(scene, diagram.removeprefix("peak_"))


def _each_patch(scene: Scene) -> Iterator[Drawing | float]:
    weighing = Weighing.of(scene)
    count = len(weighing.model.capacity)
    shown = np.linspace(0, count - 1, count if count <= MOST_TANKS else 5).round().astype(int)
    word = "Place" if isinstance(weighing.model, ContinuousDiffusion) else "Patch"
    frame = Drawing(
        f"Each {word.lower()} {weighing.moment}",
        _movement_axis(scene),
        Axis(with_unit("Duckweed", weighing.model.states["biomass"].unit), zero=True),
        sets=weighing.movement,
        remark=f"Five of the {count} are shown." * (count > MOST_TANKS),
    )
    for step in trace((weighing.unmoved, "patches"), weighing.biomass_at, _rates(scene)):
        if isinstance(step, float):
            yield step
            continue
        rates, biomass = step
        curves = [
            Curve(
                f"{word} {patch + 1}",
                rates,
                biomass[:, patch],
                *look(index),
                width=2.5 - 1.3 * (index > 3),
            )
            for index, patch in enumerate(shown)
        ]
        yield replace(frame, curves=[*curves, upright(weighing.rate)])


def _sensitivity(scene: Scene, measure: str) -> Iterator[Drawing | float]:
    """A panel of Fig. 2.5, for the habitat in view. `measure` is a field of `Peak`."""
    weighing = Weighing.of(scene).unmoved
    title, label = {
        "total": ("Height", "Largest total (g)"),
        "movement": ("Place", f"Best {_movement_axis(scene).label.lower()}"),
        "sharpness": ("Sharpness", "Sharpness"),
    }[measure]
    remark = "A larger gradient makes the last patch richer, and the first poorer."
    if measure == "sharpness":
        remark = "Sharpness is the peak divided by the total without movement."

    def peaks(percent: float) -> list[Peak]:
        habitats = (changed(weighing.model, factor, percent) for factor in FACTORS)
        return [peak(habitat, weighing.day, weighing.start) for habitat in habitats]

    for step in trace((weighing, "peaks"), peaks, np.array(PERCENTS, dtype=float), later=True):
        if isinstance(step, float):
            yield step
            continue
        percents, heights = step[0], step[1][..., Peak._fields.index(measure)]
        curves = []
        for index, name in enumerate(FACTORS.values()):
            line = Curve(name, percents, heights[:, index], *look(index))
            curves += [line, replace(line, dots=True, marker=_MARKERS[index])]
        yield Drawing(
            f"{title} of the peak {weighing.moment}",
            Axis("Change made to the patches (%)", limits=(-22, 22)),
            Axis(label),
            curves,
            remark=remark,
        )


def _sweep(scene: Scene, from_zero: bool) -> Iterator[Drawing | float]:
    weighing = Weighing.of(scene)
    frame = _frame(scene)
    room = [room_up_to(_ROOM * weighing.model.total_capacity)] * from_zero
    for step in _curve(scene):
        if isinstance(step, float):
            yield step
        else:
            rates, totals = step
            yield (drawing := replace(frame, curves=[Curve("Total", rates, totals), *room]))
    best = int(np.argmax(totals))
    if 0 < best < len(rates) - 1 and totals[best] > (1 + SAME) * max(totals[0], totals[-1]):
        x, y = np.array(_peak(weighing.unmoved, *rates[best - 1 : best + 2]))[:, None]
        varied = "share" if isinstance(weighing.model, PulsedDiffusion) else "rate"
        top = Curve(f"Best {varied}: {number(x[0], 2)}", x, y, PALETTE[1], dots=True)
        yield replace(drawing, curves=[*drawing.curves, top])


@lru_cache(maxsize=64)
def _peak(weighing: Weighing, *rates: float) -> tuple[float, float]:
    return highest(weighing.total_at, np.array(rates))


def sweep_trail(scene: Scene) -> Iterator[Drawing | float]:
    """Only the points that have been tried, so that a student finds the curve."""
    weighing = Weighing.of(scene)
    frame, unmoved = _frame(scene), weighing.unmoved.total
    for step in _curve(scene):
        if isinstance(step, float):
            yield step
        else:
            reach = np.abs(step[1] - unmoved).max()
    # As much room below as above, or the axis would give the answer away.
    span = Axis(TOTAL).fit([max(unmoved - reach, 0), unmoved + reach])
    here = frame.here and replace(frame.here, trail=weighing.unmoved)
    yield replace(frame, y=Axis(TOTAL, limits=(span.low, span.high)), here=here)


def time_course(scene: Scene) -> Drawing:
    weighing, run = Weighing.of(scene), scene.detailed
    model, day = weighing.model, weighing.day
    curves = [Curve("Total", run.time, run["total"])]
    if not isinstance(model, ContinuousDiffusion) and len(model.capacity) <= MOST_TANKS:
        curves += _patch_curves(run)
    curves.append(room_up_to(_ROOM * model.total_capacity))
    log = scene.settings["log_axis"]
    return Drawing(
        "Time course",
        time_axis(run),
        Axis("Duckweed (g)", log=log, zero=not log),
        curves,
        Level(SUMMED, model.total_capacity),
        None if day is None else Here("Harvest", day, weighing.total),
        "" if day is None else "harvest_day",
    )


def _patch_curves(run: Run) -> list[Curve]:
    """The first and the last stand out, and those between them share a name."""
    count = run["biomass"].shape[1]
    others = f"Patches 2–{count - 1}"
    return [
        Curve(
            f"Patch {index + 1}",
            run.time,
            biomass,
            look(index)[0],
            "dashed" if index else "solid",
            width=1.8,
        )
        if index in (0, count - 1) or count == 3
        else Curve(others, run.time, biomass, FAINT, width=1, about=f"Patch {index + 1}")
        for index, biomass in enumerate(run["biomass"].T)
    ]
