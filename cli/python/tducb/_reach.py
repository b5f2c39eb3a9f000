"""All that a traced call can reach from before it began. Each thing must be known, and unchanged.

What the call makes for itself needs no check, since it is made by code that has had one."""
from __future__ import annotations

import collections
import contextlib
import enum
import functools
import operator
import sys
import types
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from types import BuiltinMethodType, FunctionType, MemberDescriptorType, ModuleType, SimpleNamespace
from typing import Any

from ._known import (NUMPY, READS_ANYTHING, READS_OBJECTS, SPECIAL_NAMES, is_harmless, is_known,
                     is_known_module, is_plain_base)
from ._places import is_ours, is_users, line_text
from ._symbols import Symbol, Tape

_ABSENT = object()
_VALUES = (bool, int, float, str, bytes, range, type(None), Fraction, Decimal)
_INERT = (*_VALUES, object, slice, type(...), type(NotImplemented), Symbol, operator.itemgetter,
          MemberDescriptorType, types.GetSetDescriptorType)
_OWNERS_OF_FUNCTIONS = (ModuleType, type(None))
_MADE_AT_RUN_TIME = 1 << 9  # Py_TPFLAGS_HEAPTYPE
_COMPILED_MEMBERS = (types.MethodDescriptorType, types.WrapperDescriptorType,
                     types.ClassMethodDescriptorType, types.GetSetDescriptorType)
_MAPPINGS = (dict, types.MappingProxyType)
_CONTAINERS = (*_MAPPINGS, list, tuple, set, frozenset, collections.deque)
_WRAPPERS: dict[type, str] = {
    types.MethodType: "__self__ __func__", staticmethod: "__func__", classmethod: "__func__",
    property: "fget fset fdel", functools.partial: "func args keywords",
    types.MethodDescriptorType: "__objclass__", types.WrapperDescriptorType: "__objclass__",
    collections.defaultdict: "default_factory"}


def _is_same(before: Any, now: Any) -> bool:
    return before is now or (type(before) is type(now) and type(now) in _VALUES and before == now)


def _is_special(name: str) -> bool:
    return name.startswith("__") and name.endswith("__")


def _is_users_class(kind: type) -> bool:
    module = sys.modules.get(kind.__module__)
    file = getattr(module, "__file__", None)
    return (is_users(file) if file else module is None or kind.__module__ == "__main__") and (
        not _is_compiled(kind))


def _is_compiled(kind: type) -> bool:
    """Its `__module__` may name a package of Python, but its members give it away."""
    return not kind.__flags__ & _MADE_AT_RUN_TIME or any(
        member.__self__ is kind if type(member) is BuiltinMethodType else
        type(member) in _COMPILED_MEMBERS and member.__objclass__ is kind
        for name, member in vars(kind).items() if name not in ("__dict__", "__weakref__"))


def _contents(value: Any) -> list[Any]:
    """As the built-in type has them, so that none of the user's code runs."""
    kind: Any = next(kind for kind in _CONTAINERS if issubclass(type(value), kind))
    if issubclass(type(value), collections.OrderedDict):
        kind = collections.OrderedDict
    return [*kind.keys(value), *kind.values(value)] if issubclass(kind, _MAPPINGS) else [
        *kind.__iter__(value)]


def _name_of(value: Any) -> str:
    name = getattr(value, "__qualname__", None) or getattr(value, "__name__", None)
    return name if type(name) is str else f"an object of the class {type(value).__qualname__}"


