import warnings

import numpy as np

from ecowidgets import FitWarning, Model, fit, read_table
from ecowidgets.course import data_file
from ecowidgets.workbench.ready_made import GROWTH_CURVES, READY_MADE

# Values that the student is told to set or to reach, definitions, and an example.
INSTRUCTIONS = [
    "a 95% **confidence",
    "in 95% of",
    "0.47 instead of 0.55",
    "rate** to 0.47",
    "below 20",
    "after hour 6",
    "no more than 25%",
    "to 2,000 or more",
    "adds 2 for",
    "set θ to 1,",
    "a gap of 2 is weak evidence, and a gap of 10",
    "predicting 8 for 4 is as bad as predicting 80 for 40",
    "is 0.1 per hour",
]
YEAST = read_table(data_file("carlson_1913_yeast.csv"))


def fitted(title, table=YEAST, fixed=(), **values):
    model = Model.from_text(GROWTH_CURVES.get(title, title)).replace(**values)
    free = [name for name in (*model.parameters, "N(0)") if name not in fixed]
    with warnings.catch_warnings(action="ignore", category=FitWarning):
        return fit(model, table, time="hour", observed={"N": "yeast_amount"}, free=free)


def miss(result):
    return np.sqrt(np.mean(result.residuals["residual"] ** 2))


def pelts(residuals):
    table = read_table(data_file("hudson_bay_lynx_hare.csv"))
    observed = {"N": "hare_pelts_thousands", "P": "lynx_pelts_thousands"}
    model = Model.from_text(READY_MADE["Lotka-Volterra predation"])
    free = [*model.parameters, "N(0)", "P(0)"]
    result = fit(model, table, time="year", observed=observed, free=free, residuals=residuals)
    assert round(result.estimates["e"]) == 1  # new lynx from each hare
    rows = result.residuals
    gaps = (rows["observed"] - rows["fitted"]).abs()
    return gaps[rows["observed"] > 50].mean(), gaps[rows["observed"] < 15].mean()


def computed():
    logistic, theta, gompertz = (
        fitted(f"{name} growth") for name in ("Logistic", "Theta-logistic", "Gompertz")
    )
    first_hours = YEAST[YEAST["hour"] <= 6]
    early = fitted("Logistic growth", first_hours)
    births = fitted("N' = (b - d)*N*(1 - N/K); b = 1; d = 0.1; K = 600; N(0) = 10", fixed=["d"])

    # Claims in words.
    assert "streaks" in fitted("Logistic growth", fixed=["r"], r=0.47).notes[0]
    assert "streaks" in gompertz.notes[0]
    assert np.allclose(early.intervals["r"], early.estimates["r"], rtol=0.25)
    assert early.intervals["K"][1] == np.inf
    assert miss(fitted("Logistic growth", first_hours, ["K"], K=2000)) < 1.3 * miss(early)
    assert f"{miss(theta):.3g}" == f"{miss(logistic):.3g}"
    assert theta.intervals["theta"][0] < 1 < theta.intervals["theta"][1]
    (plain_peaks, plain_troughs), (log_peaks, log_troughs) = pelts("plain"), pelts("log")
    assert log_peaks > plain_peaks
    assert log_troughs < plain_troughs

    rate, capacity, _ = logistic.estimates.values()
    return [
        f"rate of {rate:.3f} and a capacity of {capacity:.0f}",
        f"typical miss of {miss(logistic):.1f}",
        "between {:.2f} and {:.2f}".format(*early.intervals["r"]),
        f"AIC is {theta.aic - logistic.aic:.1f} higher",
        f"comes out at {theta.estimates['theta']:.2f}",
        "It includes 1.",
        f"AIC is {gompertz.aic - logistic.aic:.1f} higher",
        f"It is {births.estimates['b']:.3f}",
    ]
