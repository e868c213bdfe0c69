"""Comparisons of the shipped cases with measurements, for validation.py."""
