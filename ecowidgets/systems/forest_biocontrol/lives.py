"""The life of every stem in one plot, in tables that are small enough to send to a browser."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.systems.forest_biocontrol import species
from ecowidgets.systems.forest_biocontrol.model import ForestGap, yearly_stands

LIGHT_STEP = 2  # metres between the heights at which the light is given, from the floor up
_LEVELS = 13
_SIZE_YEARS = 10  # growth is steady enough to interpolate over this many


@dataclass(frozen=True, eq=False)
class Lives:
    """A cohort's entries in `sizes` and `last_years` begin where those of the one before end."""

    cohorts: Array  # species, year of birth, and where its sizes and its last years end
    sizes: Array  # year, diameter in cm, height in m, and 1 if it is stressed from that year on
    last_years: Array  # the last in which each stem is alive, earliest first in each cohort
    stems: Array  # by year and species
    stressed: Array  # the same, for those that grew too little that year
    light: Array  # the share of full sun, by year and height


@lru_cache(maxsize=8)
def lives_of(model: ForestGap, years: int) -> Lives:
    """Of the model's first plot."""
    stands = yearly_stands(model, years)
    when = np.repeat(np.arange(years + 1), [len(stand) for stand in stands])
    rows = np.column_stack([np.vstack(stands), when])
    rows = rows[np.lexsort((when, rows[:, 4], rows[:, 0]))]
    kind, stems, diameter, height, born, year = rows.T
    first = (np.diff(kind, prepend=-1) != 0) | (np.diff(born, prepend=-np.inf) != 0)
    last = np.roll(first, -1)
    stressed = ~first & (np.diff(diameter, prepend=0) < species.STRESS_LINE)
    kept = first | last | (year % _SIZE_YEARS == 0) | (stressed != np.roll(stressed, 1))
    dying = (stems - np.where(last, 0, np.roll(stems, -1))).astype(int)

    def totals(amounts: Array, columns: Array, width: int) -> Array:
        table = np.zeros((years + 1, width))
        np.add.at(table, (year.astype(int), columns.astype(int)), amounts)
        return table

    leaves = stems * species.LEAF_WEIGHT[kind.astype(int)] * diameter**2
    layers = totals(leaves, np.minimum(height / 100 // LIGHT_STEP, _LEVELS - 1), _LEVELS)
    above = layers[:, ::-1].cumsum(axis=1)[:, ::-1]
    return Lives(
        cohorts=np.column_stack([kind, born, kept.cumsum(), dying.cumsum()])[last],
        sizes=np.column_stack([year, diameter, height / 100, stressed])[kept],
        last_years=np.repeat(year, dying),
        stems=totals(stems, kind, len(species.SPECIES)),
        stressed=totals(stems * stressed, kind, len(species.SPECIES)),
        light=np.exp(-model.calibrations[model.calibration].shading * above),
    )
