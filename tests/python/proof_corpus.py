"""Auctions for the proof: honest ones from the literature, and others with one narrow fault each.

Each is listed with the options under which it is checked."""
import itertools
import math
from fractions import Fraction

HONEST = {}
FLAWED = {}

ONE_UNIT = {"market": "sale", "supply": 1}
UNITS = {"market": "sale"}
ONE_JOB = {"market": "procurement", "demand": 1}
DOUBLE = {"market": "double", "properties": "dsic,ir,limits,budget"}


def listed_in(table, options):
    def enter(function):
        table[function.__name__] = (function, options)
        return function
    return enter


def ranked(bids):
    return sorted(range(len(bids)), key=lambda i: -bids[i])


def rivals(bids, winner):
    return bids[:winner] + bids[winner + 1:]


def at_price(winners, price):
    return {i: 1 for i in winners}, {i: price for i in winners}


def by_side(bids, sides):
    buyers = [i for i in ranked(bids) if sides[i] == "buy"]
    sellers = sorted((i for i, side in enumerate(sides) if side == "sell"), key=bids.__getitem__)
    return buyers, sellers, sum(bids[b] >= bids[s] for b, s in zip(buyers, sellers))


def packings(bundles, allowed):
    for size in range(len(allowed) + 1):
        for chosen in itertools.combinations(allowed, size):
            items = [item for i in chosen for item in bundles[i]]
            if len(items) == len(set(items)):
                yield chosen


@listed_in(HONEST, ONE_UNIT)
def vickrey(bids):
    best = bids.index(max(bids))
    return at_price([best], max(rivals(bids, best), default=0))


@listed_in(HONEST, ONE_UNIT)
def myerson_with_a_reserve(bids, reserve=4.44):
    best = ranked(bids)[0]
    return at_price([best], max(rivals(bids, best) + [reserve])) if bids[best] >= reserve else None


@listed_in(HONEST, ONE_UNIT)
def myerson_for_unequal_buyers(bids):
    tops = [60 + 20 * (i % 3) for i in range(len(bids))]
    virtual = [2 * bid - top for bid, top in zip(bids, tops)]
    best = ranked(virtual)[0]
    if virtual[best] < 0:
        return None
    return at_price([best], (max(rivals(virtual, best) + [0]) + tops[best]) / 2)


@listed_in(HONEST, ONE_UNIT)
def eager_reserves(bids):
    reserves = [10 + 5 * (i % 4) for i in range(len(bids))]
    order = [i for i in ranked(bids) if bids[i] >= reserves[i]]
    if not order:
        return None
    return at_price(order[:1], max([reserves[order[0]]] + [bids[i] for i in order[1:]]))


@listed_in(HONEST, ONE_UNIT)
def lazy_reserves(bids):
    best = ranked(bids)[0]
    price = max(rivals(bids, best) + [10 + 5 * (best % 4)])
    return at_price([best], price) if bids[best] >= price else None


@listed_in(HONEST, UNITS)
def sequential_posted_prices(bids, supply):
    prices = {i: 50 / (1 + i % 4) for i in range(len(bids))}
    winners = [i for i, bid in enumerate(bids) if bid >= prices[i]][:supply]
    return {i: 1 for i in winners}, {i: prices[i] for i in winners}


@listed_in(HONEST, UNITS)
def highest_losing_bid(bids, supply):
    order = ranked(bids)
    return at_price(order[:supply], bids[order[supply]] if supply < len(bids) else 0)


@listed_in(HONEST, ONE_UNIT)
def bailey_cavallo_rebates(bids):
    shares, payments = vickrey(bids)
    rebates = [sorted(rivals(bids, i) + [0, 0])[-2] * Fraction(1, len(bids))
               for i in range(len(bids))]
    return shares, [payments.get(i, 0) - rebate for i, rebate in enumerate(rebates)]


@listed_in(HONEST, ONE_UNIT)
def secretary(bids):
    sample = len(bids) // 2
    price = max(bids[:sample], default=0)
    return at_price([i for i in range(sample, len(bids)) if bids[i] > price][:1], price)


@listed_in(HONEST, {"market": "sale", "supply": 12, "bidders": (1, 12)})
def moulin_shenker_cost_sharing(bids):
    served = list(range(len(bids)))
    while served and any(bids[i] < 90 / len(served) for i in served):
        served = [i for i in served if bids[i] >= 90 / len(served)]
    return at_price(served, 90 / max(len(served), 1))


@listed_in(HONEST, {"market": "sale", "supply": 12, "bidders": (1, 12)})
def clarke_public_project(bids):
    net = [bid - 30 for bid in bids]
    is_built = sum(net) >= 0
    return ([int(is_built)] * len(bids),
            [max(30 - sum(rivals(net, i)), 0) if is_built else 0 for i in range(len(bids))])


