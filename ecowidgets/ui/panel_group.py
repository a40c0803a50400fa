"""The panels of one explorer: draw what is quick at once, and refine the rest in the background."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from copy import deepcopy
from typing import Any

from ecowidgets.core import ParameterError, SimulationError
from ecowidgets.ui.background import Background
from ecowidgets.ui.panel import LATER, Panel
from ecowidgets.ui.scene import Scene

# Seconds that a panel may hold up the slider, and seconds between background redraws.
_PATIENCE = 0.08
_REFRESH = 0.1
# In a steady drag the background never gets far. A panel this far behind is waited for instead.
_LONGEST_LAG = 0.15
_QUICK = 0.008
# The kernel's messages are sent by another thread, which gets nowhere while Python is busy. These
# are pauses for it: between the quick panels and the rest, and before background work.
_HANDOVER, _HEAD_START = 0.002, 0.05


class _Task:
    """One panel's work on one scene."""

    def __init__(
        self, panel: Panel[Any], scene: Scene, dragging: bool, behind_since: float | None
    ) -> None:
        self.panel = panel
        self._dragging, self.behind_since = dragging, behind_since
        self._steps = self._compute(panel, scene)
        self._frame: Any = None
        self.drawn: Any = None
        self._deferred = False
        self.progress, self.finished = 0.0, False

    # It must not refer to the task: an abandoned task has to be freed at once, to stop its workers.
    @staticmethod
    def _compute(panel: Panel[Any], scene: Scene) -> Iterator[Any]:
        try:
            yield from panel.compute(scene)
        except SimulationError:
            # Where a run stops early, a panel that needs all of it stays dimmed.
            if not scene.stopped:
                raise

    def work(self, seconds: float, abandoned: threading.Event | None = None) -> None:
        deadline = time.perf_counter() + seconds
        for step in self._steps:
            if step is LATER:
                self._deferred = True
                if self.behind_since is None:
                    self.behind_since = time.perf_counter()
                if not abandoned and time.perf_counter() - self.behind_since < _LONGEST_LAG:
                    return
            elif isinstance(step, float):
                self.progress = min(step, 0.99)
                if time.perf_counter() > deadline or (abandoned and abandoned.is_set()):
                    return
            else:
                self._frame = step
                if self._deferred:
                    self._deferred, self.behind_since = False, None
                    return
        self.progress, self.finished, self.behind_since = 1.0, True, None

    def draw(self) -> None:
        if self._frame is not None:
            self.panel.draw(self._frame, self._dragging)
            self.drawn, self._frame = self._frame, None
        # Until its first frame, a panel still shows the scene before.
        widget = self.panel.widget
        (widget.remove_class if self.drawn is not None else widget.add_class)("ew-waiting")


class _PinTask(_Task):
    """One panel's work on the pinned scene. Only its last frame is kept."""

    @staticmethod
    def _compute(panel: Panel[Any], scene: Scene) -> Iterator[Any]:
        # It may be of earlier equations, which lack what this panel shows.
        with suppress(ParameterError, SimulationError):
            yield from panel.compute(scene)

    def draw(self) -> None:
        if self.finished:
            self.panel.pin(self._frame)


