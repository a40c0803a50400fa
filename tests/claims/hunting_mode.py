import numpy as np

from ecowidgets.models import HuntingMode
from ecowidgets.systems.hunting_mode.paper import hopf_points, window

# Values that the student is told to set.
INSTRUCTIONS = [
    "**Fear** to 0.24",
    "set it to 1.5",
    "At 1.5,",
    "at a fear of 0.4",
    "to 0.6 and **Food value of goldenrod** to 0.2",
    "at a fear of 1.",
    "**Fear** at 5",
    "**Nutrient supply** to 20",
]


def webs(model):
    """The settled webs of grass alone and of goldenrod alone."""
    whole = [each for each in model.equilibria() if each["carnivore"] > 0]
    return [next(e for e in whole if e[absent] == 0) for absent in ("plant_2", "plant_1")]


def resting(model):
    [rest] = [each for each in model.equilibria() if each.stable]
    return rest


def computed():
    field = HuntingMode()
    grass, goldenrod = webs(field)
    least, most = window(field)
    diet_only = field.replace(mode="diet-only")
    swapped = field.replace(herbivore_efficiency_1=0.6, herbivore_efficiency_2=0.2, fear=1)

    # Claims in words.
    assert field.invasion().handicap == 0
    assert (
        resting(field.replace(fear=1.5))["carnivore"]
        < resting(field.replace(fear=0.24))["carnivore"]
    )
    assert webs(field.replace(fear=most + 0.01))[0]["diet_share"] < 0.5
    poor, usual = (webs(field.replace(fear=5, nutrient_supply=supply))[0] for supply in (6, 8))
    assert poor["carnivore"] < usual["carnivore"]
    assert poor["diet_share"] > usual["diet_share"]
    assert np.isclose(field.herbivore_efficiency_2, 3 * field.herbivore_efficiency_1)
    assert goldenrod["carnivore"] > grass["carnivore"]
    assert webs(swapped)[0]["carnivore"] > webs(swapped)[1]["carnivore"]
    assert swapped.invasion().outcome == "founder control"
    assert swapped.simulate()["plant_2"][-1] < 1e-3
    active = webs(field.replace(mode="active"))
    assert np.isclose(active[0]["herbivore"], active[1]["herbivore"])
    assert field.simulate()["herbivore"][250:].mean() > active[1]["herbivore"]
    shares = [resting(field.replace(fear=fear))["diet_share"] for fear in (0.24, 1.5)]
    assert np.allclose(shares, 0.5)
    assert hopf_points(diet_only) == window(field.replace(mode="vulnerability-only")) == []
    weaker = field.replace(plant_mortality_1=0.5)
    assert np.ptp(hopf_points(weaker)) > np.ptp(hopf_points(field))
    rich = field.replace(nutrient_supply=20)
    assert window(rich)[0] < least
    assert np.ptp(window(rich)) < most - least
    assert webs(rich)[0]["carnivore"] > grass["carnivore"]
    turn = field.simulate(times=3000 + np.linspace(0, 22.7, 228))
    peaks = [turn[name].argmax() for name in ("plant_2", "herbivore", "carnivore", "plant_1")]
    assert (np.diff((np.array(peaks) - peaks[0]) % 228) > 0).all()
    example = field.replace(fear=1).simulate()
    assert example["carnivore"][0] == 1
    assert np.isclose(example["diet_share"][0], field.baseline_exposure / 2)

    return [
        f"spend {field.baseline_exposure:.0%} of their feeding time",
        f"stays at {active[0]['diet_share']:.0%}",
        f"both 1, the share falls by half, to {example['diet_share'][0]:.0%}",
        f"fixed at {active[1]['diet_share']:.0%}",
        f"only {goldenrod['diet_share']:.0%} of their time",
        f"spend {grass['diet_share']:.0%} of their time",
        f"Above a fear of {most:.2f}",
        f"Below a fear of {least:.2f}",
        "from {:.2f} to {:.2f}".format(*window(diet_only)),
    ]
