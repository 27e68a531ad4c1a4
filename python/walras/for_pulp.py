"""A solver for PuLP: problem.solve(walras.PULP())."""

from typing import Any

import numpy as np
import pulp

from walras.errors import InfeasibleError, InputError, UnboundedError
from walras.linear import LinearResult, RowMatrix, solve_lp


def constraints_of(problem: Any) -> list[Any]:
    """PuLP 3.3 has made the dictionary a method."""
    found = problem.constraints
    return list(found() if callable(found) else found.values())


def bound(value: float | None, otherwise: float) -> float:
    return otherwise if value is None else value


class PULP(pulp.LpSolver):  # type: ignore[misc]
    """Other keywords are those of LinearModel.solve. `result` is that of the last solve."""

    name = "WALRAS"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = False,
        timeLimit: float | None = None,
        gapRel: float | None = None,
        warmStart: bool = False,
        **options: Any,
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, **options)
        self.gapRel, self.warmStart = gapRel, warmStart
        self.result: LinearResult | None = None
        self.cause: str | None = None  # of a problem that is infeasible or unbounded

    def available(self) -> bool:
        return True

    def copy(self) -> "PULP":
        return PULP(
            self.mip, self.msg, self.timeLimit, self.gapRel, self.warmStart, **self.optionsDict
        )

    def actualSolve(self, lp: Any, **more: Any) -> int:
        if lp.sos1 or lp.sos2:
            raise InputError("the problem has special ordered sets, which Walras does not solve")
        variables, constraints = lp.variables(), constraints_of(lp)
        options = {"progress": self.msg, "time_limit": self.timeLimit, "gap": self.gapRel}
        arrays = self.arrays_of(lp, variables, constraints)
        self.result = self.cause = None
        for variable in variables:
            variable.varValue = variable.dj = None
        for constraint in constraints:
            constraint.pi = constraint.slack = None
        try:
            self.result = solve_lp(**arrays, **(options | self.optionsDict | more))
        except InfeasibleError as error:
            self.cause = str(error)
            lp.assignStatus(pulp.LpStatusInfeasible)
        except UnboundedError as error:
            self.cause = str(error)
            lp.assignStatus(pulp.LpStatusUnbounded)
        else:
            self.assign(self.result, lp, variables, constraints)
        return int(lp.status)

    def arrays_of(self, lp: Any, variables: list[Any], constraints: list[Any]) -> dict[str, Any]:
        place = {id(variable): j for j, variable in enumerate(variables)}
        matrix = RowMatrix()
        for row in constraints:
            matrix.add_row((place[id(variable)], value) for variable, value in row.items())
        matrix.columns = len(variables)
        start = [bound(variable.varValue, np.nan) for variable in variables]
        return {
            "cost": [lp.objective.get(variable, 0) for variable in variables],
            "matrix": matrix,
            "row_lower": [bound(row.getLb(), -np.inf) for row in constraints],
            "row_upper": [bound(row.getUb(), np.inf) for row in constraints],
            "lower": [bound(variable.lowBound, -np.inf) for variable in variables],
            "upper": [bound(variable.upBound, np.inf) for variable in variables],
            "integer": [self.mip and variable.cat == pulp.LpInteger for variable in variables],
            "constant": lp.objective.constant,
            "sense": "max" if lp.sense == pulp.LpMaximize else "min",
            "start": start if self.warmStart else None,
            "column_names": [variable.name for variable in variables],
            "row_names": [row.name or f"_C{i + 1}" for i, row in enumerate(constraints)],
        }

    @staticmethod
    def assign(result: LinearResult, lp: Any, variables: list[Any], constraints: list[Any]) -> None:
        """As with PuLP's own solvers, any solution is "Optimal", and sol_status tells more."""
        if result.x is None:
            lp.assignStatus(pulp.LpStatusNotSolved)
            return
        for variable, value in zip(variables, result.x.tolist(), strict=True):
            variable.varValue = value
        for row, value in zip(constraints, result.rows.tolist(), strict=True):
            row.slack = -row.constant - value
        if result.prices is not None:
            for variable, value in zip(variables, result.reduced_costs.tolist(), strict=True):
                variable.dj = value
            for row, value in zip(constraints, result.prices.tolist(), strict=True):
                row.pi = value
        proven = result.status == "optimal"
        found = pulp.LpSolutionOptimal if proven else pulp.LpSolutionIntegerFeasible
        lp.assignStatus(pulp.LpStatusOptimal, found)
