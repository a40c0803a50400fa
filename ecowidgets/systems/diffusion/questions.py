"""The questions of lesson 2."""

import numpy as np

from ecowidgets.systems.diffusion.model import PatchDiffusion, PulsedDiffusion
from ecowidgets.systems.diffusion.paper import HARVEST_DAY, best_diffusion, best_transfer
from ecowidgets.systems.diffusion.plots import SUMMED, TOTAL
from ecowidgets.systems.diffusion.weighing import Weighing
from ecowidgets.teaching.questions import Choice, Goal, Mistake, Number, Option, Sketch, Text
from ecowidgets.teaching.rounds import Round
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import with_unit

_RING = Weighing(PatchDiffusion())


def _diffusion_axis() -> Axis:
    rate = PatchDiffusion.parameters["diffusion"]
    assert rate.slider
    return Axis.along(with_unit(rate.label, rate.unit), rate.slider)


def _gain(scene: Scene) -> float:
    """The total, as a multiple of the total without movement."""
    weighing = Weighing.of(scene)
    return weighing.total / weighing.unmoved.total


def _all_fast(scene: Scene) -> bool:
    return all(0.12 <= rate <= 0.25 for rate in scene.values["growth"])


def _ramp(rate: float) -> float:
    """From 0 with no movement to 1 with the fastest, straight on the sketch's axis."""
    return float(np.log10(max(rate, 1e-5)) + 5) / 7


def _no_transfer_is_best(scene: Scene) -> bool:
    unmoved = Weighing.of(scene).unmoved
    return unmoved.day is not None and best_transfer(unmoved.model, unmoved.day)[0] == 0


ADDING_UP = Round(
    id="diffusion/adding-up",
    model=PatchDiffusion,
    predict=Choice(
        id="diffusion/adding-up/predict",
        prompt="Kept apart, the five patches settle at 9.2 g in all. Now let a little duckweed "
        "drift between them. Once everything has settled again, what is the total?",
        options=(
            Option(
                "same",
                "Exactly 9.2 g, because moving plants makes no new ones",
                "True, the move itself adds nothing. But it leaves some patches below their "
                "capacity, and others above it. Those below then grow and those above die back, "
                "at very different speeds.",
            ),
            Option(
                "less",
                "Less than 9.2 g, because plants drift from good patches to poor ones",
                "They do, and some die there. But patch 5 quickly regrows what it loses, while "
                "the extra duckweed in patch 1 dies only slowly. Here the gain is larger than the "
                "loss.",
            ),
            Option(
                "more",
                "More than 9.2 g, because the rich patch regrows what it loses",
                "With no extra nutrient, the patches hold 11% more than the sum of their "
                "capacities. A carrying capacity is where a patch settles *on its own*. It is not "
                "a ceiling: plants that arrive can keep a patch above it.",
            ),
            Option(
                "never",
                "It never settles, because plants keep moving",
                "Plants do keep moving. But each patch reaches a level at which its gains equal "
                "its losses. Press **Play**: the plants keep drifting, and the weights stop "
                "changing.",
            ),
        ),
        right="more",
    ),
    tasks=(
        Goal(
            id="diffusion/adding-up/overfill",
            prompt="Raise **Diffusion rate** until patch 1 holds at least 1 g. That is five times "
            "its capacity of 0.2 g.",
            met=lambda scene: bool(Weighing.of(scene)["biomass"][0] >= 1),
            why="Now press **Play**. Duckweed drifts out of patch 5 into patch 1, and spreads "
            "beyond the dashed circle there. The darker part of a bar is this duckweed above "
            "capacity.",
            example={"diffusion": 0.02},
            hints=(
                "The number over each bar is the weight of its duckweed. You need 1 g in the "
                "first.",
            ),
        ),
        Number(
            id="diffusion/adding-up/total",
            prompt="Set the rate to 0.02. At equilibrium, what do the five patches hold in all?",
            compute=lambda: _RING.total_at(0.02),
            unit="g",
            within=0.01,
            why="Patch 1 has gained 0.89 g, while patch 5 has lost only 0.38 g.",
            mistakes=(
                Mistake(
                    lambda: _RING.unmoved.total,
                    "That is the sum of the capacities, which the patches hold when nothing "
                    "moves. Add up the bars, and not the lines across them.",
                ),
                Mistake(
                    lambda: np.maximum(_RING["biomass"] - _RING.model.capacity, 0).sum(),
                    "That is only the part above the capacities. Count all of the duckweed.",
                ),
                Mistake(
                    lambda: _RING["biomass"][0],
                    "That is patch 1 alone. Add up all five patches.",
                ),
            ),
            hints=(
                "Type 0.02 in the box beside the slider. Then read the sentence under the "
                "pictures.",
            ),
        ),
    ),
    explain=Text(
        id="diffusion/adding-up/explain",
        prompt="Every gram that arrives in one patch has left another. So how can the poor "
        "patches end up gaining more duckweed than the rich patch loses?",
        ours="The growth rate is also the speed at which a patch returns to its capacity, from "
        "below or from above. Patch 5 is 25 times as quick as patch 1. It regrows what it loses "
        "almost at once, so it stays nearly full. In patch 1 the extra duckweed dies slowly, so "
        "it piles up.",
        hints=(
            "Look at the growth rates, under the bars.",
            "How soon does patch 5 regrow a lost gram? How soon does an extra gram die in patch 1?",
        ),
    ),
)

