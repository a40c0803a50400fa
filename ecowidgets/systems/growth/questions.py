"""The questions of lesson 1."""

import math
from typing import Any

from ecowidgets.systems.growth.explorer import AMOUNT, INCREASE, increase
from ecowidgets.systems.growth.model import Logistic
from ecowidgets.systems.growth.paper import AMOUNTS, typical_miss
from ecowidgets.teaching.questions import Choice, Goal, Mistake, Number, Option, Sketch, Text
from ecowidgets.teaching.rounds import Round
from ecowidgets.ui.axes import Axis

_YEAST = Logistic()
_ENDLESS = Logistic(growth=0.5, capacity=1e100)
_LATER_DOTS = (
    "The sentence now counts the later dots too. Put **Length of the run** back to five hours, "
    "and match those first."
)


def _miss(scene: Any, until: float = math.inf) -> float:
    return typical_miss(scene.model, scene.start["population"], until)


def _unchecked(hours: float = 14) -> float:
    return float(_ENDLESS.simulate(hours, initial={"population": AMOUNTS[0]})["population"][-1])


def _too_long(scene: Any, wanted: float) -> bool:
    """Whether the sentence reports on more hours than a goal that is still open is about."""
    return scene.settings["duration"] > 5 and _miss(scene, until=5) >= wanted


def _off_capacity(scene: Any) -> float:
    return float(abs(scene.values["capacity"] - _YEAST.capacity))


UNCHECKED = Round(
    id="growth/unchecked",
    model=Logistic,
    predict=Choice(
        id="growth/unchecked/predict",
        prompt="The yeast went from 9.6 units to 119 in five hours. Suppose that every cell goes "
        "on budding just as often. How much yeast is there at hour 18?",
        options=(
            Option(
                "straight",
                "About 400 units",
                "That is what you get by adding the average gain so far, 22 units, every hour. But "
                "the gain is not fixed. Each new cell buds too, so the gain itself grows.",
            ),
            Option(
                "latest",
                "About 750 units",
                "That is what you get by adding the latest gain, 48 units, every hour. It would be "
                "right if new cells never budded. They do, so the next hour's gain is bigger "
                "again.",
            ),
            Option(
                "thousands",
                "About 5,000 units",
                "You saw that growth speeds up, but it speeds up more than most people expect. The "
                "model passes 5,000 before hour 13, with four doublings still to come.",
            ),
            Option(
                "exponential",
                "About 80,000 units",
                "The population doubles every 1.4 hours, so 18 hours is 13 doublings. Half of all "
                "that yeast appears in the last of them. This is **exponential growth**.",
            ),
        ),
        right="exponential",
    ),
    tasks=(
        Goal(
            id="growth/unchecked/match",
            prompt="Drag **Growth rate** until the curve runs through the dots. Get the **typical "
            "miss**, in the sentence under the plot, below 3 units.",
            met=lambda scene: _miss(scene, until=5) < 3,
            why="One number is enough to describe the first five hours.",
            example={"growth": 0.5},
            mistakes=(
                Mistake({"duration": 18}, _LATER_DOTS, when=lambda scene: _too_long(scene, 3)),
            ),
            hints=(
                "If the curve lies under the dots, the model is growing too slowly.",
                "Click the slider's handle, then use the arrow keys for small steps near 0.5.",
            ),
        ),
        Number(
            id="growth/unchecked/extend",
            prompt="Keep that rate. To test your prediction, drag **Length of the run** to 18 "
            "hours. Then go back to 14. What population has the model reached at hour 14?",
            compute=_unchecked,
            unit="units",
            within=0.25,  # either growth rate that meets the goal will do
            why="That is with a growth rate of 0.5. The real yeast, shown by the dots, is far "
            "below the model.",
            mistakes=(
                Mistake(
                    lambda: _unchecked(18),
                    "That is at the end of the longer run. Shorten the run, and read it again.",
                ),
                Mistake(
                    AMOUNTS[14],
                    "That is about what the real yeast reached. Read the model's number, with the "
                    "growth rate that matched the first dots.",
                ),
                Mistake(
                    lambda: typical_miss(_ENDLESS, AMOUNTS[0], 14),
                    "That is how far the curve misses the dots. The population comes earlier in "
                    "the sentence.",
                ),
            ),
            hints=("The sentence under the plot gives the number.",),
        ),
    ),
    explain=Text(
        id="growth/unchecked/explain",
        prompt="At hour 18 the real flask held 662 units. The model matched the first hours, then "
        "went wildly wrong. Which of its assumptions failed, and what might be the cause?",
        ours="It assumed that a cell buds just as often in a crowded flask as in an empty one. In "
        "a closed flask the sugar runs down and the alcohol builds up, so growth per head must "
        "fall as the population rises.",
        hints=("What does a cell need in order to bud, and is there an endless supply?",),
    ),
)

