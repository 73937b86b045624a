# What `replay` says below a result.
replay.identical: The replay is identical to the stored result.
replay.differs: "The replay differs from the stored result:"
replay.more_differences: "and {count} more"
replay.rejudged: "Judged again under other settings. The recording is unchanged; its verdict is {verdict}."
replay.cut: The recording was cut short, and holds no result to compare with.
replay.recorded_as: "Recorded as {path}"
replay.older_rules: "Older rules (version {then}) judged this test, and their verdict stands: {verdict}. Above is what today's rules (version {today}) make of it."
replay.newer_rules: "Newer rules (version {then}) judged this test, and their verdict stands: {verdict}. Above is what this release's rules (version {today}) make of it. Upgrade to check it."
refused_by_rules: "Today's rules would not accept this test: {cause}"

# What a report says of the rules that judged its test.
report.rules: Rules
report.rules_current: "Version {then} judged the test, and is the current one."
report.rules_other: "Version {then} judged the test. The software that wrote this report has version {today}."
report.seal_held: When this report was written the seal held. The result is the one that was sealed.
report.today_details: "Version {today} gives the same verdict, and differs in details that “sootline replay” shows."
report.today_verdict: "Version {today} would give another verdict: {verdict}."
report.today_otherwise: "This is the result as it was issued, under version {then} of the rules. Version {today} would give the same data another verdict: {verdict}."
report.not_judged_again: The package {package} judged this test. The recorded data were not judged again for this report.
report.not_replayed: A fault in the software kept the recorded data from being judged again.
