"""What the class predicted and wrote, question by question, as one HTML page."""

import re
from collections.abc import Sequence
from html import escape
from typing import Any

from ecowidgets.teaching import Choice, Lesson, Sketch, Text
from ecowidgets.teaching.marking.grading import Answer, Marked
from ecowidgets.teaching.marking.hand_ins import Skipped
from ecowidgets.teaching.questions import Question

_STYLE = """
body { max-width: 1100px; margin: 2em auto; padding: 0 16px; color: #1c1c1c; background: #fff;
  font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h1, h2, h3 { font-family: Georgia, serif; } h3 { padding-top: 1em; border-top: 1px solid #bbb; }
td { padding: 2px 12px 2px 0; } meter { width: 160px; } small, .ours { color: #555; }
.answers { display: grid; grid-template-columns: repeat(auto-fill, minmax(250px, 1fr)); gap: 8px; }
.answers div { padding: 8px 10px; background: #f3f5f4; border-radius: 8px; white-space: pre-wrap;
  break-inside: avoid; }
svg { width: 380px; max-width: 100%; } svg text { fill: #555; font-size: 11px; }
"""
Given = Sequence[tuple[str, Answer]]


def page(marked: Sequence[Marked], skipped: Sequence[Skipped]) -> str:
    lessons = {each.lesson.id: each.lesson for each in marked}
    parts = [
        _lesson(lesson, [each for each in marked if each.lesson is lesson])
        for lesson in lessons.values()
    ]
    notes = [f"{each.file} was skipped: {each.reason}." for each in skipped]
    notes += [f"{each.hand_in.name}: {remark}" for each in marked for remark in each.remarks]
    listed = "".join(f"<li>{escape(note)}</li>" for note in notes)
    return f"""<!DOCTYPE html>
<html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>What the class said</title><style>{_STYLE}</style>
<main><h1>What the class said</h1>{f"<ul>{listed}</ul>" if listed else ""}{"".join(parts)}</main>
</html>
"""


def _prose(text: str) -> str:
    """For our own words only."""
    return re.sub(r"\*(.+?)\*", r"<i>\1</i>", re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", escape(text)))


def _lesson(lesson: Lesson, marked: Sequence[Marked]) -> str:
    parts = [f"<h2>{escape(lesson.title)}</h2><p>Hand-ins: {len(marked)}.</p>"]
    for place, round_ in enumerate(lesson.rounds, 1):
        title = "Optional round" if round_.optional else f"Round {place}"
        parts.append(f"<h3>{title} <small>{escape(round_.id)}</small></h3>")
        for question in round_.questions:
            every = [(each.hand_in.name, each.answers[question.id]) for each in marked]
            given = [(name, answer) for name, answer in every if answer.final is not None]
            parts.append(
                f"<p>{_prose(question.prompt)}</p>{_responses(question, given, len(every))}"
            )
    return "\n".join(parts)


def _responses(question: Question, given: Given, size: int) -> str:
    right = sum(answer.right for _, answer in given)
    if isinstance(question, Text):
        cards = "".join(f"<div><b>{escape(n)}</b>\n{escape(a.final)}</div>" for n, a in given)
        ours = f'<p class="ours"><b>Our answer.</b> {_prose(question.ours)}</p>'
        return f'{ours}<div class="answers">{cards or "Nobody answered."}</div>'
    if isinstance(question, Sketch):
        unsure = sum(answer.verdict == "open" for _, answer in given)
        tally = f"{right} of {len(given)} had the model's shape."
        tally += f" For {unsure}, we could not tell." * bool(unsure)
        return f"{_sketches(question, given)}<p>{tally}</p>"
    rows = [("Done", right), ("Tried, but not right", len(given) - right)]
    if isinstance(question, Choice):
        firsts = [answer.first for _, answer in given]
        rows = [
            (_prose(each.text) + " <b>✓</b>" * (each.key == question.right), firsts.count(each.key))
            for each in question.options
        ]
    cells = "".join(
        f'<tr><td><meter max="{size}" value="{count}"></meter><td>{count}<td>{text}'
        for text, count in [*rows, ("No answer", size - len(given))]
        if count or isinstance(question, Choice)
    )
    return f"<table>{cells}</table>"


def _sketches(question: Sketch, given: Given) -> str:
    def line(points: Any, style: str) -> str:
        path = " ".join(
            f"{60 + 300 * x:.0f},{210 - 200 * min(max(y, 0), 1):.0f}" for x, y in points
        )
        return f'<polyline points="{path}" fill="none" {style}/>'

    def text(x: float, y: float, words: str, more: str = 'text-anchor="middle"') -> str:
        return f'<text x="{x:.0f}" y="{y:.0f}" {more}>{escape(words)}</text>'

    outline, faint = question.outline(), max(0.1, 0.8 / max(len(given), 1) ** 0.5)
    theirs = f'stroke="#d55e00" stroke-width="2" opacity="{faint:.2f}"'
    parts = [
        '<rect x="60" y="10" width="300" height="200" fill="none" stroke="#bbb"/>',
        *(line(question.drawn(answer.first), theirs) for _, answer in given),
        line(question.solution(), 'stroke="#1c1c1c" stroke-width="2" stroke-dasharray="6 3"'),
        *(text(60 + 300 * at, 224, label) for at, label in outline["x"]["ticks"]),
        *(
            text(55, 214 - 200 * at, label, 'text-anchor="end"')
            for at, label in outline["y"]["ticks"]
        ),
        text(210, 242, question.x.label),
        text(-110, 14, question.y.label, 'text-anchor="middle" transform="rotate(-90)"'),
        text(210, 260, "Solid: first predictions. Dashed: the model."),
    ]
    return f'<svg viewBox="0 0 380 266" role="img" aria-label="Sketches">{"".join(parts)}</svg>'
