"""Generalised assignment against brute force, HiGHS on all packings, and published optima."""

import itertools

import numpy as np
import pytest
from harness import public, published, refusal, slow, solve, table, walras
from scipy.optimize import linprog


def write_agency(path, cost, use, capacity):
    rows = [cost.shape, *cost, *use, capacity]
    path.write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))
    return path


def brute_force(cost, use, capacity):
    agents, jobs = cost.shape
    choices = np.array(list(itertools.product(range(agents), repeat=jobs)))
    given = choices[:, None, :] == np.arange(agents)[:, None]
    fits = ((given * use).sum(axis=2) <= capacity).all(axis=1)
    return (given * cost).sum(axis=(1, 2))[fits].min(initial=np.inf)


def over_all_packings(cost, use, capacity):
    agents, jobs = cost.shape
    subsets = np.array(list(itertools.product([0, 1], repeat=jobs)))
    columns = [(i, s) for i in range(agents) for s in subsets if s @ use[i] <= capacity[i]]
    matrix = np.transpose([[*s, *np.eye(agents)[i]] for i, s in columns])
    costs = [s @ cost[i] for i, s in columns]
    return linprog(costs, A_eq=matrix, b_eq=np.ones(jobs + agents)).fun


@pytest.mark.parametrize("seed", range(24))
def test_random_problems_against_brute_force(tmp_path, seed):
    random = np.random.default_rng(seed)
    use = random.integers(0, 20, (3, 8))
    cost = (
        15.0 - use + random.integers(-5, 6, use.shape) + (seed % 3 == 0) * random.random(use.shape)
    )
    capacity = random.integers(8, 26, 3)
    path = write_agency(tmp_path / "agency", cost, use, capacity)
    optimum = brute_force(cost, use, capacity)
    if np.isinf(optimum):
        refusal("gap", path, expect=3)
        return
    summary = solve("gap", path, "--out", tmp_path)
    assert summary["status"] == "optimal"
    assert summary["lower_bound"] <= optimum + 1e-12
    assert summary["objective"] == pytest.approx(optimum, rel=1e-6)
    assert summary["relaxation"] == pytest.approx(over_all_packings(cost, use, capacity), abs=1e-4)
    rows = table(tmp_path / "assignment.csv")
    assert sum(float(row["cost"]) for row in rows) == pytest.approx(summary["objective"])
    walras("verify", tmp_path)


def test_a_job_that_no_agent_can_take_is_named(tmp_path):
    (tmp_path / "agency").write_text("2 2\n1 1\n1 1\n3 9\n3 6\n8 5\n")
    assert "no agent can take job 2" in refusal("gap", tmp_path / "agency", expect=3, ranks=2)


@pytest.mark.parametrize("words", [[], ["--bound-only"]], ids=str)
def test_jobs_that_fit_only_if_split_are_infeasible(tmp_path, words):
    (tmp_path / "agency").write_text("2 3\n1 1 1\n1 1 1\n2 2 2\n2 2 2\n3 3\n")
    assert "no solution" in refusal("gap", tmp_path / "agency", *words, expect=3)


@pytest.mark.parametrize("last", ["-5", "x", "1e999", "5 5"])
def test_bad_input_names_file_and_line(tmp_path, last):
    (tmp_path / "agency").write_text(f"1 2\n1 1\n2 2\n{last}")
    assert "agency:4: " in refusal("gap", tmp_path / "agency")


@slow
@pytest.mark.parametrize(
    "name", ["c0515_1", "a05100", "b05100", "c10200", "d05100", "d20200", "e10200", "e201600"]
)
def test_published_optima(tmp_path, name):
    best = float(published("gap", name)["value"])
    summary = solve("gap", public("gap", f"{name}.txt"), "--effort", 0.05, "--out", tmp_path)
    assert summary["lower_bound"] <= best
    assert summary["objective"] <= best * (1.01 if name[0] == "d" else 1.001)
    walras("verify", tmp_path)
