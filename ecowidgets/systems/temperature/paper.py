"""Binzer et al. (2012): a food chain under warming and enrichment.

We had the text and captions, not the plots. The thresholds of Figs 1 to 3 are therefore our own
numbers, and only Fig. 4 is held to printed ones.
"""

from collections.abc import Callable, Generator, Mapping
from functools import cache, partial
from typing import Any

import numpy as np

from ecowidgets.analysis.branches import bifurcations
from ecowidgets.analysis.peaks import highest
from ecowidgets.analysis.survey import Survey
from ecowidgets.arrays import Array
from ecowidgets.core.declaration import dynamics_of
from ecowidgets.core.scenario import Scenario
from ecowidgets.jobs import finished
from ecowidgets.ledger.agreement import Printed, Stated, close, falling, rising
from ecowidgets.ledger.result import Expected, Result, each_within
from ecowidgets.systems.temperature.model import FoodChain

RATIOS = (1, 10, 100)
PRINTED_LIMITS: Mapping[float, tuple[float, float]] = {
    1: (1.47, 5.24),
    10: (3.65, 20.42),
    100: (10.09, 92.04),
}
YEARS = 10_000  # after which Fig. 3 counts the survivors
_CHAIN = FoodChain()

# Few enough cycles to tell apart, and the first trough, in which most crashes come.
_EARLY = {"duration": 24, "time_zoom": 12, "time_place": 0}

ENRICHMENT = Scenario(
    "Fertilizer brings cycles, then a crash (Fig. 1)", _CHAIN, {"along": "fertilization", **_EARLY}
)
WARMING = Scenario(
    "Warming calms, then starves (Fig. 2)",
    _CHAIN,
    {"along": "temperature", "plotted": "intermediate", **_EARLY},
)
RATES, RATE_RATIOS, CAPACITY = (
    Scenario(title, _CHAIN, {"analysis": shown, **_EARLY})
    for title, shown in (
        ("Warming changes each rate differently (Fig. 2)", "rates"),
        ("Eating falls behind metabolism (Fig. 2)", "ratios"),
        ("Cold, rich ponds hold most duckweed (Fig. 3a)", "capacity"),
    )
)
MAPS, LIMITS = (
    tuple(
        Scenario(title.format(ratio), FoodChain(mass_ratio=ratio), {"analysis": shown})
        for ratio in RATIOS
    )
    for title, shown in (
        ("Who survives at size ratio {} (Fig. 3)", "survivors"),
        ("The richest safe pond at size ratio {} (Fig. 4)", "limit"),
    )
)


def _persisting(
    model: FoodChain, columns: Mapping[str, Array], background: bool = False
) -> Generator[float, None, Any]:
    survey = Survey(model, columns, YEARS)
    yield from survey.fill(np.arange(survey.cells), background=background)
    return ~(survey.extinct.any(axis=1) | (survey.survivors() < 3))


def seek_largest_capacity(
    model: FoodChain, temperatures: Array, halvings: int, background: bool = False
) -> Generator[float, None, Array]:
    """At each temperature, the largest K at which all three persist; NaN if there is none.

    A small K fails too, by starvation, so this steps down from above before it bisects. It yields
    the share of the work done.
    """
    unit = dynamics_of(model.replace(fertilization=1)).varied({"T": temperatures}).constants["K"]
    rung, rungs = 0.85, 45
    kept = np.full(temperatures.size, np.nan)

    def trial(capacities: Array, cases: Any, share: float) -> Generator[float, None, Any]:
        columns = {"temperature": temperatures[cases], "fertilization": capacities / unit[cases]}
        work = _persisting(model, columns, background)
        while True:
            try:
                next(work)
            except StopIteration as end:
                return end.value
            yield share

    for count in range(rungs):
        if (cases := np.flatnonzero(np.isnan(kept))).size:
            capacity = np.full(cases.size, 150 * rung**count)
            persists = yield from trial(capacity, cases, 0.3 * count / rungs)
            kept[cases[persists]] = capacity[persists]
    # Where even the first rung holds, the limit is out of sight above it.
    kept[kept == 150] = np.inf
    cases, gap = np.flatnonzero(np.isfinite(kept)), 1 / rung
    for count in range(halvings if cases.size else 0):
        gap **= 0.5
        persists = yield from trial(gap * kept[cases], cases, 0.3 + 0.7 * count / halvings)
        kept[cases[persists]] *= gap
    return kept


