"""The whole of TD-UCB, with Robust UCB. An object is made at job 1, and called for each job.

    tducb verify --market rounds --subject "python3 -m tducb rounds.py:Separated"
"""
import heapq
import math
from collections import defaultdict
from typing import Any

Outcome = tuple[list[float], list[float], list[float]]


class TruncatedMean:
    """Sample number s counts while its square is at most moment * s / level."""

    def __init__(self, moment: float) -> None:
        self.moment, self.samples, self.total = moment, 0, 0.0
        self.counted: list[tuple[float, float]] = []  # By the level at which each drops out.

    def add(self, sample: float) -> None:
        self.samples += 1
        if sample * sample > 0:
            heapq.heappush(self.counted, (self.moment * self.samples / sample ** 2, sample))
            self.total += sample

    def bounds(self, level: float, factor: float) -> tuple[float, float]:
        while self.counted and self.counted[0][0] < level:  # The level only ever grows.
            self.total -= heapq.heappop(self.counted)[1]
        if self.samples == 0:
            return -math.inf, math.inf
        radius = factor * math.sqrt(self.moment * level / self.samples)
        return self.total / self.samples - radius, self.total / self.samples + radius


class TdUcb:
    """Truthful in each job, and not across jobs: a bid decides who is learnt about."""

    def __init__(self, terms: dict[str, float]) -> None:
        self.terms = terms
        self.times: dict[int, TruncatedMean] = defaultdict(
            lambda: TruncatedMean(terms["mjct_max"] ** 2 * math.exp(terms["sigma"] ** 2)))
        self.lives: dict[int, TruncatedMean] = defaultdict(
            lambda: TruncatedMean(2 * terms["mttf_max"] ** 2))
        self.passed: dict[int, int] = defaultdict(int)  # Trials since the last failure.

    def learn(self, task: dict[str, Any], demand: float) -> None:
        worker, delta = task["worker"], self.terms["delta"]
        self.times[worker].add(task["duration"] / (task["share"] / demand))
        if task["duration"] < delta:
            return
        if task["failed_at"] is not None and task["failed_at"] <= delta:
            self.lives[worker].add(delta * self.passed.pop(worker, 0))
        else:
            self.passed[worker] += 1

    def capacity(self, worker: int, job: int, demand: float) -> float:
        terms, level = self.terms, 4 * math.log(max(job, 2))
        mjct = self.times[worker].bounds(level, terms["radius_factor"])[1]
        mttf = self.lives[worker].bounds(level, terms["radius_factor"])[0]
        mjct = min(max(mjct, terms["mjct_min"]), terms["mjct_max"])
        mttf = min(max(mttf, terms["mttf_min"]), terms["mttf_max"])
        return demand * min(terms["deadline"], -mttf * math.log1p(-terms["epsilon"])) / mjct

    def __call__(self, job: int, workers: list[int], bids: list[float], demand: float,
                 ceiling: float, observed: list[dict[str, Any]]) -> Outcome:
        for task in observed:
            self.learn(task, demand)
        capacities = [self.capacity(worker, job, demand) for worker in workers]
        order = sorted(range(len(bids)), key=bids.__getitem__)
        shares = fill(order, capacities, demand)
        spare = [capacity - share for capacity, share in zip(capacities, shares)]
        payments = []
        for place, share in enumerate(shares):
            instead = fill([other for other in order if other != place], spare, share)
            cost = sum(bid * part for bid, part in zip(bids, instead))
            payments.append(cost + (share - sum(instead)) * ceiling)
        return shares, payments, capacities


class Separated(TdUcb):
    """Truthful across jobs too: it learns only from jobs whose shares ignore the bids."""

    def __call__(self, job: int, workers: list[int], bids: list[float], demand: float,
                 ceiling: float, observed: list[dict[str, Any]]) -> Outcome:
        lessons = observed if explorations(job - 1) > explorations(max(job - 2, 0)) else []
        outcome = super().__call__(job, workers, bids, demand, ceiling, lessons)
        if explorations(job) == explorations(job - 1):
            return outcome
        start = (explorations(job) - 1) % len(bids)
        shares = fill([*range(start, len(bids)), *range(start)], outcome[2], demand)
        return shares, [ceiling * share for share in shares], outcome[2]


def fill(order: list[int], capacities: list[float], demand: float) -> list[float]:
    shares = [0.0] * len(capacities)
    for place in order:
        shares[place] = min(capacities[place], demand)
        demand -= shares[place]
    return shares


def explorations(jobs: int) -> int:
    """How many of the first jobs explore."""
    return min(jobs, math.ceil(2 * float(jobs ** (2 / 3))))
