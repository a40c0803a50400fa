import numpy as np

from ecowidgets import explore
from ecowidgets.models import TreeCompensation
from ecowidgets.systems.plant_compensation.picture import RECORD_FOREST
from ecowidgets.systems.plant_compensation.questions import after_insects
from ecowidgets.systems.plant_compensation.stories import ARRIVAL, CHANGE

# Values that the student is told to set or to reach, definitions, and what the source prints.
INSTRUCTIONS = [
    "a defoliation of 1,",
    "a defoliation of 1.25",
    "more than 3.15 kg",
    "a defoliation of 0.25",
    "to 500 years",
    "below 0.15",
    "**Defoliation** to 2.5",
    "below 0.4",
    "from 0.25 to 1.25",
    "**Defoliation** to 1.25",
    "within 5%",
    "at time 0",
    "defoliation at 4",
    "above 0.75",
    "from 0 (no leaves) to 0.6 (no roots,",
]


def grown(share, defoliation):
    return TreeCompensation(foliage_allocation=share, defoliation=defoliation).equilibrium()


def best(**values):
    return TreeCompensation(**values).best_allocation()


def computed():
    tree = TreeCompensation()
    (usual, most), (shifted, recovered) = best(defoliation=0), best(defoliation=1.25)
    stuck = grown(0.15, 1.25)["growth"]
    before, after, finally_ = (
        tree.equilibrium()["growth"],
        after_insects(10),
        grown(0.25, 1.25)["growth"],
    )

    # Claims in words.
    assert grown(0, 0)["growth"] == grown(0.6, 0)["growth"] == grown(0.1, 1.25)["growth"] == 0
    assert np.isclose((1 - tree.wood_allocation - usual) / usual, 3, atol=0.05)
    assert grown(0.45, 0)["foliage_carbon"] > 2 * grown(usual, 0)["foliage_carbon"]
    assert np.isclose((recovered - stuck) / (most - stuck), 0.5, atol=0.05)
    assert np.isclose((before - after) / (before - finally_), 0.5, atol=0.05)
    assert after_insects(200) > 1.05 * finally_
    assert after_insects(0.4) > before
    assert best(defoliation=2.5, nutrient_input=4e-6)[0] > best(defoliation=2.5)[0]
    assert best(nutrient_input=1.5e-5)[1] > best()[1]

    rich = tree.replace(nutrient_input=1.5e-5).equilibrium()["wood_carbon"]
    start = {name: tree.equilibrium()[name] for name in tree.states} | {"wood_nitrogen": 0}
    woodless = tree.replace(defoliation=1.25).simulate(100, initial=start)
    assert woodless["growth"][-1] < 1.05 * finally_

    responding = explore(
        TreeCompensation(defoliation=1.25, foliage_allocation=0.37), story="response", duration=15
    )
    assert responding.run["growth"][-1] > responding.run["growth"][0] > recovered
    responding.set(duration=500)
    assert responding.run["wood_nitrogen"][-1] < 0.7 * responding.run["wood_nitrogen"][0]
    responding.close()

    return [
        f"come in year {ARRIVAL}",
        f"go in year {CHANGE}",
        f"In year {CHANGE} the tree",
        f"has {tree.nutrient_input * 1e6:g} mg per litre",
        f"only {tree.wood_turnover:.1%} of its wood",
        f"to {grown(usual, 0)['wood_carbon']:.0f} kg of carbon",
        f"over {rich // 100 * 100:.0f} on rich soil",
        f"trees, is {RECORD_FOREST:.0f}",
        f"takes {tree.wood_allocation:g} of the growth, or {tree.wood_allocation:.0%}",
        f"A share of {tree.foliage_allocation:g} is shown as {tree.foliage_allocation:.0%}",
        f"risen from {stuck:.2f} to {recovered:.2f} kg a year. Without insects it was {most:.2f}",
        f"falls to {1.05 * finally_:.2f} or less",
        f"a share of only {usual:.2f}",
        f"fallen from {most:.2f} to {stuck:.2f}",
        f"stays at {tree.foliage_allocation:g}",
        f"sends {usual:.2f} of its growth to its leaves",
        f"share of {shifted:.2f} it grows by {recovered:.2f}, which is {recovered / stuck:.1f}",
        f"falls from {best()[0]:.2f} to {best(nutrient_input=1.5e-5)[0]:.2f}",
        f"from {before:.2f} to {after:.2f} in ten years, and ends at {finally_:.1f}",
        f"above {tree.lethal_defoliation():.2f}",
        f"more than {most:.2f} kg a year",
        f"would reach {best(defoliation=0, nutrient_input=1.5e-5)[1]:.1f}",
        f"lasts until {tree.replace(nutrient_input=5e-7).lethal_defoliation():.1f}",
    ]
