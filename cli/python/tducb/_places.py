"""Tells the user's code from the libraries', and says where in it a call now is."""
from __future__ import annotations

import functools
import linecache
import os
import sys
from importlib.machinery import EXTENSION_SUFFIXES
from types import FrameType

_HERE = os.path.dirname(__file__)
_STANDARD = os.path.dirname(os.__file__) + os.sep


def is_ours(file: str) -> bool:
    return os.path.dirname(file) == _HERE


@functools.lru_cache(maxsize=1024)
def is_users(file: str) -> bool:
    """An installed package counts, so its Python is followed line by line. NumPy does not."""
    if is_ours(file) or file.startswith(("<frozen", "<__array_function__")):
        return False
    if file.endswith(tuple(EXTENSION_SUFFIXES)):
        return False
    return f"-packages{os.sep}numpy{os.sep}" not in file and (
        not file.startswith(_STANDARD) or "-packages" in file)


def line_text(file: str, number: int) -> str:
    source = linecache.getline(file, number).strip()
    return f", at line {number} of {os.path.basename(file)}" + (source and f": `{source}`")


def users_line() -> str:
    frame: FrameType | None = sys._getframe()
    while frame and not is_users(frame.f_code.co_filename):
        frame = frame.f_back
    return line_text(frame.f_code.co_filename, frame.f_lineno) if frame else ""
