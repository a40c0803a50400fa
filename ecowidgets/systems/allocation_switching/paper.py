"""Getz & Owen-Smith (2011): quantity, quality and allocation.

We compare with the numbers in its text, tables and captions. Its "~" is written as "about".
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from typing import Any

import numpy as np

from ecowidgets.analysis.peaks import highest
from ecowidgets.core.scenario import Scenario
from ecowidgets.ledger.agreement import Ours, Printed, Stated, falling, rising
from ecowidgets.ledger.result import Expected, Result, each_within
from ecowidgets.systems.allocation_switching.model import (
    Allocating,
    QuantityQuality,
    QuantityQualityConstantResource,
    QuantityQualityFull,
)

# How Table 3's two labels stand among the periods.
STEADY, EXTINCT = 0.0, -1.0
_OUTCOMES = {"equilibrium": STEADY, "extinction": EXTINCT}

PLAIN = QuantityQuality()
SEASONAL = PLAIN.replace(quality_seasonality=0.45, capacity_seasonality=0.45)
SWITCHING = SEASONAL.replace(max_extraction=7, switch_threshold=4000)
CULTURE = QuantityQualityConstantResource(
    senescence=0.001,
    metabolic_rate=0.01,
    metabolic_bias=0.6,
    switching_cost=1,
    switch_threshold=1000,
    allocation_below=0.07,
    allocation_above=0.85,
)
INOCULUM = {"consumer": 100, "quality": 0.05}
OPTIMUM = Scenario("One share gives the largest herd (Fig. 1)", PLAIN)
LAG = Scenario("Bacteria lag before they boom (Fig. 5)", CULTURE, {"analysis": "quality"}, INOCULUM)


def period(model: Allocating) -> float:
    rhythm = model.rhythm()
    return {"extinct": EXTINCT, "cycle": rhythm.years}.get(rhythm.kind, STEADY)


def ranging(model: Allocating, reach: float) -> Any:
    """With the two shares this far to either side of a half."""
    return model.replace(allocation_below=0.5 + reach, allocation_above=0.5 - reach)


@lru_cache(maxsize=512)
def millennium(model: Allocating) -> tuple[float, float, bool]:
    """The consumer's mean and standard deviation over 12,000 months, and whether it died out."""
    run = model.simulate(times=np.arange(12_001))
    return float(run["consumer"].mean()), float(run["consumer"].std()), bool(run.extinctions)


def largest(model: Allocating) -> float:
    return float(max(each["consumer"] for each in model.equilibria()))


def _first(model: Allocating, name: str, holds: Any, low: float, high: float, steps: int) -> float:
    """Where something that is false at `low` and true at `high` changes."""
    for _ in range(steps):
        middle = (low + high) / 2
        low, high = (low, middle) if holds(model.replace(**{name: middle})) else (middle, high)
    return (low + high) / 2


_row = partial(
    Result,
    from_paper=(
        *("resource_growth", "quality_response", "max_extraction"),
        *("quality_seasonality", "capacity_seasonality"),
        *("switch_threshold", "allocation_below", "allocation_above", "switching_cost"),
        *("senescence", "metabolic_rate", "metabolic_bias", *INOCULUM),
    ),
)


def _periods(values: Mapping[str, float], relative: float) -> tuple[Expected, ...]:
    words = {value: word for word, value in _OUTCOMES.items()}
    return tuple(
        Expected(label, value, relative=relative * (value > 0), words=words)
        for label, value in values.items()
    )


def _table(
    where: str,
    case: str,
    title: str,
    model: Allocating,
    name: str,
    rows: Mapping[float, tuple[str, float]],
) -> Result:
    """For each value of a parameter, `rows` has the printed period and ours."""
    parameter = model.parameters[name]
    labelled = {f"{parameter.symbol} = {value}": row for value, row in rows.items()}
    # An irregular run in seasons shifts by a few percent with the solver's step.
    leeway = 0.04 if model.values["capacity_seasonality"] else 0.01
    return _row(
        where=where,
        claim=f"Period in years against {parameter.label.lower()} ({case})",
        against=Printed({label: text for label, (text, _) in labelled.items()}, _OUTCOMES),
        reason="We count it as extinction if either population falls below 1.",
        scenarios=(Scenario(f"{title} ({where})", model, {"analysis": "periods", "along": name}),),
        compute=lambda model: [period(model.replace(**{name: value})) for value in rows],
        expected=_periods({label: ours for label, (_, ours) in labelled.items()}, leeway),
    )


