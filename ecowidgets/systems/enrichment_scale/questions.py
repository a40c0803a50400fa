"""The questions of lesson 4."""

from functools import cache
from typing import cast

import numpy as np

from ecowidgets.core import Run
from ecowidgets.systems.enrichment_scale.model import Distribution, EnrichmentScale
from ecowidgets.teaching.questions import Choice, Goal, Mistake, Number, Option, Sketch, Text
from ecowidgets.teaching.rounds import Round
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.scene import Scene


def _reef(scene: Scene) -> EnrichmentScale:
    return cast(EnrichmentScale, scene.model)


def _end(scene: Scene) -> Distribution:
    return _reef(scene).ideal_free()


def _overgrazed(scene: Scene) -> bool:
    return bool(_end(scene).regime == "overgrazed")


def _peak(scene: Scene) -> float:
    return float(scene.run["producer_plot"].max())


@cache
def _bloom() -> Run:
    return EnrichmentScale().simulate(30)


PLOT = Round(
    id="enrichment/plot",
    model=EnrichmentScale,
    predict=Choice(
        id="enrichment/plot/predict",
        prompt="You fertilize a plot of 1 m² on a 20 ha reef. In a cage, this dose would give "
        "four times as much algae. You leave the plot open to the fish, and wait until nothing "
        "changes any more. What do you find in it?",
        options=(
            Option(
                "algae",
                "Much more algae, and the usual number of fish",
                "That would last only if the fish stayed where they were. But a fish gets more "
                "to eat where the algae are thicker, so fish swim in from outside.",
            ),
            Option(
                "both",
                "Somewhat more algae, and somewhat more fish",
                "While the plot has *any* more algae than the reef outside, more fish come. They "
                "stop coming only when the difference is gone.",
            ),
            Option(
                "fish",
                "The usual algae, and many more fish",
                "The algae settle at 5, as before. They grow faster, but the fish are now at 3.5 "
                "times their usual density, and eat all the extra growth.",
            ),
            Option(
                "bare",
                "Less algae than before, because so many fish come",
                "If the plot had less algae than the reef outside, the fish would leave it, and "
                "the algae would grow back.",
            ),
        ),
        right="fish",
    ),
    tasks=(
        Goal(
            id="enrichment/plot/dose",
            prompt="Raise **Dose of fertilizer** to 1 or more. Watch the two fertilized plots in "
            "the cage experiment, and the close-up marked *In the plot*.",
            met=lambda scene: scene.values["fertilizer"] >= 1,
            why="In the cage, the fertilizer gives much more algae. In the open it gives more "
            "fish, and the same amount of algae.",
            example={"fertilizer": 1.0},
        ),
        Choice(
            id="enrichment/plot/whence",
            prompt="Watch the close-up marked *Outside* as you change the dose. The plot gains "
            "fish. Why does the fish density outside stay the same?",
            options=(
                Option(
                    "born",
                    "The extra fish were born in the plot, so none had to come",
                    "No fish is born in this model. Many real experiments, too, end before a "
                    "young fish could grow up.",
                ),
                Option(
                    "borrowed",
                    "The extra fish came from outside, but are too few to be missed",
                    "The reef is 200,000 times as large as the plot. So the fish that crowd the "
                    "plot are too few to change the density outside.",
                ),
            ),
            right="borrowed",
        ),
    ),
    explain=Text(
        id="enrichment/plot/explain",
        prompt='A colleague weighs the algae in the open plots only, and reports that "the '
        'fertilizer had no effect". What would you say?',
        ours="The fertilizer made the algae *grow* much faster. It did not change *how much* "
        "algae there is, because more fish came and ate the extra growth. The effect shows in "
        "the cage, and in the number of fish. Weighing the algae measures only what the fish "
        "have left.",
        hints=("Compare *Growth* in the two close-ups. Where does the extra growth go?",),
    ),
)

