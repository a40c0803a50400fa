"""Zhang (2017), chapter 3: carrying capacity with a consumable resource.

We had the text and captions, not the plots or the data. Poor wells are the odd ones.
"""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.core.scenario import Scenario
from ecowidgets.ledger.agreement import Derived, Ours, Printed, Stated, Unchecked, close
from ecowidgets.ledger.result import Expected, Result, each_within
from ecowidgets.systems.carrying_capacity import experiment
from ecowidgets.systems.carrying_capacity.model import ResourcePatches

_POOR_LOSSES = np.geomspace(1e-5, 0.05, 40)


def in_wells(
    model: ResourcePatches, name: str, value: float, rich: bool = False
) -> ResourcePatches:
    """With a parameter changed in the poor wells alone, or in the rich ones."""
    values = np.array(model.values[name])
    values[int(rich) :: 2] = value
    return model.replace(**{name: values})


def total(model: ResourcePatches, diffusion: float | None = None) -> float:
    if diffusion == np.inf:
        return model.well_mixed_total()
    return (model if diffusion is None else model.replace(diffusion=diffusion)).long_run().total


def births(model: ResourcePatches) -> tuple[Array, Array]:
    """Each well's level on its own, and its births per head there."""
    alone, half = (
        model.replace(diffusion=0, protocol="continuous").long_run(),
        model.half_saturation,
    )
    return alone.consumer, model.max_growth * (1 - half / (half + alone.nutrient))


def _crossing(
    model: ResourcePatches,
    name: str,
    gap: Callable[[ResourcePatches], float],
    low: float,
    high: float,
) -> float:
    """The value in the poor wells at which a gap between two totals closes."""
    from scipy.optimize import brentq

    return float(brentq(lambda value: gap(in_wells(model, name, value)), low, high, xtol=1e-12))


def _gain(diffusion: float) -> Callable[[ResourcePatches], float]:
    return lambda model: total(model, diffusion) - total(model, 0)


def _over_even(diffusion: float) -> Callable[[ResourcePatches], float]:
    return lambda model: total(model, diffusion) - total(model.evenly_supplied(), diffusion)


@cache
def _cases(model: ResourcePatches, name: str, diffusion: float) -> tuple[Array, Array]:
    """At each of the poor wells' losses: does movement help, and is the fuller well the faster?"""
    cases = []
    for value in _POOR_LOSSES:
        row = in_wells(model, name, value)
        (poor, rich), (slow, fast) = (each[:2] for each in births(row))
        cases.append((_gain(diffusion)(row) > 0, (rich - poor) * (fast - slow) > 0))
    helps, together = np.transpose(cases)
    return helps, together


def _agreements(model: ResourcePatches, name: str, diffusion: float) -> float:
    """The share of the cases in which the one answer gives the other."""
    return float(np.mean(np.equal(*_cases(model, name, diffusion))))


def _gains(row: ResourcePatches, chemostat: ResourcePatches) -> list[float]:
    """How many cases gain from movement, and in how many of those the fuller well is faster."""
    helps, together = np.hstack(
        [
            _cases(model, name, rate)
            for model, name in ((row, "crowding"), (chemostat, "mortality"))
            for rate in (0.001, 0.06, np.inf)
        ]
    )
    return [helps.sum(), (helps & together).sum()]


def _against_even(model: ResourcePatches, name: str) -> list[float]:
    """A mixed patchy row over a still, even one at best, whatever the poor wells lose; and each."""
    rows = [model, *(in_wells(model, name, value) for value in _POOR_LOSSES)]
    totals = [(total(row, np.inf), total(row.evenly_supplied(), 0)) for row in rows]
    return [max(patchy / even for patchy, even in totals), *totals[0]]


def _day_nine(model: ResourcePatches) -> list[float]:
    moving, still = (row.simulate(9)["total"][-1] for row in (model, model.replace(diffusion=0)))
    return [moving, 100 * (moving / still - 1)]


def _by_dose(first: int, second: int) -> Callable[[ResourcePatches], list[float]]:
    """By what percentage one treatment is ahead of another on the last day, at each dose."""

    def ahead(model: ResourcePatches) -> list[float]:
        each_dose = (
            experiment.totals(model, dose, experiment.DAYS, YEAST.initial)
            for dose in experiment.PRINTED_LINES
        )
        return [100 * (totals[first] / totals[second] - 1) for totals in each_dose]

    return ahead


