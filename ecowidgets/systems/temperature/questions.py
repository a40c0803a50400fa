"""The questions of lesson 6."""

from functools import lru_cache
from typing import cast

from ecowidgets.analysis.sweeping import sweep
from ecowidgets.systems.temperature.explorer import fates, whole_chain
from ecowidgets.systems.temperature.model import FoodChain
from ecowidgets.systems.temperature.paper import collapse, turning_points
from ecowidgets.teaching.questions import Choice, Goal, Mistake, Number, Option, Text
from ecowidgets.teaching.rounds import Round
from ecowidgets.ui.scene import Scene


def _pond(scene: Scene) -> FoodChain:
    return cast(FoodChain, scene.model)


def _stable(scene: Scene) -> bool:
    return any(each.stable for each in whole_chain(scene.model))


def _crashes(scene: Scene) -> bool:
    return "Crashed" in fates(scene).values()


def _cycles(scene: Scene) -> bool:
    return not fates(scene) and not _stable(scene)


def _cold_and_rich(scene: Scene) -> bool:
    return _pond(scene).temperature <= 5.5 and _pond(scene).fertilization >= 7.5


def _fed_at(scene: Scene, degrees: float) -> bool:
    return bool(whole_chain(_pond(scene).replace(temperature=degrees)))


def _turning_points(degrees: float) -> list[float]:
    return turning_points(FoodChain(temperature=degrees), "fertilization", 1, 20)


@lru_cache(maxsize=64)
def _lasts(pond: FoodChain, coldest: int, hottest: int) -> bool:
    """Whether all three survive at every whole degree. The ends go first, as they mostly fail."""
    for degrees in ([coldest, hottest], range(coldest + 1, hottest)):
        result = sweep(pond, temperature=list(degrees), progress=False)
        # A run that is still swinging about near a Hopf point has no count, but has lost nobody.
        if (result.survivors < 3).any():
            return False
    return True


ENRICH = Round(
    id="temperature/enrich",
    model=FoodChain,
    predict=Choice(
        id="temperature/enrich/predict",
        prompt="Suppose that you double the fertilization, from 3 to 6, and let the pond settle. "
        "Which species end up with more biomass?",
        options=(
            Option(
                "all",
                "All three, because there is more food for everyone",
                "The snails do eat more and breed faster. But beetles eat every extra snail, so "
                "the pond gains beetles and not snails.",
            ),
            Option(
                "basal",
                "Only the duckweed, because it gets the fertilizer",
                "The duckweed does gain. But it also feeds more young snails, and those feed more "
                "beetles.",
            ),
            Option(
                "ends",
                "The duckweed and the beetles, because the extra snails get eaten",
                "Duckweed and beetles both more than double. The snails stay at 0.0786 g/m².",
            ),
            Option(
                "consumers",
                "The snails and the beetles, because the extra duckweed gets eaten",
                "In a pond with no beetles, the snails would eat the extra duckweed. Here the "
                "beetles stop the snails from increasing, so the duckweed increases.",
            ),
        ),
        right="ends",
    ),
    tasks=(
        Goal(
            id="temperature/enrich/cycle",
            prompt="Press **Pin**, raise **Fertilization** to 6 and check your prediction. Then "
            "press **Unpin**, and add fertilizer until the pond *cycles*: all three species rise "
            "and fall again and again.",
            met=_cycles,
            why="The pond cycles above a fertilization of 7.84. Set Fertilization to 10 and press "
            "Play: the duckweed peaks first, then the snails, and then the beetles.",
            example={"fertilization": 10.0},
            mistakes=(
                Mistake(
                    {"fertilization": 7.5},
                    "These swings fade slowly, so the pond would settle in the end. Add more "
                    "fertilizer.",
                    when=lambda scene: _pond(scene).fertilization >= 7 and _stable(scene),
                ),
                Mistake(
                    {"fertilization": 15.0},
                    "That is too much for this task: the snails and beetles have died out. Use a "
                    "little less fertilizer.",
                    when=_crashes,
                ),
            ),
        ),
        Goal(
            id="temperature/enrich/crash",
            prompt="Tick **Logarithmic axis** to see how low the snails fall. On this axis, 10⁻⁶ "
            "means a millionth. Then raise **Fertilization** until a species dies out.",
            met=_crashes,
            why="Above a fertilization of 12.5, only duckweed is left. The snails die out in the "
            "first year, before this plot begins. The next plot shows that year.",
            example={"fertilization": 13.0, "log_axis": True},
            mistakes=(
                Mistake(
                    {"fertilization": 12.0},
                    "The snails fall very low, but they still recover. Add more fertilizer.",
                    when=lambda scene: _pond(scene).fertilization >= 11.5 and _cycles(scene),
                ),
            ),
        ),
    ),
    explain=Text(
        id="temperature/enrich/explain",
        prompt="Why do the species rise higher and fall lower in a richer pond? Why can that kill "
        "the snails and beetles?",
        ours="More duckweed feeds more snails, and they feed more beetles. The many beetles then "
        "eat almost every snail, and starve. In a poor pond the duckweed soon runs out of room, so "
        "the peaks stay small. Fertilizer allows higher peaks, and a higher peak of beetles leaves "
        "fewer snails. If the snails fall too low even once, they die out, and so do the beetles.",
        hints=(
            "Go back to 10 and press Play. Which species is common just before the snails vanish?",
        ),
    ),
)

