"""Who may use a station: its users and tokens, their roles, and the sealed log of what they did."""
