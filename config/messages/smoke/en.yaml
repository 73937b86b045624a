# The smoke test: the word in large letters for each state, and its prompt
state.oil: COLD
state.clean_air: CLEAN AIR
state.zeroing: ZERO
state.zero_check: ZERO
state.idle: IDLE
state.press: PRESS
state.hold: HOLD
state.release: RELEASE
state.rest: WAIT
state.probe_out: PROBE OUT
state.zero_after: ZERO
prompt.warming: The smoke meter is warming up.
prompt.oil: "The oil is at {oil_c} °C, below {least_c} °C. Warm the engine, or confirm to test anyway; the result will say so."
prompt.oil_or_scale: "The oil reads {oil_c} °C, below {least_c} °C. If the meter's display shows more, set `scale: {{oil_c: {scale}}}` for `{instrument}` in the station file. Otherwise warm the engine, or confirm to test anyway; the result will say so."
prompt.clean_air: Put the probe in clean air, then confirm.
prompt.zero_by_hand: Put the probe in clean air, zero the meter from its keypad, then confirm.
prompt.awaiting_clean_air: Keep the probe in clean air, and the pedal up, until the meter has zeroed.
prompt.zeroing: The meter is zeroing. Keep the probe in clean air.
prompt.zero_check: Checking the zero. Keep the probe in clean air.
prompt.probe_in: Put the probe in the exhaust, with the gear in neutral, then confirm.
prompt.idle: Let the engine idle.
prompt.press: Floor the pedal in under a second, and hold it until told to release.
prompt.hold: Keep the pedal down.
prompt.release: Release the pedal.
prompt.rest: Let the engine idle.
prompt.probe_out: Take the probe out into clean air, then confirm.
prompt.zero_after: Checking the zero again. Keep the probe in clean air.

# Why a smoke cycle is void
start_not_seen: The press was not seen to start from idle. Let the engine idle before each press.
slow_press: "Speed took {rise_s} s to rise, over {most_s} s. Floor the pedal faster."
short_press: "The pedal was down {pressed_s} s, under {least_s} s. Hold it until told to release."
short_rest: "The rest was {rest_s} s, under {least_s} s. Wait for the prompt to press."
low_speed: "The engine reached {top_rpm} rpm, under {least_rpm} rpm. Press the pedal to the floor."
smoke_gap: "No smoke reading for {gap_s} s, over {most_s} s. Check the meter's cable."
top_lost: "Readings were lost at the top of the puff: the highest was {k} 1/m, but the smoke may have reached {most} 1/m. Check the meter's cable."
cycle_unseen: "The signal was lost for {gap_s} s, long enough to hide a cycle. Check the cables."
held_peak_disagrees: "The meter held a peak of {held} 1/m, but the readings reached only {polled} 1/m. Check the meter."

# Why a smoke test gives no result
too_few_cycles: "Valid cycles: {valid}; at least {needed} are needed."
void_among_last: "A void cycle lies among the last {last}."
outside_band: "The last {last} peaks spread over {spread} 1/m, more than the band of {band} 1/m."
decreasing: "The last {last} peaks form a decreasing sequence."
not_settled: "No acceptance after {cycles} cycles. Check the engine and the probe, then test again."
ended_early: The data ended before the peaks were accepted.
no_smoke_readings: There is no smoke reading. A trace needs a column of K or N; name it with --column k=NAME.
sampled_too_slowly: "Smoke was sampled every {interval_s} s, too slowly to show a peak. Log it at least every {most_s} s."
level_sampled_too_slowly: "The level was sampled every {interval_s} s, too slowly to show a peak. Log it at least every {most_s} s."
cold_cannot_fail: "The result is over the limit, but the oil was at {oil_c} °C, below {least_c} °C, and a cold engine cannot fail. Warm it, then test again."
no_cycles: No acceleration was found. Check that the speed signal is the engine's, in rpm.
speed_lost: "The speed signal shows no running engine. Start the engine, or check the speed sensor."
never_released: "The speed did not come back to idle. Take the foot right off the pedal between presses."
no_cycles_without_speed: No cycle was found in the smoke. A vehicle with a particle filter needs a speed signal.
warm_up_overdue: "The smoke meter is still warming up after {minutes} min. Check its heater."
oil_cold: "The oil is at {oil_c} °C, below {least_c} °C. Warm the engine, or test with --override oil."
oil_scale_in_doubt: "The sources disagree on this meter's oil scale. If its display shows another temperature, set `scale: {{oil_c: {scale}}}` for `{instrument}` in the station file."
not_in_clean_air: "The meter was not zeroed, since its reading never settled below {most} 1/m with the engine left alone. Start with the probe in clean air and the pedal up, and clean the lenses."
zero_refused: The smoke meter did not zero. Check its display, and that its lenses are clean.
zero_off: "The meter reads {k} 1/m after zeroing, more than {most} 1/m from zero. Keep the probe in clean air, and clean the lenses."
zero_drifted: "The meter reads {k} 1/m in clean air after the test, more than {most} 1/m from zero. Clean the lenses, then test again."
zero_unread: The meter gave no reading for the zero check. Check its cable.

