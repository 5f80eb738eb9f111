import io
import warnings
from collections import namedtuple
from pathlib import Path

import numpy as np
import pytest

from memetsp.formats import read

Outcome = namedtuple("Outcome", ["costs", "labels", "warnings"])


@pytest.fixture(scope="session")
def samples():
    return Path(__file__).parents[2] / "fuzz" / "samples"


@pytest.fixture(scope="session")
def load():
    """Read text or bytes as a file's content."""

    def load(content, **options):
        return read(io.BytesIO(content.encode() if isinstance(content, str) else content), **options)

    return load


@pytest.fixture(scope="session")
def arcs():
    """An instance's costs as lists, with 0 on the diagonal and None for a missing arc."""

    def arcs(instance):
        rows = instance.costs.tolist()
        return [
            [0 if i == j else None if c == np.inf else c for j, c in enumerate(r)] for i, r in enumerate(rows)
        ]

    return arcs


@pytest.fixture(scope="session")
def outcome(load, arcs):
    """What reading gives: the costs as lists, the labels, and the warnings as one text."""

    def outcome(content, **options):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            instance = load(content, **options)
        said = "\n".join(str(warning.message) for warning in caught)
        return Outcome(arcs(instance), instance.labels, said)

    return outcome
