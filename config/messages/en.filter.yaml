# The check of a smoke meter with a filter
state.filter_in: FILTER IN
state.filter_read: WAIT
prompt.filter_out: Put the probe in clean air, with the filter out of the meter, then confirm.
prompt.filter_out_by_hand: Put the probe in clean air, take the filter out, zero the meter from its keypad, then confirm.
prompt.filter_in: Put the check filter in the meter.
prompt.filter_read: Waiting for a steady reading. Take the filter out when the check is over.
filter_misread: "The meter misreads the filter by more than {within} 1/m. Clean the optics and the filter, and check again; if it fails again, have the meter adjusted."
filter_no_reading: The smoke meter gave no good reading. Wait until it is warm, and see its display for a fault.
filter_not_answered: The filter was not put in, or the prompt was not answered. Run the check again.
filter_no_zero: The meter would not zero. Take the filter out, put the probe in clean air, clean the optics, and check again.
filter_unsteady: The reading did not become steady, or is over the meter's range. Seat the filter firmly, and check again.
filter_was_in: The filter was in the meter from the start, so the zero was neither set nor checked.
filter_budget: U covers only the reading's repeatability and resolution, since the meter's own error is what this check finds.
filter_unusual: "The rule asks for a filter of {low}-{high} 1/m, and this one is outside that."
filter.k: The filter's value
filter.zero: Reading in clean air
filter.deviation: Reading less the filter's value
filter.within: Allowed
term.check_filter: Check of a smoke meter with a filter
term.check_filter_source: UN Regulation 24, as read in German tractor law (StVZO annex XVI); the Regulation's own text was not available
