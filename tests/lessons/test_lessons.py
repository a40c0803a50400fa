"""The lessons as a student meets them: each round beside the explorer that its cell makes."""

import json
import re
from pathlib import Path

import pytest
from glossary import link_terms, unlinked
from screens import LESSONS, inner, read, work
from sketching import shaky

from ecowidgets.course import _LESSONS, _OWNERS, _ROUNDS
from ecowidgets.teaching.card import RoundView
from ecowidgets.teaching.marking.grading import Grader
from ecowidgets.teaching.marking.hand_ins import HandIn
from ecowidgets.teaching.questions import Choice, Goal, Number, Sketch
from ecowidgets.ui.pictures.moving import MovingPicture
from ecowidgets.workbench.scenes import scene_from

QUESTIONS = [question for round_ in _ROUNDS.values() for question in round_.questions]


def test_every_question_has_its_own_id():
    assert len({question.id for question in QUESTIONS}) == len(QUESTIONS)


@pytest.mark.parametrize("name", _ROUNDS)
def test_each_goal_is_unmet_at_the_start_and_can_be_reached_with_the_controls_shown(shown, name):
    view = shown.round(name)
    outer, card = view._explorer, view._card
    goals = [task for task in _ROUNDS[name].tasks if isinstance(task, Goal)]
    assert goals
    assert not any(goal.judge(inner(outer)._scene).verdict == "right" for goal in goals)
    for goal in goals:
        assert not card.shown[goal.id]["answered"]
        for control, value in goal.example.items():
            work(outer, control, value)
        assert card.shown[goal.id]["feedback"]["verdict"] == "right"


def marked(question, record):
    """What `mark` makes of one answer."""
    lesson = _OWNERS[question.id.rpartition("/")[0]]
    items = {f"answers/{question.id}": record}
    return (
        Grader(scene_from)
        .mark(HandIn("", lesson.id, "", "", "", items), lesson)
        .answers[question.id]
    )


def having(kind):
    return pytest.mark.parametrize(
        "question", [q for q in QUESTIONS if isinstance(q, kind)], ids=lambda q: q.id
    )


def answered(shown, question, answer):
    card = shown.round(question.id.rpartition("/")[0])._card
    card.receive({"type": "answer", "id": question.id, "answer": answer})
    return card.shown[question.id]


@having(Number)
def test_a_numbers_typical_mistakes_get_their_own_reply_and_no_point(shown, question):
    assert question.mistakes
    for mistake, value in zip(question.mistakes, question.wrong_values, strict=True):
        page = answered(shown, question, f"{value:.3g} {question.unit}")
        assert page["feedback"] == {"verdict": "wrong", "text": mistake.why}
        assert not marked(question, page["record"]).credit
    page = answered(shown, question, f"{question.value:.4g} {question.unit}".replace(".", ","))
    assert page["feedback"]["verdict"] == "right"
    assert marked(question, page["record"]).credit


@having(Sketch)
def test_a_shaky_sketch_passes_and_typical_mistakes_get_their_own_reply(shown, question):
    for seed in range(10):
        page = answered(shown, question, shaky(question.solution(), seed))
        assert page["feedback"]["verdict"] == "right", page["feedback"]["text"]
    assert marked(question, page["record"]).right
    assert question.mistakes
    for mistake, curve in zip(question.mistakes, question.wrong_curves, strict=True):
        page = answered(shown, question, shaky(curve, seed=0))
        assert page["feedback"]["verdict"] == "wrong"
        assert mistake.why in page["feedback"]["text"]
        assert marked(question, page["record"]).verdict == "wrong"


@pytest.mark.parametrize(
    ("goal", "mistake"),
    [
        pytest.param(goal, mistake, id=f"{goal.id}-{count}")
        for goal in QUESTIONS
        if isinstance(goal, Goal)
        for count, mistake in enumerate(goal.mistakes)
    ],
)
def test_a_goals_typical_mistakes_get_their_own_reply_and_no_point(shown, goal, mistake):
    view = shown.round(goal.id.rpartition("/")[0])
    outer, tasks = view._explorer, view._round.tasks
    for earlier in tasks[: tasks.index(goal)]:
        for control, value in getattr(earlier, "example", {}).items():
            work(outer, control, value)
    if isinstance(mistake.answer, str):
        outer._editor.receive({"type": "apply", "text": mistake.answer})
    else:
        for control, value in mistake.answer.items():
            work(outer, control, value, on_a_stop=False)
    assert view._card.shown[goal.id]["feedback"] == {"verdict": "wrong", "text": mistake.why}
    assert not view._card.shown[goal.id]["answered"]
    code = inner(outer)._code(private=True)
    assert not marked(goal, {"first": code, "final": code}).credit


def test_every_goal_that_is_typed_checks_the_equations():
    typed = [q for q in QUESTIONS if isinstance(q, Goal) and "type" in q.example]
    assert typed
    assert [goal.id for goal in typed if not (goal.equations and goal.mistakes)] == []


@having(Choice)
def test_the_wording_does_not_single_out_the_right_option(question):
    [right] = [each.text for each in question.options if each.key == question.right]
    others = [each.text for each in question.options if each.key != question.right]
    for habit in (r"\b(because|since|so)\b|:", r"\d", r"\b(but|though|only)\b"):
        habits = {bool(re.search(habit, text)) for text in others}
        assert len(others) < 2 or bool(re.search(habit, right)) in habits, habit
    lengths = list(map(len, others))
    assert 0.7 * min(lengths) - 4 < len(right) < 1.15 * max(lengths) + 4


