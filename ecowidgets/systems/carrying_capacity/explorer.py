"""The explorer of the row of wells. Its levers set the poor wells, or the rich, all at once."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import numpy as np

from ecowidgets.core import Model, Parameter, Run, Slider
from ecowidgets.core.declaration import Declaration
from ecowidgets.numerals import number
from ecowidgets.systems.carrying_capacity import paper, picture
from ecowidgets.systems.carrying_capacity.model import ResourcePatches, has_transfers
from ecowidgets.systems.carrying_capacity.paper import in_wells
from ecowidgets.systems.carrying_capacity.plots import ANALYSES, FOOD, in_two_wells, loss_of
from ecowidgets.systems.carrying_capacity.rows import (
    EVEN_MOVING,
    EVEN_STILL,
    PATCHY_MOVING,
    PATCHY_STILL,
    SETTLED,
    compared,
    long_run,
    movement_of,
    poor_well,
    run_of,
    unmoved,
    wells_of,
)
from ecowidgets.ui.bridge import Edit
from ecowidgets.ui.diagrams.choices import Analysis
from ecowidgets.ui.exhibit import Exhibit
from ecowidgets.ui.levers import Lever
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.plot import Plot
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import Dash

# Totals closer than these shares are called the same, and almost the same.
_SAME, _ALMOST = 5e-4, 2e-3


def _alternate(kind: str, word: str, name: str) -> Lever:
    declared, rich = ResourcePatches.parameters[name], kind == "rich"
    assert declared.slider
    control = replace(
        declared,
        default=declared.default[rich],
        name=f"{kind}_{word}",
        label=f"{word.capitalize()} in {kind} wells",
        meaning=f"{declared.meaning}. Wells {1 + rich}, {3 + rich} and so on are {kind}",
        slider=Slider(0.01, 1, step=0.01)
        if word == "supply"
        else replace(declared.slider, zero=False),
    )
    return Lever(
        control,
        lambda model: model.values[name][rich],
        lambda model, value: {name: in_wells(model, name, value, rich).values[name]},
    )


def _everywhere(name: str) -> Lever:
    declared = ResourcePatches.parameters[name]
    control = replace(
        declared,
        default=declared.default[0],
        name=f"every_{name}",
        label=f"{declared.label} in every well",
        slider=Slider(0.001, 0.06, step=0.001),
    )
    return Lever(
        control,
        lambda model: float(f"{np.mean(model.values[name]):.12g}"),
        lambda model, value: {name: value},
    )


def _preset(model: ResourcePatches, chosen: str) -> dict[str, Any]:
    if (chosen == "chemostat") == (model.washout > 0):
        return {}
    usual = ResourcePatches.chemostat() if chosen == "chemostat" else ResourcePatches()
    return {
        "washout": usual.washout,
        "mortality": usual.mortality[0],
        "crowding": usual.crowding[0],
    }


_PRESET = Lever(
    Parameter(
        "self-limiting",
        name="preset",
        label="Why the yeast dies",
        meaning="From crowding, or at a fixed rate in a well that is always being drained",
        choices={"self-limiting": "Crowding", "chemostat": "Mortality (chemostat)"},
    ),
    lambda model: "chemostat" if model.washout else "self-limiting",
    _preset,
)


class ResourcePatchesExhibit(Exhibit):
    results = paper.RESULTS
    letters: ClassVar = {"U": "N", "N": "F", "f": "b"}  # N is the population in every lesson
    play_seconds = picture.PLAY_SECONDS
    without_run = (
        "row",
        "wells",
        "patchy_wells",
        "still_wells",
        "growth_and_capacity",
        "limit",
        "doses",
        "printed_lines",
    )
    levers = (
        _PRESET,
        *map(_everywhere, ("crowding", "mortality")),
        *(
            _alternate(kind, word, name)
            for word, name in {
                "supply": "nutrient_input",
                "crowding": "crowding",
                "mortality": "mortality",
            }.items()
            for kind in ("poor", "rich")
        ),
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        # Down to runs as short as the experiment.
        duration = self.settings["duration"]
        self.settings["duration"] = replace(duration, slider=Slider(5, 30_000, log=True))
        self.settings["settled"] = SETTLED

    def analyses(self) -> dict[str, Analysis]:
        return ANALYSES

    def first_controls(self, scene: Scene) -> Sequence[str]:
        model = wells_of(scene)
        wells = "every" if scene.settings["analysis"] == "limit" else "poor"
        usual = "preset", "protocol", movement_of(model), "poor_supply", f"{wells}_{loss_of(model)}"
        return (*usual, "duration") if scene.settings["analysis"] == "doses" else usual

    def idle_controls(self, scene: Scene) -> Collection[str]:
        idle = {"diffusion", "transfer"} - {movement_of(wells_of(scene))}
        if scene.settings["settled"] and scene.settings["analysis"] != "doses":
            idle |= {"consumer(0)", "nutrient(0)"}
        return idle

    def panels(self, edit: Edit, editable: Collection[str]) -> dict[str, Callable[[], Panel[Any]]]:
        patchy, even = (PATCHY_STILL, PATCHY_MOVING), (EVEN_STILL, EVEN_MOVING)
        wells, close = picture.wells, "Two wells with movement"
        return {
            "wells": partial(wells, f"{close}, and four rows", "compare", patchy + even),
            # With room for the least crowding that the poor wells' slider allows.
            "patchy_wells": partial(wells, f"{close}, and two rows", "compare", patchy, in_row=45),
            "still_wells": partial(wells, "Two wells, without movement", "pair", [PATCHY_STILL]),
            "row": partial(wells, "The yeast in each well of a patchy row", "row", [PATCHY_MOVING]),
            "time": partial(Plot, partial(in_two_wells, "consumer")),
        }

    def usual_panels(self, available: Sequence[str]) -> Sequence[str]:
        return "wells", "time", "analysis"

    def prepare(self, scene: Scene) -> Iterator[float]:
        if has_transfers(scene.model):
            yield from picture.prepare(scene)
            for row in compared(wells_of(scene)).values():
                long_run(row)
            yield 0.9
            scene.run  # noqa: B018 (it is kept)

    def run(self, scene: Scene) -> Run:
        if not scene.settings["settled"]:
            return super().run(scene)
        return run_of(scene, wells_of(scene), np.linspace(0, scene.settings["duration"], self.rows))

    def detailed(self, scene: Scene) -> Run:
        # A second run would be slow with transfers, and would not start from settled wells.
        if has_transfers(scene.model) or scene.settings["settled"]:
            return scene.reached
        return super().detailed(scene)

    def look(self, model: Declaration, state: str) -> tuple[str, Dash]:
        colour, dash = super().look(model, state)
        return FOOD if state == "nutrient" else colour, dash

    def sentence(self, scene: Scene, panels: Collection[str]) -> str:
        model = wells_of(scene)
        shown = {scene.settings[name] if name == "analysis" else name for name in panels}
        if "limit" in shown:
            story = _limits(model)
        elif "doses" in shown:
            story = (
                "The experiment had four kinds of row, and four doses of a drug that slows growth. "
                "This is the same design in the model. The model was never fitted to the yeast, so "
                "it does not predict what was measured."
            )
        elif "printed_lines" in shown:
            story = (
                "Zhang fitted these lines to the real yeast, so they do not come from the model. "
                "A well that holds more yeast also grows faster. The drug makes that link weaker."
            )
        elif shown == {"row"}:
            story = _row(model)
        elif "still_wells" in panels:
            poor, rich = long_run(unmoved(model)).consumer[:2]
            story = (
                f"A poor well settles at {number(poor)} units of yeast, and a rich well at "
                f"{number(rich)}."
            )
            if "time" in panels and model.values[movement_of(model)] == 0:
                story += _unsettled(scene)
        else:
            story = _totals(model, "patchy_wells" not in panels)
        return story + _piling(model)


def _row(model: ResourcePatches) -> str:
    """It tells nothing of the long run, which the lesson goes on to ask about."""
    poor, rich = model.nutrient_input[:2]
    story = (
        f"Each day a poor well gets {number(poor)} units of food, and a rich well gets "
        f"{number(rich)}."
    )
    if model.values[movement_of(model)]:
        story += " The arrows show yeast moving from fuller wells to emptier ones."
    return story


def _unsettled(scene: Scene) -> str:
    """A poor well is slow, and the plot may end before it has settled."""
    run, well = scene.run, poor_well(wells_of(scene))
    reached, settled = run["consumer"][-1, well], long_run(wells_of(scene)).consumer[well]
    if number(reached, 2) == number(settled, 2):
        return ""
    return f" On day {number(run.time[-1])} the poor well is still at {number(reached)}."


def _totals(model: ResourcePatches, with_even: bool) -> str:
    still, moving, even, _ = (long_run(row).total for row in compared(model).values())
    if not max(still, moving):
        return "The yeast dies out. No well has enough food for births to keep up with deaths."
    if not moving:
        return f"With movement, the yeast dies out. Without it, the row holds {number(still, 4)}."
    if model.values[movement_of(model)]:
        story = (
            f"With movement, the patchy row settles at {number(moving, 4)} units of yeast. That is "
            f"{_versus(moving, still)} without movement ({number(still, 4)})"
        )
        joint = ", and"
    else:
        story = f"Nothing moves, and the patchy row settles at {number(moving, 4)} units of yeast"
        joint = ". That is"
    if with_even:
        story += (
            f"{joint} {_versus(moving, even)} the even row without movement ({number(even, 4)})"
        )
    return f"{story}."


def _versus(total: float, other: float) -> str:
    if abs(total - other) <= _ALMOST * other:
        return "the same as" if abs(total - other) <= _SAME * other else "almost the same as"
    share = f"{number(100 * abs(total / other - 1), 2)}% " if other else ""
    return f"{share}{'more' if total > other else 'less'} than"


def _piling(model: ResourcePatches) -> str:
    for row, opening in ((model, "In"), (unmoved(model), "Without movement, in")):
        if (gains := long_run(row).pile_up).any():
            return (
                f" {opening} {np.count_nonzero(gains)} of the wells the food piles up for ever, by "
                f"up to {number(gains.max(), 2)} units a day."
            )
    return ""


def _limits(model: ResourcePatches) -> str:
    true, formula = model.well_mixed_total(), model.published_limit()
    fate = f"hold {number(true)} units of yeast" if true else "die out"
    story = f"In the model, a fully mixed row would {fate}."
    if np.isnan(formula):
        return story
    if not true:
        return f"{story} The formula gives {number(formula)}."
    return (
        f"{story} The formula gives {number(formula)}, which is {_versus(formula, true)} the model."
    )


EXHIBIT = ResourcePatchesExhibit
