"""Calcagno et al.'s invasion plane, with the paths and the pushes that fear gives a web on it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import compress
from typing import cast

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.systems.hunting_mode.model import HuntingMode, Invasion
from ecowidgets.systems.hunting_mode.paper import PAIRS, SEARCHED
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.drawing import YOU_ARE_HERE, Curve, Drawing, Here, Note, Region, box, joined
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import INK, MUTED, PALETTE, Dash

# Most happens at low fear, so the steps start small.
_FEARS = np.append(0, np.geomspace(0.02, 5, 27))
_DASHES: tuple[Dash, Dash] = ("solid", "dashed")
_OUTCOMES = {
    "coexistence": "Both survive",
    "plant 1": "Grass wins",
    "plant 2": "Goldenrod wins",
    "founder control": "First to spread wins",
}
_TITLE = "Can each plant spread when it is rare?"
_NO_TEST = "No test here: one plant, alone with the animals, does not settle."


def invasion_plane(scene: Scene, swappable: bool = False) -> Drawing:
    """If `swappable`, the axes also hold the path that swapped food values would give."""
    model = cast(HuntingMode, scene.model)
    return _marked(_plane(model.replace(fear=0), swappable), model.invasion())


def two_sets(scene: Scene) -> Drawing:
    """Fig. 6. Beside the scene's own path is that of a set whose plants compete in the same way."""
    model = cast(HuntingMode, scene.model)
    return _marked(_pair(model.replace(fear=0)), model.invasion())


def pushes(scene: Scene) -> Drawing:
    """Fig. 5: the push by risk and the push by diet, each from where the four outcomes meet."""
    model = cast(HuntingMode, scene.model)
    test, found, title = (
        model.invasion(),
        model.pushes(),
        "What the changes in risk and in diet each do",
    )
    if found is None:
        plane = _quartered(title, test.handicap, [], np.array([test.x]), np.array([test.y]))
        why = "No pushes to draw: no level of fear lets both plants hold steady."
        return _marked(replace(plane, remark=why), test)
    start = np.array([test.handicap, -test.handicap])
    x, y = np.array([start, start + found.risk, start + found.diet, (test.x, test.y)]).T
    curves = [
        Curve(f"Risk {_effect(found.risk)}", x[[0, 1]], y[[0, 1]], PALETTE[3], width=8),
        Curve(f"Diet {_effect(found.diet)}", x[[0, 2]], y[[0, 2]], PALETTE[1], "dashed"),
        Curve("Start", x[:1], y[:1], dots=True, marker="square", size=60),
    ]
    return replace(
        _marked(_quartered(title, test.handicap, curves, x, y), test),
        remark="Up and to the right helps both plants. The two lines add up to the orange point.",
        rows=[
            {"Push by": name, "Help to grass": right, "To goldenrod": up}
            for name, (right, up) in (("Risk", found.risk), ("Diet", found.diet))
        ],
    )


def _effect(step: tuple[float, float]) -> str:
    if abs(sum(step)) < 1e-9:
        return "does nothing"
    return "helps" if sum(step) > 0 else "hinders"


def _marked(plane: Drawing, test: Invasion) -> Drawing:
    if np.isnan(test.x + test.y):
        return replace(plane, remark=_NO_TEST)
    return replace(plane, here=Here(YOU_ARE_HERE, test.x, test.y))


@lru_cache(maxsize=64)
def _tests(model: HuntingMode) -> list[Invasion]:
    return model._invasions(_FEARS.tolist())  # noqa: SLF001


def _places(model: HuntingMode) -> Array:
    """The x and the y at each level of fear."""
    return np.array([(test.x, test.y) for test in _tests(model)]).T


def _path(model: HuntingMode, label: str, dash: Dash = "solid") -> list[Curve]:
    x, y = _places(model)
    x[np.isnan(y)] = y[np.isnan(x)] = np.nan
    both = [index for index, test in enumerate(_tests(model)) if test.outcome == "coexistence"]
    steady = list(compress(both, model._steady_together(_FEARS[both].tolist())))  # noqa: SLF001
    cycling = [index for index in both if index not in steady]
    return [
        Curve(label, x, y, INK, dash, width=1.6),
        Curve("No fear", x[:1], y[:1], dots=True, marker="square", size=60),
        Curve("Steady", x[steady], y[steady], dots=True),
        Curve("Cycles", x[cycling], y[cycling], dots=True, marker="ring", size=50),
    ]


