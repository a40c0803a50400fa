"""What an explorer in a lesson asks the browser to store."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ecowidgets.ui import links
from ecowidgets.ui.diagrams.choices import CHOICES
from ecowidgets.ui.page import page
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.tabs import written
from ecowidgets.ui.zoom import VIEW


class SavedSettings:
    """Outside a lesson nothing is stored: there, the code in the cell is what should count."""

    def __init__(self, lesson: str, name: str, home: Scene) -> None:
        self.lesson, self.name, self._home = lesson, name, home
        self._origin, self._visiting = "start", False
        self._earlier = page().earlier

    @contextmanager
    def visiting(self) -> Iterator[None]:
        """A link, or restored settings, must not be written over what the student left."""
        self._visiting, self._origin = True, "link"
        try:
            yield
        finally:
            self._visiting = False

    def record(self, scene: Scene, code: str) -> dict[str, Any]:
        if not self._visiting and (self._origin != "start" or scene is not self._home):
            self._origin = "student"
        before = self._home.values
        changed = [
            f"{scene.controls[name].label}: {written(value)}"
            for name, value in scene.values.items()
            if value != before.get(name) and name not in CHOICES and name not in VIEW
        ]
        key = f"{self.lesson}/explorers/{self.name}"
        return {
            "key": key,
            "earlier": self._earlier.get(key, {"names": [], "homes": []}),
            # Settings made for another version of the cell would put its questions out of joint.
            "home": hashlib.sha256(links.python_line(self._home).encode()).hexdigest()[:12],
            "code": code,
            "origin": self._origin,
            "changed": changed,
            "python": links.python_line(scene),
        }
