"""The `mark` command."""

import itertools
import runpy
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ecowidgets.errors import CommandError
from ecowidgets.files import say, write_whole
from ecowidgets.tables.writing import to_csv
from ecowidgets.teaching import Lesson
from ecowidgets.teaching.marking import summary
from ecowidgets.teaching.marking.grading import Grader, Marked
from ecowidgets.teaching.marking.hand_ins import HandIn, Skipped, find

_ROLES = {"prediction": "predictions made", "task": "tasks right", "explanation": "explanations"}


def mark(
    place: Path, out: Path, questions: Sequence[Path], course: dict[str, Lesson], grader: Grader
) -> None:
    if not place.exists():
        raise CommandError(f"There is no folder or file {place}.")
    lessons = course | {lesson.id: lesson for file in questions for lesson in _own(file)}
    hand_ins, skipped = _latest(place, lessons)
    for each in skipped:
        say(f"Skipped {each.file}: {each.reason}.")
    if not hand_ins:
        raise CommandError(f"There is no hand-in to mark in {place}.")
    gradebook, overview = _new_files(out)
    marked = []
    namesakes = Counter((each.lesson, each.name.casefold()) for each in hand_ins)
    for done, hand_in in enumerate(hand_ins, 1):
        marked.append(grader.mark(hand_in, lessons[hand_in.lesson]))
        if namesakes[hand_in.lesson, hand_in.name.casefold()] > 1:
            marked[-1].remarks.append("Another hand-in, from another browser, has this name.")
        if done % 25 == 0:
            say(f"Marked {done} of {len(hand_ins)}…")
    write_whole(gradebook, to_csv(pd.DataFrame(list(map(_row, marked)))))
    write_whole(overview, summary.page(marked, skipped))
    say(f"Marked {len(marked)}, and skipped {len(skipped)}.")
    say(f"The gradebook is {gradebook}, and the summary is {overview}.")


def _own(file: Path) -> list[Lesson]:
    try:
        defined = runpy.run_path(str(file)).values()
    except Exception as error:
        raise CommandError(f"Cannot load {file}: {type(error).__name__}: {error}") from None
    if not (lessons := [each for each in defined if isinstance(each, Lesson)]):
        raise CommandError(f"{file} defines no Lesson.")
    return lessons


def _latest(place: Path, lessons: Mapping[str, Lesson]) -> tuple[list[HandIn], list[Skipped]]:
    kept: dict[tuple[str, str, str], HandIn] = {}
    skipped = []
    for found in find(place):
        if isinstance(found, Skipped):
            skipped.append(found)
        elif found.lesson not in lessons:
            reason = f"it is for the lesson {found.lesson!r}, which needs --questions"
            skipped.append(Skipped(found.file, reason))
        else:
            key = found.lesson, found.name.casefold(), found.author
            if other := kept.get(key):
                found, other = (found, other) if found.saved > other.saved else (other, found)
                kind = "a duplicate" if other.items == found.items else "an earlier version"
                skipped.append(Skipped(other.file, f"it is {kind} of {found.file}"))
            kept[key] = found
    return [kept[key] for key in sorted(kept)], skipped


def _new_files(out: Path) -> tuple[Path, Path]:
    """An earlier gradebook may have been added to by hand, so it is never replaced."""
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise CommandError(f"Cannot make the folder {out} ({error.strerror}).") from None
    endings = ("" if count == 1 else f"-{count}" for count in itertools.count(1))
    pairs = ((out / f"gradebook{end}.csv", out / f"summary{end}.html") for end in endings)
    return next(pair for pair in pairs if not any(map(Path.exists, pair)))


def _row(marked: Marked) -> dict[str, Any]:
    hand_in, answers = marked.hand_in, marked.answers
    score = sum(answer.credit for answer in answers.values())
    skipped = {key for key in marked.lesson.optional if answers[key].final is None}
    out_of = len(answers) - len(skipped)
    return {
        "name": hand_in.name,
        "lesson": hand_in.lesson,
        "score": score,
        "out of": out_of,
        "percent": round(100 * score / max(out_of, 1)),
        **{
            heading: sum(each.credit for each in answers.values() if each.role == role)
            for role, heading in _ROLES.items()
        },
        "saved": hand_in.saved,
        "file": hand_in.file,
        "remarks": " ".join(marked.remarks),
        **{key: int(answer.credit) for key, answer in answers.items()},
    }
