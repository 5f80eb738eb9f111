"""Widgets that draw what they are given, and read no store."""
