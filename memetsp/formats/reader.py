"""Open a file, recognise its format and hand it to that format's module."""

import os
from dataclasses import replace
from pathlib import Path

import numpy as np

from memetsp.errors import InputError
from memetsp.formats.keywords import looks_like_tsplib
from memetsp.formats.plain import looks_plain, read_plain
from memetsp.formats.source import Source
from memetsp.formats.tsplib import read_tsplib
from memetsp.instance import Instance


def read(path: str | os.PathLike[str]) -> Instance:
    """Read a problem from a file."""
    try:
        with open(path, "rb") as file:
            source = Source(file)
            source.begin_text(None)
            if looks_like_tsplib(source):
                instance = read_tsplib(source)
            elif looks_plain(source):
                instance = read_plain(source)
            else:
                rows = source.all_text().replace(b",", b" ").splitlines()
                instance = Instance(np.loadtxt(rows, np.int64, ndmin=2))
    except (OSError, EOFError, ValueError) as error:
        raise InputError(f"{path}: {error}") from None
    return replace(instance, name=instance.name or Path(path).name.split(".")[0])
