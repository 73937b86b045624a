"""Renderers of one result document."""
