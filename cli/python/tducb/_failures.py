"""What a mechanism raised. A search may draw thousands of exceptions, and shows one or two."""
from __future__ import annotations

import functools
import json
import os
from collections.abc import Iterator
from types import CodeType
from typing import Any

_HERE = os.path.dirname(__file__)
_MOST_FRAMES = 12
_MOST_CAUSES = 3
_LONGEST_MESSAGE = 600
_KEPT = 200


@functools.lru_cache(maxsize=1024)
def _frame_text(code: CodeType, file: str, number: int) -> str:
    import linecache  # Slow to load, and most subjects never fail.
    source = linecache.getline(file, number).strip()
    return f'  File "{file}", line {number}, in {code.co_name}\n' + (source and f"    {source}\n")


def _own_text(error: BaseException) -> str:
    frames = []
    link = error.__traceback__
    while link:
        code = link.tb_frame.f_code
        if os.path.dirname(code.co_filename) != _HERE:
            frames.append((code, code.co_filename, link.tb_lineno or 0))
        link = link.tb_next
    lines = [_frame_text(*frame) for frame in frames]
    if len(lines) > _MOST_FRAMES:  # Both ends matter: the user's own code, and the cause.
        lines[_MOST_FRAMES // 2:-_MOST_FRAMES // 2] = ["  ...\n"]
    try:
        message = " ".join(str(error)[:_LONGEST_MESSAGE].split())
    except Exception:
        message = ""
    return (("Traceback (most recent call last):\n" if lines else "") + "".join(lines)
            + type(error).__name__ + (message and ": " + message))


def describe(error: BaseException) -> str:
    """The traceback without this package's frames. The exception is its last line, and one line."""
    texts: list[str] = []
    cause: BaseException | None = error
    while cause is not None and len(texts) < _MOST_CAUSES:
        texts.append(_own_text(cause))
        cause = cause.__cause__ if cause.__suppress_context__ else cause.__context__
    return "\nThat led to:\n".join(reversed(texts))


def _requests_in(node: Any) -> Iterator[Any]:
    """Each request that a result shows the subject failing on."""
    if isinstance(node, dict):
        if "request" in node:
            yield node["request"]
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            yield from _requests_in(child)


def _question(request: Any) -> Any:
    try:
        fields = json.loads(request) if isinstance(request, str) else request
        return {name: value for name, value in fields.items() if name != "id"}
    except (ValueError, AttributeError):
        return None


class Failures:
    """Keeps the last exception, and those of the shortest requests, as a shrunk one is."""

    def __init__(self) -> None:
        self.last: BaseException | None = None
        self.kinds: frozenset[str] = frozenset()
        self._by_request: dict[str, BaseException] = {}

    def add(self, line: str, error: BaseException) -> None:
        self.last = error
        if type(error).__name__ not in self.kinds:
            self.kinds |= {type(error).__name__}
        self._by_request["{" + line.partition(",")[2]] = error  # Without its id, which is first.
        if len(self._by_request) > 2 * _KEPT:
            self._by_request = {request: self._by_request[request]
                                for request in sorted(self._by_request, key=len)[:_KEPT]}

    def shown_in(self, result: dict[str, Any]) -> BaseException | None:
        """The exception of the request that the result shows, or else the last."""
        if self.last is not None:
            for shown in map(_question, _requests_in(result)):
                for request, error in self._by_request.items():
                    if shown and _question(request) == shown:
                        return error
        return self.last
