"""The search for a tour that keeps precedences and time windows. See docs/internals/rules-search.md."""

from memetsp.algorithms.constrained.running import run

__all__ = ["run"]
