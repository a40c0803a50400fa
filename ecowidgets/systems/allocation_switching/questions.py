"""The questions of lesson 7."""

from ecowidgets.systems.allocation_switching.cast import herd_of
from ecowidgets.systems.allocation_switching.explorer import lag, late_range
from ecowidgets.systems.allocation_switching.model import (
    QuantityQuality,
    QuantityQualityConstantResource,
)
from ecowidgets.systems.allocation_switching.paper import SEASONAL, largest
from ecowidgets.teaching.questions import Choice, Goal, Mistake, Number, Option, Text
from ecowidgets.teaching.rounds import Round
from ecowidgets.ui.scene import Scene


def _late(scene: Scene, measure: str) -> float:
    return late_range(scene.run)[measure]


def _booms(scene: Scene) -> bool:
    return _late(scene, "high") > 3 * _late(scene, "low")


def _range_is_changed(scene: Scene) -> bool:
    return bool(abs(scene.values["allocation_range"] - 0.3) > 0.015)


SHARE = Round(
    id="allocation/share",
    model=QuantityQuality,
    predict=Choice(
        id="allocation/share/predict",
        prompt="This herd sends half its food to breeding. Which share would give the largest "
        "herd in the long run?",
        options=(
            Option(
                "all",
                "All of it, because only breeding makes new animals",
                "It makes the most animals, but they are so thin that many die. The "
                "herd is heading for 20,908, which is smaller than it is now.",
            ),
            Option(
                "most",
                "Most of it, because some food for condition saves lives",
                "The best share is 0.704. Up to there, a higher share adds more births than "
                "deaths.",
            ),
            Option(
                "half",
                "A half, because breeding and condition matter equally",
                "Both matter, but nothing makes them equal. The best share depends on how much "
                "food condition needs, and on how many deaths it prevents.",
            ),
            Option(
                "little",
                "A small share, because healthy animals live longest",
                "They do live long, but they must still cover the cost of living. Below 0.142 the "
                "herd dies out, although its animals are fat.",
            ),
        ),
        right="most",
    ),
    tasks=(
        Goal(
            id="allocation/share/best",
            prompt="Drag **Share to breeding** until the herd settles above 28,500.",
            met=lambda scene: _late(scene, "low") > 28_500,
            why="Look at the ribs in the picture. The largest herd is in rather poor condition.",
            example={"allocation": 0.7},
            mistakes=(
                Mistake(
                    {"allocation": 1.0},
                    "Its first peak is high, but does not last. Look at where the curve ends.",
                    when=lambda scene: herd_of(scene).allocation >= 0.85,
                ),
            ),
        ),
        Goal(
            id="allocation/share/lost",
            prompt="Now find a share at which the herd dies out, although it has plenty to eat.",
            met=lambda scene: not largest(herd_of(scene)),
            why="Press **Play**: the antelope grow fat and the grass grows tall, but too few "
            "calves are born to replace the losses.",
            example={"allocation": 0.1},
            mistakes=(
                Mistake({"allocation": 1.0}, "This herd is in poor condition, but it survives."),
            ),
        ),
    ),
    explain=Text(
        id="allocation/share/explain",
        prompt="Breeding makes more animals. So why is the herd *smaller* when all of its food "
        "goes to breeding than when most of it does?",
        ours="A herd grows until competition has made each animal's meals so small that births "
        "only just replace the losses. So the largest herd is the one that can last on the "
        "smallest meals. If no food goes to condition, the animals grow thin and many die, and it "
        "takes large meals to replace them. The last part of the food saves more animals if it "
        "goes to condition than it makes if it goes to breeding.",
        hints=(
            "Set the share to 1, and look at the animals' condition. What does that do to deaths?",
        ),
    ),
)

