"""A three-species chain whose rates follow from body mass and temperature (Binzer et al. 2012)."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.core import Equilibrium, Model, Parameter, Range, Slider, State

_FIXED = "paper (held fixed there)"
_RATES = {
    "growth": "r",
    "capacity": "K",
    "metabolism_intermediate": "x_I",
    "metabolism_top": "x_P",
    "ingestion_intermediate": "y_I",
    "ingestion_top": "y_P",
    "half_saturation_intermediate": "B_0I",
    "half_saturation_top": "B_0P",
}


def _species(symbol: str, label: str) -> State:
    # Survivors of a violent cycle dip to within a factor of four of the threshold.
    return State(
        symbol,
        label=label,
        unit="g/m²",
        initial="K/2",
        scale="log",
        extinction=1e-12,
        slider=Slider(0.001, 100, log=True),
    )


class FoodChain(Model):
    """A plant, a grazer and a predator, shown as duckweed, snails and beetles."""

    title = "A food chain under warming and enrichment"
    source = (
        "Binzer, Guill, Brose & Rall (2012) Philosophical Transactions of the Royal Society B "
        "367: 2935-2944."
    )
    notes = (
        "r is the duckweed's growth rate, and K is its carrying capacity. The fertilization F is "
        "what K would be at 20 °C if each plant weighed 1 g. For snails (I) and "
        "beetles (P), f is how fast they eat, y is the fastest that they can eat, B₀ is the food "
        "at which they eat half that fast, and x is their metabolism. A species below 10⁻¹² g/m² "
        "is extinct. The coefficients of r, K, x, y and B₀ are the paper's Table 1. The nine in a "
        "and the two H belong to its Table 2, which we have not seen: we took them from the code "
        "of Dijoux et al. (2024) Ecology Letters 27: e14310."
    )
    time_unit = "year"
    default_duration = 20
    settling_time = 10_000
    tolerance = 1e-8

    temperature = Parameter(
        20.0,
        symbol="T",
        meaning="The temperature of the water, and so of all three species",
        unit="°C",
        valid=Range(-20, 60),
        slider=Slider(0, 40, step=0.5),
        provenance="paper (Fig. 1)",
    )
    fertilization = Parameter(
        3.0,
        symbol="F",
        meaning="How rich the water is. Doubling it doubles the duckweed's carrying capacity",
        unit="g/m²",
        valid=Range(0, 1e5, open_low=True),
        slider=Slider(1, 20, step=0.1),
        provenance="paper (Fig. 2)",
    )
    mass_ratio = Parameter(
        1.0,
        symbol="Z",
        label="Size ratio",
        meaning="How many times heavier a snail is than a plant, and a beetle than a snail",
        valid=Range(0.01, 1e6),
        slider=Slider(1, 100, log=True),
        provenance="paper (it used 1, 10 and 100)",
    )
    basal_mass = Parameter(
        0.01,
        symbol="m",
        label="Mass of one plant",
        meaning="The mass of one duckweed plant. The size ratio then gives the animals' masses",
        unit="g",
        valid=Range(1e-9, 1e6),
        slider=Slider(0.001, 1, log=True),
        provenance=_FIXED,
    )
    hill = Parameter(
        1.0,
        symbol="h",
        label="Refuge",
        meaning="Above 1, rare food is harder to find, as if it could hide (the Hill exponent)",
        valid=Range(1, 5),
        slider=Slider(1, 2, step=0.05),
        provenance=_FIXED,
    )
    assimilation = Parameter(
        0.85,
        symbol="e",
        label="Share of food used",
        meaning="The share of what an animal eats that its body can use",
        valid=Range(0, 1, open_low=True),
        slider=Slider(0.3, 1, step=0.05),
        provenance=_FIXED,
    )

    basal = _species("B", "Duckweed")
    intermediate = _species("I", "Snails")
    top = _species("P", "Beetles")

    equations = """
        Y = 31536000                                  # seconds in a year
        T_K = T + 273.15
        w = (293.15 - T_K)/(8.617e-5*T_K*293.15)      # exp(E*w) is the Arrhenius factor
        m_I = m*Z
        m_P = m*Z^2
        a = exp(-1.81 + 0.39*ln(Z) - 0.017*ln(Z)^2)
        H_m = exp(1.92 - 0.48*ln(Z) + 0.0256*ln(Z)^2)
        H_T = exp(0.5 - 0.055*T + 0.0013*T^2)

        r = Y*m^-0.25*exp(-15.68 - 0.84*w)
        K = F*m^0.28*exp(0.71*w)
        x_I = Y*m_I^-0.31*exp(-16.54 - 0.69*w)
        x_P = Y*m_P^-0.31*exp(-16.54 - 0.69*w)
        y_I = Y*m^0.45*m_I^-0.47*exp(-9.66 - 0.26*w)/(H_m*H_T)
        y_P = Y*m_I^0.45*m_P^-0.47*exp(-9.66 - 0.26*w)/(H_m*H_T)
        B_0I = m^0.20*m_I^0.33*exp(3.44 + 0.12*w)/(a*H_m*H_T)
        B_0P = m_I^0.20*m_P^0.33*exp(3.44 + 0.12*w)/(a*H_m*H_T)

        f_I = y_I*B^h/(B_0I^h + B^h)
        f_P = y_P*I^h/(B_0P^h + I^h)
        dB/dt = r*B*(1 - B/K) - I*f_I
        dI/dt = e*I*f_I - P*f_P - x_I*I
        dP/dt = e*P*f_P - x_P*P
    """

    @property
    def rates(self) -> dict[str, float]:
        """What temperature and body mass make of growth, capacity, metabolism and feeding."""
        return {name: float(self._dynamics.constants[symbol]) for name, symbol in _RATES.items()}

    def equilibria(self) -> list[Equilibrium]:
        """From the empty state up to the whole chain."""
        rates = self._dynamics.constants
        states = [(0.0, 0.0, 0.0), (rates["K"], 0.0, 0.0)]
        needs_basal, needs_intermediate = break_even(rates, "I"), break_even(rates, "P")
        if needs_basal < rates["K"]:
            states.append((needs_basal, _grazers_fed(rates, needs_basal), 0.0))
            for basal in _basal_under(rates, needs_basal, needs_intermediate):
                surplus = rates["e"] * _intake(rates, basal) - rates["x_I"]
                top = rates["e"] * needs_intermediate * surplus / rates["x_P"]
                states.append((basal, needs_intermediate, top))
        return [Equilibrium(self, np.array(state, dtype=float)) for state in states]


def break_even(rates: Mapping[str, Any], consumer: str) -> Any:
    """The food at which consumer "I" or "P" just covers its metabolism; infinite if none does."""
    metabolism = rates[f"x_{consumer}"]
    margin = np.maximum(rates["e"] * rates[f"y_{consumer}"] - metabolism, 0)
    with np.errstate(divide="ignore"):
        return rates[f"B_0{consumer}"] * (metabolism / margin) ** (1 / rates["h"])


def supportable(rates: Mapping[str, Any]) -> Any:
    """The longest chain with a positive equilibrium. Rates may be columns, one row to a case."""
    intermediate, top = food_margins(rates)
    return 1 + (intermediate > 1) + (top > 1)


def food_margins(rates: Mapping[str, Any]) -> tuple[Any, Any]:
    """For each consumer: the most food that the chain below can keep up, over what it needs."""
    needs_basal = break_even(rates, "I")
    levels = _levels(np.minimum(needs_basal, rates["K"]), rates["K"])
    most = _grazers_fed(rates, levels).max(axis=-1, keepdims=True)
    return np.atleast_1d(rates["K"] / needs_basal)[..., 0], (most / break_even(rates, "P"))[..., 0]


def _intake(rates: Mapping[str, Any], basal: Any) -> Any:
    return rates["y_I"] / (1 + (rates["B_0I"] / basal) ** rates["h"])


def _grazers_fed(rates: Mapping[str, Any], basal: Any) -> Any:
    """The intermediate biomass that eats just what the basal species grows."""
    return rates["r"] * basal * (1 - basal / rates["K"]) / _intake(rates, basal)


def _levels(low: Any, high: Any) -> Array:
    return np.asarray(low * (high / low) ** np.linspace(0, 1, 400))


def _basal_under(rates: Mapping[str, Any], lowest: float, grazers: float) -> list[float]:
    """Each level above `lowest` at which the basal species rests under that many grazers."""
    capacity, half = rates["K"], rates["B_0I"]
    if rates["h"] == 1:
        spread = (capacity + half) ** 2 - 4 * capacity * rates["y_I"] * grazers / rates["r"]
        roots = {(capacity - half + sign * spread**0.5) / 2 for sign in (-1, 1) if spread >= 0}
        return sorted(root for root in roots if root > lowest)

    from scipy.optimize import brentq

    levels = _levels(lowest, capacity)
    turns = np.flatnonzero(np.diff(_grazers_fed(rates, levels) > grazers))
    return [
        brentq(lambda basal: _grazers_fed(rates, basal) - grazers, low, high, xtol=1e-14 * low)
        for low, high in zip(levels[turns], levels[turns + 1], strict=True)
    ]
