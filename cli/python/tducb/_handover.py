"""The command that tducb starts as its subject. It hands its input and output to the Python process
that holds the callable, and waits there until they have been served.

    _handover.py ADDRESS WHICH FRESH

A search starts it many times, so it loads nothing: `socket` alone would double its time.
"""
import _socket
import sys

if __name__ == "__main__":
    address, which, fresh = sys.argv[1:]
    host = _socket.socket(_socket.AF_UNIX)
    host.connect("\0" + address)
    streams = b"".join(number.to_bytes(4, sys.byteorder) for number in (0, 1))
    host.sendmsg([bytes([int(which), fresh == "1"])],
                 [(_socket.SOL_SOCKET, _socket.SCM_RIGHTS, streams)])
    sys.exit(host.recv(1000).decode() or None)
