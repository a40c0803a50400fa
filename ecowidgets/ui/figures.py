"""An explorer's plots without a browser: the same drawings, made by Matplotlib."""

import io
import textwrap
from dataclasses import replace

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from ecowidgets.arrays import Array
from ecowidgets.core.scenario import Scenario
from ecowidgets.ledger.report import Redrawn
from ecowidgets.ui.axes import Span
from ecowidgets.ui.bridge import close_all
from ecowidgets.ui.drawing import YOU_ARE_HERE, Curve, Drawing, Note, Region, stretches
from ecowidgets.ui.exhibit import Exhibit
from ecowidgets.ui.plot import Plot
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import INK, MUTED, PAPER

_COLOURS = {INK: "#1c1c1c", MUTED: "#707070", PAPER: "#ffffff"}
_DASHES = {"solid": "-", "dashed": "--", "dotted": ":", "dash_dotted": "-."}
_MARKERS = {"diamond": "D", "square": "s", "triangle-up": "^", "cross": "P"}
_MOST_PLOTS = 2


def redrawn(exhibit: Exhibit, scenario: Scenario) -> Redrawn:
    scene = Scene.of(exhibit, scenario)
    own = exhibit.panels(lambda _changes, _dragging: None, ())
    makers, names = own | exhibit.analysis_panels(), exhibit.usual_panels(list(own))
    panels = [makers[name]() for name in names]
    drawings = []
    for plot in [each for each in panels if isinstance(each, Plot)][:_MOST_PLOTS]:
        *_, last = (step for step in plot.compute(scene) if isinstance(step, Drawing))
        drawings.append(last)
    for panel in panels:
        close_all(panel.widget)
        panel.widget.close()
    return Redrawn(exhibit.sentence(scene, names), list(map(as_svg, drawings)))


def as_svg(drawing: Drawing) -> bytes:
    figure = Figure(figsize=(5.4, 3.9), layout="constrained")
    plot = figure.subplots()
    curves, here, level = list(drawing.curves), drawing.here, drawing.level
    if here:
        point = np.array([[here.x], [here.y]])
        curves.append(Curve(here.label, point[0], point[1], here.colour, dots=True, size=110))
    fitted: list[Curve | Region] = [curve for curve in curves if not curve.guide]
    fitted += [region for region in drawing.regions if region.envelope or region.spread]
    across = drawing.x.fit(np.concatenate([[], *(shape.x for shape in fitted)]))
    up = drawing.y.fit(np.concatenate([[level.y] if level else [], *(each.y for each in fitted)]))
    if level:
        ends, height = np.array([-np.inf, np.inf]), np.full(2, level.y)
        curves.append(Curve(level.label, ends, height, level.colour, "dashed", width=1.5))
    for curve in (*(drawing.backdrop(across, up) if drawing.backdrop else ()), *curves):
        _curve(plot, curve, across, up)
    notes = list(drawing.notes)
    for count, region in enumerate(drawing.regions):
        if region.points:  # colour alone must not tell a map's regions apart
            notes.append(Note(str(count + 1), *_middle(region.points, across, up)))
            region = replace(region, label=f"{count + 1} · {region.label}")
        _region(plot, region, across, up)
    for note in notes:
        shift = {"start": 4, "middle": 0, "end": -4}[note.align]
        plot.annotate(
            note.text,
            (float(across.clip(across.place(note.x))), float(up.clip(up.place(note.y)))),
            (shift, 0.75 * note.lift),
            textcoords="offset points",
            ha={"start": "left", "middle": "center", "end": "right"}[note.align],
            va="center",
            size=8,
        )
    _frame(plot, drawing, across, up)
    saved = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(saved, format="svg", metadata={"Date": None})
    return saved.getvalue()


def _middle(points: tuple[Array, Array], across: Span, up: Span) -> tuple[float, float]:
    """The point that is nearest to all the others."""
    x, y = (
        span.place(side) / (span.high - span.low)
        for span, side in zip((across, up), points, strict=True)
    )
    best = np.hypot(x - np.median(x), y - np.median(y)).argmin()
    return float(points[0][best]), float(points[1][best])


def _frame(plot: Axes, drawing: Drawing, across: Span, up: Span) -> None:
    for span, axis in ((across, plot.xaxis), (up, plot.yaxis)):
        ticks = span.ticks()
        axis.set_ticks(list(ticks), list(ticks.values()), size=9)
        axis.set_label_text(span.axis.label)
    plot.set(xlim=(across.low, across.high), ylim=(up.low, up.high))
    plot.set_title(drawing.title, loc="left", size=11, weight="bold", pad=0.75 * drawing.headroom)
    plot.spines[["top", "right"]].set_visible(False)
    keys: dict[str, matplotlib.artist.Artist] = {}
    for handle, label in zip(*plot.get_legend_handles_labels(), strict=True):
        keys.setdefault("This scenario" if label == YOU_ARE_HERE else label, handle)
    if keys:
        plot.figure.legend(
            keys.values(),
            keys,
            loc="outside lower center",
            ncols=3,
            frameon=False,
            fontsize=8,
            title=textwrap.fill(drawing.remark, 85),
            title_fontproperties={"size": 8, "style": "italic"},
        )


def _curve(plot: Axes, curve: Curve, across: Span, up: Span) -> None:
    colour, x, y = (
        _COLOURS.get(curve.colour, curve.colour),
        across.place(curve.x),
        up.place(curve.y),
    )
    if not x.size:
        return
    if curve.dots:
        face = "none" if curve.marker == "ring" else colour
        marker, size = _MARKERS.get(curve.marker, "o"), 0.7 * curve.size**0.5
        y = np.where(np.isinf(curve.y), up.clip(y), y)
        plot.plot(x, y, marker, color=colour, mfc=face, ms=size, label=curve.label, zorder=3)
    else:
        dash, width = _DASHES[curve.dash], 0.7 * curve.width
        plot.plot(x, y, linestyle=dash, color=colour, linewidth=width, label=curve.label)


def _region(plot: Axes, region: Region, across: Span, up: Span) -> None:
    corners = np.column_stack([across.place(region.x), up.place(region.y)])
    pieces = [corners[start:stop] for start, stop in stretches(~np.isnan(corners.sum(axis=1)))]
    if pieces:
        outline = Path.make_compound_path(*map(Path, pieces))
        colour = _COLOURS.get(region.colour, region.colour)
        plot.add_patch(
            PathPatch(outline, color=colour, alpha=region.opacity, linewidth=0, label=region.label)
        )
