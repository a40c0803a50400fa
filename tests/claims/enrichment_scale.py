import numpy as np

from ecowidgets.models import EnrichmentScale
from ecowidgets.systems.enrichment_scale.model import TYPICAL_EXPERIMENT
from ecowidgets.systems.enrichment_scale.paper import MEDIAN_LENGTH, SURVEYED, TOO_SHORT
from ecowidgets.systems.enrichment_scale.sizes import plot_area, plot_size, reef_area, reef_size

# Values that the student is told to set or to reach.
INSTRUCTIONS = [
    "fertilizer** to 1",
    "at time 0",
    "Try 450 fish",
    "peak below 15",
    "down to 10 or less",
    "or ha, is 10,000 m²",
    "usual dose, a dose of 1,",
    "0.5 means 50%",
]


def end(**values):
    return EnrichmentScale(**values).ideal_free()


def computed():
    reef = EnrichmentScale()
    tiny, whole, half = end(scale=TYPICAL_EXPERIMENT), end(scale=1), end(scale=0.5)
    printed = reef.replace(scale=0.5).ideal_free(as_published=True)
    plain, rich = reef.capacity_unenriched, reef.capacity_enriched
    small, large = reef.replace(scale=1 / 200_000), reef.replace(scale=1000 / reef_area(reef))
    typical = reef.replace(scale=TYPICAL_EXPERIMENT)

    # Claims in words.
    assert plot_size(typical) == plot_size(small)
    assert large.ideal_free().effectiveness > 0.99
    assert reef.scale == 1 / 10
    assert (rich / plain, reef.growth_enriched / reef.growth_unenriched) == (4, 2)
    assert np.isclose(whole.producer_plot / whole.control, 6)
    assert np.isclose(whole.producer_plot / rich, 3 / 4)
    assert np.isclose(end(scale=0.35).producer_outside, 2 * whole.control)
    assert end(scale=1000 * TYPICAL_EXPERIMENT).effectiveness > 0.99
    assert np.isclose(reef.critical_scale, 1 / 3)
    assert printed.herbivores_plot > 2 * reef.herbivores / reef.total_area
    stocked = end(scale=1, herbivores=3 * reef.herbivores)
    assert np.isclose(stocked.producer_plot, 2 * whole.control)
    assert stocked.control == 0
    assert end(scale=1, herbivores=300, handling_time=0.05).producer_plot > stocked.producer_plot
    assert end(scale=1, herbivores=450).regime == "overgrazed"
    assert np.isclose(end(movement_rate=0.3).producer_plot, end().producer_plot)

    return [
        # These four are the paper's own, as the ledger has them.
        f"surveys {SURVEYED} field experiments",
        f"covers {1e6 * TYPICAL_EXPERIMENT:g} millionths",
        f"In {TOO_SHORT} of the {SURVEYED},",
        f"lasted {MEDIAN_LENGTH:.0%} of that time",
        f"{plot_size(typical)} of a {reef_size(reef)} reef",
        f"{plot_size(small)} on a {reef_size(reef)} reef",
        f"call the reef {reef_size(reef)}",
        f"plot is {plot_size(small)}",
        f"plot of {plot_size(small)}",
        f"{plot_size(small)} plot",
        f"{plot_size(small)} experiment",
        f"reef is {reef_area(small) / plot_area(small):,.0f} times",
        f"now {plot_size(reef)}",
        f"{plot_size(large)}, the fish cancel more than 99%",
        f"has {reef.herbivores:g} fish and {reef.total_area:g} units of area",
        f"their density is {reef.herbivores / reef.total_area:g}",
        f"only 3 in the open. The fish would then have **cancelled** {rich - plain - 3:g} of the "
        f"{rich - plain:g}, or {1 - 3 / (rich - plain):.0%}",
        f"from {plain:g} to {rich:g}",
        f"adds {rich - plain:g} to the algae",
        f"settle at {tiny.producer_plot:.3g}",
        f"at {tiny.herbivores_plot / tiny.herbivores_outside:.2g} times",
        f"cancel {whole.effectiveness:.0%}",
        f"rise from {whole.control:g} to {whole.producer_plot:g}",
        f"has {half.producer_plot:.3g} where the formula has {printed.producer_plot:.3g}",
        f"start at {end().control:g}",
        f"end at {end().producer_plot:.2f}",
        f"bloom peaks at {reef.simulate(30)['producer_plot'].max():.1f}",
    ]
