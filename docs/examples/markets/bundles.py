"""Selling sets of items. A bidder's offers are alternatives, unless --additive is given.

    tducb verify --market bundles --offers 1..3 --subject "python3 -m tducb bundles.py:vcg"
"""
Outcome = tuple[list[float], list[float]]


def best(bids: list[float], bundles: list[list[int]], owners: list[int],
         without: int = -1) -> tuple[float, tuple[int, ...]]:
    """The most welfare, and the offers that win. It goes bidder by bidder, over sets of items."""
    options: dict[frozenset[int], tuple[float, tuple[int, ...]]] = {frozenset(): (0, ())}
    for bidder in sorted(set(owners) - {without}):
        for taken, (welfare, won) in list(options.items()):
            for offer, owner in enumerate(owners):
                if owner == bidder and taken.isdisjoint(bundles[offer]):
                    after = taken.union(bundles[offer])
                    option = (welfare + bids[offer], won + (offer,))
                    options[after] = max(options.get(after, option), option)
    return max(options.values())


def vcg(bids: list[float], bundles: list[list[int]], owners: list[int]) -> Outcome:
    """Honest: a winner pays what the others lose by its being there. It is open to false names."""
    welfare, won = best(bids, bundles, owners)
    payments = [0.0] * len(bids)
    for offer in won:
        payments[offer] = best(bids, bundles, owners, owners[offer])[0] - (welfare - bids[offer])
    return [1 if offer in won else 0 for offer in range(len(bids))], payments


def greedy(bids: list[float], bundles: list[list[int]], owners: list[int]) -> Outcome:
    """Flawed: highest bid first, and a winner pays the best bid that it shuts out, even one that
    another winner shuts out too."""
    shares, payments = [0.0] * len(bids), [0.0] * len(bids)
    left = sorted(range(len(bids)), key=lambda offer: -bids[offer])
    while left:
        offer = left[0]
        rivals = [other for other, owner in enumerate(owners) if owner != owners[offer]
                  and bids[other] <= bids[offer] and set(bundles[other]) & set(bundles[offer])]
        shares[offer], payments[offer] = 1, max((bids[other] for other in rivals), default=0)
        left = [other for other in left if owners[other] != owners[offer] and other not in rivals]
    return shares, payments


def second_prices(bids: list[float], bundles: list[list[int]], floor: float) -> Outcome:
    """Honest under --additive: each item has a second-price auction of its own."""
    shares, payments = [0.0] * len(bids), [0.0] * len(bids)
    for item in {bundle[0] for bundle in bundles}:
        winner, *rivals = sorted((offer for offer in range(len(bids)) if bundles[offer] == [item]),
                                 key=lambda offer: -bids[offer])
        shares[winner], payments[winner] = 1, bids[rivals[0]] if rivals else floor
    return shares, payments


def first_prices(bids: list[float], bundles: list[list[int]], floor: float) -> Outcome:
    """Flawed under --additive: the winner of each item pays its own bid."""
    shares, _ = second_prices(bids, bundles, floor)
    return shares, [bid * share for bid, share in zip(bids, shares)]
