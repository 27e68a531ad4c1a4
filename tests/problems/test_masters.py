"""The rival masters, on the built-in problems."""

import pytest
from harness import MESH, case, refusal, solve, walras


@pytest.mark.parametrize("master", ["kelley", "frank-wolfe"])
def test_traffic_on_parallel_links(tmp_path, master):
    summary = solve("traffic", *case("parallel"), "--master", master, "--out", tmp_path, ranks=2)
    assert (summary["objective"], summary["rounds"]) == (pytest.approx(9), 0)
    walras("verify", tmp_path)


def test_kelley_proves_a_flow_optimal(tmp_path):
    assert solve("flow", MESH, "--master", "kelley", "--out", tmp_path, ranks=2)["gap"] <= 1e-6
    walras("verify", tmp_path)


@pytest.mark.parametrize(("master", "within"), [("bundle", 1e-6), ("subgradient", 1e-3)])
def test_the_others_find_the_lower_bound(master, within):
    words = ["flow", MESH, "--master", master, "--gap", 0, "--max-iterations", 300]
    found, proven = solve(*words, expect=4, ranks=2), solve("flow", MESH, "--gap", 1e-9)
    assert (1 - within) * proven["upper_bound"] < found["lower_bound"] <= proven["upper_bound"]


def test_a_master_that_does_not_fit_is_refused():
    assert "smooth" in refusal("flow", MESH, "--master", "frank-wolfe")
    assert "frank-wolfe" in refusal("traffic", *case("parallel"), "--master", "bundle")
