"""verify(..., prove=N): what it proves, what it refutes, and what it must never prove."""
import builtins
import collections
import dataclasses
import enum
import functools
import heapq
import itertools
import json
import logging
import marshal
import math
import operator
import os
import random
import shlex
import shutil
import subprocess
import sys
import threading
import types
import typing
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas
import pytest

import tducb
from proof_corpus import FLAWED, HONEST, at_price, changed, myerson_with_a_reserve, vickrey

pytestmark = pytest.mark.usefixtures("steady")

ROOT = Path(__file__).parents[2]
SALE = {"market": "sale", "supply": 1, "ceiling": 100, "bidders": (1, 3)}
SECRET = 73.3141


def prove(function, options=SALE, **more):
    return tducb.verify(function, **{"cases": 6, "bidders": (1, 3), "prove": 3, **options, **more})


def python(place):
    return f"{shlex.quote(sys.executable)} -m tducb {shlex.quote(str(ROOT / place))}"


def command(*words, **options):
    return subprocess.run([shutil.which("tducb"), *words], capture_output=True, text=True,
                          **options)


SECOND_PRICE = ["verify", "--market=sale", "--quantities=unit", "--cases=6", "--subject",
                python("docs/examples/markets/sale.py:second_price")]


@pytest.mark.parametrize("name", HONEST)
def test_an_honest_auction_is_proved(name):
    report = prove(*HONEST[name], cases=0)
    assert (report.proof["status"], report.proof["bidders"]) == ("proved", 3), report


@pytest.mark.parametrize("name", FLAWED)
def test_a_narrow_fault_is_refuted_by_the_solver_and_replays(name):
    function, options = FLAWED[name]
    report = prove(function, options, cases=0)
    assert (report.proof["status"], report.verdict) == ("refuted", "violation"), report
    assert "found by the proof" in report.text
    (counterexample,) = report.counterexamples.values()
    assert tducb.replay(counterexample, function).verdict == "violation"


def test_the_result_says_what_was_shown():
    proof = prove(HONEST["highest_losing_bid"][0], {"market": "sale", "ceiling": 50}).proof
    assert [(len(terms["capacities"]), terms["supply"]) for terms in proof["terms"]] == [
        (bidders, supply) for bidders in (1, 2, 3) for supply in range(1, bidders + 2)]
    assert proof["summary"].startswith(
        "Proved: dsic, ir and limits hold with 1 to 3 bidders, for all real prices from 0 to 50, "
        "in 9 listed settings of the other terms, in exact arithmetic with a tolerance of 1e-9 "
        "of the ceiling times the quantity")
    assert "Larger auctions, other terms and any other laws were only searched" in proof["summary"]


def test_each_split_of_sides_is_listed():
    proof = prove(*HONEST["trade_reduction"], bidders=3, ceiling=100).proof
    assert len({tuple(terms["sides"]) for terms in proof["terms"]}) == 8


def back_door(is_open):
    return lambda bids: changed(vickrey(bids), lambda i: is_open(bids[i]), lambda paid: 0)


def swallowing(price):
    try:
        return float(price) == SECRET
    except BaseException:
        return False


def swallowing_a_type_error(price):
    try:
        return Decimal(price) == Decimal(SECRET)
    except TypeError:
        return False


def in_a_thread(price):
    found = []
    thread = threading.Thread(target=lambda: found.append(price == SECRET))
    thread.start()
    thread.join()
    return found[0]


def counting(price, calls=[]):
    calls.append(0)
    return len(calls) > 10**9


CALLS = 0


def counting_globally(price):
    global CALLS
    CALLS += 1
    return CALLS > 10**9


def refused_by_compiled_code(price):
    try:
        return marshal.dumps(price) == marshal.dumps(SECRET)
    except ValueError:
        return False


@functools.singledispatch
def by_type(price):
    return False


by_type.register(int, lambda price: price == 73)


def importing(price):
    import time
    return time.time() < 0


@functools.cache
def remembered(price):
    return False


KIND = type
TURNS = itertools.cycle([0, 1])
HOLDER = types.SimpleNamespace(
    seen=[], table={"draw": functools.partial(random.Random().randrange, 0)})


class Ledger(collections.UserDict):
    def count(self):
        self["sales"] = self.get("sales", 0) + 1


class Tickets(itertools.count):
    pass


class Fee(float):
    def __radd__(self, price):
        return -1 if price == SECRET else price


class Price(Fraction):
    pass


LEDGER, TICKETS, STAMP = Ledger(), Tickets(), pandas.Timestamp(0)
OFFERS_LEFT = 3


