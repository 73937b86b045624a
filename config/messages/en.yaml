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
percent_of_percent: "{place}: `{written}` was taken as a part of the reading, though the quantity is itself in %. If the value is absolute, as on most certificates, write `{absolute}`. If it is a part of the reading, write `{relative}`."
limit_unverified: "The limit of {limit} is unverified: it was not checked against the standard's own text."
limit_above_class: "The given limit of {limit} 1/m is above the {class_limit} 1/m of `{name}`. Check it against the maker's plate."
limit_not_opacity: "A limit of {percent} % is an opacity, which the {procedure} test does not judge. Give a limit in % only for the smoke test."
limit_slip.opacity: "A smoke limit of {limit} 1/m is over {most} 1/m, and would pass any vehicle. If it is an opacity, write {limit}%. If it is in 1/m, check its decimal point."
limit_slip.smoke_point: "A smoke limit of {limit} 1/m is outside {least}-{most} 1/m. If it lacks its decimal point, write {meant:.2f}."
limit_slip.smoke: "A smoke limit of {limit} 1/m is outside {least}-{most} 1/m. Give it in 1/m as 2.5, or as an opacity as 66%."
limit_slip.noise_point: "A noise limit of {limit} dB is outside {least}-{most} dB. If its decimal point has slipped, write {meant:.1f}."
limit_slip.general: "A limit of {limit:.10g} is outside the profile's `given_limit`, which is {least:.10g} to {most:.10g}. Check its unit and its decimal mark."
limit_slip.noise: "A noise limit of {limit} dB is outside {least}-{most} dB. Give it in dB, as 90. Is this another test's limit?"
simulated: This test ran on simulators. It says nothing of any vehicle.

# Several procedures
state.warming: WARM-UP
state.calibration: CHECK
state.probe_in: PROBE IN
prompt.calibration: "The calibration of {instrument} expired on {date}. Confirm to test anyway; the result will say so."
speed_gap: "No speed reading for {gap_s} s, over {most_s} s. Check the speed sensor and its cable."
meter_warming: The meter was warming up. Wait until it is ready.
instrument_fault: An instrument reported a fault or lost its link. Check its display and its cable.
impossible_value: An instrument sent an impossible value. Check its sensor and its cable.
speed_sampled_too_slowly: "Engine speed was sampled every {interval_s} s, too slowly to show an acceleration. Log it at least every {most_s} s."
gave_up: "The prompt was not followed for {minutes} min. Check the speed signal, then test again."
meter_not_ready: The instruments answer, but give no good reading. Check their displays for a fault or a menu.
saturated_cannot_pass: The meter was at the top of its range, so the result is only a lower bound and cannot show a pass. Use a meter with a wider range.
saturated: The meter was at the top of its range. The true value may be higher.
options_not_used: "These options are not for the {procedure} test, and had no effect: {options}."
rule_needs_uncertainty: "The rule `{rule}` needs the uncertainty of the result, and the instrument's own is not known. Give its calibration in a station file, or use --rule simple."

# The command line
replay_it: "Replay it: {command}"

# Tests at steady speed: the bench, and idle gas
prompt.instrument_warming: An instrument is warming up.
instrument_warm_up_overdue: "An instrument is still warming up after {minutes} min. Check its display."
limits_unverified: "The limits are unverified: they were not checked against the standard's own text."
budget_rows_not_relative: "These `budget_rows` were not used, since CO and HC have different units: {rows}. State each as a percentage of the reading, or add it to one gas's `components`."
budget_rows_unused: "The station's `budget_rows` were not used, since this test has no one unit. Add them to each quantity's `components`."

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

modbus_exception: "{instrument}: the device refuses to read address {address}, with Modbus exception {exception}. Check `address`, `function` and `type` against its manual; addresses count from 0."
obd_no_data: "{instrument}: the adapter answers {answer}, so the vehicle does not. Switch the ignition on, and check the OBD plug."

# A lane in service
instrument_connecting: "{instrument}: connecting."
instrument_warming: "{instrument}: it is warming up."
instrument_faulty: "{instrument}: it reports a fault. Look at its display."
lane_busy: "Lane {lane} is busy with test {test}. Wait for its end, or abort it."
disk_full: "The disk that holds {folder} is full or cannot be written, so no test can start. Free some space."
aborted_by_plc: The line's PLC aborted the test.

# How a date is written, in the codes of strftime
language.date: "%Y-%m-%d"

