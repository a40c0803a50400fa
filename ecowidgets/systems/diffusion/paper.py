"""Zhang (2017), chapter 2: duckweed moved between five containers.

We had the dissertation's text and captions, not its plots.
"""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from ecowidgets.analysis.peaks import highest
from ecowidgets.core.scenario import Scenario
from ecowidgets.ledger.agreement import (
    Derived,
    Ours,
    Printed,
    Stated,
    Unchecked,
    close,
    falling,
    rising,
)
from ecowidgets.ledger.result import Expected, Result, each_within
from ecowidgets.systems.diffusion.model import ContinuousDiffusion, PatchDiffusion, PulsedDiffusion
from ecowidgets.systems.diffusion.sensitivity import FACTORS, PERCENTS, Factor, changed, peak

# Neither day is printed. With our start of 0.1 g, each puts the best transfer near the reported
# one: the first with a transfer every four days, and the second with one every day. Only the
# second also lifts the peak above the summed capacities, as the paper reports.
HARVEST_DAY, CALIBRATED_DAY = 32, 60

_HARVEST = {"view": "harvest", "harvest_day": HARVEST_DAY, "duration": 60}
_CALIBRATED = _HARVEST | {"harvest_day": CALIBRATED_DAY, "duration": 100}
_CLOSE_UP = {"time_zoom": 4}  # near enough to see each transfer
_FITTED, _DAILY = PulsedDiffusion(), PulsedDiffusion(interval=1)
_GRADIENT = PulsedDiffusion(
    growth=(0.011, 0.033, 0.077, 0.11, 0.275),
    capacity=(0.135, 0.405, 0.945, 1.35, 3.37),
    transfer=0.2,
)

RING = Scenario("Movement raises the total in a ring (Eq. 2.1)", PatchDiffusion())
LINE = Scenario("Movement raises the total in a line (Eq. 2.1)", PatchDiffusion(boundary="line"))
STRIP = Scenario("Movement raises the total in a strip (Eq. 2.6)", ContinuousDiffusion())
UNMOVED = Scenario("Without transfers, capacities add up (Fig. 2.3)", _FITTED.replace(transfer=0))
HARVESTED = Scenario(f"On day {HARVEST_DAY} a small share is best (Fig. 2.3)", _FITTED, _HARVEST)
CALIBRATED = Scenario("Daily transfers of 7% are best (Fig. 2.3, calibrated)", _DAILY, _CALIBRATED)
SETTLED = Scenario("At equilibrium a larger share is best (Fig. 2.3)", _FITTED, _CLOSE_UP)
CONVERGING = Scenario(
    "Transfers even out the patches (Fig. 2.4)",
    _FITTED.replace(transfer=0.25),
    _CLOSE_UP | {"diagram": "each_patch"},
)
TREATMENTS = tuple(
    Scenario(f"{title} (Fig. 2.2)", model, {"duration": 100})
    for title, model in {
        "Unequal patches gain from transfers": _GRADIENT,
        "Unequal patches kept apart gain nothing": _GRADIENT.replace(transfer=0),
        "Equal patches gain nothing from transfers": _GRADIENT.replace(growth=0.1, capacity=1.242),
    }.items()
)
PEAK_TOTAL, PEAK_MOVEMENT, PEAK_SHARPNESS = (
    Scenario(title, _DAILY, _CALIBRATED | {"diagram": diagram})
    for title, diagram in {
        "Richer patches raise the peak (Fig. 2.5a)": "peak_total",
        "Faster growth favours a larger share (Fig. 2.5b)": "peak_movement",
        "A larger gradient sharpens the peak (Fig. 2.5c)": "peak_sharpness",
    }.items()
)
RAISED = (
    Scenario("10% faster growth raises the peak (Fig. 2.5)", changed(_DAILY, "r", 10), _CALIBRATED),
    Scenario("10% more capacity raises the peak (Fig. 2.5)", changed(_DAILY, "K", 10), _CALIBRATED),
    Scenario(
        "A 10% larger gradient raises the peak (Fig. 2.5)", changed(_DAILY, "S", 10), _CALIBRATED
    ),
)


def total(model: PatchDiffusion | PulsedDiffusion | ContinuousDiffusion, day: float = 0) -> float:
    """Total biomass on a day or, if none is given, at equilibrium."""
    return float(model.simulate(times=[day])["total"][-1] if day else model.equilibrium()["total"])


