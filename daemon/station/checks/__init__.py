"""The routine checks of a station's meters: their history, whether one is due, and whether a meter drifts."""