def _rows(model: HuntingMode) -> list[dict[str, str | float]]:
    return [
        {
            "Fear": fear,
            "Help to grass": test.x,
            "To goldenrod": test.y,
            "Outcome": _OUTCOMES.get(test.outcome, "Too close to tell"),
        }
        for fear, test in list(zip(_FEARS.tolist(), _tests(model), strict=True))[::3]
        if not np.isnan(test.x + test.y)
    ]


@lru_cache(maxsize=32)
def _plane(model: HuntingMode, swappable: bool) -> Drawing:
    curves = _path(model, "Fear, rising to 5")
    x, y = np.hstack(
        [(curves[0].x, curves[0].y), *([_places(model.swapped())] if swappable else [])]
    )
    plane = _quartered(_TITLE, _tests(model)[0].handicap, curves, x, y)
    return replace(plane, rows=_rows(model))


@lru_cache(maxsize=32)
def _pair(model: HuntingMode) -> Drawing:
    handicap = _tests(model)[0].handicap
    ours = (
        model.replace(**{name: each.values[name] for name in SEARCHED})
        for each in PAIRS[int(np.sign(round(handicap, 9)))][::-1]
    )
    sets = {"This field": model, "Our other field": next(each for each in ours if each != model)}
    first, second = (
        _path(sets[label], label, dash) for label, dash in zip(sets, _DASHES, strict=True)
    )
    x, y = np.hstack([(path[0].x, path[0].y) for path in (first, second)])
    return replace(
        _quartered("Two fields, as fear rises to 5", handicap, [*first, *second], x, y),
        remark="The plants compete alike in both fields. Nutrient supply and the animals differ.",
        rows=[{"Field": label, **row} for label, each in sets.items() for row in _rows(each)],
    )


def _quartered(title: str, handicap: float, curves: Sequence[Curve], x: Array, y: Array) -> Drawing:
    """The four outcomes behind these curves, on axes that hold the points at `x` and `y`."""
    right, top = handicap, -handicap
    cross = joined([([right] * 2, [-np.inf, np.inf]), ([-np.inf, np.inf], [top] * 2)])
    quarters = (
        (_OUTCOMES["coexistence"], np.inf, np.inf, PALETTE[4], 0.3),
        (_OUTCOMES["plant 1"], np.inf, -np.inf, PALETTE[0], 0.16),
        (_OUTCOMES["plant 2"], -np.inf, np.inf, PALETTE[2], 0.2),
        (_OUTCOMES["founder control"], -np.inf, -np.inf, MUTED, 0.12),
    )
    # The axes fit these lines, and so can hold still, or grow for a pinned path.
    lines = joined([([right] * 2, _ends(y, top, 0.2)), (_ends(x, right, 0.45), [top] * 2)])
    return Drawing(
        title,
        Axis("Help that grazing gives to rare grass"),
        Axis("Help to rare goldenrod"),
        [
            Curve("", *cross, MUTED, width=1, guide=True),
            *curves,
            Curve("Just holds steady", *lines, MUTED, width=1),
        ],
        regions=[
            Region("", *joined([box(right, across, top, up)]), colour, opacity)
            for _, across, up, colour, opacity in quarters
        ],
        notes=[
            Note(text, across, up, "end" if across > 0 else "start", -11 if up > 0 else 11)
            for text, across, up, _, _ in quarters
        ],
    )


def coexists_steadily(model: HuntingMode) -> bool:
    return model._steady_together([model.fear])[0]  # noqa: SLF001


def _ends(values: Array, meeting: float, least: float) -> tuple[float, float]:
    """With room on both sides of where the regions meet, so that all four show with their names."""
    offsets = np.append(values[~np.isnan(values)] - meeting, 0)
    width = np.ptp(offsets) or 1.0
    below = max(-offsets.min() + 0.05 * width, least * width)
    above = max(offsets.max() + 0.05 * width, least * width)
    return meeting - below, meeting + above