# Warnings of a smoke test
accelerations_not_verified: There was no speed signal. Cycles were found in the smoke, and the accelerations were not verified.
timing_rise: "Speed did not rise in {low_s}-{high_s} s in cycle {cycles}."
timing_pressed: "The pedal was not down for {low_s}-{high_s} s in cycle {cycles}."
timing_rest: "The rest was not {low_s}-{high_s} s before cycle {cycles}."
held_peak_high: "Cycle {cycle}: the meter held {held} 1/m, but the readings reached only {polled} 1/m. The held peak counts."
held_peak_low: "Cycle {cycle}: the readings reached {polled} 1/m, but the meter held only {held} 1/m. The readings count."
held_peak_missing: "Cycle {cycle}: the meter's held peak could not be used, so the highest reading counts."
peak_in_gap: "Cycle {cycle}: readings were lost at the top of the puff. The highest, {k} 1/m, counts, but the smoke may have reached {most} 1/m. Check the meter's cable."
refreshed_slowly: "Cycle {cycle}: the smoke reading changed only every {interval_s} s, too slowly to show the puff's top, so the peak may be low. Log the meter at its full rate, or use its held maximum."
oil_overridden: "Override: the test began with the oil at {oil_c} °C, below {least_c} °C."
oil_low: "The test began with the oil at {oil_c} °C, below {least_c} °C."
class_exempt: "Vehicles of class {name} are exempt, so no limit applies."
coolant_for_oil: Nothing measures the oil's temperature, so the coolant's was checked in its place.
meter_restarted: The smoke meter warmed up again during the test, as after a restart. It was not zeroed again, since the probe was in the exhaust.
oil_not_checked: The oil temperature was not checked, since nothing measures it.
clean_air_not_confirmed: Nobody confirmed that the probe was in clean air for the zero.
zero_moved_far: "The meter read {k} 1/m before it was zeroed. If that was exhaust, every peak is too low by as much: test again, starting with the probe in clean air."
zero_after_not_checked: The zero was not checked after the test.
no_purge: The purge cycles were not all run. The vehicle may pass without them, but not fail.
taken_as_last: "Only {count} values were given. They are taken as the last of a test of at least {needed} cycles."
later_values_ignored: "The test ended at cycle {cycle}. The later values were ignored."
k_and_n_disagree: "Cycle {cycle}: K = {k} 1/m and N = {n} % do not agree. Check both, and the path length."

