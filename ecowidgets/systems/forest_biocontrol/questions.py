"""The questions of lesson 9."""

from ecowidgets.systems.forest_biocontrol.explorer import share_left
from ecowidgets.systems.forest_biocontrol.model import ForestGap
from ecowidgets.systems.forest_biocontrol.paper import MELALEUCA, area
from ecowidgets.systems.forest_biocontrol.plots import forest_of
from ecowidgets.systems.forest_biocontrol.species import SURVIVAL
from ecowidgets.teaching.questions import Choice, Goal, Mistake, Number, Option, Text
from ecowidgets.teaching.rounds import Round
from ecowidgets.ui.scene import Scene


def _peak(scene: Scene) -> float:
    return float(scene.run["basal_area"][..., MELALEUCA].mean(axis=1).max())


def _cuts(scene: Scene) -> tuple[float, float]:
    return forest_of(scene).growth_reduction, forest_of(scene).recruitment_reduction


def _pure_stand(year: int, release: int | None = None) -> float:
    return float(area(ForestGap(site="pure", biocontrol_year=release))[year, MELALEUCA])


THICKET = Round(
    id="forest/thicket",
    model=ForestGap,
    predict=Choice(
        id="forest/thicket/predict",
        prompt="After 40 years this stand is gaining both stems and basal area. What will the "
        "next 80 years bring?",
        options=(
            Option(
                "both",
                "More stems and more basal area, because seeds keep arriving",
                "Seeds do keep arriving. But saplings need light, and the growing trees shade the "
                "floor.",
            ),
            Option(
                "thinning",
                "Fewer stems and more basal area, because large trees shade small ones",
                "The number of stems peaks after about half a century, and basal area at least 40 "
                "years later. Large trees shade small ones until they die. This is called "
                "**self-thinning**.",
            ),
            Option(
                "level",
                "Both level off together, because the plot has a carrying capacity",
                "That is true of yeast, whose cells are all the same size. But one tree can grow "
                "until it takes the place of hundreds.",
            ),
        ),
        right="thinning",
    ),
    tasks=(
        Goal(
            id="forest/thicket/wait",
            prompt="Raise **Length of the run** until both curves have passed their peaks. Press "
            "**Play** to watch the stand grow.",
            met=lambda scene: scene.settings["duration"] >= 150,
            why="For decades the number of stems falls while the basal area still rises. Someone "
            "who only counted stems would think that melaleuca was losing.",
            example={"duration": 200},
            mistakes=(
                Mistake(
                    {"duration": 100},
                    "The stems have passed their peak. Go on until basal area clearly falls too.",
                    when=lambda scene: 70 <= scene.settings["duration"] < 150,
                ),
            ),
        ),
        Goal(
            id="forest/thicket/again",
            prompt="Go on to 600 years. Does the stand settle down?",
            met=lambda scene: scene.settings["duration"] >= 600,
            why="No, it rises and falls. The first trees are all about the same age. As they die, "
            "light reaches the floor again, and many new saplings grow up.",
            example={"duration": 600},
        ),
    ),
    explain=Text(
        id="forest/thicket/explain",
        prompt="You are asked to monitor an invasion. Would you count stems, or measure basal "
        "area? What would each miss?",
        ours="Basal area says how much of the forest is melaleuca, and so how much shade it casts "
        "on the natives. Stems are mostly saplings, so they give the earlier warning: here there "
        "are hundreds while the basal area is still almost zero. A fall in stems can mean that "
        "control is working, or that the trees are growing large. So you need both.",
    ),
)

