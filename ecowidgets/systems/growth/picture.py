"""The flask of yeast, and its cells budding under a microscope."""

from pathlib import Path

from ecowidgets.numerals import number
from ecowidgets.ui.pictures.moving import Film, MovingPicture
from ecowidgets.ui.scales import Scales
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import PALETTE

_MOST_CELLS = 150
_ROOMY = 1300  # more than any slider reaches, so that the scale holds still


def microscope() -> MovingPicture:
    return MovingPicture("Under the microscope", Path(__file__).with_suffix(".mjs"), _film)


def _film(scene: Scene, scales: Scales) -> Film:
    run = scene.detailed
    per_cell = scales.top("A full circle", _ROOMY, scene.reached["population"]) / _MOST_CELLS
    return Film(
        run.time,
        {"yeast": run["population"], "room": run["per_head"] / scene.values["growth"]},
        f"Each whole cell stands for {number(per_cell)} units of yeast. Pale cells are buds. "
        "More yeast makes the flask cloudier.",
        facts={"per_cell": per_cell, "most": _MOST_CELLS, "colour": PALETTE[0]},
    )