SEASONS = Round(
    id="allocation/seasons",
    model=QuantityQuality,
    predict=Choice(
        id="allocation/seasons/predict",
        prompt="Suppose that the seasons are strong (a strength of 0.45), and the same every year. "
        "How often will the herd have a big peak?",
        options=(
            Option(
                "yearly",
                "Once a year, because it follows its food",
                "It does in mild seasons, and again at the very end of the slider. At this "
                "strength, the seasons set off a slower cycle.",
            ),
            Option(
                "never",
                "Never, because a long-lived herd averages the seasons out",
                "The herd does change less than its grass. But in a dry season a large herd can "
                "eat nearly all of the grass, and then it starves.",
            ),
            Option(
                "slower",
                "Every few years, because herd and grass take that long to recover",
                "About every five years, although nothing in the weather has that period.",
            ),
        ),
        right="slower",
    ),
    tasks=(
        Goal(
            id="allocation/seasons/boom",
            prompt="Raise **Strength of the seasons** slowly, until the herd's small yearly ripple "
            "turns into big peaks and crashes.",
            met=_booms,
            why="Press **Play**, and watch the grass run out before each crash. In seasons that "
            "are only just strong enough, the crashes are more than ten years apart. Stronger "
            "seasons bring them closer together.",
            example={"seasons": 0.45},
            mistakes=(
                Mistake(
                    {"seasons": 0.49},
                    "At the very end of the slider the yearly ripple is back. Try weaker seasons.",
                    when=lambda scene: scene.values["seasons"] > 0.485 and not _booms(scene),
                ),
            ),
        ),
        Number(
            id="allocation/seasons/period",
            prompt="At a strength of 0.45, what is the dominant period? Point at the graph to read "
            "the times of two big peaks of the antelope.",
            compute=lambda: SEASONAL.rhythm().years,
            unit="years",
            why="The seasons still show, as small yearly steps on each big peak.",
            mistakes=(
                Mistake(
                    1,
                    "That is the period of the seasons. Measure from one big peak to the next, and "
                    "check that **The food** is set to *Grows and is eaten*.",
                ),
                Mistake(
                    lambda: SEASONAL.rhythm().years / 2,
                    "That is the time from a peak to a low point. A period is a whole cycle.",
                ),
                Mistake(lambda: 12 * SEASONAL.rhythm().years, "That is in months. Give years."),
            ),
        ),
        Goal(
            id="allocation/seasons/constant",
            prompt="Does the slow cycle need overgrazing? Keep the seasons strong, and "
            "set **The food** to *Is held constant*. The herd then cannot eat the grass down.",
            met=lambda scene: (
                "resource" not in scene.model.states and scene.values["seasons"] >= 0.3
            ),
            why="Only the yearly ripple is left. Condition still changes, so the slow cycle must "
            "have come from overgrazing.",
            example={"variant": "QuantityQualityConstantResource"},
            mistakes=(
                Mistake(
                    {"variant": "QuantityQualityFull"},
                    "This grass has a quality of its own, but the herd can still eat it down.",
                ),
                Mistake(
                    {"seasons": 0.1, "variant": "QuantityQualityConstantResource"},
                    "For a fair test, change only the food. Make the seasons strong again.",
                    when=lambda scene: (
                        "resource" not in scene.model.states and scene.values["seasons"] < 0.3
                    ),
                ),
            ),
        ),
    ),
    explain=Text(
        id="allocation/seasons/explain",
        prompt="Where does a five-year cycle come from, if every year's weather is the same?",
        ours="From the herd and its grass. A large herd meets a dry season, and eats the grass "
        "down so far that it regrows slowly. The herd starves, the grass recovers, and the herd "
        "takes years to build up again. A dry season starts each crash, but the time that grass "
        "and herd need to recover sets the period. So a cycle in the wild need not have a cause "
        "with the same period.",
        hints=(
            "Set **The food** back to *Grows and is eaten*. What does the grass do just before the "
            "herd falls, and just before it rises?",
        ),
    ),
)