@pytest.mark.parametrize("name", [name for name, each in _ROUNDS.items() if each.covered])
def test_what_would_give_a_prediction_away_is_covered_until_it_is_locked(shown, name):
    view = shown.round(name)
    explorer, predict = inner(view), view._round.predict

    def covered():
        panels = explorer._group.panels.items()
        names = {key for key, panel in panels if "ew-covered" in panel.widget._dom_classes}
        return names | ({"sentence"} if "ew-sentence-covered" in explorer._dom_classes else set())

    assert covered() == set(view._round.covered)
    guess = predict.right if isinstance(predict, Choice) else [[0, 0.5], [1, 0.5]]
    view._card.receive({"type": "predict", "id": predict.id, "answer": guess})
    assert covered() == set()


@pytest.mark.parametrize("name", _ROUNDS)
def test_the_explorer_runs_the_model_itself_and_only_if_a_panel_needs_it(shown, name):
    explorer = inner(shown.round(name))
    scene, panels = explorer._scene.changed({}), explorer._group.panels
    for each in panels.values():
        next(each.compute(scene))
    scene.exhibit.sentence(scene, panels)
    assert bool(scene._outcome) == scene.exhibit.needs_run(scene, panels)


def test_each_option_has_an_explanation_of_its_own():
    reasons = [option.why for q in QUESTIONS if isinstance(q, Choice) for option in q.options]
    assert len(set(reasons)) == len(reasons) > 0
    assert all(reasons)


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_links_between_explorers_and_between_lessons_have_one_target(shown, path):
    names = [inner(widget)._toolbar.name for widget in shown[path.stem]]
    assert len(set(names)) == len(names) > 0
    prose = "".join(unlinked(cell.source) for cell in read(path).cells)
    targets = set(re.findall(r"\]\((.+?)\)", prose))
    assert targets <= {lesson.name for lesson in LESSONS} | {"glossary.ipynb"}
    place = LESSONS.index(path)
    neighbours = LESSONS[:-1] if path.stem == "index" else [LESSONS[place - 1], LESSONS[place + 1]]
    assert {lesson.name for lesson in neighbours} <= targets


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_cells_are_short_and_store_text_but_no_widget(path):
    notebook = read(path)
    assert "widgets" not in notebook.metadata
    for cell in notebook.cells:
        if cell.cell_type == "code":
            assert len(cell.source.splitlines()) <= 12
            assert cell.outputs, "nbval would have nothing to compare: run refresh_lessons.py"
            assert all(set(output.get("data", ())) <= {"text/plain"} for output in cell.outputs)


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_the_first_use_of_each_term_is_linked(path):
    stored, linked = read(path), read(path)
    link_terms(linked)
    assert linked == stored, "run tests/refresh_lessons.py"
    assert "glossary.ipynb" in "".join(cell.source for cell in stored.cells)


@pytest.mark.parametrize("name", _LESSONS)
def test_a_lesson_has_three_whole_rounds_and_its_own_workbook(name, shown):
    lesson, cells = _LESSONS[name], read(LESSONS[0].with_stem(name)).cells
    whole = [each for each in lesson.rounds if each.predict and not each.optional]
    assert len(whole) >= 3
    assert any(isinstance(q, Sketch | Goal) for each in whole for q in each.questions)
    assert [w._round for w in shown[name] if isinstance(w, RoundView)] == list(lesson.rounds)
    assert {inner(widget)._saved.lesson for widget in shown[name]} == {name}
    assert f"# {lesson.title.partition(' · ')[2]}\n" in cells[0].source


@pytest.mark.parametrize("name", _LESSONS)
def test_released_links_and_settings_still_find_their_explorers(name, shown):
    released = json.loads(
        (LESSONS[0].parents[1] / "ecowidgets/released_explorers.json").read_text()
    )
    kept = [inner(widget)._toolbar.kept for widget in shown[name]]
    now = {each["key"]: each["earlier"] for each in kept if each["earlier"]["names"]}
    assert now == {key: each for key, each in released.items() if key.startswith(f"{name}/")} != {}


@pytest.mark.parametrize("name", _LESSONS)
def test_a_lesson_opens_with_its_organisms_in_view(name, shown):
    cells, first = read(LESSONS[0].with_stem(name)).cells, shown[name][0]
    goals = next(
        place for place, cell in enumerate(cells) if "box" in cell.metadata.get("tags", ())
    )
    assert any("explore(" in cell.source for cell in cells[:goals])
    pictures = [p for p in first._group.panels.values() if isinstance(p, MovingPicture)]
    first.wait()
    assert pictures[0].film.key
    assert first._player.timing["to"] > first._player.timing["from"]


@pytest.mark.parametrize("name", [name for name, each in _ROUNDS.items() if each.optional])
def test_an_optional_round_follows_its_fold_and_the_required_rounds(name):
    lesson = _OWNERS[name]
    cells = read(LESSONS[0].with_stem(lesson.id)).cells
    [place] = [place for place, cell in enumerate(cells) if f'ask("{name}"' in cell.source]
    assert '<details class="optional">' in cells[place - 1].source
    assert sorted(lesson.rounds, key=lambda each: each.optional) == list(lesson.rounds)


def test_no_question_id_is_ever_given_up():
    """Saved answers are found by these, and a choice by its option's key."""
    stored = (Path(__file__).parents[1] / "stored" / "question_ids.txt").read_text().splitlines()
    now = {
        " ".join([name, question.id, *sorted(o.key for o in getattr(question, "options", ()))])
        for name, lesson in _LESSONS.items()
        for question in lesson.questions
    }
    assert set(stored) == now, "add new ids to the file; a changed one needs a migration"
