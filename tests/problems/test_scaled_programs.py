"""Statuses and bounds are proofs, whatever units a model is in."""

import pytest
from harness import SANITIZED
from scaled_programs import invent, judge

DRAWS = 25 if SANITIZED else 500


@pytest.mark.parametrize("family", ["blocks", "convex", "stochastic", "couple"])
def test_badly_scaled_programs_agree_with_highs_or_stall(tmp_path, family):
    faults, statuses = {}, []
    for seed in range(DRAWS):
        folder = tmp_path / str(seed)
        folder.mkdir()
        summary, fault = judge(*invent(family, seed, folder), folder / "out")
        statuses.append(summary["status"])
        if fault:
            faults[seed] = fault
    assert faults == {}
    assert statuses.count("stalled") <= DRAWS / 100
    assert SANITIZED or {"optimal", "infeasible", "unbounded"} <= set(statuses)
