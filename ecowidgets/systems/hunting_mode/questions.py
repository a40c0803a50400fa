"""The questions of lesson 5."""

from typing import cast

from ecowidgets.systems.hunting_mode.model import HuntingMode
from ecowidgets.systems.hunting_mode.paper import hopf_points, window
from ecowidgets.systems.hunting_mode.picture import LOST, late_mean
from ecowidgets.systems.hunting_mode.plots import coexists_steadily
from ecowidgets.teaching.questions import Choice, Goal, Mistake, Number, Option, Text
from ecowidgets.teaching.rounds import Round
from ecowidgets.ui.scene import Scene


def _field(scene: Scene) -> HuntingMode:
    return cast(HuntingMode, scene.model)


def _outcome(scene: Scene) -> str:
    return _field(scene).invasion().outcome


def _swapped(scene: Scene) -> bool:
    field = _field(scene)
    return (field.herbivore_efficiency_1, field.herbivore_efficiency_2) == (0.6, 0.2)


def _both_persist(scene: Scene) -> bool:
    """In the poorest fields the invasion test gives no verdict, and the run decides."""
    if (outcome := _outcome(scene)) != "undetermined":
        return outcome == "coexistence"
    return all(late_mean(scene.run, plant) >= LOST for plant in ("plant_1", "plant_2"))


def _grass_lost(scene: Scene) -> bool:
    return bool(scene.run["plant_1"][-1] < LOST)


def _richest(scene: Scene) -> bool:
    return _field(scene).nutrient_supply >= 19.5


def _resting(fear: float, name: str) -> float:
    [rest] = [each for each in HuntingMode(fear=fear).equilibria() if each.stable]
    return float(rest[name])


def _share_on_grass(fear: float, spiders: float) -> float:
    return 100 * HuntingMode().baseline_exposure / (1 + fear * spiders)


TWO_SPIDERS = Round(
    id="hunting/two-spiders",
    model=HuntingMode,
    predict=Choice(
        id="hunting/two-spiders/predict",
        prompt="With active hunters, the grass dies out. Now replace them with ambushers. An "
        "ambusher is just as good at catching a grasshopper on the grass, but it also frightens "
        "the other grasshoppers. What happens to the plants?",
        options=(
            Option(
                "same",
                "The grass still dies out, because both kinds of spider kill equally well",
                "Ambushers also change where the grasshoppers eat. A grasshopper that has moved to "
                "the goldenrod eats no grass, so fear protects the grass too.",
            ),
            Option(
                "grass",
                "The grass wins, because the grasshoppers are too afraid to eat it",
                "The grass does recover. But grass is poor food, so a field of grass has few "
                "grasshoppers to feed the spiders, and the spiders become rare. The grasshoppers "
                "then return to the grass, and the goldenrod can grow again.",
            ),
            Option(
                "both",
                "Both plants survive, because the grazing is shared between them",
                "Fear is the only change, and the field now keeps two plants instead of one. Each "
                "becomes common in turn, and neither is ever lost.",
            ),
            Option(
                "neither",
                "Both die out, because the grasshoppers escape and eat everything",
                "Grasshoppers do become more common. But as the plants become scarce the "
                "grasshoppers starve, long before the last leaf is eaten.",
            ),
        ),
        right="both",
    ),
    tasks=(
        Goal(
            id="hunting/two-spiders/ambush",
            prompt="Change **Hunting mode** to *Ambusher*. Press **Play**, and compare the two "
            "fields.",
            met=lambda scene: _field(scene).mode == "sit-and-wait",
            why="Watch the bar under your field. As the spiders become more common, the "
            "grasshoppers spend less time on the grass, and the grass grows back.",
            example={"mode": "sit-and-wait"},
            mistakes=(
                Mistake(
                    {"mode": "diet-only"},
                    "That is a special kind of ambusher, for a later round. Choose plain "
                    "*Ambusher*.",
                    when=lambda scene: _field(scene).mode.endswith("-only"),
                ),
            ),
        ),
        Choice(
            id="hunting/two-spiders/bold",
            prompt="In the field with active hunters, the grass is gone by the end. Where do the "
            "grasshoppers then spend most of their time looking for food?",
            options=(
                Option(
                    "grass",
                    "Where the grass would be",
                    "Without fear, their time on the grass is fixed at 90%. They soon eat any "
                    "young grass plant, so the grass cannot come back. A real grasshopper would "
                    "look elsewhere, but ours do not.",
                ),
                Option(
                    "goldenrod",
                    "Where the goldenrod grows",
                    "A real grasshopper might learn to do that. In this model only fear moves "
                    "them. Look at the bar under the field with active hunters.",
                ),
            ),
            right="grass",
        ),
    ),
    explain=Text(
        id="hunting/two-spiders/explain",
        prompt="A plant survives if it can grow back whenever it is rare. Goldenrod is the better "
        "food: more grasshoppers are born, and they feed more spiders. So a field of goldenrod has "
        "many spiders, and a field of grass has few. With ambushers, how does this help the grass "
        "when it is rare? How does it help the goldenrod when it is rare?",
        ours="A field of goldenrod has many spiders. The grasshoppers are frightened, and spend "
        "only 36% of their time on grass, so the rare grass can grow back. A field of grass has "
        "few spiders. The grasshoppers spend 68% of their time on grass, so the rare goldenrod can "
        "grow back. The common plant is always the one that is grazed more. With active hunters, "
        "the number of spiders does not change where grasshoppers feed, so the grass always loses.",
        hints=("When there are many spiders, which plant do the grasshoppers avoid?",),
    ),
)

