"""Simulated instruments. A module is named after its driver, and offers `DEVICE`."""
