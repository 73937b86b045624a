"""State machines: readings and ticks in; prompts, commands and an outcome out. Nothing here does I/O."""
