"""The blocks of an unfinished fetch, on disk."""

import contextlib
import hashlib
import os
import shutil
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from platformdirs import user_cache_path

from memetsp.errors import warn
from memetsp.roads.servers.router import Block

_KEPT_SECONDS = 7 * 24 * 3600  # long enough to outlast a daily quota, and short beside the life of a map


class Journal:
    """A folder with a file for each block. It holds travel times and distances, and no URL or position."""

    def __init__(self, request: bytes) -> None:
        """`request` is all that decides the matrix. Only its digest is stored."""
        root = Path(os.environ.get("MEMETSP_CACHE") or user_cache_path("memetsp")) / "roads"
        self._folder = root / hashlib.sha256(request).hexdigest()[:32]
        self._is_writable = True
        self.has_blocks = False
        with contextlib.suppress(OSError):
            for folder in root.glob("[0-9a-f]" * len(self._folder.name)):  # and none of the user's
                if time.time() - folder.stat().st_mtime > _KEPT_SECONDS:
                    shutil.rmtree(folder)

    def blocks(self) -> Iterator[tuple[int, int, Block]]:
        """Each with its row and column among the blocks. A damaged one is left out, to be fetched again."""
        for path in self._folder.glob("*.npz"):
            with (
                contextlib.suppress(OSError, EOFError, KeyError, ValueError, zipfile.BadZipFile),
                open(path, "rb") as file,
                np.load(file) as saved,
            ):
                top, left = saved["corner"].tolist()
                block = Block(saved["seconds"], saved.get("metres"), saved["offsets"])
                self.has_blocks = True
                yield top, left, block

    def add(self, top: int, left: int, block: Block) -> None:
        if not self._is_writable:
            return
        arrays = {name: values for name, values in vars(block).items() if values is not None}
        try:
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            np.savez(self._folder / f"{top}-{left}.npz", corner=[top, left], **arrays)
            self.has_blocks = True
        except OSError as error:
            self._is_writable = False
            warn(
                f"cannot write to the cache ({error.strerror}), so an interrupted fetch would start again; "
                "set MEMETSP_CACHE to another folder"
            )

    def discard(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)
