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
        why="The residuals make one hump. The slow curve is right at the start and at the end, "
        "and too low in between.",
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
            why="The residuals are now large and positive in the middle hours, where the curve is "
            "below the data.",
            example={"growth": 0.47},
        ),
        Goal(
            id="fit/residuals/cheat",
            prompt="Leave the growth rate too low. With the other sliders, get the typical miss "
            "below 20.",
            met=lambda scene: _slow(scene) and plain_miss(scene) < 20,
            why="Starting with more yeast makes up for much of the slow growth. So two wrong "
            "values together can give a curve that looks right.",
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
        prompt="The measurements stop after hour 6, and you fit these seven points. Which "
        "estimates will have a narrow interval? Narrow means no more than 25% above or below the "
        "estimate.",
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
            why="The growth rate's interval is narrow, but the capacity's has no upper limit. Its "
            "estimate is near the one from all the data only by luck.",
            example={"press": "fit"},
        ),
        Goal(
            id="fit/early/wrong",
            prompt="Would a much larger capacity fit too? Beside **Free**, untick the capacity. "
            "Set its slider to 2,000 or more, and fit again.",
            met=lambda scene: scene.values["K"] >= 2000 and "r" in fitted_values(scene),
            why="With three times the capacity, the curve still runs through the points.",
            example={"free": ["r", "N(0)"], "K": 2000.0, "press": "fit"},
            mistakes=(
                Mistake(
                    {"K": 2000.0},
                    "The capacity is still ticked beside **Free**, so **Fit** would move it back.",
                    when=lambda scene: scene.values["K"] >= 2000 and "K" in misfit_of(scene).free,
                ),
            ),
        ),
    ),
    explain=Text(
        id="fit/early/explain",
        prompt="You can take one more measurement. At which hour would you take it? What does "
        "this mean for forecasts early in an epidemic, or an invasion by a new species?",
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
                "The extra value does not lower the miss here, because the logistic already has "
                "the right shape. And the AIC adds 2 for each free value.",
            ),
            Option(
                "same",
                "Much the same miss, and a worse AIC",
                "Its AIC is 2.0 higher. The estimate of θ comes out at 1.00, which makes it the "
                "same model as the logistic.",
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
            prompt="Press **Fit**. The logistic's typical miss and AIC appear in the table **Fits "
            "to these data**.",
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
            why="The typical miss is the same, and the AIC is higher. Look at the interval of θ. "
            "It includes 1. So the data give no reason to bend the line.",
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
        prompt="Why not always choose the model with the smallest typical miss?",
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
        prompt="You fit with plain residuals, and then with log residuals. Which years will have "
        "more effect on the second fit than on the first?",
        options=(
            Option(
                "troughs",
                "The years with the fewest pelts",
                "In those years, a small miss is a large share of the count. With logs, "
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
                "Every year will have the same effect as before",
                "That would be true if the curve could run through every point. It cannot, so the "
                "kind of residual decides which points it stays close to.",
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
            why="No. The curve fits as well as before, but the data put no limits on either rate.",
            example={"press": "fit"},
        ),
        Goal(
            id="fit/challenge/fixed",
            prompt="Suppose that you also count dead cells, and find that the death rate is 0.1 "
            "per hour. Use that to find the birth rate.",
            met=lambda scene: (
                _death_rate_is_set(scene) and {*fitted_values(scene)} & {"b", "d"} == {"b"}
            ),
            why="It is 0.647, and its interval is narrow again.",
            example={"free": ["b", "K", "N(0)"], "d": 0.1, "press": "fit"},
            mistakes=(
                Mistake(
                    {"d": 0.1},
                    "The death rate is still ticked beside **Free**, so **Fit** may move it again.",
                    when=lambda scene: _death_rate_is_set(scene) and "d" in misfit_of(scene).free,
                ),
            ),
            hints=("Set the death rate's slider, untick it beside **Free**, and press **Fit**.",),
        ),
    ),
    explain=Text(
        id="fit/challenge/explain",
        prompt="With a thousand more counts of living yeast, could you have estimated both rates?",
        ours="No. The two rates enter the equation only as their difference, so adding the same "
        "amount to both changes no count at all. In the second round, better data would have "
        "helped. Here only a different *kind* of measurement can.",
    ),
)

ROUNDS = (RESIDUALS, EARLY, COMPARE, PELTS, CHALLENGE)
