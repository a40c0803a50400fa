"""A typed model as a fishery: its first state is the fish, and a helper "catch" fills a boat."""

from pathlib import Path

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.core.declaration import dynamics_of
from ecowidgets.numerals import number
from ecowidgets.ui.pictures.moving import Film, MovingPicture
from ecowidgets.ui.scales import Scales
from ecowidgets.ui.scene import Scene

_MOST_FISH = 60


def sea() -> MovingPicture:
    return MovingPicture("The sea", Path(__file__).with_suffix(".mjs"), _film)


def _round_up(amount: float) -> float:
    """To a number that is easy to count in."""
    power = 10.0 ** np.floor(np.log10(amount))
    return float(
        power * next(step for step in (1, 2, 2.5, 5, 10) if step * power >= 0.999 * amount)
    )


def _film(scene: Scene, scales: Scales) -> Film:
    model, run = scene.model, scene.detailed
    name, state = next(iter(model.states.items()))

    def mean(key: str) -> Array:
        return np.asarray(run[key].reshape(len(run.time), -1).mean(axis=1))

    # A catch that no rate uses takes no fish from the sea.
    output = model.outputs.get("catch")
    fished = output is not None and output.symbol in dynamics_of(model).system.needed
    catch = mean("catch") if fished else np.zeros_like(run.time)
    # The end of a run that stops early may be huge.
    fitted = mean(name)[: len(run.time) * 9 // 10 if scene.stopped else None]
    per_fish = _round_up(scales.top("A full sea", np.maximum(fitted, 0)) / _MOST_FISH)
    key = f"Each fish drawn stands for {number(per_fish)} unit{'s' * (per_fish != 1)}."
    key += " The boat holds one year's catch." * fished
    key += " These are means over the runs." * (run[name].ndim > 1)
    return Film(
        run.time,
        {"stock": mean(name), "catch": catch},
        key,
        facts={
            "per_fish": per_fish,
            "most": _MOST_FISH,
            "fished": fished,
            "colour": scene.exhibit.look(model, name)[0],
            "stock": state.label,
        },
    )