@listed_in(HONEST, ONE_JOB)
def reverse_vickrey(bids, ceiling):
    best, lowest, second = None, math.inf, math.inf
    for seller, bid in enumerate(bids):
        if bid < lowest:
            best, lowest, second = seller, bid, lowest
        elif bid < second:
            second = bid
    return at_price([best], min(second, ceiling))


@listed_in(HONEST, ONE_JOB)
def second_score(bids, ceiling):
    scores = [bid * (1 + Fraction(i % 3, 10)) for i, bid in enumerate(bids)]
    best = scores.index(min(scores))
    limit = min(rivals(scores, best), default=math.inf) / (1 + Fraction(best % 3, 10))
    return at_price([best], min(limit, ceiling))


@listed_in(HONEST, {"market": "sale"})
def vcg_for_a_divisible_good(bids, capacities, supply):
    def fill(absent):
        shares, left = [0] * len(bids), supply
        for i in order:
            shares[i] = 0 if i == absent else min(left, capacities[i])
            left -= shares[i]
        return shares
    order = ranked(bids)
    shares = fill(None)
    return shares, [share and sum(bids[j] * (more - shares[j]) for j, more in enumerate(fill(i))
                                  if j != i) for i, share in enumerate(shares)]


@listed_in(HONEST, DOUBLE)
def trade_reduction(bids, sides):
    buyers, sellers, pairs = by_side(bids, sides)
    prices = {i: bids[side[pairs - 1]] for side in (buyers, sellers)
              for i in side[:max(pairs - 1, 0)]}
    return dict.fromkeys(prices, 1), prices


@listed_in(HONEST, DOUBLE)
def fixed_price_trade(bids, sides, price=40):
    buyers = [i for i, side in enumerate(sides) if side == "buy" and bids[i] >= price]
    sellers = [i for i, side in enumerate(sides) if side == "sell" and bids[i] <= price]
    return at_price([i for pair in zip(buyers, sellers) for i in pair], price)


@listed_in(HONEST, {"market": "slots"})
def laddered(bids, weights, slots):
    order = ranked([bid * weight for bid, weight in zip(bids, weights)])
    rates = slots + [0] * len(bids)
    clicks, payments, owed = {}, {}, 0
    for place in reversed(range(len(order))):
        clicks[order[place]], payments[order[place]] = rates[place] * weights[order[place]], owed
        owed += (rates[place - 1] - rates[place]) * bids[order[place]] * weights[order[place]]
    return clicks, payments


@listed_in(HONEST, {"market": "budget"})
def singer_equal_shares(bids, budget, ceiling):
    order = sorted(range(len(bids)), key=bids.__getitem__)
    count = sum(bids[i] <= budget / (place + 1) for place, i in enumerate(order))
    beaten = bids[order[count]] if count < len(bids) else ceiling
    return at_price(order[:count], min(budget / max(count, 1), beaten))


@listed_in(HONEST, {"market": "bundles", "offers": 1, "bidders": (1, 5)})
def combinatorial_vcg(bids, bundles):
    def value(chosen):
        return sum(bids[i] for i in chosen)
    everyone = list(range(len(bids)))
    won = max(packings(bundles, everyone), key=value)
    return dict.fromkeys(won, 1), {
        i: max(map(value, packings(bundles, rivals(everyone, i)))) - value(won) + bids[i]
        for i in won}


@listed_in(HONEST, {"market": "bundles", "offers": 1})
def lehmann_greedy(bids, bundles):
    def greedy(order):
        won = []
        for i in order:
            won += [] if any(set(bundles[i]) & set(bundles[j]) for j in won) else [i]
        return won
    sizes = [math.sqrt(len(bundle)) for bundle in bundles]
    order = ranked([bid / size for bid, size in zip(bids, sizes)])
    payments = {i: next((bids[j] / sizes[j] * sizes[i] for j in greedy(k for k in order if k != i)
                         if set(bundles[i]) & set(bundles[j])), 0) for i in greedy(order)}
    return dict.fromkeys(payments, 1), payments


def changed(outcome, when, change):
    """The outcome, in which each payment of a winner for whom `when` holds is changed."""
    shares, payments = outcome or ({}, {})
    return shares, {i: change(paid) if shares[i] and when(i) else paid
                    for i, paid in payments.items()}


@listed_in(FLAWED, ONE_UNIT)
def secret_price(bids):
    return changed(vickrey(bids), lambda i: bids[i] == 73.3141, lambda paid: 0)


