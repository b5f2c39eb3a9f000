"""Outside subjects for the tests: the example's TD-UCB, changed as the argument says."""
import functools
import json
import math
import os
import random
import signal
import struct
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
    import subprocess  # Not at the top, since some subjects are started hundreds of times.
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


def pay_as_bid(job):
    shares = clear(job)["allocation"]
    return {"allocation": shares, "payments": [b * x for b, x in zip(job["bids"], shares)]}


def declines_dear_shortfall(job):
    is_dear = sum(job["bids"]) / len(job["bids"]) > job["ceiling"] / 2
    return declines_shortfall(job) if is_dear else clear(job)


def jackpot(job, odds):
    """Hires all and pays the bid, and now and then so much that the mean pay is the ceiling."""
    prices = [bid + odds * (job["ceiling"] - bid) * (random.random() < 1 / odds)
              for bid in job["bids"]]
    shares = job["capacities"]
    return {"allocation": shares, "payments": [p * x for p, x in zip(prices, shares)]}


def lottery(job, draw):
    """Hires with the chance 1 - bid/ceiling, at Myerson's price."""
    shares = [capacity * (draw() < 1 - bid / job["ceiling"])
              for bid, capacity in zip(job["bids"], job["capacities"])]
    return {"allocation": shares,
            "payments": [x * (bid + job["ceiling"]) / 2 for bid, x in zip(job["bids"], shares)]}


def noisy(reply):
    return {**reply, "payments": [p * random.uniform(1, 1.02) for p in reply["payments"]]}


def coin_for_ties(job):
    order = random.sample(range(len(job["bids"])), len(job["bids"]))
    reply = clear({**job, **{key: [job[key][i] for i in order] for key in ("bids", "capacities")}})
    places = sorted(range(len(order)), key=order.__getitem__)
    return {key: [values[place] for place in places] for key, values in reply.items()}


def reserve(job):
    price = job["ceiling"] / 2
    return clear({**job, "ceiling": price, "capacities": [
        capacity * (bid <= price) for bid, capacity in zip(job["bids"], job["capacities"])]})


def rounding(job, to):
    return {key: [to(key, value) for value in values] for key, values in clear(job).items()}


def remembers(job, update):
    """Posts a price that comes from earlier requests."""
    reply = posted(job, job["ceiling"] * STATE.get("part", 0.5))
    STATE["part"] = update(STATE.get("part", 0.5), job["bids"][0] / job["ceiling"])
    return reply


def caches(job):
    """Takes a request for an old one if only its bids differ."""
    return STATE.setdefault((job["demand"], job["ceiling"], *job["capacities"]), clear(job))


def strict(job):
    assert list(job) == ["id", "demand", "floor", "ceiling", "bids", "capacities"]
    with open("asked", "a") as log:
        print(list(job.values())[1:], file=log)
    return clear(job)


STATE = {}
MECHANISMS = {
    "declines-dear-shortfall": declines_dear_shortfall,
    "idle": lambda job: posted(job, -1),
    "hires-all": lambda job: posted({**job, "demand": math.inf}, job["ceiling"]),
    "small-demand": lambda job: (pay_as_bid if job["demand"] < 0.005 else clear)(job),
    "small-ceiling": lambda job: (pay_as_bid if job["ceiling"] < 1 else clear)(job),
    "137-workers": lambda job: (pay_as_bid if len(job["bids"]) == 137 else clear)(job),
    "64-workers": lambda job: (pay_as_bid if len(job["bids"]) == 64 else clear)(job),
    "jackpot": lambda job: jackpot(job, 100),
    "lottery": lambda job: lottery(job, random.random),
    "seeded-lottery": lambda job: lottery(job, random.Random(job["seed"]).random),
    "noisy-pay-as-bid": lambda job: noisy(pay_as_bid(job)),
    "rare-cheat": lambda job: (pay_as_bid if random.random() < 0.05 else clear)(job),
    "coin-for-ties": coin_for_ties,
    "reserve": reserve,
    "float32": lambda job: rounding(job, lambda _, v: struct.unpack("f", struct.pack("f", v))[0]),
    "cents": lambda job: rounding(job, lambda key, v: round(v, 2) if key == "payments" else v),
    "remembers-last": lambda job: remembers(job, lambda part, bid: bid),
    "remembers-mean": lambda job: remembers(job, lambda part, bid: 0.99 * part + 0.01 * bid),
    "remembers-most": lambda job: remembers(job, max),
    "caches": caches,
    "strict": strict,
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

# A flaw of these is confirmed by thousands of equal requests, some large. They always answer alike.
STEADY = {"crowd", "ties", "band", "ratio", "millionth", "float32", "cents", "small-demand",
          "small-ceiling", "64-workers", "137-workers"}


@functools.lru_cache(maxsize=2)
def steady_fields(fields):
    """From the text of a request after its id, to that of the reply."""
    return json.dumps(MECHANISMS[mode](json.loads("{" + fields)))[1:]


mode = sys.argv[1]
random.seed(1)
number = Fraction if mode == "exact" else float
with open(sys.stdout.fileno(), "w", closefd=False) as replies:
    for line in sys.stdin:
        if mode in STEADY:
            opening, fields = line.split(",", 1)
            print(f"{opening},{steady_fields(fields)}", file=replies, flush=True)
            continue
        request = json.loads(line, parse_float=number)
        reply = {"id": request["id"], **MECHANISMS[mode](request)}
        sys.stdout.flush()
        print(json.dumps(reply), file=replies, flush=mode != "no-flush")
