"""Finds the tducb command."""
from __future__ import annotations

import shutil
from pathlib import Path


class CommandNotFound(FileNotFoundError):
    """The tducb command is not on PATH."""


def find_command() -> str:
    """The one on PATH, or else the one that was installed with this module."""
    found = shutil.which("tducb")
    folders = Path(__file__).resolve().parents
    if found is None and folders[1].match("lib/python3/dist-packages"):
        found = shutil.which("tducb", path=folders[4] / "bin")
    if found is None:
        raise CommandNotFound(
            "the tducb command is not on PATH, and this module only drives it. In a checkout of "
            "tducb, run `./run package && sudo apt install ./build/tducb_*.deb`; or run "
            "`./run --version`, and add the checkout's build/ folder to PATH.")
    return found
