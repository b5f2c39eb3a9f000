"""Records that the program cannot give, beside those that it can. No tie, noise or likely cause
may stand in for the difference."""
import inspect
import itertools
import random

import bundles
import budget
import double
import procurement
import pytest
import sale
import slots

from tducb import audit


def table(bids, shares, payments, job=1, **columns):
    return [{"job": job, "worker": f"w{row}", "bid": bid, "capacity": 1, "allocation": shares[row],
             "payment": payments[row], **{name: values[row] for name, values in columns.items()}}
            for row, bid in enumerate(bids)]


def pro_rata(bids):
    shares = [(bid == max(bids)) / bids.count(max(bids)) for bid in bids]
    return shares, [share * sorted(bids)[-2] for share in shares]


def earliest_wins(bids, time):
    best = min(range(len(bids)), key=lambda buyer: (-bids[buyer], time[buyer]))
    return {best: 1}, {best: sorted(bids)[-2]}


def lots_among_the_earliest(bids, time, seed):
    draw = random.Random(seed)
    return earliest_wins(bids, [(moment, draw.random()) for moment in time])


def next_lower_bid(bids):
    return {bids.index(max(bids)): 1}, {bids.index(max(bids)): sorted(set(bids))[-2]}


def lots_at_the_next_lower_bid(bids, seed):
    best = random.Random(seed).choice([i for i, bid in enumerate(bids) if bid == max(bids)])
    return {best: 1}, {best: sorted(set(bids))[-2]}


def slots_with_reserve(bids, slots):
    ranked = sorted((ad for ad, bid in enumerate(bids) if bid >= 5), key=lambda ad: -bids[ad])
    return dict(zip(ranked, slots)), {ad: 5 * rate for ad, rate in zip(ranked, slots)}


def items_with_reserve(bids):
    return [int(bid >= 5) for bid in bids], [5 * (bid >= 5) for bid in bids]


def hires_at_five(bids):
    return [int(bid <= 5) for bid in bids], [5 * (bid <= 5) for bid in bids]


SALE = {"market": "sale"}
TIES = [
    (pro_rata, SALE, {}, [30, 30], ([0.5, 0.5], [15, 15]), ([1, 0], [30, 0])),
    (earliest_wins, SALE, {"time": [2, 1]}, [30, 30], ([0, 1], [0, 30]), ([1, 0], [30, 0])),
    (lots_among_the_earliest, SALE, {"time": [1, 1, 2]}, [30, 30, 30],
     ([0, 1, 0], [0, 30, 0]), ([0, 0, 1], [0, 0, 30])),
    (next_lower_bid, SALE, {}, [30, 30, 10], ([0, 1, 0], [0, 10, 0]), ([1, 0, 0], [30, 0, 0])),
    (lots_at_the_next_lower_bid, SALE, {}, [30, 30, 10],
     ([0, 1, 0], [0, 10, 0]), ([1, 0, 0], [30, 0, 0])),
    (slots_with_reserve, {"market": "slots"}, {"weight": [1, 1], "slots": [[1, 0.5]] * 2}, [5, 5],
     ([0.5, 1], [2.5, 5]), ([1, 0], [5, 0])),
    (items_with_reserve, {"market": "bundles"}, {"bundle": [[0], [1]]}, [5, 5],
     ([1, 1], [5, 5]), ([1, 0], [5, 0])),
    (hires_at_five, {"market": "budget", "budget": 10}, {"weight": [1, 1]}, [5, 5],
     ([1, 1], [5, 5]), ([1, 0], [5, 0]))]


@pytest.mark.parametrize("program, options, columns, bids, possible, impossible", TIES)
def test_a_tie_excuses_only_what_the_program_gives(program, options, columns, bids, possible,
                                                   impossible):
    options = {**options, "floor": 0, "ceiling": 100}
    assert audit(table(bids, *possible, **columns), program, **options)
    report = audit(table(bids, *impossible, **columns), program, **options)
    assert report.verdicts["agreement"] == "violation", report


def test_a_large_tie_that_was_settled_by_lots_passes():
    def lots(bids, supply, seed):
        draw = random.Random(seed)
        ranked = sorted(range(len(bids)), key=lambda buyer: (-bids[buyer], draw.random()))
        won = ranked[:supply]
        return dict.fromkeys(won, 1), dict.fromkeys(won, bids[ranked[supply]])

    shares = [int(row % 3 == 0) for row in range(30)]
    rows = table([7] * 30, shares, [7 * share for share in shares], ticket=range(30))
    assert audit(rows, lots, market="sale", supply=10)
    rows[3].update(allocation=0, payment=0)
    assert audit(rows, lots, market="sale", supply=10).verdict == "violation"


@pytest.mark.parametrize("columns", [{}, {"ticket": range(60)}])
def test_a_large_tie_that_goes_by_position_in_no_simple_way_passes(columns):
    def shuffles(bids, supply):
        draw = random.Random(42)
        ranked = sorted(range(len(bids)), key=lambda buyer: (-bids[buyer], draw.random()))
        shares = [int(buyer in ranked[:supply]) for buyer in range(len(bids))]
        return shares, [share * bids[ranked[supply]] for share in shares]

    bids = [10, 20, 30] * 20
    rows = sorted(table(bids, *shuffles(bids, 30), **columns), key=lambda row: row["bid"])
    assert audit(rows, shuffles, market="sale", supply=30)


