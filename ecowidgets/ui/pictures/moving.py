"""A picture that moves. Python sends the numbers of a run, and a painter draws any moment of it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import traitlets
from numpy.typing import ArrayLike

from ecowidgets.arrays import Array
from ecowidgets.ui.bridge import Component, module, styled
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.scales import Scales
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.zoom import in_view, rows_within, window


@dataclass(frozen=True)
class Film:
    """`series` have time as axis 0, and the painter gets their values at the cursor's moment.

    `key` says how to read the picture. `facts` do not change with time, and must suit JSON.
    `tables` reach the painter whole, as flat arrays. With `steps`, a value holds until the next
    row. Otherwise it is interpolated.
    """

    time: Array
    series: Mapping[str, ArrayLike]
    key: str
    _: KW_ONLY
    facts: Mapping[str, Any] = field(default_factory=dict)
    tables: Mapping[str, ArrayLike] = field(default_factory=dict)
    steps: bool = False

    def at(self, name: str, moment: float) -> Array:
        """What the painter gets."""
        values = np.asarray(self.series[name], float)
        if self.steps:
            return np.asarray(values[max(int(np.searchsorted(self.time, moment, "right")) - 1, 0)])
        return np.apply_along_axis(lambda each: np.interp(moment, self.time, each), 0, values)


def accumulated(time: Array, rate: ArrayLike) -> Array:
    """How much a rate has brought about by each time. It makes a movement follow the model."""
    rates = np.asarray(rate, float)
    gains = ((rates[1:] + rates[:-1]).T * np.diff(time) / 2).T
    return np.concatenate([np.zeros_like(rates[:1]), np.cumsum(gains, axis=0)])


class _Take(NamedTuple):
    scene: Scene
    film: Film


class MovingPicture(Panel[_Take]):
    """`painter` is an ES module whose default export comes from `picture.mjs`.

    Every count, size and shade has a fixed scale, or one from `Scales.top`.
    """

    drawn_last = True

    def __init__(
        self, title: str, painter: Path, film: Callable[[Scene, Scales], Film], broad: bool = False
    ) -> None:
        super().__init__()
        self.title, self._film = title, film
        self.film: Film | None = None
        self._scene: Scene | None = None
        self._pinned: Scene | None = None
        self.widget = styled(_screen(painter)(), "ew-panel", "ew-moving", *["ew-broad"] * broad)

    def compute(self, scene: Scene) -> Iterator[_Take]:
        yield _Take(scene, self._film(scene, self.scales))

    def draw(self, frame: _Take, dragging: bool) -> None:
        self._scene, self.film = frame
        limits = float(frame.film.time[0]), float(frame.film.time[-1])
        self.window = window(limits, in_view(frame.scene.settings))
        pinned = {}
        if self._pinned:  # filmed again, so that the two are to one scale
            pinned = _packed(self._film(self._pinned, self.scales), self.window)
        with self.widget.hold_sync():
            self.widget.title, self.widget.notice = self.title, self.scales.notice
            self.widget.film, self.widget.pinned = _packed(frame.film, self.window), pinned

    def pin(self, frame: _Take | None) -> None:
        self._pinned, self.scales.may_shrink = frame.scene if frame else None, frame is None
        if self._scene:
            self.draw(next(self.compute(self._scene)), dragging=False)


class _Screen(Component):
    clock = traitlets.Unicode().tag(sync=True)
    title = traitlets.Unicode().tag(sync=True)
    notice = traitlets.Unicode().tag(sync=True)
    film = traitlets.Dict().tag(sync=True)
    pinned = traitlets.Dict().tag(sync=True)


@cache
def _screen(painter: Path) -> type[_Screen]:
    return type("Screen", (_Screen,), {"_esm": module(painter)})


def _packed(film: Film, view: tuple[float, float]) -> dict[str, Any]:
    rows = rows_within(film.time, view)
    series = {name: np.asarray(values, "<f8")[rows] for name, values in film.series.items()}
    return {
        "time": film.time[rows].astype("<f8").tobytes(),
        # With how many values there are to a row, or 0 for a plain number.
        "series": {
            name: [values[0].size * (values.ndim > 1), values.tobytes()]
            for name, values in series.items()
        },
        "tables": {name: np.asarray(each, "<f4").tobytes() for name, each in film.tables.items()},
        "facts": dict(film.facts),
        "key": film.key,
        "steps": film.steps,
    }
