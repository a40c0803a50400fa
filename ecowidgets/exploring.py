"""`explore`: a model, with the explorer that suits it."""

import hashlib
import reprlib
from collections.abc import Mapping, Sequence
from typing import Any

from numpy.typing import ArrayLike

from ecowidgets.core import Model, ParameterError
from ecowidgets.core.scenario import Scenario
from ecowidgets.registry import exhibit_for
from ecowidgets.ui.arguments import checked_name
from ecowidgets.ui.explorer import Explorer
from ecowidgets.ui.scene import Scene


def explore(
    model: Model,
    /,
    *,
    controls: Sequence[str] | None = None,
    panels: Sequence[str] | None = None,
    name: str | None = None,
    initial: Mapping[str, ArrayLike] | None = None,
    ranges: Mapping[str, tuple[float, float]] | None = None,
    **settings: Any,
) -> Explorer:
    """An interactive explorer of a model. Its `model` and `run` follow the controls.

    Naming `controls` or `panels` gives a small explorer with only those. `name` tells a share
    link which explorer on the page to open. `initial` is as for `simulate`. `ranges` narrows
    sliders, and so the diagrams along them. `settings` are the controls that are not parameters,
    such as `duration`.
    """
    if not isinstance(model, Model):
        example = model.__name__ if isinstance(model, type) else "Logistic"
        raise ParameterError(
            f"explore needs a model, such as {example}(), but got {reprlib.repr(model)}."
        )
    exhibit = exhibit_for(model)
    scene = Scene.of(exhibit, Scenario("", model, settings, {} if initial is None else initial))
    scene.narrow({} if ranges is None else ranges)
    if name is None:
        name = type(model).__name__
        # Unnamed explorers on one page must not open each other's links.
        request = (repr(model), controls, panels, dict(scene.initial), sorted(settings.items()))
        if request != (f"{name}()", None, None, {}, []):
            name += "-" + hashlib.sha256(repr(request).encode()).hexdigest()[:6]
    return Explorer(scene, checked_name(name), controls, panels)
