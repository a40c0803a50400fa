"""Everything that an explorer's controls set, checked and complete."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, Protocol

from ecowidgets.core import Model, Parameter, ParameterError, Run, SimulationError, Slider
from ecowidgets.core.declaration import Declaration, patch_count, starting_state
from ecowidgets.core.scenario import Scenario
from ecowidgets.core.stage_matrix import StageMatrix, checked_start
from ecowidgets.errors import UnknownNameError
from ecowidgets.numerals import NumberError, read_number
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.levers import Lever
from ecowidgets.ui.sliders import slider_for
from ecowidgets.ui.theme import Dash, with_unit
from ecowidgets.ui.zoom import VIEW

VARIANT = "variant"


class ExhibitLike(Protocol):
    """As much of an `Exhibit` as a scene and its plots use. The exhibit imports them."""

    variant_label: ClassVar[str]
    letters: ClassVar[Mapping[str, str]]
    levers: ClassVar[Sequence[Lever]]
    together: ClassVar[Mapping[str, tuple[str, Sequence[str]]]]
    variants: Mapping[type[Model], str]
    sliders: dict[tuple[type, str], tuple[Slider, list[float]]]

    def __hash__(self) -> int: ...
    def settings_for(self, model: Model) -> dict[str, Parameter[Any]]: ...
    def variant(self, name: str) -> type[Model]: ...
    def switch(self, model: Model, variant: type[Model]) -> Model: ...
    def run(self, scene: Scene) -> Run: ...
    def simulate(self, model: Model, duration: float, initial: Mapping[str, Any]) -> Run: ...
    def detailed(self, scene: Scene) -> Run: ...
    def look(self, model: Declaration, state: str) -> tuple[str, Dash]: ...


@dataclass(frozen=True)
class Scene:
    """A control is a parameter, a setting, a starting value such as "prey(0)", a lever, or the
    variant.
    """

    exhibit: ExhibitLike = field(compare=False)
    model: Model
    settings: Mapping[str, Any]
    initial: Mapping[str, Any]
    _outcome: list[Run | SimulationError] = field(default_factory=list, init=False, compare=False)

    @classmethod
    def of(cls, exhibit: ExhibitLike, scenario: Scenario) -> Scene:
        model, declared = scenario.model, exhibit.settings_for(scenario.model)
        for name in scenario.settings:
            if name not in declared:
                raise UnknownNameError(name, "a setting of this explorer", declared)
        settings = {
            name: setting.check(scenario.settings.get(name, setting.default))
            for name, setting in declared.items()
        }
        start = _starting_values(model, scenario.initial)
        return cls(exhibit, model, settings, {name: start[name] for name in scenario.initial})

    def simulate(self) -> Run | SimulationError:
        """Run the model, once. The explorer does this before it draws what needs the run."""
        if not self._outcome:
            try:
                self._outcome.append(self.exhibit.run(self))
            except SimulationError as error:
                self._outcome.append(error)
        return self._outcome[0]

    @property
    def run(self) -> Run:
        """A goal or a script may ask for it even where no panel did."""
        if isinstance(outcome := self.simulate(), SimulationError):
            raise outcome.with_traceback(None)
        return outcome

    @cached_property
    def reached(self) -> Run:
        """The run or, if it stops early, as much of it as there is."""
        if isinstance(stop := self.simulate(), SimulationError) and stop.time > 0:
            with suppress(SimulationError):
                return self.exhibit.simulate(self.model, 0.99 * stop.time, self.initial)
        return self.run

    @cached_property
    def detailed(self) -> Run:
        """`reached`, for drawing: it has more rows where the curves in view need them.

        Its rows are uneven, so a mean or a late stretch is taken from `run`.
        """
        return self.exhibit.detailed(self)

    def same_but_for_the_view(self, other: Scene) -> bool:
        return (self.model, self.initial) == (other.model, other.initial) and all(
            name in VIEW or value == other.settings[name] for name, value in self.settings.items()
        )

    @property
    def stopped(self) -> bool:
        return isinstance(self.simulate(), SimulationError)

    @cached_property
    def controls(self) -> dict[str, Parameter[Any]]:
        controls: dict[str, Parameter[Any]] = {}
        if len(variants := self.exhibit.variants) > 1:
            controls[VARIANT] = Parameter(
                type(self.model).__name__,
                name=VARIANT,
                label=self.exhibit.variant_label,
                choices={variant.__name__: label for variant, label in variants.items()},
            )
        controls |= {lever.control.name: lever.control for lever in self.exhibit.levers}
        controls |= self.model.parameters
        where = ", in every patch" * (patch_count(self.model) > 1)
        if isinstance(self.model, StageMatrix):
            where = f", for {', '.join(self.model.stages)}"
        for name, state in self.model.states.items():
            label = state.label
            label = label if label == state.symbol else label[:1].lower() + label[1:]
            controls[f"{name}(0)"] = Parameter(
                self.start[name],
                name=f"{name}(0)",
                symbol=f"{self.exhibit.letters.get(state.symbol, state.symbol)}(0)",
                label=f"Starting {label}",
                meaning=f"The value at time 0{where}",
                unit=state.unit,
                valid=state.valid,
                slider=state.slider,
            )
        return controls | self.exhibit.settings_for(self.model)

    @cached_property
    def start(self) -> dict[str, Any]:
        """Every state's starting value, whether it was set or not."""
        return _starting_values(self.model, self.initial)

    def stops(self, name: str) -> list[float]:
        """Where a control's slider can rest."""
        return self._slider(name)[1]

    def axis(self, name: str) -> Axis:
        """An axis that spans a control's slider."""
        control, (slider, stops) = self.controls[name], self._slider(name)
        zero = slider.zero and stops[0] == 0
        label = with_unit(control.label, control.unit)
        return Axis(label, limits=(stops[zero], stops[-1]), log=slider.log, zero=zero)

    def narrow(self, ranges: Mapping[str, tuple[float, float]]) -> None:
        """Keep only a part of these sliders, for every scene of this exhibit."""
        if not isinstance(ranges, Mapping):
            raise ParameterError('ranges must give sliders by name, such as {"growth": (0, 1)}.')
        for name, ends in ranges.items():
            sliding = [key for key, each in self.controls.items() if _slides(each)]
            if name not in sliding:
                raise UnknownNameError(name, "a slider of this explorer", sliding)
            slider, stops = self._slider(name)
            try:
                low, high = map(float, ends)
                kept = [stop for stop in stops if low <= stop <= high]
            except (TypeError, ValueError):
                kept = []
            if len(kept) < 3:
                raise ParameterError(
                    f"The range of {name} must be a low and a high number that span at least "
                    f"three stops of its slider, which runs from {stops[0]:g} to {stops[-1]:g}."
                )
            self.exhibit.sliders[type(self.model), name] = slider, kept

    def _slider(self, name: str) -> tuple[Slider, list[float]]:
        # A guessed range is kept, or it would move away from under the handle.
        known, key = self.exhibit.sliders, (type(self.model), name)
        if isinstance(self.model, StageMatrix) and name in self.model.parameters:
            # Any entry may be a share that survives or a number of young, so its range follows.
            value = getattr(self.model, name)
            if key not in known or _outgrown(value, known[key][1]):
                top = 1.0 if value <= 1 else float(f"{2 * value:.0e}")
                known[key] = slider_for(replace(self.controls[name], slider=Slider(0, top)), value)
        elif key not in known:
            known[key] = slider_for(self.controls[name], self.values[name])
        return known[key]

    @property
    def values(self) -> dict[str, Any]:
        """The value of every control."""
        starts = {f"{name}(0)": value for name, value in self.start.items()}
        values = {
            VARIANT: type(self.model).__name__,
            **self.model.values,
            **{lever.control.name: lever.read(self.model) for lever in self.exhibit.levers},
            **starts,
            **self.settings,
        }
        return {name: values[name] for name in self.controls}

    def read(self, name: str, typed: Any) -> Any:
        """What was typed in a control's box, as a number. Any other value is passed through."""
        control = self.controls.get(name)
        if isinstance(typed, list):
            return [self.read(name, each) for each in typed]
        if not (control and isinstance(typed, str)) or control.choices:
            return typed
        low, high = min(self.stops(name)), max(self.stops(name))
        if isinstance(self.model, StageMatrix):  # where 1,200 is as likely as 1.2
            low, high = control.valid.low, control.valid.high
        try:
            return read_number(typed, control.unit, lambda value: low <= value <= high)
        except NumberError as error:
            raise ParameterError(f"{control.label}: {error}") from None

    def changed(self, changes: Mapping[str, Any]) -> Scene:
        changes = dict(changes)
        if VARIANT in changes and VARIANT in self.controls:
            chosen = self.controls[VARIANT].check(changes.pop(VARIANT))
            model = self.exhibit.switch(self.model, self.exhibit.variant(chosen))
            uniform = {k: v for k, v in self.initial.items() if not isinstance(v, tuple)}
            initial = self.initial if patch_count(model) == patch_count(self.model) else uniform
            initial = {name: value for name, value in initial.items() if name in model.states}
            kept = {
                name: self.settings[name]
                for name, setting in self.exhibit.settings_for(model).items()
                if name in self.settings
                and (not setting.choices or self.settings[name] in setting.choices)
            }
            return Scene.of(self.exhibit, Scenario("", model, kept, initial)).changed(changes)
        parameters, settings, initial = {}, dict(self.settings), dict(self.initial)
        levers = [lever for lever in self.exhibit.levers if lever.control.name in changes]
        pulled = [(lever, lever.control.check(changes.pop(lever.control.name))) for lever in levers]
        for name, value in changes.items():
            if name not in self.controls:
                raise UnknownNameError(name, "a control of this explorer", self.controls)
            if name in self.model.parameters:
                parameters[name] = value
            elif name in settings:
                settings[name] = value
            else:
                initial[name.removesuffix("(0)")] = value
        model = self.model.replace(**parameters)
        for lever, value in pulled:
            model = model.replace(**lever.write(model, value))
        return Scene.of(self.exhibit, Scenario("", model, settings, initial))


def _slides(control: Parameter[Any]) -> bool:
    return not (control.choices or isinstance(control.default, bool) or control.name in VIEW)


def _outgrown(value: float, stops: list[float]) -> bool:
    """A drag only ever gives stops, so the range never moves under the handle."""
    return value > stops[-1] or (value < stops[-1] / 10 and value not in stops)


def _starting_values(model: Model, initial: Mapping[str, Any]) -> dict[str, Any]:
    if isinstance(model, StageMatrix):
        # Stages differ, so each keeps its own value even while they are equal.
        counts = starting_state(model, checked_start(model, initial)).tolist()
        return {"abundance": tuple(counts) if len(counts) > 1 else counts[0]}
    rows = starting_state(model, initial).reshape(len(model.states), patch_count(model)).tolist()
    return {
        name: row[0] if len(set(row)) == 1 else tuple(row)
        for name, row in zip(model.states, rows, strict=True)
    }
