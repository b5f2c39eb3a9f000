"""Each example of the manual gets a verdict on each law that applies to it, on several seeds."""
import os

import budget
import bundles
import double
import procurement
import pytest
import rounds
import sale
import slots

import tducb

SEEDS = (1,) if os.environ.get("TDUCB_SANITIZED") else (1, 2, 3)
UNIT = {"quantities": "unit"}
STEPS = {"offers": (1, 3)}
EXAMPLES = [
    (market, mechanism, options) for market, mechanisms, options in [
        ("sale", (sale.second_price, sale.first_price), UNIT),
        ("procurement", (procurement.vcg, procurement.uniform_price), STEPS),
        ("double", (double.mcafee, double.midpoint), UNIT),
        ("budget", (budget.proportional_share, budget.whole_budget), {}),
        ("slots", (slots.vcg, slots.gsp), {}),
        ("bundles", (bundles.vcg, bundles.greedy), STEPS),
        ("bundles", (bundles.second_prices, bundles.first_prices), {"additive": True}),
        ("rounds", (rounds.TdUcb, rounds.Separated), {"horizon": 10, "cases": 1}),
    ] for mechanism in mechanisms]


@pytest.mark.parametrize("market, mechanism, options", EXAMPLES)
def test_every_law_ends_in_a_verdict(steady, market, mechanism, options):
    options = {"market": market, "bidders": (1, 4), "cases": 5, **options}
    usual = tducb.verify(mechanism, **{**options, "cases": 0}).json
    laws = [law["name"] for law in usual["properties"]] + usual["unchecked"]
    laws = [law for law in laws if law not in ("agreement", "same-outcome")]
    for seed in SEEDS:
        report = tducb.verify(mechanism, properties=laws, seed=seed, **options)
        assert sorted(report.verdicts) == sorted(laws), report
        for law, found in report.counterexamples.items():
            assert found["truth"]["bids"], law
