# The particle number test: the word in large letters for each state, and its prompt
state.probe_to_room: PROBE OUT
state.count_room: ROOM
state.let_settle: IDLE
state.raise_speed: REV
state.back_to_idle: RELEASE
state.count_exhaust: COUNT
prompt.probe_to_room: Hold the probe in the room's air, away from any exhaust, then confirm.
prompt.count_room: Counting the room's air. Keep the probe out of the exhaust.
prompt.let_settle: Let the engine idle while the count settles.
prompt.raise_speed: Raise the engine's speed briefly.
prompt.back_to_idle: Release the pedal.
prompt.count_exhaust: Counting. Let the engine idle, and leave the probe in.
particles.probe_in: With the engine idling in neutral, put the probe 30 cm into the tailpipe, then confirm.
particles.probe_in_again: Put the probe back 30 cm into the tailpipe, and fix it there, then confirm.
particles.bring_to_idle: "Let the engine idle, at {low:.0f} to {high:.0f} rpm."
particles.waiting_for_one: "One phase decides, against a limit of {limit:,.0f} per cm³."
particles.waiting_for_first: "A first phase under {under:,.0f} per cm³ passes at once. Otherwise the mean of {needed} phases must be within {limit:,.0f}."
particles.waiting_for_more: "Valid phases: {valid} of {needed}. Their mean must be within {limit:,.0f} per cm³."

# Why a limit is refused
particles.limit_in_thousands: "A limit of {limit} per cm³ would fail any vehicle: a point or a comma is read as a decimal mark. If {meant} was meant, write it so, with no mark. A PLC gives it in thousands."
particles.limit_slip: "A limit of {limit:,.10g} per cm³ is outside {least:,.0f} to {most:,.0f}. Write it in full, per cm³, as in 250000."

# Why a phase is void
particles.readings_lost: "The counter's readings were faulty, or missing for over {seconds} s. Check its display and its cable, or log more often."
particles.speed_lost: The engine's speed was not read throughout. Check the tachometer and its cable.
particles.engine_stopped: The engine was not running. Start it, and switch off its start-stop system. If it did run, check the tachometer.
particles.not_at_idle: "The engine ran at {rpm:.0f} rpm, and idle is {low:.0f} to {high:.0f} rpm. Keep off the pedal. If the maker sets another idle speed, give --idle-rpm."
particles.probe_out: "The count was down at {lowest:,.0f} per cm³, where the exhaust had shown {highest:,.0f}, as when the probe falls out. Push it in, fix it there, and check the counter's pump."
particles.frozen: "The count stood still at {count:,.0f} per cm³. Take the counter off hold, or restart it. If its range ends there, declare that as `range`."

# Why a test gives no result
particles.too_few: "Valid phases: {valid}; the rule needs {needed}."
particles.no_fast_pass: "One phase is enough only if its corrected count is under {under:,.0f} per cm³, and passes by the decision rule."
particles.trace_too_short: "The trace holds no whole phase of {seconds} s after the count had settled. Log for longer."
particles.trace_ends_early: "The trace ends {left:.0f} s after the count had settled, and the phases need {needed:.0f} s. They begin only after the probe is in and any rise in speed is over. Log for longer after that."
particles.room_unsteady: The count in the room's air did not settle. Move the probe away from any exhaust, let the hose clear, and test again.
particles.no_rise: "The engine's speed did not rise by {rpm:.0f} rpm. Press the pedal when asked, and check the tachometer."

