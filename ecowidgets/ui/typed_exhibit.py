"""The explorer of a typed model: the general one, which also reports on helpers."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

from ecowidgets.core import Model
from ecowidgets.core.chance import NAMES
from ecowidgets.core.declaration import dynamics_of
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.diagrams.choices import Analysis
from ecowidgets.ui.drawing import Curve, Drawing
from ecowidgets.ui.exhibit import Exhibit, time_axis
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.pictures.sea import sea
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import look

_MOST_HELPERS = 4


class TypedExhibit(Exhibit):
    rows = 1001

    def first_controls(self, scene: Scene) -> Sequence[str]:
        """What was just added, and what was given a range, matter most to whoever typed it."""
        model = scene.model
        starts = [f"{name}(0)" for name, state in model.states.items() if state.slider]
        luck = NAMES if dynamics_of(model).system.chancy else ()
        names = sorted(
            [*model.parameters, *starts],
            key=lambda name: (
                name in luck,
                name not in self.recent,
                not scene.controls[name].slider,
            ),
        )
        return [*names[:5], "duration"]

    def analysis_controls(self, scene: Scene, panels: Collection[str]) -> list[str]:
        plain = "analysis" not in panels and {*panels} <= {"time", "phase"}
        return (
            []
            if plain and len(scene.model.states) < 3
            else super().analysis_controls(scene, panels)
        )

    def analyses(self) -> dict[str, Analysis]:
        return super().analyses() | ({"helpers": _HELPERS} if _helpers(self.model) else {})

    def analysis_panels(self) -> dict[str, Callable[[], Panel[Any]]]:
        """These two suit any equations, so an edit can never take them from a workbench."""
        return super().analysis_panels() | {"helpers": _HELPERS.panel, "sea": sea}

    def sentence(self, scene: Scene, panels: Collection[str]) -> str:
        model, helpers = scene.model, []
        for name, each in model.outputs.items():
            used = each.symbol in dynamics_of(model).system.needed
            # A comment shows that its author cares about it. Beside one state there is room anyway.
            if each.label != each.symbol or (used and len(model.states) == 1):
                idle = "" if used else ", but no rate of change uses it"
                helpers.append(f"{each.label} {self.fate_of(scene, name)}{idle}.")
        return " ".join([super().sentence(scene, panels), *helpers[:2]])


def _helpers(model: Model) -> list[str]:
    return list(model.outputs)[:_MOST_HELPERS]


def _helpers_over_time(scene: Scene) -> Drawing:
    model, run, log = scene.model, scene.detailed, scene.settings["log_axis"]
    curves = [
        Curve(
            model.outputs[name].label,
            run.time,
            run[name].reshape(len(run.time), -1).mean(axis=1),
            *look(len(model.states) + place),
        )
        for place, name in enumerate(_helpers(model))
    ]
    label = curves[0].label if len(curves) == 1 else "Named parts"
    several = any(run[name].ndim > 1 for name in _helpers(model))
    remark = "Means over the runs." * several if curves else "Name a part, as in catch = E*N."
    height = Axis(label, log=log, zero=not log)
    return Drawing(f"{label} over time", time_axis(run), height, curves, remark=remark)


_HELPERS = Analysis("Named parts over time", lambda: _helpers_over_time)
