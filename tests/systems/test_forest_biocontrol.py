"""The model, and what its explorer shows of it."""

import numpy as np
import pytest
from screens import filmed

from ecowidgets.course import _ROUNDS
from ecowidgets.models import ForestGap
from ecowidgets.systems.forest_biocontrol import species
from ecowidgets.systems.forest_biocontrol.model import yearly_stands


def test_a_forest_is_set_by_its_seed_and_shares_its_luck_until_the_release():
    forest = ForestGap(replicates=4, biocontrol_year=120)
    area = forest.simulate(200)["basal_area"]
    assert area.shape == (201, 4, 6)
    assert np.array_equal(area, forest.replace().simulate(200)["basal_area"])
    assert np.array_equal(area[:, :2], forest.replace(replicates=2).simulate(200)["basal_area"])
    assert not np.array_equal(area, forest.replace(seed=1).simulate(200)["basal_area"])
    untreated = forest.replace(biocontrol_year=None).simulate(200)["basal_area"]
    assert np.array_equal(area[:121], untreated[:121])
    assert area[121, :, 0].sum() < untreated[121, :, 0].sum()
    assert len(forest.simulate(10).to_frame()) == 11 * 4 * 6


def test_the_share_of_melaleuca_says_what_it_is_a_share_of(opened_panels):
    harmless = ForestGap(site="pure", growth_reduction=0, recruitment_reduction=0, replicates=2)
    explorer, plot = opened_panels(harmless, "insects")
    assert "100% of what it would have without insects" in explorer.sentence
    explorer.set(biocontrol_year=None)
    explorer.wait()
    assert [curve.label for curve in plot.drawing.curves] == ["Without insects"]


def drawn_stand(film, forest, year):
    """The living cohorts, as the painter reads them: species, birth, stems, size and stress."""
    cohorts, sizes, last_years = (
        film.tables[f"{forest}_{name}"] for name in ("cohorts", "sizes", "last_years")
    )
    tracks = np.split(sizes, cohorts[:, 2].astype(int))
    lives = np.split(last_years, cohorts[:, 3].astype(int))
    rows = []
    for (kind, born), track, lasts in zip(cohorts[:, :2], tracks, lives, strict=False):
        if born <= year <= lasts[-1]:
            size = [np.interp(year, track[:, 0], track[:, column]) for column in (1, 2)]
            stressed = track[track[:, 0] <= year][-1, 3]
            rows.append([kind, born, (lasts >= year).sum(), *size, stressed])
    return np.reshape(rows, (-1, 6))


