"""Zhang (2017), chapter 4: melaleuca and its biocontrol.

The printed values are from its prose. We fitted eight constants to them, so no agreement here is a
test. Ours are from 50 plots and one seed: their mean, or the median plot where the source describes
"a typical simulation". The printed and stated rows, in order, are the targets of
benchmarks/refit_forest.py, so a change to them changes that fit.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ecowidgets.arrays import Array
from ecowidgets.core.scenario import Scenario
from ecowidgets.ledger.agreement import Ours, Printed, Reference, Stated, Unchecked, rising
from ecowidgets.ledger.result import Result, each_within
from ecowidgets.systems.forest_biocontrol.model import ForestGap

MELALEUCA, PINE, CYPRESS, HOLLY, SWEET_BAY, LOBLOLLY_BAY = range(6)
_EARLY = slice(0, 251)  # the years in which a peak is looked for

_LATE = slice(400, None)
_STAND_SIZES = (54, 76, 134)  # the basal areas at which the source releases insects on a pure stand


@lru_cache(maxsize=4)
def _plots(model: ForestGap) -> dict[str, Array]:
    """For the ledger's rows alone: with an explorer's thousand plots, this would be large."""
    run = model.simulate()
    return {name: run[name] for name in run}


@lru_cache(maxsize=128)
def _means(model: ForestGap) -> dict[str, Array]:
    run = model.simulate()
    return {name: run[name].mean(axis=1) for name in run}


def _invader(model: ForestGap, name: str = "basal_area") -> Array:
    """Melaleuca, by year and plot."""
    return _plots(model)[name][..., MELALEUCA]


def _typical(plots: ArrayLike) -> Array:
    """The median plot's value, to set beside the source's "typical simulation"."""
    return np.asarray(np.median(np.asarray(plots), axis=-1))


def area(model: ForestGap) -> Array:
    """Mean basal area, by year and species."""
    return _means(model)["basal_area"]


def stems(model: ForestGap) -> Array:
    return _means(model)["stems"]


def untreated(model: ForestGap) -> ForestGap:
    return model.replace(biocontrol_year=None, growth_reduction=0, recruitment_reduction=0)


def _with_insects(model: ForestGap, kind: int) -> float:
    """A species' basal area in years 400 to 600, as a multiple of that without insects."""
    treated, whole = (area(each)[_LATE, kind].mean() for each in (model, untreated(model)))
    return float(treated / whole) if whole else np.nan


def left(model: ForestGap) -> float:
    """The same for melaleuca, as a percentage."""
    return 100 * _with_insects(model, MELALEUCA)


def _shares(model: ForestGap) -> Array:
    return np.asarray(100 * stems(model).sum(axis=0) / stems(model).sum())


def _years_ahead(model: ForestGap) -> Array:
    """In how many of the years 120 to 200 each plot has more melaleuca than pond cypress."""
    plots = _plots(model)["basal_area"][120:201]
    return np.asarray((plots[..., MELALEUCA] > plots[..., CYPRESS]).sum(axis=0))


def _century_of_insects(model: ForestGap) -> Array:
    """Basal area at release and 100 years on, as a stand reaches each size or else its peak."""
    growing = area(untreated(model))[_EARLY, MELALEUCA]
    years = [int((growing >= min(size, growing.max())).argmax()) for size in _STAND_SIZES]
    return np.array(
        [area(model.replace(biocontrol_year=y))[[y, y + 100], MELALEUCA] for y in years]
    )


def _spreads(cypress: ForestGap, bay: ForestGap) -> Array:
    """The range that holds eight plots in ten, for each peak that the source prints."""
    peaks = [
        *(_invader(model, "stems")[_EARLY].max(axis=0) for model in (cypress, bay)),
        _invader(bay)[_EARLY].max(axis=0),
        _invader(bay)[_EARLY].argmax(axis=0),
    ]
    return np.quantile(peaks, (0.1, 0.9), axis=1).T


