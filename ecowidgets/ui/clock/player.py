"""The Play button, the cursor and the zoom. Its component also draws over the explorer's plots."""

import uuid
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import traitlets

from ecowidgets.ui.bridge import Edit, Editor, module
from ecowidgets.ui.exhibit import exhibit_of
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.pictures.moving import MovingPicture
from ecowidgets.ui.plot import Plot
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.zoom import MOST_ZOOM


class Player(Editor):
    """It tells the kernel nothing while it plays. Only a zoom is an edit."""

    _esm = module(Path(__file__).with_suffix(".mjs"))

    clock = traitlets.Unicode().tag(sync=True)  # the name by which pictures find the clock
    timing = traitlets.Dict().tag(sync=True)  # empty if no panel shows time
    plots = traitlets.List[dict[str, Any]]().tag(sync=True)

    def __init__(self, edit: Edit, panels: Sequence[Panel[Any]]) -> None:
        super().__init__(edit)
        self.add_class("ew-player")
        self._panels, self.clock = panels, uuid.uuid4().hex
        self._cursor = {"cursor": 1.0, "puts": 0}
        for panel in panels:
            if isinstance(panel, MovingPicture):
                panel.widget.clock = self.clock

    def put_cursor(self, share: float) -> None:
        """With the next drawing. The count tells the browser that this is news."""
        self._cursor = {"cursor": share, "puts": self._cursor["puts"] + 1}

    def show(self, scene: Scene) -> None:
        """Call this when a panel has been drawn. What has not changed is not sent."""
        exhibit, timing = exhibit_of(scene), dict[str, Any]()
        if view := next((panel.window for panel in self._panels if panel.window), None):
            step = exhibit.time_step(scene)
            zoom = scene.settings["time_zoom"]
            timing = self._cursor | {
                "from": float(view[0]),
                "to": float(view[1]),
                "step": step,
                "unit": exhibit.time_word(scene),
                "seconds": exhibit.play_seconds,
                "zoom": zoom,
                "place": scene.settings["time_place"],
                "closest": bool(zoom >= MOST_ZOOM or view[1] - view[0] < 8 * step),
            }
        with self.hold_sync():
            self.timing = timing
            self.plots = [panel.outline for panel in self._panels if isinstance(panel, Plot)]
