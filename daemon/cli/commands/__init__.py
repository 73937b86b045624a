"""One thin module per command. Each offers `command`, and is imported only when needed."""
