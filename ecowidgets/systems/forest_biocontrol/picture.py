"""The first plot from the side. Where insects are released, it is shown without and with them."""

from pathlib import Path

import numpy as np
import pandas as pd

from ecowidgets.arrays import Array
from ecowidgets.systems.forest_biocontrol.lives import LIGHT_STEP, Lives, lives_of
from ecowidgets.systems.forest_biocontrol.model import ForestGap
from ecowidgets.systems.forest_biocontrol.paper import untreated
from ecowidgets.systems.forest_biocontrol.plots import COLOURS, NAMES, forest_of, has_insects
from ecowidgets.ui.pictures.moving import Film, MovingPicture
from ecowidgets.ui.scales import Scales
from ecowidgets.ui.scene import Scene

# In metres. The scale reaches this far at least, so that it seldom has to move.
_TALL_TREE = {"cypress": 14, "bay": 19, "pure": 19}


class StandPicture(MovingPicture):
    def __init__(self) -> None:
        title = "One plot (our model, fitted to a study)"
        super().__init__(title, Path(__file__).with_suffix(".mjs"), _film)
        self.widget.add_class("ew-tall")

    def table(self) -> pd.DataFrame | None:
        if not self.film:
            return None
        rows = np.unique(np.linspace(0, len(self.film.time) - 1, 7).round().astype(int))
        counts = np.asarray(self.film.series[f"{self.film.facts['forests'][-1]['name']}_stems"])
        stems = {f"{name} stems": counts[rows, kind] for kind, name in enumerate(NAMES)}
        return pd.DataFrame({"Year": self.film.time[rows], **stems})


def first_plot(model: ForestGap, years: int) -> Lives:
    return lives_of(model.replace(replicates=1), years)


def _film(scene: Scene, scales: Scales) -> Film:
    model, years = forest_of(scene), scene.settings["duration"]
    paired = has_insects(model)
    plots = {"untreated": first_plot(untreated(model), years)}
    title = "Without insects" * paired
    forests: list[dict[str, object]] = [{"name": "untreated", "title": title, "release": None}]
    which = f"plot 1 of {model.replicates}" if model.replicates > 1 else "the plot"
    key = (
        f"Every tree in {which} is drawn, with its height to scale. "
        "White trees are stressed (they barely grow), grey trees have just died, and dark air is "
        "shade."
    )
    if paired:
        plots["treated"] = first_plot(model, years)
        release = max(model.biocontrol_year or 0, 0)
        forests.append({"name": "treated", "title": "With insects", "release": release})
        key += " Weevils show that there are insects, but not how many."

    def parts(*names: str) -> dict[str, Array]:
        return {f"{at}_{name}": getattr(plots[at], name) for at in plots for name in names}

    present = np.flatnonzero(sum(plot.stems.sum(axis=0) for plot in plots.values())).tolist()
    heights = (plot.sizes[:, 2] for plot in plots.values())
    return Film(
        np.arange(years + 1.0),
        parts("stems", "stressed", "light"),
        key,
        facts={
            "forests": forests,
            "tallest": scales.top("Height (m)", _TALL_TREE[model.site], *heights),
            "light_step": LIGHT_STEP,
            "present": present,
            "names": NAMES,
            "colours": COLOURS,
        },
        tables=parts("cohorts", "sizes", "last_years"),
        steps=True,
    )
