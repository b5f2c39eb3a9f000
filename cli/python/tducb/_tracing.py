"""Answers a proof's request: one call on symbols, and the record of it."""
from __future__ import annotations

import copy
import json
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ._calling import Mechanism, Request, caller
from ._kinds import Kinds
from ._outcome import number_text, reply_fields
from ._places import users_line
from ._symbols import Tape, running
from ._watching import watched


def _seed(tape: Tape) -> Any:
    """A proof for one seed would say nothing of the others, so any use of this ends it."""

    def use(*_: Any) -> Any:
        tape.lose("draws lots from the seed")
        raise TypeError("the seed is not known in a proof")

    names = ("index int float hash eq ne lt le gt ge bool str repr format add radd sub rsub mul "
             "rmul mod floordiv truediv and rand xor rxor or ror rshift lshift")
    methods: dict[str, Any] = {f"__{name}__": use for name in names.split()}
    return type("Seed", (), {**methods, "__class__": property(use)})()


def _call(mechanism: Mechanism, request: Request, tape: Tape, kinds: Kinds,
          raised: Callable[[BaseException], str]) -> str:
    request = {**copy.deepcopy(request), "bids": list(tape.bids)}
    if "seed" in request:
        request["seed"] = _seed(tape)

    def places(values: list[Any], name: str) -> str:
        found = [tape.place(value) for value in values]
        return str([tape.place(Fraction(number_text(value, name).strip('"'))) if place is None
                    else place for value, place in zip(values, found)])

    function = caller(mechanism)  # A class is made anew, so that its making is followed too.
    try:
        running.tape = tape
        with watched(tape, mechanism, kinds):
            return reply_fields(function(request), len(tape.bids), places)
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
    tape = Tape([Fraction(price) for price in prices], users_line)
    kinds = Kinds(tape)
    fields = _call(mechanism, request, tape, kinds, raised)
    while not kinds.is_pinned and kinds.advance():
        if _call(mechanism, request, tape, kinds, raised) != fields:
            kinds.is_pinned = True
            fields = _call(mechanism, request, tape, kinds, raised)
    record = {"steps": tape.steps, "facts": list(tape.facts)}
    return f'{fields},"trace":' + json.dumps({"lost": tape.lost} if tape.lost else record)
