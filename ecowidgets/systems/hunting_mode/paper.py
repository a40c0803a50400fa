"""Calcagno et al. (2011): hunting mode and the coexistence of two plants.

We had neither its table of values nor its plots. Its claims are qualitative, and we chose our
sets of values to show them: that proves the patterns possible, not typical.
"""

import operator
from collections.abc import Mapping, Sequence
from functools import cache, partial

import numpy as np

from ecowidgets.analysis.branches import Bifurcation, bifurcations
from ecowidgets.analysis.lyapunov import first_lyapunov
from ecowidgets.analysis.sweeping import sweep
from ecowidgets.core.scenario import Scenario
from ecowidgets.ledger.agreement import Printed, Stated, close, rising
from ecowidgets.ledger.result import Expected, Result, each_within
from ecowidgets.systems.hunting_mode.model import HuntingMode

A = HuntingMode(
    plant_mortality_1=0.5,
    feeding_rate_1=0.5,
    attack_rate=2,
    carnivore_mortality=0.05,
    baseline_exposure=0.6,
    fear=1,
)
B = HuntingMode()
C = HuntingMode(plant_mortality_1=0.3)


def _found(*values: float) -> Mapping[str, float]:
    return dict(zip(SEARCHED, values, strict=True))


# Ours, found by tests/search_hunting_sets.py. None of these changes how the plants compete.
SEARCHED = (
    *("nutrient_supply", "feeding_rate_1", "feeding_rate_2"),
    *("herbivore_efficiency_1", "herbivore_efficiency_2", "herbivore_mortality"),
    *("attack_rate", "carnivore_mortality", "baseline_exposure"),
)
BY_RISK = _found(6.4, 0.4, 2.4, 0.71, 0.51, 0.4, 1.75, 0.02, 0.76)
CYCLING = _found(3.4, 2.25, 1.6, 0.13, 0.48, 0.1, 0.85, 0.32, 0.61)
BOTH_PUSH = _found(6.1, 2.25, 1.45, 0.06, 1.0, 0.53, 1.15, 0.06, 0.78)
# The two sets in each panel of Fig. 6, by the sign of ΔR*.
PAIRS = {
    1: (A, A.replace(**BY_RISK, fear=0.6)),
    0: (B, B.replace(**CYCLING, fear=1)),
    -1: (C, C.replace(**CYCLING, fear=1)),
}

_DIAGRAM = {"analysis": "bifurcation"}
EQUALS = Scenario("Equal plants take turns (Fig. 6B)", B)
REFUGE_BETTER = Scenario("A stronger goldenrod: both plants settle (Fig. 6A)", A)
REFUGE_WORSE = Scenario("A weaker goldenrod: both plants cycle (Fig. 6C)", C)
ACTIVE = Scenario("Active hunters lose the grass (Fig. 2)", B.replace(mode="active"))
RISK = Scenario(
    "Lower risk alone keeps unequal plants (Fig. 3)", A.replace(mode="vulnerability-only")
)
RISK_EQUALS = Scenario(
    "Lower risk alone cannot keep equal plants (Fig. 3)", B.replace(mode="vulnerability-only")
)
DIET = Scenario("A change of diet alone keeps both plants (Fig. 4)", B.replace(mode="diet-only"))
DIAGRAM = Scenario("Cycles start and stop as fear rises (Fig. 7A)", B, _DIAGRAM)
CYCLE = Scenario(
    "Spiders and grass go round a loop (Fig. 7B)",
    B,
    {"analysis": "phase", "plotted": "carnivore", "duration": 200},
)
_SECOND = {
    "Fig. 6A": "A second field settles with both plants",
    "Fig. 6B": "A second field cycles with equal plants",
    "Fig. 6C": "A second field cycles with a weaker goldenrod",
}
SECOND_SETS = tuple(
    Scenario(f"{what} (ours, after {figure})", second, {"analysis": "two_sets"})
    for (figure, what), (_, second) in zip(_SECOND.items(), PAIRS.values(), strict=True)
)
TOGETHER, OPPOSED = (
    Scenario(title, model.replace(**BOTH_PUSH, fear=1), {"analysis": "pushes"})
    for title, model in (
        ("Risk and diet both help coexistence (ours, after Fig. 5A)", A),
        ("Risk works against diet (ours, after Fig. 5B)", C),
    )
)
AWAY = Scenario(
    "Risk and diet both work against coexistence (Fig. 5A)",
    B.replace(plant_mortality_1=0.5).swapped(),
    {"analysis": "pushes"},
)
DIET_IN_A = Scenario("Diet alone keeps the weaker grass too (Fig. 6A)", A.replace(mode="diet-only"))

