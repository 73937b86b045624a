# The vehicle's facts, and the limit that they choose.
facts_missing: "Profile {profile} needs to know more of this vehicle. Give {options}."
registered_in_future: "The first registration, {date}, lies in the future. Check its year."
model_year_in_future: "The model year {year} lies in the future. Check it."
registered_value_slip: "A registered value of {value} is outside {least}-{most}. Check its unit and its decimal mark."
registered_value_not_used: "The registered value of {value} was not used: under profile {profile} it sets no limit."
vehicle_exempt: The profile sets no limit for a vehicle of this age or kind.
limit_above_vehicle: "The limit of {limit} is above the {usual} that this vehicle's facts alone would give. Check it against the plate or the registration."
exempt_despite_facts: "The class is exempt, but this vehicle's other facts would give a limit of {usual}. Check the class."
model_year_not_used: "Profile {profile} goes by the day of first registration, and not by the model year. A newer vehicle has a lower limit: give --first-registered."
air_may_be_fahrenheit: "An air temperature of {air_c} °C would change the result, and is more likely in °F. If so, give --ambient-c {meant}."
report.boundary_strict: Under this method, though, a result that lies just on such a boundary counts as above it.
report.limit_strict: The result must be below the limit, and not equal to it.
report.chosen_by: "Chosen by: {facts}."
report.allowance: "{source}, with an allowance of {allowance}"
console.field.registered_value: Registered value
console.field.registered_value.smoke: Value on the plate or registration, m⁻¹
console.field.registered_value.noise: Registered level, dB
console.field.first_registered: First registered
console.field.model_year: Engine's model year
console.field.power_kw: Rated power, kW
console.field.category: Category
console.field.automatic: Automatic gearbox
console.field.altitude_m: Altitude, m
console.field.target_rpm: Prescribed test speed, rpm
engine.automatic: automatic gearbox
engine.category: "category {value}"
engine.model_year: "model year {value}"
engine.first_registered: "first registered {value}"
engine.power_kw: "power {value}"
engine.target_rpm: "test speed {value}"
engine.altitude_m: "altitude {value}"
engine.registered_value: "registered value {value}"

# `sootline profiles`
profiles.default: "{name} (the default)"
profiles.evidence: "Evidence: {level}. {source}."
profiles.evidence.legal-text: the legal text
profiles.evidence.other-law: another law that enacts the method
profiles.evidence.secondary: secondary sources
profiles.evidence.unstated: no regulation is named
profiles.unverified: "Unverified: {keys}"
profiles.facts: "Uses: {options}"
profiles.classes: "--class: {classes}"
profiles.choose: Choose one with --profile. --json also lists the settings that are ours.