@cache
def best_transfer(model: PulsedDiffusion, day: float = 0) -> tuple[float, float]:
    """The share transferred that gives the largest total, and that total."""
    return highest(lambda share: total(model.replace(transfer=share), day), np.linspace(0, 1, 21))


def best_diffusion(model: PatchDiffusion | ContinuousDiffusion) -> tuple[float, float]:
    """The diffusion rate that gives the largest equilibrium total, and that total."""
    return highest(lambda rate: total(model.replace(diffusion=rate)), np.geomspace(1e-4, 100, 25))


def _measured_slope(model: PatchDiffusion | ContinuousDiffusion, nudge: float = 1e-9) -> float:
    return (total(model.replace(diffusion=nudge)) - model.total_capacity) / nudge


def _criterion(ring: PatchDiffusion) -> list[float]:
    random = np.random.default_rng(2017)
    agreeing = 0
    for patches in random.integers(2, 9, size=2000):
        model = ring.replace(
            growth=random.uniform(0.001, 0.5, patches), capacity=random.uniform(0.1, 10, patches)
        )
        agreeing += model.slow_movement_helps() == (_measured_slope(model) > 0)
    return [agreeing, ring.initial_slope()]


def _above(ours: float, other: float) -> bool:
    return ours > other and not close(ours, other)


def _spread(model: PulsedDiffusion) -> float:
    """The fullest patch less the emptiest."""
    return float(np.ptp(model.equilibrium()["biomass"]))


def _each(measure: Callable[[PulsedDiffusion], float]) -> Callable[..., list[float]]:
    return lambda *models: [measure(model) for model in models]


# The points of one panel of Fig. 2.5. Its three lines share the first.
_POINTS: dict[str, tuple[Factor, int]] = {"unchanged": ("r", 0)}
_POINTS |= {
    f"{factor} {percent:+}%".replace("-", "−"): (factor, percent)
    for factor in FACTORS
    for percent in PERCENTS
    if percent
}


def _panel(measure: str) -> Callable[[PulsedDiffusion], list[float]]:
    start = _DAILY.states["biomass"].initial
    return lambda model: [
        getattr(peak(changed(model, *point), CALIBRATED_DAY, start), measure)
        for point in _POINTS.values()
    ]


def _pattern(test: Callable[..., bool]) -> Callable[..., bool]:
    """`test` takes the lines for r, K and S, each from −20% to +20%."""
    return lambda unchanged, *rest: test(*np.insert(np.reshape(rest, (3, 4)), 2, unchanged, axis=1))


def _points(*values: float) -> tuple[Expected, ...]:
    return each_within(0.002, dict(zip(_POINTS, values, strict=True)))


_row = partial(Result, from_paper=("growth", "capacity", "transfer"))
# These rows try every rate of diffusion, or the slowest, so our default rate plays no part.
_steady = partial(Result, unused=("diffusion",))
_FITTED_TO_PEAK = ("harvest day", "starting biomass")
# The interval is not the paper's. It is named so that it counts as calibrated, and not as invented.
_daily = partial(Result, from_paper=("interval",), calibrated=(*_FITTED_TO_PEAK, "daily transfers"))
_sensitivity = partial(
    _daily, calibrated=(*_FITTED_TO_PEAK, "daily transfers", "the direction of a change in S")
)

