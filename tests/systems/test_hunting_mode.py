"""The model, and what its explorer shows of it."""

import numpy as np
import pytest
import search_hunting_sets as search
from scipy.integrate import solve_ivp
from screens import filmed, panel

from ecowidgets.models import HuntingMode
from ecowidgets.systems.hunting_mode import paper
from ecowidgets.systems.hunting_mode import questions as hunting_mode
from ecowidgets.systems.hunting_mode.picture import LIVING, late_mean

SWAPPED = {"herbivore_efficiency_1": 0.6, "herbivore_efficiency_2": 0.2}


def test_the_webs_equilibria_and_invasion_rates():
    web = HuntingMode()
    whole = [[each[name] for name in web.states] for each in web.equilibria() if each["carnivore"]]
    expected = [
        (9.8148, 2.5503, 0, 2.2064, 0.8096),
        (16.4208, 0, 1.4573, 4.1891, 3.7836),
        (9.8148, 1.4921, 1.0582, 3, 2),
    ]
    assert np.array(whole) == pytest.approx(np.array(expected), abs=1e-3)
    assert web.invasion().growth_rates == pytest.approx((1.7836, 1.1904), abs=1e-3)


@pytest.mark.parametrize(
    ("mode", "diet", "risk"),
    [("active", 0, 0), ("sit-and-wait", 1, 1), ("vulnerability-only", 0, 1), ("diet-only", 1, 0)],
)
def test_each_mode_against_scipy(mode, diet, risk):
    def rates(_time, state):
        nutrient, one, two, herbivore, carnivore = state
        on_one, at_risk = (0.9 / (1 + 0.4 * reacts * carnivore) for reacts in (diet, risk))
        first, second, attack = 1.5 * on_one, 1.5 * (1 - on_one), 0.4 * at_risk
        return [
            8 - nutrient * (0.05 + 0.3 * one + 0.3 * two),
            one * (0.27 * nutrient - first * herbivore - 0.4),
            two * (0.27 * nutrient - second * herbivore - 0.4),
            herbivore * (0.2 * first * one + 0.6 * second * two - attack * carnivore - 0.3),
            carnivore * (0.5 * attack * herbivore - 0.3),
        ]

    theirs = solve_ivp(rates, (0, 30), np.ones(5), "DOP853", rtol=1e-11, atol=1e-80).y[:, -1]
    run = HuntingMode(mode=mode).simulate(30)
    assert [run[name][-1] for name in HuntingMode.states] == pytest.approx(theirs, 1e-5, 0)


@pytest.mark.parametrize(
    ("changes", "outcome"),
    [
        ({"fear": 0.1}, "plant 2"),
        ({}, "coexistence"),
        ({"fear": 3}, "plant 1"),
        ({"herbivore_efficiency_1": 0.6, "herbivore_efficiency_2": 0.2}, "founder control"),
        ({"nutrient_supply": 2}, "undetermined"),
    ],
)
def test_the_invasion_test(changes, outcome):
    assert HuntingMode(**changes).invasion().outcome == outcome


def test_more_of_a_plant_is_drawn_larger_and_a_lost_one_smallest(opened):
    sizes = [
        filmed(opened(HuntingMode(**values), panels=["web"])).at("size_plant_2", 300)[0]
        for values in ({"fear": 3}, {"fear": 1.5}, {"fear": 0.1}, {"fear": 0})
    ]
    assert (np.diff(sizes) > 0).all()


def test_the_active_hunters_web_keeps_its_size_when_an_ambusher_joins_it(opened):
    explorer = opened(HuntingMode(mode="active"), panels=["webs"])
    before = filmed(explorer)
    explorer.set(mode="sit-and-wait")
    after = filmed(explorer)
    assert before.facts["places"] == after.facts["places"] == 2
    assert [web["mode"] for web in after.facts["webs"]] == ["active", "sit-and-wait"]
    assert after.at("size_plant_2", 300)[0] == pytest.approx(before.at("size_plant_2", 300)[0])


def test_a_plant_that_persists_as_a_trace_is_not_called_lost(opened):
    explorer = opened(HuntingMode(fear=0.19), panels=["field", "web"])
    field = filmed(explorer)
    assert field.at("plant_1", 300) < field.facts["trace"]
    assert field.facts["lost_from"]["plant_1"] is None
    assert "only a trace of the grass" in explorer.sentence
    explorer.set(fear=0.18)
    lost = filmed(explorer).facts["lost_from"]
    assert 0 < lost["plant_1"] < 300
    assert lost["plant_2"] is None
    assert filmed(explorer, "web").facts["webs"][0]["lost_from"] == lost


@pytest.mark.parametrize("mode", HuntingMode.parameters["mode"].choices)
def test_the_pictures_show_the_models_run(opened, mode):
    explorer = opened(HuntingMode(mode=mode), panels=["field", "web", "field_if_active"])
    run, active = (HuntingMode(mode=each).simulate(30) for each in (mode, "active"))
    for name in (*LIVING, "diet_share", "exposure"):
        shown = [
            filmed(explorer, each).at(name, 30).item()
            for each in ("field", "web", "field_if_active")
        ]
        assert shown == pytest.approx([run[name][-1], run[name][-1], active[name][-1]], abs=1e-4)
    assert filmed(explorer).facts["mode"] == mode


def test_the_dots_of_the_web_carry_what_feeds_the_grasshoppers(opened):
    film = filmed(opened(HuntingMode(fear=1.5), panels=["web"]))
    grass, goldenrod, caught = (
        (film.at(name, 300) - film.at(name, 299))[0] for name in ("eaten_1", "eaten_2", "caught")
    )
    deaths = 0.3 * film.at("herbivore", 300)[0]
    assert 0.2 * grass + 0.6 * goldenrod == pytest.approx(caught + deaths, rel=1e-3)