class Reach:
    """An attribute of a module, a class or an object is reached once some line names it."""

    def __init__(self, tape: Tape) -> None:
        self.where: Callable[[], str] = lambda: ""
        self._tape = tape
        self._seen: dict[int, Any] = {}
        self._holders: list[Mapping[str, Any]] = []
        self._attributes: set[str] = set()
        self._readers: set[str] = set()
        self.uses_numpy = False
        self._kept: list[tuple[Callable[[], list[Any]], list[Any], str, Callable[[], str]]] = []

    def trusted(self, value: Any) -> Any:
        self._seen[id(value)] = value
        return value

    def variable(self, holder: Mapping[str, Any], name: str) -> None:
        self._keep(lambda: [holder.get(name, _ABSENT)], name)

    def member(self, module: ModuleType, name: str) -> None:
        """Where a line names both, it reaches nothing else in the module."""
        if module.__name__ == "numpy":
            self._meet_numpy()
        if name not in vars(module):  # It may be loaded on demand.
            self._refuse(f"{module.__name__}.{name}")
        self.variable(vars(module), name)

    def attribute(self, name: str) -> None:
        if name in self._attributes:
            return
        self._attributes.add(name)
        if _is_special(name) and name not in SPECIAL_NAMES:
            self._refuse(name)
        self._check_arrays([name])
        for holder in list(self._holders):
            self.variable(holder, name)
        self.name(name)

    def name(self, name: str) -> None:
        if name in READS_OBJECTS | READS_ANYTHING and name not in self._readers:
            self._readers.add(name)
            for holder in list(self._holders):
                self._open(holder)

    def check_state(self) -> None:
        for read, before, name, where in self._kept:
            now = read()
            if len(now) != len(before) or not all(map(_is_same, before, now)):
                self._tape.lose(f"keeps state from one call to the next, in {name}", where())

    def visit(self, value: Any, name: str) -> None:
        """`name` is that of the variable through which it was reached."""
        kind = type(value)
        if kind in _INERT or id(value) in self._seen or self._tape.lost:
            return
        self._seen[id(value)] = value
        if kind is FunctionType:
            self._visit_function(value, name)
        elif kind is ModuleType:
            self._visit_module(value)
        elif issubclass(kind, type):
            self._visit_class(value, name)
        elif not is_known(value):
            self._visit_object(value, name)
        if kind.__module__ == "numpy" or is_known(value) and getattr(
                value, "__module__", None) == "numpy":
            self._meet_numpy()

    def _visit_function(self, function: FunctionType, name: str) -> None:
        file = function.__code__.co_filename
        if not is_users(file):
            if not is_known(function):
                self._refuse(f"{function.__module__}.{_name_of(function)}")
            return
        outer = self.where
        if not file.startswith("<"):
            self.where = functools.partial(line_text, file, function.__code__.co_firstlineno)
        self._keep(lambda: [function.__defaults__, function.__kwdefaults__], name)
        self._hold(vars(function), name)
        for word, cell in zip(function.__code__.co_freevars, function.__closure__ or ()):
            def read(cell: Any = cell) -> list[Any]:
                with contextlib.suppress(ValueError):  # An empty cell.
                    return [cell.cell_contents]
                return []
            self._keep(read, word)
        self.where = outer

    def _visit_module(self, module: ModuleType) -> None:
        file = vars(module).get("__file__") or ""
        if module.__name__ == "numpy":
            self._meet_numpy()
        if is_known_module(module) or is_ours(file) or (
                is_users(file) if file else module.__name__ == "__main__" or
                "__path__" in vars(module)):
            self._hold(vars(module), module.__name__)
        else:
            self._refuse(f"the module {module.__name__}")

    def _visit_class(self, kind: type, name: str) -> None:
        if _is_users_class(kind):
            self._hold(vars(kind), name)
            for word, member in list(vars(kind).items()):  # Python calls these unasked.
                if _is_special(word) and not word.startswith("__annotat") and (
                        callable(member) or type(member) in _WRAPPERS):
                    self.visit(member, name)
            self._keep(lambda: [*kind.__bases__], name)
            if _is_users_class(type(kind)):
                self.visit(type(kind), name)
            if issubclass(kind, enum.Enum):
                self._keep(lambda: [*vars(kind)["_member_map_"].values()], name)
        elif not is_known(kind) and not issubclass(kind, BaseException):
            self._refuse("type" if kind is type else f"{kind.__module__}.{_name_of(kind)}")

    def _visit_object(self, value: Any, name: str) -> None:
        kind = type(value)
        parts = next((_WRAPPERS[base] for base in kind.__mro__ if base in _WRAPPERS), "").split()
        self._keep(lambda: [getattr(value, part) for part in parts], name)
        if issubclass(kind, _CONTAINERS):
            self._keep(lambda: _contents(value), name)
        is_plain = all(is_plain_base(base) or _is_users_class(base) for base in kind.__mro__)
        if kind is SimpleNamespace or is_plain and _is_users_class(kind):
            self.visit(kind, name)
            if any(base.__module__ == "collections" for base in kind.__mro__):
                self._keep(lambda: [*getattr(value, "__dict__", {}).values()], name)  # As `data`.
            self._hold(getattr(value, "__dict__", {}), name)
            slots = [member for base in kind.__mro__ for member in vars(base).values()
                     if type(member) is MemberDescriptorType and _is_users_class(base)]
            self._keep(lambda: [getattr(value, slot.__name__, _ABSENT) for slot in slots], name)
            if issubclass(kind, enum.Enum):
                self.visit(value.value, name)
        elif kind is BuiltinMethodType and type(value.__self__) not in _OWNERS_OF_FUNCTIONS:
            self.visit(value.__self__, name)
        elif (kind.__module__, kind.__name__) == ("numpy", "ndarray"):
            self._keep(lambda: [*value.flat] if value.dtype == object else [value.tobytes()], name)
        elif kind in (operator.attrgetter, operator.methodcaller):
            self.name("attrgetter")
        elif kind in _WRAPPERS or is_plain and issubclass(kind, _CONTAINERS) or is_harmless(kind):
            if issubclass(kind, (functools.partial, collections.Counter, collections.OrderedDict)):
                self._hold(vars(value), name)
            else:
                self._watch(getattr(value, "__dict__", {}), name)
        else:
            self._refuse(_name_of(value) + ("" if name == _name_of(value) else f", in {name}"))

    def _keep(self, read: Callable[[], list[Any]], name: str) -> None:
        parts = read()
        self._kept.append((read, parts, name, self.where))
        for part in parts:
            self.visit(part, name)

    def _watch(self, holder: Mapping[str, Any], name: str) -> None:
        """Notices any attribute that is set, as by setattr, and looks into none."""
        def read() -> list[Any]:
            return [part for word, part in holder.items() if not _is_special(word)]
        self._kept.append((read, read(), name, self.where))

    def _hold(self, holder: Mapping[str, Any], name: str) -> None:
        self._holders.append(holder)
        for word in list(self._attributes):
            self.variable(holder, word)
        self._open(holder)
        self._watch(holder, name)

    def _open(self, holder: Mapping[str, Any]) -> None:
        is_module = "__spec__" in holder
        if self._readers & READS_ANYTHING if is_module else self._readers:
            for word in list(holder):
                if not (word.startswith("_") and word.endswith("_")) and word != "_abc_impl":
                    self.variable(holder, word)

    def _meet_numpy(self) -> None:
        if not self.uses_numpy:
            self.uses_numpy = True
            self._check_arrays(self._attributes)

    def _check_arrays(self, names: Iterable[str]) -> None:
        for name in names if self.uses_numpy else ():
            if name not in NUMPY | SPECIAL_NAMES and hasattr(sys.modules["numpy"].ndarray, name):
                self._refuse(f"{name}, beside NumPy's arrays")

    def _refuse(self, what: str) -> None:
        self._tape.lose(f"uses {what}, which a proof cannot follow: such code may keep state, draw "
                        "lots or tell a price by its type", self.where())
