"""tducb.audit: honest and skimming records of each market, against the program that made them."""
import inspect
import random

import numpy as np
import pandas as pd
import pytest

import budget
import bundles
import double
import procurement
import sale
import slots
from tducb._audit import audit


def steps(draw):
    return [{"bid": bid, "capacity": draw.choice([0.5, 1.1, 2])}
            for bid in sorted(draw.choices([-10, 5, 10, 20], k=draw.randint(1, 2)))]


def one(**choices):
    return lambda draw: [{name: draw.choice(values) for name, values in
                          {"bid": [5, 10, 15, 20], **choices}.items()}]


def each_item(draw):
    return [{"bid": draw.choice([5, 10, 15]), "bundle": [item]} for item in range(2)]


# Prices are few, so that most auctions have a tie.
MARKETS = {
    "procurement": (procurement.vcg, steps, {"demand": 2.5, "floor": -20, "ceiling": 50}),
    "sale": (sale.second_price, one(), {"supply": 2}),
    "double": (double.mcafee, one(side=["buy", "sell"]), {}),
    "budget": (budget.proportional_share, one(weight=[1, 2, 3]), {"budget": 41}),
    "slots": (slots.gsp, one(weight=[0.5, 1, 1.5]), {"slots": [1, 0.6, 0.25]}),
    "bundles": (bundles.vcg, one(bundle=[[0], [1], [0, 1], [1, 2]]), {}),
    "additive": (bundles.second_prices, each_item, {}),
}


def records_of(market, jobs=40):
    """The rows are shuffled afterwards, so the program will break ties another way."""
    mechanism, offers, terms = MARKETS[market]
    draw = random.Random(1)
    rows = []
    for job in range(1, jobs + 1):
        own = [{"job": job, "worker": f"w{owner}", "owner": owner, **terms, **offer}
               for owner in range(draw.randint(3, 6)) for offer in offers(draw)]
        request = {"floor": 0, **terms, "owners": [row.pop("owner") for row in own]}
        for column, field in [("bid", "bids"), ("capacity", "capacities"), ("side", "sides"),
                              ("weight", "weights"), ("bundle", "bundles")]:
            request[field] = [row.get(column) for row in own]
        outcome = mechanism(*(request[name] for name in inspect.signature(mechanism).parameters))
        rows += [{"capacity": 1, **row, "allocation": share, "payment": round(payment, 2)}
                 for row, share, payment in zip(own, *outcome)]
    draw.shuffle(rows)
    return rows


def audit_in(market, rows, **options):
    return audit(rows, MARKETS[market][0], market=market.replace("additive", "bundles"),
                 additive=market == "additive", **options)


def places(report):
    return {(found["line"], found["field"]) for found in report.json["findings"]
            if found["law"] == "agreement"}


def kinds(report):
    return {warning["kind"] for warning in report.json["warnings"]}


@pytest.mark.parametrize("market", MARKETS)
def test_the_one_wrong_payment_among_ties_is_the_only_finding(market):
    rows = records_of(market)
    place = next(place for place, row in enumerate(rows) if row["allocation"] and row["payment"])
    rows[place]["payment"] += 0.05
    report = audit_in(market, rows, payment_tolerance=0.005)
    assert report.json["faulty_jobs"] == 1, report
    assert [found["worker"] for found in report.json["findings"]
            if found["law"] == "agreement"] == [rows[place]["worker"]]
    assert report.json["reranked_jobs"] > 0
    assert kinds(report) == set()


@pytest.mark.parametrize("market, word", [("sale", "overcharged"), ("double", "short-changed")])
def test_a_skim_within_the_tolerance_draws_a_warning(market, word):
    rows = records_of(market, 160)  # It takes about 35 jobs with a trade, and McAfee's has few.
    for row in rows:
        row["payment"] += row["allocation"] * (-0.01 if row.get("side") == "sell" else 0.01)
    report = audit_in(market, rows, payment_tolerance=0.02)
    assert report.verdict == "pass"
    assert f"together are {word}" in " ".join(str(report).split())


def test_advice_is_given_only_if_it_clears_the_whole_file():
    rows = records_of("budget", 10)
    assert audit_in("budget", rows).json["likely_cause"]["options"] == "--payment-tolerance 0.005"
    next(row for row in rows if row["allocation"])["payment"] -= 0.02
    assert audit_in("budget", rows).json["likely_cause"] is None
    unstated = pd.DataFrame(records_of("sale", 3)).drop(columns="supply")
    assert audit(unstated, market="sale").json["likely_cause"]["options"] == "--supply 2"


