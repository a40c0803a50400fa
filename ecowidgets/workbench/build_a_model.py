"""The questions of lesson 11. A goal looks at the typed model's rates, not at its spelling."""

import numpy as np

from ecowidgets.core import Model, Run
from ecowidgets.core.declaration import dynamics_of
from ecowidgets.teaching.questions import Choice, Goal, Mistake, Option, Sketch, Text
from ecowidgets.teaching.rates import same_rates
from ecowidgets.teaching.rounds import Round
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.scene import Scene


def _single(run: Run, name: str) -> bool:
    """Whether the student's model has such a thing, and just one run of it."""
    return name in list(run) and run[name].ndim == 1


def _end(scene: Scene, name: str) -> float:
    return float(scene.reached[name][-1]) if _single(scene.reached, name) else np.nan


def _swing(scene: Scene, name: str) -> float:
    """How far it varies in the last quarter of the run, beside its highest value there."""
    if not _single(scene.run, name):
        return np.nan
    late = scene.run[name][-len(scene.run.time) // 4 :]
    return float(np.ptp(late) / late.max()) if late.max() > 0.01 else np.nan


def _has(scene: Scene, name: str) -> bool:
    """Whether the rates use a parameter of this name."""
    parameter = scene.model.parameters.get(name)
    return bool(parameter and parameter.symbol in dynamics_of(scene.model).system.needed)


def _fishery(change: str) -> str:
    return f"dN/dt = {change}; r = 0.5; K = 100; N(0) = 100"


def _quota(change: str) -> str:
    return _fishery(f"{change}; catch = min(H, 10*N); H = 8")


def _effort(catch: str) -> str:
    return _fishery(f"r*N*(1 - N/K) - catch; catch = {catch}; E = 0.1")


def _predation(
    prey: str = "r*N*(1 - N/K) - f*P", predators: str = "e*f*P - m*P", meal: str = "a*N"
) -> str:
    values = "r = 1; a = 0.1; e = 0.2; m = 0.5; K = 200; N(0) = 40; P(0) = 5"
    handling = "; h = 0.1" * ("h" in prey + meal)
    return f"dN/dt = {prey}; dP/dt = {predators}; f = {meal}; {values}{handling}"


def _epidemic(susceptible: str = "", infectious: str = "", recovered: str = "") -> str:
    """With these terms added. The student may call the new rate anything."""
    return (
        f"dS/dt = -beta*S*I {susceptible}; dI/dt = beta*S*I - gamma*I {infectious}\n"
        f"dR/dt = gamma*I {recovered}; beta = 0.5; gamma = 0.2\n"
        "S(0) = 0.999; I(0) = 0.001; R(0) = 0"
    ) + "; new_rate = 0.05" * bool(susceptible + infectious + recovered)


def _cases_each(scene: Scene) -> float:
    """How many people the first case infects."""
    values = scene.values
    if not ({"beta", "gamma", "S(0)"} <= values.keys() and values["gamma"]):
        return np.nan
    return float(values["beta"] * values["S(0)"] / values["gamma"])


def _other_disease(scene: Scene) -> bool:
    values = scene.values
    return not np.isclose(values.get("beta", 0.5), 2.5 * values.get("gamma", 0.2))


def _lost_another_way(scene: Scene) -> bool:
    """Under a quota that the stock as it was given could bear."""
    values = {"r": 0.5, "K": 100, "N(0)": 100, "H": 0} | scene.values
    weakened = values["r"] < 0.49 or values["K"] < 99 or values["N(0)"] < 50
    return bool(weakened and values["H"] <= 12.5 and _end(scene, "N") < 1)


def _of_best_effort(scene: Scene) -> float:
    """The effort, as a multiple of the one that lands the most fish."""
    best = scene.values.get("r", 0.5) / 2
    return float(scene.values["E"] / best) if _has(scene, "E") and best > 0 else np.nan


# To subtract the quota itself is the textbook's model. It differs only once the stock is gone.
_UNDER_QUOTA = _quota("r*N*(1 - N/K) - catch"), _quota("r*N*(1 - N/K) - H")
_GETTING_FULL = _predation(meal="a*N/(1 + a*h*N)")
_WANING = (
    _epidemic("+ new_rate*R", recovered="- new_rate*R"),
    _epidemic("+ new_rate*(1 - S - I)", recovered="- new_rate*R"),
)


def _no_swings(scene: Scene) -> bool:
    """Although the predators get full."""
    right = _has(scene, "h") and same_rates(scene.model, _GETTING_FULL)
    return right and not _swing(scene, "P") > 0.3


def stock_under(quota: float) -> float:
    fishery = Model.from_text("N' = 0.5*N*(1 - N/100) - min(H, 10*N); H = 0; N(0) = 100")
    return float(fishery.replace(H=quota).simulate(2000)["N"][-1])


QUOTA = Round(
    id="build/quota",
    model=Model,
    predict=Sketch(
        id="build/quota/predict",
        prompt="Boats take the same quota of fish every year. For each quota from 0 to 20, sketch "
        "how large the stock is after many years.",
        x=Axis("Quota", limits=(0, 20)),
        y=Axis("Stock in the end", limits=(0, 120)),
        curve=stock_under,
        why="The stock falls gently, and then drops to nothing. At a quota of 12.5 half of it is "
        "still there. With a slightly larger quota, it is all lost.",
        mistakes=(
            Mistake(
                lambda quota: 100 - 5 * quota,
                "In a straight line, each extra fish that is caught does the same harm. But the "
                "stock can replace only so many fish in a year.",
            ),
            Mistake(
                lambda quota: 100 * np.exp(-quota / 6),
                "That would need the catch to shrink as the stock does. A quota does not.",
            ),
            Mistake(
                lambda quota: 100.0 * (quota < 12.5),
                "You drew the sudden drop. But even a small catch leaves a smaller stock.",
            ),
        ),
    ),
    tasks=(
        Goal(
            id="build/quota/type",
            prompt="The first line gives the catch, but no fish leave the sea yet. In the line "
            "for dN/dt, subtract the catch from the growth. Then press **Apply**.",
            met=lambda scene: _has(scene, "H") and 0 < _end(scene, "N") < 95,
            why="You have changed a model. The stock now settles where growth matches the catch.",
            example={"type": {"N/K)": "N/K) - catch"}},
            equations=_UNDER_QUOTA,
            mistakes=(
                Mistake(
                    _quota("r*N*(1 - N/K - catch)"),
                    "The catch is inside the bracket, so it is multiplied by *r* and by *N*. Move "
                    "it to after the bracket.",
                ),
                Mistake(
                    _quota("r*N*(1 - N/K) + catch"),
                    "With a plus sign, the boats put fish into the sea. A loss needs a minus sign.",
                ),
                Mistake(
                    _quota("r*N*(1 - N/K) - catch*N"),
                    "The catch is already a number of fish. Do not multiply it by *N*.",
                ),
                Mistake(
                    _quota("r*(N - catch)*(1 - N/K)"),
                    "That only slows the growth, and no fish leave the sea. Make the catch a term "
                    "of its own, after the last bracket.",
                ),
                Mistake(
                    _quota("r*N*(1 - N/K) - 8"),
                    "A number cannot follow the **Quota** slider. Type the word catch instead.",
                ),
            ),
            hints=("Type a minus sign and the word catch after the bracket, and before the #.",),
        ),
        Goal(
            id="build/quota/cliff",
            prompt="Raise **Quota** a little at a time, until the stock is lost.",
            met=lambda scene: scene.values.get("H", 0) > 8 and _end(scene, "N") < 1,
            why="With a quota that is just too large, the stock falls slowly for decades, and "
            "then all at once.",
            example={"H": 13.0},
            equations=_UNDER_QUOTA,
            mistakes=(
                Mistake(
                    {"r": 0.2},
                    "The stock is lost because you made it slower or smaller. Press **Reset**, and "
                    "move only **Quota**.",
                    when=_lost_another_way,
                ),
            ),
            hints=("If the stock is still falling at the end, raise **Length of the run**.",),
        ),
    ),
    explain=Text(
        id="build/quota/explain",
        prompt="Why does the stock collapse suddenly, once it falls below half of its carrying "
        "capacity?",
        ours="A logistic stock grows most at half of its capacity. Down to there, fishing thins "
        "it and it makes up the loss by growing more. Below there, a smaller stock grows *less*, "
        "while the quota stays the same. So each year it loses more than the year before.",
        hints=("In lesson 1, at what size did the yeast increase fastest?",),
    ),
)

EFFORT = Round(
    id="build/effort",
    model=Model,
    predict=Choice(
        id="build/effort/predict",
        prompt="The boats now take a fixed *share* of the stock: the effort. One effort gives the "
        "largest catch that can go on for ever. What happens in the end if the effort is slightly "
        "higher than that?",
        options=(
            Option(
                "cliff",
                "The stock and the catch both collapse",
                "The quota's collapse came from taking the same catch out of a shrinking stock. "
                "Now the catch shrinks with it.",
            ),
            Option(
                "more",
                "The stock falls a little, and the catch rises",
                "More boats do catch more fish at first. Once the stock has settled, a larger "
                "share of fewer fish is a smaller catch.",
            ),
            Option(
                "gentle",
                "The stock and the catch both fall a little",
                "The best catch is still 12.5, at an effort of 0.25. It takes twice that effort "
                "to lose the stock.",
            ),
        ),
        right="gentle",
    ),
    tasks=(
        Goal(
            id="build/effort/type",
            prompt="Make two changes, and press **Apply**. In the first line, make the catch "
            "equal to the effort E times the stock. Then replace the line for H with E = 0.1.",
            met=lambda scene: _of_best_effort(scene) > 0,
            why="The effort *E* now has a slider, because you gave it a value.",
            example={"type": {"min(H, 10*N)": "E*N", "H = 8": "E = 0.1"}},
            equations=_effort("E*N"),
            mistakes=(
                Mistake(
                    _effort("min(E, 10*N)"),
                    "That is the quota again, under a new name. *E* is only the share that is "
                    "caught, so multiply it by the stock, *N*.",
                ),
                Mistake(
                    _effort("E*K"),
                    "*K* never changes, so that is a fixed catch again. The stock is *N*.",
                ),
                Mistake(
                    _fishery("r*N*(1 - N/K) - catch; catch = H*N; H = 0.1"),
                    "The equation is right. Now call the effort *E*, with a capital, and give it "
                    "a line of its own.",
                    when=lambda scene: (
                        not _has(scene, "E") and same_rates(scene.model, _effort("E*N"))
                    ),
                ),
            ),
            hints=("Type a star between E and N, to multiply them.",),
        ),
        Goal(
            id="build/effort/best",
            prompt="Move the slider for *E* to find the effort that gives the largest catch at "
            "the end of the run. Then try a higher effort.",
            met=lambda scene: abs(_of_best_effort(scene) - 1) < 0.09,
            why="This catch is the **maximum sustainable yield**: the most that can be taken "
            "every year for ever. It equals the largest safe quota.",
            example={"E": 0.25},
            equations=_effort("E*N"),
            mistakes=(
                Mistake(
                    {"E": 0.45},
                    "This effort catches many fish in the first years, and few after that. Look at "
                    "the catch at the end of the run.",
                    when=lambda scene: _of_best_effort(scene) > 1.5,
                ),
            ),
            hints=("Watch the end of the catch's curve. The sentence gives its exact value.",),
        ),
    ),
    explain=Text(
        id="build/effort/explain",
        prompt="Both rules can give the same catch. Which would you choose for a stock whose "
        "growth rate you do not know well?",
        ours="Effort. If you fish too hard, the stock shrinks, the catch shrinks with it, and "
        "you have time to notice. The best quota is only just below the one that destroys the "
        "stock, so one poor year or one wrong estimate is enough to lose it all.",
    ),
)

PREDATOR = Round(
    id="build/predator",
    model=Model,
    predict=Choice(
        id="build/predator/predict",
        prompt="These prey would multiply without limit if they were left alone. Give them a "
        "carrying capacity, far above their present peaks. What happens to the cycles?",
        options=(
            Option(
                "fade",
                "They get smaller, and fade away",
                "Crowding lowers each peak a little, so the cycles fade in the end, however large "
                "the capacity is. They went on for ever only because there was no crowding at all.",
            ),
            Option(
                "same",
                "They go on at much the same size",
                "The prey never get near the capacity, so one cycle changes little. But each "
                "cycle is a little smaller than the last, and nothing makes it larger again.",
            ),
            Option(
                "grow",
                "They get larger and larger",
                "Crowding slows the prey most when they are many, so it makes the swings smaller.",
            ),
        ),
        right="fade",
    ),
    tasks=(
        Goal(
            id="build/predator/capacity",
            prompt="Make the prey's growth logistic, like the cod's. Add a line that gives the "
            "capacity K a value of 200, and press **Apply**.",
            met=lambda scene: _swing(scene, "P") < 0.15,
            why="In the phase portrait, the loop has become a spiral. The small swing that is "
            "left is still shrinking.",
            example={"type": {"r*N ": "r*N*(1 - N/K) ", "r = 1": "K = 200; r = 1"}},
            equations=_predation(),
            mistakes=(
                Mistake(
                    _predation("r*(1 - N/K) - f*P"),
                    "That is growth per head. Multiply it by the number of prey, *N*.",
                ),
                Mistake(
                    _predation("r*N - N/K - f*P"),
                    "Without a bracket, *N*/*K* is a loss of its own. It must multiply the "
                    "births: copy the bracket from the cod's equation.",
                ),
                Mistake(
                    _predation("(r*N - f*P)*(1 - N/K)"),
                    "Crowding slows the births, and not the predators. Put the bracket on the "
                    "births alone.",
                ),
            ),
            hints=("Multiply the prey's births by the bracket in the cod's equation.",),
        ),
        Goal(
            id="build/predator/handling",
            prompt="Eating one prey takes a time h, the **handling time**. In the line for f, "
            "divide by (1 + a × h × N). Add a line that gives h a value, and apply. Then find an "
            "h at which the cycles stay large to the end.",
            met=lambda scene: _has(scene, "h") and _swing(scene, "P") > 0.3,
            why="You have built the **Rosenzweig-MacArthur model**, which is also the basis of "
            "lesson 6.",
            example={"type": {"f = a*N": "h = 0.1; f = a*N/(1 + a*h*N)"}},
            equations=_GETTING_FULL,
            mistakes=(
                Mistake(
                    _predation(meal="a*N/1 + a*h*N"),
                    "Without brackets, *f* is divided only by one, and the rest is added to it.",
                ),
                Mistake(
                    _predation("r*N*(1 - N/K) - f*P/(1 + a*h*N)"),
                    "Now the predators gain from meals that the prey do not lose. Change the line "
                    "for *f*, which both equations use.",
                ),
                Mistake(
                    _predation(meal="a*N/(1 + h*N)"),
                    "The *a* is missing from the bracket. A predator spends time only on the prey "
                    "that it finds.",
                ),
                Mistake(
                    {"type": {"f = a*N": "h = 1; f = a*N/(1 + a*h*N)"}},
                    "The equations are right. But each meal now takes so long that the predators "
                    "starve. Lower *h*.",
                    when=lambda scene: _end(scene, "P") < 0.5 and _no_swings(scene),
                ),
                Mistake(
                    {"type": {"f = a*N": "h = 0.01; f = a*N/(1 + a*h*N)"}},
                    "The equations are right, but with this *h* the cycles fade away. Move its "
                    "slider.",
                    when=_no_swings,
                ),
            ),
            hints=(
                "Type a slash and then the whole bracket, with a star for each ×.",
                "Try an h of 0.1.",
            ),
        ),
    ),
    explain=Text(
        id="build/predator/explain",
        prompt="One small term ended the cycles, and another brought them back. What does that "
        "tell you about trusting a model's behaviour?",
        ours="Every model leaves out small things. If adding one changes the outcome, that outcome "
        "told you about the model and not about nature. So try a few reasonable versions, and "
        "trust what they have in common. Here all three agree that predators peak after their "
        "prey.",
    ),
)

CHALLENGE = Round(
    id="build/challenge",
    model=Model,
    tasks=(
        Goal(
            id="build/challenge/vaccinate",
            prompt="To vaccinate people, lower **Starting susceptible**. Vaccinate as few as you "
            "can, but enough that the infectious share never rises.",
            met=lambda scene: 0.87 < _cases_each(scene) < 1.001,
            why="It is enough to protect 60%. The rest are safe because each case now causes at "
            "most one more: **herd immunity**.",
            example={"S(0)": 0.4},
            equations=(_epidemic(), *_WANING),
            mistakes=(
                Mistake(
                    {"beta": 0.25, "S(0)": 0.8},
                    "You have changed the disease itself. Press **Reset**, and lower only "
                    "**Starting susceptible**.",
                    when=lambda scene: _other_disease(scene) and _cases_each(scene) < 1.001,
                ),
                Mistake(
                    {"S(0)": 0.1},
                    "The disease is stopped, but fewer doses would stop it too.",
                    when=lambda scene: _cases_each(scene) <= 0.87,
                ),
                Mistake(
                    {"S(0)": 0.45},
                    "The outbreak is now hard to see, but the infectious still rise at first.",
                    when=lambda scene: 1.001 <= _cases_each(scene) < 1.4,
                ),
            ),
            hints=(
                "Watch for the point at which the infectious no longer rise at all.",
                "To see so few of them, tick **Logarithmic axis** under **More parameters**.",
            ),
        ),
        Goal(
            id="build/challenge/wane",
            prompt="Now suppose that immunity does not last. Add a term that moves people from "
            "recovered back to susceptible, so that the disease never dies out.",
            met=lambda scene: (
                _end(scene, "I") > 0.02 and _swing(scene, "I") < 0.5 and _end(scene, "R") > 0.02
            ),
            why="The disease is now **endemic**: there is always someone new to infect.",
            example={
                "type": {
                    "= -beta*S*I": "= w*R - beta*S*I",
                    "dR/dt = gamma*I": "w = 0.05\ndR/dt = gamma*I - w*R",
                }
            },
            equations=_WANING,
            mistakes=(
                Mistake(
                    _epidemic("+ new_rate*R"),
                    "People now join the susceptible without leaving the recovered, so the "
                    "population grows. Take the same term away from *R*.",
                ),
                Mistake(
                    _epidemic(recovered="- new_rate*R"),
                    "People now leave the recovered and vanish. Add the same term to *S*.",
                ),
                Mistake(
                    _epidemic(infectious="+ new_rate*R", recovered="- new_rate*R"),
                    "That makes the recovered ill again without meeting anyone. They must go to "
                    "*S* first.",
                ),
            ),
            hints=(
                "Whatever leaves one equation must arrive in another, or people will vanish.",
                "Try a rate of 0.05. With a slower one, raise **Length of the run** as well.",
            ),
        ),
    ),
    explain=Text(
        id="build/challenge/explain",
        prompt="Compare the equation for the infectious with the one for the predators. What "
        "plays the part of the prey's births, and why does the disease need it?",
        ours="The infectious are like predators, and the susceptible are like their prey. Without "
        "new susceptible people, the disease dies out. Loss of immunity supplies them, and so "
        "would newborn children. The same few terms describe fish, lynx and diseases.",
    ),
)

ROUNDS = (QUOTA, EFFORT, PREDATOR, CHALLENGE)
