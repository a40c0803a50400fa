import io
import json
import re
import zipfile
from pathlib import Path

import pandas as pd
import pytest

from ecowidgets.cli import main
from ecowidgets.course import _LESSONS
from ecowidgets.teaching.marking import hand_ins

ROOT = Path(__file__).parents[2]
SAMPLE = (ROOT / "tests" / "stored" / "hand_in_1.html").read_text(encoding="utf-8")
DATA = re.search(r'ecowidgets-work">(.*?)</script>', SAMPLE)[1]
WORK = json.loads(DATA)


def hand_in(items=None, **changes):
    work = WORK | changes | {"items": WORK["items"] | (items or {})}
    return SAMPLE.replace(DATA, json.dumps(work).replace("<", "\\u003c")).encode()


def zipped(files):
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return saved.getvalue()


@pytest.fixture
def mark(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(files, *options):
        Path("class").mkdir(exist_ok=True)
        for name, content in files.items():
            Path("class", name).write_bytes(content)
        assert main(["mark", "class", *options]) == 0
        return pd.read_csv("marks/gradebook.csv", keep_default_na=False).set_index("name")

    return run


def test_the_stored_sample_is_marked_whole(mark):
    row = mark({"a.html": SAMPLE.encode()}).loc["Student A"]
    scores = row[["predictions made", "tasks right", "explanations", "out of", "remarks"]]
    assert scores.tolist() == [2, 1, 1, len(_LESSONS["01_growth"].questions), ""]
    summary = Path("marks/summary.html").read_text(encoding="utf-8")
    assert re.search(r'value="1"></meter><td>1<td>About 400', summary)
    assert summary.count("<polyline") == 2  # theirs, and the model's
    assert "=Each &lt;b&gt;cell&lt;/b&gt; divides." in summary


def test_verdicts_are_worked_out_afresh(mark):
    other_scene = WORK["items"]["explorers/yeast"]["code"]
    value = _LESSONS["01_growth"].rounds[0].tasks[1].value
    claims = {
        "answers/growth/unchecked/match": {"first": other_scene, "final": other_scene},
        "answers/growth/unchecked/extend": {"first": 5, "final": value, "checked": False},
        "answers/growth/crowded/predict": {"first": ["no such option"], "verdict": "right"},
        "answers/growth/fastest/predict": {"first": [[1, "x"]]},
        "answers/retired": {"first": 1},
    }
    row = mark({"a.html": hand_in(claims)}).loc["Student A"]
    assert row[[key[8:] for key in list(claims)[:4]]].tolist() == [0, 1, 0, 0]
    assert re.search("do not meet it.*cannot be read.*cannot be read.*lesson lacks", row["remarks"])


def test_a_platforms_zip_with_every_kind_of_bad_file(mark, capsys, monkeypatch):
    monkeypatch.setattr(hand_ins, "LARGEST", 200_000)
    files = {
        "A/work.html": hand_in(),
        "A/work (1).html": hand_in(),
        "A/draft.html": hand_in({"drafts/growth/crowded/explain": "old"}, saved="2020"),
        "B/inner.zip": zipped({"../../b.html": hand_in(name="=<i>Étudiant</i>\ud800")}),
        "C/namesake.html": hand_in(author="another"),
        "cut.html": SAMPLE[: SAMPLE.index(DATA) + 50],
        "essay.docx": zipped({"word/document.xml": "…"}),
        "future.html": hand_in(version=2),
        "other.html": hand_in(lesson="island"),
        "huge.html": b" " * 200_001,
        "__MACOSX/._work.html": b"",
    }
    book = mark({"export.zip": zipped(files), "broken.zip": b"PK\x03\x04 no"})
    assert list(book.index) == ["'=<i>Étudiant</i>?", "Student A", "Student A"]
    assert "Another hand-in" in book["remarks"].iloc[1]
    said = capsys.readouterr().out
    for reason in (
        "work (1).html: it is a duplicate",
        "draft.html: it is an earlier version",
        "cut.html: it is damaged",
        "essay.docx: it is not a hand-in",
        "future.html: it is in format 2",
        "other.html: it is for the lesson 'island'",
        "huge.html: it is larger",
        "broken.zip: the zip is damaged",
        "Marked 3, and skipped 8.",
    ):
        assert reason in said
    assert "<i>Étudiant" not in Path("marks/summary.html").read_text(encoding="utf-8")


def test_a_lesson_of_your_own_and_an_earlier_gradebook(mark):
    answers = {"answers/island/crowded/predict": {"first": "none"}}
    files = {"a.html": hand_in(answers, lesson="island")}
    options = ("--questions", str(ROOT / "docs" / "example" / "questions.py"))
    assert mark(files, *options).loc["Student A", ["score", "out of"]].tolist() == [1, 3]
    Path("marks/gradebook.csv").write_text("name,bonus\nStudent A,5")
    assert mark(files, *options).loc["Student A", "bonus"] == 5
    assert Path("marks/gradebook-2.csv").exists()


def test_an_optional_question_counts_only_once_it_is_answered(mark):
    questions = (ROOT / "docs" / "example" / "questions.py").read_text(encoding="utf-8")
    Path("own.py").write_text(
        f"""{questions}
from dataclasses import replace
from ecowidgets.teaching import Number
tasks = [Number(id="extra/sum", prompt="1 + 1?", compute=lambda: 2, why="")]
extra = Round(id="extra", model=Logistic, tasks=tasks, optional=True,
              explain=Text(id="extra/why", prompt="Why?", ours=""))
ISLAND = replace(ISLAND, rounds=[*ISLAND.rounds, extra])
""",
        encoding="utf-8",
    )
    guess = {"answers/island/crowded/predict": {"first": "none"}}
    extras = {"Skips": {}, "Right": {"first": 2}, "Wrong": {"first": 5}}
    files = {
        f"{name}.html": hand_in(guess | {"answers/extra/sum": given}, lesson="island", name=name)
        for name, given in extras.items()
    }
    marks = mark(files, "--questions", "own.py").loc[list(extras), ["score", "out of"]]
    assert marks.to_numpy().tolist() == [[1, 3], [2, 4], [1, 4]]


def test_nothing_to_mark(tmp_path, capsys):
    assert main(["mark", str(tmp_path), "--out", str(tmp_path / "marks")]) == 2
    assert "no hand-in to mark" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_a_token_earns_no_point_and_does_not_cancel_an_explanation(mark):
    written = {
        "drafts/growth/unchecked/explain": "x",
        "answers/growth/crowded/explain": {"first": "x", "final": "asdf asdf", "checked": True},
        "answers/growth/fastest/explain": {"first": "There are few cells at first."},
        "drafts/growth/fastest/explain": "x",
    }
    row = mark({"a.html": hand_in(written)}).loc["Student A"]
    names = [f"growth/{name}/explain" for name in ("unchecked", "crowded", "fastest")]
    assert row[names].tolist() == [0, 0, 1]
    assert row["remarks"].count("too little to be an explanation") == 2
