"""Importing this gives Pyomo a solver: SolverFactory("walras")."""

import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

import numpy as np
import pyomo.environ as pyo
from pyomo.common.collections import Bunch
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.opt import Solution, SolutionStatus, SolverResults, SolverStatus, TerminationCondition
from pyomo.repn import generate_standard_repn
from pyomo.repn.plugins.nl_writer import NLWriter

from walras import families
from walras.errors import InfeasibleError, InputError, UnboundedError
from walras.linear import RowMatrix, solve_lp
from walras.native import library

SOLVABLE = {pyo.Block, pyo.Constraint, pyo.Objective, pyo.Var, pyo.Param, pyo.Expression}
SOLVABLE |= {pyo.Set, pyo.SetOf, pyo.RangeSet, pyo.Suffix}
# Pyomo's keywords about files and names, which mean nothing here.
WITHOUT_EFFECT = "symbolic_solver_labels", "keepfiles", "report_timing"
LIMITS = {
    "iterations": TerminationCondition.maxIterations,
    "time": TerminationCondition.maxTimeLimit,
    "signal": TerminationCondition.userInterrupt,
}


@dataclass
class Answer:
    """The arrays follow the two lists. They are None where there is no solution, or no price."""

    summary: dict[str, Any]
    variables: list[Any] = field(default_factory=list)
    constraints: list[Any] = field(default_factory=list)
    x: Any = None
    reduced_costs: Any = None
    prices: Any = None


class Columns:
    """Numbers the variables as they are met."""

    def __init__(self) -> None:
        self.variables: list[Any] = []
        self.place: dict[int, int] = {}

    def __call__(self, variable: Any) -> int:
        if id(variable) not in self.place:
            self.place[id(variable)] = len(self.variables)
            self.variables.append(variable)
        return self.place[id(variable)]


def bounds_of(items: list[Any]) -> tuple[Any, Any]:
    lower = [-np.inf if each.lb is None else each.lb for each in items]
    upper = [np.inf if each.ub is None else each.ub for each in items]
    return np.array(lower, dtype=float), np.array(upper, dtype=float)


def quadratic_of(objective: Any, column: Columns) -> RowMatrix:
    rows: dict[int, list[tuple[int, float]]] = {}
    for (a, b), value in zip(objective.quadratic_vars, objective.quadratic_coefs, strict=True):
        rows.setdefault(column(a), []).append((column(b), 2 * value))
    matrix = RowMatrix()
    matrix.columns = len(column.variables)
    for j in range(matrix.columns):
        matrix.add_row(rows.get(j, []))
    return matrix


def solve_in_memory(model: Any, goal: Any, warm: bool, options: dict[str, Any]) -> Answer | None:
    """None unless the rows are linear, and the objective at most quadratic."""
    objective = generate_standard_repn(0 if goal is None else goal.expr, quadratic=True)
    if objective.nonlinear_expr is not None:
        return None
    constraints = list(model.component_data_objects(pyo.Constraint, active=True))
    column, matrix, constants = Columns(), RowMatrix(), []
    for constraint in constraints:
        row = generate_standard_repn(constraint.body, quadratic=False)
        if not row.is_linear():
            return None
        matrix.add_row(zip(map(column, row.linear_vars), row.linear_coefs, strict=True))
        constants.append(row.constant)
    costly = [column(variable) for variable in objective.linear_vars]
    quadratic = quadratic_of(objective, column) if objective.quadratic_vars else None
    variables = column.variables
    matrix.columns = len(variables)
    cost = np.zeros(len(variables))
    cost[costly] = objective.linear_coefs
    row_lower, row_upper = (side - constants for side in bounds_of(constraints))
    result = solve_lp(
        cost,
        matrix,
        row_lower,
        row_upper,
        *bounds_of(variables),
        [variable.is_integer() for variable in variables],
        quadratic=quadratic,
        constant=objective.constant,
        sense="min" if goal is None or goal.is_minimizing() else "max",
        start=[variable.value for variable in variables] if warm else None,
        column_names=[variable.name for variable in variables],
        row_names=[constraint.name for constraint in constraints],
        **options,
    )
    return Answer(
        result.summary, variables, constraints, result.x, result.reduced_costs, result.prices
    )


