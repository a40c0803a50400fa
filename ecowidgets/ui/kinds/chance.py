"""The explorer of a model with chance: a fan of runs, and the risk of extinction."""

import time
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, cast

import numpy as np

from ecowidgets.analysis.checks import numerical
from ecowidgets.arrays import Array
from ecowidgets.core import Model, Parameter, ParameterError, Range, Run, SimulationError, Slider
from ecowidgets.core.chance import NAMES
from ecowidgets.core.declaration import process_of, starting_state
from ecowidgets.core.model import simulating
from ecowidgets.core.run import Replicates
from ecowidgets.numerals import number
from ecowidgets.solvers.integrate import EFFORT
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.diagrams.choices import Analysis, plotted
from ecowidgets.ui.diagrams.grids import apart_from, slider_values
from ecowidgets.ui.drawing import Curve, Drawing, band, joined, upright
from ecowidgets.ui.exhibit import Exhibit, time_axis
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.sliders import linear_sliders
from ecowidgets.ui.sweeps import trace
from ecowidgets.ui.theme import MUTED, with_unit

LEVEL = "extinct_at"
_ROWS, _RUNS_DRAWN = 201, 8
_PATIENCE = 0.06  # seconds that a slider waits for the runs
# A curve of risk has so many points, each from so many runs, and gives up this much sooner.
_POINTS, _RUNS, _EFFORT = 21, 400, 0.1
_RISK = Axis("Runs that died out (%)", limits=(0, 100))


