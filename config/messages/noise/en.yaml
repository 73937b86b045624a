# The noise test: the word in large letters for each state, and its prompt
state.meter_settings: METER
state.calibrator_on: CALIBRATOR
state.calibrator_before: CALIBRATOR
state.microphone: MICROPHONE
state.background: QUIET
state.start_engine: ENGINE ON
state.rev_up: REV UP
state.next_position: MOVE
state.calibrator_again: CALIBRATOR
state.calibrator_after: CALIBRATOR
prompt.meter_settings: Set the meter to A and Fast.
prompt.calibrator_on: Fit the calibrator to the microphone and switch it on, then confirm.
prompt.calibrator_before: Reading the calibrator. Keep it on the microphone, switched on.
prompt.microphone: "Take the calibrator off. Put the microphone 0.5 m from the outlet, 45° off the flow, and stop the engine. Then confirm."
prompt.stop_engine: Stop the engine, so that the background can be measured.
prompt.background: Measuring the background. Keep quiet.
prompt.start_engine: Start the engine and let it idle, in neutral.
prompt.start_engine_and_confirm: Start the engine and let it idle, in neutral, then confirm.
prompt.start_engine_unless_speed: Start the engine and let it idle, in neutral. If no speed shows, confirm to test without it.
prompt.rev_up: "Raise the speed smoothly to {target_rpm} rpm, and hold it there."
prompt.hold_speed: "Hold the speed between {low_rpm} and {high_rpm} rpm."
prompt.next_position: "Move the microphone to position {position} of {positions}, then confirm."
prompt.calibrator_again: Stop the engine. Fit the calibrator to the microphone and switch it on, then confirm.
prompt.calibrator_after: Reading the calibrator again. Keep it on the microphone, switched on.

# Sound level meters
meter_not_on_a: "The sound level meter is not set to A-weighting. Set it to A: on a DT-8852, press the A/C key."
meter_not_on_fast: "The sound level meter is not set to Fast. Set it to Fast: on a DT-8852, press the FAST/SLOW key."
meter_frozen: "The sound level meter shows a held maximum or minimum. Set it to the live level: on a DT-8852, press the MAX/MIN key."
xl2_option_missing: "{instrument}: this XL2 lacks the Remote Measurement option, without which it sends no level. Have NTi Audio enable it, or use `sootline enter noise`."
xl2_no_level: "{instrument}: the XL2 answers, but gives no LAF. Switch it to the SLMeter function."
sound_not_running: "{instrument}: the meter's measurement does not start; its state is {state}. Close any dialogue on its display."
webxi_refused: "{instrument}: the meter answered HTTP {status} for {path}. Check the path, and that the meter has the licence for its open interface."
bswa_refused: "{instrument}: the meter refused `{command}`. Leave its menus, so that it shows the level."

# Why a run is dropped
run_off_speed: "The engine ran at {rpm} rpm, outside {low_rpm}-{high_rpm} rpm. Bring the speed into the band, and hold it."
run_not_held: "Before the release, the speed stayed within {low_rpm}-{high_rpm} rpm for {hold_s} s, under {least_s} s. Hold it steady until told to release."
run_not_released: The engine did not run down freely from the target. Take the foot right off the pedal.
run_start_unseen: The start of the hold was not seen. Begin each run from idle.
run_cut: The data ended before the engine was back at idle. Go on logging for a few seconds after the release.
run_speed_vanished: The speed fell to zero. Let the engine idle after each run, and check the speed sensor.
run_overload: The sound level meter was overloaded. Choose a higher range.
run_under_range: The level was under the meter's range. Choose a lower range.
run_level_flat: "The level stayed near {level_db} dB while the speed rose and fell. Check that the microphone is uncovered and at this vehicle's outlet, that the meter is live, and that the speed is this engine's."
run_level_stuck: "The meter stood at {level_db} dB while the speed changed. Check that it shows the live level, and make the run again."
run_microphone_moved: "The idle and the run have both changed by about {by_db} dB since an earlier run. Put the microphone back, uncovered, 0.5 m from the outlet. If it is there now, start the test again."
run_idle_fell: "The idle is {by_db} dB quieter than it was at first. Put the microphone back, uncovered, 0.5 m from the outlet. If it is there now, start the test again."
run_background_rose: "Another sound of about {background_db} dB has started, less than {least_db} dB under the run. Stop it, or wait until it ends, and make the run again."
level_gap: "No sound level for {gap_s} s, over {most_s} s. Check the meter's cable."
wrong_weighting: The meter was not showing the live A-weighted, Fast level. Set it back.