BLOOM = Round(
    id="enrichment/bloom",
    model=EnrichmentScale,
    predict=Sketch(
        id="enrichment/bloom/predict",
        prompt="A tenth of the reef is fertilized at time 0. The algae in this plot start at 5, "
        "and in the model they end at 6.32. Sketch how they get there.",
        x=Axis("Time", limits=(0, 30)),
        y=Axis("Algae in the plot", limits=(0, 30)),
        level=("End state", EnrichmentScale().ideal_free().producer_plot),
        curve=lambda time: float(np.interp(time, _bloom().time, _bloom()["producer_plot"])),
        why="The algae grow faster at once, but extra fish come only after the algae have "
        "thickened. So the algae first shoot up, which is called a **bloom**, and then the fish "
        "graze them back down. At the movement rate that we chose, the bloom peaks at 22.7.",
        mistakes=(
            Mistake(
                lambda _time: float(_bloom()["producer_plot"][-1]),
                "To go straight from the start to the end, the algae would need the extra fish to "
                "be there from the first moment.",
            ),
            Mistake(
                lambda time: 25 - 20 * np.exp(-time / 2),
                "The algae would stay high if no more fish came. But fish swim to where the "
                "algae are thick, and eat them down.",
            ),
        ),
    ),
    tasks=(
        Goal(
            id="enrichment/bloom/dose",
            prompt="Raise **Dose of fertilizer** to 1. Then press **Play**, and watch the fish "
            "on the map.",
            met=lambda scene: scene.values["fertilizer"] >= 0.95,
            why="The algae rise while their growth is more than what is eaten. They fall once "
            "enough fish have arrived to eat more than grows.",
            example={"fertilizer": 1.0},
        ),
        Goal(
            id="enrichment/bloom/quick",
            prompt="At that dose, change **Movement rate** to keep the algae's peak below 15.",
            met=lambda scene: scene.values["fertilizer"] >= 0.95 and _peak(scene) < 15,
            why="Quicker fish arrive sooner, so the bloom is smaller. The end state is the same "
            "as before.",
            example={"movement_rate": 0.3},
            mistakes=(
                Mistake(
                    {"fertilizer": 0.3},
                    "A small dose does give a low peak. This task needs the full dose.",
                    when=lambda scene: 0 < scene.values["fertilizer"] < 0.95 and _peak(scene) < 15,
                ),
                Mistake(
                    {"movement_rate": 0.01},
                    "Slower fish leave the algae more time to grow.",
                    when=lambda scene: (
                        scene.values["movement_rate"] < EnrichmentScale().movement_rate
                        and _peak(scene) >= 15
                    ),
                ),
            ),
        ),
    ),
    explain=Text(
        id="enrichment/bloom/explain",
        prompt="Two teams run the same experiment on the same reef. One concludes that "
        "fertilizer decides how much algae there is, and the other that the fish decide it. How "
        "could both have measured correctly?",
        ours="The first team weighed its algae during the bloom, and the second after the fish "
        "had gathered. What an experiment shows depends on how long it runs, compared with how "
        "quickly the animals move.",
    ),
)

