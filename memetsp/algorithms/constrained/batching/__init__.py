"""The method for problems whose vertices fall into families. See docs/internals/rules-search.md."""

from memetsp.algorithms.constrained.batching.batch_search import BatchSearch, start_batch_search

__all__ = ["BatchSearch", "start_batch_search"]
