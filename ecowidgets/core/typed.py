"""Typed models. Each text gets a class of its own, so that it is a model like any other."""

import keyword
import math
import reprlib
from functools import lru_cache
from typing import Any, ClassVar

from ecowidgets.core.chance import chance_parameters
from ecowidgets.core.declaration import dynamics_of
from ecowidgets.core.model import Model
from ecowidgets.core.parameter import Parameter, Slider
from ecowidgets.core.state import Output, State
from ecowidgets.core.times import DURATION
from ecowidgets.errors import EquationError, ParameterError
from ecowidgets.language.arithmetic import formula, value_of
from ecowidgets.language.derivatives import strengths
from ecowidgets.language.statements import Statement
from ecowidgets.language.tokens import refuse
from ecowidgets.language.tree import System, needed_by, symbols_in
from ecowidgets.language.typed import Reading, read
from ecowidgets.solvers.chance.process import counts
from ecowidgets.solvers.dynamics import Dynamics
from ecowidgets.solvers.process import MOST_STATES
from ecowidgets.solvers.signs import signed
from ecowidgets.solvers.structure import proportional

# A model's own attributes, and the keywords of `explore` and `sweep`.
_TAKEN = {
    *dir(Model),
    *("t", "time", "initial", "cancel", "progress", "variant", "log_axis", "analysis"),
    *("along", "against", "plotted", "versus"),
}
_LONGEST_LABEL = 32
# A model that depends on time takes at least this many steps in its usual run.
_STEPS = 500


class Typed(Model):
    """Its `equations` are the text as it was typed."""

    title = "Your model"
    _system: ClassVar[System]

    def _read(self, parameters: tuple[str, ...]) -> System:
        return self._system

    def __eq__(self, other: object) -> bool:
        same = isinstance(other, Typed) and other.equations == self.equations
        return same and other.values == self.values  # type: ignore[attr-defined]

    def __hash__(self) -> int:
        return hash((self.equations, *self.values.values()))

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self.equations, self.values)

    def __repr__(self) -> str:
        changed = [
            f"**{ {name: value} }" if keyword.iskeyword(name) else f"{name}={value!r}"
            for name, value in self.values.items()
            if value != self.parameters[name].default
        ]
        return f"Model.from_text({self.equations!r})" + f".replace({', '.join(changed)})" * any(
            changed
        )


def _restored(text: str, values: dict[str, float]) -> Model:
    return from_text(text).replace(**values)


def from_text(text: object) -> Model:
    if not isinstance(text, str):
        raise EquationError(f"The equations must be text, but got {reprlib.repr(text)}.")
    return _class_for(text)()


def doubts_about(model: Model) -> tuple[str, ...]:
    """A sentence for each place where its text has two readings."""
    return dynamics_of(model).system.doubts if isinstance(model, Typed) else ()


@lru_cache(maxsize=64)
def _class_for(text: str) -> type[Model]:
    reading = read(text, _TAKEN, MOST_STATES)
    duration = _duration(reading)
    system, named = reading.system, reading.definitions
    members: dict[str, Any] = {"equations": text, "_system": system, **_states(reading)}
    luck = _luck(reading) if system.chancy else {}
    for symbol, value in reading.values.items():
        if symbol in luck:
            continue
        members[named[symbol].name] = Parameter(
            value,
            symbol=symbol,
            label=_label(symbol, named[symbol]),
            meaning=named[symbol].comment * (len(named[symbol].comment) > _LONGEST_LABEL),
            slider=_slider(named[symbol]),
            provenance="typed",
        )
    members |= luck
    # White noise has no value at any one moment.
    unreported = set() if system.stepwise else {draw.id for draw in system.draws}
    for helper in system.helpers:
        symbol = helper.symbol
        if symbols_in(helper.right) & unreported:
            unreported.add(symbol)
        else:
            members[named[symbol].name] = Output(symbol, label=_label(symbol, named[symbol]))
    members["default_duration"] = duration
    # Chaos never settles, and a long run of it would keep a map waiting for minutes.
    members["settling_time"] = duration * (100 if duration < 500 else 20)
    members["longest_step"] = duration / _STEPS if "t" in system.needed else math.inf
    return type("TypedModel", (Typed,), members)


