import numpy as np

from ecowidgets import Model, bifurcations
from ecowidgets.workbench.build_a_model import stock_under
from ecowidgets.workbench.ready_made import READY_MADE

# Values that the student is told to type.
INSTRUCTIONS = [
    "`r = 0.5`",
    "`r = 0.5; N(0) = 100`",
    "`10*N`",
    "over 30 years",
    "no fishing holds 100",
    "`H = 8 [0, 20]`",
    "`N(0) = 100`",
    "`r*(1 + 0.5*sin(2*pi*t))`",
    "`N -> N + 1 at rate b*N`",
    "`N(t+1) = R*N`",
    "`every 1: N = N/2`",
    "from 0 to 20",
    "with E = 0.1",
    "by (1 + a",
    "a rate of 0.05",
    "type 0.81 in",
    "K a value of 200",
    "an h of 0.1",
]


def computed():
    harvesting = Model.from_text(READY_MADE["Harvesting"])
    [cliff] = [each.value for each in bifurcations(harvesting, "H", 1, 20) if each.kind == "fold"]
    boats = Model.from_text("N' = 0.5*N*(1 - N/100) - E*N; E = 0; N(0) = 100")
    efforts = np.arange(0, 0.6, 0.01)
    catches = [effort * boats.replace(E=effort).simulate(3000)["N"][-1] for effort in efforts]
    epidemic = Model.from_text(READY_MADE["SIR epidemic"])

    # Claims in words.
    assert np.isclose(stock_under(cliff - 1e-3), 50, atol=1)
    assert stock_under(cliff + 0.05) < 1e-6
    assert harvesting.replace(H=12.6).simulate(60)["N"][-1] > 40
    assert catches[49] > 0.1 > catches[51]
    roomy = "N' = N*(1 - N/5000) - 0.1*N*P; P' = 0.02*N*P - 0.5*P; N(0) = 40; P(0) = 5"
    assert Model.from_text(roomy).equilibria()[-1].stable

    return [
        f"a quota of {cliff:.1f}",
        f"still {max(catches):.1f}, at an effort of {efforts[np.argmax(catches)]:.2f}",
        f"protect {1 - epidemic.gamma / epidemic.beta:.0%}",
    ]
