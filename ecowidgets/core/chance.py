"""The two parameters that every model with chance in its equations has."""

import re
from typing import Any

from ecowidgets.core.parameter import Parameter, Range, Slider

MOST_REPLICATES = 100_000
NAMES = ("replicates", "seed")


def mentions_chance(equations: object) -> bool:
    """Told from the text alone, since a class needs its parameters before it can be parsed."""
    text = re.sub("#.*", "", equations) if isinstance(equations, str) else ""
    return bool(re.search(r"->|→|\b(normal|noise) *\( *\)", text))


def chance_parameters(replicates: int = 1000, seed: int = 0) -> dict[str, Parameter[Any]]:
    # A symbol with a space in it cannot clash with one of the model's own.
    return {
        "replicates": Parameter(
            replicates,
            name="replicates",
            symbol="replicates ",
            label="Number of runs",
            meaning="How many independent runs to make",
            valid=Range(1, MOST_REPLICATES),
            slider=Slider(10, 10_000, log=True),
            whole=True,
        ),
        "seed": Parameter(
            seed,
            name="seed",
            symbol="seed ",
            label="Random seed",
            meaning="Picks the luck. The same seed always gives the same runs",
            valid=Range(0),
            slider=Slider(0, 50, step=1),
            whole=True,
        ),
    }