def _luck(reading: Reading) -> dict[str, Parameter[Any]]:
    """`seed` and `replicates`, which the text may set."""
    system, usual, given = reading.system, chance_parameters(), {}
    every = [*system.formulas, *(each.right for each in system.constants + system.helpers)]
    used = set().union(*map(symbols_in, [*every, *(s.right for s in reading.starts.values())]))
    for name, statement in (reading.definitions | reading.states).items():
        if name not in usual:
            continue
        if name in used or name not in reading.values:
            refuse(
                statement.where,
                f"In a model with chance, {name} is a setting of the runs, and can only be given a "
                f"number. For anything else, choose another name, such as {name}_1.",
            )
        try:
            given[name] = usual[name].check(reading.values[name])
        except ParameterError as error:
            refuse(statement.where, str(error))
    return chance_parameters(**given)


def _duration(reading: Reading) -> float:
    if not (given := reading.duration):
        return Model.default_duration
    if (duration := value_of(given.right) or 0) not in DURATION.valid:
        refuse(given.where, f"duration is the length of the run: {DURATION.allowed}.")
    return duration


def _slider(statement: Statement, whole: bool = False, value: float = 0) -> Slider | None:
    if whole:
        low, high = statement.range or (min(0, value), max(20, 4 * value))
        low, high = math.floor(low), math.ceil(high)
        return Slider(low, high, step=10 ** max(math.floor(math.log10((high - low) / 40)), 0))
    if not statement.range:
        return None
    low, high = statement.range
    return Slider(low, high, log=low > 1e-50 and high >= 100 * low)


def _states(reading: Reading) -> dict[str, State]:
    constants = Dynamics(reading.system, reading.values, 1, False).constants
    starts = {s: float(formula(each.right)(constants)) for s, each in reading.starts.items()}
    negative = set()
    for symbol, start in reading.starts.items():
        if not abs(starts[symbol]) <= 1e100:
            refuse(start.where, "This starting value is too large, or is undefined.")
        if starts[symbol] < 0 or (start.range and start.range[0] < 0):
            negative.add(symbol)
    # An event that takes a count below 0 is a mistake, unless the start says that it may.
    for luck in () if reading.system.events else _extremes(reading):
        negative = signed(reading.system, reading.values | luck, negative)
    logarithmic = proportional(reading.system) - negative
    smallest = min(filter(None, map(abs, starts.values())), default=1)
    return {
        rate.name: State(
            symbol,
            label=_label(symbol, rate),
            initial=start.right if value_of(start.right) is None else starts[symbol],
            scale="log" if symbol in logarithmic else "linear",
            signed=symbol in negative,
            tolerance=max(1e-12 * min(smallest, 1), 1e-100),
            slider=_slider(start, whole=symbol in counts(reading.system), value=starts[symbol]),
        )
        for symbol, rate in reading.states.items()
        for start in [reading.starts[symbol]]
    }


def _extremes(reading: Reading) -> list[dict[str, float]]:
    """Values that show whether chance can push a state below 0, even if it was typed as off."""
    system, tried = reading.system, []
    for draw in system.draws:
        more, slopes = strengths(system, draw)
        used = needed_by(slopes, [*system.constants, *system.helpers, *more])
        switched_on = {symbol: 1.0 for symbol in used if reading.values.get(symbol) == 0}
        tried += [{draw.id: luck, **switched_on} for luck in (-1e3, 1e3)]
    return tried or [{}]


def _label(symbol: str, statement: Statement) -> str:
    """A short comment names the quantity."""
    comment = statement.comment
    if comment == symbol and len(symbol) > 2:
        return comment.capitalize()
    return (
        f"{comment[:1].upper()}{comment[1:]} ({symbol})"
        if 0 < len(comment) <= _LONGEST_LABEL
        else symbol
    )
