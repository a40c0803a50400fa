"""What was written against a release keeps working. The records are never edited."""

import json
import re
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest
from notebooks import notebook
from released import record

from ecowidgets import explore, models

RELEASES = {
    file.stem: json.loads(file.read_text(encoding="utf-8"))
    for file in sorted(Path(__file__).parent.glob("*.json"))
}


def each(part):
    cases = [
        pytest.param(release, name, id=f"{commit}-{name}")
        for commit, release in RELEASES.items()
        for name in release[part]
    ]
    return pytest.mark.parametrize(("release", "name"), cases)


def accepts(now, then):
    """Whether every call that suited the old arguments suits the new ones, and means the same."""
    placed = [[each for each in side if "POSITIONAL" in each[1]] for side in (now, then)]
    return (
        all(each in now for each in then)
        and placed[0][: len(placed[1])] == placed[1]
        and all(len(each) == 3 or "VAR" in each[1] for each in now if each not in then)
    )


def figures(titles):
    return set(re.findall(r"Fig\. [\w.]*\w", " ".join(titles)))


def test_a_changed_signature_is_noticed():
    then = record.arguments(lambda a, b=1, *, c=2: None)
    changes = (lambda a, b=1, d=0, *, c=2: 0, lambda b, a=1, *, c=2: 0, lambda a, b=3, *, c=2: 0)
    changes += (lambda a, b=1: 0, lambda a, b=1, *, c=2, d: 0)
    assert [accepts(record.arguments(each), then) for each in changes] == [True] + [False] * 4


@pytest.mark.parametrize("release", RELEASES.values(), ids=RELEASES)
def test_names_arguments_and_flags(release):
    names, commands = record.names(), record.commands()
    lost = [
        name
        for name, then in release["names"].items()
        if name not in names or not accepts(names[name], then)
    ]
    assert lost == []
    for command, flags in release["commands"].items():
        assert set(flags) <= set(commands[command])


@each("explorers")
def test_a_models_results_panels_settings_and_link(release, name):
    then, model = release["explorers"][name], getattr(models, name)()
    now = record.explorer_of(model)
    for part in ("panels", "controls"):
        assert set(then[part]) <= set(now[part])
    # No code or link holds a scenario's title, but copied lessons name them by their figures.
    assert len(now["scenarios"]) >= len(then["scenarios"])
    assert figures(then["scenarios"]) <= figures(now["scenarios"])
    for setting, choices in then["settings"].items():
        assert set(choices) <= set(now["settings"][setting])
    assert now["last values"] == pytest.approx(then["last values"], rel=1e-6)

    explorer = explore(model)
    explorer._toolbar.receive({"type": "link", "code": then["link"]["code"]})
    assert (repr(explorer.model), explorer._status.notice) == (then["link"]["model"], "")
    explorer.close()


@each("code")
def test_the_lessons_cells_and_the_manuals_examples_run(release, name, tmp_path, monkeypatch):
    (tmp_path / "questions.py").write_text(release["questions.py"], encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "questions", raising=False)
    with notebook() as shell:
        for cell in release["code"][name]:
            done = shell.run_cell(cell)
            assert done.success, done.error_in_exec
            assert "out of date" not in repr(done.result)
            getattr(done.result, "close", int)()


@each("modules")
def test_the_modules_that_copied_files_name_are_still_programs(release, name):
    assert '__name__ == "__main__"' in Path(find_spec(name).origin).read_text(encoding="utf-8")
    if name.endswith("warm"):  # the hub is started by the browser tests
        subprocess.run([sys.executable, "-m", name], check=True)