class PanelGroup:
    """Call `show` with `lock` held and earlier work abandoned.

    `report` is told the share of the work done, and `redrawn` when a panel has changed.
    """

    def __init__(
        self,
        panels: Mapping[str, Panel[Any]],
        lock: threading.RLock,
        report: Callable[[float], None],
        failed: Callable[[Exception], None],
        redrawn: Callable[[], None],
    ) -> None:
        self.panels = panels
        self.background = Background(failed)
        self._lock, self._report, self._redrawn = lock, report, redrawn
        self._behind: dict[Panel[Any], float | None] = dict.fromkeys(panels.values())
        self._costs = dict.fromkeys(panels.values(), 0.0)
        self._slow: list[_Task] = []
        self._scene: Scene | None = None
        self._frames: dict[Panel[Any], Any] = {}  # the latest of this scene, if one has been drawn
        self._finished: set[Panel[Any]] = set()
        self._unpinned: dict[Panel[Any], Scene] = {}  # the panels that have yet to be pinned
        self._attended = False
        self._postponed: Callable[[threading.Event], None] | None = None

    def show(self, scene: Scene, dragging: bool) -> None:
        tasks = [_Task(panel, scene, dragging, since) for panel, since in self._behind.items()]
        self._scene, self._frames, self._finished = scene, {}, set()
        for panel in self.panels.values():
            panel.scales.begin()
        # Quick panels are drawn together, and the browser gets on with them during the rest.
        last = [task for task in tasks if task.panel.drawn_last]
        quick = [task for task in tasks if self._costs[task.panel] < _QUICK and task not in last]
        slow = [task for task in tasks if task not in (*quick, *last)]
        for count, group in enumerate(filter(None, (quick, slow, last))):
            if count:
                time.sleep(_HANDOVER)
            for task in group:
                began = time.perf_counter()
                task.work(_PATIENCE)
                self._costs[task.panel] = time.perf_counter() - began
            for task in group:
                self._draw(task)
            self._redrawn()
        self._carry_on([task for task in tasks if not task.finished])

    def pin(self, scene: Scene | None, shown: Scene) -> None:
        """What is not drawn yet, as for a scene from a link, is worked out in the background."""
        interrupted = bool(self._unpinned)
        self._unpinned = dict.fromkeys(self.panels.values(), scene) if scene else {}
        ready = {panel: self._frames.get(panel) for panel in self._finished if scene is self._scene}
        for panel in self.panels.values():
            panel.pin(ready.get(panel))
            if panel in ready:
                del self._unpinned[panel]
        self._redrawn()
        if (self._unpinned or interrupted) and self._scene is shown:
            self.abandon()
            self.show(shown, dragging=False)

    @property
    def drawn(self) -> bool:
        """Whether any panel shows the latest scene."""
        return any(frame is not None for frame in self._frames.values())

    def _carry_on(self, slow: list[_Task]) -> None:
        busy = [task.panel for task in slow]
        for panel, scene in list(self._unpinned.items()):
            task = _PinTask(panel, scene, False, None)
            if panel not in busy:
                task.work(_PATIENCE)
                self._draw(task)
                self._redrawn()
            slow += [task] * (not task.finished)
        self._report(min((task.progress for task in slow), default=1.0))
        self._slow = slow
        if self._attended:
            self.attend()

    def is_slow(self, work: Iterator[float]) -> bool:
        """Begin some `work`, and say if it takes longer than a slider could wait."""
        deadline = time.perf_counter() + _PATIENCE
        return any(time.perf_counter() > deadline for _ in work)

    def forget(self, quietly: bool) -> None:
        for panel in self.panels.values():
            panel.forget(quietly)

    def take_scales(self, other: PanelGroup) -> None:
        for name in self.panels.keys() & other.panels.keys():
            self.panels[name].scales = deepcopy(other.panels[name].scales)

    def after(self, work: Iterator[float], then: Callable[[], None]) -> None:
        """Do slow work in the background, with the panels dimmed, and `then` call with the lock."""

        def job(abandoned: threading.Event) -> None:
            reported = 0.0
            for share in work:
                with self._lock:
                    if abandoned.is_set():
                        return
                    if share - reported > 0.1:
                        self._report(min(reported := share, 0.99))
            with self._lock:
                if not abandoned.is_set():
                    then()

        for panel in self.panels.values():
            panel.widget.add_class("ew-waiting")
        self._report(0.0)
        self._postponed = job
        if self._attended:
            self.attend()

    def attend(self) -> None:
        """Allow background work, which waits until the panels are in view or a script wants them.

        A page that is still loading would miss what a thread drew meanwhile.
        """
        with self._lock:
            self._attended, slow, self._slow = True, self._slow, []
            job, self._postponed = self._postponed, None
            if job:
                self.background.start(job)
            elif slow:
                self.background.start(lambda abandoned: self._refine(slow, abandoned))

    def abandon(self) -> None:
        self._slow, self._postponed = [], None
        self.background.abandon()

    def _refine(self, tasks: list[_Task], abandoned: threading.Event) -> None:
        abandoned.wait(_HEAD_START)
        while not abandoned.is_set() and (
            unfinished := [task for task in tasks if not task.finished]
        ):
            # A panel does one thing at a time, and its pinned scene comes last.
            for task in {each.panel: each for each in reversed(unfinished)}.values():
                task.work(_REFRESH, abandoned)
                with self._lock:
                    if abandoned.is_set():
                        return
                    self._draw(task)
                    self._redrawn()
                    self._report(min(each.progress for each in tasks))

    def _draw(self, task: _Task) -> None:
        task.draw()
        if not isinstance(task, _PinTask):
            self._behind[task.panel], self._frames[task.panel] = task.behind_since, task.drawn
            self._finished |= {task.panel} if task.finished else set()
        elif task.finished:
            self._unpinned.pop(task.panel, None)
