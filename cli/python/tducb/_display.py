"""Shows a search as it goes: one line that is updated in place, under the findings so far."""
from __future__ import annotations

import contextlib
import importlib
import os
import sys
from typing import Any

_PROGRESS = "tducb: progress: "
_FOUND = "tducb: found: "


class Display:
    """Shows nothing."""

    def progress(self, text: str) -> None:
        """Replaces the last such line. An empty one takes it away."""

    def finding(self, text: str) -> None:
        """Stays."""

    def take(self, line: str, label: str) -> bool:
        """Shows a line of the command's standard error, if it is one of those. True if it was."""
        with contextlib.suppress(OSError, ValueError):  # A closed terminal is no reason to stop.
            if line.startswith(_PROGRESS):
                self.progress(f"{label}: {line.removeprefix(_PROGRESS)}")
            elif line.startswith(_FOUND):
                self.finding(f"{label}: found: {line.removeprefix(_FOUND)}")
        return line.startswith((_PROGRESS, _FOUND))

    def close(self) -> None:
        with contextlib.suppress(OSError, ValueError):
            self.progress("")


class _Log(Display):
    def __init__(self, stream: Any) -> None:
        self.stream = stream

    def write(self, text: str) -> None:
        self.stream.write(text)
        self.stream.flush()

    def progress(self, text: str) -> None:
        self.write(text and text + "\n")

    def finding(self, text: str) -> None:
        self.write(text + "\n")


class _Terminal(_Log):
    status = ""

    def _draw(self, above: str, status: str) -> None:
        width = 79
        with contextlib.suppress(OSError, ValueError):  # A line that wraps cannot be written over.
            width = (os.get_terminal_size(self.stream.fileno()).columns or 80) - 1
        self.write("\r" + " " * width + "\r" + above + status[:width])
        self.status = status

    def progress(self, text: str) -> None:
        if text or self.status:
            self._draw("", text)

    def finding(self, text: str) -> None:
        self._draw(text + "\n", self.status)


class _Notebook(Display):
    def __init__(self) -> None:
        self.findings: list[str] = []
        self.status = ""
        self.output: Any = None

    def _draw(self) -> None:
        bundle = {"text/plain": "\n".join([*self.findings, self.status]).rstrip()}
        if self.output is None:
            self.output = _in_notebook(bundle, raw=True, display_id=True)
        else:
            self.output.update(bundle, raw=True)

    def progress(self, text: str) -> None:
        if text != self.status:
            self.status = text
            self._draw()

    def finding(self, text: str) -> None:
        self.findings.append(text)
        self._draw()


def _is_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def _in_notebook(shown: object, **options: Any) -> Any:
    return importlib.import_module("IPython.display").display(shown, **options)


def _is_terminal() -> bool:
    try:
        return bool(sys.stderr.isatty())
    except (AttributeError, ValueError):
        return False


def is_watched() -> bool:
    return _is_notebook() or _is_terminal()


def live_display() -> Display:
    if _is_notebook():
        return _Notebook()
    if sys.stderr is None:
        return Display()
    return _Terminal(sys.stderr) if _is_terminal() else _Log(sys.stderr)


def show(report: object) -> None:
    """For a report that cannot be returned."""
    if _is_notebook():
        _in_notebook(report)
    else:
        with contextlib.suppress(OSError, ValueError):
            live_display().finding(f"\n{report}")
