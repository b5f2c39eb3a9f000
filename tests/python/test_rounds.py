"""Subjects that learn: the shipped TD-UCB, its separated variant, and planted mistakes."""
import inspect
import math

import pytest
import rounds

import tducb

WORLDS = 3  # One of each kind.


def planted(old, new, name="TdUcb"):
    """The example, with one mistake."""
    source, module = inspect.getsource(rounds), {}
    assert source.count(old) == 1
    exec(source.replace(old, new), module)
    return module[name]


class Ucb1SecondPrice:
    """Gives each job to the best cost for its estimated reward, at the price that would tie."""

    def __init__(self):
        self.tasks, self.rewards = {}, {}

    def __call__(self, job, workers, bids, demand, ceiling, observed):
        for task in observed:
            self.tasks[task["worker"]] = self.tasks.get(task["worker"], 0) + 1
            self.rewards[task["worker"]] = self.rewards.get(task["worker"], 0) + task["reward"]
        new = [place for place, worker in enumerate(workers) if worker not in self.tasks]
        if new:
            return {new[0]: demand}, {new[0]: demand * ceiling}
        bounds = [self.rewards[w] / self.tasks[w] + math.sqrt(2 * math.log(job) / self.tasks[w])
                  for w in workers]
        best, *rest = sorted(range(len(bids)), key=lambda place: bids[place] / bounds[place])
        price = min([ceiling] + [bids[other] / bounds[other] * bounds[best] for other in rest])
        return {best: demand}, {best: demand * price}


def verify(mechanism, laws, **options):
    return tducb.verify(mechanism, market="rounds", properties=laws, **options)


def test_td_ucb_agrees_with_the_reference_and_is_refuted_across_jobs():
    report = verify(rounds.TdUcb, "learner-agreement,pessimism,ir,limits", cases=WORLDS)
    assert report, report
    found = verify(rounds.TdUcb, "horizon-dsic", fail_fast=True).counterexamples["horizon-dsic"]
    assert found["truth"]["terms"]["radius_factor"] == 4
    assert len(found["truth"]["bids"]) == 2 and found["truth"]["jobs"] < 500
    assert tducb.replay(found, rounds.TdUcb).verdict == "violation"
    assert tducb.replay(found, rounds.Separated).verdict == "pass"


def test_the_separated_variant_passes():
    tducb.check(rounds.Separated, market="rounds", cases=WORLDS)
    tducb.check(rounds.Separated, market="rounds", properties="dsic", horizon=60, cases=WORLDS)


@pytest.mark.parametrize("old, new", [
    ("4 * math.log(max(job, 2))", "4 * math.log10(max(job, 2))"),
    ('task["duration"] / (task["share"] / demand)', 'task["duration"]'),
    ("-mttf * math.log1p(-terms[\"epsilon\"])", "-mttf * math.log10(1 - terms[\"epsilon\"])"),
    ("delta * self.passed.pop(worker, 0)", "delta * (self.passed.pop(worker, 0) + 1)")])
def test_a_mistaken_learner_departs_from_the_reference(old, new):
    report = verify(planted(old, new), "learner-agreement", fail_fast=True)
    explanation = report.counterexamples["learner-agreement"]["explanation"]
    assert "'s capacity is " in explanation and "robust-ucb gives" in explanation


def test_without_capacities_the_shares_are_compared():
    silent = "return shares, payments, capacities", "return shares, payments"
    assert verify(planted(*silent), "learner-agreement", horizon=150)
    wrong = planted("return shares, payments, capacities",
                    "return fill(order, [0.99 * c for c in capacities], demand), payments")
    assert "'s share is " in str(verify(wrong, "learner-agreement", horizon=150, fail_fast=True))


def test_optimistic_indices_break_pessimism():
    optimist = planted('self.times[worker].bounds(level, terms["radius_factor"])[1]',
                       'self.times[worker].bounds(level, terms["radius_factor"])[0]')
    found = verify(optimist, "pessimism", fail_fast=True).counterexamples["pessimism"]
    assert "fresh runs" in found["explanation"]
    assert tducb.replay(found, optimist).verdict == "violation"
    assert tducb.replay(found, rounds.TdUcb).verdict == "pass"


def test_a_rare_excess_within_the_error_probability_is_no_violation():
    class Careless(rounds.TdUcb):
        def __call__(self, seed, **request):
            self.is_careless = seed % 5 == 0
            fields = ("job", "workers", "bids", "demand", "ceiling", "observed")
            return super().__call__(*(request[field] for field in fields))

        def capacity(self, worker, job, demand):
            return demand if self.is_careless else super().capacity(worker, job, demand)

    options = {"horizon": 3, "cases": 30, "mjct_min": 60, "mjct_max": 100, "deadline": 50}
    assert verify(Careless, "pessimism", error_probability=0.25, **options)
    assert verify(Careless, "pessimism", error_probability=0.01, **options).verdict == "violation"


@pytest.mark.parametrize("mechanism", [
    planted("[*range(start, len(bids)), *range(start)]",
            "sorted(range(len(bids)), key=bids.__getitem__)", "Separated"), Ucb1SecondPrice])
def test_learning_that_a_bid_can_steer_is_refuted(mechanism):
    assert verify(mechanism, "horizon-dsic", fail_fast=True).verdict == "violation"


def test_ucb1_is_truthful_within_each_job():
    tducb.check(Ucb1SecondPrice, market="rounds", properties="dsic,ir,limits", horizon=100)


def test_a_new_name_gets_a_new_capacity():
    assert "names" in str(verify(rounds.Separated, "false-names", horizon=50, fail_fast=True))


def test_an_object_that_does_not_forget_at_job_1_never_passes():
    report = verify(Ucb1SecondPrice(), "horizon-dsic", horizon=40, cases=WORLDS)
    assert report.verdict != "pass", report


def test_a_run_is_sent_as_the_protocol_says():
    sent = []

    def spy(request):
        sent.append(request)
        return [0.5] + [0] * (len(request["bids"]) - 1), [50] + [0] * (len(request["bids"]) - 1)

    verify(spy, "ir", horizon=2, cases=1, deadline=7, late_probability=0.1)
    first, second = sent[:2]
    assert (first["job"], first["jobs"], first["observed"]) == (1, 2, [])
    assert (first["terms"]["deadline"], first["terms"]["late_probability"]) == (7, 0.1)
    assert second["job"] == 2 and not {"jobs", "terms", "capacities"} & set(second)
    (task,) = second["observed"]
    assert list(task) == ["worker", "share", "duration", "failed_at", "reward"]
    assert (task["worker"], task["share"]) == (0, 0.5)
