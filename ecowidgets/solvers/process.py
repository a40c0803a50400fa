"""A process: what kind of thing a model is, how it steps, and which analyses it supports.

A state is a flat vector: every patch of the first state, then of the second.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal, NamedTuple

import numpy as np

from ecowidgets.arrays import Array, frozen
from ecowidgets.errors import EquationError, ParameterError
from ecowidgets.language.arithmetic import Symbols
from ecowidgets.language.latex import typeset
from ecowidgets.solvers.dynamics import Dynamics
from ecowidgets.solvers.layout import Layout
from ecowidgets.solvers.problem import Outcome, Problem
from ecowidgets.solvers.spectrum import Eigenvalues

MOST_STATES = 12  # among which equilibria are searched for

# "rates" is that the equations give the whole of the change, as dN/dt. "field" is that the way a
# state moves depends on that state alone, so that it can be drawn as arrows. "orbits" is that it
# is a map which compiled code can iterate.
Analysis = Literal["equations", "rates", "field", "sweeps", "equilibria", "bifurcations", "orbits"]


@dataclass(frozen=True)
class Solution:
    """`series` and `extinctions` are by name. `records` are whatever else a process keeps."""

    series: Mapping[str, Array]
    extinctions: Mapping[str, float] = field(default_factory=dict)
    records: Sequence[Array] = ()
    died: Mapping[str, Array] | None = None  # with replicates: when each state of each did


class LongRun(NamedTuple):
    """One cell of a sweep. The arrays have a value for each entry of the state."""

    regime: int
    low: Array
    high: Array
    mean: Array
    period: float = math.nan
    risk: float = math.nan  # of extinction


class Linearised(NamedTuple):
    """How the change responds to a disturbance, at each of many states.

    `now` is the Jacobian in the present state: of the rates, or of the next state in a map.
    `earlier` has a Jacobian in the state of each of `lags` ago.
    """

    now: Array  # case, entry, entry
    earlier: Array  # case, lag, entry, entry
    lags: Array  # case, lag


@dataclass(frozen=True, eq=False)
class Process(ABC):
    layout: Layout

    kind: ClassVar[str]

    @abstractmethod
    def solve(self, start: Array, times: Array) -> Solution: ...

    @abstractmethod
    def typeset(self, start: Array, letters: Mapping[str, str]) -> list[str]:
        """Its equations or rules as LaTeX, one to a line."""

    @abstractmethod
    def refusal(self, analysis: Analysis) -> str:
        """Why it does not support an analysis, or nothing if it does."""

    def work(self, start: Array, times: Array) -> Generator[float, None, Solution]:
        """As `solve`, but yielding the share done, if it can be stopped part of the way."""
        yield from ()
        return self.solve(start, times)

    def usual_times(self, duration: float) -> Array | None:
        """The rows of a run, if it has times of its own at which to be looked at."""
        return None

    def long_run(self, start: Array, duration: float) -> LongRun:
        """A cell of a sweep, for a process that has no equations to follow until they settle."""
        raise ParameterError(self.refusal("sweeps"))

    def supports(self, analysis: Analysis) -> bool:
        return not self.refusal(analysis)

    def require(self, analysis: Analysis) -> None:
        if reason := self.refusal(analysis):
            raise ParameterError(reason)


@dataclass(frozen=True, eq=False)
class Written(Process):
    """A process that has equations."""

    dynamics: Dynamics

    def typeset(self, start: Array, letters: Mapping[str, str]) -> list[str]:
        symbols = self.dynamics.evaluate(start)
        per_patch = {symbol for symbol, value in symbols.items() if np.size(value) > 1}
        written = self.dynamics.system.written
        return [typeset(equation, per_patch, "e" in symbols, letters) for equation in written]

    def named(self, symbols: Symbols, leading: tuple[int, ...] = ()) -> dict[str, Array]:
        """States and outputs by name, without a patch axis where they have just one value."""
        named = {}
        for name, symbol in self.layout.reported.items():
            if symbol not in symbols:
                raise EquationError(f"No equation defines {symbol}, the output {name}.")
            value = np.atleast_1d(symbols[symbol])
            if value.shape[:-1] != leading:
                value = np.broadcast_to(value, (*leading, value.shape[-1]))
            named[name] = frozen(value[..., 0] if value.shape[-1] == 1 else value)
        return named


class Deterministic(Written):
    """Equations that give the same run every time."""

    discrete: ClassVar[bool] = False  # whether it moves in steps

    @property
    def resting(self) -> Dynamics:
        """Equations whose change is zero at an equilibrium, and nowhere else."""
        return self.dynamics

    def linearised(self, states: Array, values: Mapping[str, Array]) -> Linearised:
        """At each row of `states`, with one of each of `values`, by symbol, to a row."""
        now = self.dynamics.jacobians(states, values)
        return Linearised(now, np.empty((len(now), 0, *now.shape[1:])), np.empty((len(now), 0)))

    @abstractmethod
    def growth_rates(self, state: Array) -> Eigenvalues:
        """Of small disturbances to an equilibrium, per unit time, largest real part first."""

    @abstractmethod
    def pose(self, cases: Dynamics, starts: Array) -> Problem:
        """A problem with a row for each case of a sweep."""

    @abstractmethod
    def tracer(self) -> Callable[[Problem], Outcome]:
        """What carries such a problem on from Python, where compiled code cannot."""

    def exact_period(self, measured: float) -> float:
        return measured

    def velocity(self, state: Array) -> Any:
        """How a state moves. It is zero at an equilibrium."""
        return self.dynamics.change(state)

    def linearise(self, state: Array) -> tuple[Array, Array]:
        """`velocity`, and its Jacobian."""
        return self.dynamics.linearise(state)

    def _solution(self, symbols: Symbols, times: Array, extinct_at: Array) -> Solution:
        names = self.layout.states
        last = extinct_at.reshape(len(names), -1).max(axis=1).tolist()
        lost = {name: time for name, time in zip(names, last, strict=True) if not math.isnan(time)}
        return Solution(self.named(symbols, times.shape), lost)


@dataclass(frozen=True, eq=False)
class Random(Process):
    """Chance events. It has `rules`, in LaTeX, and `draw` gives one run for a start and times."""

    rules: Sequence[str]
    draw: Callable[[Array, Array], Solution]

    kind = "random"

    def solve(self, start: Array, times: Array) -> Solution:
        return self.draw(start, times)

    def typeset(self, start: Array, letters: Mapping[str, str]) -> list[str]:
        return list(self.rules)

    def refusal(self, analysis: Analysis) -> str:
        return (
            f"{self.layout.name} is made of chance events, not of equations, so it has no "
            "equilibria, sweeps or bifurcations. Use simulate."
        )
