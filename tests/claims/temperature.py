import math
from dataclasses import replace

import numpy as np

from ecowidgets import sweep
from ecowidgets.analysis.peaks import highest
from ecowidgets.core.declaration import dynamics_of
from ecowidgets.models import FoodChain
from ecowidgets.systems.temperature.model import break_even
from ecowidgets.systems.temperature.paper import (
    PRINTED_LIMITS,
    YEARS,
    collapse,
    largest_capacities,
    turning_points,
)

# Values that the student is told to set or to reach, and what the paper prints.
INSTRUCTIONS = [
    "stays at 20 °C",
    "from 3 to 6",
    "to 6 and check",
    "crashed at 20 °C",
    "10⁻⁶ means a millionth",
    "describe the pond at 20 °C",
    "but at 28 °C",
    "At 23 °C",
    "fertilization of 3",
    "towards 40 °C",
    "on to 40 °C",
    "its value at 20 °C",
    "compare 11 °C, close to a crash, with 31 °C",
    "100 times",
    "to 5 °C and a fertilization of 8",
    "With a size ratio of 100",
    "back to 10",
    "Refuge** at 1",
    "Refuge** above 1",
    "Fertilization to 10",
    "from 5 to 35 °C",
    "from 0 to 40 °C",
    "about 30 °C",
]


class Fragile(FoodChain):
    basal, intermediate, top = (replace(s, extinction=1e-6) for s in FoodChain.states.values())


def computed():
    pond = FoodChain()
    poor, rich = (pond.replace(fertilization=level).equilibria()[-1] for level in (3, 6))
    hopf, warmer = (
        turning_points(pond.replace(temperature=t), "fertilization", 3, 20)[0] for t in (20, 23)
    )
    crash = collapse(pond, "fertilization", 1, 20)
    top, intermediate = turning_points(pond, "temperature", 20, 40)
    hot = pond.replace(temperature=40)
    needed = turning_points(hot, "fertilization", 1, 20)[-1]
    limits = {z: largest_capacities(FoodChain(mass_ratio=z)) for z in PRINTED_LIMITS}
    ours = np.array([(np.nanmin(each), np.nanmax(each)) for each in limits.values()])
    close = np.abs(ours / list(PRINTED_LIMITS.values()) - 1) < 0.01
    fastest = highest(
        lambda t: pond.replace(temperature=t).rates["ingestion_intermediate"], np.arange(41.0)
    )[0]
    earned = hot.rates["ingestion_intermediate"] / hot.rates["metabolism_intermediate"]

    # Claims in words.
    assert min(rich["basal"] / poor["basal"], rich["top"] / poor["top"]) > 2
    assert math.isclose(rich["intermediate"], poor["intermediate"])
    assert pond.replace(fertilization=12.6).simulate().extinctions["intermediate"] < 0.25
    cycle = pond.replace(fertilization=10).simulate(times=[0, *np.linspace(18, 19, 1001)])
    peaks = [cycle.time[1:][cycle[name][1:].argmax()] for name in pond.states]
    assert peaks[0] < peaks[1] < peaks[2] < peaks[0] + 0.2
    assert pond.states["top"].extinction == 1e-12
    small, large = dynamics_of(pond).constants, dynamics_of(pond.replace(mass_ratio=100)).constants
    for consumer in "IP":
        assert break_even(large, consumer) > break_even(small, consumer)
        assert all(large[f"{rate}_{consumer}"] < small[f"{rate}_{consumer}"] for rate in "xy")
    cold = FoodChain(temperature=4, fertilization=12, mass_ratio=100)
    rest = cold.equilibria()[-1]
    for push in (0.95, 1.05):
        near = {name: push * rest[name] for name in cold.states}
        assert not cold.simulate(1000, initial=near).extinctions
    starving = cold.simulate(100)
    assert starving.extinctions["intermediate"] < 5
    assert "top" not in starving.extinctions
    doomed = pond.replace(fertilization=13)
    beside = {name: 1.05 * doomed.equilibria()[-1][name] for name in pond.states}
    assert doomed.simulate(300, initial=beside).extinctions
    refuge = pond.replace(fertilization=10, hill=1.1)
    assert (sweep(refuge, temperature=np.arange(41), progress=False).survivors == 3).all()
    near_the_ends = sweep(pond, temperature=[9, 11, 31, 32], progress=False)
    assert list(near_the_ends.survivors) == [1, 3, 3, 2]
    assert list(near_the_ends.regime[1:3]) == ["cycle", "equilibrium"]
    assert close.ravel().tolist() == [False] + [True] * 5

    return [
        f"stay at {poor['intermediate']:.4f} g/m²",
        f"With a fertilization of {doomed.fertilization:g}, even",
        f"above a fertilization of {hopf:.2f}",
        f"Above a fertilization of {crash:.1f}",
        f"At 20 °C the crash comes at a fertilization of {crash:.1f}",
        f"would come at {collapse(Fragile(), 'fertilization', 1, 20):.1f}",
        f"that amount by {warmer / hopf - 1:.0%}",
        f"starve at {top:.1f} °C, and the snails at {intermediate:.1f} °C",
        f"fertilization of {math.ceil(10 * needed) / 10}",
        "within 5% of its equilibrium",
        "the pond at 4 °C with a fertilization of 12 and a size ratio of 100",
        f"after {YEARS:,} years",
        f"within 1% of ours. For the sixth it has {PRINTED_LIMITS[1][0]} g/m²",
        f"we have **{ours[0, 0]:.2f}**",
        f"We find **{fastest:.1f} °C**",
        f"at 40 °C still takes in over {'seven' * (int(hot.assimilation * earned) == 7)} times",
    ]
