"""Benchmark suites: their catalogues, files and generators."""

from instances.catalogue import family_of, is_settled_by_assignment
from instances.collected import GROUPS
from instances.entry import Entry, Suite
from instances.paper import PaperRow, paper_table
from instances.rules import has_rules
from instances.suites import load_suite, suite_names, survey

__all__ = [
    "GROUPS",
    "Entry",
    "PaperRow",
    "Suite",
    "family_of",
    "has_rules",
    "is_settled_by_assignment",
    "load_suite",
    "paper_table",
    "suite_names",
    "survey",
]
