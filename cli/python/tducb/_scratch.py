"""A folder for the files of one run. They may hold a user's records, so none may stay behind."""
from __future__ import annotations

import contextlib
import os
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

# Its input ends when this process does, however that comes about. The command may still be writing
# then, so the folder first loses the name that the command knows it by.
_SWEEPER = 'trap "" HUP INT TERM; echo; read -r _; mv "$1" "$1.old" && rm -rf "$1.old"'


@contextlib.contextmanager
def scratch_folder() -> Iterator[Path]:
    """A signal can end Python with no chance to tidy up, so another process stands by for that."""
    with contextlib.ExitStack() as last, tempfile.TemporaryDirectory(prefix="tducb-") as name:
        folder = Path(name).absolute()
        sweeper = last.enter_context(subprocess.Popen(
            ["/bin/sh", "-c", _SWEEPER, "sh", folder], env={"PATH": os.defpath},
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
            start_new_session=True))
        last.callback(sweeper.kill)
        assert sweeper.stdout is not None
        sweeper.stdout.readline()  # From here on, a signal to all our processes spares it.
        yield folder
