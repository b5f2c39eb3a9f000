"""A callable as a subject: a line of JSON in, a call, and a line of JSON out."""
from __future__ import annotations

import inspect
import json
import math
import numbers
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, BinaryIO

Mechanism = Callable[..., Any]

# Fields that come only in some requests, so that a parameter which names one may go without.
_OCCASIONAL = {"jobs", "terms", "owners", "seed"}
_LISTS = ("allocation", "payments", "capacities")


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


def plain(value: Any) -> Any:
    """For json: NumPy's numbers and arrays, other sequences, and exact numbers."""
    if hasattr(value, "tolist"):
        converted = value.tolist()
        return float(converted) if type(converted) is type(value) else converted
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, (Fraction, Decimal)):
        return str(value)
    if isinstance(value, numbers.Real):
        return float(value)
    if isinstance(value, Iterable):
        return list(value)
    raise TypeError(f"{value!r} is not a number, or a list of numbers")


_encode = json.JSONEncoder(default=plain, separators=(",", ":")).encode


def _as_list(values: Any, name: str, offers: int) -> list[Any]:
    if type(values) is list and len(values) == offers:
        return values
    if isinstance(values, Mapping):  # By place, with the losers left out.
        strangers = [key for key in values if key not in range(offers)]
        if strangers:
            raise ValueError(f"{name} has the key {strangers[0]!r}, which is no bid's place")
        return [values.get(place, 0) for place in range(offers)]
    listed = values if isinstance(values, list) else plain(values)
    if not isinstance(listed, list) or len(listed) != offers:
        raise ValueError(f"{name} must have one number for each of the {offers} bids, losers "
                         f"included, but is {values!r}")
    return listed


def _reply(result: Any, offers: int) -> dict[str, Any]:
    if result is None:
        return {"error": "it returned None"}
    if type(result) is tuple:  # The usual case, and far quicker to test than those below.
        parts = list(result)
    elif isinstance(result, Mapping):
        if result.get("error") is not None:
            return {"error": str(result["error"])}
        parts = [result.get(name) for name in _LISTS]
    elif hasattr(result, "allocation"):
        parts = [getattr(result, name, None) for name in _LISTS]
    else:
        parts = list(result) if isinstance(result, Iterable) else []
    if len(parts) not in (2, 3) or parts[0] is None or parts[1] is None:
        raise TypeError(f"a mechanism returns (allocation, payments), but this gave {result!r}")
    return {name: _as_list(part, name, offers)
            for name, part in zip(_LISTS, parts) if part is not None}


def _as_number(value: Any) -> Any:
    """True and False are shares of 1 and 0."""
    value = value if isinstance(value, (int, float, str)) or value is None else plain(value)
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f"the mechanism returned {value}; it may divide by zero")
    return int(value) if isinstance(value, bool) else value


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
            reply = _reply(self.caller(request), offers)
        except Decline as declined:
            reply = {"error": str(declined)}
        text = _encode({"id": number, **reply})
        # Seldom needed, so each value is looked at only when the text shows cause.
        if "error" not in reply and ("true" in text or "false" in text or "NaN" in text
                                     or "Inf" in text):
            text = _encode({"id": number, **{name: [_as_number(value) for value in values]
                                             for name, values in reply.items()}})
        return text.encode() + b"\n"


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
