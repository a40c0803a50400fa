import numpy as np

from ecowidgets.models import QuantityQualityConstantResource
from ecowidgets.systems.allocation_switching.explorer import lag, late_range
from ecowidgets.systems.allocation_switching.paper import (
    CULTURE,
    INOCULUM,
    PLAIN,
    SEASONAL,
    SWITCHING,
    largest,
    ranging,
)
from ecowidgets.systems.allocation_switching.plots import _GRASS_SHRUNK

# Values that the student is told to set or to reach, definitions, and what the paper prints.
INSTRUCTIONS = [
    "nearly 0, for starving, up to 1,",
    "above 28,500",
    "share to 1,",
    "strength of 0.45",
    "threshold to 4,000",
    "at 4,800 or more",
    "by time 20",
    "between 2 and 3",
    "above 5,000",
    "from 0.8 to 0.2",
    "share to breeding of 0.11",
    "back to 0.3",
    "range of 0.3",
]


def late(model):
    return late_range(model.simulate(times=np.linspace(0, 600, 2401)))


def culture(**values):
    return CULTURE.replace(**values).simulate(times=np.linspace(0, 300, 3001), initial=INOCULUM)


def computed():
    least = next(u for u in np.arange(0.1, 0.2, 0.0002) if largest(PLAIN.replace(allocation=u)))
    wild, calm = late(SWITCHING.replace(switch_threshold=29_300)), late(SWITCHING)
    safe, unsafe = 5000, 5100
    slow, quick = culture(), culture(allocation_below=0.3)
    narrow = ranging(SWITCHING, 0.3)
    costly = late(narrow.replace(switching_cost=2.25))

    # Claims in words.
    assert largest(PLAIN.replace(allocation=1)) < largest(PLAIN)
    assert PLAIN.replace(capacity_scale=3e6).best_allocation() == PLAIN.best_allocation()
    assert round(SEASONAL.rhythm().years) == 5
    mild = PLAIN.replace(quality_seasonality=0.1, capacity_seasonality=0.1)
    extreme = PLAIN.replace(quality_seasonality=0.49, capacity_seasonality=0.49)
    for yearly in (mild, extreme, QuantityQualityConstantResource(quality_seasonality=0.45)):
        assert np.isclose(yearly.rhythm().years, 1, atol=0.01)
    weak = PLAIN.replace(quality_seasonality=0.22, capacity_seasonality=0.22)
    assert weak.rhythm().years > 10
    assert round(calm["low"] / wild["low"]) == 10
    assert late(SWITCHING.replace(switch_threshold=safe))["low"] > 0.9 * safe
    assert late(SWITCHING.replace(switch_threshold=unsafe))["low"] < 0.25 * unsafe
    assert (np.diff(slow["consumer"][slow.time < lag(slow)]) > 0).all()
    assert 0.8 < quick["consumer"].max() / slow["consumer"].max() < 1
    assert quick["quality"].max() < 0.7 * slow["quality"].max()
    # The herd holds its size for years, while each year's grass falls short of the last.
    edge = SWITCHING.replace(switch_threshold=unsafe).simulate(times=np.arange(144))
    assert np.allclose(edge["consumer"][24:], unsafe, rtol=0.02)
    assert (np.diff(edge["resource"][24:].reshape(-1, 12).max(axis=1)) < 0).all()
    assert costly["high"] < late(narrow)["high"]
    assert costly["low"] > 0.7 * costly["high"]

    return [
        f"A condition of 0.5 gives {-np.log(0.5):.1f}, and 0.1 gives {-np.log(0.1):.1f}",
        f"a biomass of {CULTURE.switch_threshold:,.0f}",
        f"grass divided by {_GRASS_SHRUNK}",
        f"heading for {largest(PLAIN.replace(allocation=1)):,.0f}",
        f"best share is {PLAIN.best_allocation():.3f}",
        f"Below {least:.3f}",
        f"crashes to about {round(wild['low'], -2):.0f}",
        f"sits at {calm['low']:,.0f}",
        f"threshold of {safe:,} is safe, and at {unsafe:,}",
        f"about time {round(lag(slow), -1):.0f}",
        f"from {slow['consumer'][0]:.0f} to {CULTURE.switch_threshold:,.0f}",
    ]
