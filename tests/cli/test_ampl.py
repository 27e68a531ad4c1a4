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
    monkeypatch.setenv("version", "AMPL Version 20250101")
    assert "saddle" in walras(tmp_path / "farm", "-AMPL").stdout
    assert (tmp_path / "farm.sol").read_text().endswith("objno 0 0\n")
    assert (tmp_path / "a b/summary.json").exists()
    assert "missing.nl" in walras(tmp_path / "missing", "-AMPL", expect=2).stderr


@pytest.mark.parametrize(("sense", "sign"), [(pyo.maximize, 1), (pyo.minimize, -1)])
def test_the_rc_suffix_has_the_reduced_cost_of_every_variable(solver, sense, sign):
    """The quota becomes a bound of x, and keeps its marginal gain."""
    m = farm(sense)
    m.quota.deactivate()
    m.x.setlb(3)
    m.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    solver.solve(m, options={"tol": 1e-9, "wantsol": 1, "outlev": 0, "max_iter": 99, "threads": 4})
    assert [m.rc[m.x], m.rc[m.y], m.rc[m.z]] == pytest.approx([-sign / 3, 0, 0], abs=1e-4)


@pytest.mark.parametrize("keyword", ["maxit=2", "max_iter 2", "wantsol=8 lim:iter=2", "timelim=0"])
def test_other_solvers_keywords_act(tmp_path, monkeypatch, keyword):
    farm().write(str(tmp_path / "farm.nl"))
    monkeypatch.setenv("walras_options", keyword)
    assert walras(tmp_path / "farm", "-AMPL", "outlev=0", "objno=1").stderr == ""
    assert "objno 0 400\n" in (tmp_path / "farm.sol").read_text()


def test_a_blank_line_in_the_header_does_not_keep_the_answer_back(tmp_path):
    farm().write(str(path := tmp_path / "farm.nl"))
    path.write_text(path.read_text().replace("\n", "\n\n", 3))
    walras(path, "-AMPL")
    assert "objno 0 0\n" in (tmp_path / "farm.sol").read_text()


@pytest.mark.parametrize(
    ("counts", "body", "cause"),
    [
        ("1 0 1 0 0 1", "L0\no23\nv0\nn1\nO0 0\no5\nv0\nn2", "indicator constraints"),
        ("1 0 1 0 0", "O0 0\no64\n2\nn-1\nn0\nn1\nv0", "piecewise-linear"),
        ("1 0 1 0 0", "S0 1 sosno\n0 1\nO0 0\no5\nv0\nn2", "special ordered set"),
    ],
)
def test_what_an_nl_file_has_that_cannot_be_solved_is_named(tmp_path, counts, body, cause):
    header = (
        f"g3 1 1 0\n {counts}\n 0 1\n 0 0\n 0 1 0\n 0 0 0 1\n 0 0 0 0 0\n 0 1\n 0 0\n 0 0 0 0 0"
    )
    (tmp_path / "a.nl").write_text(f"{header}\n{body}\nb\n3\nk0\nG0 1\n0 0\n")
    walras(tmp_path / "a", "-AMPL")
    assert cause in (tmp_path / "a.sol").read_text()


@pytest.mark.parametrize("bits", [0, 1, 2, 4, 8, 15])
def test_without_ampl_wantsol_says_what_to_report(tmp_path, monkeypatch, bits):
    farm().write(str(tmp_path / "farm.nl"), io_options={"symbolic_solver_labels": True})
    monkeypatch.setenv("walras_options", "wantsol=3 gap=1e-9")
    out = walras("farm", f"wantsol={bits}", cwd=tmp_path, ranks=2 * (bits == 15)).stdout
    printed = dict(line.split(maxsplit=1) for line in out.splitlines())
    assert (tmp_path / "farm.sol").exists() == bool(bits & 1)
    assert float(printed.get("z", 0)) == pytest.approx(4 if bits & 2 else 0, abs=1e-5)
    assert float(printed.get("land", 0)) == pytest.approx(2 / 3 if bits & 4 else 0, abs=1e-5)
    assert ("status" in printed) != bool(bits & 8)


def test_only_a_run_that_writes_no_sol_file_exits_with_its_status(tmp_path):
    m = farm()
    infeasible(m)
    m.write(str(path := tmp_path / "farm.nl"))
    walras(path, expect=3)
    walras("-s", path)
    assert "objno 0 200" in (tmp_path / "farm.sol").read_text()


def test_further_objectives_are_reported(tmp_path):
    m = farm()
    m.other = pyo.Objective(expr=m.z)
    m.write(str(path := tmp_path / "farm.nl"))
    assert "several objectives" in walras(path, "-AMPL").stderr