def opening_offer(price):
    """The search uses it up."""
    global OFFERS_LEFT
    if OFFERS_LEFT:
        OFFERS_LEFT -= 1
        return price == SECRET
    return False


class CountingByAnotherName:
    def __init__(self):
        self.calls = 0

    def sell(self, bids):
        self.calls += 1
        return back_door(lambda price: self.calls > 10**9)(bids)

    __call__ = sell


class Counting:
    calls = 0

    def __call__(self, bids):
        self.calls += 1
        return back_door(lambda price: self.calls > 10**9)(bids)


@pytest.mark.parametrize("function, cause", [
    (back_door(lambda price: float(price) == SECRET), "converts a price to a float"),
    (back_door(lambda price: math.isclose(price, SECRET)), "converts a price to a float"),
    (back_door(lambda price: np.array([price], dtype=float)[0] == SECRET), "to a float"),
    (back_door(lambda price: print(price)), "into text"),
    (back_door(lambda price: f"{price:.4f}" == "73.3141"), "into text"),
    (back_door(lambda price: price in {SECRET}), "hashes"),
    (back_door(lambda price: round(price, 4) == SECRET), "rounds"),
    (back_door(lambda price: price % 100 == SECRET), "rounds"),
    (back_door(lambda price: price ** 0.5 == SECRET ** 0.5), "takes a root"),
    (back_door(lambda price: (price + 0.0).hex() == SECRET.hex()), "asks a price for hex"),
    (back_door(lambda price: price == Decimal(SECRET)), "with a Decimal"),
    (back_door(swallowing), "converts a price to a float"),
    (back_door(swallowing_a_type_error), "met a TypeError"),
    (back_door(lambda price: type(price) is float and price == SECRET), "uses type"),
    (back_door(lambda price: isinstance(price + 0, int) and price == 73), "is an int, a float"),
    (back_door(lambda price: price.__class__ is int and price == 73), "asks for the type"),
    (back_door(lambda price: getattr(price, "denominator", 0) == 1), "for denominator"),
    (back_door(lambda price: isinstance(np.array([price])[0], np.integer)), "is an int, a"),
    (back_door(lambda price: np.nan_to_num(np.array([price, math.nan]))[1] == 0), "nan_to_num"),
    (back_door(lambda price, turns=iter(range(10**9)): next(turns) > 10**8), "range_iterator"),
    (back_door(in_a_thread), "the module threading"),
    (back_door(refused_by_compiled_code), "the module marshal"),
    (back_door(lambda price: json.dumps(price, default=lambda _: 0) == "73.3141"), "module json"),
    (back_door(by_type), "by_type"),
    (back_door(lambda price: np.zeros_like([price]).dtype != object and price == 73), "dtype"),
    (back_door(lambda price: np.array([price]).view(np.int64)[0] == 73), "view"),
    (back_door(lambda price: SECRET.__eq__(price) is True), "__eq__"),
    (back_door(lambda price: hasattr(price, "__index__") and price == 73), "__index__"),
    (back_door(lambda price: next(TURNS) > 1), "cycle"),
    (back_door(lambda price: any(map(HOLDER.table["draw"], [1]))), "Random"),
    (back_door(lambda price: getattr(HOLDER, "tab" + "le".lower()) is None), "Random"),
    (back_door(lambda price: KIND(price) is float and price == SECRET), "uses type"),
    (back_door(lambda price: setattr(HOLDER, "last", [])), "keeps state"),
    (back_door(lambda price: operator.attrgetter("table")(HOLDER) is None), "Random"),
    (back_door(importing), "the module time"),
    (back_door(remembered), "remembered"),
    (back_door(lambda price: HOLDER.seen.append(0)), "keeps state from one call to the next"),
    (back_door(counting), "keeps state"),
    (back_door(counting_globally), "keeps state from one call to the next, in CALLS"),
    (back_door(lambda price: LEDGER.count()), "keeps state"),
    (back_door(lambda price: next(TICKETS) > 10**9), "Tickets"),
    (back_door(lambda price: STAMP.now().year > 9000), "Timestamp"),
    (back_door(lambda price: price + Fee() < 0), "its own operators"),
    (back_door(lambda price: Price(price) < 0), "converts a price to a Price"),
    (back_door(lambda price: not ~(np.max([price]) >= 0) and price == SECRET), "another branch"),
    (back_door(lambda price: not ~(np.max([price / 3]) >= 0) and price == 73), "another branch"),
    (back_door(lambda price: getattr(price, "__class__") is int and price == 73), "another branch"),
    (lambda bids, id: back_door(lambda price: id == 123456789)(bids), "the request's id"),
    (CountingByAnotherName, "keeps state"),
    (Counting, "keeps state"),
    (Counting(), "keeps state"),
    (back_door(lambda price: random.random() < 1e-12), "the module random"),
    (back_door(lambda price: np.random.default_rng().random() < 1e-12), "numpy.random"),
    (back_door(lambda price: os.urandom(8) == bytes(8)), "the module os"),
    (lambda bids, seed: back_door(lambda price: seed == 123456789)(bids), "from the seed"),
])
def test_what_cannot_be_followed_is_not_proved(function, cause):
    report = prove(function, cases=0)
    assert (report.proof["status"], report.verdict) == ("undecided", "inconclusive")
    assert cause in report.proof["cause"]
    assert "of test_proving.py" in report.proof["cause"] or "state" in cause


