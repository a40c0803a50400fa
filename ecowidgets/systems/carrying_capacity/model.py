"""A row of wells in which a consumer uses up its own nutrient (Zhang 2017, chapter 3)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ecowidgets.arrays import Array, frozen
from ecowidgets.core import (
    Equilibrium,
    Model,
    Output,
    Parameter,
    ParameterError,
    Range,
    SimulationError,
    Slider,
    State,
)
from ecowidgets.language.arithmetic import exchange
from ecowidgets.solvers.layout import Layout
from ecowidgets.solvers.maps import Pulsed
from ecowidgets.solvers.process import Process

WELLS = 12
# Uptake this close to its greatest counts as saturated.
_SATURATED = 1 - 1e-4


@dataclass(frozen=True, eq=False)
class LongRun:
    """Where each well ends up. With daily transfers, this is the state just after one.

    The consumer always settles. The nutrient may instead rise for ever: it is then infinite, and
    `pile_up` is what it gains each day.
    """

    consumer: Array
    nutrient: Array
    pile_up: Array

    @property
    def total(self) -> float:
        return float(self.consumer.sum())


def _loss(default: float, symbol: str, meaning: str, unit: str) -> Parameter[tuple[float, ...]]:
    return Parameter(
        (default,) * WELLS,
        symbol=symbol,
        meaning=meaning,
        unit=unit,
        valid=Range(0, 1e3),
        slider=Slider(1e-5, 0.05, log=True, zero=True),
        provenance="paper",
    )


class ResourcePatches(Model):
    """By default the consumer limits itself by crowding. `chemostat` gives the other preset."""

    title = "Yeast that uses up its food, in a row of wells"
    source = "Zhang, B. (2017) PhD dissertation, University of Miami, chapter 3, appendices 4-6."
    notes = (
        "The wells form a line, and i numbers them. Only the yeast moves. With daily transfers, "
        "each day ends with a share M of every well going half to each side. With fresh food, the "
        "food is then reset to one day's supply. The source gives no units: reading time as days "
        "is our choice, and so are the starting values."
    )
    time_unit = "day"
    default_duration = 3000
    tolerance = 1e-8

    nutrient_input = Parameter[tuple[float, ...]](
        (0.02, 0.6) * (WELLS // 2),
        symbol="I",
        label="Food supply",
        meaning="The food that arrives in each well",
        unit="per day",
        valid=Range(0, 1e6, open_low=True),
        slider=Slider(0.001, 1, log=True),
        provenance="paper",
    )
    mortality = _loss(0.0, "m", "Deaths per head that do not depend on crowding", "per day")
    crowding = _loss(
        0.001, "g", "How much each unit of yeast in a well raises the deaths per head", "per day"
    )
    diffusion = Parameter(
        0.06,
        symbol="D",
        label="Diffusion rate",
        meaning="How fast yeast leaves a well. Half goes to each side",
        unit="per day",
        valid=Range(0, 1e6),
        slider=Slider(1e-5, 100, log=True, zero=True),
        provenance="paper (6% a day)",
    )
    max_growth = Parameter(
        0.1,
        symbol="r",
        label="Fastest growth",
        meaning="Births per head when there is plenty of food",
        unit="per day",
        valid=Range(0, 100, open_low=True),
        slider=Slider(0.01, 1, step=0.01),
        provenance="paper",
    )
    half_saturation = Parameter(
        0.1,
        symbol="k",
        meaning="The amount of food at which births per head are half of the fastest growth",
        valid=Range(0, 1e6, open_low=True),
        slider=Slider(0.01, 1, step=0.01),
        provenance="paper",
    )
    yield_ = Parameter(
        0.01,
        symbol="γ",
        label="Yield",
        meaning="How much yeast is made from one unit of food",
        valid=Range(0, 1e6, open_low=True),
        slider=Slider(0.001, 1, log=True),
        provenance="paper (Fig. 3.2; Fig. S5.3 has 1)",
    )
    washout = Parameter(
        0.0,
        symbol="η",
        meaning="How fast uneaten food drains away",
        unit="per day",
        valid=Range(0, 1e3),
        slider=Slider(0, 2, step=0.05),
        provenance="paper",
    )
    protocol = Parameter(
        "continuous",
        label="How the yeast moves",
        meaning="A little all the time, or once a day as in the experiment",
        choices={
            "continuous": "All the time",
            "daily": "Daily transfers",
            "fresh-medium": "Daily, into fresh food",
        },
        provenance="paper",
    )
    transfer = Parameter(
        0.06,
        symbol="M",
        label="Share transferred",
        meaning="With daily transfers, the share of each well that is moved, half to each side",
        valid=Range(0, 1),
        slider=Slider(0, 1, step=0.01),
        provenance="paper",
    )

    consumer = State("U", label="Yeast", initial=0.1, slider=Slider(0.001, 10, log=True))
    nutrient = State(
        "N", label="Food", initial=0.1, living=False, slider=Slider(0.001, 10, log=True)
    )
    total = Output("T", label="Total yeast")

    @property
    def equations(self) -> str:  # type: ignore[override]
        movement = " + D*exchange(U)" * (self.protocol == "continuous")
        supply = "I " * (self.protocol != "fresh-medium")
        return f"""
            f = r*N/(k + N)
            dU/dt = f*U - m*U - g*U^2{movement}
            dN/dt = {supply}- η*N - f*U/γ
            T = sum(U)
        """

    @classmethod
    def chemostat(cls, **values: object) -> Self:
        """The preset in which nutrient washes out, and the consumer dies at a fixed rate."""
        return cls(**{"washout": 1, "mortality": 0.006, "crowding": 0, **values})

    def evenly_supplied(self) -> Self:
        """The same wells, sharing the same nutrient equally."""
        return self.replace(nutrient_input=float(np.mean(self.nutrient_input)))

    def long_run(self) -> LongRun:
        value = self._dynamics.constants
        if self.protocol != "continuous":
            return self._daily_long_run()
        consumer = steady_consumer(value)
        excess = value["I"] - value["r"] * consumer / value["γ"]
        return LongRun(
            frozen(consumer),
            frozen(_leftover(value, consumer)),
            frozen(np.maximum(excess, 0) * (self.washout == 0)),
        )

    def equilibria(self) -> list[Equilibrium]:
        """The empty wells, and the stable state. Either is missing if nutrient piles up in it.

        Without movement, mixtures of empty and occupied wells are not listed.
        """
        supply, end = np.array(self.nutrient_input), self.long_run()
        states = [np.append(end.consumer, end.nutrient)] * (not end.pile_up.any())
        if end.consumer.any() and (self.washout or self.protocol == "fresh-medium"):
            left = supply if self.protocol == "fresh-medium" else supply / self.washout
            states.insert(0, np.append(0 * supply, left))
        return [Equilibrium(self, state) for state in states]

    def well_mixed_total(self) -> float:
        """The true total under infinitely fast continuous movement."""
        return float(well_mixed(self._dynamics.constants).item())

    def published_limit(self) -> float:
        """The source's formula for that total: B19b for crowding alone, B9 for mortality alone.

        It is NaN for a mixture of the two.
        """
        return float(published_limit(self._dynamics.constants).item())

    def _check(self) -> None:
        for well, losses in enumerate(zip(self.mortality, self.crowding, strict=True), 1):
            if not any(losses):
                raise ParameterError(
                    f"mortality and crowding are both 0 in well {well}, so nothing would stop the "
                    "yeast from growing for ever."
                )

    def make_process(self, layout: Layout) -> Process:
        return (
            super().make_process(layout) if self.protocol == "continuous" else self._daily(layout)
        )

    def _daily(self, layout: Layout) -> Pulsed:
        return Pulsed(layout, self._dynamics, pulse=self._transfer)

    def _transfer(self, state: Array) -> Array:
        consumer, nutrient = state.reshape(2, -1)
        moved = consumer + self.transfer * exchange(consumer, ring=False)
        return np.append(
            moved, self.nutrient_input if self.protocol == "fresh-medium" else nutrient
        )

    def _daily_long_run(self) -> LongRun:
        """The state that a day brings back, found from that of continuous movement."""
        from scipy.optimize import root

        supply, half = np.array(self.nutrient_input), self.half_saturation
        fresh = self.protocol == "fresh-medium"
        smooth = self.replace(protocol="continuous", diffusion=self.transfer)
        guess, day = smooth.long_run(), self._daily(self._process.layout)
        sizes = guess.consumer + 1e-3 * (guess.consumer.max() or 1.0)

        # Nutrient is sought as the saturation of uptake. What lies beyond 1 is piling up.
        def unpack(unknowns: Array) -> tuple[Array, Array, Array]:
            consumer, saturation = np.abs(unknowns.reshape(2, -1))
            held = np.minimum(saturation, _SATURATED)
            nutrient = supply if fresh else half * held / (1 - held)
            return consumer * sizes, nutrient, (saturation - held) * supply * (not fresh)

        def gap(unknowns: Array) -> Array:
            consumer, nutrient, pile_up = unpack(unknowns)
            after = day.step(np.append(consumer, nutrient)).reshape(2, -1)
            left = unknowns[supply.size :] if fresh else (after[1] - nutrient - pile_up) / supply
            return np.append((after[0] - consumer) / sizes / self.max_growth, left)

        saturation = 1 - half / (half + guess.nutrient) + guess.pile_up / supply
        start = np.append(guess.consumer / sizes, saturation * (not fresh))
        found = root(gap, start, options={"eps": 1e-10})
        if np.abs(found.fun).max() > 1e-5:
            raise SimulationError("The long run of these daily transfers could not be found.")
        consumer, nutrient, pile_up = unpack(found.x)
        consumer[consumer < 1e-7 * sizes] = 0
        return LongRun(*map(frozen, (consumer, np.where(pile_up, np.inf, nutrient), pile_up)))


# Below, wells lie along the last axis, and any axes before it are cases that are solved at once.


def steady_consumer(value: Mapping[str, Any]) -> Array:
    """By Newton's method from above, which cannot overshoot because births are concave."""
    consumer = np.broadcast_arrays(_ceiling(value), value["I"], value["D"])[0].astype(float)
    floor, identity = 1e-13 * consumer, np.eye(consumer.shape[-1])
    mixing = np.asarray(value["D"])[..., None] * exchange(identity, ring=False)
    for _ in range(300):
        gain, slope = _net_growth(value, consumer)
        gain = gain + value["D"] * exchange(consumer, ring=False)
        step = np.linalg.solve(mixing + slope[..., None] * identity, gain[..., None])[..., 0]
        consumer = consumer - step
        if (np.abs(step) <= 1e-8 * consumer + floor).all():
            return np.where(consumer > 10 * floor, consumer, 0.0)
    raise SimulationError("The steady state of these wells could not be found.")


