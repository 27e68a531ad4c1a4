"""The rival masters, on the built-in problems."""

import pytest
from harness import MESH, case, public, refusal, solve, walras


@pytest.mark.parametrize("master", ["kelley", "frank-wolfe"])
def test_traffic_on_parallel_links(tmp_path, master):
    summary = solve("traffic", *case("parallel"), "--master", master, "--out", tmp_path, ranks=2)
    assert (summary["objective"], summary["rounds"]) == (pytest.approx(9), 0)
    walras("verify", tmp_path)


@pytest.mark.parametrize("master", ["kelley", "level"])
def test_a_flow_is_proven_optimal(tmp_path, master):
    assert solve("flow", MESH, "--master", master, "--out", tmp_path, ranks=2)["gap"] <= 1e-6
    walras("verify", tmp_path)


@pytest.mark.parametrize(("master", "within"), [("bundle", 1e-6), ("subgradient", 1e-3)])
def test_the_others_find_the_lower_bound(master, within):
    words = ["flow", MESH, "--master", master, "--gap", 0, "--max-iterations", 300]
    found, proven = solve(*words, expect=4, ranks=2), solve("flow", MESH, "--gap", 1e-9)
    assert (1 - within) * proven["upper_bound"] < found["lower_bound"] <= proven["upper_bound"]


@pytest.mark.parametrize("name", ["planar30", "planar50", "planar80", "grid1", "grid4"])
def test_level_solves_the_flows_of_the_benchmark(name):
    path = public(name.rstrip("0123456789"), name)
    found, proven = solve("flow", path, "--master", "level"), solve("flow", path, "--gap", 1e-9)
    assert (found["method"], found["stop_reason"]) == ("level", "gap")
    assert found["lower_bound"] == pytest.approx(proven["objective"], rel=1e-6)


def test_level_resumes_on_other_ranks_to_the_same_bits(tmp_path):
    words = ["flow", MESH, "--master", "level"]
    whole = solve(*words)
    solve(*words, "--max-iterations", 3, "--out", tmp_path, expect=4, ranks=3)
    resumed = solve("resume", tmp_path, ranks=2)
    for key in ("iterations", "newton_steps", "lower_bound", "upper_bound"):
        assert resumed[key] == whole[key]


def test_a_master_that_does_not_fit_is_refused():
    assert "smooth" in refusal("flow", MESH, "--master", "frank-wolfe")
    assert "frank-wolfe" in refusal("traffic", *case("parallel"), "--master", "bundle")
    assert "frank-wolfe" in refusal("traffic", *case("parallel"), "--master", "level")
