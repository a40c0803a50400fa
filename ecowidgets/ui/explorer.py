"""The explorer frame: it holds the current scene and keeps every part in step with it.

A slider's path is `_edit`, `_show`, `_run_and_draw`, in that order below.
"""

import logging
import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, Self

import ipywidgets
import numpy as np

from ecowidgets.core import Model, ParameterError, Run, SimulationError
from ecowidgets.tables.writing import to_csv
from ecowidgets.ui import downloads, links
from ecowidgets.ui.arguments import check_names
from ecowidgets.ui.bars import Status, Toolbar
from ecowidgets.ui.bridge import Frame, Message, close_all, styled
from ecowidgets.ui.clock.player import Player
from ecowidgets.ui.controls import Controls
from ecowidgets.ui.differences import differences
from ecowidgets.ui.exhibit import exhibit_of, stopped_early
from ecowidgets.ui.page import page
from ecowidgets.ui.panel_group import PanelGroup
from ecowidgets.ui.plot import Plot
from ecowidgets.ui.saved_settings import SavedSettings
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.tabs import Tabs

_log = logging.getLogger("ecowidgets")


# Told each scene that could be shown, whether it is mid-drag, and how to get its code.
Watcher = Callable[[Scene, bool, Callable[[], str]], None]
Content = Mapping[str, Any]  # of a link


