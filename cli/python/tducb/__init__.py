"""Checks that a Python function is a truthful auction.

    def second_price(bids, supply):     # Called with the request's fields that it names.
        ...
        return allocation, payments

    tducb.check(second_price, market="sale", quantities="unit")

Keywords are the options of `tducb verify`. The search and the laws are all in that command, which
must be on PATH.
"""
from ._client import check, replay, verify
from ._command import CommandNotFound
from ._options import keywords
from ._report import Report
from ._subject import Decline, serve

__version__ = "1.2.0"
__all__ = ["CommandNotFound", "Decline", "Report", "check", "keywords", "replay", "serve",
           "verify"]
