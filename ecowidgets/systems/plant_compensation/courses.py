"""The tree's time courses. Each has a few lines of similar size, on a plain axis."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ecowidgets.systems.plant_compensation.grown import mature
from ecowidgets.systems.plant_compensation.model import MG_PER_LITRE
from ecowidgets.systems.plant_compensation.picture import LEAVES, NITROGEN, ROOTS, WOOD
from ecowidgets.systems.plant_compensation.stories import stages
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.drawing import Curve, Drawing, Level
from ecowidgets.ui.exhibit import time_axis
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import INK, MUTED, Dash

GROWTH, CARBON = "Growth (kg/m² a year)", "Carbon (kg/m²)"
_ORGANS: dict[str, tuple[str, str, Dash]] = {
    "foliage": ("Leaves", LEAVES, "solid"),
    "root": ("Roots", ROOTS, "dash_dotted"),
    "wood": ("Wood", WOOD, "dashed"),
}


def leaves_and_roots(scene: Scene) -> Drawing:
    curves = [_organ(scene, organ, "carbon") for organ in ("foliage", "root")]
    return _course(scene, "Leaves and roots over time", CARBON, curves)


def wood(scene: Scene) -> Drawing:
    return _course(scene, "Wood over time", CARBON, [_organ(scene, "wood", "carbon")])


def nitrogen_stores(scene: Scene) -> Drawing:
    curves = [_organ(scene, organ, "nitrogen", 1000) for organ in _ORGANS]
    return _course(scene, "Stored nitrogen over time", "Nitrogen (g/m²)", curves)


def soil_water(scene: Scene) -> Drawing:
    run = scene.detailed
    curves = [Curve("Soil water", run.time, run["pore_nitrogen"] / MG_PER_LITRE, NITROGEN)]
    return _course(scene, "Nitrogen in the soil water over time", "Nitrogen (mg per litre)", curves)


def growth(scene: Scene) -> Drawing:
    run = scene.detailed
    curves = [Curve("Growth", run.time, run["growth"], INK)]
    level = Level("In the long run", mature(stages(scene)[-1].model)["growth"])
    return replace(_course(scene, "Growth over time", GROWTH, curves), level=level)


def _organ(scene: Scene, organ: str, element: str, times: float = 1) -> Curve:
    run, (label, colour, dash) = scene.detailed, _ORGANS[organ]
    return Curve(label, run.time, times * run[f"{organ}_{element}"], colour, dash)


def _course(scene: Scene, title: str, height: str, curves: Sequence[Curve]) -> Drawing:
    edges = np.array([-np.inf, np.inf])
    events = [
        Curve(stage.event, np.full(2, stage.begins), edges, MUTED, "dotted", width=1.2, guide=True)
        for stage in stages(scene)
        if stage.event
    ]
    return Drawing(title, time_axis(scene.detailed), Axis(height, zero=True), [*curves, *events])
