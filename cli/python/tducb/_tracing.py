"""Answers a proof's request: one call on symbols, and the record of it."""
from __future__ import annotations

import copy
import json
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ._calling import Mechanism, Request, call_once, makes_objects
from ._kinds import Kinds
from ._outcome import number_text, reply_fields
from ._shadow import compare, plain_trail
from ._symbols import Tape, running
from ._watching import Watcher, watched

# A proof for one value of these would say nothing of the others.
_UNKNOWN_FIELDS = {"seed": "draws lots from the seed", "id": "uses the request's id"}


def _unknown(tape: Tape, field: str) -> Any:
    """Any use of it ends the proof."""

    def use(*_: Any) -> Any:
        tape.lose(_UNKNOWN_FIELDS[field])
        raise TypeError(f"the {field} is not known in a proof")

    names = ("index int float hash eq ne lt le gt ge bool str repr format add radd sub rsub mul "
             "rmul mod floordiv truediv and rand xor rxor or ror rshift lshift")
    methods: dict[str, Any] = {f"__{name}__": use for name in names.split()}
    return type("Unknown", (), {**methods, "__class__": property(use)})()


def _call(mechanism: Mechanism, request: Request, write: Callable[[list[Any], str], str],
          on_made: Callable[[Any], None]) -> str:
    """A class is made anew, so that its making is followed too."""
    offers = len(request["bids"])
    if makes_objects(mechanism):
        mechanism = call_once(mechanism, request)
        on_made(mechanism)
    return reply_fields(call_once(mechanism, request), offers, write)


def _traced_call(mechanism: Mechanism, request: Request, watcher: Watcher,
                 raised: Callable[[BaseException], str]) -> str:
    tape = watcher.tape
    request = {**copy.deepcopy(request), "bids": list(tape.bids),
               **{field: watcher.reach.trusted(_unknown(tape, field))
                  for field in _UNKNOWN_FIELDS if field in request}}

    def places(values: list[Any], name: str) -> str:
        found = [tape.place(value) for value in values]
        return str([tape.place(Fraction(number_text(value, name).strip('"'))) if place is None
                    else place for value, place in zip(values, found)])

    def keep(lasting: Any) -> None:
        """It would outlive a plain call."""
        watcher.reach.visit(lasting, "its own variables")

    try:
        running.tape = tape
        keep(mechanism)
        with watched(watcher):
            return _call(mechanism, request, places, keep)
    except (Exception, SystemExit) as error:
        lost = tape.lost
        fields = raised(error)
        tape.lost = lost  # Describing the error may print a price, to no harm.
        return fields
    finally:
        running.tape = None


def traced_fields(mechanism: Mechanism, request: Request, prices: list[str],
                  raised: Callable[[BaseException], str]) -> str:
    """The JSON of the reply, less its id and braces. `raised` turns an exception into fields."""
    tape = Tape([Fraction(price) for price in prices])
    kinds = Kinds(tape)
    watchers: list[Watcher] = []

    def trace() -> str:
        watchers.append(Watcher(tape, kinds))
        return _traced_call(mechanism, request, watchers[-1], raised)

    fields = trace()
    while not kinds.is_pinned and kinds.advance():
        if trace() != fields:
            kinds.is_pinned = True
            fields = trace()
    # As they would arrive, and as floats, which is how the other prices on this path would.
    forms = [request["bids"]]
    if any(type(bid) is int for bid in request["bids"]):
        forms.append([float(bid) for bid in request["bids"]])
    for bids in forms:
        if not tape.lost:
            plain = {**copy.deepcopy(request), "bids": list(bids)}
            compare(tape, [(one.trail, one.close_call) for one in watchers], plain_trail(
                lambda: _call(mechanism, plain, lambda *_: "", lambda _: None)))
    record = {"steps": tape.steps, "facts": list(tape.facts)}
    return f'{fields},"trace":' + json.dumps({"lost": tape.lost} if tape.lost else record)
