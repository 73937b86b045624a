# The routine checks of a meter
check_due: "The smoke meter is due for its filter check: it has passed none in the last {days} d."
check_failed: "The smoke meter failed its last filter check: it was off by {deviation:+.3f} 1/m, and ±{within} is allowed. Clean its optics, and check it again."
check_near_limit: "The meter passed its last check narrowly: it was off by {deviation:+.3f} 1/m, and ±{within} is allowed. Clean its optics before it fails."
check_drifting: "The meter is drifting, by {step:+.3f} 1/m a check over the last {count}. At this rate it fails within {ahead} more. Clean its optics, or have it adjusted."
filter_typed: The readings were typed in, and the zero was not checked.
report.latest_check: Latest check
report.latest_check_is: "{verdict}, {moment}; deviation {deviation} (record {id})"