def sales(*jobs):
    """Each job is a list of (bid, share, payment)."""
    return [{"job": job, "worker": f"w{place}", "bid": bid, "capacity": 1, "allocation": share,
             "payment": payment}
            for job, rows in enumerate(jobs, 1) for place, (bid, share, payment) in enumerate(rows)]


def test_a_tie_excuses_nothing_else():
    def first_come(bids):
        return [1] + [0] * (len(bids) - 1), [0] * len(bids)

    # Another order of all the rows would match, but the last bid ties with none.
    report = audit(sales([(5, 0, 0), (5, 0, 0), (7, 1, 0)]), first_come, market="sale")
    assert places(report) == {(2, "allocation"), (4, "allocation")}

    def reserve_of_5(bids):
        return [int(bid >= 5) for bid in bids], [5 * (bid >= 5) for bid in bids]

    # A bid just under 5 would lose, but both were due a share.
    report = audit(sales([(5, 1, 5), (5, 0, 0)]), reserve_of_5, market="sale", supply=2)
    assert places(report) == {(3, "allocation"), (3, "payment")}


def test_vast_bids_hide_no_skim():
    rows = [{"bid": bid, "capacity": 1, "allocation": share, "payment": 19.99 * share}
            for bid, share in [(10, 1), (20, 0), (1e15, 0), (1e15, 0)]]
    assert places(audit(rows, procurement.vcg, market="procurement")) == {(2, "payment")}
    rows[0]["payment"] = 9.99
    assert audit(rows, market="procurement", ceiling=1e15).verdicts["ir"] == "violation"


def test_the_order_of_tied_losers_need_not_show():
    rows = [{"bid": bid, "weight": weight, "allocation": share, "payment": 30 * share}
            for bid, weight, share in [(20, 2, 0), (30, 3, 0), (15, 3, 1), (15, 3, 1)]]
    assert audit(rows, budget.proportional_share, market="budget", budget=80)


def test_a_lottery_cannot_be_compared_unless_it_only_breaks_ties():
    def rare_gift(bids, seed):
        shares, payments = sale.second_price(bids, 1, 0)
        return shares, [0, 0] if random.Random(seed).randrange(200) == 0 else payments

    report = audit(sales([(9, 1, 4), (4, 0, 0)], [(9, 1, 0), (4, 0, 0)]), rare_gift, market="sale")
    assert (report.verdict, report.json["findings"]) == ("inconclusive", [])
    assert report.verdicts == {"ir": "pass", "limits": "pass", "agreement": "inconclusive"}
    assert "draws lots" in str(report)

    def random_ties(bids, seed):
        winner = random.Random(seed).choice([i for i, bid in enumerate(bids) if bid == max(bids)])
        shares = [int(buyer == winner) for buyer in range(len(bids))]
        return shares, [share * sorted(bids)[-2] for share in shares]

    rows = sales([(5, 1, 5), (5, 0, 0)], [(5, 0, 0), (5, 1, 5)], [(5, 0, 0), (5, 1, 4)])
    assert places(audit(rows, random_ties, market="sale")) == {(7, "payment")}


def test_a_solver_whose_noise_is_within_the_tolerance_is_no_lottery():
    def solver(bids, seed):
        shares, payments = sale.second_price(bids, 1, 0)
        return shares, [paid * (1 + seed % 3 * 1e-8) for paid in payments]

    rows = sales([(9, 1, 4), (4, 0, 0)], [(9, 1, 5), (4, 0, 0)])
    assert places(audit(rows, solver, market="sale", payment_tolerance=1e-6)) == {(4, "payment")}


def test_an_auction_that_the_program_fails_on_is_reported_and_the_rest_compared():
    def needs_a_rival(bids):
        return [1, 0], [bids[1], 0]

    jobs = [[(9, 1, 4), (4, 0, 0)], [(3, 1, 0)], [(8, 1, 2), (2, 0, 0)]]
    report = audit(sales(*jobs), needs_a_rival, market="sale")
    assert (report.verdict, report.json["compared_jobs"]) == ("inconclusive", 2)
    assert [(w["kind"], w["line"]) for w in report.json["warnings"]] == [("not-compared", 4)]
    assert isinstance(report.error, IndexError)