class ChanceExhibit(Exhibit):
    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.sliders |= linear_sliders(model)
        self.settings[LEVEL] = Parameter(
            0.0,
            name=LEVEL,
            label="Counts as extinct at",
            meaning="A run that falls to this level, or lower, is counted as having died out",
            valid=Range(0),
            slider=Slider(0, float(np.abs(starting_state(model, {})).max()) or 1),
        )
        self._last: tuple[Hashable, Run | SimulationError] | None = None

    def analyses(self) -> dict[str, Analysis]:
        offered = {"risk": RISK} if numerical(self.model).keys() - {*NAMES} else {}
        offered |= {"risk_in_time": RISK_IN_TIME}
        offered |= {"phase": PATHS} if len(self.model.states) > 1 else {}
        return offered | {
            name: Analysis(analysis.label, lambda: _refusal)
            for name, analysis in super().analyses().items()
            if name != "phase"
        }

    def first_controls(self, scene: Scene) -> Sequence[str]:
        own = [name for name in super().first_controls(scene) if name not in (*NAMES, "duration")]
        return [*own[:4], "seed", "duration"]

    def prepare(self, scene: Scene) -> Iterator[float]:
        began = time.monotonic()
        for share in self._work(scene.model, scene.settings["duration"], scene.initial):
            if time.monotonic() - began > _PATIENCE:
                yield share

    def _work(self, model: Model, duration: float, initial: Mapping[str, Any]) -> Iterator[float]:
        key = model, duration, tuple(initial.items())
        if not (self._last and self._last[0] == key):
            try:
                self._last = key, (yield from simulating(model, _times(model, duration), initial))
            except SimulationError as error:
                self._last = key, error
            except ParameterError:
                self._last = None

    def detailed(self, scene: Scene) -> Run:
        return scene.reached  # at other times, it would be other luck

    def simulate(self, model: Model, duration: float, initial: Mapping[str, Any]) -> Run:
        key, outcome = self._last or (None, None)
        if outcome is None or key != (model, duration, tuple(initial.items())):
            return model.simulate(times=_times(model, duration), initial=initial)
        if isinstance(outcome, SimulationError):
            raise outcome
        return outcome

    def course(self, names: Sequence[str], scene: Scene) -> Drawing:
        run, states, log = _run_of(scene), scene.model.states, scene.settings["log_axis"]
        curves, regions, alone = [], [], len(names) == 1
        for name in names:
            (colour, dash), label = self.look(scene.model, name), states[name].label
            low, median, high = run.quantiles(name).T
            some = run[name].T[: max(_RUNS_DRAWN // len(names), 2)]
            lines = joined((run.time, each) for each in some)
            curves += [
                Curve(
                    f"{len(some)} of the runs" * alone,
                    *lines,
                    MUTED if alone else colour,
                    width=0.5,
                    guide=True,
                ),
                Curve(
                    "Median" if alone else f"{label}, median",
                    run.time,
                    median,
                    colour,
                    dash,
                    width=3.5,
                ),
            ]
            regions.append(band("9 runs in 10", run.time, low, high, colour, name * (not alone)))
        first = states[names[0]]
        up = Axis(with_unit(first.label if alone else "Amount", first.unit), log=log, zero=not log)
        title = f"{run[names[0]].shape[1]:,} runs"
        return Drawing(title, time_axis(run), up, curves, regions=regions)

    def sentence(self, scene: Scene, panels: Collection[str]) -> str:
        return " ".join(_told(scene, name) for name in scene.model.states)


def _times(model: Model, duration: float) -> Array:
    steps = process_of(model).usual_times(max(int(duration), 1))
    if steps is None:
        return np.linspace(0, duration, _ROWS)
    return np.append(steps[: -1 : 1 + len(steps) // (2 * _ROWS)], steps[-1])


def _run_of(scene: Scene) -> Replicates:
    return cast(Replicates, scene.reached)


def _no_risk(scene: Scene, name: str) -> str:
    """What to say of a state that cannot die out, such as a position. Nothing for any other."""
    state = scene.model.states[name]
    if scene.settings[LEVEL] or (state.living and not state.signed):
        return ""
    return f"{state.label} cannot die out. Set a level under “Counts as extinct at”."


def _told(scene: Scene, name: str) -> str:
    run, label, level = (
        cast(Replicates, scene.run),
        scene.model.states[name].label,
        scene.settings[LEVEL],
    )
    ends = run[name][-1]
    low, median, high = map(number, np.quantile(ends, [0.05, 0.5, 0.95]))
    told = f"{label} ends at a median of {median}"
    told += f", and 9 runs in 10 end between {low} and {high}." if low != high else "."
    if _no_risk(scene, name) or not run[name][0, 0]:
        return told
    risk = run.risk(name, below=level or None)
    lost, what = round(risk[-1] * ends.size), f"fell to {number(level)}" if level else "died out"
    if lost or len(scene.model.states) == 1:
        share = f" ({number(100 * risk[-1], 2)}%)" * (0 < lost < 0.995 * ends.size)
        told += f" It {what} in {f'{lost:,}' if lost else 'none'} of the {ends.size:,} runs{share}."
    return told


def _risk_in_time(scene: Scene) -> Drawing:
    name, run = plotted(scene)[-1], _run_of(scene)
    reason = _no_risk(scene, name)
    frame = Drawing("Risk of extinction over time", time_axis(run), _RISK, remark=reason)
    if reason:
        return frame
    risk = run.risk(name, below=scene.settings[LEVEL] or None)
    label, colour = scene.model.states[name].label, scene.exhibit.look(scene.model, name)[0]
    return replace(frame, curves=[Curve(label, run.time, 100 * risk, colour)])


def _risk_along(scene: Scene) -> Iterator[Drawing | float]:
    along, duration, level = (scene.settings[name] for name in ("along", "duration", LEVEL))
    name, model = plotted(scene)[-1], scene.model
    reason = _no_risk(scene, name)
    title = f"Risk of extinction by {model.time_unit} {number(duration)}"
    frame = Drawing(title, scene.axis(along), _RISK, sets=along, remark=reason)
    if reason:
        yield frame
        return
    runs = min(model.values.get("replicates", _RUNS), _RUNS)
    model = model.replace(replicates=runs) if "replicates" in model.parameters else model

    def risk_at(value: float) -> float:
        usual = EFFORT.set(_EFFORT)
        try:
            times = _times(model, duration)
            run = model.replace(**{along: value}).simulate(
                times=times if level else times[-1:], initial=scene.initial
            )
            return float(cast(Replicates, run).risk(name, below=level or None)[-1])
        except (ParameterError, SimulationError):
            return np.nan
        finally:
            EFFORT.reset(usual)

    key = apart_from(model, along), tuple(scene.initial.items()), name, duration, level
    draw = partial(_risk_curve, scene, frame, name, runs)
    for step in trace(key, risk_at, np.unique(slider_values(scene, along, _POINTS)), later=True):
        yield step if isinstance(step, float) else draw(*step)


def _risk_curve(
    scene: Scene, frame: Drawing, name: str, runs: int, values: Array, risks: Array
) -> Drawing:
    colour, known = scene.exhibit.look(scene.model, name)[0], ~np.isnan(risks)
    # Wilson's interval, which stays honest where no run, or every run, died out.
    x, risk, width = values[known], risks[known], 1.96**2 / runs
    middle = (risk + width / 2) / (1 + width)
    half = np.sqrt(width * risk * (1 - risk) + width**2 / 4) / (1 + width)
    interval = band("95% interval", x, 100 * (middle - half), 100 * (middle + half), colour)
    curves = [Curve(scene.model.states[name].label, values, 100 * risks, colour)]
    if not known.all():
        floor = np.full((~known).sum(), -np.inf)
        curves.append(
            Curve(
                "No answer: the runs stop",
                values[~known],
                floor,
                MUTED,
                dots=True,
                marker="cross",
                guide=True,
            )
        )
    return replace(
        frame,
        curves=[*curves, upright(scene.model.values[frame.sets])],
        regions=[interval],
        remark=f"{runs:,} runs at each value.",
    )


def _paths(scene: Scene) -> Drawing:
    run, log, names = (
        _run_of(scene),
        scene.settings["log_axis"],
        (scene.settings["versus"], plotted(scene)[-1]),
    )
    across, up = (
        Axis(with_unit(state.label, state.unit), log=log, zero=not log)
        for state in (scene.model.states[name] for name in names)
    )
    x, y = (run[name].T[:3] for name in names)
    paths = Curve(f"{len(x)} of the runs", *joined(zip(x, y, strict=True)), width=0.8)
    return Drawing("Phase portrait", across, up, [paths])


def _refusal(scene: Scene) -> Drawing:
    remark = (
        "With chance, every run is different, and none comes to rest. Look at the risk instead."
    )
    return Drawing("No long run to draw", Axis(""), Axis(""), remark=remark)


RISK = Analysis("Risk against a parameter", lambda: _risk_along, ("along", "plotted"), broad=True)
RISK_IN_TIME = Analysis("Risk over time", lambda: _risk_in_time, ("plotted",))
PATHS = Analysis("Phase portrait", lambda: _paths, ("plotted", "versus"))
