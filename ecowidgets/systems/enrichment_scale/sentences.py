"""What is happening on the reef, in words."""

import numpy as np

from ecowidgets.core import Run
from ecowidgets.numerals import number
from ecowidgets.systems.enrichment_scale.model import EnrichmentScale
from ecowidgets.systems.enrichment_scale.sizes import plot_size, reef_size


def end_state(model: EnrichmentScale) -> str:
    end = model.ideal_free()
    level = number(end.producer_plot)
    if end.regime == "overgrazed":
        return "The reef is overgrazed: the fish eat all the algae, even in the plot."
    if not model.fertilized or model.scale == 0:
        return f"Without fertilizer, the algae settle at {level}."
    if model.scale == 1:
        return (
            f"The whole {reef_size(model)} reef is fertilized. The fish density is "
            f"{number(end.herbivores_plot, 2)}, and the algae settle at {level}."
        )
    if end.regime == "all in plot" or end.herbivores_outside <= 0:
        where = "every fish is in the plot"
    else:
        crowding = number(end.herbivores_plot / end.herbivores_outside, 2)
        where = f"the fish are {crowding} times as dense in the plot as outside"
    share = f" ({number(100 * model.scale)}%)" * (model.scale >= 0.01)
    return (
        f"The plot is {plot_size(model)}{share} of a {reef_size(model)} reef. In the end {where}, "
        f"and the algae in the plot settle at {level}."
    )


def cancelled(model: EnrichmentScale) -> str:
    end = model.ideal_free()
    if end.regime == "overgrazed" or model.scale == 0 or np.isnan(end.effectiveness):
        return ""
    if end.effectiveness > -0.005:
        return f" The fish cancel {abs(end.effectiveness):.0%} of the fertilizer's effect."
    return (
        f" The fish cancel none of the fertilizer's effect: it adds "
        f"{number(end.producer_plot - end.control)} to the algae in the open, and only "
        f"{number(model.capacity_enriched - model.capacity_unenriched)} in a cage."
    )


def if_bare(model: EnrichmentScale) -> str:
    told = " But a reef that started with almost no algae would stay bare."
    return told * bool(model.ideal_free().bistable)


def journey(run: Run, place: str) -> str:
    levels = run[place]
    late, highest, last = levels[3 * levels.size // 4 :], levels.max(), levels[-1]
    if np.ptp(levels) <= 1e-3 * highest:
        return ""
    if late.max() <= 1e-3 * highest:
        return " In this run, the fish eat all the algae."
    where = "in the plot" if place == "producer_plot" else "outside"
    steps, amount = np.diff(late), f" In this run, the amount of algae {where}"
    if np.ptp(late) > 0.1 * highest and steps.min() < 0 < steps.max():
        return f"{amount} keeps swinging from {number(late.min())} to {number(late.max())}."
    peak = f"peaks at {number(highest)}, and " * bool(highest > 1.01 * max(levels[0], last))
    return f"{amount} {peak}is at {number(last)} by time {number(run.time[-1])}."


def has_settled(model: EnrichmentScale, run: Run, place: str) -> bool:
    """Whether the run's last rows are at the end state."""
    end = getattr(model.ideal_free(), place)
    return bool(np.allclose(run[place][-10:], end, rtol=0.02, atol=0.005))
