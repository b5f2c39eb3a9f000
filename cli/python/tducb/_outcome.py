"""Reads what a mechanism returns, in any usual form, as the fields of a reply."""
from __future__ import annotations

import json
import math
import numbers
import re
import reprlib
from collections.abc import Callable, Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any

_LISTS = ("allocation", "payments", "capacities")
_all_builtin = frozenset({int, float}).issuperset
_NUMBER = re.compile(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*(/\s*\d+\s*)?")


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
    raise TypeError(f"{reprlib.repr(value)} is not a number, or a list of numbers")


def _is_series(values: Any) -> bool:
    return hasattr(values, "iloc") and values.ndim == 1


def _by_index(series: Any, name: str, offers: int) -> dict[int, Any]:
    """A pandas Series. Its rows may have been sorted or filtered, so only its index counts."""
    labels = series.index.tolist()
    for label in labels:
        if type(label) is not int or not 0 <= label < offers:
            raise ValueError(f"{name} is a Series whose index has {label!r}, which is no bid's "
                             f"place; index it from 0 to {offers - 1}, or, if its rows are in the "
                             "order of the bids, return its .tolist()")
    if len(set(labels)) < len(labels):
        raise ValueError(f"{name} is a Series whose index names one bid twice")
    if 0 < len(labels) < offers and getattr(series.index, "start", None) == 0:
        raise ValueError(f"{name} is a Series of {len(labels)} rows for {offers} bids, and its "
                         "index may only count those rows; give the losers a row too, or, if it "
                         "does hold the bids' places, return its .to_dict()")
    return dict(zip(labels, series.tolist()))


def _as_list(values: Any, name: str, offers: int) -> list[Any]:
    if type(values) is list and len(values) == offers:
        return values
    if _is_series(values):
        values = _by_index(values, name, offers)
    if isinstance(values, Mapping):  # By place, with the losers left out.
        strangers = [key for key in values if key not in range(offers)]
        if strangers:
            raise ValueError(f"{name} has the key {strangers[0]!r}, which is no bid's place")
        return [values.get(place, 0) for place in range(offers)]
    has_order = not isinstance(values, (str, bytes, Set)) and not hasattr(values, "iloc")
    listed = plain(values) if has_order else None
    if not isinstance(listed, list) or len(listed) != offers:
        raise ValueError(f"{name} must have one number for each of the {offers} bids, losers "
                         f"included, but is {reprlib.repr(values)}")
    return listed


def _refuse_two_orders(parts: dict[str, Any]) -> None:
    """A list beside a sorted Series may be in the order of the bids, or in that of the Series."""
    sorted_ones = [name for name, part in parts.items()
                   if _is_series(part) and not part.index.is_monotonic_increasing]
    for name, part in parts.items():
        if sorted_ones and not _is_series(part) and not isinstance(part, Mapping):
            raise ValueError(f"{sorted_ones[0]} is a Series in another order than the bids, and "
                             f"{name} has no index, so its order is in doubt; return two Series, "
                             "or call .sort_index() first")


def number_text(value: Any, name: str) -> str:
    """True and False are shares of 1 and 0. A string is an exact number, such as "3/5"."""
    number = value if isinstance(value, (int, float, str)) or value is None else plain(value)
    if isinstance(number, int):
        return str(int(number))
    if isinstance(number, float) and math.isfinite(number):
        return repr(float(number))
    if isinstance(number, float):
        raise ValueError(f"the mechanism returned {number} in {name}; it may divide by zero")
    if isinstance(number, str) and _NUMBER.fullmatch(number):
        return json.dumps(number)
    raise TypeError(f"{name} holds {reprlib.repr(value)}, which is not a number")


def _list_text(values: list[Any], name: str) -> str:
    if _all_builtin(map(type, values)):
        text = repr(values)
        if "n" not in text:  # As in nan and inf.
            return text
    return "[" + ",".join([number_text(value, name) for value in values]) + "]"


def text_field(name: str, text: object) -> str:
    return f'"{name}":' + json.dumps(str(text).encode(errors="replace").decode())


def _parts(result: Any) -> dict[str, Any]:
    if isinstance(result, Mapping):
        parts = [result.get(name) for name in _LISTS]
    elif hasattr(result, "allocation"):
        parts = [getattr(result, name, None) for name in _LISTS]
    elif hasattr(result, "iloc"):
        raise TypeError("a mechanism returns (allocation, payments), but this gave a "
                        f"{type(result).__name__} with no `allocation`; return two columns")
    else:
        parts = list(result) if isinstance(result, Iterable) else []
    if len(parts) not in (2, 3) or parts[0] is None or parts[1] is None:
        raise TypeError("a mechanism returns (allocation, payments), but this gave "
                        + reprlib.repr(result))
    return {name: part for name, part in zip(_LISTS, parts) if part is not None}


def reply_fields(result: Any, offers: int,
                 write: Callable[[list[Any], str], str] = _list_text) -> str:
    """The JSON of a reply, less its id and braces. Raises if the result is malformed."""
    if type(result) is tuple and len(result) == 2:  # The usual case, which is worth a short cut.
        shares, payments = result
        if type(shares) is type(payments) is list and len(shares) == len(payments) == offers:
            return (f'"allocation":{write(shares, "allocation")},'
                    f'"payments":{write(payments, "payments")}')
    if result is None:
        return text_field("error", "it returned None")
    if type(result) is not tuple and isinstance(result, Mapping):
        for excuse in ("error", "skip"):
            if result.get(excuse) is not None:
                return text_field(excuse, result[excuse])
    parts = _parts(result)
    lists = {name: _as_list(part, name, offers) for name, part in parts.items()}
    _refuse_two_orders(parts)
    return ",".join([f'"{name}":{write(values, name)}' for name, values in lists.items()])
