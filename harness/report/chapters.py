"""Puts a report together, ready for any format."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field

from harness.analysis.sections import InstanceRow, Section
from harness.report import cells
from harness.report.conclusions import QUESTION, UNANSWERED, answers_main_question, paper_answer
from harness.report.hits import hits_table, tuning_table
from harness.report.multiples import multiples_table
from harness.report.questions import tests_table
from harness.report.report_table import Column, ReportTable
from harness.report.speedups import ratio_sentences, ratio_table, speedup_table
from harness.report.standings import gaps_table, standings_sentences, standings_table
from harness.report.tables import long_table, totals_table, wide_tables
from harness.storage.records import Budget, Case
from instances import Suite, paper_table


@dataclass(frozen=True)
class Chapter:
    """The tables of one suite, or of several together."""

    title: str
    facts: dict[str, str]
    tables: list[ReportTable]
    section: Section | None = None
    conclusions: list[str] = field(default_factory=list)  # paragraphs, shown with those of the other chapters


def build(sections: Sequence[Section], *, wide: bool, brief: bool = False) -> list[Chapter]:
    """A chapter for each section, then for each budget across suites, and one across time limits.

    `brief` leaves out the tables that have a line for each instance, and sets the suites side by side.
    """
    chapters = [_suite_chapter(section, wide, brief) for section in sections]
    if chapters:
        is_answered = any(map(answers_main_question, sections))
        chapters[0].conclusions.insert(0, QUESTION if is_answered else f"{QUESTION} {UNANSWERED}")
    by_budget = defaultdict(list)
    for section in sections:
        by_budget[section.budget].append(section)
    for budget, members in by_budget.items():
        if brief and (hits := hits_table(members)):
            chapters.append(Chapter("Hits", {"budget": str(budget)}, [hits]))
        if ratios := ratio_table(members):
            sentences = ratio_sentences(ratios)
            if len(by_budget) > 1:
                sentences.append(f"(Budget: {budget}.)")
            chapters.append(Chapter("Speed", {"budget": str(budget)}, [ratios], None, [" ".join(sentences)]))
    if table := standings_table(sections):
        chapters.append(
            Chapter("Problems with rules", {}, [table, gaps_table(table)], None, standings_sentences(table))
        )
    return chapters


def conclusions(chapters: Sequence[Chapter]) -> list[str]:
    """The paragraphs that sum the report up."""
    return [paragraph for chapter in chapters for paragraph in chapter.conclusions if paragraph]


def _suite_chapter(section: Section, wide: bool, brief: bool) -> Chapter:
    facts = {
        "budget": str(section.budget),
        "versions": ", ".join(section.versions),
        "machines": "; ".join(sorted({run.machine for run in section.outcomes() if run.machine})),
    }
    tests = tests_table(section)
    tables = [totals_table(section), tuning_table(section), multiples_table(section), tests]
    if not brief:
        results = wide_tables(section) if wide else [long_table(section)]
        tables = [*results, *tables, speedup_table(section)]
    return Chapter(section.suite, facts, list(filter(None, tables)), section, paper_answer(section, tests))


def paper_chapter() -> Chapter:
    """The paper's own table, with its summary worked out again from the rows."""
    papers = paper_table()
    rows = [
        InstanceRow(p.name, Case("soler", p.name, 0, "", p.optimum, published=asdict(p)), p.optimum, {}, {})
        for p in papers
    ]
    section = Section("soler", Budget("never"), [], rows, [])
    columns = [Column("name", "instance"), Column("optimum", "optimum", cells.cost)]
    for key, name in (("ma", "MA"), ("eax", "EAX")):
        columns += [
            Column(f"{key}_best", "best", cells.cost, name),
            Column(f"{key}_aver", "mean", cells.cost, name),
            Column(f"{key}_delta_percent", "dev %", cells.percent, name),
        ]
    note = (
        "MA is MA_SC300 and EAX is GA_EAX. The paper lists no optima: ours is the better of the two best"
        " costs, or the lower value that the printed deviations imply."
    )
    published = ReportTable(
        "results", "Published results", columns, [asdict(paper) for paper in papers], [note]
    )
    tables = [published, totals_table(section, times=False), tests_table(section)]
    facts = {"source": "Eremeev and Kovalenko (2019), tables 1 to 4; 100 runs on each instance"}
    return Chapter("The paper's results on the Soler library", facts, [table for table in tables if table])


def suites_chapter(suites: Sequence[Suite]) -> Chapter:
    """What is present of each suite."""
    rows, notes = [], []
    for suite in suites:
        sizes = [entry.n for entry in suite.entries if entry.n]
        rows.append(
            {
                "suite": suite.name,
                "present": len(suite.entries),
                "missing": len(suite.missing),
                "stops": f"{min(sizes)} to {max(sizes)}" if sizes else None,
                "proved optima": sum(entry.proved for entry in suite.entries),
            }
        )
        notes += [f"{suite.name}: {line}" for note in suite.notes for line in note.splitlines()]
        if suite.entries and suite.missing:
            notes.append(f"{suite.name} lacks {', '.join(suite.missing)}.")
    columns = [Column(key, key, None if key == "suite" else str) for key in rows[0]]
    notes.append("--suite also takes a folder, an archive or a file of your own.")
    return Chapter("Suites", {}, [ReportTable("suites", "Instances", columns, rows, notes)])
