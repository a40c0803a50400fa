"""The questions of lesson 3."""

from ecowidgets.systems.carrying_capacity.model import ResourcePatches
from ecowidgets.systems.carrying_capacity.paper import births
from ecowidgets.systems.carrying_capacity.rows import long_run, unmoved, wells_of
from ecowidgets.teaching.questions import Choice, Goal, Mistake, Number, Option, Text
from ecowidgets.teaching.rounds import Round
from ecowidgets.ui.scene import Scene


def _gain(scene: Scene) -> float:
    """What movement adds to the total, as a share."""
    row = wells_of(scene)
    return long_run(row).total / long_run(unmoved(row)).total - 1


def _over_even(scene: Scene) -> float:
    row = wells_of(scene)
    return long_run(row).total / long_run(unmoved(row).evenly_supplied()).total - 1


def _poor_level(scene: Scene) -> float:
    return float(long_run(wells_of(scene)).consumer[0])


def _poor_crowding(scene: Scene) -> float:
    """As a multiple of the rich wells' crowding."""
    poor, rich = wells_of(scene).crowding[:2]
    return float(poor / rich) if rich else 1.0


def _piles_up(scene: Scene) -> bool:
    """With movement or without: the picture shows both."""
    row = wells_of(scene)
    return any(long_run(each).pile_up.any() for each in (row, unmoved(row)))


def _rise_together(scene: Scene) -> bool:
    """Whether the well that holds more on its own also has more births per head."""
    (poor, rich), (slow, fast) = (each[:2] for each in births(wells_of(scene)))
    return bool((rich - poor) * (fast - slow) > 0)


SUPPLY = Round(
    id="capacity/supply",
    model=ResourcePatches,
    predict=Choice(
        id="capacity/supply/predict",
        prompt="A poor well settles at 0.447 units of yeast. Now double its food supply. Where "
        "will it settle?",
        options=(
            Option(
                "double",
                "At twice as much, because twice the food makes twice the births",
                "The births do double. But in a fuller well each cell is also more likely to die. "
                "So the deaths have doubled long before the yeast has.",
            ),
            Option(
                "less",
                "At less than twice as much, because crowding raises the deaths",
                "The yeast rises by 41%. There are then more cells, and each is more likely to "
                "die. Together, these two changes double the deaths, which again equal the births.",
            ),
            Option(
                "same",
                "At the same amount, because crowding sets the limit and not food",
                "Crowding sets the deaths, and food sets the births. The well settles where "
                "deaths equal births, so both matter.",
            ),
        ),
        right="less",
    ),
    tasks=(
        Goal(
            id="capacity/supply/double",
            prompt="Set **Supply in poor wells** to 0.04, and read the poor well's yeast. Then "
            "find the supply at which it holds twice as much yeast as it did at first.",
            met=lambda scene: 0.85 < _poor_level(scene) < 0.96,
            why="There are twice as many cells, and each is twice as likely to die. That makes "
            "four times the deaths. Replacing them takes four times the births, and so four times "
            "the supply.",
            example={"poor_supply": 0.08},
            mistakes=(
                Mistake(
                    {"poor_supply": 0.04},
                    "Twice the supply has not doubled the yeast. Keep raising the supply.",
                ),
                Mistake(
                    {"poor_supply": 0.2},
                    "A poor well now holds more than twice as much yeast. Lower the supply.",
                    when=lambda scene: _poor_level(scene) >= 0.96,
                ),
            ),
            hints=(
                "You are aiming for 0.894 units of yeast. The arrow keys move a slider one step.",
            ),
        ),
        Goal(
            id="capacity/supply/faster",
            prompt="Now try a kind of yeast that can breed faster. Raise **Fastest growth** to "
            "0.5 or more. Watch *Yeast* and *Food left* beside each well.",
            met=lambda scene: wells_of(scene).max_growth >= 0.5,
            why="Less food is left, but both wells settle at the same amount of yeast as before. "
            "The slow yeast was already eating the food as fast as it arrived.",
            example={"max_growth": 0.5},
        ),
    ),
    explain=Text(
        id="capacity/supply/explain",
        prompt="Why does the faster yeast not reach a larger population? What change would give a "
        "larger one?",
        ours="Every new cell is made from food, so the supply limits the births. The faster yeast "
        "leaves less food in the well, and with so little food it breeds no faster than the slow "
        "yeast did. To hold more yeast, a well needs a larger supply, a higher yield (more yeast "
        "from the same food), or fewer deaths. So a carrying capacity depends on both the habitat "
        "and the species.",
        hints=("What is each new cell made from? Did *Births a day* change?",),
    ),
)

