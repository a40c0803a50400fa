import math

import numpy as np

from ecowidgets.models import Logistic
from ecowidgets.systems.growth.explorer import increase
from ecowidgets.systems.growth.paper import AMOUNTS, HOURS, typical_miss

# Values that the student is told to set or to reach, and wrong options.
INSTRUCTIONS = [
    "below 3 units",
    "below 12 units",
    "**Length of the run** to 18 hours. Then go back to 14.",
    "reached at hour 14?",
    "there at hour 18?",
    "About 5,000 units",
    "1 − *N*/*K*",
    "**Starting population** to 90",
    "type 90",
    "9 units need to become 90",
    "pass through 90",
    "remove 90% of a weed",
    "capacity of 400 or less",
    "under 5 units",
]


def hour_of(level, model, start):
    run = model.simulate(times=np.linspace(0, 18, 1801), initial={"population": start})
    return np.interp(level, run["population"], run.time)


def computed():
    yeast, gains = Logistic(), np.diff(AMOUNTS)
    rates = np.arange(5, 151) / 100
    rate = min(rates, key=lambda r: typical_miss(Logistic(growth=r, capacity=1e100), 9.6, 5))
    endless = Logistic(growth=rate, capacity=1e100)
    end = endless.simulate(18, initial={"population": AMOUNTS[0]})["population"][-1]
    doubling, average, best = math.log(2) / rate, gains[:5].mean(), gains.argmax()
    slow, quick = (hour_of(yeast.capacity / 2, yeast, start) for start in (9, 90))
    crowded = yeast.simulate(1, initial={"population": 90})["per_head"][0] / yeast.growth
    small, large = increase(endless.replace(growth=0.3), [10, 100])

    # Claims in words.
    assert AMOUNTS[best] < yeast.capacity / 2 < AMOUNTS[best + 1]
    assert round(math.log2(end / 5000)) == 4
    assert 3 < quick < 4
    assert 0.5 < (slow - quick) / slow < 0.6
    assert 3.5 < yeast.capacity / 2 / 90 < 4

    return [
        "| Hour | " + " | ".join(f"{hour:.0f}" for hour in HOURS[:6]),
        " | ".join(f"{amount:.1f}" for amount in AMOUNTS[:6]),
        f"$r = 0.3$ per hour, then 10 units of yeast grow at {small:.0f} units per hour, "
        f"and 100 units grow at {large:.0f}",
        f"runs on to hour {HOURS[-1]:.0f}",
        f"from {AMOUNTS[0]} units to {AMOUNTS[5]:.0f} in five hours",
        f"About {round(AMOUNTS[0] + 18 * average, -2):.0f} units",
        f"so far, {average:.0f} units",
        f"About {50 * round((AMOUNTS[5] + 13 * gains[4]) / 50)} units",
        f"latest gain, {gains[4]:.0f} units",
        f"passes 5,000 before hour {math.ceil(hour_of(5000, endless, AMOUNTS[0]))}",
        f"About {round(end, -4):,.0f} units",
        f"doubles every {doubling:.1f} hours, so 18 hours is {18 / doubling:.0f} doublings",
        f"small steps near {rate}",
        f"with a growth rate of {rate}",
        f"At hour 18 the real flask held {AMOUNTS[18]:.0f} units",
        f"all {len(AMOUNTS)} measurements",
        f"capacity at {round(yeast.capacity, -1):.0f}",
        f"about {2 * yeast.growth:.1f}, with the capacity near {round(yeast.capacity, -1):.0f}",
        f"starts from {yeast.simulate(1)['population'][0]} units",
        f"carrying capacity is {yeast.capacity:.0f}",
        f"increase was {gains[best]:.0f} units in one hour",
        f"from {AMOUNTS[best]:.0f} to {AMOUNTS[best + 1]:.0f}",
        f"Started with 9 units, the flask is half full after {slow:.1f} hours",
        f"pinned flask was half full after {slow:.1f} hours",
        f"away from {slow:.1f}",
        f"At 90 units, growth per head is still {crowded:.0%}",
    ]
