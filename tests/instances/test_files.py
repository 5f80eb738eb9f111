import pytest

from instances import files
from memetsp import InputError
from tests.instances.samples import tarred, zipped


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_a_member_is_unpacked_inside_the_cache_whatever_its_path(data, cache, pack):
    (data / "a.zip").write_bytes(pack({"../../up": b"1", "/root": b"2", "C:\\x\\down": b"3", "a/..": b"4"}))
    paths = files.find(data, lambda name: True)
    assert {path.name: path.read_bytes() for path in paths} == {"up": b"1", "root": b"2", "down": b"3"}
    assert all(cache in path.resolve().parents for path in paths)


@pytest.mark.parametrize(
    "content",
    [b"", b"<html>", zipped({"a": b"1"})[:30], tarred({"a": b"1" * 2000})[:900]],
    ids=["empty", "page", "cut zip", "cut tar"],
)
def test_a_damaged_archive_is_named(data, content):
    (data / "a.tar").write_bytes(content)
    with pytest.raises(InputError, match=r"a\.tar: cannot be read"):
        files.find(data, lambda name: True)


def test_an_archive_that_swells_is_refused(data, monkeypatch):
    monkeypatch.setattr(files, "_MAX_UNPACKED", 1 << 20)
    (data / "a.zip").write_bytes(zipped({"a": bytes(600_000), "b": bytes(600_000)}))
    with pytest.raises(InputError, match="swells"):
        files.find(data, lambda name: True)


def test_a_cache_that_cannot_be_written_says_how_to_move_it(data, cache):
    cache.write_text("a file")
    (data / "a.zip").write_bytes(zipped({"a": b"1"}))
    with pytest.raises(InputError, match="MEMETSP_CACHE"):
        files.find(data, lambda name: True)
