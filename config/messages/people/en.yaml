# What the policy refuses.
policy_forbids.typed_values: The station's policy forbids typed-in values. Run the test on the instruments.
policy_forbids.typed_limit: The station's policy forbids a typed-in limit. Leave it out, and give the vehicle's class or facts, which choose its limit.
policy_forbids.other_profiles: "The station's policy allows only its own profile, {profile}, for this test. Leave out the profile."
policy_forbids.other_rule: "The station's policy allows only its profile's decision rule, {rule}. Leave out the rule."
policy_forbids.overrides: The station's policy forbids overriding a check. Put right what failed, then test.
policy_requires.vehicle: The station's policy requires the vehicle's plate or name (`vehicle`).
policy_requires.operator: The station's policy requires the operator's name (`operator`).
policy_requires.vin: The station's policy requires the vehicle's identification number (`vin`).
policy_requires.customer: The station's policy requires the customer's name (`customer`).
policy_requires.odometer_km: The station's policy requires the odometer's reading (`odometer_km`).
policy_requires.ambient_c: The station's policy requires the air's temperature (`ambient_c`).
policy_requires.pressure_kpa: The station's policy requires the air's pressure (`pressure_kpa`).
policy_requires.humidity_percent: The station's policy requires the air's humidity (`humidity_percent`).
policy_requires.limit: The station's policy requires a limit, and this test would have none. Give the vehicle's class or facts, which choose one, or else the limit itself.
policy_requires.chosen_limit: The station's policy requires a limit, and this test would have none. Give the vehicle's class or facts, which choose one.
aborted_by_policy: The test was stopped, because an override was asked for that the station does not allow.

# Overrides.
prompt.no_override.calibration: "The calibration of {instrument} expired on {date}, and the station's policy forbids testing with it. Abort the test, and tell your supervisor."
prompt.no_override.oil: "The oil is at {oil_c} °C, below {least_c} °C. Warm the engine: the station's policy forbids testing it cold."
override_needs_supervisor: Only a supervisor may override a check. Ask one to allow it.
override_by_no_supervisor: "{name} is not a supervisor of this station, and so cannot allow an override."
override_needs_name: An override needs the name of the supervisor who allows it (`--override-by`).
override_needs_reason: An override needs a reason (`--override-reason`).
override_signed.calibration: "{by} allowed the test with an expired calibration. Reason: {reason}"
override_signed.oil: "{by} allowed the test with a cold engine. Reason: {reason}"

# Signing in, and the roles.
person.operator: operator
person.supervisor: supervisor
person.auditor: auditor
person.admin: administrator
role_refused.operator: An operator may not do this.
role_refused.supervisor: A supervisor may not do this.
role_refused.auditor: An auditor may read everything, and may change nothing.
sign_in.name: Name
sign_in.password: Password
sign_in.token: Access token
sign_in.submit: Sign in
sign_in_needed: "Sign in, or send a token as `Authorization: Bearer TOKEN`."
sign_in_ended: Your sign-in has ended. Sign in again; a test that was running goes on.
sign_in_overloaded: Too many people are signing in at once. Try again in a moment.
wrong_password: The name or the password is wrong.
wrong_token: The token is wrong, or has been revoked.
too_many_guesses: "Too many wrong passwords were tried. Wait {seconds} s, then try again."
users_unreadable: The station's file of users cannot be read, so nobody is let in. `sootline users list` tells its administrator why.

# The sealed log. An entry's name stands beside its sentence.
log.signed_in: "Signed in from {client}."
log.signed_out: "Signed out from {client}."
log.sign_in_refused: "A sign-in from {client} was refused. {reasons}"
log.refused: "Refused: {act}, from {client}. {reasons}"
log.omitted: "Further events were only counted. {omitted}: {count}."
log.user_added: "The user was added as {role}, under the computer's account {login}."
log.user_removed: "The user ({role}) was removed, under the computer's account {login}."
log.password_changed: "The user ({role}) was given a new password, under the computer's account {login}."
log.token_added: "The token was made for the role {role}, under the computer's account {login}."
log.token_revoked: "The token ({role}) was revoked, under the computer's account {login}."
log.users_edited: "The file of users was changed outside Sootline. It now holds: {accounts}."
log.policy_changed: "The policy of {lane} is now {policy}."
log.head_lost: The file audit.head was missing or damaged, so entries before this one may have been removed.
log_fault.missing: The log was deleted.
log_fault.head: The file audit.head is missing or altered, so the log's end may have been cut off.
log_fault.head_was_lost: "The file audit.head was lost before line {line} was written, so entries may be missing there."
log_fault.edited: "Line {line} of the log was changed, or was not written by this station."
log_fault.gap: "Entries were removed or moved before line {line} of the log."
log_fault.cut: "The log ends at entry {last}, and lacks its newest, which is {newest}."
log_fault.mark: "The log lacks entry {number}, which was there when test {test} began."
log_fault.torn: The log ends in an unfinished line, which is no entry. A crash left it, or somebody added it.
log_fault.users: The file users.json is not as the log's last change left it.

# The report.
report.started_by: Started by
report.started_by.password: "{name} ({role}), who signed in with a password"
report.started_by.token: "The program {name} ({role}), with its token"

# The console.
console.notice.prompt.calibration: "{instrument}: the calibration expired on {date}. Abort, or override this check."
console.notice.prompt.oil: "The oil is at {oil_c} °C, below {least_c} °C. Warm the engine, or override this check."
console.sign_out: Sign out
console.service_token: Service token
console.field.override_by: Override allowed by
console.field.override_reason: Reason for the override
console.override.open: Override…
console.override.title: Override a failed check
console.override.sealed: The name and the reason are sealed with the test, and stand on its report.
console.override.needs_supervisor: A supervisor must allow this, with their own name and password.
console.override.by: Allowed by
console.override.supervisor: Supervisor's name
console.override.password: Supervisor's password
console.override.reason: Reason
console.override.allow: Allow the test
console.override.cancel: Cancel
console.log: Log
console.log.intact: Intact
console.log.altered: Altered
console.log.number: "No."
console.log.name: User or token
console.log.event: Event
console.log.details: Details
console.log.empty: No entries.
console.log.count: "Entries: {total}"
console.log.event.signed_in: Sign-in
console.log.event.signed_out: Sign-out
console.log.event.sign_in_refused: Sign-in refused
console.log.event.refused: Refusal
console.log.event.omitted: Counted events
console.log.event.user_added: User added
console.log.event.user_removed: User removed
console.log.event.password_changed: New password
console.log.event.token_added: Token made
console.log.event.token_revoked: Token revoked
console.log.event.users_edited: Users edited by hand
console.log.event.policy_changed: Policy changed
console.log.event.head_lost: End of the log lost
