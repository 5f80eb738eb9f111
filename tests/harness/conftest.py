import pytest

from harness.store import Store
from harness.worker import Worker


@pytest.fixture
def path(tmp_path):
    return tmp_path / "results.sqlite"


@pytest.fixture
def store(path):
    with Store(path, write=True) as opened:
        yield opened


@pytest.fixture(scope="module")
def worker():
    with Worker() as shared:
        yield shared