def well_mixed(value: Mapping[str, Any]) -> Array:
    """Every well holds the same, and births balance deaths over the whole row."""
    level = _ceiling(value)
    floor = 1e-13 * level
    for _ in range(300):
        gain, slope = (part.sum(axis=-1, keepdims=True) for part in _net_growth(value, level))
        level = level - gain / slope
        if (np.abs(gain / slope) <= 1e-8 * level + floor).all():
            break
    return np.asarray(value["patches"] * np.where(level > 10 * floor, level, 0)[..., 0])


def published_limit(value: Mapping[str, Any]) -> Array:
    supply, deaths, crowding = np.broadcast_arrays(value["I"], value["m"], value["g"])
    with np.errstate(all="ignore"):
        needed = np.where(deaths < value["r"], value["k"] * deaths / (value["r"] - deaths), np.inf)
        used = supply - np.where(value["η"], value["η"] * needed, 0)
        crowded = np.sqrt((value["γ"] * supply).sum(axis=-1) / crowding.sum(axis=-1))
        flushed = np.maximum((value["γ"] * used).sum(axis=-1), 0) / deaths.sum(axis=-1)
    closed = ~(deaths + value["η"]).any(axis=-1)
    level = np.where(closed, crowded, np.where(crowding.any(axis=-1), np.nan, flushed))
    return np.asarray(value["patches"] * level)


