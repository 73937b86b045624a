# Every quantity that Sootline knows, under the name by which drivers, station files and traces call it.
# config/quantities.py says what each key means. All the ranges are ours.
# A zero that drifted, or was made in exhaust, reads less than nothing. That is for a procedure to doubt.
time_s:
  unit: s
  symbol: t
  columns:
    sure: [time, timestamp, elapsed, elapsed time, time elapsed, relative time, test time, log time, clock, clock time,
      time of day, local time, datetime, date/time, date and time, date & time, date-time, unix time, epoch, час,
      дата і час, дата й час, дата та час, дата/час, дата час, мітка часу, час від початку, время, дата и время,
      дата/время, дата время, метка времени, время от начала]
    short: [t, τ, date, дата, seconds, secs, sec, ms, millis, milliseconds, секунди, секунды]
k:
  unit: 1/m
  symbol: K
  possible: &k [-2, 50]
  least_mean: -0.5
  decimals: 2
  least_span: 0.5
  size: small
  columns:
    sure: [k value, k-value, absorption coefficient, light absorption coefficient, absorption coefficient k, smoke k,
      extinction coefficient, коефіцієнт поглинання, коефіцієнт поглинання світла, показник поглинання,
      натуральний показник поглинання, натуральний показник ослаблення, димність k, коэффициент поглощения,
      коэффициент поглощения света, натуральный показатель ослабления, показатель поглощения, дымность k]
    short: [k]
    vague: [smoke, smoke level, smoke value, exhaust smoke, димність, дим, задимленість, димність відпрацьованих газів,
      дымность, дым, дымность отработавших газов, smoke density, absorption, light absorption, opacity, opacity k,
      поглинання, поглощение]
n:
  unit: "%"
  symbol: N
  possible: &n [-140, 100]
  least_mean: -20
  decimals: 1
  least_span: 20
  size: small
  columns:
    sure: [smoke opacity, opacity n, smoke n, непрозорість, коефіцієнт ослаблення, коефіцієнт ослаблення світла,
      димність n, непрозрачность, коэффициент ослабления, коэффициент ослабления света, дымность n]
    short: [n, opacity]
    vague: [smoke, smoke level, smoke value, exhaust smoke, димність, дим, задимленість, димність відпрацьованих газів,
      дымность, дым, дымность отработавших газов, hartridge, ослаблення, ослабление]
rpm:
  unit: rpm
  symbol: n
  possible: [0, 20000]
  decimals: 0
  least_span: 1500
  size: large
  columns:
    sure: [rpm, engine speed, engine rpm, revs, rotational speed, crankshaft speed, оберти, оберти двигуна,
      частота обертання, частота обертів, частота обертання двигуна, частота обертання колінчастого вала, обороты,
      обороты двигателя, частота вращения, частота вращения двигателя, частота вращения коленчатого вала,
      швидкість обертання, число обертів, скорость вращения, число оборотов]
    short: [speed, tacho, tachometer, тахометр, об/хв, об/мин]
    vague: [n, ne, engine, revolutions, частота, швидкість, скорость]
oil_c:
  unit: °C
  symbol: t_oil
  possible: [-60, 200]
  decimals: 0
  size: small
  columns:
    sure: [oil temperature, oil temp, engine oil temperature, engine oil temp, t oil, температура оливи,
      температура масла, температура мастила, темп оливи, темп масла, t оливи, t масла, т оливи, т масла]
    short: [oil, олива, масло, мастило]
    vague: [tм, тм]
coolant_c:
  unit: °C
  symbol: t_coolant
  possible: [-60, 200]
  size: small
  columns:
    sure: [coolant temperature, coolant temp, engine coolant temperature, температура охолоджувальної рідини,
      температура ор, температура охлаждающей жидкости, температура ож]
    short: [coolant]
gas_c:
  unit: °C
  symbol: t_gas
  size: small
  columns:
    sure: [gas temperature, gas temp, sample temperature, smoke temperature, температура газу, температура газа]
level_db:
  unit: dB
  symbol: L
  possible: &level_db [10, 170]
  decimals: 1
  least_span: 30
  from_zero: false
  size: small
  columns:
    sure: [laf, lpaf, laf dt, sound level, sound pressure level, noise level, рівень звуку, рівень шуму, уровень звука,
      уровень шума]
    short: [spl, la, lpa, dba, db, дба, дб]
    vague: [level, l, lp, noise, sound, рівень, шум, звук, уровень]
