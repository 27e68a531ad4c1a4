"""Pyomo and PuLP, on models whose optima are derived here."""

import math

import pulp
import pyomo.environ as pyo
import pytest
from package import walras

__import__("walras.pyomo")


def workshop(domain=pyo.NonNegativeReals):
    """The two rows meet at (3, 1.5), with the prices 0.75 and 0.5. The integer best is (4, 0)."""
    m = pyo.ConcreteModel()
    m.x = pyo.Var(["chairs", "tables", "stools"], domain=domain)
    m.spare = pyo.Var(initialize=4)
    m.spare.fix()
    chairs, tables, stools = m.x.values()
    m.wood = pyo.Constraint(expr=6 * chairs + 4 * tables + 4 * stools + m.spare <= 28)
    m.time = pyo.Constraint(expr=(1, chairs + 2 * tables + 2 * stools, 6))
    m.unused = pyo.Constraint(expr=chairs <= 0)
    m.unused.deactivate()
    m.profit = pyo.Objective(expr=5 * chairs + 4 * tables + stools + 10, sense=pyo.maximize)
    m.dual, m.rc = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(2))
    return m


def solved(m, **keywords):
    results = pyo.SolverFactory("walras").solve(m, options={"gap": 1e-9}, **keywords)
    pyo.assert_optimal_termination(results)
    return results


def test_pyomo_linear():
    m = workshop()
    results = solved(m)
    assert [x.value for x in m.x.values()] == pytest.approx([3, 1.5, 0], abs=1e-6)
    assert (m.dual[m.wood], m.dual[m.time]) == pytest.approx((0.75, 0.5))
    assert m.rc[m.x["stools"]] == pytest.approx(-3)
    assert results.problem.upper_bound == pytest.approx(31)


def test_pyomo_integer_loaded_later():
    m = workshop(pyo.NonNegativeIntegers)
    results = solved(m, load_solutions=False)
    assert m.x["chairs"].value is None
    m.solutions.load_from(results)
    assert [x.value for x in m.x.values()] == [4, 0, 0]
    solved(m, warmstart=True)
    assert m.profit() == 30


@pytest.mark.parametrize("smooth", [False, True], ids=["quadratic", "smooth"])
def test_pyomo_curved(smooth):
    """On x + 2 y = 4, log x + log y is greatest at (2, 1), and so is the quadratic."""
    m = pyo.ConcreteModel()
    m.x, m.y = (pyo.Var(bounds=(0.01, None), initialize=0.5) for _ in range(2))
    m.loose = pyo.Constraint(expr=m.x <= 9)
    m.budget = pyo.Constraint(expr=m.x + 2 * m.y <= 4)
    if smooth:
        m.disc = pyo.Constraint(expr=m.x**2 + m.y**2 <= 25)
    quadratic = 5.5 * m.x + 5 * m.y - m.x**2 - m.y**2 - m.x * m.y
    utility = pyo.log(m.x) + pyo.log(m.y) if smooth else quadratic
    m.utility = pyo.Objective(expr=utility, sense=pyo.maximize)
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    solved(m)
    assert (m.x.value, m.y.value) == pytest.approx((2, 1), abs=1e-4)
    assert m.utility() == pytest.approx(math.log(2) if smooth else 9)
    assert (m.dual[m.budget], m.dual[m.loose]) == pytest.approx((0.5, 0), abs=1e-4)


def test_pyomo_without_an_optimum():
    m, solver = workshop(), pyo.SolverFactory("walras")
    m.orders = pyo.Constraint(expr=m.x["chairs"] >= 5)
    results = solver.solve(m)
    assert results.solver.termination_condition == "infeasible"
    assert "orders" in results.solver.message and m.x["chairs"].value is None
    m.wood.deactivate()
    m.time.deactivate()
    assert solver.solve(m).solver.termination_condition == "unbounded"
    solver.options["max_iterations"] = 1
    assert solver.solve(workshop()).solver.termination_condition == "maxIterations"


def pulp_workshop(kind):
    problem = pulp.LpProblem("workshop", pulp.LpMaximize)
    x = [problem.add_variable(name, 0, cat=kind) for name in ("chairs", "tables", "stools")]
    rows = 6 * x[0] + 4 * x[1] + 4 * x[2] <= 24, x[0] + 2 * x[1] + 2 * x[2] <= 6, x[0] >= 1
    problem += 5 * x[0] + 4 * x[1] + x[2] + 10
    for name, row in zip(("wood", "time", "least"), rows, strict=True):
        problem += row, name
    return problem, x, rows


def test_pulp_integer_and_relaxed():
    problem, x, rows = pulp_workshop("Integer")
    assert problem.solve(walras.PULP()) == pulp.LpStatusOptimal
    assert [each.value() for each in x] == [4, 0, 0]
    problem.solve(walras.PULP(mip=False, gapRel=1e-9, crossover=True).copy())
    assert pulp.value(problem.objective) == pytest.approx(31)
    assert [row.pi for row in rows] == pytest.approx([0.75, 0.5, 0], abs=1e-6)
    assert [row.slack for row in rows] == pytest.approx([0, 0, -2], abs=1e-6)
    assert x[2].dj == pytest.approx(-3)


def test_pulp_without_an_optimum_or_an_objective():
    problem, x, _ = pulp_workshop("Continuous")
    problem.objective = None
    assert problem.solve(walras.PULP()) == pulp.LpStatusOptimal
    assert problem.valid(1e-6)
    problem += x[0] >= 5, "orders"
    assert problem.solve(solver := walras.PULP()) == pulp.LpStatusInfeasible
    assert "orders" in solver.cause and x[0].value() is None