MOVE = Round(
    id="capacity/move",
    model=ResourcePatches,
    predict=Choice(
        id="capacity/move/predict",
        prompt="Without movement, the patchy row holds 17.38 and the even row 21.13 units of "
        "yeast. Now let the yeast move, faster and faster. What is the most that the patchy row "
        "will hold?",
        options=(
            Option(
                "same",
                "17.38, because moving the yeast brings in no more food",
                "Movement brings in no food, but it does change the deaths. A cell that leaves a "
                "crowded well for an emptier one lives longer.",
            ),
            Option(
                "between",
                "Much less than 21.13, because moved cells starve in the poor wells",
                "Those cells do breed less. But they leave more food for the cells that stay in "
                "the rich wells. All the food is still eaten, so the row has as many births as "
                "before.",
            ),
            Option(
                "even",
                "21.13, because movement makes all wells equally crowded",
                "Fast movement spreads the yeast evenly, just as an even supply does. The two "
                "rows then have the same births and the same crowding, so they hold the same "
                "total.",
            ),
            Option(
                "more",
                "More than 21.13, because rich wells keep sending yeast to poor ones",
                "Rich wells do send yeast to poor ones. But new yeast is made from food, and the "
                "patchy row gets no more food than the even row.",
            ),
        ),
        right="even",
    ),
    tasks=(
        Goal(
            id="capacity/move/gain",
            prompt="Raise **Diffusion rate** until movement adds at least 10% to the patchy row. "
            "Press **Play** to watch the yeast spread.",
            met=lambda scene: _gain(scene) >= 0.1,
            why="Movement raises the patchy row's total. It does nothing for the even row, whose "
            "wells are all alike.",
            example={"diffusion": 0.001},
        ),
        Goal(
            id="capacity/move/beat",
            prompt="Can the patchy row hold more than the even row? Try a rate of 10 or more, and "
            "compare their totals.",
            met=lambda scene: wells_of(scene).diffusion >= 10,
            why="The patchy row reaches the same total as the even row, but never more.",
            example={"diffusion": 10.0},
        ),
    ),
    explain=Text(
        id="capacity/move/explain",
        prompt="All four rows get the same total food, so they have the same births each day. Why "
        "does the patchy row without movement hold less yeast?",
        ours="Most of its yeast is in the rich wells, where cells are crowded and die young. With "
        "the same births and shorter lives, fewer cells are alive at any time. When the yeast is "
        "spread evenly, the average life is as long as it can be. You can spread the yeast by "
        "sharing the food equally, or by moving the cells.",
        hints=(
            "Set **Diffusion rate** back to zero. Which well has most of the cells, and how long "
            "does a cell live there?",
        ),
    ),
)

