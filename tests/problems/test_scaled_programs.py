"""Statuses and bounds are proofs, whatever units a model is in."""

import pytest
from harness import SHORT
from programs import invent_blocks, invent_stochastic
from scaled_programs import WildUnits, invent, judge

DRAWS = 25 if SHORT else 500


@pytest.mark.parametrize("family", ["blocks", "convex", "stochastic", "couple"])
def test_badly_scaled_programs_agree_with_highs_or_stall(tmp_path, family):
    faults, statuses, methods = {}, [], []
    for seed in range(DRAWS):
        folder = tmp_path / str(seed)
        folder.mkdir()
        summary, fault = judge(*invent(family, seed, folder), folder / "out")
        statuses.append(summary["status"])
        methods.append(summary.get("method"))
        if fault or summary["iterations"] > 2000:
            faults[seed] = fault or "the run creeps"
    assert faults == {}
    assert statuses.count("stalled") <= DRAWS / 100
    # The last resort must not hide a method that has stopped working.
    assert methods.count("simplex") <= max(1, DRAWS / 50)
    assert SHORT or {"optimal", "infeasible", "unbounded"} <= set(statuses)


@pytest.mark.parametrize("family", ["blocks", "stochastic"])
def test_integer_programs_in_wild_units_keep_their_optimum_within_the_bounds(tmp_path, family):
    faults = {}
    for seed in range(DRAWS // 10):
        folder = tmp_path / str(seed)
        folder.mkdir()
        units = WildUnits(seed, whole=lambda name: name.startswith(("x", "loose")))
        if family == "blocks":
            path, model = folder / "model.mps", invent_blocks(seed, "mixed", folder, units)
        else:
            kinds = ["mixed", "real"] if seed % 2 else ["binary", "mixed"]
            path, model = folder / "model.cor", invent_stochastic(seed, kinds, folder, units)
        _, fault = judge([family, path], units.of_objective(model.optimum()), folder / "out")
        if fault:
            faults[seed] = fault
    assert faults == {}
