"""Serving from the caller's process: threads, folders, hangs and Ctrl-C."""
import contextlib
import gc
import math
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
import sale

import tducb

SMALL = {"market": "sale", "quantities": "unit", "bidders": (1, 5), "cases": 30}


def in_a_thread(function, *arguments):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function, *arguments).result()


def here(function, *arguments):
    return function(*arguments)


def test_two_threads_search_at_once_and_the_first_to_start_ends_first(capsys):
    streams, original = (sys.stdout, sys.stderr), os.getpid()
    inside, may_go = [threading.Event(), threading.Event()], [threading.Event(), threading.Event()]

    def search(which):
        def noisy(bids, supply, floor):
            print(f"thread {which}")
            if os.getpid() == original:  # Nothing would wake a copy.
                inside[which].set()
                may_go[which].wait()
            return sale.second_price(bids, supply, floor)

        return tducb.check(noisy, timeout=900, **SMALL)

    with ThreadPoolExecutor(2) as pool:
        searches = []
        for which in (0, 1):
            searches.append(pool.submit(search, which))
            searches[which].add_done_callback(lambda _, event=inside[which]: event.set())
            inside[which].wait()
        print("the program's own")
        for which in (0, 1):
            may_go[which].set()
            searches[which].exception()
    for which in (0, 1):
        assert set(searches[which].result().printed.splitlines()[1:]) == {f"thread {which}"}
    assert (sys.stdout, sys.stderr) == streams and capsys.readouterr().out == "the program's own\n"


def test_the_process_is_left_as_it_was_found(scripted):
    @scripted
    def script(command):
        return [command.start(fresh).pay(1) for fresh in (False, True)]

    def untidy(bids):
        sys.stdout = None
        return [1], bids

    def state():
        return (sys.stdout, sys.stderr, threading.enumerate(), os.listdir("/proc/self/fd"),
                signal.getsignal(signal.SIGINT), signal.getsignal(signal.SIGUSR2),
                signal.pthread_sigmask(signal.SIG_BLOCK, []))

    gc.collect()
    before = state()
    assert tducb.verify(untidy).json["seen"] == [1, 1]
    assert state() == before
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)


@pytest.mark.parametrize("name", ["x" * 94, "/".join(["y" * 200] * 5), "it's $a \"b\" é\udcff"],
                         ids=["long", "longer", "odd"])
def test_any_temporary_folder_will_do(tmp_path, monkeypatch, name):
    (tmp_path / name).mkdir(parents=True)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / name))
    assert tducb.check(sale.second_price, **SMALL).html
    assert not os.listdir(tmp_path / name)


def test_a_mechanism_may_change_the_working_folder(tmp_path, monkeypatch):
    def wanders(bids, supply, floor):
        os.chdir("/")
        return sale.second_price(bids, supply, floor)

    monkeypatch.chdir(tmp_path)
    assert tducb.check(wanders, report="page.html", **SMALL).html


def spin():
    while True:
        pass


def spin_and_swallow():
    with contextlib.suppress(BaseException):
        spin()
    spin()


@pytest.mark.parametrize("where, hang", [
    (here, spin), (here, threading.Event().wait), (here, spin_and_swallow), (in_a_thread, spin)])
def test_serving_goes_on_after_a_hang(scripted, meet, monkeypatch, where, hang):
    @scripted
    def script(command):
        hung = command.start()
        hung.send(0)
        command.meet()
        hung.kill()
        subject = command.start()
        answer = subject.pay(1)
        subject.send(0)  # The search may also end on a hang.
        command.meet()
        return answer

    def mechanism(bids):
        if bids == [0]:
            meet()
            hang()
        return [1], [os.getpid()]

    monkeypatch.setattr("tducb._host._PATIENCE", math.inf)  # However busy the machine is.
    report = where(tducb.verify, mechanism)
    assert report.json["seen"] == os.getpid() and report.error is None