def _percentages(*values: float) -> tuple[Expected, ...]:
    return tuple(
        Expected(f"{dose} nM (%)", value, relative=0.02, absolute=1e-4)
        for dose, value in zip(experiment.PRINTED_LINES, values, strict=True)
    )


_ROW, _CHEMOSTAT = ResourcePatches(), ResourcePatches.chemostat()
_LOSSES = {"analysis": "losses"}
MOVEMENT = Scenario("Movement raises the total (Fig. 3.2)", _ROW)
EVEN_OR_PATCHY = Scenario("Mixing never beats an even row (Fig. 3.2)", _ROW, _LOSSES)
CROWDING = Scenario("Crowding decides if movement helps (Fig. S5.3)", _ROW, _LOSSES)
CHEMOSTAT = Scenario(
    "Movement helps in a chemostat too (Fig. S5.1)",
    in_wells(_CHEMOSTAT, "mortality", 0.001),
    _LOSSES,
)
LIMIT = Scenario(
    "The formula is too high (Eq. B9)", _CHEMOSTAT.replace(mortality=0.03), {"analysis": "limit"}
)
PATCHY_WINS = Scenario(
    "A patchy row beats an even one (ours)",
    in_wells(_ROW, "crowding", 0.008).replace(diffusion=0.001),
)
DAILY = Scenario(
    "Daily transfers act like diffusion (Methods)",
    _ROW.replace(protocol="daily"),
    {"duration": 1000},
)
PILE_UP = Scenario(
    "Food piles up for ever (ours)",
    _ROW.replace(yield_=1, crowding=0.02, diffusion=0),
    {"analysis": "nutrient"},
)
HYPOTHESIS_2 = Scenario(
    "The fuller well breeds faster (hypothesis 2)", _ROW, {"analysis": "growth_and_capacity"}
)
YEAST = Scenario(
    "Nine days with a drug, in the model (Figs 3.3, 3.5)",
    experiment.DESIGN,
    {"analysis": "doses", "duration": experiment.DAYS},
    {"nutrient": experiment.DESIGN.nutrient_input},
)
LINES = Scenario(
    "Fuller wells of real yeast grow faster (Fig. 3.4)",
    YEAST.model,
    {**YEAST.settings, "analysis": "printed_lines"},
    YEAST.initial,
)

_row = partial(Result, from_paper=("mortality", "crowding", "washout", "protocol"))
_yeast = partial(
    Result,
    scenarios=(YEAST,),
    from_paper=("protocol", "half_saturation", "nutrient"),
    invented=("the starting yeast", "how far each dose slows growth"),
)
_NEVER_FITTED = "The model was never fitted to the yeast, so its day 9 cannot be checked."
_GAINS = Stated("a gain", lambda still, *moving: min(moving) > still)
# The last term allows for rounding where the two tie.
_NEVER_MORE = Stated("the patchy row never holds more", lambda ratio, *_: ratio <= 1 + 1e-9)
_DEADLY = (0.03, 0.05)

