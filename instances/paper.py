"""The results that Eremeev and Kovalenko (2019) publish for the 126 Soler instances."""

from dataclasses import dataclass

from instances.catalogue import FOLDER, read_rows


@dataclass(frozen=True)
class PaperRow:
    """One instance's results over 100 runs of MA_SC300 (`ma_`) and of Nagata and Soler's GA_EAX (`eax_`).

    The paper lists no optima. `optimum` is the better of the two best costs (`optimum_from` is "best"),
    or the lower value that the printed deviations imply ("delta").
    """

    name: str
    optimum: int
    optimum_from: str
    ma_best: int
    ma_aver: float
    ma_delta_percent: float
    eax_best: int
    eax_aver: float
    eax_delta_percent: float


def paper_table() -> list[PaperRow]:
    """The paper's tables 1 to 4, in its order."""
    columns = PaperRow.__annotations__
    return [
        PaperRow(**{column: kind(row[column]) for column, kind in columns.items()})
        for row in read_rows(FOLDER / "soler.csv")
    ]