RELEASE = Round(
    id="forest/release",
    model=ForestGap,
    predict=Choice(
        id="forest/release/predict",
        prompt="Release the insects on a full-grown stand, near the peak of the curve. They slow "
        "its growth and halve its saplings, but they kill no tree directly. What happens to its "
        "basal area?",
        options=(
            Option(
                "frozen",
                "It stays about the same, because the trees stop growing but live on",
                "The large trees do live as long as they would have without insects. But some die "
                "each year, and no young trees replace them.",
            ),
            Option(
                "half",
                "It settles at about half, because half the saplings still arrive",
                "The saplings arrive, but they now grow too slowly to replace the trees that die.",
            ),
            Option(
                "fast",
                "It collapses within a decade, because the trees are starved",
                "Most of the basal area is still there after a decade. A large tree in the sun "
                "still grows fast enough not to be stressed.",
            ),
            Option(
                "slow",
                "It falls slowly for a century or two, because dead trees are not replaced",
                "About 2% of the adults die each year, as they always did. That halves their "
                "number every 35 years. The survivors still thicken, so basal area falls a little "
                "more slowly.",
            ),
        ),
        right="slow",
    ),
    covered=("sentence",),  # it states the answer to the round just above it
    tasks=(
        Goal(
            id="forest/release/go",
            prompt="Set **Insects released after year** to any year from 100 to 160, when the "
            "stand is near its peak. Then press **Play**, and compare the two forests. They are "
            "the same until the insects arrive.",
            met=lambda scene: 100 <= (forest_of(scene).biocontrol_year or 0) <= 160,
            why="Large trees die by chance in both forests. Watch the gaps that they leave. With "
            "insects, saplings turn white (stressed) and die even in bright light, so no young "
            "trees fill the gaps.",
            example={"biocontrol_year": 130},
            mistakes=(
                Mistake(
                    {"biocontrol_year": 300},
                    "By then the stand has thinned by itself. Release them near its peak.",
                    when=lambda scene: (forest_of(scene).biocontrol_year or 0) > 160,
                ),
            ),
        ),
        Number(
            id="forest/release/century",
            prompt="Now release the insects after exactly year 130. What basal area is left a "
            "century later, with insects? Read the mean of all the plots from the graph, or from "
            "the sentence under it.",
            compute=lambda: _pure_stand(230, release=130),
            unit="cm²/m²",
            why="That is about a fifth of what there was at the release. The insects work, but "
            "they take longer than a human lifetime.",
            mistakes=(
                Mistake(
                    lambda: _pure_stand(230),
                    "That is the stand without insects, on the dashed curve. Read the solid one.",
                ),
                Mistake(
                    lambda: _pure_stand(130),
                    "That is the basal area at the release. Read it a century later.",
                ),
                Mistake(
                    lambda: _pure_stand(130) * SURVIVAL[MELALEUCA] ** 100,
                    "That counts the deaths alone. The trees that survive also thicken.",
                ),
            ),
        ),
    ),
    explain=Text(
        id="forest/release/explain",
        prompt="How can insects that only slow growth get rid of a forest? What decides how long "
        "it takes?",
        ours="The old trees die at their usual rate, and a stand lasts only if young ones take "
        "their places. With insects, saplings grow so slowly that they are stressed and die, so "
        "the gaps stay empty. The lifespan of the old trees decides how long it takes. This still "
        "happens when any one constant of our fit is 20% higher or lower. We are less sure how "
        "large the cut must be, because we have no measurement of how fast real saplings grow.",
        hints=(
            "Look again at the rule for death. Which trees in the picture are white, which "
            "means stressed?",
        ),
    ),
)

LEVERS = Round(
    id="forest/levers",
    model=ForestGap,
    predict=Choice(
        id="forest/levers/predict",
        prompt="You may import only one insect. A seed eater would halve the saplings. A leaf "
        "eater would halve the growth. Which leaves less melaleuca?",
        options=(
            Option(
                "growth",
                "The leaf eater, because saplings that grow slowly die young",
                "It leaves less than half of the basal area, and the seed eater leaves more than "
                "three quarters. The exact shares depend on our fit.",
            ),
            Option(
                "saplings",
                "The seed eater, because every tree starts as a seed",
                "Every tree does start as a seed. But nearly every sapling would have died "
                "anyway, without becoming a large tree.",
            ),
            Option(
                "equal",
                "Both leave the same, because each takes away half",
                "That might be true if the trees did not compete. But with fewer neighbours, each "
                "sapling gets more light.",
            ),
        ),
        right="growth",
    ),
    tasks=(
        Goal(
            id="forest/levers/saplings",
            prompt="Try the seed eater alone: set **Cut in saplings** to 0.5. Read the percentage "
            "in the sentence under the graph.",
            met=lambda scene: _cuts(scene)[0] == 0 and _cuts(scene)[1] >= 0.5,
            why="With half of the saplings gone, the stand is only a little smaller.",
            example={"recruitment_reduction": 0.5},
            mistakes=(
                Mistake(
                    {"growth_reduction": 0.2, "recruitment_reduction": 0.5},
                    "That is both insects at once. Put **Cut in growth** back to 0.",
                    when=lambda scene: all(_cuts(scene)),
                ),
            ),
        ),
        Goal(
            id="forest/levers/growth",
            prompt="Now try the leaf eater alone. Put **Cut in saplings** back to 0. Raise **Cut "
            "in growth** until the percentage under the graph is less than 20%.",
            met=lambda scene: _cuts(scene)[1] == 0 and share_left(scene) < 0.2,
            why="A cut in growth alone can control melaleuca. Set it to 0.5 to compare it with "
            "the seed eater. These percentages depend on our fit, so a real forest may need a "
            "different cut.",
            example={"recruitment_reduction": 0.0, "growth_reduction": 0.8},
            mistakes=(
                Mistake(
                    {"recruitment_reduction": 0.5, "growth_reduction": 0.5},
                    "The seed eater is still at work. Put **Cut in saplings** back to 0.",
                    when=lambda scene: all(_cuts(scene)),
                ),
            ),
        ),
    ),
    explain=Text(
        id="forest/levers/explain",
        prompt="Why does losing half its saplings hardly matter to melaleuca?",
        ours="A plot has room for a few large trees, and hundreds of saplings compete to become "
        "one of them. Remove half, and the others fill the places. Losing saplings matters only "
        "when too few are left to do that. Slow growth is different, because it harms every "
        "sapling. The leaf eater still leaves less melaleuca when any one constant of our fit is "
        "20% higher or lower.",
        hints=("In the first round, what became of most of the stems?",),
    ),
)