def _row(
    *,
    where: str,
    claim: str,
    against: Reference,
    scenarios: tuple[Scenario, ...],
    compute: Callable[..., object],
    expected: Mapping[str, float],
    reason: str = "",
) -> Result:
    return Result(
        where=where,
        claim=claim,
        against=against,
        reason=reason,
        scenarios=scenarios,
        compute=lambda *models: np.ravel(np.asarray(compute(*models))).tolist(),
        # The seed fixes the luck, so these can be tight.
        expected=each_within(0.02, expected),
        from_paper=(
            *("site", "invasion", "biocontrol_year", "growth_reduction", "recruitment_reduction"),
        ),
        calibrated=("the years of release",) * (RELEASED in scenarios),
    )


def _cut(outcome: str, recruitment: float, growth: float) -> Scenario:
    model = ForestGap(site="pure", recruitment_reduction=recruitment, growth_reduction=growth)
    title = f"{outcome}: saplings cut by {recruitment:.0%}, growth by {growth:.0%} (Fig. 4.5)"
    return Scenario(title, model, {"analysis": "sensitivity"} if growth == 0.83 else {})


_STEMS = {"analysis": "stems"}
CYPRESS_ALONE = Scenario(
    "Pond cypress leads in the cypress swamp (Fig. 4.1)", ForestGap(invasion=False), _STEMS
)
BAY_ALONE = Scenario(
    "The two bays have most stems in the bay swamp (Fig. 4.1)",
    ForestGap(site="bay", invasion=False),
    _STEMS,
)
INVADED = Scenario("The cypress swamp is invaded, and recovers (Fig. 4.2)", ForestGap())
BAY = Scenario("The bay swamp is invaded, and recovers (Fig. 4.3)", ForestGap(site="bay"))
PURE = Scenario(
    "Melaleuca alone grows up and thins out (Fig. 4.4)",
    ForestGap(site="pure", biocontrol_year=None),
    _STEMS,
)
RELEASED = Scenario(
    "Insects shrink a full-grown stand (Fig. 4.4)", ForestGap(site="pure", biocontrol_year=127)
)

_BOTH_IN_STEMS = {"analysis": "insects_stems"}
INVADED_STEMS = Scenario(
    "Melaleuca loses stems in the cypress swamp (Fig. 4.2a)", INVADED.model, _BOTH_IN_STEMS
)
BAY_STEMS = Scenario(
    "Melaleuca loses stems in the bay swamp (Fig. 4.3a)", BAY.model, _BOTH_IN_STEMS
)
_NATIVES = {"analysis": "natives"}
INVADED_NATIVES = Scenario("Slash pine gains from the insects (Fig. 4.2d)", INVADED.model, _NATIVES)
BAY_NATIVES = Scenario("Sweet bay declines, and comes back (Fig. 4.3d)", BAY.model, _NATIVES)
REFITTED = Scenario(
    "The bay swamp recovers in our second fit too (ours)",
    ForestGap(site="bay", calibration="refit"),
)