MORE_FEAR = Round(
    id="hunting/more-fear",
    model=HuntingMode,
    predict=Choice(
        id="hunting/more-fear/predict",
        prompt="In this field a little fear keeps both plants. Now suppose that the grasshoppers "
        "are extremely afraid. Which plants are left?",
        options=(
            Option(
                "grass",
                "Only the grass, because it is the dangerous place",
                "The grasshoppers move to the goldenrod to be safe, and they eat it until it is "
                "gone. The spiders keep them off the grass.",
            ),
            Option(
                "both",
                "Both, because fear is what keeps them together",
                "Some fear shares the grazing evenly between the plants. More fear than that puts "
                "most of the grazing on the goldenrod.",
            ),
            Option(
                "goldenrod",
                "Only the goldenrod, because it is the safe place",
                "The goldenrod is safe for the grasshoppers, but they eat it while they hide "
                "there.",
            ),
        ),
        right="grass",
    ),
    tasks=(
        Goal(
            id="hunting/more-fear/too-much",
            prompt="Raise **Fear** until one plant is lost.",
            met=lambda scene: _outcome(scene) == "plant 1",
            why="Above a fear of 1.94, the goldenrod is lost. Even a few spiders now keep the "
            "grasshoppers on the goldenrod for most of the time.",
            example={"fear": 3.0},
            hints=(
                "Keep going after the plants begin to rise and fall. The sentence under the field "
                "tells you when a plant has won.",
            ),
            mistakes=(
                Mistake(
                    {"fear": 0.1},
                    "A plant is lost here, but you lowered the fear. Now raise it.",
                    when=lambda scene: _outcome(scene) == "plant 2",
                ),
            ),
        ),
        Goal(
            id="hunting/more-fear/too-little",
            prompt="Now make the *other* plant win.",
            met=lambda scene: _outcome(scene) == "plant 2",
            why="Below a fear of 0.19, the grass is lost. Even many spiders cannot frighten enough "
            "grasshoppers off it.",
            example={"fear": 0.1},
        ),
        Number(
            id="hunting/more-fear/share",
            prompt="Set **Fear** to 0.24, and note the number beside *Spiders*. Then set it to "
            "1.5, and compare. At 1.5, what share of their feeding time do the grasshoppers spend "
            "on the grass, late in the run?",
            compute=lambda: 100 * _resting(1.5, "diet_share"),
            unit="%",
            within=0.04,
            why="It is the same at both levels of fear. With more fear the field ends up with "
            "fewer spiders, so the grazing is again shared evenly. Our two plants are equal, so "
            "they can both stay steady only if they are grazed equally.",
            hints=(
                "Type the value in the box beside the slider. Then read the sentence under the "
                "field.",
            ),
            mistakes=(
                Mistake(
                    lambda: _share_on_grass(0, 0),
                    "That is the share with no fear at all. These grasshoppers are afraid.",
                ),
                Mistake(
                    lambda: _share_on_grass(1.5, 1),
                    "That is the share at the very start. The number of spiders then changes, and "
                    "the share changes with it. Read it late in the run.",
                ),
                Mistake(
                    lambda: _share_on_grass(1.5, _resting(0.24, "carnivore")),
                    "That would be right if there were as many spiders as before. Compare the "
                    "number beside *Spiders* at the two levels of fear.",
                ),
            ),
        ),
    ),
    explain=Text(
        id="hunting/more-fear/explain",
        prompt="Why does only a medium amount of fear keep both plants?",
        ours="A rare plant can grow back only if the grasshoppers are mostly eating the other one. "
        "So they must feed mostly on grass when spiders are few, and mostly on goldenrod when "
        "spiders are many. With very little fear they stay on the grass in both cases. With a lot "
        "of fear they stay on the goldenrod in both cases. Only with medium fear does the number "
        "of spiders decide which plant is eaten more.",
        hints=("Does the number of spiders matter to a fearless grasshopper? To a terrified one?",),
    ),
)