# Doubts: why a smoke cycle is void, or a result cannot stand
pumped_pedal: The speed fell back and rose again, so this was no free acceleration. Floor the pedal in one stroke, and keep it down.
governor_not_seen: The press was brief, and nothing shows that the engine reached its governor. Keep the pedal down until the speed stops rising, or give --governed-rpm.
stepped_press: "The speed stood still for {shelf_s} s on its way up. That hides smoke. Floor the pedal in one stroke, from idle."
idle_held_up: "The press began at {from_rpm} rpm, but the engine idles at {idle_rpm} rpm. That hides smoke. Take the foot right off the pedal between presses."
idle_too_high: "The press began at {from_rpm} rpm, over {most_rpm} rpm. That hides smoke. Take the foot right off the pedal; if the engine does idle so fast, give --idle-rpm."
gentle_press: "The speed took {climb_s} s to climb, but this engine has done it in {best_s} s, with more smoke. Floor the pedal as fast as you can."
smoke_frozen: "The reading stood still at {k} 1/m. Check that the meter is not on hold, and restart it if it has hung."
no_answer: "The reading stayed near {k} 1/m, and did not answer the pedal. Check that the probe and the speed sensor are on the same vehicle, and that the meter is zeroed and not frozen."
gas_cold: "There was no smoke, and the gas in the meter was at {gas_c} °C, under {least_c} °C, so it was not exhaust. Push the probe into the tailpipe."
gas_cooling: "There was no smoke, and the gas in the meter cooled from {before_c} to {gas_c} °C. Put the probe back in the tailpipe."
smoke_vanished: "The peak was {k} 1/m, after {before} 1/m. Put the probe back in the tailpipe, and check that the meter is not frozen. If both were in order, start the test again."
smoke_dropped: "The peak fell to {k} 1/m, after the peaks had settled at {before} 1/m. Push the probe fully in, and floor the pedal. If both were in order, start the test again."
peaks_kept_falling: "The peaks fell at every press, from {before} to {k} 1/m, and did not level off. Check that the probe is not creeping out, then test again."
exhaust_diluted: "The peak fell from {before} to {k} 1/m, and the idle smoke or the gas temperature fell with it, so air is getting in. Push the probe fully in, and check the hose."
smoke_came_later: "The peak was {k} 1/m, but a later press gave {later} 1/m. Keep the probe fully in from the first press."
lesser_puff: "This puff of {k} 1/m is much smaller than those on either side, and may be no full press. Floor the pedal and hold it for 2-3 s, or connect a speed sensor."
puff_without_press: "Smoke reached {stray} 1/m while the speed showed idle, and only {k} 1/m at the press. Check that the speed sensor is on this vehicle, and the hose is not blocked."
smoke_leapt: "The reading leapt to {k} 1/m and back, faster than smoke can. Check the meter's cable, and its hose for water."
lone_peak: "The peak leapt to {k} 1/m, after the peaks had settled at {before} 1/m. Check the value, and the hose for water or soot, then press again."
stray_smoke: "The reading reached {k} 1/m at another moment than the press's own puff. Check the hose for water or soot, and keep other smoke from the probe."
flat_top: "The puffs stop dead at {k} 1/m, so the meter may show no more, and the true value may be higher. Use a wider range."
top_unread: "The smoke was read too seldom to be sure of the peaks; the true value may be {by} 1/m higher. Log the meter at its full rate, and check its cable."
baseline_below_zero: "With the pedal up, the meter read {k} 1/m, below zero, so the peaks read low. Zero it in clean air, then test again."
baseline_fell: "With the pedal up, the reading fell from {before} 1/m to nothing. If the meter was zeroed in smoke or the probe left the pipe, the peaks read low. Zero it in clean air, then test again."
opacity_disagrees: "The typed K and N disagree, by {by} 1/m in the result. Check both, and the path length."
baseline_rose: "Between presses the reading rose from {before} to {k} 1/m, so the peaks may read high. Clean the lenses and zero the meter before testing again."
baseline_high: "Between presses the meter read {k} 1/m. If that is not idle smoke, the peaks read high by as much. Zero it in clean air before testing again."
accepted_background: "The accepted cycles show next to no smoke, but a later one reaches {k} 1/m, so they may be mere background. Test again, with the probe in from the first press."
puffs_like_background: "The puffs of {k} 1/m hardly stand out from the background, and no speed signal shows that they were presses. Check that the probe is in, and connect a speed sensor."
cold_may_smoke_more: A cold engine may smoke more than a warm one. It can pass, but not fail.
no_smoke_seen: No press made any smoke. That is right for a particle filter, but a probe outside the tailpipe reads the same.
gas_was_warm: "The gas in the meter was at {gas_c} °C or more, which suggests that the probe was in the exhaust."
full_speed_not_checked: Nothing says what speed this engine should reach, so the presses were only compared with each other. Give --governed-rpm or --rated-rpm.
later_cycles_fail: "The test ended at its first acceptance, but later cycles are over the limit: {count} of them, up to {k} 1/m."
wild_reading: "Cycle {cycle}: a lone reading of {k} 1/m, which no smoke can have made, was left out. Check the meter's cable."

