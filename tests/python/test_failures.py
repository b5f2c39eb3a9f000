"""A mechanism that raises, or says that a request is not for it."""
import json

import pytest

import tducb
from tducb._subject import Responder


def reply(mechanism):
    return json.loads(Responder(mechanism).answer(b'{"id": 7, "bids": [1]}'))


def raising(error):
    def mechanism(bids):
        raise error

    return mechanism


class Unprintable(Exception):
    def __str__(self):
        raise TypeError


def test_a_skip_is_not_a_refusal():
    assert reply(raising(tducb.Skip("one bidder"))) == {"id": 7, "skip": "one bidder"}
    assert reply(lambda bids: {"skip": "one bidder"}) == {"id": 7, "skip": "one bidder"}
    assert reply(raising(tducb.Skip))["skip"] == "it is outside the domain"
    assert reply(raising(tducb.Decline("no sale"))) == {"id": 7, "error": "no sale"}


@pytest.mark.parametrize("error, last_line", [
    (KeyError("reserve"), "KeyError: 'reserve'"),
    (SystemExit(4), "SystemExit: 4"),
    (AssertionError(), "AssertionError"),
    (ValueError("two\nlines \udc80"), "ValueError: two lines ?"),
    (ValueError("x" * 10 ** 6), "ValueError: " + "x" * 600),
    (Unprintable(), "Unprintable")], ids=lambda value: type(value).__name__)
def test_a_failure_is_the_traceback_with_the_exception_last(error, last_line):
    first, place, source, last = reply(raising(error))["failed"].split("\n")
    assert first == "Traceback (most recent call last):" and last == last_line
    assert __file__ in place and place.endswith("in mechanism") and source == "    raise error"


def test_a_malformed_result_is_a_failure_too():
    assert reply(lambda bids: ([1], [None])) == {
        "id": 7, "failed": "TypeError: payments holds None, which is not a number"}


def test_a_cause_comes_first_and_a_deep_stack_is_cut():
    def endless(bids):
        return endless(bids)

    def wrapping(bids):
        try:
            endless(bids)
        except RecursionError as error:
            raise ValueError("too deep") from error

    text = reply(wrapping)["failed"]
    assert "\nRecursionError" in text and text.endswith("ValueError: too deep") and len(text) < 4000


def test_the_error_is_that_of_the_request_shown_among_thousands(scripted):
    @scripted
    def script(command):
        subject = command.start()
        replies = [subject.ask(bid) for bid in [*range(1000, 1500), 5, *range(2000, 3000)]]
        if command.option("--seed"):
            command.result["failure"] = {"request": '{"id": 1, "bids": [5]}'}
        return [len({reply["failed"] for reply in replies}), subject.stop()]

    report = tducb.verify(lambda bids: {}[bids[0]], seed=1)
    assert report.json["seen"] == [1501, 0] and report.error.args == (5,)
    assert tducb.verify(lambda bids: {}[bids[0]]).error.args == (2999,)
