"""Prices that remember how they were computed, and with what they were compared."""
from __future__ import annotations

import math
import numbers
import operator
import sys
import threading
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ._places import is_users

_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_MOST_RECORDS = 50_000
_HIGHEST_POWER = 12

running = threading.local()
"""Its `tape` is that of the call which this thread is tracing."""


class Tape:
    """The record of one call. A value's place counts the bids first, and then the steps."""

    def __init__(self, prices: list[Fraction], where: Callable[[], str]) -> None:
        self.bids = [Symbol(self, place, price) for place, price in enumerate(prices)]
        self.steps: list[list[Any]] = []
        self.facts: dict[tuple[str, int, int], None] = {}
        self.lost = ""
        self.has_fractions = False
        self._offers = len(prices)
        self._where = where
        self._results: dict[tuple[Any, ...], Symbol] = {}

    def lose(self, deed: str, where: str | None = None) -> None:
        """Nothing is raised, so there is nothing to catch: the call goes on, and proves nothing."""
        if not self.lost:
            self.lost = f"the subject {deed}" + (self._where() if where is None else where)

    def has_room(self) -> bool:
        present = getattr(running, "tape", None)
        if present is not self:
            for tape in filter(None, (self, present)):
                tape.lose("keeps a price from one call to the next, or hands one to another thread")
        if len(self.steps) + len(self.facts) >= _MOST_RECORDS:
            self.lose(f"takes over {_MOST_RECORDS:,} steps on prices in one call")
        return not self.lost

    def step(self, value: Fraction, *words: Any) -> Symbol:
        """The same step always has the same place, so two calls can be compared by their places."""
        if self.has_room() and words not in self._results:
            self._results[words] = Symbol(self, self._offers + len(self.steps), value)
            self.steps.append(list(words))
        return Symbol(self, self._results[words]._place if words in self._results else 0, value)

    def symbol(self, number: Any) -> Symbol | None:
        """None for what is no finite number. A float stands for its shortest decimal."""
        if type(number) is Symbol:
            number._tape.has_room()
            return number
        if getattr(number, "ndim", None) == 0:
            number = number.item()
        if isinstance(number, float) and math.isfinite(number):
            value = Fraction(repr(float(number)))
        elif isinstance(number, numbers.Rational):
            value = Fraction(number)
            self.has_fractions |= not isinstance(number, int)
        else:
            return None
        return self.step(value, "number", str(value))

    def place(self, number: Any) -> int | None:
        symbol = self.symbol(number)
        return None if symbol is None else symbol._place


def _is_endless(number: Any) -> bool:
    return type(number) is not Symbol and isinstance(number, float) and not math.isfinite(number)


def _arithmetic(name: str, is_reflected: bool = False) -> Callable[[Symbol, Any], Any]:
    operation = _ARITHMETIC[name]

    def method(self: Symbol, number: Any) -> Any:
        other = self._tape.symbol(number)
        if other is None and _is_endless(number):  # Then at most the sign of a price matters.
            like = 0.0 if name in "+-" else float((self > 0) - (self < 0))
            return operation(number, like) if is_reflected else operation(like, number)
        if other is None:
            return NotImplemented
        left, right = (other, self) if is_reflected else (self, other)
        if name == "/" and right == 0:
            raise ZeroDivisionError("division by zero")
        return self._tape.step(operation(left._value, right._value), name, left._place,
                               right._place)
    return method


def _comparison(operation: Callable[[Any, Any], Any], if_so: str, if_not: str,
                is_reflected: bool = False) -> Callable[[Symbol, Any], Any]:
    """The fact is `left if_so right`, or else `right if_not left`."""

    def method(self: Symbol, number: Any) -> Any:
        other = self._tape.symbol(number)
        if other is None and _is_endless(number):
            if number != number:
                self._tape.lose("compares a price with NaN, which NumPy orders otherwise in floats")
            return bool(operation(number, 0.0) if is_reflected else operation(0.0, number))
        if other is None:
            if isinstance(number, numbers.Number):
                self._tape.lose(f"compares a price with a {type(number).__name__}")
            return NotImplemented
        left, right = (other, self) if is_reflected else (self, other)
        holds = operation(left._value, right._value)
        if self._tape.has_room():
            self._tape.facts[(if_so, left._place, right._place) if holds
                             else (if_not, right._place, left._place)] = None
        return holds
    return method


def _losing(name: str, deed: str) -> Callable[..., Any]:
    """Ends the proof, and does what a float would."""

    def method(self: Symbol, *others: Any) -> Any:
        self._tape.has_room()
        self._tape.lose(deed)
        plain = [float(other) if type(other) is Symbol else other for other in others]
        return getattr(float(self._value), name)(*plain)
    return method


class Symbol:
    """It is no subclass of float, or compiled code could read its value unseen."""

    __slots__ = ("_tape", "_place", "_value")

    def __init__(self, tape: Tape, place: int, value: Fraction) -> None:
        self._tape, self._place, self._value = tape, place, value

    __add__, __radd__ = _arithmetic("+"), _arithmetic("+", True)
    __sub__, __rsub__ = _arithmetic("-"), _arithmetic("-", True)
    __mul__, __rmul__ = _arithmetic("*"), _arithmetic("*", True)
    __truediv__, __rtruediv__ = _arithmetic("/"), _arithmetic("/", True)
    __lt__ = _comparison(operator.lt, "<", "<=")
    __gt__ = _comparison(operator.lt, "<", "<=", True)
    __le__ = _comparison(operator.le, "<=", "<")
    __ge__ = _comparison(operator.le, "<=", "<", True)
    __eq__ = _comparison(operator.eq, "==", "!=")  # type: ignore[assignment]
    __ne__ = _comparison(operator.ne, "!=", "==")  # type: ignore[assignment]

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __neg__(self) -> Any:
        return 0 - self

    def __abs__(self) -> Any:
        return -self if self < 0 else self

    def __pow__(self, power: Any) -> Any:
        if type(power) not in (int, float) or power not in range(-_HIGHEST_POWER, _HIGHEST_POWER):
            return _losing("__pow__", "takes a root or a high power of a price")(self, power)
        result = math.prod([self] * abs(int(power)))
        return result if power >= 0 else 1 / result

    def conjugate(self, _memo: Any = None) -> Symbol:
        return self

    __pos__ = __copy__ = __deepcopy__ = conjugate
    real = property(conjugate)
    imag = 0

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        code = sys._getframe(1).f_code
        if "__class__" in code.co_names and is_users(code.co_filename):
            self._tape.lose("asks for a price's type, which cannot be followed; isinstance can")
        return float

    def __getattr__(self, name: str) -> Any:
        if name in ("item", "dtype") or any(hasattr(kind, name) for kind in (int, float, Fraction)):
            self._tape.lose(f"asks a price for {name}, which only some numbers have")
        return getattr(float(self._value), name)


for _deed, _names in {"converts a price to a float, as compiled code does": "float",
                      "rounds a price": "int round trunc floor ceil floordiv rfloordiv mod rmod "
                                        "divmod rdivmod",
                      "turns a price into text": "str repr format reduce_ex",
                      "hashes a price, as a set or the key of a dictionary does": "hash",
                      "raises a number to the power of a price": "rpow"}.items():
    for _name in _names.split():
        setattr(Symbol, f"__{_name}__", _losing(f"__{_name}__", _deed))