@cache
def largest_capacities(model: FoodChain) -> Array:
    """Fig. 4, at each whole degree from 0 to 40 °C. It is NaN where no K keeps all three."""
    return np.asarray(finished(seek_largest_capacity(model, np.arange(41.0), 9)))


def collapse(model: FoodChain, parameter: str, safe: float, fatal: float) -> float:
    """The first value, on the way from safe to fatal, at which a species is lost."""
    for _ in range(4):
        values = np.linspace(safe, fatal, 9)
        persists = finished(_persisting(model, {parameter: values}))
        if not persists[0] or persists[-1]:
            return np.nan
        safe, fatal = values[np.argmin(persists) + np.array([-1, 0])]
    return float((safe + fatal) / 2)


def turning_points(model: FoodChain, parameter: str, low: float, high: float) -> list[float]:
    return [b.value for b in bifurcations(model, parameter, low, high) if b.changes_stability]


def _rate(model: FoodChain, name: str, over: str = "", **changes: float) -> float:
    rates = model.replace(**changes).rates
    return rates[name] / rates[over] if over else rates[name]


def _extremes(model: FoodChain) -> list[float]:
    """The highest and the lowest K on the map, each as its log₁₀, its T and its F."""
    degrees, levels = (grid.ravel() for grid in np.meshgrid(np.arange(41.0), np.arange(1.0, 21)))
    logs = np.log10(dynamics_of(model).varied({"T": degrees, "F": levels}).constants["K"])
    return [each[at] for at in (logs.argmax(), logs.argmin()) for each in (logs, degrees, levels)]


def _cold_and_hot(*pairs: tuple[str, str]) -> Callable[[FoodChain], list[float]]:
    return lambda model: [_rate(model, *pair, temperature=t) for pair in pairs for t in (0, 40)]


def _ends(label: str, cold: float, hot: float, relative: float) -> tuple[Expected, ...]:
    return each_within(relative, {f"{label} at 0 °C": cold, f"{label} at 40 °C": hot})


def _by_ratio(label: str, values: tuple[float, ...], **tolerance: Any) -> tuple[Expected, ...]:
    return tuple(
        Expected(f"{label}, Z = {ratio}", value, **tolerance)
        for ratio, value in zip(RATIOS, values, strict=True)
    )


_row = partial(Result, from_paper=("mass_ratio",))


def _limit(scenario: Scenario, least: float, most: float, reason: str = "") -> Result:
    ratio = scenario.model.values["mass_ratio"]
    low, high = PRINTED_LIMITS[ratio]
    return _row(
        where="Fig. 4",
        claim=f"Largest K that keeps all three, in g/m², size ratio {ratio:g}",
        against=Printed({"least": str(low), "most": str(high)}),
        reason=reason,
        scenarios=(scenario,),
        compute=lambda model: [end(largest_capacities(model)) for end in (np.nanmin, np.nanmax)],
        expected=each_within(0.01, {"least": least, "most": most}),
    )


_METABOLISM, _INGESTION = "metabolism_intermediate", "ingestion_intermediate"
_HALF = "half_saturation_intermediate"

