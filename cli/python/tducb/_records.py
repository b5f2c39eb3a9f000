"""Writes a DataFrame, or a list of rows, as a table in which the command finds the same values."""
from __future__ import annotations

import csv
import json
import numbers
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

_NO_VALUE = {"None", "nan", "NaN", "NaT", "<NA>"}
# A number in a text, whose commas or points leave the decimal mark open, or make it a comma.
_MARKED = re.compile(r"\W*[^\W\d]{0,3}\W*\d[\d'\s]*(,|\.[\d'\s]+[.,])[\d.,'\s]+\W*[^\W\d]{0,3}\W*")


def _number(text: str, beside_commas: bool) -> str:
    """One table has one decimal mark, but a number must not obey or settle that of the texts."""
    if not beside_commas or "." not in text:
        return text
    digits, _, exponent = text.lower().partition("e")
    whole, _, decimals = digits.rstrip("0").partition(".")
    power = int(exponent or 0) - len(decimals)
    return str(int(whole + decimals)) + (f"e{power}" if power else "")


def _cell(value: Any, beside_commas: bool) -> str:
    """A winner's True is a share of 1, and a bundle or the slots may be any collection."""
    if isinstance(value, float):  # Most are, and the tests below are slow.
        return "" if value != value else _number(str(value), beside_commas)
    if isinstance(value, (str, bytes)):
        return value if isinstance(value, str) else value.decode(errors="backslashreplace")
    if getattr(value, "ndim", None) == 0 and hasattr(value, "__iter__"):
        if getattr(value, "mask", False):
            return ""
        value = value[()]  # An array with no axes holds one value.
        if isinstance(value, str):
            return value
    if isinstance(value, Mapping):
        return json.dumps({str(key): entry for key, entry in value.items()}, default=str)
    if isinstance(value, Iterable):
        return " ".join(_cell(entry, beside_commas) if isinstance(entry, float) else str(entry)
                        for entry in value)
    if isinstance(value, bool) or getattr(value, "dtype", None) == "bool":
        return str(int(value))
    text = str(value)
    if text in _NO_VALUE:
        return ""
    return _number(text, beside_commas) if isinstance(value, (numbers.Real, Decimal)) else text


def _columns_of_frame(frame: Any) -> tuple[list[Any], list[list[Any]]]:
    """Levels of the index are columns if they have names."""
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(named) if named else frame
    # pandas writes whole numbers and times well. Any other column is taken value by value, since
    # converting it as a whole would round large integers.
    return list(frame.columns), [
        list(column.astype(str).where(column.notna(), "") if column.dtype.kind in "iumM"
             else column.array) for _, column in frame.items()]


def _columns_of_rows(records: Iterable[Mapping[str, Any]]) -> tuple[list[Any], list[list[Any]]]:
    rows = list(records)
    if not all(isinstance(row, Mapping) for row in rows):
        raise TypeError("records must be a path, a DataFrame, or a list with a dict for each row")
    names = list({name: None for row in rows for name in row})
    return names, [[row.get(name) for row in rows] for name in names]


def write_records(records: Any, path: Path, decimal: str | None) -> None:
    """`decimal` is the mark that the user has named for the numbers that are texts."""
    names, columns = (_columns_of_frame if hasattr(records, "iloc") else _columns_of_rows)(records)
    beside_commas = decimal == "comma" or any(
        isinstance(value, str) and ("," in value or "." in value) and _MARKED.fullmatch(value)
        for column in columns for value in column)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(names)
        writer.writerows([_cell(value, beside_commas) for value in row] for row in zip(*columns))
