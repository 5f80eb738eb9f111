import gzip
import io
from pathlib import Path

import pytest

from fuzz.targets import TARGETS
from memetsp import InputError
from memetsp.formats import read

ROOT = Path(__file__).parents[2] / "fuzz"


def test_the_format_comes_from_the_content_and_the_name_from_the_path(tmp_path):
    path = tmp_path / "week 5.json.gz"
    path.write_bytes(gzip.compress(b"0,1\n2,0\n"))
    assert (read(path).name, read(path).costs.tolist()) == ("week 5", [[0, 1], [2, 0]])


def test_a_dash_reads_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"2\n0 1 2 0")))
    assert read("-").costs.tolist() == [[0, 1], [2, 0]]


def test_errors_name_the_file(tmp_path):
    (tmp_path / "old.xls").write_bytes(b"\xd0\xcf\x11\xe0")
    for name, cause in ("absent.csv", "cannot be read"), ("old.xls", "the workbook is damaged"):
        with pytest.raises(InputError, match=f"{name}: {cause}"):
            read(tmp_path / name)


@pytest.mark.parametrize(
    "options",
    [
        {"blank": "0"},
        {"format": "xls"},
        {"encoding": "hex"},
        {"sheet": 1},
        {"symmetric": "yes"},
        {"no_arc": [1]},
        {"names": 3},
    ],
)
def test_a_bad_option_is_refused(load, options):
    with pytest.raises(InputError, match=next(iter(options))):
        load("0", **options)


@pytest.mark.parametrize(
    "path", sorted([*ROOT.glob("samples/*/*"), *ROOT.glob("found/*/*")]), ids=lambda p: p.name
)
def test_the_fuzzers_inputs_are_read_soundly_or_refused(path):
    TARGETS[path.parent.name](path.read_bytes())  # each target holds its own assertions
