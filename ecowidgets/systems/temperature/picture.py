"""The pond as it runs: how much there is of each species, who is eating, and who is starving."""

from pathlib import Path

import numpy as np

from ecowidgets.core.declaration import dynamics_of
from ecowidgets.numerals import number
from ecowidgets.ui.pictures.moving import Film, MovingPicture
from ecowidgets.ui.scales import Scales
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.zoom import in_view, window

_MOST_DRAWN = 240  # of each species
_USUAL_MOST = 5.7  # g/m²: more than the duckweed reaches at any fertilization, unless it is cold


def pond() -> MovingPicture:
    return MovingPicture("The pond", Path(__file__).with_suffix(".mjs"), _film)


def _film(scene: Scene, scales: Scales) -> Film:
    model, run, dynamics = scene.model, scene.detailed, dynamics_of(scene.model)
    biomass = np.column_stack([run[name] for name in model.states])
    rates, symbols = dynamics.constants, dynamics.evaluate(biomass)
    meals = np.column_stack([symbols["f_I"], symbols["f_P"]])
    unit = scales.top("A full pond", _USUAL_MOST, rates["K"], biomass) / _MOST_DRAWN
    mild = dynamics_of(model.replace(temperature=20)).constants
    first, last = window((0, run.time[-1]), in_view(scene.settings))
    series = {
        "biomass": biomass,
        # A consumer that eats at half its fastest rate spends half its time on meals.
        "eating": meals / [rates["y_I"], rates["y_P"]],
        "hunger": np.maximum(1 - rates["e"] * meals / [rates["x_I"], rates["x_P"]], 0),
        # Counted in views and not in years, or the animals would be a blur in a long run.
        "travel": rates["x_I"] / mild["x_I"] * (run.time - first) / (last - first),
    }
    facts = {
        "unit": unit,
        "most": _MOST_DRAWN,
        "capacity": float(rates["K"]),
        "degrees": model.values["temperature"],
        "names": [state.label for state in model.states.values()],
        "colours": [scene.exhibit.look(model, name)[0] for name in model.states],
    }
    key = (
        f"Each plant or animal stands for {number(unit, 2)} g/m². The dashed ring shows the most "
        "duckweed that the pond can hold. Pale animals are starving."
    )
    return Film(run.time, series, key, facts=facts)