def solve_smooth(model: Any, options: dict[str, Any]) -> Answer:
    """Formulas reach the program through an .nl file."""
    if options.pop("comm", None) is not None or callable(options.pop("progress", None)):
        raise InputError("a nonlinear model takes ranks, but no comm and no progress function")
    ranks = options.pop("ranks", None) or 1
    with tempfile.TemporaryDirectory(prefix="walras-") as folder:
        path = Path(folder, "model.nl")
        with (
            path.open("w") as text,
            path.with_suffix(".row").open("w") as rows,
            path.with_suffix(".col").open("w") as columns,
        ):
            as_it_is = {"linear_presolve": False, "scale_model": False}
            written = NLWriter().write(
                model, text, rows, columns, symbolic_solver_labels=True, **as_it_is
            )
        run = families.solve(path, ranks=ranks, **options)

    def values(table: str, name: str) -> Any:
        found = run.tables.get(table, {}).get(name)
        return None if found is None or np.isnan(found).any() else found

    return Answer(
        run.summary,
        written.variables,
        written.constraints,
        values("decisions", "value"),
        values("reduced_costs", "reduced_cost"),
        values("prices", "price"),
    )


def ending_of(answer: Answer) -> tuple[Any, Any]:
    status = answer.summary["status"]
    if status == "optimal":
        return SolverStatus.ok, TerminationCondition.optimal
    if status in ("infeasible", "unbounded"):
        return SolverStatus.warning, TerminationCondition(status)
    if answer.summary["stop_reason"] in LIMITS:
        return SolverStatus.aborted, LIMITS[answer.summary["stop_reason"]]
    if answer.x is not None:
        return SolverStatus.warning, TerminationCondition.feasible
    return SolverStatus.warning, TerminationCondition.noSolution


def solution_of(answer: Answer, symbols: Any) -> Any:
    solution = Solution()
    proven = answer.summary["status"] == "optimal"
    solution.status = SolutionStatus.optimal if proven else SolutionStatus.feasible
    for j, variable in enumerate(answer.variables):
        symbols.addSymbol(variable, f"v{j}")
        solution.variable[f"v{j}"] = entry = {"Value": float(answer.x[j])}
        if answer.reduced_costs is not None:
            entry["Rc"] = float(answer.reduced_costs[j])
    for i, constraint in enumerate(answer.constraints if answer.prices is not None else []):
        symbols.addSymbol(constraint, f"c{i}")
        solution.constraint[f"c{i}"] = {"Dual": float(answer.prices[i])}
    return solution


def results_of(answer: Answer) -> Any:
    summary, results = answer.summary, SolverResults()
    results.solver.name = "walras"
    results.solver.status, results.solver.termination_condition = ending_of(answer)
    results.solver.message = summary.get("cause") or summary["status"]
    results.solver.wallclock_time = summary["seconds"]["total"]
    for key, otherwise in ("lower_bound", -np.inf), ("upper_bound", np.inf):
        setattr(results.problem, key, otherwise if summary[key] is None else summary[key])
    results.problem.number_of_variables = summary["variables"]
    results.problem.number_of_constraints = summary["constraints"]
    results._smap = SymbolMap()
    if answer.x is not None:
        results.solution.insert(solution_of(answer, results._smap))
    return results


@pyo.SolverFactory.register("walras", doc="Walras: linear, integer and smooth convex models")
class Walras:
    """`options` are the keywords of LinearModel.solve. `summary` is that of the last solve."""

    name = "walras"

    def __init__(self, options: dict[str, Any] | None = None) -> None:
        self.options = Bunch(**(options or {}))
        self.summary: dict[str, Any] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        pass

    def available(self, exception_flag: bool = True) -> bool:
        return bool(library())

    def license_is_valid(self) -> bool:
        return True

    def warm_start_capable(self) -> bool:
        return True

    def solve(
        self,
        model: Any,
        *,
        options: dict[str, Any] | None = None,
        tee: bool = False,
        timelimit: float | None = None,
        load_solutions: bool = True,
        warmstart: bool = False,
        **more: Any,
    ) -> Any:
        """The suffixes `dual` and `rc` are filled if the model imports them."""
        chosen = {"progress": tee, "time_limit": timelimit, **self.options, **(options or {})}
        chosen |= {name: value for name, value in more.items() if name not in WITHOUT_EFFECT}
        goals = list(model.component_data_objects(pyo.Objective, active=True))
        if len(goals) > 1:
            raise InputError(f"the model has {len(goals)} active objectives, expected at most one")
        # The .nl writer knows which other kinds of component it may pass over.
        plain = model.collect_ctypes(active=True) <= SOLVABLE
        goal = goals[0] if goals else None
        try:
            answer = solve_in_memory(model, goal, warmstart, chosen) if plain else None
            answer = answer or solve_smooth(model, chosen)
        except (InfeasibleError, UnboundedError) as error:
            if error.summary is None:
                raise
            answer = Answer(error.summary)
        self.summary = answer.summary
        results = results_of(answer)
        if load_solutions and answer.x is not None:
            model.solutions.load_from(results)
            results.solution.clear()
        return results
