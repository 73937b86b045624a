"""What tests share: a rig on a virtual clock, made-up traces, and the command line."""