RESULTS = (
    _row(
        where="Fig. 1a–e",
        claim="Fertilization changes only K, and with it B₀/K",
        against=Stated(
            "K rises in a straight line, and the other rates stay",
            lambda low, high, changed: close(high, low) and changed == 1,
        ),
        scenarios=(ENRICHMENT,),
        compute=lambda model: [
            *(_rate(model, "capacity", fertilization=level) / level for level in (1, 20)),
            sum(_rate(model, name, fertilization=20) != at for name, at in model.rates.items()),
        ],
        expected=(
            Expected("K/F at F = 1", 0.27542, relative=0.001),
            Expected("K/F at F = 20", 0.27542, relative=0.001),
            Expected("rates that change", 1),
        ),
    ),
    _row(
        where="Fig. 1f",
        claim="Enrichment brings cycles, and then leaves only the duckweed",
        against=Stated("equilibrium, then cycles, then collapse", rising),
        scenarios=(ENRICHMENT,),
        compute=lambda model: [
            *turning_points(model, "fertilization", 1, 20),
            collapse(model, "fertilization", 1, 20),
        ],
        expected=(
            Expected("cycles from F", 7.84, absolute=0.1),
            Expected("collapse from F", 12.52, absolute=0.1),
        ),
    ),
    _row(
        where="Fig. 2a, b",
        claim="With warming, K falls and r rises",
        against=Stated("K falls, r rises", lambda *ends: falling(*ends[:2]) and rising(*ends[2:])),
        scenarios=(RATES,),
        compute=_cold_and_hot(("capacity", ""), ("growth", "")),
        expected=(*_ends("K", 6.470, 0.1373, 0.001), *_ends("r", 1.354, 129.2, 0.001)),
    ),
    _row(
        where="Fig. 2c, d",
        claim="Metabolism falls behind growth, and ingestion behind metabolism",
        against=Stated(
            "both ratios fall with warming", lambda *ends: falling(*ends[:2]) and falling(*ends[2:])
        ),
        scenarios=(RATE_RATIOS,),
        compute=_cold_and_hot((_METABOLISM, "growth"), (_INGESTION, _METABOLISM)),
        expected=(*_ends("x/r", 0.862, 0.382, 0.005), *_ends("y/x", 79.1, 8.65, 0.005)),
    ),
    _row(
        where="Fig. 2e",
        claim="Half saturation rises against K",
        against=Stated("it rises with warming", rising),
        scenarios=(RATE_RATIOS,),
        compute=_cold_and_hot((_HALF, "capacity")),
        expected=_ends("B₀/K", 0.323, 8.95, 0.005),
    ),
    _row(
        where="Fig. 2f",
        claim="Warming: only duckweed, cycles, equilibrium, beetles lost, snails lost",
        against=Stated("in that order", rising),
        scenarios=(WARMING,),
        compute=lambda model: [
            collapse(model, "temperature", 20, 0),
            *turning_points(model, "temperature", 0, 40),
        ],
        expected=tuple(
            Expected(f"{change} (°C)", degrees, absolute=0.2)
            for change, degrees in {
                "collapse ends": 9.95,
                "cycles end": 12.22,
                "beetles lost": 31.94,
                "snails lost": 37.46,
            }.items()
        ),
    ),
    _row(
        where="Fig. 3a",
        claim="Where the carrying capacity is highest and lowest",
        against=Stated(
            "highest if cold and fertile, and lowest if hot and poor",
            lambda _high, cold, rich, _low, hot, poor: cold < hot and rich > poor,
        ),
        scenarios=(CAPACITY,),
        compute=_extremes,
        expected=(
            Expected("highest log₁₀ K", 1.635, absolute=0.001),
            *each_within(0, {"its °C": 0, "its F": 20}),
            Expected("lowest log₁₀ K", -1.339, absolute=0.001),
            *each_within(0, {"at °C": 40, "at F": 1}),
        ),
    ),
    _row(
        where="Fig. 3b",
        claim="Warmer chains tolerate more fertilization",
        against=Stated("the warmer, the more", rising),
        scenarios=MAPS[:1],
        compute=lambda model: [
            collapse(model.replace(temperature=t), "fertilization", 1, 20) for t in (4, 10, 20)
        ],
        expected=tuple(
            Expected(f"fatal F at {degrees} °C", level, relative=0.02)
            for degrees, level in {4: 1.20, 10: 3.02, 20: 12.52}.items()
        ),
    ),
    _row(
        where="Fig. 3b–d",
        claim="Larger consumers tolerate more fertilization",
        against=Stated("the larger, the more", rising),
        reason="Ours are at 4 °C.",
        scenarios=MAPS,
        compute=lambda *models: [
            collapse(model.replace(temperature=4), "fertilization", 1, 20) for model in models
        ],
        expected=_by_ratio("fatal F", (1.20, 3.37, 9.43), relative=0.02),
    ),
    _row(
        where="Fig. 3b–d",
        claim="Larger consumers starve at lower temperatures",
        against=Stated("the larger, the lower", falling),
        scenarios=MAPS,
        compute=lambda *models: [collapse(each, "temperature", 20, 40) for each in models],
        expected=_by_ratio("beetles lost (°C)", (31.9, 30.8, 27.6), absolute=0.2),
    ),
    _row(
        where="Fig. 3b–d",
        claim="Enough fertilization prevents starvation",
        against=Stated(
            "it does within the range of the maps, and larger consumers need more",
            lambda *needed: rising(*needed) and max(needed) <= 20,
        ),
        reason="Ours are what the beetles need at 40 °C.",
        scenarios=MAPS,
        compute=lambda *models: [
            collapse(each.replace(temperature=40), "fertilization", 20, 1) for each in models
        ],
        expected=_by_ratio("F needed", (7.68, 8.61, 12.76), relative=0.02),
    ),
    _limit(
        LIMITS[0],
        1.502,
        5.213,
        "Our least is at 2 °C. At 0 and 1 °C no K keeps the beetles for 10,000 years.",
    ),
    _limit(LIMITS[1], 3.657, 20.39),
    _limit(LIMITS[2], 10.09, 92.06),
    _row(
        where="Fig. 4",
        claim="The temperature at which that K is largest",
        against=Printed({f"°C, Z = {ratio}": "about 38" for ratio in RATIOS}),
        reason="Our 40 °C is only the end of the range: see the next row.",
        scenarios=LIMITS,
        compute=lambda *models: [
            float(np.nanargmax(largest_capacities(model))) for model in models
        ],
        expected=_by_ratio("°C", (36, 37, 40), absolute=1),
    ),
    _row(
        where="Fig. 4",
        claim="Beyond that temperature, the largest K falls again",
        against=Stated("a peak before 40 °C, at every size ratio", lambda *kept: max(kept) < 1),
        reason="At a size ratio of 100 ours only levels off, at the height that the paper prints.",
        scenarios=LIMITS,
        compute=lambda *models: [
            largest_capacities(model)[-1] / np.nanmax(largest_capacities(model)) for model in models
        ],
        expected=_by_ratio("share kept at 40 °C", (0.895, 0.941, 1), absolute=0.01),
    ),
    _row(
        where="Text",
        claim="Maximum ingestion peaks with temperature",
        against=Printed({"peak (°C)": "about 30"}),
        reason="Ours rests on coefficients that we have at second hand.",
        scenarios=(RATES,),
        compute=lambda model: highest(
            lambda degrees: _rate(model, _INGESTION, temperature=degrees), np.arange(41.0)
        )[:1],
        expected=(Expected("peak (°C)", 33.5, absolute=0.2),),
    ),
    _row(
        where="Text",
        claim="In the heat, metabolism outruns ingestion even amid plentiful prey",
        against=Stated("it spends more than it can take in", lambda earnings: earnings < 1),
        reason=(
            "With the paper's values a well-fed snail takes in over seven times what it burns, "
            "even at 40 °C. It starves because its food has become scarce."
        ),
        scenarios=(RATES,),
        compute=lambda model: [
            model.assimilation * _rate(model, _INGESTION, _METABOLISM, temperature=40)
        ],
        expected=(Expected("e·y/x at 40 °C", 0.85 * 8.65, relative=0.005),),
    ),
)
