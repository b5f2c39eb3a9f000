"""A callable as a subject: a line of JSON in, a call, and a line of JSON out."""
from __future__ import annotations

import json
import os
import sys
from collections.abc import Callable
from typing import BinaryIO

from ._calling import Mechanism, MissingField, caller
from ._failures import describe
from ._outcome import reply_fields, text_field

OnFailure = Callable[[str, BaseException], None]

_decode = json.JSONDecoder().raw_decode


class Decline(Exception):
    """Raised by a mechanism that declines an auction: nobody trades. Returning None does too."""


class Skip(Exception):
    """Raised by a mechanism for a request outside its domain. It is compared with nothing."""


class Responder:
    """Answers requests with a callable. `on_failure` hears of each request on which it raises."""

    def __init__(self, mechanism: Mechanism, on_failure: OnFailure | None = None) -> None:
        self.call = caller(mechanism)
        self.on_failure = on_failure

    def answer(self, line: bytes) -> bytes:
        text = line.decode().lstrip()
        request = _decode(text)[0]
        # Read before the mechanism can change them.
        number, offers = request["id"], len(request["bids"])
        try:
            fields = reply_fields(self.call(request), offers)
        except Decline as declined:
            fields = text_field("error", declined)
        except Skip as skipped:
            fields = text_field("skip", str(skipped) or "it is outside the domain")
        except (Exception, SystemExit) as error:
            if self.on_failure:
                self.on_failure(text, error)
            fields = text_field("failed", describe(error))
            if isinstance(error, MissingField):
                fields += "," + text_field("missing", error.field)
        number = number if type(number) is int else json.dumps(number)
        return f'{{"id":{number},{fields}}}\n'.encode()


def take_standard_output() -> BinaryIO:
    """Keeps standard output for replies, and sends whatever else is printed to standard error."""
    sys.stdout.flush()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return replies


def serve(mechanism: Mechanism, replies: BinaryIO | None = None) -> None:
    """Makes this process a subject for `tducb verify --subject`, until its input closes."""
    replies = replies or take_standard_output()
    answer = Responder(mechanism).answer
    requests = sys.stdin
    with open(os.devnull) as sys.stdin:  # exit() would close the real one, and input() read it.
        try:
            for line in requests.buffer:
                replies.write(answer(line))
                replies.flush()
        finally:
            sys.stdin = requests