# Rules that see the limit, and results in opacity
fast_pass_open: "A peak of at most {most} passes at once. Otherwise {needed} cycles are needed."
fast_pass_withheld: "A peak was low enough for a fast pass, but cannot stand alone: there was no speed signal, its top was flat or at the end of the range, or it does not pass with its correction and the decision rule. So {needed} cycles are needed."
may_be_opacity: "`{value}` was read as K in 1/m, and would fail, but it may be an opacity. Write {value}% for an opacity, or K with two decimals."
cycle_cut: The data end inside this cycle. Keep logging until the engine has idled for a few seconds.
last_cycles_void: "The last cycles are those that count, and they reach {k} 1/m, but one of them is void. Test again."
over_limit_go_on: "The mean of the last {last} peaks is {mean}. With its correction and the decision rule, it does not pass the limit of {limit:.4g}. The test goes on, up to cycle {until}."
low_peak: "The peak is under {percent} % of the mean of the last {last}, so it is rejected. Check the probe, and press again."
low_peak_to_replace: "The peak of cycle {cycle} was rejected as too low, so another cycle is needed."
outside_band_percent: "The last {last} peaks spread over {spread} points of opacity, more than the band of {band}."
speeds_differ: "The last cycles reached {low_rpm} to {high_rpm} rpm, which differ by over {most} %. Press the pedal to the floor each time."
early_pass_lost: The test ended early because it passed, but with the zero's drift it no longer does. Zero the meter, then test again.
no_repeatability: One peak shows no scatter, so the uncertainty has no term for repeatability. A profile with `pooled_repeatability` supplies one.
timing_held: "The governed speed was not held for {low_s}-{high_s} s in cycle {cycles}."
other_response: "The meter responds in {response_s} s, and this method prescribes {wanted_s} s, so its peaks are not the method's. Use a meter with that response, or one that sends raw values."
response_not_checked: "This method prescribes a response of {wanted_s} s, and nothing says that the meter has it. One that takes the usual 1 s reads the peaks low. The station file should state the meter's response."
taken_at_standard_path: "The opacities were taken to be at the standard path of {path_mm} mm already. If the meter shows them at its own path, give its `path_length_m` in the station file."
typed_as_k: Peaks with no % sign were read as K in 1/m. If they are opacities, type them again with the sign.
density_not_corrected: "The result was not corrected for the air's density. That needs {options}."
density_outside: "The dry air's density, {density} kg/m³, is outside {least}-{most} kg/m³, so the correction for the nearer end was made. Check the air's temperature and pressure."
not_recorded: "This method's record should also hold {options}."
limit_slip.percent: "This method's limit is an opacity, and {limit} % is outside {least}-{most} %. Give it as in 20%, and not in 1/m."
quantity.n_standard: Opacity at the standard path
check.standard_path: Standard path
check.air_density: Dry air's density
check.density_factor: Factor on K
plot.opacity_trace: Smoke during the accelerations, as the opacity Ns at the standard path, with each cycle's peak.
plot.opacity_peaks: Peak smoke of each acceleration, as the opacity Ns at the standard path.
report.fast_pass: "Fast pass: the peak of cycle {cycle} is the result."

# The words of the shipped profiles
term.plate: "the value on the maker's plate"
term.dstu_gas_diesel_aspirated: "DSTU 4276, gas-diesel, naturally aspirated; no source for the figure was opened"
term.dstu_gas_diesel_turbocharged: "DSTU 4276, gas-diesel, turbocharged; no source for the figure was opened"
term.un_r24_plate: "Regulation 24, the value on the maker's plate"
term.eu_2014_45_plate: "Directive 2014/45/EU, the value on the maker's plate"
term.eu_2014_45_by_date: "Directive 2014/45/EU, first registered after 1 July 2008, and not declared as Euro 6 or VI"
term.nl_apk: "Smoke at free acceleration, Dutch APK"
term.nl_apk_source: "Regeling voertuigen, article 8.4.12 and annex VIII, articles 44-45; the legal text as of May 2017, read in a public mirror"
term.nl_apk_registered: "Regeling voertuigen, the registered value, which is the higher"
term.nl_apk_exempt: "Regeling voertuigen, first used before 1980"
term.nl_apk_supercharged: "Regeling voertuigen, supercharged, first used from 1980 to 30 June 2008"
term.nl_apk_aspirated: "Regeling voertuigen, naturally aspirated, first used from 1980 to 30 June 2008"
term.nl_apk_later: "Regeling voertuigen, first used after 30 June 2008"
term.uk_mot: "Smoke at free acceleration, British MOT"
term.uk_mot_source: "The MOT test since May 2018, as secondary sources describe it; the inspection manual's own text was not read"
term.uk_mot_plate: "MOT, the value on the maker's plate"
term.uk_mot_turbocharged: "MOT, turbocharged, first used before July 2008"
term.uk_mot_aspirated: "MOT, naturally aspirated, first used before July 2008"
term.uk_mot_2008: "MOT, first used from July 2008 to 2013"
term.uk_mot_2014: "MOT, first used from 2014"
term.sae_j1667: "Smoke at snap acceleration, SAE J1667"
term.sae_j1667_source: "92 Ill. Adm. Code 460.320, which enacts the method, and secondary sources for its filter; the standard's own text was not read. The limits are from the legal texts of California and New York"
term.california: "California, 13 CCR 2182(a)"
term.new_york: "New York, 6 NYCRR 217-5.3"
term.gb_3847: "Smoke at free acceleration, GB 3847"
term.gb_3847_source: "China's GB 3847, as secondary sources describe its cycles and its record; the standard's own text was not read"
term.gb_3847_high: "GB 3847, above 1500 m"
term.gb_3847_low: "GB 3847, up to 1500 m"
engine.gas-diesel-aspirated: "gas-diesel, naturally aspirated"
console.choice.gas-diesel-aspirated: "Gas-diesel, naturally aspirated"
engine.gas-diesel-turbocharged: "gas-diesel, turbocharged"
console.choice.gas-diesel-turbocharged: "Gas-diesel, turbocharged"
engine.california: "California"
console.choice.california: "California"
engine.new-york: "New York"
console.choice.new-york: "New York"
engine.a: class a
engine.b: class b
column.peak_standard_n: Ns
unit.mm: mm
