"""`explore_data`: fit a model to a table, by hand and by least squares."""

import reprlib
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import asdict, replace
from threading import Event
from typing import Any

import numpy as np
import pandas as pd

from ecowidgets import models
from ecowidgets.analysis.fitting.fit import Fit, fitting
from ecowidgets.analysis.fitting.misfit import Misfit, unknowns
from ecowidgets.analysis.fitting.observations import Observed, observe
from ecowidgets.analysis.fitting.solving import guess
from ecowidgets.core import Model, ParameterError
from ecowidgets.core.scenario import Scenario
from ecowidgets.errors import UnknownNameError
from ecowidgets.tables.writing import to_csv
from ecowidgets.ui import links
from ecowidgets.ui.arguments import checked_name
from ecowidgets.ui.background import Background
from ecowidgets.ui.bridge import Message
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.workbench import Workbench
from ecowidgets.workbench.editor import Editor, Menu
from ecowidgets.workbench.exhibit import FitExhibit, worded_miss
from ecowidgets.workbench.forms import FitForm, Pairings, Tried
from ecowidgets.workbench.ready_made import GROWTH_CURVES, READY_MADE
from ecowidgets.workbench.selection import Pairing, Selection
from ecowidgets.workbench.source import EXAMPLES, Source, example

FORMS = ("table", "model", "columns")
_BUILT_IN = {name: getattr(models, name) for name in models.__all__ if getattr(models, name).states}
_MOST_COMPARED, _MOST_STORED = 6, 200


