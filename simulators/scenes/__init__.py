"""What is simulated for each procedure. A module is named after its procedure, and offers `SCENARIOS` and `build`."""
