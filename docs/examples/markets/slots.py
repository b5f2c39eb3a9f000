"""Advertising slots. An ad gets its slot's click rate times its own weight.

    tducb verify --market slots --subject "python3 -m tducb slots.py:vcg"
"""
Outcome = tuple[list[float], list[float]]


def place(bids: list[float], weights: list[float], slots: list[float]) -> list[int]:
    """The ads that get a slot, in order, and then the best one that does not."""
    return sorted(range(len(bids)), key=lambda ad: -bids[ad] * weights[ad])[:len(slots) + 1]


def vcg(bids: list[float], weights: list[float], slots: list[float]) -> Outcome:
    """Honest: an ad pays for the clicks that those below it lose by being one slot lower."""
    ranked, rates = place(bids, weights, slots), slots + [0]
    clicks, payments = [0.0] * len(bids), [0.0] * len(bids)
    for slot, ad in enumerate(ranked[:len(slots)]):
        clicks[ad] = slots[slot] * weights[ad]
        payments[ad] = sum((rates[lower - 1] - rates[lower]) * bids[other] * weights[other]
                           for lower, other in enumerate(ranked) if lower > slot)
    return clicks, payments


def gsp(bids: list[float], weights: list[float], slots: list[float]) -> Outcome:
    """Flawed: each click costs the least bid that keeps the slot, so a lower slot can pay more."""
    ranked = place(bids, weights, slots)
    clicks, payments = [0.0] * len(bids), [0.0] * len(bids)
    for slot, ad in enumerate(ranked[:len(slots)]):
        clicks[ad] = slots[slot] * weights[ad]
        payments[ad] = sum(slots[slot] * bids[other] * weights[other]
                           for other in ranked[slot + 1:slot + 2])
    return clicks, payments
