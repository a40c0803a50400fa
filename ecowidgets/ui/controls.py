"""The sliders and other inputs, derived from the parameters' declarations.

They are native inputs in one component. ipywidgets' sliders have no accessible name, cannot rest
at 0 on a log scale, and clamp a value from a link or a script to their own range.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import traitlets

from ecowidgets.core.stage_matrix import StageMatrix
from ecowidgets.ui.bridge import STATIC, Edit, Editor, script
from ecowidgets.ui.diagrams.choices import CHOICES
from ecowidgets.ui.exhibit import exhibit_of
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.zoom import VIEW

_MOST_BOXES = 12


class Controls(Editor):
    _esm = script(STATIC / "controls.js")

    fields = traitlets.List[dict[str, Any]]().tag(sync=True)
    values = traitlets.Dict().tag(sync=True)

    def __init__(self, edit: Edit, chosen: Sequence[str] | None, panels: Sequence[str]) -> None:
        super().__init__(edit)
        self.add_class("ew-controls")
        self._chosen, self._panels = chosen, panels

    def show(self, scene: Scene) -> None:
        exhibit, values = exhibit_of(scene), scene.values
        steering = exhibit.analysis_controls(scene, self._panels)
        first = self._chosen
        if first is None:
            first = [*exhibit.first_controls(scene), *steering]
        more = [name for name in scene.controls if name not in first and self._chosen is None]
        idle = {*VIEW, *exhibit.idle_controls(scene), *({*CHOICES} - {*steering})}
        if isinstance(scene.model, StageMatrix):  # an entry of 0 has a slider only if asked for
            idle -= scene.model.parameters.keys() & (self._chosen or ())
        names = [
            name
            for name in (*first, *more)
            if name in values
            and name not in idle
            and not (isinstance(values[name], tuple) and len(values[name]) > _MOST_BOXES)
        ]
        with self.hold_sync():
            self.fields = [
                self._field(scene, name, values) | {"more": name in more} for name in names
            ]
            self.values = {name: values[name] for name in names}

    def _field(self, scene: Scene, name: str, values: Mapping[str, Any]) -> dict[str, Any]:
        parameter, value = scene.controls[name], values[name]
        field = {
            "name": name,
            "label": parameter.label,
            "unit": parameter.unit,
            "symbol": parameter.symbol if parameter.symbol != name else "",
            "meaning": parameter.meaning,
            "optional": parameter.optional,
        }
        if parameter.choices:
            return field | {"kind": "choice", "choices": list(parameter.choices.items())}
        if isinstance(value, bool):
            return field | {"kind": "toggle"}
        if isinstance(value, tuple):
            return field | {"kind": "patches", "count": len(value)}
        return field | {"kind": "slider", "stops": scene.stops(name)}