# Why a noise test gives no result
too_few_runs: "Valid runs: {valid}; {needed} are needed."
runs_scattered: "The last {runs} valid runs spread over {spread_db} dB, more than {band_db} dB."
position_unsettled: "Microphone position {position} of {positions} has no result."
runs_not_settled: "No acceptance after {runs} runs. Check the microphone and the speed signal, then test again."
runs_ended_early: The data ended before the test did.
no_runs: No run was found. Check the target speed, and that the speed signal is the engine's, in rpm.
no_runs_in_level: The data has no engine speed, and its level never rises and falls as a run does. Log the speed too, or check that the microphone was at the outlet.
no_levels: There is no sound level in the data. A noise trace needs a column `level_db`.
background_too_loud: "The background is {background_db} dB, less than {least_db} dB under a run of {level_db} dB. Test in a quieter place."
calibrator_unread: "The meter did not settle within {within_db} dB of a calibrator's level ({levels_db} dB). Check that the calibrator is on and seated, and the meter's range and adjustment."
calibrator_misread: "The meter read {read_db} dB on a calibrator of {nominal_db} dB, which is more than {most_db} dB out. Adjust the meter or have it checked, then test again."
calibrator_drifted: "The calibrator read {before_db} dB before the test and {after_db} dB after it, more than {most_db} dB apart. Check the microphone, then test again."