CEILING = Round(
    id="allocation/ceiling",
    model=QuantityQuality,
    predict=Choice(
        id="allocation/ceiling/predict",
        prompt="This herd crashes to about 400 every few years. Suppose that we lower its "
        "threshold to 4,000, so that it stops growing much sooner. What happens to the crashes?",
        options=(
            Option(
                "vanish",
                "They stop, because the grass is never eaten down",
                "The herd sits at 4,000 through every season. In its worst years it is now ten "
                "times as large as it was.",
            ),
            Option(
                "same",
                "They stay as bad, because the dry seasons are the same",
                "The seasons are the same. But the crashes came from overgrazing, and a small herd "
                "leaves enough grass to regrow.",
            ),
            Option(
                "worse",
                "They get worse, because each crash starts from fewer animals",
                "That would be so if each crash killed the same share of the herd. But a crash "
                "happens because a large herd has eaten its grass.",
            ),
        ),
        right="vanish",
    ),
    tasks=(
        Goal(
            id="allocation/ceiling/calm",
            prompt="Drag the dashed threshold down, on the graph itself, until the crashes stop.",
            met=lambda scene: _late(scene, "low") > 0.9 * _late(scene, "high"),
            why="The grass now regrows in every wet season. Press **Play**, and watch the two "
            "arrows: the herd stays the same size by changing its share to breeding through the "
            "year.",
            example={"switch_threshold": 4000.0},
            hints=("The crashes go on until the threshold is near the bottom of the graph.",),
            mistakes=(
                Mistake(
                    {"switch_threshold": 10_000.0},
                    "The peaks are lower, but look at the low points: the herd still crashes.",
                    when=lambda scene: (
                        (herd_of(scene).switch_threshold or 0) <= 15_000 and _booms(scene)
                    ),
                ),
            ),
        ),
        Goal(
            id="allocation/ceiling/edge",
            prompt="Now raise the threshold in small steps. Keep the herd steady at 4,800 or more, "
            "with no crashes.",
            met=lambda scene: _late(scene, "low") >= 4750,
            why="A threshold of 5,000 is safe, and at 5,100 the crashes are back. Try it. Press "
            "**−** under the graph to see the early years. The herd's size gives no warning of "
            "the crash, but the grass shrinks year after year.",
            example={"switch_threshold": 4900.0},
            hints=("Click on the slider, and use the arrow keys.",),
            mistakes=(
                Mistake(
                    {"switch_threshold": 5500.0},
                    "The herd reaches this threshold, but it cannot stay there. Go a little lower.",
                    when=lambda scene: (
                        (herd_of(scene).switch_threshold or 0) <= 6000 and _booms(scene)
                    ),
                ),
            ),
        ),
    ),
    explain=Text(
        id="allocation/ceiling/explain",
        prompt="Holding back from breeding is good for this herd. Does that mean that animals will "
        "evolve to hold back?",
        ours="Not by itself. An animal that went on breeding would leave more young than its "
        "neighbours, while the cost of overgrazing fell on them all. The model compares whole "
        "herds in which everyone behaves alike. It shows what a switch would do if there were one, "
        "or if a manager imposed it.",
        hints=("Imagine one animal that ignores the threshold.",),
    ),
)

