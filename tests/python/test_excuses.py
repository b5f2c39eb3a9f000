"""Flaws that look like rounding, scale or shape, beside the honest auctions that they resemble."""
import json
import math
import random
import struct

import bundles
import pytest
import rounds
import sale

import tducb

FIT = {"market": "sale", "fit": True, "cases": 60, "fail_fast": True}


def one_item(price):
    """Sells to the highest bidder, for what `price` makes of its bid and the next."""
    def sell(bids, floor):
        best = bids.index(max(bids))
        return {best: 1}, {best: price(bids[best], max(bids[:best] + bids[best + 1:] + [floor]))}
    return sell


second_price = one_item(lambda bid, rival: rival)
first_price = one_item(lambda bid, rival: bid)


def one_too_many(bids, supply, floor, ceiling):
    reserve = (floor + ceiling) / 2
    shares, payments = sale.second_price(bids, int(supply) + 1, floor)
    shares = [share * (bid >= reserve) for share, bid in zip(shares, bids)]
    return shares, [share * max(paid, reserve) for share, paid in zip(shares, payments)]


def serves_a_whole_tie(bids, floor):
    (price,) = second_price(bids, floor)[1].values()
    shares = [int(bid == max(bids)) for bid in bids]
    return shares, [price * share for share in shares]


def digital_good(bids, capacities, floor, ceiling):
    price = (floor + ceiling) / 2
    shares = [capacity * (bid >= price) for bid, capacity in zip(bids, capacities)]
    return shares, [price * share for share in shares]


def fee_on_capacity(bids, capacities, floor):
    shares, payments = second_price(bids, floor)
    return shares, [payments.get(i, 0) + 5 * (size > 1) for i, size in enumerate(capacities)]


def fee_and_overfill(bids, capacities, floor):
    shares, payments = fee_on_capacity(bids, capacities, floor)
    return ([1] * 73 if len(bids) == 73 else shares), payments


def fee_behind_an_overfill(bids, capacities, floor):
    shares, payments = second_price(bids, floor)
    (winner,) = shares
    return shares, [payments.get(i, 5 * (capacities[winner] < 1)) for i in range(len(bids))]


def surge_when_oversold(bids, supply, floor, ceiling):
    price = (floor + ceiling) / 2
    keen = [buyer for buyer, bid in enumerate(bids) if bid >= price]
    return dict.fromkeys(keen, 1), {i: 2 * bids[i] if len(keen) > supply else price for i in keen}


def overflows_in_a_crowd(bids, supply, floor, ceiling):
    price = (floor + ceiling) / 2
    keen = [buyer for buyer, bid in enumerate(bids) if bid >= price]
    served = keen if len(keen) > 2 * supply else keen[:int(supply)]
    return dict.fromkeys(served, 1), dict.fromkeys(served, price)


def random_sampling(bids, dice=random.Random(1)):
    """A digital good: each half of the buyers is offered the best price for the other."""
    halves = [dice.random() < 0.5 for _ in bids]
    prices = {}
    for half in (True, False):
        others = sorted((bid for bid, own in zip(bids, halves) if own != half), reverse=True)
        prices[half] = max(((n * bid, bid) for n, bid in enumerate(others, 1)),
                           default=(0, math.inf))[1]
    won = [buyer for buyer, bid in enumerate(bids) if bid >= prices[halves[buyer]]]
    return dict.fromkeys(won, 1), {buyer: prices[halves[buyer]] for buyer in won}


def twenty_halvings(bids, floor, ceiling):
    (winner, price), = second_price(bids, floor)[1].items()
    low, high = 0, ceiling
    for _ in range(20):
        middle = (low + high) / 2
        low, high = (low, middle) if middle >= price else (middle, high)
    return {winner: 1}, {winner: high}


def buy_it_now(bids, floor):
    keen = [buyer for buyer, bid in enumerate(bids) if bid >= 2500]
    return ({keen[0]: 1}, {keen[0]: 2500}) if keen else second_price(bids, floor)


def posted_with_commission(bids):
    return ([int(bid >= 50) for bid in bids],
            [(50 + (bid - 50) / 20) * (bid >= 50) for bid in bids])


def hires_the_dearest_who_fits(bids, budget):
    fitting = [bid for bid in bids if bid <= budget]
    return ({bids.index(max(fitting)): 1}, {bids.index(max(fitting)): budget}) if fitting else None


def by_bisection(bid, rival):
    low, high = 0, bid
    while high - low > 1e-7:
        middle = (low + high) / 2
        low, high = (low, middle) if middle >= rival else (middle, high)
    return high


