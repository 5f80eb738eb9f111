from tests.instances.conftest import cache  # noqa: F401  # no download can leave this machine
