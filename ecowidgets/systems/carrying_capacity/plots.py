"""The wells' own diagrams: totals, fast mixing, the food and the experiment."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.core.declaration import dynamics_of, patch_count
from ecowidgets.numerals import number
from ecowidgets.systems.carrying_capacity import experiment
from ecowidgets.systems.carrying_capacity.model import (
    ResourcePatches,
    has_transfers,
    published_limit,
    steady_consumer,
    well_mixed,
)
from ecowidgets.systems.carrying_capacity.paper import births
from ecowidgets.systems.carrying_capacity.rows import (
    EVEN_MOVING,
    EVEN_STILL,
    PATCHY_MOVING,
    PATCHY_STILL,
    long_run,
    movement_of,
    poor_well,
    unmoved,
    wells_of,
)
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.diagrams.choices import Analysis
from ecowidgets.ui.drawing import YOU_ARE_HERE, Curve, Drawing, Here, Level, Marker, upright
from ecowidgets.ui.exhibit import time_axis
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.sweeps import trace
from ecowidgets.ui.theme import MUTED, PALETTE, Dash, look

TOTAL = "Total yeast"
YEAST, FOOD = PALETTE[0], PALETTE[2]
PATCHY, EVEN = YEAST, PALETTE[1]
_LOSSES = np.geomspace(1e-5, 0.05, 60)


def loss_of(model: ResourcePatches) -> str:
    """Which kind of loss the preset is about."""
    return "mortality" if model.washout else "crowding"


def _varied(model: ResourcePatches, **columns: Any) -> Mapping[str, Any]:
    return dynamics_of(model).varied(columns).constants


def movement(scene: Scene) -> Iterator[Drawing | float]:
    model = wells_of(scene)
    name, still = movement_of(model), unmoved(model)
    frame = Drawing(
        "Where the total settles, for each rate of movement",
        scene.axis(name),
        Axis(TOTAL),
        level=Level("Patchy, fully mixed", model.well_mixed_total()),
        here=Here(YOU_ARE_HERE, model.values[name], long_run(model).total),
        sets=name,
    )

    def drawn(rates: Array, totals: Array) -> Drawing:
        patchy = Curve("Patchy row", rates, totals[:, 0], PATCHY)
        even = Curve("Even row", rates, totals[:, 1], EVEN, "dash_dotted")
        return replace(frame, curves=[patchy, even])

    rows = still, still.evenly_supplied()
    if not has_transfers(model):
        rates = np.append(0, np.geomspace(1e-5, 100, 50))
        totals = [steady_consumer(_varied(row, D=rates[:, None])).sum(axis=1) for row in rows]
        yield drawn(rates, np.column_stack(totals))
        return

    def totals_at(share: float) -> list[float]:
        return [row.replace(transfer=share).long_run().total for row in rows]

    for step in trace(still, totals_at, np.linspace(0, 1, 13) ** 3, later=True):
        yield step if isinstance(step, float) else drawn(*step)


def losses(scene: Scene) -> Drawing:
    model = wells_of(scene)
    name = loss_of(model)
    values = np.tile(model.values[name], (_LOSSES.size, 1))
    values[:, ::2] = _LOSSES[:, None]
    varied: dict[str, Any] = {model.parameters[name].symbol: values}
    rate = model.values[movement_of(model)]

    def totals(row: ResourcePatches, diffusion: float) -> Array:
        return np.asarray(steady_consumer(_varied(row, D=diffusion, **varied)).sum(axis=1))

    curves = [
        Curve(PATCHY_MOVING, _LOSSES, totals(model, rate), PATCHY),
        Curve(PATCHY_STILL, _LOSSES, totals(model, 0), PATCHY, "dotted"),
        Curve(EVEN_STILL, _LOSSES, totals(model.evenly_supplied(), 0), EVEN, "dash_dotted"),
        Curve(
            "Patchy, fully mixed",
            _LOSSES,
            well_mixed(_varied(model, **varied)),
            MUTED,
            "dashed",
            width=1.5,
        ),
        upright(model.values[name][0]),
    ]
    return Drawing(
        f"Where the total settles, for each {name} in the poor wells",
        scene.axis(f"poor_{name}"),
        Axis(TOTAL, log=True),
        curves,
        sets=f"poor_{name}",
        remark="Drawn for yeast that moves all the time." * has_transfers(model),
    )


def growth_and_capacity(scene: Scene) -> Drawing:
    levels, rates = (each[:2] for each in births(wells_of(scene)))
    # The usual wells stay within these at any crowding, so the rich well's dot holds still.
    limits = (0, 5) if 2 < levels.max() < 5 else None
    return Drawing(
        "The two wells, without movement",
        Axis("Yeast in the well", limits=limits, zero=True),
        Axis("Births per head (per day)", zero=True),
        [
            Curve("", levels, rates, MUTED, width=1.5),
            Curve("Poor well", levels[:1], rates[:1], YEAST, dots=True, marker="square", size=130),
            Curve("Rich well", levels[1:], rates[1:], YEAST, dots=True, size=130),
        ],
    )


def limit(scene: Scene) -> Drawing:
    model = wells_of(scene)
    name, rates = loss_of(model), np.linspace(0.001, 0.06, 60)
    values = _varied(
        model, **{model.parameters[name].symbol: np.outer(rates, np.ones(patch_count(model)))}
    )
    formula = published_limit(values)
    curves = [
        Curve("Model", rates, well_mixed(values), PATCHY),
        Curve("Formula", rates + 0 * formula, formula, dash="dashed", width=2),
        upright(float(np.mean(model.values[name]))),
    ]
    return Drawing(
        "Where the total settles in a fully mixed row",
        replace(scene.axis(f"every_{name}"), limits=(0, 0.06)),
        Axis(TOTAL, log=True),
        curves,
        sets=f"every_{name}",
        remark="No formula covers mortality and crowding together." * bool(np.isnan(formula).all()),
    )


def in_two_wells(state: str, scene: Scene) -> Drawing:
    run, log, poor = scene.detailed, scene.settings["log_axis"], poor_well(wells_of(scene))
    label, (colour, _) = scene.model.states[state].label, scene.exhibit.look(scene.model, state)
    curves = [
        Curve("Rich well", run.time, run[state][:, poor + 1], colour),
        Curve("Poor well", run.time, run[state][:, poor], colour, "dashed"),
    ]
    height = Axis(f"{label} in the well", log=log, zero=not log)
    return Drawing(f"{label} over time", time_axis(run), height, curves)


def doses(scene: Scene) -> Iterator[Drawing | float]:
    """The experiment's sixteen treatments, with the wells in view as those that get no drug."""
    model, day, start = wells_of(scene), scene.settings["duration"], scene.start
    looks: tuple[tuple[str, Dash, Marker, int], ...] = (
        (PATCHY, "solid", "circle", 40),
        (PATCHY, "dotted", "ring", 130),
        (EVEN, "dash_dotted", "square", 40),
        (EVEN, "dashed", "ring", 220),
    )
    for step in trace(
        (model, day, *start.values()),
        lambda dose: experiment.totals(model, int(dose), day, start),
        np.array(list(experiment.PRINTED_LINES), dtype=float),
        later=True,
    ):
        if isinstance(step, float):
            yield step
            continue
        curves = []
        for label, totals, (colour, dash, marker, size) in zip(
            (PATCHY_MOVING, PATCHY_STILL, EVEN_MOVING, EVEN_STILL), step[1].T, looks, strict=True
        ):
            line = Curve(label, step[0], totals, colour, dash, width=1.5)
            curves += [replace(line, dots=True, marker=marker, size=size), line]
        yield Drawing(
            f"The model's four rows on day {number(day)}",
            Axis("Dose of the drug (nM)", limits=(-20, 420)),
            Axis(TOTAL),
            curves,
            remark="These are not measurements. We guessed how much each dose slows growth."
            + " The two end wells are not counted." * (patch_count(model) > 2),
        )


