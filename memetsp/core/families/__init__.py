"""Costs with two levels: the order of the product families, and the way through each."""
