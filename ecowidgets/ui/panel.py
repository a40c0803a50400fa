"""A panel turns a scene into something to look at."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, Generic, TypeVar

import pandas as pd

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
