"""A few smoke trials, so that the ordinary suite notices when the trials themselves break."""

import pytest
from trials.evidence import keeping_evidence
from trials.run import try_once
from trials.scoring import Outcome
from trials.smoke_kinds import KINDS

BY_NAME = {kind.name: kind for kind in KINDS}


def test_no_two_kinds_share_a_name():
    assert len(BY_NAME) == len(KINDS)


@pytest.mark.parametrize(("name", "kept"), [("ordinary", "*.csv"), ("live-long-hose-held-peak", "*.jsonl")])
def test_a_sound_test_gives_its_honest_twins_value(tmp_path, name, kept):
    with keeping_evidence(tmp_path):
        assert try_once(BY_NAME[name], 1)[0] is Outcome.RIGHT
    assert len(list(tmp_path.rglob(kept))) == 1
