"""The allocation model's own plots."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import cast

import numpy as np

from ecowidgets.analysis.periods import periodogram
from ecowidgets.arrays import Array
from ecowidgets.numerals import number
from ecowidgets.systems.allocation_switching.cast import (
    CONDITION,
    GRASS,
    HERD,
    group,
    herd_of,
    is_culture,
    organism,
    shown_time,
    steps_in_unit,
)
from ecowidgets.systems.allocation_switching.model import RHYTHM_SPACING, Allocating
from ecowidgets.systems.allocation_switching.paper import (
    EXTINCT,
    STEADY,
    millennium,
    period,
    ranging,
)
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.diagrams.bifurcation import BIFURCATION
from ecowidgets.ui.diagrams.choices import Analysis
from ecowidgets.ui.diagrams.grids import apart_from
from ecowidgets.ui.diagrams.phase import PHASE, portrait
from ecowidgets.ui.drawing import (
    YOU_ARE_HERE,
    Curve,
    Drawing,
    Here,
    Level,
    Note,
    Region,
    room_up_to,
    upright,
)
from ecowidgets.ui.sampling import thinned
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.sweeps import trace
from ecowidgets.ui.theme import HERE, INK, MUTED, Dash
from ecowidgets.ui.zoom import in_view, rows_within, window

_SEASONS = ("quality_seasonality", "capacity_seasonality")
_TICK_LETTERS, _NAME_LETTERS = 7, 9
_GRASS_SHRUNK = 20  # times, so that it shares an axis with the herd
_LAST_NOTE = 17  # years: a note further along the spectrum would run off its edge
_USUAL_THRESHOLD = 4000
# What the usual herd reaches at any share, in any seasons, and on food that cannot be eaten down.
_HIGHEST_PEAK, _HIGHEST_EQUILIBRIUM, _STRONGEST_SWING = 55_000, 47_000, 1.1
_LONG_RUN = "From years 100 to 200 of a longer run."


def _biomass(model: Allocating) -> Axis:
    return Axis(f"{organism(model)} (biomass)", zero=True)


def _years(scene: Scene) -> tuple[Axis, Array]:
    times = shown_time(scene.detailed)
    label = "Time" if is_culture(herd_of(scene)) else "Time (years)"
    return Axis(label, limits=(0, float(times[-1])), letters=_NAME_LETTERS, time=True), times


def in_years(years: float) -> str:
    return f"{years:.1f} years" if round(years, 1) != 1 else "1 year"


def consumer(scene: Scene, draggable: bool) -> Drawing:
    run, model, log = scene.detailed, herd_of(scene), scene.settings["log_axis"]
    (across, years), threshold = _years(scene), model.switch_threshold
    curves, regions = [Curve(organism(model), years, run["consumer"], HERD)], []
    if grazed := "resource" in model.states:
        grass = run["resource"] / (1 if log else _GRASS_SHRUNK)
        label = "Grass" if log else f"Grass ÷ {_GRASS_SHRUNK}"
        curves.append(Curve(label, years, grass, GRASS, width=1))
        # Filled, so that it differs from the herd by more than its colour.
        rows = rows_within(years, window((0, years[-1]), in_view(scene.settings)))
        x, y = thinned(years[rows], grass[rows], log)
        regions.append(Region("", np.r_[x[0], x, x[-1]], np.r_[0, y, 0], GRASS, 0.16))
    if run.extinctions:
        when = np.array([min(run.extinctions.values()) / steps_in_unit(model)])
        curves.append(Curve("Extinct", when, np.ones(1), dots=True, marker="cross", size=90))
    if not (threshold or log):
        curves.append(room_up_to(_HIGHEST_PEAK))
    return Drawing(
        f"The {group(model)}{' and its grass' * grazed} over time",
        across,
        Axis("Biomass", log=log, zero=not log, letters=_TICK_LETTERS),
        curves,
        Level("Threshold", threshold, HERE) if threshold else None,
        sets_y="switch_threshold" * bool(threshold),
        regions=regions,
        remark="Drag the dashed threshold up or down." * bool(threshold and draggable),
    )


def allocation(scene: Scene) -> Drawing:
    across, years = _years(scene)
    curves = [
        Curve("Share to breeding", years, scene.detailed["share_to_quantity"], INK, width=1.5)
    ]
    height = Axis("Share", limits=(-0.05, 1.05), letters=_TICK_LETTERS)
    return Drawing("The share of food that goes to breeding", across, height, curves)


def quality(scene: Scene) -> Drawing:
    (across, years), run = _years(scene), scene.detailed
    curves = [Curve("Condition", years, run["quality"], CONDITION)]
    if "resource_quality" in scene.model.states:
        curves.append(Curve("Grass quality", years, run["resource_quality"], GRASS, "dashed"))
    return Drawing("Condition over time", across, Axis("Condition", limits=(0, 1)), curves)


def phase(scene: Scene) -> Iterator[Drawing | float]:
    """The usual portrait, with its path timed in years, as the clock is."""
    unit = steps_in_unit(herd_of(scene))
    for step in portrait(scene):
        if isinstance(step, Drawing):
            curves = [
                c if c.times is None else replace(c, times=c.times / unit) for c in step.curves
            ]
            step = replace(step, curves=curves)
        yield step


def highest_equilibrium(model: Allocating) -> tuple[float, bool]:
    """The most consumer that can be at rest, and whether it stays there."""
    top = max(model.equilibria(), key=lambda rest: (rest["consumer"], rest.stable), default=None)
    return (top["consumer"], top.stable or not top["consumer"]) if top else (0, True)


def plain(model: Allocating) -> Allocating:
    """Without seasons or switching."""
    return model.replace(switch_threshold=None, **{n: 0 for n in _SEASONS if n in model.values})


def optimum(scene: Scene) -> Iterator[Drawing | float]:
    """Fig. 1, which is of the plain model whatever the explorer's own is."""
    model = herd_of(scene)
    calm = plain(model)

    def highest(share: float) -> tuple[float, bool]:
        return highest_equilibrium(calm.replace(allocation=share))

    best, ends = model.best_allocation(), np.array([-np.inf, np.inf])
    guide = Curve(f"Best share: {number(best)}", np.full(2, best), ends, width=1.5, guide=True)
    frame = Drawing(
        f"The {group(model)}'s equilibrium at each share",
        scene.axis("allocation"),
        _biomass(model),
        here=Here(YOU_ARE_HERE, model.allocation, highest(model.allocation)[0]),
        sets="allocation",
        remark="Without seasons or switching." * (calm != model),
    )
    for step in trace(apart_from(calm, "allocation"), highest, np.linspace(0, 1, 101)):
        if isinstance(step, float):
            yield step
            continue
        shares, (levels, stable) = step[0], step[1].T
        # Each unstable stretch is drawn on to its neighbours, so that the curve has no gap.
        unstable = np.convolve(1 - stable, np.ones(3), "same") > 0
        curves = [
            Curve(label, shares + gaps, levels + gaps, HERD, cast(Dash, dash))
            for label, shown, dash in (
                ("Stable", stable > 0, "solid"),
                ("Unstable", unstable, "dashed"),
            )
            if not np.isnan(gaps := np.where(shown, 0, np.nan)).all()
        ]
        curves += [guide] * (not np.isnan(best))
        yield replace(frame, curves=[*curves, room_up_to(_HIGHEST_EQUILIBRIUM)])


