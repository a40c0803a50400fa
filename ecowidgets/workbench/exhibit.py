"""What the explorer shows while fitting: the model over the measurements, and the residuals."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.core import Run
from ecowidgets.numerals import number
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.bridge import Edit
from ecowidgets.ui.diagrams.choices import Analysis
from ecowidgets.ui.drawing import Curve, Drawing, Level, Marker
from ecowidgets.ui.exhibit import Exhibit
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.plot import Plot
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.sliders import slider_for
from ecowidgets.ui.theme import look

if TYPE_CHECKING:  # every lesson loads this module, and few need SciPy
    from ecowidgets.analysis.fitting.misfit import Misfit

_MARKERS: tuple[Marker, ...] = ("circle", "triangle-up", "square", "diamond", "ring", "cross")
_MOST_POINTS = 1500  # drawn for one column


class FitExhibit(Exhibit):
    def __init__(self, misfit: Misfit) -> None:
        super().__init__(misfit.model)
        self.misfit = misfit
        self._first = list(misfit.free)  # a slider stays put when its value is fixed

    def analyses(self) -> dict[str, Analysis]:
        return {}

    def first_controls(self, scene: Scene) -> Sequence[str]:
        return list(dict.fromkeys([*self._first, *self.misfit.free]))[:6]

    def idle_controls(self, scene: Scene) -> Collection[str]:
        return ("duration",)

    def panels(self, edit: Edit, editable: Collection[str]) -> dict[str, Callable[[], Panel[Any]]]:
        return {"fit": partial(Plot, _overlay), "residuals": partial(Plot, _residuals)}

    def run(self, scene: Scene) -> Run:
        measured = self.misfit.data.times
        times = np.union1d(np.linspace(0, measured[-1], self.rows), measured)
        return scene.model.simulate(times=times, initial=scene.initial)

    def time_word(self, scene: Scene) -> str:
        label = _short(self.misfit.data.time_label)
        return label if label.isalpha() and len(label) < 7 else "Time"

    def sentence(self, scene: Scene, panels: Collection[str]) -> str:
        size, count = worded_miss(_gaps(scene), self.misfit.log), self.misfit.target.size
        return f"The typical miss, over the {count:,} measurements, is {size}."

    def centre_sliders(self, scene: Scene) -> None:
        """A slider that was made for other data may not reach these values."""
        for name, value in scene.values.items():
            if (
                isinstance(value, float)
                and not scene.stops(name)[0] <= value <= scene.stops(name)[-1]
            ):
                control = replace(scene.controls[name], slider=None)
                self.sliders[type(scene.model), name] = slider_for(control, value)


def misfit_of(scene: Scene) -> Misfit:
    return cast(FitExhibit, scene.exhibit).misfit


def fitted_values(scene: Scene) -> list[str]:
    """The free values, if the scene is their best fit."""
    from ecowidgets.analysis.fitting.misfit import Misfit
    from ecowidgets.analysis.fitting.uncertainty import is_best

    last = misfit_of(scene)
    kind = "log" if last.log else "plain"
    misfit = Misfit(scene.model, last.data, list(last.free), scene.initial, kind)
    return list(misfit.free) * is_best(misfit, misfit.usual)


def typical_miss(scene: Scene) -> float:
    """The root of the mean squared residual."""
    return _root_mean_square(_gaps(scene))


def worded_miss(gaps: Array, log: bool) -> str:
    miss = _root_mean_square(gaps)
    return f"a factor of {number(np.exp(miss))}" if log else number(miss)


def plain_miss(scene: Scene) -> float:
    """The typical miss in the data's own units, whichever residuals are chosen."""
    return _root_mean_square(misfit_of(scene).data.values - _modelled(scene))


def _root_mean_square(gaps: Array) -> float:
    return float(np.sqrt(np.mean(gaps**2)))


def _gaps(scene: Scene) -> Array:
    return misfit_of(scene).gaps(_modelled(scene))


def _modelled(scene: Scene) -> Array:
    misfit, run = misfit_of(scene), scene.run
    modelled = [
        np.interp(each.times - misfit.data.start, run.time, misfit.course(run, each.quantity))
        for each in misfit.data.series
    ]
    return np.concatenate(modelled)


def _measured(misfit: Misfit) -> str:
    """The name of the one column that is fitted, if it is short enough for an axis."""
    label = _short(misfit.data.series[0].column)
    return label if len(misfit.data.series) == 1 and len(label) < 28 else ""


def _dots(misfit: Misfit, heights: Array, alone: str) -> list[Curve]:
    """`alone` is their label when an axis already names their column."""
    series, curves = misfit.data.series, []
    parts = np.split(heights, np.cumsum([each.values.size for each in series])[:-1])
    for place, (each, y) in enumerate(zip(series, parts, strict=True)):
        colour, _ = look(list(misfit.data.means).index(each.quantity))
        step, marker = -(-y.size // _MOST_POINTS), _MARKERS[place % len(_MARKERS)]
        label = alone if _measured(misfit) else _short(each.column)
        curves.append(Curve(label, each.times[::step], y[::step], colour, dots=True, marker=marker))
    return curves


def _short(column: str) -> str:
    """A column's name, as words."""
    name = re.sub(r"_(thousands|millions)$", r" (\1)", column).replace("_", " ").strip()
    if "_" in column or name.isalpha():  # but "pH" and "od600" stay as they are
        name = name.capitalize() if name.islower() and len(name) > 2 else name
    return name if len(name) <= 44 else f"{name[:20]}…{name[-23:]}"


def _time_axis(misfit: Misfit) -> Axis:
    data = misfit.data
    limits = data.start, data.start + data.times[-1]
    return Axis(_short(data.time_label), limits=limits, years=True, time=True)


def _model_of(misfit: Misfit, quantity: str) -> str:
    state = misfit.model.states.get(quantity)
    return (
        "Model" if len(misfit.data.means) == 1 else f"{state.label if state else quantity} (model)"
    )


def _overlay(scene: Scene) -> Drawing:
    misfit, run = misfit_of(scene), scene.run
    data, log = misfit.data, scene.settings["log_axis"]
    lines = [
        Curve(
            _model_of(misfit, name),
            run.time + data.start,
            misfit.course(run, name),
            *look(place),
            width=2,
        )
        for place, name in enumerate(data.means)
    ]
    label = _measured(misfit) or "Amount"
    curves = [*lines, *_dots(misfit, data.values, "Data")]
    return Drawing("Model and data", _time_axis(misfit), Axis(label, log=log, zero=not log), curves)


def _residuals(scene: Scene) -> Drawing:
    misfit = misfit_of(scene)
    height = Axis("ln(data / model)" if misfit.log else "Data − model", zero=True)
    dots = _dots(misfit, _gaps(scene), "Residual")
    return Drawing("Residuals", _time_axis(misfit), height, dots, Level("", 0))
