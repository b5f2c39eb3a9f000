"""Hiring sellers of known worth, within a budget.

    tducb verify --market budget --subject "python3 -m tducb budget.py:proportional_share"
"""
Outcome = tuple[list[float], list[float]]


def hire(bids: list[float], weights: list[float], budget: float) -> tuple[list[int], list[int]]:
    """The hired and the rest. Each must ask no more than its weight's part of the budget."""
    ranked = sorted(range(len(bids)), key=lambda seller: bids[seller] / weights[seller])
    total = 0.0
    for count, seller in enumerate(ranked):
        total += weights[seller]
        if bids[seller] / weights[seller] > budget / total:
            return ranked[:count], ranked[count:]
    return ranked, []


def pay(hired: list[int], weights: list[float], rate: float) -> Outcome:
    shares = [1.0 if seller in hired else 0.0 for seller in range(len(weights))]
    return shares, [rate * weight * share for weight, share in zip(weights, shares)]


def proportional_share(bids: list[float], weights: list[float], budget: float) -> Outcome:
    """Honest: the hired share the budget, but at no better a rate than the next seller asks."""
    hired, rest = hire(bids, weights, budget)
    rates = [budget / sum(weights[seller] for seller in hired)] if hired else []
    return pay(hired, weights, min(rates + [bids[seller] / weights[seller] for seller in rest[:1]]))


def whole_budget(bids: list[float], weights: list[float], budget: float) -> Outcome:
    """Flawed: the hired share all the budget, so the next seller gains by undercutting one."""
    hired, _ = hire(bids, weights, budget)
    return pay(hired, weights, budget / sum(weights[seller] for seller in hired) if hired else 0)