CYCLES = Round(
    id="hunting/cycles",
    model=HuntingMode,
    predict=Choice(
        id="hunting/cycles/predict",
        prompt="Ambushers make this field cycle. Suppose that fear changed the **diet only**: "
        "grasshoppers still move to the goldenrod, but they are no safer there. With the same "
        "amount of fear, what would happen?",
        options=(
            Option(
                "cycles",
                "Both plants survive, and still cycle",
                "They rise and fall at first, but by less each time. In our field, the cycles go "
                "on only if the goldenrod also protects the grasshoppers.",
            ),
            Option(
                "steady",
                "Both plants survive, and settle down",
                "The rises and falls now become smaller, until they stop. In our field, the change "
                "in diet is what keeps both plants. The cycles need the change in risk as well.",
            ),
            Option(
                "lost",
                "One plant is lost",
                "Moving no longer protects a grasshopper, but the grass is still grazed less. The "
                "plants depend on where the grasshoppers eat, and that still changes with the "
                "number of spiders.",
            ),
        ),
        right="steady",
    ),
    tasks=(
        Number(
            id="hunting/cycles/last",
            prompt="Leave **Hunting mode** at *Ambusher* for now, and read the diagram. Above what "
            "fear do the cycles stop?",
            compute=lambda: hopf_points(HuntingMode())[-1],
            within=0.03,
            why="Click on the diagram to the left of that value, and then to the right of it. "
            "Compare the two plots of the plants over time.",
            hints=(
                "The coloured bands are the cycles. The value at each end of them is written above "
                "the diagram, beside a ♦.",
            ),
            mistakes=(
                Mistake(
                    lambda: hopf_points(HuntingMode())[0],
                    "The cycles begin there. Follow the coloured bands to the right, to their end.",
                ),
                Mistake(
                    lambda: window(HuntingMode())[-1],
                    "That value, with a ■, is where the goldenrod is lost. The cycles stop before "
                    "it, at a ♦.",
                ),
                Mistake(
                    lambda: window(HuntingMode(mode="diet-only"))[-1],
                    "That is from the diagram for *Ambusher, diet only*, which has no cycles. Go "
                    "back to plain *Ambusher*.",
                ),
            ),
        ),
        Goal(
            id="hunting/cycles/calm",
            prompt="Now try *Ambusher, risk only*, and then *Ambusher, diet only*. Find a "
            "**Hunting mode** whose diagram has no cycles, and a **Fear** at which it keeps both "
            "plants.",
            met=lambda scene: (
                _field(scene).mode == "diet-only" and _outcome(scene) == "coexistence"
            ),
            why="When fear changes only the diet, both plants survive at fears from 0.18 to 0.87. "
            "The field settles at all of them.",
            example={"mode": "diet-only", "fear": 0.4},
            hints=("Both plants survive in the part of the diagram that is not grey.",),
            mistakes=(
                Mistake(
                    {"fear": 1.5},
                    "This field settles, but its diagram still has cycles at other levels of fear. "
                    "Try another hunting mode.",
                    when=lambda scene: (
                        _field(scene).mode == "sit-and-wait" and coexists_steadily(_field(scene))
                    ),
                ),
                Mistake(
                    {"mode": "vulnerability-only"},
                    "This diagram has no cycles, but a plant is lost at every level of fear.",
                    when=lambda scene: _field(scene).mode in ("active", "vulnerability-only"),
                ),
                Mistake(
                    {"fear": 1.22, "mode": "diet-only"},
                    "This diagram has no cycles, but a plant is lost at this level of fear. Move "
                    "the orange line out of the grey.",
                    when=lambda scene: (
                        _field(scene).mode == "diet-only" and _outcome(scene) != "coexistence"
                    ),
                ),
            ),
        ),
    ),
    explain=Text(
        id="hunting/cycles/explain",
        prompt="Scroll down to *One cycle, slowly*, which has ordinary ambushers at a fear of 0.4. "
        "Press **Play** there. Then describe that cycle, starting at the goldenrod's peak. What "
        "rises next, and why?",
        ours="Goldenrod is good food, so the grasshoppers multiply. With more to eat, the spiders "
        "multiply next. They frighten the grasshoppers onto the goldenrod, which is eaten until it "
        "is rare, while the grass grows back. But grass is poor food, so the grasshoppers decline, "
        "and then the spiders. With few spiders left, the grasshoppers return to the grass, and "
        "the goldenrod recovers. Animals take time to breed and to die. So the spiders are still "
        "common after the goldenrod has become rare, and the field does not settle.",
        hints=("The peaks come in this order: goldenrod, grasshoppers, spiders, grass.",),
    ),
)

