"""The model, and what its explorer shows of it."""

import numpy as np
import pytest
from matplotlib.path import Path
from scipy.integrate import solve_ivp
from screens import filmed, panel

from ecowidgets.models import FoodChain
from ecowidgets.systems.temperature import questions as temperature
from ecowidgets.systems.temperature.explorer import FoodChainExhibit


@pytest.mark.parametrize(
    ("changes", "level", "expected"),
    [
        ({}, "intermediate", (15.455, 0.82627, 8.6214, 350.28, 2.6360)),
        ({"temperature": 30}, "intermediate", (46.287, 0.32693, 21.227, 445.09, 2.0392)),
        ({"mass_ratio": 100}, "intermediate", (15.455, 0.82627, 2.0681, 213.13, 15.196)),
        ({"mass_ratio": 100}, "top", (15.455, 0.82627, 0.49611, 194.37, 174.48)),
    ],
)
def test_rates(changes, level, expected):
    rates = FoodChain(**changes).rates
    own = [f"{rate}_{level}" for rate in ("metabolism", "ingestion", "half_saturation")]
    assert [rates[name] for name in ("growth", "capacity", *own)] == pytest.approx(expected, 1e-3)


def test_the_chain_starts_at_half_its_capacity_and_settles_at_its_equilibrium():
    chain = FoodChain()
    run, rest = chain.simulate(100), chain.equilibria()[-1]
    for name, level in {"basal": 0.3300, "intermediate": 0.0786, "top": 0.1899}.items():
        assert run[name][[0, -1]] == pytest.approx([0.82627 / 2, level], 1e-3)
        assert rest[name] == pytest.approx(level, 1e-3)
    assert [each.stable for each in chain.equilibria()] == [False, False, False, True]


@pytest.mark.parametrize(
    ("changes", "lost"),
    [
        ({"fertilization": 10}, set()),
        ({"fertilization": 12}, set()),  # dips to within a factor of four of the threshold
        ({"fertilization": 13}, {"intermediate", "top"}),
        ({"temperature": 5}, {"intermediate", "top"}),
        ({"temperature": 35}, {"top"}),
        ({"temperature": 40}, {"intermediate", "top"}),
        ({"temperature": 40, "fertilization": 10}, set()),
        ({"fertilization": 20, "hill": 1.1}, set()),
    ],
)
def test_who_dies_out_even_between_the_rows_of_a_run(changes, lost):
    run = FoodChain(**changes).simulate(times=[0, 100])
    assert set(run.extinctions) == lost == {name for name in run if run[name][-1] == 0}


def test_the_pond_shows_the_runs_biomass_and_carrying_capacity(opened):
    pond = FoodChain(fertilization=10)
    film = filmed(opened(pond, panels=["chain"], duration=2))
    run = pond.simulate(times=film.time)
    assert film.series["biomass"] == pytest.approx(np.column_stack([run[n] for n in run]), 1e-4)
    assert film.facts["capacity"] == pond.rates["capacity"]
    assert film.facts["names"] == ["Duckweed", "Snails", "Beetles"]


def test_each_organism_stands_for_the_same_biomass_until_the_pond_says_otherwise(opened):
    explorer = opened(FoodChain(), panels=["chain"])
    for changes in ({"fertilization": 13}, {"fertilization": 20}, {"temperature": 40}):
        explorer.set(**changes)
        assert (filmed(explorer).facts["unit"], panel(explorer).widget.notice) == (0.025, "")
    explorer.set(temperature=0)
    film = filmed(explorer)
    assert film.series["biomass"].max() <= film.facts["unit"] * film.facts["most"]
    assert panel(explorer).widget.notice == "New scale: A full pond was 0 to 6"


def test_beetles_are_pale_just_while_they_decline(opened):
    film = filmed(opened(FoodChain(fertilization=10), panels=["chain"], duration=2))
    hungry, change = film.series["hunger"][:, 1] > 0, np.diff(film.series["biomass"][:, 2])
    assert (change[hungry[1:] & hungry[:-1]] < 0).all()
    assert (change[~hungry[1:] & ~hungry[:-1]] > 0).all()
    assert 0 < hungry.mean() < 1


def test_at_rest_the_beetles_eat_just_what_they_burn(opened):
    pond = FoodChain()
    eating = filmed(opened(pond, panels=["chain"])).at("eating", 20)[1]
    earned = pond.assimilation * eating * pond.rates["ingestion_top"]
    assert earned == pytest.approx(pond.rates["metabolism_top"], 1e-4)


def test_the_animals_move_in_step_with_their_metabolism_at_any_zoom(opened):
    for zoom in (1, 10):
        film = filmed(opened(FoodChain(temperature=30), panels=["chain"], time_zoom=zoom))
        travelled = film.at("travel", 20) - film.at("travel", 20 - 20 / zoom)
        assert travelled == pytest.approx(21.227 / 8.6214, 1e-3)


def test_a_doomed_consumer_is_drawn_for_as_long_as_it_lingers(opened):
    pond = FoodChain(temperature=4, fertilization=12, mass_ratio=100)
    explorer = opened(pond, panels=["chain"], duration=40)
    _, snails, beetles = filmed(explorer).at("biomass", 40)
    assert snails == 0 < beetles == pytest.approx(explorer.run["top"][-1])
    assert filmed(explorer).at("hunger", 40)[1] == 1


@pytest.mark.parametrize("absent", FoodChain.states)
def test_a_pond_that_lacks_a_species_can_be_drawn(opened, absent):
    explorer = opened(FoodChain(hill=1.5), panels=["chain"], initial={absent: 0})
    assert all(np.isfinite(each).all() for each in filmed(explorer).series.values())
    assert explorer.sentence.startswith("The pond starts with no ")


