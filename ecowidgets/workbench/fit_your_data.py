"""The questions of lesson 10."""

from functools import cache

import numpy as np

from ecowidgets import bundled
from ecowidgets.core import Model
from ecowidgets.models import Logistic
from ecowidgets.teaching.questions import Choice, Goal, Mistake, Option, Sketch, Text
from ecowidgets.teaching.rates import same_rates
from ecowidgets.teaching.rounds import Round
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.scene import Scene
from ecowidgets.workbench.exhibit import fitted_values, misfit_of, plain_miss, typical_miss
from ecowidgets.workbench.ready_made import GROWTH_CURVES


@cache
def too_slow() -> tuple[list[float], list[float]]:
    hours, amounts = bundled.columns("carlson_1913_yeast.csv")
    model = Logistic(growth=0.47, capacity=660)
    run = model.simulate(times=hours, initial={"population": 9})
    return hours.tolist(), (amounts - run["population"]).tolist()


def _slow_miss(hour: float) -> float:
    return float(np.interp(hour, *too_slow()))


def _slow(scene: Scene) -> bool:
    return bool(scene.values["growth"] <= 0.475)


def _death_rate_is_set(scene: Scene) -> bool:
    return bool(np.isclose(scene.values["d"], 0.1))


RESIDUALS = Round(
    id="fit/residuals",
    model=Model,
    predict=Sketch(
        id="fit/residuals/predict",
        prompt="This curve fits well, and its residuals are small. Sketch what they would look "
        "like if its growth rate were too low: 0.47 instead of 0.55.",
        x=Axis("Hour", limits=(0, 18)),
        y=Axis("Data − model", limits=(-150, 150)),
        level=("No miss", 0),
        curve=_slow_miss,
        why="One hump. The slow curve starts in the right place and ends in the right place, and "
        "falls behind in between.",
        mistakes=(
            Mistake(
                lambda hour: -_slow_miss(hour),
                "That is the model minus the data. A residual is the data minus the model, and a "
                "slow curve lies under the dots.",
            ),
            Mistake(
                lambda hour: 7 * hour,
                "The gap cannot grow for ever. The slow curve has the same capacity as before.",
            ),
            Mistake(
                lambda hour: 120 / (1 + np.exp(6 - hour)),
                "A gap that stays would come from too low a capacity. A slow curve is only late.",
            ),
            Mistake(
                lambda _hour: 60,
                "The gap cannot be the same all along. Both curves begin from the same amount.",
            ),
        ),
    ),
    tasks=(
        Goal(
            id="fit/residuals/slow",
            prompt="Lower **Growth rate** to 0.47, and look at the residuals.",
            met=_slow,
            why="A pattern in the residuals says that something is wrong, and where it is wrong.",
            example={"growth": 0.47},
        ),
        Goal(
            id="fit/residuals/cheat",
            prompt="Leave the growth rate too low. With the other sliders, get the typical miss "
            "below 20.",
            met=lambda scene: _slow(scene) and plain_miss(scene) < 20,
            why="A larger start makes up for much of the slow growth. So one wrong value can hide "
            "another.",
            example={"population(0)": 16.0},
            mistakes=(
                Mistake(
                    {"residuals": "log"},
                    "With log residuals the miss is a factor, and not an amount. Set **Residuals** "
                    "back to Plain.",
                    when=lambda scene: misfit_of(scene).log and plain_miss(scene) >= 20,
                ),
                Mistake(
                    {"capacity": 800},
                    "A higher capacity lifts the end of the curve, which was right already. The "
                    "curve is late, and not too low.",
                    when=lambda scene: _slow(scene) and scene.values["capacity"] > 720,
                ),
            ),
            hints=("Try raising **Starting population**.",),
        ),
        Goal(
            id="fit/residuals/fit",
            prompt="Now press **Fit**, and let the computer move all three.",
            met=lambda scene: len(fitted_values(scene)) == 3,
            why="It finds a growth rate of 0.547 and a capacity of 663, with a typical miss of "
            "3.2.",
            example={"press": "fit"},
        ),
    ),
    explain=Text(
        id="fit/residuals/explain",
        prompt="Your slow curve with the larger start looked good. How could the residuals have "
        "told you that it was wrong?",
        ours="They still made a wave: several in a row on one side of zero, and then several on "
        "the other. Errors of measurement would jump about at random. A wave means that the "
        "curve has the wrong shape, and it is easier to see there than in the first plot.",
    ),
)

