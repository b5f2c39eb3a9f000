"""Learners that go wrong only when the crew, the bids or the demand change."""
import json
from pathlib import Path

import pytest
import rounds
from test_rounds import WORLDS, planted, verify

import tducb


class ByPlace(rounds.TdUcb):
    """Keeps what it learns by the place in the list, and not by the worker."""

    def __call__(self, job, workers, bids, demand, ceiling, observed):
        tasks = [{**task, "worker": self.last.index(task["worker"])} for task in observed]
        self.last = workers
        return super().__call__(job, list(range(len(workers))), bids, demand, ceiling, tasks)


class Forgetful(rounds.TdUcb):
    """Forgets a worker who sits out."""

    def __call__(self, job, workers, bids, demand, ceiling, observed):
        outcome = super().__call__(job, workers, bids, demand, ceiling, observed)
        for known in self.times, self.lives, self.passed:
            for worker in set(known) - set(workers):
                del known[worker]
        return outcome


IgnoresDemand = planted('(task["share"] / demand)', 'task["share"]')


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("mechanism", [ByPlace, Forgetful, IgnoresDemand])
def test_each_is_caught_and_its_witness_replays(mechanism, seed):
    report = verify(mechanism, "learner-agreement,ir", fail_fast=True, seed=seed, horizon=150)
    found = report.counterexamples["learner-agreement"]
    assert tducb.replay(found, mechanism).verdict == "violation"
    assert tducb.replay(found, rounds.TdUcb).verdict == "pass"


def test_a_stored_witness_with_a_changing_crew_opens_whole():
    stored = json.loads((Path(__file__).parent.parent / "formats/crew-2.json").read_text())
    again = tducb.replay(stored, Forgetful).counterexamples["learner-agreement"]
    assert again["truth"] == stored["truth"] and None in stored["truth"]["scripts"][0]["costs"]


def test_trusting_a_latecomer_with_a_whole_job_breaks_pessimism():
    class Trusting(rounds.TdUcb):
        def capacity(self, worker, job, demand):
            is_latecomer = job > 1 and worker not in self.times
            return demand if is_latecomer else super().capacity(worker, job, demand)

    options = {"horizon": 30, "mjct_min": 60, "mjct_max": 100, "deadline": 50}
    assert verify(Trusting, "pessimism", fail_fast=True, **options).verdict == "violation"
    assert verify(rounds.TdUcb, "pessimism", **options)


@pytest.mark.parametrize("law", ["learner-agreement", "pessimism"])
def test_the_evidence_counts_what_was_varied(law):
    report = verify(rounds.TdUcb, law, cases=WORLDS, horizon=150)
    assert report, report
    for kind in "a worker joins late", "a worker sits out", "bids change", "demand other than 1":
        assert 0 < report.json["kinds"][kind] <= WORLDS


def test_other_laws_keep_a_fixed_crew_and_a_given_demand_stands():
    seen = set()

    class Spy(rounds.TdUcb):
        def __call__(self, job, workers, bids, demand, ceiling, observed):
            seen.add((tuple(workers), demand))
            return super().__call__(job, workers, bids, demand, ceiling, observed)

    verify(Spy, "ir,limits,horizon-dsic", cases=2, horizon=20, workers=2)
    assert seen == {((0, 1), 1)}
    seen.clear()
    verify(Spy, "learner-agreement", cases=WORLDS, horizon=20, workers=2, demand=3)
    assert seen == {((0, 1), 3), ((0,), 3), ((1,), 3)}