CROWDED = Round(
    id="growth/crowded",
    model=Logistic,
    predict=Choice(
        id="growth/crowded/predict",
        prompt="Another kind of yeast has twice the growth rate of Carlson's yeast, and the same "
        "carrying capacity. How does its curve differ?",
        options=(
            Option(
                "higher",
                "It climbs on, and levels off twice as high",
                "Growth stops where the room left, 1 − *N*/*K*, is zero. That is at the carrying "
                "capacity, whatever the growth rate is.",
            ),
            Option(
                "overshoot",
                "It shoots past the capacity, then falls back",
                "Real populations can, when crowding takes time to act. In this model it acts at "
                "once: growth is exactly zero at the capacity, so nothing can carry it past.",
            ),
            Option(
                "sooner",
                "It levels off just as high, and sooner",
                "The carrying capacity sets the level that the population reaches. The growth rate "
                "sets only how fast it gets there.",
            ),
            Option(
                "lower",
                "It uses up its food faster and levels off lower",
                "A wasteful yeast might, but that would be a change in its carrying capacity. With "
                "that held fixed, the height cannot change.",
            ),
        ),
        right="sooner",
    ),
    tasks=(
        Goal(
            id="growth/crowded/fit",
            prompt="First match the dots of Carlson's yeast. Use both sliders to get the typical "
            "miss below 12 units.",
            met=lambda scene: _miss(scene) < 12,
            why="Two numbers now describe all 19 measurements.",
            example={"growth": 0.54, "capacity": 660},
            mistakes=(
                Mistake(
                    {"growth": 0.45},
                    "The curve is heading for another level than the dots. No growth rate can "
                    "mend that: move **Carrying capacity** too.",
                    when=lambda scene: scene.values["growth"] > 0.4 and _off_capacity(scene) > 40,
                ),
            ),
            hints=(
                "Set **Carrying capacity** first: put the dashed line level with the last dots.",
                "With the capacity at 660, raise **Growth rate** until the steep parts line up.",
            ),
        ),
        Goal(
            id="growth/crowded/double",
            prompt="Press **Pin** to keep that curve. Then double **Growth rate**, and leave the "
            "capacity as it is.",
            met=lambda scene: scene.values["growth"] >= 1 and _off_capacity(scene) < 20,
            why="Compare the new curve with the pale pinned one.",
            example={"growth": 1.08, "capacity": 660},
            mistakes=(
                Mistake(
                    {"capacity": 1000, "growth": 1.08},
                    "The capacity is not that of Carlson's yeast. Put it back level with the last "
                    "dots, so that only the growth rate differs.",
                    when=lambda scene: scene.values["growth"] >= 1 and _off_capacity(scene) >= 20,
                ),
                Mistake(
                    {"growth": 1.5},
                    "That is well over twice the rate that fitted the dots.",
                    when=lambda scene: scene.values["growth"] > 1.35,
                ),
            ),
            hints=("You need a growth rate of about 1.1, with the capacity near 660.",),
        ),
    ),
    explain=Text(
        id="growth/crowded/explain",
        prompt="Someone hands you a growth curve and no equation. Which part of it would you use "
        "to estimate the growth rate, and which for the carrying capacity? Why?",
        ours="The start gives the growth rate, because the flask is still nearly empty and "
        "crowding plays no part. The flat end gives the carrying capacity, because the growth "
        "rate plays no part there.",
        hints=("Which part of the curve did not move when you doubled the growth rate?",),
    ),
)