# Verdicts and decision rules
verdict.pass: PASS
verdict.fail: FAIL
verdict.conditional_pass: CONDITIONAL PASS
verdict.conditional_fail: CONDITIONAL FAIL
verdict.measured: MEASURED
verdict.invalid: INVALID
verdict.aborted: ABORTED
verdict.broken: NO RESULT
rule.simple: simple acceptance
rule.guarded: guarded acceptance
rule.guarded-rejection: guarded rejection
rule.non-binary: non-binary
rule.simple_means: The result conforms if it is at most the limit; its uncertainty does not move the boundary (ILAC-G8).
rule.guarded_means: The result conforms only if it is at most the limit minus U (ILAC-G8).
rule.guarded-rejection_means: The result is rejected only if it is above the limit plus U (JCGM 106).
rule.non-binary_means: A result within U of the limit, on either side, gets a conditional verdict (ILAC-G8).

# Across the top of every page
stamp.simulated: "SIMULATED TEST: NO VEHICLE WAS MEASURED"
stamp.invalid: "INVALID TEST: THERE IS NO RESULT"
stamp.aborted: "ABORTED TEST: THERE IS NO RESULT"
stamp.unsealed: "THE RECORDING IS CUT AND HAS NO SEAL: THERE IS NO RESULT"
stamp.broken: "NOT A VALID REPORT: THE RECORDING FAILED VERIFICATION"

# The report's first page
report.title: Test report
report.page: "Page {page} of {pages}"
report.end: End of report
report.no_laboratory: Laboratory not named
report.limit: Limit
report.limit_is: "Limit {limit}: {source}."
report.limit_given_as: "{source} as an opacity of {opacity}, at an optical path of {path}"
report.limits_from: "Limits: {sources}."
report.limit_unverified: "{source} (unverified)"
report.probability: "Probability of conformity: {probability}."
report.rule_is: "Decision rule: {rule}."
report.no_limit: No limit applies, so conformity is not stated.
report.not_judged: not judged
report.indicative: "INDICATIVE ONLY: the warnings say why."
report.vehicle: Vehicle
report.vin: VIN
report.engine: Engine
report.customer: Customer
report.tested: Date of test
report.judged: Date on which the log was judged
report.issued: Date of issue
report.place: Test station
report.ambient: Ambient conditions
report.humidity: "humidity {value}"
report.operator: Tested by
report.authorised_by: Authorised by
report.not_given: not given
report.none: None.
report.yes: "yes"
report.no: "no"
report.see_warnings: "Warnings in all: {count}. See section {section}."
report.incomplete: "The stated uncertainty is incomplete: it lacks the instrument's own."
report.scope: The results relate only to the item tested, as it was at the time of the test. This report may be reproduced only in full.
engine.aspirated: naturally aspirated
engine.turbocharged: turbocharged
engine.spark: spark ignition
engine.petrol: petrol
engine.natural-gas: natural gas
engine.lpg: LPG
engine.oxidation-catalyst: oxidation catalyst
engine.three-way: three-way catalyst
engine.carburettor: carburettor
engine.rated_rpm: "rated {value}"
engine.governed_rpm: "governed {value}"
engine.odometer_km: "odometer {value}"
engine.cylinders: "cylinders: {value}"

# The report's sections
section.measurements: Measurements
section.budgets: Uncertainty budgets
section.trace: The recorded signals
section.curves: Further curves
section.points: Operating points
section.warnings: Warnings and overrides
section.method: Method
section.instruments: Instruments
section.record: Record and authorisation
report.uncertainty_means: "Each value after ± is the expanded uncertainty U: the combined standard uncertainty u times the coverage factor k, from Student's t at the effective degrees of freedom (JCGM 100)."
report.smoke_budget_scope: "The budget covers the meter and the repeatability. It leaves out probe placement and the state of the engine, unless the laboratory added a row for them. These can be larger: Dutch rules allow a meter to differ from a reference by 0.3 m⁻¹ + 5 % on real exhaust."
report.noise_type_a: The result is a maximum, so its type A term comes from the distribution of a maximum, by the maximum-entropy method (JCGM 100, 4.3.8), and not from s/√n.
report.points_means: Each quantity at each point, with the row that weighs most in its budget. “sootline replay --json” gives every row.
report.method: Method
report.method_source: Source
report.profile: Profile
report.own_profile: "{profile}, the laboratory's own"
report.data: Data
report.departures: Departures from the method
report.setting_changed: "Departure from the method: {setting}"
report.rule_changed: "The decision rule is {rule}; the profile's is {usual}."
report.rule: Decision rule
report.marked: Settings that are ours or unverified
report.marked_means: "Ours: a choice of Sootline's, which no standard prescribes. Unverified: not checked against the standard's own text."
report.ours: ours
report.unverified: unverified
report.long_setting: a table, held in full in the recording
origin.live: Read from the instruments during the test.
origin.trace: The readings come from another logger's file.
origin.entered: The values were typed in. Sootline did not see the test being done.

