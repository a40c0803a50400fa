"""The allocation explorer: numbers or condition, in steady years and in seasons."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.core import Model, Parameter, Range, Run, Slider
from ecowidgets.numerals import number
from ecowidgets.systems.allocation_switching import paper
from ecowidgets.systems.allocation_switching.cast import group, herd_of, is_culture
from ecowidgets.systems.allocation_switching.model import (
    Allocating,
    QuantityQuality,
    QuantityQualityConstantResource,
    QuantityQualityFull,
)
from ecowidgets.systems.allocation_switching.picture import grassland
from ecowidgets.systems.allocation_switching.plots import (
    ANALYSES,
    allocation,
    consumer,
    highest_equilibrium,
    in_years,
    plain,
)
from ecowidgets.ui.bridge import Edit, styled
from ecowidgets.ui.diagrams.choices import Analysis
from ecowidgets.ui.exhibit import Exhibit
from ecowidgets.ui.levers import Lever
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.plot import Plot
from ecowidgets.ui.scene import Scene

_SEASONS = ("quality_seasonality", "capacity_seasonality")
_SWITCH = ("switch_threshold", "allocation_below", "allocation_above", "allocation_range")
_COST = ("switching_cost", "preferred_allocation")

_LEVERS = (
    Lever(
        Parameter(False, name="switching", label="Switch at a threshold"),
        lambda model: model.switch_threshold is not None,
        lambda model, on: {"switch_threshold": (model.switch_threshold or 15_000) if on else None},
    ),
    Lever(
        Parameter(
            0.0,
            name="seasons",
            label="Strength of the seasons",
            meaning="How far the supply of grass and its quality both rise and fall each year",
            valid=Range(0, 0.5, open_high=True),
            slider=Slider(0, 0.49, step=0.01),
        ),
        lambda model: max(model.values.get(name, 0) for name in _SEASONS),
        lambda model, swing: {name: swing for name in _SEASONS if name in model.parameters},
    ),
    Lever(
        Parameter(
            0.5,
            name="allocation_range",
            symbol="Δu",
            label="Range of the switch",
            meaning="The share to breeding is 0.5 plus this below the threshold, and 0.5 minus "
            "this above it",
            valid=Range(-0.5, 0.5),
            slider=Slider(0, 0.5, step=0.01),
        ),
        lambda model: round((model.allocation_below - model.allocation_above) / 2, 12),
        lambda model, reach: {
            "allocation_below": round(0.5 + reach, 12),
            "allocation_above": round(0.5 - reach, 12),
        },
    ),
)


class QuantityQualityExhibit(Exhibit):
    results = paper.RESULTS
    variant_label = "The food"
    levers = _LEVERS
    preferred: ClassVar = {"along": "max_extraction", "plotted": "consumer", "versus": "quality"}
    order = ("resource", "consumer", "quality", "resource_quality")
    rows = 2401
    play_seconds = 24  # any faster, and 50 years of seasons would flicker

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.variants = {
            QuantityQuality: "Grows and is eaten",
            QuantityQualityConstantResource: "Is held constant",
            QuantityQualityFull: "Has its own quality (ours)",
        }
        duration = self.settings["duration"]
        self.settings["duration"] = replace(duration, slider=Slider(120, 2400, step=60))

    def switch(self, model: Model, variant: type[Model]) -> Model:
        # Constant food has no seasons in its supply. They come back as strong as the slider says.
        values = {
            "capacity_seasonality": model.values.get("quality_seasonality", 0),
            **model.values,
        }
        return variant(**{k: value for k, value in values.items() if k in variant.parameters})

    def analyses(self) -> dict[str, Analysis]:
        return ANALYSES

    def time_word(self, scene: Scene) -> str:
        return "Time" if is_culture(herd_of(scene)) else "Year"

    def first_controls(self, scene: Scene) -> Sequence[str]:
        return (
            "allocation",
            "seasons",
            "switching",
            "switch_threshold",
            "allocation_range",
            "switching_cost",
            "variant",
        )

    def idle_controls(self, scene: Scene) -> Collection[str]:
        return ("allocation",) if herd_of(scene).switch_threshold else (*_SWITCH, *_COST)

    def panels(self, edit: Edit, editable: Collection[str]) -> dict[str, Callable[[], Panel[Any]]]:
        def strip() -> Plot:
            plot = Plot(allocation)
            styled(plot.widget, "ew-strip")
            return plot

        return {
            "budget": grassland,
            "time": partial(Plot, partial(consumer, draggable="switch_threshold" in editable)),
            "share": strip,
        }

    def usual_panels(self, available: Sequence[str]) -> Sequence[str]:
        return "budget", "time", "analysis"

    def sentence(self, scene: Scene, panels: Collection[str]) -> str:
        model = herd_of(scene)
        if list(panels) == ["optimum"]:
            return _equilibrium_sentence(model)
        run, who = scene.run, group(model)
        if run.extinctions:
            name = min(run.extinctions, key=run.extinctions.__getitem__)
            time, lost = run.extinctions[name], "grass" if name == "resource" else who
            when = f"at time {number(time)}" if is_culture(model) else f"in year {time / 12:.1f}"
            return f"The {lost}'s biomass falls below 1 {when}, which counts as extinction."
        if is_culture(model) and (wait := lag(run)):
            return (
                f"The culture reaches the threshold at time {number(wait)}, and peaks at "
                f"{number(run['consumer'].max())}. Its condition peaks at "
                f"{run['quality'].max():.2f}."
            )
        low, high, mean = late_range(run).values()
        late, end = _second_half(run, "consumer"), number(run["consumer"][-1])
        if high - low < 0.01 * mean:
            quality = _second_half(run, "quality").mean()
            return f"The {who} settles at {end}, with an average condition of {quality:.2f}."
        if np.ptp(np.sign(np.diff(late))) == 0:
            trend = "rising" if late[-1] > late[0] else "falling"
            story = f"At the end of the run the {who}'s biomass is {end}, and is still {trend}."
        else:
            story = (
                f"In the second half of the run the {who} ranges from {number(low)} to "
                f"{number(high)}, and averages {number(mean)}."
            )
            if (gap := _between_lows(run)) and not is_culture(model):
                story += f" Its lowest points are {in_years(gap / 12)} apart, on average."
        return story if scene.initial else f"{story} {_fate(model)}".strip()


def _equilibrium_sentence(model: Allocating) -> str:
    level, stable = highest_equilibrium(plain(model))
    share = f"With a share of {number(model.allocation)} to breeding"
    if not level:
        return f"{share}, the {group(model)} dies out."
    caution = f" It is unstable, so the {group(model)} does not stay there." * (not stable)
    return f"{share}, the equilibrium is at {number(level)}.{caution}"


def _fate(model: Allocating) -> str:
    """What the drawn run is too short to show."""
    kind = model.rhythm().kind
    dwindles = kind == "drifting" and model == plain(model) and not highest_equilibrium(model)[0]
    if kind == "extinct" or dwindles:
        return "In a longer run it dies out."
    return "In a longer run it settles." * (kind == "steady")


def _between_lows(run: Run) -> float:
    """The mean time between dips of half the range or more; 0 without two of them."""
    from scipy.signal import find_peaks

    late = _second_half(run, "consumer")
    lows = run.time[-late.size :][find_peaks(-late, prominence=np.ptp(late) / 2)[0]]
    return float(np.diff(lows).mean()) if lows.size > 1 else 0.0


def _second_half(run: Run, name: str) -> Array:
    return run[name][len(run.time) // 2 :]


def lag(run: Run) -> float:
    """When the consumer first rises to its threshold; 0 if it never does."""
    threshold = run.model.values["switch_threshold"] or 0
    return float(run.time[(run["consumer"] >= 0.999 * threshold).argmax()])


def late_range(run: Run) -> Mapping[str, float]:
    late = _second_half(run, "consumer")
    return {"low": float(late.min()), "high": float(late.max()), "mean": float(late.mean())}


EXHIBIT = QuantityQualityExhibit
