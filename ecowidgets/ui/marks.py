"""bqplot's marks for one plot, kept and reused from one frame to the next."""

from collections.abc import Mapping, Sequence
from typing import Any

import bqplot
import numpy as np

from ecowidgets.ui.axes import Span
from ecowidgets.ui.drawing import Curve, Note, Region
from ecowidgets.ui.sampling import thinned
from ecowidgets.ui.theme import INK

Traits = dict[str, Any]

# From back to front.
_LAYERS = {
    "region": bqplot.Lines,
    "ghost": bqplot.Lines,
    "ghost dots": bqplot.Scatter,
    "line": bqplot.Lines,
    "dots": bqplot.Scatter,
    "note": bqplot.Label,
    "here": bqplot.Scatter,
}


class Marks:
    def __init__(self, scales: Mapping[str, Any]) -> None:
        self._scales = scales
        self.layers: dict[str, list[Any]] = {layer: [] for layer in _LAYERS}
        self._sent: dict[tuple[str, int], Traits] = {}

    def every(self) -> list[Any]:
        return [mark for marks in self.layers.values() for mark in marks]

    def show(self, layer: str, wanted: Sequence[Traits]) -> None:
        marks = self.layers[layer]
        while len(marks) < len(wanted):
            marks.append(_LAYERS[layer](scales=self._scales, **wanted[len(marks)]))
            self._sent[layer, len(marks) - 1] = dict(wanted[len(marks) - 1])
        for index, mark in enumerate(marks):
            traits = wanted[index] if index < len(wanted) else {"x": np.empty(0), "y": np.empty(0)}
            # traitlets takes any array with a gap in it for a new one, and would send it again.
            sent = self._sent[layer, index]
            if news := {name: new for name, new in traits.items() if not _same(sent[name], new)}:
                update(mark, **news)
                sent.update(news)


def line(curve: Curve, across: Span, up: Span, opacity: float = 1.0) -> Traits:
    path = _path(curve, across, up)
    if across.axis.time:
        path["x"], path["y"] = thinned(path["x"], path["y"], up.axis.log)
    return path | {
        "colors": [curve.colour],
        "opacities": [opacity],
        "line_style": curve.dash,
        "stroke_width": curve.width,
    }


def area(region: Region, across: Span, up: Span) -> Traits:
    return _path(region, across, up) | {
        "colors": [region.colour],
        "stroke_width": 1.0 * region.envelope,
        "fill": "inside",
        "fill_colors": [region.colour],
        "fill_opacities": [region.opacity],
    }


def points(
    curve: Curve, across: Span, up: Span, always: bool = False, opacity: float = 1.0
) -> Traits:
    """Points are drawn whole, also on the edge. Beyond it they are left out, unless `always`."""
    x, y = across.place(curve.x), up.place(curve.y)
    inner_x, inner_y = across.clip(x), up.clip(y)
    seen = always | ((inner_x == x) & ((inner_y == y) | np.isinf(curve.y)))
    ring = curve.marker == "ring"
    return {
        "x": inner_x[seen],
        "y": inner_y[seen],
        "colors": [curve.colour],
        "opacities": [opacity],
        "default_size": curve.size,
        "marker": "circle" if ring else curve.marker,
        "fill": not ring,
        "apply_clip": False,
    }


def words(notes: Sequence[Note], across: Span, up: Span) -> list[Traits]:
    """A mark has one alignment and one offset, so notes are grouped by those."""
    groups: dict[tuple[str, int], list[Note]] = {}
    for note in notes:
        groups.setdefault((note.align, note.lift), []).append(note)
    return [
        {
            "x": across.clip(across.place([note.x for note in group])),
            "y": up.clip(up.place([note.y for note in group])),
            "text": [note.text for note in group],
            "align": align,
            "x_offset": {"start": 6, "middle": 0, "end": -6}[align],
            "y_offset": -lift,
            "colors": [INK],
            "default_size": 12,
            "font_weight": "normal",
            "apply_clip": False,
        }
        for (align, lift), group in groups.items()
    ]


def update(widget: Any, **traits: object) -> None:
    with widget.hold_sync():
        for name, value in traits.items():
            setattr(widget, name, value)


def _path(shape: Curve | Region, across: Span, up: Span) -> Traits:
    # bqplot looks for gaps in y alone, and cannot end on one.
    x, y = across.place(shape.x), up.place(shape.y)
    gap = np.isnan(x + y)
    end = np.trim_zeros(~gap, "b").size
    return {"x": np.where(gap, across.low, x)[:end], "y": np.where(gap, np.nan, y)[:end]}


def _same(old: Any, new: Any) -> bool:
    return bool(old.tobytes() == new.tobytes() if isinstance(new, np.ndarray) else old == new)