# Doubts of a count: each is a warning where the verdict stands, and else the reason why there is none
particles.counter_dead: The counter showed next to nothing both in the room's air and in the exhaust. Check its pump, its hose and its working fluid, and take off its zero filter.
particles.zero_count: The count is zero or next to it, which a dead counter shows too. Check that the counter answers to the room's air, and that the probe is in. If so, test again with --low-count-checked.
particles.like_room: "The count of {count:,.0f} per cm³ cannot be told from the room's {room:,.0f}. The probe must be out while the room is counted, and in after that. If it was, test again with --low-count-checked."
particles.no_exhaust_seen: "Nothing shows that exhaust reached the counter: a room's air may hold {count:,.0f} per cm³, and this room's was not measured. Begin with the probe in the room's air. If you saw it in the tailpipe, give --low-count-checked."
particles.room_empty: "The room's air read only {room:,.0f} per cm³, so the counter may read far too low, or in thousands. Check its hose and the `scale` of its register. If both are right, test again with --low-count-checked."
particles.may_be_thousands: "A count of {count:,.0f} per cm³ may be in thousands. If the display means {meant}, type that. If the count is truly so low, give --low-count-checked."
particles.may_be_room: "A room's air may hold {count:,.0f} per cm³ too, so a typed count cannot show that the probe was in the tailpipe."
particles.low_count_checked: "The readings alone do not show that the count of {count:,.0f} per cm³ is the exhaust's. The inspector stated that the probe and the counter were checked."
particles.uneven: "One phase shows {lowest:,.0f} per cm³ and another {highest:,.0f}, as when the probe is out for one of them. Check the figures, fix the probe in the tailpipe, and test again."
particles.count_fell: "The count fell from {highest:,.0f} to {lowest:,.0f} per cm³ at idle, as when the probe slips and draws air. Push it in, fix it there, and test again."
particles.count_rose: "The count stepped up from {lowest:,.0f} to {highest:,.0f} per cm³ and stayed there, so the exhaust may have reached the counter late. Start the engine and push the probe in before the count settles, and test again."
particles.may_be_dusty_room: "A dusty workshop's air may hold {count:,.0f} per cm³ too, so the count does not show that the probe was in the tailpipe. Begin with the probe in the room's air."
particles.higher_later: "After the phases that count, the trace shows {highest:,.0f} per cm³, so the probe may not have been in yet. Test again, or keep one test in a file."
particles.puff: "The count leapt from {usual:,.0f} to {highest:,.0f} per cm³ for a while, and with no speed signal that may have been the pedal. Keep off it, or connect a tachometer, and test again."
particles.wild_readings: "Leaps or drops of the count moved the mean. Without them it is {without:,.0f} per cm³. Fix the probe in the tailpipe, check the counter and its cable, and test again."

# Warnings
particles.no_scatter: "One phase has no scatter, so the budget has no type A row. A laboratory can add its own repeatability under `budget_rows`."
particles.phases_not_used: "The rule had ended the test, so later phases were not used: {count}."
particles.limit_above_profile: "The given limit of {limit:,.0f} per cm³ is above the profile's {usual:,.0f}."
particles.room_not_measured: The room's air was not measured, so the count could not be compared with it.
particles.speed_not_measured: There was no speed signal, so nothing shows that the engine idled.
particles.probe_not_confirmed: Nobody confirmed that the probe was in the room's air first, and then in the tailpipe.
particles.room_came_last: "The trace's long opening was taken for the exhaust, and its end, at {room:,.0f} per cm³, for the room's air. Begin a log with a few seconds of the room's air."
particles.rise_not_seen: The trace does not show the short rise in speed that must come before the phases.
particles.settling_not_shown: "The trace does not show {seconds} s of settling before the first phase."

# The terminal, the report and the console
particles.column.phase: Phase
particles.column.lasted: Time
particles.room: The room's air
particles.decided_by: Result
particles.decided_by.fast_pass: the first phase, which was low enough to pass at once
particles.decided_by.early_fail: the count so far, which was high enough to stop and fail
particles.decided_by.all_phases: the mean over the whole measuring time
particles.plot: The particle number during the test, on a logarithmic scale, with each phase and its mean.
role.counter: Particle counter
quantity.pn_per_cm3: Particle number
symbol.pn_per_cm3: PN
unit.cm⁻³: cm⁻³
console.procedure.particles: Particle number
console.values.particles: "Each phase's count per cm³, with spaces between and no mark between the thousands: 200000 300000 2.2e5"
console.field.limit.particles: Other limit, per cm³
console.field.low_count_checked: "Very low count: probe and counter checked"
console.quantity.pn_per_cm3: PN
console.cycle.particles: Phase {number}
term.de_au_particles: Particle number at idle, German AU
term.de_au_particles_source: secondary sources (vendors and the press); the legal text was not read
term.de_au_particles_limit: German AU, Euro 6/VI, from secondary sources
term.nl_apk_particles: Particle number at idle, Dutch APK
term.nl_apk_particles_source: secondary sources (vendors and the press); the legal text was not read, and no source was opened for the two times of 15 s
term.nl_apk_particles_limit: Dutch APK, from secondary sources
