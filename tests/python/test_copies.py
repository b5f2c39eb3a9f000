"""A fresh subject is served by a copy of the callable as it was before the search."""
import itertools
import mmap
import multiprocessing
import os
import select
import subprocess
import sys
import threading

import numpy as np
import pytest

import tducb


def counter():
    calls = itertools.count(1)
    return lambda bids: ([1], [next(calls)])


def test_each_fresh_subject_starts_from_before_the_first_call(scripted):
    @scripted
    def script(command):
        seen = []
        for fresh in (False, True, True, False):
            subject = command.start(fresh)
            seen.append([subject.pay(1), subject.pay(1), subject.stop()])
        return seen + [command.start(True, "--against").pay(1)]

    report = tducb.verify(counter(), against=lambda bids: ([1], [50]))
    assert report.json["seen"] == [[1, 2, 0], [1, 2, 0], [1, 2, 0], [3, 4, 0], 50]


def test_the_callers_environment_makes_no_subject_fresh(scripted, monkeypatch):
    @scripted
    def script(command):
        return command.start().pay(1)

    monkeypatch.setenv("TDUCB_FRESH", "1")
    assert tducb.verify(lambda bids: ([1], [os.getpid()])).json["seen"] == os.getpid()


def test_a_copy_disturbs_no_file_and_repeats_no_output(scripted, tmp_path):
    @scripted
    def script(command):
        return [command.start(fresh).pay(1) for fresh in (True, True, False)]

    (tmp_path / "prices").write_text("12345")
    program = """
import atexit, os, sys, tempfile, tducb
prices, log, folder = open("prices", "rb", 0), open("log", "w"), tempfile.TemporaryDirectory()
prices.read(1)
print("unflushed", file=log)
print("unflushed")
atexit.register(print, "at exit")
def mechanism(bids):
    print("called", file=log, flush=True)
    sys.__stdout__.flush()
    return [1], [int(prices.read(1))]
print(tducb.verify(mechanism).json["seen"], os.path.isdir(folder.name))
"""
    run = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True)
    assert (run.stdout, run.stderr) == (b"unflushed\n[2, 2, 2] True\nat exit\n", b"")
    assert (tmp_path / "log").read_text() == "unflushed\ncalled\n"


def test_a_copy_holds_none_of_the_programs_pipes(scripted):
    @scripted
    def script(command):
        copy = command.start(True)
        return [copy.pay(0), command.start().pay(1)]

    reading, writing = os.pipe()

    def mechanism(bids):
        if bids == [1]:
            os.close(writing)
            return [1], [len(select.select([reading], [], [], 0)[0])]
        return [1], [0]

    assert tducb.verify(mechanism).json["seen"] == [0, 1]
    os.close(reading)


def test_what_fails_only_in_a_copy_is_no_answer(scripted):
    @scripted
    def script(command):
        original, copy = command.start(), command.start
        return [original.pay(2), list(original.ask(0)), list(copy(True).ask(0)), copy(True).ask(2)]

    with subprocess.Popen("cat", stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as cat:
        def asks_a_solver(bids):
            print(6 // bids[0], file=cat.stdin, flush=True)
            return [1], [int(cat.stdout.readline())]

        report = tducb.verify(asks_a_solver)
    assert report.json["seen"] == [3, ["id", "failed"], ["id", "failed"], None]


def test_a_copy_that_crashes_ends_its_subject_alone(scripted):
    @scripted
    def script(command):
        return [command.start(True).ask(0), command.start(True).pay(1)]

    report = tducb.verify(lambda bids: ([1], bids) if bids[0] else os._exit(1))
    assert report.json["seen"] == [None, 1]


@pytest.mark.parametrize("ending", ["subject", "search"])
def test_a_copy_that_hangs_is_killed_with_all_that_it_started(scripted, ending):
    @scripted
    def script(command):
        subject = command.start(True)
        subject.send(1)
        with open(os.environ["MEETING"]) as held:
            started = held.readline()
            if command.option("--label") == "subject":
                subject.kill()
                held.read()  # Returns once no process has it open.
            return started

    def hangs(bids):
        with open(os.environ["MEETING"], "w") as held:
            subprocess.Popen(["sleep", "9999"], stdout=held)
            print("started", file=held, flush=True)
            threading.Event().wait()

    with open(os.open(os.environ["MEETING"], os.O_RDONLY | os.O_NONBLOCK)) as held:
        assert tducb.verify(hangs, label=ending).json["seen"] == "started\n"
        os.set_blocking(held.fileno(), True)
        assert held.read() == ""


def test_where_nothing_can_be_forked_a_fresh_subject_ends_unanswered(scripted, monkeypatch):
    @scripted
    def script(command):
        return [command.start(True).ask(1), command.start().pay(1)]

    def fork():
        raise OSError("no memory")

    monkeypatch.setattr(os, "fork", fork)
    assert tducb.verify(counter()).json["seen"] == [None, 1]


def second_price(bids):
    best = bids.index(max(bids))
    return {best: 1}, {best: max(bids[:best] + bids[best + 1:], default=0)}


SMALL_SALE = {"market": "sale", "supply": 1, "bidders": (1, 4), "cases": 20}


@pytest.mark.parametrize("kind", ["file", "block", "file that it maps", "file that it opens"])
def test_a_copy_overwrites_nothing_that_the_original_keeps(tmp_path, kind):
    path, size = tmp_path / "first bids", 100_000
    path.write_bytes(bytes(size))
    opens = {"block": lambda: mmap.mmap(-1, size),
             "file that it opens": lambda: open(path, "w+b", buffering=0)}.get(
                 kind, lambda: np.memmap(path, "uint8", "r+"))
    stores = [] if "that" in kind else [opens()]
    written = bytearray()

    def keeps_a_log(bids):
        stores[:] = stores or [opens()]
        written.append(1 + int(bids[0]) % 251)
        if kind == "file that it opens":
            stores[0].write(written[-1:])
        else:
            stores[0][len(written) - 1] = written[-1]
        return second_price(bids)

    report = tducb.verify(keeps_a_log, **SMALL_SALE)
    store = stores.pop()
    assert (store[:] if kind == "block" else path.read_bytes()).rstrip(b"\0") == written
    assert "a cache was not checked for" in " ".join(str(report).split())
    assert "may not write to" in str(report) or kind == "file that it opens"
    getattr(store, "close", list)()


def test_shared_memory_that_it_does_not_write_to_hides_no_cache(tmp_path):
    cache = {}

    def cached_first_price(bids):
        with open(tmp_path / "last", "w"), open(tmp_path / "log", "a"):
            best = bids.index(max(bids))
        return cache.setdefault(len(bids), ({best: 1}, {best: bids[best] + shared[0]}))

    with mmap.mmap(-1, 1) as shared, open(tmp_path / "log", "a"):
        report = tducb.verify(cached_first_price, properties="dsic", **SMALL_SALE)
    assert report.verdict == "inconclusive" and "memory" in report.json


def test_a_lock_or_a_file_that_is_mapped_for_reading_prevents_no_copy(scripted, tmp_path):
    @scripted
    def script(command):
        return command.start(True).pay(1)

    (tmp_path / "prices").write_bytes(b"\7")
    prices = np.memmap(tmp_path / "prices", "uint8", "r")
    with multiprocessing.Lock():
        assert tducb.verify(lambda bids: ([1], prices)).json["seen"] == 7
