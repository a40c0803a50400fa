"""How the peak of the total answers to changes in the habitat (Zhang 2017, Fig. 2.5)."""

from functools import lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np

from ecowidgets.analysis.peaks import highest
from ecowidgets.systems.diffusion.model import Habitat, PulsedDiffusion

Factor = Literal["r", "K", "S"]
FACTORS: dict[Factor, str] = {"r": "Growth rates", "K": "Capacities", "S": "Gradient"}
PERCENTS = (-20, -10, 0, 10, 20)


class Peak(NamedTuple):
    total: float
    movement: float
    sharpness: float  # the total, divided by the total without movement


def changed(model: Habitat, factor: Factor, percent: float) -> Habitat:
    """S raises the last patch's r and K by this percentage, and lowers the first patch's by it.

    The text's recipe does the opposite, and so makes a "larger" gradient flatter.
    """
    growth, capacity = np.array(model.growth), np.array(model.capacity)
    scale = 1 + percent / 100 * (np.linspace(-1, 1, growth.size) if factor == "S" else 1)
    return model.replace(
        growth=growth if factor == "K" else scale * growth,
        capacity=capacity if factor == "r" else scale * capacity,
    )


@lru_cache(maxsize=128)
def peak(model: Habitat, day: float | None, start: Any) -> Peak:
    """The largest total that any movement gives: on a day or, with None, at equilibrium."""
    pulsed = isinstance(model, PulsedDiffusion)
    name = "transfer" if pulsed else "diffusion"
    slider = model.parameters[name].slider
    assert slider

    def total(movement: float) -> float:
        moving = model.replace(**{name: movement})
        if day is None:
            return float(moving.equilibrium()["total"])
        return float(moving.simulate(times=[day], initial={"biomass": start})["total"][-1])

    grid = np.linspace(0, 1, 11) ** 2 if pulsed else np.geomspace(slider.low, slider.high, 13)
    best, most = highest(total, np.union1d(grid, [0]))
    unmoved = total(0)
    # Where movement changes nothing, rounding would put the peak anywhere.
    if most <= unmoved * (1 + 1e-6):
        return Peak(unmoved, 0.0, 1.0)
    return Peak(most, best, most / unmoved)
