"""How many points a curve needs: more where it bends, and fewer where it is straight."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ecowidgets.arrays import Array
from ecowidgets.ui.zoom import rows_within

# A chord may miss its curve by this share of the curve's height: about a pixel.
_MISS = 0.004
_FEWEST_IN_VIEW, _MOST_IN_VIEW, _MOST_PARTS = 300, 4000, 16
# Values are read out from the points that are drawn, so those keep three digits.
_DIGITS = 4e-4
_STRIDES = (3, 9, 27)


def finer_times(times: Array, curves: Sequence[Array], view: tuple[float, float]) -> Array | None:
    """These times, with more where a curve in view needs them. None if no curve does."""
    rows = rows_within(times, view)
    seen = times[rows]
    if len(seen) < 2:
        return None
    parts = np.full(len(seen) - 1, max(_FEWEST_IN_VIEW // len(seen), 1))
    if len(seen) > 2:
        heights = np.column_stack([curve[rows] for curve in curves])
        size = np.maximum(np.ptp(heights, axis=0), 0.02 * np.abs(heights).max(axis=0))
        bend = (np.abs(np.diff(heights, 2, axis=0)) / np.where(size > 0, size, 1)).max(axis=1) / 8
        bend = np.maximum(np.append(bend, 0), np.append(0, bend))
        # A chord's miss goes as the square of its length. A narrow peak hides between coarse rows,
        # so what needs cutting is cut twice as finely as it seems to need.
        cuts = np.where(bend > _MISS, 2 * np.sqrt(bend / _MISS), 1)
        parts = np.maximum(parts, np.minimum(np.ceil(cuts), _MOST_PARTS).astype(int))
    if parts.sum() > _MOST_IN_VIEW:
        parts = np.maximum(parts * _MOST_IN_VIEW // parts.sum(), 1)
    if parts.max() == 1:
        return None
    added = np.interp(
        np.arange(parts.sum() + 1), np.append(0, np.cumsum(parts)), seen.astype(float)
    )
    return np.union1d(times, added)


def needed(x: Array, y: Array, tolerance: float | Array) -> NDArray[np.bool_]:
    """The points without which a line would miss its curve by more than `tolerance`."""
    keep, allowed = np.ones(len(x), bool), np.broadcast_to(tolerance, y.shape)
    for stride in _STRIDES:
        end = (len(x) - 1) // stride * stride
        across, up = x[:end].reshape(-1, stride), y[:end].reshape(-1, stride)
        with np.errstate(all="ignore"):  # a gap or a jump compares as false, and is kept
            slope = np.diff(y[: end + 1 : stride]) / np.diff(x[: end + 1 : stride])
            miss = np.abs(up[:, :1] + slope[:, None] * (across - across[:, :1]) - up)
        straight = (miss <= allowed[:end].reshape(-1, stride)).all(axis=1)
        keep[:end].reshape(-1, stride)[straight, 1:] = False
    return keep


def thinned(x: Array, y: Array, log: bool) -> tuple[Array, Array]:
    """For places on the axes. Most of a run is nearly straight, and a browser pays by the point."""
    if len(x) < _FEWEST_IN_VIEW:
        return x, y
    height = np.nanmax(y) - np.nanmin(y)
    keep = needed(
        x, y, np.minimum(_DIGITS * (0.4 if log else np.abs(y)), _MISS / 4 * height + 1e-300)
    )
    return x[keep], y[keep]
