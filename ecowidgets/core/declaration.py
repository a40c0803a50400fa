"""What a model declares, its values, and the process that follows from them."""

import ast
import inspect
import keyword
import math
import numbers
from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache, partial
from types import MappingProxyType
from typing import Any, ClassVar, NoReturn, Self, TypeVar

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.core.chance import NAMES, chance_parameters, mentions_chance
from ecowidgets.core.parameter import Parameter, Range
from ecowidgets.core.state import Output, State
from ecowidgets.errors import ParameterError, UnknownNameError
from ecowidgets.language.arithmetic import Symbols, formula
from ecowidgets.language.tree import System
from ecowidgets.solvers.dynamics import Dynamics
from ecowidgets.solvers.flows import Flow, Lagged
from ecowidgets.solvers.layout import Layout, Variable
from ecowidgets.solvers.maps import Map
from ecowidgets.solvers.process import Deterministic, Process, Written

Declared = TypeVar("Declared")


class Declaration:
    """All of a `Model` but its methods that give results, so that a result can refer to it.

    A model's attributes share their names with its parameters, so whatever the rest of the package
    needs is a function below, and takes no name away from an author.
    """

    title: ClassVar[str] = ""
    source: ClassVar[str] = ""
    notes: ClassVar[str] = ""  # shown under the equations
    time_unit: ClassVar[str] = "time"
    default_duration: ClassVar[float] = 100.0
    settling_time: ClassVar[float] = 0  # the longest that a sweep waits; if 0, 100 default runs
    tolerance: ClassVar[float] = 1e-9  # relative error allowed in one step
    longest_step: ClassVar[float] = math.inf  # set it so that no step can jump a season
    stiff: ClassVar[bool] = False  # go straight to SciPy; otherwise stiffness is detected

    # A property may stand here instead, where the equations depend on a choice.
    equations: str = ""

    parameters: ClassVar[Mapping[str, Parameter[Any]]] = MappingProxyType({})
    states: ClassVar[Mapping[str, State]] = MappingProxyType({})
    outputs: ClassVar[Mapping[str, Output]] = MappingProxyType({})

    def __init_subclass__(cls) -> None:
        for name, parameter in (
            chance_parameters().items() if mentions_chance(cls.equations) else ()
        ):
            if not hasattr(cls, name):
                setattr(cls, name, parameter)
        cls.parameters = _declarations(cls, Parameter)
        cls.states = _declarations(cls, State)
        cls.outputs = _declarations(cls, Output)
        cls.title = cls.title or cls.__name__
        if Declaration in cls.__bases__:  # Model itself takes any values
            return
        # So that help() and a notebook's Shift+Tab list the parameters.
        cls.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
            [
                inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=parameter.default)
                for name, parameter in cls.parameters.items()
                if name.isidentifier() and not keyword.iskeyword(name)
            ]
        )

    def __init__(self, /, **values: object) -> None:
        defaults = {name: parameter.default for name, parameter in self.parameters.items()}
        self._settle(defaults, values)

    def replace(self, /, **changes: object) -> Self:
        """A copy with some values changed."""
        copy = object.__new__(type(self))
        copy._settle(self.values, changes)
        return copy

    @property
    def values(self) -> dict[str, Any]:
        """Every parameter's value, by name."""
        return {name: vars(self)[name] for name in self.parameters}

    def make_process(self, layout: Layout) -> Process:
        """What kind of thing this model is. Override it for a kind that equations cannot say."""
        dynamics = self._dynamics
        if dynamics.system.chancy:
            from ecowidgets.solvers.chance.process import Chance  # few models need it

            luck = {name: value for name, value in self.values.items() if name in NAMES}
            return Chance(layout, dynamics, **luck)
        if dynamics.system.stepwise:
            return Map(layout, dynamics)
        return (Lagged if dynamics.system.delays else Flow)(layout, dynamics)

    def _check(self) -> None:
        """Raise `ParameterError` for values that are valid one by one but not together."""

    @cached_property
    def _process(self) -> Process:
        settings = self.time_unit, self.tolerance, self.longest_step, self.stiff
        kind: Any = type(self)
        return self.make_process(_layout(kind, self._patches, *settings))

    @cached_property
    def _patches(self) -> int:
        return max((len(v) for v in self.values.values() if isinstance(v, tuple)), default=1)

    @cached_property
    def _dynamics(self) -> Dynamics:
        numbers = {
            self.parameters[name].symbol: value
            for name, value in self.values.items()
            if not isinstance(value, str | None)
        }
        ring = getattr(self, "boundary", None) == "ring"
        return Dynamics(self._read(tuple(numbers)), numbers, self._patches, ring)

    def _read(self, parameters: tuple[str, ...]) -> System:
        # Imported here, so that the parser loads only when a model is used.
        from ecowidgets.language.declared import read_system

        states = tuple(state.symbol for state in self.states.values())
        return read_system(self.equations, parameters, states)

    def _settle(self, base: Mapping[str, Any], changes: Mapping[str, object]) -> None:
        values = dict(base)
        for name, value in changes.items():
            if name not in self.parameters:
                kind = f"a parameter of {type(self).__name__}"
                raise UnknownNameError(name, kind, self.parameters)
            values[name] = self.parameters[name].check(value)
        per_patch = [name for name, parameter in self.parameters.items() if parameter.per_patch]
        counts = {name: len(values[name]) for name in per_patch if isinstance(values[name], tuple)}
        if len(set(counts.values())) > 1:
            lengths = " and ".join(f"{name} has {count}" for name, count in counts.items())
            raise ParameterError(f"Each list needs one value for each patch, but {lengths}.")
        for name in per_patch:
            if name not in counts:  # one number stands for every patch
                values[name] = (values[name],) * max(counts.values(), default=len(base[name]))
        vars(self).update(values)
        self._check()

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"A model never changes. Use model.replace({name}=...) to get a copy.")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"A model never changes, so {name} cannot be deleted.")

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and other.values == self.values

    def __hash__(self) -> int:
        return hash((type(self), *self.values.values()))

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), **self.values), ()

    def __repr__(self) -> str:
        changed = (
            f"{name}={value!r}"
            for name, value in self.values.items()
            if value != self.parameters[name].default
        )
        return f"{type(self).__name__}({', '.join(changed)})"


