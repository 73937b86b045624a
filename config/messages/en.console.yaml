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
console.field.limit.smoke: Limit on the plate, m⁻¹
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
console.a_number: A number, with a decimal point or comma
console.recalled: Filled in from this vehicle's test of {date}. Check the values.
console.start: Start the test
console.judge: Judge the values
console.confirm: Confirm
console.space: Space
console.abort: Abort
console.quantity.k: K
console.quantity.n: N
console.quantity.rpm: Speed
console.quantity.oil_c: Oil
console.quantity.level_db: Level
console.quantity.co_percent: CO
console.quantity.hc_ppm: HC
console.quantity.torque_nm: Torque
console.quantity.fuel_kg_h: Fuel
console.gauge.under: Higher ▶
console.gauge.over: ◀ Lower
console.gauge.within: In the band
console.chart: The readings over time
console.seconds: '{seconds} s'
console.cycles: Measurements
console.cycle.smoke: Cycle {number}
console.cycle.noise: Run {number}
console.cycle.idle-gas: Reading {number}
console.cycle.bench: Mode {number}
console.position: position {position}
console.void: '{cycle} does not count.'
console.status.used: used
console.status.valid: valid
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
console.departures: Departures from it
console.ours: Ours, not the standard's
console.unverified: Unverified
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
console.field.displacement_l: Swept volume, l
