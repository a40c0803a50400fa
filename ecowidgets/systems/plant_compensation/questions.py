"""The questions of lesson 8."""

from ecowidgets.systems.plant_compensation.grown import best, mature, tree_of
from ecowidgets.systems.plant_compensation.model import TreeCompensation
from ecowidgets.teaching.questions import Choice, Goal, Mistake, Number, Option, Sketch, Text
from ecowidgets.teaching.rounds import Round
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.scene import Scene

_UNHARMED = TreeCompensation(defoliation=0)


def _growth(scene: Scene) -> float:
    return float(mature(tree_of(scene))["growth"])


def _at_its_best(scene: Scene) -> bool:
    return _growth(scene) > 0.995 * best(tree_of(scene))[1]


LEAVES = Round(
    id="compensation/leaves",
    model=TreeCompensation,
    predict=Sketch(
        id="compensation/leaves/predict",
        prompt="There are no insects yet. Sketch how fast the tree grows in the long run, as its "
        "share to leaves goes from 0 (no leaves) to 0.6 (no roots, since wood takes the rest).",
        x=Axis("Share to leaves", limits=(0, 0.6)),
        y=Axis("Growth (kg/m² a year)", limits=(0, 3)),
        curve=lambda share: float(
            _UNHARMED.replace(foliage_allocation=share).equilibrium()["growth"]
        ),
        why="Growth is zero at both ends, since a tree needs both leaves and roots. In between is "
        "a hump, with its top well to the left, at a share of only 0.15.",
        mistakes=(
            Mistake(
                lambda share: 4.5 * share,
                "You drew more growth for every extra leaf. But a larger share to leaves means a "
                "smaller share to roots.",
            ),
            Mistake(
                lambda share: 2.6 * share / (0.07 + share),
                "Shade alone would make growth level off. But the tree also runs out of roots.",
            ),
            Mistake(
                lambda share: 2.7 - 4.5 * share,
                "You drew the most growth with no leaves. But only leaves take in carbon.",
            ),
        ),
    ),
    tasks=(
        Goal(
            id="compensation/leaves/best",
            prompt="Drag **Share to leaves** from end to end, to trace the curve. Stop where the "
            "tree grows fastest.",
            met=_at_its_best,
            why="The fastest tree sends three times as much to its roots as to its leaves. We "
            "call its share to leaves the **best share**.",
            example={"foliage_allocation": 0.15},
            mistakes=(
                Mistake(
                    {"foliage_allocation": 0.45},
                    "This crown is large, but the task is the fastest growth: the highest dot.",
                    when=lambda scene: mature(tree_of(scene))["foliage_carbon"] > 3,
                ),
            ),
        ),
        Goal(
            id="compensation/leaves/crown",
            prompt="Now grow the largest crown that you can: more than 3.15 kg of leaves. Read "
            "their weight in the picture.",
            met=lambda scene: mature(tree_of(scene))["foliage_carbon"] > 3.15,
            why="This tree has over twice the leaves of the fastest tree, and grows more slowly.",
            example={"foliage_allocation": 0.45},
            mistakes=(
                Mistake(
                    {"foliage_allocation": 0.59},
                    "The leaves now get a large share of very little growth, so the crown is "
                    "small. Try a smaller share.",
                    when=lambda scene: tree_of(scene).foliage_allocation > 0.565,
                ),
            ),
        ),
    ),
    explain=Text(
        id="compensation/leaves/explain",
        prompt="Only leaves take in carbon. Why does the tree with the most leaves not grow the "
        "fastest?",
        ours="For two reasons. Extra leaves mostly shade the ones below, and catch little new "
        "light. Also, growth that goes to leaves cannot go to roots. Fewer roots take up less "
        "nitrogen, and more leaves must share it. So most leaves in the big crown are in the "
        "shade, and all of them lack nitrogen.",
        hints=(
            "Compare the two trees: the light caught, the roots, and the colour of the leaves.",
        ),
    ),
)

