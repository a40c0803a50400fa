"""Which of a scenario's values are our own. A value is ours until it is known to be the paper's."""

from collections.abc import Collection
from typing import Literal

from ecowidgets.core.scenario import Scenario

Origin = Literal["calibrated", "invented"]


def own_values(scenario: Scenario, from_paper: Collection[str] = ()) -> dict[str, Origin]:
    """By the name of the parameter or state.

    A default is the paper's if its provenance begins with "paper". A changed value is the paper's
    only if `from_paper` names it, and the scenario's title does not say "(ours".
    """
    model, found = scenario.model, dict[str, Origin]()
    vouched = () if scenario.title.startswith("Ours") or "(ours" in scenario.title else from_paper
    for name, parameter in model.parameters.items():
        if parameter.provenance.startswith(("calibrated", "fitted")):
            found[name] = "calibrated"
        elif model.values[name] != parameter.default:
            if name not in vouched:
                found[name] = "invented"
        elif not (parameter.provenance.startswith("paper") or name in from_paper):
            found[name] = "invented"
    for name in scenario.initial:
        if name not in vouched:
            found[name] = "invented"
    return found
