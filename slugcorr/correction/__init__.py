"""Sakata's method: its tables, their regression, and the linear correction."""
