import pytest

from harness.planning.reference_times import read_reference_times
from memetsp import InputError


@pytest.mark.parametrize(
    "content",
    [
        b"name,seconds\nD41140,1.5\nbr17,2\n",
        b"Our times\nseconds,n,Name\n1.5,64,D41140\n2,17,br17\n",
        b"D41140, 1.5\r\n\r\nbr17,2,\r\n",
        "Name;Zeit\nD41140;1,5\nbr17;2".encode("utf-8-sig"),
        "instance\tCPU time\nD41140\t1.5\nbr17\t2\n".encode("utf-16"),
    ],
)
def test_reference_times_are_read_as_spreadsheets_save_them(tmp_path, content):
    (tmp_path / "times.csv").write_bytes(content)
    assert read_reference_times(tmp_path / "times.csv") == {"d41140": 1.5, "br17": 2}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,1\nb,-2", "line 2.*positive"),
        ("a,1\nb,nan", "line 2.*positive"),
        ("a,1\nA,2", "line 2.*second time"),
        ("a,1,5", "line 1.*two cells"),
        ("name,seconds\na,1,5", "line 2.*two cells"),
        ('a,"1,200"', "line 1.*like 1.5"),
        ("name,seconds", "no times"),
    ],
)
def test_bad_reference_times_are_refused_by_line(tmp_path, text, cause):
    (tmp_path / "times.csv").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_reference_times(tmp_path / "times.csv")
