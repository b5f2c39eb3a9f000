"""Buyers and sellers of one unit each.

    tducb verify --market double --quantities unit --subject "python3 -m tducb double.py:mcafee"
"""
Outcome = tuple[list[float], list[float]]


def match(bids: list[float], sides: list[str]) -> tuple[list[int], list[int], int]:
    """The buyers and the sellers, keenest first, and how many pairs can gain from a trade."""
    buyers = sorted((i for i, side in enumerate(sides) if side == "buy"), key=lambda i: -bids[i])
    sellers = sorted((i for i, side in enumerate(sides) if side == "sell"), key=lambda i: bids[i])
    return buyers, sellers, sum(bids[b] >= bids[s] for b, s in zip(buyers, sellers))


def trade(count: int, buyers: list[int], pay: float, sellers: list[int], get: float) -> Outcome:
    prices = {**dict.fromkeys(buyers, pay), **dict.fromkeys(sellers, get)}
    return [1 if i in prices else 0 for i in range(count)], [prices.get(i, 0) for i in range(count)]


def mcafee(bids: list[float], sides: list[str]) -> Outcome:
    """Honest: the price comes from the first pair left out, or the last pair is given up."""
    buyers, sellers, pairs = match(bids, sides)
    if pairs == 0:
        return trade(len(bids), [], 0, [], 0)
    last_buy, last_sell = bids[buyers[pairs - 1]], bids[sellers[pairs - 1]]
    if pairs < min(len(buyers), len(sellers)):
        price = (bids[buyers[pairs]] + bids[sellers[pairs]]) / 2
        if last_sell <= price <= last_buy:
            return trade(len(bids), buyers[:pairs], price, sellers[:pairs], price)
    return trade(len(bids), buyers[:pairs - 1], last_buy, sellers[:pairs - 1], last_sell)


def midpoint(bids: list[float], sides: list[str]) -> Outcome:
    """Flawed: the price is halfway between the last pair that trades, who can each move it."""
    buyers, sellers, pairs = match(bids, sides)
    price = (bids[buyers[pairs - 1]] + bids[sellers[pairs - 1]]) / 2 if pairs else 0
    return trade(len(bids), buyers[:pairs], price, sellers[:pairs], price)