HOW_MUCH = Round(
    id="diffusion/how-much",
    model=PatchDiffusion,
    predict=Sketch(
        id="diffusion/how-much/predict",
        prompt="Sketch the total at equilibrium, from no movement on the left to very fast "
        "movement on the right.",
        x=_diffusion_axis(),
        y=Axis(TOTAL, limits=(7, 12)),
        level=(SUMMED, _RING.unmoved.total),
        curve=_RING.total_at,
        why="The total peaks 17% above the sum of the capacities, at a rate near 0.1. With very "
        "fast movement it comes all the way back to 9.2 g.",
        mistakes=(
            Mistake(
                lambda rate: _RING.unmoved.total + 2.5 * _ramp(rate),
                "If a little movement helps, it seems that more should help more. But the gain "
                "needs patch 5 to regrow as fast as its plants leave.",
            ),
            Mistake(
                lambda rate: _RING.unmoved.total + 1.6 * rate / (rate + 0.01),
                "You saw the rise. But it does not last: fast movement takes plants out of patch "
                "5 faster than it can regrow them.",
            ),
            Mistake(
                lambda _rate: _RING.unmoved.total,
                "A move makes no new plants. But it changes where they grow and where they die "
                "back, and so it can change the total.",
            ),
        ),
        hints=(
            "You know two points already: 9.2 g with no movement, and 10.2 g at a rate of 0.02.",
            "If plants moved much faster than they grew, could patch 5 stay nearly full?",
        ),
    ),
    tasks=(
        Number(
            id="diffusion/how-much/peak",
            prompt="Drag **Diffusion rate** slowly across its whole range. Each rate that you try "
            "leaves a dot on the plot. What is the most that the five patches can hold?",
            compute=lambda: best_diffusion(PatchDiffusion())[1],
            unit="g",
            within=0.01,
            why="At that rate, plants leave a patch about as fast as the richer patches can "
            "regrow them.",
            mistakes=(
                Mistake(
                    lambda: _RING.total_at(0.02),
                    "That is the total at the last round's rate. Try rates on both sides of it.",
                ),
                Mistake(
                    lambda: _RING.total_at(100),
                    "That is the total at the ends of the slider. Look between them.",
                ),
                Mistake(
                    lambda: best_diffusion(PatchDiffusion())[0],
                    "That is a diffusion rate. Give the total at that rate, in grams.",
                ),
            ),
            hints=("Go back to the highest dot, and read the sentence.",),
        ),
        Goal(
            id="diffusion/how-much/level",
            prompt="Find a rate at which all five bars have the same height, to within 0.1 g.",
            met=lambda scene: bool(
                max(biomass := Weighing.of(scene)["biomass"]) - min(biomass) <= 0.1
            ),
            why="The plants are now so well mixed that the five patches act as one. The total has "
            "fallen back almost to the sum of the capacities.",
            example={"diffusion": 10},
            hints=("Movement evens out differences. Use more of it.",),
        ),
    ),
    explain=Text(
        id="diffusion/how-much/explain",
        prompt="A little movement raises the total. Why does a lot of movement lose that gain "
        "again? Use what happened to patch 5.",
        ours="The gain came from patch 5 staying nearly full while it supplied the others. When "
        "plants leave faster than it can regrow them, patch 5 falls to the same level as the "
        "others, 1.84 g. It has then lost as much as the other patches have gained.",
        hints=("Compare the bar of patch 5 at a rate of 0.02 and at a rate of 10.",),
    ),
)

