"""The streams of one subject that the command has started."""
from __future__ import annotations

import contextlib
import os
import socket
from collections.abc import Callable


class Link:
    """`connection` leads to the handover, which ends when it is shut, and shuts it by ending."""

    def __init__(self, connection: socket.socket, requests: int, replies: int, which: int,
                 is_fresh: bool) -> None:
        self.connection, self.requests, self.replies = connection, requests, replies
        self.which, self.is_fresh = which, is_fresh
        self.is_abandoned = False
        """Nobody waits for its answers any more."""
        self._unread = b""
        for descriptor in self.descriptors():
            os.set_inheritable(descriptor, False)

    def descriptors(self) -> list[int]:
        return [self.connection.fileno(), self.requests, self.replies]

    def serve(self, answer: Callable[[bytes], bytes]) -> bool:
        """Answers what has arrived. False once the command wants no more."""
        data = os.read(self.requests, 1 << 16)
        *lines, self._unread = (self._unread + data).split(b"\n")
        for line in lines:
            reply = answer(line)
            if self.is_abandoned:  # The call was broken into, and its answer may show that.
                return False
            try:
                while reply:
                    reply = reply[os.write(self.replies, reply):]
            except BrokenPipeError:
                return False
        return bool(data)

    def release(self) -> None:
        """Leaves it to another process, which has its descriptors too."""
        os.close(self.requests)
        os.close(self.replies)
        self.connection.close()

    def end(self, reason: str = "") -> None:
        """The handover exits. Given a reason, it prints that and fails."""
        with contextlib.suppress(OSError):
            self.connection.send(reason.encode(), socket.MSG_NOSIGNAL)
            self.connection.shutdown(socket.SHUT_RDWR)
        self.release()
