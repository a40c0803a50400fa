"""The model, and what its explorer shows of it."""

import numpy as np
import pytest
from screens import filmed, panel

from ecowidgets.models import (
    ResourcePatches,
)
from ecowidgets.systems.carrying_capacity.experiment import totals
from ecowidgets.systems.carrying_capacity.paper import YEAST


@pytest.mark.parametrize(
    "wells",
    [
        ResourcePatches(),
        ResourcePatches.chemostat(diffusion=0.001),
        ResourcePatches(protocol="daily", crowding=0.02),
        ResourcePatches(protocol="fresh-medium", crowding=0.02),
    ],
    ids=repr,
)
def test_wells_end_where_the_long_run_says(wells):
    run = wells.simulate(3000 if wells.protocol != "continuous" else 20_000)
    assert run["consumer"][-1] == pytest.approx(wells.long_run().consumer, rel=1e-3)


def test_nutrient_that_piles_up_is_reported_and_is_no_equilibrium(opened):
    wells = ResourcePatches(yield_=1, crowding=0.02, diffusion=0)
    end, run = wells.long_run(), wells.simulate(times=[2000, 2001])
    assert (end.consumer[1], end.pile_up[1], end.nutrient[1]) == pytest.approx((5, 0.1, np.inf))
    assert np.diff(run["nutrient"][:, 1]) == pytest.approx([0.1], rel=0.01)
    assert wells.equilibria() == []
    assert "In 6 of the wells the food piles up" in opened(wells).sentence


def test_a_lever_moves_several_parameters(opened):
    explorer = opened(ResourcePatches(), controls=["poor_supply"], panels=["wells"])
    explorer.set(poor_supply=0.1, preset="chemostat")
    assert explorer.model == ResourcePatches.chemostat(nutrient_input=[0.1, 0.6] * 6)


def last(film, name="yeast"):
    """By row and well."""
    return film.series[name][-1].reshape(len(film.facts["rows"]), -1)


def test_a_rows_bar_is_in_proportion_to_its_total(opened):
    explorer = opened(ResourcePatches(diffusion=0), panels=["wells"], settled=True)
    before = filmed(explorer)
    explorer.set(poor_supply=0.08)
    after = filmed(explorer)
    lengths = [last(film)[0].sum() / film.facts["longest_bar"] for film in (before, after)]
    assert lengths[1] / lengths[0] == pytest.approx(20.06 / 17.38, rel=0.005)


def test_a_rich_well_looks_the_same_when_the_poor_ones_overtake_it(opened):
    explorer = opened(ResourcePatches(), panels=["patchy_wells"], settled=True)
    before = filmed(explorer)
    explorer.set(poor_crowding=1e-5)
    after = filmed(explorer)
    assert after.facts == before.facts
    assert last(after)[0, 0] > last(after)[0, 1] > last(before)[0, 0]
    assert last(after)[0, 1] == pytest.approx(last(before)[0, 1])


@pytest.mark.parametrize("crowding", [0.001, (0.004, 0.001) * 6])
def test_the_film_has_the_models_run_of_each_row(opened, crowding):
    model = ResourcePatches(diffusion=0.002, crowding=crowding)
    film, still = filmed(opened(model, panels=["wells"])), model.replace(diffusion=0)
    rows = still, model, still.evenly_supplied(), model.evenly_supplied()
    runs = [row.simulate(times=film.time) for row in rows]
    assert (film.time[0], film.time[-1]) == (0, 3000)
    for name, state in (("yeast", "consumer"), ("food", "nutrient")):
        assert film.series[name] == pytest.approx(np.hstack([run[state] for run in runs]), rel=1e-4)


def test_births_deaths_and_moves_account_for_each_wells_yeast(opened):
    model = ResourcePatches(diffusion=0.001)
    film = filmed(opened(model, panels=["row"], settled=True))
    yeast, died, carried = (film.series[name] for name in ("yeast", "died", "carried"))
    born = model.yield_ * np.array(model.nutrient_input) * 3000
    arrived = -np.diff(carried[-1], prepend=0)
    assert film.series["births"][-1] == pytest.approx(born / 3000, rel=1e-3)
    assert yeast[0] + born + arrived - died[-1] == pytest.approx(yeast[-1], abs=0.03)
    assert carried[-1, 0] < 0 < carried[-1, 1]  # from the rich well, to both sides


def test_settled_rows_start_as_without_movement_and_end_at_the_sentences_totals(opened):
    explorer = opened(ResourcePatches(), panels=["wells", "time"], settled=True)
    film = filmed(explorer)
    first = film.series["yeast"][0].reshape(4, -1).sum(axis=1)
    assert first == pytest.approx([17.38, 17.38, 21.13, 21.13], abs=0.005)
    assert last(film).sum(axis=1) == pytest.approx([17.38, 21.11, 21.13, 21.13], abs=0.005)
    assert all(total in explorer.sentence for total in ("17.38", "21.11", "21.13"))
    assert panel(explorer, "time").drawing.curves[0].y[0] == pytest.approx(2.449, abs=0.001)