BACKFIRE = Round(
    id="diffusion/backfire",
    model=PatchDiffusion,
    covered=("sweep",),  # it is the curve that the round above asks for
    predict=Choice(
        id="diffusion/backfire/predict",
        prompt="The patches hold 10.2 g. Keep the capacities and the movement, but let every "
        "patch grow as fast as patch 5. What happens to the total?",
        options=(
            Option(
                "rises",
                "It rises, because four patches now grow faster",
                "Those four patches are *above* their capacity, where the growth rate is the "
                "speed of dying back. With a higher rate, their extra duckweed just dies sooner.",
            ),
            Option(
                "below",
                "It falls below 9.2 g, because the extra plants now die back fast",
                "It falls to 9.04 g. Faster growth has *lowered* the total, and movement now does "
                "harm. The gain needed the poor patches to be the slow ones.",
            ),
            Option(
                "unchanged",
                "It stays at 10.2 g, because growth rates only set the speed",
                "That was true of one closed flask. Here movement pushes each patch away from its "
                "capacity all the time. A patch with a high growth rate returns quickly, so it "
                "stays closer to its capacity.",
            ),
            Option(
                "summed",
                "It falls to 9.2 g, because no patch has an advantage any more",
                "Nearly: the gain does vanish. But an extra gram crowds a poor patch a lot, while "
                "a missing gram frees only a small share of a rich patch. So the total ends a "
                "little lower still.",
            ),
        ),
        right="below",
    ),
    tasks=(
        Goal(
            id="diffusion/backfire/equal",
            prompt="Drag the round handles under the bars, until every patch has roughly the "
            "growth rate of patch 5.",
            met=lambda scene: _all_fast(scene) and _gain(scene) < 1,
            why="Look at the curve. Where it had its peak, it is now below the dashed line.",
            example={"growth": (0.16, 0.16, 0.16, 0.16, 0.17)},
            mistakes=(
                Mistake(
                    {"growth": (0.12, 0.12, 0.12, 0.12, 0.25)},
                    "Patch 5 is still well ahead of the others. Bring them closer together.",
                    when=lambda scene: _all_fast(scene) and _gain(scene) >= 1,
                ),
                Mistake(
                    {"growth": (0.05,) * 5},
                    "The rates are alike, but slow. Raise them all to the rate that patch 5 had.",
                    when=lambda scene: (
                        max(rates := scene.values["growth"]) < min(0.12, 1.5 * min(rates))
                    ),
                ),
            ),
            hints=("You can also type 0.17 in each of the five boxes above the bars.",),
        ),
        Goal(
            id="diffusion/backfire/lower",
            prompt="Now change the growth rates again, to get the total under 6 g.",
            met=lambda scene: Weighing.of(scene).total < 6,
            why="The capacities and the movement are the same, but the patches now hold less than "
            "two thirds of the sum of their capacities.",
            example={"growth": (0.16, 0.16, 0.16, 0.16, 0.005)},
            mistakes=(
                Mistake(
                    {"growth": (0.002, 0.002, 0.002, 0.002, 0.17)},
                    "That has raised the total. The poor patches are above their capacity, so a "
                    "lower growth rate makes their extra duckweed last longer.",
                    when=lambda scene: _gain(scene) > 1.2,
                ),
            ),
            hints=(
                "Which patch sends out the most duckweed?",
                "Make patch 5 slow to regrow, and leave its neighbours quick.",
            ),
        ),
    ),
    explain=Text(
        id="diffusion/backfire/explain",
        prompt="A corridor is a strip of land that lets animals move between two nature reserves. "
        "Write a rule for the manager: when will a corridor between a large population and a "
        "small one raise their total, and when will it lower it?",
        ours="If animals wander at random, the net flow is from the large population to the small. "
        "The total rises if the large one has the higher growth rate, because it quickly replaces "
        "the animals that leave. The total falls if the large one has the lower growth rate. So "
        "capacities alone cannot answer the question: the manager needs the growth rates too.",
        hints=("Compare the growth rates that you began with and those that you have just set.",),
    ),
)

