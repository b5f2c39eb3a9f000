import inspect
import os
import shlex
import sys
import textwrap
from pathlib import Path

import pytest

from tducb._subject import Responder


@pytest.fixture
def steady(monkeypatch):
    """For a pure mechanism. Each violation is asked 14,000 times over, and one call does."""
    answer = Responder.answer

    def remembered(responder, line):
        number, _, question = line.partition(b",")
        known = vars(responder).setdefault("known", {})
        if question not in known or b'"job"' in question:
            known[question] = answer(responder, line).partition(b",")[2]
        return number + b"," + known[question]

    monkeypatch.setattr(Responder, "answer", remembered)


@pytest.fixture
def scripted(tmp_path, monkeypatch):
    """A decorator for a function named `script`, which the tducb on PATH then follows."""
    folder = tmp_path / "scripted"
    folder.mkdir()
    program = Path(__file__).with_name("scripted_command.py")
    words = [sys.executable, "-S", program, folder / "script"]
    (folder / "tducb").write_text(f'#!/bin/sh\nexec {shlex.join(map(str, words))} "$@"\n')
    (folder / "tducb").chmod(0o755)
    monkeypatch.setenv("PATH", str(folder), prepend=os.pathsep)
    os.mkfifo(folder / "meeting")
    monkeypatch.setenv("MEETING", str(folder / "meeting"))

    def follow(script):
        source = textwrap.dedent(inspect.getsource(script))
        (folder / "script").write_text(source[source.index("def script"):])

    return follow


@pytest.fixture
def meet(scripted):
    """Returns once the script has called `meet` too."""
    return lambda text="": Path(os.environ["MEETING"]).write_text(str(text))
