import math

import numpy as np

from ecowidgets.models import ContinuousDiffusion, PatchDiffusion, PulsedDiffusion
from ecowidgets.systems.diffusion.paper import best_diffusion, best_transfer, total
from ecowidgets.systems.diffusion.sensitivity import PERCENTS, changed

# Values that the student is told to set or to reach, and what the paper prints.
INSTRUCTIONS = [
    "| Patch | 1 | 2 | 3 | 4 | 5 |",
    "need 1 g",
    "the first 40 days",
    "rate to 0.02",
    "Type 0.02",
    "stays at 0.02",
    "at a rate of 0.02 and at a rate of 10",
    "within 0.1 g",
    "under 6 g",
    "share of 0.06 is 6%",
    "harvest on day 32",
    "those 32 days",
    "back to 32",
    "at least 50% more",
    "at least 1 g",
    "rate of 10 or more",
    "shares of 0, 6%, 10% and 20%",
    "heaviest came at 6%",
    "share of about 0.07",
    "harvest on day 60",
    "a share of 20% also beats",
    "With 20% transfers in both",
    "by up to 20% each way",
    "Fig. 2.5a",
    "Fig. 2.6 and Fig. 2.7",
]


def computed():
    ring, pulsed = PatchDiffusion(diffusion=0.02), PulsedDiffusion()
    summed, moving = total(ring.replace(diffusion=0)), total(ring)
    surplus = ring.equilibrium()["biomass"] - ring.capacity
    best_rate, peak = best_diffusion(ring)
    early, early_total = best_transfer(pulsed, 32)
    daily, daily_total = best_transfer(pulsed.replace(interval=1), 60)
    mixed = ring.replace(diffusion=1e4).equilibrium()
    even = total(ring.replace(growth=ring.growth[4]))
    alone = ring.replace(diffusion=0).simulate(365)["biomass"][-1, 0]
    sent = ring.diffusion / 2 * np.array(ring.capacity)

    # Claims in words.
    assert (surplus[:4] > 0).all()
    assert even < summed < daily_total
    assert 6 / summed < 2 / 3
    assert alone < 0.95 * ring.capacity[0]
    every_day = pulsed.replace(interval=1)
    assert total(every_day.replace(transfer=0.2), 60) > total(every_day.replace(transfer=0), 60)
    assert best_transfer(changed(every_day, "r", 20), 60)[0] > daily
    assert max(PERCENTS) == -min(PERCENTS) == 20
    assert best_transfer(pulsed)[1] > summed
    assert np.ptp(np.divide(ring.growth, ring.capacity)) < 1e-12
    assert best_diffusion(ContinuousDiffusion())[1] > ContinuousDiffusion().total_capacity
    lopsided = ring.replace(growth=[1e-7] * 4 + [0.5])
    assert math.isclose(lopsided.well_mixed_total(), 5 * ring.capacity[4], rel_tol=1e-3)

    assert ring.growth[3] < best_rate < ring.growth[4]
    assert pulsed.simulate(32)["biomass"][-1, 4] < 0.8 * ring.capacity[4]
    assert max(total(ring.replace(growth=0.17, diffusion=10.0**n)) for n in range(-4, 3)) < summed
    backwards = ring.replace(growth=ring.growth[::-1])
    assert ring.slow_movement_helps()
    assert not backwards.slow_movement_helps()

    return [
        f"the total is only {total(backwards):.2f} g",
        " | ".join(f"{capacity:.1f}" for capacity in ring.capacity),
        " | ".join(map(str, ring.growth)),
        f"At $D = 0.02$, about {-math.expm1(-0.02):.0%}",
        f"At $D = 0.02$, patch 5 with its {ring.capacity[4]:g} g sends {sent[4]:g} g a day to "
        f"patch 1, and gets only {sent[0]:g} g back",
        f"At 0.001 per day, a plant stays in its patch for {'years' * (1 / 0.001 > 730)}",
        f"At 100, it stays for {'a quarter' * (round(4 * 24 / 100) == 1)} of an hour",
        *(f"{words} {summed:.1f} g" for words in ("at", "xactly", "than", "already:", "below")),
        f"falls to {summed:.1f} g",
        f"add up to {ring.total_capacity:.1f} g",
        f"a peak at **{daily:.3f}**, with {daily_total:.2f} g",
        f"back to {mixed['total']:.1f} g",
        f"hold {moving / summed - 1:.0%} more",
        f"capacity of {ring.capacity[0]} g",
        f"gained {surplus[0]:.2f} g",
        f"lost only {-surplus[4]:.2f} g",
        f"is {ring.growth[4] / ring.growth[0]:.0f} times as quick",
        f"peaks {peak / summed - 1:.0%} above",
        f"at a rate near {best_rate:.1f}",
        f"{moving:.1f} g at a rate of 0.02",
        f"same level as the others, {mixed['biomass'][0]:.2f} g",
        f"patches hold {moving:.1f} g",
        f"stays at {moving:.1f} g",
        f"falls to {even:.2f} g",
        f"type {ring.growth[4]} in each",
        "until day 100, the heaviest harvest comes from transferring a share of "
        f"{best_transfer(pulsed, 100)[0]:.2f}",
        f"About {early:.2f},",
        f"a share of **{best_transfer(pulsed)[0]:.2f}**",
        f"on day 32, it peaks at **{early:.3f}**, but with only {early_total / summed:.0%}",
        f"We chose {ring.simulate(1)['biomass'][0, 0]} g",
    ]