def test_the_bands_of_fates_end_at_the_known_temperatures(opened):
    drawing = panel(opened(FoodChain(), panels=["fates"], along="temperature")).drawing
    ends = {band.label: np.nanmax(band.x) for band in drawing.regions}
    assert ends == pytest.approx(
        {
            "Crash: both lost": 9.95,
            "All three, cycling": 12.22,
            "All three, steady": 31.94,
            "Beetles starve": 37.46,
            "Both starve": np.inf,
        },
        abs=0.3,
    )
    assert [note.text for note in drawing.notes] == ["♦ 12.2"]


def test_the_fates_show_the_number_that_the_round_asks_for(opened):
    explorer = opened(FoodChain(fertilization=13), panels=["fates"])
    explorer.set(temperature=23)
    assert [note.text for note in panel(explorer).drawing.notes] == ["♦ 10.7"]


@pytest.mark.parametrize("along", ["mass_ratio", "basal_mass", "hill", "assimilation"])
def test_the_fates_are_drawn_along_any_parameter(opened, along):
    assert panel(opened(FoodChain(), panels=["fates"], along=along)).drawing.regions


@pytest.mark.parametrize("log", [False, True])
def test_the_phase_portrait_obeys_the_logarithmic_tick_box(opened, log):
    drawing = panel(opened(FoodChain(fertilization=10), panels=["phase"], log_axis=log)).drawing
    assert [(axis.label, axis.log) for axis in (drawing.x, drawing.y)] == [
        ("Duckweed (g/m²)", log),
        ("Snails (g/m²)", log),
    ]
    assert "only two of the three species" in drawing.remark
    assert ("Tick Logarithmic axis" in drawing.remark) != log


def test_the_scenario_of_cycles_opens_on_a_loop_that_can_be_seen():
    [booms] = [s for s in FoodChainExhibit.extra_scenarios if s.title.startswith("Booms")]
    assert (booms.settings["analysis"], booms.settings["log_axis"]) == ("phase", True)


def test_a_run_that_ends_before_its_crash_promises_no_survival(opened):
    pond = FoodChain(temperature=4, fertilization=12, mass_ratio=100)
    assert "survive so far" in opened(pond, panels=["time"], duration=1).sentence


def test_beside_a_diagram_of_every_temperature_the_sentence_names_its_own(opened):
    explorer = opened(FoodChain(), panels=["bifurcation"], along="temperature")
    assert explorer.sentence.startswith("At 20 °C, all three settle")


def test_enough_food_is_not_said_to_mean_survival(opened):
    explorer = opened(FoodChain(temperature=0), panels=["food"])
    assert "snails crash" in explorer.sentence
    assert "can still crash" in panel(explorer)._heading.value


def test_the_plot_of_who_starves_first_waits_for_the_prediction():
    assert "food" in temperature.STARVE.covered


def test_a_pinned_diagram_keeps_the_borders_of_its_grey_bands(opened):
    explorer = opened(FoodChain(), panels=["bifurcation"], along="temperature")
    explorer.pin()
    explorer.set(fertilization=8)
    [borders] = panel(explorer)._pinned.borders
    places = borders.x[np.isfinite(borders.x)]
    for border in (9.95, 31.94, 37.46):
        assert np.abs(places - border).min() < 0.25


def test_a_map_that_stands_in_for_the_next_keeps_its_own_title(opened):
    explorer = opened(FoodChain(mass_ratio=100), panels=["survivors"])
    stand_in = next(panel(explorer).compute(explorer._scene.changed({"mass_ratio": 97})))
    assert stand_in.title == "Who survives, at size ratio 100"


def test_in_the_cold_the_top_predator_lasts_for_centuries_and_still_dies_out():
    cold = FoodChain(temperature=0, fertilization=0.6)
    r, k, x_i, x_p, y_i, y_p, half_i, half_p = cold.rates.values()

    def rates(_time, logs):
        basal, intermediate, top = np.exp(logs)
        grazing, hunting = y_i / (half_i + basal), y_p / (half_p + intermediate)
        return [
            r * (1 - basal / k) - grazing * intermediate,
            0.85 * grazing * basal - hunting * top - x_i,
            0.85 * hunting * intermediate - x_p,
        ]

    def lost(_time, logs):
        return logs.min() - np.log(1e-12)

    theirs = solve_ivp(rates, (0, 450), np.log([k / 2] * 3), "LSODA", events=lost, rtol=1e-8)
    assert theirs.t_events[0][0] > 400
    assert cold.simulate(450).extinctions == pytest.approx({"top": theirs.t_events[0][0]}, 0.01)


def test_the_limit_says_why_it_has_a_gap(opened):
    drawing = panel(opened(FoodChain(), panels=["limit"])).drawing
    assert np.flatnonzero(np.isnan(drawing.curves[0].y)).tolist() == [0, 1]
    assert drawing.remark.endswith("In a gap, no capacity was found that keeps all three.")


@pytest.mark.parametrize("mass", [0.001, 0.01, 1])
def test_each_pond_lies_in_the_band_of_its_own_capacity(opened, mass):
    bands = panel(opened(FoodChain(basal_mass=mass), panels=["capacity"])).drawing.regions
    names = ["Below 0.1", "0.1 to 0.3", "0.3 to 1", "1 to 3", "3 to 10", "Above 10"]
    for degrees, level in np.random.default_rng(0).uniform((0, 1), (40, 20), (30, 2)):
        pond = FoodChain(basal_mass=mass, temperature=degrees, fertilization=level)
        passed = sum(pond.rates["capacity"] >= low for low in (0.1, 0.3, 1, 3, 10))
        holding = [
            band.label
            for band in bands
            if Path(np.column_stack([band.x, band.y])).contains_point((degrees, level))
        ]
        assert holding == [f"{names[passed]} g/m²"]