FASTEST = Round(
    id="growth/fastest",
    model=Logistic,
    predict=Sketch(
        id="growth/fastest/predict",
        prompt="How fast does the yeast increase when there is little of it, and when there is a "
        "lot? Draw a curve across the whole plot. The carrying capacity is 663.",
        x=Axis(AMOUNT, limits=(0, 800)),
        y=Axis(INCREASE, limits=(-100, 150)),
        level=("No change", 0),
        curve=lambda population: increase(_YEAST, population),
        why="An empty flask has no cells to bud, and a full one has no room, so the increase is "
        "greatest in between. Above the capacity, more cells die than are made, so the increase is "
        "negative.",
        mistakes=(
            Mistake(
                lambda population: population / 6,
                "More yeast means more cells that can bud. But each of them buds less often as "
                "the flask fills.",
            ),
            Mistake(
                lambda population: 120 * (1 - population / _YEAST.capacity),
                "That is the shape of growth per head. The increase also depends on how many cells "
                "there are.",
            ),
            Mistake(
                lambda population: 120 / (1 + math.exp((300 - population) / 60)),
                "That is the shape of the population over time. Here the height is the increase, "
                "which is zero once a population has levelled off.",
            ),
        ),
        hints=(
            "Begin with the two easy points: a flask with no yeast, and a flask at its capacity.",
            "Between those two, does the population rise or fall? And beyond the capacity?",
        ),
    ),
    tasks=(
        Number(
            id="growth/fastest/peak",
            prompt="Drag **Starting population** slowly from left to right. Each value leaves a "
            "dot. At what population is the increase greatest?",
            compute=lambda: _YEAST.capacity / 2,
            unit="units",
            within=0.12,
            why="That is half the carrying capacity.",
            mistakes=(
                Mistake(
                    _YEAST.capacity,
                    "That is the largest population that lasts, but it has stopped growing. Look "
                    "for the largest increase.",
                ),
                Mistake(
                    lambda: increase(_YEAST, _YEAST.capacity / 2),
                    "That is the height of the highest dot: the increase itself. Read the "
                    "population under that dot.",
                ),
                Mistake(
                    1,
                    "Growth per head is greatest there, but there are few cells. Use the plot for "
                    "the whole population.",
                ),
            ),
            hints=("Find the highest dot, and read down to the horizontal axis.",),
        ),
        Goal(
            id="growth/fastest/shrink",
            prompt="Now find a population so large that it shrinks.",
            met=lambda scene: scene.start["population"] > scene.values["capacity"],
            why="Below the capacity a population rises, and above it a population falls. At the "
            "capacity it does not change: that is an **equilibrium**. It is called **stable**, "
            "because the population returns to it from either side.",
            example={"population(0)": 800},
            mistakes=(
                Mistake(
                    {"population(0)": 620},
                    "This population gains little, but it still gains. One that shrinks has its "
                    "dot below the dashed line.",
                    when=lambda scene: 0.9 < scene.start["population"] / _YEAST.capacity < 1,
                ),
            ),
            hints=("Where does growth per head cross the dashed line?",),
        ),
    ),
    explain=Text(
        id="growth/fastest/explain",
        prompt="Each cell buds most often in a nearly empty flask. So why is the increase of the "
        "whole population greatest when the flask is half full?",
        ours="The increase is growth per head times the population. A nearly empty flask has "
        "fast-budding cells but few of them; a nearly full one has many cells that hardly bud. The "
        "product is largest halfway. For the same reason, a fish population gives the largest "
        "yearly catch when it is kept well below its capacity.",
        hints=("The increase is two things multiplied together. What happens to each?",),
    ),
)


def _halfway(start: float) -> float:
    return math.log(_YEAST.capacity / start - 1) / _YEAST.growth


