"""Runs `tducb audit` on a file or a table of records."""
from __future__ import annotations

import dataclasses
import json
import os
import subprocess
from pathlib import Path
from typing import Any

from ._calling import Mechanism, caller
from ._client import _error, _run
from ._command import find_command
from ._options import arguments
from ._records import write_records
from ._report import Report
from ._scratch import scratch_folder


def _run_alone(verb: list[str], options: dict[str, Any], folder: Path) -> Report:
    run = subprocess.run([find_command(), *verb, "--json", folder / "json", *arguments(options)],
                         stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8",
                         errors="replace")
    if not (folder / "json").exists():
        raise _error(run.returncode, run.stderr)
    return Report(json.loads((folder / "json").read_bytes()), run.stdout,
                  Path(options["report"]).read_text(encoding="utf-8"))


def audit(records: Any, mechanism: Mechanism | str | None = None, **options: Any) -> Report:
    """Checks the records of past auctions. Keywords are the options of `tducb audit`.

    `records` is a path, a pandas DataFrame, or a list with a dict for each row; the first row of
    those is line 2. Each auction is also put to `mechanism`, if that is a callable. Text names a
    built-in rule instead. A file or an option that is not valid raises ValueError.
    """
    with scratch_folder() as folder:
        if isinstance(records, (str, os.PathLike)):
            path = Path(records).absolute()
        else:
            path = folder / "records.csv"
            write_records(records, path, options.get("decimal"))
        options["report"] = options.get("report") or folder / "report.html"
        if mechanism is None or isinstance(mechanism, str):
            return _run_alone(["audit", str(path)], {**options, "mechanism": mechanism}, folder)
        caller(mechanism)  # Refuses what cannot be called.
        report = _run(["audit", str(path)], mechanism, options, folder)
    # The command repeats its warnings and notes on standard error.
    lines = report.text.splitlines(keepends=True)
    return dataclasses.replace(report, text="".join(
        line for line in lines if not line.startswith(("tducb: warning: ", "tducb: note: "))))
