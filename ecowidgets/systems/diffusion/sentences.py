"""What the diffusion explorer says in words."""

import numpy as np

from ecowidgets.numerals import number
from ecowidgets.systems.diffusion.model import ContinuousDiffusion, Habitat
from ecowidgets.systems.diffusion.weighing import Weighing
from ecowidgets.ui.scene import Scene

# Totals closer than these shares are called the same, and almost the same.
SAME, _CLOSE = 5e-4, 0.01


def about_the_run(scene: Scene) -> str:
    """It compares nothing, so it can stand above a prediction."""
    total, days = scene.run["total"], number(scene.run.time[-1])
    return (
        f"The duckweed weighs {number(total[0])} g in all at the start, "
        f"and {number(total[-1])} g on day {days}."
    )


def about_the_weighing(weighing: Weighing) -> str:
    total, unmoved = weighing.total, weighing.unmoved.total
    strip = isinstance(weighing.model, ContinuousDiffusion)
    subject, their = ("strip holds", "its") if strip else ("patches hold", "their")
    holds = f"{weighing.moment.capitalize()} the {subject} {number(total, 4)} g"
    if weighing.day is not None:
        share = total / Weighing(weighing.model).total
        versus = _versus(total, unmoved, "the total without movement") if weighing.rate else ""
        return f"{holds}{versus}. The harvest is {share:.0%} of the total at equilibrium."
    if not weighing.rate:
        return f"Nothing moves. {holds}. Each {_place(weighing.model)} is at its own capacity."
    versus = _versus(total, unmoved, f"the sum of {their} capacities")
    return f"{holds}{versus}. {_surpluses(weighing)}"


def _place(model: Habitat) -> str:
    return "place" if isinstance(model, ContinuousDiffusion) else "patch"


def _versus(total: float, other: float, name: str) -> str:
    gap, way = abs(total - other), "more" if total > other else "less"
    if gap <= SAME * other:
        amount = "the same as"
    elif gap < _CLOSE * other:
        amount = f"very slightly {way} than"
    else:
        amount = f"{number(100 * gap / other, 2)}% {way} than"
    return f", {amount} {name} ({number(other, 4)} g)"


def _surpluses(weighing: Weighing) -> str:
    model = weighing.model
    surplus = weighing["biomass"] - model.capacity
    if np.abs(surplus).max() <= SAME * max(model.capacity):
        return f"Each {_place(model)} stays close to its own capacity."
    size = model.total_capacity / sum(model.capacity)
    above, below = size * surplus[surplus > 0].sum(), -size * surplus[surplus < 0].sum()
    places = "Places" if isinstance(model, ContinuousDiffusion) else "Patches"
    return (
        f"{places} above their capacity hold {number(above)} g extra. "
        f"Those below it are missing {number(below)} g."
    )
