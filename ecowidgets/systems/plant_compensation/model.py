"""A tree that divides its growth between leaves, roots and wood (Zhang 2017, chapter 5)."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ecowidgets.arrays import Array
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
from ecowidgets.core.declaration import dynamics_of
from ecowidgets.solvers.flows import as_written
from ecowidgets.solvers.layout import Layout
from ecowidgets.solvers.process import Process

MG_PER_LITRE = 1e-6  # in kg of nitrogen per kg of water
_CALIBRATED = "calibrated by us: it is blank in our copy of Table 5.1"
_SHARE = Range(0, 1, open_low=True, open_high=True)
_POSITIVE = Range(0, 1e4, open_low=True)
_SCAN = np.linspace(0, 1, 41)


def _printed(
    default: float, symbol: str, label: str, meaning: str, unit: str, slider: Slider
) -> Parameter[float]:
    return Parameter(
        default,
        symbol=symbol,
        label=label,
        meaning=meaning,
        unit=unit,
        valid=_POSITIVE,
        slider=slider,
        provenance="paper",
    )


def _turnover(default: float, symbol: str, organ: str, slider: Slider) -> Parameter[float]:
    meaning = f"How fast the tree loses {organ} through old age"
    return _printed(default, symbol, f"Shedding of {organ}", meaning, "per year", slider)


def _pool(
    symbol: str, label: str, initial: float | str, living: bool = False, **options: Any
) -> State:
    slider = Slider(0.01, 200, log=True) if symbol[0] == "C" else Slider(1e-5, 0.1, log=True)
    usual: dict[str, Any] = {"unit": "kg/m²", "tolerance": 1e-14, "slider": slider}
    return State(symbol, label=label, initial=initial, living=living, **usual | options)


class TreeCompensation(Model):
    """Leaves fix carbon, roots take up nitrogen, and each needs what the other supplies."""

    title = "A tree compensating for defoliation"
    source = "Zhang, B. (2017) PhD dissertation, University of Miami, chapter 5 and appendix 8."
    notes = (
        "Two values, leaf area per carbon and water flow, are missing from our copy of the source, "
        "and are calibrated by us. The starting values are ours, and so is the rule that a tree "
        "with less than a milligram of leaf carbon per m² is dead."
    )
    time_unit = "year"
    default_duration = 100
    settling_time = 50_000
    tolerance = 1e-8
    stiff = True

    foliage_allocation = Parameter(
        0.25,
        symbol="η_f",
        label="Share to leaves",
        meaning="The share of the growth that goes to leaves. Roots get the rest, after wood",
        valid=Range(0, 1),
        slider=Slider(0.01, 0.59, step=0.01),
        provenance="paper (its best at a defoliation of 0.25)",
    )
    defoliation = Parameter(
        0.25,
        symbol="φ",
        meaning="How fast insects eat the leaves: at 1, as many each year as the tree holds",
        unit="per year",
        valid=Range(0, 1e3),
        slider=Slider(0, 4, step=0.05),
        provenance="paper",
    )
    nutrient_input = Parameter(
        1e-6,
        symbol="N_in",
        label="Soil nitrogen by weight",
        meaning="Soil nitrogen in the unit of the equations: kg in each kg of water",
        unit="kg/kg",
        valid=Range(0, 1, open_low=True),
        slider=Slider(5e-7, 1.5e-5, log=True),
        provenance="paper (its captions; the text has ten times this)",
    )
    leaf_area_per_carbon = Parameter(
        5.0,
        symbol="b_f",
        meaning="The leaf area that a kilogram of carbon makes. We estimated (calibrated) it",
        unit="m²/kg",
        valid=_POSITIVE,
        slider=Slider(2, 10, step=0.1),
        provenance=_CALIBRATED,
    )
    water_flow = Parameter(
        300.0,
        symbol="Q",
        meaning="The water that passes through the soil. We estimated (calibrated) it",
        unit="kg/m² per year",
        valid=Range(0, 1e6, open_low=True),
        slider=Slider(30, 3000, log=True),
        provenance=_CALIBRATED,
    )
    max_production = _printed(
        *(7.03, "R_0", "Greatest growth", "Growth with a full crown and ample nitrogen"),
        *("kg/m² per year", Slider(2, 10, step=0.1)),
    )
    wood_allocation = Parameter(
        0.4,
        symbol="η_w",
        label="Share to wood",
        meaning="The share of the growth that goes to wood",
        valid=_SHARE,
        slider=Slider(0.1, 0.6, step=0.01),
        provenance="paper",
    )
    root_nc_factor = _printed(
        *(
            0.7,
            "ρ",
            "Richness of new roots",
            "Their nitrogen per carbon, as a share of new leaves'",
        ),
        *("", Slider(0.3, 1, step=0.05)),
    )
    wood_nc = Parameter(
        0.0001,
        symbol="v_w",
        label="Richness of wood",
        meaning="Nitrogen per carbon in wood",
        unit="kg/kg",
        valid=Range(0, 1),
        slider=Slider(0, 0.001, step=0.00005),
        provenance="paper",
    )
    foliage_turnover = _turnover(0.25, "γ_f", "leaves", Slider(0.1, 1, step=0.05))
    root_turnover = _turnover(0.6, "γ_r", "roots", Slider(0.2, 2, step=0.05))
    wood_turnover = _turnover(0.005, "γ_w", "wood", Slider(0.002, 0.05, step=0.001))
    recycling = Parameter(
        0.98,
        symbol="λ",
        meaning="The share of the nitrogen in litter and droppings that returns to the soil water",
        valid=Range(0, 1),
        slider=Slider(0.8, 1, step=0.01),
        provenance="paper",
    )
    nc_half_saturation = _printed(
        *(0.02, "v_0", "Leaf nitrogen for half growth", "Nitrogen per carbon that halves growth"),
        *("kg/kg", Slider(0.005, 0.05, step=0.001)),
    )
    max_uptake = _printed(
        *(3.0, "g_N", "Greatest uptake", "Uptake with full roots and ample nitrogen"),
        *("kg/m² per year", Slider(0.5, 6, step=0.1)),
    )
    uptake_half_saturation = _printed(
        *(
            2e-5,
            "k_N",
            "Soil nitrogen for half uptake",
            "The nitrogen in the soil water at which uptake is half of its greatest",
        ),
        *("kg/kg", Slider(5e-6, 1e-4, log=True)),
    )
    root_length_per_carbon = _printed(
        *(2.0, "b_r", "", "The length of root that a kilogram of carbon makes"),
        *("length/kg", Slider(0.5, 5, step=0.1)),
    )
    root_extinction = _printed(
        *(0.1, "k_r", "Root crowding", "How soon roots begin to compete with each other"),
        *("m²/length", Slider(0.02, 0.5, step=0.01)),
    )
    light_extinction = _printed(
        *(0.5, "k_f", "Self-shading", "How soon leaves begin to shade each other"),
        *("", Slider(0.3, 0.7, step=0.05)),
    )

    foliage_carbon = _pool(
        "C_f", "Carbon in leaves", 0.5, living=True, scale="log", extinction=1e-6
    )
    root_carbon = _pool("C_r", "Carbon in roots", 0.5)
    wood_carbon = _pool("C_w", "Carbon in wood", 1)
    foliage_nitrogen = _pool("N_f", "Nitrogen in leaves", 0.01)
    root_nitrogen = _pool(
        "N_r", "Nitrogen in roots", 0.007, signed=True
    )  # wood has first call on the uptake
    wood_nitrogen = _pool("N_w", "Nitrogen in wood", "v_w")
    pore_nitrogen = _pool(
        "N_p",
        "Nitrogen in soil water",
        1e-6,
        unit="kg/kg",
        tolerance=1e-16,
        slider=Slider(1e-8, 1e-4, log=True),
    )
    growth = Output("G", unit="kg/m² per year")
    uptake = Output("U", label="Nitrogen uptake", unit="kg/m² per year")
    foliage_nc = Output("v", label="Nitrogen per carbon in leaves", unit="kg/kg")

    # The source writes v_w·C_w for the N_w that wood loses. They are equal in any tree that has
    # grown its own wood, but that form never mends a mismatch, and so has no stable equilibrium.
    equations = """
        η_r = max(1 - η_w - η_f, 0)
        a = η_f/(η_f + ρ*η_r)
        v = max(N_f, 0)/C_f if C_f > 0 else 0
        G = R_0*(1 - exp(-k_f*b_f*C_f))*v/(v_0 + v)
        U = g_N*(1 - exp(-k_r*b_r*C_r))*N_p/(k_N + N_p)
        dC_f/dt = η_f*G - (γ_f + φ)*C_f
        dC_r/dt = η_r*G - γ_r*C_r
        dC_w/dt = η_w*G - γ_w*C_w
        dN_f/dt = a*(U - η_w*v_w*G) - (γ_f + φ)*N_f
        dN_r/dt = (1 - a)*(U - η_w*v_w*G) - γ_r*N_r
        dN_w/dt = η_w*v_w*G - γ_w*N_w
        dN_p/dt = Q*(N_in - N_p) - U + λ*((γ_f + φ)*N_f + γ_r*N_r + γ_w*N_w)
    """

    def equilibrium(self) -> Equilibrium:
        """The mature tree or, if it cannot persist, bare ground."""
        value = self._dynamics.constants
        return Equilibrium(self, np.array(pools(value, steady_growth(value)), dtype=float))

    def make_process(self, layout: Layout) -> Process:
        # Its one condition only keeps a tree with no leaves from dividing by 0.
        return as_written(super().make_process(layout))

    def equilibria(self) -> list[Equilibrium]:
        """Bare ground, and the tree if it can persist."""
        tree = self.equilibrium()
        bare = _Bare(self, np.array([0, 0, 0, 0, 0, 0, self.nutrient_input]))
        return [bare, tree] if tree["growth"] > 0 else [bare]

    def best_allocation(self) -> tuple[float, float]:
        """The share to leaves that gives the most growth, and that growth; or NaN and 0."""
        share, growth = best_growth(self._dynamics.constants)
        return share.item(), growth.item()

    def lethal_defoliation(self) -> float:
        """The defoliation above which no share to leaves keeps the tree alive."""
        return lethal(self._dynamics.constants).item()

    def _check(self) -> None:
        if self.foliage_allocation + self.wood_allocation > 1 + 1e-12:
            raise ParameterError(
                "foliage_allocation and wood_allocation are shares of the same carbon, so they "
                f"cannot add up to {self.foliage_allocation + self.wood_allocation:g}."
            )


class _Bare(Equilibrium):
    """Nitrogen per carbon is 0/0 here, so no Jacobian can tell whether a seedling would grow."""

    @property
    def eigenvalues(self) -> Any:
        value = dynamics_of(self.model).constants
        decay = [-value[rate] for rate in ("γ_r", "γ_r", "γ_w", "γ_w", "Q")]
        loss = value["γ_f"] + value["φ"]
        return np.sort_complex([_seedling_rate(value), -loss, *decay])[::-1]


# Below, the values may be arrays, so that a whole curve is solved at once.


def pools(value: Mapping[str, Any], growth: Any) -> tuple[Any, ...]:
    """Every state, in a tree that has grown at this rate for ever."""
    leaves, roots = value["η_f"], _root_share(value)
    loss, flow, half = value["γ_f"] + value["φ"], value["Q"], value["k_N"]
    root_carbon = roots * growth / value["γ_r"]
    wood_carbon = value["η_w"] * growth / value["γ_w"]
    reach = -value["g_N"] * np.expm1(-value["k_r"] * value["b_r"] * root_carbon)
    lean = (1 - value["λ"]) * reach + flow * (half - value["N_in"])
    span = np.abs(lean) + np.sqrt(lean**2 + 4 * flow**2 * value["N_in"] * half)
    pore = np.where(lean > 0, 2 * flow * value["N_in"] * half / span, span / (2 * flow))
    spare = reach * pore / (half + pore) - value["η_w"] * value["v_w"] * growth
    to_leaves = leaves / (leaves + value["ρ"] * roots)
    return (
        *(leaves * growth / loss, root_carbon, wood_carbon),
        *(to_leaves * spare / loss, (1 - to_leaves) * spare / value["γ_r"]),
        *(value["v_w"] * wood_carbon, pore),
    )


def steady_growth(value: Mapping[str, Any]) -> Array:
    """The growth that builds a tree which grows at just that rate; 0 if there is none."""
    from scipy.optimize.elementwise import find_root

    alive = np.asarray(_tolerated(value) > value["φ"])
    varied = [symbol for symbol, each in value.items() if np.ndim(each)]

    def excess(logarithm: Array, *columns: Array) -> Any:
        case, growth = {**value, **dict(zip(varied, columns, strict=True))}, np.exp(logarithm)
        carbon, _, _, nitrogen, *_ = pools(case, growth)
        ratio = np.maximum(nitrogen, 0) / carbon
        light = -np.expm1(-case["k_f"] * case["b_f"] * carbon)
        return case["R_0"] * light * ratio / (case["v_0"] + ratio) / growth - 1

    with np.errstate(all="ignore"):
        ends = np.full(alive.shape, np.log(1e-20)), np.log(value["R_0"])
        found = find_root(excess, ends, args=tuple(value[symbol] for symbol in varied))
    return np.where(alive & found.success, np.exp(found.x), 0.0)


def best_growth(value: Mapping[str, Any]) -> tuple[Array, Array]:
    """Arrays among the values must end in an axis of length 1."""

    def merit(case: Mapping[str, Any]) -> Any:
        # Growth is flat at 0 where the tree dies, so there the shortfall shows the way.
        return steady_growth(case) + np.minimum(_tolerated(case) - case["φ"], 0)

    share, growth = _best_share(value, merit)
    return np.where(growth > 0, share, np.nan), np.maximum(growth, 0)


def lethal(value: Mapping[str, Any]) -> Array:
    return np.maximum(_best_share(value, _tolerated)[1], 0)


def _best_share(value: Mapping[str, Any], merit: Any) -> tuple[Array, Array]:
    """Scan the shares, then twice more around the best."""
    most = 1 - value["η_w"]
    low, high = 0.0 * most, most
    for _ in range(3):
        shares = low + (high - low) * _SCAN
        merits = merit({**value, "η_f": shares})
        best = merits.argmax(axis=-1, keepdims=True)
        share = np.take_along_axis(np.broadcast_to(shares, merits.shape), best, -1)
        step = (high - low) * _SCAN[1]
        low, high = np.maximum(share - step, 0), np.minimum(share + step, most)
    return share[..., 0], merits.max(axis=-1)


def _root_share(value: Mapping[str, Any]) -> Any:
    return np.maximum(1 - value["η_w"] - value["η_f"], 0)


def _tolerated(value: Mapping[str, Any]) -> Any:
    """The most defoliation under which a tiny tree could still replace its leaves."""
    roots = _root_share(value)
    reach = value["g_N"] * value["k_r"] * value["b_r"] * roots / value["γ_r"]
    spare = reach * value["N_in"] / (value["k_N"] + value["N_in"]) - value["η_w"] * value["v_w"]
    ratio = np.maximum(spare, 0) / (value["η_f"] + value["ρ"] * roots)
    gain = value["R_0"] * value["k_f"] * value["b_f"] * value["η_f"]
    return gain * ratio / (value["v_0"] + ratio) - value["γ_f"]


def _seedling_rate(value: Mapping[str, Any]) -> float:
    """How fast a tiny tree grows. Growing at rate x is like losing every organ that much faster."""
    from scipy.optimize import brentq

    def shortfall(rate: float) -> float:
        return float(_tolerated({**value, "γ_r": value["γ_r"] + rate}) - value["φ"] - rate)

    slowest = -min(value["γ_r"], value["γ_f"] + value["φ"]) * (1 - 1e-9)
    fastest = value["R_0"] * value["k_f"] * value["b_f"]
    return float(brentq(shortfall, slowest, fastest) if shortfall(slowest) > 0 else slowest)
