"""Checks that a Python function is a truthful auction.

    def second_price(bids, supply):     # Called with the request's fields that it names.
        ...
        return allocation, payments

    print(tducb.verify(second_price, market="sale", fit=True))

Keywords are the options of `tducb verify`. The search and the laws are all in that command, which
must be on PATH.
"""
import importlib
from typing import TYPE_CHECKING

from ._subject import Decline, Skip, serve

__version__ = "1.3.0"
__all__ = ["CommandNotFound", "Decline", "Report", "Skip", "audit", "check", "keywords",
           "last_report", "replay", "serve", "verify"]

if TYPE_CHECKING:
    from ._audit import audit
    from ._client import check, last_report, replay, verify
    from ._command import CommandNotFound
    from ._options import keywords
    from ._report import Report
else:
    # Loaded on first use. A subject needs none of them, and a search starts it many times.
    _HOMES = {"check": "_client", "last_report": "_client", "replay": "_client",
              "verify": "_client", "CommandNotFound": "_command", "keywords": "_options",
              "Report": "_report", "audit": "_audit"}

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module("." + _HOMES[name], __name__), name)

    def __dir__():
        return sorted({*globals(), *__all__})