RESULTS = (
    _row(
        where="Fig. 4.1",
        claim="Basal area of pond cypress, uninvaded",
        against=Printed({"cm²/m²": "about 60"}),
        scenarios=(CYPRESS_ALONE,),
        compute=lambda model: area(model)[:, CYPRESS].mean(),
        expected={"cm²/m²": 62.03},
    ),
    _row(
        where="Fig. 4.1",
        claim="The most stems of pond cypress and slash pine there",
        against=Printed({"cypress": "80 to 90", "pine": "about 40"}),
        reason="Ours are the highest points of the mean curves.",
        scenarios=(CYPRESS_ALONE,),
        compute=lambda model: stems(model)[:, [CYPRESS, PINE]].max(axis=0),
        expected={"cypress": 82.68, "pine": 31.52},
    ),
    _row(
        where="Fig. 4.1",
        claim="Their shares of the stems",
        against=Printed({"cypress (%)": "54", "pine (%)": "43"}),
        reason="Our slash pine is too scarce.",
        scenarios=(CYPRESS_ALONE,),
        compute=lambda model: _shares(model)[[CYPRESS, PINE]],
        expected={"cypress (%)": 68.9, "pine (%)": 25.91},
    ),
    _row(
        where="Fig. 4.1",
        claim="The two bays' shares of the stems in the bay swamp",
        against=Printed({"sweet bay (%)": "40", "loblolly bay (%)": "50"}),
        reason="Only their sum agrees.",
        scenarios=(BAY_ALONE,),
        compute=lambda model: _shares(model)[SWEET_BAY:],
        expected={"sweet bay (%)": 25.19, "loblolly bay (%)": 64.47},
    ),
    _row(
        where="Fig. 4.1",
        claim="The most basal area and stems of the two bays there",
        against=Printed(
            {
                "sweet bay": "15",
                "loblolly bay": "about 10",
                "sweet bay stems": "55",
                "loblolly bay stems": "110",
            }
        ),
        reason="Ours are the highest points of the mean curves. Our bays have too many stems.",
        scenarios=(BAY_ALONE,),
        compute=lambda model: [each(model)[:, SWEET_BAY:].max(axis=0) for each in (area, stems)],
        expected={
            "sweet bay": 15.19,
            "loblolly bay": 8.989,
            "sweet bay stems": 77.16,
            "loblolly bay stems": 194.2,
        },
    ),
    _row(
        where="Fig. 4.1",
        claim="Pond cypress holds less basal area there than either bay",
        against=Stated("less than both", lambda cypress, *bays: cypress < min(bays)),
        reason="In ours a few large cypresses hold the most.",
        scenarios=(BAY_ALONE,),
        compute=lambda model: area(model)[:, [CYPRESS, SWEET_BAY, LOBLOLLY_BAY]].mean(axis=0),
        expected={"cypress": 17.13, "sweet bay": 14.56, "loblolly bay": 8.617},
    ),
    _row(
        where="Fig. 4.2",
        claim="Basal area of melaleuca in year 300",
        against=Printed({"melaleuca": "30"}),
        reason="Ours is the median plot's. Plots vary widely here, so it agrees partly by luck.",
        scenarios=(INVADED,),
        compute=lambda model: _typical(_invader(model)[300]),
        expected={"melaleuca": 29.72},
    ),
    _row(
        where="Fig. 4.2",
        claim="Under biocontrol its basal area falls to this, and does not recover",
        against=Printed({"year 450": "2 to 3", "year 600": "2 to 3"}),
        reason=(
            "The source names no year. Our median plot passes through that level, and keeps "
            "falling."
        ),
        scenarios=(INVADED,),
        compute=lambda model: _typical(_invader(model)[[450, 600]]),
        expected={"year 450": 0.4741, "year 600": 0.002185},
    ),
    _row(
        where="Fig. 4.2",
        claim="Pond cypress then recovers",
        against=Stated("its basal area rises", rising),
        scenarios=(INVADED,),
        compute=lambda model: area(model)[[300, 350, 450], CYPRESS],
        expected={"year 300": 37.7, "year 350": 46.68, "year 450": 58.44},
    ),
    _row(
        where="Fig. 4.2",
        claim="Melaleuca overtakes pond cypress in about years 120 to 200",
        against=Stated("for several decades", lambda years: years >= 20),
        reason="In our median plot it never does: the invasion is too slow.",
        scenarios=(INVADED,),
        compute=lambda model: _typical(_years_ahead(model)),
        expected={"years in which it does": 0},
    ),
    _row(
        where="Fig. 4.2",
        claim="Its stems at the release, and 50 years later",
        against=Printed({"year 300": "80", "year 350": "30"}),
        reason="Ours is the median plot's.",
        scenarios=(INVADED_STEMS,),
        compute=lambda model: _typical(_invader(model, "stems")[[300, 350]]),
        expected={"year 300": 85.5, "year 350": 36.5},
    ),
    _row(
        where="Fig. 4.2",
        claim="Without insects, the invasion costs slash pine this share of its stems",
        against=Printed({"share lost": "a half"}),
        reason="Ours compares years 400 to 600 with the uninvaded swamp.",
        scenarios=(
            INVADED_STEMS,
            CYPRESS_ALONE,
        ),
        compute=lambda invaded, alone: (
            1 - stems(untreated(invaded))[_LATE, PINE].mean() / stems(alone)[:, PINE].mean()
        ),
        expected={"share lost": 0.2695},
    ),
    _row(
        where="Fig. 4.2",
        claim="Slash pine and the two bays gain from the insects",
        against=Stated(
            "each has more basal area than without them", lambda *ratios: min(ratios) > 1
        ),
        reason="Ours are for years 400 to 600.",
        scenarios=(INVADED_NATIVES,),
        compute=lambda model: [
            _with_insects(model, kind) for kind in (PINE, SWEET_BAY, LOBLOLLY_BAY)
        ],
        expected={"pine, times as much": 1.403, "sweet bay": 1.616, "loblolly bay": 1.169},
    ),
    _row(
        where="Fig. 4.3",
        claim="Melaleuca's basal area in the bay swamp",
        against=Printed({"peak": "90", "year 250": "about 55", "year 300": "45"}),
        reason="Ours is the median plot's. It peaks later, and so thins later.",
        scenarios=(BAY,),
        compute=lambda model: _typical(
            [_invader(model)[_EARLY].max(axis=0), *_invader(model)[[250, 300]]]
        ),
        expected={"peak": 99.8, "year 250": 69.39, "year 300": 55.4},
    ),
    _row(
        where="Fig. 4.3",
        claim="Every native loses basal area in the first century",
        against=Stated("all five have less", lambda *ratios: max(ratios) < 1),
        reason="The scarce natives vary widely, so it agrees partly by luck.",
        scenarios=(BAY_NATIVES,),
        compute=lambda model: area(model)[100, PINE:] / area(model)[0, PINE:],
        expected={
            "pine, times as much": 0.7692,
            "cypress": 0.8444,
            "holly": 0.8396,
            "sweet bay": 0.6263,
            "loblolly bay": 0.8536,
        },
    ),
    _row(
        where="Fig. 4.3",
        claim="Under biocontrol melaleuca's basal area falls",
        against=Printed({"year 400": "below 5"}),
        reason="Ours is the median plot's.",
        scenarios=(BAY,),
        compute=lambda model: _typical(_invader(model)[400]),
        expected={"year 400": 8.22},
    ),
    _row(
        where="Fig. 4.3",
        claim="Its stems fall, and partly recover",
        against=Printed({"year 300": "700", "year 320": "100", "year 400": "about 200"}),
        reason="Ours is the median plot's. It has too few stems, and they do not recover.",
        scenarios=(BAY_STEMS,),
        compute=lambda model: _typical(_invader(model, "stems")[[300, 320, 400]]),
        expected={"year 300": 168, "year 320": 67.5, "year 400": 61.5},
    ),
    _row(
        where="Fig. 4.3",
        claim="Sweet bay then recovers",
        against=Stated(
            "natives regain their usual levels in about a century",
            lambda before, after, usual: before < 0.9 * usual <= after,
        ),
        reason=(
            "We ask for nine tenths of the usual level. The source's discussion says that sweet "
            "bay does not recover completely."
        ),
        scenarios=(BAY, BAY_ALONE),
        compute=lambda bay, alone: [
            *area(bay)[[300, 400], SWEET_BAY],
            area(alone)[:, SWEET_BAY].mean(),
        ],
        expected={"year 300": 5.647, "year 400": 13.52, "uninvaded": 14.56},
    ),
    _row(
        where="Figs 4.2, 4.3",
        claim="Melaleuca's most stems in each swamp, and its year of most basal area in the bay",
        against=Printed({"cypress swamp": "350", "bay swamp": "about 2,800", "year": "100"}),
        reason="Ours is the median plot's. Our invasion is too slow, and has too few stems.",
        scenarios=(
            INVADED_STEMS,
            BAY_STEMS,
        ),
        compute=lambda cypress, bay: _typical(
            [
                *(_invader(model, "stems")[_EARLY].max(axis=0) for model in (cypress, bay)),
                _invader(bay)[_EARLY].argmax(axis=0),
            ]
        ),
        expected={"cypress swamp": 246.5, "bay swamp": 751, "year": 192.5},
    ),
    _row(
        where="Fig. 4.4",
        claim="A pure stand's most stems, and their year",
        against=Printed({"stems": "about 800", "year": "50"}),
        reason="Our stand is denser, and a little later.",
        scenarios=(PURE,),
        compute=lambda model: [
            stems(model)[_EARLY, MELALEUCA].max(),
            stems(model)[_EARLY, MELALEUCA].argmax(),
        ],
        expected={"stems": 944.9, "year": 53},
    ),
    _row(
        where="Fig. 4.4",
        claim="Its most basal area, the year of that, and its basal area in year 300",
        against=Printed({"peak": "135", "year": "100", "year 300": "45"}),
        reason="Our stand rises less and later, and thins less.",
        scenarios=(PURE,),
        compute=lambda model: [
            area(model)[_EARLY, MELALEUCA].max(),
            area(model)[_EARLY, MELALEUCA].argmax(),
            area(model)[300, MELALEUCA],
        ],
        expected={"peak": 122.1, "year": 121, "year 300": 56.79},
    ),
    _row(
        where="Fig. 4.4",
        claim="The number of stems towards which it swings",
        against=Printed({"years 400 to 600": "100 to 200"}),
        scenarios=(PURE,),
        compute=lambda model: stems(model)[_LATE, MELALEUCA].mean(),
        expected={"years 400 to 600": 203.9},
    ),
    _row(
        where="Fig. 4.4",
        claim="Larger stands lose more in a century of biocontrol",
        against=Stated(
            "the small stand declines most slowly", lambda small, *larger: small < min(larger)
        ),
        scenarios=(RELEASED,),
        compute=lambda model: [
            100 * (1 - end / start) for start, end in _century_of_insects(model)
        ],
        expected={"% lost, small": 62.38, "medium": 68.59, "large": 77.3},
    ),
    _row(
        where="Fig. 4.4",
        claim="The basal area to which those stands fall",
        against=Printed({"small": "25", "medium": "5", "large": "5"}),
        reason="The source names no period. After a century, ours all end at much the same level.",
        scenarios=(RELEASED,),
        compute=lambda model: _century_of_insects(model)[:, 1],
        expected={"small": 20.63, "medium": 24.12, "large": 27.71},
    ),
    _row(
        where="Fig. 4.5",
        claim="Cuts of 10% in saplings and growth",
        against=Stated("no control", lambda share: share > 75),
        reason="We take that to mean that over three quarters is left.",
        scenarios=(_cut("Most melaleuca stays", 0.1, 0.1),),
        compute=left,
        expected={"% left": 84.7},
    ),
    _row(
        where="Fig. 4.5",
        claim="Cuts of 25% in saplings and 40% in growth",
        against=Stated("somewhat less melaleuca", lambda share: 50 < share < 100),
        reason="We take that to mean that over half is left. Our control is too strong.",
        scenarios=(_cut("Melaleuca declines", 0.25, 0.4),),
        compute=left,
        expected={"% left": 26.11},
    ),
    _row(
        where="Fig. 4.5",
        claim="Cuts of 49% in saplings and 83% in growth",
        against=Stated("control, to a very low level", lambda share: share < 10),
        reason="We take that to mean that under a tenth is left.",
        scenarios=(_cut("Little melaleuca is left", 0.49, 0.83),),
        compute=left,
        expected={"% left": 5.093},
    ),
    _row(
        where="Figs 4.2, 4.3",
        claim="The range of melaleuca's peaks, in eight of our plots in ten",
        against=Ours(),
        reason=(
            "The source's typical runs have 350 and about 2,800 stems, and a basal area of 90 in "
            "year 100."
        ),
        scenarios=(INVADED, BAY),
        compute=_spreads,
        expected={
            "cypress swamp's stems, from": 144.3,
            "to": 438.1,
            "bay swamp's stems, from": 457.1,
            "up to": 1104,
            "its basal area, from": 65.68,
            "at most": 118.8,
            "earliest year": 150.8,
            "latest year": 244.1,
        },
    ),
    _row(
        where="Fig. 4.3",
        claim="Melaleuca's basal area in the bay swamp, with the refit",
        against=Ours(),
        reason="The refit is not our default, because it did not pass its held-out test.",
        scenarios=(REFITTED,),
        compute=lambda model: _typical(
            [_invader(model)[_EARLY].max(axis=0), _invader(model)[_EARLY].argmax(axis=0)]
        ),
        expected={"peak": 71.43, "its year": 186.5},
    ),
    Result(
        where="Fig. 4.5",
        claim="With cuts of 10%, stems and basal area are those of untreated stands in the field",
        against=Unchecked("stated", "the same"),
        reason="The text gives no values for those stands.",
    ),
    Result(
        where="Fig. 4.4",
        claim="The model follows the stands measured by Rayamajhi et al. (2007)",
        against=Unchecked("stated", "well in basal area, less well in stems"),
        reason="The measurements are points on a plot, which we did not have.",
    ),
)