def has_transfers(model: Model) -> bool:
    """Whether the consumer is moved once a day, and not all the time."""
    return bool(model.values["protocol"] != "continuous")


def _ceiling(value: Mapping[str, Any]) -> Any:
    """A level at which deaths would outrun even a well's whole supply, in every well."""
    births, deaths = value["γ"] * value["I"], value["m"]
    level = 2 * births / (deaths + np.sqrt(deaths**2 + 4 * value["g"] * births))
    return 1.01 * level.max(axis=-1, keepdims=True)


def _leftover(value: Mapping[str, Any], consumer: Any) -> Any:
    """The nutrient at which a well's supply is just used or washed out; infinite if it never is."""
    washout, needed = value["η"], value["k"] * value["I"]
    lean = value["r"] * consumer / value["γ"] + washout * value["k"] - value["I"]
    span = np.abs(lean) + np.sqrt(lean**2 + 4 * washout * needed)
    with np.errstate(all="ignore"):
        ample = np.where(washout > 0, span / (2 * washout), np.inf)
        return np.where(lean > 0, 2 * needed / span, ample)


def _net_growth(value: Mapping[str, Any], consumer: Any) -> tuple[Any, Any]:
    """Births less deaths once the nutrient has settled, and the slope of that."""
    unsaturated = value["k"] / (value["k"] + _leftover(value, consumer))
    per_head = value["r"] * (1 - unsaturated)
    depletion = value["r"] * unsaturated**2 / value["k"] * consumer / value["γ"]
    with np.errstate(invalid="ignore"):
        passed_on = np.where(unsaturated > 0, value["η"] / (value["η"] + depletion), 1)
    deaths = value["m"] + value["g"] * consumer
    return (per_head - deaths) * consumer, per_head * passed_on - deaths - value["g"] * consumer
