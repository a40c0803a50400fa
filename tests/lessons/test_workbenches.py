"""What lessons 10 and 11 say, against what they draw."""

import numpy as np
import pandas as pd
import pytest
from screens import filmed, panel, work

from ecowidgets import FitWarning, Model, explore_text, fit, read_table
from ecowidgets.course import _ROUNDS, data_file
from ecowidgets.teaching.questions import Goal
from ecowidgets.ui.exhibit import fate
from ecowidgets.workbench.ready_made import GROWTH_CURVES

YEAST = read_table(data_file("carlson_1913_yeast.csv"))
TIME = np.linspace(0, 100, 1001)


def early_fit(model, hours, state, free):
    table = YEAST[YEAST["hour"] <= hours]
    return fit(model, table, time="hour", observed={state: "yeast_amount"}, free=free)


def reply(shown, goal, steps):
    """What a goal says after the examples of the goals before it, and then these steps."""
    view = shown.round(goal.rpartition("/")[0])
    for task in view._round.tasks:
        if task.id == goal:
            break
        for control, value in getattr(task, "example", {}).items():
            work(view._explorer, control, value)
    for control, value in steps.items():
        if control == "N(0)":  # under More parameters
            view._explorer.set(**{control: value})
        else:
            work(view._explorer, control, value, on_a_stop=False)
    return view._card.shown[goal]["feedback"] or {"verdict": "", "text": ""}


@pytest.mark.parametrize("hours", [5, 6])
def test_early_counts_give_a_capacity_a_lower_limit_and_no_upper_one(hours):
    model = Model.from_text(GROWTH_CURVES["Logistic growth"])
    with pytest.warns(FitWarning, match="no upper limit on K"):
        result = early_fit(model, hours, "N", ["r", "K", "N(0)"])
    low, high = result.intervals["K"]
    assert high == np.inf
    # At the limit, the squares have risen by what the F test allows, from tables of t.
    allowed = {5: 1 + 3.182**2 / 3, 6: 1 + 2.776**2 / 4}[hours]
    held = early_fit(model.replace(K=low), hours, "N", ["r", "N(0)"])
    squares = [(each.residuals["residual"] ** 2).sum() for each in (held, result)]
    assert squares[0] / squares[1] == pytest.approx(allowed, rel=0.01)


@pytest.mark.parametrize(
    ("goal", "steps"),
    [
        ("growth/crowded/double", {"growth": 1.5}),
        ("fit/residuals/cheat", {"residuals": "log"}),
        ("fit/compare/logistic", {"choose": "Gompertz growth", "press": "fit"}),
        ("build/quota/cliff", {"K": 50, "H": 9}),
        ("build/quota/cliff", {"N(0)": 10, "H": 9}),
        ("build/quota/type", {"type": {"r*N*(1 - N/K)": "r*(N*(1 - N/K) - catch)"}}),
        ("build/quota/type", {"type": {"r*N*": "r*(N - catch)*"}}),
        ("build/effort/type", {"type": {"min(H, 10*N)": "E + N", "H = 8": "E = 0.1"}}),
        ("build/effort/type", {"type": {"min(H, 10*N)": "E", "H = 8": "E = 0.1"}}),
        ("build/predator/capacity", {"type": {"r*N ": "r*N*(K - N) ", "r = 1": "K = 200; r = 1"}}),
        ("build/challenge/vaccinate", {"gamma": 0.4, "S(0)": 0.8}),
    ],
)
def test_a_goal_is_not_ticked_by_doing_something_else(shown, goal, steps):
    assert reply(shown, goal, steps)["verdict"] == "wrong"


def test_the_table_says_that_there_is_no_upper_limit(shown):
    bench = shown.round("fit/early")._explorer
    bench.fit()
    assert bench._form.result["estimates"][1][2] == "348 or more: no upper limit"


def test_a_value_has_its_sliders_name_everywhere_and_the_dots_are_the_data(shown):
    bench = shown.round("fit/residuals")._explorer
    bench.fit()
    names = ["Growth rate", "Carrying capacity", "Starting population"]
    assert [label for _, label, _ in bench._form.choices["values"]] == names
    assert [row[0] for row in bench._form.result["estimates"]] == names
    assert [curve.label for curve in panel(bench, "fit").drawing.curves] == ["Model", "Data"]


def test_each_fit_is_listed_with_the_miss_that_the_sentence_gave(shown):
    bench = shown.round("fit/early")._explorer
    for steps in ({}, {"free": ["r", "N(0)"]}, {"residuals": "log"}):
        for control, value in steps.items():
            work(bench, control, value)
        bench.fit()
        bench.wait()
        assert bench.sentence.endswith(f"is {bench._form.result['fits'][-1][2]}.")
    assert [row[0] for row in bench._form.result["fits"]] == [
        "Logistic growth",
        "Logistic growth (free: r, N(0))",
        "Logistic growth (free: r, N(0); log residuals)",
    ]


@pytest.mark.parametrize("stock", [0, 0.003, 90, 100, 7e6])
def test_a_fish_stands_for_a_round_amount_and_all_are_drawn(stock):
    bench = explore_text(f"N' = -N; N(0) = {stock}", panels=["sea"])
    facts = filmed(bench, "sea").facts
    bench.close()
    assert f"{facts['per_fish']:.2e}"[:4] in ("1.00", "2.00", "2.50", "5.00")
    assert stock / facts["per_fish"] <= facts["most"]


