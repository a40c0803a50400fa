"""The explorer of a `StageMatrix`. A link may bring other stages, so all follows the scene."""

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, cast

import numpy as np

from ecowidgets.core import Model, Parameter, Range, Run, Slider
from ecowidgets.core.stage_matrix import StageMatrix, entry_name
from ecowidgets.solvers.demography import UndefinedError
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.bridge import Edit
from ecowidgets.ui.diagrams.choices import Analysis
from ecowidgets.ui.drawing import Curve, Drawing
from ecowidgets.ui.exhibit import Exhibit, time_axis
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.plot import Plot
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.stages.graph import MOST_DRAWN
from ecowidgets.ui.stages.grid import MatrixGrid
from ecowidgets.ui.stages.offer import stage_analyses, stage_panels, stage_sentence, stage_settings
from ecowidgets.ui.theme import MUTED, look

_FIRST_SLIDERS, _MOST_SLIDERS, _LONGEST_RUN = 4, 150, 2000


class StageExhibit(Exhibit):
    without_run = ("matrix", "life_cycle", "long_run", "growth_factor")

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.settings["duration"] = replace(
            self.settings["duration"],
            default=round(model.default_duration),
            whole=True,
            valid=Range(1, _LONGEST_RUN),
            slider=Slider(1, 200),
        )
        self.settings |= stage_settings(model)
        self._with_sliders: dict[type, dict[str, None]] = {}

    def settings_for(self, model: Model) -> dict[str, Parameter[Any]]:
        declared = super().settings_for(model)
        # The first entry is most often 0, so the diagrams begin with growing up and with breeding.
        usual = {"along": entry_name(1, 0), "against": entry_name(0, 1)}
        return declared | {
            name: replace(declared[name], default=entry)
            for name, entry in usual.items()
            if entry in model.parameters
        }

    def analyses(self) -> dict[str, Analysis]:
        return stage_analyses(self.model)

    def panels(self, edit: Edit, editable: Collection[str]) -> dict[str, Callable[[], Panel[Any]]]:
        grid, time = partial(MatrixGrid, edit, editable), partial(Plot, time_course)
        return {"matrix": grid, **stage_panels(self.model), "time": time}

    def first_controls(self, scene: Scene) -> Sequence[str]:
        first = list(self._sliders(scene))[:_FIRST_SLIDERS]
        return [*(name for name in scene.model.parameters if name in first), "duration", "arrows"]

    def idle_controls(self, scene: Scene) -> Collection[str]:
        return scene.model.parameters.keys() - self._sliders(scene)

    def time_step(self, scene: Scene) -> float:
        return 1

    def simulate(self, model: Model, duration: float, initial: Mapping[str, Any]) -> Run:
        return model.simulate(max(int(duration), 1), initial=initial)

    def sentence(self, scene: Scene, panels: Collection[str]) -> str:
        if self.needs_run(scene, panels):
            _ = scene.run  # raises if it stops early, and the explorer then says why
        return stage_sentence(scene)

    def _sliders(self, scene: Scene) -> Collection[str]:
        """The entries that matter most come first. One that is dragged to 0 keeps its slider."""
        model = cast(StageMatrix, scene.model)
        weights = model.matrix
        with suppress(UndefinedError):
            weights = model.elasticities
        places = sorted(np.argwhere(model.matrix).tolist(), key=lambda at: -weights[*at])
        known = self._with_sliders.setdefault(type(model), {})
        known |= dict.fromkeys(entry_name(*place) for place in places)
        return list(known)[:_MOST_SLIDERS]


def time_course(scene: Scene) -> Drawing:
    run, log = scene.reached, scene.settings["log_axis"]
    stages = cast(StageMatrix, scene.model).stages
    each = len(stages) <= MOST_DRAWN
    curves = [
        Curve(name, run.time, run["abundance"][:, stage], *look(stage), width=2)
        for stage, name in enumerate(stages if each else ())
    ]
    if len(stages) > 1:
        curves.append(Curve("All stages", run.time, run["total"], MUTED, width=3))
    remark = "" if each else f"Over {MOST_DRAWN} stages are too many to draw apart."
    up = Axis("Abundance", log=log, zero=not log)
    return Drawing("Time course", time_axis(run), up, curves, remark=remark)
