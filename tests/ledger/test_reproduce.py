import base64
import csv
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from ecowidgets import SimulationError
from ecowidgets.cli import main
from ecowidgets.ledger.report import Redrawn
from ecowidgets.registry import papers

PAPERS = papers()


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_disagreement_is_shown_and_is_no_failure(tmp_path, capsys):
    assert main(["reproduce", "Gil"]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert "[20/20] gil-2016" in printed
    half = r"differs claim The same when half is fertilized basis derived ours algae: 20 "
    assert re.search(half + r"\(13\.33 by eqs 7 and 9\);.* why Too far off: algae", printed)
    assert "Derived by us, 10 rows: 8 agree with the equations, 2 differ." in printed

    report = (tmp_path / "ecowidgets-ledger.html").read_text(encoding="utf-8")
    assert "half is fertilized</td><td>derived</td><td>–</td><td>algae: <b>20 (13" in report
    assert set(re.findall(r'href="#(.+?)"', report)) <= set(re.findall(r'id="(.+?)"', report))
    images = map(base64.b64decode, re.findall(r'base64,(.+?)"', report))
    words = {text for image in images for text in ElementTree.fromstring(image).itertext()}
    assert {"Paper's formula", "Plot area (m²), on a reef of 20 ha", "Typical experiment"} <= words


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def _no_figures(monkeypatch):
    monkeypatch.setattr("ecowidgets.reproduce.redrawn", lambda *_: Redrawn("", []))


@pytest.mark.usefixtures("_no_figures")
def test_the_csv_keeps_the_papers_numbers_apart_from_ours(tmp_path):
    assert main(["reproduce", "diffusion", "--csv", "ledger.csv"]) == 0
    rows = read(tmp_path / "ledger.csv")
    assert list(rows[0]) == ["paper", "where", "claim", "basis", "printed", "ours", "verdict"]
    assert [row["claim"] for row in rows] == [r.claim for r in PAPERS["zhang-2017-diffusion"]]
    assert {row["basis"] for row in rows} == {"printed", "stated", "derived", "ours"}
    assert all(bool(row["printed"]) == (row["basis"] in ("printed", "stated")) for row in rows)

    harvested, settled = (row for row in rows if row["basis"] == "printed")
    assert harvested["printed"] == settled["printed"] == "best M: about 0.07"
    assert (harvested["verdict"], settled["verdict"]) == ("reproduced by calibration", "differs")
    assert re.fullmatch(r"best M: 0\.073.* we calibrated \(harvest day, .*", harvested["ours"])


@pytest.mark.usefixtures("_no_figures")
def test_the_csv_holds_no_formula(monkeypatch, tmp_path):
    [yeast] = PAPERS["carlson-1913"]
    monkeypatch.setitem(PAPERS, "carlson-1913", [replace(yeast, claim='=1+1, "twice"')])
    assert main(["reproduce", "carlson", "--csv", "ledger.csv"]) == 0
    assert read(tmp_path / "ledger.csv")[0]["claim"] == '\'=1+1, "twice"'


def broken(_model):
    raise SimulationError("It blew up.")


@pytest.mark.parametrize(
    ("compute", "fault"),
    [(lambda _model: [0.6, 663, 9.136], "but is 0.6"), (broken, "could not be computed: It blew")],
)
def test_a_value_that_has_moved_fails(compute, fault, monkeypatch, tmp_path, capsys):
    [yeast] = PAPERS["carlson-1913"]
    monkeypatch.setitem(PAPERS, "carlson-1913", (replace(yeast, compute=compute), yeast))
    assert main(["reproduce", "carlson", "--report", "mine.html", "--csv", "mine.csv"]) == 1
    moved, _ = read(tmp_path / "mine.csv")
    assert moved["verdict"] == "outside our own tolerance"
    assert fault in moved["ours"]
    for output in (capsys.readouterr().out, (tmp_path / "mine.html").read_text(encoding="utf-8")):
        assert fault in output
        assert "2 rows: 1 not in the paper, 1 outside our own tolerance" in output


@pytest.mark.parametrize("option", ["--report", "--csv"])
def test_only_our_own_earlier_file_is_replaced(option, tmp_path, capsys):
    for _ in range(2):
        assert main(["reproduce", "carlson", option, "ledger"]) == 0
    (tmp_path / "thesis").write_text("paper,where\nmine,here")
    assert main(["reproduce", "carlson", option, "thesis"]) == 2
    assert "thesis exists" in capsys.readouterr().err
    assert (tmp_path / "thesis").read_text() == "paper,where\nmine,here"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["darwin"], "Choose from: carlson-1913"),
        (["--report", "no/such.html"], "Cannot write"),
        (["--csv", "no/such.csv"], "Cannot write"),
        (["--csv", "."], "Cannot write"),
        (["--csv", "both", "--report", "./both"], "cannot both be both"),
    ],
)
def test_mistakes_are_named_before_any_work(arguments, message, capsys):
    assert main(["reproduce", *arguments]) == 2
    printed = capsys.readouterr()
    assert message in printed.err
    assert not printed.out
