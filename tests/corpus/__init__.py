"""Kept recordings with their expected judgements, which may change only together with the version of the rules."""
