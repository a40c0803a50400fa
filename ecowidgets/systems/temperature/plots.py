"""The food chain's own diagrams: rates and food against temperature, and Figs 3a and 4."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import Any, cast

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.core.declaration import dynamics_of
from ecowidgets.numerals import number
from ecowidgets.systems.temperature.fates import Fates, survivors_map
from ecowidgets.systems.temperature.model import FoodChain, food_margins
from ecowidgets.systems.temperature.paper import PRINTED_LIMITS, YEARS, seek_largest_capacity
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.diagrams.choices import Analysis
from ecowidgets.ui.diagrams.grids import apart_from
from ecowidgets.ui.diagrams.phase import PHASE, portrait
from ecowidgets.ui.drawing import (
    YOU_ARE_HERE,
    Curve,
    Drawing,
    Here,
    Level,
    Region,
    box,
    joined,
    upright,
)
from ecowidgets.ui.panel import LATER
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import MUTED, PALETTE, look

_DEGREES = np.linspace(0, 40, 81)
_REFERENCE = 40  # the place of 20 °C among them
# Degrees between the points of Fig. 4, and bisections at each: a sketch first, then in full.
# Six leave an error of less than a pixel. More would be slow, since runs at the edge never settle.
_LIMIT_PASSES = ((5, 3), (1, 6))
# In g/m²: the borders between the shades of Fig. 3a, in about equal steps of the logarithm.
_CAPACITIES = (0, 0.1, 0.3, 1, 3, 10, np.inf)


def _warmed(scene: Scene) -> Mapping[str, Any]:
    return dynamics_of(scene.model).varied({"T": _DEGREES[:, None]}).constants


def _against_temperature(
    scene: Scene, title: str, height: Axis, curves: list[Curve], level: Level | None = None
) -> Drawing:
    curves = [*curves, upright(scene.model.values["temperature"])]
    return Drawing(title, scene.axis("temperature"), height, curves, level, sets="temperature")


def rates(scene: Scene) -> Drawing:
    values = _warmed(scene)
    shown = {
        "r": ("Duckweed growth rate", PALETTE[0], "solid"),
        "K": ("Carrying capacity", PALETTE[0], "dotted"),
        "x_I": ("Snail metabolism", PALETTE[1], "dashed"),
        "y_I": ("Snail eating, at its fastest", PALETTE[1], "dash_dotted"),
    }
    curves = [
        Curve(label, _DEGREES, values[symbol][:, 0] / values[symbol][_REFERENCE], colour, dash)
        for symbol, (label, colour, dash) in cast(dict[str, Any], shown).items()
    ]
    height = Axis("Value ÷ value at 20 °C", limits=(0.05, 12), log=True)
    return _against_temperature(scene, "What warming changes", height, curves)


def ratios(scene: Scene) -> Drawing:
    values = _warmed(scene)
    shown = {
        "Metabolism ÷ duckweed growth": values["x_I"] / values["r"],
        "Fastest eating ÷ metabolism": values["y_I"] / values["x_I"],
        "Half saturation ÷ carrying capacity": values["B_0I"] / values["K"],
    }
    curves = [
        Curve(label, _DEGREES, ratio[:, 0], *look(3 + index))
        for index, (label, ratio) in enumerate(shown.items())
    ]
    title = "The snails' rates, as ratios"
    return _against_temperature(scene, title, Axis("Ratio", log=True), curves)


def food(scene: Scene) -> Drawing:
    model = scene.model
    curves = [
        Curve(model.states[name].label, _DEGREES, margin, *scene.exhibit.look(model, name))
        for name, margin in zip(("intermediate", "top"), food_margins(_warmed(scene)), strict=True)
    ]
    height = Axis("Food available ÷ food needed", limits=(0.2, 30), log=True)
    title = "Is there enough to eat?"
    drawing = _against_temperature(scene, title, height, curves, Level("Just enough", 1))
    hungry = Region("Starving", *joined([box(-np.inf, np.inf, 0.2, 1)]), MUTED, 0.15)
    remark = "Above the line, no animal starves, but a pond can still crash."
    return replace(drawing, regions=[hungry], remark=remark)


def _between(low: float, high: float) -> str:
    if np.isinf(high):
        return f"Above {number(low)} g/m²"
    return f"{number(low)} to {number(high)} g/m²" if low else f"Below {number(high)} g/m²"


def capacity(scene: Scene) -> Drawing:
    """Fig. 3a, on the same axes as the map of survivors."""
    model, across, up = scene.model, scene.axis("temperature"), scene.axis("fertilization")
    assert across.limits
    assert up.limits
    degrees, (poorest, richest) = np.linspace(*across.limits, 161), up.limits
    unit = dynamics_of(model).varied({"T": degrees, "F": np.ones(1)}).constants["K"]
    bands, borders = [], []
    for step, (low, high) in enumerate(pairwise(_CAPACITIES)):
        below, above = (np.clip(level / unit, poorest, richest) for level in (low, high))
        if (above > below).any():
            outline = np.append(degrees, degrees[::-1]), np.append(below, above[::-1])
            bands.append(Region(_between(low, high), *outline, PALETTE[0], 0.1 + 0.13 * step))
        if (seen := np.flatnonzero((poorest < above) & (above < richest))).size:
            borders.append(Curve(f"K = {number(high)}", degrees[seen], above[seen], width=1))
    return Drawing(
        "The duckweed's carrying capacity",
        across,
        up,
        [],
        here=Here(YOU_ARE_HERE, model.values["temperature"], model.values["fertilization"]),
        sets="temperature",
        sets_y="fertilization",
        regions=bands,
        borders=borders,
        rows=[
            {"°C": at, **{f"K at F = {number(level)}": level * each for level in up.limits}}
            for at, each in zip(degrees[::20].tolist(), unit[::20].tolist(), strict=True)
        ],
    )


def loop(scene: Scene) -> Iterator[Drawing | float]:
    """The phase portrait. On ordinary axes a cycle's deep troughs lie along them, so it says so."""
    remarks = []
    if scene.settings["plotted"] in scene.exhibit.together:
        # A species makes an open loop with its neighbour in the chain.
        neighbour = "top" if scene.settings["versus"] == "intermediate" else "intermediate"
        scene = scene.changed({"plotted": neighbour})
        remarks.append("This plot has room for only two of the three species.")
    if not scene.settings["log_axis"]:
        remarks.append("Tick Logarithmic axis to see very small amounts.")
    for step in portrait(scene):
        if isinstance(step, Drawing) and not step.remark:
            yield replace(step, remark=" ".join(remarks))
        else:
            yield step


