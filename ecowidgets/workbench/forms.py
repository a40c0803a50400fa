"""The forms that pair columns with states, and that start a fit and show its result."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

import traitlets

from ecowidgets.analysis.fitting.fit import Fit
from ecowidgets.analysis.fitting.misfit import Misfit, unknowns
from ecowidgets.core import Parameter
from ecowidgets.numerals import number
from ecowidgets.ui.bridge import STATIC, Component, script
from ecowidgets.workbench.editor import OWN, STYLE
from ecowidgets.workbench.selection import MOST_SERIES, Selection

_MOST_OFFERED = 400
Controls = Mapping[str, Parameter[Any]]


class Tried(NamedTuple):
    """A row of the table that compares fits."""

    title: str
    fit: Fit
    miss: str


class Pairings(Component):
    _esm = script(OWN / "pairings.js")
    _css = STYLE

    shown = traitlets.Dict().tag(sync=True)
    problem = traitlets.Unicode().tag(sync=True)

    def show(self, selection: Selection, misfit: Misfit) -> None:
        self.problem, self.shown = (
            "",
            {
                "pairings": list(map(asdict, selection.pairings)),
                "quantity": list(misfit.quantities)[:_MOST_OFFERED],
                "column": selection.numeric,
                "time": selection.clocks,
                "group": selection.groups.unique().tolist()[:_MOST_OFFERED] * bool(selection.split),
                "splitters": selection.splitters,
                "split": list(selection.split),
                "most": MOST_SERIES,
            },
        )


class FitForm(Component):
    _esm = script(STATIC / "figure.js", OWN / "fitting.js")
    _css = STYLE

    choices = traitlets.Dict().tag(sync=True)
    result = traitlets.Dict().tag(sync=True)
    problem = traitlets.Unicode().tag(sync=True)
    progress = traitlets.Float(1.0).tag(sync=True)

    def offer(self, misfit: Misfit, controls: Controls) -> None:
        offered = {n for n, u in unknowns(misfit.model, misfit.initial).items() if u.patch is None}
        self.choices = {
            "values": [
                (name, _label(controls, name), name in misfit.free)
                for name in unknowns(misfit.model, misfit.initial)
                if name in offered or name in misfit.free
            ],
            "residuals": "log" if misfit.log else "plain",
        }

    def report(self, latest: Fit | None, fits: Sequence[Tried], controls: Controls) -> None:
        """`fits` are all those to the same measurements."""
        lowest = min((each.fit.aic for each in fits), default=0)
        rows = latest.to_frame().itertuples(index=False) if latest else ()
        self.result = {
            "estimates": [
                (_label(controls, name), number(value, 4), _interval(low, high))
                for name, value, low, high in rows
            ],
            "warnings": latest.warnings if latest else [],
            "notes": latest.notes if latest else [],
            "fits": [
                (title, len(each.estimates), miss, f"{each.aic:.1f}", f"{each.aic - lowest:.1f}")
                for title, each, miss in fits
            ],
        }


def _label(controls: Controls, name: str) -> str:
    """As on its slider. One patch's value has no slider of its own."""
    return controls[name].label if name in controls else name


def _interval(low: float, high: float) -> str:
    if high < math.inf:
        return f"{number(low)} to {number(high)}" if low > -math.inf else f"{number(high)} or less"
    return f"{number(low)} or more: no upper limit" if low > 0 else "no limits"