@pytest.mark.parametrize("settled", [False, True])
@pytest.mark.parametrize(
    "model",
    [
        ResourcePatches.chemostat(mortality=0.2),
        ResourcePatches(yield_=1, crowding=0.02, diffusion=0),
        ResourcePatches(diffusion=100),
        ResourcePatches(nutrient_input=(0.02, 0.6), mortality=0, crowding=0.001),
        ResourcePatches(nutrient_input=(0.02, 0.6) * 20 + (0.02,), mortality=0, crowding=0.001),
        ResourcePatches(protocol="daily", transfer=1),
        ResourcePatches(protocol="fresh-medium"),
    ],
    ids=["dies out", "piles up", "fully mixed", "two wells", "many wells", "daily", "fresh food"],
)
def test_awkward_rows_are_filmed_in_full(opened, model, settled):
    panels = ["wells", "still_wells", "row"]
    explorer = opened(model, panels=panels, settled=settled, duration=100.5)
    for name in panels:
        film = filmed(explorer, name)
        assert (film.time[0], film.time[-1]) == (0, 100.5)
        assert all(np.isfinite(each).all() for each in film.series.values())
        assert last(film).shape[1] == len(model.nutrient_input)
        assert last(film).max() <= film.facts["per_cell"] * film.facts["most_cells"]


@pytest.mark.parametrize("diffusion", [0, 1e-5, 100])
def test_the_stiffest_settled_rows_can_be_run(opened, diffusion):
    model = ResourcePatches(crowding=(1e-5, 0.001) * 6, diffusion=diffusion)
    explorer = opened(model, panels=["wells", "time"], settled=True)
    assert explorer.run["consumer"][-1] == pytest.approx(last(filmed(explorer))[1], rel=1e-4)
    assert last(filmed(explorer))[0] == pytest.approx(explorer.run["consumer"][0], rel=1e-5)


def test_empty_wells_stay_empty(opened):
    film = filmed(opened(ResourcePatches(), panels=["row"], initial={"consumer": 0}))
    assert not any(film.series[name].any() for name in ("yeast", "births", "died", "flow"))


def test_deaths_too_fast_to_draw_are_held_still_until_the_view_is_zoomed(opened):
    explorer = opened(ResourcePatches(yield_=1, crowding=0.02), panels=["row"])
    film = filmed(explorer)
    assert ("too fast" in film.key, film.series["died"].any()) == (True, False)
    explorer.set(time_zoom=64)
    film = filmed(explorer)
    assert ("too fast" in film.key, film.series["died"].any()) == (False, True)


def test_the_sentence_tells_of_food_that_piles_up_only_without_movement(opened):
    model = ResourcePatches(yield_=1, max_growth=0.172, crowding=(1e-5, 0.05) * 6, diffusion=100)
    assert "Without movement, in 6 of the wells" in opened(model, panels=["wells"]).sentence


def test_the_experiment_has_four_rows_at_each_dose_and_leaves_out_the_end_wells(opened_panels):
    _, plot = opened_panels(YEAST.model, "doses", duration=30)
    lines = {curve.label: curve for curve in plot.drawing.curves}
    slowed = YEAST.model.replace(max_growth=0.1 * 0.5882 / 1.765)
    rows = {
        "Patchy, with movement": slowed,
        "Patchy, no movement": slowed.replace(transfer=0),
        "Even, with movement": slowed.replace(nutrient_input=0.31),
        "Even, no movement": slowed.replace(nutrient_input=0.31, transfer=0),
    }
    for label, row in rows.items():
        assert list(lines[label].x) == [0, 50, 200, 400]
        assert lines[label].y[-1] == pytest.approx(row.simulate(30)["consumer"][-1, 1:11].sum())


def test_the_drug_delays_the_gain_from_transfers():
    def helps(dose, day):
        moving, still, *_ = totals(YEAST.model, dose, day, YEAST.initial)
        return moving > still

    assert [helps(0, 9), helps(0, 100), helps(400, 100), helps(400, 400)] == [0, 1, 0, 1]


def test_the_tab_has_the_lessons_letters_and_the_model_keeps_the_sources(opened):
    explorer = opened(ResourcePatches())
    assert r"\frac{dN_{i}}{dt} = b_{i}" in explorer._tabs._maths.value
    assert "U" not in explorer._tabs._maths.value
    assert "<i>N</i></td><td>Yeast" in explorer._tabs._symbols.value
    assert [state.symbol for state in ResourcePatches.states.values()] == ["U", "N"]
