"""The tree's own diagrams: the long run against its share to leaves, insects and soil."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, cast

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.core.declaration import dynamics_of
from ecowidgets.numerals import number
from ecowidgets.systems.plant_compensation import courses
from ecowidgets.systems.plant_compensation.courses import CARBON, GROWTH
from ecowidgets.systems.plant_compensation.grown import best, mature, tree_of
from ecowidgets.systems.plant_compensation.model import (
    MG_PER_LITRE,
    TreeCompensation,
    best_growth,
    lethal,
    pools,
    steady_growth,
)
from ecowidgets.systems.plant_compensation.paper import DEFOLIATIONS, SOILS
from ecowidgets.systems.plant_compensation.picture import LEAVES, ROOTS
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.diagrams.choices import Analysis
from ecowidgets.ui.drawing import YOU_ARE_HERE, Curve, Drawing, Here, Level, room_up_to, upright
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import MUTED, PALETTE, Dash, look

_BEST = "Best growth (kg/m² a year)"
_DEFOLIATIONS, _NITROGENS = np.linspace(0, 4, 41), np.geomspace(5e-7, 1.5e-5, 30)
_SOIL_AXES = {"soil_nitrogen": _NITROGENS / MG_PER_LITRE, "nutrient_input": _NITROGENS}


def _varied(model: TreeCompensation, **columns: Any) -> Mapping[str, Any]:
    return {**dynamics_of(model).constants, **columns}


@lru_cache(maxsize=16)
def _by_share(model: TreeCompensation) -> tuple[Array, Array, tuple[Array, ...]]:
    shares = np.linspace(0.002, 1 - model.wood_allocation, 150)
    values = _varied(model, η_f=shares)
    growth = steady_growth(values)
    return shares, growth, pools(values, growth)


@lru_cache(maxsize=16)
def _by_defoliation(model: TreeCompensation) -> tuple[Array, Array]:
    return best_growth(_varied(model, φ=_DEFOLIATIONS[:, None]))


def _any_share(scene: Scene, **changes: float) -> TreeCompensation:
    """The model as a key for what does not depend on its allocation."""
    return tree_of(scene).replace(foliage_allocation=0, **changes)


def _against_share(scene: Scene, title: str, label: str, curves: list[Curve]) -> Drawing:
    across = Axis(
        scene.axis("foliage_allocation").label, limits=(0, 1 - tree_of(scene).wood_allocation)
    )
    return Drawing(title, across, Axis(label, zero=True), curves, sets="foliage_allocation")


def allocation(scene: Scene) -> Drawing:
    model, unharmed = tree_of(scene), _any_share(scene, defoliation=0)
    path, (share, most) = _by_defoliation(unharmed), best(model)
    curves = [
        Curve("With insects", *_by_share(_any_share(scene))[:2], LEAVES, width=3),
        Curve("No insects", *_by_share(unharmed)[:2], MUTED, "dashed", width=1.5),
        Curve("Best at other defoliations", *path, PALETTE[1], "dotted", width=1.5),
        Curve(
            "Best",
            np.array([share]),
            np.array([most]),
            PALETTE[1],
            dots=True,
            marker="diamond",
            size=90,
        ),
        room_up_to(best(unharmed.replace(nutrient_input=max(SOILS)))[1]),
    ]
    drawing = _against_share(scene, "Growth in the long run", GROWTH, curves)
    return replace(
        drawing, here=Here(YOU_ARE_HERE, model.foliage_allocation, mature(model)["growth"])
    )


def allocation_trail(scene: Scene) -> Drawing:
    """Only the points that have been tried, so that a student finds the curve."""
    model = tree_of(scene)
    top = Axis("", zero=True).fit([best(model.replace(defoliation=0))[1], 1]).high
    here = Here(
        YOU_ARE_HERE, model.foliage_allocation, mature(model)["growth"], trail=_any_share(scene)
    )
    drawing = _against_share(scene, "Growth in the long run", GROWTH, [])
    return replace(drawing, y=Axis(GROWTH, limits=(0, top)), level=Level("", 0), here=here)


def organs(scene: Scene) -> Drawing:
    shares, _, (leaves, roots, *_) = _by_share(_any_share(scene))
    curves = [
        Curve("Leaves", shares, leaves, LEAVES),
        Curve("Roots", shares, roots, ROOTS, "dash_dotted"),
        upright(tree_of(scene).foliage_allocation),
    ]
    return _against_share(scene, "Leaves and roots", CARBON, curves)


def leaf_nitrogen(scene: Scene) -> Drawing:
    curves = []
    for label, model, colour, dash in (
        ("With insects", _any_share(scene), LEAVES, "solid"),
        ("No insects", _any_share(scene, defoliation=0), MUTED, "dashed"),
    ):
        shares, growth, (carbon, _, _, nitrogen, *_) = _by_share(model)
        alive = growth > 0
        curves.append(
            Curve(
                label,
                shares[alive],
                1000 * nitrogen[alive] / carbon[alive],
                colour,
                cast(Dash, dash),
            )
        )
    curves.append(upright(tree_of(scene).foliage_allocation))
    return _against_share(
        scene, "Leaf nitrogen per carbon", "Nitrogen (g per kg of carbon)", curves
    )


def pool_against_share(state: str, title: str, scene: Scene) -> Drawing:
    """At the paper's four defoliations, as in Figs 5.2 and 5.3."""
    model, curves = tree_of(scene), []
    for index, rate in enumerate(DEFOLIATIONS):
        shares, _, amounts = _by_share(_any_share(scene, defoliation=rate))
        name = f"Defoliation {number(rate)}"
        curves.append(Curve(name, shares, amounts[list(model.states).index(state)], *look(index)))
    here = Here(YOU_ARE_HERE, model.foliage_allocation, mature(model)[state])
    label = f"{state.partition('_')[2].capitalize()} (kg/m²)"
    return replace(_against_share(scene, title, label, curves), here=here)


