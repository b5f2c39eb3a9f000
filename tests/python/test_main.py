"""`python3 -m tducb FILE.py:NAME`."""
import json
import subprocess
import sys

import pytest

PICKLES = """
from __future__ import annotations
import dataclasses, multiprocessing, pickle, typing

@dataclasses.dataclass
class Bid:
    price: float
    rival: typing.ClassVar[Bid]

def twice(bid):
    return Bid(2 * bid.price)

def pickles(bids):
    assert typing.get_type_hints(Bid)["price"] is float
    return [1], [pickle.loads(pickle.dumps(twice(Bid(bids[0])))).price]

def loads_what_the_script_saved(bids):
    return [1], [twice(pickle.loads(b"c__main__\\nBid\\n(I3\\ntR.")).price]

def forks(bids, method="fork"):
    with multiprocessing.get_context(method).Pool(1) as pool:
        return [1], [pool.apply(twice, [Bid(bids[0])]).price]

def spawns(bids):
    return forks(bids, "spawn")

if __name__ == "__main__":
    raise SystemExit("run as a script")
"""


def replies(path, source, name, *bids):
    path.write_text(source)
    requests = "".join(json.dumps({"id": 7, "bids": [bid]}) + "\n" for bid in bids)
    run = subprocess.run([sys.executable, "-m", "tducb", f"{path}:{name}"], input=requests,
                         stdout=subprocess.PIPE, text=True, check=True)
    return [json.loads(line) for line in run.stdout.splitlines()]


@pytest.mark.parametrize("file, name", [
    ("f.py", "pickles"), ("f.py", "loads_what_the_script_saved"), ("f.py", "forks"),
    ("f.py", "spawns"), ("my-auction.v2.py", "pickles"), ("json.py", "pickles")])
def test_the_files_own_classes_can_be_pickled(tmp_path, file, name):
    found = replies(tmp_path / file, PICKLES, name, 3)
    assert found == [{"id": 7, "allocation": [1], "payments": [6]}]


def test_the_process_outlives_whatever_the_function_raises(tmp_path):
    source = """
import tducb
print("loading")
def g(bids):
    print("called")
    if bids == [1]: exit(4)
    if bids == [2]: input()
    if bids == [3]: raise tducb.Skip("three")
    return [1], [6 / bids[0]]
"""
    zero, left, read, skipped, answered = replies(tmp_path / "f.py", source, "g", 0, 1, 2, 3, 6)
    assert "6 / bids[0]" in zero["failed"]
    assert zero["failed"].endswith("\nZeroDivisionError: division by zero")
    assert left["failed"].endswith("\nSystemExit: 4") and "failed" in read
    assert skipped == {"id": 7, "skip": "three"} and answered["payments"] == [1]


def test_a_subject_loads_none_of_the_client(tmp_path):
    source = "import sys\ndef g(bids): return [1], ['subprocess' in sys.modules]"
    assert replies(tmp_path / "f.py", source, "g", 1)[0]["payments"] == [0]
