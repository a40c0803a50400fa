"""A consumer that spends its food on more biomass or better condition (Getz & Owen-Smith 2011)."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ecowidgets.analysis.periods import dominant_period
from ecowidgets.arrays import Array
from ecowidgets.core import Equilibrium, Model, Output, Parameter, Range, Run, Slider, State
from ecowidgets.solvers.flows import as_written
from ecowidgets.solvers.layout import Layout
from ecowidgets.solvers.process import Process

_OURS = "chosen by us"
_SHARE, _POSITIVE, _AT_LEAST_0 = Range(0, 1), Range(0, 1e12, open_low=True), Range(0, 1e6)
RHYTHM_SPACING = 0.5  # months


def _declared(
    default: float, symbol: str, label: str, meaning: str, slider: Slider, **options: Any
) -> Parameter[float]:
    options = {"valid": _POSITIVE, "provenance": "paper", **options}
    return Parameter(default, symbol=symbol, label=label, meaning=meaning, slider=slider, **options)


def _share(default: float, symbol: str, label: str, meaning: str) -> Parameter[float]:
    return _declared(default, symbol, label, meaning, Slider(0, 1, step=0.01), valid=_SHARE)


def _swing(symbol: str, label: str, meaning: str) -> Parameter[float]:
    valid = Range(0, 0.5, open_high=True)
    return _declared(0.0, symbol, label, meaning, Slider(0, 0.49, step=0.01), valid=valid)


def _biomass(symbol: str, label: str, initial: float) -> State:
    slider = Slider(10, 1e6, log=True)
    return State(
        symbol,
        label=label,
        unit="biomass",
        initial=initial,
        scale="log",
        extinction=1,
        fatal=False,
        slider=slider,
    )


def _quality(symbol: str, label: str, initial: float) -> State:
    valid, slider = Range(0, 1, open_low=True), Slider(0.01, 1, step=0.01)
    return State(
        symbol, label=label, initial=initial, scale="log", living=False, within=valid, slider=slider
    )


@dataclass(frozen=True)
class Rhythm:
    """What a run of 200 years does in its second half. `years` is the dominant period, or NaN."""

    kind: Literal["steady", "drifting", "cycle", "extinct"]
    years: float = math.nan


class Allocating(Model):
    """The consumer, which is the same whatever its food does."""

    source = "Getz & Owen-Smith (2011) PLoS ONE 6: e14539."
    time_unit = "month"
    default_duration = 600
    settling_time = 24_000
    tolerance = 1e-8

    allocation = _share(
        0.5,
        "u",
        "Share to breeding",
        "The share of the food that makes new animals. The rest goes to condition",
    )
    switch_threshold = Parameter[float | None](
        None,
        symbol="X_s",
        label="Switching threshold",
        meaning="The size of herd at which the share to breeding changes. Leave it empty for no "
        "switching",
        unit="biomass",
        valid=_POSITIVE,
        slider=Slider(500, 32_000, step=100),
        optional=True,
        provenance=_OURS,
    )
    allocation_below = _share(
        1.0,
        "u_b",
        "Share below the threshold",
        "The share to breeding while the biomass is below the threshold",
    )
    allocation_above = _share(
        0.0,
        "u_a",
        "Share above the threshold",
        "The share to breeding while the biomass is above the threshold",
    )
    switching_cost = _declared(
        0.0,
        "w",
        "Cost of switching",
        "The higher it is, the more food is wasted at any share but the preferred one",
        Slider(0, 5, step=0.05),
        valid=Range(0, 100),
    )
    preferred_allocation = _share(
        0.5, "v", "Preferred share", "The share to breeding at which no food is wasted"
    )
    max_extraction = _declared(
        *(5.0, "δ", "Fastest feeding", "The most food that one unit of biomass can eat"),
        Slider(1, 10, step=0.1),
        unit="per month",
    )
    half_saturation = _declared(
        30_000.0,
        "β",
        "Food for half speed",
        "The amount of food at which a lone animal feeds at half its fastest rate",
        Slider(10_000, 100_000, step=1000),
        unit="biomass",
    )
    interference_scale = _declared(
        10_000.0,
        "K",
        "Crowded herd size",
        "The biomass at which the animals get in each other's way",
        Slider(2000, 50_000, step=1000),
        unit="biomass",
    )
    interference_abruptness = _declared(
        2.0,
        "γ",
        "Suddenness of crowding",
        "How suddenly crowding slows feeding",
        Slider(1, 4, step=0.1),
        valid=Range(1, 20),
    )
    max_conversion = _declared(
        *(0.2, "λ", "Best conversion", "The usable share of food of perfect quality"),
        Slider(0.05, 0.5, step=0.01),
    )
    metabolic_rate = _declared(
        0.05,
        "μ",
        "Cost of living",
        "The metabolic rate: the share of its biomass that an animal uses up to stay alive",
        Slider(0.005, 0.2, step=0.005),
        unit="per month",
    )
    senescence = _declared(
        0.1,
        "α",
        "Deaths from poor condition",
        "How strongly poor condition raises the death rate",
        Slider(0.001, 0.3, log=True),
        unit="per month",
    )
    quality_response = _declared(
        *(0.1, "a", "Repair of condition", "How readily food improves condition"),
        Slider(0.01, 10, log=True, zero=True),
        valid=_AT_LEAST_0,
    )
    metabolic_bias = _declared(
        0.3,
        "c",
        "Wear on condition",
        "How strongly the cost of living wears condition down",
        Slider(0.05, 1, step=0.05),
    )
    senescence_bias = _declared(
        0.05,
        "b",
        "Loss of the weakest",
        "How much the average condition rises because the weakest animals die",
        Slider(0, 0.3, step=0.01),
        valid=_AT_LEAST_0,
    )

    consumer = _biomass("X", "Antelope", 10_000)
    quality = _quality("Q", "Condition", 0.45)
    share_to_quantity = Output("U", label="Share to breeding now")

    @property
    def longest_step(self) -> float:  # type: ignore[override]
        # The switch pulls towards its threshold at 1/τ, which a longer step could not follow.
        return 2 if self.switch_threshold is None else 0.25

    def make_process(self, layout: Layout) -> Process:
        # Its equations slide along the threshold by themselves.
        return as_written(super().make_process(layout))

    def best_allocation(self) -> float:
        """The constant share that needs the least intake, and so supports the most (eq. 15).

        It is NaN if food does not improve condition.
        """
        if not self.quality_response:
            return math.nan
        cost, weight = self.metabolic_rate, self.senescence / self.quality_response
        upkeep, free = math.sqrt(weight * self.metabolic_bias * cost), weight * self.senescence_bias
        return (cost + upkeep) / (cost + 2 * upkeep - free) if free < upkeep else 1.0

    def rhythm(self) -> Rhythm:
        """Whether the consumer settles, cycles or dies out, from its usual start."""
        return self._rhythm

    @cached_property
    def _late_run(self) -> Run:
        return self.simulate(times=np.arange(1200, 2400.1, RHYTHM_SPACING))

    @cached_property
    def _rhythm(self) -> Rhythm:
        if self._late_run.extinctions:
            return Rhythm("extinct")
        series = np.log(self._late_run["consumer"])
        if np.ptp(series) < 1e-3:
            return Rhythm("steady")
        if np.ptp(np.sign(np.diff(series[::24]))) == 0 and not self._dynamics.forced:
            return Rhythm("drifting")
        return Rhythm("cycle", dominant_period(series, RHYTHM_SPACING) / 12)

    def _consumer_equations(self) -> str:
        """Given the resource R and its quality Q_R."""
        if self.switch_threshold is None:
            spending = "U = u\nG = u*I\nH = (1 - u)*I"
        else:
            # θ is the share of the time spent below the threshold. Where each side would send the
            # biomass back to the other, it is the share that holds it there.
            spending = """
                τ = 0.05
                I_b = I/cosh(w*(u_b - v))
                I_a = I/cosh(w*(u_a - v))
                G_b = u_b*I_b
                G_a = u_a*I_a
                G_s = ln(X_s/X)/τ + μ + α*z
                θ = (min(max((G_s - G_a)/(G_b - G_a), 0), 1) if G_b > G_a and X > 0
                     else (1 if X <= X_s else 0))
                U = θ*u_b + (1 - θ)*u_a
                G = θ*G_b + (1 - θ)*G_a
                H = θ*(I_b - G_b) + (1 - θ)*(I_a - G_a)
            """
        return f"""
            z = -ln(Q)
            f = δ/(R + β*(1 + (X/K)^γ))
            I = λ*Q_R^(1/(1 + c))*f*R
            {spending}
            d ln X/dt = G - μ - α*z
            d ln Q/dt = z*(a*H + b*α) - c*μ
        """

    def _condition(self, intake: float) -> float:
        """The quality at which a constant allocation settles on this intake; 0 if it never does."""
        upkeep = self.quality_response * (1 - self.allocation) * intake
        repair = upkeep + self.senescence_bias * self.senescence
        return math.exp(-self.metabolic_bias * self.metabolic_rate / repair) if repair else 0.0

    def _break_even(self) -> float:
        """The intake on which the consumer neither grows nor shrinks; infinite if there is none."""
        share, cost = self.allocation, self.metabolic_rate
        gain, free = self.quality_response * (1 - share), self.senescence_bias * self.senescence
        debt = cost * (free + self.senescence * self.metabolic_bias)
        lean = share * free - cost * gain
        below = lean + math.sqrt(lean**2 + 4 * share * gain * debt)
        return 2 * debt / below if share and below > 0 else math.inf

    def _alone(self, resource: float) -> list[tuple[float, float]]:
        """No consumer, and the quality that a trace of it would have."""
        intake = self._best_intake * resource / (resource + self.half_saturation)
        return [(0.0, quality) for quality in [self._condition(intake)] if quality > 1e-200]

    def _supported(self, resource: Any) -> Any:
        """The consumer that just breaks even on so much resource."""
        spare = resource * (self._best_intake / self._break_even() - 1) / self.half_saturation - 1
        return self.interference_scale * np.maximum(spare, 0) ** (1 / self.interference_abruptness)

    @property
    def _best_intake(self) -> float:
        usable = self.max_conversion * 0.5 ** (1 / (1 + self.metabolic_bias))
        return float(usable * self.max_extraction)

    @property
    def _has_closed_form(self) -> bool:
        return self.switch_threshold is None and not self._dynamics.forced


_QUALITY_SWING = _swing(
    "d_R", "Seasons in grass quality", "How far the quality of the grass rises and falls each year"
)
_CAPACITY_SWING = _swing(
    "d_S",
    "Seasons in grass supply",
    "How far the carrying capacity of the grass rises and falls each year",
)
_SEASONAL_QUALITY = "Q_R = 0.5 + d_R*sin(2*pi*t/12)"
_NOTES = (
    "I is the intake of usable food. G is the part of it that goes to breeding, and H the part "
    "that goes to condition. z measures poor condition. d ln X/dt is dX/dt divided by X. A run "
    "counts as extinct if a biomass ever falls below 1, though the equations carry on. With "
    "switching, θ is the share of time spent below the threshold: that rule, and τ, are ours."
)


class QuantityQuality(Allocating):
    """The consumer on a resource that grows logistically, in seasons if you like."""

    title = "Quantity, quality and allocation"
    notes = _NOTES

    resource_growth = _declared(
        *(0.5, "r", "Grass growth rate", "How fast sparse grass grows", Slider(0.1, 1, step=0.01)),
        unit="per month",
    )
    capacity_scale = _declared(
        *(1e6, "S_0", "Grass supply", "Twice the average carrying capacity of the grass"),
        Slider(1e5, 5e6, log=True),
        unit="biomass",
    )
    quality_seasonality, capacity_seasonality = _QUALITY_SWING, _CAPACITY_SWING

    resource = _biomass("R", "Grass", 200_000)

    @property
    def equations(self) -> str:  # type: ignore[override]
        return f"""
            S = S_0*(0.5 + d_S*sin(2*pi*t/12))
            {_SEASONAL_QUALITY}
            {self._consumer_equations()}
            d ln R/dt = r*(1 - R/S) - f*X
        """

    def equilibria(self) -> list[Equilibrium]:
        if not self._has_closed_form:
            return super().equilibria()
        from scipy.optimize import brentq

        capacity, needed = self.capacity_scale / 2, self._break_even()
        states = [(*alone, level) for level in (0.0, capacity) for alone in self._alone(level)]
        if needed < self._best_intake * capacity / (capacity + self.half_saturation):
            appetite = self.max_extraction * needed / self._best_intake

            def surplus(resource: Any) -> Any:
                grown = self.resource_growth * resource * (1 - resource / capacity)
                return grown - appetite * self._supported(resource)

            least = self.half_saturation / (self._best_intake / needed - 1)
            levels: Array = np.linspace(least, capacity, 400)
            for k in np.flatnonzero(np.diff(surplus(levels) > 0)):
                resource = brentq(surplus, levels[k], levels[k + 1], rtol=1e-14)
                states.append((self._supported(resource), self._condition(needed), resource))
        return [Equilibrium(self, np.array(state)) for state in states]


class QuantityQualityConstantResource(Allocating):
    """The consumer on food that never runs down, like microbes in a chemostat."""

    title = "Allocation on a constant resource"
    notes = _NOTES

    resource_level = _declared(
        500_000.0,
        "R",
        "Amount of food",
        "The food is held at this level, however much is eaten",
        Slider(1e4, 1e6, log=True),
        unit="biomass",
        provenance="paper (Fig. 5)",
    )
    quality_seasonality = _QUALITY_SWING

    consumer = _biomass("X", "Antelope or bacteria", 10_000)

    @property
    def equations(self) -> str:  # type: ignore[override]
        return f"{_SEASONAL_QUALITY}\n{self._consumer_equations()}"

    def equilibria(self) -> list[Equilibrium]:
        if not self._has_closed_form:
            return super().equilibria()
        states = self._alone(self.resource_level)
        if consumer := self._supported(self.resource_level):
            states.append((consumer, self._condition(self._break_even())))
        return [Equilibrium(self, np.array(state)) for state in states]


class QuantityQualityFull(Allocating):
    """The resource has a quality too, and an allocation of its own."""

    title = "Allocation in both consumer and resource"
    notes = (
        f"{_NOTES} The paper gives no values for the grass, so all are ours. So is μ_R, "
        "without which ungrazed grass grows for ever."
    )

    resource_max_intake = _declared(
        1.5,
        "g",
        "Fastest uptake by grass",
        "How fast grass takes up nutrient when there is plenty",
        Slider(0.5, 3, step=0.1),
        unit="per month",
        provenance=_OURS,
    )
    nutrient_supply = _declared(
        8.0,
        "ρ_0",
        "",
        "How much nutrient the grass gets",
        Slider(1, 20, step=0.5),
        provenance=_OURS,
    )
    resource_crowding_scale = _declared(
        100_000.0,
        "K_R",
        "Crowded amount of grass",
        "The biomass at which grass begins to crowd itself",
        Slider(20_000, 300_000, step=10_000),
        unit="biomass",
        provenance=_OURS,
    )
    resource_allocation = replace(
        _share(
            0.5,
            "u_R",
            "Grass's share to growth",
            "The share of its uptake that makes more grass. The rest goes to its quality",
        ),
        slider=Slider(0.1, 0.9, step=0.01),
        provenance=_OURS,
    )
    resource_metabolic_rate = _declared(
        0.05,
        "μ_R",
        "Grass's cost of living",
        "The metabolic rate of the grass. At 0, the equations are the paper's",
        Slider(0.01, 0.2, step=0.01),
        unit="per month",
        valid=_AT_LEAST_0,
        provenance="added by us",
    )
    resource_senescence = _declared(
        0.1,
        "α_R",
        "Losses of poor grass",
        "How strongly poor quality raises the losses of grass",
        Slider(0.01, 0.3, step=0.01),
        unit="per month",
        provenance=_OURS,
    )
    resource_quality_response = _declared(
        0.3,
        "a_R",
        "Repair of grass quality",
        "How readily nutrient improves the quality of the grass",
        Slider(0.05, 1, step=0.05),
        provenance=_OURS,
    )
    capacity_seasonality = replace(
        _CAPACITY_SWING, meaning="How far the nutrient supply rises and falls each year"
    )

    resource = _biomass("R", "Grass", 200_000)
    resource_quality = _quality("Q_R", "Grass quality", 0.5)

    @property
    def equations(self) -> str:  # type: ignore[override]
        return f"""
            {self._consumer_equations()}
            ρ = ρ_0*(1 + 2*d_S*sin(2*pi*t/12))
            I_R = g*ρ/(ρ + 1 + (R/K_R)^2)
            z_R = -ln(Q_R)
            d ln R/dt = u_R*I_R - μ_R - f*X - α_R*z_R
            d ln Q_R/dt = z_R*(a_R*(1 - u_R)*I_R + b*α_R) - c*(μ_R + f*X)
        """
