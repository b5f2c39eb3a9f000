#!/usr/bin/env python3
"""TD-UCB as an outside subject. Put your own mechanism in clear()."""
import json
import sys
from typing import Any


def clear(job: dict[str, Any]) -> dict[str, list[float]]:
    bids, capacities = job["bids"], job["capacities"]
    order = sorted(range(len(bids)), key=bids.__getitem__)

    shares: list[float] = [0] * len(bids)
    remaining = job["demand"]
    for worker in order:
        shares[worker] = min(capacities[worker], remaining)
        remaining -= shares[worker]

    # A share is paid what it would cost from the others' unused capacity.
    has_spare = [other for other in order if shares[other] < capacities[other]]
    payments = []
    for worker, unplaced in enumerate(shares):
        payment: float = 0
        for other in has_spare:
            if unplaced <= 0:
                break
            if other != worker:
                taken = min(capacities[other] - shares[other], unplaced)
                payment += taken * bids[other]
                unplaced -= taken
        payments.append(payment + unplaced * job["ceiling"])
    return {"allocation": shares, "payments": payments}


if __name__ == "__main__":
    for line in sys.stdin:
        request = json.loads(line)
        print(json.dumps({"id": request["id"], **clear(request)}), flush=True)
