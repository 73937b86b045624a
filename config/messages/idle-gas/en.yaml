# The idle-gas test: the word in large letters for each state, and its prompt
state.precondition: REV
state.to_idle: RELEASE
state.read_idle: IDLE
state.to_raised: REV
state.read_raised: HOLD
prompt.gas_probe_in: Zero the analyser in clean air. With the engine warm and idling in neutral, put the probe in the exhaust, then confirm.
prompt.confirm_speed: "Nothing measures the speed. Hold {rpm} ± {within} rpm by the vehicle's own gauge, then confirm."
prompt.precondition: "Hold {rpm} ± {within} rpm."
prompt.to_idle: "Release the pedal, and let the engine idle at {rpm} ± {within} rpm."
prompt.read_idle: Let the engine idle until the reading is stable.
prompt.to_raised: "Raise the speed to {rpm} ± {within} rpm."
prompt.read_raised: "Hold {rpm} ± {within} rpm until the reading is stable."

# Why an idle-gas test gives no result
gas_needs_speed: There is no engine speed, so idle cannot be told from raised idle. Add `rpm`, or use `sootline enter idle-gas`.
not_preconditioned: "The engine was held at {rpm} ± {within} rpm for {held_s} s; {least_s} s are needed first. If the maker sets another speed, give --raised-rpm."
idle_not_reached: "The engine did not come to idle at {rpm} ± {within} rpm. If the maker sets another speed, give --idle-rpm."
raised_not_reached: "The engine was not raised again to {rpm} ± {within} rpm. Test again."
no_idle_reading: "There was no stable reading at idle in {seconds} s."
no_raised_reading: "There was no stable reading at raised idle in {seconds} s."
speed_not_held: The speed was not held in its band. Keep the pedal still, and check the speed sensor.
gas_gap: "Readings of {quantity} were missing, faulty or impossible. Check the analyser, its zero and its cable."
gas_unstable: "{quantity} did not settle. Check that the engine is warm, and the hose for leaks."
gas_diluted: "CO and CO2 add up to {sum} %, under {least} %, so the sample is mostly air. Push the probe in, and check the exhaust and the hose for leaks."
cylinders_needed: "The verdict depends on whether the engine has more than {count} cylinders. Give --cylinders."

# Why a vehicle fails
over_limit.co_idle: "CO at idle, {value} %, does not meet the limit of {limit} %."
over_limit.hc_idle: "HC at idle, {value} ppm, does not meet the limit of {limit} ppm."
over_limit.co_raised: "CO at raised idle, {value} %, does not meet the limit of {limit} %."
over_limit.hc_raised: "HC at raised idle, {value} ppm, does not meet the limit of {limit} ppm."

# Warnings of an idle-gas test
class_not_given: "No limit applies without --class: {classes}."
cylinders_assumed: "--cylinders was not given, so the limits are those for up to {count}. The verdict is the same for more."
raised_not_judged: Raised idle was not judged, since the engine has no carburettor. If it has one, give --carburettor.
speeds_not_verified: There was no speed signal. The operator confirmed each speed.
gas_zero_not_confirmed: Nobody confirmed that the analyser was zeroed and its probe in the exhaust.
dilution_not_checked: CO2 was not measured, so the sample was not checked for air.
later_readings_fail: "The first stable readings count. Later, at {time_s} s, {gas} stood at {value} {unit}, over its limit of {limit} {unit}. Test again if the engine or the analyser had not settled."

# Doubts of a reading: each is a warning where the verdict stands, and else the reason why there is none
gas_is_air: "O2 is {o2} %, so the sample is mostly air. Push the probe in, and check the exhaust and the hose for leaks."
gas_partly_air: "About {percent} % of the sample may be air, so CO and HC may be higher than they read. Push the probe in at least 300 mm, and check the exhaust and the hose for leaks."
gas_probe_fell_out: "CO and HC fell from {co} % and {hc} ppm to next to nothing, as when the probe falls out. Push it in at least 300 mm, and fix it there."
gas_probe_slipped: "CO and HC both fell by about {percent} % at one speed, as when the probe slips and draws air. Push it in at least 300 mm, and fix it there."
no_exhaust_seen: CO and HC read as in clean air, and with no CO2 or O2 nothing shows that exhaust reached the analyser. Check that the probe was in.
gas_too_clean: CO and HC read as in clean air, which the exhaust of an engine with no catalyst never does. Check that the probe is in. If the vehicle has a catalyst, give that class.
gas_frozen: The analyser's reading stands still to the last digit. Take it off hold, check its pump, or restart it.
gas_channel_dead: "{gas} reads nothing, where this exhaust must hold some. Check that channel of the analyser, zero it in clean air, and test again. If the vehicle has a catalyst, give that class."
gas_not_flowing: No gas changed with the speed of the engine, as when no new sample reaches the analyser. Check its pump, its filter and the hose.
gas_flat_top: "{gas} stands at {value}, which looks like the end of the analyser's range. The true value may be higher. Use a wider range, and declare it as `range`."
gas_zero_low: "{gas} read {value} {unit}, below zero, so the analyser reads too low. Zero it in clean air, away from exhaust."
gas_hang_up: "{gas} read {value} {unit} in clean air, so the analyser may read too high. Purge the hose, change the filter, and zero it again."
gas_still_rising: "{gas} was still rising, so it may be higher than it read. Hold the speed for longer, and check the analyser's filter and pump."
gas_still_falling: "{gas} was still falling, so it may be lower than it read. Hold the speed for longer, and purge the hose."
