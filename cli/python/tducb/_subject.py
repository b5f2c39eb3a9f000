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


def _raised(error: BaseException) -> str:
    """The fields of the reply to a request on which the mechanism raised this."""
    if isinstance(error, Decline):
        return text_field("error", error)
    if isinstance(error, Skip):
        return text_field("skip", str(error) or "it is outside the domain")
    fields = text_field("failed", describe(error))
    if isinstance(error, MissingField):
        fields += "," + text_field("missing", error.field)
    return fields


class Responder:
    """Answers requests with a callable. `on_failure` hears of each request on which it raises."""

    def __init__(self, mechanism: Mechanism, on_failure: OnFailure | None = None) -> None:
        self.mechanism = mechanism
        self.call = caller(mechanism)
        self.on_failure = on_failure

    def answer(self, line: bytes) -> bytes:
        text = line.decode().lstrip()
        request = _decode(text)[0]
        # Read before the mechanism can change them.
        number, offers = request["id"], len(request["bids"])
        if "tducb_trace" in request:
            from ._tracing import traced_fields  # Most subjects are never asked for a proof.
            fields = traced_fields(self.mechanism, request, request.pop("tducb_trace"), _raised)
        else:
            try:
                fields = reply_fields(self.call(request), offers)
            except (Exception, SystemExit) as error:
                if self.on_failure and not isinstance(error, (Decline, Skip)):
                    self.on_failure(text, error)
                fields = _raised(error)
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
