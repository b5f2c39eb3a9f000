"""Auctions as people write them: right on their own ground, and careless or forgetful beyond it.

`python3 auctions.py NAME` serves one with a plain loop, which an exception ends.
"""
import inspect
import json
import sys
import time


def ranked(bids):
    return sorted(range(len(bids)), key=lambda i: -bids[i])


def outcome(bids, won):
    """`won` has the share and the payment of each winner."""
    return [[won.get(i, (0, 0))[part] for i in range(len(bids))] for part in (0, 1)]


def one_item(bids):
    order = ranked(bids)
    return outcome(bids, {order[0]: (1, bids[order[1]] if len(bids) > 1 else 0)})


def needs_two(bids):
    order = ranked(bids)
    return outcome(bids, {order[0]: (1, bids[order[1]])})


def skips_lone(bids):
    return {"skip": "it takes two"} if len(bids) < 2 else one_item(bids)


def hangs_in_a_crowd(bids):
    if len(bids) > 12:
        time.sleep(600)
    return one_item(bids)


def slot_prices(scores, slots):
    """What VCG charges for each slot, given the scores from the highest down."""
    rates, below = [*slots, 0], [*scores[1:], *[0] * len(slots)]
    return [sum((rates[j] - rates[j + 1]) * below[j] for j in range(k, len(slots)))
            for k in range(len(slots))]


def shared_list(bids, weights, slots, seen=[]):
    seen += [(bid * weight, i) for i, (bid, weight) in enumerate(zip(bids, weights))]
    seen.sort(reverse=True)
    prices = slot_prices([score for score, _ in seen[:len(slots) + 1]], slots)
    return outcome(bids, {i: (rate * weights[i], price)
                          for (_, i), rate, price in zip(seen, slots, prices) if i < len(bids)})


if __name__ == "__main__":
    auction = globals()[sys.argv[1]]
    names = list(inspect.signature(auction).parameters)
    for line in sys.stdin:
        request = json.loads(line)
        reply = auction(**{name: request[name] for name in names if name in request})
        if not isinstance(reply, dict):
            reply = dict(zip(("allocation", "payments"), reply))
        print(json.dumps({"id": request["id"], **reply}), flush=True)
