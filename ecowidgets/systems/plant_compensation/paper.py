"""Zhang (2017), chapter 5: a tree that compensates for defoliation.

We had the text without its plots, and two of its values were blank. `calibration.py` fits those two
to the five printed numbers, which are therefore no test. Every other result uses them too.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from ecowidgets.analysis.peaks import highest
from ecowidgets.core.scenario import Scenario
from ecowidgets.ledger.agreement import Derived, Printed, Stated, Unchecked, close, falling, rising
from ecowidgets.ledger.result import Expected, Result, each_within
from ecowidgets.systems.plant_compensation.model import TreeCompensation

SOILS = (5e-7, 1e-6, 4e-6, 1.5e-5)
DEFOLIATIONS = (0, 0.25, 0.75, 1.25)
_TREE = TreeCompensation()
_FITTED = "It is one of the five results that we fitted to, so it is no test."
_row = partial(Result, from_paper=("defoliation", "foliage_allocation", "nutrient_input"))

UNHARMED = Scenario(
    "Without insects, few leaves are best (Fig. 5.2A)",
    _TREE.replace(defoliation=0, foliage_allocation=0.15),
)
LIGHT = Scenario("A few insects call for more leaves (Fig. 5.2A)", _TREE)
HEAVY = Scenario("Many insects slow the tree (Fig. 5.2A)", _TREE.replace(defoliation=1.25))
ORGANS = Scenario(
    "Leaves and roots peak at different shares (Fig. 5.2B, C)", _TREE, {"analysis": "organs"}
)
WOOD = Scenario("Wood peaks where growth does (Fig. 5.2D)", _TREE, {"analysis": "wood"})
FOLIAGE_STORE = Scenario(
    "Insects lower the nitrogen in the crown (Fig. 5.3A)", _TREE, {"analysis": "foliage_store"}
)
ROOT_STORE = Scenario(
    "More to leaves, less nitrogen in roots (Fig. 5.3B)", _TREE, {"analysis": "root_store"}
)
WOOD_STORE = Scenario(
    "Insects lower the nitrogen in wood (Fig. 5.3C)", _TREE, {"analysis": "wood_store"}
)
LEAVES = Scenario(
    "The leaves that are left are richer (Fig. 5.3D)", _TREE, {"analysis": "leaf_nitrogen"}
)
BEST = Scenario(
    "Insects slow even the best tree (Fig. 5.4A)",
    _TREE.replace(nutrient_input=4e-6),
    {"analysis": "best_growth"},
)
SHARES = Scenario(
    "More insects raise the best share (Fig. 5.4B)", _TREE, {"analysis": "best_share"}
)
BEST_LEAVES = Scenario(
    "Even the best tree loses leaves (Fig. 5.4C)", _TREE, {"analysis": "best_leaves"}
)
BEST_ROOTS = Scenario(
    "Roots shrink when leaves are eaten (Fig. 5.4D)", _TREE, {"analysis": "best_roots"}
)
LETHAL = Scenario(
    "On poor soil, fewer insects can kill (Fig. 5.4A)",
    _TREE.replace(nutrient_input=5e-7),
    {"analysis": "lethal"},
)


def _best(share: float, growth: float, label: str = "") -> tuple[Expected, ...]:
    return (
        Expected(f"best share{label}", share, absolute=0.003),
        Expected(f"growth{label}", growth, relative=0.002),
    )


def _by_soil(
    soils: Sequence[float], values: Sequence[float], absolute: float
) -> tuple[Expected, ...]:
    return tuple(
        Expected(f"at {soil:g}", value, absolute=absolute)
        for soil, value in zip(soils, values, strict=True)
    )


def _halving(model: TreeCompensation) -> list[float]:
    light, heavy = (model.replace(defoliation=rate).best_allocation()[1] for rate in (0.25, 3))
    return [light, heavy, heavy / light]


def _peak_of(state: str) -> Callable[[TreeCompensation], float]:
    return lambda model: highest(
        lambda share: model.replace(foliage_allocation=share).equilibrium()[state],
        np.linspace(0.05, 0.55, 11),
    )[0]


def _by_defoliation(state: str) -> Callable[[TreeCompensation], list[float]]:
    return lambda model: [
        model.replace(defoliation=rate).equilibrium()[state] for rate in DEFOLIATIONS
    ]


def _at_each_defoliation(*values: float) -> tuple[Expected, ...]:
    labels = (f"φ = {rate}" for rate in DEFOLIATIONS)
    return each_within(0.002, dict(zip(labels, values, strict=True)))


def _root_nc(model: TreeCompensation) -> list[float]:
    trees = (model.replace(foliage_allocation=share).equilibrium() for share in (0.2, 0.3, 0.4))
    return [tree["root_nitrogen"] / tree["root_carbon"] for tree in trees]


def _best_trees(where: str, organ: str, state: str, scenario: Scenario, *values: float) -> Result:
    """Fig. 5.4C or D, at the ends of the range of soils."""
    cases = [(soil, rate) for soil in (SOILS[0], SOILS[-1]) for rate in (0.25, 1.25)]

    def amounts(model: TreeCompensation) -> list[float]:
        trees = [model.replace(nutrient_input=soil, defoliation=rate) for soil, rate in cases]
        grown = (tree.replace(foliage_allocation=tree.best_allocation()[0]) for tree in trees)
        return [tree.equilibrium()[state] for tree in grown]

    labels = (f"at {soil:g}, φ = {rate}" for soil, rate in cases)
    return _row(
        where=where,
        claim=f"At the best share, the carbon in {organ} follows the growth",
        against=Stated(
            "less with more defoliation, and more on richer soil",
            lambda poor, poor_eaten, rich, rich_eaten: (
                poor_eaten < poor < rich and poor_eaten < rich_eaten < rich
            ),
        ),
        scenarios=(scenario,),
        compute=amounts,
        expected=each_within(0.002, dict(zip(labels, values, strict=True))),
    )


def reversal(model: TreeCompensation) -> float:
    """The defoliation at which usual and very rich soil call for the same share to leaves."""
    from scipy.optimize import brentq

    def gap(rate: float) -> float:
        usual, rich = (model.replace(defoliation=rate, nutrient_input=SOILS[k]) for k in (1, 3))
        return usual.best_allocation()[0] - rich.best_allocation()[0]

    return float(brentq(gap, 0.25, 2.5, xtol=1e-3))


def _pools(values: Mapping[str, Any]) -> dict[str, float]:
    names = {"G": "growth", "C_f": "foliage_carbon", "C_w": "wood_carbon", "N_p": "pore_nitrogen"}
    return {symbol: float(np.ravel(values[name])[-1]) for symbol, name in names.items()}


RESULTS = (
    _row(
        where="Fig. 5.2A",
        claim="The best share to leaves, without defoliation",
        against=Printed({"best share": "0.15"}),
        reason=_FITTED,
        scenarios=(UNHARMED,),
        compute=TreeCompensation.best_allocation,
        expected=_best(0.150, 2.312),
    ),
    _row(
        where="Fig. 5.2A",
        claim="The best share to leaves, at a defoliation of 0.25",
        against=Printed({"best share": "0.25"}),
        reason=_FITTED,
        scenarios=(LIGHT,),
        compute=TreeCompensation.best_allocation,
        expected=_best(0.238, 2.131),
    ),
    _row(
        where="Fig. 5.4A",
        claim="On richer soil, raising defoliation from 0.25 to 3 halves the best growth",
        against=Printed({"ratio": "a half"}),
        reason=_FITTED,
        scenarios=(BEST,),
        compute=_halving,
        expected=tuple(
            Expected(label, value, relative=0.002)
            for label, value in {"from": 3.865, "to": 1.904, "ratio": 0.493}.items()
        ),
    ),
    _row(
        where="Fig. 5.2A",
        claim="More defoliation raises the best share and lowers the growth",
        against=Stated(
            "a higher share, and less growth",
            lambda *best: rising(*best[::2]) and falling(*best[1::2]),
        ),
        scenarios=(HEAVY,),
        compute=lambda model: [
            *model.replace(defoliation=0.25).best_allocation(),
            *model.replace(defoliation=0.75).best_allocation(),
            *model.best_allocation(),
        ],
        expected=(
            *_best(0.238, 2.131, " at 0.25"),
            *_best(0.330, 1.746, " at 0.75"),
            *_best(0.366, 1.334, " at 1.25"),
        ),
    ),
    _row(
        where="Fig. 5.2B, C",
        claim="Leaves peak above the best share, and roots below it",
        against=Stated("in that order", falling),
        scenarios=(ORGANS,),
        compute=lambda model: [
            _peak_of(name)(model) for name in ("foliage_carbon", "growth", "root_carbon")
        ],
        expected=(
            Expected("leaves", 0.448, absolute=0.003),
            Expected("growth", 0.238, absolute=0.003),
            Expected("roots", 0.146, absolute=0.003),
        ),
    ),
    _row(
        where="Fig. 5.2D",
        claim="Wood peaks at the best share",
        against=Stated("at the same share as growth", close),
        reason="The paper's wood turnover implies stocks that no real forest has.",
        scenarios=(WOOD,),
        compute=lambda model: [_peak_of("wood_carbon")(model), model.best_allocation()[0]],
        expected=(
            Expected("wood", 0.238, absolute=0.003),
            Expected("growth", 0.238, absolute=0.003),
        ),
    ),
    _row(
        where="Fig. 5.3A",
        claim="The leaves hold less nitrogen in all as defoliation rises",
        against=Stated("less at each step", falling),
        reason="Ours are in kg/m², at a share to leaves of 0.25.",
        scenarios=(FOLIAGE_STORE,),
        compute=_by_defoliation("foliage_nitrogen"),
        expected=_at_each_defoliation(0.02081, 0.01028, 0.004761, 0.002716),
    ),
    _row(
        where="Fig. 5.3B",
        claim="As the share to leaves rises, the roots hold less nitrogen for their carbon",
        against=Stated("a lower ratio", falling),
        scenarios=(ROOT_STORE,),
        compute=_root_nc,
        expected=each_within(
            0.002, {"share 0.2": 0.007270, "share 0.3": 0.006333, "share 0.4": 0.005419}
        ),
    ),
    _row(
        where="Fig. 5.3C",
        claim="The nitrogen in the wood, at four defoliations",
        against=Unchecked("stated", "a plot, which the text does not describe"),
        reason="We do not have the plot. Ours are in kg/m², at a share to leaves of 0.25.",
        scenarios=(WOOD_STORE,),
        compute=_by_defoliation("wood_nitrogen"),
        expected=_at_each_defoliation(0.01783, 0.01703, 0.01324, 0.008798),
    ),
    _row(
        where="Fig. 5.3D",
        claim="Leaf nitrogen falls with the share to leaves, and rises with defoliation",
        against=Stated(
            "it falls with the share, and rises with defoliation",
            lambda few, many, few_eaten, many_eaten: (
                many < few < few_eaten and many < many_eaten < few_eaten
            ),
        ),
        scenarios=(LEAVES,),
        compute=lambda model: [
            model.replace(defoliation=rate, foliage_allocation=share).equilibrium()["foliage_nc"]
            for rate in (0, 1.25)
            for share in (0.2, 0.4)
        ],
        expected=tuple(
            Expected(label, value, relative=0.005)
            for label, value in {
                "φ = 0, share 0.2": 0.00978,
                "φ = 0, share 0.4": 0.00767,
                "φ = 1.25, share 0.2": 0.01905,
                "φ = 1.25, share 0.4": 0.00943,
            }.items()
        ),
    ),
    _row(
        where="Fig. 5.4B",
        claim="Under light defoliation, richer soil calls for more root",
        against=Stated("a smaller share to leaves", falling),
        reason="Ours are the best shares to leaves.",
        scenarios=(SHARES,),
        compute=lambda model: [model.replace(nutrient_input=n).best_allocation()[0] for n in SOILS],
        expected=_by_soil(SOILS, (0.262, 0.238, 0.196, 0.180), 0.003),
    ),
    _row(
        where="Fig. 5.4B",
        claim="That order reverses once leaves are lost this fast, insects and all",
        against=Printed({"per year": "about 2"}),
        reason=(
            "With our two fitted values it reverses sooner. A larger leaf area would mend this, "
            "but would spoil the halving of growth."
        ),
        scenarios=(SHARES,),
        compute=lambda model: [model.foliage_turnover + reversal(model)],
        expected=(Expected("per year", 1.51, absolute=0.03),),
    ),
    _row(
        where="Fig. 5.4A",
        claim="The defoliation that kills a tree on the poorest soil",
        against=Printed({"per year": "0.75"}),
        reason=(
            "A leaf area that gave 0.75 would kill the tree on richer soil before its growth had "
            "halved. No value satisfies both claims."
        ),
        scenarios=(LETHAL,),
        compute=lambda model: [model.lethal_defoliation()],
        expected=(Expected("per year", 2.00, absolute=0.01),),
    ),
    _row(
        where="Fig. 5.4A",
        claim="Richer soil raises the lethal defoliation",
        against=Stated("the richer, the higher", rising),
        scenarios=(LETHAL,),
        compute=lambda model: [
            model.replace(nutrient_input=n).lethal_defoliation() for n in SOILS[1:]
        ],
        expected=_by_soil(SOILS[1:], (3.05, 5.22, 6.69), 0.01),
    ),
    _best_trees("Fig. 5.4C", "leaves", "foliage_carbon", BEST_LEAVES, 0.7379, 0.1256, 1.960, 1.235),
    _best_trees("Fig. 5.4D", "roots", "root_carbon", BEST_ROOTS, 0.7936, 0.2217, 3.823, 1.972),
    _row(
        where="Appendix 8",
        claim="A run of 5,000 years ends at the implicit equilibrium",
        against=Derived("the equilibrium equations", lambda model: _pools(model.equilibrium())),
        scenarios=(LIGHT,),
        compute=lambda model: list(_pools(model.simulate(5000)).values()),
        expected=each_within(0.0005, {"G": 2.1290, "C_f": 1.0645, "C_w": 170.32, "N_p": 3.159e-7}),
    ),
)
