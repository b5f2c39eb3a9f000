"""A callable as a subject: a line of JSON in, a call, and a line of JSON out."""
from __future__ import annotations

import inspect
import json
import os
import sys
from collections.abc import Callable
from typing import Any, BinaryIO

from ._outcome import reply_fields, text_field

Mechanism = Callable[..., Any]

# Fields that come only in some requests, so that a parameter which names one may go without.
_OCCASIONAL = {"jobs", "terms", "owners", "seed"}


class Decline(Exception):
    """Raised by a mechanism that declines an auction. Returning None declines too."""


class _Caller:
    """Calls a function with the fields of a request that its parameters name."""

    def __init__(self, function: Mechanism) -> None:
        self.function = function
        parameters = inspect.signature(function).parameters.values()
        self.takes_all = any(p.kind is p.VAR_KEYWORD for p in parameters)
        self.named = [(p.name, p.default, p.kind is p.POSITIONAL_ONLY) for p in parameters
                      if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)]

    def __call__(self, request: dict[str, Any]) -> Any:
        positional = []
        keywords = dict(request) if self.takes_all else {}
        for name, default, is_positional in self.named:
            if name in request:
                value = request[name]
            elif default is not inspect.Parameter.empty:
                value = default
            elif name == "request":
                value = request
            elif name == "owners":
                value = list(range(len(request["bids"])))
            elif name in _OCCASIONAL:
                value = None
            else:
                raise TypeError(f"the parameter {name!r} is no field of this market's requests, "
                                f"which have {', '.join(request)}; name one of those, or `request` "
                                "for the whole, or give it a default")
            if is_positional:
                positional.append(value)
                keywords.pop(name, None)
            else:
                keywords[name] = value
        return self.function(*positional, **keywords)


class Responder:
    """Answers requests with a callable. A class is made anew at the start of each run of jobs."""

    def __init__(self, mechanism: Mechanism) -> None:
        if not callable(mechanism):
            raise TypeError(f"{mechanism!r} is not callable")
        self.maker = _Caller(mechanism) if inspect.isclass(mechanism) else None
        self.caller = None if self.maker else _Caller(mechanism)

    def __call__(self, line: bytes) -> bytes:
        request = json.loads(line.decode())
        # Read before the mechanism can change them.
        number, offers = request["id"], len(request["bids"])
        try:
            if self.maker and (self.caller is None or request.get("job") == 1):
                self.caller = _Caller(self.maker(request))
            assert self.caller is not None
            fields = reply_fields(self.caller(request), offers)
        except Decline as declined:
            fields = text_field("error", declined)
        return f'{{"id":{json.dumps(number)},{fields}}}\n'.encode()


def take_standard_output() -> BinaryIO:
    """Keeps standard output for replies, and sends whatever else is printed to standard error."""
    sys.stdout.flush()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return replies


def serve(mechanism: Mechanism, replies: BinaryIO | None = None) -> None:
    """Makes this process a subject for `tducb verify --subject`, until its input closes."""
    replies = replies or take_standard_output()
    respond = Responder(mechanism)
    for line in sys.stdin.buffer:
        replies.write(respond(line))
        replies.flush()
