"""A lane: wires drivers, a procedure and a recorder together, live or in replay."""
