"""The paper's published table, which needs no instance files."""

import threading
from dataclasses import asdict, dataclass
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.message import Message

from harness.analysis.significance import compare
from harness.analysis.statistics import Figures, published_figures
from instances import paper_table
from tui.comparison import figure_cells, tests_line, totals_line, verdict_cell
from tui.screens.sheet import FilterBar, SheetScreen
from tui.sheet import Cell, Sheet, SheetColumn
from tui.widgets.footer import compact_footer
from tui.widgets.notes import Lines
from tui.widgets.table import SheetTable

_RANKS = {"best": 1, "mean": 0, "dev %": 0}
_COLUMNS = (
    SheetColumn("instance"),
    SheetColumn("optimum", rank=2),
    *(SheetColumn(title, "MA_SC300", rank) for title, rank in _RANKS.items()),
    SheetColumn("verdict", "MA_SC300"),
    *(SheetColumn(title, "GA_EAX", rank) for title, rank in {**_RANKS, "dev %": 3}.items()),
)


class PaperScreen(SheetScreen):
    """MA_SC300 against GA_EAX, with the summary computed again from the rows."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape,t", "back", "Back"),
        Binding("question_mark,f1", "app.help", "Help", key_display="?"),
        Binding("q", "app.quit", "Quit"),
    ]

    @dataclass
    class Tested(Message):
        """The significance tests are done."""

        line: str

    def __init__(self) -> None:
        super().__init__()
        self._rows = paper_table()
        self._pairs: list[tuple[Figures, Figures]] = [
            (published_figures(row, "ma"), published_figures(row, "eax")) for row in map(asdict, self._rows)
        ]
        self._totals = totals_line("MA_SC300", [[pair[side] for pair in self._pairs] for side in (0, 1)])

    def compose(self) -> ComposeResult:
        yield Lines("Published by Eremeev and Kovalenko (2019) · 126 Soler instances, 100 runs", id="title")
        yield SheetTable()
        yield FilterBar()
        yield Lines(self._totals, "", id="totals")
        yield compact_footer()

    def on_mount(self) -> None:
        rows = []
        for row, (ma, eax) in zip(self._rows, self._pairs, strict=True):
            ours = *figure_cells(ma).values(), verdict_cell(ma, eax)
            optimum = Cell(str(row.optimum), row.optimum)
            rows.append((row.name, (Cell(row.name), optimum, *ours, *figure_cells(eax).values())))
        self.table.show(Sheet(_COLUMNS, tuple(rows)))
        threading.Thread(
            target=lambda: self.post_message(self.Tested(tests_line(compare(self._pairs))))
        ).start()

    def on_paper_screen_tested(self, message: Tested) -> None:
        self.query_one("#totals", Lines).show(self._totals, message.line)

    def action_back(self) -> None:
        if not self.clear_filter():
            self.dismiss()
