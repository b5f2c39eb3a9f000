"""`python3 -m tducb FILE.py:NAME` is a subject that answers with that function or class."""
from __future__ import annotations

import os
import sys
from types import ModuleType

from ._subject import serve, take_standard_output


def load(path: str) -> ModuleType:
    """Runs the file as a module that stays in sys.modules, where pickle, dataclasses and
    multiprocessing look for its classes."""
    path = os.path.abspath(path)
    name = os.path.splitext(os.path.basename(path))[0]
    if name in sys.modules or "." in name:
        name = "_tducb_subject"
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = sys.argv[0] = path
    sys.path.insert(0, os.path.dirname(path))
    # A pickle that the file wrote while it ran as a script has its classes under __main__.
    globals()["__getattr__"] = lambda wanted: getattr(module, wanted)
    with open(path, "rb") as file:  # Never through __pycache__, which misses a quick edit.
        code = compile(file.read(), path, "exec", dont_inherit=True)
    exec(code, vars(module))
    return module


def main() -> None:
    path, _, name = sys.argv[1].rpartition(":") if len(sys.argv) == 2 else ("", "", "")
    if not os.path.isfile(path):
        sys.exit(f"{path}: there is no such file" if path
                 else "usage: python3 -m tducb FILE.py:NAME")
    replies = take_standard_output()  # First, since the file may print as it loads.
    found = getattr(load(path), name, None)
    if not callable(found):
        sys.exit(f"{path} has no function or class named {name!r}")
    serve(found, replies)


if __name__ == "__main__":
    main()