INSECTS = Round(
    id="compensation/insects",
    model=TreeCompensation,
    predict=Choice(
        id="compensation/insects/predict",
        prompt="Insects have arrived, and this tree's growth has fallen from 2.31 to 0.38 kg a "
        "year. It still sends 0.15 of its growth to its leaves. What should it do?",
        options=(
            Option(
                "roots",
                "Send less to leaves, because they only get eaten",
                "Each leaf now lasts a shorter time, but leaves are the tree's only source of "
                "carbon. With even fewer, it dies.",
            ),
            Option(
                "stay",
                "Change nothing, because the soil and the sun are the same",
                "They are the same, but the crown is now thin. Before, the tree was short of "
                "nitrogen. Now it catches too little light.",
            ),
            Option(
                "leaves",
                "Send more to leaves, because they are what it lacks",
                "At a share of 0.37 it grows by 1.33, which is 3.5 times as fast. That recovery "
                "is called **compensation**.",
            ),
        ),
        right="leaves",
    ),
    tasks=(
        Goal(
            id="compensation/insects/best",
            prompt="Find the best **Share to leaves** for this tree.",
            met=_at_its_best,
            why="Growth has risen from 0.38 to 1.33 kg a year. Without insects it was 2.31, so "
            "the tree has won back about half of what it lost.",
            example={"foliage_allocation": 0.37},
            mistakes=(
                Mistake(
                    {"foliage_allocation": 0.5},
                    "You have passed the top. This tree is short of roots.",
                    when=lambda scene: tree_of(scene).foliage_allocation >= 0.45,
                ),
            ),
        ),
        Goal(
            id="compensation/insects/dead",
            prompt="Find a share to leaves, below 0.15, at which these insects kill the tree.",
            met=lambda scene: not _growth(scene) and tree_of(scene).foliage_allocation < 0.15,
            why="The insects eat the leaves faster than the tree replaces them. With its old "
            "share, the tree was close to dying.",
            example={"foliage_allocation": 0.1},
            mistakes=(
                Mistake(
                    {"foliage_allocation": 0.59},
                    "This tree dies for lack of roots. Find one that dies for lack of leaves.",
                    when=lambda scene: (
                        not _growth(scene) and tree_of(scene).foliage_allocation > 0.4
                    ),
                ),
            ),
        ),
    ),
    explain=Text(
        id="compensation/insects/explain",
        prompt="A team plans how many insects to release. It assumes that the tree will not change "
        "its share to leaves. Will the team release too many insects or too few? Why?",
        ours="It will release too few. A thin crown hardly shades itself, so each new leaf "
        "catches a lot of light. The few leaves already have plenty of nitrogen, so the tree can "
        "manage with fewer roots. Moving growth from roots to leaves therefore undoes much of the "
        "damage. It does not undo all of it: even the best tree grows more slowly with insects "
        "than without.",
    ),
)

