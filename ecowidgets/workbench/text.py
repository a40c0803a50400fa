"""`explore_text`: type equations, and explore them."""

from collections.abc import Mapping, Sequence
from typing import Any

from ecowidgets.core import Model
from ecowidgets.core.scenario import Scenario
from ecowidgets.core.typed import from_text
from ecowidgets.ui import links
from ecowidgets.ui.arguments import checked_name
from ecowidgets.ui.kinds.choose import general_exhibit
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.workbench import Workbench
from ecowidgets.workbench.editor import Editor
from ecowidgets.workbench.ready_made import READY_MADE


class TextWorkbench(Workbench):
    def __init__(self, model: Model, name: str, panels: Sequence[str] | None) -> None:
        super().__init__(name, panels)
        self._editor = Editor(name, READY_MADE if panels is None else {}, self._use)
        self.children = [self._editor.widget, self._slot]
        self._use(model)

    def _use(self, model: Model) -> None:
        exhibit = general_exhibit(model)
        if self._slot.children:
            exhibit.recent = model.parameters.keys() - self.model.parameters.keys()
        self._mount(Scene.of(exhibit, Scenario("", model)))
        self._editor.show(model)

    def _adopt(self, content: Mapping[str, Any]) -> None:
        self._mount(scene := self._scene_of(content))
        self._editor.show(scene.model)

    def _scene_of(self, content: Mapping[str, Any]) -> Scene:
        return links.scene_of(content, general_exhibit(links.typed_model(content)))


def explore_text(
    text: str = "Rosenzweig-MacArthur",
    /,
    *,
    panels: Sequence[str] | None = None,
    name: str = "equations",
) -> TextWorkbench:
    """A box for equations, above their explorer. `text` is equations, or a ready-made title."""
    typed = READY_MADE.get(text, text) if isinstance(text, str) else text
    return TextWorkbench(from_text(typed), checked_name(name), panels)
