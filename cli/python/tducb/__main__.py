"""`python3 -m tducb FILE.py:NAME` is a subject that answers with that function or class."""
import os
import runpy
import sys

from ._subject import serve, take_standard_output


def main() -> None:
    path, _, name = sys.argv[1].rpartition(":") if len(sys.argv) == 2 else ("", "", "")
    if not os.path.isfile(path):
        sys.exit(f"{path}: there is no such file" if path
                 else "usage: python3 -m tducb FILE.py:NAME")
    replies = take_standard_output()  # First, since the file may print as it loads.
    sys.path.insert(0, os.path.dirname(os.path.abspath(path)))
    found = runpy.run_path(path).get(name)
    if not callable(found):
        sys.exit(f"{path} has no function or class named {name!r}")
    serve(found, replies)


main()
