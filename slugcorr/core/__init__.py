"""Frozen descriptions of wells, ground, tests and records, in SI units."""
