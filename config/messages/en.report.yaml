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
live.level_db: "{value}"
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
