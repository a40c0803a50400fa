"""The forest as a model: its parameters, and an ensemble of plots."""

from __future__ import annotations

import math
from collections.abc import Generator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from ecowidgets.analysis.survey import cores
from ecowidgets.arrays import Array, frozen
from ecowidgets.core import Model, Output, Parameter, ParameterError, Range, Run, Slider
from ecowidgets.core.times import DURATION
from ecowidgets.jobs import finished
from ecowidgets.solvers.layout import Layout
from ecowidgets.solvers.process import Process, Random, Solution
from ecowidgets.systems.forest_biocontrol import species
from ecowidgets.systems.forest_biocontrol.calibration import FIRST_FIT, REFIT, Calibration

if TYPE_CHECKING:
    import pandas as pd

SPIN_UP = 300  # years in which the natives have a swamp to themselves
SNAPSHOT_YEARS = 5
_MOST_YEARS = 5000
_RULES = (
    r"\delta D = \underbrace{\frac{G D\,(1 - D H/(D_{\max} H_{\max}))}"
    r"{274 + 3 b_2 D - 4 b_3 D^2}}_{\text{best growth}} \times f(L) \times Q \times s",
    r"H = 137 + b_2 D - b_3 D^2",
    r"L = \exp\Big(-k \sum_{\text{taller}} n\,C\,D^2\Big)",
    r"f(L) = \max\big(0,\ c_1 (1 - e^{-c_2 (L - c_3)})\big)",
    r"s = \max\big(0,\ 1 - \mathit{BA}/\mathit{BA}_{\max}\big)",
    r"p = 0.02^{1/A_{\max}} \times \begin{cases} 0.01^{1/10} & \text{if } \delta D < 0.01 \\ "
    r"1 & \text{otherwise} \end{cases}",
    r"\text{saplings} = \lfloor u_1\,S\,f(L_{\text{floor}})\,Q + u_2 \rfloor, \quad "
    r"u_1, u_2 \sim \mathrm{U}(0, 1)",
)


@dataclass(frozen=True, eq=False, repr=False)
class ForestRun(Run):
    """Arrays are indexed by year, replicate and species."""

    @property
    def stands(self) -> Sequence[Array]:
        """The first plot's cohorts, every few years, in the columns of `plot`."""
        return self._records

    def to_frame(self) -> pd.DataFrame:
        """One row for each year, replicate and species."""
        import pandas as pd

        levels: Any = [self.time, np.arange(1, self["stems"].shape[1] + 1), species.SPECIES]
        index = pd.MultiIndex.from_product(levels, names=["time", "replicate", "species"])
        return pd.DataFrame({name: self[name].ravel() for name in self}, index).reset_index()


def _reduction(default: float, label: str, meaning: str) -> Parameter[float]:
    slider = Slider(0, 1, step=0.01)
    return Parameter(
        default, label=label, meaning=meaning, valid=Range(0, 1), slider=slider, provenance="paper"
    )


class ForestGap(Model):
    """Plots of 100 m² in which trees grow, shade each other, die and are replaced, by chance."""

    title = "Melaleuca and its biocontrol"
    source = "Zhang, B. (2017) PhD dissertation, University of Miami, chapter 4 and appendix 7."
    notes = (
        "This is a calibrated reconstruction: the source leaves out some rules and values, so we "
        "adjusted eight constants until our results were near to its results. Where the two agree, "
        "that is no test of the model. A cohort is n stems of one species and age, with diameter D "
        "and height H in cm. Each year it gets the light L that passes all taller cohorts, and "
        "thickens by δD. Q is the quality of the site, and s is the room that the basal area BA "
        "leaves. Each stem then survives with probability p, and each species that has enough "
        "light gains saplings. Insects cut melaleuca's growth constant G and its supply of "
        "saplings S."
    )
    time_unit = "year"
    default_duration = 600
    species: ClassVar[tuple[str, ...]] = species.SPECIES
    calibrations: ClassVar[Mapping[str, Calibration]] = {"first": FIRST_FIT, "refit": REFIT}
    _run_type = ForestRun

    site = Parameter(
        "cypress",
        meaning="Which saplings arrive. In our second fit, the soil and water differ too",
        choices={"cypress": "Cypress swamp", "bay": "Bay swamp", "pure": "Melaleuca alone"},
        provenance="paper",
    )
    invasion = Parameter(
        True,
        label="Melaleuca invades",
        meaning="Whether its saplings arrive, from year 1 onwards",
        provenance="paper",
    )
    biocontrol_year = Parameter[int | None](
        300,
        label="Insects released after year",
        meaning="The last year without insects. Leave it empty to release none",
        slider=Slider(0, 600, step=10),
        whole=True,
        optional=True,
        provenance="paper",
    )
    growth_reduction = _reduction(
        0.83, "Cut in growth", "The share of melaleuca's growth that the insects stop: 0.5 is half"
    )
    recruitment_reduction = _reduction(
        0.49,
        "Cut in saplings",
        "The share of melaleuca's saplings that the insects stop: 0.5 is half",
    )
    replicates = Parameter(
        50,
        label="Plots",
        meaning="How many separate plots of 100 m² to grow",
        valid=Range(1, 1000),
        slider=Slider(1, 200, step=1),
        whole=True,
        provenance="paper",
    )
    seed = Parameter(
        0,
        label="Random seed",
        meaning="Starts the computer's random choices. The same number gives the same forest",
        valid=Range(0),
        slider=Slider(0, 50, step=1),
        whole=True,
        provenance="chosen by us",
    )
    calibration = Parameter(
        "first",
        label="Eight fitted constants",
        meaning="Which of our two fits gives the eight constants that the source leaves out",
        choices={"first": "First fit", "refit": "Second fit"},
        provenance="calibrated by us",
    )

    stems = Output("n", unit="per 100 m²")
    basal_area = Output("BA", unit="cm²/m²")

    def _times(self, duration: object, times: object, width: int) -> Array:
        if times is None:
            end = DURATION.check(duration)
            years = np.append(np.arange(min(math.floor(end), _MOST_YEARS)), end)
        else:
            years = super()._times(duration, times, width)
        if (years % 1).any() or years[-1] > _MOST_YEARS:
            odd = years[(years % 1 > 0) | (years > _MOST_YEARS)][0]
            raise ParameterError(
                f"A forest is counted in whole years, up to {_MOST_YEARS:,}, but got {odd:g}."
            )
        return years

    def make_process(self, layout: Layout) -> Process:
        return Random(layout, _RULES, lambda _, times: finished(_grow_plots(self, times, False)))