def _at_best(model: TreeCompensation, what: str, rates: Any, share: Any, growth: Any) -> Any:
    """The best share, the growth that it gives, or a state of that tree."""
    if what in ("share", "growth"):
        return share if what == "share" else growth
    amounts = pools(_varied(model, φ=rates, η_f=share), growth)
    return np.where(growth > 0, amounts[list(model.states).index(what)], 0)


def _by_soil(what: str, title: str, label: str, scene: Scene) -> Drawing:
    model, curves = tree_of(scene), []
    for index, soil in enumerate(SOILS):
        tree = _any_share(scene, defoliation=0, nutrient_input=soil)
        y = _at_best(tree, what, _DEFOLIATIONS, *_by_defoliation(tree))
        name = f"Soil: {number(soil / MG_PER_LITRE)} mg/litre"
        curves.append(Curve(name, _DEFOLIATIONS + 0 * y, y, *look(index)))
    now = float(_at_best(model, what, model.defoliation, *best(model)))
    here = None if np.isnan(now) else Here("Your tree's best", model.defoliation, now)
    across = scene.axis("defoliation")
    return Drawing(title, across, Axis(label, zero=True), curves, here=here, sets="defoliation")


def soil(control: str, scene: Scene) -> Drawing:
    attacked = _any_share(scene, nutrient_input=1)
    unharmed = attacked.replace(defoliation=0)
    curves = [
        Curve("With insects", _SOIL_AXES[control], _by_nitrogen(attacked), LEAVES),
        Curve(
            "No insects", _SOIL_AXES[control], _by_nitrogen(unharmed), MUTED, "dashed", width=1.5
        ),
    ]
    here = Here("Your tree's best", scene.values[control], best(tree_of(scene))[1])
    across, height = scene.axis(control), Axis(_BEST, zero=True)
    return Drawing("Growth at the best share", across, height, curves, here=here, sets=control)


@lru_cache(maxsize=16)
def _by_nitrogen(model: TreeCompensation) -> Array:
    return best_growth(_varied(model, N_in=_NITROGENS[:, None]))[1]


def lethal_defoliation(control: str, scene: Scene) -> Drawing:
    model = tree_of(scene)
    limit = lethal(_varied(model, N_in=_NITROGENS[:, None]))
    return Drawing(
        "Above this line, the tree dies at any share to leaves",
        scene.axis(control),
        Axis("Defoliation (per year)", zero=True),
        [Curve("Lethal defoliation", _SOIL_AXES[control], limit)],
        here=Here(YOU_ARE_HERE, scene.values[control], model.defoliation),
        sets=control,
        sets_y="defoliation",
    )


def _pool(state: str, title: str) -> Analysis:
    return Analysis(title, lambda: partial(pool_against_share, state, title))


def _best_pool(state: str, organ: str) -> Analysis:
    title = f"{organ} at the best share"
    return Analysis(title, lambda: partial(_by_soil, state, title, CARBON))


def analyses(soil_control: str) -> dict[str, Analysis]:
    """`soil_control` is the control, and so the unit, along the diagrams by soil."""
    return {
        "allocation": Analysis("Growth, by share to leaves", lambda: allocation),
        "organs": Analysis("Leaves and roots", lambda: organs),
        "wood": _pool("wood_carbon", "Wood"),
        "foliage_store": _pool("foliage_nitrogen", "Nitrogen in leaves"),
        "root_store": _pool("root_nitrogen", "Nitrogen in roots"),
        "wood_store": _pool("wood_nitrogen", "Nitrogen in wood"),
        "leaf_nitrogen": Analysis("Leaf nitrogen per carbon", lambda: leaf_nitrogen),
        "best_growth": Analysis(
            "Best growth, by defoliation",
            lambda: partial(_by_soil, "growth", "Growth at the best share", _BEST),
        ),
        "best_share": Analysis(
            "Best share, by defoliation",
            lambda: partial(_by_soil, "share", "The best share to leaves", "Best share to leaves"),
        ),
        "best_leaves": _best_pool("foliage_carbon", "Leaves"),
        "best_roots": _best_pool("root_carbon", "Roots"),
        "best_wood": _best_pool("wood_carbon", "Wood"),
        "soil": Analysis("Best growth, by soil", lambda: partial(soil, soil_control)),
        "lethal": Analysis(
            "Lethal defoliation, by soil", lambda: partial(lethal_defoliation, soil_control)
        ),
        "growth": Analysis("Growth over time", lambda: courses.growth),
        "wood_over_time": Analysis("Wood over time", lambda: courses.wood),
        "nitrogen_over_time": Analysis(
            "Stored nitrogen over time", lambda: courses.nitrogen_stores
        ),
        "soil_over_time": Analysis("Soil water over time", lambda: courses.soil_water),
    }
