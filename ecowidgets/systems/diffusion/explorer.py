"""The diffusion explorer: its controls, scenarios and panels."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Any

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.core import Model, Parameter, Range, Run, Slider
from ecowidgets.core.scenario import Scenario
from ecowidgets.systems.diffusion import paper, plots
from ecowidgets.systems.diffusion.model import ContinuousDiffusion, PatchDiffusion, PulsedDiffusion
from ecowidgets.systems.diffusion.patches import PatchesPanel
from ecowidgets.systems.diffusion.picture import PLAY_SECONDS, duckweed
from ecowidgets.systems.diffusion.sentences import about_the_run, about_the_weighing
from ecowidgets.systems.diffusion.weighing import Weighing
from ecowidgets.ui.bridge import Edit
from ecowidgets.ui.exhibit import Exhibit
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.plot import Plot
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.zoom import in_view, window

_RING = PatchDiffusion()
_ROWS_IN_VIEW, _MOST_TRANSFERS_DRAWN = 301, 1000
_DIAGRAMS = {
    "total": "Total against movement",
    "each_patch": "Each patch",
    "peak_total": "Height of the peak",
    "peak_movement": "Place of the peak",
    "peak_sharpness": "Sharpness of the peak",
}


class DiffusionExhibit(Exhibit):
    results = paper.RESULTS
    without_run = ("patches", "sweep", "sweep_trail")
    play_seconds = PLAY_SECONDS
    variant_label = "Movement"
    extra_scenarios = (
        *paper.RAISED,
        Scenario(
            "Reversed growth rates lower the total (ours)", _RING.replace(growth=_RING.growth[::-1])
        ),
        Scenario("Equal growth rates lower the total (ours)", _RING.replace(growth=0.06)),
        Scenario(
            "Faster mixing keeps raising the total (ours)",
            _RING.replace(growth=0.17 * (np.array(_RING.capacity) / 5) ** 2, diffusion=10),
        ),
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.variants = {
            PatchDiffusion: "Steady, between patches",
            PulsedDiffusion: "Transfers between patches",
            ContinuousDiffusion: "Steady, along a strip",
        }
        self.settings = {
            "view": Parameter(
                "equilibrium",
                name="view",
                label="Weigh the duckweed",
                meaning="Once nothing changes any more, or on a chosen day of the run",
                choices={"equilibrium": "At equilibrium", "harvest": "On a harvest day"},
            ),
            "harvest_day": Parameter(
                float(paper.HARVEST_DAY),
                name="harvest_day",
                label="Harvest day",
                meaning="The day on which the duckweed is weighed. The paper does not give one",
                valid=Range(0, 1e5, open_low=True),
                slider=Slider(4, 400, step=4),
            ),
            "diagram": Parameter(
                "total",
                name="diagram",
                label="Diagram",
                meaning="The total against movement, or how its peak depends on the patches",
                choices=_DIAGRAMS,
            ),
            **self.settings,
        }

    def switch(self, model: Model, variant: type[Model]) -> Model:
        if type(model) is variant:
            return model
        # A strip's profile and a row of patches cannot stand in for each other.
        if ContinuousDiffusion in (type(model), variant):
            return variant()
        return variant(**{name: model.values[name] for name in ("growth", "capacity", "boundary")})

    def first_controls(self, scene: Scene) -> Sequence[str]:
        movement = Weighing.of(scene).movement
        return movement, "variant", "boundary", "length", "view", "harvest_day", "diagram"

    def idle_controls(self, scene: Scene) -> Collection[str]:
        return ("harvest_day",) if Weighing.of(scene).day is None else ()

    def panels(self, edit: Edit, editable: Collection[str]) -> dict[str, Callable[[], Panel[Any]]]:
        # Where only the patches can change, one set's curve is compared with another's.
        from_zero = set(editable) in ({"growth"}, {"capacity"}, {"growth", "capacity"})
        return {
            "duckweed": duckweed,
            "patches": partial(PatchesPanel, edit, editable),
            "sweep": partial(Plot, partial(plots.chosen_diagram, from_zero=from_zero)),
            "sweep_trail": partial(Plot, plots.sweep_trail),
            "time": partial(Plot, plots.time_course),
        }

    def usual_panels(self, available: Sequence[str]) -> Sequence[str]:
        return "duckweed", "patches", "time", "sweep"

    def detailed(self, scene: Scene) -> Run:
        if not isinstance(scene.model, PulsedDiffusion):
            return super().detailed(scene)
        usual = scene.reached.time
        view = window((0, usual[-1]), in_view(scene.settings))
        added = np.append(np.linspace(*view, _ROWS_IN_VIEW), _jumps(view, scene.model.interval))
        times = np.union1d(usual, added.clip(0, usual[-1]))
        return scene.model.simulate(times=times, initial=scene.initial)

    def run(self, scene: Scene) -> Run:
        duration = max(scene.settings["duration"], Weighing.of(scene).day or 0)
        return scene.model.simulate(duration, initial=scene.initial)

    def sentence(self, scene: Scene, panels: Collection[str]) -> str:
        if set(panels) == {"duckweed"}:
            return about_the_run(scene)
        return about_the_weighing(Weighing.of(scene))


def _jumps(view: tuple[float, float], interval: float) -> Array:
    """The moments just before and after each transfer in view, so that it is drawn upright."""
    first, last = int(view[0] / interval), int(view[1] / interval) + 1
    transfers = np.arange(first, last + 1, 1 + (last - first) // _MOST_TRANSFERS_DRAWN)
    return interval * np.append(transfers - 1e-6, transfers)


EXHIBIT = DiffusionExhibit