@lru_cache(maxsize=32)
def _kind_with(calibration: Calibration) -> type[ForestGap]:
    only = dict.fromkeys(ForestGap.calibrations, calibration)
    return type("ForestGap", (ForestGap,), {"calibrations": only})


def recalibrated(model: ForestGap, calibration: Calibration) -> ForestGap:
    """The same settings, in a forest with other fitted constants."""
    return _kind_with(calibration)(**model.values)


def grow_forest(
    model: ForestGap, years: int, background: bool
) -> Generator[float, None, ForestRun]:
    """As `simulate`, yielding the share of the plots that are done. Closing this stops the work."""
    times = model._times(years, None, 0)  # noqa: SLF001
    solution = yield from _grow_plots(model, times, background)
    return ForestRun(model, frozen(times), solution.series, {}, solution.records)


def yearly_stands(model: ForestGap, years: int) -> list[Array]:
    """As `ForestRun.stands`, for every year. Only the first plot is grown."""
    stands: list[Array] = []
    census = np.zeros((years + 1, 2, len(species.SPECIES)))
    _plot(model, _spells(model, years), 0, census, stands, every=1)
    return stands


def _grow_plots(
    model: ForestGap, times: Array, background: bool
) -> Generator[float, None, Solution]:
    census = np.zeros((model.replicates, int(times[-1]) + 1, 2, len(species.SPECIES)))
    spells = _spells(model, int(times[-1]))
    stands: list[Array] = []
    pool = ThreadPoolExecutor(max(cores() - background, 1), "ecowidgets")
    try:
        plots = [
            pool.submit(_plot, model, spells, number, census[number], None if number else stands)
            for number in range(model.replicates)
        ]
        for done, plot in enumerate(plots, 1):
            plot.result()
            yield done / model.replicates
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    stems, squares = census[:, times.astype(int)].transpose(2, 1, 0, 3)
    series = {"stems": stems, "basal_area": math.pi / 4 * squares / species.PLOT_AREA}
    return Solution({name: frozen(each) for name, each in series.items()}, records=stands)


def _spells(model: ForestGap, end: int) -> dict[int, Array]:
    """The species' traits, by the last year in which they hold."""
    # The cache is read and the compiler run here, not in a worker.
    from ecowidgets.systems.forest_biocontrol.growing import traits

    site = model.calibrations[model.calibration].conditions(model.site)
    arriving = model.invasion or model.site == "pure"
    release = end if model.biocontrol_year is None else min(max(model.biocontrol_year, 0), end)
    return {
        end: traits(site, 1 - model.growth_reduction, arriving * (1 - model.recruitment_reduction)),
        release: traits(site, recruitment_left=arriving),
        0: traits(site, recruitment_left=0),
    }


def _plot(
    model: ForestGap,
    spells: dict[int, Array],
    number: int,
    census: Array,
    stands: list[Array] | None,
    every: int = SNAPSHOT_YEARS,
) -> None:
    from ecowidgets.systems.forest_biocontrol.growing import COLUMNS, grow

    # A stream of its own, so that a plot does not depend on how many others there are.
    random, end = np.random.default_rng([model.seed, number]), len(census) - 1
    constants = model.calibrations[model.calibration]
    site = (
        constants.shading,
        constants.most_basal_area * species.PLOT_AREA * 4 / math.pi,
        species.STRESS_LINE,
        species.STRESSED_SURVIVAL,
    )
    kinds = len(species.SPECIES)
    stand, count, year = np.empty((kinds * (SPIN_UP + end), COLUMNS)), 0, -SPIN_UP
    seeded = np.full(kinds, -math.inf)
    pauses = range(0, end + 1, every) if stands is not None else range(0)
    for stop in sorted({*spells, *pauses}):
        table = spells[min(until for until in spells if until >= stop)]
        count = grow(random, stand, seeded, count, year + 1, stop, table, *site, census)
        year = stop
        if stands is not None and stop in pauses:
            stands.append(stand[:count].copy())
