"""Logistic growth in a patchy habitat, with random movement (Zhang 2017, chapter 2).

Equation numbers are the dissertation's.
"""

import itertools
from dataclasses import replace

import numpy as np

from ecowidgets.analysis.equilibria import descend
from ecowidgets.arrays import Array, Integers, frozen
from ecowidgets.core import (
    Equilibrium,
    Model,
    Output,
    Parameter,
    Range,
    Slider,
    State,
)
from ecowidgets.core.declaration import equations_of
from ecowidgets.solvers.layout import Layout
from ecowidgets.solvers.maps import Map
from ecowidgets.solvers.process import Process

_MOST_PATCHES_LISTED = 10


class Habitat(Model):
    """What the three kinds of movement share: patches that differ in growth and capacity."""

    source = (
        "Zhang, B. (2017) PhD dissertation, University of Miami, chapter 2; "
        "Zhang, Liu, DeAngelis, Ni & Wang (2015) Mathematical Biosciences 264: 54-62."
    )
    time_unit = "day"
    default_duration = 400

    growth = Parameter[tuple[float, ...]](
        (0.0068, 0.0204, 0.0476, 0.068, 0.17),
        symbol="r",
        label="Growth rate",
        meaning="How fast each gram of duckweed grows while its patch is nearly empty",
        unit="per day",
        valid=Range(0, 100, open_low=True),
        slider=Slider(0.001, 0.5, log=True),
        provenance="paper (Fig. 2.3)",
    )
    capacity = Parameter[tuple[float, ...]](
        (0.2, 0.6, 1.4, 2.0, 5.0),
        symbol="K",
        label="Carrying capacity",
        meaning="The dry weight of duckweed at which each patch would settle on its own",
        unit="g",
        valid=Range(0, 1e9, open_low=True),
        slider=Slider(0.1, 10, step=0.1),
        provenance="paper (Fig. 2.3)",
    )

    # The dissertation prints no starting biomass; 0.1 g is ours.
    biomass = State("X", label="Duckweed", unit="g", initial=0.1, slider=Slider(0.01, 10, log=True))
    total = Output("T", label="Total duckweed", unit="g")

    @property
    def total_capacity(self) -> float:
        """The total at equilibrium when nothing moves."""
        return self._patch_size * float(np.sum(self.capacity))

    def equilibrium(self) -> Equilibrium:
        """The stable equilibrium, in which every patch is occupied."""
        if not self._movement:
            return Equilibrium(self, np.array(self.capacity))
        return Equilibrium(self, descend(self, np.full(self._patches, max(self.capacity))))

    def equilibria(self) -> list[Equilibrium]:
        """Every equilibrium, from the empty habitat to the stable one.

        Without movement each patch can be empty or full on its own. Those 2ⁿ mixtures are listed
        for up to 10 patches; beyond that, only the all-empty and the all-full.
        """
        if self._movement or self._patches > _MOST_PATCHES_LISTED:
            return [Equilibrium(self, np.zeros(self._patches)), self.equilibrium()]
        levels = itertools.product(*((0.0, capacity) for capacity in self.capacity))
        return [Equilibrium(self, np.array(state)) for state in levels]

    def initial_slope(self) -> float:
        """How fast the equilibrium total rises with movement, when there is very little.

        This is criterion 2.4: half the sum over neighbours of (r_i − r_j)(K_i − K_j)/(r_i r_j).
        """
        here, there = self._neighbours()
        growth, capacity = np.array(self.growth), np.array(self.capacity)
        pairs = (growth[here] - growth[there]) * (capacity[here] - capacity[there])
        return 0.5 * float(np.sum(pairs / (growth[here] * growth[there])))

    def slow_movement_helps(self) -> bool:
        """Whether a little movement raises the equilibrium total above the summed capacities."""
        return self.initial_slope() > 0

    @property
    def _movement(self) -> float:
        raise NotImplementedError

    @property
    def _patch_size(self) -> float:
        return 1.0

    def _neighbours(self) -> tuple[list[int], list[int]]:
        here = list(range(self._patches if self._dynamics.ring else self._patches - 1))
        return here, [(patch + 1) % self._patches for patch in here]


class _Diffusing(Habitat):
    """Movement that goes on all the time."""

    diffusion = Parameter(
        0.02,
        symbol="D",
        label="Diffusion rate",
        meaning="How fast duckweed leaves a patch, half to each side. 0.02 is about 2% a day",
        unit="per day",
        valid=Range(0, 1e6),
        slider=Slider(1e-4, 100, log=True, zero=True),
        provenance="chosen by us",
    )

    def well_mixed_total(self) -> float:
        """The equilibrium total under infinitely fast movement: n Σr / Σ(r/K), derived by us."""
        growth = np.array(self.growth)
        level = growth.sum() / (growth / self.capacity).sum()
        return self._patch_size * self._patches * float(level)

    @property
    def _movement(self) -> float:
        return self.diffusion


_BOUNDARY = Parameter(
    "ring",
    label="Arrangement",
    meaning="Whether the first and last patches are neighbours",
    choices={"ring": "Ring", "line": "Line"},
    provenance="paper; the line is added by us",
)