CHALLENGE = Round(
    id="hunting/challenge",
    model=HuntingMode,
    tasks=(
        Goal(
            id="hunting/challenge/both",
            prompt="Keep **Fear** at 5, and change the **Nutrient supply** so that both plants "
            "survive.",
            met=lambda scene: _field(scene).fear >= 4.75 and _both_persist(scene),
            why="A poorer field has fewer spiders, so the grasshoppers spend more time on the "
            "grass. That saves the goldenrod.",
            example={"nutrient_supply": 6.0},
            hints=(
                "The grasshoppers are too frightened. Would a richer or a poorer field have fewer "
                "spiders?",
            ),
            mistakes=(
                Mistake(
                    {"fear": 1.0},
                    "Both survive, but you lowered the fear. Put it back, and change the supply.",
                    when=lambda scene: _field(scene).fear < 4.75 and _both_persist(scene),
                ),
            ),
        ),
        Goal(
            id="hunting/challenge/rich",
            prompt="Now set **Nutrient supply** to 20. Change **Fear** so that both plants "
            "survive, without cycles.",
            met=lambda scene: (
                _richest(scene)
                and _outcome(scene) == "coexistence"
                and coexists_steadily(_field(scene))
            ),
            why="A richer field has more spiders, so it needs less fear. The range of fear that "
            "keeps both plants is also narrower.",
            example={"nutrient_supply": 20.0, "fear": 0.12},
            hints=(
                "Set **Fear** to zero. Click on its slider, and raise it in small steps with the "
                "arrow keys. Read the sentence under the field after each step.",
            ),
            mistakes=(
                Mistake(
                    {"nutrient_supply": 20.0, "fear": 0.4},
                    "The goldenrod is lost. A field this rich has many spiders, so this is too "
                    "much fear.",
                    when=lambda scene: _richest(scene) and _outcome(scene) == "plant 1",
                ),
                Mistake(
                    {"nutrient_supply": 20.0, "fear": 0.0},
                    "The grass is lost. The grasshoppers need a little fear to leave it.",
                    when=lambda scene: _richest(scene) and _outcome(scene) == "plant 2",
                ),
            ),
        ),
    ),
    explain=Text(
        id="hunting/challenge/explain",
        prompt="Nutrient does not frighten a grasshopper. So why does more nutrient have the same "
        "effect as more fear? Use your answer to predict what nitrogen pollution, which adds "
        "nutrient, would do to this field.",
        ours="Grasshoppers leave the grass when there is more fear, and also when there are more "
        "spiders. More nutrient feeds more plants, so there are more grasshoppers, and then more "
        "spiders. In this model, pollution would move the grazing onto the goldenrod until it was "
        "lost. A real field could differ: our values are invented, and the model leaves out shade.",
        hints=("In the equation for the time spent on grass, what is the fear multiplied by?",),
    ),
)

