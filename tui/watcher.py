"""Reads a store on a thread of its own, and posts what the dashboard should show."""

import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from textual.message import Message

from harness.analysis.results import Results, Tally
from harness.analysis.sections import Section
from harness.storage.records import Budget
from harness.storage.store import Store
from memetsp import InputError
from memetsp.settings import core_count
from tui import comparison
from tui.detail import Detail, detail_of
from tui.messages import Note, Post, errors_posted
from tui.sheet import Sheet
from tui.significance import SignificanceTests
from tui.traces import Traces

SectionKey = tuple[str, Budget]

# The screen is brought up to date as often as this share of one core allows, within these seconds.
_CPU_SHARE = 0.05
_SHORTEST_PAUSE, _LONGEST_PAUSE = 0.25, 2.0


@dataclass(frozen=True)
class Selection:
    """What the user looks at. With `follow`, the watcher moves it to the instance that is being run."""

    section: SectionKey | None = None
    algorithm: str = ""
    instance: str = ""
    follow: bool = True


@dataclass(frozen=True)
class Overview:
    """All that depends on the stored runs alone."""

    title: str
    budget: str
    sheet: Sheet
    totals: str
    sections: list[SectionKey]
    algorithms: list[str]


class _Growth(NamedTuple):
    """Where a run was last stored, and when by `time.monotonic`."""

    section: SectionKey
    instance: str
    time: float


class Watcher(threading.Thread):
    """Owns the reading connection to the store. `only` limits it to some series."""

    @dataclass
    class Snapshot(Message):
        """All that the screen shows. `selection` is `asked`, with what that left open filled in."""

        asked: Selection
        selection: Selection
        overview: Overview
        tests: str
        detail: Detail
        tally: Tally
        quiet_seconds: float | None  # since a run was last stored, if any was while we watched

    def __init__(self, store: Path, only: Sequence[int] | None, traces: Traces, post: Post) -> None:
        super().__init__(daemon=True)
        self.selection = Selection()
        self._path, self._only, self._traces, self._post = store, only, traces, post
        self._wake, self._closed = threading.Event(), threading.Event()
        self._sections: dict[SectionKey, Section] = {}
        self._run_counts: dict[int, int] = {}  # of runs, by series
        self._growth: _Growth | None = None
        self._overview: tuple[Section, str, Overview] | None = None  # the last, and what it was made of
        self._tests = SignificanceTests()

    def look_at(self, selection: Selection) -> None:
        """Asks for an answer at once."""
        self.selection = selection
        self._wake.set()

    def close(self) -> None:
        """Ends the thread soon."""
        self._closed.set()
        self._wake.set()

    def run(self) -> None:
        with errors_posted(self._post):
            if store := self._open():
                with store:
                    self._watch(Results(store))
        self._tests.close()

    def _open(self) -> Store | None:
        """Keeps trying, since a harness may be about to make the store."""
        told = False
        while not self._closed.is_set():
            try:
                store = Store(self._path)
            except InputError as error:
                if not told:
                    self._post(Note(f"{error}. Press n to set up a run.", is_error=True))
                told = True
                self._closed.wait(_SHORTEST_PAUSE)
            else:
                if told:
                    self._post(Note(f"Following {self._path}."))
                return store
        return None

    def _watch(self, results: Results) -> None:
        self._take_sections(results)
        tally, pause = results.tally(core_count()), _SHORTEST_PAUSE
        if not self._sections and not self._only:
            self._post(Note(f"{self._path} holds no runs yet."))
        while not self._closed.is_set():
            self._wake.clear()
            began = time.process_time()
            if results.refresh():
                self._take_sections(results)
                tally = results.tally(core_count())
            if self._sections:
                self._post(self._snapshot(results, tally))
            if not self._wake.wait(pause):
                # The whole process's time, which includes drawing. The mean with the last pause evens it out.
                affordable = (time.process_time() - began) / _CPU_SHARE
                pause = min(max((pause + affordable) / 2, _SHORTEST_PAUSE), _LONGEST_PAUSE)

    def _take_sections(self, results: Results) -> None:
        self._sections = {(s.suite, s.budget): s for s in results.sections(self._only)}
        for key, section in self._sections.items():
            for row in section.rows:
                for summary in row.summaries.values():
                    if summary.runs > self._run_counts.get(summary.series, summary.runs):
                        self._growth = _Growth(key, row.name, time.monotonic())
                    self._run_counts[summary.series] = summary.runs

    def _snapshot(self, results: Results, tally: Tally) -> "Watcher.Snapshot":
        asked = selection = self.selection
        if selection.follow and (running := self._running_instance()):
            selection = replace(selection, section=running[0], instance=running[1])
        key = selection.section if selection.section in self._sections else self._first_section(results)
        section = self._sections[key]
        algorithms = comparison.contenders(section)
        algorithm = selection.algorithm if selection.algorithm in algorithms else algorithms[0]
        row = next((row for row in section.rows if row.name == selection.instance), section.rows[0])
        return self.Snapshot(
            asked,
            Selection(key, algorithm, row.name, selection.follow),
            self._overview_of(section, algorithm),
            self._tests.line(section, algorithm),
            detail_of(section, row, self._traces, results.store),
            tally,
            time.monotonic() - self._growth.time if self._growth else None,
        )

    def _running_instance(self) -> tuple[SectionKey, str] | None:
        for series, _ in self._traces.running():
            return (series.case.suite, series.budget), series.case.name
        return (self._growth.section, self._growth.instance) if self._growth else None

    def _first_section(self, results: Results) -> SectionKey:
        """The first section of the store's latest plan, or else of the store."""
        planned = ((results.series[n].case.suite, results.series[n].budget) for n in results.planned)
        return next((key for key in planned if key in self._sections), next(iter(self._sections)))

    def _overview_of(self, section: Section, algorithm: str) -> Overview:
        if self._overview is None or self._overview[0] is not section or self._overview[1] != algorithm:
            keys = list(self._sections)
            number = keys.index((section.suite, section.budget)) + 1
            place = f" ({number} of {len(keys)}: g)" if len(keys) > 1 else ""
            pair = dict.fromkeys([algorithm, section.reference or algorithm])
            overview = Overview(
                comparison.headline(section) + place,
                str(section.budget),
                comparison.sheet_of(section, algorithm),
                comparison.totals_line(
                    algorithm, [[row.figures(name) for row in section.rows] for name in pair]
                ),
                keys,
                comparison.contenders(section),
            )
            self._overview = section, algorithm, overview
        return self._overview[2]
