"""What a mechanism is called with."""
import functools
import json

import sale

from tducb._subject import Responder


def blind(bids, supply=1):
    return sale.second_price(bids, 1, 0)


class Blind:
    def __init__(self, supply, rate=1):
        self.price = supply * rate

    def __call__(self, bids):
        return [1], [self.price]


def payments(mechanism, *requests):
    answer = Responder(mechanism).answer
    return [json.loads(answer(json.dumps({"id": 7, "bids": [1], **request}).encode()))["payments"]
            for request in requests]


def test_an_object_never_answers_on_the_terms_of_an_earlier_auction():
    assert payments(Blind, {"supply": 1}, {"supply": 2}) == [[1], [2]]
    assert payments(functools.partial(Blind, rate=10), {"supply": 1}, {"supply": 2}) == [[10], [20]]


def test_an_object_lasts_while_its_terms_do_or_for_a_run():
    class Counts(Blind):
        def __call__(self, bids):
            self.price += 1
            return [1], [self.price]

    assert payments(Counts, {"supply": 1}, {"supply": 1, "bids": [2]}) == [[2], [3]]
    jobs = [{"job": job, "supply": 10 * job} for job in (1, 2, 1)]
    assert payments(Counts, *jobs) == [[11], [12], [11]]


def test_a_field_that_comes_and_goes_falls_back_on_its_default():
    requests = [{"supply": 5}, {}, {"supply": 6}]
    assert payments(lambda bids, supply=2: ([1], [supply]), *requests) == [[5], [2], [6]]
    assert payments(lambda request=None: ([1], [request["supply"]]), {"supply": 5}) == [[5]]


def test_a_decorator_may_take_only_keywords():
    decorated = functools.wraps(blind)(lambda **fields: ([1], [fields["supply"]]))
    assert payments(decorated, {"supply": 5}) == [[5]]
