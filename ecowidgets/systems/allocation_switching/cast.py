"""Who is on screen: a herd of antelope or, in one case, a culture of bacteria."""

from typing import cast

from ecowidgets.arrays import Array
from ecowidgets.core import Run
from ecowidgets.core.declaration import dynamics_of
from ecowidgets.systems.allocation_switching.model import Allocating
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import PALETTE

GRASS, HERD, CONDITION = PALETTE[:3]


def herd_of(scene: Scene) -> Allocating:
    return cast(Allocating, scene.model)


def is_culture(model: Allocating) -> bool:
    """As in Fig. 5: unchanging food, and a switch that favours breeding *above* its threshold."""
    unchanging = "resource" not in model.states and not dynamics_of(model).forced
    return unchanging and model.switch_threshold is not None and model.allocation_above > 0.5


def organism(model: Allocating) -> str:
    return "Bacteria" if is_culture(model) else "Antelope"


def group(model: Allocating) -> str:
    return "culture" if is_culture(model) else "herd"


def shown_time(run: Run) -> Array:
    """In years. A culture has no calendar, so its time is left in the model's own steps."""
    return run.time / steps_in_unit(cast(Allocating, run.model))


def steps_in_unit(model: Allocating) -> int:
    return 1 if is_culture(model) else 12
