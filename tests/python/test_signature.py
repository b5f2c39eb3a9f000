"""What a mechanism is called with, and what its signature says about the search."""
import functools
import json

import pytest
import sale

import tducb
from tducb._quantities import reason_for_units
from tducb._subject import Responder


def blind(bids, supply=1):
    return sale.second_price(bids, 1, 0)


def sighted(capacities, bids):
    return capacities, bids


class Blind:
    def __init__(self, supply, rate=1):
        self.price = supply * rate

    def __call__(self, bids):
        return [1], [self.price]


class SightedAtBirth(Blind):
    def __init__(self, capacities):
        pass


class SightedOnCall(Blind):
    def __call__(self, **request):
        pass


@pytest.mark.parametrize("mechanism", [
    blind, lambda *fields: 0, Blind, Blind(1), Blind(1).__call__, functools.partial(Blind, rate=2),
    functools.partial(sighted, [1]), functools.wraps(blind)(lambda **fields: 0)])
def test_one_that_is_not_given_capacities_gets_units(mechanism):
    assert "takes no `capacities`" in reason_for_units(mechanism, {"market": "sale"})


@pytest.mark.parametrize("mechanism", [
    sighted, lambda request: 0, lambda bids, request=None: 0, lambda bids, **rest: 0,
    lambda *, capacities=None: 0, SightedAtBirth, SightedOnCall, SightedOnCall(1),
    functools.partial(SightedOnCall, rate=2), functools.partial(sighted, bids=[1])])
def test_one_that_is_given_them_does_not(mechanism):
    assert reason_for_units(mechanism, {"market": "sale"}) is None


@pytest.mark.parametrize("options, is_unit", [
    ({}, True), ({"market": "procurement"}, True), ({"market": "double"}, True),
    ({"market": "budget"}, False), ({"market": "bundles"}, False), ({"market": "rounds"}, False),
    ({"quantities": None}, True), ({"quantities": "any"}, False), ({"capacities": (1, 3)}, False),
    ({"against": sighted}, True)])
def test_the_market_and_the_user_have_their_say(options, is_unit):
    assert bool(reason_for_units(blind, options)) == is_unit


def test_slots_are_told_their_capacities_by_weights():
    assert "takes no `weights`" in reason_for_units(lambda bids, slots: 0, {"market": "slots"})
    assert reason_for_units(lambda bids, weights, slots: 0, {"market": "slots"}) is None


def test_a_second_callable_counts_too():
    assert reason_for_units(sighted, {"against": blind}).startswith("`blind` takes no")
    assert reason_for_units(sighted, {"against": "./other"}) is None


@pytest.mark.parametrize("text, is_unit", [
    ("ceiling = 100", True), ('[audit]\nquantities = "whole"', True),
    ('quantities = "whole"', False), ('[verify]\ncapacities = "1..3"', False),
    ('market = "sale"\n[verify]\nmarket = "budget"', False), ("not = = toml", False)])
def test_a_config_is_read_for_what_it_says(tmp_path, text, is_unit):
    (tmp_path / "config").write_text(text)
    assert bool(reason_for_units(blind, {"config": tmp_path / "config"})) == is_unit


def test_a_sale_that_reads_only_bids_passes_and_the_report_says_why():
    options = {"market": "sale", "floor": 0, "bidders": (1, 5), "cases": 30}
    report = tducb.check(blind, **options)
    assert report.json["plan"]["quantities"] == "unit" and 'quantities="unit"' in report.note
    assert str(report).splitlines()[-2] == report.note and "takes no" in report._repr_html_()
    report = tducb.verify(blind, quantities="any", properties="limits", fail_fast=True, **options)
    assert report.verdict == "violation" and "takes no" not in str(report)


@pytest.mark.parametrize("options, quantities", [
    ({"supply": 2.5, "cases": 1, "bidders": 2}, "any"),
    ({"auctions": {"supply": 1, "ceiling": 9, "bids": [3, 2], "capacities": [2, 1]}}, "any"),
    ({"auctions": {"supply": 1, "ceiling": 9, "bids": [3, 2]}}, "unit")])
def test_amounts_and_own_auctions_may_rule_units_out(options, quantities):
    report = tducb.verify(blind, **{"market": "sale", "properties": "ir", "cases": 0, **options})
    assert report.json["plan"]["quantities"] == quantities
    assert bool(report.note) == (quantities == "unit")


def payments(mechanism, *requests):
    answer = Responder(mechanism).answer
    return [json.loads(answer(json.dumps({"id": 7, "bids": [1], **request}).encode()))["payments"]
            for request in requests]


def test_an_object_never_answers_on_the_terms_of_an_earlier_auction():
    assert payments(Blind, {"supply": 1}, {"supply": 2}) == [[1], [2]]
    assert payments(functools.partial(Blind, rate=10), {"supply": 1}, {"supply": 2}) == [[10], [20]]


def test_an_object_lasts_while_its_terms_do_or_for_a_run():
    class Counts(Blind):
        def __call__(self, bids):
            self.price += 1
            return [1], [self.price]

    assert payments(Counts, {"supply": 1}, {"supply": 1, "bids": [2]}) == [[2], [3]]
    jobs = [{"job": job, "supply": 10 * job} for job in (1, 2, 1)]
    assert payments(Counts, *jobs) == [[11], [12], [11]]


def test_a_field_that_comes_and_goes_falls_back_on_its_default():
    requests = [{"supply": 5}, {}, {"supply": 6}]
    assert payments(lambda bids, supply=2: ([1], [supply]), *requests) == [[5], [2], [6]]
    assert payments(lambda request=None: ([1], [request["supply"]]), {"supply": 5}) == [[5]]


def test_a_decorator_may_take_only_keywords():
    decorated = functools.wraps(blind)(lambda **fields: ([1], [fields["supply"]]))
    assert payments(decorated, {"supply": 5}) == [[5]]
