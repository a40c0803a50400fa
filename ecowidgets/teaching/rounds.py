"""A round of predict, try, explain, and one student's way through it."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import Any, Self

from ecowidgets.core import Model
from ecowidgets.teaching.questions import (
    AnswerError,
    Choice,
    Feedback,
    Goal,
    Number,
    Question,
    Sketch,
    Text,
)
from ecowidgets.ui import links
from ecowidgets.ui.scene import Scene

# Wrong numbers after which a student is told the right one.
_PATIENCE = 3


@dataclass(frozen=True, kw_only=True)
class Round:
    """A challenge has no prediction.

    `covered` names the panels that would give the prediction away, and perhaps the "sentence".
    They are covered until it is locked. A question of an `optional` round counts towards the mark
    only once it is answered.
    """

    id: str
    model: type[Model]  # what the explorer beside it must show
    predict: Choice | Sketch | None = None
    tasks: Sequence[Goal | Number | Choice]
    explain: Text
    covered: Sequence[str] = ()
    optional: bool = False

    def outline(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "optional": self.optional,
            "predict": self.predict and self.predict.outline(),
            "tasks": [task.outline() for task in self.tasks],
            "explain": self.explain.outline(),
        }

    @property
    def questions(self) -> list[Question]:
        return [*([self.predict] if self.predict else []), *self.tasks, self.explain]


@dataclass
class Work:
    """What has been done on one question. `first` never changes once it is given."""

    question: Question
    first: Any = None
    latest: Any = None
    right: Any = None  # kept, so that reading the replies to other answers costs nothing
    attempts: int = 0
    hints: int = 0
    feedback: Feedback | None = None
    problem: str = ""

    def answer(self, given: Any) -> bool:
        """Record an answer, without judging it. Returns whether it could be read."""
        try:
            self.latest, self.problem = self.question.read(given), ""
        except AnswerError as error:
            self.problem = str(error)
            return False
        if self.first is None:
            self.first = self.latest
        self.attempts += 1
        return True

    def check(self) -> None:
        question = self.question
        self.feedback = feedback = question.judge(self.latest)
        self.right = self.latest if feedback.verdict == "right" else self.right
        stuck = feedback.verdict == "wrong" and self.attempts >= _PATIENCE
        if stuck and isinstance(question, Number):
            self.feedback = Feedback("wrong", f"{feedback.text} {question.solution()}")

    def follow(self, scene: Scene, dragging: bool, code: Callable[[], str]) -> None:
        """A goal shows as met during a drag, but stays met only if the drag ends there."""
        if self.first is None:
            feedback = self.question.judge(scene)
            met = feedback.verdict == "right"
            self.feedback = feedback if met or feedback.text else None
            if met and not dragging:
                self.answer(code())

    def hint(self) -> None:
        self.hints = min(self.hints + 1, len(self.question.hints))

    def record(self) -> dict[str, Any] | None:
        """What the browser stores. It holds no verdict: that is worked out afresh."""
        if self.first is None and not self.hints:
            return None
        question, final = self.question, self.latest if self.right is None else self.right
        record = {"first": self.first, "final": final, "attempts": self.attempts}
        if isinstance(question, Sketch) and self.first:
            record["drawn"] = question.drawn(self.first)
        return record | {
            "hints": self.hints,
            "checked": self.first is not None and bool(self.feedback),
        }

    @classmethod
    def restored(cls, question: Question, record: object) -> Self:
        """Whatever of a record still fits the question."""
        work = cls(question)
        if not isinstance(record, Mapping):
            return work
        work.attempts, work.hints = (
            min(count, 10_000) if type(count := record.get(key)) is int and count > 0 else 0
            for key in ("attempts", "hints")
        )
        work.hints = min(work.hints, len(question.hints))
        first, final = stored_answers(question, record)
        if first is not None and not (isinstance(question, Goal) and _ruled_out(question, final)):
            work.first, work.latest = first, final
            if isinstance(question, Goal):
                work.feedback = Feedback("right", question.why)
            elif record.get("checked"):
                work.check()
        return work

    def shown(self) -> dict[str, Any]:
        """What the page may know by now."""
        question = self.question
        return {
            "answered": self.first is not None,
            "first": self.first if isinstance(question, Choice) else None,
            "record": self.record(),
            "hints": list(question.hints[: self.hints]),
            "feedback": self.feedback and asdict(self.feedback),
            "problem": self.problem,
            "curve": question.solution()
            if self.feedback and isinstance(question, Sketch)
            else None,
        }


def stored_answers(question: Question, record: Mapping[str, Any]) -> tuple[Any, Any]:
    """The first and the final answer. One that cannot be read is replaced by the other, or None."""
    answers = []
    for key in ("first", "final"):
        with suppress(AnswerError):
            answers.append(question.reread(record.get(key)))
    return (answers[0], answers[-1]) if answers else (None, None)


def _ruled_out(goal: Goal, code: str) -> bool:
    """Whether a stored goal was ticked with other equations than it asks for."""
    try:
        return bool(goal.equations) and not goal.allows(links.typed_model(links.unpack(code)))
    except ValueError:
        return True