def test_the_fields_scale_holds_still_through_the_lesson(opened):
    explorer = opened(HuntingMode(), panels=["field", "field_if_active"])
    steps = ({"mode": "active"}, {"mode": "sit-and-wait", "fear": 5}, {"nutrient_supply": 2})
    for step in (*steps, {"nutrient_supply": 20, "fear": 0.12}):
        explorer.set(**step)
        facts = filmed(explorer).facts
        assert (facts["per_plant"], facts["per_animal"]) == (0.1, 0.25)


def test_a_field_too_full_for_its_scale_says_so(opened):
    explorer = opened(HuntingMode(), panels=["field"])
    explorer.set(nutrient_supply=20, fear=0)
    film = filmed(explorer)
    assert film.series["plant_2"].max() / film.facts["per_plant"] <= 150
    assert "New scale" in panel(explorer).widget.notice


def test_a_species_that_never_arrives_is_lost_from_the_start(opened):
    explorer = opened(HuntingMode(), panels=["field", "webs"], initial={"carnivore": 0})
    assert filmed(explorer).facts["lost_from"]["carnivore"] == 0
    assert not filmed(explorer, "webs").series["caught"].any()


def test_the_first_bifurcation_diagram_has_few_things_to_name(opened):
    explorer = opened(HuntingMode(), panels=["long_run"], ranges={"fear": (0.1, 2.2)})
    drawing = panel(explorer).drawing
    assert {shape.label for shape in (*drawing.curves, *drawing.regions)} - {""} == {
        *("Grass", "Goldenrod", "Grass cycles", "Goldenrod cycles"),
        *("One species lost", "You are here"),
    }
    assert [note.text for note in drawing.notes] == ["■ 0.189", "♦ 0.281", "♦ 1.22", "■ 1.94"]


def test_a_stable_field_that_still_swings_says_so(opened):
    explorer = opened(HuntingMode(mode="diet-only"), panels=["time"], duration=70)
    assert "has not settled yet" in explorer.sentence
    explorer.set(duration=600)
    assert "they settle at steady amounts." in explorer.sentence


def test_goldenrod_does_not_win_a_contest_that_the_grass_never_entered(opened):
    explorer = opened(HuntingMode(fear=1, **SWAPPED), panels=["plants"])
    for start, verdict in ((0, "wrong"), (0.3, "right")):
        explorer.set(**{"plant_1(0)": start})
        assert hunting_mode.FIRST_COME.tasks[1].judge(explorer._scene).verdict == verdict


def test_both_plants_count_as_kept_where_the_invasion_test_has_no_verdict(opened):
    for supply, verdict in ((3, "right"), (2, "wrong")):
        explorer = opened(HuntingMode(fear=5, nutrient_supply=supply), panels=["web"])
        assert explorer.model.invasion().outcome == "undetermined"
        run = explorer.model.simulate(3000)
        assert (late_mean(run, "plant_1") > 0.01) == (verdict == "right")
        assert hunting_mode.CHALLENGE.tasks[0].judge(explorer._scene).verdict == verdict


@pytest.mark.parametrize(
    ("mode", "acting", "idle"),
    [("vulnerability-only", "risk", "diet"), ("diet-only", "diet", "risk")],
)
def test_a_trait_that_fear_does_not_change_gives_no_push(mode, acting, idle):
    pushes = paper.A.replace(mode=mode).pushes()
    assert min(getattr(pushes, acting)) > 0.01
    assert getattr(pushes, idle) == pytest.approx((0, 0), abs=1e-9)


def test_the_push_by_risk_turns_round_when_the_grass_competes_better(opened):
    explorer = opened(paper.TOGETHER.model, panels=["pushes"])
    for death, effect in ((0.5, "helps"), (0.4, "does nothing"), (0.3, "hinders")):
        explorer.set(plant_mortality_1=death)
        drawn = {curve.label: curve for curve in panel(explorer).drawing.curves}
        risk, diet, test = drawn[f"Risk {effect}"], drawn["Diet helps"], explorer.model.invasion()
        assert (risk.x[0], risk.y[0]) == (test.handicap, -test.handicap)
        assert (risk.x[1] + np.diff(diet.x)[0], risk.y[1] + np.diff(diet.y)[0]) == pytest.approx(
            (test.x, test.y)
        )


@pytest.mark.parametrize(
    ("changes", "words"), [({"mode": "active"}, "No pushes"), ({"nutrient_supply": 2}, "No test")]
)
def test_a_web_without_pushes_says_why(opened, changes, words):
    assert words in panel(opened(HuntingMode(**changes), panels=["pushes"])).drawing.remark


@pytest.mark.parametrize("pair", paper.PAIRS.values(), ids="ABC")
def test_each_set_of_a_panel_is_drawn_beside_the_other(opened, pair):
    first, second = (
        {each.label: each.x for each in panel(opened(model, panels=["two_sets"])).drawing.curves}
        for model in pair
    )
    assert first["This field"] == pytest.approx(second["Our other field"])
    assert second["This field"] == pytest.approx(first["Our other field"])
    assert first["This field"] != pytest.approx(second["This field"])


def test_the_sets_found_by_search_are_among_its_draws_and_pass_its_tests():
    random = np.random.default_rng(search.SEED)
    drawn = [search.draw(random) for _ in range(search.DRAWS)]
    for values, figures in (
        (paper.BOTH_PUSH, {"Fig. 5"}),
        (paper.BY_RISK, {"Fig. 6A"}),
        (paper.CYCLING, {"Fig. 6B", "Fig. 6C"}),
    ):
        assert values in drawn
        assert {figure for figure, shown in search.patterns(values).items() if shown} == figures
