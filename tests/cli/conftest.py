import shutil
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from memetsp.cli import main


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Work in an empty folder with copies of the examples."""
    shutil.copytree(Path(__file__).parents[2] / "examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(capsys):
    """Run the command in this process, on a string of arguments and any further ones."""

    def run(words, *more):
        with pytest.raises(SystemExit) as stop:
            main([*words.split(), *more])
        out, err = capsys.readouterr()
        return SimpleNamespace(code=stop.value.code, out=out, err=err)

    return run


@pytest.fixture
def hard():
    """Write hard.npy, whose bound stays below its best tour, so that a search lasts."""
    points = np.random.default_rng(0).uniform(0, 10_000, (150, 2))
    costs = np.linalg.norm(points[:, None] - points, axis=2).astype(int)
    np.save("hard.npy", costs)
    return costs
