"""The tables that Download saves."""

from collections.abc import Iterable

import pandas as pd

from ecowidgets.core.stage_matrix import StageMatrix
from ecowidgets.ui.plot import Plot
from ecowidgets.ui.scene import Scene


def time_course(scene: Scene) -> pd.DataFrame:
    stages = scene.model.stages if isinstance(scene.model, StageMatrix) else ()
    named = {f"abundance_{place}": f"abundance_{name}" for place, name in enumerate(stages, 1)}
    return scene.reached.to_frame().rename(columns=named)


def curves(plots: Iterable[Plot]) -> pd.DataFrame:
    return pd.concat([pd.DataFrame(), *(plot.points() for plot in plots)])
