"""Duckweed seen from above, as it grows, dies back and is carried between the patches."""

from pathlib import Path
from typing import Any, cast

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.core import Run
from ecowidgets.numerals import number
from ecowidgets.systems.diffusion.model import ContinuousDiffusion, Habitat, PulsedDiffusion
from ecowidgets.systems.diffusion.patches import MOST_TANKS
from ecowidgets.ui.pictures.moving import Film, MovingPicture, accumulated
from ecowidgets.ui.scales import Scales
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import PALETTE, look
from ecowidgets.ui.zoom import in_view, window

PLAY_SECONDS = 20
_ROOMY = 5.5  # more than the paper's richest patch holds, so that the scale holds still
_FULL_DISH = 30  # plants
# The plants in a full strip, and the equal parts between which its net flow is shown.
_COLUMNS, _ROWS, _PARTS = 24, 7, 6
# What an eye can follow: seconds for a crossing and between transfers, and plants in a second.
_CROSSING, _QUICKEST_TRANSFER, _FASTEST_TURNOVER = 1.5, 0.5, 25


def duckweed() -> MovingPicture:
    return MovingPicture("The duckweed from above", Path(__file__).with_suffix(".mjs"), _film)


def _film(scene: Scene, scales: Scales) -> Film:
    run, model = scene.detailed, cast(Habitat, scene.model)
    first, last = window((0, float(run.time[-1])), in_view(scene.settings))
    pace = (last - first) / PLAY_SECONDS  # days in a second of Play
    full = scales.top("Full cover", _ROOMY, run["biomass"], model.capacity)
    facts = {"colour": PALETTE[0], "end": float(run.time[-1]), "crossing": _round(_CROSSING * pace)}
    cover, rate = run["biomass"], model.values.get("diffusion", 0.0)
    if isinstance(model, PulsedDiffusion):
        every = "day" if model.interval == 1 else f"{number(model.interval)} days"
        facts["schedule"] = f"{number(100 * model.transfer)}% moves every {every}"
        if model.interval >= _QUICKEST_TRANSFER * pace:
            facts["interval"], rate = model.interval, model.transfer
        else:  # they would flicker, so they are drawn as a steady stream of the same size
            cover, rate = _after_transfers(run, model.interval), model.transfer / model.interval
    elif isinstance(model, ContinuousDiffusion):
        rate = 2 * rate * len(model.capacity) / model.length
    # Grams that go to each neighbour: in a day or, where there is an interval, at a transfer.
    leaving = rate / 2 * cover
    if isinstance(model, ContinuousDiffusion) or len(model.capacity) > MOST_TANKS:
        return _strip(run, cover, leaving, full, facts)
    return _dishes(run, cover, leaving, full / _FULL_DISH, pace, facts)


def _dishes(
    run: Run, cover: Array, leaving: Array, plant: float, pace: float, facts: dict[str, Any]
) -> Film:
    model, biomass = cast(Habitat, run.model), run["biomass"]
    count, ring = len(model.capacity), model.values["boundary"] == "ring"
    growth = biomass * model.growth * (1 - biomass / model.capacity)
    fastest = _FASTEST_TURNOVER * plant / pace
    series = {
        "biomass": biomass,
        "total": run["total"],
        "cover": cover,
        "growth": growth,
        "grown": accumulated(run.time, growth.clip(-fastest, fastest)),
        # In a ring of two, the neighbour on each side is the same patch.
        "leaving": leaving * (2 if ring and count == 2 else 1),
    }
    key = (
        f"Each plant drawn stands for {number(plant)} g: pale ones are new, and brown ones are "
        "dying. A patch at its capacity just fills its dashed circle."
    )
    if "interval" not in facts:
        key += f" Between the patches are all the plants that move in {_period(facts)}."
    layout = {
        "plant": plant,
        "most": _FULL_DISH,
        "fastest": fastest,
        "capacity": model.capacity,
        "rims": [look(patch)[0] for patch in range(count)],
        "channels": "schedule" not in facts and model.values["diffusion"] > 0,
        "links": count if ring and count > 2 else count - 1,
    }
    return Film(run.time, series, key, facts=facts | layout)


def _strip(run: Run, cover: Array, leaving: Array, full: float, facts: dict[str, Any]) -> Film:
    model = cast(Habitat, run.model)
    count, ring = len(model.capacity), model.values.get("boundary") == "ring"
    plant = full * count * model.total_capacity / sum(model.capacity) / (_COLUMNS * _ROWS)
    cuts = np.linspace(0, count, _PARTS + 1).round().astype(int)
    net = (leaving[:, cuts - 1] - leaving[:, cuts % count]) * (ring | (cuts % count > 0))
    key = (
        f"Each plant drawn stands for {number(plant, 2)} g. The dashed line is the capacity. "
        f"Plants along the top show the net flow in {_period(facts)}."
    )
    continuous = isinstance(model, ContinuousDiffusion)
    layout = {
        "plant": plant,
        "full": full,
        "rows": _ROWS,
        "capacity": _in_columns(np.array(model.capacity)).tolist(),
        "cuts": (cuts / count).tolist(),
        "ends": ["One end", "The other end"] if continuous else ["Patch 1", f"Patch {count}"],
    }
    series = {"total": run["total"], "cover": _in_columns(cover), "net": net}
    return Film(run.time, series, key, facts=facts | layout)


def _period(facts: dict[str, Any]) -> str:
    days = facts["crossing"]
    return "one transfer" if "interval" in facts else f"{number(days)} day{'s' * (days != 1)}"


def _in_columns(values: Array) -> Array:
    """The mean in each of the strip's columns, however many patches it covers."""
    return np.asarray(values @ _overlaps(values.shape[-1]))


def _overlaps(count: int) -> Array:
    starts = np.arange(count)[:, None] * _COLUMNS / count - np.arange(_COLUMNS)
    return np.asarray((starts + _COLUMNS / count).clip(0, 1) - starts.clip(0, 1))


def _after_transfers(run: Run, interval: float) -> Array:
    """The biomass just after each transfer, joined by straight lines."""
    steps = run.time / interval
    rows = np.abs(steps - steps.round()) < 1e-9
    rows[-1] = True
    patches = run["biomass"][rows].T
    return np.column_stack([np.interp(run.time, run.time[rows], patch) for patch in patches])


def _round(days: float) -> float:
    return float(f"{days:.1g}")