@lru_cache(maxsize=32)
def _limits(key: Hashable) -> dict[int, Array]:
    return {}


def limit(scene: Scene) -> Iterator[Drawing | float]:
    model = cast(FoodChain, scene.model)
    known = _limits(apart_from(model, "temperature", "fertilization"))
    frame = Drawing(
        f"Largest capacity that keeps all three, at size ratio {number(model.mass_ratio)}",
        scene.axis("temperature"),
        Axis("Carrying capacity (g/m²)", zero=True),
        here=Here(YOU_ARE_HERE, model.temperature, model.rates["capacity"]),
        sets="temperature",
    )
    paper = []
    if model.replace(temperature=20, fertilization=3, mass_ratio=1) == FoodChain() and (
        printed := PRINTED_LIMITS.get(model.mass_ratio)
    ):
        ends = joined(([0, 40], [height] * 2) for height in printed)
        paper = [Curve("The paper's least and most", *ends, MUTED, "dashed", width=1.5)]
    for step, halvings in _LIMIT_PASSES:
        degrees = np.arange(0, 41.0, step)
        if step not in known:
            yield LATER
            known[step] = yield from seek_largest_capacity(
                model, degrees, halvings, background=True
            )
        found = np.isfinite(known[step])
        curve = Curve("Limit", np.where(found, degrees, np.nan), known[step], PALETTE[0])
        gaps = {
            "no capacity was found that keeps all three": np.isnan(known[step]).any(),
            "the limit is above 150 g/m²": np.isinf(known[step]).any(),
        }
        why = ", or ".join(reason for reason, holds in gaps.items() if holds)
        remark = f"Over {YEARS:,} years." + f" In a gap, {why}." * bool(why)
        yield replace(frame, curves=[curve, *paper], remark=remark)


ANALYSES = {
    "fates": Analysis("Steady, cycling or lost?", Fates, ("along",)),
    "survivors": Analysis("Survivors map", survivors_map),
    "capacity": Analysis("Carrying capacity map", lambda: capacity),
    "rates": Analysis("What warming changes", lambda: rates),
    "ratios": Analysis("Ratios of the rates", lambda: ratios),
    "food": Analysis("Enough to eat?", lambda: food),
    "limit": Analysis("Largest carrying capacity", lambda: limit),
    "phase": replace(PHASE, source=lambda: loop),
}
