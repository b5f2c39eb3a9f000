"""Keywords as options, and options as keywords."""
import numpy as np
import pytest
import sale

import tducb
from tducb._options import arguments

WORDS = ["--quantities", "unit", "--bidders", "2..130", "--floor", "-5", "--in-expectation",
         "--absolute-tolerance=1e-6", "--column", "bid=Price", "--column", "job=Lot"]


def test_words_go_back_as_keywords():
    assert tducb.keywords(WORDS) == {
        "quantities": "unit", "bidders": "2..130", "floor": "-5", "in_expectation": True,
        "absolute_tolerance": "1e-6", "column": ["bid=Price", "job=Lot"]}
    assert tducb.keywords(arguments(tducb.keywords(WORDS))) == tducb.keywords(WORDS)
    with pytest.raises(ValueError, match="'whole' is no option"):
        tducb.keywords(["--quantities", "unit", "whole"])
    with pytest.raises(TypeError, match="list of words"):
        tducb.keywords("--quantities unit")


def test_switches_are_true_or_false():
    assert arguments({"fit": True, "verbose": np.True_, "strict": False, "seed": 0}) == [
        "--seed=0", "--fit", "--verbose"]


@pytest.mark.parametrize("options, cause", [
    ({"cases": True}, "--cases"), ({"bidders": range(0)}, "empty range"),
    ({"bidders": (1, 2, 3)}, "least, most"), ({"properties": []}, '--properties: "" is not'),
    ({"fail_fast": "maybe"}, "fail-fast")])
def test_a_bad_value_is_named(options, cause):
    with pytest.raises(ValueError, match=cause):
        tducb.verify(sale.second_price, market="sale", **options)


def test_every_name_that_the_module_exports_loads():
    assert all(callable(getattr(tducb, name)) and name in dir(tducb) for name in tducb.__all__)
    assert "audit" in tducb.__all__ and not hasattr(tducb, "missing")