COAST = Round(
    id="enrichment/coast",
    model=EnrichmentScale,
    predict=Choice(
        id="enrichment/coast/predict",
        prompt="In the 1 m² plot, the fish cancelled all of the fertilizer's effect. Now a river "
        "brings the same dose to the whole reef. How much of its effect will the same fish "
        "cancel?",
        options=(
            Option(
                "little",
                "Little of it, because no more fish can come",
                "They cancel 17%. The algae rise from 5 to 30, although the reef has as many "
                "fish as before.",
            ),
            Option(
                "most",
                "Most of it, because each fish now finds more to eat",
                "Each fish does eat six times as much. But it does so only because there is now "
                "six times as much algae.",
            ),
            Option(
                "all",
                "All of it, because every square metre is like the plot",
                "Every square metre gets as much fertilizer as the small plot did. But it cannot "
                "get as many fish, because there is nowhere for extra fish to come from.",
            ),
        ),
        right="little",
    ),
    tasks=(
        Goal(
            id="enrichment/coast/gather",
            prompt="Raise **Plot area** until every fish is in the plot. Watch the algae in the "
            "close-up marked *Outside*.",
            met=lambda scene: _end(scene).regime == "all in plot",
            why="The algae outside get no fertilizer, and yet they double, because the fish that "
            "ate them have left. Press **Play** to watch the fish go.",
            example={"plot_area": 70_000.0},
            hints=("Little happens until the last part of the slider.",),
        ),
        Number(
            id="enrichment/coast/whole",
            prompt="Move **Plot area** to its right-hand end, to fertilize the whole reef. In the "
            "cage experiment, how much algae is in the fertilized plot that is open to fish?",
            compute=lambda: EnrichmentScale(scale=1).ideal_free().producer_plot,
            within=0.02,
            why="That is three quarters of what it would hold with no fish at all.",
            mistakes=(
                Mistake(
                    EnrichmentScale().capacity_enriched,
                    "That is the fertilized plot in a cage. Read the number under *Open to fish*.",
                ),
                Mistake(
                    lambda: EnrichmentScale().ideal_free().control,
                    "That is the open plot with no fertilizer, or a very small fertilized one. "
                    "Move **Plot area** to its right-hand end, and read the last number in the "
                    "cage experiment.",
                ),
                Mistake(
                    lambda: round(100 * EnrichmentScale(scale=1).ideal_free().effectiveness),
                    "That is the percentage of the effect that the fish cancel. The question asks "
                    "for the amount of algae.",
                ),
            ),
        ),
    ),
    explain=Text(
        id="enrichment/coast/explain",
        prompt="The 1 m² experiment was done properly, and repeating it would give the same "
        "answer. Why does it still give the wrong idea about a whole fertilized reef?",
        ours="Fish can swim into a small plot from the whole reef, so grazing there rises until "
        "it matches the extra growth. When the whole reef is fertilized, no extra fish can come. "
        "So the experiment shows that fish *gather* where the food is, and not that there are "
        "enough of them for the whole reef. More plots of the same size would all have the same "
        "fault.",
        hints=("Compare the fish density in a tiny plot with that on the fully fertilized reef.",),
    ),
)

CHALLENGE = Round(
    id="enrichment/challenge",
    model=EnrichmentScale,
    tasks=(
        Goal(
            id="enrichment/challenge/stock",
            prompt="Add fish until the fertilized algae are down to 10 or less, but are not all "
            "eaten.",
            met=lambda scene: 0 < _end(scene).producer_plot <= 10 + 1e-9,
            why="It takes at least three times as many fish. Now look at the unfertilized plot "
            "that is open to fish. Without fertilizer, so many fish would eat all the algae.",
            example={"herbivores": 300.0},
            mistakes=(
                Mistake(
                    {"herbivores": 450.0},
                    "These fish have eaten all the algae. Try fewer.",
                    when=_overgrazed,
                ),
                Mistake(
                    {"handling_time": 0.2, "herbivores": 300.0},
                    "Fish that get full eat too slowly for this task. Put **Handling time** back "
                    "to zero.",
                    when=lambda scene: (
                        _reef(scene).handling_time >= 0.1 and _end(scene).producer_plot > 10
                    ),
                ),
            ),
        ),
        Goal(
            id="enrichment/challenge/two",
            prompt="Real fish get full. Raise **Handling time**, and add still more fish. Find a "
            "reef with two possible endings: thick algae survive, but thin algae are all eaten. "
            'The sentence under the pictures then says "would stay bare".',
            met=lambda scene: bool(_end(scene).bistable),
            why="In thick algae the fish are full, and cannot eat fast enough to clear them. In "
            "thin algae the fish are hungry, and eat them faster than they grow. So the same "
            "reef can stay green or stay bare, depending on how it starts.",
            example={"herbivores": 450.0, "handling_time": 0.2},
            mistakes=(
                Mistake(
                    {"herbivores": 450.0},
                    "The reef is bare, because these fish can eat even thick algae to nothing. "
                    "Raise **Handling time** further.",
                    when=_overgrazed,
                ),
                Mistake(
                    {"herbivores": 300.0, "handling_time": 0.2},
                    "The algae are thick, but thin algae would still grow faster than these fish "
                    "eat them. Add more fish.",
                    when=lambda scene: (
                        _reef(scene).handling_time >= 0.1
                        and not (_overgrazed(scene) or _end(scene).bistable)
                    ),
                ),
            ),
            hints=("Try 450 fish, which would eat all the algae if they never got full.",),
        ),
    ),
    explain=Text(
        id="enrichment/challenge/explain",
        prompt="A reef's manager can protect the fish, or clean up the river. What do you advise?",
        ours="Do not rely on the fish alone. Small experiments make them look stronger than they "
        "are. Our model reef needs three times as many fish just to hold the algae at twice "
        "their old level, and fish that get full do even less. Protecting the fish helps, and "
        "their numbers may grow over the years, which this model leaves out. But only cleaning "
        "the river removes the cause.",
    ),
)