# Instruments in a report
role.smoke: Smoke meter
role.tachometer: Tachometer
role.sound: Sound level meter
role.gas: Gas analyser
report.serial_number: Serial number
report.certificate: Calibration certificate
report.valid_until: Valid until
report.expired: "{date}, expired"
report.driver: Driver, and its evidence level
report.port: Port
report.line_errors: Errors on the line
report.no_errors: no errors
report.path_length: Optical path L
identity.maker: Maker, as reported
identity.model: Model, as reported
identity.type: Type, as reported
identity.serial_number: Serial number, as reported
identity.firmware: Firmware
identity.vin: VIN, as read
report.no_instruments: No station file described the instruments, so none is named and no certificate is known.
report.evidence_scope: None of the levels means that the driver was tried on a real unit.
evidence.captured: captured
evidence.documented: documented
evidence.unconfirmed: unconfirmed
evidence.captured_means: "Captured: the driver decodes traffic recorded from a real unit."
evidence.documented_means: "Documented: the protocol is from the maker's manual or code, or from two independent drivers."
evidence.unconfirmed_means: "Unconfirmed: the protocol rests on one source, or on an inference."
line_error.timeouts: timeouts
line_error.corrupt: corrupt replies
line_error.late: late replies
line_error.refused: refusals
line_error.junk_bytes: junk bytes
line_error.out_of_range: impossible values
line_error.link_down: lost links

# The recording behind a report
report.software: Software
report.versions: "Sootline {recorded} recorded the test, and Sootline {reported} wrote this report."
report.seal: Seal
report.sealed: "Number {number} of its data folder, made {moment}."
report.intact: When this report was written the seal held, and the recorded data gave this result again.
report.recovered: A crash cut the recording short. It was sealed afterwards, as aborted.
report.unsealed: None. The end of the recording was cut off, or the test has not finished.
report.key_unknown: The station's key was not at hand, so it was not confirmed who sealed the recording.
report.fingerprint: The seal's fingerprint
report.key: Signed with the key
report.how_to_verify: To check this report, run “sootline verify” on the recording, with the station's key, and compare the fingerprint.
report.broken_means: The recording was altered or damaged, was sealed with another key, or no longer gives its stored result. Nothing in it can be relied on. Restore it from a backup, or test again.
report.claimed_vehicle: Vehicle, as the file claims
report.finding: What the verification found

# Budgets
report.budget_title: Uncertainty budget
report.model_file: Model
report.points_only: "A table of more than {most} points gets its results alone. “sootline budget --csv” gives every row of every budget."
budget.input: Input, source
budget.model: "Model: {model}"
budget.input_short: Input
budget.estimate: Estimate
budget.estimate_short: Estimate
budget.type: Type, distribution
budget.type_short: Type
budget.u: Standard uncertainty
budget.u_short: u
budget.dof: ν
budget.dof_short: ν
budget.sensitivity: Sensitivity
budget.sensitivity_short: c
budget.contribution: Contribution
budget.contribution_short: "|c|·u"
budget.share: Share
budget.share_short: Share
budget.other_rows: "smaller rows: {count}"
budget.correlation: correlation
budget.correlations: "Correlations: {pairs}"
budget.largest_row: Largest row
budget.value: Value
budget.combined: Combined uncertainty
budget.effective_dof: Degrees of freedom
budget.coverage_factor: Coverage factor
budget.expanded: Expanded uncertainty
budget.worst_case: "Worst-case sum: {total}"
budget.monte_carlo: Monte Carlo (JCGM 101)
budget.trials: "{trials} trials, seed {seed}; outside the model's domain: {outside}"
budget.of_the_trials: Of the trials
budget.moments: "median {median}; mean {mean}; u = {u}"
budget.interval: Symmetric interval
budget.by_trials: "{name}, by Monte Carlo"
budget.holds: first order holds
budget.holds_not: first order does not hold
budget.undecided: too few trials
budget.at_points: "{name}, first at point {point} (points in all: {count}). {message}"
budget.shortest_interval: Shortest interval
budget.first_order_interval: First-order interval