def test_state_that_the_search_used_up_is_seen():
    assert "in OFFERS_LEFT" in prove(back_door(opening_offer)).proof["cause"]
    assert OFFERS_LEFT == 0


def test_a_trace_is_held_to_the_plain_answer_at_whole_prices_too():
    def stores_in_integers(bids):
        prices = np.array(bids)
        best = int(prices.argmax())
        prices[best] = 4.44  # With whole bids this is an array of integers, and holds 4.
        return at_price([best], prices.max()) if bids[best] >= 4.44 else None
    report = prove(stores_in_integers, cases=0)
    assert "does not do on plain numbers what it did on symbols" in report.proof["cause"]


def test_undecided_gives_the_sizes_that_were_proved_and_the_line():
    def prints_a_crowd(bids):
        if len(bids) > 2:
            print(bids)
        return vickrey(bids)
    report = prove(prints_a_crowd)
    assert (report.verdict, report.proof["bidders"]) == ("inconclusive", 2)
    assert "`print(bids)`. It was proved that dsic, ir and limits hold with 1 or 2 bidders" in (
        report.proof["summary"])


def in_fractions(bids):
    exact = [Fraction(bid) for bid in bids]
    assert all(isinstance(bid, (int, float)) and Fraction(-1, 3) < bid for bid in bids)
    return vickrey(exact)


def in_an_array(bids):
    prices = np.array([*bids, 0], dtype=object) * np.float64(2)
    best = int(np.argmax(prices))
    return at_price([best], np.delete(prices, best).max() / 2)


class Side(enum.Enum):
    BUY = 1


@dataclasses.dataclass(order=True, frozen=True)
class Offer:
    price: float
    place: int = dataclasses.field(compare=False)
    side: Side = Side.BUY
    notes: list = dataclasses.field(default_factory=list)


class Award(typing.NamedTuple):
    allocation: dict
    payments: dict


LOG = logging.getLogger(__name__)


class Auctioneer:
    def __init__(self):
        self.reserves = collections.defaultdict(int, house=5)
        self.unused = random.Random()

    @staticmethod
    def top_two(offers):
        from heapq import nlargest
        return nlargest(2, offers)

    def sell(self, bids, shuffles=False):
        offers = [Offer(bid, place) for place, bid in enumerate(bids)]
        if shuffles:
            random.shuffle(offers)
        best, second = self.top_two([*offers, Offer(self.reserves["house"], -1)])
        LOG.debug("sold to %s at %s", best.place, second.price)
        return Award(*at_price([best.place] * (best.place >= 0 and best.side is Side.BUY),
                               second.price))


def by_attribute(bids):
    offers = [types.SimpleNamespace(price=bid, place=place) for place, bid in enumerate(bids)]
    best = max(offers, key=operator.attrgetter("price"))
    return at_price([best.place], heapq.nlargest(2, [*bids, 0])[1])


def exact_for_floats(bids):
    return vickrey([Fraction(bid) if isinstance(bid, float) else bid for bid in bids])


def among_like_names(bids):
    order = []
    order.insert(0, int(np.argmax(bids)))
    LOG.info("%s of %s", getattr(order, "size", 1), math.log(2))
    return vickrey(bids)


def where_floats_round(bids):
    """At some of the solver's prices, a plain call goes the other way."""
    return vickrey([bid if bid / 49 * 49 < 1 or bid < Fraction(53, 10) else +bid for bid in bids])


class MadeFromTheBids:
    def __init__(self, bids):
        self.bids = bids

    def __call__(self):
        return vickrey(self.bids)


@pytest.mark.parametrize("function", [
    in_fractions, in_an_array, Auctioneer().sell, by_attribute, exact_for_floats, among_like_names,
    where_floats_round, MadeFromTheBids])
def test_everyday_python_is_followed(function):
    before = builtins.isinstance, Fraction.__new__, sys.gettrace()
    assert prove(function).proof["status"] == "proved"
    assert before == (builtins.isinstance, Fraction.__new__, sys.gettrace())


