"""Answers isinstance for a symbol. On plain numbers a whole bid is an int, and any other a float.

So where the answer depends on which it is, the call is made again with each answer."""
from __future__ import annotations

import math
import sys
from fractions import Fraction
from typing import Any

from ._symbols import Symbol, Tape

_MOST_CALLS = 130
_is_instance = isinstance


class Kinds:
    def __init__(self, tape: Tape) -> None:
        self.is_pinned = False
        """Then a bid gets the one answer that is true of it, and the path narrows to keep it so."""
        self._tape = tape
        self._calls = 1
        self._choices: list[bool] = []
        self._answers: dict[Any, bool] = {}

    def answer(self, price: Symbol, kinds: Any, uses_numpy: bool) -> bool:
        is_bid = any(price is bid for bid in self._tape.bids)
        like: list[Any] = [1.0, 1]
        if not is_bid and self._tape.has_fractions:
            like.append(Fraction(1))
        if uses_numpy:
            like += [sys.modules["numpy"].float64(1), sys.modules["numpy"].int64(1)]
        answers = [_is_instance(number, kinds) for number in like]
        if len(set(answers)) == 1:
            return answers[0]
        if self.is_pinned:
            if not is_bid or uses_numpy:
                self._tape.lose("gives another answer as a price is an int, a float or a fraction")
            whole = math.floor(price._value)
            return answers[0] if whole <= price < whole + 1 and price != whole else answers[1]
        question = (price._place, *answers) if is_bid else len(self._answers)
        if question not in self._answers:
            self._choices += [False] * (len(self._answers) == len(self._choices))
            self._answers[question] = answers[0] != self._choices[len(self._answers)]
        return self._answers[question]

    def advance(self) -> bool:
        """Chooses other answers for the next call. False once all have been given."""
        self._answers.clear()
        while self._choices and self._choices[-1]:
            self._choices.pop()
        if self._choices:
            self._choices[-1] = True
            self._calls += 1
        if self._calls > _MOST_CALLS:
            self._tape.lose("tests too many prices for being an int or a float", "")
        return bool(self._choices) and not self._tape.lost
