"""The forest explorer: the same plots, with and without the insects."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ecowidgets.core import Model, Range, Run, Slider
from ecowidgets.numerals import number
from ecowidgets.systems.forest_biocontrol import paper
from ecowidgets.systems.forest_biocontrol.paper import MELALEUCA, untreated
from ecowidgets.systems.forest_biocontrol.picture import StandPicture, first_plot
from ecowidgets.systems.forest_biocontrol.plots import (
    ANALYSES,
    NAMES,
    by_species,
    ensemble,
    forest_of,
    growing,
    has_insects,
    has_melaleuca,
)
from ecowidgets.ui.bridge import Edit
from ecowidgets.ui.diagrams.choices import Analysis
from ecowidgets.ui.exhibit import Exhibit
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.plot import Plot
from ecowidgets.ui.scene import Scene


class ForestExhibit(Exhibit):
    results = paper.RESULTS
    play_seconds = 30

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.settings["duration"] = replace(
            self.settings["duration"],
            default=600,
            whole=True,
            valid=Range(10, 2000),
            slider=Slider(100, 1000, step=50),
        )

    def analyses(self) -> dict[str, Analysis]:
        return ANALYSES

    def first_controls(self, scene: Scene) -> Sequence[str]:
        return "site", "biocontrol_year", "growth_reduction", "recruitment_reduction", "replicates"

    def idle_controls(self, scene: Scene) -> Collection[str]:
        return ("invasion",) * (forest_of(scene).site == "pure")

    def panels(self, edit: Edit, editable: Collection[str]) -> dict[str, Callable[[], Panel[Any]]]:
        return {
            "basal_area": partial(Plot, partial(by_species, "basal_area")),
            "stand": StandPicture,
        }

    def usual_panels(self, available: Sequence[str]) -> Sequence[str]:
        return "basal_area", "analysis", "stand"

    def prepare(self, scene: Scene) -> Iterator[float]:
        for done, model in enumerate((forest_of(scene), untreated(forest_of(scene)))):
            for share in growing(model, scene.settings["duration"], background=True):
                yield (done + share) / 2

    def time_step(self, scene: Scene) -> float:
        return 1

    def run(self, scene: Scene) -> Run:
        return ensemble(scene)

    def sentence(self, scene: Scene, panels: Collection[str]) -> str:
        model, run = forest_of(scene), scene.run
        if set(panels) == {"stand"} and model.replicates == 1 and not has_insects(model):
            return _last_year(scene)
        area, stems = (run[name].mean(axis=1) for name in ("basal_area", "stems"))
        count = model.replicates
        plots = "In this one plot" if count == 1 else f"On average over {count} plots"
        last = len(area) - 1
        if not has_melaleuca(model):
            main = int(area[last].argmax())
            return (
                f"{plots}, {NAMES[main].lower()} has the most basal area in year {last}: "
                f"{number(area[last, main], 2)} cm²/m²."
            )
        if model.biocontrol_year is None or model.biocontrol_year >= last:
            most_area, most_stems = (int(each[:, MELALEUCA].argmax()) for each in (area, stems))
            return (
                f"{plots}, melaleuca's highest number of stems is "
                f"{number(stems[most_stems, MELALEUCA])}, in year "
                f"{most_stems}. Its highest basal area is {number(area[most_area, MELALEUCA])} "
                f"cm²/m², in year {most_area}."
            )
        year = min(max(model.biocontrol_year, 0) + 100, last)
        without = ensemble(scene, insects=False)["basal_area"][year, :, MELALEUCA].mean()
        story = (
            f"{plots}, melaleuca's basal area in year {year} is {number(area[year, MELALEUCA], 2)} "
            f"cm²/m² with insects, and {number(without, 2)} without."
        )
        share = share_left(scene)
        if np.isnan(share):
            return story
        return (
            f"{story} In years {_late(scene)} to {last}, it has {share:.0%} of what it would have "
            "without insects."
        )


def _last_year(scene: Scene) -> str:
    """For the picture alone, which a lesson shows before it has explained basal area."""
    years = scene.settings["duration"]
    plot = first_plot(untreated(forest_of(scene)), years)
    told = f"The run ends in year {years}, with {number(plot.stems[-1].sum())} stems in this plot."
    if not plot.stems[-1].any():
        return told
    year, _, height, _ = plot.sizes[plot.cohorts[:, 2].astype(int) - 1].T
    tallest = np.argmax(height * (year == years))
    name = NAMES[int(plot.cohorts[tallest, 0])].lower()
    return f"{told} The tallest is then a {name}, {number(height[tallest], 2)} m high."


def _late(scene: Scene) -> int:
    """The year in which the last third of the run begins."""
    return int(2 * scene.settings["duration"] // 3)


def share_left(scene: Scene) -> float:
    """Melaleuca's basal area in the last third of the run, as a share of that without insects."""
    late = slice(_late(scene), None)
    treated, whole = (
        ensemble(scene, insects)["basal_area"][late, :, MELALEUCA].mean()
        for insects in (True, False)
    )
    return float(treated / whole) if whole else np.nan


EXHIBIT = ForestExhibit
