"""A round on the page: its questions, one step at a time, beside their explorer."""

from collections.abc import Callable
from pathlib import Path

import ipywidgets
import traitlets

from ecowidgets.teaching.questions import Goal
from ecowidgets.teaching.rounds import Round, Work
from ecowidgets.ui.bridge import (
    STATIC,
    Component,
    Frame,
    Message,
    close_all,
    joined,
    script,
    styled,
)
from ecowidgets.ui.explorer import Explorer
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.workbench import Workbench, explorer_in

_OWN = Path(__file__).parent / "static"


class Card(Component):
    _esm = script(STATIC / "store.js", _OWN / "sketch.js", _OWN / "question.js", _OWN / "card.js")
    _css = joined(STATIC / "common.css", _OWN / "card.css")

    outline = traitlets.Dict().tag(sync=True)
    shown = traitlets.Dict().tag(sync=True)

    def __init__(self, round_: Round, lesson: str = "") -> None:
        super().__init__(
            predict=self._predict,
            reveal=self._reveal,
            answer=self._answer,
            hint=self._hint,
            restore=self._restore,
        )
        self.add_class("ew-card")
        self.work = {question.id: Work(question) for question in round_.questions}
        self.outline = round_.outline() | {"lesson": lesson}
        self.shown = {key: work.shown() for key, work in self.work.items()}

    def follow(self, scene: Scene, dragging: bool, code: Callable[[], str]) -> None:
        for work in self.work.values():
            if isinstance(work.question, Goal):
                work.follow(scene, dragging, code)
                self._show(work)

    def _restore(self, message: Message) -> None:
        """Unless told to `replace` it, keep any work that the browser knows nothing of."""
        for key, work in self.work.items():
            if message.get("replace") or key in message["records"]:
                self.work[key] = Work.restored(work.question, message["records"].get(key))
        self.shown = {key: work.shown() for key, work in self.work.items()}
        self.send({"type": "restored"})

    def _predict(self, message: Message) -> None:
        work = self.work[message["id"]]
        if work.first is None:
            work.answer(message["answer"])
        self._show(work)

    def _reveal(self, message: Message) -> None:
        work = self.work[message["id"]]
        if work.first is not None:
            work.check()
        self._show(work)

    def _answer(self, message: Message) -> None:
        work = self.work[message["id"]]
        if work.answer(message["answer"]):
            work.check()
        self._show(work)

    def _hint(self, message: Message) -> None:
        work = self.work[message["id"]]
        work.hint()
        self._show(work)

    def _show(self, work: Work) -> None:
        self.shown = {**self.shown, work.question.id: work.shown()}


class RoundView(Frame):
    def __init__(self, round_: Round, explorer: Explorer | Workbench, lesson: str) -> None:
        self._round, self._explorer, self._card = round_, explorer, Card(round_, lesson)
        super().__init__([styled(ipywidgets.Box([self._card, explorer]), "ew-round")])
        styled(self, "ew", "ew-round-frame", *["ew-optional"] * round_.optional)
        self._inner._join_round(round_.id, self._card.follow)  # noqa: SLF001
        self._cover()
        self._card.observe(lambda _change: self._cover(), "shown")

    def _cover(self) -> None:
        predict = self._round.predict
        waiting = predict and not self._card.shown[predict.id]["answered"]
        self._inner._cover(self._round.covered if waiting else ())  # noqa: SLF001

    @property
    def _inner(self) -> Explorer:
        return explorer_in(self._explorer)

    def close(self) -> None:
        """Free the questions and the explorer."""
        if self.comm is not None:
            self._explorer.close()
            close_all(self)
        super().close()

    def __repr__(self) -> str:
        return f"Questions on {self._round.id}, beside: {self._explorer!r}"
