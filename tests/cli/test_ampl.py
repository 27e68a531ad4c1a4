"""The solver protocol, as Pyomo speaks it."""

import os

import pyomo.environ as pyo
import pytest
from harness import PROGRAM, walras
from pyomo.opt import TerminationCondition


@pytest.fixture
def solver(monkeypatch):
    monkeypatch.setenv("PATH", os.path.dirname(PROGRAM), prepend=os.pathsep)
    return pyo.SolverFactory("asl:walras")


def farm(sense=pyo.maximize):
    """The most of log x + 2 log y, for x + y <= 6, x >= 3 and z = x + 1, is at x = y = 3. The
    marginal gains are then 2/3 for land, and 1/3 - 2/3 for the quota."""
    m = pyo.ConcreteModel()
    m.x, m.y, m.z = pyo.Var(), pyo.Var(), pyo.Var()
    gain = pyo.log(m.x) + 2 * pyo.log(m.y) - 0.1 * (m.z - m.x - 1)
    m.goal = pyo.Objective(expr=-int(sense) * gain, sense=sense)
    m.land = pyo.Constraint(expr=m.x + m.y <= 6)
    m.quota = pyo.Constraint(expr=m.x >= 3)
    m.tie = pyo.Constraint(expr=m.z - m.x == 1)
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return m


@pytest.mark.parametrize("method", ["ipm", "saddle", "blocks"])
@pytest.mark.parametrize(("sense", "sign"), [(pyo.maximize, 1), (pyo.minimize, -1)])
def test_a_dual_is_the_objective_s_change_as_its_bound_rises(solver, method, sense, sign):
    m = farm(sense)
    if method == "blocks":
        m.block = pyo.Suffix(direction=pyo.Suffix.EXPORT)
        m.block.update([(m.x, 1), (m.z, 1), (m.y, 2)])
    options = {"gap": 1e-8, "method": "ipm" if method == "blocks" else method}
    results = solver.solve(m, options=options)
    assert results.solver.termination_condition == TerminationCondition.optimal
    assert [m.x.value, m.y.value, m.z.value] == pytest.approx([3, 3, 4], abs=1e-5)
    duals = [m.dual[m.land], m.dual[m.quota], m.dual[m.tie]]
    assert duals == pytest.approx([sign * 2 / 3, -sign / 3, -sign / 10], abs=1e-3)


def infeasible(m):
    m.more = pyo.Constraint(expr=m.y >= 4)


def unbounded(m):
    m.tie.deactivate()


def not_convex(m):
    m.ring = pyo.Constraint(expr=m.x**2 + m.y**2 >= 1)


@pytest.mark.parametrize(
    ("change", "options", "condition", "words"),
    [
        (infeasible, {}, TerminationCondition.infeasible, "no point"),
        (unbounded, {}, TerminationCondition.unbounded, "without end"),
        (not_convex, {}, TerminationCondition.internalSolverError, "not convex"),
        (id, {"max_iterations": 2}, TerminationCondition.maxIterations, "2 iterations"),
        (id, {"gapp": 1}, TerminationCondition.internalSolverError, "did you mean gap"),
    ],
)
def test_each_ending_has_its_termination_condition(solver, change, options, condition, words):
    m = farm()
    change(m)
    results = solver.solve(m, options=options, load_solutions=False)
    assert results.solver.termination_condition == condition
    assert words in results.solver.message


def test_ampl_s_own_call_takes_a_stub_and_options_from_the_environment(tmp_path, monkeypatch):
    farm().write(str(tmp_path / "farm.nl"))
    monkeypatch.setenv("walras_options", f"method saddle quiet gap = 1e-7 out='{tmp_path}/a b'")
    assert "saddle" in walras(tmp_path / "farm", "-AMPL").stdout
    assert (tmp_path / "farm.sol").read_text().endswith("objno 0 0\n")
    assert (tmp_path / "a b/summary.json").exists()
    assert "missing.nl" in walras(tmp_path / "missing", "-AMPL", expect=2).stderr
