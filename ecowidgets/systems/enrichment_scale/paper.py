"""Gil, Jiao & Osenberg (2016): the scale of enrichment.

The paper prints no number from its model. We derive some from its equations, for the parameter sets
that it plots, and they check our code against those equations and nothing more.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np

from ecowidgets.core.scenario import Scenario
from ecowidgets.ledger.agreement import Derived, Ours, Stated, Unchecked, close, falling, rising
from ecowidgets.ledger.result import Expected, Result, each_within
from ecowidgets.systems.enrichment_scale.model import TYPICAL_EXPERIMENT, EnrichmentScale

# The paper's survey of field experiments, as the caption of its Fig. A1 gives it: how many there
# were, how many ended before the herbivore's age at maturity, and their median length in such ages.
SURVEYED, TOO_SHORT, MEDIAN_LENGTH = 38, 27, 0.14
_ONLY_A_PLOT = "The survey's data exist only as a plot that we lack, so we draw none."

_COAST = EnrichmentScale()
_EFFECTIVENESS: dict[str, object] = {"linear_scale": True}
_PRODUCER = {"analysis": "producer", **_EFFECTIVENESS}
DEFAULT = Scenario("Fish keep up with a tenth of the reef (Fig. 2d)", _COAST)
EXPERIMENT = Scenario(
    "Fish keep a 1 m² plot grazed down (Fig. 2d)", _COAST.replace(scale=TYPICAL_EXPERIMENT)
)
HALF = Scenario("Algae thicken on half the reef (Fig. 2a)", _COAST.replace(scale=0.5), _PRODUCER)
TYPE_II = Scenario(
    "Fish that get full leave more algae (Supplement 2)",
    _COAST.replace(handling_time=0.05),
    _PRODUCER,
)


# Fig. 2 covers every scale. With type I feeding, only the product αN matters.
_row = partial(
    Result,
    from_paper=("scale", "capacity_enriched", "growth_enriched", "herbivores", "attack_rate"),
    unused=("movement_rate",),
)
_Formula = Callable[[EnrichmentScale], float]


def _equation_4(model: EnrichmentScale) -> float:
    grazing = model.attack_rate * model.herbivores / model.total_area
    return model.capacity_unenriched * (1 - grazing / model.growth_unenriched)


def _sums(model: EnrichmentScale) -> tuple[float, float]:
    """The growth in the numerator of eq. 7, and the denominator."""
    inside = model.scale * model.total_area * model.growth_enriched
    outside = (1 - model.scale) * model.total_area * model.growth_unenriched
    return inside + outside, inside * model.capacity_unenriched + outside * model.capacity_enriched


def _equation_7(model: EnrichmentScale) -> float:
    growth, below = _sums(model)
    capacities = model.capacity_enriched * model.capacity_unenriched
    return capacities * (growth - model.attack_rate * model.herbivores) / below


def _equation_8(model: EnrichmentScale) -> float:
    rich, poor = model.capacity_enriched, model.capacity_unenriched
    rates = model.growth_enriched * model.growth_unenriched
    return model.total_area * rich * poor * rates * (rich - poor) / _sums(model)[1] ** 2


def _equation_9(model: EnrichmentScale) -> float:
    caged = model.capacity_enriched - model.capacity_unenriched
    return 1 - (_equation_7(model) - _equation_4(model)) / caged


_BOTH = Derived(
    "eqs 7 and 9",
    lambda model: {"algae": _equation_7(model), "effectiveness": _equation_9(model)},
)


def _near(values: dict[str, float], absolute: float = 1e-3) -> tuple[Expected, ...]:
    return tuple(Expected(label, value, absolute=absolute) for label, value in values.items())


def _label(name: str, value: float) -> str:
    return f"{_COAST.parameters[name].symbol} = {value}"


def _along(name: str, values: Mapping[float, float]) -> tuple[Expected, ...]:
    return _near({_label(name, at): value for at, value in values.items()})


def _each(measure: str, name: str, values: Sequence[float]) -> Callable[..., list[float]]:
    return lambda model: [getattr(model.replace(**{name: v}).ideal_free(), measure) for v in values]


def _least_gains(name: str, values: Sequence[float]) -> Callable[..., list[float]]:
    """For each step from one value to the next, the least rise in effectiveness at any scale."""

    def gains(model: EnrichmentScale) -> list[float]:
        along = _each("effectiveness", name, values)
        table = [along(model.replace(scale=share)) for share in np.linspace(0.01, 1, 34)]
        return list(np.diff(table, axis=1).min(axis=0))

    return gains


def _derived(source: str, formula: _Formula, name: str, values: Sequence[float]) -> Derived:
    return Derived(
        source, lambda model: {_label(name, v): formula(model.replace(**{name: v})) for v in values}
    )


def _whole_area(
    titles: Mapping[str, str], name: str, values: Sequence[float], *expected: Sequence[float]
) -> list[Result]:
    """Two panels of Fig. 2, at their right-hand edge. `titles` name a scenario for each letter."""
    label = _COAST.parameters[name].label.lower()
    model = _COAST.replace(scale=1, **{name: values[-1]})
    return [
        _row(
            where=f"Fig. 2{panel}",
            claim=f"{what} with everything fertilized, against {label}",
            against=_derived(source, formula, name, values),
            scenarios=(Scenario(f"{titles[panel]} (Fig. 2{panel})", model, settings),),
            compute=_each(measure, name, values),
            expected=_along(name, dict(zip(values, numbers, strict=True))),
        )
        for panel, what, measure, (source, formula), settings, numbers in zip(
            titles,
            ("The algae", "Effectiveness"),
            ("producer_plot", "effectiveness"),
            (("eq. 7", _equation_7), ("eq. 9", _equation_9)),
            (_PRODUCER, _EFFECTIVENESS),
            expected,
            strict=True,
        )
    ]


def _slope_at_zero(model: EnrichmentScale) -> list[float]:
    none, speck = (model.replace(scale=share).ideal_free().producer_plot for share in (0, 1e-7))
    return [(speck - none) / (1e-7 * model.total_area)]


def _overshoot(model: EnrichmentScale) -> list[float]:
    run = model.simulate(times=np.linspace(0, 60, 6001))
    plot = run["producer_plot"]
    away = run.time[np.abs(plot / model.ideal_free().producer_plot - 1) > 0.01]
    return [plot.max(), run.time[plot.argmax()], away[-1], run["fraction_in_plot"][-1]]


RESULTS = (
    _row(
        where="Fig. 2a–c",
        claim="A tiny plot holds as much algae as an unfertilized reef",
        against=_derived("eq. 4", _equation_4, "herbivores", (20, 100, 180)),
        scenarios=(EXPERIMENT,),
        compute=_each("producer_plot", "herbivores", (20, 100, 180)),
        expected=_along("herbivores", {20: 9, 100: 5, 180: 1}),
    ),
    _row(
        where="Fig. 2d–f",
        claim="At the scale of experiments, the fish cancel the fertilizer",
        against=Stated(
            "completely, in a very small plot", lambda effectiveness: close(effectiveness, 1)
        ),
        scenarios=(EXPERIMENT,),
        compute=lambda model: [model.ideal_free().effectiveness],
        expected=_near({"effectiveness": 0.999998}, 1e-6),
    ),
    _row(
        where="Fig. 2a, d",
        claim="The algae and the effectiveness when a tenth is fertilized",
        against=_BOTH,
        scenarios=(DEFAULT,),
        compute=lambda model: [
            getattr(model.ideal_free(), name)
            for name in ("producer_plot", "effectiveness", "herbivores_plot", "herbivores_outside")
        ],
        expected=_near(
            {"algae": 6.316, "effectiveness": 0.956, "fish inside": 3.368, "outside": 0.737}
        ),
    ),
    _row(
        where="Fig. 2a, d",
        claim="The same when half is fertilized",
        against=_BOTH,
        reason=(
            "The figure uses eq. 7 beyond a share of a third, where it needs a negative "
            "number of fish outside. The paper's own eq. 10 gives ours, and "
            "strengthens its conclusion."
        ),
        scenarios=(HALF,),
        compute=lambda model: [
            model.ideal_free().producer_plot,
            model.ideal_free().effectiveness,
            model.ideal_free(as_published=True).herbivores_outside,
            model.critical_scale,
        ],
        expected=_near(
            {
                "algae": 20,
                "effectiveness": 0.5,
                "fish outside, if eq. 7 held": -0.667,
                "it holds up to": 0.333,
            }
        ),
    ),
    _row(
        where="Fig. 2d–f",
        claim="The larger the fertilized share, the less the fish cancel",
        against=Stated("it falls, and is least when all is fertilized", falling),
        scenarios=(DEFAULT,),
        compute=_each("effectiveness", "scale", (0.01, 0.1, 0.5, 1)),
        expected=_along("scale", {0.01: 0.996, 0.1: 0.956, 0.5: 0.5, 1: 0.167}),
    ),
    *_whole_area(
        {"a": "A higher capacity gives more algae", "d": "At a higher capacity, fish cancel 20%"},
        "capacity_enriched",
        (20, 40, 60),
        (15, 30, 45),
        (0, 0.167, 0.2),
    ),
    *_whole_area(
        {"b": "Faster growth gives more algae", "e": "With faster growth, fish cancel nothing"},
        "growth_enriched",
        (2, 3, 4),
        (30, 33.333, 35),
        (0.167, 0.056, 0),
    ),
    *_whole_area(
        {"c": "More fish leave less algae", "f": "More fish cancel 30%"},
        "herbivores",
        (20, 100, 180),
        (38, 30, 22),
        (0.033, 0.167, 0.3),
    ),
    _row(
        where="Suppl. 2",
        claim="With type II feeding too, the algae rise with the plot's area",
        against=Stated("it always rises", rising),
        scenarios=(TYPE_II,),
        compute=_each("producer_plot", "scale", (0.1, 0.25, 0.5)),
        expected=_along("scale", {0.1: 7.110, 0.25: 9.685, 0.5: 28.284}),
    ),
    _row(
        where="Eq. 8",
        claim="The slope of the algae against the plot's area, for a tiny plot",
        against=Derived("eq. 8", lambda model: {"slope": _equation_8(model)}),
        reason="The printed derivative omits a term. Its sign is right.",
        scenarios=(EXPERIMENT,),
        compute=_slope_at_zero,
        expected=_near({"slope": 0.125}),
    ),
    _row(
        where="Text",
        claim="With a higher capacity in the plot, the fish control the algae better",
        against=Stated("better, across the range of values", rising),
        reason="Not for middle-sized plots, once Fig. 2 is corrected. Ours are at a share of 0.4.",
        scenarios=(Scenario("An 8 ha plot draws in every fish (ours)", _COAST.replace(scale=0.4)),),
        compute=_each("effectiveness", "capacity_enriched", (20, 40, 60)),
        expected=_along("capacity_enriched", {20: 0.600, 40: 0.667, 60: 0.650}),
    ),
    _row(
        where="Fig. 2e",
        claim="With a smaller rise in the growth rate, the fish control the algae better",
        against=Stated("better, across the range of values", lambda *gains: min(gains) > 0),
        reason="Ours are the least gains in effectiveness, over shares from 0.01 to 1.",
        scenarios=(DEFAULT,),
        compute=_least_gains("growth_enriched", (4, 3, 2)),
        expected=each_within(0.01, {"r_E from 4 to 3": 0.002899, "from 3 to 2": 0.002914}),
    ),
    _row(
        where="Fig. 2f",
        claim="More fish control the algae better",
        against=Stated("better, across the range of values", lambda *gains: min(gains) > 0),
        reason="Ours are the least gains in effectiveness, over shares from 0.01 to 1.",
        scenarios=(DEFAULT,),
        compute=_least_gains("herbivores", (20, 100, 180)),
        expected=each_within(0.01, {"N_T from 20 to 100": 0.00067, "from 100 to 180": 0.00067}),
    ),
    _row(
        where="Beyond Fig. 2f",
        claim="More fish can also cancel less of the fertilizer's effect",
        against=Ours(),
        reason=(
            "They do if fertilizer multiplies the growth rate by more than it multiplies the "
            "capacity. The paper plots no such case."
        ),
        scenarios=(
            Scenario(
                "Fertilizer adds more in the open than in a cage (ours)",
                _COAST.replace(scale=1, growth_enriched=6),
            ),
        ),
        compute=_each("effectiveness", "herbivores", (20, 100)),
        expected=_along("herbivores", {20: -0.011, 100: -0.056}),
    ),
    _row(
        where="Fig. 1",
        claim="The median experiment covers this share of its animals' range",
        against=Unchecked("printed", "5.2×10⁻⁶"),
        reason=f"{_ONLY_A_PLOT} The plotting code for Fig. 2 has 5×10⁻⁵.",
    ),
    _row(
        where="Fig. A1",
        claim="Most experiments end before their animals could have grown up",
        against=Unchecked(
            "printed",
            f"{TOO_SHORT} of {SURVEYED} do. Length ÷ age at maturity: 0.010 to 9.9, "
            f"median {MEDIAN_LENGTH}",
        ),
        reason=_ONLY_A_PLOT,
    ),
    _row(
        where="Our extension",
        claim="The plot blooms before the fish arrive",
        against=Ours(),
        reason="The paper has no time course. These values only guard our own code.",
        unused=(),
        scenarios=(
            Scenario("The algae bloom before the fish arrive (ours)", _COAST, {"analysis": "time"}),
        ),
        compute=_overshoot,
        expected=tuple(
            Expected(label, value, relative=0.02)
            for label, value in {
                "peak": 22.66,
                "at": 2.45,
                "within 1% from": 30,
                "q": 0.3368,
            }.items()
        ),
    ),
)
