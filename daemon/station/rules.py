"""The version of the rules: all that turns a recording's events into its result, from the drivers to the verdict.

A seal says whether a record is as it was made. Whether today's code judges its bytes the same is another question, and
only under the same version must the answer be yes. Raise the version with any change that gives some recording another
result; docs/records.md says how.
"""

RULES_VERSION = 2