LUCK = Round(
    id="forest/luck",
    model=ForestGap,
    predict=Choice(
        id="forest/luck/predict",
        prompt="In this plot, melaleuca reaches a basal area of 38 cm²/m². Suppose that we grow "
        "ten more plots, with the same soil, weather and rules. How will their highest basal "
        "areas compare?",
        options=(
            Option(
                "close",
                "Nearly the same, because chance averages out over hundreds of stems",
                "There are many stems, but most of the basal area is in a few large trees. Chance "
                "decides how long those few live.",
            ),
            Option(
                "wide",
                "Some twice as high as others, because a few deaths matter so much",
                "The next ten random seeds give highest basal areas from 9 to 45 cm²/m². These "
                "numbers depend on our fit, but plots differ widely in every fit that we tried.",
            ),
            Option(
                "same",
                "Exactly the same, because the rules are the same",
                "The rules give each tree's chance of dying. They do not say which one will.",
            ),
        ),
        right="wide",
    ),
    tasks=(
        Goal(
            id="forest/luck/low",
            prompt="Each **Random seed** grows a different plot. Try them one by one, until you "
            "find a plot in which melaleuca's basal area never reaches 15 cm²/m².",
            met=lambda scene: forest_of(scene).replicates == 1 and _peak(scene) < 15,
            why="Someone who studied only this plot would think the invader much weaker than it "
            "usually is.",
            example={"seed": 3},
            mistakes=(
                Mistake(
                    {"replicates": 5},
                    "The curve is now a mean of several plots. For this task, keep **Plots** at 1.",
                    when=lambda scene: forest_of(scene).replicates > 1,
                ),
            ),
        ),
        Goal(
            id="forest/luck/many",
            prompt="Now raise **Plots** to 50 or more, and try a few random seeds again. How much "
            "does melaleuca's curve change now?",
            met=lambda scene: forest_of(scene).replicates >= 50,
            why="The mean changes far less from one random seed to the next. The band shows that "
            "single plots differ as much as before.",
            example={"replicates": 50},
        ),
    ),
    explain=Text(
        id="forest/luck/explain",
        prompt="One plot got insects, and has less melaleuca than a neighbour without them. What "
        "can you conclude? What does the model let us do that a field worker cannot?",
        ours="You can conclude very little, because one plot can have twice as much melaleuca as "
        "another by chance alone. You need many plots of each kind. In the model we can also grow "
        "the *same* plot twice, with the same chance events until the insects arrive.",
    ),
)

CHALLENGE = Round(
    id="forest/challenge",
    model=ForestGap,
    tasks=(
        Goal(
            id="forest/challenge/budget",
            prompt="Your two cuts may add up to 0.6 at most. Choose them so that melaleuca has "
            "less than 20% of its basal area without insects. The sentence under the graph gives "
            "the percentage.",
            met=lambda scene: sum(_cuts(scene)) <= 0.605 and share_left(scene) < 0.2,
            why="You remove the most melaleuca by putting the whole cut on growth. Press "
            "**Play**, and watch the natives come back.",
            example={"growth_reduction": 0.6},
            mistakes=(
                Mistake(
                    {"growth_reduction": 0.83},
                    "Your two cuts add up to more than is allowed. Lower one of them.",
                    when=lambda scene: sum(_cuts(scene)) > 0.605,
                ),
                Mistake(
                    {"growth_reduction": 0.3, "recruitment_reduction": 0.3},
                    "One of the two cuts harms melaleuca more than the other. Which was it in the "
                    "third round?",
                    when=lambda scene: _cuts(scene)[1] >= 0.2 and share_left(scene) >= 0.2,
                ),
            ),
        ),
        Goal(
            id="forest/challenge/seeds",
            prompt="Now forget the limit. Set **Cut in growth** to 0, and **Cut in saplings** to "
            "1, which stops every new sapling. Is that enough?",
            met=lambda scene: _cuts(scene) == (0, 1),
            why="No. No new saplings arrive, but the percentage under the graph is still more "
            "than 20%.",
            example={"growth_reduction": 0.0, "recruitment_reduction": 1.0},
            mistakes=(
                Mistake(
                    {"recruitment_reduction": 1.0, "growth_reduction": 0.6},
                    "Growth is still being cut. Put **Cut in growth** back to 0.",
                    when=lambda scene: _cuts(scene)[0] > 0 and _cuts(scene)[1] == 1,
                ),
            ),
        ),
    ),
    explain=Text(
        id="forest/challenge/explain",
        prompt="Why does stopping *every* sapling work more slowly than cutting the growth?",
        ours="The saplings that were already there still grow up. The adults go on thickening "
        "too, which makes up for many of their deaths. So the stand dies out only when this last "
        "generation has died. A cut in growth slows both the saplings and the adults from the "
        "first year.",
        hints=("What happens to the young trees that were there on the day of the release?",),
    ),
)

ROUNDS = (THICKET, RELEASE, LEVERS, LUCK, CHALLENGE)
