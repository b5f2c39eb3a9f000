"""Keywords as the command's options, and back."""
from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any

_RANGES = {"workers", "bidders", "offers", "demand", "supply", "budget", "capacities", "slots",
           "items"}
_REPEATED = {"column", "where"}
_OURS = {"subject", "format", "json"}


def words(name: str, value: Any) -> list[str]:
    """One keyword, as the command takes it."""
    option = "--" + name.replace("_", "-")
    if name in _OURS:
        raise TypeError(f"{name} cannot be given from Python; the report has every format")
    if getattr(value, "dtype", None) == "bool" and value.ndim == 0:
        value = bool(value)
    if value is None or isinstance(value, bool):
        return [option] if value else []
    if isinstance(value, range):
        if not value:
            raise ValueError(f"{name} is an empty range")
        value = (min(value), max(value))
    if isinstance(value, Mapping):
        value = [f"{key}={entry}" for key, entry in value.items()]
    if isinstance(value, os.PathLike):
        value = os.fsdecode(value)
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [f"{option}={value}"] if value != "" else [option, ""]
    parts = [str(part) for part in value]
    if name in _REPEATED:
        return [f"{option}={part}" for part in parts]
    if name in _RANGES and len(parts) != 2:
        raise ValueError(f"{name} takes one value, or (least, most)")
    return words(name, (".." if name in _RANGES else "/" if name == "shard" else ",").join(parts))


def arguments(options: Mapping[str, Any]) -> list[str]:
    """Switches come last, so that True for an option that takes a value swallows no other."""
    each = [words(name, value) for name, value in options.items()]
    each.sort(key=lambda option: len(option) == 1 and "=" not in option[0])
    return [word for option in each for word in option]


def keywords(command_words: Iterable[str]) -> dict[str, Any]:
    """Command-line words as keywords: `verify(f, market="sale", **keywords(report.remedy))`."""
    if isinstance(command_words, str):
        raise TypeError("keywords takes a list of words, such as report.remedy")
    found: dict[str, Any] = {}
    waiting = None  # The option that the next word would be the value of.
    for word in command_words:
        if word.startswith("--"):
            option, has_value, word = word[2:].partition("=")
            waiting = option.replace("-", "_")
            found.setdefault(waiting, [] if waiting in _REPEATED else True)
            if not has_value:
                continue
        if waiting is None:
            raise ValueError(f"{word!r} is no option, and follows none")
        found[waiting] = found[waiting] + [word] if waiting in _REPEATED else word
        waiting = None
    return found
