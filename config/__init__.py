"""Shipped YAML, the loader that reads it and users' files alike, and the message catalogues."""