FIRST_COME = Round(
    id="hunting/first-come",
    optional=True,
    model=HuntingMode,
    predict=Choice(
        id="hunting/first-come/predict",
        prompt="So far, a meal of goldenrod has given a grasshopper three times as much growth as "
        "a meal of grass. Swap these two food values, and leave the fear as it is. What happens?",
        options=(
            Option(
                "both",
                "Both survive, since fear still moves the grazing",
                "Fear still moves the grazing, but now it moves it onto the rare plant. That makes "
                "the rare plant rarer still.",
            ),
            Option(
                "grass",
                "The grass wins, since it now feeds the spiders that guard it",
                "The grass wins if the two plants start equal. It loses if there is hardly any "
                "grass at the start.",
            ),
            Option(
                "goldenrod",
                "The goldenrod wins, since grasshoppers now avoid this poor food",
                "These grasshoppers do not choose by taste. A plant's food value only sets how "
                "many grasshoppers it supports, and so how many spiders.",
            ),
            Option(
                "first",
                "The plant that becomes common first wins, since the other cannot grow back",
                "Each plant, once common, keeps the other out. Ecologists call this **founder "
                "control**: two fields with identical conditions can stay different for ever.",
            ),
        ),
        right="first",
    ),
    tasks=(
        Goal(
            id="hunting/first-come/swap",
            prompt="Set **Food value of grass** to 0.6 and **Food value of goldenrod** to 0.2. "
            "Press **Play**, and watch the spiders.",
            met=_swapped,
            why="The grass now supports many spiders. They frighten the grasshoppers onto the "
            "goldenrod, which is lost.",
            example={"herbivore_efficiency_1": 0.6, "herbivore_efficiency_2": 0.2},
        ),
        Goal(
            id="hunting/first-come/history",
            prompt="Keep those values, and make the goldenrod win.",
            met=lambda scene: _swapped(scene) and _grass_lost(scene),
            why="The rules of the field are the same as before. Only the start was different, and "
            "it decided the winner.",
            example={"plant_1(0)": 0.001},
            hints=("Make **Starting grass** very small, but not zero.",),
            mistakes=(
                Mistake(
                    {"plant_1(0)": 0.0},
                    "With no grass at all there is no contest. Give it a start above zero.",
                ),
                Mistake(
                    {"herbivore_efficiency_1": 0.05},
                    "The goldenrod wins, but with other food values. Put them back, and change "
                    "only how the field starts.",
                    when=lambda scene: not _swapped(scene) and _grass_lost(scene),
                ),
            ),
        ),
    ),
    explain=Text(
        id="hunting/first-come/explain",
        prompt="Think of how many spiders each plant now supports, and where the grasshoppers then "
        "feed. Why does a common plant now keep the other one out?",
        ours="A field of grass now supports many spiders. They frighten the grasshoppers onto any "
        "young goldenrod. A field of goldenrod supports few spiders, so the grasshoppers stay on "
        "the grass side and eat any young grass. In both cases the rare plant is grazed more. Fear "
        "keeps both plants only if it moves the grazing onto the common one.",
        hints=("Which field has the more spiders now?",),
    ),
)

ROUNDS = (TWO_SPIDERS, MORE_FEAR, CYCLES, CHALLENGE, FIRST_COME)
