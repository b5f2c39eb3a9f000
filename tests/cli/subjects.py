"""Outside subjects for the tests: the example's TD-UCB, changed as the argument says."""
import json
import os
import random
import signal
import subprocess
import sys
import time
from fractions import Fraction

sys.dont_write_bytecode = True
sys.path.insert(0, os.path.join(os.path.dirname(__file__), "../../docs/examples"))
from subject import clear  # noqa: E402


def overpay(job, when, factor):
    reply = clear(job)
    for worker, bid in enumerate(job["bids"]):
        if when(bid):
            reply["payments"][worker] += factor * bid * reply["allocation"][worker]
    return reply


def last_first(job):
    reply = clear({**job, "bids": job["bids"][::-1], "capacities": job["capacities"][::-1]})
    return {key: values[::-1] for key, values in reply.items()}


def solve_again(job):
    """Clarke pivots as differences of totals, which is noisy in doubles."""
    def least(capacities):
        shares = clear({**job, "capacities": capacities})["allocation"]
        cost = sum(bid * share for bid, share in zip(job["bids"], shares))
        return shares, cost + (job["demand"] - sum(shares)) * job["ceiling"]
    held = job["capacities"]
    shares, cost = least(held)
    return {"allocation": shares, "payments": [
        least(held[:i] + [0] + held[i + 1:])[1] - cost + job["bids"][i] * share if share else 0
        for i, share in enumerate(shares)]}


def posted(job, price):
    shares, remaining = [], job["demand"]
    for bid, capacity in zip(job["bids"], job["capacities"]):
        shares.append(min(capacity, remaining) if bid <= price else 0)
        remaining -= shares[-1]
    return {"allocation": shares, "payments": [price * share for share in shares]}


def exact(job):
    return {key: [str(value) for value in values] for key, values in clear(job).items()}


def declines_shortfall(job):
    if sum(job["capacities"]) < job["demand"]:
        return {"error": "not enough supply"}
    return clear(job)


def narrow(job):
    numbers = job["bids"] + [job["demand"], job["ceiling"]]
    assert all(type(n) is int for n in numbers) and set(job["capacities"]) == {1}
    return clear(job)


def crash(job):
    if job["id"] > 30:
        raise ZeroDivisionError("the last words")
    return clear(job)


def hang(job):
    helper = subprocess.Popen(["sleep", "600"])
    with open("pids.part", "w") as file:
        print(os.getpid(), helper.pid, file=file)
    os.rename("pids.part", "pids")
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    time.sleep(600)


def flood(stream):
    while True:
        stream.write("x" * 65536)


def announce(job, mechanism):
    if job["id"] == 3000:
        open("busy", "w").close()
    return mechanism(job)


MECHANISMS = {
    "crowd": lambda job: overpay(job, lambda bid: len(job["bids"]) > 250, 0.1),
    "ties": lambda job: overpay(job, lambda bid: job["bids"].count(bid) > 1, 0.1),
    "band": lambda job: overpay(job, lambda bid: 37.21 < bid < 37.29, 0.1),
    "ratio": lambda job: overpay(job, lambda bid: bid > 1e6 * min(job["bids"]) > 0, 0.1),
    "millionth": lambda job: overpay(job, lambda bid: True, 1e-6),
    "last-first": last_first,
    "solve-again": solve_again,
    "posted": lambda job: posted(job, job["ceiling"] * 0.437),
    "exact": exact,
    "declines-shortfall": declines_shortfall,
    "declines-all": lambda job: {"error": "closed"},
    "narrow": narrow,
    "random": lambda job: posted(job, job["ceiling"] * random.random()),
    "crash": crash,
    "segfault": lambda job: os.kill(os.getpid(), signal.SIGSEGV),
    "hang": hang,
    "flood": lambda job: flood(sys.stdout),
    "flood-errors": lambda job: flood(sys.stderr),
    "logs": lambda job: print("clearing...") or clear(job),
    "no-flush": clear,
    "nan": lambda job: {**clear(job), "payments": [float("nan")] * len(job["bids"])},
    "short": lambda job: {"allocation": [], "payments": []},
    "wrong-id": lambda job: {**clear(job), "id": 0},
    "announce": lambda job: announce(job, clear),
    "announce-flawed": lambda job: announce(job, MECHANISMS["millionth"]),
}

mode = sys.argv[1]
number = Fraction if mode == "exact" else float
with open(sys.stdout.fileno(), "w", closefd=False) as replies:
    for line in sys.stdin:
        request = json.loads(line, parse_float=number)
        reply = {"id": request["id"], **MECHANISMS[mode](request)}
        sys.stdout.flush()
        print(json.dumps(reply), file=replies, flush=mode != "no-flush")
