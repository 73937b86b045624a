language.decimal_mark: "."

# States and prompts that every procedure has
state.connecting: START
state.done: DONE
state.invalid: INVALID
prompt.connecting: Connecting to the instruments.
prompt.done: The test is over.
prompt.invalid: The test is over.

# Instruments and their lines
port_missing: "{instrument}: there is no port {port}. Check that the adapter is plugged in; `sootline probe` lists the ports."
port_busy: "{instrument}: {port} is busy. Close the other program that uses it, such as the maker's own or another Sootline."
port_forbidden: "{instrument}: permission to open {port} is denied. On Linux, add the user to the group `dialout` and log in again."
port_unreachable: "{instrument}: cannot connect to {port} ({detail}). Check the address, and that the device is on."
port_unusable: "{instrument}: {port} cannot be used as a serial port ({detail}). Check `port` and the line settings in the station file."
port_lost: "{instrument}: the link on {port} was lost and did not come back. Check the cable and the adapter."
no_reply: "{instrument}: no reply on {port} at {line}. Check the cable, the baud rate, and that the instrument is in PC mode."
no_good_reply: "{instrument}: bytes arrive on {port} at {line}, but none is a good reply. Check the driver, its settings and the baud rate."
extra_silent: "{instrument}: it gave no reading. It only adds information, so the test went on."
driver_unconfirmed: "{instrument}: the protocol of driver {driver} is unconfirmed. Compare the values with the instrument's display."

# Any test
aborted_by_operator: The operator aborted the test.
aborted_by_shutdown: The program was told to stop.
aborted_no_operator: There is no terminal to answer the prompts. Run with --unattended.
aborted_by_error: A fault in the software stopped the test. Report it, with the recording.
aborted_disk: The recording could not be written. Free some space on the disk, then test again.
recording_cut: The recording ends before the test did.
calibration_expired: "{instrument}: its calibration expired on {date}."
calibration_blocks: Recalibrate and update the station file, or test with --override calibration.
calibration_overridden: "Override: the test began with an expired calibration."
calibration_not_checked: "{instrument}: the calibration date was not checked. Add `valid_until` to the station file."
budget_incomplete: "The budget is incomplete: it lacks the instrument's own uncertainty. Give the calibration of `{instrument}` in a station file."
limit_unverified: "The limit of {limit} is unverified: it was not checked against the standard's own text."
simulated: This test ran on simulators. It says nothing of any vehicle.