class DataWorkbench(Workbench):
    """`result` is the latest fit, until the model or the data are changed."""

    result: Fit | None = None

    def __init__(
        self,
        model: Model,
        selection: Selection,
        free: Sequence[str] | None,
        initial: Mapping[str, Any],
        forms: Sequence[str],
        name: str,
        title: str,
    ) -> None:
        super().__init__(name, ("fit", "residuals"))
        built_in = {f"Built in: {key}": kind() for key, kind in _BUILT_IN.items()}
        self._menu: Menu = GROWTH_CURVES | (READY_MADE | built_in if "table" in forms else {})
        self._source = Source(self._use_table)
        self._editor = Editor(name, self._menu, self._use_model)
        self._pairings = Pairings(pair=self._pair)
        actions = {"fit": self._fit, "guess": self._guess, "set": self._set, "save": self._save}
        self._form = FitForm(stop=self._stop, **{k: self._caught(v) for k, v in actions.items()})
        self._work = Background(self._failed)
        self._fits: list[Tried] = []
        self._kinds = _BUILT_IN | {type(model).__name__: type(model)}
        self._selection, self._residuals = selection, "plain"
        self._parts = {
            "table": self._source,
            "model": self._editor.widget,
            "columns": self._pairings,
        }
        self.children = [
            *(self._parts[key] for key in FORMS if key in forms),
            self._slot,
            self._form,
        ]
        self._source.title = title
        self._source.show(selection.table)
        self._rebuild(Scenario("", model, {}, initial), selection, free)

    def fit(self) -> Fit:
        """Press Fit, and wait."""
        self._fit({})
        self._work.wait()
        assert self.result
        return self.result

    def wait(self) -> None:
        self._work.wait()
        super().wait()

    def close(self) -> None:
        if self.comm is not None and hasattr(self, "_parts"):
            self._work.abandon()
            self.children = [*self._parts.values(), self._slot, self._form]
        super().close()

    @property
    def _exhibit(self) -> FitExhibit:
        exhibit = self._scene.exhibit
        assert isinstance(exhibit, FitExhibit)
        return exhibit

    @property
    def _now(self) -> Scenario:
        scene = self._scene
        return Scenario("", scene.model, {"log_axis": scene.settings["log_axis"]}, scene.initial)

    def _rebuild(
        self, now: Scenario, selection: Selection, free: Sequence[str] | None, guessed: bool = False
    ) -> None:
        """Nothing changes unless all of it can."""
        selection = selection.suggested(now.model)
        if free is None:
            free = _usual_free(now.model, [each.quantity for each in selection.pairings])
        misfit = Misfit(now.model, selection.observations(), free, now.initial, self._residuals)
        if guessed:
            model, initial = misfit.case(_rounded(misfit, guess(misfit), 2))
            now = replace(now, model=model, initial=initial)
        measured = misfit.data.values
        fits = [
            each for each in self._fits if np.array_equal(each.fit.residuals["observed"], measured)
        ]
        exhibit = FitExhibit(misfit)
        scene = Scene.of(exhibit, now)
        exhibit.centre_sliders(scene)
        self._stop({})
        self._selection, self._fits, self.result = selection, fits, None
        self._mount(scene)
        self._editor.show(now.model)
        self._pairings.show(selection, misfit)
        self._form.offer(misfit, self._scene.controls)
        self._form.report(None, fits, scene.controls)

    def _use_table(self, table: pd.DataFrame) -> None:
        self._residuals = "plain"
        self._rebuild(self._now, Selection(table), None, guessed=True)

    def _use_model(self, model: Model) -> None:
        selection = self._selection
        if len(model.states) > len(self.model.states):
            selection = replace(selection, pairings=())
        # What someone has typed is kept. A model off the shelf was made for other data.
        ready = model.equations in self._menu.values() or type(model) in _BUILT_IN.values()
        self._rebuild(Scenario("", model), selection, None, guessed=ready)

    def _pair(self, message: Message) -> None:
        pairings = [Pairing(**each) for each in message["pairings"]]
        selection = replace(self._selection, split=message["split"], pairings=pairings)
        try:
            self._rebuild(self._now, selection, list(self._exhibit.misfit.free), guessed=True)
        except ValueError as error:
            self._pairings.problem = f"{error} The plots still show your last choice."

    def _misfit(self, free: object = None, residuals: str = "") -> Misfit:
        last, now = self._exhibit.misfit, self._now
        free = list(last.free) if free is None else free
        return Misfit(now.model, last.data, free, now.initial, residuals or self._residuals)

    def _set(self, message: Message) -> None:
        try:
            misfit = self._misfit(message.get("free"), message.get("residuals", ""))
        except ValueError:
            self._form.send({"type": "refused"})
            raise
        self._stop({})
        self._exhibit.misfit, self._residuals = misfit, "log" if misfit.log else "plain"
        self._form.offer(misfit, self._scene.controls)
        self._explorer.set()

    def _guess(self, _message: Message) -> None:
        misfit = self._misfit()
        self._move_to(*misfit.case(_rounded(misfit, guess(misfit), 2)))

    def _move_to(self, model: Model, initial: Mapping[str, Any]) -> None:
        scene = Scene.of(self._exhibit, replace(self._now, model=model, initial=initial))
        self._exhibit.centre_sliders(scene)
        self._begin(scene)

    def _fit(self, _message: Message) -> None:
        misfit = self._misfit()

        def job(abandoned: Event) -> None:
            with closing(fitting(misfit)) as steps:
                try:
                    while not abandoned.is_set():
                        self._form.progress = round(next(steps), 1)
                except StopIteration as end:
                    with self._explorer._lock:  # noqa: SLF001
                        if not abandoned.is_set():
                            self._fitted(end.value, misfit)
            self._form.progress = 1.0

        self._form.progress = 0.0
        self._work.start(job)

    def _fitted(self, result: Fit, misfit: Misfit) -> None:
        texts = {text: title for title, text in (GROWTH_CURVES | READY_MADE).items()}
        name = texts.get(result.model.equations, result.model.title)
        usual = {*misfit.free} == {*_usual_free(result.model, list(misfit.data.means))}
        details = [f"free: {', '.join(misfit.free)}"] * (not usual) + ["log residuals"] * misfit.log
        title = f"{name} ({'; '.join(details)})" if details else name
        others = [
            each
            for each in self._fits
            if not (each.title == title and each.fit.model.equations == result.model.equations)
        ]
        miss = worded_miss(result.residuals["residual"].to_numpy(), misfit.log)
        self.result, self._fits = result, [*others, Tried(title, result, miss)][-_MOST_COMPARED:]
        self._form.report(result, self._fits, self._scene.controls)
        self._move_to(result.model, result.initial)

    def _stop(self, _message: Message) -> None:
        self._work.abandon()
        self._form.progress, self._form.problem = 1.0, ""

    def _failed(self, error: Exception) -> None:
        self._form.progress, self._form.problem = 1.0, str(error)

    def _caught(self, action: Callable[[Message], None]) -> Callable[[Message], None]:
        def caught(message: Message) -> None:
            self._form.problem = ""
            try:
                action(message)
            except ValueError as error:
                self._failed(error)

        return caught

    def _save(self, message: Message) -> None:
        if result := self.result:
            table = result.residuals if message["what"] == "residuals" else result.to_frame()
            self._form.send({"type": "file", "what": message["what"], "text": to_csv(table)})

    def _stored(self, private: bool) -> Mapping[str, Any]:
        stored: dict[str, Any] = {
            "free": list(self._exhibit.misfit.free),
            "residuals": self._residuals,
        }
        source, data = self._source.stored(private), self._exhibit.misfit.data
        if private and data.values.size <= _MOST_STORED:  # so that a goal can be checked again
            series = [(s.quantity, s.times.tolist(), s.values.tolist()) for s in data.series]
            stored |= {"measured": series, "start": data.start}
        if not (source or private):
            return stored  # the names of someone's columns are their data too
        pairings = list(map(asdict, self._selection.pairings))
        return stored | {
            "source": source,
            "split": list(self._selection.split),
            "pairings": pairings,
        }

    def _restart(self) -> None:
        self._fits = []
        super()._restart()

    def _adopt(self, content: Mapping[str, Any]) -> None:
        stored, residuals = content.get("bench", {}), self._residuals
        try:
            now = self._scenario_of(content)
            table, selection = self._source.restore(stored.get("source", {})), self._selection
            if table is not None:
                pairings = [Pairing(**each) for each in stored["pairings"]]
                selection = Selection(table, stored["split"], pairings)
            self._residuals = stored.get("residuals", "plain")
            self._rebuild(now, selection, stored.get("free"))
        except (ValueError, TypeError, KeyError, AttributeError) as error:
            self._residuals = residuals
            cause = str(error) if isinstance(error, ValueError) else "it is not one of a fit."
            raise links.LinkError(cause) from None
        if table is None and self._source in self.children:
            self._form.problem = "The model is as it was. Its table was not stored: load it again."

    def _scenario_of(self, content: Mapping[str, Any]) -> Scenario:
        text = content.get("text")
        usual = self._kinds[content["model"]]() if text is None else Model.from_text(text)
        model = usual.replace(**content["values"])
        return Scenario("", model, content["settings"], content["initial"])

    def _scene_of(self, content: Mapping[str, Any]) -> Scene | None:
        """Nothing, if it was pinned over a table that it cannot be compared with now."""
        data = self._exhibit.misfit.data
        with suppress(ValueError, KeyError):
            then = self._scenario_of(content)
            free = _usual_free(then.model, list(data.means))
            misfit = Misfit(then.model, data, free, then.initial, self._residuals)
            return Scene.of(FitExhibit(misfit), then)
        return None