FORMULA = Round(
    id="enrichment/formula",
    model=EnrichmentScale,
    optional=True,
    covered=("producer",),
    predict=Choice(
        id="enrichment/formula/predict",
        prompt="For large plots, the paper's formula and the corrected model give different fish "
        "densities. With half the reef fertilized, which of them has more *algae* in the plot?",
        options=(
            Option(
                "formula",
                "The formula, because it has fewer fish outside the plot",
                "Look at the upper curves for the fish. The formula has fewer fish outside, and "
                "so more in the plot. More fish leave less algae.",
            ),
            Option(
                "corrected",
                "The corrected model, because it has fewer fish in the plot",
                "The corrected model has 20 where the formula has 13.3. So a large plot has even "
                "more algae than the paper says.",
            ),
            Option(
                "same",
                "Neither, because both have the same total of fish",
                "The totals are the same, but the formula has a negative number of fish outside. "
                "So it puts more fish in the plot than the whole reef has.",
            ),
        ),
        right="corrected",
    ),
    tasks=(
        Goal(
            id="enrichment/formula/negative",
            prompt="Click on the graph of fish, at a plot area where the formula gives an "
            "impossible fish density.",
            met=lambda scene: _reef(scene).ideal_free(as_published=True).herbivores_outside < 0,
            why="The formula needs as much algae outside as in the plot. That is more than can "
            "grow without fertilizer, so it uses a negative density of fish, which would *add* "
            "algae.",
            example={"plot_area": 100_000.0},
        ),
        Goal(
            id="enrichment/formula/more",
            prompt="Change **Number of fish** until the formula is still right with half the "
            "reef fertilized.",
            met=lambda scene: _reef(scene).critical_scale >= 0.5 - 1e-9,
            why="With more fish on the reef, the plot has to be larger before all of them are in "
            "it.",
            example={"herbivores": 150.0},
            mistakes=(
                Mistake(
                    {"herbivores": 400.0},
                    "So many fish would eat all the algae on a half-fertilized reef, and the "
                    "formula would give a negative amount. Try fewer.",
                    when=lambda scene: (
                        _reef(scene).replace(scale=0.5).ideal_free().regime == "overgrazed"
                    ),
                ),
                Mistake(
                    {"herbivores": 50.0},
                    "With fewer fish, an even smaller plot draws in all of them. Try more.",
                    when=lambda scene: _reef(scene).herbivores < EnrichmentScale().herbivores,
                ),
            ),
        ),
    ),
    explain=Text(
        id="enrichment/formula/explain",
        prompt="The algebra has no mistake in it. What went wrong, and how could you catch such a "
        "thing in another model?",
        ours="The formula assumes that fish feed equally well in both places. That is true only "
        "while there are fish in both. The algebra does not stop a density from going below "
        "zero, and its curve for the algae still looks believable. To catch such a fault, plot "
        "every quantity in a model, and check that each has a possible value.",
    ),
)

ROUNDS = (PLOT, BLOOM, COAST, CHALLENGE, FORMULA)
