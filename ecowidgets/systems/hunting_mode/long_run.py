"""A bifurcation diagram for a first meeting: only what a field left alone would show."""

from collections.abc import Iterator
from dataclasses import replace

from ecowidgets.ui.diagrams.bifurcation import BifurcationDiagram
from ecowidgets.ui.drawing import Drawing
from ecowidgets.ui.scene import Scene

_MARKS = "♦ Cycles start or stop. ■ A species is gained or lost."


class PlainDiagram:
    def __init__(self) -> None:
        self._whole = BifurcationDiagram()

    def __call__(self, scene: Scene) -> Iterator[Drawing | float]:
        for step in self._whole(scene):
            yield _plain(step) if isinstance(step, Drawing) else step


def _plain(drawing: Drawing) -> Drawing:
    """The values above the plot mark its bifurcations, so their points and names can go."""
    curves = [
        curve if curve.guide else replace(curve, width=max(curve.width, 2.5))
        for curve in drawing.curves
        if curve.label not in ("Unstable", "Not settled") and (curve.guide or not curve.dots)
    ]
    regions = [
        replace(region, label=f"{region.about} cycles", about="") if region.about else region
        for region in drawing.regions
    ]
    return replace(
        drawing,
        title="Where the field ends up",
        curves=curves,
        regions=regions,
        remark=drawing.remark or _MARKS,
    )
