"""Cuts a forked process off from the one that it was forked from."""
from __future__ import annotations

import contextlib
import fcntl
import gc
import os
import signal
import stat
import sys

from ._printing import Tail


def _reopened(descriptor: int) -> int | None:
    """A descriptor through which this process can do the other no harm, or None to keep it."""
    mode = os.fstat(descriptor).st_mode
    if descriptor > 2:
        if stat.S_ISDIR(mode) or (stat.S_ISCHR(mode) and not os.isatty(descriptor)):
            return None
        access = fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE
        if stat.S_ISREG(mode) and access != os.O_WRONLY:
            with contextlib.suppress(OSError):
                place = os.lseek(descriptor, 0, os.SEEK_CUR)
                own = os.open(f"/proc/self/fd/{descriptor}", os.O_RDONLY)
                os.lseek(own, place, os.SEEK_SET)
                return own
    return os.open(os.devnull, os.O_RDWR)


def detach_descriptors(but: list[int]) -> None:
    """An open file can still be read, from a position of this process's own. Logs, pipes and
    sockets lead to nothing. They are not closed, since objects here still hold their numbers."""
    for descriptor in map(int, os.listdir("/proc/self/fd")):
        if descriptor not in but and os.path.lexists(f"/proc/self/fd/{descriptor}"):
            own = _reopened(descriptor)
            if own is not None:
                os.dup2(own, descriptor, os.get_inheritable(descriptor))
                os.close(own)


def detach_process() -> None:
    """Keeps off the terminal's signals, and the parent's handlers, finalizers and output."""
    os.setsid()
    gc.freeze()
    sys.settrace(None)
    signal.set_wakeup_fd(-1)
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGCHLD):
        signal.signal(number, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_IGN)
    # The old streams stay referenced, or they would be flushed and closed here.
    _inherited.extend((sys.stdout, sys.stderr))
    sys.stdout = sys.stderr = Tail()


_inherited: list[object] = []