RESULTS = (
    _row(
        where="Fig. 3.2",
        claim="Hypothesis 1: movement raises the total",
        against=_GAINS,
        scenarios=(MOVEMENT,),
        compute=lambda model: [total(model, rate) for rate in (0, 0.001, 0.06, np.inf)],
        expected=each_within(
            0.0005, {"D = 0": 17.380, "D = 0.001": 19.990, "D = 0.06": 21.112, "D = ∞": 21.128}
        ),
    ),
    _row(
        where="Fig. S5.3",
        claim="Fast mixing helps from this crowding in the poor wells",
        against=Printed({"from": "about 0.000038"}),
        reason="The paper's own eq. B16 gives exactly a thirtieth of the rich wells' crowding.",
        scenarios=(CROWDING,),
        compute=lambda model: [_crossing(model, "crowding", _gain(np.inf), 1e-5, 3e-4)],
        expected=each_within(0.01, {"from": 0.0000333}),
    ),
    _row(
        where="Fig. S5.3",
        claim="Fast mixing helps up to this crowding",
        against=Printed({"up to": "about 0.0023"}),
        scenarios=(CROWDING,),
        compute=lambda model: [
            _crossing(model, "crowding", _gain(rate), 3e-4, 0.02) for rate in (np.inf, 0.06)
        ],
        expected=each_within(0.01, {"up to": 0.002291, "at D = 0.06": 0.002389}),
    ),
    _row(
        where="Fig. S5.1",
        claim="In the chemostat, it helps from this mortality in the poor wells",
        against=Printed({"from": "about 0.0002"}),
        scenarios=(CHEMOSTAT,),
        compute=lambda model: [_crossing(model, "mortality", _gain(np.inf), 1e-5, 1e-3)],
        expected=each_within(0.01, {"from": 0.000200}),
    ),
    _row(
        where="Fig. S5.1",
        claim="In the chemostat, it helps up to this mortality",
        against=Printed({"up to": "0.006"}),
        scenarios=(CHEMOSTAT,),
        compute=lambda model: [
            _crossing(model, "mortality", gap, 1e-3, 0.01)
            for gap in (lambda row: row.published_limit() - total(row, 0), _gain(np.inf))
        ],
        expected=each_within(0.001, {"by eq. B9": 0.006, "up to": 0.005984}),
    ),
    _row(
        where="Fig. S5.1",
        claim="The chemostat gains from movement at a mortality of 0.001",
        against=_GAINS,
        scenarios=(CHEMOSTAT,),
        compute=lambda model: [total(model, rate) for rate in (0, 0.06, np.inf)],
        expected=each_within(0.0005, {"D = 0": 7.076, "D = 0.06": 10.430, "D = ∞": 10.500}),
    ),
    _row(
        where="Text",
        claim="Hypothesis 2: where movement helps, growth and capacity rise together",
        against=Stated(
            "in both models, at any rate of movement", lambda gains, together: together == gains > 0
        ),
        reason="We try 40 losses in the poor wells, in both models, at three rates of movement.",
        scenarios=(HYPOTHESIS_2, CHEMOSTAT),
        compute=_gains,
        expected=(Expected("cases that gain", 111), Expected("in which they rise together", 111)),
    ),
    _row(
        where="Text",
        claim="The converse: where growth and capacity rise together, movement helps",
        against=Ours(),
        reason=(
            "The paper says only that it can. It does in the chemostat, and for slow movement. "
            "Among self-limiting wells, fast mixing does harm from a crowding of 0.0023, though "
            "the two rise together up to 0.03."
        ),
        scenarios=(HYPOTHESIS_2, CHEMOSTAT),
        compute=lambda row, chemostat: [
            _agreements(chemostat, "mortality", np.inf),
            _agreements(row, "crowding", np.inf),
            *(
                _crossing(row, "crowding", _gain(1e-8), *ends)
                for ends in ((1e-5, 1e-3), (1e-3, 0.05))
            ),
        ],
        expected=(
            Expected("share of chemostats that obey it", 1),
            Expected("share of self-limiting rows", 0.7),
            *each_within(0.01, {"slow movement helps from": 0.0000333, "up to": 0.03}),
        ),
    ),
    _row(
        where="Fig. 3.2",
        claim="Hypothesis 3 fails: a well-mixed patchy row never beats an even one",
        against=_NEVER_MORE,
        reason="With equal crowding the two tie, where the paper has the even row ahead.",
        scenarios=(EVEN_OR_PATCHY,),
        compute=lambda model: _against_even(model, "crowding"),
        expected=each_within(0.0005, {"highest ratio": 1, "patchy, mixed": 21.128, "even": 21.128}),
    ),
    _row(
        where="Fig. S5.2",
        claim="The same in the chemostat",
        against=_NEVER_MORE,
        scenarios=(CHEMOSTAT,),
        compute=lambda model: _against_even(model, "mortality"),
        expected=each_within(
            0.0005, {"highest ratio": 0.9978, "patchy, mixed": 10.500, "even": 21.576}
        ),
    ),
    _row(
        where="Text",
        claim="At the same slow movement, patchy beats even above this crowding",
        against=Stated(
            "as soon as the poor wells are more crowded than the rich ones",
            lambda rich, slowest, *_: close(slowest, rich),
        ),
        reason="The crossing depends on the movement, and nears 0.001 only when that is fast.",
        scenarios=(CROWDING,),
        compute=lambda model: [
            model.crowding[1],
            *(
                _crossing(model, "crowding", _over_even(rate), 5e-4, 0.02)
                for rate in (0, 0.001, 0.06)
            ),
        ],
        expected=each_within(
            0.01,
            {
                "in the rich wells": 0.001,
                "D = 0": 0.003636,
                "D = 0.001": 0.001697,
                "D = 0.06": 0.001091,
            },
        ),
    ),
    _row(
        where="Text",
        claim="An even supply without movement always holds the most",
        against=Stated(
            "always more than a patchy row with movement", lambda patchy, even: patchy < even
        ),
        reason=(
            "Not against slow movement, if the poor wells are also the more crowded. The paper "
            "shows it for fast mixing only."
        ),
        scenarios=(PATCHY_WINS,),
        compute=lambda model: [total(model), total(model.evenly_supplied(), 0)],
        expected=each_within(
            0.0005, {"patchy, with movement": 15.475, "even, no movement": 14.299}
        ),
    ),
    _row(
        where="Methods",
        claim="Daily transfers of 6% act like diffusion at 0.06",
        against=Ours(),
        reason="The paper takes this for granted, and does not test it.",
        invented=("the amount of fresh food",),
        scenarios=(DAILY,),
        compute=lambda model: [total(model), total(model.replace(protocol="fresh-medium"))],
        expected=each_within(0.001, {"daily": 21.112, "into fresh food": 21.094}),
    ),
    _row(
        where="Eq. B9",
        claim="A formula gives the chemostat's total under fast mixing",
        against=Derived(
            "eq. B9",
            lambda model: {
                f"m = {m}": model.replace(mortality=m).published_limit() for m in _DEADLY
            },
        ),
        invented=("mortality",),
        reason="It ignores how mixing changes each well's food, and fails at high mortality.",
        scenarios=(LIMIT,),
        compute=lambda model: [model.replace(mortality=m).well_mixed_total() for m in _DEADLY],
        expected=each_within(0.0005, {"m = 0.03": 0.9617, "m = 0.05": 0.02343}),
    ),
    _row(
        where="Appendix 5",
        claim="Self-limiting wells have a steady state",
        against=Stated("each has one equilibrium", lambda _consumer, pile_up: pile_up == 0),
        reason="If a well cannot take up its whole supply, the food rises for ever.",
        scenarios=(PILE_UP,),
        compute=lambda model: [model.long_run().consumer[1], model.long_run().pile_up[1]],
        expected=each_within(0.0005, {"yeast in a rich well": 5, "food gained each day": 0.1}),
    ),
    _row(
        where="Experiment",
        claim="Transfers had raised the yeast's total by day 9",
        against=Unchecked("printed", "by up to 10%"),
        invented=("starting amounts",),
        reason=f"This is a measurement. {_NEVER_FITTED}",
        scenarios=(MOVEMENT,),
        compute=_day_nine,
        expected=(
            Expected("total", 1.54, absolute=0.005),
            Expected("gain (%)", -0.0256, relative=0.02),
        ),
    ),
    _yeast(
        where="Fig. 3.3",
        claim="In patchy rows, cycloheximide took away the gain from transfers",
        against=Unchecked(
            "stated", "a significant gain on day 9 at 0 and 50 nM, and none at 200 and 400 nM"
        ),
        reason=f"{_NEVER_FITTED} Ours are the model's gains under the same design.",
        compute=_by_dose(0, 1),
        expected=_percentages(-0.0271, -0.0490, -0.266, -0.153),
    ),
    _row(
        where="Fig. 3.4",
        claim="The yeast's growth rate rises with capacity, less steeply with more cycloheximide",
        against=Unchecked(
            "printed", "slopes 1.765, 1.634, 0.9941 and 0.5882 at 0, 50, 200 and 400 nM"
        ),
        reason="The data are not printed. We draw the four lines as printed, without points.",
        scenarios=(LINES,),
    ),
    _yeast(
        where="Fig. 3.5",
        claim="In even rows, transfers made no difference",
        against=Unchecked("stated", "no significant difference on day 9, at any dose"),
        reason=(
            f"{_NEVER_FITTED} In the model, wells that are alike exchange equal amounts. "
            "The text gives P = 0.0433 at 50 nM, which is below its own limit of 0.05."
        ),
        compute=_by_dose(2, 3),
        expected=_percentages(0, 0, 0, 0),
    ),
    _yeast(
        where="Figs 3.3, 3.5",
        claim="Even rows without transfers held more yeast than patchy rows with them",
        against=Unchecked("stated", "more on day 9, at all four doses"),
        reason=f"{_NEVER_FITTED} Ours say how far the model's even row is ahead.",
        compute=_by_dose(3, 0),
        expected=_percentages(0.235, 0.411, 3.39, 4.66),
    ),
    _row(
        where="Fig. S4.1",
        claim="The yeast's growth saturates with tryptophan",
        against=Unchecked("printed", "r = 0.02718 Trp/(10.3 + Trp); R² = 0.7860"),
        reason="The data are not printed.",
    ),
    _row(
        where="Figs S4.3, S4.4",
        claim="The yeast's daily totals had nearly levelled off by day 9",
        against=Unchecked("stated", "in every treatment"),
        reason="The totals are given only in plots, which we do not have. We show none.",
    ),
)