WARM = Round(
    id="temperature/warm",
    model=FoodChain,
    predict=Choice(
        id="temperature/warm/predict",
        prompt="This rich pond crashed at 20 °C. Suppose that you start it again, with the same "
        "fertilization but at 28 °C. What happens?",
        options=(
            Option(
                "calm",
                "All three survive, because heat works against fertilizer",
                "Fertilizer raised the carrying capacity, and warming lowers it again. The warm "
                "pond settles, as a poorer pond would.",
            ),
            Option(
                "sooner",
                "It crashes sooner, because everything runs faster",
                "That would be true if warming sped up every rate equally. But some rates rise "
                "more than others, and the carrying capacity falls.",
            ),
            Option(
                "worse",
                "Even the duckweed is lost, because two harmful changes are worse than one",
                "Two changes add up only if they have the same effect. Fertilizer raises the "
                "carrying capacity, and warming lowers it.",
            ),
        ),
        right="calm",
    ),
    tasks=(
        Goal(
            id="temperature/warm/rescue",
            prompt="Raise **Temperature** slowly, and watch the coloured bands move. Stop when "
            "your pond (the orange line) is in the band *All three, steady*.",
            met=lambda scene: not fates(scene) and _stable(scene),
            why="Your pond (the orange line) is as rich as before. Warming moved the start of the "
            "cycles to the right of it, so the swings now fade.",
            example={"temperature": 28.0},
            mistakes=(
                Mistake(
                    {"temperature": 22.0},
                    "All three survive now, but they still cycle. Warm the pond a little more.",
                    when=_cycles,
                ),
            ),
        ),
        Number(
            id="temperature/warm/hopf",
            prompt="At 23 °C, how much fertilization does it take to start cycles?",
            compute=lambda: _turning_points(23)[-1],
            unit="g/m²",
            within=0.02,
            why="Three degrees of warming have raised that amount by 37%.",
            hints=("Set Temperature first. Then read the number beside the ♦ above the diagram.",),
            mistakes=(
                Mistake(
                    lambda: _turning_points(20)[-1],
                    "The cycles began there before you warmed the pond. Set the temperature first.",
                ),
                Mistake(
                    lambda: _turning_points(23)[0],
                    "That is the least fertilization that feeds the beetles. Cycles begin at the "
                    "♦.",
                ),
                Mistake(
                    lambda: collapse(FoodChain(temperature=23), "fertilization", 3, 20),
                    "The cycles end there, in a crash. Look at the left end of their band.",
                ),
                Mistake(
                    13,
                    "That is the orange line, your own pond. The cycles begin to the left of it.",
                ),
            ),
        ),
    ),
    explain=Text(
        id="temperature/warm/explain",
        prompt="Why does warming stop the cycles in a rich pond? Use the plot *What warming "
        "changes*, above.",
        ours="Big swings need spare food: far more than the animals need to stay alive. Warming "
        "leaves less spare food, in two ways. The carrying capacity falls, so there is less "
        "duckweed. And metabolism rises faster than eating does, so an animal uses more of each "
        "meal to stay alive, and has less left for breeding.",
        hints=(
            "Watch the dashed ring in the pond as you warm it. What did fertilizer do to that "
            "ring?",
        ),
    ),
)

