"""A function that is not given `capacities` cannot respect them, so it gets unit quantities."""
from __future__ import annotations

import importlib
from collections.abc import Mapping
from typing import Any

from ._calling import Mechanism, is_given, name_of

# The fields that tell a mechanism how much each bidder can take. The other markets have none to
# tell, and "" is TD-UCB's own.
_TELLING = {"": ["capacities"], "procurement": ["capacities"], "sale": ["capacities"],
            "double": ["capacities"], "slots": ["weights", "capacities"]}


def _configured(path: Any) -> dict[str, Any] | None:
    """The options that a config file gives `verify`, or None if there is no telling."""
    try:
        with open(path, "rb") as file:  # Python has read TOML since 3.11.
            document = importlib.import_module("tomllib").loads(file.read().decode("utf-8-sig"))
        return {**document, **document.get("verify", {})}
    except (ImportError, OSError, TypeError, ValueError):
        return None


def reason_for_units(mechanism: Mechanism, options: Mapping[str, Any]) -> str | None:
    """A sentence for the report if `--quantities unit` is called for, and otherwise None."""
    given = {name: value for name, value in options.items() if value is not None}
    configured = _configured(given["config"]) if "config" in given else {}
    if configured is None:
        return None
    given = {**configured, **given}
    fields = _TELLING.get(str(given.get("market", "")))
    if not fields or "quantities" in given or "capacities" in given:
        return None
    for one in (mechanism, given.get("against")):
        if callable(one) and not any(is_given(one, field) for field in fields):
            return (f"`{name_of(one)}` takes no `{fields[0]}`, so it was searched with "
                    f'quantities="unit": all {fields[0]} are 1. quantities="any" undoes that.')
    return None
