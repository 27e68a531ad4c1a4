"""A short fault campaign over every family; bench/faults.py is the long one."""

from pathlib import Path

import faults
import pytest
from harness import PROGRAM, slow


@slow
@pytest.mark.parametrize("family", faults.FAMILIES)
def test_kills_damage_and_a_full_disk_leave_the_result_as_it_is(tmp_path, family):
    words = faults.job(Path(PROGRAM), family, tmp_path)
    counts = faults.campaign(Path(PROGRAM), words, tmp_path, kills=1, seed=1)
    assert counts["kills in a checkpoint"] + counts["other kills"] >= 1
    assert counts["different results"] == 0
