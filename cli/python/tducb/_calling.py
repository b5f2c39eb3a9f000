"""Calls a mechanism with the fields of a request that its signature names."""
from __future__ import annotations

import functools
import inspect
import operator
from collections.abc import Callable
from typing import Any

Mechanism = Callable[..., Any]
Request = dict[str, Any]

# Fields that come only in some requests, so that a parameter which names one may go without.
_OCCASIONAL = {"jobs", "terms", "owners", "seed"}
_NO_DEFAULT = inspect.Parameter.empty


class MissingField(TypeError):
    """A parameter of the mechanism names no field of the request."""

    field = ""


def _unwrapped(mechanism: Mechanism) -> Any:
    while isinstance(mechanism, functools.partial):
        mechanism = mechanism.func
    return mechanism


def name_of(mechanism: Mechanism) -> str:
    named = _unwrapped(mechanism)
    return str(getattr(named, "__name__", type(named).__name__))


def makes_objects(mechanism: Mechanism) -> bool:
    """Whether it is a class, or a partial of one, whose objects are called in their turn."""
    inner = _unwrapped(mechanism)
    return inspect.isclass(inner) and any("__call__" in vars(base) for base in inner.__mro__)


def _takes_by_position(function: Mechanism, names: list[str]) -> bool:
    """A decorator may take only keywords, whatever the signature that it shows."""
    if hasattr(function, "__signature__"):
        return False
    try:
        own = inspect.signature(function, follow_wrapped=False).parameters
    except ValueError:
        return False
    return list(own) == names and all(p.kind is p.POSITIONAL_OR_KEYWORD for p in own.values())


class _Function:
    def __init__(self, function: Mechanism) -> None:
        self.function = function
        parameters = inspect.signature(function).parameters.values()
        self.takes_all = any(p.kind is p.VAR_KEYWORD for p in parameters)
        self.defaults = {p.name: p.default for p in parameters
                         if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)}
        self.positional = [p.name for p in parameters if p.kind is p.POSITIONAL_ONLY]
        default = self.defaults.get("request", False)
        self.takes_request = default is _NO_DEFAULT or default is None
        names = list(self.defaults)
        is_simple = len(names) > 1 and _takes_by_position(function, names)
        self.pick = operator.itemgetter(*names) if is_simple else None  # Much the quickest way.

    def is_given(self, field: str) -> bool:
        return self.takes_all or self.takes_request or field in self.defaults

    def _missing(self, name: str, request: Request) -> Any:
        if name == "request" and self.takes_request:
            return request
        if self.defaults[name] is not _NO_DEFAULT:
            return self.defaults[name]
        if name == "owners":
            return list(range(len(request["bids"])))
        if name in _OCCASIONAL:
            return None
        error = MissingField(
            f"the parameter {name!r} is no field of this market's requests, which have "
            f"{', '.join(request)}; name one of those, or `request` for the whole, or give it a "
            "default, or give `auctions` that have it")
        error.field = name
        raise error

    def call(self, request: Request) -> Any:
        if self.pick:
            try:
                values = self.pick(request)
            except KeyError:
                self.pick = None
            else:
                return self.function(*values)
        keywords = dict(request) if self.takes_all else {}
        for name in self.defaults:
            keywords[name] = request[name] if name in request else self._missing(name, request)
        positional = [keywords.pop(name) for name in self.positional]
        return self.function(*positional, **keywords)


class _Class:
    """Makes an object at the start of each run of jobs. In other markets it makes one whenever the
    fields that the class names change, since the old object would answer on other terms."""

    def __init__(self, maker: Mechanism) -> None:
        self.maker = _Function(maker)
        self.made: _Function | None = None
        self.terms = ""

    def call(self, request: Request) -> Any:
        if "job" in request:
            is_stale = request["job"] == 1
        else:
            terms = repr([value for field, value in request.items() if self.maker.is_given(field)])
            is_stale, self.terms = terms != self.terms, terms
        if is_stale or self.made is None:
            self.made = None  # If making it fails, the old one must not go on.
            self.made = _Function(self.maker.call(request))
        return self.made.call(request)


def caller(mechanism: Mechanism) -> Callable[[Request], Any]:
    if not callable(mechanism):
        raise TypeError(f"{mechanism!r} is not callable")
    return _Class(mechanism).call if makes_objects(mechanism) else _Function(mechanism).call


def call_once(function: Mechanism, request: Request) -> Any:
    """Given a class, it makes an object."""
    return _Function(function).call(request)


def is_given(mechanism: Mechanism, field: str) -> bool:
    """Whether that field of a request reaches the mechanism, by its name or with all the rest."""
    return _Function(mechanism).is_given(field) or (
        makes_objects(mechanism) and _Function(_unwrapped(mechanism).__call__).is_given(field))