_row = partial(Result, from_paper=("mode", "fear"))


@cache
def _points(model: HuntingMode, kind: str) -> list[Bifurcation]:
    found = bifurcations(model, "fear", 0, 5)
    return [point for point in found if point.kind == kind and point.changes_stability]


def window(model: HuntingMode) -> list[float]:
    """The levels of fear, up to 5, at which a plant is gained or lost."""
    return [point.value for point in _points(model, "transcritical")]


def hopf_points(model: HuntingMode) -> list[float]:
    return [point.value for point in _points(model, "hopf")]


def _has_window(low: float, high: float, *_others: float) -> bool:
    return rising(0, low, high, 5)


def _room(model: HuntingMode) -> float:
    """The span of fear, up to 5, over which both plants stay."""
    low, high = [*window(model), 5, 5][:2]
    return high - low


def _window_and_count(model: HuntingMode) -> list[float]:
    return [*window(model), len(hopf_points(model))]


def _edges(low: float, high: float, relative: float = 0.005) -> tuple[Expected, ...]:
    return (
        Expected("both from ν", low, relative=relative),
        Expected("until ν", high, relative=relative),
    )


def _hopfs(first: float, second: float) -> tuple[Expected, ...]:
    return (
        Expected("cycles from ν", first, relative=0.01),
        Expected("cycles until ν", second, relative=0.01),
    )


def _active(model: HuntingMode) -> list[float]:
    tests = model._invasions(np.linspace(0, 5, 51).tolist())  # noqa: SLF001
    return [tests[-1].x, tests[-1].y, sum(test.outcome == "plant 2" for test in tests)]


def _pushes(*models: HuntingMode) -> list[float]:
    """For each web, how far risk and diet push it towards coexistence."""
    found = (model.pushes() for model in models)
    return [sum(step) for each in found if each for step in (each.risk, each.diet)]


def _predicted(*models: HuntingMode) -> list[float]:
    """How often a long run keeps both plants, where the invasion test says that it will or not."""
    fears, cases = [0.01, 0.1, 0.5, 1, 2, 3.5, 5], list[tuple[bool, bool]]()
    for model in models:
        means = sweep(model, fear=fears, progress=False).mean
        inside = [model.replace(fear=fear).invasion().outcome == "coexistence" for fear in fears]
        cases += zip(inside, (means["plant_1"] != 0) & (means["plant_2"] != 0), strict=True)
    return [cases.count((inside, kept)) for inside in (True, False) for kept in (True, False)]


def _second_set(scenario: Scenario, low: float, high: float, *hopfs: float) -> Result:
    """The second set in a panel of Fig. 6, which has cycles if it has Hopf points."""
    stated = (
        Stated(
            "a window of fear, with cycles in the middle",
            lambda low, high, start, end: rising(0, low, start, end, high, 5),
        )
        if hopfs
        else _CALM
    )
    return _row(
        where=list(_SECOND)[SECOND_SETS.index(scenario)],
        claim="A second set of values gives the same pattern",
        against=stated,
        reason="We searched for a set that does.",
        scenarios=(scenario,),
        compute=(lambda m: [*window(m), *hopf_points(m)]) if hopfs else _window_and_count,
        expected=(*_edges(low, high), *(_hopfs(*hopfs) if hopfs else [Expected("Hopf points", 0)])),
    )


def _sequence(model: HuntingMode) -> list[float]:
    result = sweep(model, fear=[0.1, 0.24, 0.4, 1.6, 3], progress=False)
    present = (result.mean["plant_1"] > 0, result.mean["plant_2"] > 0)
    found = list(zip(*present, result.regime, strict=True))
    steady, cycling = (True, True, "equilibrium"), (True, True, "cycle")
    order = [(True, False, "equilibrium"), steady, cycling, steady, (False, True, "equilibrium")]
    return [sum(map(operator.eq, found, stages)) for stages in (order, order[::-1])]


def _cycle(model: HuntingMode) -> list[float]:
    result = sweep(model, fear=[model.fear], progress=False)
    ends = (result.minimum, result.maximum)
    return [result.period[0], *(end[name][0] for name in ("plant_1", "plant_2") for end in ends)]


