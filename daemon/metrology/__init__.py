"""Uncertainty budgets and conformity decisions. Imports nothing from the rest of the project."""