def test_a_rate_that_may_have_either_sign_keeps_the_interval_of_a_regression():
    hours, amounts = np.arange(6), np.array([50, 53, 48, 52, 49, 53])
    table = pd.DataFrame({"hour": hours, "amount": amounts})
    model = Model.from_text("N' = s; s = 1; N(0) = 50")
    with pytest.warns(FitWarning, match="say little about s"):
        result = fit(model, table, time="hour", observed={"N": "amount"}, free=["s", "N(0)"])
    (slope, _), covariance = np.polyfit(hours, amounts, 1, cov=True)
    reach = 2.7764 * np.sqrt(covariance[0, 0])
    assert result.intervals["s"] == pytest.approx((slope - reach, slope + reach), rel=1e-3)


def test_more_counts_are_not_advised_where_they_cannot_help(shown):
    [warning] = shown.round("fit/challenge")._explorer.fit().warnings
    assert warning.endswith("measure something else.")


@pytest.mark.parametrize(
    ("series", "told"),
    [
        (100 + 1e-13 * np.sin(TIME), "stays at 100"),
        (80 + 20 * np.exp(-TIME), "levels off at 80"),
        (np.minimum(TIME, 90), "levels off at 90"),
        (100 * np.exp(-TIME), "shrinks to almost nothing"),
        (np.maximum(100 - 5 * TIME, 4e-11 * np.sin(TIME) ** 2), "shrinks to almost nothing"),
        (np.exp(-TIME) + 3e-7 * np.sin(TIME), "shrinks to almost nothing"),
        (100 + 0.002 * TIME, "ends at 100, still rising"),
        (1 - 1e-7 * np.exp(0.08 * TIME), "ends at 1, still falling"),
        (25 + 10 * np.sin(TIME), "swings between 15 and 35"),
        (200 + 0.01 * np.sin(TIME), "swings between 199.99 and 200.01"),
        (np.exp(15 * np.sin(TIME) - 15), "swings between"),
        (25 + 20 * np.exp(-TIME / 30) * np.sin(TIME), "swings less and less, lately between 24.3"),
        (1 + np.exp(-TIME / 25) * np.cos(TIME / 9.5), "swings less and less"),
        (25 + 100 * np.exp(-TIME / 5) + np.cos(TIME / 7), "swings between 24 and 26"),
        (25 + np.exp(TIME / 50) * np.sin(TIME), "swings more and more, lately between 17.8"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_the_sentence_tells_how_a_run_ends(series, told):
    assert fate(series[:, None]).startswith(told)


@pytest.mark.parametrize(
    ("taken", "comment", "quota", "told"),
    [
        (
            "",
            "# landed",
            8,
            "N stays at 100. Landed (catch) stays at 8, but no rate of change uses it.",
        ),
        ("- catch", "", 8, "N levels off at 80. catch stays at 8."),
        ("- catch", "", 15, "N shrinks to almost nothing. catch shrinks to almost nothing."),
    ],
)
def test_the_sentence_follows_the_catch(taken, comment, quota, told):
    bench = explore_text(
        f"catch = min({quota}, 10*N) {comment}\nN' = 0.5*N*(1 - N/100) {taken}; N(0) = 100",
        panels=["time"],
    )
    sentence = bench.sentence
    bench.close()
    assert sentence == told


@pytest.mark.parametrize(
    ("goal", "typed"),
    [
        ("build/quota/type", {"r*N*(1 - N/K)": "-catch + r*N - r*N^2/K"}),
        ("build/quota/type", {"N/K)": "N/K) - min(H, 10*N)"}),
        ("build/effort/type", {"min(H, 10*N)": "N*E", "H = 8": "E = 0.2 [0, 1]"}),
        ("build/effort/type", {"- catch": "- E*N", "H = 8": "H = 8; E = 0.1"}),
        ("build/predator/capacity", {"r*N ": "r*N*(1 - N/200) "}),
        ("build/predator/capacity", {"r*N ": "r*N*(k - N)/k ", "r = 1": "k = 200; r = 1"}),
        ("build/predator/handling", {"f = a*N": "h = 0.15; f = N/(1/a + h*N)"}),
        (
            "build/challenge/wane",
            {"= -beta*S*I": "= R/20 - beta*S*I", "= gamma*I": "= gamma*I - R/20"},
        ),
    ],
)
def test_other_right_spellings_are_ticked(shown, goal, typed):
    assert reply(shown, goal, {"type": typed})["verdict"] == "right"


@pytest.mark.parametrize("name", [n for n in _ROUNDS if n.startswith(("growth", "fit", "build"))])
def test_no_goal_finds_fault_with_a_student_who_follows_the_steps(shown, name):
    view = shown.round(name)
    goals = [task for task in view._round.tasks if isinstance(task, Goal)]
    for goal in goals:
        replies = [view._card.shown[each.id]["feedback"] for each in goals]
        assert [each for each in replies if each and each["verdict"] == "wrong"] == []
        for control, value in goal.example.items():
            work(view._explorer, control, value)