def test_a_guessed_ceiling_accuses_nobody():
    rows = [{"bid": 10, "capacity": 1, "allocation": 1, "payment": 100}]
    report = audit(rows, procurement.vcg, market="procurement")
    assert report.verdict == "inconclusive" and "--ceiling" in str(report)
    assert audit(rows, procurement.vcg, market="procurement", ceiling=100)
    report = audit(rows, procurement.vcg, market="procurement", ceiling=90)
    assert places(report) == {(2, "payment")}


def test_other_columns_follow_their_rows_to_the_program():
    def own_reserves(bids, reserve):
        shares, payments = sale.second_price(bids, 1, 0)
        return shares, [share * max(paid, least)
                        for share, paid, least in zip(shares, payments, reserve)]

    rows = [{**row, "reserve": least} for row, least in
            zip(sales([(99, 0, 0), (9, 1, 6), (4, 0, 0)]), [1, 6, 2])]
    assert audit(rows, own_reserves, market="sale", ceiling=50)


def test_records_may_be_a_frame_or_a_path(tmp_path):
    frame = pd.DataFrame(sales([(9.5, True, 4.25), (4.25, False, None)]))
    assert audit(frame.set_index(["job", "worker"]), sale.second_price, market="sale")
    assert frame["allocation"].dtype == bool
    path = tmp_path / "ledger.csv"
    path.write_text("job,worker,bid,capacity,allocation,payment\n1,a,10,1,1,10\n1,b,20,1,0,0\n")
    assert audit(path, ceiling=100).verdict == "violation"
    assert "<html" in audit(path, "sw-greedy", ceiling=100).html
    with pytest.raises(ValueError, match="no ceiling"):
        audit(path)


def received(as_frame, column, values, **options):
    """What a program gets in this column, which takes the place of any of its name."""
    requests = []

    def listens(request):
        requests.append(request)
        return None

    rows = [{"worker": f"w{place}", "bid": 2.125, "capacity": 1, "allocation": 0, "payment": 0,
             column: value} for place, value in enumerate(values)]
    audit(pd.DataFrame(rows, dtype=object) if as_frame else rows, listens,
          **{"market": "sale", **options})
    return requests[0]


@pytest.mark.parametrize("as_frame", [True, False])
def test_the_values_of_a_frame_arrive_as_they_are(as_frame):
    for values in [[1700000000123456789, None], ["a\rb", "c\nd"], [1.125, 1e-7, -2.5e20]]:
        assert received(as_frame, "extra", values)["extra"] == values
    odd = [np.array(2.5), np.float32(0.1), np.True_, pd.NA, float("nan")]
    assert received(as_frame, "extra", odd)["extra"] == [2.5, 0.1, 1, None, None]
    masks = [np.array([True, False]), b"ab"]
    assert received(as_frame, "extra", masks)["extra"] == ["True False", "ab"]
    bundles = [np.array([0, 2]), np.array(1)]
    assert received(as_frame, "bundle", bundles, market="bundles")["bundles"] == [[0, 2], [1]]


@pytest.mark.parametrize("as_frame", [True, False])
def test_a_number_in_a_frame_does_not_obey_the_decimal_mark_of_its_texts(as_frame):
    bids = received(as_frame, "bid", [1.125, "2,5", 4.25, 100.0, 1.5e-7, "1.200"])["bids"]
    assert bids == [1.125, 2.5, 4.25, 100, 1.5e-7, 1200]
    assert received(as_frame, "bid", [1.125, "1,200"], decimal="comma")["bids"] == [1.125, 1.2]
    assert received(as_frame, "bid", [1.125, "1,200.5"])["bids"] == [1.125, 1200.5]
    mixed = [1.125, "lots 1,2", {"zone": 2}, np.ma.masked]
    assert received(as_frame, "extra", mixed)["extra"] == ["1.125", "lots 1,2", '{"zone": 2}', ""]
    with pytest.raises(ValueError, match="--decimal"):  # Nor does it settle theirs.
        received(as_frame, "bid", [2.5, "1,125"])


def test_a_list_in_a_text_stays_one_and_conversion_can_be_turned_off():
    assert received(True, "zones", ["1,2", "3"])["zones"] == ["1,2", "3"]
    assert received(True, "local", ["TRUE"])["local"] == [True]
    assert received(True, "local", ["TRUE"], extra_columns="literal")["local"] == ["TRUE"]