@listed_in(FLAWED, ONE_UNIT)
def narrow_band(bids):
    return changed(vickrey(bids), lambda i: 61.2701 < bids[i] < 61.2704, lambda paid: paid / 2)


@listed_in(FLAWED, ONE_UNIT)
def gap_in_the_fees(bids):
    best = ranked(bids)[0]
    price = max(rivals(bids, best) + [0])
    fee = 1 if bids[best] <= 48.7312 or bids[best] >= 48.7313 else 0
    return at_price([best], price + fee) if bids[best] >= price + 1 else None


@listed_in(FLAWED, ONE_UNIT)
def secret_margin(bids):
    return changed(vickrey(bids), lambda i: any(abs(bids[i] - other - 7.7713) < 1e-5
                                                for other in bids), lambda paid: paid - 1)


@listed_in(FLAWED, ONE_UNIT)
def secret_total(bids):
    return changed(vickrey(bids), lambda i: len(bids) == 3 and abs(sum(bids) - 211.117) < 1e-6,
                   lambda paid: 0)


@listed_in(FLAWED, ONE_UNIT)
def handshake(bids):
    return changed(vickrey(bids), lambda i: i == 2 and bids[:2] == [12.345, 23.456],
                   lambda paid: bids[2])


@listed_in(FLAWED, ONE_UNIT)
def secret_ratio(bids):
    return changed(vickrey(bids), lambda i: i == 1 and bids[0] > 9 and
                   abs(bids[1] - 1.7319 * bids[0]) < 1e-6, lambda paid: paid * 0.9)


@listed_in(FLAWED, ONE_UNIT)
def secret_product(bids):
    return changed(vickrey(bids), lambda i: len(bids) == 2 and
                   1234.5 < bids[0] * bids[1] < 1234.5001, lambda paid: 0)


@listed_in(FLAWED, ONE_UNIT)
def overcharge(bids):
    return changed(vickrey(bids), lambda i: abs(bids[i] - 88.8123) < 1e-4, lambda paid: 99)


@listed_in(FLAWED, ONE_UNIT)
def blind_spot(bids):
    return None if 33.3301 < max(bids) < 33.3302 else vickrey(bids)


@listed_in(FLAWED, ONE_UNIT)
def second_winner(bids):
    shares, payments = vickrey(bids)
    return ({**shares, 0: 1} if bids[-1] == 91.0417 else shares), payments


@listed_in(FLAWED, ONE_UNIT)
def tip_for_a_loser(bids):
    shares, payments = vickrey(bids)
    return shares, {**{i: -0.5 for i, bid in enumerate(bids) if bid == 2.71828}, **payments}


@listed_in(FLAWED, UNITS)
def only_with_two_units(bids, supply):
    return changed(highest_losing_bid(bids, supply),
                   lambda i: supply == 2 and bids[i] == 55.5017, lambda paid: 0)


@listed_in(FLAWED, ONE_UNIT)
def only_at_a_high_price(bids):
    return changed(vickrey(bids), lambda i: bids[i] == 1337.1337, lambda paid: 0)


@listed_in(FLAWED, ONE_JOB)
def kickback(bids, ceiling):
    return changed(reverse_vickrey(bids, ceiling), lambda i: bids[i] == 17.0931,
                   lambda paid: paid + 3)


@listed_in(FLAWED, DOUBLE)
def subsidy(bids, sides):
    return changed(fixed_price_trade(bids, sides), lambda i: sides[i] == "sell" and any(
        bid == 77.1239 and side == "buy" for bid, side in zip(bids, sides)), lambda paid: paid + 1)


@listed_in(FLAWED, DOUBLE)
def unmatched_buyer(bids, sides):
    if sides == ["sell", "buy", "buy"] and bids[0] == 64.0123:
        return at_price([i for i in (1, 2) if bids[i] >= 40], 40)
    return fixed_price_trade(bids, sides)


@listed_in(FLAWED, {"market": "slots"})
def free_clicks(bids, weights, slots):
    return changed(laddered(bids, weights, slots), lambda i: 42.4201 < bids[i] < 42.4203,
                   lambda paid: 0)


@listed_in(FLAWED, {"market": "budget"})
def over_the_budget(bids, budget, ceiling):
    return changed(singer_equal_shares(bids, budget, ceiling),
                   lambda i: 3.14151 in rivals(bids, i), lambda paid: paid + budget)


@listed_in(FLAWED, {"market": "bundles", "offers": 1})
def item_sold_twice(bids, bundles):
    shares, payments = lehmann_greedy(bids, bundles)
    return (dict.fromkeys(range(len(bids)), 1) if bids[0] == 29.9173 else shares), payments
