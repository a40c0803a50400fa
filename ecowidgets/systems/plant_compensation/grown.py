"""The tree in the long run. Several panels and goals ask for the same one, so each is kept."""

from functools import lru_cache
from typing import cast

from ecowidgets.core import Equilibrium
from ecowidgets.systems.plant_compensation.model import TreeCompensation
from ecowidgets.ui.scene import Scene


def tree_of(scene: Scene) -> TreeCompensation:
    return cast(TreeCompensation, scene.model)


@lru_cache(maxsize=64)
def mature(model: TreeCompensation) -> Equilibrium:
    return model.equilibrium()


def best(model: TreeCompensation) -> tuple[float, float]:
    return _best(model.replace(foliage_allocation=0))


@lru_cache(maxsize=64)
def _best(model: TreeCompensation) -> tuple[float, float]:
    return model.best_allocation()
