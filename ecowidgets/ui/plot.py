"""Draw a `Drawing` with bqplot, reusing the same marks from one frame to the next."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any

import bqplot
import ipywidgets
import numpy as np
import pandas as pd

from ecowidgets.arrays import Array
from ecowidgets.ui.axes import Axis, Span
from ecowidgets.ui.bridge import styled
from ecowidgets.ui.drawing import YOU_ARE_HERE, Curve, Drawing, Region
from ecowidgets.ui.legend import heading
from ecowidgets.ui.marks import Marks, area, line, points, update, words
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.reading.outline import ending, margin_for, outline
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import HERE
from ecowidgets.ui.zoom import in_view, rows_within

Source = Callable[[Scene], Drawing | Iterator[Drawing | float]]

_TABLE_ROWS = 11
_ARROWS = {"x": "↔", "y": "↕"}


class Plot(Panel[Drawing]):
    """`source` returns a drawing or, if that takes long, yields drawings and progress."""

    def __init__(self, source: Source) -> None:
        super().__init__()
        self._source = source
        self.drawing: Drawing | None = None
        self.outline: dict[str, Any] = {}
        self.settable: Collection[str] = ()  # the controls that a pointer may move
        self._pinned: Drawing | None = None
        self._spans: dict[str, Span] = {}  # as the browser has them
        self._trail: dict[float, float] = {}
        # Scales for x and y that are set by us alone, so that they can hold still.
        self._scales = {
            side: bqplot.LinearScale(min=0, max=1, allow_padding=False) for side in "xy"
        }
        self._axes = {
            "x": bqplot.Axis(scale=self._scales["x"], label_offset="36px", grid_lines="none"),
            "y": bqplot.Axis(
                scale=self._scales["y"], side="left", tick_style={"translate": "-4px"}
            ),
        }
        self._marks = Marks(self._scales)
        self._margin = {"bottom": 44}
        self._heading = ipywidgets.HTML()
        self._figure = bqplot.Figure(
            axes=list(self._axes.values()),
            scale_x=self._scales["x"],
            scale_y=self._scales["y"],
            padding_y=0,
            display_toolbar=False,
        )
        self.widget = styled(ipywidgets.VBox([self._heading, self._figure]), "ew-panel", "ew-plot")

    def compute(self, scene: Scene) -> Iterator[Drawing | float]:
        result = self._source(scene)
        for step in [result] if isinstance(result, Drawing) else result:
            if isinstance(step, Drawing) and step.x.time:
                step = replace(step, x=replace(step.x, in_view=in_view(scene.settings)))
            yield step

    def draw(self, frame: Drawing, dragging: bool) -> None:
        sets, sets_y = (name * (name in self.settable) for name in (frame.sets, frame.sets_y))
        frame = replace(frame, sets=sets, sets_y=sets_y)
        earlier, self.drawing, self.title = self.drawing, frame, frame.title
        here = frame.here
        if not (here and earlier and earlier.here and earlier.here.trail == here.trail):
            self._trail = {}
        if here and here.trail is not None:
            self._trail[here.x] = here.y

        curves, ghosts = self._curves(), self._ghosts()
        self.window = _window(frame)
        if self.window and frame.x.time:
            frame = replace(frame, notes=[n for n in frame.notes if _shows(self.window, n.x)])
            curves, ghosts = ([_cropped(c, self.window) for c in cs] for cs in (curves, ghosts))
        markers, was = _markers(frame), self._comparable()
        ghosts += [] if was is None else [*was.borders, *_markers(was), *_uprights(was)]
        everything = [*_results(curves, frame.regions), *ghosts, *markers]
        heights = [curve.y for curve in everything] + ([[frame.level.y]] if frame.level else [])
        self._fit("x", frame.x, [curve.x for curve in everything], dragging)
        self._fit("y", _with_room_for(frame.y, was.y) if was else frame.y, heights, dragging)
        spans = self._spans["x"], self._spans["y"]
        if level := frame.level:
            ends, height = np.array([-np.inf, np.inf]), np.full(2, level.y)
            curves.append(Curve(level.label, ends, height, level.colour, "dashed", width=1.5))
        if frame.backdrop:
            curves[:0] = frame.backdrop(*spans)
        at_end = ending(frame, curves, spans[0])
        margins = {"top": frame.headroom, "right": margin_for(frame, at_end)}
        self._figure.fig_margin = self._margin | margins

        lines, dots = [c for c in curves if not c.dots], [c for c in curves if c.dots]
        show = self._marks.show
        show("region", [area(region, *spans) for region in frame.regions])
        show("ghost", [line(ghost, *spans, opacity=0.3) for ghost in ghosts if not ghost.dots])
        show("ghost dots", [points(ghost, *spans, opacity=0.3) for ghost in ghosts if ghost.dots])
        show("line", [line(curve, *spans) for curve in lines])
        show("dots", [points(curve, *spans) for curve in dots])
        show("note", words(frame.notes, *spans))
        show("here", [points(marker, *spans, always=True) for marker in markers])
        self._figure.marks = self._marks.every()
        layers: dict[str, Sequence[Curve | Region]] = {
            "region": frame.regions,
            "line": lines,
            "dots": dots,
            "here": markers,
        }
        shapes = [
            (layer, shape, mark)
            for layer, each in layers.items()
            for shape, mark in zip(each, self._marks.layers[layer], strict=False)
        ]
        self.outline = outline(frame, spans, shapes, at_end)
        self.outline |= {"figure": self._figure.model_id, "margin": margins["right"]}
        if self._pinned and not was:
            frame = replace(frame, remark=f"{frame.remark} The pinned plot has other axes.".strip())
        self._heading.value = heading(frame, [*curves, *markers], bool(ghosts), self.scales.key)

    def pin(self, frame: Drawing | None) -> None:
        self._pinned = frame
        if self.drawing:
            self.draw(self.drawing, dragging=False)

    def forget(self, quietly: bool) -> None:
        super().forget(quietly)
        self._trail = {}

    def picked(self, across: float, up: float) -> dict[str, float]:
        """What a pointer at these shares of the plot asks of the controls."""
        names = (self.drawing.sets, self.drawing.sets_y) if self.drawing else ("", "")
        return {
            name: self._spans[side].value_at(min(max(share, 0.0), 1.0))
            for name, side, share in zip(names, "xy", (across, up), strict=True)
            if name
        }

    def points(self) -> pd.DataFrame:
        """Every plotted point, one to a row."""
        if not (drawing := self.drawing):
            return pd.DataFrame()
        named = [(_named(c), c.x, c.y) for c in _results(self._curves(), drawing.regions)]
        named += [(region.label, *region.points) for region in drawing.regions if region.points]
        named += [(f"{_named(curve)} (pinned)", curve.x, curve.y) for curve in self._ghosts()]
        axes = {"x_axis": drawing.x.label, "y_axis": drawing.y.label}
        table = pd.concat(
            pd.DataFrame({"plot": drawing.title, "curve": name, "x": x, "y": y, **axes})
            for name, x, y in named or [("", np.empty(0), np.empty(0))]
        )
        return table[table["x"].notna()]

    def table(self) -> pd.DataFrame | None:
        if self.drawing and self.drawing.rows is not None:
            return pd.DataFrame(self.drawing.rows) if self.drawing.rows else None
        curves = _results(self._curves(), ())
        if not (self.drawing and curves):
            return None
        x = curves[0].x
        rows = np.unique(np.linspace(0, len(x) - 1, _TABLE_ROWS).round().astype(int))
        columns = {self.drawing.x.label: x[rows]}
        unit = "".join(self.drawing.y.label.partition(" (")[1:])
        for curve in curves:
            if np.array_equal(curve.x, x):
                columns.setdefault(curve.label + unit, curve.y[rows])
        return pd.DataFrame(columns)

    def _curves(self) -> list[Curve]:
        curves = list(self.drawing.curves) if self.drawing else []
        return [*curves, _points("Tried so far", self._trail, HERE)] if self._trail else curves

    def _comparable(self) -> Drawing | None:
        """What is pinned, unless the axes now measure something else."""
        pinned, drawing = self._pinned, self.drawing
        if (
            pinned
            and drawing
            and (pinned.x.label, pinned.y.label) == (drawing.x.label, drawing.y.label)
        ):
            return pinned
        return None

    def _ghosts(self) -> list[Curve]:
        pinned = self._comparable()
        return _results(pinned.curves, pinned.regions) if pinned else []

    def _fit(
        self, side: str, axis: Axis, data: Sequence[Array | list[float]], dragging: bool
    ) -> None:
        name, drawn = _ARROWS[side], self._spans.get(side)
        # New limits on x are what the drag is for (a longer run); on y they can wait.
        if drawn and dragging and side == "y":
            waiting = replace(axis, limits=drawn.axis.limits)
            axis = waiting if waiting == drawn.axis else axis
        span = self._spans[side] = self.scales.span(
            name, axis, np.concatenate([[], *data]), dragging
        )
        if span == drawn:
            return
        ticks = span.ticks(4 if axis.log and side == "x" else 6)
        if side == "x" and not axis.log and sum(map(len, ticks.values())) > 28:
            ticks = span.ticks(4)  # long labels would touch in a narrow panel
        # The labels go first and alone: sent with the values, they are overwritten by the old ones.
        self._axes[side].tick_labels = {_as_javascript(at): label for at, label in ticks.items()}
        update(self._scales[side], min=span.low, max=span.high)
        update(self._axes[side], label=axis.label, tick_values=np.array(list(ticks)))
        if side == "y":
            # Leave room for the widest tick, so that the axis title never lies over it.
            room = max(30, 18 + 7 * max(axis.letters, *map(len, ticks.values())))
            self._axes["y"].label_offset = f"{room + 4}px"
            self._margin["left"] = room + 22


def _window(drawing: Drawing) -> tuple[float, float] | None:
    if drawing.x.time:
        span = drawing.x.fit()
        return span.low, span.high
    times = [curve.times for curve in drawing.curves if curve.times is not None]
    return (min(each[0] for each in times), max(each[-1] for each in times)) if times else None


def _shows(window: tuple[float, float], time: float) -> bool:
    return bool(np.isinf(time)) or window[0] <= time <= window[1]


def _cropped(curve: Curve, window: tuple[float, float]) -> Curve:
    """So that the height of the plot suits the times in view."""
    in_order = curve.x.size > 2 and (np.diff(curve.x) >= 0).all()
    return curve.part(rows_within(curve.x, window)) if in_order else curve


def _results(curves: Sequence[Curve], regions: Sequence[Region]) -> list[Curve]:
    outlines = (
        Curve(r.label, r.x, r.y, r.colour, width=1, about=r.about)
        for r in regions
        if r.envelope or r.spread
    )
    return [*(curve for curve in curves if not curve.guide), *outlines]


def _with_room_for(axis: Axis, pinned: Axis) -> Axis:
    """Limits that suit this scene must not cut off the pinned one."""
    if not axis.limits or axis.log != pinned.log:
        return axis
    ends = pinned.limits and (*axis.limits, *pinned.limits)
    return replace(axis, limits=ends and (min(ends), max(ends)))


def _markers(drawing: Drawing) -> list[Curve]:
    here = drawing.here
    return [_points(here.label, {here.x: here.y}, here.colour, 130)] if here else []


def _uprights(drawing: Drawing) -> list[Curve]:
    return [curve for curve in drawing.curves if curve.label == YOU_ARE_HERE]


def _named(curve: Curve) -> str:
    return f"{curve.label}: {curve.about}" if curve.about else curve.label


def _points(label: str, heights: dict[float, float], colour: str, size: int = 34) -> Curve:
    x, y = np.array(sorted(heights.items())).T
    return Curve(label, x, y, colour, dots=True, size=size)


def _as_javascript(number: float) -> str:
    """bqplot finds a tick's label by the text that JavaScript makes of its value."""
    if number == 0 or 1e-6 <= abs(number) < 1e21:
        return np.format_float_positional(number + 0.0, trim="-")
    return np.format_float_scientific(number, trim="-", exp_digits=1)
