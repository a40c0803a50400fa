"""The explorer of a map: its steps, its cobweb, and its orbit diagram."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ecowidgets.analysis.checks import numerical
from ecowidgets.analysis.orbits import orbits, period_of
from ecowidgets.arrays import Array
from ecowidgets.core import Model, Run
from ecowidgets.core.declaration import dynamics_of, patch_count, process_of
from ecowidgets.numerals import number
from ecowidgets.ui.axes import Axis, Span
from ecowidgets.ui.bridge import Edit
from ecowidgets.ui.diagrams.choices import Analysis
from ecowidgets.ui.diagrams.orbits import LYAPUNOV, ORBIT
from ecowidgets.ui.drawing import Curve, Drawing, Here, cut_short
from ecowidgets.ui.exhibit import Exhibit, fate
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.plot import Plot
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.sliders import linear_sliders
from ecowidgets.ui.stages.offer import stage_analyses, stage_panels, stage_sentence, stage_settings
from ecowidgets.ui.theme import INK, MUTED, with_unit

_MOST_DOTS, _MOST_POINTS, _MOST_THREADS = 201, 4000, 100
_MOST_LISTED = 4  # values of a cycle
# An exponent that is closer to 0 than this cannot be told from it in so many steps.
_CHAOTIC, _STEPS = 0.01, 4000


class MapExhibit(Exhibit):
    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.sliders |= linear_sliders(model)
        self.settings |= stage_settings(model)

    def analyses(self) -> dict[str, Analysis]:
        own = {"orbit": ORBIT, "lyapunov": LYAPUNOV} if numerical(self.model) else {}
        return stage_analyses(self.model) | own | super().analyses()

    def panels(self, edit: Edit, editable: Collection[str]) -> dict[str, Callable[[], Panel[Any]]]:
        own = stage_panels(self.model) | {"cobweb": partial(Plot, cobweb)}
        return super().panels(edit, editable) | own

    def usual_panels(self, available: Sequence[str]) -> Sequence[str]:
        shown = [name for name in available if name != "cobweb" or not _no_cobweb(self.model)]
        return super().usual_panels(shown)

    def time_step(self, scene: Scene) -> float:
        return 1

    def simulate(self, model: Model, duration: float, initial: Mapping[str, Any]) -> Run:
        return model.simulate(max(int(duration), 1), initial=initial)

    def course(self, names: Sequence[str], scene: Scene) -> Drawing:
        drawing, curves = super().course(names, scene), []
        for curve in drawing.curves:
            if curve.label == "The run stops" or curve.dots:
                curves.append(curve)
                continue
            curves.append(replace(_thinned(curve), width=1.2))
            if len(scene.reached.time) <= _MOST_DOTS:
                curves.append(replace(curve, label="", dots=True, size=14, guide=True))
        return replace(drawing, curves=curves)

    def sentence(self, scene: Scene, panels: Collection[str]) -> str:
        usual = super().sentence(scene, panels)  # which raises if the run stops early
        return stage_sentence(scene) or usual

    def fate_of(self, scene: Scene, name: str) -> str:
        levels = scene.run[name].reshape(len(scene.run.time), -1)
        usual, series = fate(levels), levels.sum(axis=1)
        if not usual.startswith("swings between"):
            return usual
        late = orbits(scene.model, {}, scene.initial, 1000, _STEPS, 256)
        period, last = period_of(late.states[0]), series[len(series) // 2 :]
        if 1 < period <= len(last) // 2:
            # The run that is drawn may not have got there yet.
            if np.abs(last[-period:] - last[-2 * period : -period]).max() < 0.01 * np.ptp(last):
                cycle = np.roll(last[-period:], -int(last[-period:].argmin()))
                listed = f": {', then '.join(map(number, cycle))}"
                return f"repeats every {period} steps" + listed * (period <= _MOST_LISTED)
        elif (
            not period
            and late.exponents[0] > _CHAOTIC
            and np.ptp(late.states) < 100 * np.ptp(levels)
        ):
            return f"{usual}, and never repeats. This is chaos: close starts soon part"
        return usual


def _thinned(curve: Curve) -> Curve:
    """The highest and lowest of each stretch. Every tenth step would hide a cycle of two."""
    if curve.x.size <= _MOST_POINTS:
        return curve
    starts = np.linspace(0, curve.x.size, _MOST_POINTS // 2, endpoint=False).astype(int)
    ends = np.column_stack([side.reduceat(curve.y, starts) for side in (np.minimum, np.maximum)])
    return replace(curve, x=curve.x[starts].repeat(2), y=ends.ravel())


def _no_cobweb(model: Model) -> str:
    if len(model.states) * patch_count(model) > 1:
        return "A cobweb needs a model with just one state."
    if not process_of(model).supports("field"):
        return "A cobweb needs a rule that does not change with time."
    return ""


def cobweb(scene: Scene) -> Drawing:
    model, log = scene.model, scene.settings["log_axis"]
    name, state = next(iter(model.states.items()))
    across, up = (
        Axis(with_unit(f"{state.label} {when}", state.unit), log=log, zero=not log)
        for when in ("now", "at the next step")
    )
    if reason := _no_cobweb(model):
        return Drawing("Cobweb", across, up, remark=reason)
    levels: Array = scene.reached[name][: _MOST_THREADS + 1]
    corners = levels.repeat(2)
    path = Curve("Steps", corners[:-1], corners[1:], INK, width=1)
    colour = scene.exhibit.look(model, name)[0]

    def rule(span: Span, _: Span) -> list[Curve]:
        now = span.values_at(np.linspace(0, 1, 301))
        following = dynamics_of(model).change(now[:, None])[:, 0]
        return [
            Curve("The rule", now, following, colour, guide=True),
            Curve("No change", now, now, MUTED, "dashed", width=1.2, guide=True),
        ]

    # Some room beyond the highest step, so that the rule's shape shows.
    room = Curve(
        "", np.array([np.nan, 1.2 * levels.max()]), np.array([1.05 * levels.max(), np.nan])
    )
    return Drawing(
        "Cobweb",
        across,
        up,
        cut_short(path) if scene.stopped else [path, room],
        here=Here("Start", levels[0], levels[0]),
        sets=f"{name}(0)",
        freely=True,
        backdrop=rule,
        remark=f"The first {_MOST_THREADS} steps." * (len(scene.reached.time) > len(levels)),
        rows=[
            {"Step": step, across.label: levels.item(step), up.label: levels.item(step + 1)}
            for step in range(min(len(levels) - 1, 11))
        ],
    )