class Explorer(Frame):
    """Made by `explore`. Its `model` and `run` follow the controls."""

    def __init__(
        self,
        scene: Scene,
        name: str,
        controls: Sequence[str] | None = None,
        panels: Sequence[str] | None = None,
        replacing: Self | None = None,
    ) -> None:
        exhibit = exhibit_of(scene)
        every = exhibit.control_names(scene)
        check_names(controls, "control", every)
        # Panels keep this list. It grows when a link brings a matrix with more stages.
        self._editable = editable = list(every if controls is None else controls)
        self._all_editable = controls is None
        own = exhibit.panels(self._edit, editable)
        makers = own | exhibit.analysis_panels()
        check_names(panels, "panel", makers)
        super().__init__()
        self._small = controls is not None or panels is not None
        self._home = self._scene = scene
        self._pinned: Scene | None = None
        self._covered: Sequence[str] = ()
        self._failed = False
        self._saved = SavedSettings(page().lesson, name, scene)
        self._watchers: list[Watcher] = []
        # A workbench has more to put in a link, and opens one in its own way.
        self._link_extras: Callable[[bool], Content] = lambda _private: {}
        self._open_content: Callable[[Content | None], None] = self._open_own
        self._scenarios = {s.title: Scene.of(exhibit, s) for s in exhibit.scenarios}
        if scene not in self._scenarios.values():
            self._scenarios = {"Starting point": scene, **self._scenarios}
        # Messages and background work arrive on different threads.
        self._lock = threading.RLock()

        shown = {key: makers[key]() for key in panels or exhibit.usual_panels(list(own))}
        self._player = Player(self._edit, list(shown.values()))
        self._group = PanelGroup(
            shown, self._lock, self._progress, self._fail, lambda: self._player.show(self._scene)
        )
        for plot in self._plots():
            plot.settable = editable
        self._tabs = None if self._small else Tabs(exhibit.results, shown.values())
        self._controls, self._status = Controls(self._edit, controls, list(shown)), Status()
        actions = {
            "scenario": lambda message: self._begin(self._scenarios[message["title"]], False),
            "pin": lambda message: self.pin() if message["keep"] else self.unpin(),
            "reset": lambda _message: self.reset(),
            "shown": lambda _message: self._group.attend(),
            "share": self._share,
            "download": self._download,
            "link": self._open_link,
            "restore": self._restore,
        }
        self._toolbar = Toolbar(
            self._pick, **{kind: self._guarded(act) for kind, act in actions.items()}
        )
        self._toolbar.name = name
        self._toolbar.scenarios = [] if self._small else list(self._scenarios)

        stage = ipywidgets.Box([panel.widget for panel in shown.values()])
        if "analysis" in shown:
            stage.children[-1].add_class("ew-wide")
        body = ipywidgets.Box(
            [self._controls, styled(stage, "ew-stage", f"ew-{len(shown)}-panels"), self._player]
        )
        below = [self._tabs.widget] if self._tabs else []
        self.children = [self._toolbar, styled(body, "ew-body"), self._status, *below]
        styled(self, "ew", "ew-explorer", "ew-small" if self._small else "ew-full")
        styled(self, *["ew-watching"] * (not editable and not self._plots()))
        self._player.put_cursor(scene.settings["time_cursor"])
        try:
            if replacing:
                self._follow_on(replacing)
            self._open(scene)
        except SimulationError:
            pass  # it is on the status line, and the controls are there to get away from it
        except Exception:
            self.close()
            raise

    @property
    def model(self) -> Model:
        return self._scene.model

    @property
    def run(self) -> Run:
        return self._scene.run

    @property
    def sentence(self) -> str:
        if not self._status.sentence:
            self.wait()
        return str(self._status.sentence)

    def set(self, /, **values: object) -> None:
        """Move controls from Python. A starting value is named like "population(0)"."""
        with self._lock:
            scene = self._scene.changed(values)
            if "time_cursor" in values:
                self._player.put_cursor(scene.settings["time_cursor"])
            self._show(scene)

    def reset(self) -> None:
        """Return to how the explorer began, with nothing pinned."""
        with self._lock:
            self.unpin()
            self._begin(self._home, quietly=True)

    def pin(self) -> None:
        """Keep the current curves as ghosts."""
        self._pin(self._scene)

    def unpin(self) -> None:
        self._pin(None)

    def wait(self) -> None:
        """Wait until the panels have finished refining, and raise any error that they met."""
        self._group.attend()
        self._group.background.wait()
        if self._tabs:
            self._tabs.background.wait()

    def close(self) -> None:
        """Stop background work and free every widget."""
        if getattr(self, "_toolbar", None) and self.comm is not None:
            with self._lock:
                self._group.abandon()
                if self._tabs:
                    self._tabs.background.abandon()
                self._watchers.clear()
                close_all(self)
        super().close()

    def __repr__(self) -> str:
        name = type(self.model).__name__
        return f"<Explorer of {name} (run the cell to open it). {self._status.sentence}>"

    # From a slider to the plots.

    def _edit(self, changes: Mapping[str, Any], dragging: bool) -> None:
        def move(changes: Message) -> None:
            values = {name: self._scene.read(name, typed) for name, typed in changes.items()}
            self._show(self._scene.changed(values), dragging, patient=False)

        self._guarded(move)(changes)

    def _show(
        self, scene: Scene, dragging: bool = False, notice: str = "", patient: bool = True
    ) -> None:
        """A script is `patient`, and waits for a slow model. A browser does not."""

        def finish() -> None:
            try:
                self._run_and_draw(scene, dragging, notice)
            finally:
                if not self._failed:
                    self._announce(dragging)

        with self._lock:
            self._set_controls(scene)
            slow_work = iter(()) if patient else exhibit_of(scene).prepare(scene)
            if next(slow_work, None) is None:
                finish()
            else:
                self._group.after(slow_work, finish)

    def _set_controls(self, scene: Scene) -> None:
        self._group.abandon()
        if self._all_editable and type(scene.model) is not type(self.model):
            self._editable[:] = dict.fromkeys([*self._editable, *scene.controls])
        self._scene = scene
        self._controls.show(scene)
        titles = (t for t, listed in self._scenarios.items() if listed.same_but_for_the_view(scene))
        self._toolbar.scenario = next(titles, "")
        self._describe_pin()

    def _run_and_draw(self, scene: Scene, dragging: bool, notice: str) -> None:
        exhibit, panels = exhibit_of(scene), self._group.panels
        try:
            if exhibit.needs_run(scene, panels):
                scene.simulate()
            sentence = exhibit.sentence(scene, panels)
            self._group.show(scene, dragging)
        except Exception as error:
            self._fail(error)
            if isinstance(error, SimulationError) and scene.stopped:
                self._draw_the_start(scene, dragging)
            raise
        self._mark_failed(False)
        with self._status.hold_sync():
            self._status.sentence, self._status.notice = sentence, notice

    def _draw_the_start(self, scene: Scene, dragging: bool) -> None:
        """Of a run that stops early."""
        with suppress(SimulationError):
            sentence = stopped_early(scene)
            self._group.show(scene, dragging)
            if self._group.drawn:
                self._mark_failed(False)
                self._status.sentence = sentence

    def _announce(self, dragging: bool) -> None:
        if not dragging:
            self._save()
        for watcher in self._watchers:
            watcher(self._scene, dragging, partial(self._code, private=True))

    # Other ways in.

    def _open(self, scene: Scene) -> None:
        slow_work = exhibit_of(scene).prepare(scene)
        if page().shown_at_the_end and self._group.is_slow(slow_work):
            self._set_controls(scene)
            self._save()
            self._group.after(slow_work, lambda: self._run_and_draw(scene, False, ""))
        else:
            self._show(scene)

    def _begin(self, scene: Scene, patient: bool = True, quietly: bool = False) -> None:
        """Show a scene that is a fresh start, and not a step from the one before."""
        self._group.forget(quietly)
        self._player.put_cursor(scene.settings["time_cursor"])
        self._show(scene, patient=patient)

    # For a round of questions, and for a workbench.

    def _join_round(self, name: str, watcher: Watcher) -> None:
        self._saved.name = name
        self._watchers.append(watcher)
        self._save()

    def _cover(self, names: Sequence[str]) -> None:
        """Cover these panels, and perhaps the "sentence". Uncover the rest."""
        self._covered = names
        for name, panel in self._group.panels.items():
            (panel.widget.add_class if name in names else panel.widget.remove_class)("ew-covered")
        (self.add_class if "sentence" in names else self.remove_class)("ew-sentence-covered")

    def _follow_on(self, earlier: Self) -> None:
        """New equations are compared with the old ones, so the scales and the pin carry over."""
        self._group.take_scales(earlier._group)
        self._cover(earlier._covered)
        self._pinned = earlier._pinned
        self._group.pin(self._pinned, self._scene)

    def _join_workbench(
        self,
        extras: Callable[[bool], Content],
        opener: Callable[[Content | None], None],
        earlier: Self | None,
    ) -> str:
        """Take over from the `earlier` explorer. Returns the code of this one."""
        self._link_extras, self._open_content = extras, opener
        if earlier:
            self._saved = earlier._saved  # noqa: SLF001
            self._watchers = list(earlier._watchers)  # noqa: SLF001
        if self._failed:
            self._save()
        else:
            self._announce(dragging=False)
        return self._code(private=True)

    # The rest of the frame.

    def _save(self) -> None:
        if self._saved.lesson:
            self._toolbar.kept = self._saved.record(self._scene, self._code(private=True))

    def _mark_failed(self, failed: bool) -> None:
        self._failed = failed
        (self.add_class if failed else self.remove_class)("ew-stale")

    def _progress(self, share: float) -> None:
        self._status.progress = share
        if share == 1 and self._tabs:
            self._tabs.show(self._scene)

    def _fail(self, error: Exception) -> None:
        with self._lock:
            self._mark_failed(True)
            with self._status.hold_sync():
                self._status.sentence = "The plots are out of date: they do not show these values."
                self._status.notice, self._status.progress = _cause(error), 1.0

    def _guarded(self, action: Callable[[Message], None]) -> Callable[[Message], None]:
        """An error raised by something done in the browser would otherwise be seen by no one."""

        def guarded(message: Message) -> None:
            with self._lock:
                try:
                    action(message)
                except Exception as error:
                    self._status.notice = _cause(error)
                    if not isinstance(error, ParameterError | SimulationError):
                        _log.exception("An explorer failed")

        return guarded

    def _plots(self) -> list[Plot]:
        return [panel for panel in self._group.panels.values() if isinstance(panel, Plot)]

    def _pin(self, scene: Scene | None) -> None:
        with self._lock:
            self._pinned = scene
            self._group.pin(scene, self._scene)
            self._describe_pin()
            self._save()

    def _describe_pin(self) -> None:
        self._toolbar.pinned = differences(self._pinned, self._scene) if self._pinned else ""

    def _pick(self, place: Message, dragging: bool) -> None:
        def move(place: Message) -> None:
            plot, scene = self._plots()[place["plot"]], self._scene
            changes = {}
            for name, wanted in plot.picked(place["across"], place["up"]).items():
                stops = np.array(scene.stops(name))
                freely = plot.drawing and plot.drawing.freely
                nearest = stops[np.abs(stops - wanted).argmin()].item()
                changes[name] = float(f"{wanted:.3g}") if freely else nearest
            self._show(scene.changed(changes), dragging, patient=False)

        self._guarded(move)(place)

    def _share(self, message: Message) -> None:
        scene = self._scene
        if (cursor := message.get("cursor")) is not None:
            scene = scene.changed({"time_cursor": cursor})
        code = links.encode(scene, self._link_extras(False), self._pinned)
        self._toolbar.send({"type": "share", "code": code, "python": links.python_line(scene)})

    def _code(self, private: bool) -> str:
        return links.encode(self._scene, self._link_extras(private), self._pinned)

    def _download(self, message: Message) -> None:
        whole = message["what"] == "time-course"
        table = downloads.time_course(self._scene) if whole else downloads.curves(self._plots())
        self._toolbar.send({"type": "file", "what": message["what"], "text": to_csv(table)})

    def _open_link(self, message: Message, what: str = "the link") -> None:
        with self._saved.visiting():
            try:
                if message.get("elsewhere"):
                    raise links.LinkError("it does not name an explorer on this page.")
                self._start_afresh(links.unpack(str(message["code"])))
            except links.LinkError as error:
                notice = f"These are the defaults, because {what} could not be opened: {error}"
                self._show(self._home, notice=notice)

    def _restore(self, message: Message) -> None:
        if message.get("code"):
            self._open_link(message, "your saved settings")
        else:
            with self._saved.visiting():
                self._start_afresh(None)

    def _start_afresh(self, content: Content | None) -> None:
        """With what a link holds, or else as at first."""
        self.unpin()
        self._group.forget(quietly=True)
        self._open_content(content)

    def _open_own(self, content: Content | None) -> None:
        exhibit = exhibit_of(self._scene)
        scene = links.scene_of(content, exhibit) if content else self._home
        if pinned := content and content.get("pinned"):
            self._pin(links.scene_of(pinned, exhibit))
        self._begin(scene, quietly=True)


def _cause(error: Exception) -> str:
    if isinstance(error, ParameterError | SimulationError):
        return str(error)
    return f"Something went wrong ({type(error).__name__}: {error})."