SOIL = Round(
    id="compensation/soil",
    model=TreeCompensation,
    predict=Choice(
        id="compensation/soil/predict",
        prompt="There are only a few insects, at a defoliation of 0.25. Suppose that the soil gets "
        "much more nitrogen. To grow fastest, which way should the tree shift its growth?",
        options=(
            Option(
                "roots",
                "Towards roots, because it soon has enough leaves",
                "In this model the best share to leaves falls from 0.24 to 0.18.",
            ),
            Option(
                "leaves",
                "Towards leaves, because fewer roots will do",
                "Many people expect this. But with few insects, the crown already catches nearly "
                "all the light. Extra leaves would add little.",
            ),
            Option(
                "same",
                "Not at all, because the whole tree just gets bigger",
                "It does get bigger. But the sunlight on a square metre stays the same, so extra "
                "leaves catch almost no extra light.",
            ),
        ),
        right="roots",
    ),
    covered=("allocation",),  # it draws the answers to the two rounds just above it
    tasks=(
        Goal(
            id="compensation/soil/rich",
            prompt="Drag **Soil nitrogen** to the top of its range. Watch the blue diamond.",
            met=lambda scene: tree_of(scene).nutrient_input >= 1e-5,
            why="The diamond moves up and to the left. So with few insects, richer soil makes the "
            "best share to leaves smaller, and the roots get more.",
            example={"soil_nitrogen": 15.0},
        ),
        Goal(
            id="compensation/soil/flip",
            prompt="Stay on rich soil, raise **Defoliation** to 2.5, and see where the diamond is. "
            "Then lower **Soil nitrogen** until the diamond is at a share to leaves below 0.4.",
            met=lambda scene: tree_of(scene).defoliation >= 2.5 and best(tree_of(scene))[0] < 0.4,
            why="The diamond moved left as the soil got poorer. So with many insects, richer soil "
            "makes the best share to leaves larger. This is the opposite of the first result.",
            example={"defoliation": 2.5, "soil_nitrogen": 1.0},
            mistakes=(
                Mistake(
                    {"defoliation": 2.5, "soil_nitrogen": 0.5},
                    "No share to leaves keeps the tree alive here, so there is no diamond. It "
                    "needs a little more nitrogen, or fewer insects.",
                    when=lambda scene: not best(tree_of(scene))[1],
                ),
            ),
        ),
    ),
    explain=Text(
        id="compensation/soil/explain",
        prompt="Why does rich soil favour roots when insects are few, and leaves when they are "
        "many?",
        ours="The tree should send its growth to whichever part adds the most new growth. With "
        "few insects, rich soil builds a crown so dense that it already catches nearly all the "
        "light. More roots still help, because more nitrogen makes each leaf work better. With "
        "many insects, the crown is thin, and rich soil gives its few leaves plenty of nitrogen. "
        "Then another leaf adds more growth than another root does.",
        hints=(
            "On rich soil, read **Light caught** with few insects and with many. Which crown "
            "could catch more?",
        ),
    ),
)

TRIAL = Round(
    id="compensation/trial",
    model=TreeCompensation,
    predict=Choice(
        id="compensation/trial/predict",
        prompt="The defoliation of this grown tree rises from 0.25 to 1.25. In the long run, its "
        "growth will fall. How much of that fall happens in the first ten years?",
        options=(
            Option(
                "all",
                "Nearly all, because leaves and roots are replaced within a few years",
                "Leaves and roots do change quickly, and that gives the first drop. But growth "
                "then goes on falling slowly, for much longer.",
            ),
            Option(
                "half",
                "About half, because the tree is still using what it stored earlier",
                "Growth falls from 2.13 to 1.65 in ten years, and ends at 1.1.",
            ),
            Option(
                "over",
                "More than all, because growth rises again later",
                "It could recover by changing its share to leaves. But this tree keeps the same "
                "share.",
            ),
        ),
        right="half",
    ),
    tasks=(
        Number(
            id="compensation/trial/ten",
            prompt="Set **Defoliation** to 1.25. What is the growth after ten years?",
            compute=lambda: after_insects(10),
            within=0.02,
            why="Growth first rises a little, because the remaining leaves get more nitrogen each. "
            "By ten years the curve looks almost level. But it is still far above the dashed line, "
            "which shows the growth in the long run.",
            mistakes=(
                Mistake(
                    lambda: mature(TreeCompensation(defoliation=1.25))["growth"],
                    "That is where the growth ends, on the dashed line. Read the solid curve.",
                ),
                Mistake(
                    lambda: mature(TreeCompensation())["growth"],
                    "That is the growth before the insects increased. Raise **Defoliation** first.",
                ),
                Mistake(
                    lambda: mature(TreeCompensation())["growth"] - after_insects(10),
                    "That is the growth that was lost. Give the growth that is left.",
                ),
            ),
        ),
        Goal(
            id="compensation/trial/wait",
            prompt="Raise **Length of the run** until the growth falls to 1.15 or less. That is "
            "within 5% of the dashed line.",
            met=lambda scene: (
                tree_of(scene).defoliation >= 1.2
                and 0 < scene.run["growth"][-1] < 1.05 * _growth(scene)
            ),
            why="In this model it takes centuries.",
            example={"defoliation": 1.25, "duration": 400.0},
            mistakes=(
                Mistake(
                    {"duration": 400.0},
                    "Set **Defoliation** to 1.25 first, so that there is a loss of growth to wait "
                    "for.",
                    when=lambda scene: (
                        tree_of(scene).defoliation < 1.2 and scene.settings["duration"] > 10
                    ),
                ),
                Mistake(
                    {"defoliation": 4.0},
                    "So many insects kill this tree. Set **Defoliation** to 1.25.",
                    when=lambda scene: not _growth(scene),
                ),
            ),
        ),
    ),
    explain=Text(
        id="compensation/trial/explain",
        prompt="What store could be keeping the tree's growth high for so long? What does that "
        "mean for a field trial?",
        ours="Nitrogen. The tree stored it while it was large. As the crown and roots shrink, and "
        "as old wood rots, that nitrogen returns to the soil and fertilizes the smaller tree. It "
        "takes a very long time to wash away. A short trial catches the quick response of the "
        "leaves and misses this slow one, so here the insects seem to do less harm than they "
        "finally will. A real tree may change sooner, because the model's tree has too much wood.",
        hints=(
            "Play a long run, and watch **Nitrogen stored** in the picture. Nearly all the "
            "nitrogen in dead leaves, roots and wood goes back into the soil.",
        ),
    ),
)

