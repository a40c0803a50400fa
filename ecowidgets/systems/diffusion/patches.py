"""The patches as bars, in which capacities and growth rates can be dragged."""

from collections.abc import Collection, Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import traitlets

from ecowidgets.arrays import Array
from ecowidgets.numerals import number
from ecowidgets.systems.diffusion.model import ContinuousDiffusion, PulsedDiffusion
from ecowidgets.systems.diffusion.weighing import Weighing
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.bridge import Edit, Editor, script, styled
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import PALETTE, look

# More patches than this are drawn as a profile.
MOST_TANKS = 8
_TABLE_ROWS = 11
# In g per day. The arrows' scale reaches at least this, so that no round has to change it.
_STRONG_FLOW = 0.28
_GROWTH = Axis("Growth rate", log=True)
_USUAL_GROWTH = 0.001, 0.5  # the ends of its slider, so that no drag changes the scale


class Patches(Editor):
    _esm = script(Path(__file__).with_name("patches.js"))

    picture = traitlets.Dict().tag(sync=True)
    sliders = traitlets.Dict().tag(sync=True)


class PatchesPanel(Panel[Weighing]):
    def __init__(self, edit: Edit, editable: Collection[str]) -> None:
        super().__init__()
        self.widget = styled(Patches(edit), "ew-panel", "ew-patches")
        self._editable = editable
        self._shown: Weighing | None = None
        self._pinned: Weighing | None = None

    def compute(self, scene: Scene) -> Iterator[Weighing]:
        weighing = Weighing.of(scene)
        weighing["biomass"]  # worked out now, so that drawing has nothing to wait for
        yield weighing

    def draw(self, frame: Weighing, dragging: bool) -> None:
        model, biomass, self._shown = frame.model, frame["biomass"], frame
        strip = isinstance(model, ContinuousDiffusion)
        self.title = f"The {'strip' if strip else 'patches'} {frame.moment}"
        pinned = self._pinned
        comparable = (
            pinned
            and isinstance(pinned.model, ContinuousDiffusion) == strip
            and len(pinned["biomass"]) == len(biomass)
        )
        ghost = pinned["biomass"].tolist() if pinned and comparable else []
        axis = Axis("Grams per length" if strip else "Duckweed (g)", zero=True)
        # The allowance is for the label above the highest handle.
        heights = 1.1 * np.array([*biomass, *model.capacity, *ghost])
        span = self.scales.span("↕", axis, heights, dragging)
        growth = self.scales.span("Growth", _GROWTH, [*_USUAL_GROWTH, *model.growth], dragging)
        tanks = not strip and len(biomass) <= MOST_TANKS
        net = flows(frame)
        # The page's arrows stop widening just above a half.
        arrows = 0.5 * net / self.scales.top("Net flow", np.abs(net), _STRONG_FLOW)
        with self.widget.hold_sync():
            self.widget.sliders = {
                name: {"label": parameter.label, "unit": parameter.unit, "stops": slider.stops()}
                for name, parameter in model.parameters.items()
                if parameter.per_patch and name in self._editable and (slider := parameter.slider)
            }
            self.widget.picture = {
                "title": self.title,
                "rescaled": self.scales.notice,
                "tanks": tanks,
                "ends": ["0", number(model.values["length"])] if strip else ["1", len(biomass)],
                "along": "Position along the strip" if strip else "Patch",
                "axis": {"label": axis.label, "top": span.high, "ticks": [*span.ticks(5).items()]},
                "biomass": biomass.tolist(),
                "ghost": ghost,
                "capacity": model.capacity,
                "growth": model.growth,
                "powers": [growth.low, growth.high],
                "flows": arrows.tolist(),
                "colours": [look(i)[0] for i in range(len(biomass))] if tanks else [PALETTE[0]],
            }

    def pin(self, frame: Weighing | None) -> None:
        self._pinned = frame
        if self._shown:
            self.draw(self._shown, dragging=False)

    def table(self) -> pd.DataFrame | None:
        if not (shown := self._shown):
            return None
        model, count = shown.model, len(shown["biomass"])
        strip = isinstance(model, ContinuousDiffusion)
        unit = model.states["biomass"].unit
        table = pd.DataFrame({
            "Place" if strip else "Patch": np.arange(1, count + 1),
            f"Capacity ({unit})": model.capacity,
            f"Duckweed ({unit})": shown["biomass"],
            "Net flow to the next (g per day)": np.append(flows(shown), 0)[:count],
        })  # fmt: skip
        return table.iloc[np.unique(np.linspace(0, count - 1, _TABLE_ROWS).round().astype(int))]


def flows(weighing: Weighing) -> Array:
    """The net flow from each patch to the next, in g per day; pulses are averaged over time."""
    model, biomass, rate = weighing.model, weighing["biomass"], weighing.rate / 2
    if isinstance(model, PulsedDiffusion):
        biomass, rate = weighing["before_transfer"], rate / model.interval
    elif isinstance(model, ContinuousDiffusion):
        rate = model.diffusion / model._patch_size  # noqa: SLF001
    here, there = model._neighbours()  # noqa: SLF001
    return np.asarray(rate * (biomass[here] - biomass[there]))
