"""A lesson: rounds under a permanent id."""

import re
import reprlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ecowidgets.core import ParameterError
from ecowidgets.errors import UnknownNameError
from ecowidgets.teaching.card import RoundView
from ecowidgets.teaching.questions import Question
from ecowidgets.teaching.rounds import Round
from ecowidgets.teaching.workbook import Workbook
from ecowidgets.ui.explorer import Explorer
from ecowidgets.ui.page import page
from ecowidgets.ui.workbench import Workbench


@dataclass(frozen=True, kw_only=True)
class Lesson:
    """Saved work and hand-ins are found by `id`, and by the ids of the questions."""

    id: str
    title: str
    rounds: Sequence[Round]

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[\w-]{1,60}", self.id):
            raise ParameterError(f"A lesson's id is letters, digits and hyphens, not {self.id!r}.")
        for ids in ([each.id for each in self.rounds], [each.id for each in self.questions]):
            if repeated := [each for each in ids if ids.count(each) > 1]:
                raise ParameterError(f"The id {repeated[0]!r} is used twice in {self.id}.")

    @property
    def questions(self) -> list[Question]:
        return [question for round_ in self.rounds for question in round_.questions]

    @property
    def optional(self) -> set[str]:
        """The ids of the questions that count only if they are answered."""
        return {question.id for each in self.rounds if each.optional for question in each.questions}

    def workbook(self) -> Workbook:
        """The bar for progress and handing in. Explorers made after it keep their settings."""
        page().lesson = self.id
        return Workbook([outline_of(self)], self.id)

    def ask(self, name: str, explorer: Explorer | Workbench, /) -> RoundView:
        """One round of questions, beside the explorer that it needs."""
        rounds = {each.id: each for each in self.rounds}
        if not isinstance(name, str) or name not in rounds:
            raise UnknownNameError(name, "a round of this lesson", rounds)
        if not isinstance(explorer, Explorer | Workbench):
            raise ParameterError(
                f"ask needs what explore returns, but got {reprlib.repr(explorer)}."
            )
        if not isinstance(explorer.model, wanted := rounds[name].model):
            raise ParameterError(
                f"{name} is about {wanted.__name__}, but this explorer shows "
                f"{type(explorer.model).__name__}."
            )
        return RoundView(rounds[name], explorer, self.id)


def outline_of(lesson: Lesson) -> dict[str, Any]:
    ids = [question.id for question in lesson.questions]
    return {
        "id": lesson.id,
        "title": lesson.title,
        "questions": ids,
        "optional": sorted(lesson.optional),
        "rounds": [each.outline() for each in lesson.rounds],
    }
