"""What the browser must know of a plot to name its parts and read out its values.

The points themselves are not sent again: the browser takes them from bqplot's marks.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ecowidgets.ui.axes import Span
from ecowidgets.ui.drawing import Curve, Drawing, Region

Shape = Curve | Region
# In pixels: a letter of a name, the line that leads to it, and the least and most room for both.
_LETTER, _LEADER, _LEAST, _MOST = 7, 20, 20, 112
_MOST_NAMES = 7


def ending(drawing: Drawing, curves: Sequence[Curve], across: Span) -> list[str]:
    """The names that stand beside a time course, where their curves end."""
    if not drawing.x.time:
        return []
    names = [
        curve.label
        for curve in curves
        if curve.label
        and not (curve.dots or curve.about)
        and curve.x.size > 1
        and np.fmax.reduce(curve.x) >= across.high - 0.01 * (across.high - across.low)
        and _LETTER * _width(curve.label) + _LEADER <= _MOST
    ]
    names = list(dict.fromkeys(names))
    return names if len(names) <= _MOST_NAMES else []


def margin_for(drawing: Drawing, names: Sequence[str]) -> int:
    """To the right of the plot."""
    letters = max([drawing.x.letters, *map(_width, names)])
    return max(_LETTER * letters + _LEADER, _LEAST)


def _width(name: str) -> int:
    """In letters, if it may be broken in two."""
    words = name.split()
    if len(name) <= 8:
        return len(name)
    halves = ((words[:cut], words[cut:]) for cut in range(len(words)))
    return min(max(len(" ".join(half)) for half in each) for each in halves)


def outline(
    drawing: Drawing,
    spans: tuple[Span, Span],
    shapes: Sequence[tuple[str, Shape, Any]],
    at_end: Sequence[str],
) -> dict[str, Any]:
    """`shapes` has the layer and the mark of each."""
    return {
        "title": drawing.title,
        "x": _axis(spans[0]),
        "y": _axis(spans[1]),
        "sets": bool(drawing.sets or drawing.sets_y),
        "ending": list(at_end),
        "shapes": [_shape(*each) for each in shapes],
    }


def _axis(span: Span) -> dict[str, Any]:
    axis = span.axis
    ends = {"low": float(span.low), "high": float(span.high)}
    return ends | {"label": axis.label, "log": axis.log, "zero": axis.zero, "time": axis.time}


def _shape(layer: str, shape: Shape, mark: Any) -> dict[str, Any]:
    told = {"layer": layer, "mark": mark.model_id, "label": shape.label, "colour": shape.colour}
    if isinstance(shape, Region):
        return told | {"band": shape.envelope or shape.spread}
    told |= {"dash": shape.dash, "width": shape.width, "guide": shape.guide, "about": shape.about}
    return told | ({} if shape.times is None else {"times": shape.times.astype("<f8").tobytes()})