mode:
  size: small
  columns:
    sure: [mode, mode no, "mode #", mode number, режим, номер режиму, номер режима, № режиму, № режима]
    short: [point, point no, "point #", point number, точка, номер точки, № точки]
torque_nm:
  unit: N·m
  symbol: M
  possible: [-1000000, 1000000]
  decimals: 1
  least_span: 50
  columns:
    sure: [torque, engine torque, крутний момент, обертовий момент, крутящий момент]
    vague: [m, me, mk, мк, мкр, м, момент]
fuel_kg_h:
  unit: kg/h
  symbol: G_fuel
  possible: [-2, 100000]
  least_mean: 0
  decimals: 2
  columns:
    sure: [fuel flow, fuel rate, витрата палива, расход топлива]
    vague: [fuel, fuel consumption, g fuel, паливо, топливо, gпал, gп, gт]
air_kg_h:
  unit: kg/h
  symbol: G_air
  possible: [-2, 10000000]
  least_mean: 0
  columns:
    sure: [air flow, витрата повітря, расход воздуха]
    vague: [air, g air, intake air, повітря, воздух, gпов, gв]
co_ppm:
  unit: ppm
  symbol: CO
  possible: [-500, 200000]
  least_mean: -50
  decimals: 0
  columns:
    vague: [co, carbon monoxide, оксид вуглецю, оксид углерода]
co_percent:
  unit: "%"
  symbol: CO
  possible: [-2, 20]
  least_mean: -0.05
  decimals: 2
  least_span: 0.5
  size: small
  columns:
    vague: [co, carbon monoxide, оксид вуглецю, оксид углерода]
hc_ppm:
  unit: ppm
  symbol: HC
  possible: [-500, 100000]
  least_mean: -50
  decimals: 0
  columns:
    short: [hc, thc, ch, сн, cnhm, hydrocarbons, вуглеводні, углеводороды]
nox_ppm:
  unit: ppm
  symbol: NOx
  possible: [-500, 20000]
  least_mean: -50
  decimals: 0
  columns:
    short: [nox, nitrogen oxides, оксиди азоту, оксиды азота]
co2_percent:
  unit: "%"
  symbol: CO2
  possible: [-2, 25]
  least_mean: -0.5
  decimals: 1
  size: small
  columns:
    short: [co2, carbon dioxide, діоксид вуглецю, диоксид углерода]
o2_percent:
  unit: "%"
  symbol: O2
  possible: [-2, 25]
  least_mean: -0.5
  decimals: 2
  size: small
  columns:
    short: [o2, oxygen, кисень, кислород]
intake_c:
  unit: °C
  symbol: t
  possible: [-60, 200]
  size: small
  columns:
    sure: [intake temperature, intake temp, intake air temperature, температура на впуску, температура на впуске]
    vague: [intake, intake air, air temperature, впуск, температура повітря, температура воздуха]
pressure_kpa:
  unit: kPa
  symbol: p
  possible: [30, 300]
  size: small
  columns:
    sure: [barometric pressure, atmospheric pressure, ambient pressure, атмосферний тиск, атмосферное давление,
      барометричний тиск, барометрическое давление]
    vague: [pressure, baro, barometer, тиск, давление]
humidity_g_kg:
  unit: g/kg
  symbol: H
  possible: [-2, 100]
  least_mean: 0
  size: small
  columns:
    vague: [humidity, вологість, влажность, absolute humidity, h, вологовміст, влагосодержание]
humidity_percent:
  unit: "%"
  symbol: φ
  possible: [-2, 102]
  least_mean: 0
  size: small
  columns:
    vague: [humidity, вологість, влажность, relative humidity, rh, відносна вологість, относительная влажность]
fuel_dose_g: {unit: g, symbol: m_fuel, least_mean: 0}
fuel_dose_ml: {unit: ml, symbol: V_fuel, least_mean: 0}
fuel_density_kg_l: {unit: kg/l, symbol: ρ_fuel, possible: [0.0005, 1.5]}
fuel_time_s: {unit: s, symbol: τ_fuel, least_mean: 0.01}
air_dose_kg: {unit: kg, symbol: m_air, least_mean: 0}
air_dose_m3: {unit: m³, symbol: V_air, least_mean: 0}
air_time_s: {unit: s, symbol: τ_air, least_mean: 0.01}

# The maxima that meters hold.
k_peak: {unit: 1/m, possible: *k}
n_peak: {unit: "%", possible: *n}
level_db_peak: {unit: dB, possible: *level_db}
exhaust_lambda:
  unit: ""
  symbol: λ
  decimals: 3
