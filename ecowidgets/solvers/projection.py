"""A population in stages, carried forward by a matrix."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ecowidgets.arrays import Array, frozen
from ecowidgets.errors import SimulationError
from ecowidgets.language.latex import numeral
from ecowidgets.solvers import regimes
from ecowidgets.solvers.demography import TIE, Demography, UndefinedError
from ecowidgets.solvers.maps import whole_steps
from ecowidgets.solvers.process import Analysis, LongRun, Process, Solution
from ecowidgets.solvers.pulses import steps_before

_LARGEST = 1e300
_MOST_TYPESET = 12


@dataclass(frozen=True, eq=False)
class Projection(Process):
    """n(t+1) = A n(t). It reports the "abundance" of each stage, and their "total"."""

    matrix: Array
    stages: tuple[str, ...]

    kind = "matrix"

    @cached_property
    def demography(self) -> Demography:
        return Demography(self.matrix)

    def usual_times(self, duration: float) -> Array:
        return whole_steps(duration)

    def solve(self, start: Array, times: Array) -> Solution:
        taken = steps_before(times, 1.0, "steps")
        after = np.empty((taken[-1] + 1, start.size))
        after[0] = start
        with np.errstate(over="ignore", invalid="ignore"):
            for step in range(len(after) - 1):
                np.dot(self.matrix, after[step], out=after[step + 1])
            totals = after.sum(axis=1)
        if not (held := totals < _LARGEST).all():
            raise SimulationError(
                f"The population passes 10³⁰⁰ at {self.layout.time_unit} {held.argmin():,}, and "
                "is then too large to compute. Shorten the run.",
                time=float(held.argmin() - 1),
            )
        return Solution({"abundance": frozen(after[taken]), "total": frozen(totals[taken])})

    def typeset(self, start: Array, letters: Mapping[str, str]) -> list[str]:
        """Stages go by number, since their names could be read as LaTeX."""
        lines = [r"\mathbf{n}(t+1) = \mathbf{A}\,\mathbf{n}(t)"]
        if len(self.matrix) <= _MOST_TYPESET:
            entries = _brackets(
                [" & ".join(numeral(entry, 6) for entry in row) for row in self.matrix]
            )
            stages = _brackets([f"n_{{{stage + 1}}}" for stage in range(len(self.matrix))])
            lines.append(rf"\mathbf{{A}} = {entries}, \quad \mathbf{{n}} = {stages}")
        return lines

    def refusal(self, analysis: Analysis) -> str:
        if analysis == "sweeps":
            return ""
        return (
            f"{self.layout.name} is a matrix without crowding: it grows or shrinks by a steady "
            "factor, so it has no equilibria or bifurcations to search for, and no equations to "
            "fit. Use growth_factor and stable_stages."
        )

    def long_run(self, start: Array, duration: float) -> LongRun:
        """In closed form, so `duration` plays no part. Growth without end never settles."""
        reached = self.demography.reached_from(start)
        part = Demography(self.matrix[np.ix_(reached, reached)])
        if part.growth_factor < 1 - TIE:
            nobody = np.zeros(start.size)
            return LongRun(regimes.EQUILIBRIUM, nobody, nobody, nobody)
        unknown = np.full(start.size, np.nan)
        try:
            limit = part.limit(start[reached]) if part.growth_factor <= 1 + TIE else None
        except UndefinedError:
            return LongRun(regimes.FAILED, unknown, unknown, unknown)
        if limit is None:
            return LongRun(regimes.UNSETTLED, unknown, unknown, unknown)
        states = np.zeros((len(limit), start.size))
        states[:, reached] = limit
        low, high, mean = states.min(axis=0), states.max(axis=0), states.mean(axis=0)
        if len(states) == 1:
            return LongRun(regimes.EQUILIBRIUM, low, high, mean)
        return LongRun(regimes.CYCLE, low, high, mean, period=float(len(states)))


def _brackets(rows: list[str]) -> str:
    return r"\begin{pmatrix} " + r" \\ ".join(rows) + r" \end{pmatrix}"
