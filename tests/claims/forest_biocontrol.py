from dataclasses import asdict

import numpy as np
from forest_lesson import CHANGE, LEAST_LAG

from ecowidgets.models import ForestGap
from ecowidgets.systems.forest_biocontrol import species
from ecowidgets.systems.forest_biocontrol.paper import MELALEUCA, area, stems

# Values that the student is told to set or to reach.
INSTRUCTIONS = [
    "After 40 years",
    "next 80 years",
    "to 600 years",
    "from 100 to 160",
    "exactly year 130",
    "to 0.5",
    "back to 0.",
    "less than 20%",
    "in year 0",
    "never reaches 15",
    "to 50 or more",
    "up to 0.6 at most",
    "**Cut in growth** to 0,",
    "**Cut in saplings** to 1,",
    "more than 20%",
    "cut of 0.5 removes half, and a cut of 1 removes all",
    "**Plots** at 1",
]


def peak(seed, plots):
    model = ForestGap(biocontrol_year=None, replicates=plots, seed=seed)
    return model.simulate(300)["basal_area"][..., MELALEUCA].mean(axis=1).max()


def first_years_growth(calibration):
    """In mm, on a plot that is still almost bare."""
    from ecowidgets.systems.forest_biocontrol.growing import BORN, DIAMETER

    stand = ForestGap(site="pure", replicates=1, calibration=calibration).simulate(5).stands[-1]
    [yearling] = stand[stand[:, BORN] == 4]
    return 10 * (yearling[DIAMETER] - ForestGap.calibrations[calibration].melaleuca_sapling)


def computed():
    swamp, thicket = ForestGap(), ForestGap(site="pure", biocontrol_year=None)
    count, size = stems(thicket)[:, MELALEUCA], area(thicket)[:, MELALEUCA]
    survival = species.SURVIVAL[MELALEUCA]
    lucky = [peak(seed, 1) for seed in range(11)]
    means = [peak(seed, 50) for seed in range(4)]

    # Claims in words.
    assert count[40] > count[35]
    assert size[40] > size[35]
    assert count[120] < count[40]
    assert size[120] > size[40]
    assert count[10] > 100
    assert size[10] < 1
    trough = 60 + count[60:250].argmin()
    assert count[trough:].max() > 2 * count[trough]
    assert np.ptp(means) < np.ptp(lucky) / 3
    assert {len(asdict(each)) for each in ForestGap.calibrations.values()} == {8}

    return [
        f"of {species.PLOT_AREA} m²",
        f"has a {1 - survival:.0%} chance",
        f"less than {10 * species.STRESS_LINE:g} mm",
        f"chance is {1 - survival * species.STRESSED_SURVIVAL:.0%}",
        f"grow {swamp.replicates} plots",
        "8 in 10 plots",  # the label of the band
        f"growth by {swamp.growth_reduction:.0%}",
        f"saplings by {swamp.recruitment_reduction:.0%}",
        f"after year {swamp.biocontrol_year}",
        f"thickens by {first_years_growth('first'):.2f} mm",
        f"second fit it thickens by {first_years_growth('refit'):.2f} mm",
        f"About {1 - survival:.0%} of the adults",
        f"every {np.log(0.5) / np.log(survival):.0f} years",
        f"basal area of {lucky[0]:.0f}",
        f"from {min(lucky[1:]):.0f} to {max(lucky[1:]):.0f}",
        # These, and each pattern that the lesson teaches, are tested with forest_lesson.py.
        f"is {CHANGE:.0%} higher or lower",
        f"at least {LEAST_LAG} years",
    ]
