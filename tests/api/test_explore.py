"""Explorers, as a script uses them."""

import pytest
from examples import Decay, Dying, Exploding, Predation

from ecowidgets import explore
from ecowidgets.course import ask
from ecowidgets.models import (
    ContinuousDiffusion,
    FoodChain,
    HuntingMode,
    Logistic,
    PatchDiffusion,
    PulsedDiffusion,
)


def test_model_and_run_follow_the_controls(opened):
    explorer = opened(Logistic(), duration=60)
    explorer.set(capacity=300, **{"population(0)": 600})
    assert explorer.model == Logistic(capacity=300)
    assert explorer.run["population"][[0, -1]] == pytest.approx([600, 300])
    assert (
        explorer.sentence
        == "The population starts overcrowded, so it shrinks, and levels off at 300."
    )
    explorer.reset()
    assert (explorer.model, explorer.run.time[-1]) == (Logistic(), 60)


@pytest.mark.parametrize(
    ("model", "sentence"),
    [
        (Predation(), "Prey swings between"),
        (Dying(), "Amount dies out at time 13.8."),
        (Decay(rate=0.01), "Amount ends at 0.368, still falling."),
        (Decay(rate=0), "Amount stays at 1."),
        (PatchDiffusion(), "10.24 g, 11% more than the sum of their capacities (9.2 g)"),
        (PatchDiffusion(growth=0.06), "6.6% less than"),
        (PatchDiffusion(capacity=2), "the same as the sum of their capacities"),
        (PulsedDiffusion(transfer=0), "Nothing moves."),
        (FoodChain(), "All three settle at a stable equilibrium: duckweed 0.33, "),
        (FoodChain(fertilization=7.7), "have not yet settled"),
        (FoodChain(fertilization=10), "the pond cycles"),
        (FoodChain(fertilization=13), "The snails crash after 0.12 years"),
        (FoodChain(temperature=35), "The beetles starve: their food is too scarce"),
        (FoodChain(temperature=40, assimilation=0.1), "however much food there is"),
        (HuntingMode(), "they never stop cycling"),
        (HuntingMode(fear=1.6), "they settle at steady amounts"),
        (HuntingMode(fear=3), "The grass wins"),
        (HuntingMode(nutrient_supply=2), "only the run can show"),
    ],
)
def test_the_sentence_says_what_happens(opened, model, sentence):
    assert sentence in opened(model).sentence


def test_the_harvest_view_weighs_the_run(opened):
    explorer = opened(PulsedDiffusion(), view="harvest", harvest_day=60, duration=60)
    assert f"On day 60 the patches hold {explorer.run['total'][-1]:.4g} g" in explorer.sentence


def test_switching_the_movement_keeps_the_patches(opened):
    explorer = opened(PatchDiffusion(capacity=[1, 2], growth=0.1), initial={"biomass": [3, 4]})
    explorer.set(variant="PulsedDiffusion")
    assert explorer.model == PulsedDiffusion(capacity=[1, 2], growth=0.1)
    explorer.set(variant="ContinuousDiffusion")
    assert explorer.model == ContinuousDiffusion()


def test_a_model_that_blows_up_still_gets_its_controls():
    explorer = explore(Exploding())
    assert explorer.sentence == "The run stops early, and is drawn as far as time 0.99."
    explorer.set(duration=0.5)
    assert explorer.sentence == "Amount ends at 2, still rising."
    explorer.close()


def test_a_refused_value_changes_nothing(opened):
    explorer = opened(Logistic())
    with pytest.raises(ValueError, match="capacity must be"):
        explorer.set(growth=1, capacity=-1)
    assert explorer.model == Logistic()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"controls": ["grwth"]}, "Did you mean 'growth'"),
        ({"controls": "growth"}, "controls must be a list"),
        ({"panels": ["picture"]}, "Choose from: microscope, time"),
        ({"panels": []}, "panels must be a list"),
        ({"durations": 3}, "Did you mean 'duration'"),
        ({"duration": -3}, "duration must be"),
        ({"initial": {"yeast": 3}}, "Choose from: population"),
        ({"name": "a&b"}, "name must be"),
    ],
)
def test_mistakes_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        explore(Logistic(), **arguments)


def test_a_class_is_not_a_model():
    with pytest.raises(ValueError, match=r"such as PatchDiffusion\(\)"):
        explore(PatchDiffusion)


def test_a_round_needs_its_name_and_its_model(opened):
    with pytest.raises(ValueError, match="Did you mean 'growth/crowded'"):
        ask("growth/crowd", opened(Logistic()))
    with pytest.raises(ValueError, match="is about Logistic"):
        ask("growth/crowded", opened(PatchDiffusion()))
    with pytest.raises(ValueError, match="what explore returns"):
        ask("growth/crowded", Logistic())
