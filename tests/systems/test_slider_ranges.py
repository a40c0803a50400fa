"""Wherever the sliders are put, there is a finite result or a clear error."""

import numpy as np
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from ecowidgets import ParameterError, SimulationError, explore, models
from ecowidgets.core.declaration import dynamics_of
from ecowidgets.ui.zoom import VIEW

KINDS = [getattr(models, name) for name in models.__all__]


def positions(parameter):
    if parameter.choices:
        return st.sampled_from(list(parameter.choices))
    if isinstance(parameter.default, bool):
        return st.booleans()
    stops = st.sampled_from(parameter.slider.stops())
    if not parameter.per_patch:
        return stops
    count = len(parameter.default)
    return st.lists(stops, min_size=5, max_size=5).map(
        lambda five: np.repeat(five, -(-count // 5))[:count]
    )


def anywhere(parameters):
    return st.fixed_dictionaries({name: positions(each) for name, each in parameters.items()})


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind.states])
@given(data=st.data())
@settings(max_examples=60)
def test_every_model(kind, data):
    values = data.draw(anywhere(kind.parameters))
    try:
        model = kind(**values)
    except ParameterError:  # each is allowed, but not together
        reject()
    run = model.simulate()
    for name in model.states:
        assert np.isfinite(run[name]).all()
        assert model.states[name].signed or run[name].min() >= 0
    for equilibrium in [] if dynamics_of(model).forced else model.equilibria():
        assert all(np.isfinite(equilibrium[name]).all() for name in equilibrium)
        assert np.isfinite(equilibrium.eigenvalues).all()


@pytest.mark.parametrize("kind", KINDS)
@given(data=st.data())
@settings(max_examples=5)
def test_every_explorer(kind, data):
    explorer = explore(kind())
    controls = {k: v for k, v in explorer._scene.controls.items() if k not in ("variant", *VIEW)}
    zoom, place = data.draw(st.sampled_from([1, 1024, 8])), data.draw(st.floats(0, 1))
    try:
        explorer.set(**data.draw(anywhere(controls)), time_zoom=zoom, time_place=place)
        explorer.wait()
    except ParameterError:
        reject()
    except SimulationError as error:
        assert explorer._status.notice == str(error)  # noqa: PT017
    else:
        assert explorer.sentence.endswith(".")
        assert not {"nan", "inf"} & set(explorer.sentence.replace("%", " ").split())
        for plot in explorer._plots():
            assert np.isfinite(plot.points()["y"]).all()
    finally:
        explorer.close()
