# A lane in service
instrument_connecting: "{instrument}: connecting."
instrument_warming: "{instrument}: it is warming up."
instrument_faulty: "{instrument}: it reports a fault. Look at its display."
lane_busy: "Lane {lane} is busy with test {test}. Wait for its end, or abort it."
disk_full: "The disk that holds {folder} is full or cannot be written, so no test can start. Free some space."
aborted_by_plc: The line's PLC aborted the test.