STARVE = Round(
    id="temperature/starve",
    model=FoodChain,
    covered=("food",),
    predict=Choice(
        id="temperature/starve/predict",
        prompt="This steady pond has a fertilization of 3. Suppose that you warm it towards 40 °C. "
        "Heat itself harms no species in this model. What happens first?",
        options=(
            Option(
                "nothing",
                "Nothing is lost, because warming keeps a pond steady",
                "The pond does stay steady. But warming keeps reducing the food, until there is "
                "too little for the beetles.",
            ),
            Option(
                "basal",
                "The duckweed is lost, because it has less and less room",
                "Its carrying capacity gets small, but a little duckweed can always live there. An "
                "animal is different: it starves if its food is too scarce.",
            ),
            Option(
                "intermediate",
                "The snails are lost, because the beetles get hungrier",
                "Each beetle does need more food. But the beetles decline first, and then fewer "
                "snails are eaten.",
            ),
            Option(
                "top",
                "The beetles are lost, because less food reaches them",
                "They starve at 31.9 °C, and the snails at 37.5 °C. The last species in the "
                "chain is the first to be lost.",
            ),
        ),
        right="top",
    ),
    tasks=(
        Goal(
            id="temperature/starve/top",
            prompt="Find a **Temperature** at which just one species starves.",
            met=lambda scene: list(fates(scene)) == ["top"] and not _crashes(scene),
            why="The beetles' curve is now below *Just enough*. The duckweed cannot feed as many "
            "snails as the beetles need.",
            example={"temperature": 35.0},
            mistakes=(
                Mistake(
                    {"temperature": 5.0},
                    "That is a crash: there is plenty of food, but the swings are too big. Warm "
                    "the pond.",
                    when=_crashes,
                ),
                Mistake(
                    {"temperature": 40.0},
                    "Both snails and beetles starve here. Find where only one curve is below "
                    "*Just enough*.",
                    when=lambda scene: fates(scene).get("intermediate", "").startswith("Starv"),
                ),
            ),
        ),
        Goal(
            id="temperature/starve/rescue",
            prompt="Go on to 40 °C. Without cooling the pond, keep both the snails and the "
            "beetles alive.",
            met=lambda scene: _pond(scene).temperature >= 40 and not fates(scene),
            why="They need at least a fertilization of 7.7. So fertilizer can make a cool pond "
            "crash, but it can save a hot pond from starving.",
            example={"temperature": 40.0, "fertilization": 10.0},
            hints=("The animals are short of food. Which slider gives the pond more duckweed?",),
            mistakes=(
                Mistake(
                    {"temperature": 40.0, "fertilization": 5.0},
                    "The snails are back, but there are still too few of them to feed the beetles.",
                    when=lambda scene: (
                        _pond(scene).temperature >= 40 and list(fates(scene)) == ["top"]
                    ),
                ),
                Mistake(
                    {"temperature": 35.0, "fertilization": 10.0},
                    "All three live here, but this pond is cooler than the task asks for.",
                    when=lambda scene: (
                        _pond(scene).temperature < 40
                        and _pond(scene).fertilization > 3
                        and not fates(scene)
                    ),
                ),
            ),
        ),
    ),
    explain=Text(
        id="temperature/starve/explain",
        prompt="A lake has lost its snails and beetles. How could past records tell you whether "
        "they crashed or starved? Why would that matter to someone restoring the lake?",
        ours="Before a crash, numbers swing widely, with high peaks. Before starvation, numbers "
        "fall smoothly, with no swings. The cures are opposite: a lake that crashed needs less "
        "fertilizer, and a lake that starved needs more. The wrong cure makes matters worse.",
        hints=(
            "With a fertilization of 3, compare 11 °C, close to a crash, with 31 °C, close to "
            "starving. Press Play for each. Which pond has high peaks?",
        ),
    ),
)

CHALLENGE = Round(
    id="temperature/challenge",
    model=FoodChain,
    tasks=(
        Goal(
            id="temperature/challenge/wide",
            prompt="Leave **Refuge** at 1. Use **Fertilization** and **Size ratio** to keep all "
            "three species alive at every temperature from 5 to 35 °C.",
            met=lambda scene: _pond(scene).hill == 1 and _lasts(_pond(scene), 5, 35),
            why="The fertilizer feeds the animals in the heat, and their large size prevents a "
            "crash in the cold.",
            example={"fertilization": 9.0, "mass_ratio": 100},
            hints=(
                "Between those temperatures, every band must be one that begins with *All three*.",
                "More fertilizer moves the safe temperatures to the right. A larger size ratio "
                "makes their range wider.",
            ),
            mistakes=(
                Mistake(
                    {"fertilization": 10.0, "hill": 1.1},
                    "This task allows no refuge. Put **Refuge** back to its lowest value.",
                    when=lambda scene: _pond(scene).hill > 1,
                ),
                Mistake(
                    {"fertilization": 3.0, "mass_ratio": 100, "hill": 1.0},
                    "The hottest of these ponds has too little food. Add more fertilizer.",
                    when=lambda scene: _pond(scene).mass_ratio > 1 and not _fed_at(scene, 35),
                ),
                Mistake(
                    {"fertilization": 10.0, "mass_ratio": 1, "hill": 1.0},
                    "The hot ponds have enough food, but the coldest one crashes. Try a larger "
                    "size ratio, or less fertilizer.",
                    when=lambda scene: _fed_at(scene, 35) and not _lasts(_pond(scene), 5, 35),
                ),
            ),
        ),
        Goal(
            id="temperature/challenge/all",
            prompt="Now use **Refuge** too, and keep all three alive from 0 to 40 °C.",
            met=lambda scene: _lasts(_pond(scene), 0, 40),
            why="With a small refuge, the last few snails escape, so the pond no longer crashes.",
            example={"fertilization": 10.0, "mass_ratio": 1, "hill": 1.1},
            hints=(
                "Raise Refuge by only a step or two. With more, the animals find too little food.",
            ),
            mistakes=(
                Mistake(
                    {"mass_ratio": 1, "hill": 2.0},
                    "In the hottest pond, the animals now find too little food. Try less refuge, "
                    "a smaller size ratio or more fertilizer.",
                    when=lambda scene: _pond(scene).hill > 1 and not _fed_at(scene, 40),
                ),
            ),
        ),
    ),
    explain=Text(
        id="temperature/challenge/explain",
        prompt="Why does a small refuge make such a difference? Does that change how far you trust "
        "the model to say which ponds crash?",
        ours="A crash happens when the snails are very rare, and that is just when a refuge helps: "
        "the rarer they are, the smaller the share of them that is eaten. So the model's crashes "
        "depend on an assumption about very rare prey, which is hard to measure. We can trust the "
        "pattern, that cold and rich ponds are most at risk, more than the exact numbers.",
    ),
)