class PatchDiffusion(_Diffusing):
    """Patches that exchange biomass continuously (eq. 2.1)."""

    title = "Diffusion between patches"
    notes = (
        "The term with D is the duckweed that arrives from the neighbours, minus the duckweed that "
        "leaves. In a line, an end patch has only one neighbour, so half as much leaves it."
    )

    boundary = _BOUNDARY

    equations = """
        dX/dt = r*X*(1 - X/K) + D*exchange(X)
        T = sum(X)
    """


_CELLS = 100  # enough for five digits with the default profile
_PROFILE = 2.6 - 2.4 * np.cos(np.pi * (np.arange(_CELLS) + 0.5) / _CELLS)


class ContinuousDiffusion(_Diffusing):
    """A strip of habitat with closed ends (eq. 1.4).

    `growth` and `capacity` are values at the centres of equal cells, as many as you give.
    """

    title = "Diffusion along a strip"
    notes = (
        "This is ∂X/∂t = r X (1 − X/K) + D ∂²X/∂s², with nothing crossing either end, "
        "solved on n cells of width h. The default profile is ours: "
        "K = 2.6 − 2.4 cos(πs/ℓ) and r = 0.034 K."
    )

    growth = replace(
        Habitat.growth,
        default=tuple((0.034 * _PROFILE).tolist()),
        meaning="How fast each gram of duckweed grows while its place is nearly empty",
        provenance="chosen by us",
    )
    capacity = replace(
        Habitat.capacity,
        default=tuple(_PROFILE.tolist()),
        meaning="The density at which each place would settle on its own",
        unit="g per length",
        provenance="chosen by us",
    )
    diffusion = replace(
        _Diffusing.diffusion,
        default=0.001,
        meaning="How fast duckweed spreads along the strip",
        unit="length² per day",
        valid=Range(0, 1e3),
        slider=Slider(1e-5, 10, log=True, zero=True),
    )
    length = Parameter(
        1.0,
        symbol="ℓ",
        label="Length of the strip",
        meaning="The distance from one closed end to the other",
        valid=Range(0.01, 1e6),
        slider=Slider(0.5, 10, step=0.1),
        provenance="chosen by us",
    )

    biomass = replace(Habitat.biomass, unit="g per length")

    equations = """
        h = ℓ/patches
        dX/dt = r*X*(1 - X/K) + 2*D/h^2*exchange(X)
        T = h*sum(X)
    """

    def initial_slope(self) -> float:
        """Criterion 2.6, −∫ K′ (1/r)′ ds, summed over the cells."""
        return 2 * super().initial_slope() / self._patch_size

    @property
    def _patch_size(self) -> float:
        return self.length / self._patches


class PulsedDiffusion(Habitat):
    """Patches that grow alone, with a transfer between them every few days (eq. 2.7).

    At the moment of a transfer, `biomass` is the state after it and `before_transfer` the state
    before. At other times the two are the same.
    """

    title = "Transfers between patches"
    notes = (
        "Each patch grows logistically for τ days, from X to G. Then a share M of it is lifted "
        "out, and half goes to each neighbour. For small M this acts like diffusion at D = M/τ."
    )

    transfer = Parameter(
        0.06,
        symbol="M",
        label="Share transferred",
        meaning="The share of each patch's duckweed that is moved, half to each side. 0.06 is 6%",
        valid=Range(0, 1),
        slider=Slider(0, 1, step=0.005),
        provenance="paper (it used 0, 0.06, 0.1 and 0.2)",
    )
    interval = Parameter(
        4.0,
        symbol="τ",
        label="Time between transfers",
        meaning="How long the patches grow undisturbed",
        unit="days",
        valid=Range(0, 1e4, open_low=True),
        slider=Slider(0.5, 16, step=0.5),
        provenance="paper",
    )
    boundary = _BOUNDARY

    before_transfer = Output("G", unit="g")

    equations = """
        G = K*X/(X + (K - X)*exp(-r*τ))
        next X = G + M*exchange(G)
        T = sum(X)
    """

    def initial_slope(self) -> float:
        """The slope of the total against M at M = 0: criterion 2.4 for pulses, derived by us.

        A patch sheds a small surplus by the factor e^(−rτ) between transfers, so 1 − e^(−rτ)
        takes the place of r.
        """
        recovery = -np.expm1(-np.array(self.growth) * self.interval)
        return Habitat.initial_slope(self.replace(growth=recovery))

    @property
    def _movement(self) -> float:
        return self.transfer

    def make_process(self, layout: Layout) -> Process:
        return Map(layout, self._dynamics, self.interval, between=self._growing, called="transfers")

    def _growing(self, after: Array, transfers: Integers, elapsed: Array) -> dict[str, Array]:
        """The series at any time, from the state after each transfer."""

        def grown(counts: Integers, days: Array) -> Array:
            return frozen(self._dynamics.evaluate(after[counts], τ=days[:, None])["G"])

        symbols = self._dynamics.evaluate(grown(transfers, elapsed))
        series = equations_of(self).named(symbols, elapsed.shape)
        just_moved = (transfers > 0) & (elapsed <= 1e-9 * self.interval)
        series["before_transfer"] = grown(
            transfers - just_moved, np.where(just_moved, self.interval, elapsed)
        )
        return series
