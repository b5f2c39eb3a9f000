"""The library code that a proof may pass through. Any other ends it.

What is listed keeps no state, draws no lots, and handles a price only by the operations that a
symbol records. Unlike a list of what is forbidden, this one is safe when it is incomplete."""
from __future__ import annotations

import sys
from collections.abc import Iterable
from types import FunctionType, MappingProxyType, ModuleType
from typing import Any

# Methods of arrays are held to this too. Left out is all that depends on the dtype, which is
# `object` on symbols: `zeros_like`, `nan_to_num`, `insert` and the like.
NUMPY = frozenset(
    "abs absolute add all amax amin any append arange argmax argmin argsort argwhere array asarray "
    "astype bool_ clip concatenate copy count_nonzero cumsum delete diff divide dot empty eye fill "
    "flatnonzero flatten flip float64 floating full generic hstack inner int64 integer item "
    "logical_and logical_not logical_or max maximum mean min minimum multiply ndarray ndim "
    "negative nonzero number object_ ones outer prod ravel repeat reshape roll searchsorted shape "
    "size sort sqrt stack subtract sum T take tolist transpose vstack where zeros".split())

_WHOLE_MODULES = ("abc bisect collections collections.abc copy dataclasses enum fractions heapq "
                  "itertools math numbers operator typing").split()
_PARTS_OF_MODULES: dict[str, Iterable[str]] = {
    "builtins": "abs all any bool bytes callable chr classmethod dict divmod enumerate filter "
                "float format frozenset getattr hasattr int issubclass iter len list map max min "
                "next object ord pow print property range repr reversed round set setattr slice "
                "sorted staticmethod str sum super tuple zip".split(),
    "decimal": ["Decimal"],
    "functools": "cache cmp_to_key lru_cache partial reduce total_ordering wraps".split(),
    "logging": "debug error getLogger info log warning".split(),
    "statistics": "median median_high median_low".split(),
    "sys": [],
    "types": ["SimpleNamespace"],
    "numpy": NUMPY,
}
_MODULES = frozenset({*_WHOLE_MODULES, *_PARTS_OF_MODULES})

SPECIAL_NAMES = frozenset(f"__{name}__" for name in (
    "call class contains dict getitem init len name new post_init setattr").split())
"""Other special attributes lead past the rules here, as `__globals__` and `(1.0).__eq__` do."""

# With these a line can read attributes that it does not name.
READS_OBJECTS = frozenset("attrgetter methodcaller asdict astuple".split())
READS_ANYTHING = frozenset("getattr __dict__".split())

_HARMLESS = ("logging.Logger enum.property _collections._tuplegetter "
             "collections._tuplegetter types.GenericAlias types.UnionType typing.Union "
             "dataclasses._HAS_DEFAULT_FACTORY_CLASS numpy.number numpy.bool_").split()


def is_harmless(kind: type) -> bool:
    """Whether a library's objects of this class hold nothing that could change an answer."""
    return any(f"{base.__module__}.{base.__name__}" in _HARMLESS for base in kind.__mro__)


def is_known_module(value: Any) -> bool:
    return type(value) is ModuleType and value.__name__ in _MODULES


def is_plain_base(kind: type) -> bool:
    """Whether a library's class keeps all its objects' state where it can be seen."""
    return kind.__module__ in ("abc", "collections", "collections.abc", "enum", "fractions",
                               "numbers", "sys", "types", "typing") or kind in (
        object, int, float, str, bytes, dict, list, tuple, set, frozenset, MappingProxyType)


_known: dict[int, Any] = {}
_modules_read: set[str] = set()


def is_known(value: Any) -> bool:
    """Whether a library's function or class may be used."""
    for name in _MODULES - _modules_read:
        if name in sys.modules:
            members = vars(sys.modules[name])
            public = [word for word in members if not word.startswith("_")]
            for word in _PARTS_OF_MODULES.get(name, public):
                if callable(members.get(word)):
                    _known[id(members[word])] = members[word]
            _modules_read.add(name)
    if type(value) is FunctionType and id(value) not in _known:  # A method that a library made.
        module = value.__globals__.get("__name__")
        return module in (*_WHOLE_MODULES, "reprlib") or (
            module == "functools" and "_from_" in value.__code__.co_name)
    return id(value) in _known
