"""Progress and findings, in a terminal and in a real Jupyter kernel."""
import io
import os
import pty
import subprocess
import sys

import pytest
from jupyter_client.manager import start_new_kernel

import tducb

SLOW = """
import os, tducb
def slow(bids):
    open(os.environ["MEETING"], "w").close()
    open(os.environ["MEETING"] + " over").close()
    return [1], bids
"""


@pytest.fixture
def slow_search(scripted):
    """The command tells of its progress while a call lasts. Returns what ends the call."""
    @scripted
    def script(command):
        subject = command.start()
        subject.send(1)
        command.meet()
        if "--progress" in command.arguments:
            command.tell("progress: 120 cases, 12%, about 40 s left")
            command.tell("found: a lie pays")
            command.tell("progress: 900 cases")
        command.tell("warning: kept")
        subject.process.stdout.readline()

    over = os.environ["MEETING"] + " over"
    os.mkfifo(over)
    return lambda: open(over, "w").close()


def screen(output):
    """What a terminal shows after that."""
    lines = []
    for line in output.split("\n"):
        shown = ""
        for part in line.split("\r"):
            shown = part + shown[len(part):]
        lines.append(shown.rstrip())
    return lines


def test_a_terminal_has_one_line_of_progress_under_the_findings(slow_search):
    ours, theirs = pty.openpty()
    program = SLOW + "print(tducb.verify(slow, quantities='any'))"
    with subprocess.Popen([sys.executable, "-c", program], stdout=theirs, stderr=theirs) as process:
        os.close(theirs)
        output = ""
        while "900 cases" not in output:
            output += os.read(ours, 4096).decode()
        during = screen(output)
        slow_search()
        while not output.endswith("inconclusive.\r\n"):
            output += os.read(ours, 4096).decode()
    os.close(ours)
    assert "slow: 120 cases, 12%, about 40 s left" in output and process.returncode == 0
    assert during == ["slow: found: a lie pays", "slow: 900 cases"]
    assert screen(output) == ["slow: found: a lie pays", "The report so far.",
                              "tducb: warning: kept", "Verdict: inconclusive.", ""]


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize("stream, progress, shown", [
    (io.StringIO, None, ""), (Terminal, False, ""),
    (io.StringIO, True, "mine: 1 case\nmine: found: a lie pays\n")])
def test_elsewhere_nothing_is_shown_unless_asked(scripted, monkeypatch, stream, progress, shown):
    @scripted
    def script(command):
        command.tell("progress: 1 case")  # As it would if a config file asked.
        command.tell("found: a lie pays")

    monkeypatch.setattr(sys, "stderr", stream())
    report = tducb.verify(lambda request: None, progress=progress, label="mine")
    assert sys.stderr.getvalue() == shown
    assert ("--progress" in report.json["arguments"]) == bool(shown)
    assert str(report) == "The report so far.\nVerdict: inconclusive."


class Notebook:
    def __init__(self, manager, client):
        self.manager, self.client = manager, client

    def outputs(self, code):
        """Runs a cell, and yields the type and the content of each output as it comes."""
        cell = self.client.execute(code, stop_on_error=False)
        while True:
            message = self.client.get_iopub_msg()
            kind, content = message["msg_type"], message["content"]
            if message["parent_header"].get("msg_id") != cell or kind == "execute_input":
                continue
            if kind != "status":
                yield kind, content
            elif content["execution_state"] == "idle":
                return

    def with_path(self, code):
        """The kernel outlives the environment of each test."""
        wanted = {name: os.environ.get(name, "") for name in ("PATH", "MEETING")}
        return self.outputs(f"import os; os.environ.update({wanted!r})\n{code}")


@pytest.fixture(scope="module")
def notebook(tmp_path_factory):
    home = str(tmp_path_factory.mktemp("home"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HOME", home)  # So that no kernel or profile of the user's is found.
        manager, client = start_new_kernel(startup_timeout=600, cwd=home)
    yield Notebook(manager, client)
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def test_a_notebook_updates_one_output_while_a_call_lasts(notebook, slow_search):
    shown = []
    for kind, content in notebook.with_path(SLOW + "report = tducb.verify(slow)"):
        shown.append((kind, content["data"]["text/plain"], content["transient"]["display_id"]))
        if "900 cases" in shown[-1][1]:
            slow_search()
    kinds, texts, places = zip(*shown)
    assert kinds == ("display_data", *["update_display_data"] * 3) and len(set(places)) == 1
    assert texts == ("slow: 120 cases, 12%, about 40 s left",
                     "slow: found: a lie pays\nslow: 120 cases, 12%, about 40 s left",
                     "slow: found: a lie pays\nslow: 900 cases", "slow: found: a lie pays")


def test_a_notebook_shows_the_page_and_none_of_what_the_mechanism_prints(notebook):
    outputs = list(notebook.with_path("""
import sale, tducb
def noisy(bids, supply, floor):
    print(bids)
    return sale.second_price(bids, supply, floor)
report = tducb.verify(noisy, market="sale", bidders=(1, 5), cases=30, progress=False)
print("after")
report"""))
    assert [content["text"] for kind, content in outputs if kind == "stream"] == ["after\n"]
    (result,) = [content["data"] for kind, content in outputs if kind == "execute_result"]
    assert result["text/html"].startswith("<iframe")
    assert result["text/plain"].endswith("Verdict: pass.")


def test_a_kernel_can_be_copied(notebook, scripted):
    @scripted
    def script(command):
        return [command.start(fresh).pay(1) for fresh in (False, True, False)]

    ((_, content),) = notebook.with_path("""
import tducb
calls = []
def counts(bids):
    print("called")
    calls.append(bids)
    return [1], [len(calls)]
tducb.verify(counts).json["seen"]""")
    assert content["data"]["text/plain"] == "[1, 1, 2]"


def test_a_kernel_interrupt_shows_the_finding_and_the_report_so_far(notebook):
    outputs = []
    for kind, content in notebook.with_path("""
import sale, tducb
tducb.verify(sale.first_price, market="sale", bidders=(1, 5), cases=10 ** 6)"""):
        is_first = not any("found: " in str(earlier) for earlier in outputs)
        outputs.append(content)
        if is_first and ("found: " in str(content) or kind == "error"):
            notebook.manager.interrupt_kernel()
    *_, live, report, error = outputs
    assert live["data"]["text/plain"].startswith("first_price: found: ")
    assert "dsic is violated" in report["data"]["text/plain"] and "text/html" in report["data"]
    assert error["ename"] == "KeyboardInterrupt"
    ((_, content),) = notebook.outputs("tducb.last_report().verdict")
    assert content["data"]["text/plain"] == "'violation'"
