"""Reports on a store of made-up runs."""

from harness.analysis.results import Results
from harness.report import chapters_for
from tests.harness.samples import harness


def report(store, name):
    result = harness("report", "--store", store.path, "--format", name)
    assert result.exit_code == 0
    return result.stdout


def tables_of(store):
    chapters = chapters_for(Results(store).sections(), "json")
    return {table.kind: table for chapter in chapters for table in chapter.tables}