def process_of(model: Declaration) -> Process:
    return model._process  # noqa: SLF001


def equations_of(model: Declaration) -> Deterministic:
    """The process of a model whose equations fix its run. Any other is refused."""
    if not isinstance(process := process_of(model), Deterministic):
        raise ParameterError(process.refusal("equilibria"))
    return process


def dynamics_of(model: Declaration) -> Dynamics:
    if not isinstance(process := process_of(model), Written):
        raise ParameterError(process.refusal("equations"))
    return process.dynamics


def patch_count(model: Declaration) -> int:
    return model._patches  # noqa: SLF001


def has_joint_limits(model: Declaration) -> bool:
    """Whether it may refuse values that are each valid alone."""
    return any("_check" in vars(kind) for kind in type(model).__mro__ if kind is not Declaration)


def typeset_model(model: Declaration, letters: Mapping[str, str] | None = None) -> list[str]:
    """A model's equations as LaTeX, one to a line."""
    return process_of(model).typeset(starting_state(model, {}), letters or {})


def starting_state(model: Declaration, initial: Mapping[str, object]) -> Array:
    """The starting state as a flat vector."""
    if not isinstance(initial, Mapping):
        example = {next(iter(model.states), "name"): 0.5}
        raise ParameterError(f"initial must give states by name, such as {example}.")
    for name in initial:
        if name not in model.states:
            raise UnknownNameError(name, f"a state of {type(model).__name__}", model.states)
    patches = patch_count(model)
    start = np.empty((len(model.states), patches))
    for row, (name, state) in zip(start, model.states.items(), strict=True):
        value = initial.get(name, state.initial)
        if name not in initial and isinstance(value, str | ast.expr):
            constants = dynamics_of(model).constants
            value = _starting_formula(value, tuple(constants))(constants)
        shape = (0.0,) if patches > 1 else 0.0
        below = isinstance(value, numbers.Real) and value < 0 <= state.valid.low
        valid = Range(-1e100, 1e100) if below and _goes_below_zero(model, name) else state.valid
        rule = Parameter(shape, name=f"initial {name}", valid=valid, unit=state.unit)
        checked = rule.check(value)
        if isinstance(checked, tuple) and len(checked) != patches:
            raise ParameterError(
                f"{rule.name} has {len(checked)} values, but there are {patches} patches."
            )
        row[:] = checked
    return start.ravel()


def _goes_below_zero(model: Declaration, name: str) -> bool:
    """Whether its rate can take a state there at the present values. Then it may start there."""
    from ecowidgets.solvers.care import with_signs

    process = process_of(model)
    if model.states[name].within or not isinstance(process, Deterministic):
        return False
    return with_signs(process.layout, process.dynamics).states[name].signed


def starting_states(
    model: Declaration, cases: Dynamics, count: int, initial: Mapping[str, object]
) -> tuple[Array, Any]:
    """A starting state for each of many cases, and whether it is a possible one."""
    starts = np.tile(starting_state(model, initial), (count, 1)).reshape(
        count, len(model.states), -1
    )
    possible = np.ones(count, bool)
    for row, (name, state) in enumerate(model.states.items()):
        if name not in initial and isinstance(state.initial, str | ast.expr):
            with np.errstate(all="ignore"):
                own = _starting_formula(state.initial, tuple(cases.constants))(cases.constants)
            valid = (state.valid.low <= own) & (own <= state.valid.high)
            starts[:, row] = np.where(valid, own, starts[:, row])
            possible &= np.atleast_1d(valid).all(axis=-1)
    return starts.reshape(count, -1), possible


@lru_cache(maxsize=64)
def _layout(
    kind: type[Declaration],
    patches: int,
    time_unit: str,
    tolerance: float,
    step: float,
    stiff: bool,
) -> Layout:
    states = {
        name: Variable(
            *(s.scale, s.extinction, s.fatal, s.tolerance, s.signed),
            *(s.valid.low, s.valid.high, s.living),
        )
        for name, s in kind.states.items()
    }
    reported = {name: each.symbol for name, each in {**kind.states, **kind.outputs}.items()}
    return Layout(kind.__name__, time_unit, states, reported, patches, tolerance, step, stiff)


@lru_cache(maxsize=256)
def _starting_formula(text: str | ast.expr, known: tuple[str, ...]) -> Callable[[Symbols], Any]:
    from ecowidgets.language.declared import read_formula

    return formula(read_formula(text, known) if isinstance(text, str) else text)


def _declarations(model: type, kind: type[Declared]) -> Mapping[str, Declared]:
    found = {name: item for base in reversed(model.__mro__) for name, item in vars(base).items()}
    return MappingProxyType({name: item for name, item in found.items() if type(item) is kind})
