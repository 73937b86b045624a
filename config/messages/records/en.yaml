# What `replay` says below a result.
replay.identical: The replay is identical to the stored result.
replay.differs: "The replay differs from the stored result:"
replay.more_differences: "and {count} more"
replay.rejudged: "Judged again under other settings. The recording is unchanged; its verdict is {verdict}."
replay.cut: The recording was cut short, and holds no result to compare with.
replay.recorded_as: "Recorded as {path}"