RESULTS = (
    _steady(
        where="Eq. 2.1",
        claim="The total rises with diffusion, then returns to the summed capacities",
        against=Stated(
            "above them at moderate rates, and equal at high ones",
            lambda still, _rate, peak, mixed: _above(peak, still) and close(mixed, still),
        ),
        scenarios=(RING,),
        compute=lambda ring: [
            ring.total_capacity,
            *best_diffusion(ring),
            total(ring.replace(diffusion=1e5)),
        ],
        expected=(
            Expected("summed capacities (g)", 9.2, relative=0.001),
            Expected("best D", 0.0967, relative=0.02),
            Expected("peak (g)", 10.767, relative=0.001),
            Expected("very fast mixing (g)", 9.2, relative=0.001),
        ),
    ),
    _steady(
        where="Eq. 2.1",
        claim="The same along a line, where the paper has only a ring",
        against=Ours(),
        scenarios=(LINE,),
        compute=lambda line: [*best_diffusion(line), line.initial_slope()],
        expected=(
            Expected("best D", 0.353, relative=0.02),
            Expected("peak (g)", 10.788, relative=0.001),
            Expected("slope", 45.94, relative=0.001),
        ),
    ),
    _steady(
        where="Eq. 2.4",
        claim="A criterion tells whether slow movement raises the total",
        against=Stated("it does so whenever the sum is positive", lambda right, _: right == 2000),
        reason="Appendix equation A2.7 prints this slope with the opposite sign; eq. 2.4 is right.",
        invented=("the random rings",),
        scenarios=(RING,),
        compute=_criterion,
        expected=(
            Expected("right, of 2000 random rings", 2000),
            Expected("slope on the paper's ring", 384.76, relative=0.001),
        ),
    ),
    _steady(
        where="Eq. 2.6",
        claim="The same holds in continuous space",
        against=Stated(
            "the total rises at first if the criterion is met",
            lambda slope, still, _rate, peak: slope > 0 and _above(peak, still),
        ),
        scenarios=(STRIP,),
        compute=lambda strip: [strip.initial_slope(), strip.total_capacity, *best_diffusion(strip)],
        expected=(
            Expected("slope by the criterion", 464.45, relative=0.002),
            Expected("without movement (g)", 2.6, relative=0.002),
            Expected("best D", 0.00902, relative=0.02),
            Expected("peak (g)", 2.852, relative=0.002),
        ),
    ),
    _row(
        where="Fig. 2.2",
        claim="A mixed gradient ends above both controls",
        against=Stated(
            "it ends higher, and they end level",
            lambda mixed, unmixed, uniform: _above(mixed, unmixed) and close(unmixed, uniform),
        ),
        scenarios=TREATMENTS,
        compute=_each(total),
        expected=(
            Expected("mixed (g)", 7.040, relative=0.001),
            Expected("unmixed (g)", 6.205, relative=0.001),
            Expected("uniform (g)", 6.210, relative=0.001),
        ),
    ),
    _row(
        where="Fig. 2.2",
        claim="The two controls grow along one curve",
        against=Stated("one curve for both", close),
        invented=("starting biomass",),
        reason="They share only their end point.",
        scenarios=TREATMENTS[1:],
        compute=_each(lambda model: total(model, 20)),
        expected=(
            Expected("unmixed, day 20 (g)", 4.14, absolute=0.005),
            Expected("uniform, day 20 (g)", 2.44, absolute=0.005),
        ),
    ),
    _row(
        where="Fig. 2.3",
        claim="Without movement the total is the sum of the capacities",
        against=Derived("adding its capacities", lambda model: {"total (g)": sum(model.capacity)}),
        invented=("starting biomass",),
        scenarios=(UNMOVED,),
        compute=lambda model: [total(model, 5000)],
        expected=(Expected("total (g)", 9.2, absolute=1e-6),),
    ),
    _daily(
        where="Fig. 2.3",
        claim=f"Best share to transfer, with daily transfers to day {CALIBRATED_DAY}",
        against=Printed({"best M": "about 0.07"}),
        reason=(
            "The text says every four days, and gives no start or harvest day. We chose all three "
            "to match, as a guess at what the author's program did."
        ),
        scenarios=(CALIBRATED,),
        compute=lambda model: best_transfer(model, CALIBRATED_DAY)[:1],
        expected=(Expected("best M", 0.0734, absolute=0.001),),
    ),
    _daily(
        where="Fig. 2.3, chapter 6",
        claim="That peak is above the summed capacities",
        against=Stated("above them", _above),
        scenarios=(CALIBRATED,),
        compute=lambda model: [best_transfer(model, CALIBRATED_DAY)[1], model.total_capacity],
        expected=each_within(0.001, {"peak (g)": 9.734, "summed capacities (g)": 9.2}),
    ),
    _row(
        where="Fig. 2.3",
        claim=f"With transfers every four days, a harvest on day {HARVEST_DAY} peaks near 0.07",
        against=Ours(),
        calibrated=_FITTED_TO_PEAK,
        reason="This peak is far below the summed capacities, so it is not the paper's.",
        scenarios=(HARVESTED,),
        compute=lambda model: [
            *best_transfer(model, HARVEST_DAY),
            total(model.replace(transfer=0), HARVEST_DAY),
        ],
        expected=(
            Expected("best M", 0.064, absolute=0.003),
            Expected("peak (g)", 5.514, relative=0.001),
            Expected("no transfers (g)", 5.399, relative=0.001),
        ),
    ),
    _row(
        where="Fig. 2.3",
        claim="Best share to transfer, at equilibrium",
        against=Printed({"best M": "about 0.07"}),
        reason=(
            "With the printed values and a transfer every four days, the equilibrium total rises "
            "across the whole figure."
        ),
        scenarios=(SETTLED,),
        compute=lambda model: [*best_transfer(model), total(model)],
        expected=(
            Expected("best M", 0.310, absolute=0.003),
            Expected("peak (g)", 10.715, relative=0.001),
            Expected("at M = 0.06 (g)", 10.115, relative=0.001),
        ),
    ),
    _row(
        where="Fig. 2.4",
        claim="The patches converge as more is transferred",
        against=Stated("they draw together", falling),
        reason="Ours are the fullest patch less the emptiest, at equilibrium after a transfer.",
        scenarios=(CONVERGING,),
        compute=lambda model: [_spread(model.replace(transfer=share)) for share in (0, 0.06, 0.25)],
        expected=each_within(
            0.001, {"M = 0 (g)": 4.8, "M = 0.06 (g)": 3.768, "M = 0.25 (g)": 2.384}
        ),
    ),
    _sensitivity(
        where="Fig. 2.5a",
        claim="The peak total, as growth r, capacity K or gradient S goes from −20% to +20%",
        against=Stated(
            "it rises with all three", _pattern(lambda *lines: all(rising(*each) for each in lines))
        ),
        reason="We take a larger S to be steeper. The text's recipe makes it flatter.",
        scenarios=(PEAK_TOTAL,),
        compute=_panel("total"),
        expected=_points(
            *(9.734, 8.473, 9.205, 10.098, 10.338, 7.915, 8.830, 10.627, 11.509),
            *(7.566, 8.661, 10.772, 11.771),
        ),
    ),
    _sensitivity(
        where="Fig. 2.5b",
        claim="The best share to transfer, likewise",
        against=Stated(
            "it falls with r, and rises with K and S",
            _pattern(lambda r, k, s: r[0] > r[-1] and k[0] < k[-1] and s[0] < s[-1]),
        ),
        reason="Ours rises with r and S, and falls with K. The text seems to swap r and K.",
        scenarios=(PEAK_MOVEMENT,),
        compute=_panel("movement"),
        expected=_points(
            *(0.0734, 0.0452, 0.0596, 0.0865, 0.0988, 0.0764, 0.0748, 0.0720, 0.0708),
            *(0.0508, 0.0623, 0.0842, 0.0946),
        ),
    ),
    _sensitivity(
        where="Fig. 2.5c",
        claim="The peak divided by the total without transfers, likewise",
        against=Stated(
            "r has no effect, and it rises with K and S",
            _pattern(lambda r, k, s: k[0] < k[-1] and s[0] < s[-1] and np.ptp(r) < np.ptp(k)),
        ),
        reason=(
            "We take “no effect” to mean less effect than K has. Ours rises with K and S, and "
            "hardly changes with a higher r. But it falls with a lower r, by more than K moves it."
        ),
        scenarios=(PEAK_SHARPNESS,),
        compute=_panel("sharpness"),
        expected=_points(
            *(1.2693, 1.2075, 1.2492, 1.2743, 1.2704, 1.2528, 1.2616, 1.2762, 1.2824),
            *(1.1801, 1.2295, 1.2994, 1.3210),
        ),
    ),
    _row(
        where="Fig. 2.6",
        claim="With 20% transfers, the real gradient gave more duckweed than uniform containers",
        against=Unchecked("stated", "significantly more (P < 0.05), with three replicates of each"),
        reason="The weights are given only in a plot, which we do not have. We show none.",
    ),
    _row(
        where="Fig. 2.7",
        claim="The real duckweed weighed more with transfers than without, and most with 6%",
        against=Unchecked("stated", "6%, 10% and 20% all beat 0%, and 6% was the heaviest"),
        reason="The weights are given only in a plot, which we do not have. We show none.",
    ),
)
