"""A panel turns a scene into something to look at."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from html import escape
from typing import Any, Generic, NamedTuple, TypeVar

import ipywidgets
import pandas as pd

from ecowidgets.ui.bridge import styled
from ecowidgets.ui.scales import Scales
from ecowidgets.ui.scene import Scene

Frame = TypeVar("Frame")

# Progress of a special kind: what follows is slow, so the slider need not wait for it.
LATER = float("0")


class Panel(ABC, Generic[Frame]):
    """Computing is kept apart from drawing, so that it can move to a thread and be abandoned."""

    widget: Any
    title = ""
    drawn_last = False  # for one that is slow to paint, and would hold up the plots
    window: tuple[float, float] | None = None  # the times in view, if it follows the clock

    def __init__(self) -> None:
        self.scales = Scales()

    @abstractmethod
    def compute(self, scene: Scene) -> Iterator[Frame | float]:
        """Yield ever better frames and, between them, the share of the work done."""

    @abstractmethod
    def draw(self, frame: Frame, dragging: bool) -> None:
        """Update the widget in place."""

    @abstractmethod
    def pin(self, frame: Frame | None) -> None:
        """Keep a frame in view to compare with, or let it go."""

    def forget(self, quietly: bool) -> None:
        """The next scene is a fresh start, and not a step from this one."""
        self.scales.forget(quietly)

    def table(self) -> pd.DataFrame | None:
        """What is shown, as a short table."""
        return None


class Painting(NamedTuple):
    scene: Scene
    html: str


class Picture(Panel[Painting]):
    """A picture that does not move. `paint` gives SVG, and must escape any text that it is handed.

    Every length, size and shade in it has a fixed scale, or one from `Scales.top`.
    """

    def __init__(
        self, title: str, paint: Callable[[Scene, Scales], str], broad: bool = False
    ) -> None:
        super().__init__()
        self.title, self._paint = title, paint
        self._shown: Painting | None = None
        self._pinned: Scene | None = None
        self.widget = styled(ipywidgets.HTML(), "ew-panel", "ew-picture", *["ew-broad"] * broad)

    def compute(self, scene: Scene) -> Iterator[Painting]:
        yield Painting(scene, self._paint(scene, self.scales))

    def draw(self, frame: Painting, dragging: bool) -> None:
        self._shown, ghost = frame, ""
        if self._pinned:  # painted again, so that the two are to one scale
            ghost = self._paint(self._pinned, self.scales)
            ghost = (
                f'<div class="ew-pinned-picture"><div class="ew-title">Pinned</div>{ghost}</div>'
            )
        notice = self.scales.key and f'<p class="ew-legend">{self.scales.key}</p>'
        title = f'<div class="ew-title">{escape(self.title)}</div>'
        self.widget.value = f"<div>{title}{frame.html}</div>{ghost}{notice}"

    def pin(self, frame: Painting | None) -> None:
        self._pinned, self.scales.may_shrink = frame.scene if frame else None, frame is None
        if self._shown:
            self.draw(next(self.compute(self._shown.scene)), dragging=False)
