"""What a mechanism may return, and the reply that each becomes."""
import functools
import json
import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import tducb
from tducb._outcome import reply_fields

BIDS = [10, 30, 20]
SOLD = {"allocation": [0, 1, 0], "payments": [0, 20, 0]}


def reply(mechanism):
    return json.loads("{" + reply_fields(mechanism(BIDS), len(BIDS)) + "}")


def ranked(bids):
    """A second-price sale, with the winner in the first row."""
    frame = pd.DataFrame({"bid": bids}).sort_values("bid", ascending=False)
    frame["allocation"] = [1] + [0] * (len(bids) - 1)
    frame["payments"] = frame.allocation * frame.bid.shift(-1, fill_value=0)
    return frame


def columns(frame):
    return frame.allocation, frame.payments


@pytest.mark.parametrize("convert", [
    columns,
    lambda frame: frame,
    lambda frame: dict(frame.items()),
    lambda frame: (frame.allocation > 0, frame.payments.astype("Int64")),
    lambda frame: (frame.allocation, frame.payments.sort_index()),
    lambda frame: (frame.allocation, {1: 20}),
    lambda frame: (frame.allocation.sort_index(), [0, 20, 0]),
    lambda frame: columns(frame[frame.allocation > 0]),
    lambda frame: columns(frame.sort_index().reset_index(drop=True).iloc[::-1])])
def test_a_series_is_read_by_its_index(convert):
    assert reply(lambda bids: convert(ranked(bids))) == SOLD


def test_an_empty_series_is_no_sale():
    assert reply(lambda bids: columns(ranked(bids).iloc[:0]))["allocation"] == [0, 0, 0]


@pytest.mark.parametrize("convert, cause", [
    (lambda frame: columns(frame.set_axis(["b", "c", "a"])), "index has 'b'"),
    (lambda frame: columns(frame.set_axis([1, 2, 3])), "index has 3"),
    (lambda frame: columns(frame.set_axis([1.0, 2.0, 0.0])), "index has 1.0"),
    (lambda frame: columns(frame.set_index("bid")), "index has 30"),
    (lambda frame: columns(frame.set_index("bid", append=True)), "index has (1, 30)"),
    (lambda frame: columns(frame.set_axis([1, 1, 0])), "one bid twice"),
    (lambda frame: columns(frame.head(1).reset_index()), "1 rows for 3 bids"),
    (lambda frame: (frame.allocation, frame.payments.to_numpy()), "order is in doubt"),
    (lambda frame: (frame[["allocation"]], frame.payments), "one number for each"),
    (lambda frame: frame[["bid", "payments"]], "DataFrame with no `allocation`"),
    (lambda frame: (frame.allocation, frame.payments.head(1).reindex(range(3))), "returned nan")])
def test_a_series_that_could_be_misread_is_refused(convert, cause):
    with pytest.raises((TypeError, ValueError), match=re.escape(cause)):
        reply(lambda bids: convert(ranked(bids)))


def test_a_sorted_frame_is_not_accused():
    truth = {"supply": 1, "floor": 0, "ceiling": 100, "bids": [10, 30], "capacities": [1, 1]}
    case = {"version": 2, "market": "sale", "law": "dsic", "truth": truth, "liars": [0],
            "lie": {**truth, "bids": [0, 30]}}
    assert tducb.replay(case, lambda bids: columns(ranked(bids))).verdict == "pass"
    by_position = functools.cache(lambda *bids: [list(part) for part in columns(ranked(bids))])
    assert tducb.replay(case, lambda bids: by_position(*bids)).verdict == "violation"


def test_exact_numbers_stay_exact():
    found = reply(lambda bids: ([Fraction(1, 3), Decimal("1E-30"), "3/5"], [0.1, 10 ** 30, -0.0]))
    assert found == {"allocation": ["1/3", "1E-30", "3/5"], "payments": [0.1, 10 ** 30, 0]}


@pytest.mark.parametrize("payments, cause", [
    ([0, None, 0], "None, which is not a number"),
    ([0, "twenty", 0], "'twenty', which is not a number"),
    ([0, 1j, 0], "not a number"),
    ([0, float("inf"), 0], "returned inf"),
    (np.zeros((3, 1)), "[0.0], which is not a number"),
    ({0, 1, 2}, "one number for each"),
    ("020", "one number for each"),
    ({3: 20}, "no bid's place")])
def test_a_malformed_result_is_refused(payments, cause):
    with pytest.raises((TypeError, ValueError), match=re.escape(cause)):
        reply(lambda bids: ([0, 1, 0], payments))
