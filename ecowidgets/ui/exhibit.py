"""What an explorer shows for a model. As it stands it suits any model; subclass it to do better."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, ClassVar, cast

import numpy as np

from ecowidgets.analysis.checks import numerical
from ecowidgets.arrays import Array
from ecowidgets.core import Model, Parameter, Run, SimulationError, Slider
from ecowidgets.core.declaration import Declaration
from ecowidgets.core.scenario import Scenario
from ecowidgets.core.times import DURATION
from ecowidgets.errors import UnknownNameError
from ecowidgets.ledger.result import Result
from ecowidgets.numerals import number
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.bridge import Edit
from ecowidgets.ui.diagrams.bifurcation import BIFURCATION
from ecowidgets.ui.diagrams.choices import Analysis, chooser, declare
from ecowidgets.ui.diagrams.phase import PHASE
from ecowidgets.ui.diagrams.plane import MAP
from ecowidgets.ui.drawing import Curve, Drawing, cut_short, upright
from ecowidgets.ui.levers import Lever
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.plot import Plot
from ecowidgets.ui.sampling import finer_times
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import Dash, look, with_unit
from ecowidgets.ui.zoom import VIEW, in_view, window

LOG_AXIS = Parameter(
    False,
    name="log_axis",
    label="Logarithmic axis",
    meaning="Shows very small amounts: each step up the axis multiplies by the same number",
)
_MOST_PATCHES_DRAWN = 12
# The solver's error may be these shares of a run's highest value, and of its present one.
_NOISE, _JITTER = 1e-9, 1e-6


class Exhibit:
    results: ClassVar[Sequence[Result]] = ()
    extra_scenarios: ClassVar[Sequence[Scenario]] = ()
    variant_label: ClassVar[str] = "Model"
    # Other defaults for the settings that steer the diagrams, and states to plot together.
    preferred: ClassVar[Mapping[str, str]] = {}
    together: ClassVar[Mapping[str, tuple[str, Sequence[str]]]] = {}
    order: ClassVar[Sequence[str]] = ()  # in which the states take their colours, if not their own
    letters: ClassVar[
        Mapping[str, str]
    ] = {}  # the lesson's symbols, where they are not the model's
    levers: ClassVar[Sequence[Lever]] = ()
    without_run: ClassVar[Collection[str]] = ()  # panels and diagrams that draw no time course
    rows: ClassVar[int] = 501  # points in a time course
    play_seconds: ClassVar[float] = 12  # that Play takes to cross the view

    def __init__(self, model: Model) -> None:
        self.model = model
        self.recent: Collection[str] = ()  # parameters that the last edit of its equations added
        self.variants: Mapping[type[Model], str] = {type(model): model.title}
        usual = model.default_duration
        duration = replace(
            DURATION,
            default=float(usual),
            label="Length of the run",
            meaning="How far the time course goes",
            unit=time_units(model),
            slider=Slider(usual / 20, usual * 10, log=True),
        )
        self.settings: dict[str, Parameter[Any]] = {"duration": duration, "log_axis": LOG_AXIS}
        self.sliders: dict[tuple[type, str], tuple[Slider, list[float]]] = {}
        self._declared: dict[type, dict[str, Parameter[Any]]] = {}

    def settings_for(self, model: Model) -> dict[str, Parameter[Any]]:
        """`settings`, and those of the diagrams, whose choices depend on the variant."""
        if type(model) not in self._declared:
            steering = declare(model, self.analyses(), self.preferred, self.together)
            self._declared[type(model)] = VIEW | self.settings | steering
        return self._declared[type(model)]

    def analyses(self) -> dict[str, Analysis]:
        """The diagrams that the panel "analysis" chooses between. Each is a panel as well."""
        states = len(self.model.states)
        parameters = len(numerical(self.model)) if states else 0
        offered = {
            "bifurcation": (BIFURCATION, parameters >= 1),
            "map": (MAP, parameters >= 2),
            "phase": (PHASE, states >= 2),
        }
        return {name: analysis for name, (analysis, possible) in offered.items() if possible}

    @cached_property
    def _every_analysis(self) -> dict[str, Analysis]:
        """The general ones can be asked for by name, even where they are not on the menu."""
        return Exhibit.analyses(self) | self.analyses()

    def analysis_panels(self) -> dict[str, Callable[[], Panel[Any]]]:
        analyses = self.analyses()
        panels: dict[str, Callable[[], Panel[Any]]] = {
            name: analysis.panel for name, analysis in self._every_analysis.items()
        }
        return panels | ({"analysis": partial(chooser, analyses)} if analyses else {})

    def analysis_controls(self, scene: Scene, panels: Collection[str]) -> list[str]:
        """The settings that steer the diagrams among these panels."""
        analyses, chosen = self._every_analysis, "analysis" in panels
        shown = [scene.settings["analysis"]] if chosen else []
        shown += [name for name in panels if name in analyses]
        used = ["analysis"] * chosen + [name for each in shown for name in analyses[each].settings]
        # With nothing to choose between, there is no control.
        return [name for name in dict.fromkeys(used) if len(scene.controls[name].choices or ()) > 1]

    @property
    def scenarios(self) -> list[Scenario]:
        """Those of the published results, then our own."""
        listed = [scenario for result in self.results for scenario in result.scenarios]
        return list({s.title: s for s in (*listed, *self.extra_scenarios)}.values())

    def variant(self, name: str) -> type[Model]:
        named = {variant.__name__: variant for variant in self.variants}
        if name not in named:
            raise UnknownNameError(name, "a model of this explorer", named)
        return named[name]

    def switch(self, model: Model, variant: type[Model]) -> Model:
        """The model to show when the user picks another variant."""
        return model if type(model) is variant else variant()

    def control_names(self, scene: Scene) -> list[str]:
        """The controls of every variant."""
        others = (name for variant in self.variants for name in variant.parameters)
        return list(dict.fromkeys((*scene.controls, *others)))

    def first_controls(self, scene: Scene) -> Sequence[str]:
        """The few controls that show before "More parameters" is opened."""
        return [*list(scene.model.parameters)[:4], "duration"]

    def idle_controls(self, scene: Scene) -> Collection[str]:
        """Controls that would do nothing in this scene, and are hidden."""
        return ()

    def panels(self, edit: Edit, editable: Collection[str]) -> dict[str, Callable[[], Panel[Any]]]:
        """How to make each panel. States in different units get time courses of their own."""
        groups: dict[str, list[str]] = {}
        for name, state in self.model.states.items():
            groups.setdefault(state.unit, []).append(name)
        return {
            f"time_{count}" if count > 1 else "time": partial(Plot, partial(self.course, names))
            for count, names in enumerate(groups.values(), 1)
        }

    def course(self, names: Sequence[str], scene: Scene) -> Drawing:
        return time_course(names, scene)

    def usual_panels(self, available: Sequence[str]) -> Sequence[str]:
        return [*available, *["analysis"] * bool(self.analyses())]

    def prepare(self, scene: Scene) -> Iterator[float]:
        """Slow work that the sentence and every panel need, yielding the share done.

        For a change made in the browser it is done in the background, so it must keep its results.
        """
        return iter(())

    def needs_run(self, scene: Scene, panels: Collection[str]) -> bool:
        shown = (scene.settings[name] if name == "analysis" else name for name in panels)
        return any(name not in self.without_run for name in shown)

    def run(self, scene: Scene) -> Run:
        return self.simulate(scene.model, scene.settings["duration"], scene.initial)

    def simulate(self, model: Model, duration: float, initial: Mapping[str, Any]) -> Run:
        return model.simulate(times=np.linspace(0, duration, self.rows), initial=initial)

    def detailed(self, scene: Scene) -> Run:
        run = scene.reached
        if self.time_step(scene) or not scene.model.states:
            return run
        curves = [run[name] for name in scene.model.states]
        if scene.settings["log_axis"]:
            curves = [np.log(np.maximum(each, _NOISE * each.max() + 1e-300)) for each in curves]
        view = window((0, run.time[-1]), in_view(scene.settings))
        if (times := finer_times(run.time, curves, view)) is not None:
            with suppress(SimulationError):
                return scene.model.simulate(times=times, initial=scene.initial)
        return run

    def time_step(self, scene: Scene) -> float:
        """The cursor rests only on multiples of this. It is 0 if time is continuous."""
        return 0

    def time_word(self, scene: Scene) -> str:
        """What stands before the cursor's time, as in "Day 12"."""
        return scene.model.time_unit.capitalize()

    def look(self, model: Declaration, state: str) -> tuple[str, Dash]:
        """The colour and line style that a state has in every panel."""
        return look(list(self.order or model.states).index(state))

    def sentence(self, scene: Scene, panels: Collection[str]) -> str:
        """What is happening, in words."""
        run, unit = scene.run, scene.model.time_unit
        fates = [
            f"{state.label} dies out at {unit} {number(run.extinctions[name])}."
            if name in run.extinctions
            else f"{state.label} {self.fate_of(scene, name)}."
            for name, state in scene.model.states.items()
        ]
        return " ".join(fates)

    def fate_of(self, scene: Scene, name: str) -> str:
        """How a state or an output ends."""
        return fate(scene.run[name].reshape(len(scene.run.time), -1))