def _statistics(model: Allocating, runs: int) -> list[float]:
    """The mean over runs that start a hair apart, since one chaotic run turns on rounding."""
    found = []
    for run in range(runs):
        start = {"consumer": 10_000 * (1 + 1e-9 * run)}
        late = model.simulate(times=np.linspace(960, 1200, 4801), initial=start)["consumer"]
        found.append([late.min(), late.max(), late.mean(), late.std()])
    return list(np.mean(found, axis=0))


def _panel(
    letter: str,
    title: str,
    model: Allocating,
    printed: Sequence[int],
    ours: Sequence[float],
    leeway: float = 0.01,
    reason: str = "",
    runs: int = 1,
) -> Result:
    """A panel of Fig. 3."""
    labels = ("least", "most", "mean", "deviation")
    # The view opens on years 80 to 100, which the printed numbers describe.
    settings = {"duration": 1200, "time_zoom": 5, "analysis": "share_over_time"}
    return _row(
        where=f"Fig. 3{letter}",
        claim="The least, most, mean and deviation of the consumer in years 80 to 100",
        against=Printed({label: f"{n:,}" for label, n in zip(labels, printed, strict=True)}),
        reason=reason,
        scenarios=(Scenario(f"{title} (Fig. 3{letter})", model, settings),),
        compute=lambda model: _statistics(model, runs),
        expected=tuple(
            Expected(label, value, relative=leeway, absolute=0.001)
            for label, value in zip(labels, ours, strict=True)
        ),
    )


def _rise(model: Allocating) -> list[float]:
    """The paper compares with most other ranges, which we take to be their median."""
    others = [millennium(ranging(model, step / 20))[0] for step in range(11) if step != 7]
    mean, deviation, _ = millennium(model)
    return [100 * (mean / float(np.median(others)) - 1), deviation]


def _partial_calm(model: Allocating) -> list[float]:
    """The deviation as a percentage of the mean: with no range, and with the widest three."""
    runs = (millennium(ranging(model, reach)) for reach in (0, 0.4, 0.45, 0.5))
    return [100 * deviation / mean for mean, deviation, _ in runs]


def _along_threshold(model: Allocating) -> list[float]:
    runs = [millennium(model.replace(switch_threshold=level)) for level in (5000, 16_000, 32_000)]
    return [run[statistic] for statistic in (0, 1) for run in runs]


def _outgrown(*values: float) -> bool:
    means, deviations = values[:3], values[3:]
    return rising(*means) and deviations[-1] - deviations[0] > 2 * (means[-1] - means[0])


def _best_cost(model: Allocating) -> list[float]:
    def mean(cost: float) -> float:
        return millennium(model.replace(switching_cost=round(cost, 2)))[0]

    rough = max(np.arange(1.5, 3.3, 0.25).tolist(), key=mean)
    best = max((rough + 0.01 * step for step in (-8, -4, -2, -1, 0, 1, 2, 4, 8)), key=mean)
    return [best, mean(best), mean(2.46)]


def _lag(model: Allocating) -> list[float]:
    run = model.simulate(times=np.linspace(0, 600, 6001), initial=INOCULUM)
    culture, quality = run["consumer"], run["quality"]
    return [run.time[np.argmax(culture > 1000)], quality.max(), culture.max(), quality[-1]]


def _slowest_return(model: Allocating) -> float:
    """The largest real part of an eigenvalue at the living equilibrium, at any allocation."""
    rests = (model.replace(allocation=u).equilibria()[-1] for u in np.linspace(0.2, 0.9, 8))
    return max(float(rest.eigenvalues.real.max()) for rest in rests)