TOGETHER = Round(
    id="capacity/together",
    model=ResourcePatches,
    predict=Choice(
        id="capacity/together/predict",
        prompt="Suppose that crowding does very little harm in the poor wells. Without movement, "
        "they then hold *more* yeast than the rich wells. They still have fewer births per head. "
        "What will movement do to the total?",
        options=(
            Option(
                "lower",
                "Lower it, because yeast moves to where it dies young",
                "The net flow is always from fuller wells to emptier ones. Here it carries yeast "
                "out of the poor wells, where cells live long, and into the rich wells, where "
                "they die young.",
            ),
            Option(
                "raise",
                "Raise it, because yeast moves to where the food is",
                "Yeast does move into the rich wells. But all their food was being eaten already, "
                "so the extra cells add no births.",
            ),
            Option(
                "nothing",
                "Nothing, because the gains and the losses cancel",
                "They would cancel if a cell lived equally long in both kinds of well. Here it "
                "lives much longer in a poor well.",
            ),
        ),
        right="lower",
    ),
    tasks=(
        Goal(
            id="capacity/together/down",
            prompt="Lower **Crowding in poor wells** until, in the plot, the poor well is to the "
            "right of the rich well. Compare the totals with and without movement.",
            met=lambda scene: not _rise_together(scene) and _gain(scene) < -0.01,
            why="The line slopes down: the fuller well now has fewer births per head. Movement "
            "lowers the total, which fits the rule.",
            example={"poor_crowding": 1e-5},
            mistakes=(
                Mistake(
                    {"poor_crowding": 0.05},
                    "The line does slope down here, but you have raised the crowding. Lower it, "
                    "until the poor well holds more than the rich well.",
                    when=lambda scene: _poor_crowding(scene) > 1 and not _rise_together(scene),
                ),
                Mistake(
                    {"diffusion": 0.0, "poor_crowding": 1e-5},
                    "The line slopes down, but nothing moves. Raise **Diffusion rate**.",
                    when=lambda scene: not (wells_of(scene).diffusion or _rise_together(scene)),
                ),
            ),
            hints=("Go almost to the left end of the slider.",),
        ),
        Goal(
            id="capacity/together/break",
            prompt="Now look for a case where the rule is wrong. Change **Crowding in poor "
            "wells** until the line slopes **up**, but movement still **lowers** the total.",
            met=lambda scene: _rise_together(scene) and _gain(scene) < -0.01,
            why="The fuller well has more births per head, and yet movement lowers the total. So "
            "the rule is not always right.",
            example={"poor_crowding": 0.004},
            hints=("Raise the crowding to a few times the rich wells' 0.001.",),
        ),
        Goal(
            id="capacity/together/mend",
            prompt="With **Crowding in poor wells** at 0.004, change **Diffusion rate** until "
            "movement raises the total again.",
            met=lambda scene: wells_of(scene).crowding[0] >= 0.0035 and _gain(scene) > 0.002,
            why="The rule is right when movement is slow. It can be wrong when movement is fast.",
            example={"poor_crowding": 0.004, "diffusion": 0.0003},
            mistakes=(
                Mistake(
                    {"poor_crowding": 0.004, "diffusion": 0.0},
                    "With no movement, the two rows are the same. Let a little yeast move.",
                ),
                Mistake(
                    {"poor_crowding": 0.004, "diffusion": 10.0},
                    "Faster movement sends even more yeast into the poor wells, where crowding "
                    "now kills quickly.",
                    when=lambda scene: (
                        _poor_crowding(scene) >= 3.5 and wells_of(scene).diffusion > 0.1
                    ),
                ),
            ),
            hints=("Try very slow movement, near the left end of the slider.",),
        ),
    ),
    explain=Text(
        id="capacity/together/explain",
        prompt="Crowding now does more harm in the poor wells than in the rich wells. Why does "
        "slow movement raise the total, while fast movement lowers it?",
        ours="Without movement, a cell lives longer in a poor well than in a rich one. Slow "
        "movement carries a few cells to the poor wells, where they live longer, so the total "
        "rises. Fast movement fills the poor wells. Crowding does more harm there, so cells now "
        "die younger in a poor well than in a rich one, and the total falls. The rule misses this "
        "because it looks only at the wells before anything moves.",
        hints=(
            "Under the two large wells, read how long a cell lives. Do this for slow movement, "
            "and then for fast movement.",
        ),
    ),
)

