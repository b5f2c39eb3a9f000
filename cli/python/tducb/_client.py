"""Runs the tducb command on a callable."""
from __future__ import annotations

import contextlib
import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._calling import Mechanism, caller, makes_objects, name_of
from ._command import find_command
from ._display import Display, is_watched, live_display, show
from ._guarding import shared_memory
from ._host import Host
from ._options import arguments
from ._outcome import plain
from ._quantities import reason_for_units
from ._report import Report
from ._scratch import scratch_folder

_last: Report | None = None


class _Refused(Exception):
    """The command refused options that were partly assumed, before it had asked anything."""


def last_report() -> Report | None:
    """The report of the last search to end, even if Ctrl-C ended it. None if it left none."""
    return _last


def _with_remarks(text: str, remarks: list[str]) -> str:
    """The verdict stays the last line."""
    lines = text.splitlines()
    return "".join(line + "\n" for line in lines[:-1] + remarks + lines[-1:])


def _hint(verb: list[str], result: dict[str, Any]) -> str:
    """After a pass that a proof could add to."""
    laws = {law["name"] for law in result.get("properties", [])}
    could_prove = (verb == ["verify"] and result.get("verdict") == "pass" and "proof" not in result
                   and result.get("market") != "rounds" and not result.get("in_expectation")
                   and result.get("plan", {}).get("max_offers", 1) == 1
                   and laws & {"dsic", "ir", "limits", "budget"})
    fewest = max(result.get("plan", {}).get("min_workers", 1), 3)
    return (f"A search can miss a narrow fault. prove={fewest} tries for a proof at all prices, "
            f"with up to {fewest} bidders." if could_prove and fewest <= 5 else "")


def _about_sharing(result: Mapping[str, Any]) -> str:
    """A likely reason why a copy could not answer."""
    is_unchecked = result.get("evidence", {}).get("memory_unchecked")
    shared = next(shared_memory(), None) if is_unchecked else None
    return (f"A copy of the mechanism may not write to {shared[1]}, and stops if it tries."
            if shared else "")


def _error(status: int, stderr: str) -> Exception:
    """What to raise for a command that left no result. Status 2 is bad input."""
    cause = stderr.strip().removeprefix("tducb: error: ")
    return (ValueError if status == 2 else RuntimeError)(cause or f"tducb ended with {status}")


def _run(verb: list[str], mechanism: Mechanism, options: dict[str, Any], folder: Path,
         note: str = "") -> Report:
    """Runs any verb that takes --subject and --json."""
    global _last
    _last = None
    against = options.get("against")
    host = Host([mechanism, against] if callable(against) else [mechanism])
    options = {"label": name_of(mechanism), **options}
    if callable(against):
        options["against"] = host.command(1)
    page = Path(options.get("report") or folder / "no page").absolute()
    display = live_display() if options.get("progress") else Display()
    errors: list[str] = []

    def on_line(line: str) -> None:
        if not display.take(line, str(options["label"] or name_of(mechanism))):
            errors.append(line)

    with contextlib.closing(display):
        status = host.run([find_command(), *verb, "--subject", host.command(0),
                           "--json", str(folder / "json"), *arguments(options)],
                          folder / "out", on_line)
    report = None
    if (folder / "json").exists():
        result = json.loads((folder / "json").read_bytes())
        text = (folder / "out").read_text(encoding="utf-8", errors="replace")
        remarks = list(filter(None, (_about_sharing(result), _hint(verb, result), note)))
        report = Report(result, _with_remarks(text, remarks + errors),
                        page.read_text(encoding="utf-8") if page.exists() else "",
                        host.failures.shown_in(result), host.printed.text, note)
    _last = report
    if host.interrupt:
        setattr(host.interrupt, "report", report)
        if report is not None:
            show(report)
        raise host.interrupt
    if report is None:
        if status == 2 and note and not host.was_asked:
            raise _Refused
        raise _error(status, "\n".join(errors))
    return report


def verify(mechanism: Mechanism, **options: Any) -> Report:
    """Searches for violations. Keywords are the options of `tducb verify`.

    `fit=True` narrows the search to the auctions that the mechanism takes. A range is a pair, as in
    `bidders=(2, 10)`. `against` may be a second callable, and `auctions` a list of requests.
    `prove=3` goes on to decide the laws for all prices, with up to three bidders.
    `progress` is on in a terminal or a notebook. An option that is not valid raises ValueError.
    """
    caller(mechanism)  # Refuses what cannot be called.
    if (options.get("market") == "rounds" and int(options.get("processes") or 1) > 1
            and not makes_objects(mechanism)):
        raise ValueError("several processes would mix their runs in one object; give its class")
    if options.get("progress") is None:
        options["progress"] = is_watched()
    with scratch_folder() as folder:
        auctions = options.get("auctions")
        if auctions is not None and not isinstance(auctions, (str, os.PathLike)):
            options["auctions"] = folder / "auctions.jsonl"
            options["auctions"].write_text("".join(
                json.dumps(request, default=plain) + "\n"
                for request in ([auctions] if isinstance(auctions, Mapping) else auctions)))
        options["report"] = options.get("report") or folder / "report.html"
        if note := reason_for_units(mechanism, options):
            # The user's auctions or amounts may rule units out, and only the command can read them.
            with contextlib.suppress(_Refused):
                return _run(["verify"], mechanism, {**options, "quantities": "unit"}, folder, note)
        return _run(["verify"], mechanism, options, folder)


def check(mechanism: Mechanism, **options: Any) -> Report:
    """The same, for a test: it stops at a violation, and raises AssertionError unless it passes."""
    __tracebackhide__ = True  # noqa: F841 (pytest reads it)
    report = verify(mechanism, **{"fail_fast": True, **options})
    if not report or (options.get("strict") and report.json["warnings"]):
        raise AssertionError("\n" + str(report)) from report.error
    return report


def replay(counterexample: Mapping[str, Any] | str | os.PathLike[str], mechanism: Mechanism,
           **options: Any) -> Report:
    """Puts one counterexample, from a report or a file, to a mechanism again."""
    with scratch_folder() as folder:
        path = counterexample
        if isinstance(path, Mapping):
            path = folder / "counterexample.json"
            path.write_text(json.dumps(counterexample))
        return _run(["replay", os.path.abspath(path)], mechanism, options, folder)