def _rest(model: Allocating, *names: str) -> list[float]:
    [rest] = [each for each in model.equilibria() if each.stable]
    return [rest[name] for name in names]


_FIG_2 = tuple(
    Scenario(title, model, {"analysis": "spectrum", "time_zoom": zoom})
    for title, model, zoom in (
        ("Without seasons the herd settles (Fig. 2A)", PLAIN, 1),
        (
            "Seasonal quality makes a yearly ripple (Fig. 2B)",
            PLAIN.replace(quality_seasonality=0.45),
            8,
        ),
        (
            "Seasonal supply makes a slow cycle (Fig. 2C)",
            PLAIN.replace(capacity_seasonality=0.45),
            3,
        ),
        ("Seasonal supply and quality make a slow cycle (Fig. 2D)", SEASONAL, 3),
        ("Fast feeders cycle without seasons (Fig. 2E)", PLAIN.replace(max_extraction=5.5), 2),
        ("Seasons shorten fast feeders' cycle (Fig. 2F)", SEASONAL.replace(max_extraction=5.5), 3),
    )
)
BY_RANGE = Scenario(
    "A wide switch steadies the herd (Fig. 4A)",
    ranging(SWITCHING, 0.35),
    {"analysis": "by_range", "time_zoom": 3},
)
_SLOW = SEASONAL.replace(resource_growth=0.3)
_INFERRED = ("switching threshold", "preferred share")

