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

from ._places import is_users, users_line

_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_OPERATORS = [f"__{name}__" for name in
              "add radd sub rsub mul rmul truediv rtruediv lt le gt ge eq ne".split()]
_MOST_RECORDS = 50_000
_HIGHEST_POWER = 12
_ROUNDING = Fraction(1, 10**13)

running = threading.local()
"""Its `tape` is that of the call which this thread is tracing."""


class Tape:
    """The record of one call. A value's place counts the bids first, and then the steps."""

    def __init__(self, prices: list[Fraction]) -> None:
        self.bids = [Symbol(self, place, price) for place, price in enumerate(prices)]
        self.steps: list[list[Any]] = []
        self.facts: dict[tuple[str, int, int], None] = {}
        self.lost = ""
        self.has_fractions = False
        self.on_close_call: Callable[[], None] = lambda: None
        """Hears of each comparison that might come out otherwise in floats."""
        self._results: dict[tuple[Any, ...], Symbol] = {}
        self._size = Fraction()  # Of the largest value.
        self._in_floats: set[int] = set()  # The places that floats compute exactly.
        self._decimals: set[int] = set()  # Bids and constants that floats keep in their order.
        for bid in self.bids:
            self._classify(bid, ())

    def lose(self, deed: str, where: str | None = None) -> None:
        """Nothing is raised, so there is nothing to catch: the call goes on, and proves nothing."""
        if not self.lost:
            self.lost = f"the subject {deed}" + (users_line() if where is None else where)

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
            self._results[words] = Symbol(self, len(self.bids) + len(self.steps), value)
            self._classify(self._results[words], words)
            self.steps.append(list(words))
        return Symbol(self, self._results[words]._place if words in self._results else 0, value)

    def symbol(self, number: Any) -> Symbol | None:
        """None for what is no finite number. A float stands for its shortest decimal."""
        if type(number) is Symbol:
            number._tape.has_room()
            return number
        if getattr(number, "ndim", None) == 0:
            number = number.item()
        if type(number) not in (int, float) and _has_own_operators(type(number)):
            self.lose(f"computes with a price and a {type(number).__name__}, which has its own "
                      "operators")
        if isinstance(number, float) and math.isfinite(number):
            value = Fraction(repr(float(number)))
        elif isinstance(number, numbers.Rational):
            value = Fraction(number)
            self.has_fractions |= not isinstance(number, int)
        else:
            return None
        return self.step(value, "number", str(value))

    def is_close_call(self, left: Symbol, right: Symbol) -> bool:
        """Whether the two are within rounding of each other, and floats would round."""
        if abs(left._value - right._value) > self._size * _ROUNDING:
            return False
        places = left._place, right._place
        return not self._in_floats.issuperset(places) and (
            self.has_fractions or not self._decimals.issuperset(places))

    def _classify(self, symbol: Symbol, words: tuple[Any, ...]) -> None:
        value, is_given = symbol._value, not words or words[0] == "number"
        if not (words and is_given):  # A constant may be a vast sentinel.
            self._size = max(self._size, abs(value))
        if abs(value) < 2**53:
            if value == float(value) and (is_given or self._in_floats.issuperset(words[1:])):
                self._in_floats.add(symbol._place)
            if is_given and value == Fraction(repr(float(value))):
                self._decimals.add(symbol._place)

    def place(self, number: Any) -> int | None:
        symbol = self.symbol(number)
        return None if symbol is None else symbol._place


def _has_own_operators(kind: type) -> bool:
    """On plain numbers those of a subclass come first. A symbol would take only its value."""
    return issubclass(kind, (int, float, Fraction)) and any(
        name in vars(base) for base in kind.__mro__ for name in _OPERATORS
        if base.__module__ not in ("builtins", "fractions", "numbers", "numpy"))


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
        if self._tape.is_close_call(left, right):
            self._tape.on_close_call()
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
