"""Procedures, metrology and records, and the commands and services built on them."""
