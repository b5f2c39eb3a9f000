"""Each law catches a flawed mechanism, and passes an honest one, on several seeds."""
import os

import budget
import bundles
import double
import procurement
import pytest
import sale
import slots

import tducb

pytestmark = pytest.mark.usefixtures("steady")

SEEDS = (1,) if os.environ.get("TDUCB_SANITIZED") else (1, 2, 3)
UNIT = {"quantities": "unit"}


def posted_sale(bids, capacities, floor, ceiling):
    """Serves everyone who bids half the ceiling, so no one's bid matters to another."""
    price = (floor + ceiling) / 2
    shares = [capacity * (bid >= price) for bid, capacity in zip(bids, capacities)]
    return shares, [price * share for share in shares]


def vcg_sale(bids, capacities, owners, supply, floor, ceiling):
    """The procurement example, seen from the other side."""
    top = ceiling + floor
    shares, paid = procurement.vcg([top - bid for bid in bids], capacities, owners, supply, ceiling)
    return shares, [top * share - payment for share, payment in zip(shares, paid)]


def last_accepted_sale(bids, capacities, supply):
    shares = procurement.buy([-bid for bid in bids], capacities, supply)
    price = min((bid for bid, share in zip(bids, shares) if share > 0), default=0)
    return shares, [price * share for share in shares]


def step_by_step(bids, capacities, demand, ceiling):
    """Takes a seller's steps for rivals, so one step can set the price of another."""
    return procurement.vcg(bids, capacities, list(range(len(bids))), demand, ceiling)


def rewards_flat_bids(bids, capacities, owners, demand, ceiling):
    """Only moving three prices to one end of the range at once earns the bonus."""
    shares, payments = procurement.vcg(bids, capacities, owners, demand, ceiling)
    for offer, owner in enumerate(owners):
        own = [bid for bid, other in zip(bids, owners) if other == owner]
        payments[offer] += demand * ceiling / 10 * (own == [ceiling] * 3)
    return shares, payments


def with_fee(bids, supply, floor, ceiling):
    shares, payments = sale.second_price(bids, supply, floor)
    return shares, [payment + ceiling / 50 for payment in payments]


def rebate_a_cent_wide(bids, supply, floor):
    shares, payments = sale.second_price(bids, supply, floor)
    return shares, [paid - share * (499.99 < bid < 500)
                    for bid, share, paid in zip(bids, shares, payments)]


def with_reserve(bids, floor):
    shares, payments = sale.second_price([17.35, *bids], 1, floor)
    return shares[1:], payments[1:]


def runner_up_on_the_reserve(bids, floor):
    shares, payments = with_reserve(bids, floor)
    return shares, [0] * len(bids) if sorted(bids)[-2:-1] == [17.35] else payments


def one_too_many(bids, supply, floor):
    return sale.second_price(bids, supply + 1, floor)


def lowest_wins(bids, supply, floor):
    return sale.second_price([-bid for bid in bids], supply, floor)[0], [0] * len(bids)


def top_slot_for_all(bids, capacities):
    return capacities, [0] * len(bids)


def every_offer_wins(bids):
    return [1] * len(bids), [0] * len(bids)


def buyers_only(bids, sides):
    return [int(side == "buy") for side in sides], [0] * len(bids)


def double_vcg(bids, sides):
    """Truthful and efficient, so by Myerson and Satterthwaite it runs at a loss."""
    buyers, sellers, pairs = double.match(bids, sides)
    if pairs == 0:
        return None
    pay = max([bids[sellers[pairs - 1]]] + [bids[i] for i in buyers[pairs:pairs + 1]])
    get = min([bids[buyers[pairs - 1]]] + [bids[i] for i in sellers[pairs:pairs + 1]])
    return double.trade(len(bids), buyers[:pairs], pay, sellers[:pairs], get)


def overspends(bids, weights, budget):
    return budget_example(bids, weights, 1.2 * budget)


budget_example = budget.proportional_share


def hires_the_worthy(bids, weights):
    return ([int(weight >= bid) for bid, weight in zip(bids, weights)],
            [weight * (weight >= bid) for bid, weight in zip(bids, weights)])


def first_come(bids, supply, ceiling):
    served = [buyer for buyer, bid in enumerate(bids) if bid >= ceiling / 2][:supply]
    return dict.fromkeys(served, 1), dict.fromkeys(served, ceiling / 2)


def half_the_others(bids, ceiling):
    """Each buyer's price is half the best other bid: truthful, but two can lower each other's."""
    prices = [max(bids[:i] + bids[i + 1:], default=ceiling) / 2 for i in range(len(bids))]
    return ([int(bid >= price) for bid, price in zip(bids, prices)],
            [price * (bid >= price) for bid, price in zip(bids, prices)])


def item_prices(bids, bundles, ceiling):
    """Every item has the same price, and there are enough of each."""
    prices = [len(bundle) * ceiling / 4 for bundle in bundles]
    return ([int(bid >= price) for bid, price in zip(bids, prices)],
            [price * (bid >= price) for bid, price in zip(bids, prices)])


def bulk_discount(bids, bundles, ceiling):
    return item_prices(bids, [bundle[:1] if len(bundle) > 2 else bundle for bundle in bundles],
                       ceiling)


