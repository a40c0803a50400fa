"""The model, and what its explorer shows of it."""

from pathlib import Path

import nbformat
import numpy as np
import pytest
from screens import filmed, panel

from ecowidgets.models import EnrichmentScale
from ecowidgets.ui.pictures.moving import accumulated

UNFERTILIZED = EnrichmentScale(scale=5.2e-6, capacity_enriched=10, growth_enriched=1)


def close_ups(film):
    """How many fish are drawn in each, at the end."""
    return film.facts["per_density"] * film.series["fish"][-1]


def cells(lesson):
    path = Path(__file__).parents[2] / "lessons" / f"{lesson}.ipynb"
    return [cell.source for cell in nbformat.read(path, as_version=4).cells]


@pytest.mark.parametrize(
    ("values", "regime"),
    [
        ({}, "shared"),
        ({"handling_time": 0.03}, "shared"),
        ({"scale": 0.5}, "all in plot"),
        ({"scale": 1}, "all in plot"),
        ({"herbivores": 300}, "overgrazed"),
    ],
)
def test_herbivores_find_the_ideal_free_distribution(values, regime):
    coast = EnrichmentScale(**values)
    end = coast.ideal_free()
    assert end.regime == regime
    assert coast.simulate(600)["producer_plot"][-1] == pytest.approx(end.producer_plot, abs=1e-3)
    assert any(np.isclose(each["producer_plot"], end.producer_plot) for each in coast.equilibria())


def test_the_reefs_film_is_the_run(opened):
    explorer = opened(EnrichmentScale(handling_time=0.03), panels=["landscape"])
    film = filmed(explorer)
    run = explorer.model.simulate(times=film.time)
    for series, name in (("algae", "producer"), ("fish", "herbivores")):
        expected = np.column_stack([run[f"{name}_plot"], run[f"{name}_outside"]])
        assert film.series[series] == pytest.approx(expected, rel=1e-5)
    assert film.series["share"] == pytest.approx(run["fraction_in_plot"], rel=1e-5)
    gained = accumulated(film.time, film.series["growth"] - film.series["eaten"])
    assert gained == pytest.approx(film.series["algae"] - film.series["algae"][0], abs=0.05)


def test_fish_move_as_they_eat_and_bubbles_as_the_algae_grow(opened):
    film = filmed(opened(EnrichmentScale(scale=1), panels=["cages"], duration=200))
    nods, grown = (np.diff(film.series[name][-2:], axis=0)[0] for name in ("nods", "grown"))
    # Full cages do not grow. In the open, fertilizer makes growth and meals six times as large.
    assert nods / nods[2] == pytest.approx([0, 0, 1, 6], abs=1e-3)
    assert grown / grown[2] == pytest.approx([0, 0, 1, 6], abs=1e-3)


@pytest.mark.parametrize("name", ["landscape", "cages"])
def test_nothing_moves_on_a_bare_reef(opened, name):
    bare = {"producer_plot": 0, "producer_outside": 0}
    film = filmed(opened(EnrichmentScale(), panels=[name], initial=bare))
    for series, values in film.series.items():
        assert np.ptp(values, axis=0).max() < 1e-9, series


def test_bubbles_never_sink_where_the_algae_die_back(opened):
    film = filmed(opened(EnrichmentScale(), panels=["landscape"], initial={"producer_plot": 80}))
    assert film.series["growth"].min() < 0 <= np.diff(film.series["grown"], axis=0).min()


@pytest.mark.parametrize(
    "values", [{}, {"scale": 1}, {"scale": 1, "herbivores": 300}, {"handling_time": 0.03}]
)
def test_the_four_treatments_start_alike_and_end_as_the_paper_says(opened, values):
    reef = EnrichmentScale(**values)
    film, end = filmed(opened(reef, panels=["cages"], duration=200)), reef.ideal_free()
    algae = film.series["algae"]
    assert algae[0] == pytest.approx(algae[0, 0])
    assert algae[-1] == pytest.approx([10, 40, end.control, end.producer_plot], abs=0.01)
    assert close_ups(film)[:3] == pytest.approx([0, 0, reef.herbivores / 25])


