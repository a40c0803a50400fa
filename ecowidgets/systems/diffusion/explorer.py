"""The diffusion explorer: patches, total biomass against movement, and the time course."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import numpy as np

from ecowidgets.analysis.peaks import highest
from ecowidgets.arrays import Array
from ecowidgets.core import Model, Parameter, Range, Run, Slider
from ecowidgets.core.scenario import Scenario
from ecowidgets.numerals import number
from ecowidgets.systems.diffusion import paper
from ecowidgets.systems.diffusion.model import ContinuousDiffusion, PatchDiffusion, PulsedDiffusion
from ecowidgets.systems.diffusion.picture import MOST_TANKS, PatchesPanel
from ecowidgets.systems.diffusion.sensitivity import FACTORS, PERCENTS, Peak, changed, peak
from ecowidgets.systems.diffusion.weighing import Weighing
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.bridge import Edit
from ecowidgets.ui.drawing import Curve, Drawing, Here, Level, Marker, room_up_to, upright
from ecowidgets.ui.exhibit import Exhibit, time_axis
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.plot import Plot
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.sweeps import trace
from ecowidgets.ui.theme import PALETTE, look, with_unit

TOTAL = "Total biomass (g)"
SUMMED = "Summed capacities"
_RING = PatchDiffusion()
# Totals closer than this share are called the same.
_SAME = 5e-4
# Axes reach this multiple of the summed capacities, which the usual ring's hump stays under.
_ROOM = 1.2
_MARKERS: tuple[Marker, ...] = ("circle", "square", "triangle-up")
_DIAGRAMS = {
    "total": "Total against movement",
    "each_patch": "Each patch",
    "peak_total": "Height of the peak",
    "peak_movement": "Place of the peak",
    "peak_sharpness": "Sharpness of the peak",
}


class DiffusionExhibit(Exhibit):
    results = paper.RESULTS
    without_run = ("patches", "sweep", "sweep_trail")
    variant_label = "Movement"
    extra_scenarios = (
        *paper.RAISED,
        Scenario("Ours: growth rates reversed", _RING.replace(growth=_RING.growth[::-1])),
        Scenario("Ours: one growth rate everywhere", _RING.replace(growth=0.06)),
        Scenario(
            "Ours: a total with no hump",
            _RING.replace(growth=0.17 * (np.array(_RING.capacity) / 5) ** 2, diffusion=10),
        ),
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.variants = {
            PatchDiffusion: "Steady, between patches",
            PulsedDiffusion: "In pulses, between patches",
            ContinuousDiffusion: "Steady, along a strip",
        }
        self.settings = {
            "view": Parameter(
                "equilibrium",
                name="view",
                label="Weigh the biomass",
                meaning="Once nothing changes any more, or on a chosen day of the run",
                choices={"equilibrium": "At equilibrium", "harvest": "On a harvest day"},
            ),
            "harvest_day": Parameter(
                float(paper.HARVEST_DAY),
                name="harvest_day",
                label="Harvest day",
                meaning="The day on which the run is weighed. The paper gives none",
                valid=Range(0, 1e5, open_low=True),
                slider=Slider(4, 400, step=4),
            ),
            "diagram": Parameter(
                "total",
                name="diagram",
                label="Diagram",
                meaning="The total against movement, or how its peak depends on the habitat",
                choices=_DIAGRAMS,
            ),
            **self.settings,
        }

    def switch(self, model: Model, variant: type[Model]) -> Model:
        if type(model) is variant:
            return model
        # A strip's profile and a row of patches cannot stand in for each other.
        if ContinuousDiffusion in (type(model), variant):
            return variant()
        return variant(**{name: model.values[name] for name in ("growth", "capacity", "boundary")})

    def first_controls(self, scene: Scene) -> Sequence[str]:
        movement = Weighing.of(scene).movement
        return movement, "variant", "boundary", "length", "view", "harvest_day", "diagram"

    def idle_controls(self, scene: Scene) -> Collection[str]:
        return ("harvest_day",) if Weighing.of(scene).day is None else ()

    def panels(self, edit: Edit, editable: Collection[str]) -> dict[str, Callable[[], Panel[Any]]]:
        # Where only the habitat can change, one habitat's curve is compared with another's.
        from_zero = set(editable) in ({"growth"}, {"capacity"}, {"growth", "capacity"})
        return {
            "patches": partial(PatchesPanel, edit, editable),
            "sweep": partial(Plot, partial(_chosen, from_zero=from_zero)),
            "sweep_trail": partial(Plot, _sweep_trail),
            "time": partial(Plot, _time_course),
        }

    def usual_panels(self, available: Sequence[str]) -> Sequence[str]:
        return "patches", "sweep", "time"

    def detailed(self, scene: Scene) -> Run:
        return scene.reached

    def run(self, scene: Scene) -> Run:
        duration = max(scene.settings["duration"], Weighing.of(scene).day or 0)
        return scene.model.simulate(duration, initial=scene.initial)

    def sentence(self, scene: Scene, panels: Collection[str]) -> str:
        weighing = Weighing.of(scene)
        total, unmoved = weighing.total, weighing.unmoved.total
        holds = f"{weighing.moment.capitalize()} the habitat holds {number(total, 4)} g"
        if weighing.day is not None:
            share = total / Weighing(weighing.model).total
            versus = _versus(total, unmoved, "it would without movement") if weighing.rate else ""
            return f"{holds}{versus}. That is {share:.0%} of what it will hold at equilibrium."
        if not weighing.rate:
            return f"Nothing moves. {holds}: everywhere settles at its own carrying capacity."
        return f"{holds}{_versus(total, unmoved, 'its summed capacities')}. {_surpluses(weighing)}"


def _versus(total: float, other: float, name: str) -> str:
    if abs(total - other) <= _SAME * other:
        return f", the same as {name} ({number(other, 4)} g)"
    percent = number(100 * abs(total / other - 1), 2)
    return f", {percent}% {'more' if total > other else 'less'} than {name} ({number(other, 4)} g)"


def _surpluses(weighing: Weighing) -> str:
    model = weighing.model
    surplus = weighing["biomass"] - model.capacity
    if np.abs(surplus).max() <= _SAME * max(model.capacity):
        return "Everywhere stays close to its own capacity."
    size = model.total_capacity / sum(model.capacity)
    above, below = size * surplus[surplus > 0].sum(), -size * surplus[surplus < 0].sum()
    places = "Places" if isinstance(model, ContinuousDiffusion) else "Patches"
    return (
        f"{places} above their capacity hold {number(above)} g extra; "
        f"those below it are {number(below)} g short."
    )


def movement_axis(weighing: Weighing) -> Axis:
    parameter = weighing.model.parameters[weighing.movement]
    assert parameter.slider
    return Axis.along(with_unit(parameter.label, parameter.unit), parameter.slider)


def _rates(weighing: Weighing) -> Array:
    axis = movement_axis(weighing)
    assert axis.limits
    # Pulses do most at small shares, so the points are closer together there.
    return np.append(0, np.geomspace(*axis.limits, 48)) if axis.log else np.linspace(0, 1, 49) ** 2


def _curve(weighing: Weighing) -> Iterator[tuple[Array, Array] | float]:
    return trace(weighing.unmoved, weighing.total_at, _rates(weighing))


def _frame(weighing: Weighing) -> Drawing:
    level = SUMMED if weighing.day is None else "Without movement"
    return Drawing(
        f"Total {weighing.moment}",
        movement_axis(weighing),
        Axis(TOTAL),
        level=Level(level, weighing.unmoved.total),
        here=Here("You are here", weighing.rate, weighing.total),
        sets=weighing.movement,
    )


def _chosen(scene: Scene, from_zero: bool) -> Iterator[Drawing | float]:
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
    word = "Cell" if isinstance(weighing.model, ContinuousDiffusion) else "Patch"
    frame = Drawing(
        f"Each {word.lower()} {weighing.moment}",
        movement_axis(weighing),
        Axis(with_unit("Biomass", weighing.model.states["biomass"].unit), zero=True),
        sets=weighing.movement,
        remark=f"Five of the {count} are shown." * (count > MOST_TANKS),
    )
    for step in trace((weighing.unmoved, "patches"), weighing.biomass_at, _rates(weighing)):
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
        "movement": ("Place", f"Best {movement_axis(weighing).label.lower()}"),
        "sharpness": ("Sharpness", "Peak ÷ unmoved total"),
    }[measure]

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
            Axis("Change in the habitat (%)", limits=(-22, 22)),
            Axis(label),
            curves,
            remark="A larger S makes the last patch richer, and the first poorer.",
        )


def _sweep(scene: Scene, from_zero: bool) -> Iterator[Drawing | float]:
    weighing = Weighing.of(scene)
    frame = _frame(weighing)
    room = [room_up_to(_ROOM * weighing.model.total_capacity)] * from_zero
    for step in _curve(weighing):
        if isinstance(step, float):
            yield step
        else:
            rates, totals = step
            yield (drawing := replace(frame, curves=[Curve("Total", rates, totals), *room]))
    best = int(np.argmax(totals))
    if 0 < best < len(rates) - 1 and totals[best] > (1 + _SAME) * max(totals[0], totals[-1]):
        x, y = np.array(_peak(weighing.unmoved, *rates[best - 1 : best + 2]))[:, None]
        top = Curve(f"Peak, at {number(x[0], 2)}", x, y, PALETTE[1], dots=True)
        yield replace(drawing, curves=[*drawing.curves, top])


@lru_cache(maxsize=64)
def _peak(weighing: Weighing, *rates: float) -> tuple[float, float]:
    return highest(weighing.total_at, np.array(rates))


def _sweep_trail(scene: Scene) -> Iterator[Drawing | float]:
    """Only the points that have been tried, so that a student finds the curve."""
    weighing = Weighing.of(scene)
    frame, unmoved = _frame(weighing), weighing.unmoved.total
    for step in _curve(weighing):
        if isinstance(step, float):
            yield step
        else:
            reach = np.abs(step[1] - unmoved).max()
    # As much room below as above, or the axis would give the answer away.
    span = Axis(TOTAL).fit([max(unmoved - reach, 0), unmoved + reach])
    here = frame.here and replace(frame.here, trail=weighing.unmoved)
    yield replace(frame, y=Axis(TOTAL, limits=(span.low, span.high)), here=here)


def _time_course(scene: Scene) -> Drawing:
    weighing, run = Weighing.of(scene), scene.run
    model, day = weighing.model, weighing.day
    curves = [Curve("Total", run.time, run["total"])]
    if not isinstance(model, ContinuousDiffusion) and len(model.capacity) <= MOST_TANKS:
        curves += [
            Curve(
                f"Patch {index + 1}", run.time, biomass, *look(index), width=1.8 - 0.8 * (index > 3)
            )
            for index, biomass in enumerate(run["biomass"].T)
        ]
    curves.append(room_up_to(_ROOM * model.total_capacity))
    log = scene.settings["log_axis"]
    return Drawing(
        "Time course",
        time_axis(run),
        Axis("Biomass (g)", log=log, zero=not log),
        curves,
        Level(SUMMED, model.total_capacity),
        None if day is None else Here("Harvest", day, weighing.total),
        "" if day is None else "harvest_day",
    )


EXHIBIT = DiffusionExhibit