def spectrum(scene: Scene) -> Drawing:
    model = herd_of(scene)
    rhythm = model.rhythm()
    frame = Drawing(
        f"The periods of the {group(model)}'s cycles",
        Axis("Period (years)", limits=(0, 20)),
        Axis("Strength of the cycle", zero=True),
        level=Level("", 0),
        remark=_LONG_RUN,
    )
    room = room_up_to(_STRONGEST_SWING)
    if rhythm.kind != "cycle":
        flat = Curve(organism(model), np.array([0.0, 20]), np.zeros(2), HERD, width=4)
        why = "it dies out" if rhythm.kind == "extinct" else "it levels off"
        return replace(frame, curves=[flat, room], remark=f"No cycles: {why}.")
    months, amplitudes = periodogram(np.log(model._late_run["consumer"]), RHYTHM_SPACING)  # noqa: SLF001
    years, seen = months / 12, (months >= 6) & (months <= 240)
    peak = Curve(
        "Dominant period",
        np.array([rhythm.years]),
        amplitudes.max(keepdims=True),
        dots=True,
        size=60,
    )
    some, length = slice(None, None, 4), in_years(rhythm.years)
    fits = rhythm.years <= _LAST_NOTE
    return replace(
        frame,
        curves=[
            Curve(organism(model), years[seen][some], amplitudes[seen][some], HERD, width=2),
            peak,
            room,
        ],
        notes=[Note(length, rhythm.years, amplitudes.max(), "start", 6)] * fits,
        remark=_LONG_RUN + f" The dominant period is {length}." * (not fits),
    )


