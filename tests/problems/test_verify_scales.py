"""Right results verify in any unit, and wrong ones do not hide behind a large cost."""

import json

import numpy as np
import pytest
from harness import refusal, solve, walras
from scaled_searches import FAMILIES, judge
from sklearn.datasets import dump_svmlight_file
from tampering import unnoticed


@pytest.mark.parametrize("family", FAMILIES)
def test_bounds_and_statuses_in_wild_units_against_brute_force(tmp_path_factory, family):
    statuses = [judge(family, seed, tmp_path_factory.mktemp(family)) for seed in range(16)]
    assert set(statuses) <= {"optimal", "dual_optimal", "infeasible"}
    assert "optimal" in statuses


@pytest.mark.parametrize("unit", [1e-9, 1])
def test_a_forbidding_cost_hides_no_error(tmp_path, unit):
    """Job 1 can only go to agent 1, which then has no room for job 2: 3 + 2 units."""
    (tmp_path / "agency").write_text(f"2 2\n{3 * unit} {unit}\n1e12 {2 * unit}\n2 2\n2 2\n3 3\n")
    summary = solve("gap", tmp_path / "agency", "--out", tmp_path)
    assert summary["objective"] == pytest.approx(5 * unit, rel=1e-12, abs=0)
    walras("verify", tmp_path)
    for key in ("objective", "relaxation", "lower_bound"):
        (tmp_path / "summary.json").write_text(json.dumps(summary | {key: 5.00001 * unit}))
        assert key in refusal("verify", tmp_path)


def separate(folder, unit, *words):
    draw = np.random.default_rng(1)
    features = draw.normal(size=(60, 4))
    labels = np.sign(features[:, 0] + draw.normal(size=60))
    for name, rows in [("training", slice(40)), ("test", slice(40, 60))]:
        dump_svmlight_file(unit * features[rows], labels[rows], str(folder / name))
    solve("svm", folder / "training", folder / "test", *words, "--out", folder / "out")
    return folder / "out"


@pytest.mark.parametrize(("unit", "c"), [(1, 1e-6), (1e-4, 1e6), (1e3, 1)])
def test_a_machine_in_any_unit_verifies(tmp_path, unit, c):
    walras("verify", separate(tmp_path, unit, "-c", c))


def test_any_change_to_a_machine_is_noticed(tmp_path):
    assert unnoticed(separate(tmp_path, 1, "--bias", 1)) == []