def exhibit_of(scene: Scene) -> Exhibit:
    return cast(Exhibit, scene.exhibit)


def time_units(model: Declaration) -> str:
    return "" if model.time_unit == "time" else f"{model.time_unit}s"


def time_axis(run: Run) -> Axis:
    label = with_unit("Time", time_units(run.model))
    return Axis(label, limits=(0, float(run.time[-1])), time=True)


def time_course(names: Sequence[str], scene: Scene, run: Run | None = None) -> Drawing:
    stopped = run is None and scene.stopped
    run, states = run or scene.detailed, scene.model.states
    curves = []
    for name in names:
        patches = run[name].reshape(len(run.time), -1).T
        width = 2.5 if len(patches) == 1 else 1.5
        curves += [
            Curve(
                states[name].label,
                run.time,
                patch,
                *scene.exhibit.look(run.model, name),
                width=width,
            )
            for patch in patches[:: -(-len(patches) // _MOST_PATCHES_DRAWN)]
        ]
    if lost := [name for name in names if name in run.extinctions]:
        when = np.array([run.extinctions[name] for name in lost])
        level = np.array([states[name].extinction for name in lost], dtype=float)
        curves.append(Curve("Dies out", when, level, dots=True, marker="cross", size=90))
    first, log = states[names[0]], scene.settings["log_axis"]
    quantity = with_unit(first.label if len(names) == 1 else "Amount", first.unit)
    drawing = Drawing("Time course", time_axis(run), Axis(quantity, log=log, zero=not log), curves)
    return _unfinished(drawing, scene) if stopped else drawing


def _unfinished(drawing: Drawing, scene: Scene) -> Drawing:
    end, duration = float(scene.reached.time[-1]), scene.settings["duration"]
    curves = [
        part for each in drawing.curves for part in ([each] if each.dots else cut_short(each))
    ]
    return replace(
        drawing,
        x=replace(drawing.x, limits=(0, duration if end > duration / 10 else 1.1 * end)),
        curves=[*curves, replace(upright(end), label="The run stops", dash="dotted")],
    )


def stopped_early(scene: Scene) -> str:
    """The sentence for a run that could not be finished."""
    run, unit = scene.reached, scene.model.time_unit
    told = [f"The run stops early, and is drawn as far as {unit} {number(run.time[-1])}."]
    for name, state in scene.model.states.items():
        lowest = run[name].reshape(len(run.time), -1).min(axis=1)
        if lowest[0] > 0 > lowest[-1]:
            when = number(run.time[np.argmax(lowest < 0)])
            told.append(f"{state.label} reaches zero at {unit} {when}, and goes on falling.")
    return " ".join(told)


def fate(patches: Any) -> str:
    """How a run ends, judged from its second half."""
    series = patches.sum(axis=1)
    in_all = " in all" if patches.shape[1] > 1 else ""
    end, noise = series[-1], _NOISE * np.abs(series).max()
    if np.ptp(series) <= _JITTER * abs(end):
        return f"stays at {number(end)}{in_all}"
    turns = _turns(series, noise)
    late_turns = int(np.count_nonzero(turns >= len(series) // 2))
    # Swings about 0 that are this small are the solver's, but a true cycle may pass through 0.
    faint = np.abs(series[len(series) // 2 :]).max() <= _JITTER * np.abs(series).max()
    if faint if late_turns >= 2 else abs(end) <= noise:
        return "shrinks to almost nothing"
    # A slow drift is small beside the level too, but not beside what went before.
    quarter, last = np.ptp(series[-len(series) // 4 :]), np.ptp(series[-2 - len(series) // 20 :])
    settled = quarter <= min(1e-3 * abs(end), 0.02 * np.ptp(series) + _JITTER * abs(end))
    if settled or (last <= noise and late_turns < 2):
        return f"levels off at {number(end)}{in_all}"
    if late_turns >= 2:
        return _swings(series, turns[-max(late_turns, 4) :]) + in_all
    return f"ends at {number(end)}{in_all}, still {'rising' if end > series[-2] else 'falling'}"


def _turns(series: Array, noise: float) -> Any:
    """The rows of the peaks and troughs."""
    changes = np.diff(series)
    moving = np.flatnonzero(np.abs(changes) > noise + _JITTER * np.abs(series[1:]))
    return moving[1:][np.diff(np.sign(changes[moving])) != 0]


def _swings(series: Array, turns: Any) -> str:
    sizes = np.abs(np.diff(series[turns]))
    ratios = sizes[1:] / sizes[:-1]
    if (ratios < 0.99).all() and sizes[-1] < 0.8 * sizes[0]:
        return f"swings less and less, lately {_between(series[turns[-2] :])}"
    if (ratios > 1.01).all() and sizes[-1] > 1.25 * sizes[0]:
        return f"swings more and more, lately {_between(series[turns[-2] :])}"
    return f"swings {_between(series[len(series) // 2 :])}"


def _between(values: Array) -> str:
    low, high = values.min(), values.max()
    digits = next((count for count in range(3, 9) if number(low, count) != number(high, count)), 3)
    return f"between {number(low, digits)} and {number(high, digits)}"
