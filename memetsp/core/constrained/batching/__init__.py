"""Kernels for problems whose vertices fall into families. See docs/internals/rules-search.md."""
