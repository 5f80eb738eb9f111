"""Runs one of the project's commands as a user's terminal would, to type into it and read its screen."""

import os
import select
import subprocess
import sys
import time
from collections.abc import Sequence

_READ_BYTES = 1 << 16
_OVERLAP_BYTES = 200  # kept of the last read, since the awaited text may be split between two


class PseudoTerminal:
    """`python -m` with the given arguments, on a POSIX system."""

    def __init__(self, arguments: Sequence[str], columns: int = 200, lines: int = 50) -> None:
        self._master, slave = os.openpty()
        size = {"COLUMNS": str(columns), "LINES": str(lines), "TERM": "xterm-256color"}
        self.process = subprocess.Popen(
            [sys.executable, "-m", *arguments], stdin=slave, stdout=slave, stderr=slave, env=os.environ | size
        )
        os.close(slave)

    def read(self, seconds: float, until: str | None = None) -> bool:
        """Takes the output for so long, or until a text appears. Says whether it did."""
        deadline, seen = time.monotonic() + seconds, b""
        while (left := deadline - time.monotonic()) > 0:
            if select.select([self._master], [], [], left)[0]:
                try:
                    seen = seen[-_OVERLAP_BYTES:] + os.read(self._master, _READ_BYTES)
                except OSError:  # the command has ended
                    break
                if until and until.encode() in seen:
                    return True
        return False

    def press(self, keys: str) -> None:
        """Sends keys, as the terminal encodes them."""
        os.write(self._master, keys.encode())

    def close(self) -> None:
        """Ends the command at once."""
        self.process.kill()
        self.process.wait()
        os.close(self._master)
