"""A callable as a subject: a line of JSON in, a call, and a line of JSON out."""
from __future__ import annotations

import json
import os
import sys
from typing import BinaryIO

from ._calling import Mechanism, caller
from ._outcome import reply_fields, text_field

_decode = json.JSONDecoder().raw_decode


class Decline(Exception):
    """Raised by a mechanism that declines an auction. Returning None declines too."""


class Responder:
    """Answers requests with a callable."""

    def __init__(self, mechanism: Mechanism) -> None:
        self.call = caller(mechanism)

    def answer(self, line: bytes) -> bytes:
        request = _decode(line.decode().lstrip())[0]
        # Read before the mechanism can change them.
        number, offers = request["id"], len(request["bids"])
        try:
            fields = reply_fields(self.call(request), offers)
        except Decline as declined:
            fields = text_field("error", declined)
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
    for line in sys.stdin.buffer:
        replies.write(answer(line))
        replies.flush()
