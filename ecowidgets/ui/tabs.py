"""The Equations, Table and Against-the-paper tabs. Each is filled only while it is open."""

import threading
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any

import ipywidgets

from ecowidgets.core import Model
from ecowidgets.core.declaration import dynamics_of, process_of, typeset_model
from ecowidgets.core.stage_matrix import StageMatrix
from ecowidgets.language.tree import Equation
from ecowidgets.ledger.result import Result
from ecowidgets.ledger.words import BADGES, HEADINGS, KEY, listed, remarks
from ecowidgets.numerals import number
from ecowidgets.ui.background import Background
from ecowidgets.ui.bridge import styled
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import with_unit

_EQUATIONS, _TABLE, _PAPER = range(3)
_MOST_VALUES_LISTED = 12


class Tabs:
    def __init__(self, results: Sequence[Result], panels: Iterable[Panel[Any]]) -> None:
        self._results, self._panels = results, list(panels)
        self._scene: Scene | None = None
        self._maths, self._symbols = ipywidgets.HTMLMath(), ipywidgets.HTML()
        self._table, self._paper = ipywidgets.HTML(), ipywidgets.HTML()
        maths = styled(ipywidgets.Box([self._maths, self._symbols]), "ew-equations")
        self.widget = ipywidgets.Tab(
            [maths, self._table, self._paper][: 2 + bool(results)],
            titles=("Equations", "Table", "Against the paper")[: 2 + bool(results)],
        )
        self.widget.add_class("ew-tabs")
        self.widget.observe(lambda _change: self._fill(), "selected_index")
        self.background = Background(self._failed)

    def show(self, scene: Scene) -> None:
        self._scene = scene
        self._fill()

    def _fill(self) -> None:
        if not (scene := self._scene):
            return
        if self.widget.selected_index == _EQUATIONS:
            self._maths.value = _rates_first(scene.model, scene.exhibit.letters)
            self._symbols.value = _symbols(scene.model, scene.exhibit.letters)
        elif self.widget.selected_index == _TABLE:
            self._table.value = _numbers(scene, self._panels)
        elif self.widget.selected_index == _PAPER and not self._paper.value:
            self._paper.value = self._comparison(scene.model, 0)
            self.background.start(lambda abandoned: self._recompute(scene.model, abandoned))

    def _recompute(self, model: Model, abandoned: threading.Event) -> None:
        for count in range(1, len(self._results) + 1):
            page = self._comparison(model, count)
            if abandoned.is_set():
                return
            self._paper.value = page

    def _failed(self, error: Exception) -> None:
        self._paper.value = f"<p>Our values could not be computed: {escape(str(error))}</p>"

    def _comparison(self, model: Model, ready: int) -> str:
        rows = [_result(result, row < ready) for row, result in enumerate(self._results)]
        return (
            f"<p>{escape(model.source)} Our values are computed afresh for this page.</p>"
            f"<p>{escape(KEY)}</p>{_table(HEADINGS, rows, 'ew-paper')}"
        )


def equations(model: Model) -> str:
    """In the order in which they were written."""
    return _lines(typeset_model(model))


def _lines(lines: Iterable[str]) -> str:
    return "".join(rf"<div>\(\displaystyle {escape(line)}\)</div>" for line in lines)


def _rates_first(model: Model, letters: Mapping[str, str]) -> str:
    """Then the helpers that change with the states. What stays fixed in a run is folded away."""
    lines = typeset_model(model, letters)
    if not process_of(model).supports("equations"):
        return _lines(lines)
    system = dynamics_of(model).system
    fixed = {each.symbol for each in system.constants}
    rates, helpers, constants = [], [], []
    for equation, line in zip(system.written, lines, strict=True):
        if not (isinstance(equation, Equation) and equation.kind == "helper"):
            rates.append(line)
        elif equation.symbol in fixed:
            constants.append(line)
        else:
            helpers.append(line)
    page = _lines(rates) + f"<p>where</p>{_lines(helpers)}" * bool(helpers)
    fold = (
        f"<details><summary>Constants, worked out from the parameters</summary>{_lines(constants)}"
    )
    return page + f"{fold}</details>" * bool(constants)


def _symbols(model: Model, letters: Mapping[str, str]) -> str:
    rows = [
        (item.symbol, with_unit(item.label, item.unit), "")
        for item in (*model.states.values(), *model.outputs.values())
    ]
    if isinstance(model, StageMatrix):
        rows = [(f"n_{place}", stage, "") for place, stage in enumerate(model.stages, 1)]
    rows += [
        (parameter.symbol, with_unit(parameter.label, parameter.unit), parameter.meaning)
        for parameter in model.parameters.values()
        if not parameter.choices and process_of(model).supports("equations")
    ]
    cells = [(_italic(letters.get(symbol, symbol)), *map(escape, rest)) for symbol, *rest in rows]
    return _table(("Symbol", "Name", "Meaning"), cells) + f"<p>{escape(model.notes)}</p>"


def _italic(symbol: str) -> str:
    stem, _, below = escape(symbol.strip("_")).partition("_")
    return f"<i>{stem}{f'<sub>{below}</sub>' if below else ''}</i>"


def _numbers(scene: Scene, panels: Iterable[Panel[Any]]) -> str:
    parts = []
    for panel in panels:
        if (table := panel.table()) is not None:
            rows = [
                [escape(cell) if isinstance(cell, str) else number(cell, 4) for cell in row]
                for row in table.itertuples(index=False)
            ]
            parts.append(_table(table.columns, rows, "ew-numbers", panel.title))
    values = scene.model.values
    rows = [
        [escape(cell) for cell in (with_unit(p.label, p.unit), written(values[name]), p.provenance)]
        for name, p in scene.model.parameters.items()
        if values[name] or not isinstance(scene.model, StageMatrix)  # most entries are 0
    ]
    parts.append(_table(("Parameter", "Value now", "Source of the default"), rows, "", "Values"))
    return f'<div class="ew-tables">{"".join(parts)}</div>'


def written(value: object) -> str:
    """A control's value, for reading."""
    if isinstance(value, tuple):
        if len(value) > _MOST_VALUES_LISTED:
            return f"{len(value)} values, from {number(min(value))} to {number(max(value))}"
        return ", ".join(map(written, value))
    if isinstance(value, bool) or value is None:
        return "on" if value else "off"
    return number(value, 6) if isinstance(value, int | float) else str(value)


def _result(result: Result, ready: bool) -> list[str]:
    ours, verdict = "computing…", ""
    if ready:
        ours = "<br>".join(f"{escape(label)}: <b>{value}</b>" for label, value in listed(result))
        badge = f"ew-verdict ew-{BADGES.get(result.verdict, 'plain')}"
        verdict = f'<span class="{badge}">{result.verdict}</span> {escape(remarks(result))}'
    where = escape(result.where)
    if result.scenarios:
        title = escape(result.scenarios[0].title)
        where = f'<button data-scenario="{title}" title="Open {title}">{where}</button>'
    printed = "<br>".join(map(escape, result.printed))
    return [where, escape(result.claim), result.basis, printed or "–", ours or "–", verdict]


def _table(
    headings: Iterable[str], rows: Iterable[Iterable[str]], kind: str = "", caption: str = ""
) -> str:
    """Cells are HTML; headings and caption are text."""
    head = "".join(f"<th>{escape(heading)}</th>" for heading in headings)
    body = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    top = f"<caption>{escape(caption)}</caption>" if caption else ""
    return f'<div class="ew-table {kind}"><table>{top}<tr>{head}</tr>{body}</table></div>'
