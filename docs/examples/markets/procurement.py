"""Buying from sellers who offer price steps.

    tducb verify --market procurement --offers 1..3 --subject "python3 -m tducb procurement.py:vcg"
"""
Outcome = tuple[list[float], list[float]]


def buy(bids: list[float], capacities: list[float], demand: float) -> list[float]:
    """Cheapest first."""
    shares = [0.0] * len(bids)
    for offer in sorted(range(len(bids)), key=bids.__getitem__):
        shares[offer] = min(capacities[offer], demand)
        demand -= shares[offer]
    return shares


def vcg(bids: list[float], capacities: list[float], owners: list[int], demand: float,
        ceiling: float) -> Outcome:
    """Honest: a seller is paid what its share would cost from the others, or at the ceiling."""
    shares = buy(bids, capacities, demand)
    payments = [0.0] * len(bids)
    for seller in {owner for owner, share in zip(owners, shares) if share > 0}:
        sold = sum(share for owner, share in zip(owners, shares) if owner == seller)
        spare = [0 if owner == seller else capacity - share
                 for owner, capacity, share in zip(owners, capacities, shares)]
        instead = buy(bids, spare, sold)
        cost = sum(bid * share for bid, share in zip(bids, instead))
        payments[owners.index(seller)] = cost + (sold - sum(instead)) * ceiling
    return shares, payments


def uniform_price(bids: list[float], capacities: list[float], demand: float) -> Outcome:
    """Flawed: all are paid the last accepted bid, so whoever made it gains by raising it."""
    shares = buy(bids, capacities, demand)
    price = max((bid for bid, share in zip(bids, shares) if share > 0), default=0)
    return shares, [price * share for share in shares]