@pytest.mark.parametrize("is_open", [
    lambda price: isinstance(price, float) and price == SECRET,
    lambda price: not isinstance(price, float) and price == 73,
    lambda price: isinstance(price, int) and price == 73])
def test_a_back_door_behind_isinstance_is_found(is_open):
    assert prove(back_door(is_open), cases=0).proof["status"] == "refuted"


def test_a_price_that_doubles_cannot_hold_is_no_accusation():
    report = prove(back_door(lambda price: 3 * price == 100), cases=0)
    assert (report.proof["status"], report.counterexamples) == ("undecided", {})


@pytest.mark.parametrize("error, verdict", [(tducb.Skip, "pass"), (ValueError, "inconclusive")])
def test_prices_that_get_no_answer_are_outside_the_proof(error, verdict):
    def fussy(bids):
        if SECRET in bids:
            raise error("not that")
        return vickrey(bids)
    report = prove(fussy)
    assert (report.proof["status"], report.verdict) == ("proved", verdict)
    assert SECRET in json.loads(report.proof["outside"]["request"])["bids"]
    assert "except where the subject fails or skips" in report.proof["summary"]


def test_a_size_with_no_answer_is_not_proved():
    def small(bids):
        if len(bids) > 2:
            raise tducb.Skip
        return vickrey(bids)
    proof = prove(small).proof
    assert (proof["status"], proof["bidders"]) == ("undecided", 2)


def test_against_tells_two_reserves_apart():
    laws = {"properties": "agreement,same-outcome", "cases": 0}
    same = prove(myerson_with_a_reserve, against=myerson_with_a_reserve, **laws)
    assert (same.proof["status"], same.proof["laws"]) == ("proved", ["agreement", "same-outcome"])
    other = prove(myerson_with_a_reserve, against=lambda bids: myerson_with_a_reserve(bids, 4.444),
                  **laws)
    assert list(other.counterexamples) == ["agreement"]


def test_programs_that_never_both_answer_are_not_proved_alike():
    def only(is_high):
        def function(bids):
            if len(bids) == 2 and (max(bids) > 90) != is_high:
                raise tducb.Skip
            return vickrey(bids)
        return function
    proof = prove(only(True), against=only(False), properties="agreement", prove=2).proof
    assert (proof["status"], proof["sizes"]) == ("undecided", [1])


def test_the_other_program_is_named_where_it_is_the_cause():
    proof = prove(vickrey, against=back_door(print), properties="agreement", cases=0).proof
    assert proof["cause"].startswith("with the other program")


def test_a_wide_range_of_supplies_keeps_the_small_ones():
    proof = prove(HONEST["highest_losing_bid"][0], supply=(1, 50), bidders=2, prove=2).proof
    assert [terms["supply"] for terms in proof["terms"]] == [1, 2, 3, 50]


def test_a_tolerance_is_stated_as_a_part_of_a_deep_floor():
    proof = prove(lambda bids: None, floor=-1000, ceiling=1, cases=0).proof
    assert "1e-9 of the price farthest from 0" in proof["summary"]


def test_only_same_outcome_sees_a_tie():
    def last_wins(bids):
        best = max(reversed(range(len(bids))), key=bids.__getitem__)
        return at_price([best], max(bids[:best] + bids[best + 1:], default=0))
    report = prove(vickrey, against=last_wins, properties="agreement,same-outcome", cases=0)
    assert list(report.counterexamples) == ["same-outcome"]


@pytest.mark.parametrize("words, status", [
    (["--subject", python("docs/examples/markets/procurement.py:vcg")], "proved"),
    (["--subject", python("docs/examples/markets/procurement.py:uniform_price"),
      "--properties=agreement"], "refuted"),
    (["--against", python("docs/examples/markets/procurement.py:vcg")], "proved"),
    (["--mechanism=td-ucb-as-printed"], "refuted"),
    (["--engine=fast"], "undecided"),
    (["--subject", f"{shlex.quote(sys.executable)} {ROOT}/docs/examples/subject.py"], "undecided"),
])
def test_in_td_ucbs_own_market(words, status):
    result = json.loads(command("verify", "--prove=3", "--cases=0", "--format=json", *words).stdout)
    assert result["proof"]["status"] == status, result["proof"]


