"""The paper's end state for every size of plot, and our time course."""

from dataclasses import replace
from typing import Literal, NamedTuple, cast

import numpy as np

from ecowidgets.core.declaration import dynamics_of
from ecowidgets.systems.enrichment_scale.model import (
    TYPICAL_EXPERIMENT,
    EnrichmentScale,
    distribution,
)
from ecowidgets.systems.enrichment_scale.picture import ALGAE, FISH
from ecowidgets.systems.enrichment_scale.sizes import reef_area, reef_size
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.drawing import YOU_ARE_HERE, Curve, Drawing, Here, Level, Note, room_up_to
from ecowidgets.ui.exhibit import time_course
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import INK, MUTED, PALETTE, Dash

_SCALES = np.unique([*np.geomspace(1e-6, 1, 120), *np.linspace(0.005, 1, 200)])
_BLOOM = 2.8  # room for the usual dose's bloom, as a multiple of the capacity outside
_PLACES = {"producer_plot": "In the plot", "producer_outside": "Outside"}


class _Measure(NamedTuple):
    label: str
    field: str  # of `Distribution`
    colour: str
    dash: Dash = "solid"


def places(model: EnrichmentScale) -> tuple[str, ...]:
    """The algae's states, less that of a place which has no area."""
    return tuple(_PLACES)[model.scale == 0 : 1 + (model.scale < 1)]


def effectiveness(scene: Scene, along: str) -> Drawing:
    label = "Corrected" if scene.settings["as_published"] else "Effectiveness"
    title, height = "The share of the fertilizer's effect that the fish cancel", "Effectiveness"
    return _against_size(scene, along, title, height, _Measure(label, "effectiveness", PALETTE[3]))


def algae(scene: Scene, along: str) -> Drawing:
    measures = (
        _Measure("In the plot", "producer_plot", ALGAE),
        _Measure("Outside", "producer_outside", ALGAE, "dotted"),
    )
    return _against_size(scene, along, "The algae, once they have settled", "Algae", *measures)


def fish(scene: Scene, along: str) -> Drawing:
    measures = (
        _Measure("Outside", "herbivores_outside", FISH, "dotted"),
        _Measure("In the plot", "herbivores_plot", FISH),
    )
    title = "The fish, once they have settled"
    drawing = _against_size(scene, along, title, "Fish density", *measures)
    return replace(drawing, level=Level("", 0))


def algae_over_time(scene: Scene) -> Drawing:
    model = cast(EnrichmentScale, scene.model)
    drawing = time_course(places(model), scene)
    short = {model.states[name].label: label for name, label in _PLACES.items()}
    curves = [replace(each, label=short.get(each.label, each.label)) for each in drawing.curves]
    return replace(
        drawing,
        title="The algae over time (our extension)",
        y=replace(drawing.y, label="Algae"),
        curves=[*curves, room_up_to(_BLOOM * model.capacity_unenriched)],
        level=Level("End state", model.ideal_free().producer_plot),
    )


def _against_size(
    scene: Scene, along: str, title: str, height: str, *measures: _Measure
) -> Drawing:
    """`along` is the control "plot_area" or "scale". The first measure has the marker."""
    model, linear = cast(EnrichmentScale, scene.model), scene.settings["linear_scale"]
    across, whole, edge = scene.axis(along), 1.0, 1.0
    if along == "plot_area":
        across = replace(across, label=f"{across.label}, on a reef of {reef_size(model)}")
        whole = reef_area(model)
        edge = 1.05 * whole  # so that the last tick's long label is not cut off
    values = dynamics_of(model).varied({"s": _SCALES}).constants
    curves = []
    for published in (False, True)[: 1 + scene.settings["as_published"]]:
        found = distribution(values, published)
        for label, field, colour, dash in measures:
            y = getattr(found, field)
            x = np.where(np.isnan(y), np.nan, whole * _SCALES)
            about = field * (len(measures) > 1)
            curves.append(
                Curve("Paper's formula", x, y, INK, "dashed", width=1.5, about=about)
                if published
                else Curve(label, x, y, colour, dash, width=3)
            )
    notes = _landmarks(model, whole, linear)
    ends = np.array([-np.inf, np.inf])
    curves += [
        Curve("", np.full(2, note.x), ends, MUTED, "dotted", width=1.5, guide=True)
        for note in notes
    ]
    now = getattr(model.ideal_free(), measures[0].field)
    if model.scale == 1 and measures[0].label == "Outside":
        now = np.nan
    return Drawing(
        title,
        Axis(across.label, limits=(0, edge)) if linear else across,
        Axis(height, zero=True),
        curves,
        here=None if np.isnan(now) else Here(YOU_ARE_HERE, whole * model.scale, now),
        sets=along,
        headroom=33,
        notes=notes,
        remark="There is no value to mark at these settings." * bool(np.isnan(now)),
    )


def _landmarks(model: EnrichmentScale, whole: float, linear: bool) -> list[Note]:
    lift, full = 24 if linear else 11, model.critical_scale
    side: Literal["start", "end"] = "start" if linear and full < 0.55 else "end"
    return [
        Note("Typical experiment", whole * TYPICAL_EXPERIMENT, np.inf, "start", lift),
        *[Note("All fish in the plot", whole * full, np.inf, side, 11)] * (full < 1),
    ]