def periods(scene: Scene) -> Iterator[Drawing | float]:
    model, name = herd_of(scene), scene.settings["along"]
    stops = np.array(scene.stops(name))
    places = stops[np.unique(np.linspace(0, stops.size - 1, 49).round().astype(int))]
    now, value = period(model), model.values[name]
    frame = Drawing(
        "The dominant period",
        scene.axis(name),
        Axis("Period (years)", zero=True),
        level=Level("", 0),
        here=None if value is None else Here(YOU_ARE_HERE, value, max(now, 0)),
        sets=name,
        remark=_LONG_RUN,
    )
    key = ("period", apart_from(model, name))
    for step in trace(
        key, lambda value: period(model.replace(**{name: value})), places, later=True
    ):
        if isinstance(step, float):
            yield step
            continue
        x, years = step
        curves = [
            Curve("Cycles", x[years > 0], years[years > 0], HERD, dots=True),
            Curve(
                "Steady",
                x[years == STEADY],
                0 * x[years == STEADY],
                GRASS,
                dots=True,
                marker="square",
            ),
            Curve(
                "Extinct",
                x[years == EXTINCT],
                0 * x[years == EXTINCT],
                MUTED,
                dots=True,
                marker="cross",
            ),
        ]
        yield replace(frame, curves=curves)


def _variability(
    name: str, places: Array, change: Callable[[Allocating, float], Allocating], scene: Scene
) -> Iterator[Drawing | float]:
    model = herd_of(scene)
    switching = (
        model if model.switch_threshold else model.replace(switch_threshold=_USUAL_THRESHOLD)
    )
    value = scene.values[name]
    frame = Drawing(
        f"The {group(model)}'s average and spread over 1,000 years",
        replace(scene.axis(name), limits=(places[0], places[-1])),
        _biomass(model),
        sets=name,
        remark=""
        if model.switch_threshold or name == "switch_threshold"
        else f"With a threshold of {_USUAL_THRESHOLD:,}.",
    )
    key = (name, change(switching, places[0]))
    for step in trace(key, lambda value: millennium(change(switching, value)), places, later=True):
        if isinstance(step, float):
            yield step
            continue
        x, (mean, deviation, lost) = step[0], step[1].T
        curves = [
            Curve("Average", x, mean, HERD),
            Curve("Standard deviation", x, deviation, INK, "dashed", width=2),
            Curve("Extinct", x[lost > 0], mean[lost > 0], MUTED, dots=True, marker="cross"),
            *([] if value is None else [upright(value)]),
        ]
        yield replace(frame, curves=curves)


def _by(name: str, label: str, places: Array) -> Analysis:
    def change(model: Allocating, value: float) -> Allocating:
        return (
            ranging(model, value) if name == "allocation_range" else model.replace(**{name: value})
        )

    return Analysis(label, lambda: partial(_variability, name, places, change), broad=True)


ANALYSES = {
    "optimum": Analysis("The best share", lambda: optimum, broad=True),
    "spectrum": Analysis("Spectrum of the cycles", lambda: spectrum),
    "periods": Analysis("Period against a parameter", lambda: periods, ("along",)),
    "by_threshold": _by("switch_threshold", "Spread, by threshold", np.arange(1000, 13_001, 500.0)),
    "by_any_threshold": _by(
        "switch_threshold",
        "Spread, up to high thresholds",
        np.append(np.arange(1000, 8000, 1000.0), np.arange(8000, 32_001, 2000.0)),
    ),
    "by_range": _by("allocation_range", "Spread, by range", np.linspace(0, 0.5, 21)),
    "by_cost": _by("switching_cost", "Spread, by cost", np.linspace(0, 5, 21)),
    "quality": Analysis("Condition over time", lambda: quality),
    "share_over_time": Analysis("Share to breeding over time", lambda: allocation),
    "bifurcation": BIFURCATION,
    "phase": replace(PHASE, source=lambda: phase),
}
