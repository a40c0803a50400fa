"""The forest's plots. Its ensembles are slow, so the latest few are kept."""

import threading
from collections import OrderedDict
from collections.abc import Generator, Iterator
from dataclasses import replace
from functools import partial
from typing import cast

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.jobs import finished
from ecowidgets.systems.forest_biocontrol.model import ForestGap, ForestRun, grow_forest
from ecowidgets.systems.forest_biocontrol.paper import (
    HOLLY,
    LOBLOLLY_BAY,
    MELALEUCA,
    PINE,
    SWEET_BAY,
    left,
    untreated,
)
from ecowidgets.systems.forest_biocontrol.species import SPECIES
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.diagrams.choices import Analysis
from ecowidgets.ui.drawing import Curve, Drawing, Level, Region, band, room_up_to
from ecowidgets.ui.exhibit import time_axis
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.sweeps import trace
from ecowidgets.ui.theme import HERE, INK, MUTED, PALETTE, Dash

NAMES = tuple(name.replace("_", " ").capitalize() for name in SPECIES)
COLOURS = tuple(PALETTE[index] for index in (3, 2, 0, 5, 1, 4))
_DASHES: tuple[Dash, ...] = ("solid", "dash_dotted", "dashed", "dotted", "dash_dotted", "dotted")
_LABELS = {"basal_area": "Basal area (cm²/m²)", "stems": "Stems (per 100 m²)"}
_KEPT, _POINTS = 8, 300
_DENSE_SWAMP = 115  # cm²/m²: so that seeds, and the two swamps, are compared on one axis

_ensembles: OrderedDict[tuple[ForestGap, int], ForestRun] = OrderedDict()
_keeping = threading.Lock()


def forest_of(scene: Scene) -> ForestGap:
    return cast(ForestGap, scene.model)


def growing(
    model: ForestGap, years: int, background: bool = False
) -> Generator[float, None, ForestRun]:
    """Yields progress only if there is work to do."""
    if model.biocontrol_year is None:
        model = untreated(model)
    with _keeping:
        run = _ensembles.get((model, years))
    if run is None:
        yield 0.0
        run = yield from grow_forest(model, years, background)
    with _keeping:
        _ensembles[model, years] = run
        _ensembles.move_to_end((model, years))
        while len(_ensembles) > _KEPT:
            _ensembles.popitem(last=False)
    return run


def ensemble(scene: Scene, insects: bool = True) -> ForestRun:
    model = forest_of(scene) if insects else untreated(forest_of(scene))
    return finished(growing(model, scene.settings["duration"]))


