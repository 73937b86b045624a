"""Protocols that an instrument's YAML profile sets up. A profile's `family` names a module here."""