# Tables
cycle.used: used
cycle.valid: valid
cycle.void: void
cycle.dropped: dropped
column.cycle: Cycle
column.run: Run
column.mode: Mode
column.reading: Reading
column.point: Point
column.status: Status
column.quantity: Quantity
column.result: Result
column.conformity: Probability of conformity
column.verdict: Verdict
column.setting: Setting
column.value: Value
column.standing: Standing
column.k: K
column.peak_n: N
column.idle_rpm: Idle
column.top_rpm: Top speed
column.rise_s: Rise
column.pressed_s: Pedal down
column.rest_s: Rest
column.level_db: Level
column.position: Position
column.hold_rpm: Speed held
column.hold_s: Held for
column.phase: Engine
column.weight: Weight
column.rpm: Speed
column.torque_nm: Torque
column.power_kw: Power
column.fuel_kg_h: Fuel
column.air_kg_h: Air
column.fuel_g_kwh: Specific fuel
column.excess_air: Excess air
column.volumetric_efficiency: Volumetric efficiency
column.soot_mg_m3: Soot
column.co_g_h: CO
column.hc_g_h: HC
column.nox_g_h: NOx
column.co_percent: CO
column.hc_ppm: HC
column.co2_percent: CO₂
column.o2_percent: O₂
phase.idle: idle
phase.raised: raised idle
check.oil_c: Oil temperature
check.zero_before: Zero before the test
check.zero_after: Zero after the test
check.background_db: Background
check.calibrator_before_db: Calibrator before
check.calibrator_after_db: Calibrator after
noise.target: Target speed
noise.position: "Position {number}"
noise.loudest: "Position {number}, the loudest"
bench.within: within
bench.over: over
bench.smoke_limit: "The smoke limit is for information, and has no part in the verdict. Its source: {source}."

# Plots
plot.readings: The readings during the test.
plot.time: Time
plot.band: "Band of {band}"
plot.result_interval: Result, with its expanded uncertainty
plot.lower_bound: "Result: a lower bound"
plot.against_limit: The result and its interval, on a scale with the limit.
plot.smoke_trace: Smoke during the free accelerations, as the absorption coefficient K, with each cycle's peak.
plot.smoke_peaks: Peak smoke of each free acceleration, as the absorption coefficient K.
plot.noise_runs: The highest sound level of each run, by microphone position.
plot.noise_trace: The sound level in time. Only sound inside a run's window counts.
plot.window: A run's window
plot.noise_maxima: "The largest of {runs} uniform values with the runs' mean and standard deviation, drawn {draws} times."
plot.maxima: Simulated maxima
plot.fitted: Maximum-entropy exponential
plot.curves: The engine's curves. A band joins the points' expanded uncertainties; nothing was measured between the points.
plot.monte_carlo: The distribution of the Monte Carlo trials.

# The terminal
terminal.test: "Test {id}, profile {profile}"
terminal.instrument: "{name}: {driver} ({evidence}) on {port}; {errors}"
terminal.ours: "Ours, not the standard's: {keys}"
terminal.unverified: "Unverified: {keys}"
terminal.warning: "Warning: {message}"
terminal.totals: "value {value}, u = {u}, {dof}, k = {k}, U = {expanded} ({p})"
terminal.give_limit: Give one with --limit to get a pass or a fail.
terminal.no_readings: no readings
terminal.abort: Ctrl-C aborts the test.
live.k: "K {value}"
live.n: "N {value}"
live.rpm: "{value}"
live.level_db: "{value}(A)"
live.torque_nm: "{value}"
live.oil_c: "oil {value}"
live.fuel_kg_h: "fuel {value}"
live.co_percent: "CO {value}"
live.co_ppm: "CO {value}"
live.hc_ppm: "HC {value}"
live.nox_ppm: "NOx {value}"
live.co2_percent: "CO₂ {value}"
live.o2_percent: "O₂ {value}"
gauge.band: "Target {low} to {high}"
gauge.low: too low
gauge.high: too high
gauge.within: on target
gauge.no_value: no reading

