"""The groups of inputs, and the options with which each is read."""

import datetime
import io
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from fuzz.checks import check_grid, check_plan, check_problem, read_or_refused
from memetsp import Instance
from memetsp.formats.tours import read_tour

BARE = b"0,1,2,3\n4,0,5,6\n7,8,0,9\n1,2,3,0\n"
LABELS = ["Depot", "Café Zoë", "Mill Lane", "Quay"]
LABELLED = b"\n".join(
    b"%b,%b" % (label.encode(), row)
    for label, row in zip(["", *LABELS], [",".join(LABELS).encode(), *BARE.split()], strict=True)
)
FOUR_STOPS = Instance(np.ones((4, 4), int), LABELS, time_unit="min", service=[0, 90, 200, 30])
_WORKBOOK_EVERY = 8  # one plan in so many is saved as a workbook, which is slow

Keywords = dict[str, Any]
MATRIX_OPTIONS: list[Keywords] = [
    {"symmetric": True},
    {"no_arc": 0, "symmetric": True},
    {"no_arc": "M"},
    {"no_arc": -1, "revisit": True},
]
TABLE_OPTIONS: list[Keywords] = [
    *MATRIX_OPTIONS,
    {"blank": "zero"},
    {"blank": "forbidden", "decimal": "comma"},
    {"format": "arcs"},
    {"column": {"from": "#2", "to": "#3", "duration": "#5"}},
    {"column": {"none": "#4"}, "metric": "#5"},
    {"where": {"machine": "M1"}, "metric": "cost"},
    {"format": "places", "speed": 30},
    {"format": "grid", "decimal": "point"},
    *({"labels": labels, "blank": "zero"} for labels in ("both", "rows", "columns", "none")),
]
JSON_OPTIONS: list[Keywords] = [
    *MATRIX_OPTIONS,
    {"blank": "forbidden"},
    {"where": {"from": "Depot"}},
    {"column": {"from": "#2", "to": "#1", "duration": "#3"}},
    *({"metric": metric} for metric in ("distance", "duration_in_traffic")),
]
LIST_OPTIONS: list[Keywords] = [
    {},
    {"where": {"van": "A"}, "start": "Depot"},
    {"where": {"van": ["A", "B"]}, "slowdown": 1.2},
    {"column": {"earliest": "Von", "latest": "Bis", "service": "Dauer"}, "times": "hhmm"},
    {"column": {"finish_by": "#3", "none": "#4"}, "times": "s"},
    {"column": {"window": ["#2", "#3"]}, "decimal": "comma"},
    {"times": "h", "end": "Quay"},
]
COST_OPTIONS: list[Keywords] = [
    {},
    {"unit": "s", "within": 2.5},
    {"unit": "h", "revisit": True},
    {"unit": "km", "speed": 30},
]


def tsplib(data: bytes) -> None:
    """TSPLIB problems and plain matrices, also with rules."""
    check_problem(data)
    check_problem(data, **_pick([{"format": "tsplib"}, {"format": "plain"}, *MATRIX_OPTIONS], data))


def tables(data: bytes) -> None:
    """Grids, triangles, lists of arcs and places."""
    file = _file(data)
    instance = check_problem(file) or check_problem(file, **_pick(TABLE_OPTIONS, data))
    if instance is not None and 2 < instance.n < 30:
        check_grid(instance)


def lists(data: bytes) -> None:
    """Stops and orders with their rules: as the list for a matrix, or else as places."""
    file = _file(data)
    for options in _pick(LIST_OPTIONS, data), {}:
        matrix, costs = BARE if b"Quay" not in data else LABELLED, _pick(COST_OPTIONS, data[::-1])
        instance = check_problem(file, speed=30, **options)
        if instance := instance or check_problem(matrix, stops=io.BytesIO(file), **options, **costs):
            return check_plan(instance, as_workbook=len(data) % _WORKBOOK_EVERY == 0)


def plans(data: bytes) -> None:
    """Orders of stops for `evaluate`, among them the plans that we save, and lists of names."""
    file = _file(data)
    check_problem(BARE, names=io.BytesIO(file))
    may_be_plan = b"stop" in data and (b"leg" in data or b"arrival" in data)  # which may leave stops out
    for is_partial in False, True:
        with read_or_refused():
            tour = sorted(read_tour(io.BytesIO(file), FOUR_STOPS, is_partial=is_partial))
            assert tour and tour == [
                row for row in range(4) if row in tour or not (is_partial or may_be_plan)
            ]


def hours(data: bytes) -> None:
    """Working hours, and after an @ the time of leaving."""
    text, _, at = data.decode(errors="surrogateescape").partition("@")
    instance = replace(FOUR_STOPS, first_day=datetime.date(2030, 5, 1) if len(data) % 2 else None)
    check_plan(instance, hours=text or None, at=at or None)


def replies(data: bytes) -> None:
    """Replies of routing services, GeoJSON, other JSON, and the literals of source code."""
    check_problem(data, format="json")
    check_problem(data, **_pick(JSON_OPTIONS, data))


def maps(data: bytes) -> None:
    """KML and GPX, and the same packed as KMZ."""
    check_problem(data)
    options = _pick([{"speed": 30}, {"where": {"folder": "Monday"}}], data)
    check_problem(_archive({"doc.kml": data}), **options)
    check_problem(LABELLED, stops=io.BytesIO(data))


TARGETS: dict[str, Callable[[bytes], None]] = {
    target.__name__: target for target in (tsplib, tables, lists, plans, hours, replies, maps)
}


def _pick(choices: list[Keywords], data: bytes) -> Keywords:
    return choices[zlib.crc32(data) % len(choices)]


def _file(data: bytes) -> bytes:
    """The XML of a sheet goes into a workbook: changing an archive's bytes would only break its checksum."""
    if not data.startswith(b"<sheetData>"):
        return data
    sheets = '<sheets><sheet name="Plan" sheetId="1" r:id="r1"/></sheets>'
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/{}"
    link = f'<Relationships><Relationship Id="r1" Type="{kind}" Target="{{}}"/></Relationships>'
    # The styles 1, 2 and 3 are a time of day, a date with a time, and a length of time.
    styles = "".join(f'<xf numFmtId="{number}"/>' for number in (0, 20, 22, 46))
    members = {
        "_rels/.rels": link.format("officeDocument", "xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": link.format("worksheet", "worksheets/plan.xml"),
        "xl/workbook.xml": f'<workbook xmlns:r="links">{sheets}</workbook>',
        "xl/styles.xml": f"<styleSheet><cellXfs>{styles}</cellXfs></styleSheet>",
    }
    return _archive({**members, "xl/worksheets/plan.xml": b"<worksheet>%b</worksheet>" % data})


def _archive(members: dict[str, Any]) -> bytes:
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()