def refuge_peaks(model: HuntingMode) -> Sequence[float]:
    """The heights of plant 2's maxima in one turn of the cycle, highest first."""
    turn = np.linspace(0, _cycle(model)[0], 2000, endpoint=False)
    plant = model.simulate(times=3000 + turn)["plant_2"]
    return sorted(plant[(plant > np.roll(plant, 1)) & (plant > np.roll(plant, -1))], reverse=True)


_CALM = Stated(
    "a window of fear, with no cycles",
    lambda low, high, hopfs: _has_window(low, high) and hopfs == 0,
)

RESULTS = (
    _row(
        where="Text",
        claim="An active hunter cannot keep both plants",
        against=Stated(
            "one plant always wins, and y = −x", lambda x, y, wins: close(y, -x) and wins == 51
        ),
        scenarios=(ACTIVE,),
        compute=_active,
        expected=(
            Expected("x", -7.4074, absolute=1e-4),
            Expected("y", 7.4074, absolute=1e-4),
            Expected("goldenrod wins, of 51 levels of fear", 51),
        ),
    ),
    _row(
        where="Fig. 3",
        claim="A change in risk alone works only if the plants compete unequally",
        against=Stated(
            "unequal plants can coexist, and equal ones cannot",
            lambda low, high, edges: low < high and edges == 0,
        ),
        scenarios=(RISK, RISK_EQUALS),
        compute=lambda unequal, equal: [*window(unequal), len(window(equal))],
        expected=(*_edges(0.2273, 2.1951), Expected("edges between equals", 0)),
    ),
    _row(
        where="Fig. 4",
        claim="A change in diet alone works between equal competitors",
        against=Stated("they coexist at intermediate fear", _has_window),
        scenarios=(DIET,),
        compute=_window_and_count,
        expected=(*_edges(0.1813, 0.8739), Expected("Hopf points", 0)),
    ),
    _row(
        where="Fig. 5A",
        claim="If the goldenrod competes better, risk and diet work together",
        against=Stated(
            "both push towards coexistence, or both push away",
            lambda risk, diet, *second: min(risk, diet) > 0 > max(second),
        ),
        reason="A push above 0 is towards coexistence.",
        scenarios=(TOGETHER, AWAY),
        compute=_pushes,
        expected=each_within(
            0.005,
            {
                "by risk": 3.252,
                "by diet": 12.555,
                "in a second field: by risk": -0.2397,
                "and by diet": -10.788,
            },
        ),
    ),
    _row(
        where="Fig. 5B",
        claim="If the goldenrod competes worse, risk and diet work against each other",
        against=Stated("they push in opposite directions", lambda risk, diet: risk * diet < 0),
        reason="A push above 0 is towards coexistence.",
        scenarios=(OPPOSED,),
        compute=_pushes,
        expected=each_within(0.005, {"by risk": -5.474, "by diet": 21.133}),
    ),
    _row(
        where="Figs 2, 6",
        claim="The invasion plane says where both plants persist",
        against=Stated(
            "always inside its area of coexistence, and never outside",
            lambda kept, lost, strays, outside: min(kept, outside) > 0 and lost == strays == 0,
        ),
        reason="Ours count long runs: six sets of values, each at seven levels of fear.",
        scenarios=(REFUGE_BETTER, EQUALS, REFUGE_WORSE, *SECOND_SETS),
        compute=_predicted,
        expected=(
            Expected("inside: both persist", 17),
            Expected("inside: one is lost", 0),
            Expected("outside: both persist", 0),
            Expected("outside: one is lost", 25),
        ),
    ),
    _row(
        where="Fig. 6A",
        claim="Stable coexistence at intermediate fear",
        against=_CALM,
        scenarios=(REFUGE_BETTER,),
        compute=_window_and_count,
        expected=(*_edges(0.0615, 2.1631), Expected("Hopf points", 0)),
    ),
    _second_set(SECOND_SETS[0], 0.0858, 1.1302),
    _row(
        where="Fig. 6A",
        claim="That coexistence rests mainly on the change in risk",
        against=Stated("mainly on risk, not on diet", lambda risk, diet, *_first: risk > diet),
        reason=(
            "It does in our second set, which we found by searching for this. In our first set, "
            "a change in diet alone keeps both plants too."
        ),
        scenarios=(SECOND_SETS[0], DIET_IN_A),
        compute=lambda *models: [
            _room(model.replace(mode=mode))
            for model in models
            for mode in ("vulnerability-only", "diet-only")
        ],
        expected=each_within(
            0.005,
            {
                "span of ν by risk alone": 0.238,
                "by diet alone": 0,
                "first set: by risk alone": 1.9679,
                "first set: by diet alone": 4.6556,
            },
        ),
    ),
    _row(
        where="Fig. 6B",
        claim="Coexistence of equal competitors",
        against=Stated("a window of fear between 0 and 5", _has_window),
        scenarios=(EQUALS,),
        compute=window,
        expected=_edges(0.1888, 1.9383),
    ),
    _second_set(SECOND_SETS[1], 0.3435, 2.8807, 0.5556, 1.9975),
    _row(
        where="Fig. 6C",
        claim="A narrower window, with cycles, if the goldenrod competes worse",
        against=Stated(
            "less coexistence than in panel A, with cycles in the middle",
            lambda low, high, start, end, in_a: rising(low, start, end, high) and high - low < in_a,
        ),
        scenarios=(REFUGE_WORSE, REFUGE_BETTER),
        compute=lambda worse, better: [*window(worse), *hopf_points(worse), _room(better)],
        expected=(
            *_edges(0.1790, 1.4449, 0.01),
            *_hopfs(0.2626, 0.9426),
            Expected("span of ν in panel A", 2.1016, relative=0.005),
        ),
    ),
    _second_set(SECOND_SETS[2], 0.3063, 2.1136, 0.4978, 1.4487),
    _row(
        where="Fig. 6",
        claim="A goldenrod that competes better calms the dynamics",
        against=Stated(
            "it always leaves less room for cycles",
            lambda start, end, between_equals: end - start < between_equals,
        ),
        reason=(
            "Changing nothing else, it widens the range of cycles. The whole window of "
            "coexistence widens too, so the share of it with cycles hardly changes."
        ),
        scenarios=(
            Scenario(
                "A weaker grass widens the range of cycles (ours)",
                B.replace(plant_mortality_1=0.5),
                _DIAGRAM,
            ),
            EQUALS,
        ),
        compute=lambda better, equal: [*hopf_points(better), np.ptp(hopf_points(equal))],
        expected=(
            *_hopfs(0.301, 1.615),
            Expected("their span between equals", 0.934, relative=0.01),
        ),
    ),
    _row(
        where="Fig. 7A",
        claim="Two supercritical Hopf points",
        against=Printed({"supercritical": "two"}),
        scenarios=(DIAGRAM,),
        compute=lambda model: [
            *hopf_points(model),
            sum(first_lyapunov(point.equilibrium) < 0 for point in _points(model, "hopf")),
        ],
        expected=(*_hopfs(0.2814, 1.2154), Expected("supercritical", 2)),
    ),
    _row(
        where="Fig. 7A",
        claim="One plant, both steady, cycles, both steady, the other plant",
        against=Stated(
            "from grass to goldenrod, as fear rises", lambda as_stated, _reversed: as_stated == 5
        ),
        reason=(
            "The sequence holds, but the goldenrod comes first. Fear moves grazing onto the "
            "goldenrod, which can only help the grass, and the paper's own Fig. 6 agrees."
        ),
        scenarios=(DIAGRAM,),
        compute=_sequence,
        expected=(Expected("of 5 stages, in that order", 3), Expected("in the reverse order", 5)),
    ),
    _row(
        where="Fig. 7B",
        claim="The community cycles at ν = 0.4",
        against=Stated(
            "a limit cycle", lambda period, low, high, *_: period > 0 and not close(low, high)
        ),
        scenarios=(CYCLE,),
        compute=_cycle,
        expected=tuple(
            Expected(label, value, relative=0.02)
            for label, value in {
                "period": 22.71,
                "grass from": 0.0574,
                "grass to": 3.958,
                "goldenrod from": 0.152,
                "goldenrod to": 1.965,
            }.items()
        ),
    ),
    _row(
        where="Fig. 7B",
        claim="The most peaks of the goldenrod in one cycle",
        against=Printed({"peaks": "three"}),
        scenarios=(CYCLE,),
        compute=lambda model: [len(peaks := refuge_peaks(model)), *peaks],
        expected=(
            Expected("peaks", 3),
            *each_within(0.02, {"highest": 1.965, "second": 1.641, "third": 1.475}),
        ),
    ),
)