# Quantities, by their names in a result
quantity.k_direct: Absorption coefficient K, as measured
quantity.n_direct: Opacity N, as measured
quantity.k_from_n: Absorption coefficient K, from N
quantity.n_from_k: Opacity N, from K
quantity.level: Sound level, A-weighted, Fast
quantity.co_idle: CO at idle
quantity.hc_idle: HC at idle
quantity.co_raised: CO at raised idle
quantity.hc_raised: HC at raised idle
quantity.co: CO, weighted
quantity.hc: HC, weighted
quantity.nox: NOx, weighted
quantity.particulates: Particulates
quantity.harm: Total, weighted by harm
quantity.rpm: Speed
quantity.torque_nm: Torque
quantity.power_kw: Power
quantity.fuel_kg_h: Fuel flow
quantity.air_kg_h: Air flow
quantity.fuel_g_kwh: Specific fuel consumption
quantity.co_ppm: CO concentration
quantity.hc_ppm: HC concentration
quantity.nox_ppm: NOx concentration
quantity.co2_percent: CO₂ concentration
quantity.o2_percent: O₂ concentration
quantity.intake_c: Intake temperature
quantity.pressure_kpa: Air pressure
quantity.humidity_g_kg: Humidity
quantity.k: Absorption coefficient K
quantity.n: Opacity N
quantity.opacity_percent: Opacity N, at 0.43 m
quantity.co_percent: CO by volume
quantity.humidity_percent: Relative humidity
quantity.vapour_kpa: Vapour pressure
quantity.dry_pressure_kpa: Dry air pressure
quantity.dry_to_wet: Dry-to-wet factor
quantity.fuel_air_ratio: Fuel to air
quantity.fuel_dose_g: Fuel dose
quantity.fuel_dose_ml: Fuel dose
quantity.fuel_time_s: Time of the fuel dose
quantity.air_dose_kg: Air dose
quantity.air_dose_m3: Air dose
quantity.air_time_s: Time of the air dose
quantity.air_density_kg_m3: Air density
quantity.excess_air: Excess air
quantity.volumetric_efficiency: Volumetric efficiency
quantity.exhaust_lambda: λ from the exhaust
quantity.exhaust_kg_h: Exhaust mass flow
quantity.exhaust_dm3_s: Nominal gas flow
quantity.nox_humidity_factor: NOx humidity factor
quantity.atmospheric_factor: Atmospheric factor
quantity.co_g_h: CO emission
quantity.hc_g_h: HC emission
quantity.nox_g_h: NOx emission
quantity.co2_g_h: CO₂ emission
quantity.co_g_kwh: Specific CO
quantity.hc_g_kwh: Specific HC
quantity.nox_g_kwh: Specific NOx
quantity.co2_g_kwh: Specific CO₂
quantity.soot_mg_m3: Soot concentration
quantity.particulates_g_h: Particulates, estimated
quantity.particulates_g_kwh: Specific particulates, estimated