def test_a_rare_lot_passes_and_a_price_between_two_lots_does_not():
    def by_size(bids, capacities, seed):
        draw = random.Random(seed)
        tied = [buyer for buyer, bid in enumerate(bids) if bid == max(bids)]
        (winner,) = draw.choices(tied, [capacities[buyer] for buyer in tied])
        return {winner: 1}, {winner: draw.choice([10, 31]) if len(tied) > 1 else sorted(bids)[-2]}

    for paid, verdict in [(10, "pass"), (30, "violation")]:
        rows = table([30, 30, 10], [0, 1, 0], [0, paid, 0], capacity=[100, 1, 1])
        assert audit(rows, by_size, market="sale").verdict == verdict


PROGRAMS = {
    "sale": (sale.second_price, {"supply": 2}, {}),
    "procurement": (procurement.vcg, {"demand": 2}, {}),
    "double": (double.mcafee, {}, {"side": ["buy", "sell"]}),
    "budget": (budget.proportional_share, {"budget": 40}, {"weight": [1, 2]}),
    "slots": (slots.gsp, {"slots": [1, 0.5]}, {"weight": [1, 2]}),
    "bundles": (bundles.vcg, {}, {"bundle": [[0], [1], [0, 1]]})}
FIELDS = {"side": "sides", "weight": "weights", "bundle": "bundles"}


@pytest.mark.parametrize("scale", [2**-14, 1, 2**30])
@pytest.mark.parametrize("market", PROGRAMS)
def test_only_an_outcome_of_some_order_of_the_rows_passes(market, scale):
    """Each job gets the outcome of a random order, or a twin of that in which one winner is
    dropped, swapped with a loser, or pays its own bid."""
    program, terms, kinds = PROGRAMS[market]
    terms = {"floor": 0, "ceiling": 100 * scale, **terms}
    terms.update({"budget": 40 * scale} if market == "budget" else {})
    draw = random.Random(1)
    rows, impossible = [], set()
    for job in range(1, 41):
        bids = [draw.choice([8, 16, 16, 32]) * scale for _ in range(4)]
        columns = {name: [draw.choice(values) for _ in bids] for name, values in kinds.items()}
        outcomes = []
        for order in itertools.permutations(range(4)):
            request = {**terms, "bids": [bids[row] for row in order], "capacities": [1] * 4,
                       "owners": list(range(4)),
                       **{FIELDS[name]: [values[row] for row in order]
                          for name, values in columns.items()}}
            given = program(*(request[name] for name in inspect.signature(program).parameters))
            outcomes.append([[part[order.index(row)] for row in range(4)] for part in given])
        shares, payments = map(list, draw.choice(outcomes))
        winner, loser = shares.index(max(shares)), shares.index(min(shares))
        if job % 4 == 1:
            shares[winner] = payments[winner] = 0
        elif job % 4 == 2:
            for part in (shares, payments):
                part[winner], part[loser] = part[loser], part[winner]
        elif job % 4 == 3:
            payments[winner] = shares[winner] * bids[winner]
        if not any(shares + payments == pytest.approx(one + two) for one, two in outcomes):
            impossible.add(str(job))
        rows += [{**row, **terms} for row in table(bids, shares, payments, job, **columns)]
    for row in rows if market == "slots" else ():
        del row["capacity"]
    report = audit(rows, program, market=market)
    assert {found["job"] for found in report.json["findings"]
            if found["law"] == "agreement"} == impossible != set(), report


@pytest.mark.parametrize("paid, jobs, laws", [(110, 1, {"ir", "agreement"}),
                                              (20.09, 60, {"agreement"}), (20, 60, set())])
def test_noise_does_not_grow_with_another_bidders_money(paid, jobs, laws):
    def uniform(bids, capacities):
        return [*capacities[:2], 0], [20 * capacities[0], 20, 0]

    rows = [row for job in range(jobs) for row in table(
        [999_999_999_999, 30, 20], [1000, 1, 0], [20_000, paid, 0], job, capacity=[1000, 1, 1])]
    report = audit(rows, uniform, market="sale", supply=1001, ceiling=10**12)
    assert {found["law"] for found in report.json["findings"]} == laws, report


def test_no_likely_cause_makes_a_fee_vanish():
    rows = table([30, 20, 10], [1, 0, 0], [20, 5, 5])
    report = audit(rows, sale.second_price, market="sale")
    assert report.verdict == "violation" and report.json["likely_cause"] is None, report
    per_unit = table([30, 20, 10], [1, 0, 0], [20, 0, 0], capacity=[2, 2, 2])
    per_unit[0]["allocation"] = 2
    report = audit(per_unit, lambda bids: ({0: 2}, {0: 2 * bids[1]}), market="sale", supply=2)
    assert report.json["likely_cause"]["options"] == "--payments per-unit"