# Warnings of a noise test
indicative_class: "The result is indicative only: the meter is of class {meter_class}, and the method needs class {needed}."
indicative_no_class: "The result is indicative only: the meter states no class, and the method needs class {needed}."
indicative_rate: "The result is indicative only: levels came up to {spacing_ms} ms apart, over {most_ms} ms, too slowly to be sure of the peak, and no held maximum covers the time between them."
indicative_no_speed: "The result is indicative only: there was no speed signal. Runs were found in the level, and their speed was not verified."
level_flat_top: "The level stopped dead at {level_db} dB, which seems to be the top of the meter's range. The true level may be higher, so it cannot show a pass. Choose a higher range."
idle_rose: "The idle became {rise_db} dB louder during the test. If that was not the vehicle's own fan, the true level is up to {by_db} dB lower. Test again with other machines stopped."
idle_fell: "The idle became {by_db} dB quieter before the runs. If that was not the vehicle's own fan stopping, the microphone moved and the true level is higher. Check the microphone, then test again."
microphone_may_be_further: "The idle and the runs both became about {by_db} dB quieter during the test. If the microphone moved, the true level is higher by as much. Check the microphone, then test again."
microphone_may_be_nearer: "The idle and the runs both became about {by_db} dB louder during the test. If the microphone moved, the true level is lower by as much. Check the microphone, then test again."
overload_among_runs: A run that overloaded the meter may have been the loudest of those that agree, so the true level may be higher. Choose a higher range.
wild_level_ignored: "A lone reading of {level_db} dB was left out, because a Fast level cannot fall so quickly. Check the meter's cable."
wild_level_in_every_run: "Every run has a lone reading of up to {level_db} dB, which may be the exhaust's. Log the A-weighted, Fast level, and test again."
runs_may_be_background: "The log goes on to runs of {level_db} dB, so the sounds that were accepted may be mere background. Cut the log to the test itself, or log the engine's speed too."
runs_too_quiet: "A level of {level_db} dB is very quiet for an exhaust, and may be mere background. Check that the microphone was uncovered and 0.5 m from the outlet, and give only the runs."
runs_never_steady: "The level was not steady for {least_s} s in any run that counts, so these may be blips of the pedal. Hold the target speed before each release, and cut the log to the test itself."
runs_may_be_warm_up: "The log goes on to runs that agree at {level_db} dB, so those that were accepted may be a warm-up below the target speed. Cut the log to the test itself, or log the engine's speed too."
outlet_may_be_missed: "Two positions sound alike, and later runs agree at {level_db} dB, so spare runs at one outlet may have been taken for the next. Judge each outlet's runs on their own."
loudest_in_rev_up: "The highest level came before the level was steady. If the engine was still speeding up, the true level is up to {by_db} dB lower. Raise the speed more gently, or log the engine's speed too."
bursts_between_runs: "Other sounds of up to {level_db} dB keep coming between the runs, so the true level may be lower. Stop the other work, shield the microphone from wind, and test again."
sound_before_start: "A sound of {level_db} dB began before the engine did. If it went on, the true level is lower. Stop the other machine, and test again."
sound_stopped_later: "After the runs that count, the idle became much quieter and the runs {by_db} dB quieter. If another machine stopped, the true level is lower by as much. Test again with other machines stopped."
level_falls_as_slow: The level falls far behind the engine, as it does with the Slow weighting, which reads peaks low. Set the meter to Fast, and test again.
later_runs_over_limit: "The test ended at run {run}, but a later run reached {level_db} dB, which is over the limit. Test the vehicle again."
registered_speed_not_given: "The test was made at {target_rpm} rpm, but a registered level holds at its registered speed. If the registration gives another speed, test again with --target-rpm."
meter_class_not_checked: "The meter's class is not known; the method needs class {needed}. Give `meter_class` in a station file."
background_not_measured: The background was not measured, since there are no levels with the engine stopped.
calibrator_not_checked: The meter was not checked with a calibrator before and after the test.
positions_not_confirmed: Nobody confirmed that the microphone was moved. The runs after each acceptance were taken as the next position's.
weighting_not_checked: The meter does not say that its levels are A-weighted and Fast. Check that on the meter.
overload_not_checked: Overload was not checked, since the meter does not report it. Watch its display.
levels_taken_as_read: The levels were typed in, so the engine speed, the background and the calibrator were not checked.
later_runs_ignored: "The test ended at run {run}. The later values were ignored."

# The target speed, and what the acceptance waits for
target_speed_lacks_facts: "Profile {profile} cannot choose the engine's speed. Give {options}, or the speed itself as --target-rpm."
target_speed_not_set: "Profile {profile} sets no engine speed for this vehicle. Give --target-rpm."
waiting.more_runs: "Valid runs: {valid} of {needed}. They must agree within {band_db} dB."
waiting.runs_to_agree: "The last {runs} valid runs spread over {spread_db} dB. Go on until they agree within {band_db} dB."

# The result and its report
column.peak_as_read: As read
noise.target_chosen_by: Speed chosen by
noise.rounded.run_db: Each run rounded to
noise.rounded.result_db: Result rounded to
report.noise_rounding: The profile rounds half up, after the certificates' corrections are added. L and its scatter are those of the levels as read, and δround takes their sum to the rounded result.
term.rounding: rounding
term.nl_apk_noise: Noise of a stationary vehicle, the Netherlands
term.nl_apk_noise_source: Regeling voertuigen, annex VIII, articles 30-35; the legal text, read in a public mirror
term.nl_apk_noise_limit: Regeling voertuigen, the registered level
term.eu_134_2014: Noise of a stationary motorcycle, Regulation (EU) 134/2014
term.eu_134_2014_source: Regulation (EU) No 134/2014, annex IX, appendix 2; the legal text, read in a public mirror