def _usual_free(model: Model, measured: Sequence[str]) -> list[str]:
    known = {name: each for name, each in unknowns(model, {}).items() if each.patch is None}
    starts = [name for name, each in known.items() if each.is_start and each.owner in measured]
    rest = [name for name, each in known.items() if not each.is_start]
    return [*(rest if len(rest) <= 6 else rest[:3]), *starts]


def _rounded(misfit: Misfit, values: Any, digits: int) -> Any:
    pairs = zip(values, misfit.free.values(), strict=True)
    return np.array(
        [r if (r := float(f"{v:.{digits}g}")) in each.valid else v for v, each in pairs]
    )


def explore_data(
    model: Model | str = "Logistic growth",
    table: pd.DataFrame | None = None,
    /,
    *,
    time: str | Mapping[str, str] | None = None,
    observed: Observed | None = None,
    free: Sequence[str] | None = None,
    initial: Mapping[str, Any] | None = None,
    forms: Sequence[str] = FORMS,
    name: str = "fit",
) -> DataWorkbench:
    """Upload or paste a table, and fit a model to it. The arguments are as for `fit`.

    `model` may be equations, or a ready-made title. `forms` are the things that can be changed:
    "table", "model" and "columns".
    """
    if isinstance(model, str):
        model = Model.from_text((GROWTH_CURVES | READY_MADE).get(model, model))
    if not isinstance(model, Model):
        raise ParameterError(f"explore_data needs a model, but got {reprlib.repr(model)}.")
    for form in [forms] if isinstance(forms, str) else forms:
        if form not in FORMS:
            raise UnknownNameError(form, "a form", FORMS)
    title = next(iter(EXAMPLES)) if table is None else "Your table"
    table, pairings = example(title) if table is None else table, []
    if not isinstance(table, pd.DataFrame) or time is not None or observed is not None:
        data = observe(table, time, observed)
        Misfit(model, data, [], {}, "plain")  # for its checks
        pairings = [
            Pairing(
                each.quantity,
                each.column,
                str(time[each.quantity] if isinstance(time, Mapping) else time),
            )
            for each in data.series
        ]
    selection = Selection(table.rename(columns=str).reset_index(drop=True), (), pairings)
    return DataWorkbench(model, selection, free, initial or {}, forms, checked_name(name), title)