# Symbols, units and terms that a result holds as data. Each is found by its English text, which must match exactly.
symbol.co_idle: CO idle
symbol.hc_idle: HC idle
symbol.co_raised: CO raised
symbol.hc_raised: HC raised
unit.per_m: m⁻¹
unit.m: m
unit.km: km
unit.s: s
unit.rpm: rpm
unit.db: dB
unit.db_a: dB(A)
unit.kpa: kPa
unit.ppm: ppm
unit.nm: N·m
unit.kw: kW
unit.kg_h: kg/h
unit.g_h: g/h
unit.g_kwh: g/kWh
unit.g_kg: g/kg
unit.kg_m3: kg/m³
unit.mg_m3: mg/m³
unit.dm3_s: dm³/s
unit.g: g
unit.kg: kg
unit.l: l
unit.ml: ml
unit.m3: m³
unit.kg_l: kg/l
unit.j_kg_k: J/(kg·K)
term.normal: normal
term.rectangular: rectangular
term.triangular: triangular
term.arcsine: arcsine
term.trapezoid: trapezoid
term.exponential: exponential
term.pareto: pareto
term.repeatability: repeatability
term.pooled_repeatability: pooled repeatability
term.calibration: calibration
term.resolution: resolution
term.path_length: path length
term.zero_drift: zero drift
term.peak_missed: peak missed
term.response_time: response time
term.laboratory: laboratory
term.standard: standard
term.expanded: expanded
term.error_limit: error limit
term.asymmetric_bounds: asymmetric bounds
term.scale_division: scale division
term.precision: precision
term.random_error: random error
term.systematic_error: systematic error
term.groups: groups
term.reading: reading
term.variation: variation
term.calibration_gas: calibration gas
term.least_squares: least squares
term.calibrator: calibrator
term.calibrator_drift: calibrator drift
term.background: background
term.given_limit: given for this vehicle
term.dstu_4276: Smoke at free acceleration, DSTU 4276
term.dstu_4276_source: DSTU 4276, as restated in a thesis on smoke-measurement uncertainty; the standard's own text was not available
term.dstu_4276_aspirated: Directive 2014/45/EU, naturally aspirated; not checked against the text of DSTU 4276
term.dstu_4276_turbocharged: Directive 2014/45/EU, turbocharged; not checked against the text of DSTU 4276
term.un_r24: Smoke at free acceleration, UN Regulation 24
term.un_r24_source: German tractor law (StVZO annex XVI), which restates Regulation 24; the regulation's own text was not read
term.eu_2014_45: Smoke at free acceleration, Directive 2014/45/EU
term.eu_2014_45_source: Directive 2014/45/EU, annex I, 8.2.2.2
term.eu_2014_45_aspirated: Directive 2014/45/EU, naturally aspirated
term.eu_2014_45_turbocharged: Directive 2014/45/EU, turbocharged
term.eu_2014_45_after_2008: Directive 2014/45/EU, first registered after 1 July 2008
term.eu_2014_45_euro_4: Directive 2014/45/EU, Euro 4 or IV
term.eu_2014_45_euro_5: Directive 2014/45/EU, Euro 5 or V
term.eu_2014_45_euro_6: Directive 2014/45/EU, Euro 6 or VI
term.eu_2014_45_exempt: Directive 2014/45/EU, exempt
term.idle_co_hc: CO and HC at idle
term.idle_co_hc_source: the Ukrainian idle test, as restated in a thesis on smoke-measurement uncertainty; the standard's own text was not available
term.idle_petrol: petrol without a catalyst, as restated in a thesis
term.idle_natural_gas: natural gas without a catalyst, as restated in a thesis
term.idle_lpg: LPG without a catalyst, as restated in a thesis
term.idle_oxidation: oxidation catalyst, as restated in a thesis
term.idle_three_way: three-way catalyst, as restated in a thesis
term.un_r51_02: Noise of a stationary vehicle, UN Regulation 51, 02 series
term.un_r51_02_source: UN Regulation No. 51, 02 series, as restated in a paper on the uncertainty of vehicle noise; the regulation's own text was not available, and the tolerances are those of Regulation (EU) No 540/2014
term.eu_540_2014: Noise of a stationary vehicle, Regulation (EU) 540/2014
term.eu_540_2014_source: Regulation (EU) No 540/2014, annex II
term.engine_bench: Engine bench test
term.engine_bench_source: a paper on the uncertainty of engine bench tests, and Kondratenko et al., Technogenic and Ecological Safety 12 (2/2022)
term.steady_smoke: steady-state smoke by exhaust flow, which Kondratenko et al. attribute to DSTU 4276
term.un_r49_02: 13-mode cycle, UN Regulation 49, 02 series
term.un_r49_02_source: UN Regulation 49, 02 series of amendments, from secondary sources; the regulation's own text was not available
term.un_r49_02_a: UN R49-02, stage A, from secondary sources
term.un_r49_02_b: UN R49-02, stage B, from secondary sources
term.last_digit: last digit
term.reaction_time: reaction time
term.air_density: The density of air, from a barometer and a thermometer
term.air_density_source: The ideal gas law. The values are a worked case from a Ukrainian paper on engine bench tests.
term.engine_emissions: Gaseous emissions of an engine, in g/h and g/kWh
term.engine_emissions_source: UN Regulation 49, 02 series, from secondary sources; the coefficient of CO2 is from the molar masses
term.engine_flows: Air density, humidity, and flows from a dose and its time
term.engine_flows_source: a paper on the uncertainty of engine bench tests; the vapour pressure is Magnus's formula (ours)
term.engine_performance: Power, consumption and breathing of a four-stroke engine
term.engine_performance_source: a paper on the uncertainty of engine bench tests
term.engine_smoke: Soot and particulates from steady smoke
term.engine_smoke_source: Kondratenko et al., Technogenic and Ecological Safety 12 (2/2022)
term.exhaust_lambda: λ from the composition of the exhaust
term.exhaust_lambda_source: Brettschneider's balance in its simplified form, as restated in a paper on engine bench tests
term.gum_h1: Calibration of an end gauge
term.gum_h1_source: JCGM 100:2008 (the GUM), example H.1
term.gum_h2: Resistance and reactance, measured together
term.gum_h2_source: JCGM 100:2008 (the GUM), example H.2
term.gum_h3: Calibration of a thermometer
term.gum_h3_source: JCGM 100:2008 (the GUM), example H.3
term.k_from_n: The absorption coefficient from peaks of opacity
term.k_from_n_source: The Beer-Lambert law. The readings are a worked case, a 15 t truck on an INFRAKAR-D.
term.parsadanov: Particulate flow from opacity and hydrocarbons, after Parsadanov
term.parsadanov_source: Kondratenko et al., Technogenic and Ecological Safety 12 (2/2022). The formula was fitted on one tractor diesel, so it is an estimate and no legal measurement. The budget covers the instruments, not the fit.
term.parsadanov_scales: The error of Parsadanov's particulate flow, by the scale that smoke is read on
term.parsadanov_scales_source: Kondratenko et al., Technogenic and Ecological Safety 12 (2/2022). The formula was fitted on one tractor diesel, so it is an estimate and no legal measurement. The Bosch number and soot come from the paper's table.
term.capelec_cap3030: Capelec CAP3030 smoke meter
term.elm327: ELM327 OBD adapter
term.fuli_flb100: Fuli FLB-100 smoke meter
term.infrakar_d: INFRAKAR-D smoke meter
term.infrakar_m: INFRAKAR-M gas analyser
term.koeng: Koeng smoke meter
term.mingquan_mqy200: Mingquan MQY-200 smoke meter
term.modbus: Any Modbus RTU or TCP instrument
term.nanhua_nht6: Nanhua NHT-6 and NHT-1 smoke meters
term.nti_xl2: NTi Audio XL2 sound level meter
term.owen_tx01: OWEN TX01 tachometer
term.rpm5300: RPM5300 and Mingquan MQZ-2, -3 and -4 tachometers
term.bk_2236: Brüel & Kjær 2236 sound level meter, to be filled in from its manual
term.bk_2245: Brüel & Kjær 2245 and 2255 sound level meters
term.bswa_308: BSWA 308 and 309, PCE-428/430/432 and Sauter SW sound level meters
term.cem_dt8852: CEM DT-8852 sound level meter
term.modbus_noise: Modbus noise sensors, with tenths of a decibel in register 0

