"""Confidence intervals, and warnings where they should not be trusted."""

from collections.abc import Generator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from ecowidgets.analysis.fitting.misfit import Misfit
from ecowidgets.analysis.fitting.profiles import profile
from ecowidgets.arrays import Array

_NUDGE = 1e-3
# A direction this flat, beside the steepest, cannot be told from the error of the runs.
_FLAT = 1e-4
# Values are confounded if the others make their variance this many times larger, and it is large.
_INFLATION, _VAGUE = 100, 0.25
# Beyond this share of a value that cannot cross 0, a linearised interval misleads.
_WIDE = 0.5


@dataclass(frozen=True)
class Uncertainty:
    intervals: list[tuple[float, float]]
    warnings: list[str]


def uncertainty(misfit: Misfit, best: Array, gaps: Array) -> Generator[float, None, Uncertainty]:
    """Linearised 95% intervals, on the log scale for values that are declared positive.

    A wide one, of a value that cannot cross 0, is replaced by its profile.
    """
    names, spare = np.array(list(misfit.free)), gaps.size - best.size
    valid = [each.valid for each in misfit.free.values()]
    sizes = np.maximum(np.abs(best), 1e-3 * np.abs(misfit.usual)) + 1e-3 * (best == 0)
    slopes = _slopes(misfit, best, sizes, gaps)
    effects = np.linalg.norm(slopes, axis=0)
    idle = effects <= 1e-7 * max(float(np.linalg.norm(misfit.target)), 1.0 * misfit.log)
    _, steepness, directions = np.linalg.svd(slopes / np.where(idle, np.inf, effects), False)
    flat = steepness <= _FLAT * steepness.max()
    tangled = (np.abs(directions[flat]) > 0.05).any(axis=0) & ~idle
    inflation = ((directions[~flat] / steepness[~flat, None]) ** 2).sum(axis=0)
    errors = sizes * np.sqrt(inflation * (gaps @ gaps) / spare) / np.where(idle, 1, effects)
    errors[idle | tangled] = np.inf

    lowest, highest = np.array([(each.low, each.high) for each in valid]).T
    limited = np.minimum(best - lowest, highest - best) < 1e-5 * sizes
    quantile = float(stdtrit(spare, 0.975))
    intervals, reaches = [], quantile * errors
    for place, (value, reach, allowed) in enumerate(zip(best, reaches, valid, strict=True)):
        low, high = value - reach, value + reach
        if reach > _WIDE * abs(value) and not limited[place] and _keeps_sign(misfit, best, place):
            low, high = (0, np.inf) if value > 0 else (-np.inf, 0)
            if not tangled[place]:
                most = float(gaps @ gaps) * (1 + quantile**2 / spare)
                low, high = yield from profile(misfit, best, place, most)
        elif allowed.low >= 0 and reach < 5 * value:
            low, high = value * np.exp(-reach / value), value * np.exp(reach / value)
        high = high if high == np.inf else min(high, allowed.high)
        intervals.append((float(max(low, allowed.low)), float(high)))

    lows, highs = np.array(intervals).T
    # A capacity that has run off towards infinity changes nothing there, yet has a lower limit.
    idle &= (lows <= np.maximum(lowest, 0)) & ((highs >= highest) | (best < 0))
    endless = (highs == np.inf) & ~idle & ~tangled
    vague = errors > _VAGUE * np.abs(best)
    confounded = tangled if tangled.any() else vague & ~idle & (inflation > _INFLATION)
    confounded &= confounded.sum() > 1
    findings = {
        "These cannot be told apart: {}. Other combinations fit about as well. Hold one of them "
        f"constant, or measure {'something else' if tangled.any() else 'more'}.": names[confounded],
        "The data put no upper limit on {}: far larger values fit about as well.": names[endless],
        "The data say nothing about {}: changing it changes no fitted value.": names[idle],
        "The data say little about {}: the uncertainty is as large as the value.": names[
            (reaches > np.abs(best)) & ~idle & ~confounded & ~endless
        ],
        "The fit ran into the limit of {}, so the intervals are not reliable.": names[limited],
        "The fit changed the sign of {}. Check that this makes sense.": names[
            best * misfit.usual < 0
        ],
    }
    return Uncertainty(intervals, [s.format(listed(n)) for s, n in findings.items() if len(n)])


def is_best(misfit: Misfit, values: Array) -> bool:
    """Whether no small change in the free values could lower the misfit."""
    if (gaps := misfit(values)) is None or not values.size:
        return False
    slopes = _slopes(misfit, values, np.abs(values) + 1e-3 * (values == 0), gaps)
    slopes /= np.linalg.norm(slopes, axis=0) + 1e-300
    gain = slopes @ np.linalg.lstsq(slopes, gaps, rcond=_FLAT)[0]
    return bool(gain @ gain <= 1e-4 * (gaps @ gaps))


def _keeps_sign(misfit: Misfit, best: Array, place: int) -> bool:
    """Whether there is no model just across 0. A typed capacity declares no range, but has one."""
    across = best.copy()
    across[place] = -1e-6 * np.clip(best[place], -1, 1)
    return misfit(across) is None


def _slopes(misfit: Misfit, best: Array, sizes: Array, gaps: Array) -> Array:
    """For a relative change in each value, from both sides where both can be run."""
    columns = []
    for nudge in np.diag(_NUDGE * sizes):
        up, down = misfit(best + nudge), misfit(best - nudge)
        width = _NUDGE * max((up is not None) + (down is not None), 1)
        columns.append(((gaps if up is None else up) - (gaps if down is None else down)) / width)
    return np.array(columns).T


def runs_in_streaks(misfit: Misfit, gaps: Array) -> bool:
    """Whether neighbouring residuals are more alike than chance would make them (at 1%)."""
    ends = np.cumsum([each.values.size for each in misfit.data.series])
    alike = sum(part[1:] @ part[:-1] for part in np.split(gaps, ends[:-1]))
    exact = np.linalg.norm(gaps) <= 1e-6 * np.linalg.norm(misfit.target)
    return bool(not exact and alike > 2.33 * (gaps @ gaps) / np.sqrt(gaps.size))


def listed(names: Sequence[str] | Array) -> str:
    *most, last = map(str, names)
    return f"{', '.join(most)} and {last}" if most else last
