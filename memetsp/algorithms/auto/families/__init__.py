"""The part of `auto` for product families: the order of the families, and the way through each."""

from memetsp.algorithms.auto.families.family_search import FamilySearch

__all__ = ["FamilySearch"]