EARLY = Round(
    id="fit/early",
    model=Model,
    predict=Choice(
        id="fit/early/predict",
        prompt="The measurements stop after hour 6. You fit the same model to these seven points. "
        "Which estimate will have an interval within a quarter of its value?",
        options=(
            Option(
                "both",
                "Both the growth rate and the capacity",
                "The curve runs through every point, but so do many others. A close fit does not "
                "mean that only one set of values gives it.",
            ),
            Option(
                "neither",
                "Neither the growth rate nor the capacity",
                "Seven points are enough for the growth rate. What matters is whether they cover "
                "the part of the curve that a value controls.",
            ),
            Option(
                "growth",
                "The growth rate, and not the capacity",
                "The growth rate is between 0.42 and 0.62. The data put no upper limit on the "
                "capacity, since crowding has hardly begun.",
            ),
        ),
        right="growth",
    ),
    tasks=(
        Goal(
            id="fit/early/fit",
            prompt="Press **Fit**, and compare the intervals of the growth rate and the capacity.",
            met=lambda scene: "K" in fitted_values(scene),
            why="The capacity is close to the one that all the data gave, but only by luck.",
            example={"press": "fit"},
        ),
        Goal(
            id="fit/early/wrong",
            prompt="Test that. Under **Free**, untick the capacity. Set its slider to 2,000 or "
            "more, and fit again.",
            met=lambda scene: scene.values["K"] >= 2000 and "r" in fitted_values(scene),
            why="With three times the capacity, the curve still runs through the points.",
            example={"free": ["r", "N(0)"], "K": 2000.0, "press": "fit"},
            mistakes=(
                Mistake(
                    {"K": 2000.0},
                    "The capacity is still ticked under **Free**, so **Fit** would move it back.",
                    when=lambda scene: scene.values["K"] >= 2000 and "K" in misfit_of(scene).free,
                ),
            ),
        ),
    ),
    explain=Text(
        id="fit/early/explain",
        prompt="You can afford one more measurement. When would you take it? What does this mean "
        "for forecasts early in an invasion or an epidemic?",
        ours="As late as possible, once the curve has levelled off. Early data show how fast "
        "something spreads, and almost nothing about where it will stop. A forecast of the final "
        "size made then is mostly a guess, however well its curve fits.",
    ),
)

COMPARE = Round(
    id="fit/compare",
    model=Model,
    predict=Choice(
        id="fit/compare/predict",
        prompt="The theta-logistic is the logistic with one more value to fit. How will it compare "
        "on the yeast?",
        options=(
            Option(
                "better",
                "A clearly smaller miss, and a better AIC",
                "It can never miss by more. But the AIC adds 2 for each free value, and this "
                "one does not lower the miss.",
            ),
            Option(
                "same",
                "Much the same miss, and a worse AIC",
                "Its AIC is 2.0 higher. Left free, θ comes out at 1.00, which *is* the logistic.",
            ),
            Option(
                "worse",
                "A clearly larger miss, and a worse AIC",
                "The computer can always set θ to 1, so an extra value cannot make the best fit "
                "miss by more.",
            ),
        ),
        right="same",
    ),
    tasks=(
        Goal(
            id="fit/compare/logistic",
            prompt="Press **Fit**, to put the logistic in the table.",
            met=lambda scene: bool(fitted_values(scene)),
            why="An AIC means nothing by itself. It must be compared with another model's.",
            example={"press": "fit"},
            mistakes=(
                Mistake(
                    {"choose": "Exponential growth", "press": "fit"},
                    "That is another model. Set **Model** to Logistic growth, and fit that.",
                    when=lambda scene: (
                        not same_rates(scene.model, GROWTH_CURVES["Logistic growth"])
                    ),
                ),
            ),
        ),
        Goal(
            id="fit/compare/theta",
            prompt="Set **Model** to the theta-logistic, and fit that.",
            met=lambda scene: "theta" in fitted_values(scene),
            why="Look at the interval of θ. It includes 1.",
            example={"choose": "Theta-logistic growth", "press": "fit"},
        ),
        Goal(
            id="fit/compare/gompertz",
            prompt="Now fit the Gompertz model, another S-shaped curve with three values.",
            met=lambda scene: "ln(" in scene.model.equations and bool(fitted_values(scene)),
            why="It looks fairly close, but its AIC is 57.5 higher, and its residuals make a wave.",
            example={"choose": "Gompertz growth", "press": "fit"},
        ),
    ),
    explain=Text(
        id="fit/compare/explain",
        prompt="Why not always choose the model that misses by least?",
        ours="With enough free values, a model can follow every wobble in the data, including the "
        "errors of measurement. Those will be different next time, so it predicts worse. The AIC "
        "checks whether each extra value lowers the miss by enough. It only ranks the models that "
        "you tried: the best of them can still be wrong.",
    ),
)

