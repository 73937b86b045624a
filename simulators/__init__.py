"""An engine, an operator and the instruments, served on real ports.

Nothing here imports the drivers: frames are encoded from the protocol facts a second time, so that one mistake
cannot sit on both ends of the wire and cancel.
"""