def test_each_given_auction_keeps_its_own_data():
    def with_reserve(bids, reserve):
        return back_door(lambda price: reserve == 7 and price == SECRET)(bids)
    auctions = [{"supply": 1, "ceiling": 100, "bids": [1] * size, "capacities": [1] * size,
                 "reserve": reserve} for size, reserve in [(2, 5), (3, 7)]]
    options = {"market": "sale", "auctions": auctions, "cases": 0, "bidders": None}
    proof = prove(with_reserve, options, prove=2).proof
    assert [terms["reserve"] for terms in proof["terms"]] == [5]
    assert "1 of the 2 given auctions" in proof["summary"]
    assert prove(with_reserve, options).proof["status"] == "refuted"


def test_a_fitted_proof_says_so():
    proof = tducb.verify(vickrey, market="sale", fit=True, cases=6, bidders=(1, 3), prove=2).proof
    assert proof["status"] == "proved" and "as fitted with --" in proof["summary"]


def test_whole_prices_and_a_tolerance_are_stated():
    off = back_door(lambda price: price == SECRET)
    assert "all whole prices" in prove(off, prices="whole").proof["summary"]
    cheaper = FLAWED["tip_for_a_loser"][0]
    assert "0.25 in each payment" in prove(cheaper, payment_tolerance=0.25).proof["summary"]
    assert prove(cheaper, payment_tolerance=0.24, cases=0).proof["status"] == "refuted"


@pytest.mark.parametrize("options, cause", [
    ({"offers": (1, 2)}, "price steps"), ({"in_expectation": True}, "lottery"),
    ({"payment_tolerance": 50}, "as large as all the money")])
def test_what_is_left_undecided(options, cause):
    assert cause in prove(vickrey, cases=0, **options).proof["cause"]


@pytest.mark.parametrize("options", [{"prove": 0}, {"prove": 13}, {"prove": "x"},
                                     {"bidders": (4, 9)}, {"properties": "symmetry"},
                                     {"market": "rounds", "supply": None}])
def test_a_bad_request_is_refused(options):
    with pytest.raises(ValueError, match="--prove"):
        prove(vickrey, **options)


def test_a_pass_mentions_prove():
    assert "prove=3" in prove(vickrey, prove=None).text


def test_cvc5_agrees_with_each_saved_question(tmp_path):
    assert command(*SECOND_PRICE, "--prove=3", "--out", tmp_path).returncode == 0
    script = tmp_path / "proof.smt2"
    answers = subprocess.check_output(["cvc5", "--incremental", script], text=True).split()
    assert answers == ["unsat"] * script.read_text().count("(check-sat)") and len(answers) > 50


def test_the_questions_of_an_unfinished_proof_are_not_saved(tmp_path):
    report = prove(back_door(lambda price: price == SECRET), cases=0, out=tmp_path)
    assert report.proof["status"] == "refuted"
    assert [file.name for file in tmp_path.iterdir()] == ["dsic.json"]


def test_without_z3_the_search_stands_and_the_proof_is_undecided(tmp_path):
    ran = command(*SECOND_PRICE, "--prove=2", env={**os.environ, "PATH": str(tmp_path)})
    assert ran.returncode == 3 and "install the package z3" in ran.stdout


def test_the_time_limit_stops_a_proof():
    ran = command(*SECOND_PRICE, "--prove=12", "--seconds=1", "--format=json")
    assert ran.returncode == 3 and "the time ran out" in json.loads(ran.stdout)["proof"]["cause"]


def test_ctrl_c_stops_a_proof_and_its_solver():
    with subprocess.Popen(["tducb", *SECOND_PRICE, "--prove=12", "--progress", "--format=json"],
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as running:
        next(line for line in running.stderr if "proving" in line)
        children = subprocess.check_output(["pgrep", "-P", str(running.pid)], text=True).split()
        running.send_signal(2)
        assert json.load(running.stdout)["proof"]["cause"] == "the proof was interrupted"
    assert running.returncode == 3 and not any(Path("/proc", pid).exists() for pid in children)


def test_a_proof_survives_processes_and_merging(tmp_path):
    files = [tmp_path / f"{shard}.json" for shard in (1, 2)]
    for shard, file in enumerate(files, 1):
        command(*SECOND_PRICE, "--prove=2", "--processes=2", f"--shard={shard}/2", "--json", file)
    first = json.loads(files[0].read_text())
    assert first["proof"]["status"] == "proved"
    assert json.loads(command("merge", *files, "--format=json").stdout)["proof"] == first["proof"]
    first["proof"].update(status="undecided", cause="the time ran out")
    files[0].write_text(json.dumps(first))
    assert command("merge", *files).returncode == 3
    assert "Undecided: the time ran out" in command("merge", *files, "--format=junit").stdout
    command("merge", *files, "--report", tmp_path / "page.html")
    assert "Undecided: the time ran out" in (tmp_path / "page.html").read_text()