def _spread(
    label: str, years: Array, plots: Array, colour: str, dash: Dash
) -> tuple[Curve, Region]:
    """The mean of the plots, and the band that holds the middle eight in ten."""
    rows = slice(None, None, -(-(years.size - 1) // _POINTS))
    years, plots = years[rows], plots[rows]
    low, high = np.quantile(plots, (0.1, 0.9), axis=1)
    spread = band("8 in 10 plots", years, low, high, colour, about=label)
    return Curve(label, years, plots.mean(axis=1), colour, dash), spread


def _over_time(scene: Scene, title: str, name: str, shown: list[tuple[Curve, Region]]) -> Drawing:
    model, log = forest_of(scene), scene.settings["log_axis"]
    curves, ends = [curve for curve, _ in shown], np.array([-np.inf, np.inf])
    if has_insects(model):
        year = np.full(2, model.biocontrol_year)
        curves.append(Curve("Insects released", year, ends, HERE, width=1.5, guide=True))
    if name == "basal_area" and model.site != "pure" and not log:
        curves.append(room_up_to(_DENSE_SWAMP))
    return Drawing(
        title,
        time_axis(scene.run),
        # Room for a tick of "1,000", so that stems line up under basal area.
        Axis(_LABELS[name], log=log, zero=not log, letters=5 * (model.site == "pure")),
        curves,
        sets="biocontrol_year",
        regions=[spread for _, spread in shown] if model.replicates > 1 else [],
    )


def has_melaleuca(model: ForestGap) -> bool:
    return model.invasion or model.site == "pure"


def has_insects(model: ForestGap) -> bool:
    return model.biocontrol_year is not None and has_melaleuca(model)


def by_species(name: str, scene: Scene) -> Drawing:
    """The three species that have the most, since six bands could not be told apart."""
    run = scene.run
    peaks = run[name].mean(axis=1).max(axis=0)
    chosen = sorted(kind for kind in np.argsort(-peaks)[:3] if peaks[kind])
    shown = [_spread(NAMES[k], run.time, run[name][..., k], COLOURS[k], _DASHES[k]) for k in chosen]
    what = "Basal area" if name == "basal_area" else "Stems"
    whose = "melaleuca" if forest_of(scene).site == "pure" else "the main species"
    return _over_time(scene, f"{what} of {whose}", name, shown)


def with_and_without(name: str, scene: Scene) -> Drawing:
    shown = [
        _spread(label, run.time, run[name][..., MELALEUCA], colour, cast(Dash, dash))
        for label, run, colour, dash in (
            ("Without insects", ensemble(scene, insects=False), MUTED, "dashed"),
            ("With insects", scene.run, COLOURS[MELALEUCA], "solid"),
        )
    ]
    released = forest_of(scene).biocontrol_year is not None
    what = "Basal area" if name == "basal_area" else "Stems"
    return _over_time(scene, f"{what} of melaleuca", name, shown[: 1 + released])


def scarce_natives(name: str, scene: Scene) -> Drawing:
    """The natives but pond cypress, which would dwarf them. Means only, since bands would merge."""
    # Line style tells the species apart without colour, and width tells the two runs apart.
    dashes: dict[int, Dash] = {
        PINE: "dash_dotted",
        HOLLY: "dotted",
        SWEET_BAY: "solid",
        LOBLOLLY_BAY: "dashed",
    }

    def means(run: ForestRun) -> list[Curve]:
        return [
            _spread(NAMES[k], run.time, plots, COLOURS[k], dash)[0]
            for k, dash in dashes.items()
            if (plots := run[name][..., k]).any()
        ]

    curves = means(ensemble(scene))
    if has_insects(forest_of(scene)):
        curves += [
            replace(curve, label="Thin lines: no insects", about=curve.label, width=1.0)
            for curve in means(ensemble(scene, insects=False))
        ]
    log = scene.settings["log_axis"]
    return Drawing(
        "The natives other than pond cypress",
        time_axis(scene.run),
        Axis(_LABELS[name], log=log, zero=not log),
        curves,
        remark="" if curves else "None of them grows here.",
    )


def sensitivity(scene: Scene) -> Iterator[Drawing | float]:
    model = forest_of(scene)
    frame = Drawing(
        "Melaleuca's basal area in years 400 to 600",
        Axis("Size of the cut", limits=(0, 1)),
        Axis("Melaleuca left (%)", zero=True),
        level=Level("Without insects", 100),
    )
    if not has_insects(model):
        yield replace(frame, remark="This needs both melaleuca and insects.")
        return
    harmless = model.replace(growth_reduction=0, recruitment_reduction=0)

    def each_alone(cut: float) -> list[float]:
        return [
            left(harmless.replace(**{f"{name}_reduction": cut}))
            for name in ("growth", "recruitment")
        ]

    for step in trace(harmless, each_alone, np.linspace(0, 1, 9), later=True):
        if isinstance(step, float):
            yield step
            continue
        cuts, (growth, saplings) = step[0], step[1].T
        known = cuts + 0 * growth
        curves = [
            Curve("Cut in growth", known, growth, COLOURS[MELALEUCA]),
            Curve("Cut in saplings", known, saplings, INK, "dash_dotted"),
        ]
        yield (drawing := replace(frame, curves=curves))
    yield 0.99
    cuts = np.array([model.growth_reduction, model.recruitment_reduction])
    both = np.full(2, left(model))
    yours = Curve("Both your cuts together", cuts + 0 * both, both, HERE, dots=True, size=90)
    yield replace(drawing, curves=[*drawing.curves, yours])


ANALYSES = {
    "insects": Analysis("Melaleuca's basal area", lambda: partial(with_and_without, "basal_area")),
    "insects_stems": Analysis("Melaleuca's stems", lambda: partial(with_and_without, "stems")),
    "stems": Analysis("Main species' stems", lambda: partial(by_species, "stems")),
    "natives": Analysis("Other natives' basal area", lambda: partial(scarce_natives, "basal_area")),
    "natives_stems": Analysis("Other natives' stems", lambda: partial(scarce_natives, "stems")),
    "sensitivity": Analysis("Each cut alone", lambda: sensitivity),
}
