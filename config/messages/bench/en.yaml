# The bench test: the word in large letters for each state, and its prompt
state.engine_data: ENGINE
state.set_point: SET
state.hold_point: HOLD
state.type_value: TYPE
prompt.idle_rpm: Type the engine's idle speed, in rpm.
prompt.intermediate_rpm: Type the engine's intermediate speed, in rpm.
prompt.rated_rpm: Type the engine's rated speed, in rpm.
prompt.max_torque_nm: Type the full-load torque at intermediate speed, in N·m.
prompt.rated_torque_nm: Type the full-load torque at rated speed, in N·m.
prompt.set_point.torque: "Mode {mode} of {modes}: set {rpm} ± {within_rpm} rpm and {torque_nm} ± {within_nm} N·m."
prompt.set_point.full_load: "Mode {mode} of {modes}: set {rpm} ± {within_rpm} rpm at full load."
prompt.set_point.no_load: "Mode {mode} of {modes}: set {rpm} ± {within_rpm} rpm with no load."
prompt.hold_point.torque: "Mode {mode} of {modes}: hold {rpm} ± {within_rpm} rpm and {torque_nm} ± {within_nm} N·m steady."
prompt.hold_point.full_load: "Mode {mode} of {modes}: hold {rpm} ± {within_rpm} rpm steady at full load."
prompt.hold_point.no_load: "Mode {mode} of {modes}: hold {rpm} ± {within_rpm} rpm steady with no load."
prompt.type_value: "Mode {mode}: hold the point, and type {quantity} ({unit})."
prompt.type_value_again: "Mode {mode}: hold the point, and type {quantity} ({unit}), or confirm to keep {last}."

# Why a point is void, or a cycle invalid
mode_missing: "Mode {mode} is missing."
mode_repeated: "Mode {mode} is given {count} times. Keep one row for it."
mode_unknown: "Mode {mode} is not in the cycle, whose modes are 1 to {last}. Renumber or remove its row."
mode_never_steady: "Mode {mode} never steadied: its speed of {rpm} rpm and its load were not held within tolerance for {hold_s} s."
mode_unsteady: "Mode {mode} never steadied: {quantity} kept changing. Let the engine settle, and check that instrument."
mode_lacks: "Mode {mode} has no good value of {quantities}. Check the instrument, its unit, its range and its cable, or the table's cells."
mode_impossible: "Mode {mode}: {quantity} = {value} cannot be true. Check the sensor, and the channel's scale and unit."
mode_too_rich: "Mode {mode}: no engine burns {fuel} kg/h of fuel in {air} kg/h of air. Check both flows and their units."
mode_off_speed: "Mode {mode}: the speed of {value} rpm is outside {target} ± {within} rpm."
mode_off_torque: "Mode {mode}: the torque of {value} N·m is outside {target} ± {within} N·m."
mode_without_load: "Mode {mode} is at full load, but shows no torque. Check the value and its sign."
mode_atmosphere: "Mode {mode}: the atmospheric factor F = {factor} is outside {low} to {high}. Condition the intake air, then test again."
cycle_without_power: The weighted power of the cycle is not above zero, so there is no result in g/kWh. Check the torque.

# Why an engine fails
cycle_over_limit: "{gas}, {value} g/kWh, does not meet the limit of {limit} g/kWh."

# Warnings of a bench test
particulates_not_judged: Particulate mass was not judged. Weigh the filters, and give it with --particulates.
stage_not_given: "No limit applies without --stage: {stages}."
atmosphere_not_checked: The atmospheric factor was not fully checked, since it depends on the kind of engine. Give --engine.
table_not_timed: A table does not show how long each mode lasted, or that it was steady. Neither was checked.
engine_data_inferred: "Without {options}, the modes were checked against each other, not against the maker's figures."
points_set_by_hand: Speed or torque was typed in, so it was not watched while each point was held.
channel_left_out: "{quantity} was missing, faulty or over its range in mode {modes}, and is left out there."
mode_undefined: "Mode {modes}: these readings give no value of {quantities}."
steady_smoke_over: "Smoke does not meet the steady-state limit in mode {modes}. This unverified limit is no part of the verdict."
smoke_scale_unknown: "`smoke` does not say its scale, so nothing was derived from it. Call it `k` (1/m) or `n` (%); for a table, --column k=smoke or --column n=smoke does so."
soot_is_estimated: Soot and particulates at each point are empirical estimates from smoke, not legal measurements.
hc_may_be_hexane: "HC was taken as ppm of carbon. If the analyser reads it as hexane, its mass is six times higher: set `hc_carbon_atoms: 6` under `constants` in a profile."
gas_reads_nothing: "{gas} is not above zero over the whole cycle. Check its analyser."
gas_reads_nothing_in_mode: "{gas} reads nothing in mode {modes}, where the engine must have given some. Check the probe, the sample line and the analyser, then test again."
gas_diluted_in_mode: "CO2 in mode {modes} is far less than the fuel must give, so the sample holds air and the gases may be higher than they read. Check the probe, the sample line and the flow meters, then test again."
gas_frozen_in_mode: "In mode {mode} every gas reads exactly as in mode {before}, so the analyser has stopped following the engine. Take it off hold or restart it, then test again."
channel_saturated: "{quantity} was at the top of the analyser's range in mode {modes}. The true value may be higher."