@pytest.mark.parametrize("calibration", ["first", "refit"])
@pytest.mark.parametrize("site", ["cypress", "bay", "pure"])
def test_the_picture_has_every_stem_of_the_first_plot(opened, site, calibration):
    model = ForestGap(site=site, calibration=calibration, biocontrol_year=63, replicates=2)
    film = filmed(opened(model, panels=["stand"], duration=120))
    assert film.key.startswith("Every tree in plot 1 of 2 is drawn")
    for forest, each in (("treated", model), ("untreated", model.replace(biocontrol_year=None))):
        run = each.simulate(120)
        assert np.array_equal(film.series[f"{forest}_stems"], run["stems"][:, 0])
        for year in (0, 5, 65, 115, 120):
            stand = run.stands[year // 5]
            kind, stems, diameter, height, born = stand[np.lexsort((stand[:, 4], stand[:, 0]))].T
            drawn = drawn_stand(film, forest, year)
            assert np.array_equal(drawn[:, :3].T, [kind, born, stems])
            assert drawn[:, 3] == pytest.approx(diameter, rel=0.05, abs=0.2)
            assert drawn[:, 4] == pytest.approx(height / 100, rel=0.03)
            leaves = stems * species.LEAF_WEIGHT[kind.astype(int)] * diameter**2
            above = np.array([leaves.sum(), leaves[height >= 400].sum()])
            light = np.exp(-model.calibrations[calibration].shading * above)
            assert film.at(f"{forest}_light", year)[[0, 2]] == pytest.approx(light)


def test_the_white_trees_are_those_that_grew_too_little(opened):
    model = ForestGap(site="pure", biocontrol_year=60, replicates=1)
    film, stands = filmed(opened(model, panels=["stand"], duration=100)), yearly_stands(model, 100)
    for year in (30, 61, 62, 97):
        before = {born: diameter for _, _, diameter, _, born in stands[year - 1]}
        slow = sum(
            stems
            for _, stems, diameter, _, born in stands[year]
            if born < year and diameter - before[born] < species.STRESS_LINE
        )
        drawn = drawn_stand(film, "treated", year)
        assert drawn[:, 2] @ drawn[:, 5] == film.at("treated_stressed", year)[0] == slow
    assert film.at("treated_stressed", 61)[0] > 2 * film.at("untreated_stressed", 61)[0]


@pytest.mark.parametrize(
    ("settings", "releases"),
    [
        ({"biocontrol_year": None}, [None]),
        ({"invasion": False}, [None]),
        ({"biocontrol_year": -5}, [None, 0]),
        ({"biocontrol_year": 500}, [None, 500]),
    ],
)
def test_the_forest_is_drawn_twice_only_if_insects_have_melaleuca(opened, settings, releases):
    film = filmed(opened(ForestGap(replicates=1, **settings), panels=["stand"], duration=20))
    assert [forest["release"] for forest in film.facts["forests"]] == releases
    assert ("Weevils" in film.key) == (len(releases) == 2)


def test_a_plot_in_which_nothing_ever_grows_is_drawn_bare(opened_panels):
    bare = ForestGap(site="pure", biocontrol_year=0, recruitment_reduction=1, replicates=1)
    _, stand = opened_panels(bare, "stand", duration=30)
    assert stand.film.tables["treated_cohorts"].size == 0
    assert (stand.film.series["treated_light"] == 1).all()
    assert not stand.table()["Melaleuca stems"].any()


def test_the_scale_of_heights_holds_still_and_suits_a_pinned_forest(opened_panels):
    forest = ForestGap(site="pure", biocontrol_year=None, replicates=1)
    explorer, stand = opened_panels(forest, "stand", duration=40)
    explorer.pin()
    for step in ({"duration": 600}, {"biocontrol_year": 130}):
        explorer.set(**step)
        explorer.wait()
        assert stand.film.tables["untreated_sizes"][:, 2].max() < 20
        assert stand.film.facts["tallest"] == stand.widget.pinned["facts"]["tallest"] == 20
    assert np.frombuffer(stand.widget.pinned["time"])[-1] == 40


def test_the_picture_alone_is_described_without_basal_area(opened):
    model = ForestGap(biocontrol_year=None, replicates=1)
    stand = model.simulate(200).stands[-1]
    assert stand[0, 0] == 0
    assert opened(model, panels=["stand"], duration=200).sentence == (
        f"The run ends in year 200, with {stand[:, 1].sum():.0f} stems in this plot. "
        f"The tallest is then a melaleuca, {stand[0, 3] / 100:.0f} m high."
    )


@pytest.mark.parametrize("name", ["forest/release", "forest/levers"])
def test_an_answer_that_rests_on_the_fit_says_so(name):
    assert "our fit" in _ROUNDS[name].explain.ours


def test_the_other_natives_are_drawn_with_and_without_insects(opened_panels):
    explorer, plot = opened_panels(ForestGap(replicates=4), "natives")
    curves = {(curve.about, curve.label): curve.y for curve in plot.drawing.curves}
    assert ("", "Dahoon holly") not in curves  # none arrives in a cypress swamp
    treated, whole = curves["", "Slash pine"], curves["Slash pine", "Thin lines: no insects"]
    assert np.array_equal(treated[:150], whole[:150])
    assert not np.array_equal(treated, whole)
    explorer.set(site="pure")
    explorer.wait()
    assert (plot.drawing.curves, plot.drawing.remark) == ([], "None of them grows here.")
