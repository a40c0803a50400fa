"""The course's questions, kept here so that a lesson's cells stay short."""

import json
from pathlib import Path

from ecowidgets import bundled
from ecowidgets.errors import UnknownNameError
from ecowidgets.registry import SYSTEMS, part
from ecowidgets.teaching.card import RoundView
from ecowidgets.teaching.lesson import Lesson, outline_of
from ecowidgets.teaching.workbook import Workbook
from ecowidgets.ui.explorer import Explorer
from ecowidgets.ui.page import page
from ecowidgets.ui.workbench import Workbench
from ecowidgets.workbench import build_a_model, fit_your_data

# The ids are permanent: saved work and hand-ins are found by them.
_LESSONS = {
    name: Lesson(
        id=name, title=f"{name.partition('_')[0].lstrip('0')} · {title}", rounds=own.ROUNDS
    )
    for name, title, own in (
        *((system.LESSON, system.TITLE, part(system, "questions")) for system in SYSTEMS),
        ("10_fit_your_data", "Fit your data", fit_your_data),
        ("11_build_a_model", "Build a model", build_a_model),
    )
}
_OWNERS = {each.id: lesson for lesson in _LESSONS.values() for each in lesson.rounds}
_ROUNDS = {each.id: each for lesson in _LESSONS.values() for each in lesson.rounds}


def ask(name: str, explorer: Explorer | Workbench, /) -> RoundView:
    """One round of questions, such as "growth/unchecked", beside the explorer that it needs."""
    if not isinstance(name, str) or name not in _OWNERS:
        raise UnknownNameError(name, "a round of this course", _OWNERS)
    return _OWNERS[name].ask(name, explorer)


def workbook(lesson: str | None = None, /) -> Workbook:
    """The bar for one lesson's progress and hand-in or, with no lesson, the progress of all."""
    if lesson is None:
        return Workbook([outline_of(each) for each in _LESSONS.values()])
    if not isinstance(lesson, str) or lesson not in _LESSONS:
        raise UnknownNameError(lesson, "a lesson of this course", _LESSONS)
    # Links and saved settings from a release must find their explorer, though its cell has changed.
    released = Path(__file__).with_name("released_explorers.json")
    page().earlier = json.loads(released.read_text(encoding="utf-8"))
    return _LESSONS[lesson].workbook()


def data_file(name: str, /) -> Path:
    """The path of one of the course's own tables."""
    files = {file.name: file for file in sorted(bundled.folder("data").glob("*.csv"))}
    if not isinstance(name, str) or name not in files:
        raise UnknownNameError(name, "a table of this course", files)
    return files[name]


__all__ = ["ask", "data_file", "workbook"]
