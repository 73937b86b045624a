# Why a correction is refused.
correction.nothing_given: Nothing was given to amend. Give the right plate, VIN or customer, or what the test lacked, such as its limit.
correction.no_change: "Test {test} has these values already, so there is nothing to amend."
correction.needs_name: A correction needs the name of the person who makes it. Give it as `by`.
correction.needs_reason: An amendment or an annulment needs a reason. Say why, in a few words.
correction.needs_vehicle: The plate can be corrected, but not removed. Give the right one, or annul the test.
correction.required: "The policy under which test {test} ran requires `{option}`, so it can be corrected, but not removed. Give the right one."
correction.no_supervisor: "{name} is not a supervisor of this station, and so cannot annul or approve a test. Give a supervisor's name."
correction.of_check: "{test} is a check of an instrument, and has no vehicle or customer to amend. If it was wrong, make the check again."
correction.too_long: "`{option}` may have {most} characters. Shorten it."
correction.too_many: "Test {test} has {most} corrections, and takes no more. Annul it, and test again."
correction.not_intact: "Test {test} does not verify as intact, so it cannot be corrected: {finding}."
correction.annulled_already: "Test {test} has been annulled, and that is final. Test the vehicle again."
correction.approved_already: "{name} has already approved test {test}, and it has not changed since."
correction.overtaken: "Somebody has just corrected test {test}. Look at it again, then repeat this if it still applies."
correction.not_amendable: "{option} cannot be amended in a {procedure} test. Only these can: {allowed}. For any other slip, annul the test and test again."
correction.no_result: "Test {test} gave no result, so there is nothing to judge. Test the vehicle again."
correction.has_limit: "A limit already applied to test {test}, and cannot be changed. If it was wrong, annul the test and test again."
correction.has_option: "Test {test} already has {option}, which cannot be changed. If it was wrong, annul the test and test again."
correction.other_rules: "Other rules judged test {test}, and today's do not give its result again, so they cannot add a verdict to it. Test the vehicle again."
correction.limit_forbidden: "The policy under which test {test} ran forbids a typed limit, also in an amendment. Test again, with the vehicle's facts."
corrections_damaged: The file of this test's corrections is damaged, so it is not known what stands. Restore it from a backup.
amended_needs_more: With what the amendment added, the method would have gone on past the end of this test. Test the vehicle again.

# What the reports say of corrections and retests.
verdict.annulled: ANNULLED
stamp.annulled: "ANNULLED TEST: THE RESULT IS WITHDRAWN"
stamp.entered: "TYPED-IN VALUES: SOOTLINE DID NOT READ THE INSTRUMENT"
section.corrections: Corrections and approvals
corrections.means: Each is a further sealed record. The test's own recording is unchanged, and no reading can be amended.
corrections.amendment: Amendment
corrections.annulment: Annulment
corrections.approval: Approval
corrections.amendment_by: "Amended by {name}, {moment}."
corrections.annulment_by: "Annulled by {name}, {moment}."
corrections.approval_by: "Approved by {name}, {moment}."
corrections.annulled_was: "The verdict that had been issued, {verdict}, no longer stands."
corrections.on_behalf: "{name}, on behalf of: {answerable}"
corrections.because: "Reason: {reason}."
corrections.replaces: "This report replaces any earlier one of this test. Amendments in all: {count}."
corrections.by: By
corrections.signed_in: Signed in
corrections.proof.password: "{name} ({role}), with a password"
corrections.proof.token: "A program with the token {name} ({role})"
corrections.proof.service_token: Somebody with the service's token
corrections.ledger_broken: The station's list of seals is missing or has a gap, so it is not confirmed that this test was never annulled or amended since.
corrections.changes: Old and new value
corrections.reason: Reason
corrections.change: "{name}: {old} → {new}"
corrections.field.vehicle: Vehicle
corrections.field.vin: VIN
corrections.field.customer: Customer
corrections.field.limit: Limit
corrections.field.stage: Stage
corrections.field.particulates: Particulates
corrections.field.verdict: Verdict
corrections.retest: "This is a retest. Earlier attempts in 30 days: {count} ({attempts})."
corrections.mark_annulled: annulled
corrections.mark_simulated: simulated

# The certificate, in a customer's words.
certificate.title: Test certificate
certificate.some_simulated: "A TEST ON THIS PAGE WAS SIMULATED: IT MEASURED NO VEHICLE"
certificate.some_annulled: "A TEST ON THIS PAGE IS ANNULLED: ITS RESULT IS WITHDRAWN"
certificate.simulated: Simulated
certificate.entered: Values typed in
certificate.trace: From another logger's file
certificate.indicative: Indicative only
certificate.key_unknown: Signer not confirmed
certificate.ledger_broken: Records incomplete
certificate.mark.limit_above_class: Higher limit than usual
certificate.mark.limit_above_vehicle: Higher limit than usual
certificate.mark.exempt_despite_facts: Exemption in doubt
certificate.mark.check_failed: Meter failed its check
certificate.mark.particulates_not_judged: Particulates not judged
certificate.caution.limit_above_class: "The limit that was used is more lenient than the {class_limit} m⁻¹ that is usual for this kind of vehicle."
certificate.caution.limit_above_vehicle: "The limit that was used is more lenient than the {usual} that this vehicle's details alone would give."
certificate.caution.exempt_despite_facts: "The vehicle was entered as exempt, but its other details would give it a limit of {usual}."
certificate.caution.check_failed: The smoke meter had failed its last accuracy check before this test, so the result may be wrong.
certificate.caution.particulates_not_judged: The mass of particulates was not judged. The verdict covers only the values shown here.
certificate.caution.atmosphere_not_checked: It was not fully checked that the air's temperature and pressure suited the test.
certificate.at_most: "Limit: at most {limit}"
certificate.below: "Limit: below {limit}"
certificate.limit_from: "Source of the limit: {sources}."
certificate.means_pass: The result is within the limit.
certificate.means_fail: The result does not meet the limit.
certificate.means_conditional_pass: The result is within the limit, but so near it that the true value may be over.
certificate.means_conditional_fail: The result is over the limit, but so near it that the true value may be within.
certificate.means_measured: No limit applied, so this is neither a pass nor a fail.
certificate.means_no_result: This test gave no result, and is neither a pass nor a fail.
certificate.means_annulled: This test was withdrawn, and proves nothing about the vehicle.
certificate.rule_simple: The result itself is compared with the limit.
certificate.rule_guarded: To pass, the result plus its uncertainty must meet the limit.
certificate.rule_guarded-rejection: To fail, the result must be over the limit by more than its uncertainty.
certificate.rule_non-binary: A result that is nearer the limit than its uncertainty gets a conditional verdict.
certificate.more_amendments: "Amendments in all: {count}. The full report lists them."
certificate.explained: "The number after ± is the uncertainty: the true value very likely lies no further than that from the result. The results hold only for this vehicle, as it was when tested. Each QR code holds the fingerprint of that test's sealed record, which the station can show to match. The station also has the full test report."