RESULTS = (
    _row(
        where="Fig. 1",
        claim="The largest equilibrium, and the allocation that gives it",
        against=Printed({"allocation": "0.704", "consumer": "28,638", "by eq. 15": "0.704124"}),
        scenarios=(OPTIMUM,),
        compute=lambda model: [
            *highest(lambda u: largest(model.replace(allocation=u)), np.linspace(0.5, 1, 6)),
            model.best_allocation(),
        ],
        expected=(
            Expected("allocation", 0.704, absolute=0.001),
            Expected("consumer", 28_637.4, relative=0.0001),
            Expected("by eq. 15", 0.704124, absolute=1e-6),
        ),
    ),
    _row(
        where="Fig. 1",
        claim="The least allocation at which the consumer persists",
        against=Printed({"allocation": "0.11"}),
        reason="Below 0.142 it declines slowly. A run of 40 years would put the limit at 0.11.",
        scenarios=(OPTIMUM,),
        compute=lambda model: [_first(model, "allocation", largest, 0, 0.5, 14)],
        expected=(Expected("allocation", 0.142, absolute=0.001),),
    ),
    _row(
        where="Fig. 2A–D",
        claim="Period in years: no seasons, seasonal quality, seasonal supply, both",
        against=Printed({"A": "equilibrium", "C": "about 5", "D": "5"}, _OUTCOMES),
        scenarios=_FIG_2[:4],
        compute=lambda *models: [*map(period, models), *_rest(models[0], *models[0].states)],
        expected=(
            *_periods({"A": STEADY, "B": 1, "C": 4.81, "D": 4.9}, 0.02),
            *each_within(
                0.0002, {"consumer in A": 26_513, "its quality": 0.4392, "resource": 197_833}
            ),
        ),
    ),
    _row(
        where="Fig. 2E, F",
        claim="Period in years with faster feeding: no seasons, and seasons",
        against=Printed({"E": "8", "F": "5"}),
        reason="Ours is the settled cycle. Our first two peaks in panel E are 8.2 years apart.",
        scenarios=_FIG_2[4:],
        compute=lambda *models: list(map(period, models)),
        expected=_periods({"E": 8.79, "F": 5.0}, 0.02),
    ),
    _table(
        "Table 3A",
        "no seasons",
        "Slow grass brings cycles without seasons",
        PLAIN,
        "resource_growth",
        {
            0.5: ("equilibrium", STEADY),
            0.49: ("equilibrium", STEADY),
            0.48: ("about 18", 17.9),
            0.47: ("about 11", 11.21),
            0.45: ("about 9", 8.78),
            0.4: ("about 8", 7.87),
            0.35: ("about 8", 8.25),
            0.3: ("about 9", 9.23),
            0.25: ("about 10", 10.86),
            0.21: ("about 12", 12.88),
            0.2: ("extinction", EXTINCT),
            0.19: ("extinction", EXTINCT),
            0.18: ("extinction", EXTINCT),
        },
    ),
    _table(
        "Table 3A",
        "in seasons",
        "Slow grass lengthens cycles in seasons",
        SEASONAL,
        "resource_growth",
        {
            0.5: ("about 4.8", 4.9),
            0.49: ("about 4.9", 5.0),
            0.48: ("about 4.9", 5.0),
            0.47: ("about 5.0", 5.0),
            0.45: ("about 5.1", 5.09),
            0.4: ("about 5.7", 5.8),
            0.35: ("about 6.2", 6.34),
            0.3: ("about 7.2", 7.19),
            0.25: ("about 8.3", 8.42),
            0.21: ("about 10", 9.88),
            0.2: ("about 10", 10.17),
            0.19: ("about 11", 11.01),
            0.18: ("extinction", EXTINCT),
        },
    ),
    _table(
        "Table 3B",
        "fast grass",
        "Quick repair lengthens the cycles",
        SEASONAL,
        "quality_response",
        {
            0: ("extinction", EXTINCT),
            0.02: ("1", 1),
            0.03: ("1", 1),
            0.05: ("1", 1),
            0.06: ("about 4.3", 4.27),
            0.08: ("about 4.7", 4.62),
            0.1: ("about 5.0", 4.9),
            0.15: ("about 5.1", 5.0),
            0.25: ("about 5.4", 5.71),
            0.5: ("about 6.0", 6.0),
            1: ("about 6.8", 6.51),
            10: ("about 7.2", 7.0),
        },
    ),
    _table(
        "Table 3B",
        "slow grass",
        "Quick repair is fatal on slow grass",
        _SLOW,
        "quality_response",
        {
            0: ("extinction", EXTINCT),
            0.02: ("1", 1),
            0.03: ("about 5.6", 5.64),
            0.05: ("about 6.3", 6.48),
            0.06: ("about 6.7", 6.66),
            0.08: ("about 6.9", 7.0),
            0.1: ("about 7.1", 7.19),
            0.15: ("about 7.9", 7.96),
            0.25: ("about 8.7", 8.64),
            0.5: ("about 9.5", 9.26),
            1: ("extinction", EXTINCT),
            10: ("extinction", EXTINCT),
        },
    ),
    _row(
        where="Table 3B",
        claim="The least repair of condition that brings extinction within 100 years",
        against=Printed({"response": "0.77"}),
        calibrated=("the length of the run",),
        reason="The paper gives no length of run. In ours it is the resource that falls below 1.",
        scenarios=(
            Scenario(
                "The grass is grazed to extinction (Table 3B)",
                _SLOW.replace(quality_response=0.77),
                {"log_axis": True, "duration": 1200, "analysis": "phase", "versus": "resource"},
            ),
        ),
        compute=lambda model: [
            _first(model, "quality_response", lambda m: m.simulate(1200).extinctions, 0.5, 1, 8)
        ],
        expected=(Expected("response", 0.769, absolute=0.005),),
    ),
    _panel(
        "A",
        "A threshold of 29,300 allows crashes",
        SWITCHING.replace(switch_threshold=29_300),
        (410, 29_292, 5486, 7541),
        (414, 29_300, 6484, 7442),
        reason="The printed mean may be a misprint for 6,486.",
    ),
    _panel(
        "B",
        "A threshold of 15,000 allows crashes",
        SWITCHING.replace(switch_threshold=15_000),
        (295, 15_054, 5035, 4990),
        (294, 15_000, 5055, 4991),
    ),
    _panel(
        "C",
        "A threshold of 7,000 gives irregular crashes",
        SWITCHING.replace(switch_threshold=7000),
        (384, 7049, 3881, 2520),
        (425, 7000, 3790, 2522),
        0.04,
        "This run is chaotic, so ours are means of 30 runs. The paper's is a single one, and "
        "single runs differ among themselves by more than this.",
        runs=30,
    ),
    _panel(
        "D",
        "A threshold of 4,000 stops the crashes",
        SWITCHING,
        (3997, 4038, 4009, 11),
        (4000, 4000, 4000, 0),
        reason=(
            "The printed deviation looks like a solver's chatter: a hard switch in fixed steps of "
            "0.02 month gives 10. Ours has none."
        ),
    ),
    _panel(
        "E",
        "A narrower switch leaves a ripple",
        ranging(SWITCHING, 0.4),
        (3998, 4578, 4225, 214),
        (4000, 4560, 4217, 213),
    ),
    _panel(
        "F",
        "Too narrow a switch allows crashes",
        ranging(SWITCHING, 0.2),
        (614, 9655, 4076, 2719),
        (576, 10_217, 3876, 2845),
        reason="With a hard switch in fixed steps, these two shift by about as much with the step.",
    ),
    _row(
        where="Fig. 4A",
        claim="At a range of 0.35 the mean is higher than at most other ranges",
        against=Printed({"rise (%)": "about 20"}),
        scenarios=(BY_RANGE,),
        compute=_rise,
        reason="Ours is against the median of ten other ranges, from 0 to 0.5.",
        expected=(
            Expected("rise (%)", 24.5, absolute=2),  # some of the other runs are chaotic
            Expected("deviation", 686, relative=0.02),
        ),
    ),
    _row(
        where="Fig. 4A",
        claim="A wider range steadies the consumer",
        against=Stated("the deviation falls over most of the range", falling),
        scenarios=(BY_RANGE,),
        compute=lambda model: [millennium(ranging(model, step / 10))[1] for step in range(1, 6)],
        expected=each_within(
            0.1,  # the run at 0.3 is chaotic
            {"at 0.1": 4587, "0.2": 2879, "0.3": 1750, "0.4": 255, "0.5": 87},
        ),
    ),
    _row(
        where="Fig. 4B",
        claim="With a threshold of 6,000, even the widest ranges steady it only in part",
        against=Stated(
            "the deviation falls, but is still high at ranges of 0.4 to 0.5",
            lambda none, *widest: min(widest) > 25 and max(widest) < none,
        ),
        reason=(
            "We take “high” to mean over a quarter of the mean. The threshold is the text's "
            "example, since the caption gives none."
        ),
        scenarios=(
            Scenario(
                "At a threshold of 6,000 swings remain (Fig. 4B)",
                SWITCHING.replace(switch_threshold=6000),
                {"analysis": "by_range", "time_zoom": 3},
            ),
        ),
        compute=_partial_calm,
        expected=each_within(
            0.1, {"deviation (% of the mean) at 0": 128, "0.4": 57, "0.45": 56, "0.5": 57}
        ),
    ),
    _row(
        where="Fig. 4C",
        claim="The threshold beyond which the deviation jumps",
        against=Printed({"threshold": "4,900"}),
        scenarios=(
            Scenario(
                "Crashes return past a safe threshold (Fig. 4C)",
                SWITCHING,
                {"analysis": "by_threshold", "time_zoom": 3},
            ),
        ),
        compute=lambda model: [
            _first(model, "switch_threshold", lambda m: millennium(m)[1] > 500, 4000, 6000, 6)
        ],
        expected=(Expected("threshold", 5047, relative=0.02),),
    ),
    _row(
        where="Fig. 4D",
        claim="Beyond that threshold, the deviation outgrows the mean",
        against=Stated("the mean rises, and the deviation rises much faster", _outgrown),
        invented=("range of the switch",),
        reason=(
            "We take “much faster” to mean over twice as fast. The text gives no range for this "
            "panel, so we take the 0.3 of panel F."
        ),
        scenarios=(
            Scenario(
                "Higher thresholds give wider swings (Fig. 4D)",
                ranging(SWITCHING, 0.3),
                {"analysis": "by_any_threshold", "time_zoom": 3},
            ),
        ),
        compute=_along_threshold,
        expected=each_within(
            0.05,
            {
                "mean at 5,000": 4079,
                "at 16,000": 4744,
                "at 32,000": 6157,
                "deviation at 5,000": 1919,
                "and at 16,000": 5343,
                "and at 32,000": 8183,
            },
        ),
    ),
    _row(
        where="Fig. 4E",
        claim="The cost of switching at which the consumer collapses",
        against=Printed({"cost": "3.4"}),
        calibrated=_INFERRED,
        reason="We take a threshold of 4,000, and a preferred share of 0.5. The text has 0.7.",
        scenarios=(
            Scenario(
                "Costly switching kills the herd (Fig. 4E)",
                SWITCHING,
                {"analysis": "by_cost", "time_zoom": 3},
            ),
        ),
        compute=lambda model: [
            _first(model, "switching_cost", lambda m: millennium(m)[2], 3, 4, 5)
        ],
        expected=(Expected("cost", 3.33, absolute=0.05),),
    ),
    _row(
        where="Fig. 4F",
        claim="With a range of 0.3, the cost that gives the highest mean",
        against=Printed({"cost": "2.46"}),
        calibrated=_INFERRED,
        reason="The peak is flat: at the printed cost, our mean is within 1% of its highest.",
        scenarios=(
            Scenario(
                "A moderate cost helps the herd (Fig. 4F)",
                ranging(SWITCHING, 0.3),
                {"analysis": "by_cost", "time_zoom": 3},
            ),
        ),
        compute=_best_cost,
        expected=(
            Expected("cost", 2.26, absolute=0.03),
            *each_within(0.002, {"mean": 5265, "mean at 2.46": 5225}),
        ),
    ),
    _row(
        where="Fig. 5",
        claim="A culture lags, bursts and levels off, and its quality then falls",
        against=Stated(
            "those phases, on a plot whose scale ends at 30,000",
            lambda lag, best, peak, last: lag > 0 and last < best and 1000 < peak <= 30_000,
        ),
        reason="The shape agrees, but our plateau is nine times the scale in the caption.",
        scenarios=(LAG,),
        compute=_lag,
        expected=each_within(
            0.02,
            {"passes 1,000 at": 81, "best quality": 0.85, "peak": 274_000, "last quality": 0.048},
        ),
    ),
    _row(
        where="Text",
        claim="On a constant resource there are no oscillations",
        against=Stated("none", lambda slowest, *_: slowest < 0),
        reason="None that last. At an allocation of 0.3 there is a heavily damped overshoot.",
        scenarios=(
            Scenario("On constant food the herd settles", QuantityQualityConstantResource()),
        ),
        compute=lambda model: [
            _slowest_return(model),
            *_rest(model, "consumer", "quality"),
            *np.array([model.replace(allocation=0.3).equilibria()[-1].eigenvalues[0]]).view(float),
        ],
        expected=(
            Expected("slowest return to equilibrium", -0.00997, relative=0.01),
            *each_within(0.0002, {"consumer": 43_925, "quality": 0.4392}),
            Expected("eigenvalue at 0.3, real", -0.054, absolute=0.0005),
            Expected("imaginary", 0.018, absolute=0.0005),
        ),
    ),
    _row(
        where="Eqs 17, 18",
        claim="The full model, in which the resource has a quality too",
        against=Ours(),
        reason="The paper gives the equations, but no values or results.",
        scenarios=(
            Scenario(
                "The grass divides its food too (ours)",
                QuantityQualityFull(),
                {"analysis": "quality"},
            ),
        ),
        compute=lambda model: [
            *_rest(model, *model.states),
            period(model.replace(max_extraction=7)),
            period(model.replace(nutrient_supply=4)),
        ],
        expected=(
            *each_within(
                0.0002,
                {"consumer": 27_826, "quality": 0.4392, "resource": 242_540, "its quality": 0.4604},
            ),
            *each_within(0.02, {"period at δ = 7": 6.5, "at ρ₀ = 4": 6.3}),
        ),
    ),
)
