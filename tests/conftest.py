import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    """No test, nor a process that it starts, touches the user's cache or the official TSPLIB archive."""
    os.environ["MEMETSP_CACHE"] = str(tmp_path_factory.mktemp("cache"))
    os.environ["MEMETSP_TSPLIB_URL"] = ""


@pytest.fixture(scope="session")
def shared_data():
    """The folder of benchmark matrices beside the project. Tests that use it skip where it is absent."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("needs the benchmark matrices in ../shared/data")
    return folder
