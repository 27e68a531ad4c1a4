"""A net under changes that are meant to alter no result."""

import json

import pytest
from recorded import FILE, RANKS, RUNS, machine, observe

RECORDED = json.loads(FILE.read_text())


@pytest.mark.skipif(RECORDED["machine"] != machine(), reason="recorded on another kind of machine")
@pytest.mark.parametrize("ranks", RANKS, ids=["alone", "three_ranks"])
@pytest.mark.parametrize("name", RUNS)
def test_a_recorded_run_repeats_bit_for_bit(tmp_path, name, ranks):
    assert observe(name, ranks, tmp_path) == RECORDED[f"{name} on {max(ranks, 1)}"]
