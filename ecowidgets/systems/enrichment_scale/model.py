"""Mobile herbivores in a landscape of which a part is fertilized (Gil, Jiao & Osenberg 2016).

The equilibrium is the paper's. How the herbivores get there is our extension.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ecowidgets.core import (
    Equilibrium,
    Model,
    Output,
    Parameter,
    ParameterError,
    Range,
    Slider,
    State,
)

TYPICAL_EXPERIMENT = 5.2e-6  # the median share of its herbivores' range that a field plot covers
_POSITIVE = Range(1e-6, 1e6)


@dataclass(frozen=True)
class Distribution:
    """Where an ideal free distribution of herbivores leaves the producer.

    `regime` is "shared", "all in plot" or "overgrazed", in which herbivore densities are NaN.
    `control` is the producer without any fertilizer. If `bistable`, bare ground would stay bare.
    """

    regime: Any
    producer_plot: Any
    producer_outside: Any
    herbivores_plot: Any
    herbivores_outside: Any
    control: Any
    effectiveness: Any
    bistable: Any


class EnrichmentScale(Model):
    """A fertilized plot (E), its unfertilized surroundings (U), and herbivores free to choose."""

    title = "The scale of enrichment"
    source = "Gil, Jiao & Osenberg (2016) Oecologia 180: 833."
    notes = (
        "P is the algae, H is the fish density, and f is how fast one fish eats. E marks the "
        "fertilized (enriched) plot, and U the unfertilized reef outside it. The paper gives only "
        "the end state, in which no fish can do better by moving. The equation for q, and so every "
        "time course, is our extension. P₀ is the algae before any fertilizer. The paper's units "
        "are arbitrary, and we show one unit of area as 2,000 m²."
    )
    default_duration = 60
    longest_step = 1

    scale = Parameter(
        0.1,
        symbol="s",
        label="Share fertilized",
        meaning="The plot's area, as a share of the whole reef",
        valid=Range(0, 1),
        slider=Slider(1e-6, 1, log=True),
        provenance="chosen by us, within the paper's range",
    )
    total_area = Parameter(
        100.0,
        symbol="S_T",
        label="Reef area",
        meaning="The area that the fish swim over. We show 100 as 20 ha",
        valid=_POSITIVE,
        slider=Slider(50, 500, step=10),
        provenance="paper (its supplement's code)",
    )
    capacity_unenriched = Parameter(
        10.0,
        symbol="K_U",
        label="Capacity outside",
        meaning="Where the algae would settle with no fertilizer and no fish",
        valid=_POSITIVE,
        slider=Slider(5, 20, step=0.5),
        provenance="paper",
    )
    capacity_enriched = Parameter(
        40.0,
        symbol="K_E",
        label="Capacity in the plot",
        meaning="Where the algae would settle with fertilizer and no fish",
        valid=_POSITIVE,
        slider=Slider(20, 80, step=1),
        provenance="paper",
    )
    growth_unenriched = Parameter(
        1.0,
        symbol="r_U",
        label="Growth rate outside",
        meaning="How fast sparse algae grow with no fertilizer",
        unit="1/time",
        valid=_POSITIVE,
        slider=Slider(0.5, 2, step=0.05),
        provenance="paper",
    )
    growth_enriched = Parameter(
        2.0,
        symbol="r_E",
        label="Growth rate in the plot",
        meaning="How fast sparse algae grow with fertilizer",
        unit="1/time",
        valid=_POSITIVE,
        slider=Slider(1, 6, step=0.1),
        provenance="paper",
    )
    attack_rate = Parameter(
        0.5,
        symbol="α",
        meaning="The area that one fish clears of algae in one unit of time",
        unit="area/time",
        valid=_POSITIVE,
        slider=Slider(0.05, 1, step=0.05),
        provenance="the product αN is the paper's; the split is chosen by us",
    )
    herbivores = Parameter(
        100.0,
        symbol="N_T",
        label="Number of fish",
        meaning="How many there are on the whole reef. None is born, and none dies",
        valid=_POSITIVE,
        slider=Slider(10, 500, step=10),
        provenance="the product αN is the paper's; the split is chosen by us",
    )
    handling_time = Parameter(
        0.0,
        symbol="h",
        meaning="The time that a fish needs for each mouthful. At 0 it never gets full",
        unit="time/algae",
        valid=Range(0, 1e3),
        slider=Slider(0, 1, step=0.01),
        provenance="paper; the range is chosen by us",
    )
    movement_rate = Parameter(
        0.05,
        symbol="m",
        meaning="How quickly fish move to better feeding. It does not change the end state",
        unit="1/algae",
        valid=_POSITIVE,
        slider=Slider(0.01, 1, log=True),
        provenance="chosen by us, for our extension",
    )

    producer_plot = State(
        "P_E",
        label="Algae in the plot",
        unit="amount/area",
        initial="P_0 if P_0 > 0 else K_U",
        scale="log",
        slider=Slider(0.1, 80, log=True),
    )
    producer_outside = replace(producer_plot, symbol="P_U", label="Algae outside")
    fraction_in_plot = State(
        "q",
        label="Share of fish in the plot",
        initial="s",
        scale="logit",
        living=False,
        slider=Slider(0, 1, step=0.01),
    )
    herbivores_plot = Output("H_E", label="Fish in the plot", unit="per area")
    herbivores_outside = Output("H_U", label="Fish outside", unit="per area")

    # A plot of no area is grazed just as fast as it grows.
    equations = """
        A = α*N_T
        b = α*h
        Δ = (b*K_U + 1)^2 - 4*b*K_U*A/(S_T*r_U)
        Γ = sqrt(max(Δ, 0))
        P_1 = (b*K_U - 1 + Γ)/(2*b) if b*K_U > 1 else 2*K_U*(1 - A/(S_T*r_U))/(1 - b*K_U + Γ)
        P_0 = max(P_1, 0) if Δ > 0 else 0

        f_E = α*P_E/(1 + b*P_E)
        f_U = α*P_U/(1 + b*P_U)
        H_E = q*N_T/(s*S_T) if s > 0 else r_E*(1 - P_E/K_E)*(1 + b*P_E)/α
        H_U = (1 - q)*N_T/((1 - s)*S_T) if s < 1 else 0
        dP_E/dt = r_E*P_E*(1 - P_E/K_E) - f_E*H_E
        dP_U/dt = r_U*P_U*(1 - P_U/K_U) - f_U*H_U
        dq/dt = m*q*(1 - q)*(f_E - f_U)
    """

    def ideal_free(self, *, as_published: bool = False) -> Distribution:
        """The paper's equilibrium.

        `as_published` uses eq. 7 at every scale, as Fig. 2 does, even where that needs fewer than
        no herbivores outside.
        """
        found = distribution(self._dynamics.constants, as_published)
        return Distribution(*(np.asarray(value).item() for value in vars(found).values()))

    @property
    def fertilized(self) -> bool:
        """Whether the algae grow any differently in the plot."""
        outside = self.capacity_unenriched, self.growth_unenriched
        return (self.capacity_enriched, self.growth_enriched) != outside

    @property
    def critical_scale(self) -> float:
        """The share at which the last herbivore leaves the surroundings. It may exceed 1."""
        value = self._dynamics.constants
        extra = value["S_T"] * value["r_E"] * (1 - value["K_U"] / value["K_E"])
        return float(value["A"] / (extra * (1 + value["b"] * value["K_U"]))) if extra else math.inf

    def equilibria(self) -> list[Equilibrium]:
        """The ideal free distribution, and those that herbivores would leave if they knew better.

        On bare ground the herbivores can rest in any proportion. Of that line, the ends are listed.
        """
        value = self._dynamics.constants
        plot, outside, both = _patches(value)
        states = []
        if self.scale > 0:
            grazed = (0, *_roots(value, *plot))
            states += [(level, rest, 1) for level in grazed for rest in (0, value["K_U"])]
        if self.scale < 1:
            grazed = (0, *_roots(value, *outside))
            ungrazed = (0, value["K_E"]) if self.scale else ()
            states += [(rest, level, 0) for level in grazed for rest in ungrazed or (level,)]
        for level in _roots(value, *both) if 0 < self.scale < 1 else ():
            share = _herbivores(value, "E", level) * self.scale * self.total_area / self.herbivores
            states += [(level, level, share)] * bool(0 < share < 1)
        return [Equilibrium(self, np.array(state, dtype=float)) for state in states]

    def _check(self) -> None:
        if self.capacity_enriched < self.capacity_unenriched:
            raise ParameterError(
                f"capacity_enriched must be at least capacity_unenriched "
                f"({self.capacity_unenriched:g}), but got {self.capacity_enriched:g}."
            )


def distribution(value: Mapping[str, Any], as_published: bool = False) -> Distribution:
    """For one case or, if the values are arrays, for many."""
    plot, _, both = _patches(value)
    alone, shared = (np.fmax(_levels(value, *patches)[1], 0) for patches in (plot, both))
    gathered = (alone >= value["K_U"]) & (not as_published)
    inside, outside = np.where(gathered, alone, shared), np.where(gathered, value["K_U"], shared)
    bare = np.where(inside > 0, 0, np.nan)
    added = np.where(value["K_E"] > value["K_U"], value["K_E"] - value["K_U"], np.nan)
    return Distribution(
        np.where(gathered, "all in plot", np.where(inside > 0, "shared", "overgrazed")),
        inside,
        outside,
        _herbivores(value, "E", inside) + bare,
        _herbivores(value, "U", outside) + bare,
        value["P_0"],
        1 - (inside - value["P_0"]) / added,
        (inside > 0) & (value["A"] > both[0]),
    )


def _patches(value: Mapping[str, Any]) -> list[tuple[Any, Any]]:
    """Σ S·r and Σ S·r/K for the plot, for its surroundings, and for both."""
    plot = value["s"] * value["S_T"] * value["r_E"]
    outside = (1 - value["s"]) * value["S_T"] * value["r_U"]
    sums = [(plot, plot / value["K_E"]), (outside, outside / value["K_U"])]
    return [*sums, (plot + outside, sums[0][1] + sums[1][1])]


def _levels(value: Mapping[str, Any], growth: Any, crowding: Any) -> tuple[Any, Any]:
    """The lower and the upper root of (R − Q·P)(1 + b·P) = A; NaN where there is none."""
    b, spare = value["b"], growth - value["A"]
    lean = b * growth - crowding
    with np.errstate(all="ignore"):
        # In the forms that lose no digits when b is small.
        half = (np.abs(lean) + np.sqrt(lean**2 + 4 * b * crowding * spare)) / 2
        upper = np.where(lean > 0, half / (b * crowding), spare / half)
        return np.where(lean > 0, -spare / half, np.nan), upper


def _roots(value: Mapping[str, Any], growth: Any, crowding: Any) -> list[float]:
    return [float(level) for level in _levels(value, growth, crowding) if level > 0]


def _herbivores(value: Mapping[str, Any], patch: str, level: Any) -> Any:
    """The density that eats just what the producer grows at that level."""
    growth = value[f"r_{patch}"] * (1 - level / value[f"K_{patch}"])
    return growth * (1 + value["b"] * level) / value["α"]
