"""Functions as a newcomer writes them, put to the real command."""
import itertools
import os

import pytest
import sale

import tducb

SMALL = {"market": "sale", "bidders": (1, 5), "cases": 40}


def hurried(bids):
    """A second-price sale that takes a rival for granted."""
    first, second = sorted(range(len(bids)), key=lambda buyer: -bids[buyer])[:2]
    return {first: 1}, {first: bids[second]}


def hurried_and_flawed(bids):
    shares, payments = hurried(bids)
    return shares, {winner: (bids[winner] + price) / 2 for winner, price in payments.items()}


def test_the_remedy_for_an_exception_can_be_passed_back():
    report = tducb.verify(hurried, market="sale", cases=40)
    assert report.verdict == "inconclusive" and "--bidders" in report.remedy, report
    assert "not enough values to unpack" in str(report) and isinstance(report.error, ValueError)
    again = tducb.verify(hurried, market="sale", cases=40, **tducb.keywords(report.remedy))
    assert again and again.remedy == [] and again.error is None, again


def test_fit_passes_it_and_says_how():
    report = tducb.check(hurried, market="sale", fit=True, cases=40)
    assert report.fitted and " ".join(report.fitted) in str(report).splitlines()[-1], report
    assert tducb.verify(hurried, market="sale", cases=40, **tducb.keywords(report.fitted))


@pytest.mark.parametrize("fit", [False, True])
def test_an_exception_hides_no_violation(fit):
    assert tducb.verify(hurried_and_flawed, fit=fit, **SMALL).verdicts["dsic"] == "violation"


def test_the_error_is_that_of_the_shrunk_request():
    def no_crowds(bids):
        if len(bids) > 2:
            raise OverflowError(bids)
        return sale.second_price(bids, 1, 0)

    report = tducb.verify(no_crowds, **SMALL)
    assert len(report.error.args[0]) == 3 and f"OverflowError: {report.error}" in str(report)


def test_skips_are_counted_and_compared_with_nothing():
    def no_zero_bids(bids):
        if 0 in bids:
            raise tducb.Skip("a bid of zero")
        return sale.second_price(bids, 1, 0)

    report = tducb.check(no_zero_bids, **SMALL)
    assert report.skipped > 0 and "a bid of zero" in str(report) and report.error is None


def test_pay_as_bid_behind_a_cache_never_passes():
    cache = {}

    def cached(bids, floor):
        winner = bids.index(max(bids))
        rivals = tuple(bids[:winner] + bids[winner + 1:])
        return {winner: 1}, {winner: min(cache.setdefault((floor, rivals), bids[winner]),
                                         bids[winner])}

    assert tducb.verify(cached, **SMALL).verdict != "pass"


def test_the_result_says_when_memory_was_not_checked(monkeypatch):
    def fork():
        raise OSError("no memory")

    assert "memory" not in str(tducb.check(sale.second_price, **SMALL)).lower()
    monkeypatch.setattr("os.fork", fork)
    assert "memory" in str(tducb.check(sale.second_price, **SMALL)).lower()


def test_a_copy_that_fails_late_is_not_held_against_the_mechanism():
    def needs_the_original(mechanism):
        def wrapped(bids):
            if os.getpid() != original and next(calls) > 3:
                raise OSError("the database is closed")
            return mechanism(bids, 1, 0)

        return wrapped

    original, calls = os.getpid(), itertools.count()
    assert "memory" in str(tducb.check(needs_the_original(sale.second_price), **SMALL))
    report = tducb.verify(needs_the_original(sale.first_price), fail_fast=True, **SMALL)
    assert report.verdict == "violation", report


def test_a_payment_tolerance_and_the_counts_of_kinds_are_keywords():
    def off_by_a_little(bids):
        shares, payments = sale.second_price(bids, 1, 0)
        return shares, [paid + 1e-7 * share for share, paid in zip(shares, payments)]

    options = {**SMALL, "properties": "ir", "ceiling": 0.001}
    assert tducb.verify(off_by_a_little, fail_fast=True, **options).verdict == "violation"
    assert "lone bidder" in str(tducb.check(off_by_a_little, payment_tolerance=1e-6, verbose=True,
                                            **options))
