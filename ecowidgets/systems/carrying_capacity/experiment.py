"""The design of the yeast experiment (Zhang 2017, Figs 3.1 and 3.3 to 3.5), run in the model.

The model was never fitted to the yeast, so nothing here predicts a measurement.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ecowidgets.systems.carrying_capacity.model import ResourcePatches

DAYS = 9
# The lines r = slope·K + intercept of Fig. 3.4, for each dose of cycloheximide in nM.
PRINTED_LINES = {
    0: (1.765, -0.7568),
    50: (1.634, -0.6875),
    200: (0.9941, -0.3437),
    400: (0.5882, 0.04734),
}


# Tryptophan, in mg/L. As shares of the ample level, the two supplies are the model's 0.02 and 0.6.
_POOR, _RICH, _HALF_SATURATION, _AMPLE = 1.468, 44.04, 10.3, 73.4

DESIGN = ResourcePatches(
    nutrient_input=(round(_POOR / _AMPLE, 4), round(_RICH / _AMPLE, 4)) * 6,
    half_saturation=round(_HALF_SATURATION / _AMPLE, 4),
    protocol="fresh-medium",
)


def dosed(model: ResourcePatches, dose: int) -> ResourcePatches:
    """The drug slows growth. The text does not say by how much: we follow its lines' slopes."""
    slowing = PRINTED_LINES[dose][0] / PRINTED_LINES[0][0]
    return model.replace(max_growth=slowing * model.max_growth)


def totals(model: ResourcePatches, dose: int, day: float, start: Mapping[str, Any]) -> list[float]:
    """Of the patchy row with movement and without, and then of the even row likewise.

    As in the experiment, the two end wells are not counted.
    """
    moving = dosed(model, dose)
    patchy = [moving, moving.replace(diffusion=0, transfer=0)]
    shared = {name: float(np.mean(value)) for name, value in start.items()}
    runs = [row.simulate(times=[day], initial=start) for row in patchy]
    runs += [row.evenly_supplied().simulate(times=[day], initial=shared) for row in patchy]
    counted = slice(1, -1) if len(model.nutrient_input) > 2 else slice(None)
    return [float(run["consumer"][-1, counted].sum()) for run in runs]
