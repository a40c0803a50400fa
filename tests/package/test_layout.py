"""Little is private to others, little is loaded early, and the wheel is complete."""

import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement

from ecowidgets.registry import SYSTEMS
from ecowidgets.ui.bridge import module

ROOT = Path(__file__).parents[2]


def test_private_members_of_other_modules_are_seldom_reached():
    """ruff refuses any that is not marked. import-linter checks which way the imports run."""
    source = "".join(file.read_text(encoding="utf-8") for file in ROOT.glob("ecowidgets/**/*.py"))
    assert source.count("noqa: SLF001") < 25


def loaded_by(statement):
    script = f"import sys; {statement}; print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", script], text=True).split())


def test_models_load_no_widget_and_no_compiler():
    heavy = {"ipywidgets", "anywidget", "bqplot", "numba", "pandas"}
    assert not loaded_by("import ecowidgets.models, ecowidgets.cli") & {*heavy, "lark"}
    assert not loaded_by("from ecowidgets.registry import papers; papers()") & heavy


@pytest.mark.parametrize("system", SYSTEMS, ids=lambda system: system.LESSON)
def test_a_system_has_one_name(system):
    name = system.__name__.rpartition(".")[2]
    assert system.LESSON.partition("_")[2] == name
    parts = ("model", "paper", "explorer", "picture", "questions")
    files = [f"ecowidgets/systems/{name}/{part}.py" for part in parts]
    files += [f"lessons/{system.LESSON}.ipynb", f"docs/guides/{system.LESSON}.md"]
    files += [f"docs/models/{name}.md", f"tests/systems/test_{name}.py", f"tests/claims/{name}.py"]
    assert [file for file in files if not (ROOT / file).exists()] == []


def test_a_module_carries_what_it_imports(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "two.mjs").write_text("export const two = 2; // é", encoding="utf-8")
    (tmp_path / "parts/twice.mjs").write_text(
        'import { two } from "../two.mjs";\nexport const twice = (x) => two * x;'
    )
    (tmp_path / "main.mjs").write_text(
        'import {\n  twice,\n} from "./parts/twice.mjs";\nconst two = 21; console.log(twice(two));'
    )
    code = module(tmp_path / "main.mjs")
    assert subprocess.check_output(["node", "--input-type=module"], input=code, text=True) == "42\n"


def test_the_wheel_is_complete(tmp_path):
    [wheel] = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        names = set(archive.namelist())
    scripts = [*ROOT.glob("ecowidgets/*/static/*"), *ROOT.glob("ecowidgets/**/*.*js*")]
    beside = [*ROOT.glob("lessons/*.ipynb"), *ROOT.glob("data/*")]
    expected = {f"ecowidgets/{file.relative_to(ROOT).as_posix()}" for file in beside}
    expected |= {file.relative_to(ROOT).as_posix() for file in scripts}
    assert len(expected) > 10
    assert expected <= names
    assert any(name.endswith("voila/templates/ecowidgets/index.html.j2") for name in names)


def test_binder_pins_every_dependency_within_its_bounds():
    lines = (ROOT / "binder" / "requirements.txt").read_text().splitlines()
    pins = dict(line.lower().split("==") for line in lines if not line.startswith("#"))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for needed in map(Requirement, project["dependencies"]):
        assert pins[needed.name] in needed.specifier