@pytest.mark.parametrize("name", ["landscape", "cages"])
def test_a_dose_changes_neither_the_scales_nor_the_algae_in_the_open(opened, name):
    explorer, seen = opened(UNFERTILIZED, panels=[name], duration=200), []
    for dose in (0, 1, 2):
        explorer.set(fertilizer=dose)
        film = filmed(explorer)
        seen.append((film.key, film.facts | {"fertilized": None}))
        assert film.facts["fertilized"] == (dose > 0)
        assert film.series["algae"][-1, -2:] == pytest.approx([5, 5], abs=1e-3)
    assert seen[0] == seen[1] == seen[2]


@pytest.mark.parametrize(("herbivores", "close_up"), [(100, 4), (320, 12.8), (450, 18)])
def test_more_fish_are_drawn_as_more_even_on_a_bare_reef(opened, herbivores, close_up):
    film = filmed(opened(EnrichmentScale(scale=1, herbivores=herbivores), panels=["landscape"]))
    assert (film.facts["on_map"], close_ups(film)[0]) == pytest.approx((herbivores / 2, close_up))


@pytest.mark.parametrize("name", ["landscape", "cages"])
@pytest.mark.parametrize(
    ("values", "initial"),
    [
        ({"scale": 0}, {}),
        ({"herbivores": 5000}, {}),
        ({}, {"producer_plot": 0}),
        ({}, {"producer_plot": 500, "fraction_in_plot": 1}),
    ],
)
def test_awkward_reefs_stay_within_the_scales(opened, name, values, initial):
    film = filmed(opened(EnrichmentScale(**values), panels=[name], initial=initial))
    assert all(np.isfinite(each).all() for each in film.series.values())
    assert 0 <= film.series["algae"].min() <= film.series["algae"].max() <= film.facts["thickest"]
    assert close_ups(film).max() <= 60
    assert film.facts.get("on_map", 0) <= 250


def test_the_plots_area_is_in_square_metres(opened):
    explorer = opened(EnrichmentScale(), controls=["plot_area"], panels=["effectiveness"])
    explorer.set(plot_area=1)
    assert explorer.model.scale == 5e-6
    assert explorer.sentence.startswith("The plot is 1 m² of a 20 ha reef.")
    explorer.set(plot_area=300_000)
    assert (explorer.model.scale, explorer._scene.values["plot_area"]) == (1, 200_000)


@pytest.mark.parametrize(("control", "half"), [("plot_area", 100_000), ("scale", 0.5)])
def test_a_diagram_runs_along_the_control_that_is_shown(opened, control, half):
    options = {"controls": [control], "panels": ["herbivores"], "linear_scale": True}
    picked = panel(opened(EnrichmentScale(), **options)).picked(0.5, 0.5)
    assert picked == pytest.approx({control: half}, rel=0.06)


def test_the_sentence_tells_of_the_run_only_if_the_picture_has_not_settled(opened):
    explorer = opened(EnrichmentScale(), panels=["landscape"])
    assert "In this run" not in explorer.sentence
    explorer.set(handling_time=0.1)
    assert "keeps swinging" in explorer.sentence


def test_a_wholly_fertilized_reef_has_no_outside(opened):
    explorer = opened(EnrichmentScale(scale=1, herbivores=320), panels=["time", "herbivores"])
    assert "density is 3.2, and the algae settle at 8." in explorer.sentence
    assert "outside" not in explorer.sentence
    assert [c.label for c in panel(explorer, "time").drawing.curves if c.label] == ["In the plot"]
    assert panel(explorer, "herbivores").drawing.here is None


def test_no_answer_stands_open_right_under_its_round():
    duckweed, reef = cells("02_diffusion"), cells("04_enrichment_scale")
    [experiment] = [cell for cell in duckweed if "heaviest came at 6%" in cell]
    assert experiment.index("<details>") < experiment.index("6%") < experiment.index("</details>")
    [curve] = [place for place, cell in enumerate(reef) if '["effectiveness"]' in cell]
    assert "enrichment/coast" in reef[curve - 2]
    assert reef[curve - 1].startswith("## How large and how long")
    assert "cancel" not in reef[curve - 1]
