"""Selling identical units, one to each winner.

    tducb verify --market sale --quantities unit --subject "python3 -m tducb sale.py:second_price"
"""
Outcome = tuple[list[float], list[float]]


def second_price(bids: list[float], supply: int, floor: float) -> Outcome:
    """Honest: the highest bids win, and pay the highest bid that lost."""
    ranked = sorted(range(len(bids)), key=lambda buyer: -bids[buyer])
    price = bids[ranked[supply]] if supply < len(bids) else floor
    won = set(ranked[:supply])
    return ([1 if buyer in won else 0 for buyer in range(len(bids))],
            [price if buyer in won else 0 for buyer in range(len(bids))])


def first_price(bids: list[float], supply: int, floor: float) -> Outcome:
    """Flawed: each winner pays its own bid, so it gains by bidding less."""
    shares, _ = second_price(bids, supply, floor)
    return shares, [bid * share for bid, share in zip(bids, shares)]
