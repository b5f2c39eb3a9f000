"""The Python module, as its users call it."""
import functools
import random
import subprocess
import time
from fractions import Fraction

import numpy as np
import pytest
import sale

import tducb

SMALL = {"market": "sale", "quantities": "unit", "bidders": (1, 5), "cases": 30}


def test_its_version_is_the_commands():
    printed = subprocess.run(["tducb", "--version"], capture_output=True, text=True).stdout
    assert printed == f"tducb {tducb.__version__}\n"


def test_a_report_has_the_verdict_the_text_and_the_page():
    report = tducb.verify(sale.first_price, **SMALL)
    assert not report and report.verdicts == {"dsic": "violation", "ir": "pass", "limits": "pass"}
    assert "Checked the subject `first_price`" in str(report)
    assert report._repr_html_().startswith("<iframe") and "&lt;svg" in report._repr_html_()
    assert tducb.replay(report.counterexamples["dsic"], sale.second_price).verdict == "pass"


def test_check_raises_unless_it_passes():
    assert tducb.check(sale.second_price, **SMALL).verdict == "pass"
    with pytest.raises(AssertionError, match="dsic is violated"):
        tducb.check(sale.first_price, **SMALL)
    with pytest.raises(AssertionError, match="broken adapter"):
        tducb.check(lambda bids: None, **SMALL)


def test_closures_partials_and_objects_are_called_in_this_process(capsys):
    calls = []

    def noisy(bids, /, supply, reserve=0, **rest):
        print("clearing", bids)
        calls.append(rest)
        return sale.second_price(bids, supply, rest["floor"])

    report = tducb.check(functools.partial(noisy, reserve=1), processes=2, **SMALL)
    assert len(calls) > 1000 and "ceiling" in calls[0]
    assert capsys.readouterr().out == "" and "clearing" in report.printed


@pytest.mark.parametrize("convert", [
    lambda x, p: (np.array(x), np.array(p)),
    lambda x, p: np.array([x, p]),
    lambda x, p: (np.array(x) > 0, [np.float64(value) for value in p]),
    lambda x, p: ([np.int32(value) for value in x], np.array(p, dtype=np.longdouble)),
    lambda x, p: {"allocation": tuple(map(bool, x)), "payments": (Fraction(v) for v in p)},
    lambda x, p: ({np.int64(i): 1 for i in np.flatnonzero(x)}, dict(enumerate(p)))])
def test_results_may_come_in_any_usual_form(convert):
    def mechanism(bids, supply, floor):
        return convert(*sale.second_price(bids, supply, floor))

    tducb.check(mechanism, seed=np.int64(2), ceiling=np.float64(50), **SMALL)


def test_an_exception_shows_the_subjects_own_traceback():
    def fragile(bids):
        return [1] * len(bids), [sorted(bids)[-2]] * len(bids)

    report = tducb.verify(fragile, **{**SMALL, "bidders": 1})
    assert report.verdict == "inconclusive" and isinstance(report.error, IndexError)
    assert "in fragile" in str(report) and "sorted(bids)[-2]" in str(report)
    assert "_subject.py" not in str(report)


@pytest.mark.parametrize("mechanism, cause", [
    (lambda values: 0, "'values' is no field"),
    (lambda bids: 7, "returns (allocation, payments)"),
    (lambda bids: ([], []), "losers included"),
    (lambda bids: (bids, [float("nan")] * len(bids)), "returned nan"),
    (lambda bids: exit(4), "SystemExit")])
def test_a_broken_adapter_is_named(mechanism, cause):
    report = tducb.verify(mechanism, **SMALL)
    assert report.verdict == "inconclusive" and cause in str(report), report


def test_a_subject_that_hangs_is_left():
    report = tducb.verify(lambda bids: time.sleep(600), timeout=0.5, **SMALL)
    assert report.verdict == "inconclusive" and "timeout" in str(report)


def test_a_subject_may_decline():
    def needs_rivals(bids, supply, floor):
        if len(bids) == 1:
            raise tducb.Decline("too few")
        return sale.second_price(bids, supply, floor)

    assert tducb.check(needs_rivals, **SMALL).json["declined"] > 0


def test_a_closure_that_remembers_never_passes():
    highest = [0.0]

    def ratchet(bids, supply, ceiling):
        highest[0] = max(highest[0], random.Random(len(bids)).random() * max(bids) / ceiling)
        price = highest[0] * ceiling
        return ([bid >= price for bid in bids], [price * (bid >= price) for bid in bids])

    assert tducb.verify(ratchet, properties="dsic", **SMALL).verdict != "pass"


def test_auctions_may_be_a_list_of_requests():
    auctions = [{"id": "lot 1", "supply": 1, "ceiling": 100, "bids": np.array([30, 21])}]
    report = tducb.verify(sale.first_price, market="sale", prices="whole", auctions=auctions)
    assert [(g["auction"], g["bidder"], g["gain"]) for g in report.gains] == [("lot 1", "1", "9")]


def test_a_bad_option_or_a_missing_command_is_explained(monkeypatch):
    with pytest.raises(ValueError, match="--supply means nothing in the market slots"):
        tducb.verify(sale.first_price, market="slots", supply=3)
    with pytest.raises(ValueError, match="--makret"):
        tducb.verify(sale.first_price, makret="sale")
    monkeypatch.setenv("PATH", "")
    with pytest.raises(tducb.CommandNotFound, match="./run package"):
        tducb.verify(sale.first_price, **SMALL)
