"""The command that tducb starts as its subject. It hands its three streams to the Python process
that holds the callable, and waits there until they have been served."""
import socket
import sys

if __name__ == "__main__":
    with socket.socket(socket.AF_UNIX) as host:
        host.connect(sys.argv[1])
        socket.send_fds(host, [sys.argv[2].encode()], [0, 1, 2])
        sys.exit(1 if host.recv(1) else 0)
