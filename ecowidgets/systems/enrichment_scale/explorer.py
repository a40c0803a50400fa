"""The enrichment-scale explorer: the same fish, as the fertilized plot grows."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import Any, ClassVar, cast

from ecowidgets.core import Model, Parameter, Range, Slider
from ecowidgets.core.declaration import Declaration
from ecowidgets.core.scenario import Scenario
from ecowidgets.systems.enrichment_scale import paper, plots, sentences
from ecowidgets.systems.enrichment_scale.model import EnrichmentScale
from ecowidgets.systems.enrichment_scale.picture import ALGAE, FISH, cages, landscape
from ecowidgets.systems.enrichment_scale.sizes import plot_area, reef_area
from ecowidgets.ui.bridge import Edit
from ecowidgets.ui.diagrams.choices import Analysis
from ecowidgets.ui.drawing import Drawing
from ecowidgets.ui.exhibit import Exhibit
from ecowidgets.ui.levers import Lever
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import Dash

_LOOKS: dict[str, tuple[str, Dash]] = {
    "producer_plot": (ALGAE, "solid"),
    "producer_outside": (ALGAE, "dotted"),
    "fraction_in_plot": (FISH, "solid"),
}
_USUAL_REEF = reef_area(EnrichmentScale())

_PLOT_AREA = Lever(
    Parameter(
        plot_area(EnrichmentScale()),
        name="plot_area",
        label="Plot area",
        meaning="How much of the reef is fertilized. The usual reef is 200,000 m², or 20 ha",
        unit="m²",
        valid=Range(0, 1e10),
        slider=Slider(0.2, _USUAL_REEF, log=True),
    ),
    plot_area,
    lambda model, area: {"scale": min(float(f"{area / reef_area(model):.12g}"), 1.0)},
)
_FERTILIZER = Lever(
    Parameter(
        1.0,
        name="fertilizer",
        label="Dose of fertilizer",
        meaning="A dose of 1 doubles the algae's growth rate and makes their capacity four times "
        "as large, as in the paper",
        valid=Range(0, 100),
        slider=Slider(0, 2, step=0.1),
    ),
    lambda model: round((model.capacity_enriched / model.capacity_unenriched - 1) / 3, 12),
    lambda model, dose: {
        "capacity_enriched": round(model.capacity_unenriched * (1 + 3 * dose), 12),
        "growth_enriched": round(model.growth_unenriched * (1 + dose), 12),
    },
)


class EnrichmentScaleExhibit(Exhibit):
    levers = (_FERTILIZER, _PLOT_AREA)
    results = paper.RESULTS
    without_run = ("effectiveness", "producer", "herbivores")
    play_seconds = 18
    extra_scenarios = (
        Scenario(
            "Too many fish eat all the algae (ours)",
            EnrichmentScale(herbivores=250),
            {"analysis": "producer"},
        ),
        Scenario(
            "Fish that get full cause cycles (ours)",
            EnrichmentScale(handling_time=0.1),
            {"analysis": "time"},
        ),
        Scenario(
            "A bare reef stays bare (ours)",
            EnrichmentScale(scale=0.5, handling_time=0.6, herbivores=400),
            {"analysis": "time"},
            {"producer_plot": 0.1, "producer_outside": 0.1, "fraction_in_plot": 0.67},
        ),
    )
    preferred: ClassVar = {
        "along": "handling_time",
        "against": "scale",
        "plotted": "producer_plot",
        "versus": "fraction_in_plot",
    }

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self._size_control = "plot_area"
        self.settings |= {
            "linear_scale": Parameter(
                False,
                name="linear_scale",
                label="Ordinary axis for area",
                meaning="Otherwise each step along the bottom axis multiplies the plot's area",
            ),
            "as_published": Parameter(
                True,
                name="as_published",
                label="Show the paper's formula",
                meaning="It is right only while some fish are still outside the plot",
            ),
        }

    def analyses(self) -> dict[str, Analysis]:
        return {
            "effectiveness": self._against_size("Effectiveness", plots.effectiveness),
            "producer": self._against_size("Algae", plots.algae),
            "herbivores": self._against_size("Fish", plots.fish),
            "time": Analysis("Time course (ours)", lambda: plots.algae_over_time),
            "phase": replace(super().analyses()["phase"], label="Phase portrait (ours)"),
        }

    def first_controls(self, scene: Scene) -> Sequence[str]:
        return "plot_area", "fertilizer", "herbivores", "handling_time", "linear_scale"

    def panels(self, edit: Edit, editable: Collection[str]) -> dict[str, Callable[[], Panel[Any]]]:
        # A click on a diagram moves its control, so its axis must be in that control's unit.
        if "scale" in editable and "plot_area" not in editable:
            self._size_control = "scale"
        return {"landscape": landscape, "cages": cages}

    def look(self, model: Declaration, state: str) -> tuple[str, Dash]:
        return _LOOKS[state]

    def sentence(self, scene: Scene, panels: Collection[str]) -> str:
        model = cast(EnrichmentScale, scene.model)
        end, place = sentences.end_state(model), plots.places(model)[0]
        if "time" in panels or ("analysis" in panels and scene.settings["analysis"] == "time"):
            return end + sentences.if_bare(model) + sentences.journey(scene.run, place)
        told = end + sentences.cancelled(model) + sentences.if_bare(model)
        # A picture shows the run, which may stop short of the end state.
        if self.needs_run(scene, panels) and not sentences.has_settled(model, scene.run, place):
            return told + sentences.journey(scene.run, place)
        return told

    def _against_size(self, label: str, draw: Callable[[Scene, str], Drawing]) -> Analysis:
        return Analysis(label, lambda: lambda scene: draw(scene, self._size_control))


EXHIBIT = EnrichmentScaleExhibit
