"""Write large tables in each form whose reading is measured."""

import csv
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from numpy.typing import NDArray
from xlsxwriter import Workbook

Rows = Iterable[list[Any]]

_ODF = "urn:oasis:names:tc:opendocument:xmlns"


def grid_rows(costs: NDArray[Any]) -> Iterator[list[Any]]:
    yield ["From/To", *(f"stop {j}" for j in range(len(costs)))]
    yield from ([f"stop {i}", *row] for i, row in enumerate(costs.tolist()))


def arc_rows(costs: NDArray[Any]) -> Iterator[list[Any]]:
    yield ["from", "to", "cost"]
    for i, row in enumerate(costs.tolist()):
        yield from ([f"stop {i}", f"stop {j}", cost] for j, cost in enumerate(row) if i != j)


def write_csv(path: Path, rows: Rows) -> None:
    with open(path, "w", newline="") as file:
        csv.writer(file).writerows(rows)


def write_xlsx(path: Path, rows: Rows) -> None:
    """With its text in a shared list, as Excel saves it."""
    with Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)


def write_ods(path: Path, rows: Rows) -> None:
    def cell(value: Any) -> str:
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        return f"<table:table-cell office:value-type={kind}><text:p>{value}</text:p></table:table-cell>"

    data = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(f'xmlns:{name}="{_ODF}:{name}:1.0"' for name in ("office", "table", "text"))
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Costs">{data}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>",
    }
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