PELTS = Round(
    id="fit/pelts",
    model=Model,
    predict=Choice(
        id="fit/pelts/predict",
        prompt="Change from plain residuals to log residuals. Which years will then count for "
        "more than they did?",
        options=(
            Option(
                "troughs",
                "The years with the fewest pelts",
                "There a small miss is a large share. With logs, "
                "predicting 8 for 4 is as bad as predicting 80 for 40.",
            ),
            Option(
                "peaks",
                "The years with the most pelts",
                "Their misses are the largest, so they count most in a plain fit. As a share of "
                "so many pelts, the same misses are small.",
            ),
            Option(
                "none",
                "All years will count as before",
                "The scale would not matter if the curve ran through every point. Since it cannot, "
                "the scale decides "
                "which points it misses.",
            ),
        ),
        right="troughs",
    ),
    tasks=(
        Goal(
            id="fit/pelts/plain",
            prompt="Try the sliders for a minute, and see how hard it is to match both species at "
            "once. Then press **Fit**.",
            met=lambda scene: len(fitted_values(scene)) == 6,
            why="Four rates and two starting values match both cycles, with the lynx peaking "
            "later. The rates are not realistic, though: this fit makes about one new lynx from "
            "each hare that is eaten.",
            example={"press": "fit"},
        ),
        Goal(
            id="fit/pelts/log",
            prompt="Press **Pin**, set **Residuals** to Log, and fit again. Where has the curve "
            "moved towards the data, and where away?",
            met=lambda scene: bool(fitted_values(scene)) and typical_miss(scene) < 0.225,
            why="The curve now misses the peaks by more, and the years with few pelts by less.",
            example={"residuals": "log", "press": "fit"},
        ),
    ),
    explain=Text(
        id="fit/pelts/explain",
        prompt="The model fits. Does that show that lynx cause the hare cycle?",
        ours="No. It shows that they could. Other models fit such cycles too, including ones in "
        "which hares run out of food. These are also counts of pelts, which depend on trappers "
        "and prices, and they cover just two cycles. To find a cause you must change something, "
        "for instance by fencing the lynx out.",
    ),
)

CHALLENGE = Round(
    id="fit/challenge",
    model=Model,
    tasks=(
        Goal(
            id="fit/challenge/both",
            prompt="Press **Fit**, and read the warning. Can these data give the birth rate?",
            met=lambda scene: {"b", "d"} <= {*fitted_values(scene)},
            why="The fit is as good as ever, and yet it says nothing about either rate alone.",
            example={"press": "fit"},
        ),
        Goal(
            id="fit/challenge/fixed",
            prompt="Suppose that a stain for dead cells shows that the death rate is 0.1 per hour. "
            "Use that to find the birth rate.",
            met=lambda scene: (
                _death_rate_is_set(scene) and {*fitted_values(scene)} & {"b", "d"} == {"b"}
            ),
            why="It is 0.647, and its interval is narrow again.",
            example={"free": ["b", "K", "N(0)"], "d": 0.1, "press": "fit"},
            mistakes=(
                Mistake(
                    {"d": 0.1},
                    "The death rate is still ticked under **Free**, so **Fit** may move it again.",
                    when=lambda scene: _death_rate_is_set(scene) and "d" in misfit_of(scene).free,
                ),
            ),
            hints=("You know the death rate now. Set its slider, and untick it under **Free**.",),
        ),
    ),
    explain=Text(
        id="fit/challenge/explain",
        prompt="Would a thousand more counts of the same flask have separated births from deaths?",
        ours="No. The two rates enter the equation only as their difference, so adding the same "
        "amount to both changes no count at all. In the second round, better data would have "
        "helped. Here only a different *kind* of measurement can.",
    ),
)

ROUNDS = (RESIDUALS, EARLY, COMPARE, PELTS, CHALLENGE)
