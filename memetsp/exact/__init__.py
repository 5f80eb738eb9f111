"""Prove a tour optimal: the subtour LP with pricing, reduced-cost fixing, then branch and cut."""

from memetsp.exact.proof import prove

__all__ = ["prove"]
