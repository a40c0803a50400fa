"""The yeast under a microscope, as it buds."""

from pathlib import Path

from ecowidgets.numerals import number
from ecowidgets.ui.pictures.moving import Film, MovingPicture
from ecowidgets.ui.scales import Scales
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import PALETTE

_MOST_CELLS = 140
_ROOMY = 1300  # more than any slider reaches, so that the scale holds still


def microscope() -> MovingPicture:
    return MovingPicture("Under the microscope", Path(__file__).with_suffix(".mjs"), _film)


def _film(scene: Scene, scales: Scales) -> Film:
    run = scene.detailed
    per_cell = scales.top("A full circle", _ROOMY, run["population"]) / _MOST_CELLS
    return Film(
        run.time,
        {"yeast": run["population"]},
        f"Each cell drawn stands for {number(per_cell)} units of yeast. New cells grow as buds.",
        facts={"per_cell": per_cell, "most": _MOST_CELLS, "colour": PALETTE[0]},
    )
