"""Bytes to readings: links (ports), protocols (no I/O), polling and reconnection."""