HARVEST = Round(
    id="diffusion/harvest",
    model=PulsedDiffusion,
    predict=Choice(
        id="diffusion/harvest/predict",
        prompt="If you wait until day 100, the heaviest harvest comes from transferring a share of "
        "0.31. Which share is best if you must harvest on day 32?",
        options=(
            Option(
                "smaller",
                "A smaller one, because the rich patch still has room",
                "About 0.06, with the starting weight that we chose. While patch 5 still has "
                "room, a plant grows fastest there. Moving plants out raises the total only once "
                "patch 5 is getting full.",
            ),
            Option(
                "same",
                "The same, because the best share depends on the patches alone",
                "It depends on the patches *and* on how long you wait. Moving plants out of patch "
                "5 slows their growth at first. It raises the total only once that patch is "
                "crowded.",
            ),
            Option(
                "larger",
                "A larger one, because the poor patches must fill in time",
                "That would help if patch 5 were crowded. For most of those 32 days it is not: a "
                "plant left there multiplies far faster than one that is moved.",
            ),
        ),
        right="smaller",
    ),
    tasks=(
        Number(
            id="diffusion/harvest/best",
            prompt="Slide **Harvest day** back to 32, and watch the peak of the curve. Which share "
            "is best now?",
            compute=lambda: best_transfer(PulsedDiffusion(), HARVEST_DAY)[0],
            within=0.15,
            why="Look at the picture. On that day, patch 5 has not yet filled its dashed circle, "
            "so its plants still have room to grow.",
            mistakes=(
                Mistake(
                    lambda: best_transfer(PulsedDiffusion(), 100)[0],
                    "That is the best share for a late harvest. Move **Harvest day** first.",
                ),
                Mistake(
                    0,
                    "The curve rises a little before it falls. Look closely at its left end.",
                ),
            ),
            hints=("The label at the peak of the curve gives the best share.",),
        ),
        Goal(
            id="diffusion/harvest/too-soon",
            prompt="Find a harvest day on which it is best to transfer nothing at all.",
            met=_no_transfer_is_best,
            why="An experiment that ended on this day would conclude that movement only does harm.",
            example={"harvest_day": 20},
            mistakes=(
                Mistake(
                    {"transfer": 0.0},
                    "You are transferring nothing, but on this day another share would give "
                    "more. Change **Harvest day** until the curve is highest at its left end.",
                    when=lambda scene: (
                        scene.values.get("transfer") == 0 and not _no_transfer_is_best(scene)
                    ),
                ),
            ),
            hints=("The peak moved left as you harvested sooner. Keep going.",),
        ),
    ),
    explain=Text(
        id="diffusion/harvest/explain",
        prompt="Two laboratories run the same experiment. One reports that movement lowers the "
        "total, the other that it raises it. Neither has made a mistake. What would you ask them, "
        "and why?",
        ours="Ask when they harvested, and whether the total had stopped changing by then. Early "
        "on, movement takes plants from where they grow fastest, and lowers the total. Later the "
        "rich patch is nearly full. It regrows what is moved to the poor patches, so movement "
        "raises the total. The end of an experiment need not be an equilibrium.",
        hints=("Think of the two answers that you got from one and the same model.",),
    ),
)

CHALLENGE = Round(
    id="diffusion/challenge",
    model=PatchDiffusion,
    tasks=(
        Goal(
            id="diffusion/challenge/no-hump",
            prompt="Keep a diffusion rate of 10 or more. Change any capacities and growth rates "
            "that you like, until the sentence says that the patches hold at least 50% more than "
            "the sum of their capacities.",
            met=lambda scene: scene.values["diffusion"] >= 10 and _gain(scene) >= 1.5,
            why="So fast movement need not bring the total back to the sum of the capacities. In "
            "Zhang's patches it did only because each growth rate was in exact proportion to its "
            "capacity.",
            example={"growth": (0.005, 0.005, 0.005, 0.005, 0.5)},
            mistakes=(
                Mistake(
                    {"diffusion": 1.0, "growth": (0.005, 0.005, 0.005, 0.005, 0.5)},
                    "The total is high enough, but the movement is too slow. Raise **Diffusion "
                    "rate**, and see whether the gain lasts.",
                    when=lambda scene: scene.values["diffusion"] < 10 and _gain(scene) >= 1.5,
                ),
                Mistake(
                    {"capacity": (5.0,) * 5},
                    "Larger capacities hold more, but their sum has grown too. If all the "
                    "capacities are alike, movement has nothing to change.",
                    when=lambda scene: (
                        max(sizes := scene.values["capacity"]) < 1.2 * min(sizes) and min(sizes) > 2
                    ),
                ),
            ),
            hints=(
                "With fast movement, all patches hold the same amount. Which patch's capacity "
                "would you like that amount to be?",
                "That amount is pulled towards the capacity of the fastest patch. Give the patch "
                "with the largest capacity a high growth rate, and the others low ones.",
            ),
        ),
    ),
    explain=Text(
        id="diffusion/challenge/explain",
        prompt="Describe your design. What is the most that five patches could ever hold when "
        "movement is very fast? Could real patches come near it?",
        ours="Every patch holds the same amount. It is an average of the capacities, in which "
        "fast-growing patches count for more. If the patch with the largest capacity is far faster "
        "than the rest, all five fill nearly to *its* capacity, so the limit is five times that. "
        "It would need poor patches in which the extra plants hardly die at all, like seeds that "
        "rest in the soil.",
    ),
)

ROUNDS = (ADDING_UP, HOW_MUCH, BACKFIRE, HARVEST, CHALLENGE)
