"""Solves linopy's models, and so PyPSA's networks, in memory."""

import logging
import re
from typing import Any, Self

import numpy as np

from walras.errors import InfeasibleError, InputError, UnboundedError, WalrasError
from walras.linear import LinearResult, solve_lp
from walras.results import Vector

logger = logging.getLogger("walras")

LIMITS = {"iterations": "iteration_limit", "time": "time_limit"}
NAMES_SHOWN = 5


class Ending(tuple[str, str]):
    """linopy's pair of a status and a termination condition, with Walras's `result`.

    A model that is infeasible or unbounded has a `cause` instead.
    """

    result: LinearResult | None
    cause: str | None

    def __new__(
        cls, pair: tuple[str, str], result: LinearResult | None = None, cause: str | None = None
    ) -> Self:
        ending = super().__new__(cls, pair)
        ending.result, ending.cause = result, cause
        return ending

    def _repr_html_(self) -> str | None:
        return self.result._repr_html_() if self.result else None


def arrays_of(model: Any, matrices: Any) -> dict[str, Any]:
    """As solve_lp takes them."""
    for present, what in [
        (len(model.variables.sos), "special ordered sets"),
        (matrices.indicator_A is not None, "indicator constraints"),
        ((matrices.vtypes == "S").any(), "semi-continuous variables"),
    ]:
        if present:
            raise InputError(f"the model has {what}, which Walras does not solve")
    binary = matrices.vtypes == "B"
    return {
        "cost": matrices.c,
        "matrix": matrices.A,
        "row_lower": np.where(matrices.sense == "<", -np.inf, matrices.b),
        "row_upper": np.where(matrices.sense == ">", np.inf, matrices.b),
        "lower": np.where(binary, np.fmax(matrices.lb, 0), matrices.lb),
        "upper": np.where(binary, np.fmin(matrices.ub, 1), matrices.ub),
        "integer": binary | (matrices.vtypes == "I"),
        "quadratic": matrices.Q,
        "sense": model.objective.sense,
    }


def condition_of(result: LinearResult) -> str:
    """linopy takes a limit to mean that there is a solution."""
    if result.status == "optimal":
        return "optimal"
    if result.status == "interrupted":
        return "user_interrupt"
    if result.x is None:
        return "other"
    if result.status == "limit":
        return LIMITS.get(result.summary["stop_reason"], "terminated_by_limit")
    return "suboptimal"


def by_label(values: Vector | None, labels: Any, container: Any) -> Vector:
    """linopy numbers what is masked too."""
    if values is None:
        return np.zeros(0)
    spread = np.full(max((each.range[1] for _, each in container.items()), default=0), np.nan)
    spread[labels] = values
    return spread


def cause_of(error: WalrasError, model: Any, matrices: Any) -> str:
    """With linopy's names in place of indices."""

    def name(kind: str, index: int) -> str:
        if kind == "row":
            family, place = model.constraints.get_label_position(int(matrices.clabels[index]))
        else:
            family, place = model.variables.get_label_position(int(matrices.vlabels[index]))
        return f"{family}[{', '.join(map(str, place.values()))}]" if place else str(family)

    if error.certificate is None:
        return re.sub(
            r"\b(row|column) (\d+)\b", lambda m: f"{m[1]} {name(m[1], int(m[2]))}", str(error)
        )
    kind = "row" if error.status == "infeasible" else "column"
    count = int(np.count_nonzero(error.certificate))
    heaviest = np.argsort(-np.abs(error.certificate), kind="stable")[: min(count, NAMES_SHOWN)]
    names = ", ".join(name(kind, index) for index in heaviest)
    names += f" and {count - NAMES_SHOWN} more" if count > NAMES_SHOWN else ""
    if kind == "row":
        return f"these constraints and the bounds cannot all hold: {names}"
    return f"the objective improves without end along these variables: {names}"


def solve_linopy(model: Any, **options: Any) -> Ending:
    """As model.solve(): fills model.solution and model.dual. Keywords go to LinearModel.solve."""
    from linopy.constants import Result, Solution, Status

    model.reset_solution()
    matrices = model.matrices
    try:
        result = solve_lp(**arrays_of(model, matrices), **options)
    except (InfeasibleError, UnboundedError) as error:
        cause = cause_of(error, model, matrices)
        logger.warning("%s: %s", error.status, cause)
        verdict = Status.from_termination_condition(error.status)
        return Ending(model.assign_result(Result(verdict, Solution())), cause=cause)
    solution = Solution(
        by_label(result.x, matrices.vlabels, model.variables),
        by_label(result.prices, matrices.clabels, model.constraints),
        np.nan if result.objective is None else result.objective,
    )
    status = Status.from_termination_condition(condition_of(result))
    return Ending(model.assign_result(Result(status, solution, solver_name="walras")), result)


def solve_pypsa(
    network: Any, snapshots: Any = None, *, extra_functionality: Any = None, **keywords: Any
) -> Ending:
    """As network.optimize(), whose keywords it takes, besides those of LinearModel.solve."""
    import linopy

    if keywords.pop("solver_name", "walras") != "walras":
        raise InputError("solve_pypsa takes no other solver_name than walras")
    endings: list[Ending] = []

    # PyPSA takes no solver that linopy does not list. For one call, its model becomes one that
    # solves by Walras, so that all before and after the solve is PyPSA's own code.
    class Diverted(linopy.Model):  # type: ignore[misc]
        __slots__ = ()

        def solve(self, solver_name: str, log_to_console: bool = False, **options: Any) -> Ending:
            self.__class__ = linopy.Model
            endings.append(solve_linopy(self, **options))
            return endings[0]

    def divert(n: Any, window: Any) -> None:
        if extra_functionality:
            extra_functionality(n, window)
        n.model.__class__ = Diverted

    if "log_to_console" in keywords:
        keywords.setdefault("progress", keywords["log_to_console"])
    # PyPSA's default options are meant for its default solver.
    options = keywords.pop("solver_options", None) or {}
    network.optimize(snapshots, extra_functionality=divert, solver_options=options, **keywords)
    return endings[0]