HEAD_START = Round(
    id="growth/head-start",
    model=Logistic,
    predict=Choice(
        id="growth/head-start/predict",
        prompt="Started with 9 units, the flask is half full after 7.8 hours. A brewer in a hurry "
        "starts with ten times as much. When is her flask half full?",
        options=(
            Option(
                "tenth",
                "After less than one hour",
                "Her flask does gain nearly ten times as much at first. But it must still multiply "
                "almost fourfold, and each cell buds no faster than before.",
            ),
            Option(
                "shifted",
                "After three or four hours",
                "She skips the hours that 9 units need to become 90, and nothing else. From there "
                "on it is the same curve, moved to the left.",
            ),
            Option(
                "same",
                "After seven or eight hours",
                "Crowding does not cancel her larger start. At 90 units, growth per head is still "
                "86% of its best. And the other flask must pass through 90 as well, so it meets "
                "just the same crowding, only later.",
            ),
        ),
        right="shifted",
    ),
    tasks=(
        Goal(
            id="growth/head-start/tenfold",
            prompt="Press **Pin**, then raise **Starting population** to 90.",
            met=lambda scene: 85 <= scene.start["population"] <= 95,
            why="Compare the two curves: their heights, their shapes, and the gap between them.",
            example={"population(0)": 90},
            hints=("You can also type 90 in the box beside the slider, and press Enter.",),
        ),
        Number(
            id="growth/head-start/saved",
            prompt="The pinned flask was half full after 7.8 hours. How many hours sooner is the "
            "new flask half full?",
            compute=lambda: _halfway(9) - _halfway(90),
            unit="hours",
            within=0.12,
            why="Ten times the yeast saves her only a little more than half of the wait.",
            mistakes=(
                Mistake(
                    lambda: _halfway(90),
                    "That is the hour at which her flask is half full. How much earlier is it than "
                    "the pinned flask's?",
                ),
                Mistake(
                    lambda: 0.9 * _halfway(9),
                    "That would be right if ten times the yeast needed a tenth of the time. Read "
                    "her halfway hour from the sentence.",
                ),
            ),
            hints=("The sentence gives the new halfway hour. Take it away from 7.8.",),
        ),
    ),
    explain=Text(
        id="growth/head-start/explain",
        prompt="Now think of the opposite case. You remove 90% of a weed that is still rare and "
        "spreading. What does that change about its future, and what stays the same?",
        ours="It only delays the weed. The weed must multiply by ten to get back to where it was, "
        "which takes a little over three doublings. It then follows the same curve to the same "
        "capacity. Lasting control has to lower its growth rate or its carrying capacity.",
        hints=("Did the starting population change where the curve ended?",),
    ),
)

CHALLENGE = Round(
    id="growth/challenge",
    model=Logistic,
    tasks=(
        Goal(
            id="growth/challenge/impostor",
            prompt="Choose a carrying capacity of 400 or less, which is far too low. Can you still "
            "get the typical miss under 5 units for the first five hours? Then make the run "
            "longer, to see this model fail.",
            met=lambda scene: scene.values["capacity"] <= 400 and _miss(scene, until=5) < 5,
            why="Five hours of data can hardly tell this flask from the real one, or from one with "
            "no limit at all.",
            example={"growth": 0.56, "capacity": 400},
            mistakes=(
                Mistake(
                    {"duration": 18, "capacity": 200},
                    _LATER_DOTS,
                    when=lambda scene: _too_long(scene, 5),
                ),
            ),
            hints=("A lower capacity lowers the curve. Which other slider would raise it again?",),
        ),
    ),
    explain=Text(
        id="growth/challenge/explain",
        prompt="An invasive mussel is spreading through a lake, and its numbers are still "
        "climbing faster every year. You are asked how many there will be in the end. What do you "
        "say, and what would you want to measure?",
        ours="The counts give its growth rate, but say almost nothing about its capacity until "
        "growth per head has clearly begun to fall. It is better to estimate the limit another "
        "way: from the food or the space in this lake, or from lakes that were invaded long ago.",
    ),
)

ROUNDS = (UNCHECKED, CROWDED, FASTEST, HEAD_START, CHALLENGE)
