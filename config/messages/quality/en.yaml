# The console's history, and what can be done with a finished test.
console.mark.simulated: Simulated
console.mark.typed: Typed in
console.mark.traced: From a log
console.mark.retest: Retest
console.mark.amended: Amended
console.mark.approved: Approved
console.certificate.print: Print certificate
console.certificate.column: Certificate
console.certificate.tick: Put this test on a certificate
console.certificate.blocked: The browser blocked the certificate's window. Allow pop-ups for this address.
console.certificate.failed: The certificate did not open. Check the connection, and try again.
console.correct.amend: Correct
console.correct.amend.title: Correct this test
console.correct.amend.means: The old value stays on record, with your name and your reason. No reading can be corrected.
console.correct.amend.confirm: Seal the correction
console.correct.approve: Approve
console.correct.approve.title: Approve this test
console.correct.approve.means: Its report and its certificate will say that you authorised it, as it stands now.
console.correct.approve.confirm: Seal the approval
console.correct.annul: Annul
console.correct.annul.title: Annul this test
console.correct.annul.means: Its result is withdrawn, and that cannot be undone. The test stays in the history, marked as annulled.
console.correct.annul.confirm: Annul for good
console.correct.judged_again: A value that the test lacked can be added only once. The test is then judged again.
console.correct.will_lapse: The test is approved. After this correction it will need a new approval.
console.correct.lapsed: A later correction ended this approval.
console.correct.reason: Reason
console.correct.remark: Remark, if any
console.correct.by: Your name
console.correct.cancel: Cancel
console.correct.file: The sealed file of these records

# The quality manager's screen.
console.quality: Quality
console.quality.with_simulated: Count simulated tests too
console.quality.tests: Tests
console.quality.pass_rate: Pass rate
console.quality.passed: Passed
console.quality.failed: Failed
console.quality.invalid: Invalid
console.quality.aborted: Aborted
console.quality.retests: Retests
console.quality.typed: Typed in
console.quality.overrides: Overrides
console.quality.amended: Amended
console.quality.void_share: Void cycles
console.quality.left_out: "The pass rate is of passes and fails alone. Not counted: {annulled} annulled, {simulated} simulated."
console.quality.by_operator: By operator
console.quality.by_lane: By lane
console.quality.by_month: By month
console.quality.unnamed: Not named
console.quality.void_causes: Void cycles by cause
console.quality.void_of: "Void: {void} of {cycles}."
console.void_cause.slow_press: The pedal was pressed too slowly
console.void_cause.gentle_press: The pedal was pressed more gently than before
console.void_cause.short_press: The pedal was released too soon
console.void_cause.short_rest: The rest between presses was too short
console.void_cause.low_speed: The engine did not reach full speed
console.void_cause.pumped_pedal: The pedal was pumped
console.void_cause.stepped_press: The pedal was pressed in steps
console.void_cause.idle_held_up: A foot held the idle speed up
console.void_cause.smoke_frozen: The smoke reading stood still
console.void_cause.smoke_gap: Smoke readings were lost
console.void_cause.run_off_speed: The speed was outside its band
console.void_cause.run_not_held: The speed was not held long enough
console.void_cause.level_gap: Sound level readings were lost
console.quality.certificates: Calibration certificates near their end
console.quality.no_certificates: No dated certificate ends within 60 days.
console.quality.days_left: "Days left: {days}"
console.quality.expired: Expired
console.quality.export_title: Export
console.quality.export_means: The results of the tests chosen above, for a spreadsheet. Annulled and simulated ones are included, and marked.
console.quality.export: Export as CSV
console.quality.verify_title: Verify the records
console.quality.verify_means: Checks that no record in the whole archive was changed or deleted.
console.quality.verify: Verify
console.quality.verify_replays: Also judge each test again (slow)
console.quality.verifying: "Verifying: {done} of {total}"
console.quality.intact: Intact
console.quality.not_intact: Not intact
console.quality.state.intact: intact
console.quality.state.altered: altered
console.quality.state.missing: missing
console.quality.state.unreadable: unreadable
console.quality.state.running: running
console.quality.state.interrupted: interrupted
console.quality.no_ledger: The list of seals is missing, so a deletion of the newest tests would not show.
console.quality.newest_seal: "Note the newest seal, number {number}, somewhere else:"