# The web console
console.lanes: Lanes
console.lane: Lane
console.history: History
console.beep: Beep
console.language: Language
console.offline: No connection
console.offline_detail: Release the pedal. Live values are hidden until the service answers again.
console.lane.ready: Ready
console.lane.busy: Testing
console.lane.not_ready: Not ready
console.simulated: Simulated
console.indicative: Indicative
console.last_test: Last test
console.instruments: Instruments
console.instrument.smoke: Smoke meter
console.instrument.tachometer: Tachometer
console.instrument.sound: Sound level meter
console.instrument.gas: Gas analyser
console.health.ok: Answering
console.health.no_port: 'No port: its values are typed in'
console.calibration_expired: Calibration expired on {date}
console.calibration_due: Calibration is due on {date}
console.procedure.smoke: Smoke
console.procedure.noise: Noise
console.procedure.idle-gas: CO and HC at idle
console.procedure.bench: Engine bench
console.test: Test
console.source: Source of the readings
console.source.live: From the instruments
console.source.typed: Typed in from a display
console.values.smoke: 'Peaks in order, with spaces between: K as 0.43, N as 16.9%, or both as 0.43/16.9'
console.values.noise: Each run's highest level in dB, in order, with spaces between
console.values.idle-gas: 'CO in % and HC in ppm, at idle and then at raised idle: 0.4/90 0.2/60'
console.field.profile: Method
console.field.vehicle_group: Vehicle
console.field.vehicle: Plate
console.field.vin: VIN
console.field.engine: Engine
console.field.class: Class
console.field.limit: Limit
console.field.limit.smoke: Final limit, m⁻¹ or %
console.field.limit.noise: Limit, dB
console.field.rated_rpm: Rated speed, rpm
console.field.governed_rpm: Governed speed, rpm
console.field.positions: Microphone positions
console.field.cylinders: Cylinders
console.field.odometer_km: Odometer, km
console.field.carburettor: Carburettor
console.field.stage: Stage
console.field.particulates: Particulates, g/kWh
console.conditions: People and conditions
console.field.customer: Customer
console.field.operator: Operator
console.field.ambient_c: Air temperature, °C
console.field.pressure_kpa: Pressure, kPa
console.field.humidity_percent: Humidity, %
console.choice.aspirated: Naturally aspirated
console.choice.turbocharged: Turbocharged
console.choice.spark: Spark ignition
console.choice.a: A
console.choice.b: B
console.choice.after-2008: After 1 July 2008
console.choice.euro-4: Euro 4
console.choice.euro-5: Euro 5
console.choice.euro-6: Euro 6
console.choice.before-1980: Before 1980
console.choice.petrol: Petrol
console.choice.natural-gas: Natural gas
console.choice.lpg: LPG
console.choice.oxidation-catalyst: Oxidation catalyst
console.choice.three-way: Three-way catalyst
console.a_number: A number, with a decimal point or comma, and no mark between the thousands
console.a_smoke_limit: A number in m⁻¹, as 2.5, or an opacity, as 66%
console.other_plate: These values were typed for {plate}. Check that they hold for this vehicle.
console.recalled: Filled in from this vehicle's test of {date}. Check the values.
console.start: Start the test
console.judge: Judge the values
console.confirm: Confirm
console.space: Space
console.abort: Abort
console.quantity.peak: Value
console.quantity.k: K
console.quantity.n: N
console.quantity.rpm: Speed
console.quantity.oil_c: Oil
console.quantity.level_db: Level
console.quantity.co_percent: CO
console.quantity.hc_ppm: HC
console.quantity.co2_percent: CO₂
console.quantity.o2_percent: O₂
console.quantity.torque_nm: Torque
console.quantity.fuel_kg_h: Fuel
console.gauge.under: Higher ▶
console.gauge.over: ◀ Lower
console.gauge.within: In the band
console.chart: The readings over time
console.seconds: '{seconds} s'
console.cycles: Measurements
console.any_cycle: Reading {number}
console.cycle.smoke: Cycle {number}
console.cycle.noise: Run {number}
console.cycle.idle-gas: Reading {number}
console.cycle.bench: Mode {number}
console.void: '{cycle} does not count.'
console.against_limit: Against the limit
console.interval: The value and its interval
console.limit: Limit {limit}
console.no_limit: No limit applies.
console.decision: 'Limit: {source}. Decision rule: {rule}. Probability of conformity: {probability}.'
console.report.pdf: Report (PDF)
console.report.html: Report (HTML)
console.recording: Recording
console.next_test: Next test
console.warnings: Warnings
console.trace: Trace
console.play: Play
console.pause: Pause
console.speed: Playback speed
console.budgets: Uncertainty budgets
console.budget.sum: u = {u}; degrees of freedom {dof}; coverage factor {k}; expanded uncertainty U = {expanded} at {probability} %.
console.method: Method
console.time: Time
console.verdict: Verdict
console.result: Result
console.since: From
console.until: To
console.any: Any
console.nothing_found: No test matches.
console.newer: Newer
console.older: Older
console.page: '{first}–{last} of {total}'
console.field.idle_rpm: Maker's idle, rpm
console.field.raised_rpm: Maker's raised idle, rpm
console.field.intermediate_rpm: Intermediate speed, rpm
console.field.max_torque_nm: Torque at that speed, N·m
console.field.rated_torque_nm: Torque at rated speed, N·m
console.field.displacement_l: Swept volume, l