def in_32_bits(value):
    return struct.unpack("f", struct.pack("f", value))[0]


def vcg_from_totals_in_32_bits(bids, supply):
    ranked = sorted(range(len(bids)), key=lambda buyer: -bids[buyer])

    def welfare(without):
        total = 0
        for buyer in [buyer for buyer in ranked if buyer != without][:int(supply)]:
            total = in_32_bits(total + bids[buyer])
        return total

    won = ranked[:int(supply)]
    return dict.fromkeys(won, 1), {buyer: in_32_bits(welfare(buyer) - welfare(None) + bids[buyer])
                                   for buyer in won}


FLAWED = [
    ("limits", one_too_many, {}),
    ("limits", serves_a_whole_tie, {}),
    ("ir", fee_on_capacity, {"fail_fast": False}),
    ("dsic", one_item(lambda bid, rival: min(rival, 5000)), {}),
    ("dsic", one_item(lambda bid, rival: min(rival, 90_000)), {}),
    ("ir", fee_behind_an_overfill, {"properties": "ir,limits"}),
    ("ir", surge_when_oversold, {"properties": "ir,limits", "fail_fast": False}),
    ("limits", overflows_in_a_crowd, {"properties": "limits"}),
    ("dsic", buy_it_now, {}),
    ("dsic", posted_with_commission, {"supply": 1000, "ceiling": 100}),
    ("dsic", posted_with_commission, {"supply": 10**9, "ceiling": 100}),
    ("dsic", one_item(lambda bid, rival: min(rival + 5, bid)), {"ceiling": 200_000}),
    ("dsic", first_price, {"ceiling": 0.0001}),
    ("dsic", first_price, {"floor": 1_000_000, "ceiling": 1_000_020}),
    ("dsic", one_item(lambda bid, rival: in_32_bits(bid)), {"floor": 10**6, "ceiling": 10**6 + 20}),
    ("dsic", one_item(lambda bid, rival: round(min(rival + 0.01, bid), 2)), {}),
    ("ir", one_item(lambda bid, rival: math.floor(100 * rival) / 100 + 0.01), {"properties": "ir"}),
    ("dsic", one_item(lambda bid, rival: math.floor(bid)), {"floor": 1, "ceiling": 1.9}),
    ("same-outcome", one_item(lambda bid, rival: rival + 1),
     {"against": second_price, "properties": "same-outcome", "ceiling": 100_000}),
    *[("dsic", hires_the_dearest_who_fits,
       {"market": "budget", "budget": 0.16, "ceiling": 100_000, "seed": seed})
      for seed in range(1, 7)]]


@pytest.mark.parametrize("law, flawed, options", FLAWED)
def test_a_flaw_survives_a_fit_and_what_it_advises(steady, law, flawed, options):
    report = tducb.verify(flawed, **{**FIT, **options})
    assert report.verdicts[law] == "violation", report
    plain = {**FIT, **options, "fit": False}
    if remedy := tducb.verify(flawed, **plain).remedy:
        assert not tducb.verify(flawed, **plain, **tducb.keywords(remedy)), remedy


@pytest.mark.parametrize("honest, options", [
    (digital_good, {}),
    (random_sampling, {"capacities": (1, 3), "bidders": (1, 12)}),
    (twenty_halvings, {}),
    (one_item(lambda bid, rival: round(4 * rival) / 4), {}),
    (one_item(lambda bid, rival: in_32_bits(round(rival, 2))), {}),
    (one_item(lambda bid, rival: round(rival, 2)), {}),
    (one_item(lambda bid, rival: round(rival, 2)), {"against": second_price}),
    (vcg_from_totals_in_32_bits, {"bidders": (1, 12)}),
    (second_price, {"properties": "optimality,limits", "supply": 1, "quantities": None}),
    *[(one_item(by_bisection), {"seed": seed, "cases": 300}) for seed in (1, 2, 3)]])
def test_its_honest_likeness_passes(honest, options):
    assert tducb.check(honest, **{**FIT, **options})


def test_what_was_excused_is_shown_with_real_answers():
    capped = one_item(lambda bid, rival: min(rival, 10**7))
    report = tducb.check(capped, **FIT)
    (entry,) = [entry for entry in report.set_aside if entry["law"] == "dsic"]
    assert entry["excuse"] == "--scales ordinary" and entry["size"] == entry["witness"]["gain"]
    assert "Set aside (--scales ordinary): a breach of dsic" in str(report)
    assert "Set aside" in report.html
    assert tducb.replay(entry["witness"], capped).verdict == "violation"


