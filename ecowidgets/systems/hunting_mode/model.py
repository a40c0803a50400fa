"""Two plants, grasshoppers, and spiders that may frighten them (Calcagno et al. 2011).

The equations are the paper's. Every value is ours: we did not have its table.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from ecowidgets.analysis.polynomials import positive_roots, product
from ecowidgets.arrays import Array
from ecowidgets.core import Equilibrium, Model, Output, Parameter, Range, Slider, State
from ecowidgets.solvers.spectrum import spectrum

Outcome = Literal["plant 1", "plant 2", "coexistence", "founder control", "undetermined"]

# Whether fear changes the herbivore's diet, and whether it changes its risk.
_RESPONSES = {
    "active": (False, False),
    "sit-and-wait": (True, True),
    "vulnerability-only": (False, True),
    "diet-only": (True, False),
}
_PLANTS = {1: "grass", 2: "goldenrod"}
_RATE, _SHARE = Range(0, 1e4, open_low=True), Range(0, 1, open_low=True)


def _ours(
    default: float, symbol: str, label: str, meaning: str, valid: Range, low: float, high: float
) -> Parameter[float]:
    return Parameter(
        default,
        symbol=symbol,
        label=label,
        meaning=meaning,
        valid=valid,
        slider=Slider(low, high, step=0.01 if high <= 1 else 0.05 if high < 5 else 0.1),
        provenance="calibrated by us: invented to show the paper's patterns",
    )


def _uptake(plant: int) -> Parameter[float]:
    meaning = f"How fast the {_PLANTS[plant]} takes up the nutrient"
    return _ours(0.3, f"r_{plant}", f"Uptake by {_PLANTS[plant]}", meaning, _RATE, 0.1, 1)


def _plant_efficiency(plant: int) -> Parameter[float]:
    meaning = f"The share of its uptake that the {_PLANTS[plant]} turns into growth"
    return _ours(0.9, f"k_{plant}", f"Efficiency of {_PLANTS[plant]}", meaning, _SHARE, 0.1, 1)


def _plant_mortality(plant: int) -> Parameter[float]:
    meaning = f"How fast the {_PLANTS[plant]} dies when nothing eats it"
    return _ours(0.4, f"d_{plant}", f"Death rate of {_PLANTS[plant]}", meaning, _RATE, 0.1, 0.8)


def _feeding_rate(plant: int) -> Parameter[float]:
    meaning = f"How fast a grasshopper eats while it is on the {_PLANTS[plant]}"
    return _ours(1.5, f"e_{plant}", f"Grazing on {_PLANTS[plant]}", meaning, _RATE, 0.1, 2.5)


def _food_value(default: float, plant: int) -> Parameter[float]:
    name = _PLANTS[plant]
    meaning = f"The share of a meal of {name} that a grasshopper turns into growth"
    return _ours(default, f"k_H{plant}", f"Food value of {name}", meaning, _SHARE, 0.05, 1)


def _compartment(symbol: str, label: str, living: bool = True) -> State:
    slider = Slider(0.001, 20, log=True, zero=True)
    return State(
        symbol,
        label=label,
        initial=1,
        scale="log" if living else "linear",
        living=living,
        slider=slider,
    )


@dataclass(frozen=True)
class Invasion:
    """Whether each plant could spread from rarity where the other has settled (Fig. 2).

    `x` is the advantage that grazing gives a rare plant 1, and `y` a rare plant 2. `handicap` is
    ΔR*: how much more nutrient plant 1 needs than plant 2. If a settled community is missing,
    unstable or not unique, what depends on it is NaN and the outcome is "undetermined".
    """

    x: float
    y: float
    handicap: float
    growth_rates: tuple[float, float]

    @property
    def outcome(self) -> Outcome:
        first, second = self.growth_rates
        if np.isnan(first + second) or 0 in (first, second):
            return "undetermined"
        if first > 0:
            return "coexistence" if second > 0 else "plant 1"
        return "plant 2" if second > 0 else "founder control"


@dataclass(frozen=True)
class Pushes:
    """How the two effects of fear move a web across the invasion plane (Fig. 5).

    Each is a step in `Invasion`'s x and y. Together they lead from the point where the four
    outcomes meet to the web's own point. A step whose parts add up to more than 0 is towards
    coexistence.
    """

    risk: tuple[float, float]
    diet: tuple[float, float]


class HuntingMode(Model):
    """Spiders hunt only on the grass (plant 1), so the goldenrod (plant 2) is a refuge."""

    title = "Hunting mode and plant coexistence"
    source = "Calcagno, Sun, Schmitz & Loreau (2011) The American Naturalist 177: E1."
    notes = (
        "The equations are the paper's, but every parameter value is ours, chosen to show the "
        "patterns that it reports. The units of mass and time are arbitrary."
    )
    default_duration = 300

    mode = Parameter(
        "sit-and-wait",
        label="Hunting mode",
        meaning="How the spiders hunt, and what fear of them changes for a grasshopper",
        choices={
            "active": "Active hunter",
            "sit-and-wait": "Ambusher",
            "vulnerability-only": "Ambusher, risk only",
            "diet-only": "Ambusher, diet only",
        },
        provenance="paper",
    )
    fear = Parameter(
        0.4,
        symbol="ν",
        meaning="How strongly grasshoppers avoid the grass when ambushers are there. 0 is no fear",
        valid=Range(0, 1e4),
        slider=Slider(0, 5, step=0.01),
        provenance="paper (Fig. 7B)",
    )
    nutrient_supply = _ours(
        8.0, "I", "Nutrient supply", "How fast nutrient enters the soil", _RATE, 2, 20
    )
    nutrient_loss = _ours(
        0.05, "d_0", "Nutrient loss", "How fast nutrient washes out of the soil", _RATE, 0.01, 0.5
    )
    uptake_1, uptake_2 = _uptake(1), _uptake(2)
    plant_efficiency_1, plant_efficiency_2 = _plant_efficiency(1), _plant_efficiency(2)
    plant_mortality_1, plant_mortality_2 = _plant_mortality(1), _plant_mortality(2)
    feeding_rate_1, feeding_rate_2 = _feeding_rate(1), _feeding_rate(2)
    herbivore_efficiency_1, herbivore_efficiency_2 = _food_value(0.2, 1), _food_value(0.6, 2)
    herbivore_mortality = _ours(
        0.3,
        "d_H",
        "Death rate of grasshoppers",
        "How fast they die of causes other than spiders",
        _RATE,
        0.05,
        0.6,
    )
    attack_rate = _ours(
        0.4, "e_H", "Attack rate", "How fast spiders catch grasshoppers at risk", _RATE, 0.2, 2.5
    )
    carnivore_efficiency = _ours(
        0.5,
        "k_C",
        "Efficiency of spiders",
        "The share of a meal that a spider turns into growth",
        _SHARE,
        0.1,
        1,
    )
    carnivore_mortality = _ours(
        0.3, "d_C", "Death rate of spiders", "How fast spiders die", _RATE, 0.02, 0.6
    )
    baseline_exposure = _ours(
        0.9,
        "p_0",
        "Fearless time on grass",
        "The share of its time that a grasshopper with no fear spends on the grass",
        _SHARE,
        0.1,
        0.95,
    )

    nutrient = _compartment("N", "Nutrient", living=False)
    plant_1 = _compartment("P_1", "Grass")
    plant_2 = _compartment("P_2", "Goldenrod")
    herbivore = _compartment("H", "Grasshoppers")
    carnivore = _compartment("C", "Spiders")
    diet_share = Output("p_diet", label="Share of feeding time on grass")
    exposure = Output("p_risk", label="Share of time at risk from spiders")

    @property
    def equations(self) -> str:  # type: ignore[override]
        diet, risk = ("p_0/(1 + ν*C)" if reacts else "p_0" for reacts in _RESPONSES[self.mode])
        return f"""
            a_1 = r_1*k_1
            a_2 = r_2*k_2
            p_diet = {diet}
            p_risk = {risk}
            ẽ_1 = e_1*p_diet
            ẽ_2 = e_2*(1 - p_diet)
            ẽ_H = e_H*p_risk

            dN/dt = I - d_0*N - r_1*N*P_1 - r_2*N*P_2
            dP_1/dt = P_1*(a_1*N - ẽ_1*H - d_1)
            dP_2/dt = P_2*(a_2*N - ẽ_2*H - d_2)
            dH/dt = H*(ẽ_1*k_H1*P_1 + ẽ_2*k_H2*P_2 - ẽ_H*C - d_H)
            dC/dt = C*(ẽ_H*k_C*H - d_C)
        """

    def equilibria(self) -> list[Equilibrium]:
        """From bare ground up to the whole web.

        Plants that tie exactly can rest in any mixture. Of that line, only the ends are listed.
        """
        bare = np.array([self.nutrient_supply / self.nutrient_loss, 0, 0, 0, 0])
        states = [bare, *self._without_carnivore()]
        states += [state for plant in (0, 1) for state in self._one_plant(plant, [self.fear])[0]]
        return [Equilibrium(self, state) for state in (*states, *self._two_plants(self.fear))]

    def invasion(self) -> Invasion:
        """The test of mutual invasion, at this level of fear."""
        return self._invasions([self.fear])[0]

    def swapped(self) -> Self:
        """The same web, with the two plants' food values exchanged."""
        return self.replace(
            herbivore_efficiency_1=self.herbivore_efficiency_2,
            herbivore_efficiency_2=self.herbivore_efficiency_1,
        )

    def pushes(self) -> Pushes | None:
        """The invasion test, split into the effects of a changed risk and of a changed diet.

        The push by risk is what the herbivore's numbers would do if its diet stayed as it is where
        the plants break even. The push by diet is the rest. There are none if the test has no
        verdict, or if no number of carnivores would let the plants break even.
        """
        test, exposure = self.invasion(), self._even_exposure()
        if np.isnan(test.x + test.y) or exposure is None:
            return None
        even = self._exposed / (exposure if _RESPONSES[self.mode][1] else self.baseline_exposure)
        one, two = (float(self._one_plant(plant, [self.fear])[0][0][3]) for plant in (0, 1))
        right, up = test.handicap * (two / even - 1), test.handicap * (1 - one / even)
        return Pushes((right, up), (test.x - test.handicap - right, test.y + test.handicap - up))

    def _invasions(self, fears: Sequence[float]) -> list[Invasion]:
        growth, needs = self._both("a_"), self._both("d_") / self._both("a_")
        rates = np.full((2, len(fears)), np.nan)
        for resident, invader in ((0, 1), (1, 0)):
            settled = self._one_plant(resident, fears)
            cases = np.flatnonzero([len(states) == 1 for states in settled])
            states = np.array([settled[case][0] for case in cases]).reshape(-1, 5)
            jacobians = self._dynamics.jacobians(states, {"ν": np.array(fears)[cases]})
            present = np.delete(np.arange(5), 1 + invader)
            own = np.linalg.eigvals(jacobians[:, present[:, None], present])
            stable = (own.real < 0).all(axis=-1)
            rates[invader, cases[stable]] = jacobians[stable, 1 + invader, 1 + invader]
        rates[np.abs(rates) < 1e-12 * self._both("d_").max()] = 0  # a tie, but for rounding
        handicap = float(needs[0] - needs[1])
        return [
            Invasion(x + handicap, y - handicap, handicap, (one, two))
            for (one, two), (x, y) in zip(
                rates.T.tolist(), (rates.T / growth).tolist(), strict=True
            )
        ]

    def _both(self, stem: str) -> Array:
        """A constant for plant 1, and for plant 2."""
        return np.array([self._dynamics.constants[f"{stem}{plant}"] for plant in (1, 2)])

    def _grazing(self, diet: float) -> Array:
        return self._both("e_") * (diet, 1 - diet)

    def _without_carnivore(self) -> list[Array]:
        grazing, growth = self._grazing(self.baseline_exposure), self._both("a_")
        uptake, deaths = self._both("r_"), self._both("d_")
        states = []
        for plant in (0, 1):
            alone, grazed = np.zeros((2, 5))
            alone[0] = deaths[plant] / growth[plant]
            alone[1 + plant] = self._demand(alone[0]) / uptake[plant]
            states += [alone] * bool(alone[1 + plant] > 0)
            if grazing[plant]:
                stand = self.herbivore_mortality / (grazing * self._both("k_H"))[plant]
                nutrient = self.nutrient_supply / (self.nutrient_loss + uptake[plant] * stand)
                herbivore = (growth[plant] * nutrient - deaths[plant]) / grazing[plant]
                grazed[[0, 1 + plant, 3]] = nutrient, stand, herbivore
                states += [grazed] * bool(herbivore > 0)
        levels = _solve(np.column_stack([growth, -grazing]), deaths)
        if (levels > 0).all():
            states += self._mixture(levels[0], levels[1], 0.0, grazing, self.herbivore_mortality)
        return states

    def _one_plant(self, plant: int, fears: Sequence[float]) -> list[list[Array]]:
        """The paper's E1 or E2, at each level of fear.

        Cleared of fractions, the herbivore's balance is a polynomial in C.
        """
        value = self._dynamics.constants
        grazing, quality, uptake, growth, death = (
            value[f"{stem}{plant + 1}"] for stem in ("e_", "k_H", "r_", "a_", "d_")
        )
        p_0, one = self.baseline_exposure, np.array([[0.0, 1.0]])
        # p_diet = p_0/diet, p_risk = p_0/risk, ẽ = eaten/diet and N = needed/diet.
        diet, risk = (np.outer(fears, [reacts, 0]) + one for reacts in _RESPONSES[self.mode])
        eaten = grazing * (diet - p_0 * one if plant else p_0 * one)
        needed = (self._exposed / p_0 * product(eaten, risk) + death * product(diet, one)) / growth
        supply = self.nutrient_supply * product(diet, one) - self.nutrient_loss * needed
        losses = self.attack_rate * p_0 * one[:, ::-1] + self.herbivore_mortality * risk
        balance = quality * product(eaten, supply, risk) - uptake * product(needed, diet, losses)
        found: list[list[Array]] = [[] for _ in fears]
        for case, carnivore in positive_roots(balance):
            powers, state = carnivore ** np.array([2, 1, 0]), np.zeros(5)
            state[0] = needed[case] @ powers / (diet[case] @ powers[1:])
            state[1 + plant] = self._demand(state[0]) / uptake
            state[3:] = self._exposed / p_0 * (risk[case] @ powers[1:]), carnivore
            found[case] += [state] * bool(state[1 + plant] > 0)
        return found

    def _steady_together(self, fears: Sequence[float]) -> list[bool]:
        """At each level of fear, whether both plants have a stable equilibrium in the whole web."""
        cases = {fear: state for fear in fears for state in self._two_plants(fear)}
        states = np.array(list(cases.values())).reshape(-1, 5)
        rates = spectrum(self._dynamics.jacobians(states, {"ν": np.array(list(cases))}))
        stable = dict(zip(cases, (rates[:, 0].real < 0).tolist(), strict=True))
        return [stable.get(fear, False) for fear in fears]

    def _even_exposure(self) -> float | None:
        """p*: the exposure at which the two plants break even alike, if fear can bring it."""
        p_0, growth, deaths = self.baseline_exposure, self._both("a_"), self._both("d_")
        u_1, u_2 = self._both("e_") / growth
        handicap = (deaths[0] / growth[0] - deaths[1] / growth[1]) / self._exposed
        above, below = {
            "active": (0, 0),
            "sit-and-wait": (u_2, u_1 + u_2 + handicap),
            "vulnerability-only": (u_2 * (1 - p_0) - u_1 * p_0, handicap),
            "diet-only": (u_2 - handicap * p_0, u_1 + u_2),
        }[self.mode]
        return float(above / below) if below and 0 < above / below < p_0 else None

    def _two_plants(self, fear: float) -> list[Array]:
        """Fear must hold the herbivore's exposure at p*."""
        p_0, growth, deaths = self.baseline_exposure, self._both("a_"), self._both("d_")
        if fear <= 1e-100 or (p_star := self._even_exposure()) is None:
            return []
        carnivore = (p_0 / p_star - 1) / fear
        diet, risk = (p_star if reacts else p_0 for reacts in _RESPONSES[self.mode])
        grazing, herbivore = self._grazing(diet), self._exposed / risk
        nutrient = (grazing[0] * herbivore + deaths[0]) / growth[0]
        losses = self.attack_rate * risk * carnivore + self.herbivore_mortality
        return self._mixture(nutrient, herbivore, carnivore, grazing, losses)

    def _mixture(
        self, nutrient: float, herbivore: float, carnivore: float, grazing: Array, losses: float
    ) -> list[Array]:
        """The two plants that use up the nutrient and just feed the herbivore, if there are any."""
        rows = np.array([self._both("r_"), grazing * self._both("k_H")])
        plants = _solve(rows, np.array([self._demand(nutrient), losses]))
        return [np.array([nutrient, *plants, herbivore, carnivore])] * bool((plants > 0).all())

    def _demand(self, nutrient: float) -> float:
        """The uptake, per unit of nutrient, that holds it at this level."""
        return self.nutrient_supply / nutrient - self.nutrient_loss

    @property
    def _exposed(self) -> float:
        """h0: the exposed herbivores on which the carnivore breaks even."""
        return self.carnivore_mortality / (self.carnivore_efficiency * self.attack_rate)


def _solve(rows: Array, right: Array) -> Array:
    """Two equations in two unknowns; NaN if they do not have just one solution."""
    along, across = rows[0, 0] * rows[1, 1], rows[0, 1] * rows[1, 0]
    if abs(along - across) <= 1e-12 * abs(along):
        return np.full(2, np.nan)
    return np.asarray(np.linalg.solve(rows, right), dtype=float)