dof_paired: "Welch-Satterthwaite does not apply to {inputs}, which come from one set of readings. They were counted as one term, with that set's {dof:.4g} degrees of freedom."
dof_correlated: "Welch-Satterthwaite does not apply to {inputs}, which are correlated and have finite degrees of freedom. They were counted as one term, with the fewest degrees of freedom that any of them has: {dof:.4g}."
outlier_rejected: "Grubbs' test rejected the reading {value:.10g} of {input}: its statistic, {statistic:.4g}, exceeds {critical:.4g}."
groups_differ: "The groups of {input} differ (F = {f:.5g} exceeds {critical:.4g}), so the scatter of their means was used, with {dof} degrees of freedom."
groups_pooled: "The groups of {input} agree (F = {f:.5g} is within {critical:.4g}), so all readings were pooled, with {dof} degrees of freedom."
first_order_misleads: "The first-order result misleads: the model is not linear in {inputs} over their uncertainty. Second-order terms raise u from {u:.3g} to about {second:.2g}. Use Monte Carlo."
first_order_near_edge: "The first-order result misleads: the model's domain ends within one standard uncertainty of {inputs}. Use Monte Carlo."
first_order_holds: "The first-order result holds: the ends of its interval agree with Monte Carlo within the tolerance of {tolerance:.1g} and the scatter of the trials."
first_order_fails: "The first-order result does not hold: an end of its interval is {gap:.2g} from that of Monte Carlo, and the tolerance is {tolerance:.1g}. Its half-width is {expanded:.3g}, against {half_width:.3g} by Monte Carlo."
first_order_leaves_domain: "The first-order result does not hold: {percent:.3g} % of the trials leave the model's domain, and the intervals describe only the rest."
first_order_undecided: "The trials are too few to tell whether the first-order result holds. Ask for more."
trials_outside_domain: "{count} of {trials} trials left the model's domain, and were left out."
trials_unstable: "The Monte Carlo results were not yet stable to two digits after {trials} trials. Ask for more with --trials."
trials_no_deviation: "With two degrees of freedom or fewer, Student's t has no standard deviation. Rely on the intervals."
monte_carlo_failed: "Monte Carlo gave no result for {quantity}: {cause}"
outputs_left_out: "No budget for {outputs}: there is no value for {inputs}."
inputs_unused: "No output uses {inputs}."
columns_unused: "These columns name no input, and are only labels: {columns}. These inputs keep the model's own values: {inputs}."
conversion_empirical: "The Bosch number and the soot concentration are empirical scales. Published formulas differ by up to a factor of two, and no uncertainty given here covers that."
conversion_method_unused: "The method {method} concerns only soot, so the table was used."
conversion_unverified: "The formula of the method {method} is unverified: it could not be checked against its source."
record_ends_differ: "The record ends far from where it begins. A spectrum takes it as one period, so that jump is counted as signal. Give a record that returns to its start."
service_uncertainty_above_stated: "The uncertainty in service exceeds the stated one. The formulas then lengthen the interval, which is sound only if the larger uncertainty is acceptable."