SIZE = Round(
    id="temperature/size",
    optional=True,
    model=FoodChain,
    predict=Choice(
        id="temperature/size/predict",
        prompt="Here one plant, one snail and one beetle all weigh the same. Suppose that each "
        "animal is 100 times as heavy as its food. Which danger grows?",
        options=(
            Option(
                "crash",
                "Crashing: big animals eat up their food",
                "One big animal eats more than one small one. But the model counts grams, and a "
                "gram of big animals eats *less* than a gram of small ones.",
            ),
            Option(
                "starve",
                "Starving: big animals need more food around them",
                "Big animals need more food in each square metre, so there is less spare food. "
                "That saves a rich, cold pond from a crash, but a poor, hot one starves.",
            ),
            Option(
                "neither",
                "Neither: big animals use less energy per gram",
                "They do use less energy per gram. But they also find less food per gram, and that "
                "matters more.",
            ),
        ),
        right="starve",
    ),
    tasks=(
        Goal(
            id="temperature/size/cold",
            prompt="Go to 5 °C and a fertilization of 8, in the *Crash* region. Then "
            "raise **Size ratio** until all three survive there.",
            met=lambda scene: _cold_and_rich(scene) and not fates(scene),
            why="The *Crash* region has shrunk. But more of the hot, poor ponds now starve.",
            example={"temperature": 5.0, "fertilization": 8.0, "mass_ratio": 100},
            hints=("Try the largest size ratio.",),
            mistakes=(
                Mistake(
                    {"mass_ratio": 100},
                    "All three live here, but this pond is warmer or poorer than the task asks "
                    "for. Set the other two sliders as well.",
                    when=lambda scene: (
                        _pond(scene).mass_ratio > 1 and not (_cold_and_rich(scene) or fates(scene))
                    ),
                ),
            ),
        ),
        Goal(
            id="temperature/size/stable",
            prompt="With a size ratio of 100, find a pond that crashes **although its equilibrium "
            "is stable**. The sentence under the plots says when you have one.",
            met=lambda scene: _pond(scene).mass_ratio >= 90 and _crashes(scene) and _stable(scene),
            why="The snails die out in their first fall, before the pond can settle. Big beetles "
            "have a slow metabolism, so they last for years without food.",
            example={"fertilization": 14.0},
            hints=("Click inside the *Crash* region.",),
            mistakes=(
                Mistake(
                    {"temperature": 35.0, "fertilization": 3.0},
                    "This pond starves: it has no equilibrium with all three. Look for a crash.",
                    when=lambda scene: (
                        _pond(scene).mass_ratio >= 90 and not whole_chain(scene.model)
                    ),
                ),
            ),
        ),
    ),
    explain=Text(
        id="temperature/size/explain",
        prompt="How can a pond with a stable equilibrium lose its animals?",
        ours="Stable means only that the pond returns to its equilibrium after a *small* change. "
        "These ponds start far from it: every species starts at half the carrying capacity, which "
        "is a great many animals. The snails die out in the first swing. Started within 5% of "
        "its equilibrium, the pond at 4 °C with a fertilization of 12 and a size ratio of 100 "
        "survives. So a crash also depends on how much of each species the pond starts with.",
        hints=("Where do the curves start? How soon does the crash come?",),
    ),
)

ROUNDS = (ENRICH, WARM, STARVE, CHALLENGE, SIZE)
