"""Cython kernels. They know only a closed tour on an integer matrix, and hold no global state."""
