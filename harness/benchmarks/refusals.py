"""The CPU time to refuse huge files, each in a fresh process. Its memory is capped on Linux only."""

import gzip
import sys
import tempfile
import time
from pathlib import Path

import click

from harness.benchmarks.isolation import in_new_process
from harness.benchmarks.live_table import LiveTable
from harness.report import cells
from memetsp import InputError, read

_MEMORY_CAP = 10**9  # bytes of address space
_MEMBER_BYTES, _MEMBERS = 1 << 22, 1024  # a gzip file may repeat one member, so 4 GB are quick to write
_SWOLLEN = {  # a beginning, and what follows it for 4 GB
    "a billion vertices": (b"DIMENSION: 1000000000\nEDGE_WEIGHT_SECTION\n", b"0 "),
    "gzip of spaces": (b"DIMENSION: 1000\nEDGE_WEIGHT_SECTION\n", b" "),
    "gzip of zeros": (b"", b"0 "),
    "gzip of rows": (b"", b"0,0,0,0\n"),
    "gzip of empty lines": (b"", b"\n"),
    "gzip of JSON": (b'{"durations": [[', b"0,"),
    "nested JSON": (b"", b"["),
}


@click.command()
def refusals() -> None:
    """Time to refuse files that swell to 4 GB, under a 1 GB cap."""
    table = LiveTable("Refusing huge files under a 1 GB cap.", "file", "time", "message")
    with tempfile.TemporaryDirectory() as name:
        path = Path(name, "swollen")
        for case, (start, filler) in _SWOLLEN.items():
            member = gzip.compress(filler * (_MEMBER_BYTES // len(filler)))
            path.write_bytes(gzip.compress(start) + member * _MEMBERS)
            seconds, message = in_new_process(_refuse, path)
            table.add(case, cells.seconds(seconds), message)


def _refuse(path: Path) -> tuple[float, str]:
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_CAP, _MEMORY_CAP))
    began = time.process_time()
    try:
        read(path)
    except InputError as error:
        return time.process_time() - began, str(error).removeprefix(f"{path}: ")
    return time.process_time() - began, "NOT REFUSED"