STEPS = {"offers": (1, 3)}
PAIRS = [
    ("dsic", "procurement", STEPS, procurement.vcg, step_by_step),
    ("dsic", "procurement", {"offers": 3, "ceiling": 100}, procurement.vcg, rewards_flat_bids),
    ("dsic", "procurement", {"floor": -50}, procurement.vcg, procurement.uniform_price),
    ("dsic", "sale", {**STEPS, "floor": 0}, vcg_sale, last_accepted_sale),
    ("dsic", "sale", {**UNIT, "floor": -20, "ceiling": 30}, sale.second_price, sale.first_price),
    ("dsic", "sale", {**UNIT, "ceiling": 1000}, sale.second_price, rebate_a_cent_wide),
    ("dsic", "sale", {**UNIT, "supply": 1, "ceiling": 100}, with_reserve, runner_up_on_the_reserve),
    ("dsic", "double", UNIT, double.mcafee, double.midpoint),
    ("dsic", "budget", {}, budget.proportional_share, budget.whole_budget),
    ("dsic", "slots", {}, slots.vcg, slots.gsp),
    ("dsic", "bundles", STEPS, bundles.vcg, bundles.greedy),
    ("ir", "sale", UNIT, sale.second_price, with_fee),
    ("limits", "sale", UNIT, sale.second_price, one_too_many),
    ("limits", "double", UNIT, double.mcafee, buyers_only),
    ("limits", "slots", {}, slots.vcg, top_slot_for_all),
    ("limits", "bundles", STEPS, bundles.vcg, every_offer_wins),
    ("budget", "double", UNIT, double.mcafee, double_vcg),
    ("budget", "budget", {}, budget.proportional_share, overspends),
    ("monotonicity", "sale", UNIT, sale.second_price, lowest_wins),
    ("optimality", "procurement", STEPS, procurement.vcg,
     lambda bids, capacities, demand: procurement.uniform_price(bids[::-1], capacities, demand)),
    ("optimality", "sale", UNIT, sale.second_price, first_come),
    ("optimality", "double", UNIT, double_vcg, double.mcafee),
    ("optimality", "budget", {}, hires_the_worthy, budget.proportional_share),
    ("optimality", "slots", {}, slots.vcg, lambda bids, weights, **request: slots.vcg(
        [bid / weight for bid, weight in zip(bids, weights)], weights, request["slots"])),
    ("optimality", "bundles", STEPS, bundles.vcg, bundles.greedy),
    ("symmetry", "sale", UNIT, posted_sale, first_come),
    ("withholding", "procurement", STEPS, procurement.vcg, procurement.uniform_price),
    ("withholding", "bundles", {}, bundles.vcg, bulk_discount),
    ("false-names", "sale", {}, posted_sale, last_accepted_sale),
    ("false-names", "bundles", {}, item_prices, bundles.vcg),
    ("group-dsic", "sale", UNIT, sale.second_price, half_the_others),
    ("collusion", "sale", UNIT, posted_sale, sale.second_price),
]


@pytest.mark.parametrize("law, market, options, honest, flawed", PAIRS)
def test_a_law_tells_two_mechanisms_apart(law, market, options, honest, flawed):
    options = {"market": market, "properties": law, "bidders": (1, 6), **options}
    for seed in SEEDS:
        tducb.check(honest, seed=seed, cases=30, **options)
        report = tducb.verify(flawed, seed=seed, fail_fast=True, **options)
        assert report.verdict == "violation", report
        assert len(report.counterexamples[law]["truth"]["bids"]) <= 6, report


def test_a_counterexample_is_two_calls_that_anyone_can_make():
    found = tducb.verify(slots.gsp, market="slots", fail_fast=True).counterexamples["dsic"]
    (liar,), truth = found["liars"], found["truth"]

    def utility(request):
        clicks, payments = slots.gsp(request["bids"], request["weights"], request["slots"])
        return clicks[liar] * truth["bids"][liar] - payments[liar]

    top, _, bottom = found["gain"].partition("/")
    assert utility(found["lie"]) - utility(truth) == pytest.approx(int(top) / int(bottom or 1))


def test_a_law_with_nothing_to_try_does_not_ask_for_more_time():
    report = tducb.verify(sale.second_price, market="sale", properties="false-names", cases=20,
                          bidders=2, **UNIT)
    assert report.verdict == "inconclusive" and "--quantities that can be divided" in str(report)


def test_two_programs_differ_on_the_smallest_auction():
    def forgets_the_floor(bids, supply):
        return sale.second_price(bids, supply, 0)

    options = {"market": "sale", "properties": "agreement", "cases": 100, **UNIT}
    for seed in SEEDS:
        tducb.check(sale.second_price, against=vcg_sale, bidders=(1, 9), seed=seed, **options)
        report = tducb.verify(sale.second_price, against=forgets_the_floor, seed=seed, **options)
        assert len(report.counterexamples["agreement"]["truth"]["bids"]) == 1, report


@pytest.mark.parametrize("market, mechanism, options", [
    ("sale", sale.second_price, UNIT), ("double", double.mcafee, UNIT), ("slots", slots.vcg, {}),
    ("budget", budget.proportional_share, {}), ("bundles", bundles.vcg, STEPS)])
def test_a_market_reaches_each_of_its_awkward_kinds(market, mechanism, options):
    report = tducb.check(mechanism, market=market, properties="limits", cases=300, **options)
    kinds = {**report.json["kinds"], "zero capacity": 1}  # Units are never zero.
    assert len(kinds) >= 7 and min(kinds.values()) > 0, kinds