CHALLENGE = Round(
    id="capacity/challenge",
    model=ResourcePatches,
    tasks=(
        Goal(
            id="capacity/challenge/beat",
            prompt="Zhang concludes that an even row without movement always holds the most "
            "yeast. Find settings at which the patchy row with movement is larger, by 5% or more.",
            met=lambda scene: _over_even(scene) >= 0.05,
            why="A patchy row can hold more, if its poor wells are also the worse places to live "
            "and little yeast moves into them.",
            example={"poor_crowding": 0.008, "diffusion": 0.001},
            mistakes=(
                Mistake(
                    {"poor_crowding": 1e-4},
                    "Less crowding in the poor wells helps the even row most, because that row "
                    "gives those wells more food. Try more crowding.",
                    when=lambda scene: _poor_crowding(scene) < 0.5 and _over_even(scene) < 0,
                ),
                Mistake(
                    {"poor_crowding": 0.008, "diffusion": 0.06},
                    "Cells now die young in the poor wells, and movement keeps carrying yeast "
                    "into them. Try slower movement.",
                    when=lambda scene: (
                        _poor_crowding(scene) > 5 and _gain(scene) < -0.1 and _over_even(scene) < 0
                    ),
                ),
            ),
            hints=(
                "The even row gives every well the same food. What if cells died young in half of "
                "those wells?",
                "Raise the crowding in the poor wells, and let very little yeast move into them.",
            ),
        ),
        Goal(
            id="capacity/challenge/pile",
            prompt="So far, the yeast has always eaten all the food that arrives. Find settings "
            "at which it cannot, so that the uneaten food piles up for ever.",
            met=_piles_up,
            why="Crowding keeps the yeast so scarce that it cannot eat its whole supply, even at "
            "its fastest growth. Food no longer limits it, so a faster yeast *would* now reach a "
            "larger population.",
            example={"yield_": 1.0, "max_growth": 0.01},
            hints=(
                "You need yeast that grows slowly and needs little food. Lower **Fastest growth** "
                "and raise **Yield**.",
            ),
        ),
    ),
    explain=Text(
        id="capacity/challenge/explain",
        prompt="You have a fixed amount of food for two fish ponds. When should you share it "
        "equally, and when should you not?",
        ours="Share it equally if the ponds are alike, because each extra portion in the same "
        "pond adds fewer fish than the last. If crowding does less harm in one pond, give that "
        "pond more. Your patchy row won because it put most of the food in the wells where "
        "crowding did least harm.",
    ),
)

LIMIT = Round(
    id="capacity/limit",
    model=ResourcePatches,
    optional=True,
    tasks=(
        Goal(
            id="capacity/limit/part",
            prompt="Raise **Mortality in every well** until the formula is at least 10% too high.",
            met=lambda scene: (
                wells_of(scene).published_limit() >= 1.1 * wells_of(scene).well_mixed_total()
            ),
            why="The formula is very close to the model at low mortality, and too high at high "
            "mortality.",
            example={"every_mortality": 0.03},
        ),
        Number(
            id="capacity/limit/dead",
            prompt="At a mortality of 0.055, the fully mixed row dies out in the model. Set that "
            "value. What total does the formula give?",
            compute=lambda: ResourcePatches.chemostat(mortality=0.055).published_limit(),
            why="The formula says that some yeast survives, but in the model it all dies.",
            mistakes=(
                Mistake(0, "That is the model's total. What does the *formula* give?"),
                Mistake(
                    lambda: ResourcePatches.chemostat(mortality=0.03).published_limit(),
                    "That is the formula at a lower mortality. Raise the mortality further.",
                ),
                Mistake(
                    0.055,
                    "That is the mortality. Read the formula's total in the sentence "
                    "under the plot.",
                ),
            ),
        ),
    ),
    explain=Text(
        id="capacity/limit/explain",
        prompt="Without movement, yeast in the rich wells survives a mortality of 0.055. Why does "
        "mixing kill it? Why is the formula's assumption wrong?",
        ours="In a fully mixed row, every cell spends half its time in a poor well, where it can "
        "hardly breed. It cannot make up for that in a rich well, because it cannot breed faster "
        "than the fastest growth. So its average births per head can never pass 0.051 a day, "
        "which is less than the mortality. The formula assumes that every well has just enough "
        "food for births to equal deaths. In a mixed row, the poor wells have less than that.",
        hints=("Follow one cell. Where does it spend its time, and how fast can it breed there?",),
    ),
)

ROUNDS = (SUPPLY, MOVE, TOGETHER, CHALLENGE, LIMIT)