CHALLENGE = Round(
    id="compensation/challenge",
    model=TreeCompensation,
    tasks=(
        Goal(
            id="compensation/challenge/kill",
            prompt="**Help the insects.** Make sure that no share to leaves can save the tree.",
            met=lambda scene: not best(tree_of(scene))[1],
            why="On the usual soil, that takes a defoliation above 3.05. Each year, the insects "
            "must eat three times as many leaves as the tree holds. This number depends on the "
            "values that we estimated.",
            example={"defoliation": 3.1},
            mistakes=(
                Mistake(
                    {"defoliation": 2.8},
                    "This tree is dead, but one with another share to leaves would live. The blue "
                    "diamond shows which.",
                    when=lambda scene: not _growth(scene) and best(tree_of(scene))[1] > 0,
                ),
            ),
        ),
        Goal(
            id="compensation/challenge/thrive",
            prompt="**Now help the tree.** With defoliation at 4, make it grow by more than "
            "2.31 kg a year. That is the fastest growth on the usual soil with no insects.",
            met=lambda scene: (
                tree_of(scene).defoliation >= 4 and _growth(scene) > best(_UNHARMED)[1]
            ),
            why="Rich soil and a larger share to leaves have made up for the insects. They still "
            "do harm: without them, a tree on the richest soil would reach 5.5.",
            example={"defoliation": 4.0, "soil_nitrogen": 15.0, "foliage_allocation": 0.48},
            hints=("You will need both of the other sliders.",),
            mistakes=(
                Mistake(
                    {"defoliation": 1.0, "soil_nitrogen": 15.0},
                    "That is fast enough, but the tree must do it with defoliation at 4.",
                    when=lambda scene: (
                        tree_of(scene).defoliation < 4 and _growth(scene) > best(_UNHARMED)[1]
                    ),
                ),
            ),
        ),
    ),
    explain=Text(
        id="compensation/challenge/explain",
        prompt="Suppose that fertilizer from farms drains into a swamp. What does the model "
        "suggest for biocontrol there? How far would you trust it?",
        ours="Insects should do least harm on the richest soil, so keeping the fertilizer out "
        "should make them more effective. Trust that pattern more than any number. We had to "
        "estimate two of the model's values, and the model assumes that nitrogen is the nutrient "
        "in short supply.",
    ),
)


def after_insects(years: float) -> float:
    """The growth of a grown tree, this long after its defoliation rose to 1.25."""
    tree = TreeCompensation()
    grown = {name: mature(tree)[name] for name in tree.states}
    return float(tree.replace(defoliation=1.25).simulate(years, initial=grown)["growth"][-1])


ROUNDS = (LEAVES, INSECTS, SOIL, TRIAL, CHALLENGE)