def printed_lines(_scene: Scene) -> Drawing:
    curves = []
    for index, (dose, (slope, intercept)) in enumerate(experiment.PRINTED_LINES.items()):
        capacity = np.linspace(0, 1.2, 121)
        growth = slope * capacity + intercept
        capacity[growth < 0] = np.nan
        growth = np.maximum(growth, 0)
        curves.append(Curve(f"{dose} nM", capacity, growth, *look(index)))
    return Drawing(
        "Zhang's lines for the real yeast, at four doses of the drug",
        Axis("Carrying capacity K", limits=(0, 1.2)),
        Axis("Growth rate r", zero=True),
        curves,
        remark="The text gives no points, and no range for K. The sliders do not change this.",
    )


ANALYSES = {
    "movement": Analysis("Total against movement", lambda: movement),
    "losses": Analysis("Total against deaths", lambda: losses),
    "growth_and_capacity": Analysis("Births in two wells", lambda: growth_and_capacity),
    "limit": Analysis("Formula against model", lambda: limit),
    "nutrient": Analysis("Food over time", lambda: lambda scene: in_two_wells("nutrient", scene)),
    "doses": Analysis("The experiment's design", lambda: doses),
    "printed_lines": Analysis("Growth of the real yeast", lambda: printed_lines),
}
