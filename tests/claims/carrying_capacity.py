import numpy as np

from ecowidgets.models import ResourcePatches
from ecowidgets.systems.carrying_capacity.experiment import PRINTED_LINES
from ecowidgets.systems.carrying_capacity.paper import in_wells

# Values that the student is told to set or to reach, and what the source reports of its yeast.
INSTRUCTIONS = [
    "wells** to 0.04",
    "to 0.5 or",
    "at least 10% to",
    "a rate of 10 or",
    "wells** at 0.004",
    "at least 10% too high",
    "a mortality of 0.055",
    "by 5% or more",
    "up to 10% more",
]


def poor(supply, **values):
    row = ResourcePatches(diffusion=0, **values)
    return in_wells(row, "nutrient_input", supply).long_run().consumer[0]


def total(model):
    return model.long_run().total


def lives_longer_if_poor(model):
    deaths_per_head = model.long_run().consumer * model.crowding
    return deaths_per_head[2] < deaths_per_head[3]


def computed():
    row = ResourcePatches()
    still = row.replace(diffusion=0)
    even = total(still.evenly_supplied())
    deadly = ResourcePatches.chemostat(mortality=0.055)
    supplies = np.array(deadly.nutrient_input)
    fastest = np.mean(row.max_growth * supplies / (row.half_saturation + supplies))

    # Claims in words.
    assert np.isclose(poor(0.08), 2 * poor(0.02))
    assert np.isclose(poor(0.02, max_growth=0.5), poor(0.02))
    mixed = [total(row.replace(diffusion=rate)) for rate in np.geomspace(1e-5, 100, 15)]
    assert (np.diff(mixed) > 0).all()
    assert np.isclose(mixed[-1], even, rtol=1e-5)
    assert np.isclose(total(row.evenly_supplied()), even)
    assert total(deadly.replace(diffusion=0)) > deadly.well_mixed_total() == 0
    assert deadly.published_limit() > 0
    assert np.isclose(row.simulate(9)["total"][-1], still.simulate(9)["total"][-1], rtol=0.005)
    piling = row.replace(yield_=1, max_growth=0.01)
    assert total(piling.replace(max_growth=0.02)) > total(piling)
    crowded = in_wells(row, "crowding", 0.008).replace(diffusion=1e-4)
    assert total(crowded) > max(total(crowded.replace(diffusion=rate)) for rate in (0, 1))
    faster = still.replace(max_growth=0.5)
    assert (faster.long_run().nutrient < still.long_run().nutrient).all()
    harsh = in_wells(row, "crowding", 0.004)
    assert [lives_longer_if_poor(harsh.replace(diffusion=rate)) for rate in (0, 3e-4, 0.06)] == [
        True,
        True,
        False,
    ]
    assert lives_longer_if_poor(in_wells(row, "crowding", 1e-5))
    # The optional round's formula, as it is shown.
    food = deadly.half_saturation * 0.055 / (deadly.max_growth - 0.055)
    shown = deadly.yield_ / 0.055 * (supplies - deadly.washout * food).sum()
    assert np.isclose(shown, deadly.published_limit())
    assert supplies[0] / deadly.washout < food

    return [
        "doses of {}, {} and {} nM".format(*list(PRINTED_LINES)[1:]),
        f"rows of {len(row.nutrient_input)} small wells",
        f"rich wells' {row.crowding[1]}",
        f"crowding stays at {row.crowding[1]}",
        f"settles at {poor(0.02):.3f}",
        f"rises by {poor(0.04) / poor(0.02) - 1:.0%}",
        f"aiming for {2 * poor(0.02):.3f}",
        f"holds {total(still):.2f} and the even row {even:.2f}",
        f"{total(still):.2f}, because",
        f"{even:.2f}, because",
        f"never pass {fastest:.3f}",
    ]