def test_a_confirmed_violation_is_never_dropped_and_shards_agree(steady, tmp_path):
    options = {"market": "sale", "fit": True, "cases": 300}
    whole = tducb.verify(fee_and_overfill, **options)
    assert whole.verdicts["ir"] == "violation", whole
    assert not tducb.verify(fee_and_overfill, market="sale", cases=60,
                            **tducb.keywords(whole.fitted))
    shards = [tducb.verify(fee_and_overfill, shard=(k, 2), **options) for k in (1, 2)]
    for law, verdict in whole.verdicts.items():
        assert (verdict == "violation") == any(s.verdicts[law] == "violation" for s in shards)


def test_failing_on_a_low_bid_is_shown_if_a_higher_one_pays():
    def with_reserve(least_price):
        def sell(bids, floor):
            if max(bids) < 20:
                raise ValueError("no bid reaches the reserve")
            return one_item(lambda bid, rival: max(rival, least_price))(bids, floor)
        return sell

    options = {**FIT, "ceiling": 100}
    report = tducb.verify(with_reserve(0), **options)
    assert [warning["kind"] for warning in report.json["warnings"]] == ["bid-decides-answer"]
    (witness,) = [entry["witness"] for entry in report.set_aside]
    assert max(witness["truth"]["bids"]) < 20 <= max(witness["lie"]["bids"])
    assert not tducb.verify(with_reserve(0), **{**options, "fit": False}).remedy
    assert tducb.check(with_reserve(20), strict=True, **options).set_aside == []


def test_a_learner_that_overlooks_failures_is_not_sent_to_the_papers_radius():
    class Careless(rounds.TdUcb):
        def __call__(self, **request):
            observed = [{**task, "failed_at": None} for task in request["observed"]]
            return tducb._calling.caller(super().__call__)({**request, "observed": observed})

    report = tducb.verify(Careless, market="rounds", properties="learner-agreement", cases=8)
    assert report.verdict == "violation" and not report.remedy, report


def test_an_auction_of_two_items_is_fitted_to_them():
    def two_items(request):
        shares, payments = bundles.vcg(request["bids"], request["bundles"],
                                       list(range(len(request["bids"]))))
        sold = sorted(item for won, items in zip(shares, request["bundles"]) for item in items
                      if won)
        assert request["items"] == 2 and sold == [0, 1]
        return shares, payments

    report = tducb.check(two_items, market="bundles", fit=True, cases=100)
    assert tducb.keywords(report.fitted)["items"] == "2", report
    assert int(report.json["ranges"]["bidders"][1]) > 3
    assert report.json["properties"][0]["cases"] > 50


@pytest.mark.parametrize("fit", [False, True])
def test_a_parameter_that_no_request_holds_ends_the_search(fit, tmp_path):
    def by_tasks(bids, floor, tasks):
        return first_price(bids, floor)

    report = tducb.verify(by_tasks, market="sale", fit=fit)
    assert report.verdict == "inconclusive" and "--auctions" in str(report).splitlines()[0]
    assert report.json["cases"] == 0 and isinstance(report.error, TypeError)
    auction = {"bids": [30, 20], "supply": 1, "ceiling": 100, "tasks": ["paint", "sand"]}
    report = tducb.verify(by_tasks, market="sale", fit=fit, auctions=[auction], fail_fast=True)
    assert json.dumps(auction["tasks"]) in " ".join(str(report).split()) and "sand" in report.html


def test_a_rare_answer_that_bills_the_losers_is_shown():
    dice = random.Random(1)

    def racy(bids, floor):
        shares, payments = second_price(bids, floor)
        return shares, [*payments.values()] * len(bids) if dice.random() < 0.01 else payments

    report = tducb.verify(racy, **{**FIT, "bidders": (2, 6)})
    shown = [report.counterexamples.get("ir", {}), *(e["witness"] for e in report.set_aside)]
    assert report.verdict == "violation", report
    assert any(len(set(one["outcome"]["payments"])) == 1 for one in shown if one), report


@pytest.mark.parametrize("reserve", [
    lambda old: sum(old) / len(old), lambda old: sorted(old)[len(old) // 2],
    lambda old: sorted(old)[-2:][0]])
def test_a_list_of_every_old_bid_is_named_as_a_memory(reserve):
    old = []

    def leaky(bids, floor):
        old.extend(bids)
        price = reserve(old)
        return one_item(lambda bid, rival: max(rival, price))(bids, floor) \
            if max(bids) >= price else None

    report = tducb.verify(leaky, market="sale", fit=True, cases=60, ceiling=100)
    assert report.verdict == "inconclusive" and report.json["memory"], report