def test_copies_stand_in_while_a_call_cannot_be_broken_into(scripted):
    @scripted
    def script(command):
        hung = command.start()
        hung.send(0)
        with open(os.environ["MEETING"], "rb") as meeting:
            meeting.read(1)
            hung.kill()
            subject = command.start()
            return [subject.pay(5), list(subject.ask(-1))]

    def mechanism(bids):
        if bids == [0]:
            with open(os.environ["MEETING"], "wb", 0) as meeting:
                meeting.write(bytes(1 << 22))  # Only the main thread can be woken from this.
        return [1], bids if bids[0] > 0 else None

    assert in_a_thread(tducb.verify, mechanism).json["seen"] == [5, ["id", "failed"]]


def ctrl_c():
    signal.raise_signal(signal.SIGINT)
    threading.Event().wait()


def ctrl_c_swallowed():
    with contextlib.suppress(BaseException):
        ctrl_c()


def raises_it():
    raise KeyboardInterrupt


@pytest.mark.parametrize("interrupt", [ctrl_c, ctrl_c_swallowed, raises_it])
def test_an_interrupt_shows_the_report_so_far_and_propagates(scripted, capsys, interrupt):
    @scripted
    def script(command):
        subject = command.start()
        subject.send(1)
        command.await_interrupt()
        subject.kill()
        os.set_blocking(subject.process.stdout.fileno(), False)
        return subject.process.stdout.buffer.raw.read(100) in (None, b"")

    with pytest.raises(KeyboardInterrupt) as caught:
        tducb.verify(lambda bids: interrupt())
    assert caught.value.report is tducb.last_report()
    assert caught.value.report.json["seen"], "a call that was broken into has no answer"
    assert "The report so far.\n" in capsys.readouterr().err


def test_ctrl_c_keeps_a_finding_of_the_real_search():
    def first_price(bids, supply, floor):
        sizes.add(len(bids))
        if len(sizes) > 12:  # The first case has then been judged, shrunk and confirmed.
            ctrl_c()
        return sale.first_price(bids, supply, floor)

    sizes = set()
    with pytest.raises(KeyboardInterrupt):
        tducb.verify(first_price, market="sale", bidders=(1, 20), cases=10 ** 6)
    assert tducb.last_report().verdicts["dsic"] == "violation"
    with pytest.raises(ValueError):
        tducb.verify(first_price, market="none")
    assert tducb.last_report() is None


def test_the_command_is_stopped_if_the_caller_dies(scripted, tmp_path):
    @scripted
    def script(command):
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
        command.start().send(1)
        with open(os.environ["MEETING"], "w") as meeting:
            meeting.write(signal.Signals(signal.sigwait([signal.SIGTERM])).name)

    program = "import os, tducb; tducb.verify(lambda bids: os._exit(9))"
    run = subprocess.run([sys.executable, "-c", program], env={**os.environ, "TMPDIR": tmp_path})
    with open(os.environ["MEETING"]) as meeting:
        assert (run.returncode, meeting.read()) == (9, "SIGTERM")


def test_handlers_that_python_cannot_see_are_kept(scripted):
    @scripted
    def script(command):
        return command.start().pay(1)

    program = """
import faulthandler, signal, tducb
numbers = [signal.SIGUSR2, signal.SIGRTMIN, signal.SIGINT]
for number in numbers:
    faulthandler.register(number, all_threads=False)
def mechanism(bids):
    signal.raise_signal(signal.SIGUSR2)
    signal.raise_signal(signal.SIGRTMIN)
    return [1], bids
tducb.verify(mechanism)
for number in numbers:
    signal.raise_signal(number)
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (run.returncode, run.stderr.count("most recent call first")) == (0, 5), run.stderr


@pytest.mark.parametrize("call", ["audit([{'bid': 1}])", "audit([{'bid': 1}], print)",
                                  "verify(print, auctions=[{'bids': [1]}])"])
@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_no_records_stay_behind_when_python_is_killed(scripted, meet, tmp_path, call, ending):
    @scripted
    def script(command):
        command.meet()
        command.meet()

    folder = tmp_path / "temporary"
    folder.mkdir()
    with subprocess.Popen([sys.executable, "-c", f"import tducb; tducb.{call}"],
                          env={**os.environ, "TMPDIR": str(folder)},
                          start_new_session=True) as python:
        meet()
        assert [path for path in folder.glob("*/*") if path.stem in ("records", "auctions")]
        os.killpg(python.pid, ending)
    for _ in range(6000):
        if not os.listdir(folder):
            break
        time.sleep(0.01)
    assert os.listdir(folder) == []
