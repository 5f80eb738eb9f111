"""Benchmark suites: their catalogues, files and generators."""

from instances.entry import Entry, Suite
from instances.paper import PaperRow, paper_table
from instances.suites import load_suite, suite_names, survey

__all__ = ["Entry", "PaperRow", "Suite", "load_suite", "paper_table", "suite_names", "survey"]