LAG = Round(
    id="allocation/lag",
    model=QuantityQualityConstantResource,
    predict=Choice(
        id="allocation/lag/predict",
        prompt="The curve lies flat until about time 80, and then bursts upwards. What is the "
        "number of cells doing before the burst?",
        options=(
            Option(
                "waiting",
                "Standing still, as the cells repair themselves",
                "They are repairing, as their condition shows. But a little of their food goes to "
                "making new cells all along.",
            ),
            Option(
                "falling",
                "Falling, as the weakest cells die",
                "Cells do die, but from the start divisions outnumber the deaths.",
            ),
            Option(
                "growing",
                "Rising, as some of the cells divide",
                "It grows tenfold during the lag, from 100 to 1,000.",
            ),
        ),
        right="growing",
    ),
    covered=("budget", "sentence"),
    tasks=(
        Goal(
            id="allocation/lag/log",
            prompt="Tick **Logarithmic axis**. Each number up that axis is ten times the one "
            "below, so small amounts are easy to see.",
            met=lambda scene: bool(scene.settings["log_axis"]),
            why="The line rises gently during the lag, so the cells are multiplying slowly. It "
            "turns steep at the threshold, where they switch to breeding.",
            example={"log_axis": True},
        ),
        Goal(
            id="allocation/lag/short",
            prompt="**Share below the threshold** is the share to breeding during the lag. Change "
            "it so that the culture reaches its threshold by time 20.",
            met=lambda scene: 0 < lag(scene.run) <= 20,
            why="The burst starts sooner, but with the cells in much poorer condition, and its "
            "peak is a little lower.",
            example={"allocation_below": 0.3},
            mistakes=(
                Mistake(
                    {"allocation_below": 0.03},
                    "This is the share that goes to new cells. With less of it, the lag is longer.",
                    when=lambda scene: herd_of(scene).allocation_below < 0.065,
                ),
            ),
        ),
    ),
    explain=Text(
        id="allocation/lag/explain",
        prompt="The equations contain no waiting time. Why is there a lag?",
        ours="While it is sparse, the culture spends nearly all its food on condition, so it "
        "multiplies slowly. On an ordinary axis, slow growth from a small number looks like "
        "nothing at all. The lag lasts as long as that slow growth takes to reach the threshold.",
    ),
)

CHALLENGE = Round(
    id="allocation/challenge",
    model=QuantityQuality,
    tasks=(
        Goal(
            id="allocation/challenge/helps",
            prompt="Change only **Cost of switching**, and raise the herd's average above 5,000. "
            "The sentence under the graph gives the average.",
            met=lambda scene: not _range_is_changed(scene) and _late(scene, "mean") > 5000,
            why="Part of every meal is now wasted. This has made the herd larger, and has ended "
            "its crashes.",
            example={"switching_cost": 2.25},
            hints=("A very high cost makes the herd small again. Try between 2 and 3.",),
            mistakes=(
                Mistake(
                    {"allocation_range": 0.4},
                    "For this task, put **Range of the switch** back to 0.3.",
                    when=_range_is_changed,
                ),
                Mistake(
                    {"switching_cost": 4.0},
                    "The crashes have stopped, but so much food is wasted that the herd is small.",
                    when=lambda scene: herd_of(scene).switching_cost >= 3,
                ),
            ),
        ),
        Goal(
            id="allocation/challenge/kills",
            prompt="Now use both sliders, and make the herd die out.",
            met=lambda scene: bool(herd_of(scene).switching_cost and scene.run.extinctions),
            why="A wider range wastes more of the food, until too little is left to live on.",
            example={"allocation_range": 0.5, "switching_cost": 4.0},
            hints=(
                "The further the share is from one half, the more food is wasted. So widen the "
                "range.",
            ),
            mistakes=(
                Mistake(
                    {"switching_cost": 5.0},
                    "With this range, the herd lasts the run even at the highest cost.",
                    when=lambda scene: (
                        herd_of(scene).switching_cost >= 5 and not scene.run.extinctions
                    ),
                ),
            ),
        ),
    ),
    explain=Text(
        id="allocation/challenge/explain",
        prompt="How can wasting food make a herd larger?",
        ours="This switch is too narrow to stop the herd from growing: above the threshold, a "
        "fifth of the food still goes to breeding. So the herd overgrazes, and crashes. Wasting "
        "food slows its growth, so its peaks are lower and the grass can regrow. Without the years "
        "of starvation, the herd is larger on average.",
        hints=(
            "Compare the peaks of the herd and the low points of the grass, with and without the "
            "cost.",
        ),
    ),
)

ROUNDS = (SHARE, SEASONS, CEILING, LAG, CHALLENGE)
