"""Keeps a forked copy from writing over data that it shares with the original process."""
from __future__ import annotations

import contextlib
import faulthandler
import mmap
import os
import re
import resource
import signal
import stat
import sys
from collections.abc import Callable, Iterator
from typing import Any

_HOLDS_NO_DATA = re.compile(r"/dev/shm/sem\.|/dev/(?!shm/|zero)|anon_inode:|socket:")


def shared_memory() -> Iterator[tuple[range, str]]:
    """The addresses and names of what a fork does not copy, and could write to: files that are
    mapped for writing, and blocks that processes share. Locks and devices hold no user's data."""
    with open("/proc/self/maps", errors="replace") as mappings:
        lines = mappings.readlines()
    for line in lines:
        addresses, access, _, _, _, *rest = line.rstrip("\n").split(maxsplit=5)
        name = rest[0].removesuffix(" (deleted)") if rest else ""
        if access[1] + access[3] == "ws" and not _HOLDS_NO_DATA.match(name):
            yield (range(*(int(end, 16) for end in addresses.split("-"))),
                   name if os.path.isfile(name) else "a block of shared memory")


def protect_shared_memory() -> None:
    """From now on, a write to it ends this process, without a core. Raises if that cannot be."""
    blocks = [addresses for addresses, _ in shared_memory()]
    if not blocks:
        return
    faulthandler.disable()
    signal.signal(signal.SIGSEGV, signal.SIG_DFL)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    import ctypes
    protect = ctypes.CDLL(None).mprotect
    for block in blocks:
        if protect(ctypes.c_void_p(block.start), ctypes.c_size_t(len(block)), mmap.PROT_READ) != 0:
            raise OSError("shared memory cannot be protected")


def _is_held_by(process: int, file: Any) -> bool:
    try:
        wanted = os.stat(file)
    except (OSError, ValueError):
        return False
    for descriptor in os.listdir(f"/proc/{process}/fd") if stat.S_ISREG(wanted.st_mode) else ():
        with contextlib.suppress(OSError):
            if os.path.samestat(wanted, os.stat(f"/proc/{process}/fd/{descriptor}")):
                return True
    return False


def guard_files(original: int, give_up: Callable[[], None]) -> None:
    """A mechanism that opens a file at its first call would do so again here. So `give_up` is
    called before Python opens a file of the original's in a way that could overwrite it."""
    def on_event(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open":
            file, _, flags = arguments
            overwrites = flags & os.O_TRUNC or flags & os.O_ACCMODE and not flags & os.O_APPEND
        elif event == "mmap.__new__":
            file, _, access, _ = arguments
            overwrites = file >= 0 and access in (mmap.ACCESS_DEFAULT, mmap.ACCESS_WRITE)
        else:
            return
        if overwrites and _is_held_by(original, file):
            give_up()

    sys.addaudithook(on_event)
